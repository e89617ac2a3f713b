//! Character classes as text, such as `[a-z]` and `[^"\\]`, in both directions.

use itertools::Itertools;

use super::quoting::{escaped, is_visible};
use crate::support::{CharSet, push_escape};

pub(super) fn any_character() -> CharSet {
    CharSet::new([(0, u32::MAX)])
}

pub(super) fn union<'a>(sets: impl IntoIterator<Item = &'a CharSet>) -> CharSet {
    CharSet::new(sets.into_iter().flat_map(CharSet::code_points).copied())
}

pub(super) fn complement(set: &CharSet) -> CharSet {
    let starts = [0].into_iter().chain(set.code_points().iter().map(|&(_, high)| high + 1));
    let stops = set.code_points().iter().map(|&(low, _)| low).chain([u32::MAX]);
    CharSet::new(starts.zip(stops).filter(|(start, stop)| start < stop).map(|(start, stop)| (start, stop - 1)))
}

pub(super) fn difference(set: &CharSet, removed: &CharSet) -> CharSet {
    complement(&union([&complement(set), removed]))
}

/// The name of a class terminal. It holds no blank, and [`parse`] gives the set back.
pub(super) fn name(set: &CharSet) -> String {
    let others = complement(set);
    let is_negated = set.contains(char::MAX) && others.len() > 0;
    let mut out = String::from(if is_negated { "[^" } else { "[" });
    let push = |out: &mut String, character: char| match character {
        '[' | ']' | '-' | '^' | '#' => out.extend(['\\', character]),
        '\\' | 'Î' | '†' => push_escape(out, character),
        _ if is_visible(character) && (character < '\u{300}' || character.is_lowercase()) => out.push(character),
        _ => push_escape(out, character),
    };
    for range in if is_negated { &others } else { set }.ranges() {
        let (low, high) = range.into_inner();
        push(&mut out, low);
        if high as u32 > low as u32 + 1 {
            out.push('-');
        }
        if high > low {
            push(&mut out, high);
        }
    }
    out + "]"
}

/// The length of the class that `text` begins with, if it ends on its line.
pub(super) fn length(text: &str, has_escapes: bool) -> Option<usize> {
    let mut characters = text.strip_prefix('[')?.chars();
    loop {
        match characters.next()? {
            '\n' => return None,
            '\\' if has_escapes => drop(characters.next()),
            ']' => return Some(text.len() - characters.as_str().len()),
            _ => {}
        }
    }
}

/// W3C's `#x41`, and the text after it.
pub(super) fn code_point(text: &str) -> Option<(u32, &str)> {
    let digits = text.strip_prefix("#x")?;
    let rest = digits.trim_start_matches(|digit: char| digit.is_ascii_hexdigit());
    Some((u32::from_str_radix(&digits[..digits.len() - rest.len()], 16).ok()?, rest))
}

/// The members of a class, given the text between its brackets. The error says what is wrong.
pub(super) fn parse(text: &str, has_escapes: bool) -> Result<CharSet, String> {
    if text.starts_with("[:") || text.len() > 4 && text.starts_with(':') && text.ends_with(':') {
        return Err("POSIX classes are not read; write the ranges out, as in [a-zA-Z]".into());
    }
    let negated = text.strip_prefix('^').filter(|rest| !rest.is_empty());
    let mut rest = negated.unwrap_or(text);
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        if let Some(named) = rest.strip_prefix('\\').filter(|_| has_escapes).and_then(shorthand) {
            ranges.extend(named);
            rest = &rest[2..];
            continue;
        }
        let low = member(&mut rest, has_escapes)?;
        let mut high = low;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            high = member(&mut rest, has_escapes)?;
        }
        if high < low {
            return Err("a range of this class runs backwards".into());
        }
        ranges.push((low, high));
    }
    let set = CharSet::new(ranges);
    Ok(if negated.is_some() { complement(&set) } else { set })
}

fn shorthand(text: &str) -> Option<&'static [(u32, u32)]> {
    match text.chars().next()? {
        'd' => Some(&[(0x30, 0x39)]),
        's' => Some(&[(0x09, 0x0D), (0x20, 0x20)]),
        'w' => Some(&[(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)]),
        'f' => Some(&[(0x0C, 0x0C)]),
        'v' => Some(&[(0x0B, 0x0B)]),
        _ => None,
    }
}

fn member(rest: &mut &str, has_escapes: bool) -> Result<u32, String> {
    if let Some((code, after)) = code_point(rest) {
        *rest = after;
        return Ok(code);
    }
    if let Some(after) = rest.strip_prefix('\\').filter(|after| has_escapes && !after.is_empty()) {
        if let Some((character, after)) = escaped(after) {
            *rest = after;
            return Ok(character as u32);
        }
        if after.starts_with(|next: char| next.is_ascii_alphanumeric()) {
            return Err(format!("the escape `{}` is not known; write the ranges out", &rest[..2]));
        }
        *rest = after;
    }
    let mut characters = rest.chars();
    let character = characters.next().unwrap_or_default();
    *rest = characters.as_str();
    Ok(character as u32)
}

/// Whether `text` holds a range such as `a-z` or `0-9`, and is not a name such as `else-part`.
pub(super) fn has_range(text: &str) -> bool {
    let kinds = [char::is_numeric, char::is_lowercase, char::is_uppercase];
    let is_range = |&(low, hyphen, high): &(char, char, char)| {
        hyphen == '-' && low < high && kinds.iter().any(|is_kind| is_kind(low) && is_kind(high))
    };
    let ranges = text.chars().tuple_windows().filter(is_range).count();
    let letters = text.chars().filter(|it| it.is_alphabetic()).count();
    let is_name = text.chars().all(|it| it.is_lowercase() || it == '-') && letters > 2 * ranges + 1;
    ranges > 0 && !is_name
}
