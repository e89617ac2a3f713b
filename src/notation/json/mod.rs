//! Grammars as JSON. The views here write it, and `read` takes it back.

mod read;

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize, Serializer};

pub(super) use self::read::read;
use crate::grammar::{Fixity, Grammar, Marks, Operator, Rule, Symbol, TerminalKind};

/// `{"terminal": "a"}` or `{"nonterminal": "S"}`.
#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum SymbolJson<'a> {
    Terminal(&'a str),
    Nonterminal(&'a str),
}

impl<'a> SymbolJson<'a> {
    pub fn new(grammar: &'a Grammar, symbol: Symbol) -> Self {
        match symbol {
            Symbol::Terminal(terminal) if !matches!(grammar.terminal(terminal).kind, TerminalKind::Placeholder(_)) => {
                Self::Terminal(grammar.name(symbol))
            }
            _ => Self::Nonterminal(grammar.name(symbol)),
        }
    }
}

/// `{"lhs": "S", "rhs": [symbol]}`.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct RuleJson<'a> {
    lhs: &'a str,
    rhs: Vec<SymbolJson<'a>>,
}

impl<'a> RuleJson<'a> {
    pub fn new(grammar: &'a Grammar, rule: &Rule) -> Self {
        Self { lhs: grammar.name(rule.lhs), rhs: rule.rhs.iter().map(|&it| SymbolJson::new(grammar, it)).collect() }
    }
}

/// `{"start", "nonterminals", "terminals", "rules"}`, and the keys of [`Extras`] where they are needed.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct GrammarJson<'a> {
    start: &'a str,
    nonterminals: Vec<&'a str>,
    terminals: Vec<&'a str>,
    #[serde(serialize_with = "rules")]
    rules: &'a Grammar,
    #[serde(flatten)]
    extras: Extras,
}

fn rules<S: Serializer>(grammar: &&Grammar, out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(grammar.rules().list().iter().map(|rule| RuleJson::new(grammar, rule)))
}

impl<'a> GrammarJson<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let (nonterminals, terminals) = (grammar.nonterminals().collect(), grammar.terminals().collect());
        Self { start: grammar.start(), nonterminals, terminals, rules: grammar, extras: Extras::new(grammar) }
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Extras {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    helpers: Vec<String>,
    /// The terminals that are classes, with their inclusive ranges of code points.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    classes: BTreeMap<String, Vec<(u32, u32)>>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    aliases: BTreeMap<String, Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    precedence: Option<PrecedenceJson>,
    /// Whether a rule that is listed twice is two rules.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    repeats: bool,
    /// The rest is ANTLR's.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    operators: Vec<OperatorJson>,
    /// The nonterminal that stands only at the end of the input.
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<String>,
    /// The indexes of the rules that hold a predicate.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    predicates: Vec<usize>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct OperatorJson {
    /// An index into the grammar's rules.
    rule: usize,
    fixity: Fixity,
    level: u32,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct PrecedenceJson {
    /// From the loosest to the tightest.
    levels: Vec<LevelJson>,
    #[serde(default)]
    lr1: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    no_default_reductions: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct LevelJson {
    /// The yacc directive, without its `%`.
    associativity: String,
    /// As the declaration wrote them.
    #[serde(default)]
    names: Vec<String>,
    terminals: Vec<String>,
    /// Indexes into the grammar's rules.
    rules: Vec<usize>,
}

impl Extras {
    fn new(grammar: &Grammar) -> Self {
        let rules = grammar.rules();
        let helpers = rules.nonterminals().map(|it| grammar.nonterminal(it)).filter(|info| info.is_helper);
        let mut extras = Self { helpers: helpers.map(|info| info.name.clone()).collect(), ..Self::default() };
        extras.repeats = !rules.list().iter().all_unique();
        for info in rules.terminals().map(|terminal| grammar.terminal(terminal)) {
            if let TerminalKind::Class(members) = &info.kind {
                extras.classes.insert(info.name.clone(), members.code_points().to_vec());
            }
            if !info.aliases.is_empty() {
                extras.aliases.insert(info.name.clone(), info.aliases.clone());
            }
        }
        let Marks { operators, end, guarded, .. } = grammar.marks();
        let operators = operators.iter().sorted_by_key(|(rule, _)| **rule);
        extras.operators = operators
            .map(|(rule, &Operator { fixity, level })| OperatorJson { rule: rule.index(), fixity, level })
            .collect();
        extras.end = end.map(|end| grammar.name(end).to_owned());
        extras.predicates = guarded.ones().collect();
        extras.precedence = grammar.precedence().map(|precedence| {
            let levels = precedence.levels.iter().map(|level| LevelJson {
                associativity: level.associativity.directive()[1..].to_owned(),
                names: level.names.clone(),
                terminals: Vec::new(),
                rules: Vec::new(),
            });
            let mut levels: Vec<_> = levels.collect();
            for (terminal, level) in rules.terminals().filter_map(|it| Some((it, precedence.of_terminal(it)?))) {
                levels[level].terminals.push(grammar.name(terminal).to_owned());
            }
            for (rule, level) in rules.iter().filter_map(|(id, _)| Some((id, precedence.of_rule(id)?))) {
                levels[level].rules.push(rule.index());
            }
            PrecedenceJson {
                levels,
                lr1: precedence.uses_lr1,
                no_default_reductions: precedence.lacks_default_reductions,
            }
        });
        extras
    }
}
