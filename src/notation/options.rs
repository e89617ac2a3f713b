//! What the user can say about a grammar's text.

use std::io;
use std::path::{Path, PathBuf};

use std::sync::Arc;

use super::Notation;
use crate::support::{Code, Diagnostic, Hook, Setting};

type Opener = dyn Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync;

/// Overrules what [`Grammar::read`](crate::Grammar::read) would find out by itself.
///
/// ```
/// use gramlens::{Grammar, Notation, ReadOptions};
///
/// let options = ReadOptions::new().notation(Notation::Letters).start("T").epsilon("#");
/// let reading = Grammar::read(b"S -> ab | #\nT -> SS", &options)?;
/// assert_eq!(reading.grammar.to_string(), "T → S S\nS → a b | ε");
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct ReadOptions {
    pub(super) file_name: Option<PathBuf>,
    pub(super) notation: Option<Notation>,
    pub(super) start: Option<String>,
    pub(super) encoding: Option<String>,
    pub(super) epsilon: Option<String>,
    pub(super) lexer: Option<PathBuf>,
    pub(super) includes: Vec<PathBuf>,
    pub(super) opener: Option<Hook<Opener>>,
    pub(super) tokens: Vec<String>,
    pub(super) skipped: Vec<String>,
}

impl ReadOptions {
    /// Options that overrule nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The name of the file, whose ending may tell the notation. The file is not opened. Diagnostics
    /// carry the name, unless it is `-`, the usual name of standard input.
    pub fn file_name(self, name: impl AsRef<Path>) -> Self {
        Self { file_name: Some(name.as_ref().to_owned()), ..self }
    }

    /// The notation, in place of the one detected.
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation: Some(notation), ..self }
    }

    /// The start symbol, in place of the declared one or the first left side.
    pub fn start(self, name: impl Into<String>) -> Self {
        Self { start: Some(name.into()), ..self }
    }

    /// The encoding, by a label such as `windows-1250`. A byte-order mark wins over it.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// The text that stands for ε as a whole right side, in place of `λ`, `eps` and the like.
    pub fn epsilon(self, text: impl Into<String>) -> Self {
        Self { epsilon: Some(text.into()), ..self }
    }

    /// How to get the other files of an ANTLR grammar: its imports and its lexer. Without this, none is found.
    /// An error of the kind [`NotFound`](io::ErrorKind::NotFound) lets the search go on in the next folder.
    ///
    /// ```
    /// use gramlens::{Grammar, ReadOptions};
    ///
    /// // For files on a disk: `.open_with(|path| std::fs::read(path))`.
    /// let options = ReadOptions::new().open_with(|path| match path.to_str() {
    ///     Some("Words.g4") => Ok(b"lexer grammar Words; WORD : [a-z]+ ; BLANK : ' ' -> skip ;".to_vec()),
    ///     _ => Err(std::io::ErrorKind::NotFound.into()),
    /// });
    /// let parser = b"parser grammar Lines; options { tokenVocab = Words; } line : WORD+ EOF ;";
    /// assert_eq!(Grammar::read(parser, &options)?.grammar.word("two words")?.len(), 2);
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    pub fn open_with(self, open: impl Fn(&Path) -> io::Result<Vec<u8>> + Send + Sync + 'static) -> Self {
        Self { opener: Some(Hook(Arc::new(open))), ..self }
    }

    /// The file of an ANTLR grammar's lexer, in place of the one that `tokenVocab` names.
    pub fn lexer(self, path: impl AsRef<Path>) -> Self {
        Self { lexer: Some(path.as_ref().to_owned()), ..self }
    }

    /// One more folder in which to look for an ANTLR grammar's other files, after the grammar's own.
    pub fn include(mut self, folder: impl AsRef<Path>) -> Self {
        self.includes.push(folder.as_ref().to_owned());
        self
    }

    /// One more rule of a specification that is a token. Words are then texts, which a lexer cuts up.
    ///
    /// ```
    /// use gramlens::{Grammar, ReadOptions};
    ///
    /// let rules = b"sum ::= number ('+' number)*\nnumber ::= [0-9]+";
    /// let grammar = Grammar::read(rules, &ReadOptions::new().token("number"))?.grammar;
    /// assert!(grammar.word("12 + 345")?.tokens().eq(["number", "+", "number"]));
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    pub fn token(mut self, rule: impl Into<String>) -> Self {
        self.tokens.push(rule.into());
        self
    }

    /// One more rule of a specification whose texts are skipped between tokens, in place of blanks.
    pub fn skip(mut self, rule: impl Into<String>) -> Self {
        self.skipped.push(rule.into());
        self
    }

    /// Warnings of the options that mean nothing in this notation.
    pub(super) fn idle_in(&self, notation: Notation) -> Vec<Diagnostic> {
        let idle_lexer = self.lexer.is_some() && notation != Notation::Antlr;
        let idle_tokens = self.tokens.len() + self.skipped.len() > 0 && !notation.may_have_token_rules();
        let lexer = idle_lexer.then_some(("only ANTLR grammars take a lexer's file", Setting::Lexer));
        let tokens = idle_tokens.then_some(("only specifications take the names of token rules", Setting::Token));
        let warning = |(help, setting)| {
            let idle = Diagnostic::new(Code::IdleOption, format!("an option has no effect on the notation {notation}"));
            idle.with_help(help).with_setting(setting)
        };
        lexer.into_iter().chain(tokens).map(warning).collect()
    }

    pub(super) fn shown_file_name(&self) -> Option<String> {
        let name = self.file_name.as_deref()?.to_string_lossy();
        (name != "-").then(|| name.into_owned())
    }
}
