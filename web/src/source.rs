//! A grammar as the page holds it: texts, and the options for reading them.

use std::io::ErrorKind;
use std::sync::mpsc::{self, Sender};

use gramlens::{Diagnostic, Error, Grammar, ReadOptions, Reading};
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Deserialize, Serialize)]
pub struct File {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
pub struct Source {
    pub text: String,
    pub file: Option<String>,
    /// Where an ANTLR grammar finds its lexer and its imports.
    pub others: Vec<File>,
    pub notation: Option<String>,
    pub start: Option<String>,
    pub epsilon: Option<String>,
    pub lexer: Option<String>,
    pub tokens: Vec<String>,
    pub skipped: Vec<String>,
    pub as_tokens: bool,
    pub ignore_precedence: bool,
}

impl Source {
    pub fn read(&self) -> Result<Reading, Error> {
        self.read_telling(mpsc::channel().0)
    }

    /// The grammar that questions are about, and the warnings of its reading.
    pub fn grammar(&self) -> Result<(Grammar, Vec<Diagnostic>), Error> {
        let Reading { grammar, warnings, .. } = self.read()?;
        let grammar = if self.as_tokens { grammar.without_lexer() } else { grammar };
        Ok((if self.ignore_precedence { grammar.without_precedence() } else { grammar }, warnings))
    }

    /// Whether it can be read, and the names of the other files that the reader takes.
    pub fn try_reading(&self) -> (bool, Vec<String>) {
        let (sender, names) = mpsc::channel();
        (self.read_telling(sender).is_ok(), names.try_iter().collect())
    }

    /// The text of the file that a diagnostic names.
    pub fn text_of(&self, name: Option<&str>) -> Option<&str> {
        match name {
            Some(name) if Some(name) != self.file.as_deref() => {
                self.others.iter().find(|file| file.name == name).map(|file| file.text.as_str())
            }
            _ => Some(&self.text),
        }
    }

    fn read_telling(&self, opened: Sender<String>) -> Result<Reading, Error> {
        // The texts are decoded already, whatever a JFLAP file says of itself.
        let mut options = ReadOptions::new().encoding("utf-8");
        if let Some(name) = &self.notation {
            options = options.notation(name.parse()?);
        }
        options = self.file.iter().fold(options, ReadOptions::file_name);
        options = self.start.iter().fold(options, ReadOptions::start);
        options = self.epsilon.iter().fold(options, ReadOptions::epsilon);
        options = self.lexer.iter().fold(options, ReadOptions::lexer);
        options = self.tokens.iter().fold(options, ReadOptions::token);
        options = self.skipped.iter().fold(options, ReadOptions::skip);
        let others = self.others.clone();
        options = options.open_with(move |path| {
            let file = others.iter().find(|file| path.as_os_str() == file.name.as_str()).ok_or(ErrorKind::NotFound)?;
            // Nobody need be listening.
            let _ = opened.send(file.name.clone());
            Ok(file.text.clone().into_bytes())
        });
        Grammar::read(self.text.as_bytes(), &options)
    }
}
