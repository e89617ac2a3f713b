//! One handle for the answers to all questions.

use std::any::Any;
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use gramlens::answer::{Answer as _, Fix, Lint, Marks, Normalization, WordCounts, Words};
use gramlens::explain::{Explain, Report, TextStyle};
use gramlens::{Diagnostic, Error, Limit, Picture};
use pyo3::prelude::*;

use crate::grammar::Grammar;
use crate::tree::{Drawing, Tree, draw};
use crate::work::{Bounds, Result, aside, here};
use crate::{errors, json};

/// The library's `Answer` and `Explain`, in a form that can stand behind a pointer.
pub trait Shown: Any + Send + Sync {
    fn status(&self) -> (bool, Option<Limit>);
    fn diagnostics(&self) -> Vec<Diagnostic>;
    fn remarks(&self) -> Vec<String>;
    fn json(&self, out: &mut Buffer) -> io::Result<()>;
    fn text(&self, out: &mut Buffer) -> io::Result<()>;
    fn html(&self) -> Result<String>;
    fn page(&self, title: &str) -> Result<String>;
    fn figure(&self) -> Option<Picture<'_>>;
}

impl<A: Explain + Any + Send + Sync> Shown for A {
    fn status(&self) -> (bool, Option<Limit>) {
        (self.is_yes(), self.limit())
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        self.warnings()
    }

    fn remarks(&self) -> Vec<String> {
        self.notes()
    }

    fn json(&self, out: &mut Buffer) -> io::Result<()> {
        self.write_json(out)
    }

    fn text(&self, out: &mut Buffer) -> io::Result<()> {
        self.write_text(out, &TextStyle::new().settings(errors::keyword))
    }

    fn html(&self) -> Result<String> {
        self.to_html()
    }

    fn page(&self, title: &str) -> Result<String> {
        self.to_page(title)
    }

    fn figure(&self) -> Option<Picture<'_>> {
        self.picture()
    }
}

/// A report has no wording but its page.
pub struct Page(pub Report);

impl Shown for Page {
    fn status(&self) -> (bool, Option<Limit>) {
        (self.0.is_yes(), self.0.limit())
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        self.0.warnings()
    }

    fn remarks(&self) -> Vec<String> {
        self.0.left_out().to_vec()
    }

    fn json(&self, out: &mut Buffer) -> io::Result<()> {
        self.0.write_json(out)
    }

    fn text(&self, out: &mut Buffer) -> io::Result<()> {
        io::Write::write_all(out, self.0.page().as_bytes())
    }

    fn html(&self) -> Result<String> {
        let main = self.0.page().split_once("<main>").and_then(|(_, rest)| rest.rsplit_once("</main>"));
        main.map(|(main, _)| main.to_owned()).ok_or_else(|| Error::Internal("the report has no main part".into()))
    }

    fn page(&self, _: &str) -> Result<String> {
        Ok(self.0.page().to_owned())
    }

    fn figure(&self) -> Option<Picture<'_>> {
        None
    }
}

/// What the command would stream is held whole here, so it counts towards the memory limit.
pub struct Buffer {
    bytes: Vec<u8>,
    most: u64,
}

impl io::Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if (self.bytes.len() + bytes.len()) as u64 > self.most || self.bytes.try_reserve(bytes.len()).is_err() {
            return Err(Error::Limit(Limit::Memory).into());
        }
        self.bytes.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[pyclass(frozen, module = "gramlens._native")]
pub struct Answer {
    inner: Arc<dyn Shown>,
    bounds: Bounds,
    /// Those of the JSON, in its order. From their JSON they could not be drawn.
    #[pyo3(get)]
    trees: Vec<Tree>,
    /// Likewise.
    grammars: Vec<gramlens::Grammar>,
}

impl Answer {
    pub fn new(inner: impl Shown) -> Self {
        Self { inner: Arc::new(inner), bounds: Bounds::default(), trees: Vec::new(), grammars: Vec::new() }
    }

    pub fn with_trees<A: Shown>(inner: A, trees: impl FnOnce(&A) -> Vec<gramlens::Tree>) -> Self {
        Self { trees: trees(&inner).into_iter().map(Tree::from).collect(), ..Self::new(inner) }
    }

    pub fn with_grammars<A: Shown>(inner: A, grammars: impl FnOnce(&A) -> Vec<gramlens::Grammar>) -> Self {
        Self { grammars: grammars(&inner), ..Self::new(inner) }
    }

    pub fn within(self, bounds: Bounds) -> Self {
        Self { bounds, ..self }
    }

    fn apply<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&dyn Shown) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let inner = Arc::clone(&self.inner);
        aside(py, move || work(&*inner))
    }

    fn written(&self, py: Python<'_>, write: fn(&dyn Shown, &mut Buffer) -> io::Result<()>) -> PyResult<String> {
        let mut out = Buffer { bytes: Vec::new(), most: self.bounds.max_memory() };
        self.apply(py, move |answer| {
            write(answer, &mut out).map_err(errors::of_writing)?;
            String::from_utf8(out.bytes).map_err(|error| Error::Internal(error.to_string()))
        })
    }
}

fn of_type<A: Any>(answer: &dyn Shown) -> Result<&A> {
    (answer as &dyn Any).downcast_ref().ok_or_else(|| Error::Internal("this answer is to another question".into()))
}

#[pymethods]
impl Answer {
    #[getter]
    fn grammars(&self) -> Vec<Grammar> {
        self.grammars.iter().cloned().map(Grammar::from).collect()
    }

    /// Whether it is yes, and the JSON of the limit that cut it short.
    fn status(&self, py: Python<'_>) -> PyResult<(bool, Option<String>)> {
        here(py, || {
            let (is_yes, limit) = self.inner.status();
            Ok((is_yes, limit.as_ref().map(json::text_of).transpose()?))
        })
    }

    fn warnings(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        here(py, || Ok(errors::warnings(&self.inner.diagnostics())))
    }

    fn notes(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        self.apply(py, |answer| Ok(answer.remarks()))
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        self.written(py, |answer, out| answer.json(out))
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.written(py, |answer, out| answer.text(out))
    }

    fn html(&self, py: Python<'_>) -> PyResult<String> {
        self.apply(py, |answer| answer.html())
    }

    fn page(&self, py: Python<'_>, title: String) -> PyResult<String> {
        self.apply(py, move |answer| answer.page(&title))
    }

    fn draw(&self, py: Python<'_>, name: PathBuf) -> PyResult<Option<Drawing>> {
        self.apply(py, move |answer| answer.figure().map(|picture| draw(picture, &name)).transpose())
    }

    fn sarif(&self, py: Python<'_>) -> PyResult<String> {
        self.apply(py, |answer| Ok(of_type::<Lint>(answer)?.to_sarif()))
    }

    fn baseline(&self, py: Python<'_>) -> PyResult<String> {
        self.apply(py, |answer| Ok(of_type::<Lint>(answer)?.renewed_baseline()))
    }

    fn grammar_file(&self, py: Python<'_>, name: PathBuf) -> PyResult<String> {
        self.apply(py, move |answer| of_type::<Normalization>(answer)?.file_text(&name))
    }

    fn fixed_file(&self, py: Python<'_>, name: PathBuf) -> PyResult<Vec<u8>> {
        self.apply(py, move |answer| of_type::<Fix>(answer)?.file_bytes(&name))
    }

    fn csv(&self, py: Python<'_>) -> PyResult<String> {
        self.apply(py, |answer| Ok(of_type::<Marks>(answer)?.to_csv()))
    }

    fn latex(&self, py: Python<'_>) -> PyResult<String> {
        self.apply(py, |answer| of_type::<Normalization>(answer)?.to_latex())
    }

    /// The tokens of each word; or each length with its two counts.
    fn stream(&self, py: Python<'_>) -> PyResult<Stream> {
        here(py, || {
            let rows: Rows = match of_type::<Words>(&*self.inner) {
                Ok(words) => Box::new(words.stream().map(|word| Ok(word?.tokens().map(String::from).collect()))),
                Err(_) => {
                    let counts = of_type::<WordCounts>(&*self.inner)?.stream();
                    Box::new(counts.map(|row| row.map(|row| vec![row.length.to_string(), row.words, row.ambiguous])))
                }
            };
            Ok(Stream(Mutex::new(rows)))
        })
    }
}

type Rows = Box<dyn Iterator<Item = Result<Vec<String>>> + Send>;

#[pyclass(frozen, module = "gramlens._native")]
pub struct Stream(Mutex<Rows>);

#[pymethods]
impl Stream {
    fn next(&self, py: Python<'_>) -> PyResult<Option<Vec<String>>> {
        here(py, || self.0.lock().unwrap_or_else(PoisonError::into_inner).next().transpose())
    }
}

#[pyfunction]
pub fn style_sheet() -> String {
    gramlens::explain::style_sheet()
}
