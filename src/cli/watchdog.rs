//! Holds the whole process to its limits, and hears Ctrl-C.
//!
//! The engines watch their own budgets and stop with what they know. This covers the rest: a
//! single huge multiplication, memory that no table accounts for, or input that never comes.

use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

use super::failure::{Failure, Status};
use super::messages;
use super::output::Output;
use crate::Limit;

/// How long the work gets to stop by itself and print what it knows.
const GRACE: Duration = Duration::from_secs(1);
/// What the program needs beside its tables.
const BASE_MEMORY: u64 = 16 << 20;
/// A limit below this is for the tables alone, since the program would leave them too little.
const LEAST_FOR_PROCESS: u64 = 48 << 20;
/// What the larger code of a debug build may add to that.
const DEBUG_CODE: u64 = if cfg!(debug_assertions) { 48 << 20 } else { 0 };

static CAUSE: OnceLock<Limit> = OnceLock::new();

/// Why the work must stop, once it must.
pub(super) fn cause() -> Option<Limit> {
    CAUSE.get().cloned()
}

/// What the engines may plan with. The rest is for the program, and for what grows between two looks at it.
pub(super) fn for_tables(max_memory: u64) -> u64 {
    let whole = max_memory.max(LEAST_FOR_PROCESS);
    max_memory.min(whole - BASE_MEMORY.max(whole / 16))
}

pub(super) fn start(timeout: Option<Duration>, max_memory: u64, wants_json: bool) {
    let began = Instant::now();
    let resident = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64);
    let whole = if max_memory < LEAST_FOR_PROCESS { LEAST_FOR_PROCESS + DEBUG_CODE } else { max_memory };
    let margin = (whole / 32).max(3 << 20);
    // Memory grows by at most some megabytes in a millisecond.
    let interval = Duration::from_millis((margin >> 22).clamp(1, 10));
    // With no thread or no handler to be had, the engines' own checks still hold.
    let _ = ctrlc::set_handler(|| drop(CAUSE.set(Limit::Interrupted)));
    let _ = thread::Builder::new().spawn(move || {
        while CAUSE.get().is_none() {
            thread::sleep(interval);
            if timeout.is_some_and(|timeout| began.elapsed() >= timeout) {
                let _ = CAUSE.set(Limit::Time);
            } else if resident() > whole - 2 * margin {
                let _ = CAUSE.set(Limit::Memory);
            }
        }
        let asked = Instant::now();
        while asked.elapsed() < GRACE && resident() < whole - margin {
            thread::sleep(interval);
        }
        end_process(wants_json);
    });
}

fn end_process(wants_json: bool) -> ! {
    let limit = cause().unwrap_or(Limit::Interrupted);
    messages::stopped(&limit);
    if wants_json {
        Output::new().failure_as_json(&Failure::Limit(limit), &[]);
    }
    std::process::exit(Status::Stopped as i32)
}
