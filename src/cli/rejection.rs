//! Explains why a word is not in the language.

use itertools::Itertools;
use serde::Serialize;

use super::failure::{Outcome, Status};
use super::json::WordJson;
use super::output::{Output, Tone, paint, width};
use super::session::Session;
use crate::cyk::Rejection;
use crate::grammar::{Terminal, Word};

/// Of a long word, so many tokens are shown on each side of the place.
const CONTEXT: usize = 24;
const MAX_EXPECTED: usize = 16;

/// A word for one line of text: a long one loses its middle.
pub(super) fn abridged(word: &Word) -> String {
    if word.len() <= 3 * CONTEXT {
        return word.to_string();
    }
    format!("{} … {} ({} tokens)", word.slice(0..CONTEXT), word.slice(word.len() - CONTEXT..word.len()), word.len())
}

/// The keys that say where a word goes wrong.
#[derive(Debug, Serialize)]
pub(super) struct RejectionJson<'a> {
    error_at: usize,
    expected: &'a [String],
    could_end: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unknown: Vec<&'a str>,
}

impl<'a> RejectionJson<'a> {
    pub fn new(word: &'a Word, rejection: &'a Rejection) -> Self {
        let Rejection { position, expected, could_end } = rejection;
        Self { error_at: *position, expected, could_end: *could_end, unknown: unknown_tokens(word) }
    }
}

fn unknown_tokens(word: &Word) -> Vec<&str> {
    let unknown = word.terminals().iter().positions(|&terminal| terminal == Terminal::UNKNOWN);
    unknown.map(|at| word.token(at)).unique().collect()
}

/// The word after `label`, a mark under the place, and what could stand there.
pub(super) fn explain(out: &mut Output, label: &str, word: &Word, rejection: &Rejection) -> Outcome<()> {
    let at = rejection.position;
    let (first, last) = (at.saturating_sub(CONTEXT), (at + CONTEXT).min(word.len()));
    let dots = |is_cut: bool| if is_cut { "…" } else { "" };
    let shown = |range: std::ops::Range<usize>| word.slice(range).to_string();
    let line = format!("{label}  {}{}", dots(first > 0), shown(first..last));
    out.line(format_args!("{line}{}", dots(last < word.len())))?;

    let (column, mark) = if at < word.len() {
        (width(&line).saturating_sub(width(&shown(at..last))), width(&shown(at..at + 1)).clamp(1, 40))
    } else {
        (width(&line) - usize::from(word.is_empty()), 1)
    };
    let found = match word.terminals().get(at) {
        None => "the word ends".to_owned(),
        Some(_) => format!("token {} is `{}`", at + 1, word.token(at)),
    };
    let mut wanted: Vec<_> = rejection.expected.iter().take(MAX_EXPECTED).map(|name| format!("`{name}`")).collect();
    wanted.extend(rejection.expected.len().checked_sub(MAX_EXPECTED + 1).map(|more| format!("{} more", more + 1)));
    wanted.extend(rejection.could_end.then(|| "the end".to_owned()));
    let why = match wanted.split_last() {
        None => "the language is empty".to_owned(),
        Some((only, [])) => format!("{found}; expected {only}"),
        Some((last, others)) => format!("{found}; expected {} or {last}", others.join(", ")),
    };
    out.line(format_args!("{}{} {why}", " ".repeat(column), paint(Tone::Bad, "^".repeat(mark))))?;

    for text in unknown_tokens(word).into_iter().take(MAX_EXPECTED) {
        let is_nonterminal = word.grammar().nonterminals().contains(text);
        let hint = if is_nonterminal { "; --sentential lets a word hold nonterminals" } else { "" };
        out.line(format_args!("{}  `{text}` is no terminal of the grammar{hint}", " ".repeat(width(label))))?;
    }
    Ok(())
}

/// The whole answer of a command that needs its word to be accepted. `empty` holds the command's
/// own JSON keys, with the values that they have where there is no tree.
pub(super) fn refuse(session: &mut Session, word: &Word, rejection: &Rejection, empty: serde_json::Value) -> Outcome {
    #[derive(Serialize)]
    struct Document<'a> {
        word: WordJson<'a>,
        accepted: bool,
        #[serde(flatten)]
        empty: serde_json::Value,
        #[serde(flatten)]
        rejection: RejectionJson<'a>,
    }
    if session.options.json {
        let rejection = RejectionJson::new(word, rejection);
        session.out.json(&Document { word: WordJson(word), accepted: false, empty, rejection })?;
    } else {
        explain(&mut session.out, &paint(Tone::Bad, "rejected").to_string(), word, rejection)?;
    }
    Ok(Status::No)
}
