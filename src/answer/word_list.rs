//! Words as users give them: typed, one a line, or a whole file.

use crate::grammar::{Grammar, Word, WordFile};
use crate::notation::{WordSource, decode_exactly, decode_text, decode_word, skipped_blank};
use crate::support::{Code, Diagnostic, Limits, Result};

/// Words of one list that get a warning of their own about a skipped blank.
const MAX_SKIPPED_BLANKS: usize = 10;

/// Collects the words that a question is about. For one typed word, [`Grammar::word`] is enough.
/// A word from a file remembers it, so that answers can give lines and columns.
///
/// ```
/// use gramlens::Grammar;
/// use gramlens::answer::WordList;
///
/// let grammar: Grammar = "S -> aSb | ε".parse()?;
/// let mut list = WordList::sentential(&grammar);
/// list.add_typed("aSb")?;
/// list.add_lines("words.txt", b"ab\n\naabb\n")?;
/// assert_eq!(list.warnings()[0].code(), "blank-lines");
/// assert!(list.into_words().iter().map(|word| word.len()).eq([3, 2, 4]));
/// # Ok::<(), gramlens::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct WordList {
    grammar: Grammar,
    epsilon: Option<String>,
    encoding: Option<String>,
    limits: Limits,
    words: Vec<Word>,
    warnings: Vec<Diagnostic>,
}

impl WordList {
    /// An empty list of words of the grammar's terminals.
    pub fn new(grammar: &Grammar) -> Self {
        let (epsilon, encoding, limits, words, warnings) = Default::default();
        Self { grammar: grammar.clone(), epsilon, encoding, limits, words, warnings }
    }

    /// An empty list of words that may hold nonterminals too, which are then leaves of their trees.
    pub fn sentential(grammar: &Grammar) -> Self {
        Self::new(&grammar.sentential())
    }

    /// A further spelling of the empty word.
    #[must_use]
    pub fn epsilon(mut self, text: impl Into<String>) -> Self {
        self.epsilon = Some(text.into());
        self
    }

    /// The encoding of files, in place of the detected one.
    #[must_use]
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.encoding = Some(name.into());
        self
    }

    /// The limits on a grammar's lexer, which hold afresh for each word.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Adds one word.
    pub fn add_typed(&mut self, text: &str) -> Result<()> {
        let word = self.split(text)?;
        let warning = skipped_blank(&word, text, WordSource::Typed)?;
        self.warnings.extend(warning.clone());
        self.words.push(word.with_warning(warning));
        Ok(())
    }

    /// Adds the word of exactly these tokens, none of which is split or lexed. Under a lexer they are the names of
    /// tokens. One that is no terminal becomes a token that no rule derives.
    ///
    /// ```
    /// use gramlens::Grammar;
    /// use gramlens::answer::WordList;
    ///
    /// let grammar: Grammar = "S -> 'New York' | 'New' 'York'".parse()?;
    /// let mut list = WordList::new(&grammar);
    /// list.add_tokens(["New York"])?;
    /// list.add_tokens(["New", "York"])?;
    /// assert!(list.into_words().iter().map(|word| word.len()).eq([1, 2]));
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    pub fn add_tokens(&mut self, tokens: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        self.words.push(self.grammar.word_of_tokens(tokens)?);
        Ok(())
    }

    /// Adds a word for each line of a file. Blank lines are skipped, with a warning.
    pub fn add_lines(&mut self, file_name: &str, bytes: &[u8]) -> Result<()> {
        let file = Some(file_name);
        let decode = if self.grammar.has_lexer() { decode_exactly } else { decode_text };
        let (text, mut warnings) = decode(bytes, self.encoding.as_deref()).map_err(|error| error.about(file))?;
        let (mut words, mut first_blank) = (Vec::new(), None);
        for (number, line) in (1..).zip(text.trim_end_matches(['\r', '\n']).lines()) {
            let word = self.split(line).map_err(|error| error.about(file))?;
            if word.is_empty() && line.trim().is_empty() {
                first_blank.get_or_insert(number);
            } else {
                words.push((word, number, line));
            }
        }
        if let Some(number) = first_blank {
            let skipped = format!("blank lines are skipped, the first being line {number}");
            warnings.push(Diagnostic::new(Code::BlankLines, skipped).with_help("write ε for the empty word"));
        }
        let mut skipped = words
            .iter()
            .filter_map(|(word, number, line)| skipped_blank(word, line, WordSource::Line(*number)).transpose());
        for warning in skipped.by_ref().take(MAX_SKIPPED_BLANKS) {
            warnings.push(warning?);
        }
        if skipped.next().is_some() {
            warnings.push(Diagnostic::new(Code::MoreWarnings, "blanks are skipped inside later words too"));
        }
        let mut warnings = self.note(file_name, warnings);
        for (word, number, line) in words {
            let text = if word.is_empty() { String::new() } else { line.to_owned() };
            let warnings = std::mem::take(&mut warnings);
            self.words.push(word.read_from(WordFile { name: file_name.into(), line: Some(number), text, warnings }));
        }
        Ok(())
    }

    /// Adds a whole file as one word.
    pub fn add_file(&mut self, file_name: &str, bytes: &[u8]) -> Result<()> {
        let file = Some(file_name);
        let decoded = decode_word(bytes, self.encoding.as_deref(), &self.grammar);
        let (text, mut warnings) = decoded.map_err(|error| error.about(file))?;
        let word = self.grammar.word_within(&text, &self.limits.start()).map_err(|error| error.about(file))?;
        warnings.extend(skipped_blank(&word, &text, WordSource::WholeFile)?);
        let warnings = self.note(file_name, warnings);
        self.words.push(word.read_from(WordFile { name: file_name.into(), line: None, text, warnings }));
        Ok(())
    }

    /// Keeps the warnings about a file, and gives them back with its name.
    fn note(&mut self, file_name: &str, warnings: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let named: Vec<_> = warnings.into_iter().map(|warning| warning.in_file(file_name)).collect();
        self.warnings.extend_from_slice(&named);
        named
    }

    /// What was doubtful in the words and their files. The answers about the words have these too.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The words, in the order in which they were added.
    pub fn into_words(self) -> Vec<Word> {
        self.words
    }

    fn split(&self, text: &str) -> Result<Word> {
        let text = if self.epsilon.as_deref() == Some(text.trim()) { "" } else { text };
        self.grammar.word_within(text, &self.limits.start())
    }
}
