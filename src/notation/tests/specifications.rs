//! The dialects of EBNF, and GBNF, as they are published.

use super::*;
use crate::notation::Notation;

/// Checks the counts and the codes of the warnings, but for those about the reach of the start.
pub(super) fn assert_file(name: &str, text: &str, counts: &[(&str, u128)], codes: &[&str]) {
    let reading = read_with(text, &ReadOptions::new().file_name(name));
    for &(typed, count) in counts {
        assert_eq!(trees(&reading.grammar, typed), count, "{typed:?} in {text}");
    }
    let found = reading.warnings.iter().map(Diagnostic::code).filter(|&code| code != "unreachable-rules");
    assert_eq!(found.collect_vec(), codes, "{text}\n{:?}", reading.warnings);
}

fn assert_ebnf(text: &str, counts: &[(&str, u128)], codes: &[&str]) {
    assert_file("g.ebnf", text, counts, codes);
}

#[test]
fn iso() {
    for name in ["g.ebnf", "g.txt"] {
        assert_file(name, r#"s = (/ "a" /), (: "b" :) ! "c" ;"#, &[("abb", 1), ("c", 1), ("", 1), ("ac", 0)], &[]);
    }
    assert_ebnf("s = (:'a'/'b':)-,(/'c'!'d'/).", &[("abd", 1), ("a", 1), ("c", 0)], &[]);
    assert_ebnf("s = 'a' (* | is the bar, '*)' ends (* this *) *) | 'b' ;", &[("a", 1), ("b", 1)], &[]);
    assert_ebnf("two words = 3 * [one word], 'b'.\none word = 'a'.", &[("b", 1), ("ab", 3), ("aaab", 1)], &[]);
    assert_ebnf("s = 'a', ? any\n  sign ? ;", &[("a <any sign>", 1)], &["prose-token"]);
    assert_ebnf("s = (a, b), c ;", &[("a b c", 1)], &["doubtful-operator"]);
    assert_refused(&[
        ("s = 'a' !'b' | {'c'} ;", 1, "no meaning"),
        ("s = (/ 'a' ), (/ 'b' /) ;", 1, "`(/` is not closed"),
    ]);
}

#[test]
fn wirth_and_go() {
    assert_ebnf("list = item { \",\" item } .\nitem = \"a\" | \"b\"", &[("a,b", 1), ("aZ", 0)], &[]);
    for name in ["g.ebnf", "g.txt"] {
        assert_file(
            name,
            "s = `\\` \"n\" | `\"` |\n  `y` [ `]` ] \"z\" .",
            &[("\\n", 1), ("\"", 1), ("y]z", 1), ("yz", 1)],
            &[],
        );
    }
    assert_ebnf(r#"s = """" "x" """" ."#, &[("\"x\"", 1), ("x", 0)], &[]);
    assert_ebnf(r#"s = "a""b" ."#, &[("ab", 1)], &["doubtful-split"]);
    assert_ebnf(r#"s = "00" … "99" ."#, &[], &["doubtful-operator"]);
    assert_ebnf("s = \"a\" . \"b\" .", &[("axb", 1)], &["doubtful-mark"]);
    assert_ebnf("s ::= [a-z] t\nt ::= '\\\\' .\nu ::= 'u'", &[("a\\%", 1)], &[]);
}

#[test]
fn w3c() {
    assert_ebnf("s ::= [-'(,#x23] [“|]", &[("'|", 1), ("#“", 1), ("x|", 0)], &[]);
    assert_ebnf("sep ::= [0-9] [+,#x23] [e,E]", &[("1+e", 1), ("1#,", 1), ("1,E", 1), ("1", 0)], &[]);
    assert_ebnf(
        "[A1] s ::= t [ wfc: No < here ] [Validity constraint: x]\n[4a] t ::= [^<\\]-[#x0-#x60]",
        &[("a", 1), ("A", 0)],
        &[],
    );
    assert_ebnf("s ::= t\n   [01]\nt ::= 'x'+", &[("x0", 1), ("x", 0)], &[]);
    assert_ebnf("s ::= [#x20 - #x7E]", &[], &["doubtful-mark"]);
    assert_ebnf("s ::= #x41 [tn\\\"]", &[], &["doubtful-mark"]);
    assert_ebnf("s ::= 'a'+ | [http://example.org/spec#NT-Char]XML", &[("h", 0)], &["prose-token"]);
    assert_file("g.bnf", "s ::= 'x' T\n<?TOKENS?>\nT ::= [a-c]", &[("xa", 1)], &["ignored-declaration"]);
}

#[test]
fn a_rule_given_in_a_comment_is_a_token() {
    for letter in ["/* any letter */ .", "(* any letter *) ;", ". // any letter", "\n  /* the null character */ ."] {
        let text = format!("id = letter {{ letter | \"_\" }} .\nletter = {letter}");
        assert_ebnf(&text, &[("", 0), ("letter _", 1), ("<letter>", 1)], &["prose-token"]);
    }
    assert_ebnf("s ::= a | b\na ::= /* see below */\nb ::= /* see below */", &[("a", 1), ("", 0)], &["prose-token"; 2]);
    for empty in ["t = /* empty */ ;", "t = 'b' | (* the empty string *) ;", "t = ;\n(* the end *)"] {
        assert_ebnf(&format!("s = 'a', t ;\n{empty}"), &[("a", 1)], &[]);
    }
    assert_ebnf("s = 'a' | /* any digit */ ;", &[("", 1)], &["doubtful-epsilon"]);
}

#[test]
fn words_for_epsilon_are_names_beside_other_symbols() {
    assert_ebnf(
        r#"e = lambda "x" "." e | "x" | lambda ."#,
        &[("lambda x . x", 1), ("x . x", 0), ("", 0)],
        &["undefined-name"],
    );
    assert_ebnf(r#"s = "a" [ empty ] ;"#, &[("a", 1), ("a empty", 1)], &["undefined-name"]);
    assert_ebnf(r#"s = "a" | empty ;"#, &[("", 1)], &["doubtful-epsilon"]);
    assert_ebnf(r#"s = ("a" | epsilon) "b" ε ;"#, &[("b", 1)], &[]);
}

#[test]
fn parentheses_group_where_the_notation_is_named() {
    let named = |text| read_with(text, &ReadOptions::new().notation(Notation::Ebnf)).grammar;
    assert_eq!(trees(&named("S -> (a b) c"), "a b c"), 1);
    assert_eq!(trees(&named("E -> ( E ) | f(x y) | a"), "( f ( x y ) )"), 1);
}

#[test]
fn a_bar_in_inner_brackets_does_not_make_parentheses_a_group() {
    let counts = [("f ( x )", 1), ("f ( )", 1), ("f x", 0)];
    assert_ebnf("<c> ::= f ( [ <a> | b ] )\n<a> ::= x", &counts, &["doubtful-operator"]);
    assert_ebnf("<c> ::= f ( [ <a> ] | b )\n<a> ::= x", &[("f x", 1), ("f b", 1)], &[]);
}

#[test]
fn one_text_with_two_meanings_has_two_helpers() {
    assert_ebnf(r#"s = ({"a" | "b"}-), "c" ;"#, &[("abc", 1), ("c", 0)], &[]);
    assert_ebnf(r#"s = "x", {"a" | "b"}+ | "y", ({"a" | "b"}+) ;"#, &[("xab", 1), ("yab", 1)], &[]);
    assert_trees(r#"s = (["a" | ]), "c" ;"#, &[("ac", 1), ("c", 2)]);
    assert_trees(r#"s = [ab]+, "a" | "x", [ab] ;"#, &[("aba", 1), ("x", 1), ("xb", 0)]);
}

#[test]
fn a_long_chain_of_exceptions_is_honoured() {
    let keywords = ('a'..='z').map(|letter| format!("'{letter}{letter}'")).join(" - ");
    assert_ebnf(&format!("s ::= [a-z]+ - {keywords}"), &[("ab", 1), ("aaa", 1), ("aa", 0), ("mm", 0), ("zz", 0)], &[]);
    assert_trees("s ::= ([a-z] | [a-c]) - 'x' - 'y'+", &[("a", 1), ("x", 0), ("y", 0)]);
}

#[test]
fn an_exception_from_a_long_sequence_takes_linear_steps() {
    assert!(read("s ::= [a-z]{5000} - 'if'").grammar.rules().list().len() > 5000);
}

#[test]
fn gbnf() {
    for name in ["g.gbnf", "-"] {
        assert_file(name, "item ::= \"a\" | \"b\"\nroot ::= item+ item+", &[("a", 0), ("aba", 2)], &[]);
    }
    let text = "# a comment\nx ::= \"x\"\nroot ::= ( #first\n  [x] [#x] -y{ 1,1 } \"\\x41\\[\" ) |\n  \"ab\" | \"a\" \"b\"\n-y ::= | [\\]\\\\]";
    assert_file("g.gbnf", text, &[("x#]A[", 1), ("xxA[", 1), ("ab", 2)], &[]);
    assert_file(
        "g.gbnf",
        "root ::= \"a\"\nroot ::= \"b\" <think>",
        &[("a", 0), ("b<think>", 1)],
        &["redefined-rule", "prose-token"],
    );
    for (text, words) in
        [("root ::= !<a>", "negated"), ("root ::= \"\\q\"", "escape"), ("root ::= \"a\"{x}", "a count")]
    {
        let refusal = refusal_with(text.as_bytes(), &ReadOptions::new().file_name("g.gbnf"));
        assert!(refusal.message().contains(words) && refusal.line() == Some(1), "{refusal}");
    }
}
