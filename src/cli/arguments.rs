//! The options that all commands share.

use std::path::PathBuf;
use std::time::Duration;

use super::commands::{Command, notation};
use crate::Notation;

#[derive(Debug, clap::Parser)]
#[command(
    name = "gramlens",
    version,
    about = "Exact answers about context-free grammars.\n\n\
        A GRAMMAR is a file, `-` for standard input, or the rules themselves.",
    max_term_width = 110,
    after_help = "Examples:\n  gramlens check 'S -> aSb | ε' aabb\n  \
        gramlens ambiguity 'E -> E+E | a' -o witness.svg\n\n\
        Exit codes: 0 yes, 1 no, 2 bad call or input, 3 a limit came before the answer"
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Debug, clap::Args)]
pub(super) struct Options {
    /// Print one JSON document
    #[arg(long, global = true, display_order = 100)]
    pub json: bool,

    /// The start symbol, in place of the declared or first one
    #[arg(long, global = true, value_name = "NAME", help_heading = "Reading")]
    pub start: Option<String>,
    /// The grammar's notation, in place of the detected one
    #[arg(long, global = true, value_name = "NAME", help_heading = "Reading", value_parser = notation())]
    pub notation: Option<Notation>,
    /// The encoding of the files, such as windows-1250
    #[arg(long, global = true, value_name = "NAME", help_heading = "Reading")]
    pub encoding: Option<String>,
    /// How the grammar spells the empty word, if not as ε, λ or the like
    #[arg(long, global = true, value_name = "TEXT", help_heading = "Reading")]
    pub epsilon: Option<String>,
    /// Use the bare rules of a yacc or ANTLR grammar
    #[arg(long, global = true, help_heading = "Reading")]
    pub ignore_precedence: bool,
    /// Take every warning as an error
    #[arg(long, global = true, help_heading = "Reading")]
    pub strict: bool,

    /// The lexer of an ANTLR grammar, in place of its tokenVocab
    #[arg(long, global = true, value_name = "FILE", help_heading = "Lexers")]
    pub lexer: Option<PathBuf>,
    /// Look here too for ANTLR's imports and lexers; may be repeated
    #[arg(long, global = true, value_name = "DIR", help_heading = "Lexers")]
    pub include: Vec<PathBuf>,
    /// This rule of a specification is a token; may be repeated
    #[arg(long, global = true, value_name = "NAME", help_heading = "Lexers")]
    pub token: Vec<String>,
    /// Skip this rule between tokens, in place of blanks; may be repeated
    #[arg(long, global = true, value_name = "NAME", help_heading = "Lexers")]
    pub skip: Vec<String>,
    /// Words are names of tokens, not texts
    #[arg(long, global = true, help_heading = "Lexers")]
    pub as_tokens: bool,

    /// Stop after this long, with what is known
    #[arg(long, global = true, value_name = "SECONDS", help_heading = "Limits", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Stop before using more memory than this, such as 512M
    #[arg(long, global = true, value_name = "SIZE", help_heading = "Limits", default_value = "4G", value_parser = bytes)]
    pub max_memory: u64,
    /// Use at most this many threads [default: one a core]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0, such as 10 or 0.5")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let upper = text.to_ascii_uppercase();
    let digits = upper.trim_end_matches('B').trim_end_matches('I');
    let units = ['K', 'M', 'G', 'T'].into_iter().zip(1..);
    let mut scaled = units.filter_map(|(unit, power)| Some((digits.strip_suffix(unit)?, power)));
    let (digits, power) = scaled.next().unwrap_or((digits, 0));
    let size = digits.trim().parse::<f64>().map(|number| number * 1024f64.powi(power));
    size.ok().filter(|&size| size >= 1.0).map(|size| size as u64).ok_or("expected a size such as 512M or 4G")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_command_has_an_example_in_its_help() {
        Arguments::command().debug_assert();
        for command in Arguments::command().get_subcommands() {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(help.contains(&format!("gramlens {} ", command.get_name())), "{}", command.get_name());
        }
    }

    #[test]
    fn sizes_and_times_are_read_or_refused() {
        assert_eq!(["512M", "1.5gb", "2KiB", "77"].map(bytes), [Ok(512 << 20), Ok(3 << 29), Ok(2048), Ok(77)]);
        assert!(["", "G", "-1M", "0", "nan", "12X"].iter().all(|text| bytes(text).is_err()));
        assert_eq!(seconds("0.5"), Ok(Duration::from_millis(500)));
        assert!(["0", "-1", "inf", "soon"].iter().all(|text| seconds(text).is_err()));
    }
}
