//! What a proof may take for granted about some rules.
//!
//! Induction on the length of words gets nowhere with `S → S S | ε | a`, since a word of `S S` can be as long as one
//! of its parts. So a nonterminal that can derive itself alone gets other **cases** in place of its rules. For those,
//! X° stands for X without its empty word. A symbol is **solid** if it cannot be empty.
//!
//! A right side is sorted by its first nullable symbols being empty or not, until it has a terminal, two solid
//! symbols, or nothing nullable left. One that is then a single nonterminal on the same cycle gives way to that one's
//! cases. **Invariant:** the cases of a nonterminal together have exactly its words.
//!
//! The cases of S above are `ε`, `S° S°` and `a`, and those of S° are the last two.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::grammar::{Nonterminal, Rule, Rules, Symbol};
use crate::support::{Budget, Components, Result, reached_from};

#[derive(Debug, Clone)]
pub(crate) struct Basis {
    /// Each holds: the words of its right side are words of its left side. They derive all words.
    pub rules: Rules,
    /// Each word of a nonterminal is a word of one of its right sides here.
    pub cases: Rules,
    /// The number of the given nonterminals. X° is numbered so much after X.
    pub given: usize,
}

impl Basis {
    /// Every rule must derive a word.
    pub fn new(given: &Rules, budget: &Budget) -> Result<Self> {
        let (cases, to_solids) = all_cases(given, budget)?;
        // An X° is kept only if it has a word, and some case needs it.
        let productive = cases.productive();
        let has_words = |rule: &&Rule| rule.used().all(|used| productive[used.index()]);
        let cases = cases.with_rules(cases.list().iter().filter(has_words).cloned().collect());
        let needed = reached_from(&cases.use_graph(), 0..given.nonterminal_count());
        let is_needed = |rule: &&Rule| rule.used().chain([rule.lhs]).all(|own| needed[own.index()]);
        let cases = cases.with_rules(cases.list().iter().filter(is_needed).cloned().collect());
        let rules = given.list().iter().chain(cases.list()).chain(&to_solids).filter(has_words).filter(is_needed);
        let rules = cases.with_rules(rules.unique().cloned().collect());
        Ok(Self { rules, cases, given: given.nonterminal_count() })
    }

    /// The same with so many fresh nonterminals, which the `added` rules define. `None` if one is not of a fresh one.
    pub fn extended(&self, fresh: usize, added: &[Rule]) -> Option<Self> {
        let (old, count) = (self.rules.nonterminal_count(), self.rules.nonterminal_count() + fresh);
        let is_sound =
            |rule: &Rule| (old..count).contains(&rule.lhs.index()) && rule.used().all(|it| it.index() < count);
        let with_added = |own: &Rules| Rules::new(own.start, own.terminal_count, count, [own.list(), added].concat());
        added.iter().all(is_sound).then(|| Self {
            rules: with_added(&self.rules),
            cases: with_added(&self.cases),
            ..*self
        })
    }
}

/// The cases of each X and of each X°; and the rules `X → X°`, which hold but are no cases.
fn all_cases(given: &Rules, budget: &Budget) -> Result<(Rules, Vec<Rule>)> {
    let (count, nullable) = (given.nonterminal_count(), given.nullable());
    let Components { members, component, on_cycle } = Components::new(&given.unit_graph(&nullable));
    let solid = |own: Nonterminal| if nullable[own.index()] { Nonterminal::new(count + own.index()) } else { own };
    let (mut cases, mut to_solids) = (Vec::new(), Vec::new());
    for (number, group) in members.iter().enumerate() {
        let group = group.iter().map(|&member| Nonterminal::new(member as usize)).collect_vec();
        // The members of a cycle derive each other, so they share their cases.
        let mut sides = Vec::new();
        for &id in group.iter().flat_map(|&member| given.of(member)) {
            sides.extend(solid_sides(&given[id].rhs, &nullable, solid, budget)?);
        }
        // A member alone, as X or as X°, has no word that the other sides lack.
        let is_lone_member = |side: &Vec<Symbol>| match side[..] {
            [Symbol::Nonterminal(only)] => component[only.index() % count] as usize == number,
            _ => false,
        };
        let sides = sides.into_iter().filter(|side| !is_lone_member(side)).unique().collect_vec();
        budget.spend(32 * group.len().saturating_mul(sides.len()))?;
        let rules_for = |lhs| sides.iter().map(move |side| Rule { lhs, rhs: side.clone() });
        for &lhs in &group {
            if on_cycle[lhs.index()] {
                cases.extend(nullable[lhs.index()].then_some(Rule { lhs, rhs: Vec::new() }));
                cases.extend(rules_for(lhs));
            } else {
                cases.extend(given.of(lhs).iter().map(|&id| given[id].clone()));
            }
            if nullable[lhs.index()] {
                cases.extend(rules_for(solid(lhs)));
                to_solids.push(Rule { lhs, rhs: vec![solid(lhs).into()] });
            }
        }
    }
    Ok((Rules::new(given.start, given.terminal_count, 2 * count, cases), to_solids))
}

/// Forms that together have the words of `side`, but for the empty one.
fn solid_sides(
    side: &[Symbol],
    nullable: &FixedBitSet,
    solid: impl Fn(Nonterminal) -> Nonterminal,
    budget: &Budget,
) -> Result<Vec<Vec<Symbol>>> {
    let (mut done, mut open) = (Vec::new(), vec![side.to_vec()]);
    while let Some(mut form) = open.pop() {
        budget.spend(16 + 4 * form.len())?;
        let solids = form.iter().filter(|symbol| !symbol.is_in(nullable)).collect_vec();
        let is_enough = solids.len() > 1 || solids.iter().any(|symbol| symbol.terminal().is_some());
        match form.iter().find_position(|symbol| symbol.is_in(nullable)) {
            Some((at, &Symbol::Nonterminal(optional))) if !is_enough => {
                open.push([&form[..at], &form[at + 1..]].concat());
                form[at] = solid(optional).into();
                open.push(form);
            }
            _ => done.extend((!form.is_empty()).then_some(form)),
        }
    }
    Ok(done)
}
