//! Styled text, its width, and its escaping for SVG and HTML.

use itertools::Itertools;
use unicode_width::UnicodeWidthChar;

use super::palette::{ACCENT, Colour, INK, MUTED, TOKEN};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::support::with_visible_blanks;

/// What a piece of text is, which decides its look in every format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Nonterminal,
    Terminal,
    /// A nonterminal that a parse uses.
    Marked,
    /// The nonterminal that a derivation rewrites next; underlined.
    Rewritten,
    /// Our own words and signs.
    Note,
    /// Our own text, where it is what the picture is about.
    Plain,
    Heading,
    /// Our own text, where the eye should go first.
    Stressed,
}

impl Role {
    pub fn colour(self) -> Colour {
        match self {
            Self::Nonterminal | Self::Plain | Self::Heading => INK,
            Self::Terminal => TOKEN,
            Self::Marked | Self::Rewritten | Self::Stressed => ACCENT,
            Self::Note => MUTED,
        }
    }

    pub fn is_bold(self) -> bool {
        matches!(self, Self::Terminal | Self::Marked | Self::Heading | Self::Stressed)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Span {
    pub text: String,
    pub role: Role,
}

/// Spans that are shown with a blank between each two.
pub(super) type Line = Vec<Span>;

impl Span {
    pub fn note(text: impl Into<String>) -> Self {
        Self { text: text.into(), role: Role::Note }
    }

    pub fn plain(text: impl ToString) -> Self {
        Self { text: text.to_string(), role: Role::Plain }
    }

    /// A name or token of the user's.
    pub fn named(name: &str, role: Role) -> Self {
        Self { text: label(name), role }
    }

    pub fn symbol(grammar: &Grammar, symbol: Symbol) -> Self {
        Self::named(
            &grammar.short_name(symbol),
            if symbol.terminal().is_some() { Role::Terminal } else { Role::Nonterminal },
        )
    }
}

pub(super) fn or_epsilon(line: Line) -> Line {
    if line.is_empty() { vec![Span::note("ε")] } else { line }
}

/// `A → x y`, with the middle of a very long right side left out.
pub(super) fn rule_line(grammar: &Grammar, rule: RuleId) -> Line {
    let rule = &grammar.rules()[rule];
    let rhs = abridged(rule.rhs.len(), 24)
        .map(|at| at.map_or_else(|| Span::note("…"), |at| Span::symbol(grammar, rule.rhs[at])));
    [vec![Span::symbol(grammar, rule.lhs.into()), Span::note("→")], or_epsilon(rhs.collect())].concat()
}

/// The numbers below `count`; or, of more than `most`, those at both ends with `None` between them.
pub(super) fn abridged(count: usize, most: usize) -> impl Iterator<Item = Option<usize>> {
    let (head, tail) = if count > most { (most / 2, count - most / 2) } else { (count, count) };
    (0..head).map(Some).chain((head < tail).then_some(None)).chain((tail..count).map(Some))
}

const LONGEST_LABEL: usize = 200;

/// A symbol's text with all that is invisible spelt out.
pub(super) fn label(text: &str) -> String {
    let text = with_visible_blanks(text);
    let mut characters = text.chars();
    let shown = characters.by_ref().take(LONGEST_LABEL);
    let shown = visible(&shown.collect::<String>());
    if characters.next().is_some() { shown + "…" } else { shown }
}

/// Spells out the characters that XML forbids, that draw nothing, or that turn the text around them.
pub(super) fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let draws_nothing = character.is_control()
            || (character.is_whitespace() && character != ' ')
            || matches!(character, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}')
            || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}');
        if draws_nothing { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown
}

/// Text as it may stand in an element or a quoted attribute of SVG, HTML or a Graphviz label.
pub(crate) fn xml(text: &str) -> String {
    visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// An upper bound on the width in DejaVu Sans, in units of the font size. That font is wider than those that a viewer
/// puts in its place, so a layout made with these widths holds without it.
pub(super) fn width(text: &str, bold: bool) -> f32 {
    let regular = text.chars().map(|character| match character {
        ' ' | '\'' | ',' | '.' | '/' | '\\' | '|' | 'i' | 'j' | 'l' | 'I' | 'J' => 0.34,
        '!' | '(' | ')' | '[' | ']' | '-' | ':' | ';' | 'f' | 'r' | 't' | '₀'..='₉' | '′' => 0.43,
        'm' | 'M' | 'Μ' | 'W' | '%' | '@' => 1.0,
        'w' | 'ω' | 'ώ' | '#' | '&' | '+' | '<'..='>' | '^' | '~' | 'ψ' | '→' | '⇒' => 0.86,
        'C' | 'D' | 'G' | 'H' | 'N' | 'O' | 'Q' | 'U' | 'Α'..='Ω' => 0.79,
        'A'..='Z' | 'ά'..='ύ' => 0.69,
        '!'..='~' => 0.64,
        '\u{1f000}'..='\u{1faff}' => 1.4,
        _ if character.width() == Some(0) => 0.0,
        'А'..='Я' => 1.16,
        _ => 1.1,
    });
    regular.sum::<f32>() * if bold { 1.15 } else { 1.0 }
}

pub(super) fn line_width(line: &[Span]) -> f32 {
    let widths = line.iter().map(|span| width(&span.text, span.role.is_bold()));
    Itertools::intersperse(widths, width(" ", false)).sum()
}

/// The greatest [`line_width`], or 0.
pub(super) fn widest<'a>(lines: impl IntoIterator<Item = &'a Line>) -> f32 {
    lines.into_iter().map(|line| line_width(line)).fold(0.0, f32::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_spell_out_what_cannot_be_seen() {
        let shown = [" ", "a b", "a ", "\n", "\u{1b}[0m", "\u{202e}x", "\u{ffff}", "σ₁"].map(label);
        assert_eq!(shown, ["␣", "a b", "a␣", "\\n", "\\u{1b}[0m", "\\u{202e}x", "\\u{ffff}", "σ₁"]);
        assert_eq!(label(&"é".repeat(5000)), "é".repeat(LONGEST_LABEL) + "…");
    }

    #[test]
    fn abridging_keeps_both_ends() {
        assert!(abridged(3, 4).eq([0, 1, 2].map(Some)));
        assert!(abridged(9, 4).eq([Some(0), Some(1), None, Some(7), Some(8)]));
    }
}
