//! A derivation: one form a line, with its rule beside it.

use super::canvas::Canvas;
use crate::render::figure::{FONT_SIZE, NOTE_SIZE, Steps};
use crate::render::palette::SHADE;
use crate::render::text::{Span, widest};

const LINE_HEIGHT: f32 = 28.0;
const PADDING: f32 = 8.0;
const FORM_LEFT: f32 = 32.0;
const COLUMN_GAP: f32 = 32.0;

pub(in crate::render) fn steps(steps: &Steps) -> String {
    let rule_left = FORM_LEFT + widest(steps.rows.iter().map(|row| &row.form)) * FONT_SIZE + COLUMN_GAP;
    let width = rule_left + widest(steps.rows.iter().map(|row| &row.rule)) * NOTE_SIZE + PADDING;
    let mut canvas = Canvas::default();
    canvas.line((0.0, NOTE_SIZE / 2.0), std::slice::from_ref(&steps.caption), NOTE_SIZE);
    for (index, row) in steps.rows.iter().enumerate() {
        let top = (index + 1) as f32 * LINE_HEIGHT;
        let middle = top + LINE_HEIGHT / 2.0;
        // Stripes lead the eye from a short form to its rule.
        if index % 2 == 0 {
            canvas.rectangle((0.0, top), (width, LINE_HEIGHT), SHADE, None);
        }
        if index > 0 {
            canvas.line((PADDING, middle), &[Span::note("⇒")], FONT_SIZE);
        }
        canvas.line((FORM_LEFT, middle), &row.form, FONT_SIZE);
        canvas.line((rule_left, middle), &row.rule, NOTE_SIZE);
    }
    canvas.finish(&steps.caption.text)
}
