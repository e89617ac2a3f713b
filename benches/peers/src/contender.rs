//! Runs each parser in a process of its own, so that it can be stopped at a cap.
//!
//! All speak one protocol. A process gets a task and a job's folder, and prepares the grammar. Then for each line
//! of standard input, which names a file of words, it writes one line: the seconds spent on parsing alone, the peak
//! bytes (or 0), and an answer for each word.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};
use std::{env, fmt, fs, thread};

use anyhow::{Context, Result, bail};

use crate::job::{Job, Task};
use crate::timing::{Cap, MAX_MEMORY, Timing};

const SET_UP_CAP: Duration = Duration::from_secs(90);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Contender {
    Gramlens { threads: usize },
    Gearley,
    Marpa,
    Lark,
    Pyformlang,
    PlainCyk,
}

impl Contender {
    pub const SCRIPTED: [Self; 3] = [Self::Marpa, Self::Lark, Self::Pyformlang];

    /// `None` if it is there already.
    pub fn how_to_install(self) -> Option<&'static str> {
        let (program, arguments, advice) = match self {
            Self::Marpa => ("perl", ["-e", "use Marpa::R2"], "apt install libmarpa-r2-perl"),
            Self::Lark => ("python3", ["-c", "import lark"], "pip install lark"),
            Self::Pyformlang => ("python3", ["-c", "import pyformlang"], "pip install pyformlang"),
            Self::Gramlens { .. } | Self::Gearley | Self::PlainCyk => return None,
        };
        let works = Command::new(program).args(arguments).output().is_ok_and(|output| output.status.success());
        (!works).then_some(advice)
    }

    /// The time for the job's timed words, apart from set-up, in the better of this contender's modes.
    pub fn time_parsing(self, job: &Job, cap: Duration) -> Result<Timing> {
        self.best_mode(|command| {
            let mut process = Process::start(self, command, job)?;
            let checked = process.ask(&job.checks(), SET_UP_CAP)?;
            if checked.stopped.is_some() {
                bail!("{self} took {checked} to prepare the grammar and answer the short words");
            }
            Timing::best_of(|| process.ask(&job.timed(), cap))
        })
    }

    /// The time from the start of the process to its answers.
    pub fn time_whole(self, job: &Job, cap: Duration) -> Result<Timing> {
        self.best_mode(|command| {
            let start = Instant::now();
            let mut process = Process::start(self, command, job)?;
            let timing = process.ask(&job.timed(), cap)?;
            Ok(Timing { seconds: start.elapsed().as_secs_f64(), ..timing })
        })
    }

    fn best_mode(self, time: impl Fn(Command) -> Result<Timing>) -> Result<Timing> {
        let this_program = env::current_exe()?;
        let worker = |name: &str, threads: usize| {
            let mut command = Command::new(&this_program);
            command.args(["serve", name]).env("RAYON_NUM_THREADS", threads.to_string());
            time(command)
        };
        let script = |program: &str, file: &str, arguments: &[&str]| {
            let mut command = Command::new(program);
            command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts").join(file)).args(arguments);
            time(command)
        };
        match self {
            Self::Gramlens { threads } => worker("gramlens", threads),
            Self::Gearley => Ok(worker("gearley", 1)?.or_faster(worker("gearley-lookahead", 1)?)),
            Self::PlainCyk => worker("plain-cyk", 1),
            Self::Marpa => script("perl", "marpa.pl", &[]),
            Self::Lark => script("python3", "python_peers.py", &["lark"]),
            Self::Pyformlang => script("python3", "python_peers.py", &["pyformlang"]),
        }
    }
}

impl fmt::Display for Contender {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Gramlens { .. } => "gramlens",
            Self::Gearley => "gearley",
            Self::Marpa => "Marpa",
            Self::Lark => "Lark",
            Self::Pyformlang => "pyformlang",
            Self::PlainCyk => "plain CYK",
        })
    }
}

struct Process<'a> {
    who: Contender,
    job: &'a Job,
    child: Child,
    replies: Receiver<String>,
}

impl<'a> Process<'a> {
    fn start(who: Contender, mut command: Command, job: &'a Job) -> Result<Self> {
        command.arg(if job.task == Task::Count { "count" } else { "accept" }).arg(job.folder());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(child.stdout.take().context("no pipe")?);
        let (sender, replies) = channel();
        // gearley's set-up prints warnings about useless rules there too.
        let is_reply = |line: &String| line.starts_with(|first: char| first.is_ascii_digit());
        thread::spawn(move || {
            output.lines().map_while(Result::ok).filter(is_reply).try_for_each(|line| sender.send(line))
        });
        Ok(Self { who, job, child, replies })
    }

    fn ask(&mut self, words: &Path, cap: Duration) -> Result<Timing> {
        writeln!(self.child.stdin.as_mut().context("no pipe")?, "{}", words.display())?;
        let start = Instant::now();
        let stopped = |cap| Timing { seconds: start.elapsed().as_secs_f64(), peak_bytes: 0, stopped: Some(cap) };
        let reply = loop {
            match self.replies.recv_timeout(Duration::from_millis(100)) {
                Ok(reply) => break reply,
                Err(RecvTimeoutError::Disconnected) => bail!("{} ended with {}", self.who, self.child.wait()?),
                Err(_) if start.elapsed() > cap => return Ok(stopped(Cap::Time)),
                Err(_) if self.resident_bytes() > Some(MAX_MEMORY) => return Ok(stopped(Cap::Memory)),
                Err(_) => {}
            }
        };
        let mut fields = reply.split_whitespace();
        let seconds = fields.next().unwrap_or_default().parse()?;
        let peak_bytes = fields.next().unwrap_or_default().parse()?;
        self.job.agree(self.who, words, fields.map(str::to_owned).collect())?;
        Ok(Timing { seconds, peak_bytes, stopped: None })
    }

    /// Known only on Linux.
    fn resident_bytes(&self) -> Option<u64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).ok()?;
        let size = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
        Some(size.trim_end_matches("kB").trim().parse::<u64>().ok()? * 1024)
    }
}

impl Drop for Process<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
