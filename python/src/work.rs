//! Runs the library's work without the GIL, stops it at Ctrl-C, and turns its panics into exceptions.
//!
//! Python runs signal handlers only on its main thread, and only when that thread looks for them. So:
//!
//! - [`aside`] hands the work to a [`Crew`] of threads, while the caller waits and looks. If a handler raises, the
//!   caller tells the crew to stop and leaves at once, even if the work is in a step that it cannot break off.
//! - [`here`] saves that handover. The work runs on the caller's thread, and looks whenever it checks its limits.
//!
//! All [`Bounds::limits`] have the one hook [`stop`], which asks the thread that it runs on. So limits that are kept,
//! in a parser or in a streamed answer, serve whichever call uses them later.

use std::cell::{Cell, OnceCell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use gramlens::{Error, Limit, Limits};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors;

pub type Result<T> = std::result::Result<T, Error>;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
/// That of a main thread, on which the command does the same work.
const STACK_BYTES: usize = 8 << 20;
const MOST_IDLE_CREWS: usize = 8;
const DEFAULT_MEMORY: u64 = 4 << 30;

thread_local! {
    /// On a thread of a crew: whether its caller has left.
    static IS_ABANDONED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
    /// On a caller's thread: when it last looked for signals, and what a handler raised.
    static LAST_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
    static RAISED: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

/// Locked only under the GIL, so never at the moment of a fork.
static IDLE: Mutex<Vec<Crew>> = Mutex::new(Vec::new());

/// The keywords `timeout` and `max_memory`.
#[derive(Debug, Clone, Copy, Default, FromPyObject)]
pub struct Bounds(Option<f64>, Option<u64>);

impl Bounds {
    pub fn max_memory(self) -> u64 {
        self.1.unwrap_or(DEFAULT_MEMORY)
    }

    pub fn limits(self) -> Limits {
        let limits = Limits::new().max_memory(self.max_memory()).stop_when(stop);
        self.0.map(Duration::from_secs_f64).into_iter().fold(limits, Limits::timeout)
    }
}

/// Why the work on this thread must stop, once it must.
pub fn stop() -> Option<Limit> {
    let is_abandoned = IS_ABANDONED.with(|flag| flag.get().map(|flag| flag.load(Ordering::Relaxed)));
    is_abandoned.unwrap_or_else(has_handler_raised).then_some(Limit::Interrupted)
}

fn has_handler_raised() -> bool {
    let is_due = LAST_LOOK.get().is_none_or(|last| last.elapsed() >= BETWEEN_LOOKS);
    if is_due && RAISED.with_borrow(Option::is_none) {
        RAISED.set(Python::try_attach(|py| py.check_signals().err()).flatten());
        LAST_LOOK.set(Some(Instant::now()));
    }
    RAISED.with_borrow(Option::is_some)
}

fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(errors::of_panic(payload)))
}

/// For work that is brief or checks its limits often, and that the library does not spread over threads: those would
/// be of rayon's global pool, which does not survive a fork.
pub fn here<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    let outcome = py.detach(|| guarded(work));
    match RAISED.take() {
        Some(raised) => Err(raised),
        None => outcome.map_err(|error| errors::exception(py, &error)),
    }
}

/// For any work.
pub fn aside<T: Send + 'static>(py: Python<'_>, work: impl FnOnce() -> Result<T> + Send + 'static) -> PyResult<T> {
    let crew = Crew::hire()?;
    let (sender, mut receiver) = mpsc::channel();
    crew.pool.spawn(move || drop(sender.send(guarded(work))));
    let outcome = loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(BETWEEN_LOOKS)) {
            Ok(outcome) => break outcome,
            Err(RecvTimeoutError::Disconnected) => break Err(Error::Internal("a thread ended with no answer".into())),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(raised) = py.check_signals() {
            // The threads of a pool that is dropped end once their work has.
            crew.is_abandoned.store(true, Ordering::Relaxed);
            return Err(raised);
        }
    };
    crew.release();
    outcome.map_err(|error| errors::exception(py, &error))
}

/// A thread for each core, serving one call at a time, so that no call waits for another or is stopped with it.
struct Crew {
    pool: ThreadPool,
    threads: Vec<JoinHandle<()>>,
    is_abandoned: Arc<AtomicBool>,
    process: u32,
}

impl Crew {
    fn hire() -> PyResult<Self> {
        let idle = idle_crews().pop();
        idle.map_or_else(Self::start, Ok)
    }

    fn start() -> PyResult<Self> {
        let (is_abandoned, mut threads) = (Arc::new(AtomicBool::new(false)), Vec::new());
        let builder = ThreadPoolBuilder::new().spawn_handler(|member| {
            let flag = Arc::clone(&is_abandoned);
            threads.push(thread::Builder::new().name("gramlens".into()).stack_size(STACK_BYTES).spawn(move || {
                IS_ABANDONED.with(|own| drop(own.set(flag)));
                member.run();
            })?);
            Ok(())
        });
        let pool = builder.build().map_err(|why| PyRuntimeError::new_err(format!("can't start new thread: {why}")))?;
        Ok(Self { pool, threads, is_abandoned, process: std::process::id() })
    }

    fn release(self) {
        let mut idle = idle_crews();
        if idle.len() < MOST_IDLE_CREWS {
            idle.push(self);
        }
    }
}

fn idle_crews() -> MutexGuard<'static, Vec<Crew>> {
    let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    // The child of a fork has none of its parent's threads, and must not so much as wake them.
    idle.extract_if(.., |crew| crew.process != std::process::id()).for_each(std::mem::forget);
    idle
}

/// Called before a fork, of which Python warns if the process has other threads.
#[pyfunction]
pub fn end_idle_threads() {
    let idle = std::mem::take(&mut *idle_crews());
    for Crew { pool, threads, .. } in idle {
        drop(pool);
        threads.into_iter().for_each(|thread| drop(thread.join()));
    }
}
