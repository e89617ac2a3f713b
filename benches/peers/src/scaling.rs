//! The last table: gramlens alone, at a size and at ten times that size.

use std::time::Duration;

use anyhow::Result;

use crate::Bench;
use crate::contender::Contender;
use crate::inputs::{
    DYCK, EQUAL_NUMBERS, EXPRESSIONS, FLAT_PALINDROMES, LARGE_GRAMMARS, PAIRS, PALINDROMES, large_grammar,
};
use crate::job::{Job, Task};
use crate::table::{Table, bytes, figure, whole};
use crate::timing::Timing;

const CAP: Duration = Duration::from_secs(15);

pub fn print(bench: &Bench) -> Result<()> {
    let table =
        Table::new(["work", "threads", "size", "time", "peak", "ten times: time", "peak", "growth in time", "in peak"]);
    let rows = Rows { bench, table };
    let in_process = |job: &Job, threads| Contender::Gramlens { threads }.time_parsing(job, CAP);
    for (family, length) in [
        (&PAIRS, 1000),
        (&EXPRESSIONS, 1000),
        (&EQUAL_NUMBERS, 4000),
        (&FLAT_PALINDROMES, 4000),
        (&DYCK, 1_000_000),
        (&PALINDROMES, 1_000_000),
    ] {
        let work = format!("scaling: {} (heap)", family.name);
        rows.add(&work, &[1], (length, "tokens"), |length| family.job(Task::Accept, length), in_process)?;
    }
    let work = format!("scaling: exact count, {} (heap)", PAIRS.name);
    rows.add(&work, &[1, 2], (100, "tokens"), |length| PAIRS.job(Task::Count, length), in_process)?;
    if let Some(corpus) = &bench.corpus {
        for name in LARGE_GRAMMARS {
            let work = format!("scaling: {name}, `count --words` (resident)");
            let job = |copies| large_grammar(corpus, name, Task::Count, copies);
            rows.add(&work, &[1, 2], (1, "test set"), job, |job, threads| bench.binary.count(job, threads))?;
        }
    }
    Ok(())
}

struct Rows<'a> {
    bench: &'a Bench,
    table: Table<9>,
}

impl Rows<'_> {
    /// The rows for each number of threads share their jobs, and so are checked to answer alike.
    fn add(
        &self,
        work: &str,
        thread_counts: &[usize],
        (size, unit): (usize, &str),
        job: impl Fn(usize) -> Result<Job>,
        time: impl Fn(&Job, usize) -> Result<Timing>,
    ) -> Result<()> {
        if !self.bench.wants(work) {
            return Ok(());
        }
        let jobs = [job(size)?, job(10 * size)?];
        for &threads in thread_counts {
            let (small, large) = (time(&jobs[0], threads)?, time(&jobs[1], threads)?);
            let peak = |timing: Timing| timing.stopped.map_or_else(|| bytes(timing.peak_bytes), |_| String::new());
            let stopped = small.stopped.or(large.stopped);
            let growth = |factor| stopped.map_or_else(|| figure(factor) + "×", |_| String::new());
            self.table.row([
                work,
                &threads.to_string(),
                &format!("{} {unit}", whole(size)),
                &small.to_string(),
                &peak(small),
                &large.to_string(),
                &peak(large),
                &growth(large.seconds / small.seconds),
                &growth(large.peak_bytes as f64 / small.peak_bytes as f64),
            ]);
        }
        Ok(())
    }
}
