//! What every command works with: the options, the limits, the files and the output.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::arguments::Options;
use super::commands::Command;
use super::failure::{Failure, Message, Outcome, Status};
use super::files::{self, Files};
use super::graphviz::{self, Trouble};
use super::output::Output;
use super::{messages, watchdog};
use crate::answer::Answer;
use crate::explain::Explain;
use crate::{Diagnostic, Format, Limit, Limits, Picture, Rendering};

pub(super) struct Session {
    pub options: Options,
    pub limits: Limits,
    pub files: Files,
    pub out: Output,
    /// How messages name the grammar that was read last.
    pub origin: String,
    /// Those that have been printed.
    warnings: Vec<Diagnostic>,
}

impl Session {
    pub fn new(options: Options, command: &Command) -> Self {
        if let Some(threads) = options.threads {
            // If the threads cannot be had, rayon falls back on this one.
            let _ = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global();
        }
        // In marking, the time is each answer's own.
        let timeout = options.timeout.filter(|_| !matches!(command, Command::Mark(_)));
        watchdog::start(timeout, options.max_memory, options.json);
        let mut limits = Limits::new().max_memory(watchdog::for_tables(options.max_memory)).stop_when(watchdog::cause);
        if let Some(timeout) = options.timeout {
            limits = limits.timeout(timeout);
        }
        Self {
            options,
            limits,
            files: Files::default(),
            out: Output::new(),
            origin: String::new(),
            warnings: Vec::new(),
        }
    }

    pub fn check_picture_or_page(&self, path: Option<&Path>) -> Outcome<()> {
        match path {
            Some(page) if files::is_html(page) => self.files.check_output(page),
            picture => self.check_picture(picture),
        }
    }

    /// Refuses a picture's path before the work, not after it.
    pub fn check_picture(&self, path: Option<&Path>) -> Outcome<()> {
        let Some(path) = path else { return Ok(()) };
        Format::of_path(path)?;
        self.files.check_output(path)
    }

    /// Writes the picture, if there is one and a path for it.
    pub fn draw(&self, picture: Option<Picture<'_>>, path: Option<&Path>) -> Outcome<()> {
        self.draw_until(picture, path, watchdog::cause)
    }

    /// The same for what a search found, which is drawn even if a limit then ended the search.
    pub fn draw_known(&self, picture: Option<Picture<'_>>, path: Option<&Path>) -> Outcome<()> {
        self.draw_until(picture, path, || None)
    }

    fn draw_until(
        &self,
        picture: Option<Picture<'_>>,
        path: Option<&Path>,
        stop: fn() -> Option<Limit>,
    ) -> Outcome<()> {
        let (Some(picture), Some(path)) = (picture, path) else { return Ok(()) };
        let limits = Limits::new().max_memory(self.options.max_memory).stop_when(stop);
        let bytes = match picture.render(Format::of_path(path)?, &limits)? {
            Rendering::File(bytes) => bytes,
            Rendering::ForGraphviz { dot, arguments } => match graphviz::run(dot, &arguments, &|| stop().is_some()) {
                Ok(bytes) => bytes,
                Err(Trouble::Failed { message, help }) => return Err(Failure::advised(message, help)),
                Err(Trouble::Stopped(why)) => return Err(Failure::Limit(Limit::Size(why))),
            },
        };
        self.files.write(path, &bytes)
    }

    /// Prints warnings. Under `--strict` they are errors, and the first ends the command.
    pub fn warn(&mut self, warnings: &[Diagnostic], origin: Option<&str>) -> Outcome<()> {
        self.warnings.extend_from_slice(warnings);
        let mut messages = warnings.iter().map(|warning| Message::new(warning, origin));
        match messages.next() {
            Some(first) if self.options.strict => Err(Failure::Warnings(Box::new(first), messages.collect())),
            first => {
                first.into_iter().chain(messages).for_each(|message| messages::warning(&message));
                Ok(())
            }
        }
    }

    /// The same for those warnings of an answer that the reading did not give already.
    pub fn warn_of(&mut self, answer: &impl Answer) -> Outcome<()> {
        let mut warnings = answer.warnings();
        warnings.retain(|warning| !self.warnings.contains(warning));
        self.warn(&warnings, None)
    }

    /// Prints the answer, with its notes after it.
    pub fn print(&mut self, answer: &impl Explain) -> Outcome<()> {
        let written = if self.options.json { self.out.json(answer) } else { self.out.text(answer, &self.origin) };
        unless_pipe_closed(written)?;
        answer.notes().into_iter().for_each(messages::note);
        Ok(())
    }

    /// Draws the answer if a picture is asked for, and prints it.
    pub fn present(&mut self, answer: &impl Explain, picture: Option<&Path>) -> Outcome {
        self.warn_of(answer)?;
        self.draw(answer.picture(), picture)?;
        self.print(answer)?;
        status(answer)
    }

    /// The same, where the path may also be that of a page, which gets the whole answer under this title.
    pub fn present_or_save(&mut self, answer: &impl Explain, path: Option<&Path>, title: &str) -> Outcome {
        let Some(page) = path.filter(|path| files::is_html(path)) else { return self.present(answer, path) };
        self.warn_of(answer)?;
        self.files.write(page, answer.to_page(title)?.as_bytes())?;
        self.present(answer, None)
    }

    /// Reports a failure, and gives the exit code.
    pub fn finish(mut self, outcome: Outcome) -> Status {
        let failure = match outcome {
            Ok(status) => return status,
            Err(failure) => failure,
        };
        // What was known before the failure comes before the news of it.
        let _ = self.out.flush();
        if self.options.json {
            self.out.failure_as_json(&failure, &self.warnings);
        }
        match failure {
            Failure::Input(message) => {
                messages::error(&message);
                Status::BadInput
            }
            Failure::Warnings(first, others) => {
                [&*first].into_iter().chain(&others).for_each(messages::error);
                messages::note("under --strict, a warning is an error");
                Status::BadInput
            }
            Failure::Internal(message) => {
                messages::error(&message);
                Status::Fault
            }
            Failure::Limit(limit) => {
                messages::stopped(&limit);
                Status::Stopped
            }
            Failure::Output(error) => {
                messages::error(&Message::plain(format!("cannot write the output: {}", files::cause(&error))));
                Status::BadInput
            }
        }
    }
}

/// A reader that closes the pipe has all that it wants, and the exit code is still the answer.
pub(super) fn unless_pipe_closed(written: io::Result<()>) -> Outcome<()> {
    match written {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}

/// How a command ends once its answer is printed.
pub(super) fn status(answer: &impl Answer) -> Outcome {
    match answer.limit() {
        Some(limit) => Err(Failure::Limit(limit)),
        None if answer.is_yes() => Ok(Status::Yes),
        None => Ok(Status::No),
    }
}
