//! Signs that an alternative was meant to be empty, and is not.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::{Review, bare};
use crate::notation::draft::{Alternative, Kind};
use crate::notation::prose::means_empty;
use crate::notation::source::Span;
use crate::notation::spelling::is_epsilon_letter;
use crate::support::{Code, Setting, only_character};

/// Terminals that courses and tools use for ε.
const STAND_INS: [&str; 28] = [
    "e", "E", "$", "#", "_", "^", "@", "&", "~", "?", "!", "€", "£", "Ø", "∅", "empty", "EMPTY", "null", "NULL", "nil",
    "none", "void", "ø", "∧", "ϕ", "φ", "Φ", "\"",
];
/// Words for ε, beside those that `means_empty` knows.
const WORDS: [&str; 3] = ["epsilon", "eps", "leer"];
/// Ordinary terminals, which mean ε only in brackets or among glued letters.
const WEAK_WORDS: [&str; 3] = ["nil", "null", "none"];

/// Nobody writes ε beside symbols, so those are likely a remark or a misread bar, as in `aSb or ε`.
pub(super) fn beside_symbols(review: &Review) {
    let source = review.source;
    for alternative in review.draft.alternatives().filter(|it| !it.items.is_empty()) {
        if source.slice(alternative.span).is_ascii() {
            continue;
        }
        // The text that is left once nonterminals and quotations are taken out.
        let certain = alternative.items.iter().filter(|item| bare(item).is_none());
        let bounds = certain.flat_map(|item| [item.span.start(), item.span.end()]);
        let bounds = [alternative.span.start()].into_iter().chain(bounds).chain([alternative.span.end()]);
        let mut rest = bounds.tuples().filter_map(|(start, end)| source.text.get(start..end));
        if let Some(letter) = rest.find_map(|text| text.matches(is_epsilon_letter).next()) {
            let message = "ε stands beside other symbols here, so this alternative is not empty";
            let help = "put `|` between alternatives, and two blanks and `#` before a comment";
            source.warn(Code::DoubtfulEpsilon, source.span_of(letter), message, help);
        }
    }
}

/// In a grammar with no ε-rule, a stand-in that only ever stands alone is likely meant as one.
pub(super) fn stand_ins(review: &Review) {
    let Review { source, draft, grammar, .. } = *review;
    if review.has_epsilon_rule() {
        return;
    }
    let odd_sign = only_odd_sign(review);
    // Where each stand-in first stands, or `None` once it has been seen beside another symbol.
    let mut alone: IndexMap<&str, Option<Span>, FxBuildHasher> = IndexMap::default();
    for alternative in draft.alternatives() {
        if spells_epsilon(review, alternative) {
            let message = format!("`{}` is not read as the empty word", source.slice(alternative.span));
            source.warn(Code::DoubtfulEpsilon, alternative.span, message, "write a bare ε for that");
            continue;
        }
        for item in &alternative.items {
            if let Kind::Bare(text) | Kind::Nonterminal(text) = &item.kind
                && text.len() <= "empty".len()
                && (STAND_INS.contains(&text.as_ref()) || odd_sign == Some(text))
            {
                let first = alone.entry(text).or_insert(Some(item.span));
                *first = first.filter(|_| alternative.items.len() == 1);
            }
        }
    }
    let has_terminal = |text: &str| grammar.terminals().any(|terminal| terminal == text);
    let proxied = review.proxied_terminals();
    for (text, span) in alone {
        // Other terminals may show that it is one of a family: `e` after `d`, `null` beside `true`, `!` beside `-`.
        let has_company = match text {
            "e" => {
                has_terminal("d")
                    || grammar.terminals().filter(|it| it.len() == 1 && ("f"..="w").contains(it)).count() > 2
            }
            "null" | "nil" => has_terminal("true"),
            "none" | "void" => !review.has_capitals || grammar.terminals().any(|it| it != text && it.len() > 1),
            "!" | "~" | "^" | "&" => has_terminal("-") || has_terminal("*"),
            _ => review.is_name(text),
        };
        if let Some(span) = span.filter(|_| !has_company && !proxied.contains(text)) {
            let message = format!("`{text}` is read as a symbol, not as ε");
            let help = "quote it if it is a terminal, or else name it as the sign for ε";
            source.warn_of_setting(Code::DoubtfulEpsilon, span, message, help, Setting::Epsilon(text.to_owned()));
        }
    }
}

/// The one terminal of a textbook grammar that is no ASCII letter or digit, as in `S → aSb | □`, if it is not ASCII.
fn only_odd_sign<'r>(review: &Review<'r>) -> Option<&'r str> {
    let is_odd = |text: &&str| !text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let sign = review.items().filter_map(bare).filter(is_odd).all_equal_value().ok()?;
    let is_sign = only_character(sign).is_some_and(|it| !it.is_ascii()) && review.grammar.terminals().count() > 1;
    (is_sign && review.has_capitals).then_some(sign)
}

/// Whether an alternative is ε in quotes, or a word for it in some language or wrapping.
pub(super) fn spells_epsilon(review: &Review, alternative: &Alternative) -> bool {
    let text = review.source.slice(alternative.span);
    let core = text.trim_matches(['<', '>', '⟨', '⟩', '(', ')', '[', ']', '\\', ' ']);
    let is_in = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(core));
    let is_named = match alternative.items.len() {
        1 if text == core => (means_empty(core) || is_in(&WORDS)) && !STAND_INS.contains(&text),
        _ => {
            means_empty(core)
                || is_in(&WORDS)
                || is_in(&WEAK_WORDS) && review.is_plain() && !text.starts_with(['(', '['])
        }
    };
    let is_quoted = matches!(text.trim_matches(['"', '\'']), "ε" | "epsilon" | "\\e");
    (is_named || is_quoted) && alternative.items.iter().all(|it| matches!(it.kind, Kind::Bare(_) | Kind::Literal(_)))
}
