//! What a run took, and how often it is repeated.

use std::fmt;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::table::{bytes, seconds};

pub const MAX_MEMORY: u64 = 4_000_000_000;
const REPEAT_FOR: Duration = Duration::from_secs(1);
const MAX_RUNS: usize = 200;

/// The cap at which a run was stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cap {
    Time,
    Memory,
}

#[derive(Debug, Clone, Copy)]
pub struct Timing {
    /// By the wall clock. Only a lower bound if the run was stopped.
    pub seconds: f64,
    /// Zero where it is not measured.
    pub peak_bytes: u64,
    pub stopped: Option<Cap>,
}

impl Timing {
    /// Repeats a short run, and gives the least time and the most memory.
    pub fn best_of(mut run: impl FnMut() -> Result<Self>) -> Result<Self> {
        let start = Instant::now();
        let mut best = run()?;
        for _ in 1..MAX_RUNS {
            if best.stopped.is_some() || start.elapsed() > REPEAT_FOR {
                break;
            }
            let next = run()?;
            best = Self { peak_bytes: best.peak_bytes.max(next.peak_bytes), ..best.or_faster(next) };
        }
        Ok(best)
    }

    pub fn or_faster(self, other: Self) -> Self {
        if other.seconds < self.seconds { other } else { self }
    }
}

impl fmt::Display for Timing {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stopped {
            None => write!(out, "{}", seconds(self.seconds)),
            Some(Cap::Time) => write!(out, "over {:.0} s", self.seconds),
            Some(Cap::Memory) => write!(out, "over {} after {}", bytes(MAX_MEMORY), seconds(self.seconds)),
        }
    }
}
