//! What can be done with every answer, once it has a wording.

use std::io;

use super::document::Document;
use super::html::Html;
use super::page::page;
use super::text::{Text, TextStyle};
use super::warnings::word_warnings;
use crate::answer::Answer;
use crate::render::Picture;
use crate::support::{Error, Limits, Result};

/// An answer for people. The [module](super) has an example. Only this crate implements the trait.
pub trait Explain: Answer + Wording {
    /// Writes the text for a terminal, with every control character escaped. Long answers are streamed.
    ///
    /// # Errors
    ///
    /// If `out` fails, or, with an [`Error`] inside, at a limit.
    fn write_text(&self, out: &mut dyn io::Write, style: &TextStyle) -> io::Result<()> {
        self.word(&mut Document(&mut Text::new(out, style)))
    }

    /// The same text, without colours.
    fn to_text(&self) -> Result<String> {
        let mut bytes = Vec::new();
        self.write_text(&mut bytes, &TextStyle::new()).map_err(Error::from_writing)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    /// A piece of HTML with its pictures as SVG. Long listings are cut, and users' text stays text.
    fn to_html(&self) -> Result<String> {
        self.to_html_with(&Limits::new(), &mut |_| {})
    }

    /// The same HTML, whose pictures are drawn within `limits` or else left out. `on_figure` gets the picture of each
    /// `<figure>` in turn, so that a page can offer it in other formats.
    ///
    /// ```
    /// use gramlens::answer::{Lint, LintOptions};
    /// use gramlens::explain::Explain;
    /// use gramlens::{Format, Grammar, Limits};
    ///
    /// let grammars: [Grammar; 1] = ["S -> E | a\nE -> E+E | a".parse()?];
    /// let (lint, limits) = (Lint::ask(&grammars, &LintOptions::new())?, Limits::new());
    /// let mut latex = Vec::new();
    /// let html = lint.to_html_with(&limits, &mut |picture| latex.push(picture.render(Format::Tex, &limits)))?;
    /// assert_eq!((html.matches("<figure").count(), latex.len()), (2, 2));
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    #[doc(hidden)]
    fn to_html_with(&self, limits: &Limits, on_figure: &mut dyn FnMut(Picture<'_>)) -> Result<String> {
        let mut html = Html::new(limits.start()).watched_by(on_figure);
        self.word(&mut Document(&mut html)).map_err(Error::from_writing)?;
        Ok(html.finish().html)
    }

    /// A whole page of that HTML, with the warnings and its own style. It needs no other file and no script.
    fn to_page(&self, title: &str) -> Result<String> {
        let mut html = Html::new(Limits::new().start());
        let mut document = Document(&mut html);
        let written = word_warnings(&mut document, &self.warnings()).and_then(|()| self.word(&mut document));
        written.map_err(Error::from_writing)?;
        Ok(page(title, "", &html.finish().html))
    }

    /// Sentences that belong beside the text and not in it, such as what a proof leaves unsaid.
    /// Those about a streamed answer are known once it has been written.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }

    /// The answer as a picture, if it has one.
    fn picture(&self) -> Option<Picture<'_>> {
        None
    }
}

/// Other crates cannot name this trait.
pub trait Wording {
    fn word(&self, document: &mut Document<'_>) -> io::Result<()>;
}
