//! What stands beside the forms of a typed derivation: cited rules, rule numbers, and a few words about them.
//!
//! An annotation has a known shape, and ends where that shape does, so it never takes the rest of its line
//! with it. Text that the grammar's symbols could spell is a form, unless its position says otherwise.
//!
//! | shape | examples |
//! | --- | --- |
//! | brackets around a rule, numbers, or text that begins with a known word | `(S → aSb)`, `[2]`, `(by the first rule)` |
//! | known words and numbers, and then perhaps a rule | `by rule 1`, `using S → ε`, `Step 2:` |
//! | a rule or a number that is set off from the form | the columns of a table |

use super::arrows::Arrows;
use super::form_reader::FormReader;
use crate::grammar::{Nonterminal, RuleId};

/// Words that make an annotation by themselves.
const STRONG_WORDS: &str = "rule rules production productions prod step steps form forms sentential derivation \
    leftmost rightmost left-most right-most lm rm lmd rmd start initial axiom result application reason \
    justification action applied done qed accepted ✓ ∎ □";
/// Words that need a number, a rule or one of the above beside them.
const WEAK_WORDS: &str = "by using use used via with from apply applying replace replacing rewrite rewriting expand \
    expanding substitute substituting since because as so hence thus therefore then the of to on no nr number symbol \
    string current first second third last";
/// Marks that lead the eye to an annotation, or stand in an empty cell.
const LEADERS: &str = "... … - -- – — • ∵ ∴ ← <- #";
/// The words that a number can follow.
const COUNTED: &str = "rule rules production productions prod step by using via apply applying no nr number";

/// In bytes. It bounds the work at each bracket and word of a long form.
const MAX_ANNOTATION: usize = 400;

/// A rule as it is cited, and the grammar's rule if it has that one.
#[derive(Debug, Clone, Copy)]
pub(super) struct Citation(pub Option<RuleId>);

#[derive(Debug, Clone, Copy)]
pub(super) struct Annotation {
    pub length: usize,
    pub citation: Option<Citation>,
}

/// What comes before a possible annotation, on its line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// No form yet, and no arrow.
    Opening,
    AfterArrow,
    /// A form, and at most one blank.
    InForm,
    /// A form, and then a gap, a comma or another annotation.
    SetOff,
}

fn is_among(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

fn without_punctuation(word: &str) -> &str {
    let bare = word.trim_matches('*').trim_end_matches([',', ';', ':', '.', ')']);
    if bare.is_empty() { word } else { bare }
}

pub(super) fn is_known_word(word: &str) -> bool {
    let word = without_punctuation(word);
    is_among(STRONG_WORDS, word) || is_among(WEAK_WORDS, word)
}

/// `2`, `2b`, `1.2`, `#2`, `R2`, `P2`, `rule2` or `ii`.
pub(super) fn is_number(word: &str) -> bool {
    let word = without_punctuation(word);
    let digits = word.trim_start_matches(char::is_alphabetic).trim_start_matches(['#', '_']);
    let prefix = word[..word.len() - digits.len()].trim_end_matches(['#', '_']);
    let letters = digits.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
    let is_arabic = digits.starts_with(|first: char| first.is_ascii_digit())
        && letters.len() <= 1
        && letters.chars().all(|letter| letter.is_ascii_lowercase())
        && (prefix.is_empty() || is_among("r p rule step", prefix));
    is_arabic || is_among("i ii iii iv v vi vii viii ix", word)
}

/// Whether `text` may be a comment: it begins as `#`, `//` and `/*` do.
pub(super) fn opens_comment(text: &str) -> bool {
    text.trim_start().starts_with(['#', '/'])
}

/// Two blanks or a tab.
pub(super) fn starts_with_gap(text: &str) -> bool {
    let mut characters = text.chars();
    characters
        .next()
        .is_some_and(|it| it == '\t' || it.is_whitespace() && characters.next().is_some_and(char::is_whitespace))
}

pub(super) struct Annotations<'a> {
    pub reader: &'a FormReader<'a>,
    pub arrows: &'a Arrows<'a>,
}

impl Annotations<'_> {
    /// Brackets that `text` begins with, if they hold an annotation.
    pub fn bracketed(&self, text: &str, position: Position) -> Option<Annotation> {
        let is_comment = text.starts_with("/*");
        let (length, bracket) = match is_comment {
            true => (text[2..text.floor_char_boundary(MAX_ANNOTATION)].find("*/")? + 4, 2),
            false => (group_length(text)?, 1),
        };
        let inside = text[bracket..length - bracket].trim();
        let citation = self.cited_in(inside);
        let words = || inside.split([' ', ',']).filter(|word| !word.is_empty());
        let is_remark = words().next().is_some_and(|first| is_known_word(first) || words().all(is_number));
        let has_shape = citation.is_some() || (is_remark || is_comment) && self.arrows.find(inside).is_none();
        (has_shape && (position == Position::SetOff || !self.reader.spells(&text[..length])))
            .then_some(Annotation { length, citation })
    }

    /// The rule in a text that is known to end where the annotation does: any words, `A → x`, and no further arrow.
    pub fn cited_in(&self, text: &str) -> Option<Citation> {
        let defining = || text.find("::=").filter(|_| self.reader.is_free("::=")).map(|at| (at, "::=".len()));
        let (at, length) = self.arrows.find(text).map(|(at, arrow)| (at, arrow.length)).or_else(defining)?;
        let (before, rhs) = (text[..at].trim_end(), &text[at + length..]);
        let starts = before.rmatch_indices([' ', ':', '.', ')']).map(|(at, _)| at + 1).chain([0]);
        let lhs = starts.take(4).find_map(|start| self.reader.nonterminal(&before[start..]))?;
        let first_clause = || self.reader.rule(lhs, rhs.split([',', ';']).next()?);
        let rule = self.reader.rule(lhs, rhs).or_else(first_clause);
        let is_like_a_step = rule.is_none() && self.arrows.at(&text[at..]).is_some_and(|arrow| arrow.is_double);
        (!is_like_a_step && self.arrows.find(rhs).is_none()).then_some(Citation(rule))
    }

    /// Known words and numbers, and then perhaps a rule. `text` begins at a word.
    pub fn phrase(&self, text: &str, position: Position) -> Option<Annotation> {
        let (mut rest, mut length) = (text, 0);
        let (mut previous, mut is_enough) = ("", false);
        while length < MAX_ANNOTATION {
            // After `2.` or `So`, at the opening of a line, `S → aSb` is a step.
            let bare_at =
                (length == 0 || position == Position::Opening && !is_among(COUNTED, previous)).then_some(position);
            if let Some(cited) = self.citation(rest, bare_at) {
                return Some(Annotation { length: text.len() - rest.len() + cited.length, ..cited });
            }
            let word = self.word_at(rest);
            let (bare, after) = (without_punctuation(word), &rest[word.len()..]);
            let is_counted = is_among(COUNTED, previous);
            let is_fit = is_number(word) || is_known_word(word) || is_among(LEADERS, word);
            let is_after_form = matches!(position, Position::InForm | Position::SetOff);
            let may_be_spelled = is_number(word) && is_counted || is_known_word(word) && length > 0 && is_after_form;
            if !is_fit || !may_be_spelled && self.reader.spells(word) {
                break;
            }
            is_enough |= is_among(STRONG_WORDS, bare)
                || is_number(word) && (length > 0 || position == Position::SetOff)
                || position == Position::Opening && (!is_number(word) || bare != word || self.is_at_end(after));
            (previous, length) = (word, text.len() - after.len());
            if starts_with_gap(after) {
                break;
            }
            rest = after.trim_start();
        }
        let leads_to_brackets = || self.bracketed(text[length..].trim_start(), Position::SetOff).is_some();
        (length > 0 && (is_enough || leads_to_brackets())).then_some(Annotation { length, citation: None })
    }

    fn is_at_end(&self, text: &str) -> bool {
        starts_with_gap(text) || self.arrows.at(text.trim_start()).is_some()
    }

    /// Up to a blank, an arrow or a bracket.
    fn word_at<'t>(&self, text: &'t str) -> &'t str {
        let text = &text[..text.floor_char_boundary(MAX_ANNOTATION)];
        let is_end = |&(at, it): &(usize, char)| {
            it.is_whitespace() || "([".contains(it) || self.arrows.at(&text[at..]).is_some()
        };
        text.char_indices().find(is_end).map_or(text, |(at, _)| &text[..at])
    }

    /// `A → x` outside brackets. With no words before it, it could be a step too, and its position must tell.
    fn citation(&self, text: &str, bare_at: Option<Position>) -> Option<Annotation> {
        let name = self.word_at(text);
        let after_name = text[name.len()..].trim_start();
        let defining = || (after_name.starts_with("::=") && self.reader.is_free("::=")).then_some(("::=".len(), false));
        let (arrow, is_double) = self.arrows.at(after_name).map(|it| (it.length, it.is_double)).or_else(defining)?;
        let lhs = self.reader.nonterminal(name)?;
        let (rule, after) = self.right_side(lhs, after_name[arrow..].trim_start());
        let is_before_arrow = self.arrows.at(after.trim_start()).is_some();
        let is_cited = match bare_at {
            // A step could be lost here, so a double arrow needs a true rule.
            None => !is_double || rule.is_some(),
            Some(_) if is_double => false,
            Some(Position::SetOff) => self.arrows.has_double || rule.is_some() && !is_before_arrow,
            Some(Position::InForm) => self.arrows.has_double && rule.is_some(),
            Some(Position::Opening | Position::AfterArrow) => false,
        };
        is_cited.then_some(Annotation { length: text.len() - after.len(), citation: Some(Citation(rule)) })
    }

    /// A rule in the first column of a table, whose form stands in a later one.
    pub fn cited_before_form(&self, text: &str) -> Option<Annotation> {
        let cited = self.citation(text, None)?;
        let after = &text[cited.length..];
        let next = after.trim_start();
        let is_annotation =
            self.bracketed(next, Position::SetOff).or_else(|| self.phrase(next, Position::SetOff)).is_some();
        let is_form = !next.is_empty() && !is_annotation && self.arrows.at(next).is_none() && !opens_comment(next);
        (starts_with_gap(after) && is_form).then_some(cited)
    }

    /// The rule whose right side `text` begins with, and the text after that.
    fn right_side<'t>(&self, lhs: Nonterminal, text: &'t str) -> (Option<RuleId>, &'t str) {
        let is_end = |&(at, it): &(usize, char)| {
            let rest = &text[at..];
            starts_with_gap(rest)
                || self.arrows.at(rest).is_some()
                || it == ' ' && group_length(&rest[1..]).is_some_and(|length| !self.reader.spells(&rest[..=length]))
                || matches!(it, ',' | ';' | '.') && self.reader.is_free(&rest[..1])
        };
        let (rhs, after) = text.split_at(text.char_indices().find(is_end).map_or(text.len(), |(at, _)| at));
        (self.reader.rule(lhs, rhs), after)
    }
}

/// The length of the brackets that `text` begins with, and of what they hold.
fn group_length(text: &str) -> Option<usize> {
    let (opener, closer) =
        [(b'(', b')'), (b'[', b']'), (b'{', b'}')].into_iter().find(|it| text.as_bytes().first() == Some(&it.0))?;
    let mut depth = 0;
    let last = text.bytes().take(MAX_ANNOTATION).position(|byte| {
        depth += i32::from(byte == opener) - i32::from(byte == closer);
        depth == 0
    });
    last.map(|at| at + 1)
}
