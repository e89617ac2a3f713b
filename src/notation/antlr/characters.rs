//! The characters of literals and sets, with their escapes, and in either case.

use std::str::Chars;

use super::unicode::property;
use crate::notation::class;
use crate::support::CharSet;

/// Errors are messages about the literal or the set as a whole.
type Result<T> = std::result::Result<T, String>;

/// The code points of a literal. Two escapes that make a surrogate pair are one.
pub(super) fn literal(written: &str) -> Result<Vec<u32>> {
    let mut rest = written[1..written.len() - 1].chars();
    let mut points: Vec<u32> = Vec::new();
    while let Some(first) = rest.next() {
        let point = if first == '\\' { escape(&mut rest, "'")? } else { first as u32 };
        match (points.last_mut(), point) {
            (Some(high @ 0xD800..=0xDBFF), 0xDC00..=0xDFFF) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + point - 0xDC00
            }
            _ => points.push(point),
        }
    }
    if points.is_empty() { Err("a literal cannot be empty".into()) } else { Ok(points) }
}

/// The one code point of a literal in a range or after `~`.
pub(super) fn single(written: &str) -> Result<u32> {
    match literal(written)?[..] {
        [only] => Ok(only),
        _ => Err(format!("only a literal of one character can stand here, and {written} has more")),
    }
}

/// The code point of the escape after a backslash. `own` are the signs that stand for themselves.
fn escape(rest: &mut Chars<'_>, own: &str) -> Result<u32> {
    match rest.next().unwrap_or(' ') {
        'n' => Ok(0xA),
        'r' => Ok(0xD),
        't' => Ok(0x9),
        'b' => Ok(0x8),
        'f' => Ok(0xC),
        'u' => {
            let digits = braced(rest).map_or_else(|| rest.take(4).collect(), |digits| format!("{digits:0>4}"));
            let is_sound = digits.len() >= 4 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
            let point = u32::from_str_radix(&digits, 16).ok().filter(|&point| is_sound && point <= char::MAX as u32);
            point.ok_or_else(|| "`\\u` takes four hexadecimal digits, or a code point in braces".into())
        }
        sign if sign == '\\' || own.contains(sign) => Ok(sign as u32),
        other => Err(format!("`\\{other}` is no escape here")),
    }
}

fn braced<'a>(rest: &mut Chars<'a>) -> Option<&'a str> {
    let (inside, after) = rest.as_str().strip_prefix('{')?.split_once('}').filter(|(inside, _)| !inside.is_empty())?;
    *rest = after.chars();
    Some(inside)
}

/// `[a-z\p{Nd}]`. Properties keep their case.
pub(super) fn set(written: &str, is_caseless: bool) -> Result<CharSet> {
    let mut rest = written[1..written.len() - 1].chars();
    if rest.as_str().is_empty() {
        return Err("a set cannot be empty".into());
    }
    let mut parts = Vec::new();
    while let Some(first) = member(&mut rest)? {
        let is_range = rest.as_str().len() > 1 && rest.as_str().starts_with('-');
        let last = if is_range { rest.next().and(member(&mut rest)?) } else { None };
        parts.push(match (first, last) {
            (Member::Property(members), None) => members,
            (Member::Point(only), None) => range(only, only, is_caseless)?,
            (Member::Point(low), Some(Member::Point(high))) => range(low, high, is_caseless)?,
            _ => return Err("a range cannot begin or end with a property".into()),
        });
    }
    Ok(class::union(&parts))
}

enum Member {
    Point(u32),
    Property(CharSet),
}

fn member(rest: &mut Chars<'_>) -> Result<Option<Member>> {
    let Some(first) = rest.next() else { return Ok(None) };
    if first != '\\' {
        return Ok(Some(Member::Point(first as u32)));
    }
    if !rest.as_str().starts_with(['p', 'P']) {
        return Ok(Some(Member::Point(escape(rest, "]-")?)));
    }
    let is_negated = rest.next() == Some('P');
    let name = braced(rest).ok_or("`\\p` takes the name of a property in braces")?;
    let members = property(name).ok_or_else(|| format!("`{name}` is not a Unicode property that is known here"))?;
    Ok(Some(Member::Property(if is_negated { class::complement(&members) } else { members })))
}

/// ANTLR adds the other case by the ends of a range alone, and only where both are of one case and lie equally far
/// apart in the other. So `[a-z]` gains the capitals, and `[0-z]` gains nothing.
pub(super) fn range(low: u32, high: u32, is_caseless: bool) -> Result<CharSet> {
    if high < low {
        return Err("this range runs backwards".into());
    }
    let [lower, upper] = [lower_case, upper_case].map(|case| (case(low), case(high)));
    let is_one_case = (lower.0 == low) == (lower.1 == high);
    let is_parallel = lower.1.wrapping_sub(lower.0) == upper.1.wrapping_sub(upper.0);
    let has_two_cases = is_caseless && lower != upper && is_one_case && is_parallel;
    Ok(if has_two_cases { CharSet::new([lower, upper]) } else { CharSet::new([(low, high)]) })
}

fn lower_case(point: u32) -> u32 {
    // Only `İ` has more than one character, and its simple form is the first of them.
    char::from_u32(point).and_then(|it| it.to_lowercase().next()).map_or(point, u32::from)
}

fn upper_case(point: u32) -> u32 {
    let mut upper = char::from_u32(point).into_iter().flat_map(char::to_uppercase);
    upper.next().filter(|_| upper.next().is_none()).map_or(point, u32::from)
}
