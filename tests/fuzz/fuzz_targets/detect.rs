//! Decoding, detection, and whichever reader they choose.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gramlens_fuzz::read(bytes, None));
