//! Whole commands on long files and large grammars, each beside a simpler command where there is one.

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use fastrand::Rng;
use itertools::Itertools;
use serde_json::json;
use tempfile::TempDir;

use crate::Bench;
use crate::table::{Table, bytes, figure};
use crate::timing::Timing;

const JSON: &str = include_str!("../json.abnf");

struct Rows<'a> {
    bench: &'a Bench,
    folder: TempDir,
    table: Table<4>,
}

pub fn print(bench: &Bench) -> Result<()> {
    let rows = Rows { bench, folder: TempDir::new()?, table: Table::new(["work", "time", "peak", "beside `check`"]) };
    for (size, text) in [("2.4 MB", json_text(2_400_000)), ("24 MB", json_text(24_000_000))] {
        let check = rows.add(&format!("file: `check`, {size} of JSON"), &["check"], JSON, &text, "accepted", None)?;
        rows.add(&format!("file: `count`, {size} of JSON"), &["count"], JSON, &text, "1  ", check)?;
        if text.len() < 10_000_000 {
            rows.add(
                &format!("file: `tree --json`, {size} of JSON"),
                &["tree", "--json"],
                JSON,
                &text,
                "children",
                check,
            )?;
        }
    }
    for length in [30_000, 300_000] {
        let work = format!("file: `count`, right recursion, {length} tokens");
        rows.add(&work, &["count"], "S -> Aa; A -> aA | ε", &"a".repeat(length), "1  ", None)?;
    }
    let mut letters = "ab".repeat(20_000).into_bytes();
    Rng::with_seed(1).shuffle(&mut letters);
    let balanced = String::from_utf8(letters)?;
    for threads in ["1", "2"] {
        let work = format!("file: `check`, 40,000 balanced tokens, `--threads {threads}`");
        rows.add(&work, &["check", "--threads", threads], "S -> SS | aSb | bSa | ε", &balanced, "accepted", None)?;
    }
    let work = "file: `count` of a¹⁰⁰⁰ under `S → SS \\| a`, two threads";
    rows.add(work, &["count", "--threads", "2"], "S -> SS | a", &"a".repeat(1000), "512294053774", None)?;
    let work = "file: one tree of a⁶⁰⁰ under `S → SS \\| a \\| ε`";
    rows.add(work, &["tree", "--json"], "S -> SS | a | ε", &"a".repeat(600), "infinite", None)?;
    rows.add(
        "file: `count` under 400 levels of precedence",
        &["count"],
        &levels(400),
        "N O3 N O77 N O9 N",
        "1  ",
        None,
    )?;
    Ok(())
}

impl Rows<'_> {
    /// Fails unless the output begins with the `expected` text; JSON need only hold it.
    fn add(
        &self,
        work: &str,
        call: &[&str],
        grammar: &str,
        word: &str,
        expected: &str,
        check: Option<Timing>,
    ) -> Result<Option<Timing>> {
        if !self.bench.wants(work) {
            return Ok(None);
        }
        let (grammar, word) = (self.write("grammar", grammar)?, self.write("word", word)?);
        let mut arguments = call.iter().map(|argument| argument as _).collect_vec();
        arguments.extend([&grammar as &dyn AsRef<_>, &"--file", &word, &"--timeout", &"60"]);
        let (timing, output) = self.bench.binary.time(&arguments, &self.folder.path().join("output"))?;
        let is_right = if call.contains(&"--json") { output.contains(expected) } else { output.starts_with(expected) };
        ensure!(is_right, "{work}: the output lacks `{expected}`");
        let ratio = check.map_or(String::new(), |check| format!("{}×", figure(timing.seconds / check.seconds)));
        self.table.row([work, &timing.to_string(), &bytes(timing.peak_bytes), &ratio]);
        Ok(Some(timing))
    }

    fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.folder.path().join(name);
        fs::write(&path, text)?;
        Ok(path)
    }
}

/// An indented array of records.
fn json_text(size: usize) -> String {
    let (mut rng, mut text) = (Rng::with_seed(1), String::from("["));
    while text.len() < size {
        let address = json!({ "street": format!("Main Street {}", rng.u8(..)), "zip": [rng.u16(..)] });
        let record =
            json!({ "id": rng.u32(..), "tags": ["a", "bb", null, true], "score": rng.f64(), "address": address });
        text += &format!("{record:#},\n");
    }
    text + "null]"
}

fn levels(count: usize) -> String {
    let declarations = (0..count).map(|level| format!("%{} O{level}\n", ["right", "left", "left"][level % 3])).join("");
    let rules = (0..count).map(|level| format!(" | e O{level} e\n")).join("");
    format!("%token N\n{declarations}%%\ne: N | '(' e ')'\n{rules};\n")
}
