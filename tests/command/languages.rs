//! `words`, `compare` and `mark`.

use serde_json::json;

use crate::common::{ask, node, run, symbol};

const ALL: &str = "S -> bS | aS | ε";

#[test]
fn words_are_listed_counted_and_sampled() {
    assert_eq!(
        ask(&["words", ALL, "-n", "9", "--limit", "4"], "", 0),
        json!({ "words": [[], ["a"], ["b"], ["a", "a"]] })
    );
    assert_eq!(ask(&["words", "S -> aS", "-n", "9"], "", 0), json!({ "words": [] }));
    let counts = &ask(&["words", "S -> SS | a | b", "-n", "70", "--counts"], "", 0)["counts"];
    assert_eq!(counts[2], json!({ "length": 2, "words": "4", "ambiguous": "0" }));
    assert_eq!(counts[70]["ambiguous"], (1u128 << 70).to_string());

    let sample = |seed| ask(&["words", ALL, "-n", "30", "--sample", "2", "--seed", seed], "", 0);
    assert_eq!(sample("1")["words"][1].as_array().unwrap().len(), 30);
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
}

#[test]
fn words_obey_precedence() {
    let lost = "%left 'x'\n%left 'y'\n%%\ns: p 'y' | 'x' 'y' 'z' ;\np: 'x' ;";
    assert_eq!(ask(&["words", "-", "-n", "5"], lost, 0), json!({ "words": [["x", "y", "z"]] }));
}

#[test]
fn compare_gives_a_word_or_a_proof() {
    let different = json!({ "verdict": "different", "word": ["c"], "only_in": "second", "tree": node("S", &[symbol("c")]), "other_word": ["c", "c"] });
    assert_eq!(ask(&["compare", "S -> a | cc", "S -> a | c"], "", 1), different);
    assert_eq!(ask(&["compare", ALL, "S -> Sa | Sb | ε"], "", 0), json!({ "verdict": "same", "proof": "regular" }));
    let arguments = ["compare", "fixtures/expressions.txt", "fixtures/layered-expressions.txt", "-n", "15"];
    assert_eq!(ask(&arguments, "", 0), json!({ "verdict": "same", "proof": "induction" }));
}

#[test]
#[ignore = "slow unless optimised"]
fn compare_is_undecided_below_the_first_difference() {
    let arguments = ["compare", "S -> aS | ε", "S -> AAA; A -> aaa | aa | a | ε", "-n", "9"];
    assert_eq!(ask(&arguments, "", 0), json!({ "verdict": "undecided", "searched_to": 9 }));
    assert_eq!(ask(&arguments[..3], "", 1)["larger"], "first");
}

#[test]
fn compare_warns_of_different_alphabets() {
    let warning = String::from_utf8(run(&["compare", "S -> a", "S -> a | c"], "", 1).stderr).unwrap();
    assert!(warning.contains("only the second grammar has `c`"), "{warning}");
}

#[test]
fn a_folder_is_marked_answer_by_answer_and_never_written_over() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    std::fs::create_dir(path("late")).unwrap();
    let huge = "S -> a\n".repeat(200_000);
    let files = [
        ("model.txt", "S -> (S)S | ε"),
        ("a.txt", "S -> S(S) | ε"),
        ("b.txt", "S -> SS | (S) | ε"),
        ("c.txt", "S -> (S | ε"),
        ("d.txt", &huge),
        ("late/e.docx", "PK\u{3}\u{4}"),
        (".hidden", "S -> a"),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(path(name), text).unwrap());
    let call = ["mark", &path("model.txt"), &path(""), "--require", "unambiguous", "-o", &path("marks.csv")];
    for _ in 0..2 {
        let results = ask(&call, "", 1)["results"].take();
        let marks = results.as_array().unwrap().iter().map(|row| row["mark"].as_str().unwrap());
        assert!(marks.eq(["right", "wrong", "wrong", "unreadable", "unreadable"]), "{results}");
        assert_eq!((&results[2]["missing"], &results[2]["extra"]), (&json!(["(", ")"]), &json!(["("])));
    }
    assert_eq!(std::fs::read_to_string(path("marks.csv")).unwrap().lines().count(), 6);
    run(&["mark", &path("model.txt"), &path("marks.csv"), "-o", &path("marks.csv")], "", 2);
    run(&["mark", &path("model.txt"), &path("a.txt"), "--require", "slr(1),non-left-recursive"], "", 1);
}

#[test]
fn an_answer_that_reaches_a_limit_costs_only_its_own_row() {
    let palindromes = ('a'..='z').map(|it| format!("{it}S{it} | ")).collect::<String>();
    let (model, other) = (format!("S -> {palindromes}ε"), format!("S -> {palindromes}ε | {}", "ab".repeat(30)));
    let results = &ask(&["mark", &model, &other, &model, "--max-memory", "32M"], "", 1)["results"];
    assert_eq!([&results[0]["mark"], &results[1]["mark"]], ["unproved", "right"]);
}
