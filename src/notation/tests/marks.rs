//! Marks that may be layout, markup or terminals.

use super::{assert_read, assert_refused, assert_warned, outline, read, trees};

#[test]
fn emphasis_is_taken_off() {
    assert_read(&[
        ("*sum* -> *sum* * *bit* | *bit*\n*bit* -> **0 | 1**", "sum: <sum> * <bit> | <bit>; bit: 0 | 1"),
        ("S -> **while** c **do** S | x", "S: while c do <S> | x"),
        ("E -> E ** E | E*E*E | x", "E: <E> ** <E> | <E> * <E> * <E> | x"),
    ]);
}

#[test]
fn emphasis_that_stays_is_told() {
    assert_warned(&[
        ("Sum -> *num* + Sum | x", "Sum: *num* + <Sum> | x", "stars"),
        ("Bits -> Bit Bits | Bit\nBit -> **0 | 1**", "Bits: <Bit> <Bits> | <Bit>; Bit: **0 | 1**", "stars"),
    ]);
}

#[test]
fn a_rule_with_another_arrow_is_told() {
    assert_warned(&[("<s> ::= <t> a\n<t> := b\n<t> ::= c", "s: <t> a <t> := b; t: c", "part of the rule above")]);
    assert_read(&[("<s> ::=\n  <v> := <v>\n<v> ::= x", "s: <v> := <v>; v: x")]);
}

#[test]
fn a_bar_that_is_meant_as_a_terminal_is_told() {
    assert_warned(&[("E -> E|E\nE -> x", "E: <E> | x", "its bar")]);
}

#[test]
fn commas_where_only_some_terminals_are_quoted() {
    assert_warned(&[
        ("<s> ::= \"(\", <t>, \")\"\n<t> ::= x, <s> | x", "s: ( <t> ); t: x <s> | x", "parting symbols"),
        ("<s> ::= \"(\" <t> \"!\", <t> \")\"\n<t> ::= x", "s: ( <t> ! , <t> ); t: x", "comma is read as a terminal"),
    ]);
    assert_read(&[("<s> ::= <t> , <s> | <t>\n<t> ::= \"|\" | x", "s: <t> , <s> | <t>; t: | | x")]);
}

#[test]
fn a_bare_operator_is_one_terminal_in_ebnf() {
    let grammar = read("<s> ::= <op>+ \";\"\n<op> ::= >> | << | == | && | <<s>>").grammar;
    assert!(outline(&grammar).contains("op: >> | << | == | && | < <s> >"), "{grammar}");
}

#[test]
fn a_sentence_may_go_on_after_a_set() {
    assert_warned(&[("V = {S} and these rules\nS -> S and S | x", "S: <S> and <S> | x", "skipped")]);
}

#[test]
fn a_quotation_of_signs_may_end_in_a_backslash() {
    assert_read(&[("form ::= form \"/\\\" form | p", "form: <form> /\\ <form> | p")]);
    assert!(outline(&read("f = \"p\"+ | f, \"/\\\", f ;").grammar).contains("<f> /\\ <f>"));
    assert_refused(&[("form ::= \"ab\\\" form | p", 1, "not closed")]);
}

#[test]
fn an_underlined_title_and_notes_around_ebnf() {
    let text = "Pairs\n=====\n\npair = '(' bit ')' .\nbit = '0' | '1' .\n\n- a bit isn't a byte\n";
    assert_warned(&[(text, "pair: ( <bit> ); bit: 0 | 1", "skipped")]);
}

#[test]
fn a_rule_of_only_dots_is_a_token() {
    let reading = read("text = \"(\" { glyph } \")\" ;\nglyph = ... ;");
    assert!(reading.warnings[0].message().contains("`glyph` is given only in prose"), "{:?}", reading.warnings);
    assert_eq!(trees(&reading.grammar, "( <glyph> <glyph> )"), 1);
}

#[test]
fn tokens_in_capitals_need_no_rules() {
    let call = "call = NAME \"(\" { INT | TEXT } \")\" ;";
    assert_eq!(read(call).warnings, []);
    assert_eq!(read(&format!("{call}\nindex = DIGIT ;")).warnings.len(), 1);
    assert_eq!(trees(&read(call).grammar, "NAME ( TEXT INT )"), 1);
    assert_eq!(read(&format!("{call}\nINT = \"0\" | DIGIT ;")).warnings.len(), 3);
    assert_eq!(read("call = \"(\" { NAME } \")\" ;").warnings.len(), 1);
}

#[test]
fn prose_in_angle_brackets_may_quote() {
    let reading = read("<key> ::= <any sign but \":\">+ \":\"");
    assert!(reading.warnings[0].message().contains("`any sign but \":\"` has no rule"), "{:?}", reading.warnings);
    assert_eq!(trees(&reading.grammar, "<any sign but \":\"> :"), 1);
}

#[test]
fn a_comment_that_never_ends_is_told() {
    assert_warned(&[
        ("E -> x |  (*E) | y\nE -> z", "E: x | ε", "comment is not closed"),
        ("S -> a\n/* note\nS -> b", "S: a", "comment is not closed"),
    ]);
}

#[test]
fn a_remark_of_only_nonterminals_is_told() {
    assert_warned(&[("call -> f  (expr , expr) | expr\nexpr -> x", "call: f | <expr>; expr: x", "as a remark")]);
    assert_read(&[("call -> f  (without expr) | expr\nexpr -> x", "call: f | <expr>; expr: x")]);
}

#[test]
fn dots_between_nonterminals_are_refused() {
    assert_refused(&[("S -> A | ... | C\nA -> a\nB -> b\nC -> c", 1, "dots")]);
    assert_read(&[("A -> A | ... | C", "A: A | B | C")]);
}

#[test]
fn a_slash_in_a_class_is_no_bar() {
    assert_eq!(trees(&read("%class [a/b]\nS -> [a/b] S / c").grammar, "a/bc"), 1);
}

#[test]
fn the_terminals_of_a_normal_form_are_not_suspected() {
    assert_read(&[
        ("S → X_a X_query\nX_a → a\nX_query → ?", "S: <X_a> <X_query>; X_a: a; X_query: ?"),
        ("S → X_OR X_XOR\nX_OR → OR\nX_XOR → XOR", "S: <X_OR> <X_XOR>; X_OR: OR; X_XOR: XOR"),
    ]);
    assert_warned(&[
        ("S -> a A_1\nA_1 -> e", "S: a <A_1>; A_1: e", "not as ε"),
        ("S_x -> a B\nB -> b S_x\nS_x -> e", "S_x: a <B> | e; B: b <S_x>", "not as ε"),
    ]);
}
