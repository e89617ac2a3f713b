//! Refuses by name what looks like a grammar, but means something else or is in a notation that is not read.

use super::source::Source;
use super::spelling::{arrow_at, is_name_character};
use super::{antlr, yacc};
use crate::support::{Code, Diagnostic, Result};

struct Foreign {
    name: &'static str,
    endings: &'static [&'static str],
    /// Takes a line without the blanks at its ends.
    is_mark: fn(&str) -> bool,
    help: &'static str,
}

/// Another tool's grammar shows its marks long before this.
const SAMPLED_LINES: usize = 3000;

const AS_EBNF: &str = "write its parser rules as EBNF, with its tokens as terminals";

const FOREIGN: [Foreign; 7] = [
    Foreign {
        name: "an ANTLR grammar inside another text",
        endings: &[],
        is_mark: antlr::has_header,
        help: "remove all that stands before this line and after the last rule",
    },
    Foreign { name: "a Lark grammar", endings: &["lark"], is_mark: is_lark, help: AS_EBNF },
    Foreign { name: "a tree-sitter grammar", endings: &["js"], is_mark: is_tree_sitter, help: AS_EBNF },
    Foreign { name: "a Lemon grammar", endings: &["lemon"], is_mark: is_lemon, help: "write its rules as yacc" },
    Foreign {
        name: "a parsing expression grammar (PEG)",
        endings: &["peg", "pegjs", "peggy", "pest"],
        is_mark: is_peg,
        help: "its choices are ordered, so it does not mean what the same rules mean in a context-free grammar",
    },
    Foreign {
        name: "a feature grammar",
        endings: &["fcfg"],
        is_mark: has_features,
        help: "write a nonterminal for each combination of features, such as NP_sg",
    },
    Foreign {
        name: "a Prolog grammar (DCG)",
        endings: &["dcg"],
        is_mark: is_dcg,
        help: "write its rules without commas and brackets, as in `np -> det noun | 'she'`",
    },
];

const MENHIR: &str = "a Menhir or ocamlyacc grammar";

/// Their marks count only in a text that looks like yacc.
const RELATIVES_OF_YACC: [Foreign; 3] = [
    Foreign {
        name: "a Jison grammar",
        endings: &["jison"],
        is_mark: is_jison,
        help: "keep its declarations and rules as yacc, without the `%lex` section and with rules for its operators",
    },
    Foreign {
        name: MENHIR,
        endings: &["mly"],
        is_mark: is_menhir,
        help: "write its rules as yacc: with no parameters, no `x =`, and no bar before the first alternative",
    },
    Foreign {
        name: "a Happy grammar",
        endings: &["ly"],
        is_mark: is_happy,
        help: "write its rules as yacc, with its tokens after `%token` and without the Haskell",
    },
];

pub(super) fn refuse(source: &Source, ending: &str) -> Result<()> {
    if RELATIVES_OF_YACC.iter().any(|it| it.endings.contains(&ending)) {
        return refuse_relative_of_yacc(source, ending);
    }
    recognise(&FOREIGN, source, ending).map_or(Ok(()), |(foreign, line)| refusal(source, foreign, line))
}

/// A file that uses nothing of its own tool's is read as yacc.
pub(super) fn refuse_relative_of_yacc(source: &Source, ending: &str) -> Result<()> {
    match recognise(&RELATIVES_OF_YACC, source, ending) {
        Some((foreign, line)) if !yacc::is_also_yacc(source.text, foreign.name == MENHIR) => {
            refusal(source, foreign, line)
        }
        _ => Ok(()),
    }
}

/// The tool, and the line that shows it unless the ending does.
fn recognise<'f, 'a>(
    tools: &'f [Foreign],
    source: &Source<'a>,
    ending: &str,
) -> Option<(&'f Foreign, Option<&'a str>)> {
    let marked = || {
        let mut lines = source.text.lines().take(SAMPLED_LINES).map(str::trim);
        lines.find_map(|line| Some((tools.iter().find(|it| (it.is_mark)(line))?, Some(line))))
    };
    tools.iter().find(|it| it.endings.contains(&ending)).map(|it| (it, None)).or_else(marked)
}

fn refusal(source: &Source, foreign: &Foreign, line: Option<&str>) -> Result<()> {
    let message = format!("this is {}, which gramlens does not read", foreign.name);
    let refusal = line.map_or_else(
        || Diagnostic::new(Code::ForeignFormat, &message),
        |it| source.diagnostic(Code::ForeignFormat, source.span_of(it), &message),
    );
    Err(refusal.with_help(foreign.help).into())
}

/// What follows the name that `text` begins with.
fn after_name(text: &str) -> Option<&str> {
    Some(text.strip_prefix(is_name_character)?.trim_start_matches(is_name_character))
}

fn is_lark(line: &str) -> bool {
    let is_inlined = line.strip_prefix('?').and_then(after_name).is_some_and(|it| it.trim_start().starts_with(':'));
    is_inlined || line.starts_with("%import ") || line.starts_with("%ignore ")
}

fn is_tree_sitter(line: &str) -> bool {
    ["module.exports = grammar(", "export default grammar(", "\"rules\": {"].iter().any(|mark| line.starts_with(mark))
}

fn is_lemon(line: &str) -> bool {
    ["%token_type", "%token_prefix", "%syntax_error"].iter().any(|mark| line.starts_with(mark))
}

fn is_jison(line: &str) -> bool {
    matches!(line.split_whitespace().next(), Some("%lex" | "/lex" | "%ebnf"))
}

fn is_menhir(line: &str) -> bool {
    let code = line.trim_start_matches("%{").trim_end_matches("%}").trim();
    let module = code.strip_prefix("open ").filter(|name| name.starts_with(char::is_uppercase));
    ["%start <", "%start<", "%inline ", "%public ", "%parameter", "%on_error_reduce"]
        .iter()
        .any(|it| line.starts_with(it))
        || module.and_then(after_name).is_some_and(|rest| matches!(rest, "" | ";;"))
        || line.starts_with("(* ") && line.ends_with(" *)")
}

/// In a literate file the lines of code begin with `>`.
fn is_happy(line: &str) -> bool {
    let line = line.trim_start_matches(['>', ' ']);
    let has_braces = |mark: &str| line.strip_prefix(mark).is_some_and(|rest| rest.trim_start().starts_with('{'));
    ["%tokentype", "%monad", "%lexer"].into_iter().any(has_braces)
}

fn is_peg(line: &str) -> bool {
    let Some(rest) = after_name(line).map(str::trim_start) else { return false };
    rest.starts_with("<- ") || rest.starts_with('←') || ["= _{", "= @{", "= ${"].iter().any(|it| rest.starts_with(it))
}

/// `noun --> [cat].`
fn is_dcg(line: &str) -> bool {
    let body = after_name(line).and_then(|rest| rest.trim_start().strip_prefix("-->"));
    line.starts_with(char::is_lowercase)
        && body.and_then(|it| it.trim_start().strip_prefix('[')).and_then(after_name) == Some("].")
}

/// `NP[NUM=?n] -> …` or `S -> NP[NUM=?n] …`, as NLTK writes them.
fn has_features(line: &str) -> bool {
    let Some(rest) = after_name(line) else { return false };
    let is_bundle = |text: &str| {
        let feature = text.strip_prefix('[').and_then(after_name).and_then(|it| it.strip_prefix('='));
        feature.is_some_and(|value| value.starts_with(|it: char| it.is_alphanumeric() || "?<[".contains(it)))
    };
    let body = arrow_at(rest.trim_start()).map(|arrow| rest.trim_start()[arrow.length..].trim_start());
    is_bundle(rest) && line.contains("->")
        || rest.trim_start().starts_with("->") && body.and_then(after_name).is_some_and(is_bundle)
}
