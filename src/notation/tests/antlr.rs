//! ANTLR's files, its lexer's features, and what is warned of or refused.

use itertools::Itertools;

use super::{assert_refused, outline, read, read_with, refusal_with};
use crate::{Grammar, Parser, ReadOptions};

/// Each token as `NAME:text`, and text that no rule matches as `?:text`.
fn tokens(rules: &str, text: &str) -> String {
    let word = read(&format!("lexer grammar L; {rules}")).grammar.word(text).unwrap();
    let name = |at| if word.unknown_tokens().contains(&word.token(at)) { "?" } else { word.token(at) };
    (0..word.len()).map(|at| format!("{}:{}", name(at), word.lexeme(at).unwrap())).join(" ")
}

fn count(grammar: &Grammar, text: &str) -> u128 {
    Parser::new(grammar).unwrap().count(&grammar.word(text).unwrap()).unwrap().to_u128().unwrap()
}

fn with_files(files: &'static [(&str, &str)]) -> ReadOptions {
    ReadOptions::new().file_name("in/G.g4").open_with(|path| {
        let found = files.iter().find(|(name, _)| path == std::path::Path::new(name));
        found.map(|(_, text)| text.as_bytes().to_vec()).ok_or(std::io::ErrorKind::NotFound.into())
    })
}

#[test]
fn lexer_rules_mean_what_they_do_in_antlr() {
    let modes = "A : '<' -> more, pushMode(M) ; B : 'b' ; mode M; C : '>' -> popMode ; D : . -> more ;";
    let cases = [
        ("A : '<' .*? '>' ;", "<a><b>", "A:<a> A:<b>"),
        ("A : '<' .* '>' ;", "<a><b>", "A:<a><b>"),
        // After a non-greedy loop the first alternative wins, and not the longest.
        ("A : 'x' .*? ('a' | 'ab') ; B : 'b' ;", "xab", "A:xa B:b"),
        ("A : 'a'+? ; B : 'b' 'b'?? ;", "aabb", "A:a A:a B:b B:b"),
        ("A : '/*' (A | .)*? '*/' ; B : 'b' ;", "/*/**/*/b", "A:/*/**/*/ B:b"),
        ("A : 'a' ; B : 'a' EOF ;", "aa", "A:a B:a"),
        (modes, "b<b>b", "B:b C:<b> B:b"),
        (modes, "b<b", "B:b"),
        ("A : 'a' -> type(B) | 'c' -> Skip ; B : 'b' ; H : 'h' -> channel(2) ;", "achb", "B:a B:b"),
        ("A : 'a' ; Z : 'z' -> type(EOF) ;", "aza", "A:a"),
        ("A : 'a' -> popMode ; B : 'b' ;", "bab", "B:b ?:a B:b"),
        ("A : 'a'* ; B : 'b' ;", "abccb", "A:a B:b ?:cc B:b"),
        ("A : -> mode(M) ; mode M; B : -> mode(DEFAULT_MODE), skip ;", "", "A:"),
        ("options { caseInsensitive = true; } A : 'é' [a-c] ~'x' ;", "ÉByébX", "A:ÉBy ?:ébX"),
        (
            "options { caseInsensitive = true; } A options { caseInsensitive = false; } : 'a' ; B : 'a' ;",
            "aA",
            "A:a B:A",
        ),
        (r"A : [\p{Lu}\p{InBasic_Latin}] ; B : [\p{Script=Greek}] ; C : [\P{L}] ;", "Ωω€a", "A:Ω B:ω C:€ A:a"),
        (r"A : '\uD83D\uDE00' | '\u{1F601}' ; B : [-\]a-] ; C : '\'' '0'..'9' ;", "😀😁-]'7", "A:😀 A:😁 B:- B:] C:'7"),
    ];
    for (rules, text, wanted) in cases {
        assert_eq!(tokens(rules, text), wanted, "{text} by {rules}");
    }
}

#[test]
fn code_labels_and_options_are_passed_over() {
    let rules = [
        "@parser::members { fn f<'a>(x: &'a str, y: &'a str) {} } s : A B EOF ;",
        "@members { # don't\n def f(): return '}' \n} s : A B EOF ;",
        "s[int[] x] returns [String y = \"]\"] throws a.B, C locals [] options { k = 1; } @after { /* } */ }
           : x=A {f(\"}\");} (options { greedy = true; } : ys+=B<node=N>) EOF # One ; catch [E e] {} finally { // }\n }",
        "tokens { C, D } channels { E } s : <fail='x'> A {ok()}?<fail={\"no\"}> B EOF ;",
    ];
    for rules in rules {
        let reading = read(&format!("/** A comment. */ grammar G; {rules} A : 'a' ; B : [b] ;"));
        assert_eq!((outline(&reading.grammar).as_str(), &reading.warnings[..]), ("s: A B <EOF>; EOF: ε", &[][..]));
    }
}

#[test]
fn literals_find_their_tokens() {
    let grammar = read("grammar G; s : '+' 'if' 'ID' ID EOF ; ID : [a-zA-Z]+ ; PLUS : '+' ; W : ' ' -> skip ;").grammar;
    assert!(grammar.word("+if ID iffy").unwrap().tokens().eq(["PLUS", "if", "'ID'", "ID"]));
    assert_eq!(count(&grammar.without_lexer(), "+ 'if' 'ID' ID"), 1);
}

#[test]
fn repeats_count_but_in_a_set_and_an_optional_end_does_not() {
    let cases = [
        ("s : ('a' | 'a') EOF ;", 1),
        ("s : (x='a' | 'a') EOF ;", 2),
        ("s : 'a' # One | 'a' # Two ;", 2),
        ("s : 'a' EOF? ;", 1),
        ("s : 'a' ('b' | EOF | ) EOF ;", 1),
        ("s : EOF 'a' | 'a' EOF EOF ;", 1),
    ];
    for (rules, trees) in cases {
        assert_eq!(count(&read(&format!("grammar G; {rules}")).grammar, "a"), trees, "{rules}");
    }
}

#[test]
fn imports_go_depth_first_and_messages_name_their_files() {
    let options = with_files(&[
        ("in/A.g4", "parser grammar A; import C, G;\nt : 'a' ;"),
        ("lib/B.g4", "parser grammar B;\nu : 'b' ;"),
        ("in/C.g4", "grammar C;\nt : 'c' ;\nu : 'c' X ;\nX : 'c' ;\nY : 'c' 'c'? ;\nZ : 'cc' ;"),
    ]);
    let main = "grammar G; import A, B; s : t u EOF ;";
    let missing = refusal_with(main.as_bytes(), &options);
    assert_eq!((missing.code(), missing.file(), missing.column()), ("missing-file", Some("in/G.g4"), Some(22)));
    let reading = read_with(main, &options.include("lib"));
    assert_eq!(outline(&reading.grammar), "s: <t> <u> <EOF>; t: a; u: X X; EOF: ε");
    let [warning] = &reading.warnings[..] else { panic!("{:?}", reading.warnings) };
    assert_eq!((warning.file(), warning.line(), warning.range()), (Some("in/C.g4"), Some(6), Some(58..59)));
}

#[test]
fn the_lexer_is_the_named_one_or_none() {
    let options =
        with_files(&[("in/L.g4", "lexer grammar L; A : 'a' ;"), ("in/M.g4", "grammar M; s : 'm' ; A : 'b' ;")]);
    let parser = |lexer| format!("parser grammar G; options {{ tokenVocab = {lexer}; }} s : A EOF ;");
    assert_eq!(count(&read_with(&parser("L"), &options).grammar, "a"), 1);
    assert_eq!(count(&read_with(&parser("MLexer"), &options).grammar, "b"), 1);
    assert_eq!(count(&read_with(&parser("L"), &options.clone().lexer("in/M.g4")).grammar, "b"), 1);
    let alone = read_with(&parser("N"), &options);
    assert_eq!((alone.warnings[0].code(), count(&alone.grammar, "A")), ("missing-lexer", 1));
    assert_eq!(refusal_with(parser("L").as_bytes(), &options.lexer("N.g4")).code(), "missing-file");
    // Some token that the parser does not name is neither of these.
    let wild = read("parser grammar G; s : (~A | ~B) EOF ;").grammar;
    assert_eq!(count(&wild, "<other>"), 2);
}

#[test]
fn what_antlr_passes_over_or_refuses_is_warned_of() {
    let cases = [
        ("s : IF EOF ; ID : [a-z]+ ; IF : 'if' ;", "impossible-token", "as `ID` takes `if`"),
        ("s : A EOF ; fragment A : 'a' ; B : 'b' ;", "impossible-token", "is a fragment"),
        ("s : A EOF ; A : 'a' -> skip ;", "impossible-token", "is skipped"),
        ("s : A EOF ; B : 'b' ;", "impossible-token", "has no lexer rule"),
        ("s : A EOF ; B : 'b' ; mode M; A : 'a' ;", "impossible-token", "nothing enters the mode `M`"),
        ("s : A EOF ; B : 'b' {emit(A);} ;", "lexer-code", "is not run"),
        ("s : 'a' ;", "missing-eof", "may stop early"),
        ("s : t EOF ; t : u 'a' | 'b' ; u : t ;", "refused-by-antlr", "`t` is left-recursive"),
        ("s : ('a'?)* EOF ;", "refused-by-antlr", "go round without reading"),
        ("s : e EOF ; e : e '^'<assoc=right> e | 'a' ;", "ignored-declaration", "not applied"),
        ("@members { Token nextToken() {} } s : A EOF ; B : 'b' ;", "lexer-code", "is not run"),
        ("s : 'a' EOF ; /* t : 'b' ;", "skipped-line", "not closed"),
        ("A : 'a' ;", "only-lexer", "no parser rule"),
    ];
    for (rules, code, words) in cases {
        let warnings = read(&format!("grammar G; {rules}")).warnings;
        assert!(
            matches!(&warnings[..], [only] if only.code() == code && only.message().contains(words)),
            "{warnings:?}"
        );
    }
}

#[test]
fn slips_are_refused_at_their_place() {
    let deep = format!("grammar G;\ns : {} ;", "(".repeat(100_000));
    assert_refused(&[
        ("grammar G;\ns : trem ;\nterm : 'a' ;", 2, "no rule `trem`"),
        ("grammar G;\ns : 'a'\nt : 'b' ;", 3, "expected `;`"),
        ("grammar G;\ns : 'a' ;\ns : 'b' ;", 3, "defined twice"),
        ("grammar G;\ns : 'a ;", 2, "not closed"),
        ("grammar G;\ns : { 'a' ;", 2, "not closed"),
        ("grammar G;\ns : 'a' /* ;", 2, "not closed"),
        ("grammar G;\ns : A^ ;", 2, "found `^`"),
        ("grammar G;\ns : [a-z] ;", 2, "is no token"),
        ("grammar G;\ns : '' ;", 2, "cannot be empty"),
        ("grammar G; s : 'a' ;\nA : 'a' ;\nB : 'a' ;", 1, "several lexer rules"),
        ("grammar G; s : A ;\nA : A 'a' | 'a' ;", 2, "call itself"),
        ("grammar G; s : A ;\nA : [z-a] ;", 2, "backwards"),
        ("grammar G; s : A ;\nA : [\\p{Nothing}] ;", 2, "Unicode property"),
        ("grammar G; s : A ;\nA : '\\u12' ;", 2, "four hexadecimal"),
        ("grammar G; s : A ;\nA : ~'ab' ;", 2, "one character"),
        ("grammar G; s : A ;\nA : 'a' -> pushMode(M) ;", 2, "not a mode"),
        ("Here is my grammar:\ngrammar G;\ns : A ;", 2, "ANTLR"),
        (&deep, 2, "nested past"),
    ]);
}

#[test]
fn the_json_form_keeps_operators_and_the_end() {
    let grammar = read("grammar G; s : l+ ; l : e (';' | EOF) ; e : e '*' e | {p}? '-' e | e '+' e | 'a' ;").grammar;
    let stored = read(&serde_json::to_string(&grammar).unwrap()).grammar;
    assert_eq!(["a + a * - a + a ; a", "a a"].map(|word| count(&stored, word)), [1, 0]);
    assert_eq!(serde_json::to_value(&stored).unwrap(), serde_json::to_value(&grammar).unwrap());
    let damaged = serde_json::to_string(&grammar).unwrap().replace("prefix", "suffix");
    assert_refused(&[(&damaged, 1, "no such operator")]);
}
