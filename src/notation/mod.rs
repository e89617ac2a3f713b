//! Text to grammars and words, and back.
//!
//! Reading goes `decode` → `detect` → `markup` → one reader → [`draft::Draft`] → `token_rules` → `lower` → `lint`.
//! `antlr` goes its own way from the bytes on.

mod abnf;
mod antlr;
mod class;
mod decode;
mod described;
mod detect;
mod draft;
mod ebnf;
mod ellipsis;
mod expression;
mod foreign;
mod gbnf;
mod jflap;
pub(crate) mod json;
mod labels;
mod limits;
mod lint;
mod locate;
mod lower;
mod markup;
mod offsets;
mod options;
mod plain;
mod print;
mod production;
mod prose;
mod quoting;
mod read;
mod skipped_blanks;
mod source;
mod specification;
mod spelling;
mod split;
mod start;
mod token_directives;
mod token_patterns;
mod token_rules;
mod yacc;

pub use crate::grammar::Notation;
pub(crate) use decode::{decode_exactly, decode_text, decode_word};
pub(crate) use locate::{Location, Locator};
pub(crate) use markup::{FONTS as LATEX_FONTS, printed as latex_sign};
pub use options::ReadOptions;
pub use production::{Production, Symbol};
pub use read::Reading;
pub(crate) use skipped_blanks::{WordSource, skipped_blank};
#[cfg(any(test, feature = "cli"))]
pub(crate) use spelling::holds_arrow;

#[cfg(test)]
mod tests;
pub(crate) use yacc::{Amended, Amendment, Line, Name, amended, written_as_yacc};
