//! Splits one typed form into the symbols of a sentential grammar.

use super::typed::Use;
use crate::grammar::{Grammar, Terminal, Word};
use crate::notation::Splitter;
use crate::support::Result;

/// Students write ε where an ε-rule was applied, as in aεb, and `derive` marks symbols with « ».
const IDLE_MARKS: [&str; 6] = ["ε", "ϵ", "λ", "Λ", "«", "»"];

pub(super) struct FormReader<'a> {
    grammar: &'a Grammar,
    splitter: Splitter,
    idle_marks: Vec<&'static str>,
}

impl<'a> FormReader<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let reader = Self { grammar, splitter: Splitter::new(grammar), idle_marks: Vec::new() };
        Self { idle_marks: IDLE_MARKS.into_iter().filter(|mark| reader.use_of(mark) == Use::None).collect(), ..reader }
    }

    pub fn use_of(&self, mark: &str) -> Use {
        if self.grammar.terminals().any(|name| name.contains(mark)) {
            return Use::InSymbol;
        }
        match self.splitter.split(mark) {
            Ok(word) if !word.is_empty() && first_unknown(&word).is_none() => Use::Spelled,
            _ => Use::None,
        }
    }

    /// `text` split as a word is, and then each stretch between blanks split on its own and taken
    /// out of its quotes: forms are spaced and quoted more freely than words.
    pub fn splits(&self, text: &str) -> Result<Vec<Word>> {
        let text = self.idle_marks.iter().fold(text.to_owned(), |text, mark| text.replace(mark, ""));
        let mut by_stretches = Word::empty(self.grammar);
        for stretch in text.split_whitespace() {
            let mut part = self.splitter.split(stretch)?;
            let inside = ['"', '\''].into_iter().find_map(|quote| stretch.strip_prefix(quote)?.strip_suffix(quote));
            if let Some(inside) = inside.filter(|_| first_unknown(&part).is_some()) {
                part = self.splitter.split(inside)?;
            }
            part.terminals().iter().zip(part.tokens()).for_each(|(&terminal, text)| by_stretches.push(terminal, text));
        }
        Ok(vec![self.splitter.split(&text)?, by_stretches])
    }
}

/// The position of the first text that is no symbol.
pub(super) fn first_unknown(form: &Word) -> Option<usize> {
    form.terminals().iter().position(|&token| token == Terminal::UNKNOWN)
}
