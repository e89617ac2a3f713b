//! Whether gramlens and ANTLR agree on the texts of a grammar with no code: its examples, and gramlens's witnesses.

use std::fs;
use std::path::Path;
use std::time::Duration;

use itertools::Itertools;
use serde::Deserialize;

use crate::cache::Antlr;
use crate::collection::Entry;
use crate::lint::Lint;
use crate::oracle::{Question, Reading, Result};
use crate::program::Program;
use crate::report::Report;
use crate::verdict::Witness;

/// ANTLR's processor time.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub for_text: Duration,
    pub for_grammar: Duration,
}

#[derive(Deserialize)]
struct Checked {
    word: Vec<String>,
    accepted: bool,
    line: Option<usize>,
    column: Option<usize>,
}

/// The examples that ANTLR answers in time. Cached answers use up the time that they took, so every run has the same.
pub fn ask_antlr<'a>(
    entry: &'a Entry,
    antlr: &mut Antlr,
    allowance: Allowance,
    report: &mut Report,
) -> Result<Vec<(&'a Path, Reading)>> {
    let mut readings = Vec::new();
    let mut spent = Duration::ZERO;
    for example in &entry.examples {
        if spent >= allowance.for_grammar {
            report.count("ANTLR: examples skipped, past the time for the grammar", 1);
        } else if str::from_utf8(&fs::read(example)?).is_err() {
            report.count("ANTLR: examples skipped, not UTF-8", 1);
        } else {
            let reading = antlr.read(Question::Tokens, example, allowance.for_text)?;
            spent += Duration::from_millis(reading.milliseconds);
            if reading.gave_up {
                report.count("ANTLR: examples skipped, past the time for one", 1);
            } else {
                readings.push((example.as_path(), reading));
            }
        }
    }
    let parsed = readings.iter().filter(|(_, reading)| reading.accepted).count();
    report.count("ANTLR: examples parsed", parsed);
    report.count("ANTLR: examples rejected", readings.len() - parsed);
    let skipped = entry.examples.len() - readings.len();
    report.column(format!("ANTLR parses {parsed} of {}, skips {skipped}", readings.len()));
    Ok(readings)
}

pub fn compare_examples(program: Program, readings: &[(&Path, Reading)], report: &mut Report) -> Result<()> {
    let files = readings.iter().map(|&(file, _)| file).collect_vec();
    let results = program.on_each::<Checked>("check", &files)?;
    for file in &files[results.len()..] {
        report.shortfall("example not reached in time", file.display());
    }
    let mut agreed = 0;
    for ((file, antlr), ours) in readings.iter().zip(results) {
        let file = file.display();
        let ours = match ours {
            Ok(ours) => ours,
            Err(why) => {
                report.shortfall("example not checked", format!("{file}: {why}"));
                continue;
            }
        };
        agreed += usize::from(antlr.accepted == ours.accepted);
        match (antlr.accepted, ours.accepted) {
            (true, true) => report.count("examples: accepted by both", 1),
            (false, false) => report.count("examples: rejected by both", 1),
            (true, false) => {
                let place = [ours.line, ours.column].iter().flatten().join(":");
                report.shortfall("example parsed only by ANTLR", format!("{file}:{place}"));
            }
            (false, true) => {
                let why = antlr.lexer_error.as_deref().unwrap_or("a syntax error");
                report.shortfall("example rejected only by ANTLR", format!("{file}: {why}"));
            }
        }
        if antlr.lexer_error.is_none() {
            match difference(&ours.word, &antlr.word) {
                Some(difference) => report.shortfall("example with other tokens", format!("{file}: {difference}")),
                None => report.count("examples: same tokens", 1),
            }
        }
    }
    report.column(format!("agreed on {agreed}"));
    Ok(())
}

pub fn confirm_witness(witness: &Witness, antlr: &mut Antlr, limit: Duration, report: &mut Report) -> Result<()> {
    match &witness.text {
        None => report.shortfall("witness with no text", witness.word.join(" ")),
        Some(text) => match objection(text, &witness.word, antlr, limit)? {
            Some(why) => report.shortfall("witness not confirmed", format!("{text:?}: {why}")),
            None => report.count("witnesses: confirmed by ANTLR", 1),
        },
    }
    Ok(())
}

/// Takes up to `sample` causes, evenly spread, of those whose sentences begin at the rule that ANTLR was given.
pub fn confirm_causes(
    lint: &Lint,
    start: Option<&str>,
    sample: usize,
    antlr: &mut Antlr,
    limit: Duration,
    report: &mut Report,
) -> Result<()> {
    let causes = lint.causes.iter().filter(|cause| Some(cause.start.as_str()) == start);
    let sentences = causes.filter_map(|cause| Some((cause.text.as_ref()?, cause))).collect_vec();
    let taken = sample.min(sentences.len());
    for (text, cause) in (0..taken).map(|index| sentences[index * sentences.len() / taken]) {
        match objection(text, &cause.word, antlr, limit)? {
            Some(why) => report.shortfall("cause not confirmed", format!("{}, {text:?}: {why}", cause.place())),
            None => report.count("witnesses: sentences of lint confirmed by ANTLR", 1),
        }
    }
    Ok(())
}

/// Why ANTLR does not confirm that the text has these tokens and two trees.
fn objection(text: &str, word: &[String], antlr: &mut Antlr, limit: Duration) -> Result<Option<String>> {
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, text)?;
    let reading = antlr.read(Question::Trees, file.path(), limit)?;
    if reading.gave_up {
        return Ok(Some("ANTLR ran out of time".into()));
    }
    let in_parser = if reading.accepted { "ANTLR finds one tree" } else { "ANTLR rejects it" };
    let in_lexer = reading.lexer_error.or_else(|| difference(word, &reading.word));
    Ok(in_lexer.or_else(|| (!reading.has_two_trees).then(|| in_parser.into())))
}

fn difference(ours: &[String], antlr: &[String]) -> Option<String> {
    let place = (0..ours.len().max(antlr.len())).find(|&place| ours.get(place) != antlr.get(place))?;
    let [ours, antlr] = [ours, antlr].map(|word| word.iter().skip(place).take(3).collect_vec());
    Some(format!("from token {place} on {ours:?}, in ANTLR {antlr:?}"))
}
