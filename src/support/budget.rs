//! Limits as the user states them, and the meter that holds work to them.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Limit, Result};

/// Bounds on one question. The default is 4 GiB and no time limit.
///
/// ```
/// use std::time::Duration;
/// use gramlens::{Error, Grammar, Limit, Limits, Parser};
///
/// let grammar: Grammar = "S -> SS | a".parse()?;
/// let limits = Limits::new().timeout(Duration::from_secs(60)).max_memory(100_000);
/// let parser = Parser::with_limits(&grammar, &limits)?;
/// let count = parser.count(&grammar.word(&"a".repeat(5000))?);
/// assert!(matches!(count, Err(Error::Limit(Limit::Memory))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Limits {
    pub(crate) timeout: Option<Duration>,
    pub(crate) max_memory: u64,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { timeout: None, max_memory: 4 << 30, interrupt: None }
    }
}

impl Limits {
    /// The default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives each question at most this long.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Keeps the tables of each question within this many bytes.
    #[must_use]
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.max_memory = bytes;
        self
    }

    /// Stops work soon after `flag` becomes true.
    #[must_use]
    pub fn interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = Some(flag);
        self
    }

    /// Starts the clock.
    pub(crate) fn start(&self) -> Budget {
        Budget {
            deadline: self.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            max_memory: self.max_memory,
            interrupts: self.interrupt.iter().cloned().collect(),
            spent: Cell::new(0),
            next_check: Cell::new(STEPS_BETWEEN_CHECKS),
            allowance: u64::MAX,
        }
    }
}

const STEPS_BETWEEN_CHECKS: u64 = 1 << 14;

/// Running limits. Every loop whose length the user controls calls [`Budget::spend`], and every
/// table that can outgrow its input calls [`Budget::hold`]. Each thread takes its own clone.
#[derive(Debug, Clone)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    max_memory: u64,
    interrupts: Vec<Arc<AtomicBool>>,
    spent: Cell<u64>,
    next_check: Cell<u64>,
    allowance: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Limits::default().start()
    }
}

impl Budget {
    /// Accounts for `steps` of work, each of some nanoseconds.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.spent.set(self.spent.get() + steps as u64);
        if self.spent.get() < self.next_check.get() { Ok(()) } else { self.check() }
    }

    /// Looks at the clock now.
    #[cold]
    pub fn check(&self) -> Result<()> {
        if self.interrupts.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Limit::Interrupted.into());
        }
        if self.spent.get() > self.allowance || self.deadline.is_some_and(|end| Instant::now() >= end) {
            return Err(Limit::Time.into());
        }
        self.next_check.set(self.spent.get() + STEPS_BETWEEN_CHECKS);
        Ok(())
    }

    /// Fails unless tables of `bytes` in all may be held.
    #[inline]
    pub fn hold(&self, bytes: usize) -> Result<()> {
        if bytes as u64 <= self.max_memory { Ok(()) } else { Err(Limit::Memory.into()) }
    }

    /// Makes room in a large table; a refusal by the system is a limit, not an abort.
    #[inline]
    pub fn reserve<T>(&self, table: &mut Vec<T>, more: usize) -> Result<()> {
        if table.capacity() - table.len() < more {
            self.hold(table.len().saturating_add(more).saturating_mul(size_of::<T>()))?;
            table.try_reserve(more).map_err(|_| Limit::Memory)?;
        }
        Ok(())
    }

    /// The same limits with a part of the memory, for work done side by side.
    pub fn portion(&self, fraction: f64) -> Self {
        Self { max_memory: (self.max_memory as f64 * fraction) as u64, ..self.clone() }
    }

    /// The same limits with one of so many equal parts of the memory.
    pub fn share(&self, parts: usize) -> Self {
        self.portion(1.0 / parts as f64)
    }

    /// The same limits, and interrupted by this flag too.
    pub fn until(&self, flag: &Arc<AtomicBool>) -> Self {
        Self { interrupts: [&self.interrupts[..], &[Arc::clone(flag)]].concat(), ..self.clone() }
    }

    /// The same limits, with `time` from now if they have no time limit.
    pub fn by_default_within(&self, time: Duration) -> Self {
        Self { deadline: self.deadline.or(Instant::now().checked_add(time)), ..self.clone() }
    }

    /// The same memory with `time` from now, whatever has ended this budget.
    pub fn renewed_for(&self, time: Duration) -> Self {
        Limits::new().max_memory(self.max_memory).timeout(time).start()
    }

    /// Gives `work` about `steps` steps, and yields `None` if it needs more. Steps, unlike
    /// seconds, are the same in every run, so answers that depend on them are too.
    pub fn attempt<T>(&self, steps: u64, work: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        let steps = steps.min(self.allowance.saturating_sub(self.spent.get()));
        let first_check = Cell::new(steps.min(STEPS_BETWEEN_CHECKS));
        let part = Self { spent: Cell::new(0), next_check: first_check, allowance: steps, ..self.clone() };
        let outcome = work(&part);
        self.spent.set(self.spent.get() + part.spent.get());
        match outcome {
            Err(super::Error::Limit(Limit::Time)) => self.check().map(|()| None),
            other => other.map(Some),
        }
    }

    /// The steps spent so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    fn endless(budget: &Budget) -> Result<()> {
        loop {
            budget.spend(1)?;
        }
    }

    #[test]
    fn an_attempt_that_runs_out_of_steps_is_no_error() {
        assert!(matches!(Budget::default().attempt(100, endless), Ok(None)));
        assert!(matches!(Budget::default().attempt(100, |part| part.spend(5)), Ok(Some(()))));
    }

    #[test]
    fn the_deadline_and_the_flag_end_an_attempt() {
        let late = Limits::new().timeout(Duration::ZERO).start();
        assert!(matches!(late.attempt(u64::MAX, endless), Err(Error::Limit(Limit::Time))));
        let raised = Limits::new().interrupt(Arc::new(AtomicBool::new(true))).start();
        assert!(matches!(raised.attempt(u64::MAX, endless), Err(Error::Limit(Limit::Interrupted))));
    }
}
