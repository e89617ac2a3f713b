//! The arrows of a typed derivation: `⇒`, `->`, `=lm=>`, `⇒ₗₘ`.

use super::annotation::opens_comment;
use super::form_reader::{FormReader, Use};
use crate::support::{Code, Diagnostic, Result};

/// An arrow comes before those that it begins with.
const DOUBLE: [&str; 8] = ["⇒", "⟹", "⇨", "⇛", "===>", "==>", "=>", "⊢"];
const SINGLE: [&str; 7] = ["→", "⟶", "➔", "↦", "--->", "-->", "->"];
const SUBSCRIPTS: [&str; 23] = [
    "_{lm}", "_{rm}", "_lm", "_rm", "_LM", "_RM", "^{lm}", "^{rm}", "^lm", "^rm", "_l", "_r", "_L", "_R", "_G", "_{G}",
    "ₗₘ", "ᵣₘ", "ₗ", "ᵣ", "ˡᵐ", "ʳᵐ", "¹",
];
const MANY_STEPS: [&str; 9] = ["^", "*", "∗", "+", "⁺", "²", "³", "⁴", "ⁿ"];
/// What may stand inside an arrow, beside a rule's number.
const LABELS: [&str; 8] = ["lm", "rm", "l", "r", "lmd", "rmd", "left", "right"];
/// Gauche and droite. In capitals they are more likely nonterminals.
const FRENCH_LABELS: [&str; 4] = ["g", "d", "(g)", "(d)"];

/// In bytes.
const MAX_LABEL: usize = 10;

/// Whether `text` has an arrow, whatever the grammar makes of it.
pub(super) fn holds_arrow(text: &str) -> bool {
    DOUBLE.iter().chain(&SINGLE).any(|arrow| text.contains(arrow))
}

pub(super) fn is_label(text: &str) -> bool {
    let bare = text.trim_matches(['(', ')', '[', ']']).to_lowercase();
    LABELS.contains(&bare.as_str())
        || FRENCH_LABELS.contains(&text)
        || !bare.is_empty() && bare.bytes().all(|byte| byte.is_ascii_digit())
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Arrow {
    /// In bytes, with its label.
    pub length: usize,
    /// Rules are cited with single arrows, and steps may have either kind.
    pub is_double: bool,
}

/// Those that the grammar has no use for, or that must be arrows all the same.
pub(super) struct Arrows<'a> {
    reader: &'a FormReader<'a>,
    signs: Vec<&'static str>,
    subscripts: Vec<&'static str>,
    many_steps: Vec<&'static str>,
    /// Whether the derivation has a double arrow.
    pub has_double: bool,
}

impl<'a> Arrows<'a> {
    pub fn new(lines: &[&str], reader: &'a FormReader<'a>) -> Result<Self> {
        let all = || DOUBLE.into_iter().chain(SINGLE);
        // The first form is one nonterminal, so an arrow right after it is no symbol.
        let mut lines_with_forms = lines.iter().map(|it| it.trim()).filter(|it| !it.is_empty() && !opens_comment(it));
        let in_first_line = lines_with_forms
            .next()
            .and_then(|line| line.char_indices().find_map(|(at, _)| all().find(|arrow| line[at..].starts_with(arrow))));
        let first = in_first_line.or_else(|| {
            let line = lines_with_forms.next()?;
            all().find(|arrow| line.starts_with(arrow))
        });
        if let Some(arrow) = first.filter(|arrow| reader.use_of(arrow) == Use::InSymbol) {
            let message = format!("`{arrow}` parts the forms, and is in a symbol of the grammar too");
            let help = "part the forms with another arrow, or with line ends alone";
            return Err(Diagnostic::new(Code::UnreadableDerivation, message).with_help(help).into());
        }
        let signs: Vec<_> = all().filter(|&arrow| Some(arrow) == first || reader.is_free(arrow)).collect();
        let is_used = |arrow: &&str| signs.contains(arrow) && lines.iter().any(|line| line.contains(arrow));
        Ok(Self {
            reader,
            has_double: DOUBLE.iter().any(is_used),
            signs,
            subscripts: reader.free(&SUBSCRIPTS),
            // Even where * is a terminal, nobody types `E =>* a` to begin a form with it.
            many_steps: [reader.free(&MANY_STEPS), vec!["* ", "^*"]].concat(),
        })
    }

    /// The arrow that `text` begins with.
    pub fn at(&self, text: &str) -> Option<Arrow> {
        let sign_at = |text: &str| self.signs.iter().copied().find(|sign| text.starts_with(sign));
        let start = if sign_at(text).is_some() { 0 } else { self.label_length(text)? };
        let sign = sign_at(&text[start..])?;
        let end = start + sign.len();
        let subscript = self.subscripts.iter().find(|subscript| text[end..].starts_with(*subscript));
        let suffix = subscript.map(|it| it.len()).or_else(|| self.suffix_length(&text[end..]));
        Some(Arrow { length: end + suffix.unwrap_or(0), is_double: DOUBLE.contains(&sign) })
    }

    /// The `L` of `=>L aSb`, or the number of `⇒₂ ab` and `=>_2 ab`.
    fn suffix_length(&self, text: &str) -> Option<usize> {
        let (suffix, _) = text[..text.floor_char_boundary(MAX_LABEL)].split_once(' ')?;
        let is_lowered =
            suffix.starts_with(|first| ('₀'..='₉').contains(&first)) && suffix.chars().all(char::is_numeric);
        let is_before_form = text[suffix.len()..].trim_start().starts_with(|it| !"=-⇒→".contains(it));
        let is_suffix = is_lowered || is_label(suffix.trim_start_matches('_'));
        (is_suffix && is_before_form && !self.reader.spells(suffix)).then_some(suffix.len())
    }

    /// The `=lm` of `=lm=>`, or the `-(2)` of `-(2)->`.
    fn label_length(&self, text: &str) -> Option<usize> {
        let shaft = text.chars().next().filter(|first| matches!(first, '=' | '-'))?;
        let text = &text[..text.floor_char_boundary(MAX_LABEL)];
        let after_shaft = text.trim_start_matches(shaft);
        let label = &after_shaft[..after_shaft.find(shaft)?];
        let length = text.len() - after_shaft.len() + label.len();
        (is_label(label) && !self.reader.spells(&text[..length])).then_some(length)
    }

    /// The first arrow in `text`, and where it begins.
    pub fn find(&self, text: &str) -> Option<(usize, Arrow)> {
        text.char_indices().find_map(|(at, _)| Some((at, self.at(&text[at..])?)))
    }

    /// Whether the text after an arrow makes it stand for several steps.
    pub fn means_many_steps(&self, after: &str) -> bool {
        self.many_steps.iter().any(|mark| after.starts_with(mark)) && !after.starts_with("**")
    }
}
