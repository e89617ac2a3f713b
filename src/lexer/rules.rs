//! The rules of a lexer, with numbers for names.

use crate::support::CharSet;

/// The number of a kind of token.
pub(crate) type TokenType = usize;

/// Readers bound its depth, so walks over it may recurse.
#[derive(Debug, Clone)]
pub(crate) enum Pattern {
    /// Any one of these characters.
    Set(CharSet),
    /// Nothing, at the end of the text.
    End,
    /// What the rule of this number matches. Its commands do not run.
    Call(usize),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        inner: Box<Pattern>,
        least: u32,
        most: Option<u32>,
        /// If not, it stops as soon as the rest of the token matches.
        is_greedy: bool,
    },
}

impl Pattern {
    pub(super) fn as_set(&self) -> Option<&CharSet> {
        match self {
            Self::Set(members) => Some(members),
            Self::Sequence(parts) | Self::Choice(parts) if parts.len() == 1 => parts[0].as_set(),
            _ => None,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct TokenRule {
    /// `None` for a fragment, which only other rules call.
    pub mode: Option<usize>,
    pub alternatives: Vec<(Pattern, Commands)>,
    /// Whether it can win with no text, as ANTLR's rules can.
    pub may_be_empty: bool,
}

/// What follows a match.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Commands {
    pub effect: Effect,
    /// Whether the token goes to a channel that parsers do not read, if a channel is named.
    pub is_hidden: Option<bool>,
    pub modes: Vec<ModeChange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effect {
    Emit(TokenType),
    Skip,
    /// The text becomes the beginning of the next token.
    More,
    /// The input ends here.
    Stop,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ModeChange {
    Set(usize),
    Push(usize),
    Pop,
}

impl Commands {
    /// The token that a parser gets, unless an earlier `more` has hidden it.
    pub fn visible_token(&self) -> Option<TokenType> {
        match self.effect {
            Effect::Emit(token) if self.is_hidden != Some(true) => Some(token),
            _ => None,
        }
    }

    pub(super) fn modes_entered(&self) -> impl Iterator<Item = usize> {
        self.modes.iter().filter_map(|&change| match change {
            ModeChange::Set(mode) | ModeChange::Push(mode) => Some(mode),
            ModeChange::Pop => None,
        })
    }
}

impl From<Effect> for Commands {
    fn from(effect: Effect) -> Self {
        Self { effect, is_hidden: None, modes: Vec::new() }
    }
}

/// All that a lexer remembers from one match to the next, but for its position.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Memory {
    pub mode: usize,
    pub pushed: Vec<usize>,
    /// Whether an earlier match of this token asked for more.
    pub is_within_token: bool,
    is_hidden: bool,
}

impl Memory {
    /// Runs the commands, and gives their effect as a parser sees it: a hidden token is skipped.
    /// `None` if they pop a mode that was never pushed.
    pub fn run(&mut self, commands: &Commands) -> Option<Effect> {
        for &change in &commands.modes {
            self.mode = match change {
                ModeChange::Set(mode) => mode,
                ModeChange::Push(mode) => {
                    self.pushed.push(self.mode);
                    mode
                }
                ModeChange::Pop => self.pushed.pop()?,
            };
        }
        let is_hidden = commands.is_hidden.unwrap_or(self.is_hidden && self.is_within_token);
        self.is_within_token = commands.effect == Effect::More;
        self.is_hidden = is_hidden && self.is_within_token;
        Some(if is_hidden && matches!(commands.effect, Effect::Emit(_)) { Effect::Skip } else { commands.effect })
    }
}
