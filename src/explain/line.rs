//! A line of text whose parts have roles.
//!
//! These are the parts of a sentence: they touch, are measured in columns, and are escaped only when written. The spans
//! of a picture (`render/text.rs`) are single symbols instead, with blanks between them and widths in a font.

use std::fmt::Display;

use unicode_width::UnicodeWidthStr;

use crate::support::{Setting, escape_controls, with_visible_blanks};

/// What a piece of text is. Each writer gives that a look.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    Good,
    Bad,
    Strong,
    Faint,
    /// What the reader should look at first.
    Marked,
    /// A terminal in a drawing.
    Token,
    /// A rule or a word inside prose.
    Code,
    /// The same, where plain text needs backticks to show where it ends.
    Quoted,
    /// A line of the grammar's file, whose name is the text, if it has one.
    Place {
        line: u32,
        /// Whether that is not the file which the whole answer is about.
        is_in_other_file: bool,
    },
    /// A front end's way to set this takes the place of the text.
    Setting(Setting),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Span {
    pub text: String,
    pub role: Role,
}

/// The texts are as they are; escaping is the writers' job.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Line(pub Vec<Span>);

/// A [`Line`] of these parts: texts, or other lines.
macro_rules! spans {
    ($($part:expr),* $(,)?) => {{
        let mut line = $crate::explain::line::Line::default();
        $(line.push($part);)*
        line
    }};
}

pub(super) use spans;

impl Role {
    /// `text` in this role.
    pub fn of(self, text: impl Display) -> Line {
        Line(vec![Span { text: text.to_string(), role: self }])
    }
}

impl Line {
    /// A message of the core, in which backticks enclose what is quoted.
    ///
    /// A backtick opens a quotation only at the start of a word and closes one only at the end of a
    /// word, so one that is a grammar's own terminal stays text.
    pub fn message(mut text: &str) -> Self {
        let mut line = Self::default();
        while let Some((open, close)) = first_quotation(text) {
            line.push(&text[..open]);
            line.push(Role::Quoted.of(with_visible_blanks(&text[open + 1..close])));
            text = &text[close + 1..];
        }
        line.push(text);
        line
    }

    pub fn blanks(columns: usize) -> Self {
        " ".repeat(columns).into()
    }

    pub fn joined(parts: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        let mut line = Self::default();
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                line.push(separator);
            }
            line.push(part);
        }
        line
    }

    pub fn push(&mut self, part: impl Into<Self>) {
        for span in part.into().0 {
            match self.0.last_mut() {
                Some(last) if last.role == Role::Plain && span.role == Role::Plain => last.text += &span.text,
                _ if span.text.is_empty() && !matches!(span.role, Role::Place { .. }) => {}
                _ => self.0.push(span),
            }
        }
    }

    pub fn is_blank(&self) -> bool {
        self.0.iter().all(|span| span.text.trim().is_empty())
    }

    /// The columns that the line takes on a terminal.
    pub fn width(&self) -> usize {
        self.0.iter().map(|span| width(&span.text) + if span.role == Role::Quoted { 2 } else { 0 }).sum()
    }

    /// With blanks after it, up to so many columns.
    pub fn padded(mut self, columns: usize) -> Self {
        self.push(Self::blanks(columns.saturating_sub(self.width())));
        self
    }
}

/// The positions of the two backticks.
fn first_quotation(text: &str) -> Option<(usize, usize)> {
    let backticks = || text.match_indices('`').map(|(at, _)| at);
    let open = backticks().find(|&at| at == 0 || text[..at].ends_with([' ', '(']))?;
    let ends_a_word = |at: usize| at + 1 == text.len() || text[at + 1..].starts_with([' ', ',', '.', ':', ';', ')']);
    let close = backticks().find(|&at| at > open + 1 && ends_a_word(at))?;
    Some((open, close))
}

/// The columns that `text` takes on a terminal.
pub(super) fn width(text: &str) -> usize {
    escape_controls(text).width()
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        Self(vec![Span { text, role: Role::Plain }])
    }
}

impl From<&str> for Line {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}
