//! Collects symbols and rules, and freezes them into a [`Grammar`].

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    Grammar, Intent, Level, Marks, Nonterminal, NonterminalInfo, Parts, Precedence, Rule, RuleId, Rules, Symbol,
    Terminal, TerminalInfo, TerminalKind,
};
use crate::support::{CharSet, Place};

/// Nonterminals and rules keep their numbers in the finished grammar. Terminals do not: they are sorted.
#[derive(Debug, Default)]
pub(crate) struct GrammarBuilder {
    terminals: Vec<TerminalInfo>,
    nonterminals: Vec<NonterminalInfo>,
    rules: Vec<Rule>,
    places: Vec<Option<Place>>,
    precedence: Precedence,
    pub intent: Intent,
    pub marks: Marks,
    literals: FxHashMap<String, Terminal>,
    classes: FxHashMap<CharSet, Terminal>,
    names: FxHashMap<String, Nonterminal>,
    known_rules: HashTable<RuleId>,
}

impl GrammarBuilder {
    /// A builder with room for so many rules.
    pub fn with_capacity(rules: usize) -> Self {
        Self { rules: Vec::with_capacity(rules), known_rules: HashTable::with_capacity(rules), ..Self::default() }
    }

    /// A builder that holds all of `grammar`, under the same numbers, but for its lexer and the order of its choices.
    pub fn copy_of(grammar: &Grammar) -> Self {
        let marks = Marks { decisions: None, ..grammar.marks().clone() };
        let mut builder = Self { intent: grammar.0.intent.clone(), marks, ..Self::default() };
        for info in &grammar.0.terminals {
            builder.terminal_like(info);
        }
        for info in &grammar.0.nonterminals {
            builder.nonterminal_like(info);
        }
        for (id, rule) in grammar.rules().iter() {
            builder.rule_or_repeat(rule.lhs, rule.rhs.clone(), grammar.place(id));
        }
        if let Some(precedence) = grammar.precedence() {
            builder.precedence = precedence.clone();
        }
        builder
    }

    /// The terminal with this text, added if it is new.
    pub fn terminal(&mut self, text: &str) -> Terminal {
        if let Some(&known) = self.literals.get(text) {
            return known;
        }
        let terminal = self.add_terminal(text, text.to_owned(), TerminalKind::Literal);
        self.literals.insert(text.to_owned(), terminal);
        terminal
    }

    /// The terminal for any one of `members`, which the caller keeps apart from all other terminals.
    /// A set of one character is that character's literal.
    pub fn class(&mut self, name: &str, members: &CharSet) -> Terminal {
        let text = members.readable().map(String::from).unwrap_or_default();
        if members.len() == 1 {
            return self.terminal(&text);
        }
        if let Some(&known) = self.classes.get(members) {
            return known;
        }
        let terminal = self.add_terminal(name, text, TerminalKind::Class(members.clone()));
        self.classes.insert(members.clone(), terminal);
        terminal
    }

    pub(super) fn placeholder(&mut self, nonterminal: Nonterminal) -> Terminal {
        let name = self.nonterminals[nonterminal.index()].name.clone();
        self.add_terminal(&name, name.clone(), TerminalKind::Placeholder(nonterminal))
    }

    /// This grammar's twin of another grammar's terminal. A placeholder becomes a literal.
    pub fn terminal_like(&mut self, info: &TerminalInfo) -> Terminal {
        let terminal = match &info.kind {
            TerminalKind::Class(members) => self.class(&info.name, members),
            TerminalKind::Literal | TerminalKind::Placeholder(_) => self.terminal(&info.name),
        };
        info.aliases.iter().for_each(|alias| self.alias(terminal, alias));
        terminal
    }

    fn add_terminal(&mut self, name: &str, text: String, kind: TerminalKind) -> Terminal {
        self.terminals.push(TerminalInfo { name: name.to_owned(), text, aliases: Vec::new(), kind });
        self.precedence.terminal_levels.push(None);
        Terminal::new(self.terminals.len() - 1)
    }

    pub fn alias(&mut self, terminal: Terminal, alias: &str) {
        let aliases = &mut self.terminals[terminal.index()].aliases;
        if !aliases.iter().any(|known| known == alias) {
            aliases.push(alias.to_owned());
        }
    }

    /// The nonterminal with this name, added if it is new.
    pub fn nonterminal(&mut self, name: &str) -> Nonterminal {
        if let Some(&known) = self.names.get(name) {
            return known;
        }
        let nonterminal = Nonterminal::new(self.nonterminals.len());
        self.nonterminals.push(NonterminalInfo { name: name.to_owned(), is_helper: false });
        self.names.insert(name.to_owned(), nonterminal);
        nonterminal
    }

    /// This grammar's twin of another grammar's nonterminal, or a new helper.
    pub fn nonterminal_like(&mut self, info: &NonterminalInfo) -> Nonterminal {
        let nonterminal = self.nonterminal(&info.name);
        self.nonterminals[nonterminal.index()].is_helper = info.is_helper;
        nonterminal
    }

    /// Adds a rule to a set of rules: for a repeat this adds nothing and gives `None`.
    pub fn rule(&mut self, lhs: Nonterminal, rhs: Vec<Symbol>, place: Option<Place>) -> Option<RuleId> {
        let rule = Rule { lhs, rhs };
        let hash = FxBuildHasher.hash_one(&rule);
        if self.is_known(hash, &rule) {
            return None;
        }
        let id = self.push(rule, place);
        self.remember(hash, id);
        Some(id)
    }

    /// Adds a rule even if it is a repeat, which then gives trees of its own, as it does in yacc.
    pub fn rule_or_repeat(&mut self, lhs: Nonterminal, rhs: Vec<Symbol>, place: Option<Place>) -> RuleId {
        let rule = Rule { lhs, rhs };
        let hash = FxBuildHasher.hash_one(&rule);
        let is_repeat = self.is_known(hash, &rule);
        let id = self.push(rule, place);
        if !is_repeat {
            self.remember(hash, id);
        }
        id
    }

    fn is_known(&self, hash: u64, rule: &Rule) -> bool {
        self.known_rules.find(hash, |known| self.rules[known.index()] == *rule).is_some()
    }

    fn remember(&mut self, hash: u64, id: RuleId) {
        self.known_rules.insert_unique(hash, id, |known| FxBuildHasher.hash_one(&self.rules[known.index()]));
    }

    fn push(&mut self, rule: Rule, place: Option<Place>) -> RuleId {
        self.rules.push(rule);
        self.places.push(place);
        self.precedence.rule_levels.push(None);
        RuleId::new(self.rules.len() - 1)
    }

    /// Declares a level that binds tighter than all before it, and gives its index.
    pub fn level(&mut self, level: Level) -> usize {
        self.precedence.levels.push(level);
        self.precedence.levels.len() - 1
    }

    pub fn set_terminal_level(&mut self, terminal: Terminal, level: usize) {
        self.precedence.terminal_levels[terminal.index()] = Some(level);
    }

    pub fn set_rule_level(&mut self, rule: RuleId, level: usize) {
        self.precedence.rule_levels[rule.index()] = Some(level);
    }

    pub fn use_lr1_tables(&mut self) {
        self.precedence.uses_lr1 = true;
    }

    pub fn forgo_default_reductions(&mut self) {
        self.precedence.lacks_default_reductions = true;
    }

    pub fn finish(mut self, start: Nonterminal) -> Grammar {
        let mut terminals: Vec<_> = self.terminals.into_iter().enumerate().collect();
        terminals.sort_by(|(_, one), (_, other)| one.text.cmp(&other.text));
        let mut renumbered = vec![Terminal::UNKNOWN; terminals.len()];
        for (new, &(old, _)) in terminals.iter().enumerate() {
            renumbered[old] = Terminal::new(new);
        }
        for symbol in self.rules.iter_mut().flat_map(|rule| &mut rule.rhs) {
            if let Symbol::Terminal(terminal) = symbol {
                *terminal = renumbered[terminal.index()];
            }
        }
        let terminal_levels = terminals.iter().map(|&(old, _)| self.precedence.terminal_levels[old]).collect();
        let precedence = Precedence { terminal_levels, ..self.precedence };
        Grammar(Arc::new(Parts {
            rules: Rules::new(start, terminals.len(), self.nonterminals.len(), self.rules),
            terminals: terminals.into_iter().map(|(_, info)| info).collect(),
            nonterminals: self.nonterminals,
            places: self.places,
            precedence: (!precedence.levels.is_empty()).then_some(precedence),
            intent: self.intent,
            marks: self.marks,
            lexing: None,
            provenance: Default::default(),
            lexicon: Default::default(),
        }))
    }
}
