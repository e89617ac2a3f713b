//! Grammars saved by JFLAP 7 (`<left>`, `<right>`) and JFLAP 8 (`<lhs>`, `<rhs>`, with alphabets).

use roxmltree::{Document, Node};
use rustc_hash::FxHashSet;

use super::draft::{Alternative, Definition, Draft, Kind};
use super::limits::check_depth;
use super::source::{Source, Span};
use super::spelling::is_epsilon;
use crate::support::{Code, Result, only_character};

/// Bytes in the longest symbol of an alphabet that is looked for in a right side.
const LONGEST_SYMBOL: usize = 64;
/// The marks around text in which a `<` begins no element.
const OPAQUE_SECTIONS: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];

fn span(node: Node) -> Span {
    Span::new(node.range().start, node.range().end)
}

fn child<'d>(node: Node<'d, 'd>, tags: &[&str]) -> Option<Node<'d, 'd>> {
    node.children().find(|child| tags.contains(&child.tag_name().name()))
}

fn text<'d>(node: Option<Node<'d, 'd>>) -> &'d str {
    node.and_then(|node| node.text()).unwrap_or_default().trim()
}

pub(super) fn read<'a>(source: &Source<'a>, epsilon: Option<&str>) -> Result<Draft<'a>> {
    check_nesting(source)?;
    let document = Document::parse(source.text).map_err(|error| {
        let at = source.span_at(error.pos().row as usize, error.pos().col as usize);
        source.error(Code::MalformedFile, at, format!("this is not sound XML: {error}"))
    })?;
    let root = document.root_element();
    check_kind(source, root)?;
    let section = |kind: &str| root.descendants().find(|node| node.attribute("type") == Some(kind));
    let alphabet = |kind: &str| -> FxHashSet<&str> {
        let symbols = section(kind).into_iter().flat_map(|node| node.children()).filter(Node::is_element);
        symbols.map(|symbol| text(Some(symbol))).filter(|symbol| !symbol.is_empty()).collect()
    };
    let (variables, terminals) = (alphabet("variable_alph"), alphabet("terminal_alph"));
    let is_variable = |symbol: &str| {
        variables.contains(symbol)
            || !terminals.contains(symbol) && only_character(symbol).is_some_and(char::is_uppercase)
    };
    let is_known = |symbol: &str| variables.contains(symbol) || terminals.contains(symbol);

    let mut draft = Draft::default();
    for production in root.descendants().filter(|node| node.has_tag_name("production")) {
        let (left, right) = (child(production, &["left", "lhs"]), child(production, &["right", "rhs"]));
        let (name, body) = (text(left), text(right));
        let [left, right] = [left, right].map(|side| span(side.unwrap_or(production)));
        if name.is_empty() && body.is_empty() {
            continue;
        }
        if !is_variable(name) {
            let message = format!(
                "the left side `{name}` is not one variable, so this grammar is unrestricted, not context-free"
            );
            return Err(source.error(Code::NotContextFree, left, message));
        }
        if variables.is_empty() && body.contains([' ', '|']) {
            let help = "JFLAP takes each character for a symbol, and needs a row for each alternative";
            source.warn(Code::DoubtfulMark, right, "a blank here is skipped, and a bar is a terminal", help);
        }
        let symbols = if is_epsilon(body, epsilon) && !is_known(body) { Vec::new() } else { split(body, is_known) };
        let kind = |symbol: &str| {
            let name = symbol.to_owned().into();
            if is_variable(symbol) { Kind::Nonterminal(name) } else { Kind::Bare(name) }
        };
        let items = symbols.into_iter().map(|symbol| kind(symbol).at(right)).collect();
        draft.definitions.push(Definition::new(name.to_owned(), left, vec![Alternative::new(items, right)]));
    }
    let start = section("start_var").and_then(|node| child(node, &["value"])).filter(|&it| !text(Some(it)).is_empty());
    draft.start = start.map(|value| (text(Some(value)).to_owned().into(), span(value)));
    Ok(draft)
}

/// The longest symbols of the alphabets, and else single characters.
fn split(mut body: &str, is_known: impl Fn(&str) -> bool) -> Vec<&str> {
    let mut symbols = Vec::new();
    while let Some(first) = body.chars().next() {
        let known = (2..=LONGEST_SYMBOL).rev().find(|&length| body.get(..length).is_some_and(&is_known));
        let (symbol, rest) = body.split_at(known.unwrap_or(first.len_utf8()));
        symbols.push(symbol);
        body = rest.trim_start();
    }
    symbols
}

fn check_kind(source: &Source, root: Node) -> Result<()> {
    let named = child(root, &["type"]);
    let kind = root.attribute("type").unwrap_or(text(named)).to_lowercase();
    let what = match kind.as_str() {
        _ if !root.has_tag_name("structure") => "an XML file that JFLAP did not write".to_owned(),
        "grammar" => return Ok(()),
        "fa" | "fsa" => "a JFLAP finite automaton".to_owned(),
        "pda" => "a JFLAP pushdown automaton".to_owned(),
        "turing" | "turingbb" | "tm" => "a JFLAP Turing machine".to_owned(),
        "re" | "regex" => "a JFLAP regular expression".to_owned(),
        _ => format!("a JFLAP file of the type `{kind}`"),
    };
    let help = "JFLAP's Convert menu turns an automaton into a grammar";
    Err(source.error_with_help(
        Code::ForeignFormat,
        span(named.unwrap_or(root)),
        format!("this is {what}, not a grammar"),
        help,
    ))
}

/// The XML parser recurses into elements. This counts no fewer levels than it would enter.
fn check_nesting(source: &Source) -> Result<()> {
    let mut depth = 0usize;
    let mut rest = source.text;
    while let Some(at) = rest.find('<') {
        let tag = &rest[at..];
        let opaque = OPAQUE_SECTIONS.into_iter().find(|(opener, _)| tag.starts_with(opener));
        let end = match opaque {
            Some((opener, closer)) => tag[opener.len()..].find(closer).map(|end| opener.len() + end),
            None => end_of_tag(tag),
        };
        let Some(end) = end else { break };
        if opaque.is_none() && !tag[..end].ends_with('/') {
            depth = if tag.starts_with("</") { depth.saturating_sub(1) } else { depth + 1 };
        }
        check_depth(source, depth, source.span_of(&tag[..1]))?;
        rest = &tag[end..];
    }
    Ok(())
}

/// The offset of the first `>` that is not in the quoted value of an attribute.
fn end_of_tag(tag: &str) -> Option<usize> {
    let mut open_quote = None;
    for (at, character) in tag.char_indices() {
        match (open_quote, character) {
            (None, '>') => return Some(at),
            (None, '"' | '\'') => open_quote = Some(character),
            (Some(quote), _) if quote == character => open_quote = None,
            _ => {}
        }
    }
    None
}
