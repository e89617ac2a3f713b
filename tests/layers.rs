//! Holds the source to the map in `docs/architecture.md`: imports go one way between folders, and inside those
//! that are made of stages.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each may use only those before it.
const FOLDERS: [&str; 18] = [
    "support",
    "lexer",
    "grammar",
    "notation",
    "normal",
    "tree",
    "lr",
    "cyk",
    "language",
    "equivalence",
    "ambiguity",
    "lint",
    "repair",
    "course",
    "render",
    "answer",
    "explain",
    "cli",
];

/// The code of a folder's files by their names, without tests and comments.
fn files_of(folder: &Path) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        if name == "tests" {
            continue;
        }
        if path.is_dir() {
            files.extend(files_of(&path).into_iter().map(|(inner, code)| (format!("{name}/{inner}"), code)));
        } else if path.extension() == Some("rs".as_ref()) {
            let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            files.insert(name, code.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"));
        }
    }
    files
}

/// The names that follow `prefix`, such as `crate::`.
fn names_after<'a>(code: &'a str, prefix: &str) -> BTreeSet<&'a str> {
    let names = code.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    });
    names.filter_map(|name| name.trim().split(|next: char| !next.is_alphanumeric() && next != '_').next()).collect()
}

#[test]
fn each_folder_uses_only_those_before_it() {
    for (index, folder) in FOLDERS.iter().enumerate() {
        let engines = if *folder == "cli" { &FOLDERS[..13] } else { &[] };
        for (file, code) in files_of(&Path::new("src").join(folder)) {
            let used = names_after(&code, "crate::");
            let forbidden = FOLDERS[index + 1..].iter().chain(engines).find(|other| used.contains(*other));
            assert_eq!(forbidden, None, "{folder}/{file}");
        }
    }
}

#[test]
fn files_do_not_import_each_other_in_a_circle() {
    for folder in ["lr", "ambiguity", "lint", "repair", "answer", "explain", "cli"] {
        let mut files = files_of(&Path::new("src").join(folder));
        files.remove("mod");
        // Whatever is left once every file with no imports has been taken away, again and again, holds a circle.
        let is_free = |code: &str, files: &BTreeMap<String, String>| {
            names_after(code, "super::").iter().all(|name| !files.contains_key(*name))
        };
        while let Some(free) = files.iter().find(|(_, code)| is_free(code, &files)).map(|(name, _)| name.clone()) {
            files.remove(&free);
        }
        assert!(files.is_empty(), "{folder}: {:?}", files.keys());
    }
}

#[test]
fn the_core_reaches_for_nothing_outside() {
    for folder in &FOLDERS[..17] {
        for (file, code) in files_of(&Path::new("src").join(folder)) {
            let is_flag = |at: usize| code[at + 3..].starts_with(|next: char| next.is_ascii_lowercase());
            let names_flag = code.match_indices(" --").any(|(at, _)| is_flag(at)) && !file.contains("page");
            let outside = ["std::fs", "std::env", "std::process", "println!"].into_iter().find(|it| code.contains(it));
            assert!(!names_flag && outside.is_none(), "{folder}/{file}: {outside:?}");
        }
    }
}
