//! Tells the real conflicts of a parse table from those that need only more lookahead.
//!
//! A conflict is **real** if one stack and one rest of the input are accepted after either of two of its
//! actions. Each such pair of parses is a pair of trees, so a real conflict shows an ambiguity.
//!
//! # Idea
//!
//! Stop the parse of a tree before some action, and write down the stack, the action and the rest of
//! the input. These **marked words** are context-free. The action is at a dot in one node's rule, and
//! on the path from the root to that node, all symbols to the left are on the stack and all those to
//! the right derive the rest. So one diagram for each length holds the marked words of all conflicts.
//! Lengths here count the stack's symbols and the rest's tokens.
//!
//! **Invariant:** the diagram and the table are followed in step, so a pair of a diagram's node and a
//! state is reached exactly if one stack leads to both. The node holds all that can follow that stack.
//! A conflict of the state is thus real at this length just if two of its actions have a common rest there.
//!
//! # Example
//!
//! `E → E + E | a` has one conflict, on `+` after `E + E`. The words `E + E shift + a ⊣` and
//! `E + E reduce + a ⊣` are both marked words, with 5 symbols of stack and rest. So the conflict is real,
//! and a shortest word for each E on the stack makes the sentence `a + a + a`.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::witness::Witness;
use crate::cyk::{Engine, Parser};
use crate::grammar::{Grammar, Nonterminal, Rule, RuleId, Rules, Shortest, Symbol, Terminal, Word};
use crate::language::{Diagram, Language, Multiplicity, Pool};
use crate::lr::{Action, Resolved, StateId};
use crate::normal::Rewritten;
use crate::support::{Budget, Error, Limit, Result};
use crate::tree::Tree;

/// The effort for all conflicts together.
const STEPS: u64 = 120_000_000;
pub(super) const MAX_SENTENCE: u64 = 100_000;
/// So many trees of the witness are compared in pairs.
const MAX_TREES: u64 = 12;

#[derive(Debug)]
pub(crate) struct ConflictReport {
    /// For each of the table's conflicts, a sentence with two trees whose parses part there.
    pub sentences: Vec<Option<Word>>,
    /// The others have no such sentence of at most so many symbols.
    pub searched_to: u64,
}

impl ConflictReport {
    pub fn without_sentences(resolved: &Resolved) -> Self {
        Self { sentences: vec![None; resolved.conflicts.len()], searched_to: 0 }
    }

    /// Gives the witness to each conflict that has no sentence, and at which two of its trees part.
    /// The two trees that are shown need no effort, so they count even after a limit is reached.
    pub fn add_witness(&mut self, resolved: &Resolved, witness: &Witness, budget: &Budget) -> Result<()> {
        let word = witness.word();
        let mut trees = witness.trees().to_vec();
        if witness.count().to_u128() != Some(2) && self.sentences.contains(&None) {
            let more = budget.attempt(STEPS, |budget| {
                let parser = Parser::of_kept(word.grammar(), resolved.kept_rules(budget)?, budget)?;
                parser.parse(word, budget)?.trees(2..MAX_TREES, budget)
            });
            match more {
                Ok(more) => trees.extend(more.into_iter().flatten()),
                Err(Error::Limit(_)) => {}
                Err(error) => return Err(error),
            }
        }
        let pairs = trees.into_iter().array_combinations::<2>();
        for conflict in pairs.filter_map(|pair: [Tree; 2]| resolved.conflict_between(&pair)) {
            self.sentences[conflict].get_or_insert_with(|| word.clone());
        }
        Ok(())
    }
}

/// A limit ends the search early, and is no error.
pub(crate) fn explain_conflicts(
    grammar: &Grammar,
    resolved: &Resolved,
    longest: Option<u64>,
    budget: &Budget,
) -> Result<ConflictReport> {
    let mut report = ConflictReport::without_sentences(resolved);
    let outcome = budget.attempt(STEPS, |budget| {
        let marked = Marked::new(grammar, resolved, budget)?;
        let mut language = Language::new(&marked.rules.rules, Multiplicity::Ignored, budget)?;
        let engine = Engine::new(&marked.rules.rules, budget)?;
        let last_length = longest.unwrap_or(u64::MAX).min(language.longest().unwrap_or(u64::MAX));
        for length in 0..=last_length {
            // The action and the end of input are letters too.
            let words = language.sentences(length + 2, budget)?;
            for (conflict, letters) in marked.real_conflicts(language.pool(), words, &report.sentences, budget)? {
                report.sentences[conflict] = Some(marked.sentence(&engine, &letters, budget)?);
            }
            report.searched_to = length;
            if report.sentences.iter().all(Option::is_some) {
                break;
            }
        }
        Ok(())
    });
    match outcome {
        Ok(_) | Err(Error::Limit(_)) => Ok(report),
        Err(error) => Err(error),
    }
}

/// Each pair of a diagram's node and a state that a stack leads to, with the index of the pair before
/// it and the letter between them.
type Reached = IndexMap<(Diagram, StateId), Option<(usize, Terminal)>, FxBuildHasher>;

/// The letters of the stack that first led to an entry.
fn stack_letters(reached: &Reached, mut entry: usize) -> Vec<Terminal> {
    let mut letters = Vec::new();
    while let Some((before, letter)) = reached[entry] {
        letters.push(letter);
        entry = before;
    }
    letters.reverse();
    letters
}

/// The letters of marked words, in this order: the terminals, the end of input, the user's nonterminals,
/// the shift, and a reduction for each of the user's rules.
#[derive(Clone, Copy)]
struct Alphabet {
    first_nonterminal: usize,
    shift: usize,
    len: usize,
}

impl Alphabet {
    fn new(rules: &Rules) -> Self {
        let first_nonterminal = rules.terminal_count + 1;
        let shift = first_nonterminal + rules.nonterminal_count();
        Self { first_nonterminal, shift, len: shift + 1 + rules.len() }
    }

    fn on_stack(self, nonterminal: Nonterminal) -> Terminal {
        Terminal::new(self.first_nonterminal + nonterminal.index())
    }

    fn shift(self) -> Terminal {
        Terminal::new(self.shift)
    }

    fn reduce(self, rule: RuleId) -> Terminal {
        Terminal::new(self.shift + 1 + rule.index())
    }

    /// The symbol that a letter puts on the stack; `None` for an action.
    fn stack_symbol(self, letter: Terminal) -> Option<Symbol> {
        if letter.index() < self.first_nonterminal {
            Some(letter.into())
        } else if letter.index() < self.shift {
            Some(Nonterminal::new(letter.index() - self.first_nonterminal).into())
        } else {
            None
        }
    }
}

/// Rules for the marked words. They have each kept nonterminal twice: as it is, for the rest of the
/// input, and as a node on the path to the action.
struct Marked<'a> {
    grammar: &'a Grammar,
    resolved: &'a Resolved,
    alphabet: Alphabet,
    kept: Rules,
    /// Of the kept rules.
    shortest: Shortest,
    /// An origin is an index into `stacked`.
    rules: Rewritten,
    /// For each marked rule, the kept rules' symbols that it puts on the stack.
    stacked: Vec<Vec<Symbol>>,
}

impl<'a> Marked<'a> {
    fn new(grammar: &'a Grammar, resolved: &'a Resolved, budget: &Budget) -> Result<Self> {
        let (kept, alphabet) = (resolved.kept_rules(budget)?, Alphabet::new(grammar.rules()));
        let count = kept.rules.nonterminal_count();
        let on_path = |nonterminal: Nonterminal| Nonterminal::new(count + nonterminal.index());
        let on_stack = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => symbol,
            Symbol::Nonterminal(used) => alphabet.on_stack(kept.source_of(used, grammar.rules())).into(),
        };
        let disputed: FxHashSet<_> =
            resolved.conflicts.iter().flat_map(|conflict| resolved.items_in(conflict)).collect();

        // The nodes that a path can go through: those of each kept rule, and above them that of S′ → S ⊣,
        // which has no origin.
        let root = Nonterminal::new(2 * count);
        let whole = [kept.rules.start.into(), kept.rules.end_of_input().into()];
        let nodes =
            kept.rules.iter().map(|(id, rule)| (on_path(rule.lhs), &rule.rhs[..], Some(kept.origins[id.index()])));
        let root_node = (kept.rules.len() > 0).then_some((root, &whole[..], None));

        let mut list = kept.rules.list().to_vec();
        let mut stacked = vec![Vec::new(); list.len()];
        for (lhs, rhs, origin) in nodes.chain(root_node) {
            for dot in 0..=rhs.len() {
                let (before, after) = rhs.split_at(dot);
                let is_disputed = origin.is_none_or(|origin| disputed.contains(&(origin, dot)));
                // The action is further down, or is the shift of the next token, or is this rule's reduction.
                let (middle, after): (Symbol, _) = match (after.first(), origin) {
                    (Some(&Symbol::Nonterminal(used)), _) => (on_path(used).into(), &after[1..]),
                    (Some(_), _) if is_disputed => (alphabet.shift().into(), after),
                    (None, Some(origin)) if is_disputed => (alphabet.reduce(origin).into(), after),
                    _ => continue,
                };
                budget.spend(16 * rhs.len())?;
                let marked = before.iter().map(on_stack).chain([middle]).chain(after.iter().copied());
                list.push(Rule { lhs, rhs: marked.collect() });
                stacked.push(before.to_vec());
            }
        }
        let rules = Rewritten::new(&Rules::new(root, alphabet.len, 2 * count + 1, list)).trimmed();
        let shortest = Shortest::new(&kept.rules);
        Ok(Self { grammar, resolved, alphabet, kept: kept.rules, shortest, rules, stacked })
    }

    /// Follows every stack in `words` through the table. Gives a word for each conflict that is real and not yet `known`.
    fn real_conflicts(
        &self,
        pool: &Pool,
        words: Diagram,
        known: &[Option<Word>],
        budget: &Budget,
    ) -> Result<BTreeMap<usize, Vec<Terminal>>> {
        let open = self.resolved.conflicts.iter().enumerate().filter(|&(index, _)| known[index].is_none());
        let by_state = open.into_group_map_by(|(_, conflict)| conflict.state);
        let letter = |action: &Action| match action {
            Action::Shift => self.alphabet.shift(),
            Action::Reduce(rule) => self.alphabet.reduce(self.resolved.origins[rule.index()]),
        };
        let mut reached = Reached::from_iter([((words, 0), None)]);
        let (mut real, mut done) = (BTreeMap::new(), 0);
        while let Some((&(node, state), _)) = reached.get_index(done) {
            for &(index, conflict) in by_state.get(&state).into_iter().flatten() {
                for actions in conflict.actions.iter().map(letter).array_combinations::<2>() {
                    budget.spend(8)?;
                    let rests = actions.map(|action| pool.after(pool.after(node, action), conflict.token));
                    if !real.contains_key(&index)
                        && let Some(rest) = pool.first_common(rests, budget)?
                    {
                        let stack = stack_letters(&reached, done);
                        real.insert(index, [stack, vec![actions[0], conflict.token], rest].concat());
                    }
                }
            }
            for &(letter, rest) in pool.edges(node) {
                budget.spend(12)?;
                if let Some(symbol) = self.alphabet.stack_symbol(letter)
                    && let Some(next) = self.resolved.table.next(state, symbol)
                {
                    reached.entry((rest, next)).or_insert(Some((done, letter)));
                }
            }
            budget.hold(pool.bytes() + 64 * reached.len())?;
            done += 1;
        }
        Ok(real)
    }

    /// A sentence for a marked word. Its parse says which copies of the stack's nonterminals fit together.
    fn sentence(&self, engine: &Engine, letters: &[Terminal], budget: &Budget) -> Result<Word> {
        let leftmost = engine.parse(self.rules.rules.start, letters, budget)?.leftmost(0..1, budget)?.concat();
        let mut form = Vec::new();
        for rule in leftmost {
            let origin = self.rules.origins[rule.index()];
            form.extend_from_slice(&self.stacked[origin.index()]);
        }
        let after_action = letters.iter().skip_while(|&&letter| self.alphabet.stack_symbol(letter).is_some()).skip(1);
        let before_end = after_action.filter(|letter| letter.index() < self.kept.terminal_count);
        form.extend(before_end.map(|&token| Symbol::from(token)));
        if self.shortest.length_of(&form).is_none_or(|length| length > MAX_SENTENCE) {
            return Err(Limit::Size("the sentence for a conflict is too long".into()).into());
        }
        Ok(Word::of(self.grammar, self.shortest.word(&self.kept, &form)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spaced;

    #[test]
    fn the_conflict_of_sums_is_real_at_five_symbols() {
        let (grammar, budget) = (spaced("E -> E + E | a"), Budget::default());
        let resolved = Resolved::new(&grammar, &budget).unwrap();
        let sentences = |longest| explain_conflicts(&grammar, &resolved, Some(longest), &budget).unwrap().sentences;
        assert_eq!(sentences(4), [None]);
        assert_eq!(sentences(5), [Some(grammar.word("a + a + a").unwrap())]);
    }

    #[test]
    fn the_witness_shows_each_conflict_at_which_its_trees_part() {
        let (grammar, budget) =
            (spaced("S -> A x | B x | a x y | A2; A2 -> C x; A -> a; B -> D; D -> a; C -> D"), Budget::default());
        let resolved = Resolved::new(&grammar, &budget).unwrap();
        let word = grammar.word("a x").unwrap();
        let witness = Witness::new(&Parser::new(&grammar).unwrap(), word.clone(), &budget).unwrap();
        let mut report = ConflictReport::without_sentences(&resolved);
        report.add_witness(&resolved, &witness, &budget).unwrap();
        assert_eq!(report.sentences, [Some(word.clone()), Some(word)]);
    }
}
