//! The ANTLR reader.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gramlens_fuzz::read(bytes, Some(gramlens::Notation::Antlr)));
