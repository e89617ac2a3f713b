//! Whether a grammar is read and decided in time, and as a list of known verdicts has it.

use std::fs;
use std::path::Path;

use serde::Deserialize;

use crate::oracle::Result;
use crate::program::{Program, Run};
use crate::report::Report;

const GOAL_SECONDS: f64 = 2.0;

#[derive(Deserialize)]
pub struct Ambiguity {
    verdict: String,
    pub witness: Option<Witness>,
}

#[derive(Deserialize)]
pub struct Witness {
    pub word: Vec<String>,
    pub text: Option<String>,
    shortest: bool,
    #[serde(default)]
    conditional: bool,
}

/// A row of the list.
pub struct Expected {
    pub name: String,
    start: String,
    verdict: String,
    shortest: Option<usize>,
    note: String,
}

/// After a heading, each line has a path, a start rule, a verdict, a shortest length and a note, parted by tabs.
pub fn read_list(file: &Path) -> Result<Vec<Expected>> {
    let row = |line: &str| {
        let mut fields = line.split('\t').map(String::from);
        let [name, start, verdict, shortest, note] = std::array::from_fn(|_| fields.next().unwrap_or_default());
        let shortest = (!shortest.is_empty()).then(|| shortest.parse()).transpose()?;
        Ok(Expected { name, start, verdict, shortest, note })
    };
    fs::read_to_string(file)?.lines().skip(1).map(row).collect()
}

pub fn measure(run: &Run<Ambiguity>, name: &str, report: &mut Report) {
    let answer = match &run.answer {
        Ok(answer) => answer,
        Err(why) => return report.shortfall("not read", why),
    };
    report.column(format!("{:26} {:5.2} s", describe(answer), run.seconds));
    report.count("verdict: grammars read", 1);
    report.count(format!("verdict: {}", answer.verdict), 1);
    report.greatest("verdict: most seconds", run.seconds, name);
    if answer.verdict == "undecided" {
        report.shortfall("undecided", format!("after {:.2} s", run.seconds));
    } else if run.seconds > GOAL_SECONDS {
        report.shortfall("slow verdict", format!("{:.2} s", run.seconds));
    } else {
        report.count(format!("verdict: decided in {GOAL_SECONDS} s"), 1);
    }
    if let Some(witness) = &answer.witness {
        report.count("verdict: witnesses through a predicate", witness.conditional.into());
        report.count("verdict: witnesses with no text", witness.text.is_none().into());
    }
}

pub fn compare(program: Program, own: &Run<Ambiguity>, expected: &Expected, report: &mut Report) -> Result<()> {
    let start = Some(expected.start.as_str());
    let other = (program.start != start).then(|| Program { start, ..program }.run("ambiguity", &[])).transpose()?;
    let found = &other.as_ref().unwrap_or(own).answer;
    let listed = format!(
        "from {} it is {}; the list has {} {} {}",
        expected.start,
        found.as_ref().map_or_else(String::clone, describe),
        expected.verdict,
        expected.shortest.map_or(String::new(), |length| length.to_string()),
        expected.note
    );
    match found {
        Ok(found) if found.verdict == expected.verdict => {
            report.count("verdict: as listed", 1);
            if found.witness.as_ref().map(|witness| witness.word.len()) == expected.shortest {
                report.count("verdict: as listed, and in length", 1);
            } else {
                report.shortfall("length not as listed", listed.trim_end());
            }
        }
        _ => report.shortfall("verdict not as listed", listed.trim_end()),
    }
    Ok(())
}

fn describe(answer: &Ambiguity) -> String {
    match &answer.witness {
        Some(witness) => format!("ambiguous at {}{}", if witness.shortest { "" } else { "most " }, witness.word.len()),
        None => answer.verdict.clone(),
    }
}
