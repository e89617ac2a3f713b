//! Finds the grammars of a checkout of antlr/grammars-v4, with their start rules and examples.
//!
//! A folder with a `desc.xml` is a project. Its `pom.xml` names one or more entry points; where there is none,
//! `desc.xml` and the names of the files must do.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use roxmltree::{Document, Node};

use crate::oracle::Result;

/// A grammar with one start rule.
pub struct Entry {
    /// The path of `file` within the checkout.
    pub name: String,
    pub file: PathBuf,
    pub start: Option<String>,
    pub includes: Vec<PathBuf>,
    /// The smallest first, so that a time limit leaves out few.
    pub examples: Vec<PathBuf>,
}

pub fn entries(root: &Path) -> Result<Vec<Entry>> {
    let mut entries: Vec<Entry> = Vec::new();
    for description in files_under(root)?.iter().filter(|file| file.ends_with("desc.xml")) {
        let found = project(root, description).map_err(|error| format!("{}: {error}", description.display()))?;
        for entry in found {
            match entries.iter_mut().find(|known| known.file == entry.file && known.start == entry.start) {
                Some(known) => known.examples.extend(entry.examples),
                None => entries.push(entry),
            }
        }
    }
    for entry in &mut entries {
        entry.examples.sort_by_cached_key(|file| (file.metadata().map_or(0, |data| data.len()), file.clone()));
        entry.examples.dedup();
    }
    Ok(entries)
}

fn project(root: &Path, description: &Path) -> Result<Vec<Entry>> {
    let folder = description.parent().ok_or("no folder")?;
    let description = fs::read_to_string(description)?;
    let description = Document::parse(&description)?;
    let described = |tag| text_of(description.root(), tag);
    let pom = fs::read_to_string(folder.join("pom.xml")).unwrap_or("<project/>".into());
    let pom = Document::parse(&pom)?;

    let entry = |grammar: Option<&str>, start: Option<&str>, examples: &str, ending: &str| -> Result<Entry> {
        let file = main_file(folder, grammar)?;
        let is_example = |file: &PathBuf| {
            let name = file.to_string_lossy();
            name.ends_with(ending) && !name.ends_with(".errors") && !name.ends_with(".tree")
        };
        Ok(Entry {
            name: file.strip_prefix(root)?.to_string_lossy().into_owned(),
            file,
            start: start.map(String::from),
            includes: described("imports").map(|imports| folder.join(imports)).into_iter().collect(),
            examples: files_under(&folder.join(examples))?.into_iter().filter(is_example).collect(),
        })
    };
    let tests = pom.descendants().filter(|node| node.has_tag_name("entryPoint")).filter_map(|node| node.parent());
    let mut entries = Vec::new();
    for test in tests {
        let given = |tag| text_of(test, tag);
        let (examples, ending) = (given("exampleFiles").unwrap_or("examples"), given("testFileExtension"));
        entries.push(entry(given("grammarName"), given("entryPoint"), examples, ending.unwrap_or_default())?);
    }
    if entries.is_empty() {
        let ending = described("inputs").and_then(|pattern| pattern.rsplit_once('*')).unwrap_or_default().1;
        entries.push(entry(described("grammar-name"), described("entry-point"), "examples", ending)?);
    }
    Ok(entries)
}

fn text_of<'a>(within: Node<'a, '_>, tag: &str) -> Option<&'a str> {
    within.descendants().find(|node| node.has_tag_name(tag))?.text().map(str::trim).filter(|text| !text.is_empty())
}

/// The file of the parser with this name, else of any parser, else of a lexer.
fn main_file(folder: &Path, grammar: Option<&str>) -> Result<PathBuf> {
    let rank = |file: &PathBuf| {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let is_named = grammar == Some(stem.strip_suffix("Parser").unwrap_or(&stem));
        (!is_named, file.parent() != Some(folder), stem.ends_with("Lexer"), !stem.ends_with("Parser"), stem.len())
    };
    Ok(files_under(folder)?.into_iter().filter(|file| is_grammar(file)).min_by_key(rank).ok_or("no grammar")?)
}

pub fn is_grammar(file: &Path) -> bool {
    file.extension() == Some("g4".as_ref())
}

/// In the order of their paths, without hidden ones. A missing folder has none.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let mut folders = Vec::from_iter(folder.is_dir().then(|| folder.to_owned()));
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)?.filter_ok(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
            let entry = entry?;
            if entry.file_type()?.is_dir() {
                folders.push(entry.path());
            } else if entry.path().is_file() {
                files.push(entry.path());
            }
        }
    }
    files.sort();
    Ok(files)
}
