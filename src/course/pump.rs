//! The split u v w x y of the pumping lemma, from a nonterminal repeated on one path of a tree.

use std::ops::Range;

use itertools::Itertools;

use crate::cyk::{Parser, Rejection};
use crate::grammar::{Grammar, Nonterminal, Symbol, Word};
use crate::support::{Budget, Components, Error, Limit, Lists, Result};
use crate::tree::{SharedForest, Tree};

#[derive(Debug, Clone)]
pub(crate) enum Pumpable {
    Rejected(Rejection),
    /// No tree of the word repeats a nonterminal around at least one token.
    NoSplit,
    Split(Split),
}

/// S ⇒* u A y, A ⇒⁺ v A x and A ⇒* w, where v x is not empty.
#[derive(Debug, Clone)]
pub(crate) struct Split {
    pub word: Word,
    pub nonterminal: Nonterminal,
    /// The positions of v w x.
    outer: Range<usize>,
    /// The positions of w.
    inner: Range<usize>,
}

impl Pumpable {
    /// The lowest repeat of the first tree, or of all trees if the first has none.
    pub fn of(word: &Word, budget: &Budget) -> Result<Self> {
        let parser = Parser::prepare(word.grammar(), budget)?;
        let parse = parser.parse(word, budget)?;
        if let Some(rejection) = parse.rejection() {
            return Ok(Self::Rejected(rejection));
        }
        let mut split = match parse.trees(0..1, budget) {
            // Only the forest knows which repeats the precedence lets pump.
            Ok(_) if word.grammar().precedence().is_some() => None,
            Ok(trees) => Nesting::of_tree(&trees[0]).lowest_repeat(word, budget)?,
            // The forest shares the subtrees that made the tree too large.
            Err(Error::Limit(Limit::Size(_) | Limit::Memory)) => None,
            Err(error) => return Err(error),
        };
        if split.is_none() {
            split = Nesting::of_forest(&parse.shared_forest(budget)?).lowest_repeat(word, budget)?;
        }
        Ok(split.map_or(Self::NoSplit, Self::Split))
    }
}

impl Split {
    fn bounds(&self) -> [Range<usize>; 5] {
        let Self { outer, inner, .. } = self;
        [0..outer.start, outer.start..inner.start, inner.clone(), inner.end..outer.end, outer.end..self.word.len()]
    }

    /// u, v, w, x and y.
    pub fn parts(&self) -> [Word; 5] {
        self.bounds().map(|part| self.word.slice(part))
    }

    /// u vⁱ w xⁱ y.
    pub fn pumped(&self, times: usize) -> Word {
        let mut pumped = Word::empty(self.word.grammar());
        for (part, copies) in self.bounds().into_iter().zip([1, times, 1, times, 1]) {
            std::iter::repeat_n(part, copies)
                .flatten()
                .for_each(|at| pumped.push(self.word.terminals()[at], self.word.token(at)));
        }
        pumped
    }
}

/// The nodes of a tree or a forest, each with those directly above it.
struct Nesting {
    nodes: Vec<Occurrence>,
    parents: Lists<u32>,
}

struct Occurrence {
    symbol: Symbol,
    /// Of those that precedence makes of a nonterminal. Only the same copy is a repeat.
    copy: u32,
    span: Range<usize>,
}

impl Occurrence {
    fn label(&self) -> (Symbol, u32) {
        (self.symbol, self.copy)
    }

    /// Shorter phrases come first, and of those the leftmost.
    fn rank(&self) -> (usize, usize) {
        (self.span.len(), self.span.start)
    }
}

/// A nonterminal over v w x, and again below that over w.
#[derive(Clone, Copy)]
struct Repeat<'a> {
    nonterminal: Nonterminal,
    outer: &'a Occurrence,
    inner: &'a Occurrence,
}

impl Nesting {
    fn of_tree(tree: &Tree) -> Self {
        let edges =
            tree.nodes().flat_map(|node| node.children().map(move |child| (child.index(), node.index() as u32)));
        let nodes = tree.nodes().map(|node| Occurrence { symbol: node.symbol(), copy: 0, span: node.span() });
        Self { parents: Lists::grouped(nodes.len(), edges), nodes: nodes.collect() }
    }

    fn of_forest(forest: &SharedForest) -> Self {
        let edges = forest.nodes.iter().enumerate().flat_map(|(parent, node)| {
            node.families.iter().flat_map(|family| &family.children).map(move |&child| (child, parent as u32))
        });
        let nodes =
            forest.nodes.iter().map(|it| Occurrence { symbol: it.symbol, copy: it.copy, span: it.span.clone() });
        Self { parents: Lists::grouped(nodes.len(), edges), nodes: nodes.collect() }
    }

    /// The repeat with the shortest v w x, and of those the leftmost.
    ///
    /// For each nonterminal this climbs from its nodes, the shortest first, so a node that was
    /// climbed to once need not be again. A path from A to A stays in A's recursive group.
    fn lowest_repeat(&self, word: &Word, budget: &Budget) -> Result<Option<Split>> {
        let group = recursive_groups(word.grammar());
        let recursive = self.nodes.iter().enumerate().filter(|(_, node)| group(node.symbol).is_some());
        // By node: the label of the last climb that came to it.
        let mut climbed_for = vec![None; self.nodes.len()];
        let mut best: Option<Repeat<'_>> = None;
        for (start, inner) in recursive.sorted_by_key(|(_, node)| (node.label(), node.rank())) {
            let mut open = vec![start];
            while let Some(node) = open.pop() {
                let outer = &self.nodes[node];
                let is_too_high = best.is_some_and(|best| outer.rank() >= best.outer.rank());
                let leaves_group = group(outer.symbol) != group(inner.symbol);
                if is_too_high || leaves_group || climbed_for[node] == Some(inner.label()) {
                    continue;
                }
                climbed_for[node] = Some(inner.label());
                budget.spend(self.parents[node].len() + 1)?;
                match outer.symbol {
                    Symbol::Nonterminal(nonterminal) if outer.label() == inner.label() && outer.span != inner.span => {
                        best = Some(Repeat { nonterminal, outer, inner });
                    }
                    _ => open.extend(self.parents[node].iter().map(|&parent| parent as usize)),
                }
            }
        }
        Ok(best.map(|Repeat { nonterminal, outer, inner }| Split {
            word: word.clone(),
            nonterminal,
            outer: outer.span.clone(),
            inner: inner.span.clone(),
        }))
    }
}

/// Numbers the nonterminals that can occur below themselves, alike where they can occur below each other.
fn recursive_groups(grammar: &Grammar) -> impl Fn(Symbol) -> Option<u32> + use<> {
    let Components { component, on_cycle, .. } = Components::new(&grammar.rules().use_graph());
    move |symbol| symbol.nonterminal().filter(|own| on_cycle[own.index()]).map(|own| component[own.index()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::{Rule, Rules, Terminal};
    use crate::testing::{all_words, count_trees, random_grammars, repeating_grammars, spaced};

    /// Whether A ⇒* `before` A `after`, or S ⇒* the same, asked with one more terminal to stand for A.
    fn embeds(rules: &Rules, top: Nonterminal, before: &[Terminal], hole: Nonterminal, after: &[Terminal]) -> bool {
        let stand_in = Terminal::new(rules.terminal_count);
        let list = [rules.list(), &[Rule { lhs: hole, rhs: vec![stand_in.into()] }]].concat();
        let rules = Rules::new(top, rules.terminal_count + 1, rules.nonterminal_count(), list);
        count_trees(&rules, &[before, &[stand_in], after].concat()) > 0
    }

    fn is_split(rules: &Rules, word: &[Terminal], repeated: Nonterminal, [i, j, k, l]: [usize; 4]) -> bool {
        let mut below = rules.clone();
        below.start = repeated;
        (i, l) != (j, k)
            && count_trees(&below, &word[j..k]) > 0
            && embeds(rules, repeated, &word[i..j], repeated, &word[k..l])
            && embeds(rules, rules.start, &word[..i], repeated, &word[l..])
    }

    #[test]
    fn a_split_is_found_exactly_if_there_is_one_and_it_pumps() {
        for (grammar, text) in random_grammars(200).chain(repeating_grammars(50)) {
            let rules = grammar.rules();
            for word in all_words(rules.terminal_count, 3) {
                match Pumpable::of(&Word::of(&grammar, word.clone()), &Budget::default()).unwrap() {
                    Pumpable::Rejected(_) => assert_eq!(count_trees(rules, &word), 0, "{word:?}\n{text}"),
                    Pumpable::NoSplit => {
                        let cuts =
                            (0..=word.len()).combinations_with_replacement(4).map(|cuts| cuts.try_into().unwrap());
                        let mut all = cuts.cartesian_product(rules.nonterminals());
                        assert!(count_trees(rules, &word) > 0, "{word:?}\n{text}");
                        assert!(
                            !all.any(|(cuts, repeated)| is_split(rules, &word, repeated, cuts)),
                            "{word:?}\n{text}"
                        );
                    }
                    Pumpable::Split(split) => {
                        let cuts = [split.outer.start, split.inner.start, split.inner.end, split.outer.end];
                        assert!(is_split(rules, &word, split.nonterminal, cuts), "{word:?}\n{text}");
                        assert!([0, 2].iter().all(|&times| count_trees(rules, split.pumped(times).terminals()) > 0));
                    }
                }
            }
        }
    }

    fn parts(grammar: &str, word: &str) -> [String; 5] {
        match Pumpable::of(&spaced(grammar).word(word).unwrap(), &Budget::default()).unwrap() {
            Pumpable::Split(split) => split.parts().map(|part| part.tokens().collect()),
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn the_lowest_repeat_is_taken() {
        assert_eq!(parts("S -> a S b | A; A -> c A d | e", "aaccedd bb"), ["aac", "c", "e", "d", "dbb"]);
    }

    #[test]
    fn only_what_precedence_keeps_is_pumped() {
        let grammar: Grammar = include_str!("../../fixtures/calculator.y").parse().unwrap();
        let pump = |text| Pumpable::of(&grammar.word(text).unwrap(), &Budget::default()).unwrap();
        assert!(matches!(pump("NUM<NUM<NUM"), Pumpable::Rejected(_)));
        assert!(matches!(pump("NUM<NUM"), Pumpable::NoSplit));
        let Pumpable::Split(split) = pump("NUM<NUM+NUM+NUM") else { panic!() };
        assert!((0..4).all(|times| Parser::new(&grammar).unwrap().accepts(&split.pumped(times)).unwrap()));
    }

    #[test]
    fn a_repeat_in_a_later_tree_is_found() {
        assert_eq!(parts("S -> a a b | A; A -> a A | b", "aab"), ["a", "a", "b", "", ""]);
    }
}
