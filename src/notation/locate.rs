//! Where the tokens of a word stand in its file.
//!
//! Only a lexer's word keeps offsets, since few are ever asked for. Any other is split once more when one is.

use std::ops::Range;

use super::split::split_with_spans;
use crate::grammar::{Word, WordFile};
use crate::support::Place;

/// Some tokens in their first line. Lines and columns count from 1, in characters.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Location {
    pub line: usize,
    pub column: usize,
    /// The line before the token, the token or phrase as far as it is on that line, and the rest without the line end.
    pub parts: [String; 3],
}

impl Location {
    /// A place in a grammar's source, whose whole line is `text`.
    pub fn in_source(place: Place, text: &str) -> Self {
        let (line, column) = (place.line as usize, place.column as usize);
        let mut characters = text.chars();
        let parts = [column.saturating_sub(1), place.width as usize, usize::MAX];
        Self { line, column, parts: parts.map(|count| characters.by_ref().take(count).collect()) }
    }
}

pub(crate) struct Locator<'a> {
    /// `None` for a typed text.
    pub file: Option<&'a WordFile>,
    /// As it was split, which may be tidier than in the file.
    text: String,
    spans: Vec<Range<usize>>,
    line_starts: Vec<usize>,
}

impl<'a> Locator<'a> {
    /// `None` for a word that came from no file, and from no lexer.
    pub fn new(word: &'a Word) -> Option<Self> {
        let file = word.file();
        let (text, spans) = match word.lexed() {
            Some(lexed) => {
                (lexed.text.clone(), lexed.spans.iter().map(|it| it.start as usize..it.end as usize).collect())
            }
            None => split_with_spans(word.grammar(), &file?.text).ok()?,
        };
        // A carriage return ends a line only where no line feed follows it.
        let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
        let line_starts = [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect();
        Some(Self { file, text, spans, line_starts })
    }

    /// The tokens at these positions; past the last one, the point just after it.
    pub fn locate(&self, tokens: Range<usize>) -> Location {
        let after_all = self.spans.last().map_or(0, |last| last.end);
        let start = self.spans.get(tokens.start).map_or(after_all, |first| first.start);
        let span = start..tokens.last().and_then(|last| self.spans.get(last)).map_or(start, |last| last.end);
        let index = self.line_starts.partition_point(|&start| start <= span.start) - 1;
        let start = self.line_starts[index];
        let line_end = self.text[span.start..].find(['\n', '\r']).map_or(self.text.len(), |length| span.start + length);
        // A line end that is itself the token is shown, though it is not part of the line.
        let token_end = if span.start == line_end { span.end.min(line_end + 1) } else { span.end.min(line_end) };
        let parts = [start..span.start, span.start..token_end, token_end..line_end.max(token_end)];
        let parts = parts.map(|range| self.text[range].to_owned());
        Location {
            line: self.file.and_then(|file| file.line).unwrap_or(1) + index,
            column: parts[0].chars().count() + 1,
            parts,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::Grammar;

    fn places(grammar: &str, text: &str) -> Vec<(usize, usize)> {
        let file = WordFile { name: "word.txt".into(), line: None, text: text.into(), warnings: Vec::new() };
        let word = grammar.parse::<Grammar>().unwrap().word(text).unwrap().read_from(file);
        let locator = Locator::new(&word).unwrap();
        (0..=word.len()).map(|at| locator.locate(at..at + 1)).map(|place| (place.line, place.column)).collect()
    }

    #[test]
    fn tokens_are_found_behind_blanks_and_line_ends() {
        assert_eq!(places("S -> if S | é", "if é\n\n  if ?? é\n"), [(1, 1), (1, 4), (3, 3), (3, 6), (3, 9), (3, 10)]);
        assert_eq!(
            places("s = *( \"a\" / CRLF )", "a\r\na\ra"),
            [(1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (3, 1), (3, 2)]
        );
        assert_eq!(places("S -> a", ""), [(1, 1)]);
    }
}
