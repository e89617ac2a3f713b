//! Which reader a text is for, by the ending of its file and by marks that only one notation has.
//!
//! What has no such mark goes to the plain reader, which tells `letters`, `words`, `bnf` and `ebnf` apart.

use std::path::Path;

use super::spelling::is_name_character;
use super::{Notation, abnf};

/// Lines that may come before the first rule of an ABNF text with no ending to tell it.
const TITLE_LINES: usize = 50;

pub(super) fn ending(file_name: Option<&Path>) -> String {
    file_name.and_then(Path::extension).map(|it| it.to_string_lossy().to_lowercase()).unwrap_or_default()
}

pub(super) fn notation(text: &str, ending: &str) -> Option<Notation> {
    let start = text.trim_start();
    if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}'])) {
        return Some(Notation::Json);
    }
    if ["<?xml", "<!--", "<structure>\n", "<structure><", "<structure type", "<structure mode"]
        .iter()
        .any(|it| start.starts_with(it))
    {
        return Some(Notation::Jflap);
    }
    match ending {
        "y" | "yy" | "ypp" | "yxx" | "y++" | "yacc" | "bison" => Some(Notation::Yacc),
        "jff" | "jflap" => Some(Notation::Jflap),
        "json" => Some(Notation::Json),
        "abnf" => Some(Notation::Abnf),
        _ if is_yacc(text) => Some(Notation::Yacc),
        _ if ending.ends_with("ebnf") => Some(Notation::Ebnf),
        _ => is_abnf(text).then_some(Notation::Abnf),
    }
}

/// `name:` after `%%` or after a declaration, or with an action that sets `$$`.
fn is_yacc(text: &str) -> bool {
    let is_head = |text: &str| {
        let rest = text
            .trim_start()
            .strip_prefix(is_name_character)
            .map(|it| it.trim_start_matches(|it| is_name_character(it) || it == '-' || it == '.'));
        let rest = rest.map(|rest| rest.strip_prefix('[').and_then(|it| it.split_once(']')).map_or(rest, |it| it.1));
        rest.and_then(|rest| rest.trim_start().strip_prefix(':')).is_some_and(|rest| !rest.starts_with([':', '=']))
    };
    if !text.contains(':') {
        return false;
    }
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    let has_head =
        || lines().any(|line| is_head(line) || line.starts_with(':') && !line.starts_with("::") || line.ends_with(':'));
    let is_marked = |line: &str| match line.strip_prefix('%') {
        Some(rest) => {
            rest.strip_prefix('%').is_some_and(|it| it.is_empty() || it.trim_start().starts_with('/'))
                || ["{", "token", "left", "right", "nonassoc", "precedence", "union"]
                    .iter()
                    .any(|it| rest.starts_with(it))
        }
        None => line.contains('{') && (line.contains("$$ =") || line.contains("$$=")) && !line.contains('→'),
    };
    let is_printed = ["%terminal ", "%class "].iter().any(|directive| text.starts_with(directive));
    let has_arrow = text.contains("->");
    let is_inline = |line: &str| {
        line.starts_with('%')
            && !is_printed
            && line.split_once("%%").is_some_and(|(before, rest)| is_head(rest) && (!before.is_empty() || !has_arrow))
    };
    let is_grmtools = |line: &str| line.starts_with("%grmtools");
    let mut marks = lines().filter(|line| is_marked(line) || is_inline(line) || is_grmtools(line));
    marks
        .next()
        .is_some_and(|first| has_head() || [first].into_iter().chain(marks).any(|it| is_inline(it) || is_grmtools(it)))
}

/// Rules have `=`, and outside quotes and comments there is a mark of ABNF and none of another notation.
fn is_abnf(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !line.trim_start().starts_with([';', '#', '`']));
    if !lines().take(TITLE_LINES).any(|line| abnf::head(line).is_some()) {
        return false;
    }
    let mut code = String::new();
    for line in lines().skip_while(|line| abnf::head(line).is_none()) {
        let unquoted = itertools::join(abnf::head(line).map_or(line, |it| it.1).split('"').step_by(2), "\"");
        code.extend([unquoted.split(';').next().unwrap_or_default(), " "]);
    }
    let is_repetition = |word: &str| {
        let operand = word.trim_start_matches(|it: char| it.is_ascii_digit() || it == '*');
        let count = &word[..word.len() - operand.len()];
        let is_plain = operand.starts_with(['"', '(']) || abnf::core_name(operand).is_some();
        !count.is_empty() && is_plain || count.contains('*') && operand.starts_with(char::is_alphabetic)
    };
    let mut words = code.split([' ', '\t', '[', ']', ')']).map(|word| word.trim_start_matches('('));
    let is_marked = ["%x", "%d", "%b", "%s\"", "%i\""].iter().any(|mark| code.contains(mark))
        || code.contains('/') && code.contains('"')
        || lines().any(|line| abnf::head(line).is_some_and(|(_, body)| line[..line.len() - body.len()].ends_with('/')))
        || words.any(|word| is_repetition(word) || abnf::core_name(word) == Some(word) && !text.contains(" ;\n"));
    // RFC 822 and the older RFCs of HTTP have bars, but no EBNF has a star before its operand.
    let is_starred = |word: &str| {
        let operand = word.strip_prefix('1').unwrap_or(word).strip_prefix('*');
        operand.is_some_and(|it| it.starts_with(|first: char| first.is_alphabetic() || "(\"<".contains(first)))
    };
    is_marked
        && (!code.contains('|') || code.contains('"') && !code.contains(',') && code.split(' ').any(is_starred))
        && !code.contains(['{', '\'', '→', '='])
        && !code.contains("->")
        && !code.contains("\",")
        && !code.contains("*)")
}
