//! Sequences of tokens.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Grammar, Terminal, TerminalKind};
use crate::support::Diagnostic;

/// A sequence of tokens, made by [`Grammar::word`] or found by a search.
///
/// ```
/// let grammar: gramlens::Grammar = "E -> E + E | id".parse()?;
/// let word = grammar.word("id+id")?;
/// assert!(word.tokens().eq(["id", "+", "id"]));
/// assert_eq!((word.len(), word.is_empty()), (3, false));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Clone)]
pub struct Word {
    grammar: Grammar,
    terminals: Vec<Terminal>,
    /// The tokens end to end, and where each stops.
    names: String,
    ends: Vec<u32>,
    lexed: Option<Arc<Lexed>>,
    file: Option<Arc<WordFile>>,
    /// About a typed word. Those about a file are in `file`.
    warning: Option<Diagnostic>,
}

/// What a lexer made a word of.
#[derive(Debug)]
pub(crate) struct Lexed {
    pub text: String,
    /// The bytes of each token.
    pub spans: Vec<Range<u32>>,
}

/// The file that a word was read from.
#[derive(Debug)]
pub(crate) struct WordFile {
    pub name: String,
    /// The word's line in a list of words; `None` if the whole file is the word.
    pub line: Option<usize>,
    pub text: String,
    /// Those about a whole list go with its first word.
    pub warnings: Vec<Diagnostic>,
}

impl Word {
    pub(crate) fn empty(grammar: &Grammar) -> Self {
        Self {
            grammar: grammar.clone(),
            terminals: Vec::new(),
            names: String::new(),
            ends: Vec::new(),
            lexed: None,
            file: None,
            warning: None,
        }
    }

    /// The word of these terminals, each class shown by a readable member.
    pub(crate) fn of(grammar: &Grammar, terminals: impl IntoIterator<Item = Terminal>) -> Self {
        let mut word = Self::empty(grammar);
        for terminal in terminals {
            word.push(terminal, &grammar.terminal(terminal).text);
        }
        word
    }

    /// `text` is a literal's name, the member of a class, or what was typed for [`Terminal::UNKNOWN`].
    pub(crate) fn push(&mut self, terminal: Terminal, text: &str) {
        self.terminals.push(terminal);
        self.names.push_str(text);
        self.ends.push(self.names.len() as u32);
    }

    pub(super) fn bytes(&self) -> usize {
        self.names.len() + 8 * self.len()
    }

    pub(super) fn lexed_from(self, text: &str, spans: Vec<Range<u32>>) -> Self {
        Self { lexed: Some(Arc::new(Lexed { text: text.to_owned(), spans })), ..self }
    }

    pub(crate) fn lexed(&self) -> Option<&Lexed> {
        self.lexed.as_deref()
    }

    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let mut part = Self::empty(&self.grammar);
        range.clone().for_each(|at| part.push(self.terminals[at], self.token(at)));
        let Some(Lexed { text, spans }) = self.lexed() else { return part };
        let spans = &spans[range];
        let (from, to) = spans.first().zip(spans.last()).map_or((0, 0), |(first, last)| (first.start, last.end));
        let shifted = spans.iter().map(|span| span.start - from..span.end - from).collect();
        part.lexed_from(&text[from as usize..to as usize], shifted)
    }

    /// The same texts as a word of another grammar.
    pub(crate) fn in_grammar(&self, grammar: &Grammar) -> Self {
        let (mut literals, mut classes) = (FxHashMap::default(), Vec::new());
        for terminal in grammar.rules().terminals() {
            match &grammar.terminal(terminal).kind {
                TerminalKind::Class(members) => classes.push((members, terminal)),
                _ => drop(literals.entry(grammar.name(terminal)).or_insert(terminal)),
            }
        }
        let in_class = |text: &str| {
            let character = text.parse().ok()?;
            classes.iter().find(|(members, _)| members.contains(character)).map(|&(_, terminal)| terminal)
        };
        let terminal = |text| literals.get(text).copied().or_else(|| in_class(text)).unwrap_or(Terminal::UNKNOWN);
        Self { grammar: grammar.clone(), terminals: self.tokens().map(terminal).collect(), ..self.clone() }
    }

    pub(crate) fn read_from(self, file: WordFile) -> Self {
        Self { file: Some(Arc::new(file)), ..self }
    }

    pub(crate) fn with_warning(self, warning: Option<Diagnostic>) -> Self {
        Self { warning, ..self }
    }

    /// What was doubtful in its reading.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        self.file.iter().flat_map(|file| &file.warnings).chain(&self.warning)
    }

    pub(crate) fn file(&self) -> Option<&WordFile> {
        self.file.as_deref()
    }

    /// The name of the file that is this one word.
    pub(crate) fn whole_file(&self) -> Option<&str> {
        self.file().filter(|file| file.line.is_none()).map(|file| file.name.as_str())
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    pub(crate) fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    pub(crate) fn token(&self, at: usize) -> &str {
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.names[start as usize..self.ends[at] as usize]
    }

    /// The text that a lexer made a token of.
    pub(crate) fn lexeme(&self, at: usize) -> Option<&str> {
        self.lexed().map(|Lexed { text, spans }| &text[spans[at].start as usize..spans[at].end as usize])
    }

    /// A token as people see it: its lexeme, unless that is missing or empty.
    pub(crate) fn shown_token(&self, at: usize) -> &str {
        self.lexeme(at).filter(|lexeme| !lexeme.is_empty()).unwrap_or(self.token(at))
    }

    /// If the grammar [has a lexer](Grammar::has_lexer): the text that it makes these tokens of. A word that a
    /// search found has none if no such text was found.
    pub fn text(&self) -> Option<&str> {
        self.lexed().map(|lexed| lexed.text.as_str())
    }

    /// The texts that are no terminal of the grammar, each once.
    pub(crate) fn unknown_tokens(&self) -> Vec<&str> {
        let unknown = self.terminals.iter().positions(|&terminal| terminal == Terminal::UNKNOWN);
        unknown.map(|at| self.token(at)).unique().collect()
    }

    /// The text of each token, or its name if the grammar has a lexer.
    pub fn tokens(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len()).map(|at| self.token(at))
    }

    /// The number of tokens.
    pub fn len(&self) -> usize {
        self.terminals.len()
    }

    /// Whether this is ε.
    pub fn is_empty(&self) -> bool {
        self.terminals.is_empty()
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.names == other.names && self.ends == other.ends
    }
}

impl Eq for Word {}

impl std::fmt::Debug for Word {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_list().entries(self.tokens()).finish()
    }
}
