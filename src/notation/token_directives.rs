//! The lines `@terminals` and `@pass`, by which a specification speaks of its lexer.

use std::borrow::Cow;

use super::Notation;

pub(super) const TERMINALS: &str = "@terminals";
/// The EBNF reader takes it for the name of a rule, since any expression may follow it there.
pub(super) const PASS: &str = "@pass";
const COMMENTS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("<!--", "-->")];

#[derive(Debug, Default)]
pub(super) struct Directives {
    /// The line from which rules are tokens.
    pub terminals_from: Option<u32>,
    /// The rules that BNF or ABNF skips.
    pub passed: Vec<String>,
}

/// Where the marks of one kind of comment stand, in rising order.
struct CommentMarks {
    openers: Vec<usize>,
    closers: Vec<usize>,
}

impl CommentMarks {
    fn new(text: &str, opener: &str, closer: &str) -> Self {
        let offsets = |mark| text.match_indices(mark).map(|(at, _)| at);
        let is_terminal = |at: usize| text[..at].ends_with(['"', '\'', '[']);
        Self { openers: offsets(opener).filter(|&at| !is_terminal(at)).collect(), closers: offsets(closer).collect() }
    }

    /// Whether the last comment that opens before `at` closes only after it.
    fn enclose(&self, at: usize) -> bool {
        let earlier = &self.openers[..self.openers.partition_point(|&open| open < at)];
        let Some(&open) = earlier.last() else { return false };
        let close = self.closers.get(self.closers.partition_point(|&close| close < open));
        close.is_some_and(|&close| close > at)
    }
}

impl Directives {
    /// Also gives the text with blanks for those lines, so that every offset stays.
    pub fn take(text: &str, notation: Option<Notation>) -> (Self, Cow<'_, str>) {
        let (mut directives, mut rest) = (Self::default(), Cow::Borrowed(text));
        let is_specification = matches!(notation, None | Some(Notation::Ebnf | Notation::Bnf | Notation::Abnf));
        if !is_specification || !text.contains('@') {
            return (directives, rest);
        }
        let comments = COMMENTS.map(|(opener, closer)| CommentMarks::new(text, opener, closer));
        let mut start = 0;
        for (line, number) in text.split('\n').zip(1..) {
            let mut words = line.split_whitespace();
            let is_taken = match words.next() {
                Some(TERMINALS | PASS) if comments.iter().any(|marks| marks.enclose(start)) => false,
                Some(TERMINALS) if words.clone().next().is_none_or(|it| it.starts_with(['#', ';', '/', '('])) => {
                    directives.terminals_from.get_or_insert(number);
                    true
                }
                Some(PASS) if matches!(notation, Some(Notation::Bnf | Notation::Abnf)) => {
                    directives.passed.extend(words.filter(|word| !matches!(*word, "|" | "/")).map(String::from));
                    true
                }
                _ => false,
            };
            if is_taken {
                rest.to_mut().replace_range(start..start + line.len(), &" ".repeat(line.len()));
            }
            start += line.len() + 1;
        }
        (directives, rest)
    }
}
