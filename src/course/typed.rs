//! Reads a derivation as a student types it: as forms, arrows and annotations.
//!
//! `layout` takes the wrapping off. Each row is then read from left to right, and at each point the first of these
//! that fits is taken: an arrow, an annotation, a comment, a mark of punctuation, or one more character of a form.
//!
//! **Invariant:** no text is dropped. What is none of the others is part of a form, and so is checked or refused.
//! A mark such as `->`, `#` or `.` is layout only where the grammar has no use for it.
//!
//! `S ⇒ aSb (S → aSb) ⇒ ab, by rule 2.` has the forms `S`, `aSb` and `ab`, and one cited rule.

use std::ops::Range;

use super::annotation::{Annotation, Annotations, Citation, Position, is_number, starts_with_gap};
use super::arrows::Arrows;
use super::form_reader::FormReader;
use super::layout::{Page, Row};
use crate::support::{Budget, Code, Diagnostic, Error, Place, Result};

/// A stretch of the typed text.
#[derive(Debug, Clone)]
pub(super) struct Spot {
    /// Counted from 1.
    pub line: usize,
    /// `None` for the whole line.
    bytes: Option<Range<usize>>,
}

impl Spot {
    pub fn diagnostic(&self, text: &str, code: Code, message: impl Into<String>) -> Diagnostic {
        let source = text.lines().nth(self.line - 1).unwrap_or_default();
        let bytes = self.bytes.clone().filter(|it| source.get(it.clone()).is_some()).unwrap_or(0..source.len());
        let [before, width] = [&source[..bytes.start], &source[bytes]].map(|part| part.chars().count() as u32);
        let place = Place { file: 0, line: self.line as u32, column: before + 1, width: width.max(1) };
        Diagnostic::new(code, message).at(place, source)
    }

    /// Says that this stretch of `text` cannot be read.
    pub fn refusal(&self, text: &str, message: &str, help: &str) -> Error {
        self.diagnostic(text, Code::UnreadableDerivation, message).with_help(help).into()
    }
}

/// What joins a form to the one before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Joint {
    Arrow,
    /// `aεb = ab`.
    Equals,
    /// A line end, a comma, or the border of a cell.
    Break,
}

#[derive(Debug, Clone)]
pub(super) struct TypedForm {
    pub text: String,
    pub spot: Spot,
    pub joint: Joint,
    /// Whether an arrow or another form follows it in its row.
    pub leads: bool,
    /// Whether it is the first text of its row.
    pub opens_row: bool,
    /// Whether it follows its arrow with no blank.
    pub touches_arrow: bool,
    /// Whether an annotation follows it directly.
    pub is_annotated: bool,
}

pub(super) struct CitedRule {
    pub citation: Citation,
    pub spot: Spot,
    /// The index of the form that it stands beside.
    pub form: usize,
}

#[derive(Default)]
pub(super) struct Typed {
    /// At least one.
    pub forms: Vec<TypedForm>,
    pub cited: Vec<CitedRule>,
}

impl Typed {
    pub fn read(text: &str, reader: &FormReader, budget: &Budget) -> Result<Self> {
        let mut page = Page::new(text, reader, budget)?;
        let arrows = Arrows::new(&page.rows.iter().map(|row| row.text.as_str()).collect::<Vec<_>>(), reader)?;
        page.remove_headings(reader, &arrows);
        page.remove_bullets();
        page.remove_numbers();
        let mut scanner = Scanner {
            text,
            page: &page,
            annotations: Annotations { reader, arrows: &arrows },
            comments: reader.free(&["#", "//"]),
            punctuation: reader.free(&[",", ";", ":", ".", "="]),
            typed: Self::default(),
            open_arrow: None,
            form_column: None,
        };
        page.rows.iter().try_for_each(|row| scanner.row(row))?;
        if let Some((_, spot)) = &scanner.open_arrow {
            return scanner.refuse(spot, "no form follows the last arrow", "write ε for the empty word");
        }
        if scanner.typed.forms.is_empty() {
            let help = "write its forms from the start symbol on, parted by => or by line ends";
            return Err(Diagnostic::new(Code::UnreadableDerivation, "the derivation is empty").with_help(help).into());
        }
        Ok(scanner.typed)
    }
}

struct Scanner<'a> {
    text: &'a str,
    page: &'a Page,
    annotations: Annotations<'a>,
    comments: Vec<&'static str>,
    punctuation: Vec<&'static str>,
    typed: Typed,
    /// The arrow that waits for its form.
    open_arrow: Option<(Joint, Spot)>,
    /// The cell of a table in which the start symbol stood.
    form_column: Option<usize>,
}

/// How far a row has been read.
struct Cursor<'r> {
    row: &'r Row,
    at: usize,
    /// The form in hand, so far.
    form: Option<Range<usize>>,
    /// The forms of earlier rows.
    forms_before: usize,
    /// The tabs that were passed.
    column: usize,
    /// A form that followed another with no arrow between them. It is one only if an arrow follows it.
    loose: Option<Spot>,
    /// Whether a tab was passed since the last form.
    is_in_new_cell: bool,
}

impl Scanner<'_> {
    fn refuse<T>(&self, spot: &Spot, message: &str, help: &str) -> Result<T> {
        Err(spot.refusal(self.text, message, help))
    }

    fn spot(&self, row: &Row, bytes: Range<usize>) -> Spot {
        Spot { line: row.line, bytes: row.is_in_place.then_some(bytes) }
    }

    fn row(&mut self, row: &Row) -> Result<()> {
        let forms_before = self.typed.forms.len();
        let mut cursor = Cursor { row, at: 0, form: None, forms_before, column: 0, loose: None, is_in_new_cell: false };
        while let Some(next) = row.text[cursor.at..].chars().next() {
            cursor.at += self.step(&mut cursor, next)?;
        }
        self.end_form(&mut cursor);
        match &cursor.loose {
            Some(spot) => {
                self.refuse(spot, "no arrow leads to this text", "put => before each form, and # before a remark")
            }
            None => Ok(()),
        }
    }

    /// Takes what comes next in the row, and gives its length.
    fn step(&mut self, cursor: &mut Cursor, next: char) -> Result<usize> {
        let rest = &cursor.row.text[cursor.at..];
        if next.is_whitespace() {
            if next == '\t' {
                cursor.column += 1;
                if self.page.is_table {
                    self.end_form(cursor);
                }
                cursor.is_in_new_cell = true;
            }
            return Ok(next.len_utf8());
        }
        if let Some(arrow) = self.annotations.arrows.at(rest) {
            self.arrow(cursor, Joint::Arrow, arrow.length)?;
            return Ok(arrow.length);
        }
        if let Some(Annotation { length, citation }) = self.annotation(cursor)? {
            if let Some(form) = self.end_form(cursor) {
                form.is_annotated = true;
            }
            let follows_form = self.open_arrow.is_none() && self.typed.forms.len() > cursor.forms_before;
            let spot = self.spot(cursor.row, cursor.at..cursor.at + length);
            let form = self.typed.forms.len() - usize::from(follows_form);
            self.typed.cited.extend(citation.map(|citation| CitedRule { citation, spot, form }));
            return Ok(length);
        }
        match self.punctuation.iter().find(|mark| rest.starts_with(*mark)).copied() {
            Some("=") => self.arrow(cursor, Joint::Equals, 1)?,
            // Dots stand for steps that are left out, so they stay in a form, which is then refused.
            Some(_) if !rest.starts_with("..") && !cursor.row.text[..cursor.at].ends_with('.') => {
                self.end_form(cursor);
            }
            _ => {
                let start = cursor.form.as_ref().map_or(cursor.at, |form| form.start);
                if cursor.form.is_none() {
                    self.begin_form(cursor);
                }
                cursor.form = Some(start..cursor.at + next.len_utf8());
            }
        }
        Ok(next.len_utf8())
    }

    fn arrow(&mut self, cursor: &mut Cursor, joint: Joint, length: usize) -> Result<()> {
        self.end_form(cursor);
        let spot = self.spot(cursor.row, cursor.at..cursor.at + length);
        if self.annotations.arrows.means_many_steps(&cursor.row.text[cursor.at + length..]) {
            return self.refuse(
                &spot,
                "this arrow stands for several steps",
                "write out each step, to have it checked",
            );
        }
        // An arrow may end one line and be repeated on the next.
        if self.open_arrow.as_ref().is_some_and(|(_, earlier)| earlier.line == spot.line) {
            return self.refuse(&spot, "no form stands before this arrow", "write ε for the empty word");
        }
        if let Some(form) = self.typed.forms[cursor.forms_before..].last_mut() {
            form.leads = joint == Joint::Arrow;
        }
        (self.open_arrow, cursor.loose) = (Some((joint, spot)), None);
        Ok(())
    }

    fn begin_form(&mut self, cursor: &mut Cursor) {
        if self.typed.forms.is_empty() {
            self.form_column = Some(cursor.column);
        }
        if self.open_arrow.is_none()
            && let Some(before) = self.typed.forms[cursor.forms_before..].last_mut()
        {
            before.leads = true;
            if !cursor.is_in_new_cell && cursor.loose.is_none() {
                cursor.loose = Some(self.spot(cursor.row, cursor.at..cursor.row.text.trim_end().len()));
            }
        }
    }

    /// Gives the form that was in hand, if one was.
    fn end_form(&mut self, cursor: &mut Cursor) -> Option<&mut TypedForm> {
        let bytes = cursor.form.take()?;
        let joint = self.open_arrow.take().map_or(Joint::Break, |(joint, _)| joint);
        let text = cursor.row.text[bytes.clone()].to_owned();
        cursor.is_in_new_cell &= cursor.row.text[bytes.end..cursor.at].contains('\t');
        let before = &cursor.row.text[..bytes.start];
        let opens_row = before.trim_end().is_empty();
        let touches_arrow = joint == Joint::Arrow && before.ends_with(|last: char| !last.is_whitespace());
        let spot = self.spot(cursor.row, bytes);
        self.typed.forms.push(TypedForm {
            text,
            spot,
            joint,
            leads: false,
            opens_row,
            touches_arrow,
            is_annotated: false,
        });
        self.typed.forms.last_mut()
    }

    fn position(&self, cursor: &Cursor) -> Position {
        match &cursor.form {
            Some(form) if starts_with_gap(&cursor.row.text[form.end..cursor.at]) => Position::SetOff,
            Some(_) => Position::InForm,
            None if self.open_arrow.is_some() => Position::AfterArrow,
            None if self.typed.forms.len() > cursor.forms_before => Position::SetOff,
            None => Position::Opening,
        }
    }

    /// The first that fits of: brackets, a column of a table, a comment, and a phrase.
    fn annotation(&self, cursor: &Cursor) -> Result<Option<Annotation>> {
        let (rest, position) = (&cursor.row.text[cursor.at..], self.position(cursor));
        if let Some(brackets) = self.annotations.bracketed(rest, position) {
            return Ok(Some(brackets));
        }
        let is_at_word = cursor.form.as_ref().is_none_or(|form| form.end < cursor.at);
        if is_at_word && let Some(number) = self.number_in_its_own_column(cursor) {
            return Ok(Some(number));
        }
        let opens_later_row = position == Position::Opening && !self.typed.forms.is_empty();
        if opens_later_row && let Some(rule) = self.annotations.cited_before_form(rest) {
            return Ok(Some(rule));
        }
        // `#2` is the number of a rule, and no comment.
        if let Some(comment) = self.comments.iter().find_map(|mark| rest.strip_prefix(mark))
            && !is_number(comment.split(' ').next().unwrap_or_default())
        {
            return self.comment(cursor, comment).map(Some);
        }
        Ok(if is_at_word { self.annotations.phrase(rest, position) } else { None })
    }

    /// In a table a number is no form, even of digits, if its row has one where the other rows do.
    fn number_in_its_own_column(&self, cursor: &Cursor) -> Option<Annotation> {
        let column = self.form_column.filter(|&column| self.page.is_table && column != cursor.column)?;
        let cell = cursor.row.text[cursor.at..].split('\t').next()?.trim_end();
        let has_form = || cursor.row.text.split('\t').nth(column).is_some_and(|form| !form.trim().is_empty());
        (cursor.form.is_none() && is_number(cell) && has_form())
            .then_some(Annotation { length: cell.len(), citation: None })
    }

    /// A comment runs to the end of its row. After a form it may cite a rule, but steps in it would go unchecked.
    fn comment(&self, cursor: &Cursor, comment: &str) -> Result<Annotation> {
        let length = cursor.row.text.len() - cursor.at;
        if self.position(cursor) == Position::Opening {
            return Ok(Annotation { length, citation: None });
        }
        let citation = self.annotations.cited_in(comment);
        let is_true_rule = citation.is_some_and(|Citation(rule)| rule.is_some());
        let is_step =
            |(at, _): (usize, char)| self.annotations.arrows.at(&comment[at..]).is_some_and(|it| it.is_double);
        if !is_true_rule && comment.char_indices().any(is_step) {
            let spot = self.spot(cursor.row, cursor.at..cursor.at + length);
            return self.refuse(&spot, "this comment seems to hold a step", "put each step on a line of its own");
        }
        Ok(Annotation { length, citation })
    }
}
