//! Grammars, their words, and their prepared parsers.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use gramlens::ReadOptions;
use gramlens::answer::{Submission, WordList};
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use crate::tree::Tree;
use crate::work::{Bounds, Result, aside, here};
use crate::{errors, json};

/// One more than the library takes, which is enough for it to refuse an endless file.
const MOST_BYTES: u64 = (256 << 20) + 1;

/// The contents of an ANTLR grammar's other files.
type Files = HashMap<OsString, Vec<u8>>;

/// `Source` of `_reading.py`.
#[derive(FromPyObject)]
pub struct Source {
    data: Vec<u8>,
    file_name: Option<PathBuf>,
    notation: Option<String>,
    start: Option<String>,
    encoding: Option<String>,
    epsilon: Option<String>,
    lexer: Option<PathBuf>,
    include: Vec<PathBuf>,
    token: Vec<String>,
    skip: Vec<String>,
    as_tokens: bool,
    ignore_precedence: bool,
    /// Given when a pickle is loaded, which must not depend on the disk.
    files: Option<Files>,
}

impl Source {
    /// All but the way to open other files.
    fn options(&self) -> Result<ReadOptions> {
        let mut options = ReadOptions::new();
        if let Some(name) = &self.notation {
            options = options.notation(name.parse()?);
        }
        options = self.file_name.iter().fold(options, ReadOptions::file_name);
        options = self.start.iter().fold(options, ReadOptions::start);
        options = self.encoding.iter().fold(options, ReadOptions::encoding);
        options = self.epsilon.iter().fold(options, ReadOptions::epsilon);
        options = self.lexer.iter().fold(options, ReadOptions::lexer);
        options = self.include.iter().fold(options, ReadOptions::include);
        options = self.token.iter().fold(options, ReadOptions::token);
        Ok(self.skip.iter().fold(options, ReadOptions::skip))
    }

    fn as_asked(&self, grammar: gramlens::Grammar) -> gramlens::Grammar {
        let grammar = if self.as_tokens { grammar.without_lexer() } else { grammar };
        if self.ignore_precedence { grammar.without_precedence() } else { grammar }
    }

    pub fn into_submission(self, name: String) -> Result<Submission> {
        let options = self.options()?.open_with(read_file);
        Ok(Submission::read(name, &self.data, &options).map(|grammar| self.as_asked(grammar)))
    }

    fn read(mut self) -> Result<(Grammar, Files)> {
        let pickled = self.files.take();
        let opened = Arc::new(Mutex::new(Files::new()));
        let record = Arc::clone(&opened);
        let options = self.options()?.open_with(move |path| {
            let bytes = match &pickled {
                Some(files) => files.get(path.as_os_str()).cloned().ok_or(io::ErrorKind::NotFound)?,
                None => read_file(path)?,
            };
            record.lock().unwrap_or_else(PoisonError::into_inner).insert(path.into(), bytes.clone());
            Ok(bytes)
        });
        let reading = gramlens::Grammar::read(&self.data, &options)?;
        let grammar = self.as_asked(reading.grammar);
        let files = std::mem::take(&mut *opened.lock().unwrap_or_else(PoisonError::into_inner));
        Ok((Grammar { warnings: errors::warnings(&reading.warnings), ..Grammar::from(grammar) }, files))
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[pyclass(frozen, module = "gramlens._native")]
pub struct Grammar {
    pub inner: gramlens::Grammar,
    #[pyo3(get)]
    warnings: Vec<String>,
    /// An empty list to clone, since making one rewrites the grammar.
    sentential: OnceLock<WordList>,
}

impl From<gramlens::Grammar> for Grammar {
    fn from(inner: gramlens::Grammar) -> Self {
        Self { inner, warnings: Vec::new(), sentential: OnceLock::new() }
    }
}

/// A word as a user gives it: a text, a file's name and contents, or tokens.
enum Given {
    Typed(String),
    File((String, Vec<u8>)),
    Tokens(Vec<String>),
}

impl Given {
    fn of(word: &Bound<'_, PyAny>) -> PyResult<Self> {
        if word.is_instance_of::<PyString>() {
            word.extract().map(Self::Typed)
        } else if word.is_instance_of::<PyTuple>() {
            word.extract().map(Self::File)
        } else {
            word.extract().map(Self::Tokens)
        }
    }
}

#[pymethods]
impl Grammar {
    #[staticmethod]
    fn read(py: Python<'_>, source: Source) -> PyResult<(Self, Files)> {
        aside(py, || source.read())
    }

    #[getter]
    fn start(&self) -> &str {
        self.inner.start()
    }

    #[getter]
    fn nonterminals(&self) -> Vec<&str> {
        self.inner.nonterminals().collect()
    }

    #[getter]
    fn terminals(&self) -> Vec<&str> {
        self.inner.terminals().collect()
    }

    #[getter]
    fn notation(&self) -> String {
        self.inner.notation().to_string()
    }

    #[getter]
    fn has_lexer(&self) -> bool {
        self.inner.has_lexer()
    }

    /// The line of each rule.
    fn lines(&self, py: Python<'_>) -> PyResult<Vec<Option<usize>>> {
        here(py, || Ok(self.inner.productions().map(|rule| rule.line()).collect()))
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        let grammar = self.inner.clone();
        aside(py, move || Ok(grammar.to_string()))
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        here(py, || json::text_of(&self.inner))
    }

    fn word(
        &self,
        py: Python<'_>,
        given: &Bound<'_, PyAny>,
        sentential: bool,
        epsilon: Option<String>,
        encoding: Option<String>,
        bounds: Bounds,
    ) -> PyResult<Word> {
        let given = Given::of(given)?;
        here(py, || {
            let mut list = match sentential {
                true => self.sentential.get_or_init(|| WordList::sentential(&self.inner)).clone(),
                false => WordList::new(&self.inner),
            };
            list = epsilon.into_iter().fold(list.limits(bounds.limits()), WordList::epsilon);
            list = encoding.into_iter().fold(list, WordList::encoding);
            match given {
                Given::Typed(text) => list.add_typed(&text)?,
                Given::File((name, bytes)) => list.add_file(&name, &bytes)?,
                Given::Tokens(tokens) => list.add_tokens(tokens)?,
            }
            Ok(Word { warnings: errors::warnings(list.warnings()), inner: Arc::new(list.into_words().remove(0)) })
        })
    }

    fn parser(&self, py: Python<'_>, bounds: Bounds) -> PyResult<Parser> {
        let grammar = self.inner.clone();
        aside(py, move || Ok(Parser(Arc::new(gramlens::Parser::with_limits(&grammar, &bounds.limits())?))))
    }
}

#[pyclass(frozen, module = "gramlens._native")]
pub struct Word {
    pub inner: Arc<gramlens::Word>,
    #[pyo3(get)]
    warnings: Vec<String>,
}

#[pymethods]
impl Word {
    #[getter]
    fn length(&self) -> usize {
        self.inner.len()
    }
}

/// It knows no sentential forms.
#[pyclass(frozen, module = "gramlens._native")]
pub struct Parser(Arc<gramlens::Parser>);

#[pymethods]
impl Parser {
    fn accepts(&self, py: Python<'_>, word: &Word) -> PyResult<bool> {
        // The library may share a long word between two threads.
        const LONG_WORD: usize = 1_000;
        if word.inner.len() < LONG_WORD {
            return here(py, || self.0.accepts(&word.inner));
        }
        let (parser, word) = (Arc::clone(&self.0), Arc::clone(&word.inner));
        aside(py, move || parser.accepts(&word))
    }

    /// As in JSON.
    fn count(&self, py: Python<'_>, word: &Word) -> PyResult<String> {
        let (parser, word) = (Arc::clone(&self.0), Arc::clone(&word.inner));
        aside(py, move || Ok(parser.count(&word)?.to_string()))
    }

    fn trees(&self, py: Python<'_>, word: &Word, skip: u64, take: u64) -> PyResult<Vec<Tree>> {
        let (parser, word) = (Arc::clone(&self.0), Arc::clone(&word.inner));
        aside(py, move || Ok(parser.trees(&word, skip..skip + take)?.into_iter().map(Tree::from).collect()))
    }
}
