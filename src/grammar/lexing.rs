//! A grammar's lexer, joined to its terminals.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Grammar, Parts, Terminal, TerminalKind, Word};
use crate::lexer::{Lexer, Token, TokenType};
use crate::support::{Budget, Code, Diagnostic, Result};

/// Tokens in one word.
pub(crate) const MAX_WORD_TOKENS: usize = 50_000_000;
/// No text is sought for a longer word.
const MAX_WRITTEN_TOKENS: usize = 20_000;
/// Only rules whose states grow exponentially need so many.
const STEPS_TO_WRITE: u64 = 10_000_000;

#[derive(Debug)]
pub(crate) struct Lexing {
    lexer: Lexer,
    /// By token type.
    terminals: Vec<Terminal>,
    /// By terminal.
    types: Vec<Option<TokenType>>,
    /// The terminals that the lexer's rules never hand to a parser.
    pub unmade: FixedBitSet,
    /// Whether something else may, such as the lexer's code.
    pub is_open: bool,
}

pub(crate) fn too_many_tokens() -> Diagnostic {
    Diagnostic::new(Code::TooLarge, format!("the word is longer than the limit of {MAX_WORD_TOKENS} tokens"))
}

impl Grammar {
    /// `names` has the name of the terminal for each token type. Every token that the lexer can make must have one.
    pub(crate) fn with_lexer(self, lexer: Lexer, names: &[impl AsRef<str>], is_open: bool) -> Self {
        let numbers: FxHashMap<&str, Terminal> = self.terminals().zip(self.rules().terminals()).collect();
        let terminal = |name: &str| numbers.get(name).copied().unwrap_or(Terminal::UNKNOWN);
        let terminals: Vec<_> = names.iter().map(|name| terminal(name.as_ref())).collect();
        let mut types = vec![None; self.rules().terminal_count];
        for (kind, terminal) in terminals.iter().enumerate().filter(|&(_, &terminal)| terminal != Terminal::UNKNOWN) {
            types[terminal.index()] = Some(kind);
        }
        let mut unmade = FixedBitSet::with_capacity(types.len());
        unmade.insert_range(..);
        lexer.possible_tokens().for_each(|kind| unmade.remove(terminals[kind].index()));
        let lexing = Some(Arc::new(Lexing { lexer, terminals, types, unmade, is_open }));
        Self(Arc::new(Parts { lexing, ..Arc::unwrap_or_clone(self.0) }))
    }

    /// Whether its words are texts, which a lexer of its own cuts into tokens.
    ///
    /// ```
    /// let grammar: gramlens::Grammar = "grammar G; s : ID '=' ID EOF ; ID : [a-z]+ ;".parse()?;
    /// assert!(grammar.has_lexer());
    /// assert!(grammar.word("left=right")?.tokens().eq(["ID", "=", "ID"]));
    /// assert!(grammar.without_lexer().word("ID = ID")?.tokens().eq(["ID", "=", "ID"]));
    /// # Ok::<(), gramlens::Error>(())
    /// ```
    pub fn has_lexer(&self) -> bool {
        self.0.lexing.is_some()
    }

    /// The same rules, whose words are the names of tokens. [`has_lexer`](Self::has_lexer) has an example.
    #[must_use]
    pub fn without_lexer(&self) -> Self {
        match self.has_lexer() {
            true => Self(Arc::new(Parts { lexing: None, ..Parts::clone(&self.0) })),
            false => self.clone(),
        }
    }

    pub(crate) fn lexing(&self) -> Option<&Lexing> {
        self.0.lexing.as_deref()
    }
}

impl Lexing {
    /// Text that no rule matches becomes a [`Terminal::UNKNOWN`] token.
    pub fn scan(&self, grammar: &Grammar, text: &str, budget: &Budget) -> Result<Word> {
        let (mut word, mut spans) = (Word::empty(grammar), Vec::new());
        self.lexer.scan(text, budget, |Token { kind, bytes }| {
            let terminal = kind.map_or(Terminal::UNKNOWN, |kind| self.terminals[kind]);
            let info = kind.map(|_| grammar.terminal(terminal)).filter(|info| info.kind == TerminalKind::Literal);
            word.push(terminal, info.map_or(&text[bytes.clone()], |info| &info.name));
            spans.push(bytes.start as u32..bytes.end as u32);
            budget.hold(2 * text.len() + 2 * word.bytes() + 16 * spans.len())?;
            if spans.len() > MAX_WORD_TOKENS || word.bytes() > u32::MAX as usize / 2 {
                return Err(too_many_tokens().into());
            }
            Ok(())
        })?;
        Ok(word.lexed_from(text, spans))
    }
}

impl Word {
    /// The same tokens with a text that lexes to them, if the grammar has a lexer and one is found.
    pub(crate) fn written_out(self, budget: &Budget) -> Result<Self> {
        Ok(self.with_text(budget)?.unwrap_or(self))
    }

    /// The same, or else the position of the first token that could not be written.
    pub(crate) fn with_text(&self, budget: &Budget) -> Result<Result<Self, usize>> {
        let Some(lexing) = self.grammar().lexing().filter(|_| self.len() <= MAX_WRITTEN_TOKENS) else {
            return Ok(Err(0));
        };
        let kind = |terminal: &Terminal| lexing.types[terminal.index()].filter(|_| !lexing.unmade[terminal.index()]);
        let kinds: Vec<_> = self.terminals().iter().map_while(kind).collect();
        // The lexer's steps depend on what it has cached, so they must not count towards the caller's effort.
        let budget = budget.apart();
        let steps = STEPS_TO_WRITE + STEPS_TO_WRITE / 100 * self.len() as u64;
        Ok(match budget.attempt(steps, |budget| lexing.lexer.write(&kinds, budget))?.unwrap_or(Err(0)) {
            Ok(text) if kinds.len() == self.len() => Ok(lexing.scan(self.grammar(), &text, &budget)?),
            Ok(_) => Err(kinds.len()),
            Err(stuck) => Err(stuck),
        })
    }

    /// Whether it needs a text and has none.
    pub(crate) fn lacks_text(&self) -> bool {
        self.grammar().has_lexer() && self.text().is_none()
    }
}
