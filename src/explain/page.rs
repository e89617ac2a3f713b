//! One HTML page that holds its own style and pictures, and runs no script.

use itertools::Itertools;

use crate::render::palette::{self, Colour};
use crate::render::xml;

#[derive(Debug, Clone)]
pub(super) struct Section {
    /// Plain text.
    pub title: String,
    pub html: String,
}

/// A page of several sections, with links to them.
pub(super) fn page_of_sections(title: &str, sections: &[Section]) -> String {
    let numbered = || (1..).zip(sections);
    let links = numbered().map(|(number, section)| format!(r##"<a href="#part{number}">{}</a>"##, xml(&section.title)));
    let parts = numbered().map(|(number, Section { title, html })| {
        format!("<section id=\"part{number}\">\n<h2>{}</h2>\n{html}</section>", xml(title))
    });
    page(title, &{ links }.join("\n"), &{ parts }.join("\n"))
}

/// `title` is plain text, and the others are HTML.
pub(super) fn page(title: &str, links: &str, parts: &str) -> String {
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
<nav>{links}</nav>
<main>
{parts}
</main>
<footer>Made by gramlens {version}</footer>
</body>
</html>
"#,
        title = xml(title),
        style = style_sheet(),
        version = env!("CARGO_PKG_VERSION"),
    )
}

/// The CSS of [`Explain::to_page`](super::Explain::to_page), for the front ends that show answers in a page of
/// their own. It styles a whole document, in light and dark.
///
/// ```
/// let style = format!("<style>@layer answers {{ {} }}</style>", gramlens::explain::style_sheet());
/// assert!(style.contains("prefers-color-scheme: dark"));
/// ```
#[doc(hidden)]
pub fn style_sheet() -> String {
    colours() + include_str!("page.css")
}

/// The palette as variables, and rules that make the pictures follow them into dark mode.
fn colours() -> String {
    let variables = |shade: fn(&Colour) -> &str| {
        palette::ALL.iter().map(|colour| format!("--{}: {};", colour.name, shade(colour))).join(" ")
    };
    let overrides = palette::ALL
        .iter()
        .cartesian_product(["fill", "stroke"])
        .map(|(Colour { name, light, .. }, part)| format!("[{part}=\"{light}\"] {{ {part}: var(--{name}); }}\n"));
    format!(
        ":root {{ {} }}\n@media screen and (prefers-color-scheme: dark) {{\n:root {{ {} }}\n{}}}\n",
        variables(|colour| colour.light),
        variables(|colour| colour.dark),
        overrides.collect::<String>()
    )
}
