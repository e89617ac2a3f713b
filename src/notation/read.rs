//! From bytes to a grammar, by way of the right reader.

use std::str::FromStr;

use super::decode::{Cleaning, Decoded, decode, tidy, warn_of_guess};
use super::draft::Draft;
use super::lint::Review;
use super::lower::lower;
use super::offsets::trace_to_file;
use super::plain::Plain;
use super::source::Source;
use super::token_directives::Directives;
use super::token_rules::TokenRules;
use super::{Notation, ReadOptions, abnf, antlr, detect, ebnf, foreign, jflap, json, markup, specification, yacc};
use crate::grammar::{Grammar, Original, Provenance, SourceFile};
use crate::support::{Code, Diagnostic, Error, Result, Setting};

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
        let name = options.shown_file_name();
        let in_file = |error: Error| error.about(name.as_deref());
        let decoded = decode(bytes, options.encoding.as_deref()).map_err(in_file)?;
        if is_antlr(&decoded.text, options) {
            let grammar = antlr::read(bytes, options)?;
            return Ok(Reading { notation: Notation::Antlr, warnings: grammar.warnings().to_vec(), grammar });
        }
        let outcome = read_decoded(&decoded, options, Checks::All);
        let Reading { grammar, notation, mut warnings } =
            outcome.map_err(|it| in_file(blame_encoding(it, &decoded)))?;
        warnings.extend(options.idle_in(notation));
        let warnings: Vec<_> = warnings.into_iter().map(|warning| warning.about(name.as_deref())).collect();
        let (on_characters, text) = (grammar.is_on_characters(), Cleaning::Full.apply(&decoded.text).into());
        let files = vec![SourceFile { name, text }];
        let original =
            (notation == Notation::Yacc).then(|| Original { bytes: bytes.into(), encoding: options.encoding.clone() });
        let grammar = grammar.with_provenance(Provenance {
            notation,
            on_characters,
            warnings: warnings.clone(),
            files,
            original,
        });
        Ok(Reading { grammar, notation, warnings })
    }
}

fn is_antlr(text: &str, options: &ReadOptions) -> bool {
    let by_itself = || detect::ending(options.file_name.as_deref()) == "g4" || antlr::has_header(text);
    options.notation.map_or_else(by_itself, |notation| notation == Notation::Antlr)
}

/// Reads a grammar as [`Grammar::read`] does with no options, and shows no warnings.
impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self::read(text.as_bytes(), &ReadOptions::new())?.grammar)
    }
}

/// The grammar in `text`, if the reader sees only one way to take it.
pub(super) fn read_without_doubt(text: &str) -> Option<Grammar> {
    let reading = read_decoded(&decode(text.as_bytes(), None).ok()?, &ReadOptions::new(), Checks::Symbols).ok()?;
    reading.warnings.is_empty().then_some(reading.grammar)
}

/// How much of `lint` judges a reading.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Checks {
    /// Only whether the symbols may be misread.
    Symbols,
    /// Also what the author may have mistyped.
    All,
}

/// Chooses the reader, and makes the ranges of its diagnostics those of the file.
fn read_decoded(decoded: &Decoded, options: &ReadOptions, checks: Checks) -> Result<Reading> {
    let tidied = Cleaning::Full.apply(&decoded.text);
    let ending = detect::ending(options.file_name.as_deref());
    let published = specification::notation(&tidied, &ending);
    let notation = options.notation.or(published).or_else(|| detect::notation(&tidied, &ending));
    // Another tool's marks may stand in the code of a yacc file, or among the symbols of a JSON one.
    let is_certain = match notation {
        Some(Notation::Yacc) => tidied.contains("%%"),
        Some(Notation::Json) => tidied.contains("\"lhs\""),
        _ => published.is_some(),
    };
    // JSON spells its symbols exactly.
    let (cleaning, text) = match notation {
        Some(Notation::Json) => (Cleaning::LineEnds, Cleaning::LineEnds.apply(&decoded.text)),
        _ => (Cleaning::Full, tidied),
    };
    let (directives, text) = Directives::take(&text, notation);
    let source = Source::new(&text);
    let is_ours = match notation {
        _ if options.notation.is_some() => Ok(()),
        Some(Notation::Yacc) if is_certain => foreign::refuse_relative_of_yacc(&source, &ending),
        _ if is_certain => Ok(()),
        _ => foreign::refuse(&source, &ending),
    };
    let mut outcome =
        is_ours.and_then(|()| read_source(source, notation, &directives, options, checks, decoded.is_guess()));
    match &mut outcome {
        Ok(reading) => trace_to_file(&mut reading.warnings, decoded, cleaning),
        Err(Error::Input(cause)) => trace_to_file(std::slice::from_mut(cause), decoded, cleaning),
        Err(_) => {}
    }
    outcome
}

/// Markup off, a draft, its token rules apart, the grammar, and last the checks. `notation` is `None` if still open.
fn read_source(
    source: Source,
    notation: Option<Notation>,
    directives: &Directives,
    options: &ReadOptions,
    checks: Checks,
    is_encoding_guessed: bool,
) -> Result<Reading> {
    let is_typed = !matches!(notation, Some(Notation::Json | Notation::Jflap | Notation::Yacc | Notation::Abnf));
    let rewriting = if is_typed { markup::strip(&source)? } else { None };
    let source = match &rewriting {
        Some(rewriting) => source.rewritten(rewriting),
        None => source,
    };
    let [start, epsilon] = [&options.start, &options.epsilon].map(|option| option.as_deref().map(tidy));
    let for_lexer: Vec<_> = options.tokens.iter().chain(&options.skipped).chain(&directives.passed).collect();
    let (mut draft, notation) = match specification::read_ebnf(&source, options, epsilon.as_deref()) {
        Some(draft) => (draft?, Notation::Ebnf),
        None => draft(&source, notation, epsilon.as_deref(), &for_lexer)?,
    };
    let token_rules = match notation.may_have_token_rules() {
        true => TokenRules::take(&source, &mut draft, directives, options)?,
        false => None,
    };
    let mut grammar = lower(&source, &mut draft, start.as_deref())?;
    if let Some(token_rules) = token_rules {
        grammar = token_rules.attach(&source, grammar)?;
    }
    let grammar = grammar.with_provenance(Provenance { on_characters: draft.on_characters, ..Provenance::default() });
    let review = Review::new(&source, &draft, &grammar, notation, options.notation.is_some());
    review.symbols()?;
    if checks == Checks::All {
        review.slips(start.is_some());
    }
    if is_encoding_guessed {
        warn_if_guessed(&source, &draft);
    }
    Ok(Reading { grammar, notation, warnings: source.take_warnings() })
}

fn draft<'a>(
    source: &Source<'a>,
    notation: Option<Notation>,
    epsilon: Option<&str>,
    for_lexer: &[&String],
) -> Result<(Draft<'a>, Notation)> {
    let Some(notation) = notation else { return detect::plain_or_ebnf(source, epsilon) };
    let draft = match notation {
        Notation::Letters | Notation::Words | Notation::Bnf | Notation::PhraseStructure => {
            Plain::new(source)?.read(source, Some(notation), epsilon)?.0
        }
        Notation::Ebnf => ebnf::read(source, epsilon)?,
        Notation::Abnf => abnf::read(source, for_lexer)?,
        Notation::Yacc => yacc::read(source)?,
        Notation::Jflap => jflap::read(source, epsilon)?,
        Notation::Json => json::read(source)?,
        Notation::Antlr => unreachable!("ANTLR is read from its bytes"),
    };
    Ok((draft, notation))
}

/// In a code page that was guessed wrong, `→` is no arrow.
fn blame_encoding(error: Error, decoded: &Decoded) -> Error {
    match error {
        Error::Input(cause) if decoded.is_guess() && cause.code() == Code::NoRules.name() => {
            let help = "the file is not UTF-8, so its arrows may be lost; name its encoding";
            cause.with_help(help).with_setting(Setting::Encoding).into()
        }
        other => other,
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
