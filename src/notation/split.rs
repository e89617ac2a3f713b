//! Typed text to tokens, and a word back to text.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::decode::tidy;
use super::limits::check_size;
use super::spelling::{is_epsilon, is_name_character};
use crate::grammar::{Grammar, Lexicon, MAX_WORD_TOKENS, THIN_SPACE, Terminal, TerminalKind, Word, too_many_tokens};
use crate::support::{Budget, Result};

impl Grammar {
    /// Splits `text` into this grammar's terminals.
    ///
    /// Blanks part tokens, unless a blank is itself a terminal. Text between blanks is split longest
    /// first, backing up where the rest would not split. Text that is no terminal becomes a token that
    /// no rule derives. The empty text and `ε` are the empty word.
    ///
    /// A grammar that [has a lexer](Self::has_lexer) uses that instead.
    ///
    /// ```
    /// let grammar: gramlens::Grammar = "E -> E + E | id".parse()?;
    /// assert!(grammar.word("id+id")?.tokens().eq(["id", "+", "id"]));
    /// assert_eq!(grammar.word("id+id")?.to_string(), "id + id");
    /// assert!(grammar.word("ε")?.is_empty());
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is past the limit on a word's length.
    pub fn word(&self, text: &str) -> Result<Word> {
        self.word_within(text, &Budget::default())
    }

    pub(crate) fn word_within(&self, text: &str, budget: &Budget) -> Result<Word> {
        let Some(lexing) = self.lexing() else { return Ok(split(self, text, &mut |_| {})?.0) };
        check_size(text.len())?;
        let word = lexing.scan(self, text, budget)?;
        if text == "ε" && word.terminals() == [Terminal::UNKNOWN] { lexing.scan(self, "", budget) } else { Ok(word) }
    }

    /// Each token is the name of a terminal, an alias of one, or a member of a class; or else [`Terminal::UNKNOWN`].
    pub(crate) fn word_of_tokens(&self, tokens: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Word> {
        let (mut word, mut bytes) = (Word::empty(self), 0);
        for token in tokens {
            let token = token.as_ref();
            bytes += token.len();
            check_size(bytes)?;
            if word.len() == MAX_WORD_TOKENS {
                return Err(too_many_tokens().into());
            }
            let found = self.lexicon().longest(token, |length| length == token.len());
            match found.map(|(_, terminal)| (terminal, self.terminal(terminal))) {
                Some((terminal, info)) if matches!(info.kind, TerminalKind::Class(_)) => word.push(terminal, token),
                // The lexicon also has spellings that are only for typing, such as escapes.
                Some((terminal, info)) if info.name == token || info.aliases.iter().any(|alias| alias == token) => {
                    word.push(terminal, &info.name);
                }
                _ => word.push(Terminal::UNKNOWN, token),
            }
        }
        Ok(word)
    }
}

/// The text as it was split, and the bytes of each token in it.
pub(super) fn split_with_spans(grammar: &Grammar, text: &str) -> Result<(String, Vec<Range<usize>>)> {
    let mut spans = Vec::new();
    let (word, text) = split(grammar, text, &mut |span| spans.push(span))?;
    // Any earlier ones belong to a first try.
    spans.drain(..spans.len() - word.len());
    Ok((text.into_owned(), spans))
}

/// Tries the text as it is, and then tidied. Gives the word, and the text that it was split from.
fn split<'t>(
    grammar: &Grammar,
    text: &'t str,
    on_token: &mut impl FnMut(Range<usize>),
) -> Result<(Word, Cow<'t, str>)> {
    check_size(text.len())?;
    if text.trim_end_matches(['\r', '\n']) == "ε" {
        return Ok((Word::empty(grammar), text.into()));
    }
    // ANTLR's own lists of tokens end so.
    let text = match text.trim_end().strip_suffix("EOF") {
        Some(rest) if grammar.marks().end.is_some() && (rest.is_empty() || rest.ends_with(char::is_whitespace)) => rest,
        _ => text,
    };
    let typed = Search::new(grammar, text).run(on_token)?;
    if !typed.terminals().contains(&Terminal::UNKNOWN) {
        return Ok((typed, text.into()));
    }
    let tidied = tidy(text);
    let bare = tidied.trim();
    if is_epsilon(bare, None) || bare == "''" || bare == "\"\"" {
        return Ok((Word::empty(grammar), text.into()));
    }
    let word = if tidied == text { typed } else { Search::new(grammar, &tidied).run(on_token)? };
    Ok((word, tidied))
}

/// A depth-first search for a split, longest token first.
///
/// An offset from which the rest does not split is a dead end, and is not entered again, so backing up stays linear.
/// With the terminals `a`, `ab` and `bc`, the text `abc` first takes `ab`, marks offset 2, and then takes `a` and `bc`.
struct Search<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    text: &'a str,
    /// Whether a split between two letters or digits is forbidden.
    keeps_words_whole: bool,
    dead_ends: FixedBitSet,
    /// Where each step ends, and its terminal; [`Terminal::UNKNOWN`] for a blank.
    path: Vec<(u32, Terminal)>,
}

impl<'a> Search<'a> {
    fn new(grammar: &'a Grammar, text: &'a str) -> Self {
        let lexicon = grammar.lexicon();
        let keeps_words_whole = lexicon.has_words && text.trim().contains(|c| lexicon.is_separator(c));
        let dead_ends = FixedBitSet::with_capacity(text.len() + 1);
        Self { grammar, lexicon, text, keeps_words_whole, dead_ends, path: Vec::new() }
    }

    fn run(mut self, on_token: &mut impl FnMut(Range<usize>)) -> Result<Word> {
        let mut word = Word::empty(self.grammar);
        let mut at = 0;
        while at < self.text.len() {
            let farthest = self.walk(at, self.text.len());
            if farthest < self.text.len() {
                // No split reaches the end. The one that gets farthest is taken, and an unknown token follows it.
                self.dead_ends.remove_range(at..farthest + 1);
                self.walk(at, farthest);
            }
            for (end, terminal) in self.path.drain(..) {
                if terminal != Terminal::UNKNOWN {
                    let info = self.grammar.terminal(terminal);
                    let is_class = matches!(info.kind, TerminalKind::Class(_));
                    word.push(terminal, if is_class { &self.text[at..end as usize] } else { &info.name });
                    on_token(at..end as usize);
                }
                at = end as usize;
            }
            if at < self.text.len() {
                let end = self.end_of_unknown(at);
                word.push(Terminal::UNKNOWN, &self.text[at..end]);
                on_token(at..end);
                at = end;
            }
            if word.len() > MAX_WORD_TOKENS {
                return Err(too_many_tokens().into());
            }
        }
        Ok(word)
    }

    /// The first offset after `from` at which a terminal or a blank begins, or the end of the text.
    fn end_of_unknown(&self, from: usize) -> usize {
        let mut ends = self.text[from..].char_indices().skip(1).map(|(length, _)| from + length);
        ends.find(|&end| self.may_split(end) && self.step(end).is_some()).unwrap_or(self.text.len())
    }

    /// Leaves a path from `from` to `goal` in `self.path` if there is one. Gives the farthest offset reached.
    fn walk(&mut self, from: usize, goal: usize) -> usize {
        let (mut at, mut farthest) = (from, from);
        while at != goal {
            match self.step(at) {
                Some((end, terminal)) => self.path.push((end as u32, terminal)),
                None if self.path.pop().is_some() => self.dead_ends.insert(at),
                None => break,
            }
            at = self.path.last().map_or(from, |&(end, _)| end as usize);
            farthest = farthest.max(at);
        }
        farthest
    }

    /// The longest step from `at` that is not known to lead nowhere.
    fn step(&self, at: usize) -> Option<(usize, Terminal)> {
        let rest = &self.text[at..];
        let is_open = |length: usize| !self.dead_ends[at + length] && self.may_split(at + length);
        let blank = || {
            let length = rest.chars().next().filter(|&first| self.lexicon.is_separator(first))?.len_utf8();
            is_open(length).then_some((length, Terminal::UNKNOWN))
        };
        self.lexicon.longest(rest, is_open).or_else(blank).map(|(length, terminal)| (at + length, terminal))
    }

    fn may_split(&self, at: usize) -> bool {
        let is_letter = |character: char| character != '_' && is_name_character(character);
        !(self.keeps_words_whole && self.text[..at].ends_with(is_letter) && self.text[at..].starts_with(is_letter))
    }
}

/// `ε` if empty; glued where every terminal is one character, and else spaced. [`Grammar::word`] splits it back.
/// Under a lexer it is the word's [text](Word::text), or the names of its tokens if it has none.
impl fmt::Display for Word {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(text) = self.text().filter(|text| !text.is_empty()) {
            return out.pad(text);
        }
        if self.is_empty() {
            return out.pad("ε");
        }
        let lexicon = self.grammar().lexicon();
        let joined = |separator: &str| itertools::join(self.tokens().map(|token| lexicon.shown(token)), separator);
        let usual = joined(if self.grammar().joins_tokens() { "" } else { " " });
        if self.grammar().has_lexer() || usual != "ε" && (lexicon.is_glued || !lexicon.has_blanks) {
            return out.pad(&usual);
        }
        // Blanks inside terminals can make the usual text split another way.
        let splits_back = |text: &String| self.grammar().word(text).is_ok_and(|word| word == *self);
        let thin = THIN_SPACE.to_string();
        let others = ["  ", &thin].into_iter().map(joined);
        let padded = [" ", &thin].into_iter().map(|blank| format!("{usual}{blank}"));
        let text = [usual.clone()].into_iter().chain(others).chain(padded).find(splits_back);
        out.pad(text.as_ref().unwrap_or(&usual))
    }
}
