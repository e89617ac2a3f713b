//! Reads the grammars and the words that a call names, and prints their warnings.

use std::ffi::OsStr;
use std::path::Path;

use super::commands::WordInput;
use super::failure::{Failure, Outcome};
use super::files::{self, STANDARD_INPUT};
use super::messages;
use super::session::Session;
use crate::answer::WordList;
use crate::{Grammar, Notation, ReadOptions, Word, holds_arrow};

/// How one grammar is read, where that differs from the options for all.
#[derive(Default)]
pub(super) struct Overrides {
    pub start: Option<String>,
    pub notation: Option<Notation>,
    pub epsilon: Option<String>,
}

impl Session {
    /// Reads a GRAMMAR argument, and prints its warnings.
    pub fn read_grammar(&mut self, argument: &OsStr) -> Outcome<Grammar> {
        self.read_grammar_with(argument, Overrides::default())
    }

    pub fn read_grammar_with(&mut self, argument: &OsStr, own: Overrides) -> Outcome<Grammar> {
        let (path, text) = (Path::new(argument), argument.to_string_lossy());
        let mut options = ReadOptions::new();
        let bytes = if argument == STANDARD_INPUT || path.exists() {
            options = options.file_name(path);
            options = self.options.encoding.iter().fold(options, ReadOptions::encoding);
            self.origin = files::origin(path);
            self.files.read(path)?
        } else if holds_arrow(&text) {
            self.origin = "argument".into();
            argument.as_encoded_bytes().to_vec()
        } else {
            let help = "a grammar is a file, - for standard input, or rules in quotes such as 'S -> aSb | ε'";
            return Err(Failure::advised(format!("there is no file {text}"), help));
        };
        options = self.options.start.iter().chain(&own.start).fold(options, ReadOptions::start);
        options = own.epsilon.iter().fold(self.with_common_options(options), ReadOptions::epsilon);
        options = own.notation.into_iter().fold(options, ReadOptions::notation);
        options = options.open_with(self.files.opener());
        let reading = Grammar::read(&bytes, &options).map_err(|error| Failure::of(error, Some(&self.origin)))?;
        self.warn(&reading.warnings, Some(&self.origin.clone()))?;
        Ok(self.as_asked(reading.grammar))
    }

    /// Adds the options that hold for every grammar of a call.
    pub fn with_common_options(&self, mut options: ReadOptions) -> ReadOptions {
        options = self.options.epsilon.iter().fold(options, ReadOptions::epsilon);
        options = self.options.notation.into_iter().fold(options, ReadOptions::notation);
        options = self.options.lexer.iter().fold(options, ReadOptions::lexer);
        options = self.options.include.iter().fold(options, ReadOptions::include);
        options = self.options.token.iter().fold(options, ReadOptions::token);
        self.options.skip.iter().fold(options, ReadOptions::skip)
    }

    /// Without its lexer or its precedence, if the options say so.
    pub fn as_asked(&self, grammar: Grammar) -> Grammar {
        let grammar = if self.options.as_tokens { grammar.without_lexer() } else { grammar };
        if self.options.ignore_precedence { grammar.without_precedence() } else { grammar }
    }

    /// The grammar as written, and any number of words.
    pub fn read_any_words(&mut self, input: &WordInput) -> Outcome<(Grammar, Vec<Word>)> {
        let grammar = self.read_grammar(&input.grammar)?;
        let mut list = if input.sentential { WordList::sentential(&grammar) } else { WordList::new(&grammar) };
        list = list.limits(self.limits.clone());
        list = self.options.epsilon.iter().fold(list, WordList::epsilon);
        list = self.options.encoding.iter().fold(list, WordList::encoding);
        for text in &input.typed {
            if Path::new(text).extension().is_some() && Path::new(text).is_file() {
                messages::note(format!("`{text}` is taken as a word; for the file of that name, put --file before it"));
            }
            list.add_typed(text)?;
        }
        if let Some(path) = &input.list {
            list.add_lines(&files::origin(path), &self.files.read(path)?)?;
        }
        for path in &input.file {
            list.add_file(&files::origin(path), &self.files.read(path)?)?;
        }
        self.warn(list.warnings(), None)?;
        Ok((grammar, list.into_words()))
    }

    /// At least one word.
    pub fn read_words(&mut self, input: &WordInput) -> Outcome<Vec<Word>> {
        let (_, words) = self.read_any_words(input)?;
        if words.is_empty() { Err(no_word()) } else { Ok(words) }
    }

    pub fn read_word(&mut self, input: &WordInput) -> Outcome<Word> {
        let (_, word) = self.read_optional_word(input, "this command takes")?;
        word.ok_or_else(no_word)
    }

    /// `what` begins the sentence that refuses several.
    pub fn read_optional_word(&mut self, input: &WordInput, what: &str) -> Outcome<(Grammar, Option<Word>)> {
        let (grammar, mut words) = self.read_any_words(input)?;
        if words.len() > 1 {
            let refusal = format!("{what} one word, and {} are given", words.len());
            return Err(Failure::advised(refusal, "put a word with blanks in quotes"));
        }
        Ok((grammar, words.pop()))
    }
}

fn no_word() -> Failure {
    Failure::advised("no word is given", "type it after the grammar, or use --words or --file; '' is the empty word")
}
