//! Turns a text into lines of tokens, without its comments, its Markdown fences and its `%` directives.

use super::lexer::{Lexer, Token, is_comment};
use super::page::Page;
use crate::notation::source::Source;
use crate::notation::spelling::holds_arrow;
use crate::support::{Code, Result, Setting};

pub(super) enum Line<'a> {
    /// Text around the Markdown fences that hold the rules.
    Prose(&'a str),
    /// At least one token, and the bytes of white space before it.
    Tokens(Vec<Token<'a>>, usize),
}

/// What the directives declare goes into `page`.
pub(super) fn read<'a>(source: &Source<'a>, lexer: &mut Lexer<'a>, page: &mut Page<'a>) -> Result<Vec<Line<'a>>> {
    let has_fences = source.text.split("```").skip(1).step_by(2).any(holds_arrow) && source.text.lines().any(is_fence);
    let mut is_prose = has_fences;
    let mut lines = Vec::new();
    for line in source.text.lines() {
        let text = line.trim_start();
        is_prose ^= has_fences && is_fence(line);
        if is_prose && !text.is_empty() && !is_comment(text) {
            lines.push(Line::Prose(text));
        } else if !lexer.is_in_comment() && is_comment(text) && text.trim_end() != ";" {
            directive(source, text, lexer, page)?;
        } else {
            let mut tokens = Vec::new();
            lexer.line(source, text, &mut tokens);
            if !tokens.is_empty() {
                lines.push(Line::Tokens(tokens, line.len() - text.len()));
            }
        }
    }
    lexer.warn_of_open_comment(source);
    Ok(lines)
}

fn is_fence(line: &str) -> bool {
    line.trim_start().starts_with("```")
}

/// Reads a line that begins like a comment, and does nothing if it is one.
fn directive<'a>(source: &Source<'a>, line: &'a str, lexer: &mut Lexer<'a>, page: &mut Page<'a>) -> Result<()> {
    let Some(rest) = line.strip_prefix('%') else { return Ok(()) };
    // NLTK's files have `% start S`, where anything else after `% ` is a comment.
    let is_start = rest.trim().strip_prefix("start ").is_some_and(|name| lexer.heads.contains(name.trim()));
    let rest = if is_start { rest.trim_start() } else { rest };
    let (name, arguments) = rest.split_once(char::is_whitespace).unwrap_or((rest, &rest[rest.len()..]));
    let span = source.span_of(line);
    match name {
        "start" => {
            let mut tokens = Vec::new();
            lexer.line(source, arguments, &mut tokens);
            let missing = || source.error(Code::BadDeclaration, span, "`%start` needs the name of the start symbol");
            page.start = Some(*tokens.first().ok_or_else(missing)?);
        }
        "class" | "terminal" | "token" => {
            lexer.has_classes |= name == "class";
            lexer.line(source, arguments, &mut page.alphabet);
        }
        "left" | "right" | "nonassoc" | "precedence" => {
            let help = "put `%%` between the declarations and the rules, or read the grammar as yacc";
            let refusal = source.diagnostic(Code::BadDeclaration, span, "precedence is read only in a yacc grammar");
            return Err(refusal.with_help(help).with_setting(Setting::Notation("yacc")).into());
        }
        _ => {}
    }
    Ok(())
}
