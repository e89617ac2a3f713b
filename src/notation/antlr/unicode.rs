//! The characters that have a Unicode property, by the names that ANTLR takes.

use regex_syntax::hir::{Class, HirKind};

use crate::support::CharSet;

const EMOJI_THAT_ARE_KEYS: &str = r"[\p{gcb=Regional_Indicator}*#0-9\u{A9}\u{AE}\u{2122}\u{3030}\u{303D}]";

/// A general category, a script, a block, a binary property, a kind of break, or one of ANTLR's sets of emoji.
pub(super) fn property(name: &str) -> Option<CharSet> {
    let name = simplified(name);
    let class = match name.as_str() {
        // No text holds one.
        "cs" | "surrogate" | "gc=cs" | "generalcategory=cs" | "generalcategory=surrogate" => {
            return Some(CharSet::default());
        }
        // ANTLR takes this one for the whole of `C`, and not for `Cc`.
        "control" => r"\p{C}".into(),
        "ep" => r"\p{Extended_Pictographic}".into(),
        "alnum" => r"[\p{Alphabetic}\p{Nd}]".into(),
        "blank" => r"[\p{Zs}\t]".into(),
        "xdigit" => r"[\p{Nd}\p{Hex_Digit}]".into(),
        "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]".into(),
        "print" => r"[[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}]".into(),
        "emojirk" => EMOJI_THAT_ARE_KEYS.into(),
        "emojinrk" => format!(r"[\p{{Emoji}}--{EMOJI_THAT_ARE_KEYS}]"),
        "emojipresentation=emojidefault" => r"[\p{Emoji}&&\p{Emoji_Presentation}]".into(),
        "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]".into(),
        "emojipresentation=text" => r"\P{Emoji}".into(),
        _ if name.chars().all(|it| it.is_ascii_alphanumeric() || it == '=') => format!(r"\p{{{name}}}"),
        _ => return None,
    };
    members(&class).or_else(|| ["in", "block=", "blk="].iter().find_map(|prefix| block(name.strip_prefix(prefix)?)))
}

fn simplified(name: &str) -> String {
    name.replace(['_', '-', ' '], "").to_lowercase()
}

fn members(class: &str) -> Option<CharSet> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(CharSet::new(class.iter().map(|range| (range.start() as u32, range.end() as u32))))
        }
        // A class of one character.
        HirKind::Literal(literal) => str::from_utf8(&literal.0).ok()?.chars().next().map(CharSet::from),
        _ => None,
    }
}

/// Every block begins at a multiple of 16.
fn block(name: &str) -> Option<CharSet> {
    let firsts = (0..=char::MAX as u32).step_by(16).filter_map(char::from_u32);
    let blocks =
        firsts.filter_map(|first| unicode_blocks::find_unicode_block(first).filter(|it| it.start() == first as u32));
    let block = blocks.into_iter().find(|block| simplified(block.name()) == name)?;
    Some(CharSet::new([(block.start(), block.end())]))
}
