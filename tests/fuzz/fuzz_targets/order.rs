//! Any text is refused as an order of operators, or gives a repair whose own order is taken back.
#![no_main]

use std::sync::LazyLock;

use gramlens::answer::{Fix, FixOptions};
use gramlens::{Error, Grammar};

static GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| "E -> E + E | E ';' E | - E | E ! | a".parse().unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let fix = |order: &str| Fix::ask(&GRAMMAR, &FixOptions::new().prefer(order.to_owned()));
    match fix(text) {
        Ok(first) => assert_eq!(fix(first.assumed().unwrap_or(text)).unwrap().text(), first.text()),
        Err(error) => assert!(matches!(error, Error::Input(cause) if !cause.message().is_empty())),
    }
});
