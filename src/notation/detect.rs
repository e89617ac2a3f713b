//! Which reader a text is for. The first of these that speaks decides:
//!
//! 1. how the text begins: JSON or XML;
//! 2. the ending of its file;
//! 3. marks that only yacc or only ABNF has;
//! 4. once its rules are found, whether they hold operators: EBNF if so, and else the plain reader, which tells
//!    `letters`, `words` and `bnf` apart.

use std::path::Path;

use super::draft::Draft;
use super::plain::{Operators, Plain};
use super::source::Source;
use super::spelling::is_name_character;
use super::{Notation, abnf, ebnf};
use crate::support::{Code, Result, Setting};

/// Lines that may come before the first rule of an ABNF text with no ending to tell it.
const TITLE_LINES: usize = 50;
/// A bare `<structure>` may also be a left side in BNF.
const XML_BEGINNINGS: [&str; 6] =
    ["<?xml", "<!--", "<structure>\n", "<structure><", "<structure type", "<structure mode"];

pub(super) fn ending(file_name: Option<&Path>) -> String {
    file_name.and_then(Path::extension).map(|it| it.to_string_lossy().to_lowercase()).unwrap_or_default()
}

/// Steps 1 to 3.
pub(super) fn notation(text: &str, ending: &str) -> Option<Notation> {
    let start = text.trim_start();
    if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}'])) {
        return Some(Notation::Json);
    }
    if XML_BEGINNINGS.iter().any(|it| start.starts_with(it)) {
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

/// Step 4, and the reading that follows from it.
pub(super) fn plain_or_ebnf<'a>(source: &Source<'a>, epsilon: Option<&str>) -> Result<(Draft<'a>, Notation)> {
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
    let possible_operator = match plain.operators() {
        Operators::None => None,
        Operators::Unlikely(sign) => Some(source.span_of(sign)),
        Operators::Likely(sign) => {
            let reading = as_ebnf();
            let message = format!("`{sign}` is read as an EBNF operator");
            let help = "if it is a terminal, quote the terminals or read the grammar as BNF";
            source.warn_of_setting(
                Code::DoubtfulOperator,
                source.span_of(sign),
                message,
                help,
                Setting::Notation("bnf"),
            );
            return reading;
        }
        Operators::Certain => return as_ebnf(),
    };
    let (draft, notation) = plain.read(source, None, epsilon)?;
    Ok((Draft { possible_operator, ..draft }, notation))
}

/// A left side `name:`, and a line that only yacc has.
fn is_yacc(text: &str) -> bool {
    if !text.contains(':') {
        return false;
    }
    let lines = || text.lines().map(str::trim);
    // A printed grammar may list `%%` among its terminals.
    let is_printed = ["%terminal ", "%class "].iter().any(|directive| text.starts_with(directive));
    let has_arrow = text.contains("->");
    let has_rule_after_separator = |line: &str| {
        let Some((before, rest)) = line.split_once("%%").filter(|_| line.starts_with('%')) else { return false };
        !is_printed && begins_with_yacc_head(rest) && (!before.is_empty() || !has_arrow)
    };
    // The colon may also end the line of the name, or begin the next.
    let has_head = |line: &str| {
        begins_with_yacc_head(line) || line.ends_with(':') || line.starts_with(':') && !line.starts_with("::")
    };
    lines().any(|line| has_rule_after_separator(line) || line.starts_with("%grmtools"))
        || lines().any(is_yacc_line) && lines().any(has_head)
}

/// `name:` or `name[alias]:`, but not `name ::=` or `name :=`.
fn begins_with_yacc_head(text: &str) -> bool {
    let Some(rest) = text.trim_start().strip_prefix(is_name_character) else { return false };
    let rest = rest.trim_start_matches(|it| is_name_character(it) || it == '-' || it == '.');
    let rest = rest.strip_prefix('[').and_then(|it| it.split_once(']')).map_or(rest, |(_, after)| after);
    rest.trim_start().strip_prefix(':').is_some_and(|rest| !rest.starts_with([':', '=']))
}

/// `%%`, a declaration, or an action that sets `$$`.
fn is_yacc_line(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('%') else {
        return line.contains('{') && (line.contains("$$ =") || line.contains("$$=")) && !line.contains('→');
    };
    let is_separator = rest.strip_prefix('%').is_some_and(|it| it.is_empty() || it.trim_start().starts_with('/'));
    is_separator
        || ["{", "token", "left", "right", "nonassoc", "precedence", "union"].iter().any(|it| rest.starts_with(it))
}

/// Rules have `=`, and outside quotes and comments there is a mark of ABNF and none of another notation.
fn is_abnf(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !line.trim_start().starts_with([';', '#', '`']));
    if !lines().take(TITLE_LINES).any(|line| abnf::head(line).is_some()) {
        return false;
    }
    let code = bare_right_sides(lines().skip_while(|line| abnf::head(line).is_none()));
    let adds_alternatives =
        |line: &str| abnf::head(line).is_some_and(|(_, body)| line[..line.len() - body.len()].ends_with('/'));
    let has_terminators = text.contains(" ;\n");
    let mut words = code.split([' ', '\t', '[', ']', ')']).map(|word| word.trim_start_matches('('));
    let has_own_mark = ["%x", "%d", "%b", "%s\"", "%i\""].iter().any(|mark| code.contains(mark))
        || code.contains('/') && code.contains('"')
        || lines().any(adds_alternatives)
        || words.any(|word| is_abnf_repetition(word) || abnf::core_name(word) == Some(word) && !has_terminators);
    has_own_mark && !has_mark_of_ebnf(&code)
}

/// The lines as one text, without left sides and comments, and with one `"` for each quotation.
/// `s = "a|b" / x ; note` leaves `" / x`.
fn bare_right_sides<'t>(lines: impl Iterator<Item = &'t str>) -> String {
    let mut code = String::new();
    for line in lines {
        let body = abnf::head(line).map_or(line, |(_, body)| body);
        let outside_quotes = itertools::join(body.split('"').step_by(2), "\"");
        code += outside_quotes.split(';').next().unwrap_or_default();
        code.push(' ');
    }
    code
}

/// `1*x`, `*x`, `2DIGIT` or `3"a"`.
fn is_abnf_repetition(word: &str) -> bool {
    let operand = word.trim_start_matches(|it: char| it.is_ascii_digit() || it == '*');
    let count = &word[..word.len() - operand.len()];
    let is_plain = operand.starts_with(['"', '(']) || abnf::core_name(operand).is_some();
    !count.is_empty() && is_plain || count.contains('*') && operand.starts_with(char::is_alphabetic)
}

fn has_mark_of_ebnf(code: &str) -> bool {
    let is_starred = |word: &str| {
        let operand = word.strip_prefix('1').unwrap_or(word).strip_prefix('*');
        operand.is_some_and(|it| it.starts_with(|first: char| first.is_alphabetic() || "(\"<".contains(first)))
    };
    // RFC 822 and the older RFCs of HTTP have bars, but no EBNF has a star before its operand.
    let is_old_rfc = code.contains('"') && !code.contains(',') && code.split(' ').any(is_starred);
    code.contains('|') && !is_old_rfc
        || code.contains(['{', '\'', '→', '='])
        || ["->", "\",", "*)"].iter().any(|mark| code.contains(mark))
}
