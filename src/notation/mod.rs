//! Text to grammars and words, and back.
//!
//! Reading goes `decode` → `detect` → one reader → [`draft::Draft`] → `lower` → `lint`.

mod class;
mod decode;
mod draft;
pub(crate) mod json;
mod lexicon;
mod limits;
mod lint;
mod lower;
mod options;
mod plain;
mod print;
mod quoting;
mod read;
mod source;
mod spelling;
mod split;

pub(crate) use decode::decode_text;
pub(crate) use limits::MAX_TEXT_BYTES;
pub use options::{Notation, ReadOptions};
pub use read::Reading;
pub(crate) use spelling::holds_arrow;
pub(crate) use split::Splitter;
