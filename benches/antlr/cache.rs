//! ANTLR's answers, kept in files that are named by the content of the question. Java starts only if one is missing.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use itertools::Itertools;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::collection::{Entry, is_grammar};
use crate::oracle::{Loaded, Oracle, Question, Reading, Result};

/// Change it when the driver's answers change.
const VERSION: &str = "1";

pub struct Cache {
    folder: PathBuf,
    oracle: Option<Oracle>,
    /// The folder of the grammar that the oracle holds.
    loaded: Option<PathBuf>,
}

/// The answers about one grammar.
pub struct Antlr<'a> {
    cache: &'a mut Cache,
    entry: &'a Entry,
    folder: PathBuf,
}

impl Cache {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, oracle: None, loaded: None }
    }

    pub fn about<'a>(&'a mut self, entry: &'a Entry) -> Result<Antlr<'a>> {
        let stem = entry.file.file_stem().unwrap_or_default().display();
        let mut key = format!("{VERSION} {:?}", entry.start).into_bytes();
        // Any grammar nearby may be its lexer or an import.
        for folder in entry.file.parent().into_iter().chain(entry.includes.iter().map(PathBuf::as_path)) {
            let files: Vec<_> = fs::read_dir(folder)?.map_ok(|file| file.path()).try_collect()?;
            for file in files.iter().filter(|file| is_grammar(file)).sorted() {
                key.extend(fs::read(file)?);
            }
        }
        let folder = self.folder.join(format!("{stem}-{:032x}", fnv(&key)));
        fs::create_dir_all(&folder)?;
        Ok(Antlr { cache: self, entry, folder })
    }
}

impl Antlr<'_> {
    pub fn grammar(&mut self) -> Result<Loaded> {
        let file = self.folder.join("grammar.json");
        recall(&file).map_or_else(|| keep(&file, self.load()?), Ok)
    }

    pub fn read(&mut self, question: Question, text: &Path, limit: Duration) -> Result<Reading> {
        let file = self.folder.join(format!("{question:?}-{:032x}.json", fnv(&fs::read(text)?)));
        let is_final = |known: &Reading| !known.gave_up || Duration::from_millis(known.milliseconds) >= limit;
        if let Some(known) = recall(&file).filter(is_final) {
            return Ok(known);
        }
        if self.cache.loaded.as_ref() != Some(&self.folder) {
            self.load()?;
        }
        keep(&file, self.cache.oracle.as_mut().ok_or("no oracle")?.read(question, text, limit)?)
    }

    fn load(&mut self) -> Result<Loaded> {
        let oracle = match &mut self.cache.oracle {
            Some(oracle) => oracle,
            none => none.insert(Oracle::start()?),
        };
        self.cache.loaded = Some(self.folder.clone());
        oracle.load(&self.entry.file, self.entry.start.as_deref(), &self.entry.includes)
    }
}

/// A file that was cut short is as good as none.
fn recall<T: DeserializeOwned>(file: &Path) -> Option<T> {
    serde_json::from_slice(&fs::read(file).ok()?).ok()
}

fn keep<T: Serialize>(file: &Path, answer: T) -> Result<T> {
    fs::write(file, serde_json::to_vec(&answer)?)?;
    Ok(answer)
}

/// FNV-1a, since the standard library's hash may change with the compiler.
fn fnv(bytes: &[u8]) -> u128 {
    const BASIS: u128 = 0x6c62272e07bb014262b821756295c58d;
    const PRIME: u128 = (1 << 88) + 0x13b;
    bytes.iter().fold(BASIS, |hash, &byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME))
}
