//! The library's way to pictures.

use std::slice;

use super::{Picture, Subject};
use crate::ambiguity::Witness;
use crate::support::{Budget, Result};
use crate::tree::Tree;

impl Tree {
    /// The tree as an SVG picture. One of more than 1,000 nodes is folded.
    ///
    /// ```
    /// use gramlens::{Grammar, Parser};
    ///
    /// let grammar: Grammar = "S -> aSb | ε".parse()?;
    /// let tree = Parser::new(&grammar)?.trees(&grammar.word("ab")?, 0..1)?.remove(0);
    /// assert!(tree.to_svg()?.starts_with("<svg"));
    /// assert!(tree.to_dot()?.starts_with("digraph"));
    /// # #[cfg(feature = "png")]
    /// assert!(tree.to_png()?.starts_with(b"\x89PNG"));
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    pub fn to_svg(&self) -> Result<String> {
        Subject::Trees(slice::from_ref(self)).svg(&Budget::default())
    }

    /// The picture of [`Tree::to_svg`] in Graphviz's DOT language.
    pub fn to_dot(&self) -> Result<String> {
        Subject::Trees(slice::from_ref(self)).dot(usize::MAX, &Budget::default())
    }

    /// The picture of [`Tree::to_svg`] as a PNG file. Fails if it is too large, or if it has a character that is
    /// neither in the built-in font, DejaVu Sans, nor in an installed one.
    #[cfg(feature = "png")]
    pub fn to_png(&self) -> Result<Vec<u8>> {
        Subject::Trees(slice::from_ref(self)).png(&Budget::default())
    }

    /// The picture of [`Tree::to_svg`], to be drawn in any [`Format`](crate::Format) and under limits.
    pub fn picture(&self) -> Picture<'_> {
        Picture(Subject::Trees(slice::from_ref(self)))
    }
}

impl Witness {
    /// Both trees side by side as an SVG picture, with the nodes in which they differ highlighted. In large trees, what
    /// they share is folded away.
    ///
    /// ```
    /// use gramlens::{AmbiguityOptions, Grammar, Verdict};
    ///
    /// let grammar: Grammar = "E -> E+E | a".parse()?;
    /// let Verdict::Ambiguous(witness) = grammar.ambiguity(&AmbiguityOptions::new())? else { panic!() };
    /// assert!(witness.to_svg()?.contains("Tree 2"));
    /// assert!(witness.to_dot()?.starts_with("digraph"));
    /// # #[cfg(feature = "png")]
    /// assert!(witness.to_png()?.starts_with(b"\x89PNG"));
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    pub fn to_svg(&self) -> Result<String> {
        Subject::Witness(self.trees()).svg(&Budget::default())
    }

    /// The picture of [`Witness::to_svg`] in Graphviz's DOT language.
    pub fn to_dot(&self) -> Result<String> {
        Subject::Witness(self.trees()).dot(usize::MAX, &Budget::default())
    }

    /// The picture of [`Witness::to_svg`] as a PNG file. Fails where [`Tree::to_png`] does.
    #[cfg(feature = "png")]
    pub fn to_png(&self) -> Result<Vec<u8>> {
        Subject::Witness(self.trees()).png(&Budget::default())
    }
}
