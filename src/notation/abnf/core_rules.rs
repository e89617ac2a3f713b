//! The rules that ABNF texts use without defining them: RFC 5234, appendix B.

use crate::notation::class;
use crate::notation::draft::Kind;
use crate::support::CharSet;

/// The core rules of one character, with their ranges.
const CLASSES: [(&str, &[(u32, u32)]); 14] = [
    ("ALPHA", &[(0x41, 0x5A), (0x61, 0x7A)]),
    ("BIT", &[(0x30, 0x31)]),
    ("CHAR", &[(0x01, 0x7F)]),
    ("CR", &[(0x0D, 0x0D)]),
    ("CTL", &[(0x00, 0x1F), (0x7F, 0x7F)]),
    ("DIGIT", &[(0x30, 0x39)]),
    ("DQUOTE", &[(0x22, 0x22)]),
    ("HEXDIG", &[(0x30, 0x39), (0x41, 0x46), (0x61, 0x66)]),
    ("HTAB", &[(0x09, 0x09)]),
    ("LF", &[(0x0A, 0x0A)]),
    ("OCTET", &[(0x00, 0xFF)]),
    ("SP", &[(0x20, 0x20)]),
    ("VCHAR", &[(0x21, 0x7E)]),
    ("WSP", &[(0x09, 0x09), (0x20, 0x20)]),
];
/// The classes that the standard builds from another, so that they grow where `=/` extends that.
const BUILT_FROM: [(&str, &str); 3] = [("HEXDIG", "DIGIT"), ("WSP", "SP"), ("WSP", "HTAB")];
/// The other rules, with their alternatives.
const SEQUENCES: [(&str, &[&[&str]]); 3] = [
    ("CRLF", &[&["CR", "LF"]]),
    ("LWSP", &[&[], &["LWSP", "WSP"], &["LWSP", "CRLF", "WSP"]]),
    (LIST_SPACE, &[&[], &[LIST_SPACE, "WSP"]]),
];
/// What HTTP allows around the commas of a list. It is no core rule, and is supplied only for `#`.
pub(super) const LIST_SPACE: &str = "OWS";

pub(in crate::notation) fn core_name(name: &str) -> Option<&'static str> {
    let names = CLASSES.iter().map(|rule| rule.0).chain(SEQUENCES.iter().map(|rule| rule.0));
    names.filter(|&core| core != LIST_SPACE).find(|core| core.eq_ignore_ascii_case(name))
}

fn class_of(name: &str) -> Option<CharSet> {
    CLASSES.iter().find(|rule| rule.0 == name).map(|rule| CharSet::new(rule.1.iter().copied()))
}

pub(super) fn alternatives(name: &str, is_extended: impl Fn(&str) -> bool) -> Vec<Vec<Kind<'static>>> {
    let used = |name: &'static str| Kind::Name(name.into());
    let Some(mut members) = class_of(name) else {
        let sides = SEQUENCES.iter().filter(|rule| rule.0 == name).flat_map(|rule| rule.1);
        return sides.map(|names| names.iter().copied().map(used).collect()).collect();
    };
    let mut sides = Vec::new();
    for (_, part) in BUILT_FROM.into_iter().filter(|&(whole, part)| whole == name && is_extended(part)) {
        members = class::difference(&members, &class_of(part).unwrap_or_default());
        sides.push(vec![used(part)]);
    }
    sides.extend((members.len() > 0).then(|| vec![Kind::Class(members)]));
    sides
}
