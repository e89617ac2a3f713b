//! Writes SVG elements, and grows to hold them.
//!
//! Styles are plain attributes, since slide programs ignore style sheets.

use itertools::Itertools;

use crate::render::figure::{FONT_SIZE, Point};
use crate::render::palette::{Colour, PAPER};
use crate::render::text::{Line, Role, Span, line_width, xml};

const MARGIN: f32 = 16.0;
const FONTS: &str = "'DejaVu Sans', Verdana, Arial, sans-serif";

#[derive(Debug, Default)]
pub(super) struct Canvas {
    elements: String,
    pub width: f32,
    pub height: f32,
}

impl Canvas {
    fn add(&mut self, element: String, (right, bottom): Point) {
        self.elements += &element;
        self.elements.push('\n');
        (self.width, self.height) = (self.width.max(right), self.height.max(bottom));
    }

    pub fn polyline(&mut self, points: &[Point], (colour, width): (Colour, f32), is_dashed: bool) {
        let list = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ");
        let dashes = if is_dashed { r#" stroke-dasharray="4 5""# } else { "" };
        let stroke = colour.light;
        let element =
            format!(r#"<polyline points="{list}" fill="none" stroke="{stroke}" stroke-width="{width}"{dashes}/>"#);
        self.add(element, points.iter().fold((0.0, 0.0), |far, point| (point.0.max(far.0), point.1.max(far.1))));
    }

    /// A box with a border and sharp corners, or with none and round ones.
    pub fn rectangle(&mut self, (x, y): Point, (width, height): Point, fill: Colour, border: Option<Colour>) {
        let edge = border.map_or(r#"rx="6""#.into(), |border| format!(r#"stroke="{}""#, border.light));
        let place = format!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#);
        self.add(format!(r#"<rect {place} fill="{}" {edge}/>"#, fill.light), (x + width, y + height));
    }

    /// Text in one style around a centre. The caller has made room for it.
    pub fn label(&mut self, (x, y): Point, text: &str, colour: Colour, is_bold: bool) {
        let (baseline, style) = (baseline(y, FONT_SIZE), style(colour, is_bold));
        let element = format!(r#"<text x="{x:.1}" y="{baseline:.1}" text-anchor="middle"{style}>{}</text>"#, xml(text));
        self.add(element, (x, y + FONT_SIZE / 2.0));
    }

    /// A line that starts at `x`, with its middle at the height `y`.
    pub fn line(&mut self, (x, y): Point, line: &[Span], size: f32) {
        self.spans((x, y), line, size, "", x + line_width(line) * size);
    }

    pub fn centred_line(&mut self, (x, y): Point, line: &[Span], size: f32) {
        self.spans((x, y), line, size, r#" text-anchor="middle""#, x + line_width(line) * size / 2.0);
    }

    pub fn line_ending_at(&mut self, (x, y): Point, line: &[Span], size: f32) {
        self.spans((x, y), line, size, r#" text-anchor="end""#, x);
    }

    /// Lines one under another, of which the first starts at the point.
    pub fn legend(&mut self, (x, y): Point, lines: &[Line]) {
        for (number, line) in lines.iter().enumerate() {
            self.line((x, y + number as f32 * 1.4 * FONT_SIZE), line, FONT_SIZE);
        }
    }

    fn spans(&mut self, (x, y): Point, line: &[Span], size: f32, anchor: &str, right: f32) {
        if line.is_empty() {
            return;
        }
        let tspan = |span: &Span| {
            let underline = if span.role == Role::Rewritten { r#" text-decoration="underline""# } else { "" };
            format!("<tspan{}{underline}>{}</tspan>", style(span.role.colour(), span.role.is_bold()), xml(&span.text))
        };
        // Without a left-to-right mark between them, neighbours in Hebrew or Arabic would swap places.
        let runs_leftwards =
            line.iter().any(|span| span.text.contains(|letter| matches!(letter, '\u{590}'..='\u{8ff}')));
        let blank = if runs_leftwards { " &#x200e;" } else { " " };
        let (baseline, spans) = (baseline(y, size), line.iter().map(tspan).join(blank));
        let element = format!(r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size}"{anchor}>{spans}</text>"#);
        self.add(element, (right, y + size / 2.0));
    }

    /// Puts the top left corner of `part` at a point.
    pub fn place(&mut self, (x, y): Point, part: &Self) {
        let element = format!("<g transform=\"translate({x:.1} {y:.1})\">\n{}</g>", part.elements);
        self.add(element, (x + part.width, y + part.height));
    }

    /// The whole document. Screen readers speak the title.
    pub fn finish(self, title: &str) -> String {
        let [width, height] = [self.width, self.height].map(|length| (length + 2.0 * MARGIN).ceil());
        let size = format!(r#"width="{width}" height="{height}""#);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}" role="img">
<title>{title}</title>
<rect {size} fill="{paper}"/>
<g transform="translate({MARGIN} {MARGIN})" font-family="{FONTS}" font-size="{FONT_SIZE}" {ROUND}>
{elements}</g>
</svg>
"#,
            title = xml(title),
            paper = PAPER.light,
            elements = self.elements,
            ROUND = r#"stroke-linecap="round" stroke-linejoin="round""#,
        )
    }
}

/// Viewers disagree about `dominant-baseline`, so text is centred by hand.
fn baseline(middle: f32, size: f32) -> f32 {
    middle + 0.34 * size
}

fn style(colour: Colour, is_bold: bool) -> String {
    format!(r#" fill="{}"{}"#, colour.light, if is_bold { r#" font-weight="bold""# } else { "" })
}
