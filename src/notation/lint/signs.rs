//! Terminals that behave as layout would: as bars, arrows, rule numbers, remarks or markup.

use itertools::Itertools;

use super::{Review, bare};
use crate::grammar::Notation;
use crate::notation::draft::{Alternative, Definition, Item, Kind};
use crate::notation::labels::final_number;
use crate::notation::prose::{is_joining_word, is_keyword, is_prose_word, means_or};
use crate::notation::spelling::arrow_at;
use crate::support::{Code, only_character};

/// Prose among the letters of an exercise: an `or` between them, or any word after them, as in `aSb or ab` and
/// `SbS is ambiguous`. The `or` of `E or T` and the `end` of `begin SS end` are ordinary.
pub(super) fn words_among_letters(review: &Review) {
    let is_letter = |item: &Item| bare(item).and_then(only_character).is_some_and(|it| it.is_ascii_alphanumeric());
    let is_symbol = |item: &Item| is_letter(item) || matches!(item.kind, Kind::Nonterminal(_));
    for items in review.draft.alternatives().filter(|_| review.has_capitals).map(|it| &it.items[..]) {
        let last_name = items.iter().rposition(|item| matches!(item.kind, Kind::Nonterminal(_)));
        let mut follows_glued = false;
        for (at, (last, item)) in (1..).zip(items.iter().tuple_windows()) {
            follows_glued |= review.between(last, item).is_empty() && is_symbol(last) && is_symbol(item);
            let Some(word) = bare(item).filter(|word| word.len() > 1) else { continue };
            let next = items.get(at + 1);
            let touches_letters = follows_glued || is_letter(last) || next.is_some_and(is_letter);
            let is_joint = touches_letters && (means_or(word) || next.is_none() && is_joining_word(word));
            let is_remark = follows_glued && last_name < Some(at) && is_prose_word(word) && !is_keyword(word);
            if is_joint || is_remark {
                let help = "quote it if it is one; if not, put `|` between alternatives and `#` before a comment";
                review.source.warn(Code::DoubtfulMark, item.span, format!("`{word}` is read as a terminal"), help);
                break;
            }
        }
    }
}

/// Terminals at the ends of all lines that count 1, 2, 3, …, as in `aSb #1` over `ab #2`.
pub(super) fn rule_numbers(review: &Review) {
    let source = review.source;
    let ends_line = |it: &&Alternative| {
        let rest = source.text[it.span.end()..].trim_start_matches([' ', '\t', ';', ',', '.']);
        rest.is_empty() || rest.starts_with('\n')
    };
    let lines = review.draft.alternatives().filter(ends_line);
    let numbers: Option<Vec<_>> = lines.map(|alternative| trailing_number(review, alternative)).collect();
    let Some(numbers @ &[(number, first), _, ..]) = numbers.as_deref() else { return };
    // `S → aS 0` over `S → b 1` counts by chance.
    let is_likely = first == 1 || !number.bytes().all(|byte| byte.is_ascii_digit());
    if is_likely && numbers.iter().enumerate().all(|(at, (_, value))| value.checked_sub(first) == Some(at)) {
        let message = format!("`{number}` is read as symbols, not as the number of its rule");
        let help = "put two blanks and `#` before the number of a rule, or quote it if it is a terminal";
        source.warn(Code::DoubtfulComment, source.span_of(number), message, help);
    }
}

/// The text and the value of a number that an alternative ends in, if it is set off from the symbols before it.
fn trailing_number<'r>(review: &Review<'r>, alternative: &Alternative) -> Option<(&'r str, usize)> {
    alternative.items.last().and_then(bare)?;
    let text = review.source.slice(alternative.span);
    let is_letters = review.notation == Notation::Letters;
    if let Some(number) = final_number(text).filter(|number| !number.before.is_empty()) {
        return (is_letters || number.text.contains(char::is_numeric)).then_some((number.text, number.value));
    }
    let (_, word) = text.rsplit_once(char::is_whitespace)?;
    let digits = word.trim_matches(|it: char| !it.is_ascii_digit());
    let is_set_off = is_letters || word.contains(|it: char| it.is_ascii_punctuation());
    Some((word, digits.parse().ok()?)).filter(|_| is_set_off)
}

/// Symbols after a wide gap, where those before it are glued or where a comment's mark and a word follow.
pub(super) fn remarks(review: &Review) {
    for alternative in review.draft.alternatives() {
        let mut follows_glued = false;
        for (last, item) in alternative.items.iter().tuple_windows() {
            let gap = review.between(last, item);
            follows_glued |=
                gap.is_empty() && !matches!(last.kind, Kind::Literal(_)) && !matches!(item.kind, Kind::Literal(_));
            if matches!(gap, "" | " " | "\u{A0}") || gap.contains(|it: char| it == '\n' || !it.is_whitespace()) {
                continue;
            }
            let mut words = review.source.text[item.span.start()..alternative.span.end()].split_whitespace();
            let (first, second) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
            let is_marked = matches!(first, ";" | "--" | "%") && is_prose_word(second) && !review.is_name(second);
            if follows_glued && review.has_capitals || is_marked {
                let message = "the text after this gap is read as more symbols";
                let help = "begin a comment with `#`, and another alternative with `|`";
                review.source.warn(Code::DoubtfulComment, review.source.span_of(first), message, help);
            }
        }
    }
}

/// A grammar with no word, because the only rule of a nonterminal uses it: whatever stood for the bar in
/// `S → aSb ; ab` is a terminal. A short rule such as `B → aBb` is usual in exercises on useless symbols.
pub(super) fn missed_bar(review: &Review) {
    let rules = review.grammar.rules();
    let is_endless = |definition: &&Definition| {
        let [only] = &definition.alternatives[..] else { return false };
        let is_itself = |item: &Item| item.kind.name() == Some(&*definition.name);
        let is_odd = |text: &str| !text.bytes().all(|byte| matches!(byte, b'a'..=b'e' | b'x'..=b'z' | b'0'..=b'9'));
        let inner = only.items.iter().skip(1).take(only.items.len().saturating_sub(2));
        only.items.len() > 3 && only.items.iter().any(is_itself) && inner.filter_map(bare).any(is_odd)
    };
    let mut suspects = review.draft.definitions.iter().filter(is_endless).peekable();
    if suspects.peek().is_none() || rules.productive()[rules.start.index()] {
        return;
    }
    let counts = review.draft.definitions.iter().counts_by(|it| it.name.as_ref());
    if let Some(definition) = suspects.find(|it| counts[it.name.as_ref()] == 1) {
        let name = &definition.name;
        let message = format!("this is read as the only alternative of `{name}`, so the grammar derives no word");
        review.source.warn(
            Code::DoubtfulMark,
            definition.alternatives[0].span,
            message,
            "put `|` between alternatives",
        );
    }
}

/// `R → R | R`, which says nothing unless the bar is an operator of the language.
pub(super) fn bar_as_operator(review: &Review) {
    for definition in &review.draft.definitions {
        let is_itself =
            |it: &Alternative| matches!(&it.items[..], [only] if only.kind.name() == Some(&*definition.name));
        let mut neighbours = definition.alternatives.iter().tuple_windows();
        if let Some((one, next)) = neighbours.find(|(one, next)| is_itself(one) && is_itself(next)) {
            let message = "this is read as two alternatives, and its bar as no terminal";
            review.source.warn(Code::DoubtfulMark, one.span.to(next.span), message, "write '|' for the terminal");
        }
    }
}

/// A line that begins with a name and an arrow, in the middle of an alternative: a rule with another kind of arrow.
pub(super) fn swallowed_rules(review: &Review) {
    let is_arrow = |text: &str| arrow_at(text).is_some_and(|arrow| arrow.length == text.len());
    for (last, name, sign) in review.draft.alternatives().flat_map(|it| it.items.iter().tuple_windows()) {
        let Some(arrow) = bare(sign).filter(|text| is_arrow(text)) else { continue };
        if name.kind.name().is_some() && review.between(last, name).contains('\n') {
            let message = format!("this line is read as part of the rule above, with the terminal `{arrow}`");
            let help = "give all rules the same arrow, or quote the terminal";
            review.source.warn(Code::ContinuedLine, name.span.to(sign.span), message, help);
        }
    }
}

/// A bare comma next to a quotation, as in `<sign>, "0"`. Whoever quotes the one would quote the other.
pub(super) fn comma_beside_quotation(review: &Review) {
    let is_quoted = |item: &Item| review.source.slice(item.span).starts_with(['"', '\'']);
    let neighbours = review.draft.alternatives().flat_map(|it| it.items.iter().tuple_windows());
    let mut pairs = neighbours.flat_map(|(one, next)| [(one, next), (next, one)]);
    if let Some((comma, _)) = pairs.find(|(one, other)| bare(one) == Some(",") && is_quoted(other)) {
        let help = "quote it if it is one, and remove the commas that only part symbols";
        review.source.warn(Code::DoubtfulMark, comma.span, "this comma is read as a terminal", help);
    }
}

/// Markdown's emphasis left on a word, as in `*id*` and in the ends of `**0 | 1**`.
pub(super) fn emphasis(review: &Review) {
    let is_marked = |text: &str| {
        let word = text.trim_matches('*');
        text.len() >= word.len() + 2 && !word.is_empty() && word.chars().all(char::is_alphanumeric)
    };
    if let Some(item) = review.items().find(|item| bare(item).is_some_and(is_marked)) {
        let message = format!("the stars in `{}` are read as part of the terminal", review.source.slice(item.span));
        review.source.warn(Code::StrayCharacter, item.span, message, "remove them, or quote the terminal");
    }
}
