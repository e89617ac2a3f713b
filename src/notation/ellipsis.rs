//! Alternatives that an author leaves to the reader's imagination.

use super::draft::{Alternative, Item, Kind};
use super::source::Source;
use super::spelling::only_character;
use crate::support::Result;

/// Spells out the `…` at `gap` in `0 | 1 | … | 9`.
pub(super) fn fill(source: &Source, alternatives: &mut Vec<Alternative>, gap: usize) -> Result<()> {
    let span = alternatives[gap].span;
    let character = |at: usize| match &alternatives.get(at)?.items[..] {
        [Item { kind: Kind::Bare(text) | Kind::Literal(text) | Kind::Nonterminal(text), .. }] => only_character(text),
        _ => None,
    };
    let ends = gap.checked_sub(1).and_then(character).zip(character(gap + 1));
    let is_alike = |&(low, high): &(char, char)| {
        low < high && ['0'..='9', 'a'..='z', 'A'..='Z'].iter().any(|it| it.contains(&low) && it.contains(&high))
    };
    let Some((low, high)) = ends.filter(is_alike).filter(|&(low, high)| high as u32 > low as u32 + 1) else {
        let help = "write the alternatives out, or quote the dots if they are a terminal";
        return Err(source.error_with_help(span, "it is not clear what these dots stand for", help));
    };
    let literal = |it: char| Alternative::new(vec![Kind::Literal(it.to_string().into()).at(span)], span);
    // A capital at either end is as much a terminal as those between them.
    for (at, end) in [(gap - 1, low), (gap + 1, high)] {
        alternatives[at].items = literal(end).items;
    }
    let mut between = (low..high).skip(1).map(literal);
    alternatives[gap] = between.next().unwrap_or_else(|| literal(low));
    alternatives.extend(between);
    Ok(())
}
