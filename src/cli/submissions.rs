//! Gathers a class's answers. A file that cannot be read is an answer too, and gets its row.

use std::fs;
use std::path::{Path, PathBuf};

use super::commands::Mark;
use super::failure::{Failure, Outcome};
use super::files;
use super::session::Session;
use crate::answer::Submission;
use crate::{ReadOptions, holds_arrow};

pub(super) fn read(call: &Mark, session: &Session) -> Outcome<Vec<Submission>> {
    // The model and an earlier run's marks may lie among the answers.
    let others = [Path::new(&call.model)].into_iter().chain(call.output.as_deref());
    let others: Vec<_> = others.filter_map(|path| fs::canonicalize(path).ok()).collect();
    let mut answers = Vec::new();
    for given in &call.answers {
        if !given.is_dir() {
            answers.push(submission(given, session));
            continue;
        }
        let mut paths = files_below(given)
            .map_err(|error| Failure::usage(format!("cannot read {}: {}", given.display(), files::cause(&error))))?;
        paths.retain(|path| !fs::canonicalize(path).is_ok_and(|path| others.contains(&path)));
        if paths.is_empty() {
            return Err(Failure::usage(format!("the folder {} holds no answer", given.display())));
        }
        answers.extend(paths.iter().map(|path| submission(path, session)));
    }
    Ok(answers)
}

/// In the order of their paths, without hidden ones. Links to folders are not followed.
fn files_below(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let (mut found, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type()?.is_dir() {
                folders.push(entry.path());
            } else {
                found.push(entry.path());
            }
        }
    }
    found.sort();
    Ok(found)
}

fn submission(path: &Path, session: &Session) -> Submission {
    let (name, options) = (path.to_string_lossy(), session.with_common_options(ReadOptions::new()));
    let read = match session.files.read_beginning(path, Submission::MOST_BYTES + 1) {
        Ok(bytes) => {
            let options = session.options.encoding.iter().fold(options.file_name(path), ReadOptions::encoding);
            Submission::read(name, &bytes, &options.open_with(session.files.opener()))
        }
        Err(_) if holds_arrow(&name) => Submission::read(&*name, name.as_bytes(), &options),
        Err(error) => Submission::missing(name, format!("cannot read the file: {}", files::cause(&error))),
    };
    read.map(|grammar| session.as_asked(grammar))
}
