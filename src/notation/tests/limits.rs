//! Inputs past the limits on size.

use super::*;
use crate::grammar::MAX_WORD_TOKENS;
use crate::notation::limits::MAX_TEXT_BYTES;

#[test]
fn a_text_that_is_too_large() {
    let bytes = vec![0; MAX_TEXT_BYTES + 1];
    assert!(refusal_with(&bytes, &ReadOptions::new()).message().contains("256 MiB"));
    let refusal = read("S -> a").grammar.word(str::from_utf8(&bytes).unwrap()).unwrap_err();
    assert!(refusal.to_string().contains("256 MiB"));
}

#[test]
#[ignore = "takes seconds and a gigabyte"]
fn a_word_that_is_too_long() {
    let refusal = read("S -> a").grammar.word(&"a".repeat(MAX_WORD_TOKENS + 1)).map(|word| word.len()).unwrap_err();
    assert!(refusal.to_string().contains("limit of 50000000 tokens"));
}

#[test]
fn too_many_classes() {
    let classes = (0x100..0x2100).map(|last| format!("[#x20-#x{last:X}]")).join("\n | ");
    let refusal = refusal_with(format!("s ::= {classes}").as_bytes(), &ReadOptions::new());
    assert!(refusal.message().contains("limit of 50000000"), "{refusal}");
}

#[test]
fn many_open_arguments_and_many_directives_take_linear_time() {
    let arguments = format!("{}\nS \\to a", r"\label{".repeat(100_000));
    assert_eq!(outline(&read(&arguments).grammar), "S: a");
    let directives = format!("s ::= TT\n{}TT ::= [a-z]+", "@terminals\n".repeat(40_000));
    assert!(read(&directives).grammar.has_lexer());
}
