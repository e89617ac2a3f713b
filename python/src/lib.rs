//! `gramlens._native`: the library's objects behind handles, for the Python files beside this crate.
//!
//! Nothing here is promised to users. `_native.pyi` has the same interface in Python's types.

mod answer;
mod errors;
mod grammar;
mod json;
mod marks;
mod questions;
mod tree;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        answer::{Answer, Stream, style_sheet},
        grammar::{Grammar, Parser, Word},
        json::loads,
        marks::mark,
        questions::ask,
        tree::Tree,
        work::end_idle_threads,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The exit code of a Rust program that panics.
    const PANICKED: u8 = 101;

    /// Runs the command, and gives its exit code. The process must end after it.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| {
            let code = std::panic::catch_unwind(|| gramlens::run_command_with(arguments));
            // A Rust program does this as it ends, and there is nowhere left to report a failure to.
            let _ = std::io::stdout().flush();
            code.unwrap_or(PANICKED)
        })
    }
}
