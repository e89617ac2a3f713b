//! The pass `non-left-recursive`, by Paull's method.
//!
//! **Direct** left recursion, A → A α | β, derives a β and then any number of α. So it is *turned* into A → β A′,
//! A′ → α A′ | ε. Other left recursion is made direct first: the nonterminals that begin with each other are taken in
//! the order of the grammar, and where a rule begins with an earlier one, that one's right sides are substituted.
//!
//! **Invariant:** the rules of a nonterminal that is done begin with no member of its group but later ones. So the
//! substituting ends, and afterwards no way leads back. This needs recursion through first symbols alone, and no α
//! that derives ε, which `preparation` sees to.
//!
//! In `S → A a | b, A → A c | S d | ε`, substituting for S gives `A → A c | A a d | b d | ε`. That is turned into
//! `A → b d A' | A', A' → c A' | a d A' | ε`.

use super::Pass;
use super::draft::Draft;
use super::names::FreshNames;
use super::worksheet::{Side, Worksheet};
use crate::grammar::{Grammar, Nonterminal};
use crate::support::{Budget, Components, Lists, Result};

/// The textbook's way may write so many symbols, and so many more for each that the grammar has.
const PATIENCE: u64 = 20_000;
const PATIENCE_PER_SYMBOL: u64 = 20;

/// How a repetition ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tail {
    /// By A′ → ε.
    Optional,
    /// Each rule comes with and without A′, so that no ε-rule is needed.
    Solid,
}

pub(super) fn remove<'a>(
    grammar: &'a Grammar,
    keeps_moves: bool,
    names: &mut FreshNames,
    budget: &Budget,
) -> Result<Draft<'a>> {
    let blank = || Worksheet::new(grammar, Pass::NonLeftRecursive, keeps_moves);
    Ok(turned(blank, Tail::Optional, |_, _| Ok(()), names, budget)?.into_draft())
}

/// A `blank` sheet with its left recursion turned, and `then` done to it. If substituting makes the two together write
/// too much, they are done again on a new sheet, by left corners.
pub(super) fn turned<'a>(
    blank: impl Fn() -> Worksheet<'a>,
    tail: Tail,
    then: impl Fn(&mut Worksheet<'a>, &Budget) -> Result<()>,
    names: &mut FreshNames,
    budget: &Budget,
) -> Result<Worksheet<'a>> {
    let (mut sheet, mut tried_names) = (blank(), names.clone());
    let patience = PATIENCE + PATIENCE_PER_SYMBOL * sheet.symbol_count() as u64;
    let by_substituting = |budget: &Budget| {
        sheet.turn_by_substituting(tail, &mut tried_names, budget)?;
        then(&mut sheet, budget)
    };
    if budget.attempt(patience, by_substituting)?.is_some() {
        *names = tried_names;
        return Ok(sheet);
    }
    let mut sheet = blank();
    sheet.draft.took_detour = true;
    sheet.turn_by_left_corners(tail, names, budget)?;
    then(&mut sheet, budget)?;
    Ok(sheet)
}

impl Worksheet<'_> {
    /// The groups of nonterminals that begin with each other, by first symbols.
    pub fn corner_groups(&self) -> Components {
        let mut corners = Lists::default();
        for lhs in self.nonterminals() {
            corners.push(self.of(lhs).iter().filter_map(Side::corner).map(|corner| corner.index() as u32));
        }
        Components::new(&corners)
    }

    fn turn_by_substituting(&mut self, tail: Tail, names: &mut FreshNames, budget: &Budget) -> Result<()> {
        let Components { component: group_of, on_cycle, .. } = self.corner_groups();
        for lhs in on_cycle.ones().map(Nonterminal::new) {
            let is_earlier = |&other: &Nonterminal| other < lhs && group_of[other.index()] == group_of[lhs.index()];
            while let Some(earliest) = self.of(lhs).iter().filter_map(Side::corner).filter(is_earlier).min() {
                self.substitute(lhs, |corner| corner == earliest, budget)?;
            }
            if self.of(lhs).iter().any(|side| side.begins_with(lhs)) {
                self.turn(lhs, tail, names, budget)?;
            }
        }
        Ok(())
    }

    fn turn(&mut self, lhs: Nonterminal, tail: Tail, names: &mut FreshNames, budget: &Budget) -> Result<()> {
        let (recursive, exits): (Vec<_>, Vec<_>) = self.take(lhs).into_iter().partition(|side| side.begins_with(lhs));
        let name = self.draft.text(&[lhs.into()]);
        if exits.is_empty() {
            self.note(&[lhs], |_| format!("Every rule of {name} begins with {name}, so it derives no word"));
            return Ok(());
        }
        let rest = self.add_primed(lhs, names);
        let repeated: Vec<_> = recursive.iter().map(|side| side.with(&[&side.symbols[1..]])).collect();
        for (owner, sides) in [(lhs, &exits), (rest, &repeated)] {
            if tail == Tail::Solid {
                sides.iter().try_for_each(|side| self.push(owner, side.clone(), budget))?;
            }
            sides.iter().try_for_each(|side| self.push(owner, side.with(&[&side.symbols, &[rest.into()]]), budget))?;
        }
        if tail == Tail::Optional {
            self.push(rest, recursive[0].with(&[]), budget)?;
        }
        self.note(&[lhs, rest], |draft| {
            let rest = draft.name(rest);
            let turned = match tail {
                Tail::Optional => format!("{name} → β {rest} and {rest} → α {rest} | ε"),
                Tail::Solid => format!("{name} → β | β {rest} and {rest} → α | α {rest}"),
            };
            format!("Turn {name} → {name} α | β into {turned}")
        });
        Ok(())
    }
}
