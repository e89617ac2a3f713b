//! Tells the forms in which specifications are published: an RFC, GBNF, and the rarer dialects of EBNF.

use super::draft::Draft;
use super::source::Source;
use super::token_directives::{PASS, TERMINALS};
use super::{Notation, ReadOptions, abnf, detect, ebnf, gbnf};
use crate::support::Result;

/// Endings that say nothing against a specification.
const OPEN_ENDINGS: [&str; 6] = ["", "txt", "text", "md", "bnf", "grammar"];

fn is_gbnf(text: &str, ending: &str) -> bool {
    ending == "gbnf" && gbnf::begins_with_rule(text)
}

/// The notation of such a text. Marks of other notations in its prose or its comments count for nothing.
pub(super) fn notation(text: &str, ending: &str) -> Option<Notation> {
    if is_gbnf(text, ending) {
        Some(Notation::Ebnf)
    } else if (OPEN_ENDINGS.contains(&ending) || ending == "abnf") && abnf::is_abnf_document(text) {
        Some(Notation::Abnf)
    } else {
        (OPEN_ENDINGS.contains(&ending) && has_dialect_mark(text)).then_some(Notation::Ebnf)
    }
}

/// Whether a rule has ISO's other brackets, Go's back quotes or a comment for a right side, or W3C's tokens follow.
fn has_dialect_mark(text: &str) -> bool {
    let is_marked = |body: &str| {
        let has_pair = |opener, closer| body.split_once(opener).is_some_and(|(_, rest)| rest.contains(closer));
        let is_iso = body.contains(['"', '\'']) && (has_pair("(/", "/)") || has_pair("(:", ":)"));
        let is_go = has_pair(" `", "` ") || body.starts_with("/*") && body.ends_with("*/ .");
        body.ends_with([';', '.']) && is_iso || body.ends_with(" .") && is_go
    };
    if text.contains("::=") {
        return text.lines().any(|line| matches!(line.split_whitespace().next(), Some(TERMINALS | PASS)));
    }
    let mut bodies = text.lines().filter_map(abnf::head).map(|(_, body)| body.trim_end());
    bodies.any(|body| is_marked(body) || is_marked(body.trim_start()))
        && !text.lines().any(|line| line.trim() == "%%" || line.contains(" -> ") || line.contains('→'))
}

/// The EBNF of `source`, where the options say more of it than its text does.
pub(super) fn read_ebnf<'a>(
    source: &Source<'a>,
    options: &ReadOptions,
    epsilon: Option<&str>,
) -> Option<Result<Draft<'a>>> {
    match options.notation {
        None | Some(Notation::Ebnf) if is_gbnf(source.text, &detect::ending(options.file_name.as_deref())) => {
            Some(gbnf::read(source))
        }
        Some(Notation::Ebnf) => Some(ebnf::read_named(source, epsilon)),
        _ => None,
    }
}
