//! Terminals that behave as operators would: brackets around a choice, linguists' options and lists, and powers.

use itertools::Itertools;

use super::{Review, bare};
use crate::notation::class;
use crate::notation::draft::{Alternative, Definition, Item};
use crate::notation::prose::{is_keyword, is_prose_word};
use crate::notation::source::Span;
use crate::notation::spelling::{before_final_arrow, is_superscript};
use crate::support::{Code, Setting};

/// Names that only a linguist gives to nonterminals, in lower case.
const CATEGORIES: [&str; 16] =
    ["np", "vp", "pp", "dp", "ap", "adjp", "advp", "det", "art", "adj", "adv", "aux", "sn", "sv", "gn", "gv"];

/// Gives at most one warning, since one setting mends all such signs.
pub(super) fn among_terminals(review: &Review) {
    let warn = |span, message: String, help, notation| {
        review.source.warn_of_setting(Code::DoubtfulOperator, span, message, help, Setting::Notation(notation));
    };
    let across_bar = || review.draft.definitions.iter().filter(|_| review.is_plain()).find_map(bracket_across_bar);
    if let Some(span) = linguists_sign(review) {
        let text = review.source.slice(span);
        let help =
            "quote signs that are terminals; if they mark an option or a choice, read the grammar as phrase structure";
        warn(span, format!("the signs in `{text}` are read as terminals"), help, "phrase-structure");
    } else if let Some(span) = review.draft.possible_operator.or_else(across_bar) {
        let message = match review.source.slice(span) {
            sign if sign.contains(['(', '[', '{']) => "brackets are read as terminals".to_owned(),
            sign => format!("`{sign}` is read as a terminal"),
        };
        let help = "quote it if it is a terminal; if it marks an option or a repetition, read the grammar as EBNF";
        warn(span, message, help, "ebnf");
    }
}

/// A bracket that is closed only in a later alternative, as in `a(b | c)d`. In `B → (BB | )`, the closer is a
/// symbol in its own right.
fn bracket_across_bar(definition: &Definition) -> Option<Span> {
    struct Opener {
        closer: &'static str,
        span: Span,
        ends_alternative: bool,
    }
    let mut left_open: Option<Opener> = None;
    for alternative in &definition.alternatives {
        let mut open = Vec::new();
        for (at, item) in alternative.items.iter().enumerate() {
            let opener =
                |closer| Opener { closer, span: item.span, ends_alternative: at + 1 == alternative.items.len() };
            match bare(item) {
                Some("(") => open.push(opener(")")),
                Some("[") => open.push(opener("]")),
                Some("{") => open.push(opener("}")),
                Some(closer @ (")" | "]" | "}")) => {
                    let is_unmatched = open.pop().is_none() && at > 0;
                    if let Some(earlier) = left_open.as_ref().filter(|it| is_unmatched && it.closer == closer) {
                        return Some(earlier.span);
                    }
                }
                _ => {}
            }
        }
        left_open = open.pop().filter(|opener| !opener.ends_alternative).or(left_open);
    }
    None
}

/// `(Det)` or `{N, Pro}` in a grammar of a natural language, or a list of words such as `the, a`.
fn linguists_sign(review: &Review) -> Option<Span> {
    let is_sign = |text: &str| text.contains(['(', '{', ',', '/', '+']);
    if !review.items().filter_map(bare).any(is_sign) {
        return None;
    }
    let is_natural = is_natural_language(review);
    review.draft.definitions.iter().find_map(|definition| {
        definition.alternatives.iter().find_map(|alternative| {
            let is_list = is_word_list(review, alternative, is_natural || definition.alternatives.len() == 1);
            let opens = |item: &Item| matches!(bare(item), Some("(" | "{"));
            // `( NP )` as a whole alternative is a phrase in real parentheses, and `f(x)` is a call.
            let is_optional = |(at, item): (usize, &Item)| match at {
                _ if !opens(item) => false,
                0 => bare(item) == Some("{") || !is_one_group(&alternative.items),
                _ => !review.between(&alternative.items[at - 1], item).is_empty(),
            };
            let is_joined = alternative.items.iter().any(|item| bare(item) == Some("+")) && review.is_name("NP");
            let is_marked = is_natural && (is_joined || alternative.items.iter().enumerate().any(is_optional));
            (is_list || is_marked).then_some(alternative.span)
        })
    })
}

fn is_one_group(items: &[Item]) -> bool {
    items.iter().position(|item| bare(item) == Some(")")).is_none_or(|at| at + 1 == items.len())
}

/// Whether it has linguists' categories, or a lexicon and no terminals but words and brackets.
fn is_natural_language(review: &Review) -> bool {
    let is_category = |name: &str| {
        let name = name.to_lowercase();
        CATEGORIES.contains(&name.as_str()) || name.ends_with("phrase")
    };
    let symbols = review.names.iter().copied().chain(review.items().filter_map(bare));
    let is_content_word = |text: &str| is_prose_word(text) && !is_keyword(text);
    let is_entry = |it: &Alternative| matches!(&it.items[..], [only] if bare(only).is_some_and(is_content_word));
    let is_lexicon = |it: &&Definition| it.alternatives.iter().all(is_entry);
    let is_plain = |text: &str| matches!(text, "(" | ")") || text.chars().all(char::is_alphabetic) && !is_keyword(text);
    symbols.filter(|name| is_category(name)).unique().count() > 1
        || review.draft.definitions.iter().filter(is_lexicon).count() > 1
            && review.items().filter_map(bare).all(is_plain)
}

/// Whether an alternative is different terminals with commas or slashes between them. Unless a list `is_likely`
/// there, they must be words, since `id , num` and `a / b` are ordinary.
fn is_word_list(review: &Review, alternative: &Alternative, is_likely: bool) -> bool {
    let text = review.source.slice(alternative.span);
    if !text.contains([',', '/']) || !alternative.items.iter().all(|item| bare(item).is_some()) {
        return false;
    }
    let list = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    let entries = list.split([',', '/']).map(str::trim).filter(|it| !matches!(*it, "..." | "…")).collect_vec();
    let is_entry =
        |entry: &&str| !entry.is_empty() && entry.chars().all(|it| it.is_alphanumeric() || " '’-".contains(it));
    entries.len() > 1
        && entries.iter().all(is_entry)
        && entries.iter().all_unique()
        && !entries.iter().all(|entry| entry.split(' ').any(is_keyword))
        && (is_likely || entries.iter().all(|entry| is_prose_word(entry)))
}

/// Shorthands that are read as they stand: `0-9` for a range, `a²` or `a^n` for a power, and `→*` for a derivation.
pub(super) fn shorthands(review: &Review) {
    let source = review.source;
    for alternative in review.draft.alternatives() {
        let text = source.slice(alternative.span);
        if text.len() == "0-9".len() && text.ends_with(['9', 'z', 'Z']) && class::has_range(text) {
            let help = "write a range as `0 | 1 | ... | 9`";
            source.warn(Code::DoubtfulOperator, alternative.span, format!("`{text}` is not read as a range"), help);
        }
        if let Some(star) = star_on_arrow(review, alternative) {
            let message = format!("`{}` is read as a terminal, not as part of the arrow", source.slice(star));
            let help = "a derivation is no rule; put a blank after the arrow if this is a terminal";
            source.warn(Code::DoubtfulMark, star, message, help);
        } else if let Some(power) = alternative.items.iter().find(|item| is_exponent(review, item)) {
            let message = format!("`{}` is not read as a power", source.slice(power.span));
            source.warn(Code::DoubtfulOperator, power.span, message, "write the symbols out, or quote the terminal");
        }
    }
}

fn is_exponent(review: &Review, item: &Item) -> bool {
    let Some(text) = bare(item) else { return false };
    let Some(at) = text.find('^') else { return text.contains(is_superscript) };
    // `E^2` and `a^b` are powers of the language itself.
    let (before, after) = review.source.text.split_at(item.span.start() + at);
    before.ends_with(char::is_lowercase)
        && after[1..].starts_with(|it: char| it.is_ascii_digit() || "nmk{*+".contains(it))
}

/// The star of `S →* aSb`. That of `T' →*FT'` is a terminal.
fn star_on_arrow(review: &Review, alternative: &Alternative) -> Option<Span> {
    let is_star = |text: &str| text.starts_with(['*', '∗', '+', '⁺', '^']);
    let first = alternative.items.first().filter(|item| bare(item).is_some_and(is_star))?;
    let before = before_final_arrow(&review.source.text[..first.span.start()])?;
    let (sign, rest) = review.source.slice(alternative.span).split_once(char::is_whitespace)?;
    let is_set_off = before.ends_with(char::is_whitespace) || !rest.contains(' ') && alternative.items.len() > 2;
    (!sign.contains(char::is_alphanumeric) && is_set_off).then(|| review.source.span_of(sign))
}
