//! Puts the same questions about a grammar to ANTLR and to gramlens, and notes what was compared and what differs.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use itertools::Itertools;

use crate::oracle::{Oracle, Question, Reading};
use crate::ours::{Checked, Ours};
use crate::pattern::Case;

pub const TIME_FOR_TEXT: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Tally {
    /// How often each kind of case was compared.
    pub met: BTreeMap<&'static str, u64>,
    /// The descriptions of the mismatches, by what differs.
    pub mismatches: BTreeMap<&'static str, Vec<String>>,
}

struct Comparison<'a> {
    ours: Ours<'a>,
    /// The seed and the grammar.
    heading: String,
    tally: &'a mut Tally,
}

pub fn compare(seed: u64, case: &Case, oracle: &mut Oracle, tally: &mut Tally) {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &str| {
        fs::write(folder.path().join(name), content).unwrap();
        folder.path().join(name)
    };
    let grammars = case.files.iter().map(|(name, content)| write(name, content)).collect_vec();
    let heading = format!("seed {seed}, start {:?}:\n{}", case.start, case.files.iter().map(|file| &file.1).join(""));
    let mut comparison = Comparison { ours: Ours { grammar: &grammars[0], start: case.start }, heading, tally };

    let loaded = oracle.load(&grammars[0], case.start, &[]).unwrap();
    if !loaded.errors.is_empty() {
        return comparison.count("grammars that ANTLR refuses", true);
    }
    let mut ask_antlr = |file: &Path| oracle.read(Question::Trees, file, TIME_FOR_TEXT).unwrap();
    let files: Vec<PathBuf> = case.texts.iter().zip(0..).map(|(text, at)| write(&format!("{at}.txt"), text)).collect();
    let readings = files.iter().map(|file| ask_antlr(file)).collect_vec();

    let Some(results) = comparison.expect(comparison.ours.check(&files)) else { return };
    comparison.count("grammars", true);
    comparison.count("grammars run as generated code", loaded.is_compiled);
    for (((text, file), antlr), checked) in case.texts.iter().zip(&files).zip(&readings).zip_eq(results) {
        comparison.count("texts that ANTLR gave up", antlr.gave_up);
        if !antlr.gave_up && comparison.word(text, &checked, antlr) && antlr.accepted {
            comparison.tree(text, file, antlr);
        }
    }
    if case.start.is_some() {
        let ambiguous = case.texts.iter().zip(&readings).find(|(_, antlr)| antlr.has_two_trees);
        comparison.verdict(ambiguous.map(|(text, _)| text), |text| ask_antlr(&write("witness.txt", text)));
    }
}

impl Comparison<'_> {
    /// Whether they agree on the tokens and on acceptance.
    fn word(&mut self, text: &str, ours: &Checked, antlr: &Reading) -> bool {
        if let Some(error) = &antlr.lexer_error {
            self.count("texts that do not lex", true);
            return self.same("acceptance after a lexer error", &(text, error), &ours.accepted, &false);
        }
        self.count(if antlr.accepted { "accepted texts" } else { "rejected texts" }, true);
        self.same("tokens", &text, &ours.word, &antlr.word)
            && self.same("acceptance", &text, &ours.accepted, &antlr.accepted)
    }

    fn tree(&mut self, text: &str, file: &Path, antlr: &Reading) {
        let Some(ours) = self.expect(self.ours.first_tree(file)) else { return };
        self.same("texts of the tokens", &text, &ours.texts, &antlr.texts);
        if let Some(tree) = &antlr.tree {
            self.count("ambiguous texts", antlr.has_two_trees);
            self.same("first tree", &text, &ours.tree, tree);
            self.same("whether there are two trees", &text, &ours.has_two_trees, &antlr.has_two_trees);
        }
    }

    fn verdict(&mut self, ambiguous: Option<&String>, ask_antlr: impl FnOnce(&str) -> Reading) {
        let Some(ours) = self.expect(self.ours.ambiguity()) else { return };
        if ours.verdict == "unambiguous" {
            self.count("proofs", true);
            self.same("a text with two trees", &"any", &None, &ambiguous);
        }
        let Some(witness) = ours.witness else { return };
        let Some(text) = witness.text else { return self.count("witnesses with no text", true) };
        let antlr = ask_antlr(&text);
        if !antlr.gave_up {
            self.count("witnesses", true);
            let lexed = antlr.lexer_error.map_or(Ok(antlr.word), Err);
            if self.same("tokens of the witness", &text, &Ok(witness.word), &lexed) {
                self.same("whether the witness has two trees", &text, &true, &antlr.has_two_trees);
            }
        }
    }

    fn count(&mut self, kind: &'static str, is_one: bool) {
        *self.tally.met.entry(kind).or_default() += u64::from(is_one);
    }

    fn same<T: Debug + PartialEq>(&mut self, what: &'static str, text: &dyn Debug, ours: &T, antlr: &T) -> bool {
        if ours != antlr {
            self.mismatch(what, &format!("text:     {text:?}\ngramlens: {ours:?}\nANTLR:    {antlr:?}"));
        }
        ours == antlr
    }

    fn expect<T>(&mut self, answer: Result<T, String>) -> Option<T> {
        answer.map_err(|why| self.mismatch("gramlens gives no answer", &why)).ok()
    }

    fn mismatch(&mut self, what: &'static str, detail: &str) {
        self.tally.mismatches.entry(what).or_default().push(format!("{}{detail}", self.heading));
    }
}
