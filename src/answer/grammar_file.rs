//! A grammar that was made, as the text of a file.

use std::path::Path;

use crate::grammar::Grammar;
use crate::notation::ReadOptions;
use crate::render::Format;
use crate::support::{Code, Diagnostic, Error, Result};

/// JSON if the name ends in `.json`. A name under which the file would not read back is refused, with this `help`.
pub(super) fn file_text(grammar: &Grammar, name: &Path, help: &str) -> Result<String> {
    if is_json(name) {
        let json = serde_json::to_string(grammar).map_err(|error| Error::Internal(error.to_string()))?;
        return Ok(json + "\n");
    }
    check_name_for_rules(name, help)?;
    Ok(format!("{grammar}\n"))
}

/// Refuses the names that [`file_text`] would.
pub(super) fn check_name_for_rules(name: &Path, help: &str) -> Result<()> {
    if is_json(name) { Ok(()) } else { check_reads_back("S → a S | ε", name, help) }
}

pub(super) fn is_json(name: &Path) -> bool {
    name.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json"))
}

/// Refuses a name under which a grammar in the notation of `sample` would not be read as one.
pub(super) fn check_reads_back(sample: &str, name: &Path, help: &str) -> Result<()> {
    let refusal = if Format::of_path(name).is_ok() {
        format!("a grammar is no picture, and {} is named as one", name.display())
    } else if Grammar::read(sample.as_bytes(), &ReadOptions::new().file_name(name)).is_err() {
        format!("{} would not read back: its ending stands for another notation", name.display())
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(Code::BadRequest, refusal).with_help(help.to_owned()).into())
}
