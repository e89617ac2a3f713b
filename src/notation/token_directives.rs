//! The lines `@terminals` and `@pass`, by which a specification speaks of its lexer.

use std::borrow::Cow;

use super::Notation;

pub(super) const TERMINALS: &str = "@terminals";
/// The EBNF reader takes it for the name of a rule, since any expression may follow it there.
pub(super) const PASS: &str = "@pass";

#[derive(Debug, Default)]
pub(super) struct Directives {
    /// The line from which rules are tokens.
    pub terminals_from: Option<u32>,
    /// The rules that BNF or ABNF skips.
    pub passed: Vec<String>,
}

/// Whether the last comment that opens before `at` closes only after it. A quoted opener is a terminal.
fn is_in_comment(text: &str, at: usize) -> bool {
    [("/*", "*/"), ("(*", "*)"), ("<!--", "-->")].into_iter().any(|(opener, closer)| {
        let mut openers = text[..at].rmatch_indices(opener).map(|(open, _)| open);
        let last = openers.find(|&open| !text[..open].ends_with(['"', '\'', '[']));
        last.and_then(|open| Some(open + text[open..].find(closer)?)).is_some_and(|close| close > at)
    })
}

impl Directives {
    /// Also gives the text with blanks for those lines, so that every offset stays.
    pub fn take(text: &str, notation: Option<Notation>) -> (Self, Cow<'_, str>) {
        let (mut directives, mut rest) = (Self::default(), Cow::Borrowed(text));
        let is_specification = matches!(notation, None | Some(Notation::Ebnf | Notation::Bnf | Notation::Abnf));
        if !is_specification || !text.contains('@') {
            return (directives, rest);
        }
        let mut start = 0;
        for (line, number) in text.split('\n').zip(1..) {
            let mut words = line.split_whitespace();
            let is_taken = match words.next() {
                Some(TERMINALS | PASS) if is_in_comment(text, start) => false,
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
