//! Prints the verdict and its time for each grammar in a folder, and Bison's beside them if asked.

use std::error::Error;
use std::fmt::Write as _;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clap::Parser as _;
use gramlens::{AmbiguityOptions, Grammar, Limits, ReadOptions, Verdict};
use itertools::Itertools;
use serde_json::Value;

/// cargo bench --bench verdicts -- FOLDER
#[derive(clap::Parser)]
struct Arguments {
    /// With none, the project's fixtures
    folder: Option<PathBuf>,
    /// The time for each grammar
    #[arg(long, default_value_t = 3.0)]
    seconds: f64,
    /// 0 is one a core
    #[arg(long, default_value_t = 0)]
    threads: usize,
    /// Also run `bison -Wcounterexamples`, for up to so many seconds, and time its first ambiguous example
    #[arg(long, value_name = "SECONDS")]
    bison: Option<u32>,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    rayon::ThreadPoolBuilder::new().num_threads(arguments.threads).build_global()?;
    let options =
        AmbiguityOptions::new().limits(Limits::new().timeout(Duration::try_from_secs_f64(arguments.seconds)?));
    let paths: Vec<_> =
        fs::read_dir(arguments.folder.unwrap_or("fixtures".into()))?.map_ok(|entry| entry.path()).try_collect()?;
    let mut totals = Vec::new();
    for path in paths.iter().filter(|path| path.is_file()).sorted() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let began = Instant::now();
        let grammar = Grammar::read(&fs::read(path)?, &ReadOptions::new().file_name(&*name))?.grammar;
        let (verdict, detail) = match grammar.ambiguity(&options)? {
            Verdict::Ambiguous(witness) if witness.is_shortest() => {
                ("ambiguous", format!("{} tokens, shortest", witness.word().len()))
            }
            Verdict::Ambiguous(witness) => ("ambiguous", format!("{} tokens", witness.word().len())),
            Verdict::Unambiguous(proof) => ("unambiguous", proof.to_string()),
            Verdict::Undecided(undecided) => ("undecided", format!("clear to {}", undecided.searched_to.unwrap_or(0))),
            other => return Err(format!("an unknown verdict: {other:?}").into()),
        };
        print!("{name:28} {verdict:12} {detail:22} {:7.3} s", began.elapsed().as_secs_f64());
        totals.push(verdict);
        if let Some(seconds) = arguments.bison {
            let (is_found, time) = bison_finds_ambiguity(path, seconds)?;
            print!("   bison: {:10} {:7.3} s", if is_found { "ambiguous" } else { "no example" }, time.as_secs_f64());
            totals.extend(is_found.then_some("ambiguous by bison"));
        }
        println!();
    }
    println!(
        "{}",
        totals.into_iter().sorted().dedup_with_count().map(|(count, verdict)| format!("{count} {verdict}")).join(", ")
    );
    Ok(())
}

fn bison_finds_ambiguity(grammar: &Path, seconds: u32) -> Result<(bool, Duration), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("grammar.y"), yacc_text(grammar)?)?;
    let began = Instant::now();
    let mut bison = Command::new("timeout");
    bison.args([&seconds.to_string(), "bison", "-Wcounterexamples", "grammar.y"]).env("LC_ALL", "C");
    let mut bison = bison.current_dir(folder.path()).stderr(Stdio::piped()).spawn()?;
    let mut lines = BufReader::new(bison.stderr.take().ok_or("no standard error")?).lines().map_while(Result::ok);
    // Where it has no single sentence to show, Bison prints a "First example" and a "Second example".
    let outcome = (lines.any(|line| line.trim_start().starts_with("Example:")), began.elapsed());
    drop(lines);
    bison.wait()?;
    Ok(outcome)
}

/// The bare rules in yacc's notation, with numbers for names.
fn yacc_text(path: &Path) -> Result<String, Box<dyn Error>> {
    let info = Command::new(env!("CARGO_BIN_EXE_gramlens")).args(["info", "--json"]).arg(path).output()?;
    let grammar = serde_json::from_slice::<Value>(&info.stdout)?["grammar"].take();
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let (terminals, nonterminals) = (list(&grammar["terminals"]), list(&grammar["nonterminals"]));
    let number = |names: &[Value], name: &Value| names.iter().position(|known| known == name).unwrap_or_default();
    let symbol = |symbol: &Value| match symbol.get("terminal") {
        Some(name) => format!("T{}", number(&terminals, name)),
        None => format!("n{}", number(&nonterminals, &symbol["nonterminal"])),
    };
    let tokens = (0..=terminals.len()).map(|index| format!("T{index}")).join(" ");
    let mut text = format!("%token {tokens}\n%start n{}\n%%\n", number(&nonterminals, &grammar["start"]));
    for rule in list(&grammar["rules"]) {
        writeln!(
            text,
            "n{}: {};",
            number(&nonterminals, &rule["lhs"]),
            list(&rule["rhs"]).iter().map(symbol).join(" ")
        )?;
    }
    Ok(text)
}
