//! What the text around the rules declares: `G = (N, T, P, S)`, `G[S]`, `Σ = {a, b}`, `Start symbol: S`.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::lexer::Token;
use super::page::Page;
use crate::notation::labels::{is_title, named_start};
use crate::notation::lint::warn_of_skipped;
use crate::notation::quoting::{inside, quoted_length};
use crate::notation::source::{Source, Span};
use crate::notation::spelling::{is_epsilon, is_name_character, is_prime};

/// Labels, in lower case and without blanks, hyphens and underscores.
const TERMINAL_LABELS: [&str; 9] = ["t", "σ", "∑", "vt", "sigma", "terminals", "terminalsymbols", "alphabet", "tokens"];
const NONTERMINAL_LABELS: [&str; 6] = ["n", "v", "vn", "nonterminals", "nonterminalsymbols", "variables"];
const START_LABELS: [&str; 6] = ["s", "start", "startsymbol", "startvariable", "initialsymbol", "axiom"];
const RULE_LABELS: [&str; 13] = [
    "",
    "g",
    "p",
    "r",
    "rules",
    "productions",
    "productionrules",
    "grammar",
    "grammatik",
    "grammaire",
    "gramática",
    "грамматика",
    "文法",
];

#[derive(Debug, Default)]
pub(super) struct Declared<'a> {
    start: Option<&'a str>,
    pub terminals: Vec<&'a str>,
    pub nonterminals: Vec<&'a str>,
}

impl<'a> Declared<'a> {
    /// The start symbol that `%start` or the text declares.
    pub fn start_of(&self, source: &Source, page: &Page<'a>) -> Option<(Cow<'a, str>, Span)> {
        let declared = self.start.and_then(|text| {
            let rule = page.rules.iter().find(|rule| rule.head.text == text)?;
            Some(Token { text, ..rule.head })
        });
        page.start.or(declared).map(|name| (name.name(), source.span_of(name.text)))
    }
}

struct Reader<'a> {
    heads: FxHashSet<&'a str>,
    declared: Declared<'a>,
    /// The components so far of a tuple that has not been closed.
    tuple: Option<Vec<&'a str>>,
    /// The start as a tuple or `G[S]` gives it, which may be only the customary letter.
    customary_start: Option<&'a str>,
    /// A label whose value is on the next line.
    pending: Option<String>,
}

/// Warns of each piece of text that declares nothing.
pub(super) fn read<'a>(source: &Source<'a>, page: &Page<'a>) -> Declared<'a> {
    if page.other_text.is_empty() {
        return Declared::default();
    }
    let heads = page.heads();
    let mut reader = Reader { heads, declared: Declared::default(), tuple: None, customary_start: None, pending: None };
    for &text in &page.other_text {
        if !reader.text(text) {
            warn_of_skipped(source, text);
        }
    }
    Declared { start: reader.declared.start.or(reader.customary_start), ..reader.declared }
}

/// Parts `text` at the commas and semicolons that no bracket holds, and after a bracket that it did not open.
fn components(text: &str) -> impl Iterator<Item = &str> {
    let (mut braces, mut parentheses) = (0usize, 0usize);
    let parts = text.split(move |character| {
        match character {
            '{' => braces += 1,
            '}' => braces = braces.saturating_sub(1),
            '(' | '⟨' if braces == 0 => parentheses += 1,
            ')' | '⟩' if braces == 0 => parentheses = parentheses.saturating_sub(1),
            _ => {}
        }
        matches!(character, ',' | ';') && braces + parentheses == 0
    });
    parts.map(str::trim).filter(|part| !part.is_empty())
}

fn key_of(label: &str) -> String {
    label.to_lowercase().chars().filter(|it| !" -_{}".contains(*it)).collect()
}

fn members(list: &str) -> Vec<&str> {
    let list = list.trim_end_matches('.');
    let list = list.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(list);
    let words = list.split_whitespace().flat_map(|word| match quoted_length(word, false) {
        Some(length) => vec![inside(&word[..length])],
        None => word.split(',').collect(),
    });
    words.filter(|word| !word.is_empty() && !is_epsilon(word, None)).collect()
}

impl<'a> Reader<'a> {
    /// Whether all of `text` was understood.
    fn text(&mut self, text: &'a str) -> bool {
        if let Some(name) = named_start(text).filter(|name| self.heads.contains(name)) {
            self.customary_start = Some(name);
            if is_title(text) {
                return true;
            }
        }
        if let Some(label) = self.pending.take() {
            return self.labelled(&label, text);
        }
        if self.tuple.is_some() {
            return self.tuple(text);
        }
        if let Some((label, list)) = text.split_once([':', '：']).filter(|(_, list)| !list.contains(['=', ':']))
            && self.labelled(label, list.trim())
        {
            return true;
        }
        let not_understood = components(text).filter(|clause| !self.clause(clause)).count();
        not_understood == 0 || self.sentence(text)
    }

    fn clause(&mut self, text: &'a str) -> bool {
        let Some((label, value)) = text.split_once(['=', ':']) else {
            let name = text.trim_end_matches('.');
            let is_start = self.heads.contains(name) && self.declared.start.is_none();
            self.declared.start = self.declared.start.or(is_start.then_some(name));
            return is_start || !text.contains(is_name_character) || text.len() > 3 && self.is_rule_label(name);
        };
        match value.trim().strip_prefix(['(', '⟨', '<']) {
            Some(tuple) if tuple.contains(',') => {
                self.tuple = Some(Vec::new());
                self.tuple(tuple)
            }
            _ => self.labelled(
                label.split_whitespace().last().filter(|it| it.chars().count() < 4).unwrap_or(label),
                value.trim(),
            ),
        }
    }

    /// `P`, `G1`, `Grammar 2` or `G[S]`.
    fn is_rule_label(&self, label: &str) -> bool {
        let key = key_of(label);
        let stem = key.trim_end_matches(|it: char| it.is_numeric() || is_prime(it));
        RULE_LABELS.contains(&stem) && (key.is_empty() || !stem.is_empty())
            || named_start(label).is_some_and(|name| self.heads.contains(name))
    }

    fn labelled(&mut self, label: &str, value: &'a str) -> bool {
        let key = key_of(label);
        let is = |labels: &[&str]| labels.contains(&key.as_str());
        if self.is_rule_label(label) {
            return matches!(value, "" | "{");
        }
        if !(is(&TERMINAL_LABELS) || is(&NONTERMINAL_LABELS) || is(&START_LABELS)) {
            return false;
        }
        // In `V = {A} and the rules below`, the sentence goes on after the set.
        if let Some((set, rest)) = value.rfind('}').filter(|_| value.starts_with('{')).map(|at| value.split_at(at + 1))
            && rest.contains(is_name_character)
        {
            self.labelled(label, set);
            return false;
        }
        let is_set = value.starts_with('{') || key.chars().count() > 2;
        match members(value)[..] {
            [] => self.pending = Some(key.clone()),
            [name] if is(&START_LABELS) && self.heads.contains(name) => self.declared.start = Some(name),
            _ if is(&START_LABELS) || !is_set => return false,
            _ => self.list(value, is(&NONTERMINAL_LABELS)),
        }
        true
    }

    fn list(&mut self, text: &'a str, is_nonterminals: bool) {
        let members = members(text).into_iter().filter(|name| !self.heads.contains(name));
        if is_nonterminals { &mut self.declared.nonterminals } else { &mut self.declared.terminals }.extend(members);
    }

    /// Reads on in a tuple, whose set of rules may lie between two pieces of text.
    fn tuple(&mut self, text: &'a str) -> bool {
        let mut parts = self.tuple.take().unwrap_or_default();
        let closer = text.rfind('}').unwrap_or(0);
        let end = text[closer..].find([')', '⟩', '>']).map(|at| closer + at);
        parts.extend(components(&text[..end.unwrap_or(text.len())]).filter(|&part| part != "}"));
        if end.is_none() && parts.len() <= 4 {
            self.tuple = Some(parts);
            return true;
        }
        let [first, second, third, fourth] = parts[..] else { return false };
        for set in [first, second].into_iter().filter(|set| set.starts_with('{')) {
            self.list(set, members(set).iter().any(|name| self.heads.contains(name)));
        }
        let candidates = if matches!(fourth, "P" | "R") { [third, fourth] } else { [fourth, third] };
        self.customary_start =
            candidates.into_iter().find(|name| self.heads.contains(name) && !matches!(*name, "P" | "R"));
        if matches!((third, fourth), ("P" | "R" | "{", "P" | "R")) && self.heads.contains(fourth) {
            self.customary_start = Some(fourth);
        }
        true
    }

    /// `The start symbol is E.`
    fn sentence(&mut self, text: &'a str) -> bool {
        let lower = text.to_lowercase();
        let words = text.split(|it| !is_name_character(it) && !is_prime(it));
        let names: Vec<_> = words.filter(|word| self.heads.contains(word)).collect();
        let names_start = ["start symbol", "start variable"].iter().any(|phrase| lower.contains(phrase));
        let (&[name], true) = (&names[..], names_start) else { return false };
        self.declared.start = Some(name);
        true
    }
}
