//! Grammars with a lexer, through the command: their other files, and texts in and out.

use std::fs;

use serde_json::{Value, json};

use crate::common::{ask, run};

const STATEMENTS: &str = "fixtures/Statements.g4";

fn trees(grammar: &str, text: &Value) -> Value {
    ask(&["count", grammar, "--file", "-"], text.as_str().unwrap(), 0)["results"][0]["trees"].clone()
}

#[test]
fn witnesses_causes_and_samples_are_texts_that_parse() {
    let witness = &ask(&["ambiguity", STATEMENTS], "", 1)["witness"];
    assert_eq!(
        [&witness["preferred"], &witness["built"], &witness["conditional"]],
        [&json!(0), &json!(true), &json!(false)]
    );
    assert_eq!(trees(STATEMENTS, &witness["text"]), "2");
    assert_eq!(trees(STATEMENTS, &ask(&["lint", STATEMENTS], "", 1)["causes"][0]["text"]), "2");
    let samples = ask(&["words", STATEMENTS, "-n", "9", "--sample", "3"], "", 0);
    for index in 0..3 {
        let checked = ask(&["check", STATEMENTS, samples["texts"][index].as_str().unwrap()], "", 0);
        assert_eq!(checked["results"][0]["word"], samples["words"][index]);
    }
}

#[test]
fn a_witness_with_no_text_says_so_unless_a_longer_one_has() {
    let glued = "grammar G; s : (a | b) EOF ; a : N N ; b : N N ; N : [0-9]+ ;";
    assert_eq!(ask(&["ambiguity", glued], "", 1)["witness"].get("text"), None);
    assert!(String::from_utf8(run(&["ambiguity", glued], "", 1).stdout).unwrap().contains("no text was found"));
    let spaced = glued.replace("N N", "N ' '? N");
    let witness = &ask(&["ambiguity", &spaced], "", 1)["witness"];
    assert_eq!([&witness["text"], &witness["shortest"]], [&json!("1 2"), &json!(false)]);
    assert_eq!(ask(&["lint", &spaced], "", 1)["causes"][0]["text"], "1 2");
}

#[test]
fn a_text_is_rejected_at_its_line_and_column() {
    for (text, line, column) in [("a = 1;\r\n/* é */ b = ;", 2, 13), ("a = 1 ? 2;", 1, 7), ("a =\n  1\n", 2, 4)] {
        for arguments in [&["check", STATEMENTS, "--file", "-"][..], &["count", STATEMENTS, text]] {
            let result = &ask(arguments, text, 1)["results"][0];
            assert_eq!([&result["line"], &result["column"]], [line, column], "{text}");
        }
    }
    run(&["check", STATEMENTS, "--as-tokens", "NAME = NUMBER ;"], "", 0);
}

#[test]
fn causes_are_in_their_own_files_and_those_are_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    let [main, lib, part, log] = ["Main.g4", "lib", "lib/Part.g4", "log.sarif"]
        .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&main, "grammar Main; import Part; s : t EOF ;").unwrap();
    fs::write(&part, "grammar Part;\n\nt : 'a' 'b' | {ok()}? 'a' 'b' ;").unwrap();
    assert_eq!(ask(&["lint", &main], "", 2)["error"]["code"], "missing-file");
    let cause = &ask(&["lint", &main, "--include", &lib, "-o", &log], "", 1)["causes"][0];
    assert!(cause["file"].as_str().unwrap().ends_with("Part.g4"));
    assert_eq!([&cause["line"], &cause["conditional"]], [&json!(3), &json!(true)]);
    assert!(fs::read_to_string(&log).unwrap().contains("lib/Part.g4"));
    run(&["normalize", &main, "--include", &lib, "-o", &part], "", 2);
    assert!(fs::read_to_string(&part).unwrap().starts_with("grammar Part;"));
}

#[test]
fn a_derivation_is_judged_by_the_precedence_of_operators() {
    let grammar = "grammar G; s : e EOF ; e : e '+' e | 'a' ;";
    let kept = |steps| ask(&["derive", grammar, "--start", "e", "--verify", "-"], steps, 0)["kept"].clone();
    assert_eq!(kept("e => e + e => e + a => e + e + a => e + a + a => a + a + a"), true);
    assert_eq!(kept("e => e + e => a + e => a + e + e => a + a + e => a + a + a"), false);
}

#[test]
fn a_proof_says_what_impossible_tokens_keep_it_from() {
    let grammar = "grammar G; tokens { INDENT } s : (ID | INDENT e) EOF ; e : ID | x=ID ; ID : [a-z]+ ;";
    assert_eq!(ask(&["ambiguity", grammar], "", 0)["unreached"], json!(["e"]));
    assert!(String::from_utf8(run(&["ambiguity", grammar], "", 0).stdout).unwrap().contains("rules that need INDENT"));
    assert_eq!(ask(&["lint", grammar], "", 1)["causes"][0]["start"], "e");
    assert_eq!(ask(&["ambiguity", grammar, "--as-tokens"], "", 1)["witness"]["word"], json!(["INDENT", "ID"]));
}

#[test]
fn lines_of_a_list_lose_their_ends() {
    run(&["check", "grammar G; s : 'a' EOF ;", "--words", "-"], "a\r\na\r\n", 0);
    run(&["check", "grammar G; s : 'a' EOF ;", "--as-tokens", "a EOF"], "", 0);
}
