//! The command: arguments, files, colour, progress, the watchdog, Graphviz and exit codes.
//!
//! It holds no logic of its own. It turns arguments into the library's questions, and prints the
//! answers; nothing else prints.

mod arguments;
mod commands;
mod failure;
mod files;
mod graphviz;
mod help;
mod messages;
mod output;
mod progress;
mod reading;
mod run;
mod session;
mod submissions;
mod watchdog;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::FromArgMatches;

use arguments::Arguments;
use failure::{Failure, Status};
use output::Output;
use session::Session;

/// The whole `gramlens` command, for `main.rs` alone. It is no part of the library's interface.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    run_command_with(std::env::args_os().collect()).into()
}

/// The same for the Python package, whose process has the interpreter's arguments.
///
/// The first argument is the program's name, and the result is the exit code. It takes over the process, which must
/// end after it.
#[doc(hidden)]
pub fn run_command_with(arguments: Vec<OsString>) -> u8 {
    if std::env::var_os("GRAMLENS_PORTABLE").is_some() {
        crate::use_portable_kernels();
    }
    let matches = help::command_with_groups().try_get_matches_from(&arguments);
    let status = match matches.and_then(|matches| Arguments::from_arg_matches(&matches)) {
        Ok(Arguments { command, options }) => {
            let mut session = Session::new(options, &command);
            let outcome = run::run(command, &mut session);
            session.finish(outcome)
        }
        Err(error) => refuse_call(&error, &arguments),
    };
    status as u8
}

/// Prints help, the version or what is wrong with the arguments.
fn refuse_call(error: &clap::Error, arguments: &[OsString]) -> Status {
    let _ = error.print();
    if !error.use_stderr() {
        return Status::Yes;
    }
    if arguments.iter().take_while(|&argument| argument != "--").any(|argument| argument == "--json") {
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        Output::new().failure_as_json(&Failure::usage(cause.split_whitespace().collect::<Vec<_>>().join(" ")), &[]);
    }
    Status::BadInput
}
