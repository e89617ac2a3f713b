//! `check`, `count`, `tree` and `derive`.

use serde_json::json;

use crate::common::{ask, node, rule, run, symbol};

const NESTED: &str = "S -> aSb | ε";

#[test]
fn check_says_where_each_rejected_word_goes_wrong() {
    let results = json!([
        { "word": ["a", "b"], "accepted": true },
        { "word": ["a", "b", "b"], "accepted": false, "error_at": 2, "expected": [], "could_end": true },
        { "word": ["a", "?"], "accepted": false, "error_at": 1, "expected": ["a", "b"], "could_end": false, "unknown": ["?"] },
    ]);
    assert_eq!(ask(&["check", NESTED, "ab", "abb", "a?"], "", 1), json!({ "results": results }));
    assert_eq!(ask(&["check", "-", ""], NESTED, 0), json!({ "results": [{ "word": [], "accepted": true }] }));
}

#[test]
fn check_names_the_declaration_that_rejects_a_word() {
    let answer = ask(&["check", "fixtures/calculator.y", "NUM+NUM<NUM*NUM<NUM", "NUM NUM"], "", 1);
    let blame = answer["results"][0]["precedence"].as_str().unwrap();
    assert!(blame.contains("%nonassoc") && blame.contains("line 3") && blame.ends_with("at token 8"), "{blame}");
    assert!(answer["results"][1].get("precedence").is_none());
    run(&["check", "fixtures/calculator.y", "NUM<NUM<NUM", "--ignore-precedence"], "", 0);
}

#[test]
fn count_is_a_string_and_names_a_cycle() {
    let results = json!([
        { "word": ["a", "a", "a"], "trees": "2" },
        { "word": ["b"], "trees": "infinite", "cycle": ["B"] },
        { "word": [], "trees": "0", "error_at": 0, "expected": ["a", "b"], "could_end": false, "line": 4, "column": 1 },
    ]);
    let arguments = ["count", "S -> SS | a | B; B -> B | b", "--words", "-"];
    assert_eq!(ask(&arguments, "aaa\r\nb\r\n\r\nε\r\n", 1)["results"], results);
}

#[test]
fn a_batch_gives_the_same_for_any_number_of_threads() {
    let words: String = (1..60).map(|length| "a".repeat(length) + "\n").collect();
    let [one, four] =
        ["1", "4"].map(|threads| run(&["count", "S -> SS | a", "--words", "-", "--threads", threads], &words, 0));
    assert_eq!(one.stdout, four.stdout);
}

#[test]
fn tree_shows_empty_rules_and_sentential_leaves() {
    let around = |inner| node("S", &[symbol("a"), inner, symbol("b")]);
    assert_eq!(
        ask(&["tree", NESTED, "ab"], "", 0),
        json!({ "word": ["a", "b"], "trees": "1", "shown": [around(node("S", &[]))] })
    );
    assert_eq!(ask(&["tree", NESTED, "aSb", "--sentential"], "", 0)["shown"], json!([around(symbol("S"))]));
    let rejected = json!({
        "word": ["a"], "accepted": false, "trees": "0", "shown": [], "error_at": 1, "expected": ["a", "b"], "could_end": false,
    });
    assert_eq!(ask(&["tree", NESTED, "a"], "", 1), rejected);
    assert!(
        ask(&["tree", NESTED, "ab", "--nth", "2"], "", 2)["error"]["message"].as_str().unwrap().contains("has 1 tree")
    );
}

#[test]
fn a_forest_may_have_a_cycle() {
    let forest = json!([
        { "nonterminal": "S", "from": 0, "to": 1, "alternatives": [[0], [1]] },
        { "terminal": "a", "from": 0, "to": 1, "alternatives": [] },
    ]);
    let wanted = json!({ "word": ["a"], "trees": "infinite", "shown": [], "forest": forest });
    assert_eq!(ask(&["tree", "S -> S | a", "a", "--forest"], "", 0), wanted);
}

#[test]
fn derive_marks_the_symbol_that_is_rewritten() {
    let steps = json!([
        { "form": [symbol("S")], "rewrites": 0, "rule": rule("S", "A A") },
        { "form": [symbol("A"), symbol("A")], "rewrites": 1, "rule": rule("A", "a") },
        { "form": [symbol("A"), symbol("a")], "rewrites": 0, "rule": rule("A", "a") },
        { "form": [symbol("a"), symbol("a")] },
    ]);
    assert_eq!(
        ask(&["derive", "S -> AA; A -> a", "aa", "--rightmost"], "", 0),
        json!({ "word": ["a", "a"], "steps": steps })
    );
}

#[test]
fn a_typed_derivation_is_told_whether_precedence_keeps_its_tree() {
    let kept = |steps| ask(&["derive", "fixtures/calculator.y", "--verify", steps], "", 0)["kept"].clone();
    assert_eq!(kept("expr => expr + expr => expr + expr * expr"), true);
    assert_eq!(kept("expr => expr * expr => expr + expr * expr"), false);
}

#[test]
fn a_declared_epsilon_is_the_empty_word_too() {
    assert_eq!(ask(&["check", "S -> aSb | e", "e", "--epsilon", "e"], "", 0)["results"][0]["word"], json!([]));
}

#[test]
fn errors_have_their_place_and_bad_calls_their_json() {
    let error = &ask(&["check", "-", "a"], "S -> aSb\naS -> b", 2)["error"];
    assert_eq!((&error["line"], &error["column"], &error["file"]), (&json!(2), &json!(1), &json!("standard input")));
    for arguments in
        [&["check", NESTED][..], &["check", "no-such-file", "a"], &["tree", NESTED, "a", "b"], &["check", "--what"]]
    {
        assert!(ask(arguments, "", 2)["error"]["message"].is_string(), "{arguments:?}");
    }
}

const DIGITS: &str = "x = 1*DIGIT";

#[test]
fn every_command_warns_of_a_blank_that_a_specification_lacks() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("report.html");
    let report = ["report", "-o", page.to_str().unwrap()];
    let verify = ["derive", "--verify", "x\n"];
    for command in [&["check"][..], &["count"], &["tree"], &["derive"], &["table"], &["pump"], &report, &verify] {
        let call = [command, &[DIGITS, "12 3", "--notation", "abnf"]].concat();
        let warnings = &ask(&call, "", i32::from(command == verify))["warnings"];
        assert_eq!(warnings.as_array().map(Vec::len), Some(1), "{command:?}");
        assert_eq!(json!([warnings[0]["code"], warnings[0]["column"]]), json!(["skipped-blank", 3]));
        run(&[&call[..], &["--strict"]].concat(), "", 2);
    }
}

#[test]
fn only_a_blank_that_may_be_meant_as_a_character_is_warned_of() {
    let place = |grammar, words: &[&str], input| {
        let answer = ask(&[&["check", grammar], words].concat(), input, 0);
        answer.get("warnings").map(|all| json!([all[0]["code"], all[0]["line"], all[0]["column"]]))
    };
    let at = |line, column| Some(json!(["skipped-blank", line, column]));
    assert_eq!(place(DIGITS, &["1 2 3", " 123 "], ""), None);
    assert_eq!(place(DIGITS, &["--file", "-"], " 123\n"), None);
    assert_eq!(place(DIGITS, &["--file", "-"], "1 2 3\n"), at(1, 2));
    assert_eq!(place(DIGITS, &["--file", "-"], "\n12\n3\n"), at(2, 3));
    assert_eq!(place(DIGITS, &["--words", "-"], "1 2\n12 3\n"), at(2, 3));
    assert_eq!(place(DIGITS, &["12 DIGIT", "--sentential"], ""), None);
    assert_eq!(place("s ::= [a-z]+", &["ab c"], ""), at(1, 3));
    assert_eq!(place("s ::= [a-z ]+", &["ab c"], ""), None);
    assert_eq!(place("s ::= [a-z ]+", &["ab\nc"], ""), at(1, 3));
    assert_eq!(place(NESTED, &["aa bb"], ""), None);
}

#[test]
fn what_is_likely_not_meant_as_a_word_gets_a_hint() {
    let hint = |arguments: &[&str]| String::from_utf8(run(arguments, "", 1).stderr).unwrap();
    assert!(hint(&["check", "S -> a", "fixtures/exercise.txt"]).contains("--file"));
    assert!(hint(&["derive", "S -> a", "S => a"]).contains("--verify"));
    assert_eq!(hint(&["derive", "S -> a", "src"]), "");
    let source = run(&["check", "fixtures/calculator.y", "--file", "-"], "1 + 2", 1).stdout;
    assert!(String::from_utf8(source).unwrap().contains("names of tokens"));
}
