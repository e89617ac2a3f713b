//! How large an input may be. `docs/notations.md` lists these.

use super::source::{Source, Span};
use crate::support::{Code, Diagnostic, Result};

/// Bytes in a grammar file, a word file or one word. Offsets into them fit 32 bits after any decoding.
pub(crate) const MAX_TEXT_BYTES: usize = 256 << 20;
/// Brackets and operators around one symbol. This bounds all recursion over a draft.
pub(super) const MAX_NESTING: usize = 200;
/// The count in `3 * x`, `x{2,5}` or `1*63x`.
pub(super) const MAX_REPETITION: u32 = 100_000;
/// Symbols that all counted repetitions and overlapping classes of a grammar may add.
pub(super) const MAX_EXPANSION: usize = 1_000_000;
/// Separate ranges in the distinct character classes of a grammar, times the number of those classes.
pub(super) const MAX_CLASS_WORK: usize = 50_000_000;

pub(super) fn check_size(bytes: usize) -> Result<()> {
    if bytes > MAX_TEXT_BYTES {
        let message = format!("the text is larger than the limit of {} MiB", MAX_TEXT_BYTES >> 20);
        return Err(Diagnostic::new(Code::TooLarge, message).into());
    }
    Ok(())
}

/// `span` is the mark that opens the level `depth`.
pub(super) fn check_depth(source: &Source, depth: usize, span: Span) -> Result<()> {
    if depth > MAX_NESTING {
        return Err(source.error(
            Code::TooLarge,
            span,
            format!("this is nested past the limit of {MAX_NESTING} levels"),
        ));
    }
    Ok(())
}
