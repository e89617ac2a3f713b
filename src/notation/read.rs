//! From bytes to a grammar, by way of the right reader.

use std::str::FromStr;

use super::decode::{Decoded, decode, tidy, warn_of_guess};
use super::draft::Draft;
use super::lower::lower;
use super::plain::Plain;
use super::source::Source;
use super::{Notation, ReadOptions, json, lint};
use crate::grammar::Grammar;
use crate::support::{Diagnostic, Error, Result};

/// A grammar, and how it was read.
///
/// ```
/// use gramlens::{Grammar, Notation, ReadOptions};
///
/// let reading = Grammar::read(b"Exercise 1\nS -> aSb | ab", &ReadOptions::new())?;
/// assert_eq!(reading.notation, Notation::Letters);
/// assert_eq!(reading.grammar.to_string(), "S → a S b | a b");
/// assert_eq!(reading.warnings[0].line(), Some(1));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The grammar.
    pub grammar: Grammar,
    /// The notation that was named or detected.
    pub notation: Notation,
    /// What was skipped, guessed or looks like a slip, in the order of the text.
    pub warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads the contents of a grammar file, in any [`Notation`] and any usual encoding.
    ///
    /// ```
    /// use gramlens::{Grammar, ReadOptions};
    ///
    /// let reading = Grammar::read(b"<list> ::= <list> \",\" x | x", &ReadOptions::new())?;
    /// assert_eq!(reading.grammar.start(), "list");
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the bytes are not a context-free grammar in a known notation.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading> {
        let decoded = decode(bytes, options.encoding.as_deref())?;
        read_text(&decoded, options, true)
    }
}

/// Reads a grammar as [`Grammar::read`] does with no options, and drops the warnings.
impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self::read(text.as_bytes(), &ReadOptions::new())?.grammar)
    }
}

/// The grammar in `text`, if the reader sees only one way to take it.
pub(super) fn read_without_doubt(text: &str) -> Option<Grammar> {
    let reading = read_text(&decode(text.as_bytes(), None).ok()?, &ReadOptions::new(), false).ok()?;
    reading.warnings.is_empty().then_some(reading.grammar)
}

fn read_text(decoded: &Decoded, options: &ReadOptions, looks_for_slips: bool) -> Result<Reading> {
    let notation = options.notation.or_else(|| decoded.text.trim_start().starts_with('{').then_some(Notation::Json));
    // JSON spells its symbols exactly.
    let text = if notation == Some(Notation::Json) { decoded.text.as_ref().into() } else { tidy(&decoded.text) };
    let source = Source::new(&text);
    let [start, epsilon] = [&options.start, &options.epsilon].map(|option| option.as_deref().map(tidy));
    let (mut draft, notation) = draft(&source, notation, epsilon.as_deref())?;
    let grammar = lower(&source, &mut draft, start.as_deref())?;
    if looks_for_slips {
        lint::check(&source, &draft, &grammar, start.is_some());
    }
    if decoded.is_guess {
        warn_if_guessed(&source, &draft);
    }
    Ok(Reading { grammar, notation, warnings: source.take_warnings() })
}

fn draft<'a>(source: &Source<'a>, notation: Option<Notation>, epsilon: Option<&str>) -> Result<(Draft<'a>, Notation)> {
    match notation {
        Some(Notation::Json) => Ok((json::read(source)?, Notation::Json)),
        _ => Plain::new(source)?.read(source, notation, epsilon),
    }
}

/// A guess at the code page matters only in a symbol, not in a comment.
fn warn_if_guessed(source: &Source, draft: &Draft) {
    let is_guessed = |span| !source.slice(span).is_ascii();
    let mut first = draft.definitions.iter().map(|definition| definition.span).find(|&span| is_guessed(span));
    draft.for_each_leaf(|leaf| first = first.or_else(|| is_guessed(leaf.span).then_some(leaf.span)));
    if let Some(span) = first {
        warn_of_guess(source, span);
    }
}
