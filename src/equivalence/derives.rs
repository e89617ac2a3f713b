//! Whether one sentential form derives another.
//!
//! For each position of the second and each nonterminal, a mask has the positions at which that can end if it begins
//! there. A mask needs only those of its own and later positions, so they are grown from the right, each position's
//! until no rule adds to them. A nonterminal of the form derives itself.
//!
//! With `S → a S | ε` and the form `a S`, S can end at 1 and 2 from position 1, and so at 0, 1 and 2 from position 0.

use crate::grammar::{Rules, Symbol};
use crate::support::{Budget, Result};

type Positions = u128;

/// Nothing is found to derive a longer form.
pub(super) const LONGEST_FORM: usize = Positions::BITS as usize - 1;

pub(crate) struct Derivations<'a> {
    form: &'a [Symbol],
    nonterminals: usize,
    /// By position, and then by nonterminal.
    ends: Vec<Positions>,
}

impl<'a> Derivations<'a> {
    pub fn of(form: &'a [Symbol], rules: &Rules, budget: &Budget) -> Result<Self> {
        let (nonterminals, positions) = (rules.nonterminal_count(), form.len().min(LONGEST_FORM) + 1);
        let mut all = Self { form: &form[..positions - 1], nonterminals, ends: vec![0; positions * nonterminals] };
        for from in (0..positions).rev() {
            if let Some(Symbol::Nonterminal(own)) = all.form.get(from) {
                all.ends[from * nonterminals + own.index()] = 1 << (from + 1);
            }
            let mut has_grown = true;
            while has_grown {
                has_grown = false;
                budget.spend(rules.len())?;
                // Grammars are mostly written from the top down, so this order needs few rounds.
                for rule in rules.list().iter().rev() {
                    let reached = all.reach(&rule.rhs, from);
                    let known = &mut all.ends[from * nonterminals + rule.lhs.index()];
                    has_grown |= reached & !*known != 0;
                    *known |= reached;
                }
            }
        }
        Ok(all)
    }

    /// Whether `symbols` derive the part of the form between two positions.
    pub fn has(&self, symbols: &[Symbol], from: usize, to: usize) -> bool {
        to <= self.form.len() && self.reach(symbols, from) & (1 << to) != 0
    }

    /// Where `symbols` can end if they begin at `from`.
    fn reach(&self, symbols: &[Symbol], from: usize) -> Positions {
        let mut ends: Positions = 1 << from;
        for &symbol in symbols {
            let mut starts = std::mem::take(&mut ends);
            while starts != 0 {
                let start = starts.trailing_zeros() as usize;
                starts &= starts - 1;
                ends |= match symbol {
                    Symbol::Nonterminal(used) => self.ends[start * self.nonterminals + used.index()],
                    terminal if self.form.get(start) == Some(&terminal) => 1 << (start + 1),
                    _ => 0,
                };
            }
            if ends == 0 {
                break;
            }
        }
        ends
    }
}
