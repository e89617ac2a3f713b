//! Signs that text was cut into symbols at the wrong places.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Review, bare, epsilon, not_context_free};
use crate::grammar::Notation;
use crate::notation::draft::{Item, Kind};
use crate::notation::prose::{is_word, is_word_letter, means_empty};
use crate::notation::spelling::{decoration_length, is_capital_name, is_letter_name};
use crate::support::{Code, Result, Setting, only_character};

/// Among glued letters, `aS → b` rewrites two symbols. `Xa → a` defines a name, if some rule uses it.
pub(super) fn left_sides(review: &Review) -> Result<()> {
    let definitions = &review.draft.definitions;
    let is_short = |name: &str| name.chars().count() <= 3 && !is_word(name);
    let may_be_letters = review.is_guess
        && definitions.iter().all(|it| is_short(&it.name))
        && review.items().any(|item| bare(item).is_some());
    let is_letters = review.notation == Notation::Letters || may_be_letters && !review.is_spaced;
    if !is_letters && !may_be_letters {
        return Ok(());
    }
    let suspects = definitions.iter().filter(|it| !is_letter_name(&it.name) && review.is_bare_head(it));
    for definition in suspects.filter(|it| it.name.chars().all(char::is_alphanumeric) && !is_word(&it.name)) {
        let name = definition.name.as_ref();
        let letters = || name.split_inclusive(|_| true);
        let holds_name = letters().any(|letter| is_capital_name(letter) && review.is_name(letter));
        let has_context = !name.starts_with(char::is_uppercase) && name.contains(char::is_uppercase);
        let is_unused = !review.used.contains(name) && name != definitions[0].name;
        let is_all_names = letters().all(|letter| review.is_name(letter));
        if is_letters && (has_context || is_all_names || holds_name && is_unused) {
            return Err(not_context_free(review.source, definition.span));
        }
        if is_letters && holds_name || is_unused && (has_context || is_all_names) {
            let message = format!("`{name}` is read as one nonterminal");
            let help = "if it is several symbols, the grammar is not context-free";
            review.source.warn(Code::DoubtfulSplit, definition.span, message, help);
        }
    }
    Ok(())
}

/// One symbol that is several others glued: `ab` beside `a` and `b`, or `S0` beside `S` and `0`.
pub(super) fn glued_terminals(review: &Review) {
    if !review.has_capitals {
        return;
    }
    let singles: FxHashSet<_> = review.items().filter_map(bare).filter_map(only_character).collect();
    let has_digits = singles.iter().any(char::is_ascii_digit);
    let is_numbered = |name: &str| {
        let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
        stem != name && review.is_name(stem)
    };
    let mut told = FxHashSet::default();
    for alternative in review.draft.alternatives() {
        let text = review.source.slice(alternative.span);
        let is_glued = alternative.items.len() > 1 && !text.contains(char::is_whitespace);
        for item in &alternative.items {
            match &item.kind {
                Kind::Bare(text) if is_splittable(review, text, &singles) && told.insert(text) => {
                    let message = format!("`{text}` is read as one terminal");
                    let help = "quote it if it is one; if not, put blanks in it or read each letter as a symbol";
                    review.source.warn_of_setting(
                        Code::DoubtfulSplit,
                        item.span,
                        message,
                        help,
                        Setting::Notation("letters"),
                    );
                }
                Kind::Nonterminal(name) if is_glued && has_digits && is_numbered(name) && told.insert(name) => {
                    let message = format!("`{name}` is read as one nonterminal");
                    let help = "put a blank before the digit if it is a terminal";
                    review.source.warn(Code::DoubtfulSplit, item.span, message, help);
                }
                _ => {}
            }
        }
    }
}

/// Whether `text` is no word, and is made of other symbols or of an exercise's letters, or has a nonterminal in it.
/// A terminator may be glued to it, as in `b.`.
fn is_splittable(review: &Review, text: &str, singles: &FxHashSet<char>) -> bool {
    let is_name = |letter: char| review.is_name(letter.encode_utf8(&mut [0; 4]));
    let is_exercise_letter = |letter: char| letter.is_ascii_lowercase() && !is_word_letter(letter);
    let stem = text.strip_suffix(['.', ',', ';']).unwrap_or(text);
    only_character(text).is_none()
        && stem.chars().all(char::is_alphanumeric)
        && !is_word(stem)
        && (stem.chars().all(|letter| singles.contains(&letter) || is_exercise_letter(letter))
            || stem.chars().any(is_name))
}

/// Several terminals that spell a word, most of whose letters the grammar has no other use for: `S → aSb | stop`.
pub(super) fn spelt_words(review: &Review) {
    if review.notation != Notation::Letters {
        return;
    }
    let letter = |item: &Item| bare(item).and_then(only_character).filter(|it| it.is_alphabetic());
    let has_epsilon = review.has_epsilon_rule();
    let mut runs = Vec::new();
    for alternative in review.draft.alternatives() {
        let is_glued =
            |one: &Item, next: &Item| letter(one).and(letter(next)).is_some() && review.between(one, next).is_empty();
        let is_told = !has_epsilon && epsilon::spells_epsilon(review, alternative);
        for run in alternative.items.chunk_by(is_glued).filter(|run| letter(&run[0]).is_some() && !is_told) {
            runs.push(run[0].span.to(run[run.len() - 1].span));
        }
    }
    let runs =
        runs.into_iter().map(|span| (review.source.slice(span), span)).unique_by(|&(text, _)| text).collect_vec();
    let mut uses: FxHashMap<char, usize> = FxHashMap::default();
    runs.iter().flat_map(|(text, _)| text.chars().unique()).for_each(|letter| *uses.entry(letter).or_default() += 1);
    for (text, span) in runs {
        // Authors take fresh letters in the order of the alphabet, as in `def`.
        let is_in_order = text.chars().is_sorted() && !means_empty(text);
        let own_letters = text.chars().unique().filter(|letter| uses[letter] == 1).count();
        if is_word(text) && !is_in_order && own_letters >= 2 {
            let message = format!("`{text}` is read as {} terminals, one for each letter", text.chars().count());
            let help = "quote it if it is one terminal, and put blanks in it if it is several";
            review.source.warn(Code::DoubtfulSplit, span, message, help);
        }
    }
}

/// `e1`, `e₂` or `e'` where `e` is a nonterminal, as the semantics of programming languages has them.
pub(super) fn indexed_names(review: &Review) {
    if review.has_capitals || !review.is_spaced {
        return;
    }
    let heads = review.draft.definitions.iter().filter(|it| review.is_bare_head(it)).map(|it| it.name.as_ref());
    let letters: FxHashSet<_> = heads.filter(|name| only_character(name).is_some()).collect();
    if letters.is_empty() {
        return;
    }
    let declared = review.draft.alphabet.iter().map(|item| review.source.slice(item.span));
    let mut known: FxHashSet<_> = declared.chain(review.names.iter().copied()).collect();
    let words = review.draft.alternatives().flat_map(|it| review.source.slice(it.span).split_whitespace());
    for word in words {
        let (letter, index) = word.split_at(word.ceil_char_boundary(1));
        let is_indexed = !index.is_empty() && decoration_length(index, true) == index.len();
        if is_indexed && letters.contains(letter) && known.insert(word) {
            let message = format!("`{word}` is not read as the nonterminal `{letter}`");
            let help = "leave out an index that only tells two uses of a nonterminal apart";
            review.source.warn(Code::DoubtfulSplit, review.source.span_of(word), message, help);
        }
    }
}
