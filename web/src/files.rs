//! Files that the user drops: their texts, and which of them is the grammar.

use std::cmp::Reverse;

use gramlens::ReadOptions;
use serde::Deserialize;

use crate::message::Message;
use crate::reply::Reply;
use crate::source::{File, Source};

#[derive(Deserialize)]
pub struct Dropped {
    files: Vec<RawFile>,
    encoding: Option<String>,
    /// The grammar that is there already.
    present: Option<Source>,
}

#[derive(Deserialize)]
struct RawFile {
    name: String,
    bytes: Vec<u8>,
}

impl Dropped {
    /// A file that is no text gives an error, and the others are still opened.
    pub fn open(self) -> Reply {
        let (mut files, mut messages) = (Vec::new(), Vec::new());
        for RawFile { name, bytes } in self.files {
            let options = self.encoding.iter().fold(ReadOptions::new().file_name(&name), ReadOptions::encoding);
            match options.decode(&bytes) {
                Ok((text, warnings)) => {
                    messages.extend(warnings.iter().map(|warning| Message::warning(warning, None)));
                    files.push(File { name, text });
                }
                Err(error) => messages.push(Message::error(&error, None)),
            }
        }
        let are_wanted = self.present.is_some_and(|present| wants(present, &files));
        if !are_wanted && files.len() > 1 {
            let main = main_file(&files);
            files[..=main].rotate_right(1);
        }
        Reply { messages, files, are_wanted, ..Reply::default() }
    }
}

/// Whether the grammar names some of these files, and none of them takes its own place.
fn wants(mut grammar: Source, files: &[File]) -> bool {
    let is_new = |name: &String| files.iter().any(|file| file.name == *name);
    grammar.others.splice(..0, files.iter().cloned());
    !grammar.file.as_ref().is_some_and(is_new) && grammar.try_reading().1.iter().any(is_new)
}

/// The file that takes in the most others. Among equals one that can be read wins, and then the first.
fn main_file(files: &[File]) -> usize {
    let merit = |&index: &usize| {
        let mut others = files.to_vec();
        let File { name, text } = others.remove(index);
        let (is_read, opened) = Source { text, file: Some(name), others, ..Source::default() }.try_reading();
        (opened.len(), is_read, Reverse(index))
    };
    (0..files.len()).max_by_key(merit).unwrap_or(0)
}
