//! From bytes to a grammar, by way of the right reader.

use std::str::FromStr;

use super::decode::{Decoded, decode, tidy, warn_of_guess};
use super::draft::Draft;
use super::lower::lower;
use super::plain::{Operators, Plain};
use super::source::Source;
use super::{Notation, ReadOptions, abnf, detect, ebnf, foreign, jflap, json, lint, markup, yacc};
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
    let tidied = tidy(&decoded.text);
    let ending = detect::ending(options.file_name.as_deref());
    let notation = options.notation.or_else(|| detect::notation(&tidied, &ending));
    // JSON spells its symbols exactly.
    let mut source = Source::new(if notation == Some(Notation::Json) { &decoded.text } else { &tidied });
    // Another tool's marks may stand in the code of a yacc file, or among the symbols of a JSON one.
    let is_certain = match notation {
        Some(Notation::Yacc) => tidied.contains("%%"),
        Some(Notation::Json) => tidied.contains("\"lhs\""),
        _ => false,
    };
    if options.notation.is_none() && !is_certain {
        foreign::refuse(&source, &ending)?;
    }
    let is_typed = !matches!(notation, Some(Notation::Json | Notation::Jflap | Notation::Yacc | Notation::Abnf));
    let rewriting = if is_typed { markup::strip(&source)? } else { None };
    if let Some(rewriting) = &rewriting {
        source = source.rewritten(rewriting);
    }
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
    let Some(notation) = notation else { return plain_or_ebnf(source, epsilon) };
    let draft = match notation {
        Notation::Letters | Notation::Words | Notation::Bnf => {
            Plain::new(source)?.read(source, Some(notation), epsilon)?.0
        }
        Notation::Ebnf => ebnf::read(source, epsilon)?,
        Notation::Abnf => abnf::read(source)?,
        Notation::Yacc => yacc::read(source)?,
        Notation::Jflap => jflap::read(source, epsilon)?,
        Notation::Json => json::read(source)?,
    };
    Ok((draft, notation))
}

fn plain_or_ebnf<'a>(source: &Source<'a>, epsilon: Option<&str>) -> Result<(Draft<'a>, Notation)> {
    let as_ebnf = || {
        source.take_warnings();
        Ok((ebnf::read(source, epsilon)?, Notation::Ebnf))
    };
    let plain = match Plain::new(source) {
        Ok(plain) => plain,
        // ISO's names of several words are no left sides to the plain reader.
        Err(error) if source.text.contains(['"', '\'']) && source.text.contains(';') && !source.text.contains("->") => {
            return as_ebnf().ok().filter(|(draft, _)| !draft.definitions.is_empty()).ok_or(error);
        }
        Err(error) => return Err(error),
    };
    match plain.operators(source) {
        Operators::None => plain.read(source, None, epsilon),
        Operators::Certain => as_ebnf(),
        Operators::Likely(sign) => {
            let reading = as_ebnf();
            let help = "quote the terminals, or give --notation bnf if it is one of them";
            source.warn(source.span_of(sign), format!("`{sign}` is read as an EBNF operator"), help);
            reading
        }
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
