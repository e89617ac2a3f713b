//! `ambiguity`.

use serde_json::{Value, json};

use crate::common::{ask, node, rule, run, symbol};

fn placed(lhs: &str, rhs: &str, line: u32) -> Value {
    let mut rule = rule(lhs, rhs);
    rule["line"] = json!(line);
    rule
}

#[test]
fn a_witness_comes_with_its_trees_and_rules() {
    let through = |name| node("S", &[node(name, &[symbol("a")])]);
    let witness = json!({
        "word": ["a"], "shortest": true, "conditional": false, "trees": "2", "shown": [through("A"), through("B")],
        "nonterminal": "S", "fault": "two routes", "from": 0, "to": 1, "rules": [placed("S", "A", 1), placed("S", "B", 2)],
        "others": [{ "nonterminal": "B", "phrase": ["a", "a", "a"] }],
    });
    let listed = json!([{ "word": ["a"], "trees": "2" }, { "word": ["a", "a", "a"], "trees": "2" }]);
    let answer = ask(&["ambiguity", "-", "--list", "2"], "S -> A\nS -> B\nA -> a\nB -> BB | a", 1);
    assert_eq!(answer, json!({ "verdict": "ambiguous", "unreached": [], "witness": witness, "listed": listed }));
}

#[test]
fn proofs_are_named() {
    let proofs = [("small-language.txt", "lr(1)"), ("palindromes.txt", "no overlap"), ("calculator.y", "precedence")];
    for (fixture, proof) in proofs {
        let answer = ask(&["ambiguity", &format!("fixtures/{fixture}")], "", 0);
        assert_eq!(answer, json!({ "verdict": "unambiguous", "unreached": [], "proof": proof }));
    }
}

#[test]
fn a_proof_that_says_less_than_it_seems_to_gets_a_note() {
    let note = |grammar| String::from_utf8(run(&["ambiguity", "-"], grammar, 0).stderr).unwrap();
    assert!(note("S -> aS").contains("the language is empty"));
    assert!(note(r#"<s> ::= "0" | "1" <s> | "10""#).contains("`10`"));
    assert_eq!(note(r#"<s> ::= "0" | "1" <s> | "12""#), "");
}

#[test]
fn a_bound_is_never_passed() {
    let undecided =
        json!({ "verdict": "undecided", "unreached": [], "searched_to": 4, "uncleared": [[placed("E", "E + E", 1)]] });
    assert_eq!(ask(&["ambiguity", "E -> E+E | a", "-n", "4"], "", 0), undecided);
    assert_eq!(ask(&["ambiguity", "E -> E+E | a", "-n", "5"], "", 1)["witness"]["fault"], "associativity");
}

#[test]
fn real_conflicts_are_told_from_the_others() {
    let conflicts = &ask(&["ambiguity", "fixtures/casts.y", "-n", "12"], "", 1)["conflicts"];
    assert_eq!([&conflicts["shift_reduce"], &conflicts["reduce_reduce"], &conflicts["searched_to"]], [0, 2, 12]);
    let words: Vec<_> = conflicts["list"].as_array().unwrap().iter().map(|conflict| conflict.get("word")).collect();
    assert_eq!(words, [None, Some(&json!(["TYPE", "(", "NAME", ")", ";"]))]);
}

#[test]
fn the_verdict_is_the_same_for_any_number_of_threads() {
    for fixture in ["fixtures/dangling-else.txt", "fixtures/inherently-ambiguous.txt", "fixtures/casts.y"] {
        let [one, four] =
            ["1", "4"].map(|threads| run(&["ambiguity", fixture, "-n", "12", "--threads", threads], "", 1));
        assert_eq!(one.stdout, four.stdout, "{fixture}");
    }
}

#[test]
fn the_probe_gives_the_same_witness_on_one_thread_and_on_two() {
    // The palindromes of 60 tokens, beside all words of 60 tokens. No diagram holds the first, so the search fails.
    let palindromes = (1..=30).map(|half| format!("P{half} -> a P{0} a | b P{0} b\n", half - 1));
    let all = (1..=60).map(|length| format!("Q{length} -> a Q{0} | b Q{0}\n", length - 1));
    let grammar = format!("S -> P30 | Q60\n{}P0 -> ε\nQ0 -> ε", String::from_iter(palindromes.chain(all)));
    let asked = |more: &[&str], code| ask(&[&["ambiguity", "-", "--max-memory", "8M"], more].concat(), &grammar, code);
    assert_eq!(asked(&["-n", "60"], 3)["verdict"], "undecided");
    let [one, two] = ["1", "2"].map(|threads| asked(&["--threads", threads], 1));
    assert_eq!(one["witness"]["word"].as_array().unwrap().len(), 60);
    assert_eq!(one, two);
}

#[test]
fn a_verdict_says_how_many_rules_played_no_part() {
    for command in ["ambiguity", "lint"] {
        let text = |grammar| String::from_utf8(run(&[command, grammar], "", 0).stdout).unwrap();
        assert!(text("S -> iCtS | iCtSeS | a").contains("2 of 3 rules derive no word"));
        assert!(!text("S -> iCtS | a; C -> b").contains("no part"));
    }
}
