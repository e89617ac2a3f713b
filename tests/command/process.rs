//! The running process: Ctrl-C, the watchdog, help and completions.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::common::run;

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gramlens"));
    command.args(arguments).arg("--json").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The answer of a command that must end by itself with exit code 3. Its input stays open until then.
fn stopped(mut child: Child) -> Value {
    let _input = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(3), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn the_watchdog_ends_a_wait_for_input() {
    assert_eq!(stopped(start(&["info", "-", "--timeout", "0.05"]))["limit"]["kind"], "time");
}

#[test]
fn the_watchdog_ends_a_growth_that_no_engine_sees() {
    let mut child = start(&["info", "-", "--max-memory", "48M"]);
    // This fails if the process ends first, as it should.
    let _ = child.stdin.as_mut().unwrap().write_all(&vec![b' '; 100 << 20]);
    assert_eq!(stopped(child)["limit"]["kind"], "memory");
}

#[cfg(unix)]
mod ctrl_c {
    use std::io::{BufRead, BufReader, Read};

    use super::*;

    fn press(child: &Child) {
        assert!(Command::new("/bin/sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    }

    #[test]
    fn ends_a_search_with_its_verdict_so_far() {
        // The repeated rule draws a warning, which shows that the work has begun.
        let mut child = start(&["ambiguity", "S -> aSa | bSb | ε | ε", "--no-proof", "-n", "999"]);
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        press(&child);
        let answer = stopped(child);
        assert_eq!([&answer["verdict"], &answer["limit"]["kind"]], ["undecided", "interrupted"]);
    }

    #[test]
    fn leaves_a_streamed_document_whole() {
        let mut child = start(&["words", "S -> aS | bS | ε", "-n", "60"]);
        let (mut output, mut json) = (child.stdout.take().unwrap(), vec![0; 100]);
        output.read_exact(&mut json).unwrap();
        press(&child);
        output.read_to_end(&mut json).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(3));
        let answer: Value = serde_json::from_slice(&json).unwrap();
        assert_eq!([&answer["words"][1][0], &answer["limit"]["kind"]], ["a", "interrupted"]);
    }

    #[test]
    fn ends_a_wait_for_input() {
        let mut child = start(&["info", "-"]);
        // No pipe holds so much, so the process is reading once this is written.
        child.stdin.as_mut().unwrap().write_all(&vec![b' '; 4 << 20]).unwrap();
        press(&child);
        assert_eq!(stopped(child)["limit"]["kind"], "interrupted");
    }
}

fn printed(arguments: &[&str]) -> String {
    String::from_utf8(run(arguments, "", 0).stdout).unwrap()
}

#[test]
fn help_has_each_command_under_what_it_is_for() {
    let help = printed(&["--help"]);
    let heading_of = |command: &str| {
        let group = help.split("\n\n").find(|group| group.contains(&format!("\n  {command} ")));
        group.unwrap().lines().next().unwrap()
    };
    let headings = ["Try words:", "Work an exercise:", "Mark and hand out:", "Find and mend ambiguity:", "Set up:"];
    assert_eq!(["check", "table", "mark", "fix", "completions"].map(heading_of), headings);
    assert!(printed(&["help", "fix"]).contains("--prefer"));
    assert!(String::from_utf8(run(&["ambiguous"], "", 2).stderr).unwrap().contains("'ambiguity'"));
}

#[test]
fn completions_name_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = printed(&["completions", shell]);
        assert!(["normalize", "drop-empty-word", "max-memory"].iter().all(|name| script.contains(name)), "{shell}");
    }
    run(&["completions", "command.com"], "", 2);
}

#[test]
#[ignore = "needs bash"]
fn bash_completes_a_command_and_a_value() {
    let complete = |words: &[&str]| {
        let (count, line, before, last) =
            (words.len(), words.join(" "), words.iter().rev().nth(1), words[words.len() - 1]);
        let call = format!("_gramlens gramlens {last} {}", before.unwrap_or(&"gramlens"));
        let ask = format!("COMP_WORDS=(gramlens {line}); COMP_CWORD={count}; {call}; echo ${{COMPREPLY[*]}}");
        let mut bash = assert_cmd::Command::new("bash");
        let output = bash.write_stdin(printed(&["completions", "bash"]) + &ask).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    assert_eq!(complete(&["amb"]), "ambiguity\n");
    assert_eq!(complete(&["table", "--method", "lr"]), "lr0 lr1\n");
}
