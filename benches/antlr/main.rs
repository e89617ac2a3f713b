//! Runs gramlens on a checkout of antlr/grammars-v4, and holds its answers to ANTLR's.
//!
//! It needs what `tests/antlr/oracle.rs` needs, and GNU `time`. `GRAMLENS` may name another binary to measure.

mod agreement;
mod cache;
mod collection;
mod lint;
#[path = "../../tests/antlr/oracle.rs"]
mod oracle;
mod program;
mod report;
mod verdict;

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Parser as _;

use agreement::Allowance;
use cache::Cache;
use collection::Entry;
use oracle::Result;
use program::Program;
use report::Report;
use verdict::Expected;

/// cargo bench --bench antlr -- FOLDER [FILTER]...
#[derive(clap::Parser)]
struct Arguments {
    /// A checkout of antlr/grammars-v4; with none, nothing is measured
    folder: Option<PathBuf>,
    /// Take only the grammars whose paths hold one of these
    filters: Vec<String>,
    /// A list of known verdicts, with the columns path, start, verdict, shortest and note
    #[arg(long, value_name = "TSV")]
    expected: Option<PathBuf>,
    /// What to measure
    #[arg(long, value_delimiter = ',', default_value = "verdict,examples,witness,lint,explain")]
    parts: Vec<Part>,
    /// Also have ANTLR confirm up to so many sentences of `lint` for each grammar
    #[arg(long, default_value_t = 0)]
    sentences: usize,
    /// Where ANTLR's answers are kept [default: in the target folder]
    #[arg(long, value_name = "FOLDER")]
    cache: Option<PathBuf>,
    /// The time for one run of gramlens; and after so long on a grammar's examples, no further run begins
    #[arg(long, default_value_t = 30)]
    seconds: u64,
    /// ANTLR's time for one text
    #[arg(long, default_value_t = 10)]
    antlr_text_seconds: u64,
    /// ANTLR's time for the examples of one grammar
    #[arg(long, default_value_t = 30)]
    antlr_grammar_seconds: u64,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// Only ANTLR's answers about the examples, which fills the cache
    Antlr,
    /// The verdict of `ambiguity` and its time
    Verdict,
    /// Whether `check` agrees with ANTLR on the examples
    Examples,
    /// Whether ANTLR confirms the witness
    Witness,
    /// The findings, time and memory of `lint`
    Lint,
    /// Whether `explain` meets a cause where `lint` saw none
    Explain,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let Some(folder) = &arguments.folder else {
        println!("Nothing to measure: name a checkout of antlr/grammars-v4.");
        return Ok(());
    };
    let is_wanted = |name: &str| arguments.filters.is_empty() || arguments.filters.iter().any(|it| name.contains(it));
    let mut entries = collection::entries(folder)?;
    entries.retain(|entry| is_wanted(&entry.name));
    if entries.is_empty() {
        return Err(format!("no such grammar in {}", folder.display()).into());
    }
    let mut list = arguments.expected.as_deref().map(verdict::read_list).transpose()?.unwrap_or_default();
    list.retain(|row| is_wanted(&row.name) && arguments.parts.contains(&Part::Verdict));

    let default_cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("antlr-answers");
    let mut cache = Cache::new(arguments.cache.clone().unwrap_or(default_cache));
    let mut report = Report::default();
    for entry in &entries {
        let expected = list.iter().position(|row| row.name == entry.name).map(|index| list.remove(index));
        measure(entry, expected.as_ref(), &arguments, &mut cache, &mut report)?;
        report.print_grammar(format!("{} {}", entry.name, entry.start.as_deref().unwrap_or_default()).trim_end());
    }
    for row in list {
        report.shortfall("listed but not found", "no project has this as its main grammar");
        report.print_grammar(&row.name);
    }
    report.print_totals();
    Ok(())
}

fn measure(
    entry: &Entry,
    expected: Option<&Expected>,
    arguments: &Arguments,
    cache: &mut Cache,
    report: &mut Report,
) -> Result<()> {
    let mut antlr = cache.about(entry)?;
    let loaded = antlr.grammar()?;
    if let Some(error) = loaded.errors.first() {
        report.count("ANTLR: grammars refused", 1);
        report.column(format!("ANTLR refuses it: {error}"));
        return Ok(());
    }
    report.count("ANTLR: grammars accepted", 1);
    report.count("ANTLR: grammars with no code", usize::from(!loaded.has_code));
    report.count("ANTLR: grammars run as generated code", loaded.is_compiled.into());
    report.column(if loaded.has_code { "code" } else { "pure" }.into());

    let wants = |part| arguments.parts.contains(&part);
    // The driver runs no code, so only without any are its answers ANTLR's.
    let compares = |part| wants(part) && !loaded.has_code;
    let start = loaded.start.as_deref();
    let program = Program { entry, start, limit: Duration::from_secs(arguments.seconds) };
    let allowance = Allowance {
        for_text: Duration::from_secs(arguments.antlr_text_seconds),
        for_grammar: Duration::from_secs(arguments.antlr_grammar_seconds),
    };

    if wants(Part::Verdict) || compares(Part::Witness) {
        let run = program.run("ambiguity", &[])?;
        verdict::measure(&run, &entry.name, report);
        if let Some(expected) = expected {
            verdict::compare(program, &run, expected, report)?;
        }
        let Ok(answer) = &run.answer else { return Ok(()) };
        if let Some(witness) = answer.witness.as_ref().filter(|_| compares(Part::Witness)) {
            agreement::confirm_witness(witness, &mut antlr, allowance.for_text, report)?;
        }
    }
    if compares(Part::Antlr) || compares(Part::Examples) {
        let readings = agreement::ask_antlr(entry, &mut antlr, allowance, report)?;
        if wants(Part::Examples) {
            agreement::compare_examples(program, &readings, report)?;
        }
    }
    let sample = if loaded.has_code { 0 } else { arguments.sentences };
    if wants(Part::Lint) || wants(Part::Explain) || sample > 0 {
        let run = program.run("lint", &[])?;
        lint::measure(&run, &entry.name, report);
        let Ok(lint) = &run.answer else { return Ok(()) };
        agreement::confirm_causes(lint, start, sample, &mut antlr, allowance.for_text, report)?;
        if wants(Part::Explain) {
            lint::compare_with_explain(program, lint, report)?;
        }
    }
    Ok(())
}
