//! Runs the `console` examples of the README and the manual.
//!
//! A line `$ gramlens …` is followed by its standard output, in which a line `...` stands for any
//! lines. `$ echo $?` shows the exit code, and `$ cat FILE` shows a file, or makes it if there is none.

use std::fs;
use std::path::Path;

use itertools::Itertools;

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        Some((line, rest)) => {
            printed.first().is_some_and(|first| first.trim_end() == *line) && matches(rest, &printed[1..])
        }
    }
}

/// Gives the number of commands run.
fn run_examples(page: &Path, failures: &mut Vec<String>) -> usize {
    let folder = tempfile::tempdir().unwrap();
    for fixtures in ["fixtures", "fixtures/class"] {
        fs::create_dir(folder.path().join(fixtures)).unwrap();
        for file in fs::read_dir(fixtures).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file()) {
            fs::copy(&file, folder.path().join(&file)).unwrap();
        }
    }
    let text = fs::read_to_string(page).unwrap().replace("\r\n", "\n");
    let blocks = text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
    let mut code = None;
    let examples = blocks.flat_map(|block| block.split("\n$ ").skip(1)).inspect(|example| {
        // A quoted grammar may run over several lines.
        let ends = example.match_indices('\n').map(|(at, _)| at).chain([example.len()]);
        let (words, end) = ends.filter_map(|end| Some((shlex::split(&example[..end])?, end))).next().unwrap();
        let shown = example[end..].lines().skip(1).collect_vec();
        let printed = match &words.iter().map(String::as_str).collect_vec()[..] {
            ["echo", "$?"] => code.map(|code: i32| code.to_string()).unwrap_or_default(),
            ["cat", name] => fs::read_to_string(folder.path().join(name)).unwrap_or_else(|_| {
                fs::write(folder.path().join(name), shown.join("\n") + "\n").unwrap();
                shown.join("\n")
            }),
            ["gramlens", arguments @ ..] => {
                // An unoptimised build can need more than the default time for what takes users half a second.
                let needs_time = arguments.first() == Some(&"fix") && !arguments.contains(&"--timeout");
                let output = assert_cmd::cargo::cargo_bin_cmd!("gramlens")
                    .current_dir(&folder)
                    .args(arguments)
                    .args(needs_time.then_some("--timeout=120"))
                    .output()
                    .unwrap();
                code = output.status.code();
                // A refusal has nothing but its message to show.
                String::from_utf8(if code == Some(2) && output.stdout.is_empty() {
                    output.stderr
                } else {
                    output.stdout
                })
                .unwrap()
            }
            other => panic!("{}: cannot run {other:?}", page.display()),
        };
        if !matches(&shown, &printed.lines().collect_vec()) {
            failures.push(format!("{}: $ {}\n{printed}", page.display(), &example[..end]));
        }
    });
    examples.count()
}

#[test]
fn the_examples_print_what_the_docs_show() {
    let pages = fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path()).chain(["README.md".into()]);
    let mut failures = Vec::new();
    let commands: usize = pages
        .filter(|path| path.extension() == Some("md".as_ref()))
        .map(|page| run_examples(&page, &mut failures))
        .sum();
    assert!(failures.is_empty(), "these examples now print something else:\n\n{}", failures.join("\n"));
    assert!(commands > 30, "only {commands} examples were found");
}

#[test]
fn the_readme_has_a_command_that_works_for_each_kind_of_user() {
    let (readme, folder) = (fs::read_to_string("README.md").unwrap(), tempfile::tempdir().unwrap());
    let rows = readme.lines().filter(|line| line.starts_with("| a "));
    let commands = rows.filter_map(|row| row.split_once("| `gramlens ")?.1.split('`').next()).collect_vec();
    assert_eq!(commands.len(), 3);
    let marks = folder.path().join("marks.csv");
    for (command, code) in commands.into_iter().zip([0, 1, 1]) {
        let arguments = command.split(' ').map(|word| if word == "marks.csv" { marks.to_str().unwrap() } else { word });
        crate::common::run(&arguments.collect_vec(), "", code);
    }
    assert_eq!(fs::read_to_string(marks).unwrap().lines().count(), 5);
}

#[test]
fn the_readme_shows_the_picture_that_its_command_draws() {
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("dangling-else.svg");
    crate::common::run(&["ambiguity", "fixtures/dangling-else.txt", "-o", picture.to_str().unwrap()], "", 1);
    let [drawn, shown] =
        [&picture, Path::new("docs/images/dangling-else.svg")].map(|path| fs::read_to_string(path).unwrap());
    assert!(drawn.lines().eq(shown.lines()), "draw docs/images/dangling-else.svg again");
}
