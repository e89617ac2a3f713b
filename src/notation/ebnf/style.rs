//! A first look at an EBNF text: where its rules begin, and which dialect it leans to.

use std::borrow::Cow;
use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::quoting::inside;
use crate::notation::spelling::{Arrow, arrow_at, is_name_character, single_spaced};

/// Words in one name, as in ISO's `digit excluding zero`.
pub(super) const MAX_NAME_WORDS: usize = 8;
/// Bytes in a name in angle brackets, or in a rule's number.
const LONGEST_BRACKETED: usize = 200;

#[derive(Debug, Clone, Copy)]
pub(super) struct Head<'a> {
    /// As written, perhaps in angle brackets.
    pub text: &'a str,
    pub arrow: &'a str,
    /// The offset after the arrow.
    pub end: usize,
}

#[derive(Debug)]
pub(super) struct Style<'a> {
    /// What would begin a rule at each offset, unless that lies in a comment or a quotation.
    pub heads: FxHashMap<usize, Head<'a>>,
    pub names: FxHashSet<Cow<'a, str>>,
    /// Whether a backslash escapes. Neither standard says so, and a text that holds `'\'` shows that it does not.
    pub has_escapes: bool,
    /// Whether `[abc]` is a class: the arrow is W3C's and there are no braces.
    pub prefers_classes: bool,
    /// Whether the left sides are in angle brackets, as in BNF, where `[+|-]` is an option.
    pub has_brackets: bool,
    /// Whether characters are written as W3C does, which has no escapes: `#x41`.
    pub has_code_points: bool,
    /// Which of ISO's other brackets, `(/ /)` and `(: :)`, the text can have, by their second signs.
    pub other_brackets: Vec<char>,
}

/// The length of the word that `text` begins with. A hyphen joins only where a letter or digit follows.
pub(super) fn word_length(text: &str) -> usize {
    let ends_word = |&(at, it): &(usize, char)| {
        !(is_name_character(it) || it == '-' && at > 0 && text[at + 1..].starts_with(char::is_alphanumeric))
    };
    text.char_indices().find(ends_word).map_or(text.len(), |(at, _)| at)
}

/// The length of the `<name>` that `text` begins with.
pub(super) fn bracketed_length(text: &str) -> Option<usize> {
    let closer = [('<', '>'), ('⟨', '⟩'), ('〈', '〉')].iter().find(|it| text.starts_with(it.0))?.1;
    let length = text[..text.floor_char_boundary(LONGEST_BRACKETED)].find(closer)? + closer.len_utf8();
    let name = inside(&text[..length]);
    // Prose may quote, as in `<any character but ":">`.
    let quotes = name.matches('"').count();
    let is_prose = quotes.is_multiple_of(2) && name.starts_with(char::is_alphabetic) && name.contains(' ');
    let is_name = name.trim_start().starts_with(char::is_alphanumeric)
        && !name.contains(['<', '|', '\n'])
        && (quotes == 0 || is_prose);
    is_name.then_some(length)
}

pub(super) fn name_of(text: &str) -> Cow<'_, str> {
    single_spaced(if bracketed_length(text).is_some() { inside(text) } else { text })
}

/// `text` without a rule's number or bullet: `[12]`, `[4a]`, `[A.1]`, `(3)`, `4.`, `-`.
fn without_label(text: &str) -> &str {
    let number = text.strip_prefix(['[', '(']).unwrap_or(text);
    let rest = number.trim_start_matches(|it: char| it.is_ascii_digit());
    let numbered = rest.strip_prefix(|it: char| it.is_ascii_lowercase()).unwrap_or(rest).strip_prefix([']', ')', '.']);
    let lettered = || {
        let label = text.strip_prefix('[')?;
        let rest = label.trim_start_matches(|it: char| it.is_ascii_alphanumeric() || it == '.');
        rest.strip_prefix("] ").filter(|_| label[..label.len() - rest.len()].contains(|it: char| it.is_ascii_digit()))
    };
    let bulleted = || text.strip_prefix(['-', '*', '•']).filter(|rest| rest.starts_with(' '));
    numbered.filter(|_| rest.len() < number.len()).or_else(lettered).or_else(bulleted).map_or(text, str::trim_start)
}

/// The length of the name of one word or several that `text` begins with, or 0.
fn bare_name_length(text: &str) -> usize {
    if text.starts_with(char::is_numeric) {
        return 0;
    }
    let mut length = 0;
    for _ in 0..MAX_NAME_WORDS {
        let rest = text[length..].trim_start_matches([' ', '\t', '\u{A0}']);
        match word_length(rest) {
            0 => break,
            word => length = text.len() - rest.len() + word,
        }
    }
    length
}

/// The left side that `text` begins with, its arrow, and the text from that arrow on.
fn head_at(text: &str) -> Option<(&str, Arrow, &str)> {
    let text = without_label(text);
    let length = bracketed_length(text).unwrap_or_else(|| bare_name_length(text));
    let rest = text[length..].trim_start();
    let comment = [("(*", "*)"), ("/*", "*/")].iter().find_map(|(opener, closer)| {
        let near = &rest[..rest.floor_char_boundary(LONGEST_BRACKETED)];
        Some(near.strip_prefix(opener)?.find(closer)? + 4)
    });
    let rest = rest[comment.unwrap_or(0)..].trim_start();
    let is_underline = rest.starts_with("===");
    Some((&text[..length], arrow_at(rest).filter(|_| length > 0 && !is_underline)?, rest))
}

/// What looks like the beginning of a rule.
struct Candidate<'a> {
    /// The offset of its label, or else of its name.
    start: usize,
    arrow: Arrow,
    head: Head<'a>,
}

/// The offsets at which a rule could begin: the first, and those after a line, a terminator or a comment.
fn breaks(text: &str) -> impl Iterator<Item = usize> {
    let signs = text.match_indices(['\n', ';', '.', ')', '/']);
    let ends = signs.filter(|&(at, sign)| !matches!(sign, ")" | "/") || text[..at].ends_with('*'));
    [0].into_iter().chain(ends.map(|(at, _)| at + 1))
}

fn candidate_after(text: &str, at: usize) -> Option<Candidate<'_>> {
    let rest = text[at..].trim_start_matches(|it: char| it.is_whitespace() && it != '\n');
    if rest.starts_with('\n') {
        return None;
    }
    let start = text.len() - rest.len();
    let (name, arrow, tail) = head_at(rest)?;
    // Indented on a line of its own, `[01]` is a class of the rule above, and no number of the one below.
    let label = &rest[..name.as_ptr().addr() - rest.as_ptr().addr()];
    if label.contains('\n') && start > at {
        return None;
    }
    let head = Head { text: name, arrow: &tail[..arrow.length], end: text.len() - tail.len() + arrow.length };
    Some(Candidate { start, arrow, head })
}

/// The candidates with the commonest rank of arrow, since a comment or a title may hold any arrow.
fn heads(text: &str) -> FxHashMap<usize, Head<'_>> {
    let candidates = breaks(text).filter_map(|at| candidate_after(text, at)).collect_vec();
    let mut votes = FxHashMap::default();
    for Candidate { arrow, head, .. } in &candidates {
        // Several words before an arrow may as well be prose.
        *votes.entry(arrow.rank).or_insert(0usize) += if head.text.contains(' ') { 1 } else { 2 };
    }
    let is_colon_only = candidates.iter().all(|it| it.head.arrow == ":");
    let ranks = candidates.iter().filter(|it| is_colon_only || it.head.arrow != ":").map(|it| it.arrow.rank);
    let chosen = ranks.max_by_key(|rank| (votes[rank], Reverse(*rank)));
    candidates.into_iter().filter(|it| Some(it.arrow.rank) == chosen).map(|it| (it.start, it.head)).collect()
}

impl<'a> Style<'a> {
    pub fn new(text: &'a str) -> Self {
        let heads = heads(text);
        let has_lone = |quoted: &str| {
            let mut followers = text.match_indices(quoted).map(|(at, _)| &text[at + quoted.len()..]);
            followers.any(|rest| rest.chars().next().is_none_or(|next| next.is_whitespace() || ",;|)]}".contains(next)))
        };
        let has_braces = text.match_indices('{').any(|(at, _)| {
            !text[..at].ends_with(['\'', '"']) && !text[at + 1..].starts_with(|it: char| it.is_ascii_digit())
        });
        let has_brackets = heads.values().all(|head| bracketed_length(head.text).is_some());
        let has_pair =
            |sign: &char| !has_brackets && text.contains(&format!("({sign}")) && text.contains(&format!("{sign})"));
        Self {
            names: heads.values().map(|head| name_of(head.text)).collect(),
            has_escapes: !has_lone("'\\'") && !has_lone("\"\\\""),
            prefers_classes: !has_braces && heads.values().any(|head| head.arrow == "::="),
            has_brackets,
            has_code_points: text.contains("#x"),
            other_brackets: ['/', ':'].into_iter().filter(has_pair).collect(),
            heads,
        }
    }
}
