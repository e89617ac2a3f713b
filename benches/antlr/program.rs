//! Runs the gramlens command on one grammar. GNU `time` gives its peak memory, and `timeout` ends it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::collection::Entry;
use crate::oracle::Result;

const FILES_IN_ONE_RUN: usize = 50;
const TIMEOUT_EXIT: i32 = 124;

#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub entry: &'a Entry,
    pub start: Option<&'a str>,
    /// For one run, and for all runs of one command on the examples.
    pub limit: Duration,
}

pub struct Run<T> {
    /// Or why there is none. Its type should leave out trees, which can be too deep for `serde_json`.
    pub answer: std::result::Result<T, String>,
    /// The message of the limit that cut the answer short.
    pub limit: Option<String>,
    pub seconds: f64,
    pub megabytes: f64,
}

#[derive(Default, Deserialize)]
struct Trouble {
    error: Option<Value>,
    limit: Option<Value>,
}

#[derive(Deserialize)]
struct Batch<T> {
    results: Vec<T>,
}

impl Program<'_> {
    pub fn run<T: DeserializeOwned>(&self, subcommand: &str, texts: &[&Path]) -> Result<Run<T>> {
        let binary = env::var_os("GRAMLENS").map_or(PathBuf::from(env!("CARGO_BIN_EXE_gramlens")), PathBuf::from);
        let memory = tempfile::NamedTempFile::new()?;
        let mut command = Command::new("time");
        command.args(["--quiet", "--format=%M", "--output"]).arg(memory.path());
        command.args(["timeout", "--foreground", &self.limit.as_secs_f64().to_string()]);
        command.arg(binary).args([subcommand, "--json"]).arg(&self.entry.file);
        command.args(self.start.iter().flat_map(|start| ["--start", start]));
        command.args(self.entry.includes.iter().flat_map(|folder| [Path::new("--include"), folder]));
        command.args(texts.iter().flat_map(|text| [Path::new("--file"), text]));
        let began = Instant::now();
        let output = command.output().map_err(|error| format!("GNU time: {error}"))?;
        let seconds = began.elapsed().as_secs_f64();

        let trouble: Trouble = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let limit = trouble.limit.map(|limit| limit["message"].to_string());
        let answer = match trouble.error {
            Some(error) => Err(error.to_string()),
            None if output.status.code() == Some(TIMEOUT_EXIT) => Err(format!("no answer in {seconds:.0} s")),
            None => serde_json::from_slice(&output.stdout).map_err(|error| {
                let messages = String::from_utf8_lossy(&output.stderr);
                let last = messages.lines().rev().take(3).collect::<Vec<_>>();
                limit.clone().unwrap_or(format!("{}, {error}, {last:?}", output.status))
            }),
        };
        let megabytes = fs::read_to_string(memory.path())?.trim().parse::<f64>()? / 1024.0;
        Ok(Run { answer, limit, seconds, megabytes })
    }

    /// The result for each text, or why there is none. It holds only the first texts if the time runs out.
    pub fn on_each<T: DeserializeOwned>(
        &self,
        subcommand: &str,
        texts: &[&Path],
    ) -> Result<Vec<std::result::Result<T, String>>> {
        let began = Instant::now();
        let mut results = Vec::new();
        let mut size = FILES_IN_ONE_RUN;
        while results.len() < texts.len() && began.elapsed() < self.limit {
            let some = &texts[results.len()..texts.len().min(results.len() + size)];
            let run = self.run::<Batch<T>>(subcommand, some)?;
            match run.answer {
                Ok(batch) if batch.results.len() == some.len() => results.extend(batch.results.into_iter().map(Ok)),
                // One text can spoil a run, so find out which.
                _ if some.len() > 1 => size = some.len().div_ceil(4),
                Ok(_) => results.push(Err(run.limit.unwrap_or("no result".into()))),
                Err(why) => results.push(Err(why)),
            }
        }
        Ok(results)
    }
}
