//! Rules that are rewritten in place, one nonterminal at a time, as on paper.
//!
//! A [`Draft`] only gains rules. A pass that must read and replace what it has written works here, and ends in a draft.

use itertools::Itertools;

use super::Pass;
use super::draft::Draft;
use super::names::FreshNames;
use super::size::Forecast;
use super::step::Move;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};
use crate::support::{Budget, Result, some_of};

const MOST_RULES_NAMED: usize = 4;

/// A right side, and the old rule that it was made from.
#[derive(Debug, Clone)]
pub(super) struct Side {
    pub symbols: Vec<Symbol>,
    pub source: RuleId,
}

impl Side {
    pub fn begins_with(&self, symbol: impl Into<Symbol>) -> bool {
        self.symbols.first() == Some(&symbol.into())
    }

    /// The nonterminal that it begins with.
    pub fn corner(&self) -> Option<Nonterminal> {
        self.symbols.first()?.nonterminal()
    }

    /// Other symbols, made from the same rule.
    pub fn with(&self, parts: &[&[Symbol]]) -> Self {
        Self { symbols: parts.concat(), source: self.source }
    }
}

pub(super) struct Worksheet<'a> {
    /// It has the names and the moves, and gets the rules at the end.
    pub draft: Draft<'a>,
    /// By nonterminal.
    sides: Vec<Vec<Side>>,
    size: Forecast,
    pass: Pass,
    keeps_moves: bool,
}

impl<'a> Worksheet<'a> {
    pub fn new(grammar: &'a Grammar, pass: Pass, keeps_moves: bool) -> Self {
        let rules = grammar.rules();
        let mut sides = vec![Vec::new(); rules.nonterminal_count()];
        let mut size = Forecast::default();
        for (source, rule) in rules.iter().unique_by(|&(_, rule)| rule) {
            sides[rule.lhs.index()].push(Side { symbols: rule.rhs.clone(), source });
            size.add(1, rule.rhs.len() as u64);
        }
        Self { draft: Draft::new(grammar, Vec::new()), sides, size, pass, keeps_moves }
    }

    /// The symbols of all rules, left sides included.
    pub fn symbol_count(&self) -> usize {
        self.sides.iter().flatten().map(|side| 1 + side.symbols.len()).sum()
    }

    /// The old ones, and those that have been added.
    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..self.sides.len()).map(Nonterminal::new)
    }

    pub fn of(&self, lhs: Nonterminal) -> &[Side] {
        &self.sides[lhs.index()]
    }

    /// Leaves `lhs` with no rule.
    pub fn take(&mut self, lhs: Nonterminal) -> Vec<Side> {
        let sides = std::mem::take(&mut self.sides[lhs.index()]);
        self.size.remove(sides.len() as u64, sides.iter().map(|side| side.symbols.len() as u64).sum());
        sides
    }

    pub fn push(&mut self, lhs: Nonterminal, side: Side, budget: &Budget) -> Result<()> {
        budget.spend(1 + side.symbols.len())?;
        self.size.add(1, side.symbols.len() as u64);
        self.sides[lhs.index()].push(side);
        self.size.check(self.pass, budget, || "even the left-corner construction grows that far here".into())
    }

    /// A nonterminal with no rules, which is listed beside `owner`.
    pub fn add(&mut self, name: String, owner: Nonterminal) -> Nonterminal {
        self.sides.push(Vec::new());
        self.draft.add_nonterminal_beside(name, owner)
    }

    /// A′ for A.
    pub fn add_primed(&mut self, owner: Nonterminal, names: &mut FreshNames) -> Nonterminal {
        self.add(names.primed(self.draft.name(owner)), owner)
    }

    /// Where a rule of `lhs` begins with a `wanted` nonterminal, which `lhs` is not, puts each right side of that in
    /// its place.
    pub fn substitute(
        &mut self,
        lhs: Nonterminal,
        wanted: impl Fn(Nonterminal) -> bool,
        budget: &Budget,
    ) -> Result<()> {
        let old = self.take(lhs);
        let corner = |side: &Side| side.corner().filter(|&corner| wanted(corner));
        for side in &old {
            let Some(corner) = corner(side) else {
                self.push(lhs, side.clone(), budget)?;
                continue;
            };
            for index in 0..self.of(corner).len() {
                self.push(lhs, side.with(&[&self.of(corner)[index].symbols, &side.symbols[1..]]), budget)?;
            }
        }
        for side in self.take(lhs).into_iter().unique_by(|side| side.symbols.clone()) {
            self.push(lhs, side, budget)?;
        }
        self.note(&[lhs], |draft| {
            let changed = old.iter().filter(|side| corner(side).is_some()).collect_vec();
            let corners = changed.iter().filter_map(|side| corner(side)).unique().collect_vec();
            let corners = some_of(corners.iter().map(|&corner| draft.text(&[corner.into()])), MOST_RULES_NAMED);
            let rule = |side: &&Side| format!("{} → {}", draft.text(&[lhs.into()]), draft.text(&side.symbols));
            format!(
                "Substitute for {corners} at the beginning of {}",
                some_of(changed.iter().map(rule), MOST_RULES_NAMED)
            )
        });
        Ok(())
    }

    /// Writes down a move, with the present rules of the nonterminals that it has `changed`.
    pub fn note(&mut self, changed: &[Nonterminal], what: impl FnOnce(&Draft<'_>) -> String) {
        if !self.keeps_moves {
            return;
        }
        let line = |&lhs: &Nonterminal| {
            let sides = self.of(lhs).iter().map(|side| self.draft.text(&side.symbols)).join(" | ");
            format!("{} → {}", self.draft.text(&[lhs.into()]), if sides.is_empty() { "∅" } else { &sides })
        };
        let lines = changed.iter().map(line).collect();
        self.draft.moves.push(Move { what: what(&self.draft), lines });
    }

    pub fn into_draft(self) -> Draft<'a> {
        self.into_draft_with(|_, _| {})
    }

    /// The same, with a last `touch` to each right side.
    pub fn into_draft_with(mut self, mut touch: impl FnMut(&mut Side, &mut Draft<'a>)) -> Draft<'a> {
        for (lhs, sides) in self.sides.into_iter().enumerate() {
            for mut side in sides {
                touch(&mut side, &mut self.draft);
                self.draft.push(Nonterminal::new(lhs), side.symbols, Some(side.source));
            }
        }
        self.draft
    }
}
