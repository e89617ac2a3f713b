//! The command as scripts see it: JSON, exit codes, files and limits, and the examples in the docs.

#![cfg(feature = "cli")]

mod common;
mod course;
mod docs;
mod fix;
mod languages;
mod lexers;
mod limits;
mod lint;
mod parsing;
mod process;
mod report;
mod stored;
mod trust;
mod verdicts;
