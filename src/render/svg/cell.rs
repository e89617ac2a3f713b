//! The cells of all tables.

use super::canvas::Canvas;
use crate::render::figure::{Align, Cell, FONT_SIZE, Point};
use crate::render::palette::FAINT;

pub(super) const LINE_HEIGHT: f32 = 21.0;
pub(super) const PADDING: f32 = 8.0;

impl Canvas {
    /// A box whose lines stand in the middle of its height.
    pub fn cell(&mut self, (left, top): Point, (width, height): Point, cell: &Cell, align: Align) {
        self.rectangle((left, top), (width, height), cell.fill, Some(FAINT));
        let first = top + (height - (cell.lines.len() as f32 - 1.0) * LINE_HEIGHT) / 2.0;
        for (number, line) in cell.lines.iter().enumerate() {
            let y = first + number as f32 * LINE_HEIGHT;
            match align {
                Align::Left => self.line((left + PADDING, y), line, FONT_SIZE),
                Align::Centre => self.centred_line((left + width / 2.0, y), line, FONT_SIZE),
                Align::Right => self.line_ending_at((left + width - PADDING, y), line, FONT_SIZE),
            }
        }
    }
}
