//! Alternatives that an author leaves out, as in `0 | 1 | … | 9`.

use super::draft::{Alternative, Item, Kind};
use super::source::Source;
use crate::support::{Code, Result, only_character};

/// How many alternatives before the dots may spell out the beginning of a range, as in `A | B | C | …`.
const LONGEST_LEAD: usize = 3;

/// Spells out the alternatives at `gaps`, which are rising indexes of those that are only dots.
///
/// A range is one of terminals. If both its ends are names that `has_rule` knows, it is refused.
pub(super) fn fill<'a>(
    source: &Source,
    written: Vec<Alternative<'a>>,
    gaps: &[usize],
    has_rule: impl Fn(&str) -> bool,
) -> Result<Vec<Alternative<'a>>> {
    if gaps.is_empty() {
        return Ok(written);
    }
    let only_symbol = |at: usize| match &written.get(at)?.items[..] {
        [Item { kind, .. }] => Some(kind),
        _ => None,
    };
    let character = |at: usize| match only_symbol(at)? {
        Kind::Bare(text) | Kind::Literal(text) | Kind::Nonterminal(text) => only_character(text),
        _ => None,
    };
    let is_defined = |at: usize| matches!(only_symbol(at), Some(Kind::Nonterminal(name)) if has_rule(name));
    let ends_around = |gap: usize| {
        let (before, after) = (gap.checked_sub(1)?, gap + 1);
        let (low, high) = (character(before)?, character(after)?);
        let is_nonterminals = is_defined(before) && is_defined(after);
        (is_range(low, high) && !is_nonterminals).then_some((low, high))
    };
    let is_gap = |at: usize| gaps.binary_search(&at).is_ok();
    // In `A | B | … | Z`, the capitals that are written are as much terminals as the others.
    let is_in_range = |at: usize, own: char| {
        let leads_up = |steps: usize| {
            is_gap(at + steps + 1) && character(at + steps).map(u32::from) == Some(u32::from(own) + steps as u32)
        };
        (0..LONGEST_LEAD).any(leads_up) || at > 0 && is_gap(at - 1)
    };

    let mut filled = Vec::new();
    for (at, alternative) in written.iter().enumerate() {
        let span = alternative.span;
        let literal = |it: char| Alternative::new(vec![Kind::Literal(it.to_string().into()).at(span)], span);
        if is_gap(at) {
            let (low, high) = ends_around(at).ok_or_else(|| {
                let help = "write the alternatives out, or quote the dots if they are a terminal";
                source.error_with_help(Code::UnclearEllipsis, span, "it is not clear what these dots stand for", help)
            })?;
            filled.extend((low..high).skip(1).map(literal));
        } else if let Some(own) = character(at).filter(|&own| is_in_range(at, own)) {
            filled.push(literal(own));
        } else {
            filled.push(alternative.clone());
        }
    }
    Ok(filled)
}

fn is_range(low: char, high: char) -> bool {
    low < high && ['0'..='9', 'a'..='z', 'A'..='Z'].iter().any(|kind| kind.contains(&low) && kind.contains(&high))
}
