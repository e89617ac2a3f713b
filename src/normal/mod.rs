//! Normal forms: the passes that courses teach, and the binary form that the engines run on.

mod rewritten;
mod split;
mod trim;

pub(crate) use rewritten::Rewritten;
