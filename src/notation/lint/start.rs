//! Signs that the start symbol, or another left side, is not the one that the author meant.

use rustc_hash::FxHashSet;

use super::{Review, bare};
use crate::grammar::{Nonterminal, Notation};
use crate::notation::draft::Definition;
use crate::notation::prose::{is_word, is_word_letter};
use crate::notation::spelling::{is_capital_name, is_prime};
use crate::support::{Code, Setting, only_character};

/// A left side that no rule uses, and whose name ends in one that rules do use: `★S → SS | a`.
pub(super) fn label_in_name(review: &Review) {
    let terminals = || review.items().filter_map(bare);
    let is_suspect = |it: &&Definition| review.is_bare_head(it) && !review.used.contains(it.name.as_ref());
    let mut suspects = review.draft.definitions.iter().filter(is_suspect).peekable();
    if suspects.peek().is_none() {
        return;
    }
    // Where `S` has no rule of its own, it is part of a terminal such as `aSb`.
    let capitals: FxHashSet<_> = terminals().flat_map(str::chars).filter(|it| it.is_uppercase()).collect();
    for definition in suspects {
        let name = definition.name.as_ref();
        let Some((label, tail)) = last_name(name, review.is_spaced) else { continue };
        let is_glued_capital = is_capital_name(tail) && tail.starts_with(|it| capitals.contains(&it));
        let is_plain_word = label.ends_with(|it: char| it.is_ascii_alphabetic());
        if is_glued_capital || review.used.contains(tail) && !is_plain_word {
            let message = format!("`{name}` is read as one nonterminal, which no rule uses, and not as `{tail}`");
            let help = "put a label on a line of its own, after `#`";
            review.source.warn(Code::DoubtfulSplit, definition.span, message, help);
        }
    }
}

/// Cuts `name` before the ASCII name that it ends in, unless it is an ordinary compound such as `top-level` or `Věta`.
fn last_name(name: &str, is_spaced: bool) -> Option<(&str, &str)> {
    let is_part = |it: char| it.is_ascii_alphanumeric() || is_prime(it) || "_-./".contains(it);
    let is_latin = |it: char| it.is_alphabetic() && it < 'Ͱ';
    let tail = name[name.trim_end_matches(is_part).len()..].trim_start_matches(|it: char| !it.is_ascii_alphabetic());
    let label = &name[..name.len() - tail.len()];
    if !label.is_empty() && !tail.is_empty() && !label.ends_with(is_latin) && !matches!(label, "_" | "$") {
        return Some((label, tail));
    }
    // The label may be letters too: `II.S → a S b`, and among glued letters, `GS→aSb`.
    let (label, capital) = name.split_at(name.rfind(char::is_uppercase).filter(|&at| at > 0)?);
    let is_label = label.ends_with('.') || !is_spaced && !label.ends_with('_');
    (is_label && is_capital_name(capital)).then_some((label, capital))
}

/// A start that is on no right side, while its twin in the other case is, with no rule: `s → SS | a`.
pub(super) fn twin_in_other_case(review: &Review) {
    let Some(start) = review.start().filter(|it| review.is_bare_head(it) && !review.used.contains(it.name.as_ref()))
    else {
        return;
    };
    let name = start.name.as_ref();
    let twin = match only_character(name).filter(char::is_ascii_alphabetic) {
        Some(small) if small.is_lowercase() => capital_twin(review, small).map(String::from),
        Some(capital) => small_twin(review, capital).map(String::from),
        None => twin_of_word(start).map(String::from),
    };
    if let Some(twin) = twin.filter(|twin| !review.is_name(twin)) {
        let message = format!("no rule uses the start symbol `{name}`, and `{twin}` is not read as it");
        let help = "write both in the same case, or quote the other if it is a terminal";
        review.source.warn(Code::UndefinedName, start.span, message, help);
    }
}

/// The `S` of `s → SS`.
fn capital_twin(review: &Review, small: char) -> Option<char> {
    let capital = small.to_ascii_uppercase();
    let mut terminals = review.items().filter_map(bare);
    terminals.any(|text| text.contains(capital) && !is_word(text)).then_some(capital)
}

/// The `s` of `S → asb`, if all other terminals are the letters of exercises. `A → a` is usual.
fn small_twin(review: &Review, capital: char) -> Option<char> {
    let small = capital.to_ascii_lowercase();
    let is_odd = |it: char| it.is_alphabetic() && is_word_letter(it);
    let is_only_odd_letter = review.items().filter_map(bare).flat_map(str::chars).all(|it| it == small || !is_odd(it));
    // As a terminal, it would stand alone or lead nonterminals, as in `S → sA`.
    let is_among_terminals = review.draft.alternatives().any(|alternative| {
        let letters: String = alternative.items.iter().filter_map(bare).collect();
        letters.len() > 1 && letters.contains(small)
    });
    (is_odd(small) && is_only_odd_letter && is_among_terminals).then_some(small)
}

/// The `Expr` of `expr → Expr + x`. `Select → select X` and `number → NUMBER` are usual.
fn twin_of_word<'d>(start: &'d Definition) -> Option<&'d str> {
    start.alternatives.iter().find_map(|alternative| {
        let mut twins = alternative.items.iter().filter_map(bare).filter(|it| it.eq_ignore_ascii_case(&start.name));
        let twin = twins.next().filter(|twin| twin.contains(char::is_lowercase) && alternative.items.len() > 1)?;
        (start.name.starts_with(char::is_lowercase) || twins.next().is_some()).then_some(twin)
    })
}

/// JFLAP 7 saves no start symbol, and its rows can be in any order.
pub(super) fn jflap_start(review: &Review) {
    let is_guess = review.notation == Notation::Jflap && review.draft.start.is_none();
    let Some(start) = review.start().filter(|it| is_guess && it.name != "S" && review.is_name("S")) else { return };
    // In `Z → S`, the first left side is plainly the start.
    if review.used.contains(start.name.as_ref()) || !review.used.contains("S") {
        let message = format!("the start symbol is taken to be the first left side, `{}`, and not `S`", start.name);
        let help = "move a rule of the start symbol to the top, or choose the start symbol";
        review.source.warn_of_setting(Code::DoubtfulStart, start.span, message, help, Setting::Start);
    }
}

/// Warns where the start misses most rules, or half of them and is itself used by those.
pub(super) fn short_reach(review: &Review) {
    let Review { source, grammar, .. } = *review;
    let rules = grammar.rules();
    let reachable = rules.reachable();
    let is_authored = |nonterminal: &Nonterminal| !grammar.nonterminal(*nonterminal).is_helper;
    let (reached, missed): (Vec<_>, Vec<_>) =
        rules.nonterminals().filter(is_authored).partition(|it| reachable[it.index()]);
    let count = |sides: &[Nonterminal]| sides.iter().map(|&lhs| rules.of(lhs).len()).sum::<usize>();
    let (reached_rules, missed_rules) = (count(&reached), count(&missed));
    let lost = || rules.list().iter().filter(|rule| !reachable[rule.lhs.index()]);
    let is_start_used = lost().any(|rule| rule.used().any(|used| used == rules.start));
    if missed_rules <= reached_rules && !(is_start_used && missed.len() >= reached.len()) {
        return;
    }
    let used = rules.set_of(lost().flat_map(|rule| rule.used().filter(|&used| used != rule.lhs)));
    let Some(&root) = missed.iter().find(|it| !used[it.index()]).or(missed.first()) else { return };
    let (start, root, all) = (grammar.start(), grammar.name(root), reached_rules + missed_rules);
    let span = review.start().map(|it| it.span).unwrap_or_default();
    let message = format!("the start symbol `{start}` reaches only {reached_rules} of {all} rules, and not `{root}`");
    source.warn_of_setting(Code::UnreachableRules, span, message, "choose another start symbol", Setting::Start);
}
