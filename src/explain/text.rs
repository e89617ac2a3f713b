//! Writes a document for a terminal. No control character of a grammar or a word gets through.

use std::io;

use super::document::{Block, Excerpt, FieldLayout, Value, Writer};
use super::line::{Line, Role, Span, spans, width};
use crate::support::{Setting, escape_controls};

/// An error is underlined by no more marks than this.
const MAX_CARETS: usize = 40;

/// How [`Explain::write_text`](super::Explain::write_text) sets its text. The default has no colours.
///
/// ```
/// use gramlens::answer::Ambiguity;
/// use gramlens::explain::{Explain, TextStyle};
/// use gramlens::{AmbiguityOptions, Grammar};
///
/// let grammar: Grammar = "S -> SS | a".parse()?;
/// let mut text = Vec::new();
/// let style = TextStyle::new().source_name("editor");
/// Ambiguity::ask(&grammar, &AmbiguityOptions::new())?.write_text(&mut text, &style).unwrap();
/// assert!(String::from_utf8_lossy(&text).contains("S → S S  (editor:1)"));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct TextStyle {
    has_colours: bool,
    source_name: Option<String>,
    spell: Option<fn(&Setting) -> String>,
}

impl TextStyle {
    /// The default style.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to use a terminal's colour codes.
    #[must_use]
    pub fn colours(mut self, wanted: bool) -> Self {
        self.has_colours = wanted;
        self
    }

    /// What to call a grammar that was read from no named file.
    #[must_use]
    pub fn source_name(mut self, name: impl Into<String>) -> Self {
        self.source_name = Some(name.into());
        self
    }

    /// How the user sets what a text recommends, such as by a flag.
    #[must_use]
    pub fn settings(mut self, spell: fn(&Setting) -> String) -> Self {
        self.spell = Some(spell);
        self
    }
}

pub(super) struct Text<'a> {
    out: &'a mut dyn io::Write,
    style: &'a TextStyle,
    buffer: String,
}

impl<'a> Text<'a> {
    pub fn new(out: &'a mut dyn io::Write, style: &'a TextStyle) -> Self {
        Self { out, style, buffer: String::new() }
    }

    /// `base` is the role of the spans that have no colour of their own.
    fn line(&mut self, indent: usize, line: &Line, base: &Role) -> io::Result<()> {
        self.buffer.clear();
        self.buffer.extend(std::iter::repeat_n(' ', indent));
        for span in &line.0 {
            match colour(&span.role).or(colour(base)).filter(|_| self.style.has_colours) {
                Some(code) => {
                    self.buffer += code;
                    self.span(span);
                    self.buffer += "\x1b[0m";
                }
                None => self.span(span),
            }
        }
        self.buffer.truncate(self.buffer.trim_end_matches(' ').len());
        self.buffer.push('\n');
        self.out.write_all(self.buffer.as_bytes())
    }

    fn span(&mut self, Span { text, role }: &Span) {
        let spelt = match (role, self.style.spell) {
            (Role::Quoted, _) => &format!("`{text}`"),
            (Role::Place { line, .. }, _) => {
                match Some(text).filter(|name| !name.is_empty()).or(self.style.source_name.as_ref()) {
                    Some(name) => &format!("({name}:{line})"),
                    None => &format!("(line {line})"),
                }
            }
            (Role::Setting(setting), Some(spell)) => &spell(setting),
            _ => text,
        };
        self.buffer += &escape_controls(spelt);
    }

    fn field(&mut self, layout: FieldLayout, label: Line, value: Value) -> io::Result<()> {
        let label = label.padded(layout.label);
        let Excerpt { before, marked, after, role, note } = match value {
            Value::Prose(line) | Value::Code(line) => {
                return self.line(layout.indent, &spans![label, line], &Role::Plain);
            }
            Value::Excerpt(excerpt) => excerpt,
        };
        let column = layout.indent + label.width() + width(&before);
        let (marked, carets) = match role {
            Role::Bad => (Line::from(&*marked), width(&marked).clamp(1, MAX_CARETS)),
            _ => (role.clone().of(&marked), width(&marked)),
        };
        self.line(layout.indent, &spans![label, before, marked, after], &Role::Plain)?;
        self.line(column, &spans![role.of("^".repeat(carets)), " ", note], &Role::Plain)
    }
}

fn colour(role: &Role) -> Option<&'static str> {
    match role {
        Role::Good => Some("\x1b[1m\x1b[32m"),
        Role::Bad => Some("\x1b[1m\x1b[31m"),
        Role::Strong => Some("\x1b[1m"),
        Role::Faint | Role::Place { .. } => Some("\x1b[2m"),
        Role::Marked => Some("\x1b[1m\x1b[33m"),
        Role::Token => Some("\x1b[36m"),
        Role::Plain | Role::Code | Role::Quoted | Role::Setting(_) => None,
    }
}

impl Writer for Text<'_> {
    fn write(&mut self, block: Block<'_>) -> io::Result<()> {
        match block {
            Block::Gap => self.out.write_all(b"\n"),
            Block::Part(title) => self.line(0, &format!("── {title} ──").into(), &Role::Strong),
            Block::Entry(text) => self.line(0, &text, &Role::Plain),
            Block::Heading(text) => self.line(0, &text, &Role::Strong),
            Block::Paragraph { indent, text } | Block::Code { indent, text } => self.line(indent, &text, &Role::Plain),
            Block::Remark { indent, text } => self.line(indent, &text, &Role::Faint),
            Block::Item(word) => self.line(0, &word.into(), &Role::Plain),
            Block::Field { layout, label, value } => self.field(layout, label, value),
            Block::Record { widths, cells } => self.write(Block::Row { is_header: false, widths, cells }),
            Block::Row { is_header, widths, cells } => {
                let widths = widths.iter().copied().chain([0]);
                let line = Line::joined(cells.into_iter().zip(widths).map(|(cell, width)| cell.padded(width)), "  ");
                self.line(0, &line, if is_header { &Role::Strong } else { &Role::Plain })
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
