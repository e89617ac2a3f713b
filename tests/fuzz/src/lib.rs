//! What the fuzz targets share. Run one from the project's root with
//! `cargo +nightly fuzz run --fuzz-dir tests/fuzz TARGET`.

use gramlens::{Error, Grammar, Notation, ReadOptions};

/// Any bytes give a grammar that has its start symbol, or an input error that says something.
pub fn read(bytes: &[u8], notation: Option<Notation>) {
    let options = notation.into_iter().fold(ReadOptions::new(), ReadOptions::notation);
    match Grammar::read(bytes, &options) {
        Ok(reading) => assert!(reading.grammar.nonterminals().any(|name| name == reading.grammar.start())),
        Err(error) => assert!(matches!(error, Error::Input(cause) if !cause.message().is_empty())),
    }
}
