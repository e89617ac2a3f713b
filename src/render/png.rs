//! Turns SVG into PNG, with fonts that are part of the program.

use std::sync::OnceLock;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, Font, FontData, FontKey, FontResolver};

use super::too_large;
use crate::support::{Budget, Diagnostic, Error, Limit, Result};

/// Twice the SVG's size stays sharp on a projector.
const BEST_SCALE: f32 = 2.0;
/// Below this, text cannot be read.
const SMALLEST_SCALE: f32 = 0.5;
const MOST_PIXELS: f32 = 40e6;
const LONGEST_SIDE: f32 = 32_000.0;

const REGULAR: FontKey = FontKey(0);
const BOLD: FontKey = FontKey(1);

/// DejaVu Sans for all text, whatever font it asks for.
#[derive(Default)]
struct Fonts {
    /// The first character that the font lacks.
    missing: OnceLock<char>,
}

impl FontResolver for Fonts {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        Some(if font.weight() >= 600 { BOLD } else { REGULAR })
    }

    fn select_fallback(&self, character: char, _: &Font, used: &[FontKey]) -> Option<FontKey> {
        if used.contains(&REGULAR) {
            self.missing.get_or_init(|| character);
            return None;
        }
        Some(REGULAR)
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        Some(FontData::new(if key == BOLD { dejavu::sans::bold() } else { dejavu::sans::regular() }, 0))
    }
}

pub(super) fn from_svg(svg: &str, budget: &Budget) -> Result<Vec<u8>> {
    let failure = |cause: &dyn std::fmt::Display| Error::input(format!("cannot make a PNG of the picture: {cause}"));
    let fonts = Fonts::default();
    let resolvers = usvg::Resolvers { font: &fonts, ..Default::default() };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers).map_err(|cause| failure(&cause))?;
    if let Some(character) = fonts.missing.get() {
        let message = format!("the font for PNG pictures has no `{character}`");
        return Err(Diagnostic::new(message).with_help("write an .svg file, which uses the viewer's fonts").into());
    }
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = BEST_SCALE.min((MOST_PIXELS / (width * height)).sqrt()).min(LONGEST_SIDE / width.max(height));
    if scale < SMALLEST_SCALE {
        return Err(too_large(&format!("a PNG of {width:.0} by {height:.0} pixels"), "write an .svg file"));
    }
    let [width, height] = [width, height].map(|side| (side * scale) as u32);
    // The encoder works on a copy.
    budget.hold(width as usize * height as usize * 4 * 2)?;
    budget.check()?;
    let mut pixmap = Pixmap::new(width, height).ok_or(Limit::Memory)?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    pixmap.encode_png().map_err(|cause| failure(&cause))
}
