//! Writes into the rules that `EOF`, which is empty, may stand only at the end of the input.
//!
//! **Idea.** A nonterminal that can hold `EOF` gets a copy for phrases that end the input, and the original loses
//! it. In a rule at the end, the symbols before the last token are originals, the symbol with that token is a copy
//! that is not empty, and those after it are copies that are.
//!
//! **Invariant:** which copy a node takes follows from its tokens and its place in the word. So trees stay one for
//! one, and two trees of a phrase still meet in one nonterminal.
//!
//! **Example.** With `line → a ; | a EOF` and `s → line line`, the copy of s has `line line′`. The original `line`
//! keeps only `a ;`, and its copy `line′` keeps both rules.

use fixedbitset::FixedBitSet;

use super::{Copies, Rewritten};
use crate::grammar::{Nonterminal, Symbol};
use crate::support::{Budget, Lists, Result, reached_from};

/// Which phrases a copy has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Phrases {
    /// Those with no `EOF`. For a nonterminal that cannot hold one, that is all of them.
    Inner,
    AtEnd,
    AtEndAndSolid,
    AtEndAndEmpty,
}

struct Cases {
    nullable: FixedBitSet,
    may_hold_end: FixedBitSet,
    copies: Copies<(Nonterminal, Phrases)>,
}

impl Rewritten {
    /// Keeps the trees in which no token follows an `end`. The result may have useless rules.
    pub(super) fn with_end_last(&self, end: Nonterminal, budget: &Budget) -> Result<Self> {
        let rules = &self.rules;
        let uses = rules.list().iter().flat_map(|rule| rule.used().map(|used| (used.index(), rule.lhs.index() as u32)));
        let mut cases = Cases {
            nullable: rules.nullable(),
            may_hold_end: reached_from(&Lists::grouped(rules.nonterminal_count(), uses), [end.index()]),
            copies: Copies::beginning_with(rules.nonterminals().map(|own| (own, Phrases::Inner))),
        };
        let start = cases.copy(rules.start, Phrases::AtEnd);
        while let Some((own, phrases)) = cases.copies.begin_next() {
            if own == end && phrases == Phrases::Inner {
                continue;
            }
            for &id in rules.of(own) {
                let rhs = &rules[id].rhs;
                for last in cases.last_symbols(rhs, phrases) {
                    budget.spend(16 + rhs.len())?;
                    let copied = cases.right_side(rhs, last);
                    cases.copies.add(copied, self.origins[id.index()], budget)?;
                }
            }
        }
        Ok(cases.copies.finish(start, rules.terminal_count))
    }
}

/// Where the inner symbols of a right side stop, and which phrases the symbol there has. All later ones are empty.
#[derive(Clone, Copy)]
struct Last {
    position: usize,
    phrases: Phrases,
}

impl Cases {
    /// The copy with these phrases, under the plainest key that has them.
    fn copy(&mut self, own: Nonterminal, mut phrases: Phrases) -> Nonterminal {
        if phrases == Phrases::AtEndAndSolid && !self.nullable[own.index()] {
            phrases = Phrases::AtEnd;
        }
        if phrases == Phrases::AtEnd && !self.may_hold_end[own.index()] {
            phrases = Phrases::Inner;
        }
        self.copies.of((own, phrases))
    }

    /// The cases of a right side. Each tree with such phrases fits exactly one.
    fn last_symbols(&self, rhs: &[Symbol], phrases: Phrases) -> Vec<Last> {
        let last_solid = rhs.iter().rposition(|symbol| !symbol.is_in(&self.nullable));
        let candidates = last_solid.unwrap_or(0)..rhs.len();
        let solid = candidates.clone().map(|position| Last { position, phrases: Phrases::AtEndAndSolid });
        let empty = last_solid.is_none().then_some(Last { position: 0, phrases: Phrases::AtEndAndEmpty });
        // If only the last symbol can end in `EOF`, it does not matter where the last token is.
        let is_plain = !rhs[candidates].iter().rev().skip(1).any(|symbol| symbol.is_in(&self.may_hold_end));
        match phrases {
            Phrases::Inner => vec![Last { position: rhs.len(), phrases }],
            Phrases::AtEndAndEmpty => empty.into_iter().collect(),
            Phrases::AtEndAndSolid if last_solid.is_none() => solid.collect(),
            _ if is_plain => vec![Last { position: rhs.len().saturating_sub(1), phrases: Phrases::AtEnd }],
            _ => solid.chain(empty).collect(),
        }
    }

    fn right_side(&mut self, rhs: &[Symbol], last: Last) -> Vec<Symbol> {
        let copy = |(at, &symbol): (usize, &Symbol)| match symbol {
            Symbol::Nonterminal(used) if at == last.position => self.copy(used, last.phrases).into(),
            Symbol::Nonterminal(used) if at > last.position => self.copy(used, Phrases::AtEndAndEmpty).into(),
            inner => inner,
        };
        rhs.iter().enumerate().map(copy).collect()
    }
}
