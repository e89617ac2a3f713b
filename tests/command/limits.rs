//! Deep and hopeless inputs, the user's files, and the terminal.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::common::{ask, run};

#[test]
fn deep_trees_overflow_no_stack() {
    let depth = 50_000;
    let word = format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    let printed = |more: &[&str]| {
        String::from_utf8(run(&[&["tree", "S -> (S) | x", "--file", "-"], more].concat(), &word, 0).stdout).unwrap()
    };
    assert_eq!(printed(&["--json"]).matches("children").count(), depth + 1);
    assert_eq!(printed(&[]).lines().count(), 3 * depth + 2);
}

#[test]
fn a_limit_ends_in_exit_3_with_what_is_known() {
    let words = format!("aaa\n{}\n", "a".repeat(100_000));
    // So low that the engine stops by itself. Near the process's own limit, the watchdog may end it before it prints.
    let answer = ask(&["count", "S -> SS | a", "--words", "-", "--max-memory", "2M"], &words, 3);
    assert_eq!((&answer["results"][0]["trees"], &answer["limit"]["kind"]), (&"2".into(), &"memory".into()));

    let answer =
        ask(&["ambiguity", "fixtures/palindromes.txt", "--no-proof", "-n", "999", "--max-memory", "8M"], "", 3);
    assert_eq!((&answer["verdict"], &answer["limit"]["kind"]), (&"undecided".into(), &"memory".into()));
    assert!(answer["searched_to"].as_u64().unwrap() > 10);

    let answer = ask(&["words", "S -> aS | ε", "-n", "999999999", "--timeout", "0.05"], "", 3);
    assert!(answer["limit"]["kind"] == "time");
}

#[test]
fn a_count_that_no_memory_holds_is_refused_but_membership_is_not() {
    let levels: String = (0..100).map(|level| format!("N{level} -> N{0} N{0} | ε\n", level + 1)).collect();
    let grammar = levels + "N100 -> a | ε";
    run(&["check", "-", "a"], &grammar, 0);
    assert_eq!(ask(&["count", "-", "a"], &grammar, 3)["limit"]["kind"], "memory");
}

#[test]
fn no_input_is_overwritten_and_a_failed_run_keeps_the_old_output() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("grammar.dot");
    let name = path.to_str().unwrap();
    fs::write(&path, "S -> a").unwrap();
    run(&["tree", name, "a", "-o", name], "", 2);
    run(&["tree", "S -> a", "b", "-o", name], "", 1);
    assert_eq!(fs::read_to_string(&path).unwrap(), "S -> a");
    run(&["tree", "S -> a", "a", "-o", name], "", 0);
    assert!(fs::read_to_string(&path).unwrap().contains("digraph"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn control_characters_and_colour_stay_out_of_a_pipe() {
    let grammar = r#"{"start": "S\u001b[2J", "nonterminals": ["S\u001b[2J"], "terminals": ["\u009b"], "rules": [
        {"lhs": "S\u001b[2J", "rhs": [{"terminal": "\u009b"}]}, {"lhs": "S\u001b[2J", "rhs": [{"nonterminal": "S\u001b[2J"}]}]}"#;
    let calls: [(&[&str], i32); 6] = [
        (&["ambiguity", "-"], 1),
        (&["ambiguity", "-", "--json"], 1),
        (&["info", "-"], 0),
        (&["words", "-", "-n", "1"], 0),
        (&["normalize", "-", "--to", "cnf", "--steps"], 0),
        (&["check", "-", "\u{1b}"], 1),
    ];
    for (arguments, code) in calls {
        let output = run(arguments, grammar, code);
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(!text.contains(|one: char| one.is_control() && one != '\n'), "{arguments:?}: {text:?}");
    }
}

#[test]
fn colour_can_be_forced_and_forbidden() {
    let has_colour = |variables: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gramlens"));
        command.args(["check", "S -> a", "a"]).env_clear().envs(variables.iter().map(|name| (name, "1")));
        command.output().unwrap().stdout.contains(&0x1b)
    };
    assert_eq!([has_colour(&["CLICOLOR_FORCE"]), has_colour(&["CLICOLOR_FORCE", "NO_COLOR"])], [true, false]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gramlens"));
    command.args(["words", "S -> aS | bS | ε", "-n", "60"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "ε");
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}
