//! The word splitter. The last line of the input is the word, and the rest is the grammar.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((rules, typed)) = text.rsplit_once('\n') else { return };
    let Ok(grammar) = rules.parse::<gramlens::Grammar>() else { return };
    let word = grammar.word(typed).expect("the word is within the limits");
    assert!(word.len() <= 4 * typed.len() && word.tokens().all(|token| !token.is_empty()));
    let shown = word.to_string();
    if word.tokens().all(|token| grammar.terminals().any(|terminal| terminal == token)) {
        assert_eq!(grammar.word(&shown).expect("the word is within the limits"), word, "shown as {shown:?}");
    }
});
