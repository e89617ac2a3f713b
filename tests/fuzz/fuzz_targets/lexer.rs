//! The lexer, in both directions. The last line of the input is a text, and the rest is the grammar.
#![no_main]

use std::time::Duration;

use gramlens::answer::{WordList, Words, WordsOptions};
use gramlens::{Error, Grammar, Limits, Parser};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let Some((rules, text)) = input.rsplit_once('\n') else { return };
    let Some(grammar) = rules.parse::<Grammar>().ok().filter(Grammar::has_lexer) else { return };
    let limits = Limits::new().timeout(Duration::from_millis(200)).max_memory(64 << 20);
    let mut list = WordList::new(&grammar).limits(limits.clone());
    if let Err(error) = list.add_typed(text) {
        return assert!(matches!(error, Error::Limit(_)));
    }
    let trees = Parser::with_limits(&grammar, &limits).and_then(|parser| parser.trees(&list.into_words()[0], 0..2));
    match trees {
        Ok(trees) => assert!(trees.len() < 2 || trees[0] != trees[1]),
        Err(error) => assert!(matches!(error, Error::Limit(_))),
    }
    let samples = Words::ask(&grammar, 3, &WordsOptions::new().sample(2).limits(limits)).expect("nothing is done yet");
    for word in samples.stream().flatten() {
        if let Some(text) = word.text() {
            assert_eq!(grammar.word(text).expect("the text is short"), word, "written as {text:?}");
        }
    }
});
