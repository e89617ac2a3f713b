//! Tells a wrong form from text that was not understood.
//!
//! A step is called wrong only if its text is plainly a form: all symbols of the grammar, or else with one or two
//! that look like symbols. Anything that could be a right form with a remark beside it is refused instead, and so
//! is one with a bullet, a label, emphasis or punctuation that the grammar's terminals happen to spell.

use super::annotation::{is_known_word, is_number, starts_with_gap};
use super::arrows::is_label;
use super::chain::Chain;
use super::emphasis::is_right_but_for_marks;
use super::form_reader::FormReader;
use super::layout::BULLETS;
use super::typed::{Joint, TypedForm};
use crate::grammar::Word;
use crate::support::{only_character, shortened};

/// Signs that are more likely layout than a terminal from another grammar.
const LAYOUT: &str = "()[]{}<>|\\_:;,.…'\"$#&~";
/// Signs that lead from a form to a remark on it.
const LEADERS: &str = "-–—#/|:<*%";
const MAX_FOREIGN_SYMBOLS: usize = 2;
/// Words at the opening of a row, as in `* Step 2:`.
const MAX_LABELS: usize = 4;
const MAX_QUOTED: usize = 60;

/// Why `typed`, whose best split is `form`, cannot be called wrong. `chain` has the forms before it.
pub(super) fn doubt(reader: &FormReader, typed: &TypedForm, form: &Word, chain: &Chain) -> Option<String> {
    let fits = |text: &str| chain.fits(text);
    let (text, unknown) = (typed.text.as_str(), form.unknown_tokens());
    if let Some(mark) = spelled_opening(reader, typed, fits).or_else(|| spelled_ending(typed, fits)) {
        return Some(format!("`{}` could be symbols of the form, or layout", shortened(mark, MAX_QUOTED)));
    }
    if is_right_but_for_marks(chain.forms.last(), form, typed.joint != Joint::Arrow) {
        return Some(format!("the marks in `{}` could be symbols, or emphasis", shortened(text, MAX_QUOTED)));
    }
    if unknown.is_empty() {
        let remark = spelled_remark(text, fits)?;
        return Some(format!("`{}` could be symbols of the form, or a remark", shortened(remark, MAX_QUOTED)));
    }
    let has_long_names =
        reader.grammar.terminals().any(|name| name.chars().filter(|it| it.is_alphabetic()).count() > 1);
    let fits_without = |token: &str| fits(&text.replace(token, ""));
    let is_like_a_symbol = |token: &&str| match only_character(token) {
        // An `e` may be the empty word.
        Some(letter) if letter.is_alphanumeric() && letter != 'e' => true,
        Some(sign) => !LAYOUT.contains(sign) && !fits_without(token),
        None => has_long_names && token.chars().all(char::is_alphanumeric),
    };
    let is_in_chain = typed.joint == Joint::Arrow || typed.leads || form.len() > unknown.len();
    let around = around_unknown_words(reader, text);
    let is_operation = matches!(unknown[..], ["+" | "-" | "*" | "/" | "%" | "^"]) && !around.contains(&"");
    let is_plainly_a_form = is_in_chain
        && unknown.len() <= MAX_FOREIGN_SYMBOLS
        && unknown.iter().all(is_like_a_symbol)
        && (is_operation || !around.into_iter().any(|part| !part.is_empty() && fits(part)));
    (!is_plainly_a_form).then(|| format!("`{}` cannot be read as a form", shortened(text, MAX_QUOTED)))
}

/// The text before the first word that is not all symbols, and the text after the last.
fn around_unknown_words<'t>(reader: &FormReader, text: &'t str) -> [&'t str; 2] {
    let words = || text.split_inclusive(char::is_whitespace);
    let before: usize = words().take_while(|word| reader.spells(word)).map(str::len).sum();
    let after: usize = words().rev().take_while(|word| reader.spells(word)).map(str::len).sum();
    [text[..before].trim(), text[text.len() - after..].trim()]
}

/// The label of an arrow, a ruled line, or the bullets and numbers that open a row, if the form may be right without.
fn spelled_opening<'t>(reader: &FormReader, typed: &'t TypedForm, fits: impl Fn(&str) -> bool) -> Option<&'t str> {
    let text = typed.text.as_str();
    if typed.touches_arrow {
        let (label, rest) = text.split_once(' ')?;
        return (is_label(label.trim_start_matches(['_', '^'])) && fits(rest)).then_some(label);
    }
    if !typed.opens_row {
        return None;
    }
    let is_ruled = |sign: char| text.matches(sign).count() >= 3 && text.chars().all(|it| it == sign || it == ' ');
    if typed.joint == Joint::Break && "*-_=".chars().any(is_ruled) {
        return Some(text);
    }
    // A bullet with no blank after it, or italics that run over the whole row.
    let mut signs = BULLETS.iter().chain(&["_"]).filter(|_| typed.joint == Joint::Break);
    if let Some(sign) = signs.find(|sign| text.strip_prefix(**sign).is_some_and(|rest| !rest.is_empty() && fits(rest)))
    {
        return Some(sign);
    }
    let mut rest = text;
    for word in text.split_whitespace().take(MAX_LABELS) {
        let after = &rest[word.len()..];
        rest = after.trim_start();
        let bare = word.trim_start_matches(['(', '[']).trim_end_matches([')', ']', '.', ':', '-']);
        let is_counter = is_number(bare) || bare != word && only_character(bare).is_some_and(char::is_lowercase);
        if !is_counter && !BULLETS.contains(&word) && !is_known_word(word) {
            return None;
        }
        // Among digits, `0 S 1` is a form.
        let is_set_off = !is_counter || bare != word || starts_with_gap(after);
        let is_layout = match rest {
            "" => typed.leads && typed.joint == Joint::Break || typed.is_annotated && !is_counter,
            _ => {
                is_set_off && fits(rest)
                    || reader.is_start(rest) && typed.joint == Joint::Break && (is_set_off || typed.leads || fits(rest))
            }
        };
        if is_layout {
            return Some(text[..text.len() - rest.len()].trim_end());
        }
    }
    None
}

/// The punctuation of a sentence, or the signs that lead to an annotation, without which the form is right.
fn spelled_ending(typed: &TypedForm, fits: impl Fn(&str) -> bool) -> Option<&str> {
    let text = typed.text.as_str();
    let before_leader = typed.is_annotated.then(|| text.trim_end_matches(|last| LEADERS.contains(last)));
    let mut forms = text.strip_suffix(['.', ',', ';', '\\']).into_iter().chain(before_leader);
    forms.find(|form| !form.is_empty() && form.len() < text.len() && fits(form)).map(|form| &text[form.len()..])
}

/// A last word such as `by`, `(1)`, or `1` after a gap, without which the form is right.
fn spelled_remark(text: &str, fits: impl Fn(&str) -> bool) -> Option<&str> {
    let (form, last) = text.rsplit_once(char::is_whitespace)?;
    let number = last.trim_matches(['(', ')', '[', ']']);
    let is_set_off = number != last || text[form.trim_end().len()..].len() > last.len() + 1 || text.contains('\t');
    ((is_known_word(last) || is_number(number) && is_set_off) && fits(form)).then_some(last)
}
