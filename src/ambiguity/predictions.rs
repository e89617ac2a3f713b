//! Tells the real conflicts of an LL(1) table from the others, as `conflicts` does for LR.
//!
//! A conflict between two rules of A is **real** if one stack and one rest of the input are accepted after either.
//! That gives a sentence with two trees. The stack is fixed by the path from the root to A: the rule of each node on
//! it, and the position of the child that it goes on to. So a **marked word** is such a path, the rule chosen for A,
//! and the rest of the input. The marked words are context-free, and one diagram holds all those of a length.
//!
//! **Invariant:** the node that a path leads to in the diagram holds all that can follow that path. So a conflict is
//! real at this length just if, at some such node, two of its rules have a common rest that begins with its token.
//!
//! In `S → i S T | a, T → e S | ε`, take the path through the first S of `i S T` to the second's T. The rest `e a ⊣`
//! can follow both rules of T, so their conflict on `e` is real, and `i i a e a` has two trees.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::conflicts::MAX_SENTENCE;
use crate::grammar::{Nonterminal, Rule, RuleId, Rules, Shortest, Symbol, Terminal};
use crate::language::{Diagram, Language, Multiplicity, Pool};
use crate::support::{Budget, Lists, Result};

/// A cell of an LL(1) table with several rules.
#[derive(Debug, Clone)]
pub(crate) struct Prediction {
    pub token: Terminal,
    pub rules: Vec<RuleId>,
    /// Has two trees, whose parses part at this cell.
    pub sentence: Option<Vec<Terminal>>,
}

/// Seeks a sentence for each of the `cells` of useful rules, until all have one or the budget ends.
pub(crate) fn explain_predictions(rules: &Rules, cells: &mut [Prediction], budget: &Budget) -> Result<()> {
    let marked = Marked::new(rules);
    let disputed = cells.iter().flat_map(|cell| cell.rules.iter().copied()).collect();
    let mut language = Language::new(&marked.rules_for(&disputed, budget)?, Multiplicity::Ignored, budget)?;
    for length in 0..=language.longest().unwrap_or(u64::MAX) {
        if cells.iter().all(|cell| cell.sentence.is_some()) {
            break;
        }
        let words = language.sentences(length, budget)?;
        marked.follow_paths(language.pool(), words, cells, budget)?;
    }
    Ok(())
}

/// Each node of a diagram that a path leads to, with the index of the one before it and the symbols read between them.
type Reached<'a> = IndexMap<Diagram, Option<(usize, &'a [Symbol])>, FxBuildHasher>;

/// The symbols that were read on the first path to an entry.
fn read_on_path(reached: &Reached<'_>, mut entry: usize) -> Vec<Symbol> {
    let mut read = Vec::new();
    while let Some((before, symbols)) = reached[entry] {
        read.extend(symbols.iter().rev());
        entry = before;
    }
    read.reverse();
    read
}

/// The letters are the terminals, the end of input, and one for each rule and position. That of the position after a
/// rule's last symbol stands for choosing the rule.
struct Marked<'a> {
    rules: &'a Rules,
    /// By rule: its positions, each with the rule.
    positions: Lists<(RuleId, usize)>,
    shortest: Shortest,
}

impl<'a> Marked<'a> {
    fn new(rules: &'a Rules) -> Self {
        let mut positions = Lists::default();
        for (id, rule) in rules.iter() {
            positions.push((0..=rule.rhs.len()).map(|at| (id, at)));
        }
        Self { rules, positions, shortest: Shortest::new(rules) }
    }

    fn letter(&self, rule: RuleId, at: usize) -> Terminal {
        Terminal::new(self.rules.terminal_count + 1 + self.positions.offset(rule.index()) + at)
    }

    fn choice(&self, rule: RuleId) -> Terminal {
        self.letter(rule, self.rules[rule].rhs.len())
    }

    /// For a letter of a path: the symbols that have been read before it.
    fn read_before(&self, letter: Terminal) -> Option<&'a [Symbol]> {
        let (rule, at) = self.positions.items()[letter.index().checked_sub(self.rules.terminal_count + 1)?];
        (letter != self.choice(rule)).then(|| &self.rules[rule].rhs[..at])
    }

    /// They have each nonterminal twice: as it is, and as a node of the path.
    fn rules_for(&self, disputed: &FxHashSet<RuleId>, budget: &Budget) -> Result<Rules> {
        let (count, end) = (self.rules.nonterminal_count(), self.rules.end_of_input());
        let on_path = |nonterminal: Nonterminal| Nonterminal::new(count + nonterminal.index());
        let root = Nonterminal::new(2 * count);
        let mut list = self.rules.list().to_vec();
        list.push(Rule { lhs: root, rhs: vec![on_path(self.rules.start).into(), end.into()] });
        for (id, Rule { lhs, rhs }) in self.rules.iter() {
            for (at, symbol) in rhs.iter().enumerate() {
                let Symbol::Nonterminal(child) = *symbol else { continue };
                budget.spend(16 * rhs.len())?;
                let step = [self.letter(id, at).into(), on_path(child).into()];
                list.push(Rule { lhs: on_path(*lhs), rhs: [&step, &rhs[at + 1..]].concat() });
            }
            if disputed.contains(&id) {
                list.push(Rule { lhs: on_path(*lhs), rhs: [&[self.choice(id).into()], &rhs[..]].concat() });
            }
        }
        Ok(Rules::new(root, end.index() + 1 + self.positions.items().len(), 2 * count + 1, list))
    }

    fn follow_paths(&self, pool: &Pool, words: Diagram, cells: &mut [Prediction], budget: &Budget) -> Result<()> {
        let mut reached = Reached::from_iter([(words, None)]);
        let mut done = 0;
        while let Some((&node, _)) = reached.get_index(done) {
            for cell in cells.iter_mut().filter(|cell| cell.sentence.is_none()) {
                if let Some(rest) = self.common_rest(pool, node, cell, budget)? {
                    cell.sentence = self.sentence(read_on_path(&reached, done), cell.token, rest);
                }
            }
            for &(letter, next) in pool.edges(node) {
                budget.spend(12)?;
                if let Some(symbols) = self.read_before(letter) {
                    reached.entry(next).or_insert(Some((done, symbols)));
                }
            }
            done += 1;
        }
        Ok(())
    }

    /// A shortest word of what was `read`, then the token and the rest. `None` if that is too long.
    fn sentence(&self, read: Vec<Symbol>, token: Terminal, rest: Vec<Terminal>) -> Option<Vec<Terminal>> {
        let unread = [token].into_iter().chain(rest).filter(|&token| token != self.rules.end_of_input());
        let form = read.into_iter().chain(unread.map_into()).collect_vec();
        (self.shortest.length_of(&form)? <= MAX_SENTENCE).then(|| self.shortest.word(self.rules, &form))
    }

    /// What can follow the cell's token after either of two of its rules.
    fn common_rest(
        &self,
        pool: &Pool,
        node: Diagram,
        cell: &Prediction,
        budget: &Budget,
    ) -> Result<Option<Vec<Terminal>>> {
        for rules in cell.rules.iter().array_combinations::<2>() {
            budget.spend(8)?;
            let rests = rules.map(|&rule| pool.after(pool.after(node, self.choice(rule)), cell.token));
            if let Some(rest) = pool.first_common(rests, budget)? {
                return Ok(Some(rest));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::Word;
    use crate::testing::spaced;

    #[test]
    fn the_conflict_of_the_dangling_else_is_real() {
        let grammar = spaced("S -> i S T | a; T -> e S | ε");
        let token = grammar.word("e").unwrap().terminals()[0];
        let mut cells = [Prediction { token, rules: vec![RuleId::new(2), RuleId::new(3)], sentence: None }];
        explain_predictions(grammar.rules(), &mut cells, &Budget::default()).unwrap();
        assert_eq!(Word::of(&grammar, cells[0].sentence.clone().unwrap()), grammar.word("i i a e a").unwrap());
    }
}
