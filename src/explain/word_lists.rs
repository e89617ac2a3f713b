//! The words of a language, and their numbers.

use std::io;

use super::contract::{Explain, Wording};
use super::document::{Block, Document};
use crate::answer::{LengthCount, WordCounts, Words};
use crate::grammar::Word;
use crate::support::counted;

/// Blanks at the ends, and a terminal spelt ε, would be taken for nothing.
pub(super) fn item(word: &Word) -> Block<'static> {
    let text = word.to_string();
    let is_misleading = text.trim() != text || (text == "ε" && !word.is_empty());
    Block::Item(if is_misleading { format!("\"{text}\"") } else { text })
}

impl Explain for Words {
    fn notes(&self) -> Vec<String> {
        let is_none_wanted = self.options.take == Some(0) || self.options.sample == Some(0);
        if !self.last_pass.found_nothing() || is_none_wanted {
            return Vec::new();
        }
        let bound = if self.options.sample.is_some() { "exactly" } else { "at most" };
        vec![format!("the language has no word of {bound} {}", counted(self.length, "token"))]
    }
}

impl Wording for Words {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        let mut stream = self.stream();
        let words = std::iter::from_fn(|| Some(stream.next()?.map(|word| (word, stream.must_search()))));
        self.last_pass.run(words, |(word, is_last_at_hand)| {
            let is_only_tokens = self.options.sample.is_some() && word.lacks_text();
            let tokens = || Block::Remark { indent: 0, text: format!("(no text was found for {word})").into() };
            document.add(if is_only_tokens { tokens() } else { item(&word) })?;
            if is_last_at_hand { document.flush() } else { Ok(()) }
        })
    }
}

impl Explain for WordCounts {}

impl Wording for WordCounts {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()> {
        let row = |is_header, length: &str, words: &str, ambiguous: &str| {
            let cells = [format!("{length:>6}"), format!("{words:>12}"), format!("{ambiguous:>12}")];
            Block::Row { is_header, widths: &[0, 0], cells: cells.map(Into::into).into() }
        };
        document.add(row(true, "length", "words", "ambiguous"))?;
        self.last_pass.run(self.stream(), |LengthCount { length, words, ambiguous }| {
            document.add(row(false, &length.to_string(), &words, &ambiguous))?;
            document.flush()
        })
    }
}
