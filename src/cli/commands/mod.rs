//! One file a command: its arguments, its text and its JSON.

mod ambiguity;
mod ambiguity_json;
mod ambiguity_text;
mod batch;
mod check;
mod compare;
mod completions;
mod count;
mod derive;
mod info;
mod normalize;
mod pump;
mod report;
mod report_parts;
mod table;
mod tree;
mod verify;
mod words;

use super::failure::Outcome;
use super::session::Session;

#[derive(Debug, clap::Subcommand)]
pub(super) enum Command {
    Check(check::Check),
    Count(count::Count),
    Tree(tree::Tree),
    Derive(derive::Derive),
    Table(table::Table),
    Pump(pump::Pump),
    Ambiguity(ambiguity::Ambiguity),
    Normalize(normalize::Normalize),
    Info(info::Info),
    Words(words::Words),
    Compare(compare::Compare),
    Report(report::Report),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self, session: &mut Session) -> Outcome {
        match self {
            Self::Check(command) => command.run(session),
            Self::Count(command) => command.run(session),
            Self::Tree(command) => command.run(session),
            Self::Derive(command) => command.run(session),
            Self::Table(command) => command.run(session),
            Self::Pump(command) => command.run(session),
            Self::Ambiguity(command) => command.run(session),
            Self::Normalize(command) => command.run(session),
            Self::Info(command) => command.run(session),
            Self::Words(command) => command.run(session),
            Self::Compare(command) => command.run(session),
            Self::Report(command) => command.run(session),
            Self::Completions(command) => command.run(session),
        }
    }
}
