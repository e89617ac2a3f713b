//! The words of a diagram in order, with each class of characters spelt out.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use itertools::{Either, Itertools};

use super::pool::{Diagram, Pool};
use crate::grammar::{Grammar, Terminal, TerminalKind, Word};

/// A literal, or a run of a class's characters.
type Stretch<'a> = Either<&'a str, RangeInclusive<char>>;

fn stretches(grammar: &Grammar, terminal: Terminal) -> impl Iterator<Item = Stretch<'_>> {
    let info = grammar.terminal(terminal);
    match &info.kind {
        TerminalKind::Class(members) => Either::Right(members.ranges().map(Either::Right)),
        _ => Either::Left(std::iter::once(Either::Left(info.text.as_str()))),
    }
}

fn texts(stretch: Stretch<'_>) -> impl Iterator<Item = Cow<'_, str>> {
    stretch.map_either(|text| std::iter::once(text.into()), |run| run.map(|one| Cow::Owned(one.into())))
}

/// The texts that a terminal stands for, in order.
pub(super) fn spellings(grammar: &Grammar, terminal: Terminal) -> impl Iterator<Item = Cow<'_, str>> {
    stretches(grammar, terminal).flat_map(texts)
}

impl Pool {
    /// With `only_ambiguous`, just the words marked as having many trees.
    pub fn list<'a>(
        &'a self,
        grammar: &'a Grammar,
        words: Diagram,
        only_ambiguous: bool,
    ) -> impl Iterator<Item = Word> {
        let is_wanted = move |words| if only_ambiguous { self.has_many(words) } else { words != Diagram::NONE };
        let options = move |node: Diagram| {
            let edges = self.edges(node).iter().filter(|&&(_, rest)| is_wanted(rest));
            let runs = edges.flat_map(|&edge| stretches(grammar, edge.0).map(move |stretch| (stretch, edge)));
            let sorted = runs.sorted_by_key(|(stretch, _)| texts(stretch.clone()).next());
            sorted.flat_map(|(stretch, edge)| texts(stretch).map(move |text| (edge, text)))
        };
        let empty_word = (words.is_leaf() && is_wanted(words)).then(|| Word::empty(grammar));
        let mut path = vec![options(words)];
        let mut tokens: Vec<(Terminal, Cow<'a, str>)> = Vec::new();
        empty_word.into_iter().chain(std::iter::from_fn(move || {
            loop {
                let Some(((terminal, rest), text)) = path.last_mut()?.next() else {
                    path.pop();
                    continue;
                };
                tokens.truncate(path.len() - 1);
                tokens.push((terminal, text));
                if rest.is_leaf() {
                    let mut word = Word::empty(grammar);
                    tokens.iter().for_each(|(terminal, text)| word.push(*terminal, text));
                    return Some(word);
                }
                path.push(options(rest));
            }
        }))
    }
}
