//! Holds the whole process to its limits, and hears Ctrl-C.
//!
//! The engines watch their own budgets and stop with what they know. This covers the rest: a
//! single huge multiplication, memory that no table accounts for, or input that never comes.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use super::failure::{Failure, Status};
use super::output::{self, Output};
use super::{json, messages};
use crate::support::Limit;

const INTERVAL: Duration = Duration::from_millis(10);
/// How long the work gets to stop by itself and print what it knows.
const GRACE: Duration = Duration::from_secs(1);
/// What the program needs beside its tables.
const BASE_MEMORY: u64 = 16 << 20;

static CAUSE: OnceLock<Limit> = OnceLock::new();

/// The engines see only a raised flag; this is why it was raised.
pub(super) fn true_cause(limit: &Limit) -> &Limit {
    CAUSE.get().filter(|_| *limit == Limit::Interrupted).unwrap_or(limit)
}

/// Gives the flag that tells the work to stop.
pub(super) fn start(timeout: Option<Duration>, max_memory: u64, wants_json: bool) -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    let began = Instant::now();
    let resident = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64);
    let max_memory = max_memory.saturating_add(BASE_MEMORY);
    // With no thread or no handler to be had, the engines' own checks still hold.
    let _ = thread::Builder::new().spawn(move || {
        let _ = ctrlc::set_handler(|| drop(CAUSE.set(Limit::Interrupted)));
        while CAUSE.get().is_none() {
            thread::sleep(INTERVAL);
            if timeout.is_some_and(|timeout| began.elapsed() >= timeout) {
                let _ = CAUSE.set(Limit::Time);
            } else if resident() > max_memory {
                let _ = CAUSE.set(Limit::Memory);
            }
        }
        raised.store(true, Ordering::Relaxed);
        let asked = Instant::now();
        while asked.elapsed() < GRACE && resident() < max_memory.saturating_add(max_memory / 4) {
            thread::sleep(INTERVAL);
        }
        end_process(wants_json);
    });
    flag
}

fn end_process(wants_json: bool) -> ! {
    messages::stopped(&Limit::Interrupted);
    if wants_json && !output::has_json() {
        let mut out = Output::new();
        let _ = json::failure(&mut out, &Failure::Limit(Limit::Interrupted)).and_then(|()| out.flush());
    }
    std::process::exit(Status::Stopped as i32)
}
