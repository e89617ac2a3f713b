//! Names that have no rule, and the names that may have been meant.

use std::num::Wrapping;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Review;
use crate::grammar::Notation;
use crate::notation::abnf;
use crate::notation::draft::{Item, Kind};
use crate::notation::prose::is_prose_word;
use crate::notation::spelling::is_prime;
use crate::support::{Code, Setting};

/// Names longer than this are not checked for slips of the finger.
const LONGEST_CHECKED: usize = 40;
/// Undefined names with one remnant in common, beyond which they are a series and not slips.
const MAX_COMPARED: usize = 4;

pub(super) fn undefined(review: &Review) {
    let Review { source, draft, .. } = *review;
    let defined = || draft.definitions.iter().map(|definition| definition.name.as_ref());
    let mut seen: FxHashSet<&str> = defined().collect();
    let mut undefined = Vec::new();
    let mut quotes_words = false;
    draft.for_each_leaf(|leaf| match &leaf.kind {
        Kind::Nonterminal(name) | Kind::Name(name) | Kind::Bare(name) | Kind::Prose(name) if seen.insert(name) => {
            undefined.push((name.as_ref(), leaf));
        }
        Kind::Literal(text) if !quotes_words => {
            quotes_words = is_prose_word(text) && source.slice(leaf.span).starts_with(['"', '\'']);
        }
        _ => {}
    });
    let proxied = review.proxied_terminals();
    let suspects = undefined.iter().map(|&(name, _)| name).filter(|name| !proxied.contains(name));
    let meant = likely_meant(suspects, defined());
    // Where the rules leave all names in capitals to a lexer, that is the author's convention. A lone one may be a slip.
    let has_lexer = review.notation == Notation::Ebnf
        && !draft.on_characters
        && !defined().any(is_in_capitals)
        && undefined.iter().filter(|(_, leaf)| is_named_as_token(review, leaf)).count() > 2;
    if has_lexer {
        undefined.retain(|(_, leaf)| !is_named_as_token(review, leaf));
    }
    let has_primed_name =
        |text: &str| text.split_once(is_prime).is_some_and(|(stem, _)| stem.len() > 1 && review.is_name(stem));
    for (name, leaf) in undefined {
        let guess = meant.get(name).map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
        let (code, message, help) = match &leaf.kind {
            Kind::Nonterminal(_) => (
                Code::UndefinedName,
                format!("`{name}` has no rule, so it derives nothing{guess}"),
                "give it a rule, or quote it if it is a terminal",
            ),
            Kind::Prose(_) => (
                Code::ProseToken,
                format!("the prose `{name}` is read as one token"),
                "give rules for what it describes",
            ),
            Kind::Name(_) if guess.is_empty() => (
                Code::UndefinedName,
                format!("`{name}` has no rule, so it is read as one token"),
                "give it a rule to spell it out",
            ),
            Kind::Bare(_) if name.contains(char::is_control) => (
                Code::StrayCharacter,
                "this control character is read as a terminal".into(),
                "remove it, or quote it if it is one",
            ),
            Kind::Bare(_) if name.chars().count() > 2 && name.starts_with(['`', '«']) => (
                Code::StrayCharacter,
                format!("the marks in {name} are read as part of the terminal"),
                "use straight quotes",
            ),
            Kind::Bare(_) if has_primed_name(name) => (
                Code::UndefinedName,
                format!("`{name}` has no rule, so it is one terminal"),
                "give it a rule, or put a blank before the apostrophe if a word begins there",
            ),
            // The subscript of the C and Java standards, once pasted.
            _ if name.strip_suffix("opt").is_some_and(|stem| seen.contains(stem.trim_end_matches(['_', '-']))) => {
                let message = format!("`{name}` has no rule, so it is a terminal");
                let help = "write an option as `x?`, and read the grammar as EBNF";
                source.warn_of_setting(Code::UndefinedName, leaf.span, message, help, Setting::Notation("ebnf"));
                continue;
            }
            // Where other words are quoted, a bare one was likely meant to have a rule.
            _ if !guess.is_empty() || quotes_words && is_prose_word(name) => (
                Code::UndefinedName,
                format!("`{name}` has no rule, so it is a terminal{guess}"),
                "quote it if it is a terminal",
            ),
            _ => continue,
        };
        source.warn(code, leaf.span, message, help);
    }
}

/// Whether `leaf` is a name such as `NUMBER`, without brackets.
fn is_named_as_token(review: &Review, leaf: &Item) -> bool {
    let Kind::Name(name) = &leaf.kind else { return false };
    // `DIGIT` and `ALPHA` stand for characters, which the author expects to type.
    let is_characters = abnf::core_name(name).is_some() || name == "LETTER";
    is_in_capitals(name) && !is_characters && review.source.slice(leaf.span) == name
}

fn is_in_capitals(name: &str) -> bool {
    name.chars().filter(|it| it.is_uppercase()).count() > 1 && !name.contains(char::is_lowercase)
}

/// For undefined names, a defined one that is one slip away. Two such names are the same once each
/// has lost at most one character, so only names with a remnant in common are compared: `trem` and
/// `term` both leave `trm`.
fn likely_meant<'d>(
    undefined: impl Iterator<Item = &'d str>,
    defined: impl Iterator<Item = &'d str>,
) -> FxHashMap<&'d str, &'d str> {
    let mut by_remnant: FxHashMap<u64, Vec<&str>> = FxHashMap::default();
    undefined.for_each(|name| remnants(name).for_each(|key| by_remnant.entry(key).or_default().push(name)));
    let mut meant = FxHashMap::default();
    // A printed helper, such as `⟨NOT?⟩`, is named after what it holds.
    for other in defined.filter(|name| !by_remnant.is_empty() && !name.ends_with(['?', '*', '+'])).dedup() {
        let near = remnants(other).filter_map(|key| by_remnant.get(&key)).flat_map(|it| it.iter().take(MAX_COMPARED));
        for &name in near.filter(|name| is_slip(name, other)) {
            meant.entry(name).or_insert(other);
        }
    }
    meant
}

/// Hashes of `name` in lower case: of all of it, and of what is left without each character, the last first.
///
/// A hash is the text as a number in base `BASE`. So that of a remnant is the hash of the prefix before the lost
/// character, shifted by the length of the suffix after it, plus the hash of that suffix.
fn remnants(name: &str) -> impl Iterator<Item = u64> {
    const BASE: Wrapping<u64> = Wrapping(0x9E37_79B9_7F4A_7C15);
    let mut hashes = Vec::new();
    if !(3..=LONGEST_CHECKED).contains(&name.len()) {
        return hashes.into_iter();
    }
    let digits = || name.chars().map(|it| Wrapping(u64::from(it.to_ascii_lowercase())));
    let mut prefixes = Vec::with_capacity(name.len());
    let mut whole = Wrapping(0);
    for digit in digits() {
        prefixes.push(whole);
        whole = whole * BASE + digit;
    }
    hashes.reserve(prefixes.len() + 1);
    hashes.push(whole.0);
    let (mut suffix, mut shift) = (Wrapping(0), Wrapping(1));
    for (prefix, lost) in prefixes.into_iter().rev().zip(digits().rev()) {
        hashes.push((prefix * shift + suffix).0);
        suffix += lost * shift;
        shift *= BASE;
    }
    hashes.into_iter()
}

fn is_slip(name: &str, other: &str) -> bool {
    let is_shouted = |name: &str| !name.contains(char::is_lowercase);
    let stem = |name: &str| name.trim_end_matches(|last: char| last.is_ascii_digit()).len();
    // `NUMBER` beside `number`, `noun` beside `Noun` and `t12` beside `N12` are conventions.
    is_shouted(name) == is_shouted(other)
        && name.starts_with(char::is_uppercase) == other.starts_with(char::is_uppercase)
        && stem(name).min(stem(other)) >= 3
        && stem(name).max(stem(other)) >= 4
        && strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase()) <= 1
}
