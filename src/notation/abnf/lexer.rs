//! The right side of an ABNF rule, cut into parts. Names are left as they are spelt.

use std::borrow::Cow;

use super::core_rules::LIST_SPACE;
use crate::notation::draft::{Count, Kind};
use crate::notation::expression::{Part, number};
use crate::notation::quoting::{closers, inside};
use crate::notation::source::{Source, Span};
use crate::notation::spelling::single_spaced;
use crate::support::{CharSet, Code, Result};

/// The quotation mark, as RFC 822 and RFC 2616 write it. It may stand inside prose.
pub(super) const QUOTATION_MARK: &str = "<\">";

pub(super) fn name_length(text: &str) -> usize {
    let length = text.find(|it: char| !it.is_alphanumeric() && it != '-' && it != '_').unwrap_or(text.len());
    if text.starts_with(char::is_alphabetic) { length } else { 0 }
}

/// The offset after the `>` that ends the prose in `text`.
pub(super) fn prose_end(text: &str) -> Option<usize> {
    text.match_indices('>').map(|(at, _)| at + 1).find(|&end| !text[..end].ends_with(QUOTATION_MARK))
}

pub(super) fn parts<'a>(source: &Source<'a>, lines: &[&'a str]) -> Result<Vec<(Part<'a>, Span)>> {
    let mut parts = Vec::new();
    let mut lines = lines.iter().copied();
    while let Some(line) = lines.next() {
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next().filter(|&first| first != ';') {
            let (found, span);
            if first == '<' && !rest.starts_with(QUOTATION_MARK) {
                (found, span, rest) = prose(source, rest, &mut lines)?;
            } else {
                let length;
                (found, length) = part(source, rest, first)?;
                (span, rest) = (source.span_of(&rest[..length]), &rest[length..]);
            }
            parts.push((found, span));
            rest = rest.trim_start();
        }
    }
    Ok(parts)
}

/// The prose that `text` begins with, which may run on over `lines`, and the text after it.
fn prose<'a>(
    source: &Source<'a>,
    text: &'a str,
    lines: &mut impl Iterator<Item = &'a str>,
) -> Result<(Part<'a>, Span, &'a str)> {
    let opener = source.span_of(&text[..1]);
    let mut above = String::new();
    for line in [text].into_iter().chain(lines) {
        let Some(end) = prose_end(line) else {
            above.extend([line, " "]);
            continue;
        };
        let words = match above.as_str() {
            "" => inside(&line[..end]).into(),
            _ => single_spaced(inside(&(above + &line[..end]))).into_owned().into(),
        };
        return Ok((Part::Leaf(Kind::Prose(words)), opener.to(source.span_of(&line[..end])), &line[end..]));
    }
    Err(source.error(Code::Unclosed, opener, "this `<` is not closed"))
}

fn part<'a>(source: &Source<'a>, text: &'a str, first: char) -> Result<(Part<'a>, usize)> {
    let error = |code, length: usize, message: &str| source.error(code, source.span_of(&text[..length]), message);
    let stretch = |test: fn(char) -> bool| 1 + text[1..].find(|it| !test(it)).unwrap_or(text.len() - 1);
    let prefix = ["%s", "%S", "%i", "%I"].iter().find(|prefix| text.starts_with(**prefix)).map_or(0, |it| it.len());
    if let Some((opener, closers)) = text[prefix..].chars().next().and_then(|it| Some((it, closers(it)?))) {
        let start = prefix + opener.len_utf8();
        let (length, closer) = (text[start..].match_indices(closers).next())
            .ok_or_else(|| error(Code::Unclosed, start, "this quotation is not closed"))?;
        let is_exact = if prefix == 0 { closers.contains(&'\'') } else { text[..prefix].ends_with(['s', 'S']) };
        let kind = if is_exact { Kind::Literal } else { Kind::Caseless };
        return Ok((Part::Leaf(kind(text[start..start + length].into())), start + length + closer.len()));
    }
    Ok(match first {
        '/' | '|' => (Part::Bar, 1),
        '<' => (Part::Leaf(Kind::Literal("\"".into())), QUOTATION_MARK.len()),
        '0'..='9' | '*' | '#' => {
            let length = stretch(|it| it.is_ascii_digit() || it == '*' || it == '#');
            let written = &text[..length];
            let (least, most) = written.split_once(['*', '#']).unwrap_or((written, written));
            if most.contains(['*', '#']) {
                return Err(error(Code::BadRepetition, length, "a repetition has one `*` or `#` at most"));
            }
            let count = Count { least: number(least).unwrap_or(0), most: number(most) };
            let space = || Kind::Name(LIST_SPACE.into());
            let separator = || [space(), Kind::Literal(",".into()), space()].map(|it| it.at(source.span_of(written)));
            (if written.contains('#') { Part::List(count, separator().into()) } else { Part::Prefix(count) }, length)
        }
        '%' => {
            let length = stretch(|it| it.is_ascii_alphanumeric() || it == '.' || it == '-');
            let message = "this is no character value such as %x41, %x30-39 or %d13.10";
            (Part::Leaf(value(&text[1..length]).ok_or_else(|| error(Code::BadCharacters, length, message))?), length)
        }
        _ => match (name_length(text), Part::bracket(first).filter(|_| !"{}".contains(first))) {
            (_, Some(bracket)) => (bracket, 1),
            (0, _) => return Err(error(Code::Syntax, first.len_utf8(), &format!("`{first}` has no meaning in ABNF"))),
            (length, _) => (Part::Leaf(Kind::Name(text[..length].into())), length),
        },
    })
}

/// `x41`, `x30-39` or `d13.10`.
fn value<'a>(text: &str) -> Option<Kind<'a>> {
    let (base, digits) = text.split_at_checked(1)?;
    let radix = [("b", 2), ("d", 10), ("x", 16)].iter().find(|it| it.0.eq_ignore_ascii_case(base))?.1;
    let code = |digits| u32::from_str_radix(digits, radix).ok();
    if let Some((low, high)) = digits.split_once('-') {
        let (low, high) = (code(low)?, code(high)?);
        return (low <= high).then(|| Kind::Class(CharSet::new([(low, high)])));
    }
    let characters: Option<String> = digits.split('.').map(|digits| char::from_u32(code(digits)?)).collect();
    characters.map(|text| Kind::Literal(Cow::Owned(text)))
}
