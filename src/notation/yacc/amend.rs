//! Adds precedence to the text of a yacc file. Every other byte stays, but that a `%expect` becomes 0.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::UTF_8;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::lexer::{self, Shape, Token};
use super::rules::RuleText;
use super::{Reader, parse};
use crate::grammar::{Associativity, Grammar, RuleId};
use crate::notation::decode::{Cleaning, Method, decode};
use crate::notation::offsets::trace_ranges;
use crate::notation::source::Source;
use crate::notation::{Notation, ReadOptions};
use crate::support::Result;

#[derive(Debug, Clone, Default)]
pub(crate) struct Amendment {
    /// From the loosest, with all that the file has.
    pub lines: Vec<Line>,
    /// The rules that get a `%prec`.
    pub marks: Vec<(RuleId, Name)>,
    pub expects_none: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Line {
    pub associativity: Associativity,
    /// Which of the file's declarations this is, if it is not new.
    pub declared: Option<usize>,
    pub added: Vec<Name>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Name {
    /// The name of a terminal, which the file may write in another way.
    Terminal(String),
    /// Text for the file.
    Written(String),
}

#[derive(Debug, Clone)]
pub(crate) struct Amended {
    pub bytes: Vec<u8>,
    pub text: String,
    /// What the bytes are read as.
    pub grammar: Grammar,
    /// What was added, a declaration or a `%prec` at a time.
    pub additions: Vec<String>,
}

/// `None` if the file has no room for it, as when a rule has a `%prec` already.
pub(crate) fn amended(grammar: &Grammar, amendment: &Amendment) -> Result<Option<Amended>> {
    let Some(original) = grammar.original() else { return Ok(None) };
    let decoded = decode(&original.bytes, original.encoding.as_deref())?;
    let text = Cleaning::Full.apply(&decoded.text);
    let Some(Edits { mut splices, additions }) = edits(&Source::new(&text), grammar, amendment)? else {
        return Ok(None);
    };
    trace_ranges(splices.iter_mut().map(|(range, _)| range).collect(), &decoded, Cleaning::Full);
    splices.sort_by_key(|(range, _)| range.start);
    let encoding = if let Method::Known(encoding) = decoded.method { encoding } else { UTF_8 };
    let has_crlf = decoded.text.contains("\r\n");
    let (mut bytes, mut done) = (Vec::new(), 0);
    for (range, insert) in splices {
        let insert = if has_crlf { insert.replace('\n', "\r\n") } else { insert };
        bytes.extend(&original.bytes[done..range.start]);
        match encoding.name() {
            "UTF-16LE" => bytes.extend(insert.encode_utf16().flat_map(u16::to_le_bytes)),
            "UTF-16BE" => bytes.extend(insert.encode_utf16().flat_map(u16::to_be_bytes)),
            _ => bytes.extend(&*encoding.encode(&insert).0),
        }
        done = range.end;
    }
    bytes.extend(&original.bytes[done..]);
    let mut options = ReadOptions::new().notation(Notation::Yacc).start(grammar.start());
    options.encoding = original.encoding.clone();
    let Ok(reading) = Grammar::read(&bytes, &options) else { return Ok(None) };
    let text = decode(&bytes, original.encoding.as_deref())?.text.into_owned();
    Ok(Some(Amended { bytes, text, grammar: reading.grammar, additions }))
}

#[derive(Default)]
struct Edits {
    /// Ranges of the cleaned text, each with what takes its place.
    splices: Vec<(Range<usize>, String)>,
    /// The same as they are told to the user.
    additions: Vec<String>,
}

struct Editor<'a, 's> {
    reader: Reader<'a, 's>,
    spellings: FxHashMap<Cow<'a, str>, &'a str>,
    edits: Edits,
}

fn edits(source: &Source, grammar: &Grammar, amendment: &Amendment) -> Result<Option<Edits>> {
    let tokens = lexer::tokens(source)?;
    let (reader, rules) = parse(source, &tokens)?;
    if reader.declarations.levels.len() != grammar.precedence().map_or(0, |precedence| precedence.levels.len()) {
        return Ok(None);
    }
    let mut editor = Editor { spellings: reader.spellings(&rules), reader, edits: Edits::default() };
    editor.declare(&amendment.lines, end_of_declarations(source, &tokens));
    for (rule, name) in &amendment.marks {
        let text = text_of(source, &rules, grammar, *rule).filter(|text| text.precedence.is_none());
        let Some(text) = text else { return Ok(None) };
        let mark = format!(" %prec {}", editor.spelled(name));
        let addition = format!("{}{mark}", grammar.rule_text(*rule));
        editor.insert(end_of_symbols(source, text), mark, addition);
    }
    if amendment.expects_none {
        editor.expect_none(&tokens);
    }
    Ok(Some(editor.edits))
}

impl Editor<'_, '_> {
    fn insert(&mut self, at: usize, text: String, addition: String) {
        self.edits.splices.push((at..at, text));
        self.edits.additions.push(addition);
    }

    fn spelled(&self, name: &Name) -> String {
        match name {
            Name::Terminal(name) => self.spellings.get(name.as_str()).copied().unwrap_or(name).to_owned(),
            Name::Written(text) => text.clone(),
        }
    }

    /// Names join the end of a line that the file has. A new line goes before the next of those, or else at `end`.
    fn declare(&mut self, lines: &[Line], end: usize) {
        let source = self.reader.source;
        for (number, line) in lines.iter().enumerate().filter(|(_, line)| !line.added.is_empty()) {
            let levels = &self.reader.declarations.levels;
            let directive = line.associativity.directive();
            let names = line.added.iter().map(|name| self.spelled(name)).join(" ");
            if let Some(last) = line.declared.and_then(|level| levels[level].1.last()) {
                let at = source.span_of(last.text).end();
                self.insert(at, format!(" {names}"), format!("{directive} … {names}"));
            } else {
                let next =
                    lines[number..].iter().find_map(|line| line.declared).and_then(|level| levels[level].0.place);
                let at = next.map_or(end, |place| source.span_at(place.line as usize, place.column as usize).start());
                self.insert(at, format!("{directive} {names}\n"), format!("{directive} {names}"));
            }
        }
    }

    fn expect_none(&mut self, tokens: &[Token]) {
        for (directive, number) in tokens.iter().tuple_windows() {
            if directive.text.starts_with("%expect") && number.number().is_some_and(|number| number > 0) {
                let span = self.reader.source.span_of(number.text);
                self.edits.splices.push((span.start()..span.end(), "0".to_owned()));
                self.edits.additions.push(format!("{} 0", directive.text));
            }
        }
    }
}

/// The one of `rules` that stands at the place of the grammar's `rule`.
fn text_of<'r, 'a>(
    source: &Source,
    rules: &'r [RuleText<'a>],
    grammar: &Grammar,
    rule: RuleId,
) -> Option<&'r RuleText<'a>> {
    let wanted = grammar.place(rule)?;
    rules.iter().find(|text| {
        let own = source.place(text.symbols.first().map_or(text.mark, |first| source.span_of(first.text)));
        (own.line, own.column) == (wanted.line, wanted.column)
    })
}

/// Before `%%`. A fragment with none gets its declarations before its first rule.
fn end_of_declarations(source: &Source, tokens: &[Token]) -> usize {
    let first = tokens.iter().find(|token| matches!(token.shape, Shape::Section | Shape::Head));
    first.map_or(0, |token| source.span_of(token.text).start())
}

/// After the last symbol and its named reference, and before the rule's action.
fn end_of_symbols(source: &Source, rule: &RuleText) -> usize {
    let end = rule.symbols.last().map_or(rule.mark, |last| source.span_of(last.text)).end();
    let next = rule.bracketed.iter().find(|token| source.span_of(token.text).start() >= end);
    match next {
        Some(next) if next.shape == Shape::Reference => source.span_of(next.text).end(),
        // The mark of an empty first alternative is its head, whose colon is yet to come.
        _ if source.slice(rule.mark) == rule.head && rule.symbols.is_empty() => {
            source.text[end..].find(':').map_or(end, |colon| end + colon + 1)
        }
        _ => end,
    }
}
