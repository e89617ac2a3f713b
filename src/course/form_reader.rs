//! Splits one typed form into the symbols of a sentential grammar, and says what else the grammar has a use for.

use super::readings::symbols;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal, Word};
use crate::support::Result;

/// Students write the empty word where an ε-rule was applied, as in aεb.
const EMPTY_WORDS: [&str; 11] = ["ε", "ϵ", "ɛ", "𝜀", "∊", "∈", "є", "λ", "Λ", "epsilon", "lambda"];
/// What is rewritten is marked by `derive` with « », and by others with Markdown or an underline.
const EMPHASIS: [&str; 5] = ["«", "»", "**", "`", "\u{332}"];

/// What a grammar makes of a mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    None,
    /// Several symbols side by side spell it.
    Spelled,
    /// It is a symbol, or part of one.
    InSymbol,
}

pub(super) struct FormReader<'a> {
    pub grammar: &'a Grammar,
    empty_words: Vec<&'a str>,
    emphasis: Vec<&'a str>,
}

impl<'a> FormReader<'a> {
    /// `epsilon` is a further spelling of the empty word.
    pub fn new(grammar: &'a Grammar, epsilon: Option<&'a str>) -> Self {
        let reader = Self { grammar, empty_words: Vec::new(), emphasis: Vec::new() };
        let empty_words = EMPTY_WORDS.into_iter().chain(epsilon).filter(|mark| reader.is_free(mark)).collect();
        Self { empty_words, emphasis: reader.free(&EMPHASIS), ..reader }
    }

    pub fn use_of(&self, mark: &str) -> Use {
        if self.grammar.terminals().any(|name| name.contains(mark)) {
            return Use::InSymbol;
        }
        match self.grammar.word(mark) {
            Ok(word) if !word.is_empty() && first_unknown(&word).is_none() => Use::Spelled,
            _ => Use::None,
        }
    }

    pub fn is_free(&self, mark: &str) -> bool {
        self.use_of(mark) == Use::None
    }

    /// Those of the marks that the grammar has no use for.
    pub fn free<'m>(&self, marks: &[&'m str]) -> Vec<&'m str> {
        marks.iter().copied().filter(|mark| self.is_free(mark)).collect()
    }

    /// `text` split as a word is, and then each stretch between blanks split on its own and taken
    /// out of its quotes: forms are spaced and quoted more freely than words.
    pub fn splits(&self, text: &str) -> Result<Vec<Word>> {
        let text = self.empty_words.iter().chain(&self.emphasis).fold(text.to_owned(), |text, it| text.replace(it, ""));
        let mut by_stretches = Word::empty(self.grammar);
        for stretch in text.split_whitespace() {
            let mut part = self.grammar.word(stretch)?;
            let inside = ['"', '\''].into_iter().find_map(|quote| stretch.strip_prefix(quote)?.strip_suffix(quote));
            if let Some(inside) = inside.filter(|_| first_unknown(&part).is_some()) {
                part = self.grammar.word(inside)?;
            }
            part.terminals().iter().zip(part.tokens()).for_each(|(&terminal, text)| by_stretches.push(terminal, text));
        }
        Ok(vec![self.grammar.word(&text)?, by_stretches])
    }

    /// The splits that leave no text over.
    pub fn forms(&self, text: &str) -> impl Iterator<Item = Word> + use<> {
        self.splits(text).into_iter().flatten().filter(|form| first_unknown(form).is_none())
    }

    /// Whether all of `text` could be symbols.
    pub fn spells(&self, text: &str) -> bool {
        self.forms(text).next().is_some()
    }

    pub fn shows_empty_word(&self, text: &str) -> bool {
        let is_empty_word = |word: &str| self.grammar.word(word).is_ok_and(|word| word.is_empty());
        self.empty_words.iter().any(|mark| text.contains(mark)) || text.split_whitespace().any(is_empty_word)
    }

    pub fn nonterminal(&self, text: &str) -> Option<Nonterminal> {
        self.forms(text).find_map(|form| match symbols(&form)[..] {
            [Symbol::Nonterminal(nonterminal)] => Some(nonterminal),
            _ => None,
        })
    }

    pub fn is_start(&self, text: &str) -> bool {
        self.nonterminal(text) == Some(self.grammar.rules().start)
    }

    pub fn rule(&self, lhs: Nonterminal, rhs: &str) -> Option<RuleId> {
        let rules = self.grammar.rules();
        let has = |rhs: Vec<Symbol>| rules.of(lhs).iter().copied().find(|&id| rules[id].rhs == rhs);
        self.forms(rhs).find_map(|form| has(symbols(&form)))
    }
}

/// The position of the first text that is no symbol.
pub(super) fn first_unknown(form: &Word) -> Option<usize> {
    form.terminals().iter().position(|&token| token == Terminal::UNKNOWN)
}
