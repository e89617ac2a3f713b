//! Replays the parse of a tree on a table. Its actions are its nodes in postorder, and last the shift of ⊣.
//!
//! # Example
//!
//! For `E → E + E | a`, the parses of `[a + a] + a` and of `a + [a + a]` agree until `E + E` is on the stack.
//! Then one reduces and the other shifts `+`, so that cell is the conflict between them.

use super::automaton::StateId;
use super::resolve::Resolved;
use super::table::Action;
use crate::grammar::{RuleId, Terminal};
use crate::tree::{Tree, Visit};

/// An action, and the cell that it is taken from.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Move {
    state: StateId,
    token: Terminal,
    action: Action,
}

impl Resolved {
    /// Whether the parse of one of the grammar's trees takes no removed action.
    pub fn keeps(&self, tree: &Tree) -> bool {
        self.moves(tree).is_some_and(|moves| moves.iter().all(|it| self.allows(it.state, it.token, it.action)))
    }

    /// The index in `conflicts` of the cell at which the parses of two trees of one sentence first differ.
    /// Any two different trees that are kept have one.
    pub fn conflict_between(&self, trees: &[Tree; 2]) -> Option<usize> {
        let (one, other) = (self.moves(&trees[0])?, self.moves(&trees[1])?);
        let (parting, _) = one.iter().zip(&other).find(|(one, other)| one != other)?;
        let cell = (parting.state, parting.token);
        self.conflicts.binary_search_by_key(&cell, |conflict| (conflict.state, conflict.token)).ok()
    }

    /// `None` if the tree has a rule that the table lacks, or another root.
    fn moves(&self, tree: &Tree) -> Option<Vec<Move>> {
        let (word, end) = (tree.word().terminals(), self.table.rules().end_of_input());
        let (mut stack, mut moves) = (vec![0], Vec::new());
        for visit in tree.root().walk() {
            let Visit::Leave(node) = visit else { continue };
            let (action, position) = match node.rule() {
                Some(rule) => {
                    let in_table = RuleId::new(self.origins.binary_search(&rule).ok()?);
                    (Action::Reduce(in_table), node.span().end)
                }
                None => (Action::Shift, node.span().start),
            };
            moves.push(Move { state: *stack.last()?, token: word.get(position).copied().unwrap_or(end), action });
            stack.truncate(stack.len() - node.children().count());
            stack.push(self.table.next(*stack.last()?, node.symbol())?);
        }
        moves.push(Move { state: *stack.last()?, token: end, action: Action::Shift });
        Some(moves)
    }
}
