//! Finds and reads the files of one grammar: its imports, its lexer, and the imports of that.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::parser::parse;
use super::syntax::{Name, Role, Specification};
use crate::grammar::SourceFile;
use crate::notation::ReadOptions;
use crate::notation::decode::{Cleaning, decode};
use crate::notation::offsets::trace_to_file;
use crate::notation::source::Source;
use crate::support::{Code, Diagnostic, Error, Result, Setting};

const MAX_FILES: usize = 1000;
const LOOK_ELSEWHERE: &str = "put it beside this file, or name its folder";

struct File {
    path: Option<PathBuf>,
    name: Option<String>,
    bytes: Vec<u8>,
    /// Only its line ends are cleaned, since a literal means exactly its characters.
    text: String,
}

pub(super) struct Files<'o> {
    options: &'o ReadOptions,
    list: Vec<File>,
    pub warnings: Vec<Diagnostic>,
}

impl<'o> Files<'o> {
    pub fn new(options: &'o ReadOptions) -> Self {
        Self { options, list: Vec::new(), warnings: Vec::new() }
    }

    /// The grammar that was asked for, with all that it imports.
    pub fn root(&mut self, bytes: &[u8]) -> Result<Specification> {
        let root = self.add(self.options.file_name.clone(), self.options.shown_file_name(), bytes.to_vec())?;
        self.with_imports(root)
    }

    /// The grammar that has the lexer of `root`, if that is another one.
    pub fn lexer_of(&mut self, root: &Specification) -> Result<Option<Specification>> {
        if let Some(path) = &self.options.lexer {
            let missing = || Diagnostic::new(Code::MissingFile, format!("there is no file {}", path.display()));
            let lexer = self.open(path)?.ok_or_else(missing)?;
            return self.with_imports(lexer).map(Some);
        }
        let has_own = root.role != Role::Parser && root.rules.iter().any(|rule| rule.name.is_token());
        let Some(name) = root.options.get("tokenVocab").filter(|_| !has_own) else { return Ok(None) };
        let mut lexer = self.find(&name.text, name)?;
        // The lexer of a combined grammar G is called GLexer.
        if let (None, Some(combined)) = (&lexer, name.text.strip_suffix("Lexer")) {
            lexer = self.find(combined, name)?.filter(|found| found.role == Role::Combined);
        }
        lexer.map(|lexer| self.with_imports(lexer)).transpose()
    }

    /// Imports are taken depth first, and the first definition of a name wins.
    fn with_imports(&mut self, mut root: Specification) -> Result<Specification> {
        self.refuse_repeats(&root)?;
        let mut defined: FxHashSet<_> = root.rules.iter().map(|rule| rule.name.text.clone()).collect();
        let mut imported = FxHashSet::from_iter([root.name.text.clone()]);
        let mut open: Vec<Name> = root.imports.iter().rev().cloned().collect();
        while let Some(name) = open.pop() {
            if !imported.insert(name.text.clone()) {
                continue;
            }
            let Some(import) = self.find(&name.text, &name)? else {
                let missing = self.diagnostic(Code::MissingFile, &name, format!("{}.g4 is not found", name.text));
                return Err(missing.with_help(LOOK_ELSEWHERE).with_setting(Setting::Include).into());
            };
            self.refuse_repeats(&import)?;
            open.extend(import.imports.into_iter().rev());
            root.rules.extend(import.rules.into_iter().filter(|rule| defined.insert(rule.name.text.clone())));
            root.tokens.extend(import.tokens);
            root.channels.extend(import.channels);
            root.modes.extend(import.modes);
            root.lexer_members = root.lexer_members.or(import.lexer_members);
        }
        Ok(root)
    }

    fn refuse_repeats(&self, file: &Specification) -> Result<()> {
        let mut defined = FxHashSet::default();
        match file.rules.iter().map(|rule| &rule.name).find(|name| !defined.insert(&name.text)) {
            Some(name) => {
                let twice = self.diagnostic(Code::SymbolClash, name, format!("`{}` is defined twice", name.text));
                Err(twice.with_help("join the alternatives in one rule").into())
            }
            None => Ok(()),
        }
    }

    /// Looks beside the file that names it, then beside the first file, and then in the folders that were named.
    fn find(&mut self, stem: &str, wanted_by: &Name) -> Result<Option<Specification>> {
        let beside = |file: usize| self.list[file].path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let folders =
            [beside(wanted_by.at.file), beside(0)].into_iter().chain(self.options.includes.iter().map(|it| &**it));
        let paths: Vec<_> = folders.map(|folder| folder.join(format!("{stem}.g4"))).collect();
        paths.iter().find_map(|path| self.open(path).transpose()).transpose()
    }

    fn open(&mut self, path: &Path) -> Result<Option<Specification>> {
        let name = path.display().to_string();
        match self.options.opener.as_ref().map(|open| open.0(path)) {
            Some(Ok(bytes)) => self.add(Some(path.to_owned()), Some(name), bytes).map(Some),
            Some(Err(error)) if error.kind() != ErrorKind::NotFound => {
                Err(Diagnostic::new(Code::MissingFile, format!("cannot read {name}: {error}")).into())
            }
            _ => Ok(None),
        }
    }

    fn add(&mut self, path: Option<PathBuf>, name: Option<String>, bytes: Vec<u8>) -> Result<Specification> {
        if self.list.len() == MAX_FILES {
            return Err(Diagnostic::new(Code::TooLarge, format!("the grammar has more than {MAX_FILES} files")).into());
        }
        let decoded = decode(&bytes, self.options.encoding.as_deref()).map_err(|error| error.about(name.as_deref()))?;
        let text = Cleaning::LineEnds.apply(&decoded.text).into_owned();
        self.list.push(File { path, name, bytes, text });
        let source = self.source(self.list.len() - 1);
        let specification = parse(&source)?;
        let warnings = source.take_warnings();
        self.warnings.extend(warnings);
        Ok(specification)
    }

    fn source(&self, file: usize) -> Source<'_> {
        Source::of_file(&self.list[file].text, file as u32)
    }

    pub fn sources(&self) -> Vec<Source<'_>> {
        (0..self.list.len()).map(|file| self.source(file)).collect()
    }

    /// Whether a file's characters beyond ASCII are a guess.
    pub fn is_guessed(&self, file: usize) -> bool {
        decode(&self.list[file].bytes, self.options.encoding.as_deref()).is_ok_and(|decoded| decoded.is_guess())
    }

    fn diagnostic(&self, code: Code, name: &Name, message: String) -> Diagnostic {
        self.source(name.at.file).diagnostic(code, name.at.span, message)
    }

    /// Gives the diagnostic the name of its file, and a range in the bytes of that.
    pub fn locate(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let index = diagnostic.source().map_or(0, |(place, _)| place.file as usize);
        let Some(file) = self.list.get(index).filter(|_| diagnostic.file().is_none()) else { return diagnostic };
        if let Ok(decoded) = decode(&file.bytes, self.options.encoding.as_deref()) {
            trace_to_file(std::slice::from_mut(&mut diagnostic), &decoded, Cleaning::LineEnds);
        }
        diagnostic.about(file.name.as_deref())
    }

    pub fn locate_error(&self, error: Error) -> Error {
        if let Error::Input(cause) = error { self.locate(cause).into() } else { error }
    }

    pub fn into_provenance(self) -> Vec<SourceFile> {
        self.list.into_iter().map(|file| SourceFile { name: file.name, text: file.text.into() }).collect()
    }
}
