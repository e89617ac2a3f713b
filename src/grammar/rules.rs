//! Symbols and rules as numbers.

use std::ops::Index;

use crate::support::Lists;

macro_rules! index_type {
    ($name:ident) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type!(Terminal);
index_type!(Nonterminal);
index_type!(RuleId);

impl Terminal {
    /// Stands in a word for text that is no terminal of the grammar.
    pub const UNKNOWN: Self = Self(u32::MAX);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

impl Symbol {
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }

    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }

    /// Whether this is a nonterminal in `set`.
    pub fn is_in(self, set: &fixedbitset::FixedBitSet) -> bool {
        self.nonterminal().is_some_and(|nonterminal| set[nonterminal.index()])
    }
}

impl From<Terminal> for Symbol {
    fn from(terminal: Terminal) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<Nonterminal> for Symbol {
    fn from(nonterminal: Nonterminal) -> Self {
        Self::Nonterminal(nonterminal)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rule {
    pub lhs: Nonterminal,
    pub rhs: Vec<Symbol>,
}

impl Rule {
    /// The nonterminals of the right side, with repeats.
    pub fn used(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.rhs.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

/// A grammar without names.
#[derive(Debug, Clone)]
pub(crate) struct Rules {
    pub start: Nonterminal,
    pub terminal_count: usize,
    list: Vec<Rule>,
    by_lhs: Lists<RuleId>,
}

impl Rules {
    pub fn new(start: Nonterminal, terminal_count: usize, nonterminal_count: usize, list: Vec<Rule>) -> Self {
        let sides = list.iter().enumerate().map(|(id, rule)| (rule.lhs.index(), RuleId::new(id)));
        Self { start, terminal_count, by_lhs: Lists::grouped(nonterminal_count, sides), list }
    }

    /// Other rules over the same symbols.
    pub fn with_rules(&self, list: Vec<Rule>) -> Self {
        Self::new(self.start, self.terminal_count, self.nonterminal_count(), list)
    }

    /// The rules read from right to left.
    pub fn mirrored(&self) -> Self {
        self.with_rules(
            self.list
                .iter()
                .map(|rule| Rule { lhs: rule.lhs, rhs: rule.rhs.iter().rev().copied().collect() })
                .collect(),
        )
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn nonterminal_count(&self) -> usize {
        self.by_lhs.len()
    }

    pub fn nonterminals(&self) -> impl DoubleEndedIterator<Item = Nonterminal> + Clone + use<> {
        (0..self.nonterminal_count()).map(Nonterminal::new)
    }

    pub fn terminals(&self) -> impl DoubleEndedIterator<Item = Terminal> + Clone + use<> {
        (0..self.terminal_count).map(Terminal::new)
    }

    /// ⊣, which tables and FOLLOW sets number after the last terminal.
    pub fn end_of_input(&self) -> Terminal {
        Terminal::new(self.terminal_count)
    }

    pub fn list(&self) -> &[Rule] {
        &self.list
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (RuleId, &Rule)> + Clone {
        self.list.iter().enumerate().map(|(id, rule)| (RuleId::new(id), rule))
    }

    /// The rules whose left side is `lhs`, in the order written.
    pub fn of(&self, lhs: Nonterminal) -> &[RuleId] {
        &self.by_lhs[lhs.index()]
    }
}

impl Index<RuleId> for Rules {
    type Output = Rule;

    #[inline]
    fn index(&self, rule: RuleId) -> &Rule {
        &self.list[rule.index()]
    }
}
