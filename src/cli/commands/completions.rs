//! `gramlens completions`

use clap::CommandFactory;
use clap_complete::Shell;

use crate::cli::arguments::Arguments;
use crate::cli::failure::{Outcome, Status};
use crate::cli::session::Session;

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  gramlens completions bash > ~/.local/share/bash-completion/completions/gramlens")]
pub(in crate::cli) struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self, session: &mut Session) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "gramlens", &mut script);
        session.out.plain(&String::from_utf8_lossy(&script).replace('\t', "    "))?;
        Ok(Status::Yes)
    }
}
