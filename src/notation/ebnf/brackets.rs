//! Whether square brackets hold a class, as W3C's `[a-z]` does, or an option, as ISO's `[sign]` does.

use super::lexer::{Lexer, Shape};
use super::style::{bracketed_length, word_length};
use crate::notation::class;
use crate::notation::prose::is_word;
use crate::notation::quoting::{inside, quoted_length};
use crate::support::Code;

/// Bytes in which the end of a character class is looked for.
const LONGEST_CLASS: usize = 4_000;

impl<'a> Lexer<'a, '_> {
    /// The class that `text` begins with, or `None` if its bracket opens an option.
    pub(super) fn class(&self, text: &'a str) -> Option<(Shape, usize)> {
        // W3C has no escapes: its `[^"\]` ends at the first bracket.
        let near = &text[..text.floor_char_boundary(LONGEST_CLASS)];
        let literal = class::length(&near[..=near.find(']')?], false)?;
        let is_followed = |at: usize| text[at..].starts_with(|it: char| it.is_whitespace() || "*+?|)-".contains(it));
        let has_escapes = self.style.has_escapes
            && !(text[..literal].ends_with("\\]") && !text[..literal].ends_with("\\\\]") && is_followed(literal));
        let length = class::length(near, has_escapes).unwrap_or(literal);
        if !self.is_class(&text[..length], &text[length..]) {
            return None;
        }
        self.warn_of_members(&text[..length], has_escapes);
        Some((Shape::Class(has_escapes), length))
    }

    /// Goes from the surest signs to the weakest. `after` is the text that follows the brackets.
    fn is_class(&self, bracketed: &str, after: &str) -> bool {
        let members = inside(bracketed);
        if members.starts_with(['^', '\\']) || members.starts_with("[:") || class::code_point(members).is_some() {
            return true;
        }
        if members.trim().is_empty() {
            return !members.is_empty() && self.style.prefers_classes;
        }
        if members.contains("#x") && cannot_be_option(members) {
            return true;
        }
        if self.is_expression(members) {
            return false;
        }
        if class::has_range(members) || after.starts_with(['*', '+']) || word_length(members) < members.len() {
            return true;
        }
        // What is left is one word with no rule, as in `[abc]`.
        if self.style.prefers_classes && is_word(members) {
            let (span, help) = (self.source.span_of(bracketed), "write `( … )?` for an option");
            self.source.warn(Code::DoubtfulOperator, span, "this is read as a character class", help);
        }
        let is_one_letter = matches!(members.as_bytes(), [one, other] if one.eq_ignore_ascii_case(other));
        self.style.prefers_classes || is_one_letter
    }

    /// Warns of characters in a class that its author may not have meant as they are read.
    fn warn_of_members(&self, class: &str, has_escapes: bool) {
        let has_ranges = class.contains("#x") || class::has_range(class);
        let is_spaced = class.contains(" - ")
            || has_ranges && [" | ", ", ", " #x"].iter().any(|it| class.replacen("[ ", "", 1).contains(it));
        let (message, help) = if is_spaced {
            ("the blanks and signs in this class are read as its members", "write a class without them, as in [a-zA-Z]")
        } else if has_escapes && self.style.has_code_points && class.contains('\\') {
            ("the backslash in this class is read as an escape", "write #x5C for the backslash itself")
        } else {
            return;
        };
        self.source.warn(Code::DoubtfulMark, self.source.span_of(class), message, help);
    }

    /// Whether `text` is like `e,E`: it has no blank, no bar, no name and no word.
    fn is_only_characters(&self, text: &str) -> bool {
        let mut runs = text.split(|it: char| !it.is_alphanumeric() && it != '_');
        !text.contains([' ', '|', '"', '\'', '<']) && runs.all(|run| !self.style.names.contains(run) && !is_word(run))
    }

    /// Whether the text between square brackets reads as symbols: it has a quotation, a known name or several words.
    fn is_expression(&self, text: &str) -> bool {
        let core = text.trim_start_matches(|it: char| it.is_whitespace() || "([{".contains(it));
        let is_quotation =
            quoted_length(core, false).is_some() || core.starts_with(['"', '\'']) && core.len() < text.len();
        let is_padded = text.starts_with(' ') && text.ends_with(' ');
        let has_words = text.trim().contains([' ', '|', ','])
            && text.contains(char::is_alphabetic)
            && !class::has_range(text)
            && !text.contains('\\')
            && !(self.style.prefers_classes && self.is_only_characters(text));
        let word = &core[..word_length(core)];
        let is_name = self.style.names.contains(word) && (word.len() == text.len() || !class::has_range(text));
        let is_choice = text.len() > 2
            && text.split('|').all(|it| it.trim().len() == 1)
            && (self.style.has_brackets || !self.style.prefers_classes);
        // `["]"]` is cut short at its quoted bracket.
        let is_cut = matches!(core, "\"" | "'" | "`") && !self.style.prefers_classes;
        is_quotation
            || is_padded
            || core.starts_with('`') && core[1..].contains('`')
            || has_words
            || is_name
            || is_choice
            || is_cut
            || core.contains('<') && core.match_indices('<').any(|(at, _)| bracketed_length(&core[at..]).is_some())
    }
}

/// Whether `members` begins with a sign that no expression begins with, or has nothing that would part symbols.
fn cannot_be_option(members: &str) -> bool {
    members.starts_with(|it: char| it.is_ascii_punctuation() && !"([{<?\"'`".contains(it))
        || !members.contains([' ', '"', '\'', '('])
}
