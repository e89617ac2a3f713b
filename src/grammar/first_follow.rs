//! FIRST and FOLLOW: the terminals that can begin a nonterminal's words, and those that can come after it.
//!
//! Each set is some terminals that a rule shows directly, joined with the sets of other nonterminals:
//!
//! - FIRST(A) holds FIRST(B) where A → α B β and α derives ε.
//! - FOLLOW(B) holds FOLLOW(A) where A → α B β and β derives ε.
//!
//! So the direct terminals go into a matrix, and one closure along those inclusions completes it. The sets
//! are exact for rules that are all useful, and the textbook's sets otherwise.
//!
//! In `S → A b A, A → a | ε`, FIRST(A) is {a} and FIRST(S) is {a, b}. FOLLOW(A) has b directly, and
//! the end of input from FOLLOW(S).

use fixedbitset::FixedBitSet;

use super::sets::leading;
use super::{Nonterminal, Rules, Symbol};
use crate::support::{BitMatrix, Budget, Lists, Result};

/// Rows are nonterminals and columns terminals. One more column, for the end of input, stays empty.
pub(crate) struct First {
    pub sets: BitMatrix,
    pub nullable: FixedBitSet,
}

impl First {
    pub fn new(rules: &Rules, budget: &Budget) -> Result<Self> {
        let nullable = rules.nullable();
        let mut sets = BitMatrix::new(rules.nonterminal_count(), rules.terminal_count + 1, budget)?;
        for rule in rules.list() {
            if let Some(Symbol::Terminal(terminal)) = leading(&rule.rhs, &nullable).last() {
                sets.insert(rule.lhs.index(), terminal.index());
            }
        }
        sets.close(&rules.left_corner_graph(&nullable), budget)?;
        Ok(Self { sets, nullable })
    }

    /// Adds FIRST(`symbols`) to a row of `target`, and says whether they derive ε.
    pub fn add_to(&self, target: &mut BitMatrix, row: usize, symbols: &[Symbol]) -> bool {
        let leading = leading(symbols, &self.nullable);
        for symbol in leading {
            match symbol {
                Symbol::Terminal(terminal) => target.insert(row, terminal.index()),
                Symbol::Nonterminal(nonterminal) => target.add(row, self.sets.row(nonterminal.index())),
            }
        }
        leading.last().is_none_or(|symbol| symbol.is_in(&self.nullable))
    }

    /// Whether some token can begin both symbols.
    #[inline]
    pub fn can_begin_alike(&self, one: Symbol, other: Symbol) -> bool {
        match (one, other) {
            (Symbol::Terminal(one), Symbol::Terminal(other)) => one == other,
            (Symbol::Terminal(token), Symbol::Nonterminal(used))
            | (Symbol::Nonterminal(used), Symbol::Terminal(token)) => self.sets.contains(used.index(), token.index()),
            (Symbol::Nonterminal(one), Symbol::Nonterminal(other)) => {
                self.sets.row(one.index()).iter().zip(self.sets.row(other.index())).any(|(one, other)| one & other != 0)
            }
        }
    }
}

/// Rows are nonterminals and columns terminals; the column after the last terminal is the end of input.
pub(crate) struct Follow {
    pub sets: BitMatrix,
}

impl Follow {
    /// By the definition: what follows a nonterminal in some sentential form.
    pub fn new(rules: &Rules, first: &First, budget: &Budget) -> Result<Self> {
        let reachable = rules.reachable();
        Self::of_some(rules, |lhs| reachable[lhs.index()], first, budget)
    }

    /// By the textbook's algorithm, which also reads the rules that the start never reaches.
    pub fn of_all_rules(rules: &Rules, first: &First, budget: &Budget) -> Result<Self> {
        Self::of_some(rules, |_| true, first, budget)
    }

    fn of_some(rules: &Rules, is_read: impl Fn(Nonterminal) -> bool, first: &First, budget: &Budget) -> Result<Self> {
        let mut sets = BitMatrix::new(rules.nonterminal_count(), rules.terminal_count + 1, budget)?;
        sets.insert(rules.start.index(), rules.terminal_count);
        // (B, A) where FOLLOW(B) holds FOLLOW(A).
        let mut includes = Vec::new();
        // Each rule is read from its end. This is FIRST of the symbols after the present one.
        let mut first_of_rest = BitMatrix::new(1, rules.terminal_count + 1, budget)?;
        let steps_per_symbol = rules.terminal_count / 64 + 8;
        for rule in rules.list().iter().filter(|rule| is_read(rule.lhs)) {
            budget.spend(rule.rhs.len().saturating_mul(steps_per_symbol))?;
            first_of_rest.row_mut(0).fill(0);
            let mut is_rest_nullable = true;
            for &symbol in rule.rhs.iter().rev() {
                if let Symbol::Nonterminal(used) = symbol {
                    sets.add(used.index(), first_of_rest.row(0));
                    if is_rest_nullable {
                        includes.push((used.index(), rule.lhs.index() as u32));
                    }
                }
                if !symbol.is_in(&first.nullable) {
                    first_of_rest.row_mut(0).fill(0);
                    is_rest_nullable = false;
                }
                first.add_to(&mut first_of_rest, 0, &[symbol]);
            }
        }
        sets.close(&Lists::grouped(rules.nonterminal_count(), includes), budget)?;
        Ok(Self { sets })
    }
}
