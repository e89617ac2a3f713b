//! Any bytes are refused as a baseline, or can be renewed to one that accepts every cause and is then stable.
#![no_main]

use gramlens::answer::{Answer, Lint, LintOptions};
use gramlens::{Error, Grammar, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = "E -> E '+' E | E '#' | '#' E | T | a\nT -> a";
    let grammars = [Grammar::read(text.as_bytes(), &ReadOptions::new().file_name("sums.txt")).unwrap().grammar];
    let lint = |baseline: &[u8]| Lint::ask(&grammars, &LintOptions::new().max_length(3).baseline(baseline.to_vec()));
    match lint(bytes) {
        Ok(first) => {
            let renewed = first.renewed_baseline();
            let second = lint(renewed.as_bytes()).unwrap_or_else(|error| panic!("{renewed}{error}"));
            assert!(second.is_yes(), "{renewed}");
            assert_eq!(second.renewed_baseline(), renewed);
        }
        Err(error) => assert!(matches!(error, Error::Input(cause) if !cause.message().is_empty())),
    }
});
