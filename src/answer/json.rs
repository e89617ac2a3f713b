//! The JSON values that several answers share, and the writer of them all.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::ser::Error as _;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::cyk::{Count, Rejection};
use crate::grammar::{Grammar, RuleId, Symbol, Terminal, Word};
use crate::notation::json::{GrammarJson, RuleJson};
use crate::notation::{Location, Locator};
use crate::support::is_unsafe;
use crate::tree::{Node, Pick, Tree, Visit};

/// The form that reads back as a grammar file.
impl Serialize for Grammar {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        GrammarJson::new(self).serialize(serializer)
    }
}

/// The list of its tokens.
impl Serialize for Word {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.tokens())
    }
}

/// A string, since it can be huge: the digits, or `infinite`.
impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Nested nodes. They are written as raw JSON, since serde would recurse once for each level.
impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut bytes = Vec::new();
        write_tree(&mut bytes, self).map_err(S::Error::custom)?;
        let text = String::from_utf8(bytes).map_err(S::Error::custom)?;
        RawValue::from_string(text).map_err(S::Error::custom)?.serialize(serializer)
    }
}

/// The same JSON, streamed.
pub(super) fn write_tree(out: &mut impl Write, tree: &Tree) -> io::Result<()> {
    let (word, mut follows_a_sibling) = (tree.word(), false);
    // Each label is written once, and left open for any children.
    let open_label = |node: Node<'_>| -> io::Result<Vec<u8>> {
        let mut label = Vec::new();
        write(&mut label, &LabelJson::from(node))?;
        label.truncate(label.len() - "}\n".len());
        Ok(label)
    };
    let mut of_nonterminals = vec![Vec::new(); word.grammar().rules().nonterminal_count()];
    let mut of_tokens: FxHashMap<(Terminal, &str), Vec<u8>> = FxHashMap::default();
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(node) => {
                let text = |at: usize| word.lexeme(at).unwrap_or_else(|| word.token(at));
                let label = match node.symbol() {
                    Symbol::Nonterminal(own) => &mut of_nonterminals[own.index()],
                    Symbol::Terminal(own) => of_tokens.entry((own, text(node.span().start))).or_default(),
                };
                if label.is_empty() {
                    *label = open_label(node)?;
                }
                if std::mem::take(&mut follows_a_sibling) {
                    out.write_all(b",")?;
                }
                out.write_all(label)?;
                if node.rule().is_some() {
                    out.write_all(br#","children":["#)?;
                }
            }
            Visit::Leave(node) => {
                out.write_all(if node.rule().is_some() { b"]}" } else { b"}" })?;
                follows_a_sibling = true;
            }
        }
    }
    Ok(())
}

/// A word that a search found, with its text if it has one.
#[derive(Serialize)]
pub(super) struct WordJson<'a> {
    word: &'a Word,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
}

impl<'a> From<&'a Word> for WordJson<'a> {
    fn from(word: &'a Word) -> Self {
        Self { word, text: word.text() }
    }
}

/// Which of two trees ANTLR prefers, and whether it builds that one.
#[derive(Serialize)]
pub(super) struct PickJson {
    preferred: usize,
    built: bool,
}

impl From<Pick> for PickJson {
    fn from(Pick { side, is_built }: Pick) -> Self {
        Self { preferred: side, built: is_built }
    }
}

/// An answer with a row for each word.
#[derive(Serialize)]
pub(super) struct ResultsJson<Rows> {
    pub results: Rows,
}

/// A node of a tree without its children.
#[derive(Debug, Default, Serialize)]
pub(super) struct LabelJson<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    terminal: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nonterminal: Option<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    helper: bool,
}

impl<'a> LabelJson<'a> {
    /// The node begins at the token `from` of `word`.
    pub fn new(word: &'a Word, symbol: Symbol, from: usize) -> Self {
        let grammar = word.grammar();
        match symbol {
            Symbol::Terminal(_) => {
                Self { terminal: Some(word.token(from)), text: word.lexeme(from), ..Self::default() }
            }
            Symbol::Nonterminal(_) => {
                Self { nonterminal: Some(grammar.name(symbol)), helper: grammar.is_helper(symbol), ..Self::default() }
            }
        }
    }
}

impl<'a> From<Node<'a>> for LabelJson<'a> {
    fn from(node: Node<'a>) -> Self {
        Self::new(node.word(), node.symbol(), node.span().start)
    }
}

pub(super) fn rule_json(grammar: &Grammar, rule: RuleId) -> RuleJson<'_> {
    RuleJson::new(grammar, &grammar.rules()[rule])
}

/// A rule with its line.
#[derive(Serialize)]
pub(super) struct PlacedRule<'a> {
    #[serde(flatten)]
    rule: RuleJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    /// Only if it is not the grammar's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
}

pub(super) fn placed(grammar: &Grammar, rules: impl IntoIterator<Item = RuleId>) -> Vec<PlacedRule<'_>> {
    let line = |rule| grammar.place(rule).map(|place| place.line);
    let file = |rule| grammar.other_file_of(grammar.place(rule)?);
    rules
        .into_iter()
        .map(|rule| PlacedRule { rule: rule_json(grammar, rule), line: line(rule), file: file(rule) })
        .collect()
}

/// The keys that say where a word goes wrong.
#[derive(Debug, Serialize)]
pub(super) struct RejectionJson<'a> {
    error_at: usize,
    expected: &'a [String],
    could_end: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unknown: Vec<&'a str>,
    #[serde(flatten)]
    location: Option<LocationJson>,
}

#[derive(Debug, Serialize)]
pub(super) struct LocationJson {
    line: usize,
    column: usize,
}

impl From<Location> for LocationJson {
    fn from(Location { line, column, .. }: Location) -> Self {
        Self { line, column }
    }
}

impl<'a> RejectionJson<'a> {
    pub fn new(word: &'a Word, rejection: &'a Rejection) -> Self {
        let Rejection { position, expected, could_end } = rejection;
        let location = Locator::new(word).map(|locator| locator.locate(*position..position + 1).into());
        Self { error_at: *position, expected, could_end: *could_end, unknown: word.unknown_tokens(), location }
    }
}

/// The keys of an answer that needed its word to be accepted, where it was not.
#[derive(Debug, Serialize)]
pub(super) struct RefusalJson<'a> {
    accepted: bool,
    #[serde(flatten)]
    rejection: RejectionJson<'a>,
}

impl<'a> RefusalJson<'a> {
    pub fn new(word: &'a Word, rejection: Option<&'a Rejection>) -> Option<Self> {
        rejection.map(|rejection| Self { accepted: false, rejection: RejectionJson::new(word, rejection) })
    }
}

/// A list whose items are made while it is written, by the iterator that the function gives.
pub(super) struct Listed<F>(pub F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Listed<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// One line of compact JSON.
pub(crate) fn write(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, EscapeControls))?;
    out.write_all(b"\n")
}

/// Also escapes the control characters that JSON would let through to a terminal.
struct EscapeControls;

impl serde_json::ser::Formatter for EscapeControls {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        // The controls below the blank are escaped already. A maximum is found a vector at a time.
        if fragment.bytes().fold(0, u8::max) < 0x7F {
            return out.write_all(fragment.as_bytes());
        }
        let mut written = 0;
        for (at, character) in fragment.char_indices().filter(|&(_, character)| is_unsafe(character)) {
            write!(out, "{}\\u{:04x}", &fragment[written..at], character as u32)?;
            written = at + character.len_utf8();
        }
        out.write_all(&fragment.as_bytes()[written..])
    }

    fn write_raw_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        self.write_string_fragment(out, fragment)
    }
}
