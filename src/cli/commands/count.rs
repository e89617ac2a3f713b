//! `gramlens count`

use itertools::Itertools;
use serde::Serialize;

use super::batch::Batch;
use crate::cli::failure::Outcome;
use crate::cli::json::WordJson;
use crate::cli::output::{Tone, paint};
use crate::cli::rejection;
use crate::cli::session::Session;
use crate::cli::word_input::WordInput;
use crate::cyk;

/// Counts of up to so many digits are aligned.
const MAX_ALIGNED: usize = 24;

/// Count the parse trees of words, exactly
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens count 'E -> E+E | a' a+a+a+a")]
pub(in crate::cli) struct Count {
    #[command(flatten)]
    input: WordInput,
}

#[derive(Serialize)]
struct Row<'a> {
    word: WordJson<'a>,
    trees: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cycle: Vec<&'a str>,
}

impl Count {
    pub fn run(self, session: &mut Session) -> Outcome {
        let words = self.input.read_many(session)?;
        let batch = Batch::run(&words, &session.budget, |parser, word, budget| {
            let parse = parser.parse(word, budget)?;
            Ok((parse.count(budget)?, parse.rejection()))
        })?;
        let row = |(word, (count, _))| Row {
            word: WordJson(word),
            trees: cyk::Count::to_string(count),
            cycle: count.cycle_members().collect(),
        };
        let rows: Vec<_> = words.iter().zip(batch.answers.iter().map(|(count, no)| (count, no))).map(row).collect();
        if session.options.json {
            batch.write_json(session, &rows)?;
        } else {
            let columns =
                rows.iter().map(|row| row.trees.len()).filter(|&digits| digits <= MAX_ALIGNED).max().unwrap_or(0);
            for (row, (count, rejection)) in rows.iter().zip(&batch.answers) {
                let tone = if rejection.is_some() { Tone::Bad } else { Tone::Strong };
                let label = paint(tone, format_args!("{:>columns$}", row.trees)).to_string();
                match rejection {
                    Some(rejection) => rejection::explain(&mut session.out, &label, row.word.0, rejection)?,
                    None => session.out.line(format_args!(
                        "{label}  {}{}",
                        rejection::abridged(row.word.0),
                        cycle_note(count)
                    ))?,
                }
            }
        }
        batch.finish(|(_, rejection)| rejection.is_none())
    }
}

/// Names the cycle of an infinite count, after two blanks; nothing for a finite one.
pub(super) fn cycle_note(count: &cyk::Count) -> String {
    let Some(first) = count.cycle_members().next() else { return String::new() };
    let left_out = count.cycle_members().nth(8).map(|_| "…");
    format!("  (by the cycle {})", count.cycle_members().take(8).chain(left_out).chain([first]).format(" ⇒ "))
}
