//! `fix`: its files and its exit codes.

use std::fs;

use crate::common::{ask, run};

#[test]
fn what_is_printed_reads_back_with_no_warning() {
    let grammars = ["E -> E+E | E*E | (E) | a", "<s> ::= \"if\" <s> [\"else\" <s>] | \"#\"", "%%\ne: e '-' e | 'n';"];
    for grammar in grammars {
        let printed = String::from_utf8(run(&["fix", "-"], grammar, 0).stdout).unwrap();
        assert_eq!(ask(&["ambiguity", "-", "--strict"], &printed, 0)["verdict"], "unambiguous", "{printed}");
    }
}

#[test]
fn a_file_is_written_in_its_own_notation_and_never_over_the_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let text = "%token N\n%%\ne: e '+' e { sum(); } | { mark(); } N;\n";
    fs::write(path("g.y"), text).unwrap();
    run(&["fix", &path("g.y"), "-o", &path("g.y")], "", 2);
    run(&["fix", &path("g.y"), "-o", &path("g.svg.g4")], "", 2);
    assert_eq!(fs::read_to_string(path("g.y")).unwrap(), text);
    for (name, flags) in [("a.y", &[][..]), ("b.y", &["--rewrite"]), ("c.json", &["--rewrite"])] {
        run(&[&["fix", &path("g.y"), "-o", &path(name)], flags].concat(), "", 0);
        assert_eq!(ask(&["compare", &path("g.y"), &path(name)], "", 0)["verdict"], "same");
        run(&["ambiguity", &path(name)], "", 0);
    }
    assert_eq!(fs::read_to_string(path("a.y")).unwrap(), text.replace("%%", "%left '+'\n%%"));
}

#[test]
fn no_repair_and_no_need_are_told_apart() {
    let unchanged = ask(&["fix", "S -> aSb | ε"], "", 0);
    assert!(unchanged["fixed"] == true && unchanged["edits"].as_array().unwrap().is_empty());
    let inherent = "S -> XC | AY; X -> aXb | ε; Y -> bYc | ε; A -> aA | ε; C -> cC | ε";
    let failed = ask(&["fix", inherent, "--timeout", "3"], "", 1);
    assert!(failed["fixed"] == false && failed["proof"].is_null() && failed["remaining"][0].is_string());
    run(&["fix", "E -> E+E | a", "--prefer", "left -"], "", 2);
}

/// Its `-` has a level, also as a prefix, and its `!` has none.
const PARTLY_DECLARED: &str =
    "%token N\n%left '+' '-'\n%left '*'\n%%\ne: e '+' e | e '-' e | e '*' e | '-' e | '!' e | N;\n";

#[test]
fn a_prefix_operator_does_not_follow_minus_to_the_level_of_subtraction() {
    let answer = ask(&["fix", "-"], PARTLY_DECLARED, 0);
    assert_eq!(answer["added"], serde_json::json!(["%precedence '!'"]));
    assert!(answer["assumed"].as_str().unwrap().ends_with("left *; prefix !"));
}

#[test]
fn the_cause_of_an_edit_is_not_one_that_the_file_had_settled() {
    let answer = ask(&["fix", "-"], "%token N\n%left '+'\n%left '*'\n%%\ne: e '+' e | e '*' e | e '^' e | N;\n", 0);
    assert!(answer["edits"][0]["cause"].as_str().unwrap().contains('^'), "{answer}");
}

#[test]
fn rewritten_rules_group_as_the_declarations_do() {
    let text = ask(&["fix", "-", "--rewrite"], PARTLY_DECLARED, 0)["text"].as_str().unwrap().to_owned();
    let tree = &ask(&["tree", "-", "N*N+N"], &text, 0)["shown"][0];
    assert_eq!(tree["children"][1]["terminal"], "+", "{text}");
}

#[test]
fn a_printed_helper_is_no_slip_for_its_token() {
    let grammar = "grammar G; s : s s | NOT? A | NOT B ; NOT : '!' ; A : 'a' ; B : 'b' ;";
    let text = ask(&["fix", "-"], grammar, 0)["text"].as_str().unwrap().to_owned();
    assert!(text.contains("NOT?"), "{text}");
    assert!(!String::from_utf8(run(&["info", "-"], &text, 0).stderr).unwrap().contains("did you mean"), "{text}");
}
