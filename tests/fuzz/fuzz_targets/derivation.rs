//! Any bytes are refused as a derivation, or judged in words; a right one ends in a form of the grammar.
#![no_main]

use std::sync::LazyLock;

use gramlens::answer::{Answer, Check, CheckOptions, Verification, VerifyOptions, WordList};
use gramlens::explain::Explain;
use gramlens::{Error, Grammar};

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| "S -> aSb | SA | ε\nA -> (S) | a".parse().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Verification::ask(&GRAMMAR, bytes, &VerifyOptions::new()) {
        Ok(answer) => {
            assert!(!answer.to_text().unwrap().is_empty());
            for tree in answer.trees() {
                let mut forms = WordList::sentential(&GRAMMAR);
                forms.add_typed(&tree.word().to_string()).unwrap();
                assert!(Check::ask(forms.into_words(), &CheckOptions::new()).unwrap().is_yes(), "{tree}");
            }
        }
        Err(error) => assert!(!matches!(error, Error::Internal(_)), "{error}"),
    }
});
