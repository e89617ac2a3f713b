//! Words in a line, and why one is not in the language.

use std::io;

use itertools::Itertools;

use super::document::{Document, Excerpt, FieldLayout, Value};
use super::line::{Line, Role, spans};
use crate::cyk::{Count, Rejection};
use crate::grammar::{Grammar, Word};
use crate::notation::{Location, Locator, Notation};
use crate::support::{Setting, counted, escape_controls, shortened, with_visible_blanks};

/// Of a long word, so many tokens are shown on each side of the place.
const CONTEXT: usize = 24;
/// Likewise the characters of a long line.
const LINE_CONTEXT: usize = 60;
const MAX_EXPECTED: usize = 16;
const MAX_CYCLE_SHOWN: usize = 8;

/// What stands between two tokens where they are set out one by one: nothing if they are the characters of a text.
pub(super) fn token_gap(grammar: &Grammar) -> &'static str {
    let is_specification = matches!(grammar.notation(), Notation::Abnf | Notation::Ebnf | Notation::Bnf);
    if is_specification && grammar.joins_tokens() { "" } else { " " }
}

/// A word whose blanks can be seen, and told from those between tokens.
pub(super) fn visible(word: &Word) -> String {
    if word.text().is_some() {
        return escape_controls(&word.to_string()).into_owned();
    }
    if word.tokens().all(|token| with_visible_blanks(token) == token) {
        return word.to_string();
    }
    word.tokens().map(with_visible_blanks).join(if word.grammar().joins_tokens() { "" } else { " " })
}

/// A word for one line of text: a long one loses its middle.
pub(super) fn abridged(word: &Word) -> String {
    if word.len() <= 3 * CONTEXT {
        return visible(word);
    }
    let [head, tail] = [0..CONTEXT, word.len() - CONTEXT..word.len()].map(|part| visible(&word.slice(part)));
    format!("{head} … {tail} ({} tokens)", word.len())
}

/// A word that is a whole file goes by the file's name.
pub(super) fn named(word: &Word) -> Line {
    match word.whole_file() {
        Some(name) => spans![name, Role::Faint.of(format_args!("  ({})", counted(word.len(), "token")))],
        None => Role::Code.of(abridged(word)),
    }
}

/// Names the cycle of an infinite count, after two blanks; nothing for a finite one.
pub(super) fn cycle_note(count: &Count) -> String {
    let Some(first) = count.cycle_members().next() else { return String::new() };
    let left_out = count.cycle_members().nth(MAX_CYCLE_SHOWN).map(|_| "…");
    let members = count.cycle_members().take(MAX_CYCLE_SHOWN).chain(left_out).chain([first]);
    format!("  (by the cycle {})", members.format(" ⇒ "))
}

pub(super) fn beside(label: &Line) -> FieldLayout {
    FieldLayout { indent: 0, label: label.width() + 2 }
}

/// `text` after a label such as "accepted".
pub(super) fn labelled(document: &mut Document<'_>, label: Line, text: impl Into<Line>) -> io::Result<()> {
    document.field(beside(&label), label, Value::Prose(text.into()))
}

pub(super) fn accepted(document: &mut Document<'_>, word: &Word) -> io::Result<()> {
    labelled(document, Role::Good.of("accepted"), named(word))
}

pub(super) fn rejected(document: &mut Document<'_>, word: &Word, rejection: &Rejection) -> io::Result<()> {
    rejected_as(document, Role::Bad.of("rejected"), word, rejection)
}

/// The word after `label`, a mark at the place, and what could stand there.
pub(super) fn rejected_as(
    document: &mut Document<'_>,
    label: Line,
    word: &Word,
    rejection: &Rejection,
) -> io::Result<()> {
    let layout = beside(&label);
    let found = word.terminals().get(rejection.position).map(|_| named_token(word, rejection.position));
    match Locator::new(word) {
        Some(locator) => {
            let location = locator.locate(rejection.position..rejection.position + 1);
            let found = found.map_or("the word ends".into(), |token| spans!["found ", token]);
            document.field(layout, label, Value::Prose(place(&locator, &location).into()))?;
            document.field(layout, "", Value::Excerpt(in_line(location, Role::Bad, expecting(found, rejection))))?;
        }
        None => {
            let number = format!("token {} is ", rejection.position + 1);
            let note = expecting(found.map_or("the word ends".into(), |token| spans![number, token]), rejection);
            document.field(layout, label, Value::Excerpt(in_word(word, rejection.position, note)))?;
        }
    }
    for text in word.unknown_tokens().into_iter().take(MAX_EXPECTED) {
        let why =
            if word.text().is_some() { " matches no rule of the lexer" } else { " is no terminal of the grammar" };
        let mut sentence = spans![token(&shortened(text, LINE_CONTEXT)), why];
        if word.grammar().nonterminals().contains(text) {
            let setting = Role::Setting(Setting::Sentential).of("reading it as a sentential form");
            sentence.push(spans!["; ", setting, " lets a word hold nonterminals"]);
        }
        document.field(layout, "", Value::Prose(sentence))?;
    }
    if word.grammar().notation() == Notation::Yacc && word.file().is_some() && !word.unknown_tokens().is_empty() {
        let hint = "a yacc file has no lexer, so its words are names of tokens and not source text";
        document.field(layout, "", Value::Prose(hint.into()))?;
    }
    if is_typed_as_names(word) {
        let setting = Role::Setting(Setting::AsTokens).of("leaving out the lexer");
        document.field(
            layout,
            "",
            Value::Prose(spans!["the word is read as text; ", setting, " takes names of tokens"]),
        )?;
    }
    Ok(())
}

/// Whether a text holds the name of a token, and the lexer made something else of that.
fn is_typed_as_names(word: &Word) -> bool {
    let Some(text) = word.text().filter(|_| word.file().is_none()) else { return false };
    let is_name = |part: &str| word.grammar().terminals().contains(part);
    text.split_whitespace().all(is_name)
        && (!text.split_whitespace().eq(word.tokens()) || !word.unknown_tokens().is_empty())
}

/// A token's text, and its name if that says more.
fn named_token(word: &Word, at: usize) -> Line {
    let (text, name) = (word.shown_token(at), word.token(at));
    let shown = token(&shortened(text, LINE_CONTEXT));
    if text == name { shown } else { spans![shown, format!(" ({name})")] }
}

fn token(text: &str) -> Line {
    Role::Quoted.of(with_visible_blanks(text))
}

/// `words.txt:3:7`.
pub(super) fn place(locator: &Locator<'_>, location: &Location) -> String {
    match locator.file {
        Some(file) => format!("{}:{}:{}", file.name, location.line, location.column),
        None => format!("line {}, column {}", location.line, location.column),
    }
}

/// A line of a file, or the part of a long one around the place.
pub(super) fn in_line(Location { parts, .. }: Location, role: Role, note: Line) -> Excerpt {
    let [before, marked, after] = parts;
    let start = before.char_indices().rev().nth(LINE_CONTEXT).map_or(0, |(at, _)| at);
    let before = if start > 0 { format!("…{}", &before[start..]) } else { before };
    let [before, after] = [before, shortened(&after, LINE_CONTEXT)].map(|text| text.replace('\t', " "));
    Excerpt {
        before,
        marked: with_visible_blanks(&shortened(&marked.replace('\t', " "), 2 * LINE_CONTEXT)).into(),
        after,
        role,
        note,
    }
}

fn in_word(word: &Word, at: usize, note: Line) -> Excerpt {
    let (first, last) = (at.saturating_sub(CONTEXT), (at + CONTEXT).min(word.len()));
    let [mut before, marked, mut after] = match at < word.len() {
        true => cut_at_token(&word.slice(first..last), at - first),
        false if word.is_empty() => [String::new(), visible(word), String::new()],
        false => [visible(&word.slice(first..last)), String::new(), String::new()],
    };
    if first > 0 {
        before.insert(0, '…');
    }
    if last < word.len() {
        after.push('…');
    }
    Excerpt { before, marked, after, role: Role::Bad, note }
}

/// The text of a word before one of its tokens, that token, and the text after it.
fn cut_at_token(word: &Word, at: usize) -> [String; 3] {
    // The blanks between tokens depend on the whole word, so the parts are cut out of one text.
    let [whole, rest, token] = [0..word.len(), at..word.len(), at..at + 1].map(|part| visible(&word.slice(part)));
    if let (Some(before), Some(after)) = (whole.strip_suffix(&rest), rest.strip_prefix(&token)) {
        return [before.to_owned(), token, after.to_owned()];
    }
    // A part is spelt otherwise when it stands alone, as a terminal `ε` is. Then each token is set out by itself.
    let tokens = word.tokens().map(with_visible_blanks).collect_vec();
    let before = tokens[..at].iter().map(|token| format!("{token} ")).join("");
    let after = tokens[at + 1..].iter().map(|token| format!(" {token}")).join("");
    [before, tokens[at].to_string(), after]
}

fn expecting(found: Line, Rejection { expected, could_end, .. }: &Rejection) -> Line {
    let mut wanted = expected.iter().take(MAX_EXPECTED).map(|name| token(name)).collect_vec();
    if expected.len() > MAX_EXPECTED {
        wanted.push(format!("{} more", expected.len() - MAX_EXPECTED).into());
    }
    if *could_end {
        wanted.push("the end".into());
    }
    let Some(last) = wanted.pop() else { return "the language is empty".into() };
    let or = if wanted.is_empty() { "" } else { " or " };
    spans![found, "; expected ", Line::joined(wanted, ", "), or, last]
}
