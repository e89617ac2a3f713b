//! The file of accepted causes. `docs/lint.md` defines it, and `fixtures/stored` has a sample.
//!
//! A line names a cause by its rules alone, so it survives moved lines and edits elsewhere. That is
//! why rules are spelt here and not as messages spell them: those depend on the rest of the grammar.

use std::path::Path;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::places::Site;
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::support::{Code, Diagnostic, Place, Result, escape_controls};

const HEADER: &str = "# Accepted causes of ambiguity, for gramlens lint. A comment stays with the line below it.";
const KINDS: [&str; 2] = ["choice ", "split "];
/// Between a grammar's file and the cause, where one baseline serves several.
const AFTER_FILE: &str = " :: ";

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    file: Option<String>,
    cause: String,
    comments: Vec<String>,
}

impl Entry {
    fn line(&self) -> String {
        self.file.iter().chain([&self.cause]).join(AFTER_FILE)
    }

    /// A command may be run from another folder, so one path need only end with the other.
    fn is_about(&self, grammar: &Grammar) -> bool {
        let Some(file) = &self.file else { return true };
        let (file, name) = (Path::new(file), file_of(grammar));
        file.ends_with(&name) || Path::new(&name).ends_with(file)
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Baseline {
    /// The comments that a blank line parts from the first entry.
    head: Vec<String>,
    entries: Vec<Entry>,
    /// The comments after the last one.
    tail: Vec<String>,
    /// By cause: the indexes of its entries.
    index: FxHashMap<String, Vec<usize>>,
    /// By entry: whether it has been found to name a cause, or a place that may be one.
    is_used: Vec<bool>,
    /// The causes that it lacks.
    missing: Vec<Entry>,
}

impl Baseline {
    pub fn read(text: &str) -> Result<Self> {
        let mut baseline = Self::default();
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if line.starts_with('#') {
                baseline.tail.push(line.to_owned());
            } else if line.is_empty() && baseline.entries.is_empty() {
                baseline.head.append(&mut baseline.tail);
            } else if !line.is_empty() {
                let (file, cause) = split_line(line).ok_or_else(|| not_a_cause(number, line))?;
                baseline.index.entry(cause.to_owned()).or_default().push(baseline.entries.len());
                let comments = std::mem::take(&mut baseline.tail);
                baseline.entries.push(Entry { file: file.map(String::from), cause: cause.to_owned(), comments });
            }
        }
        baseline.is_used = vec![false; baseline.entries.len()];
        Ok(baseline)
    }

    /// Says for each of a grammar's causes whether it is accepted. A line accepts one cause of a grammar,
    /// so a third copy of a repeated rule is new. Lines for `open` places are kept, though they accept nothing.
    pub fn judge(&mut self, grammar: &Grammar, causes: &[Site], open: &[Site]) -> Vec<bool> {
        let mut is_taken = vec![false; self.entries.len()];
        let mut accepted = Vec::new();
        for &site in causes {
            let cause = spelling(grammar, site);
            let is_accepted = self.take_entry(grammar, &cause, &mut is_taken);
            if !is_accepted {
                self.missing.push(Entry { file: Some(file_of(grammar)), cause, comments: Vec::new() });
            }
            accepted.push(is_accepted);
        }
        for &site in open {
            self.take_entry(grammar, &spelling(grammar, site), &mut is_taken);
        }
        accepted
    }

    /// Takes the first entry for this cause that the grammar has not taken yet, and says whether there was one.
    fn take_entry(&mut self, grammar: &Grammar, cause: &str, is_taken: &mut [bool]) -> bool {
        let mut candidates = self.index.get(cause).into_iter().flatten().copied();
        let Some(entry) = candidates.find(|&entry| !is_taken[entry] && self.entries[entry].is_about(grammar)) else {
            return false;
        };
        is_taken[entry] = true;
        self.is_used[entry] = true;
        true
    }

    /// Once all grammars are judged: the lines about this one that name no cause.
    pub fn stale(&self, grammar: &Grammar) -> Vec<String> {
        let unused = self.entries.iter().zip(&self.is_used).filter(|&(_, &is_used)| !is_used);
        unused.filter(|(entry, _)| entry.is_about(grammar)).map(|(entry, _)| entry.line()).collect()
    }

    /// The file that accepts all causes of the judged grammars. Lines about other grammars stay.
    pub fn renewed(&self, grammars: &[Grammar]) -> String {
        let names_files = grammars.len() > 1 || self.entries.iter().any(|entry| entry.file.is_some());
        let kept = self.entries.iter().zip(&self.is_used);
        let kept = kept.filter(|&(entry, &is_used)| is_used || !grammars.iter().any(|grammar| entry.is_about(grammar)));
        let added = self
            .missing
            .iter()
            .map(|entry| Entry { file: entry.file.clone().filter(|_| names_files), ..entry.clone() });
        let mut lines = if self.head.is_empty() { vec![HEADER.to_owned()] } else { self.head.clone() };
        lines.push(String::new());
        for entry in kept.map(|(entry, _)| entry.clone()).chain(added).sorted_by_key(Entry::line) {
            lines.extend(entry.comments.iter().cloned().chain([entry.line()]));
        }
        lines.extend(self.tail.iter().cloned());
        lines.join("\n").trim_end().to_owned() + "\n"
    }
}

fn file_of(grammar: &Grammar) -> String {
    let name = grammar.file_name().unwrap_or("-").replace('\\', "/");
    escape_controls(name.trim_start_matches("./")).into_owned()
}

fn split_line(line: &str) -> Option<(Option<&str>, &str)> {
    let is_cause = |text: &str| KINDS.iter().any(|kind| text.starts_with(kind)) && text.contains(" → ");
    match line.split_once(AFTER_FILE).filter(|(file, cause)| is_cause(cause) && !is_cause(file)) {
        Some((file, cause)) => Some((Some(file), cause)),
        None => is_cause(line).then_some((None, line)),
    }
}

fn not_a_cause(number: u32, line: &str) -> Diagnostic {
    let place = Place { file: 0, line: number, column: 1, width: line.chars().count() as u32 };
    let refusal = Diagnostic::new(Code::MalformedFile, "this line of the baseline names no cause").at(place, line);
    refusal.with_help("a line begins with `choice` or `split`, and a comment with `#`")
}

/// `split E → E "+" E`, or `choice E → "a" | B` with the right sides in order.
pub(crate) fn spelling(grammar: &Grammar, site: Site) -> String {
    let right_side = |rule: RuleId| match &grammar.rules()[rule].rhs[..] {
        [] => "ε".to_owned(),
        symbols => symbols.iter().map(|&symbol| symbol_spelling(grammar, symbol)).join(" "),
    };
    let kind = KINDS[usize::from(matches!(site, Site::Split(_)))];
    let lhs = symbol_spelling(grammar, grammar.rules()[site.both()[0]].lhs.into());
    format!("{kind}{lhs} → {}", site.rules().map(right_side).sorted().join(" | "))
}

fn symbol_spelling(grammar: &Grammar, symbol: Symbol) -> String {
    let name = grammar.name(symbol);
    if symbol.terminal().is_some() && !grammar.is_class(symbol) {
        return format!("\"{}\"", escape_controls(&name.replace('\\', r"\\").replace('"', "\\\"")));
    }
    if symbol.nonterminal().is_some() && !grammar.is_helper(symbol) {
        return escape_controls(name).into_owned();
    }
    // Helpers are numbered through the file where their texts clash, and so are yacc's actions inside rules.
    let unnumbered = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let text = match unnumbered {
        "$@" | "@" => "action",
        _ => unnumbered.strip_suffix('#').filter(|_| unnumbered != name).unwrap_or(name),
    };
    format!("⟨{}⟩", escape_controls(&text.split_whitespace().join(" ")))
}
