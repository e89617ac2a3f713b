//! The one form in which answers are worded.
//!
//! A document is a flat sequence of blocks. Each goes to the writer as it is added, so a long answer
//! is never held whole. Neighbouring blocks of one kind belong together: rows make a table, and lines
//! of code a listing. Indents and widths are for plain text alone.

use std::io;

use super::line::{Line, Role};
use crate::render::Subject;

pub(super) enum Block<'a> {
    /// A blank line, which ends a listing or a table.
    Gap,
    /// Begins one of several parts that can stand side by side, such as the steps of a solution.
    Part(String),
    Heading(Line),
    /// Begins one of a list of findings. Unlike a heading, it keeps the looks of its parts.
    Entry(Line),
    Paragraph {
        indent: usize,
        text: Line,
    },
    /// A line in the background, such as a caption.
    Remark {
        indent: usize,
        text: Line,
    },
    /// A line whose columns matter.
    Code {
        indent: usize,
        text: Line,
    },
    /// A word in a list of words.
    Item(String),
    /// A value beside its label. An empty label continues the field above.
    Field {
        layout: FieldLayout,
        label: Line,
        value: Value,
    },
    /// `widths` has those of all cells but the last.
    Row {
        is_header: bool,
        widths: &'a [usize],
        cells: Vec<Line>,
    },
    /// A row of a table that is all of the answer, and so is never cut short.
    Record {
        widths: &'a [usize],
        cells: Vec<Line>,
    },
}

#[derive(Debug, Clone, Copy)]
pub(super) struct FieldLayout {
    pub indent: usize,
    /// The columns of the label, with the blanks after it.
    pub label: usize,
}

pub(super) enum Value {
    Prose(Line),
    /// A line whose columns matter.
    Code(Line),
    Excerpt(Excerpt),
}

/// A text with one stretch pointed at.
pub(super) struct Excerpt {
    pub before: String,
    /// Empty to point at the end.
    pub marked: String,
    pub after: String,
    /// [`Role::Bad`] for an error, and [`Role::Marked`] for a phrase of interest.
    pub role: Role,
    pub note: Line,
}

/// Only a page has pictures and folds, so the defaults are those of a writer without.
pub(super) trait Writer {
    fn write(&mut self, block: Block<'_>) -> io::Result<()>;

    fn has_pictures(&self) -> bool {
        false
    }

    /// Shows the picture, called `what` in messages.
    fn draw(&mut self, _what: &str, _subject: Subject<'_>) {}

    /// Begins a part that the reader may unfold. Says whether this writer has such parts.
    fn open_fold(&mut self, _title: &str) -> bool {
        false
    }

    fn close_fold(&mut self) {}

    /// Shows what has been written, since long work comes next.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Other crates cannot name this type.
pub struct Document<'a>(pub(super) &'a mut dyn Writer);

impl Document<'_> {
    pub(super) fn add(&mut self, block: Block<'_>) -> io::Result<()> {
        self.0.write(block)
    }

    pub(super) fn gap(&mut self) -> io::Result<()> {
        self.add(Block::Gap)
    }

    pub(super) fn heading(&mut self, text: impl Into<Line>) -> io::Result<()> {
        self.add(Block::Heading(text.into()))
    }

    pub(super) fn paragraph(&mut self, text: impl Into<Line>) -> io::Result<()> {
        self.indented(0, text)
    }

    pub(super) fn indented(&mut self, indent: usize, text: impl Into<Line>) -> io::Result<()> {
        self.add(Block::Paragraph { indent, text: text.into() })
    }

    pub(super) fn remark(&mut self, text: impl Into<Line>) -> io::Result<()> {
        self.add(Block::Remark { indent: 0, text: text.into() })
    }

    pub(super) fn code(&mut self, indent: usize, text: impl Into<Line>) -> io::Result<()> {
        self.add(Block::Code { indent, text: text.into() })
    }

    pub(super) fn listing(
        &mut self,
        indent: usize,
        lines: impl IntoIterator<Item = impl Into<Line>>,
    ) -> io::Result<()> {
        lines.into_iter().try_for_each(|line| self.code(indent, line))
    }

    pub(super) fn field(&mut self, layout: FieldLayout, label: impl Into<Line>, value: Value) -> io::Result<()> {
        self.add(Block::Field { layout, label: label.into(), value })
    }

    /// A picture, or for a writer that shows none, what `as_text` adds.
    pub(super) fn figure(
        &mut self,
        what: &str,
        subject: Subject<'_>,
        as_text: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        self.0.draw(what, subject);
        if self.has_pictures() { Ok(()) } else { as_text(self) }
    }

    pub(super) fn has_pictures(&self) -> bool {
        self.0.has_pictures()
    }

    /// Details that only a page has room for.
    pub(super) fn fold(&mut self, title: &str, details: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        if !self.0.open_fold(title) {
            return Ok(());
        }
        let outcome = details(self);
        self.0.close_fold();
        outcome
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
