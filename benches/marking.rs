//! Compares students' answers with their models, one by one and as a class.

use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Parser as _;
use gramlens::answer::{CompareOptions, Comparison, Mark, MarkOptions, Marks, Submission};
use gramlens::{Grammar, Limits};
use itertools::Itertools;

const CLASS: usize = 1000;

/// cargo bench --bench marking -- STUDENTS.tsv
#[derive(clap::Parser)]
struct Arguments {
    /// After a header, lines of a name, `same`, `different` or `unknown`, a model and an answer, parted by tabs
    table: Option<PathBuf>,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

struct Row {
    name: String,
    truth: String,
    model: Grammar,
    answer: Grammar,
}

fn main() -> Result<(), Box<dyn Error>> {
    let example = "\nbrackets\tsame\tS -> (S)S | ε\tS -> SS | (S) | ε".to_owned();
    let text = Arguments::parse().table.map_or(Ok(example), fs::read_to_string)?;
    let mut rows = Vec::new();
    for line in text.lines().skip(1) {
        let [name, truth, model, answer] = line.split('\t').collect_array().ok_or("a line has not four columns")?;
        let [model, answer] = [model, answer].map(|rules| rules.replace("; ", "\n").parse::<Grammar>());
        rows.push(Row { name: name.into(), truth: truth.into(), model: model?, answer: answer? });
    }
    one_by_one(&rows)?;
    as_a_class(&rows)
}

fn one_by_one(rows: &[Row]) -> Result<(), Box<dyn Error>> {
    let options = CompareOptions::new().limits(Limits::new().timeout(Duration::from_secs(2)));
    let (mut times, mut open) = (Vec::new(), Vec::new());
    for Row { name, truth, model, answer } in rows {
        let began = Instant::now();
        let comparison = Comparison::ask(model, answer, &options)?;
        times.push(began.elapsed());
        match (comparison.is_proved_same(), comparison.difference().is_some(), truth.as_str()) {
            (true, _, "different") | (_, true, "same") => return Err(format!("the verdict on {name} is false").into()),
            (false, false, _) => open.push(name),
            _ => {}
        }
    }
    times.sort();
    let (settled, median) = (rows.len() - open.len(), times[times.len() / 2]);
    println!(
        "a verdict on {settled} of {}, in a median of {median:.1?}; undecided: {}",
        rows.len(),
        open.iter().join(" ")
    );
    Ok(())
}

/// The answers are repeated until they are a large class. Those of one model are marked together.
fn as_a_class(rows: &[Row]) -> Result<(), Box<dyn Error>> {
    let by_model = rows.iter().cycle().take(CLASS).into_group_map_by(|row| row.model.to_string());
    let (began, mut unproved) = (Instant::now(), 0);
    for group in by_model.values() {
        let answers = group.iter().map(|row| Submission::new(&row.name, row.answer.clone())).collect_vec();
        let marks = Marks::ask(&group[0].model, &answers, &MarkOptions::new())?;
        for (marked, Row { name, truth, .. }) in marks.results().iter().zip(group) {
            match (marked.mark, truth.as_str()) {
                (Mark::Right, "different") | (Mark::Wrong, "same") => {
                    return Err(format!("the mark of {name} is false").into());
                }
                (mark, _) => unproved += usize::from(mark == Mark::Unproved),
            }
        }
    }
    println!("{CLASS} answers marked in {:.1?}, {unproved} of them unproved", began.elapsed());
    Ok(())
}
