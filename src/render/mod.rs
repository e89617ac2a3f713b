//! Pictures.
//!
//! [`figure`] decides what a picture shows, and [`svg`], [`dot`] and [`tex`] each write that in their own language.
//! A PNG is made from the SVG. Nothing here runs a program: what only Graphviz can make is handed back as DOT. Users'
//! text enters through [`text::label`], and each language escapes it in one place.

mod dot;
mod figure;
mod format;
mod methods;
pub(crate) mod palette;
mod picture;
#[cfg(feature = "png")]
mod png;
mod svg;
#[cfg(test)]
mod tests;
mod tex;
mod text;
pub(crate) mod tidy;

pub(crate) use figure::{Align, Cell, Group, Sheet};
pub use format::Format;
pub(crate) use picture::{Exhibit, Part, Subject};
pub use picture::{Picture, Rendering};
pub(crate) use tex::latex;
pub(crate) use text::xml;

use crate::support::{Error, Limit};

fn too_large(what: &str, advice: &str) -> Error {
    Limit::Size(format!("{what} is too large to draw; {advice}")).into()
}
