//! Specifications whose tokens go to a lexer.

use itertools::Itertools;

use super::{read_with, refusal_with, trees};
use crate::{Notation, ReadOptions};

fn assert_lexed(rules: &str, options: &ReadOptions, text: &str, wanted: &str) {
    let reading = read_with(rules, options);
    assert_eq!(reading.warnings, [], "{rules}");
    assert_eq!(reading.grammar.word(text).unwrap().tokens().join(" "), wanted, "{rules}");
    assert_eq!(trees(&reading.grammar, text), 1, "{rules}");
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier_rule() {
    let rules = "s ::= 'if' HEX NAME\n@terminals\nHEX ::= [a-f]+\nNAME ::= LETTER+\nLETTER ::= [a-z]";
    assert_lexed(rules, &ReadOptions::new(), "if fade\n iffy", "if HEX NAME");
    assert!(read_with(rules, &ReadOptions::new()).grammar.nonterminals().eq(["s"]));
}

#[test]
fn other_things_than_blanks_can_be_skipped() {
    let rules = "s ::= NAME NAME\n@terminals\nNAME ::= [a-z]+ - 'no'\nNOTE ::= '#' [0-9]*\n@pass '_'\n  | NOTE";
    assert_lexed(rules, &ReadOptions::new(), "a_#1not", "NAME NAME");
    assert_eq!(["a b", "a_no"].map(|text| trees(&read_with(rules, &ReadOptions::new()).grammar, text)), [0, 0]);
    assert_eq!(trees(&read_with(rules, &ReadOptions::new().skip("NOTE")).grammar, "a_b"), 0);
}

#[test]
fn bnf_and_abnf_have_tokens_too() {
    let bnf =
        "<sum> ::= <number> | <sum> \"+\" <number>\n<number> ::= <digit> | <number> <digit>\n<digit> ::= \"0\" | \"1\"";
    assert_lexed(bnf, &ReadOptions::new().token("<number>"), "10 +1", "number + number");
    let abnf = "s = \"let\" name \"x\" DIGIT\n@terminals\nname = 2*ALPHA\ngap = 1*\"_\"\n@pass gap\n";
    assert_lexed(abnf, &ReadOptions::new().notation(Notation::Abnf), "LeT_ab__X7", "let name X 7");
    assert_lexed(abnf, &ReadOptions::new().notation(Notation::Abnf).skip("WSP"), "let_ab\tx 7", "let name x 7");
}

#[test]
fn a_token_has_the_texts_that_its_rules_derive() {
    let tokens = [
        "TT ::= UU 'a' | TT 'c' | 'a'\nUU ::= TT 'b' | UU TT | 'c'",
        "TT ::= ([a-c]+ - 'ab') - ([a-c]* 'cc' [a-c]*)",
        "TT ::= 'a' TT? 'b' | [b-c] 'c'{1,2}",
    ];
    for rules in tokens {
        let text = format!("s ::= TT\n@terminals\n{rules}");
        let [lexed, spelt] = ["s", "TT"].map(|start| read_with(&text, &ReadOptions::new().start(start)).grammar);
        let words = (1..=5).flat_map(|length| std::iter::repeat_n('a'..'d', length).multi_cartesian_product());
        let words = words.map(String::from_iter).collect_vec();
        let [ours, wanted] =
            [lexed, spelt].map(|grammar| words.iter().filter(|it| trees(&grammar, it) > 0).collect_vec());
        assert!(ours == wanted && ours.len() > 5, "{rules}\n{ours:?}\n{wanted:?}");
    }
}

#[test]
fn a_token_that_can_be_empty_may_be_left_out() {
    let rules = "s ::= ('b' AA none)*\n@terminals\nAA ::= 'a'*\nnone ::= ''";
    assert_lexed(rules, &ReadOptions::new(), "", "");
    assert_lexed(rules, &ReadOptions::new(), "b baa", "b b AA");
}

#[test]
fn a_directive_in_a_comment_is_none() {
    let has_lexer = |rules| read_with(rules, &ReadOptions::new()).grammar.has_lexer();
    assert!(!has_lexer("s ::= TT TT\n/* not yet:\n@terminals\n*/\nTT ::= [a-z]+"));
    assert!(has_lexer("s ::= '/*' TT\n@terminals\nTT ::= [a-z]+ '*/'"));
}

#[test]
fn a_token_as_the_start_is_read_on_characters() {
    let reading = read_with("s ::= N N\n@terminals\nN ::= [0-9]+ [0-9]*", &ReadOptions::new().start("N"));
    assert_eq!((reading.grammar.has_lexer(), trees(&reading.grammar, "12")), (false, 2));
}

#[test]
fn tokens_that_cannot_be_are_warned_of_or_refused() {
    let codes = |rules: &str| read_with(rules, &ReadOptions::new()).warnings.iter().map(|it| it.code()).join(" ");
    assert_eq!(codes("s ::= AA | BB\n@terminals\nAA ::= [a-z]+\nBB ::= 'b'"), "impossible-token");
    let refused = [
        ("s ::= AA\n@terminals\nAA ::= [a-z] other", "bad-token-rule"),
        ("s ::= AA\n@terminals\nAA ::= AA? 'a'", "bad-token-rule"),
        ("s ::= AA - 'a'\n@terminals\nAA ::= [a-z]+", "unsupported-exception"),
    ];
    for (rules, code) in refused {
        assert_eq!(refusal_with(rules.as_bytes(), &ReadOptions::new()).code(), code, "{rules}");
    }
    assert_eq!(refusal_with(b"s ::= 'a'+", &ReadOptions::new().token("T")).code(), "unknown-name");
}
