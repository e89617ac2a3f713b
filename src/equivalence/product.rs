//! Whether a finite automaton accepts every word of a form.
//!
//! The automaton is read off the rules: its states are nonterminals, the first rule `P → a Q` for each a is a move,
//! and `P → ε` accepts. Other rules are passed over, which only loses words. For each nonterminal X and state P, a set
//! has the states that X's words lead to from P. The sets grow until no rule adds to them, and are then exact.
//!
//! With `P → a Q | ε, Q → a P` and `S → a S a | ε`, S leads from P only to P, and from Q only to Q. So P holds S.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::grammar::{Nonterminal, Rules, Symbol, Terminal};
use crate::support::{Budget, Result};

/// A set of states, a bit for each.
type States = u64;

/// Where a missing move leads. Nothing leads out of it, and it does not accept.
const DEAD: usize = States::BITS as usize - 1;

/// False also if the automaton has too many states.
pub(super) fn accepts_all(rules: &Rules, initial: Nonterminal, form: &[Symbol], budget: &Budget) -> Result<bool> {
    let Some(mut product) = Product::new(rules, initial) else { return Ok(false) };
    product.saturate(rules, budget)?;
    let rejecting = !product.accepting;
    Ok(product.after(form, 0) & rejecting == 0)
}

/// An automaton whose initial state is 0, and where the words of each nonterminal lead in it.
struct Product {
    state_count: usize,
    moves: FxHashMap<(usize, Terminal), usize>,
    accepting: States,
    /// By nonterminal, and then by the state from which its words set out.
    targets: Vec<States>,
}

impl Product {
    /// Reads the automaton off the rules. No nonterminal leads anywhere yet.
    fn new(rules: &Rules, initial: Nonterminal) -> Option<Self> {
        let mut states: IndexSet<_, FxBuildHasher> = IndexSet::from_iter([initial]);
        let mut moves = FxHashMap::default();
        let mut accepting: States = 0;
        let mut done = 0;
        while let Some(&state) = states.get_index(done) {
            for &id in rules.of(state) {
                match rules[id].rhs[..] {
                    [] => accepting |= 1 << done,
                    [Symbol::Terminal(token), Symbol::Nonterminal(next)] => {
                        moves.entry((done, token)).or_insert_with(|| states.insert_full(next).0);
                    }
                    _ => {}
                }
            }
            if states.len() > DEAD {
                return None;
            }
            done += 1;
        }
        let targets = vec![0; rules.nonterminal_count() * states.len()];
        Some(Self { state_count: states.len(), moves, accepting, targets })
    }

    /// Grows the targets until no rule adds to them.
    fn saturate(&mut self, rules: &Rules, budget: &Budget) -> Result<()> {
        let count = self.state_count;
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for rule in rules.list() {
                budget.spend((1 + rule.rhs.len()) * count * count)?;
                for from in 0..count {
                    let reached = self.after(&rule.rhs, from);
                    let known = &mut self.targets[rule.lhs.index() * count + from];
                    has_grown |= reached & !*known != 0;
                    *known |= reached;
                }
            }
        }
        Ok(())
    }

    /// Where the words of `symbols` lead from one state, as far as the targets tell.
    fn after(&self, symbols: &[Symbol], from: usize) -> States {
        let mut reached: States = 1 << from;
        for &symbol in symbols {
            let before = reached;
            reached = before & (1 << DEAD);
            for state in (0..self.state_count).filter(|state| before & (1 << state) != 0) {
                reached |= match symbol {
                    Symbol::Terminal(token) => 1 << self.moves.get(&(state, token)).unwrap_or(&DEAD),
                    Symbol::Nonterminal(used) => self.targets[used.index() * self.state_count + state],
                };
            }
        }
        reached
    }
}
