//! yacc and Bison files.

use super::*;
use crate::grammar::Associativity;

#[test]
fn code_and_declarations_are_passed_over() {
    let text = r#"%{ const char *s = "%}"; %}
        %union { int n; }
        %code requires { char c = '}'; }
        %define api.value.type {struct { int a; }}
        %type <std::map<int, int>> list
        %token <n> NUM 258 "number" ARROW _("=>")
        %destructor { free($$); } <*>
        %start list
        %%
        item: "number"[n] { f("}\"", '\'', &'a x); /* } */ // }
              } | error '\n'
        list[all]: %empty | list <n>{ g(); } "=>" item { h(); } ; ;
        %%
        what: follows { is not read"#;
    assert_read(&[(text, "list: ε | <list> <$@1> ARROW <item>; item: NUM | error \n; $@1: ε")]);
    assert_trees(text, &[("=> number", 1), ("ARROW NUM", 1), ("=> error\\n", 1)]);
}

#[test]
fn dialects_and_fragments() {
    assert_read(&[
        ("%token A\ns: s A | A", "s: <s> A | A"),
        ("s: s 'a' { $$ = $1; } | '\\101'", "s: <s> a | A"),
        ("%left '+' %% e: e '+' e | 'a';", "e: <e> + <e> | a"),
        ("%%\ns: 'a' = { f(); } ; | { g(); } { h(); }", "s: a | <$@1>; $@1: ε"),
        ("%grmtools { yacckind: Grmtools }\n%%\ns -> Result<a::B, ()>: 'ID' \"ID\" { $1 };", "s: ID ID"),
        ("%token X\n%%\ns: X 'X' '+' \"+\";", "s: X 'X' + \"+\""),
    ]);
    assert_warned(&[
        ("%%\ns: 'a' %dprec 1 | 'b' %merge <pick>;", "s: a | b", "`%merge` is not applied"),
        ("%%\ns: NUM;", "s: NUM", "no rule"),
    ]);
}

#[test]
fn the_token_with_code_zero_is_the_end_of_input() {
    assert_read(&[("%token END 0 \"eof\"\n%%\ns: t; t: 'a' \"eof\" | 'b' YYEOF;", "s: <t>; t: a | b")]);
    assert_warned(&[("%token END 0\n%%\ns: t t; t: 'a' END;", "s: <t> <t>; t: a END", "end of input")]);
}

fn rule_levels(text: &str) -> Vec<Option<usize>> {
    let grammar = read(text).grammar;
    grammar.rules().iter().map(|(id, _)| grammar.precedence().unwrap().of_rule(id)).collect()
}

#[test]
fn precedence_is_that_of_prec_or_else_of_the_last_terminal() {
    let text = "%left '+' \"times\"\n%precedence NEG\n%token MUL \"times\"\n%%\n\
                e: e '+' e | e MUL e | '-' e %prec NEG | e '+' e '!' | '+' %prec '!' | 'x';";
    assert_eq!(rule_levels(text), [Some(0), Some(0), Some(1), None, None, None]);
    assert_eq!(rule_levels(&format!("%no-default-prec\n{text}")), [None, None, Some(1), None, None, None]);

    let grammar = read(&format!("%define lr.type ielr\n{text}")).grammar;
    let precedence = grammar.precedence().unwrap();
    let ranked = grammar.rules().terminals().filter(|&it| precedence.of_terminal(it) == Some(0));
    assert!(ranked.map(|terminal| grammar.name(terminal)).eq(["+", "MUL"]));
    assert_eq!((precedence.levels[1].associativity, precedence.uses_lr1), (Associativity::Unspecified, true));
}

#[test]
fn refusals() {
    assert_refused(&[
        ("%%\ns: 'a' {\n", 2, "not closed"),
        ("%%\ns: 'a'+ ;", 2, "cannot stand"),
        ("%%\ns: 'a' %empty;", 2, "marked empty"),
        ("%token s\n%%\ns: 'a';", 3, "is a token"),
        ("%left 'a'\n%right 'a'\n%%\ns: 'a';", 2, "twice"),
        ("%%\ns: 'a' %prec s;", 2, "needs a token"),
        ("%%\ns: 'a';\nt 'b';", 3, "no rule or declaration"),
    ]);
}
