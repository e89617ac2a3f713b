//! The parser rules of a grammar, as plain rules with [marks](crate::grammar::Marks).
//!
//! Each block, loop and set becomes a helper with one tree for each way in which it matches, and equal ones share
//! their helper. Loops are left-recursive, as operators are, so that one kind of decision serves both.
//!
//! | written | rules of the helper H |
//! | --- | --- |
//! | `(a \| b)` | `a`, `b` |
//! | `(a \| b)?` | `a`, `b`, ε |
//! | `(a \| b)*` | `H a`, `H b`, ε |
//! | `a+` | `a`, `H a` |
//! | `.`, `~A` | one for each token |
//! | `EOF` | ε, which only the end of the input allows |

use std::hash::{Hash, Hasher};

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sources::Sources;
use super::syntax::{Alternative, At, Atom, Element, Rule, is_token_name};
use super::vocabulary::{EOF, Vocabulary};
use crate::grammar::{
    Decision, Decisions, Fixity, GrammarBuilder, Nonterminal, NonterminalInfo, Operator, RuleId, Symbol, Terminal,
};
use crate::notation::draft::Count;
use crate::notation::limits::MAX_EXPANSION;
use crate::notation::lower::shortened;
use crate::support::{Code, Result};

/// A right side.
#[derive(Debug, Clone)]
struct Side {
    symbols: Vec<Symbol>,
    is_guarded: bool,
    at: At,
}

impl Side {
    fn new(symbols: Vec<Symbol>, at: At) -> Self {
        Self { symbols, is_guarded: false, at }
    }
}

/// Where it stands does not matter to what it means.
impl PartialEq for Side {
    fn eq(&self, other: &Self) -> bool {
        (&self.symbols, self.is_guarded) == (&other.symbols, other.is_guarded)
    }
}

impl Eq for Side {}

impl Hash for Side {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.symbols.hash(state);
    }
}

/// How often a helper takes one of its sides.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Repetition {
    count: Count,
    is_greedy: bool,
}

const ONCE: Repetition = Repetition { count: Count { least: 1, most: Some(1) }, is_greedy: true };

pub(super) struct Lowering<'l> {
    pub builder: GrammarBuilder,
    pub names: FxHashMap<&'l str, Nonterminal>,
    sources: &'l Sources<'l>,
    vocabulary: &'l Vocabulary,
    /// By token type; `None` for one that no parser sees.
    terminals: Vec<Option<Terminal>>,
    helpers: FxHashMap<(Repetition, Vec<Side>), Nonterminal>,
    helper_names: FxHashSet<String>,
    decisions: Decisions,
    /// The rules that `.` and `~` have added.
    expansion: usize,
}

impl<'l> Lowering<'l> {
    /// `is_seen` tells the token types that are to be terminals.
    pub fn new(vocabulary: &'l Vocabulary, is_seen: &[bool], sources: &'l Sources<'l>) -> Self {
        let mut builder = GrammarBuilder::default();
        let terminal = |(name, &is_seen): (&String, &bool)| is_seen.then(|| builder.terminal(name));
        let terminals = vocabulary.names.iter().zip(is_seen).map(terminal).collect();
        let (names, helpers, helper_names, decisions, expansion) = Default::default();
        Self { builder, names, sources, vocabulary, terminals, helpers, helper_names, decisions, expansion }
    }

    pub fn add_rules(&mut self, rules: &[&'l Rule]) -> Result<()> {
        for rule in rules {
            self.names.insert(&rule.name.text, self.builder.nonterminal(&rule.name.text));
        }
        rules.iter().try_for_each(|rule| self.add_rule(rule))?;
        self.builder.marks.decisions = Some(std::mem::take(&mut self.decisions));
        Ok(())
    }

    fn add_rule(&mut self, rule: &Rule) -> Result<()> {
        let lhs = self.names[rule.name.text.as_str()];
        let fixities = rule.alternatives.iter().map(|it| fixity(it, &rule.name.text)).collect_vec();
        let is_left_recursive = fixities.iter().flatten().any(|fixity| fixity.has_left_operand());
        let count = fixities.len() as u32;
        for ((side, fixity), rank) in self.sides(&rule.alternatives)?.into_iter().zip(fixities).zip(1..) {
            let decision = match fixity {
                Some(Fixity::Left | Fixity::Right) => Decision::GoRound(rank),
                // ANTLR tries all binary operators before any suffix.
                Some(Fixity::Suffix) => Decision::GoRound(count + rank),
                _ => Decision::Begin(rank),
            };
            let id = self.add(lhs, &[], &side, decision);
            if let Some(fixity) = fixity.filter(|_| is_left_recursive) {
                self.builder.marks.operators.insert(id, Operator { fixity, level: count + 1 - rank });
            }
        }
        Ok(())
    }

    /// Adds `lhs → before side`.
    fn add(&mut self, lhs: Nonterminal, before: &[Symbol], side: &Side, decision: Decision) -> RuleId {
        let id = self.builder.rule_or_repeat(lhs, [before, &side.symbols].concat(), Some(self.sources.place(side.at)));
        if side.is_guarded {
            self.builder.marks.guarded.grow_and_insert(id.index());
        }
        self.decisions.options.push(decision);
        id
    }

    /// Alternatives that are all single tokens are a set to ANTLR, in which a repeat counts once.
    fn sides(&mut self, alternatives: &[Alternative]) -> Result<Vec<Side>> {
        let mut sides = Vec::new();
        for alternative in alternatives {
            let mut side = Side::new(Vec::new(), alternative.at);
            alternative.elements.iter().try_for_each(|element| self.append(element, &mut side))?;
            sides.push(side);
        }
        Ok(if alternatives.iter().all(is_single_token) { sides.into_iter().unique().collect() } else { sides })
    }

    fn append(&mut self, element: &Element, side: &mut Side) -> Result<()> {
        let symbol = match &element.atom {
            Atom::Action => return Ok(()),
            Atom::Predicate => {
                side.is_guarded = true;
                return Ok(());
            }
            Atom::Block(alternatives) if alternatives.len() == 1 => {
                return alternatives[0].elements.iter().try_for_each(|inner| self.append(inner, side));
            }
            Atom::Block(alternatives) => {
                let sides = self.sides(alternatives)?;
                self.helper(ONCE, sides, element)
            }
            &Atom::Repeat { ref inner, count, is_greedy } => {
                let sides = self.turns(inner, count)?;
                self.helper(Repetition { count, is_greedy }, sides, element)
            }
            Atom::Any => self.all_tokens_but(&[], element)?,
            Atom::Not(members) => self.all_tokens_but(members, element)?,
            Atom::Name(name) if !is_token_name(name) => self.rule_named(name, element.at)?,
            _ => match self.terminal(element)? {
                Some(terminal) => terminal.into(),
                None => self.end(element.at).into(),
            },
        };
        side.symbols.push(symbol);
        Ok(())
    }

    /// The ways in which a loop or an option can take `inner` once.
    fn turns(&mut self, inner: &Element, count: Count) -> Result<Vec<Side>> {
        let Atom::Block(alternatives) = &inner.atom else {
            let mut only = Side::new(Vec::new(), inner.at);
            self.append(inner, &mut only)?;
            return Ok(vec![only]);
        };
        let sides = self.sides(alternatives)?;
        // `+` has each side twice, so several go into a helper of their own.
        if count == Count::SOME && sides.len() > 1 {
            return Ok(vec![Side::new(vec![self.helper(ONCE, sides, inner)], inner.at)]);
        }
        Ok(sides)
    }

    /// `None` for `EOF`.
    fn terminal(&self, element: &Element) -> Result<Option<Terminal>> {
        Ok(self.vocabulary.token(element, self.sources)?.and_then(|kind| self.terminals[kind]))
    }

    fn rule_named(&self, name: &str, at: At) -> Result<Symbol> {
        self.names.get(name).map(|&known| known.into()).ok_or_else(|| {
            let message = format!("there is no rule `{name}`");
            let alike = self
                .names
                .keys()
                .filter(|other| other.len().max(name.len()) < 100 && strsim::osa_distance(name, other) < 3);
            match alike.min_by_key(|&other| (strsim::osa_distance(name, other), other)) {
                Some(nearest) => {
                    self.sources.advised_error(Code::UnknownName, at, message, format!("did you mean `{nearest}`?"))
                }
                None => self.sources.error(Code::UnknownName, at, message),
            }
        })
    }

    fn all_tokens_but(&mut self, members: &[Element], element: &Element) -> Result<Symbol> {
        let left_out: FxHashSet<_> = members.iter().map(|member| self.terminal(member)).try_collect()?;
        let others = self.terminals.iter().filter(|terminal| !left_out.contains(terminal)).flatten();
        let sides = others.map(|&other| Side::new(vec![other.into()], element.at)).collect_vec();
        self.expansion += sides.len();
        if self.expansion > MAX_EXPANSION {
            let message = format!("`.` and `~` expand past the limit of {MAX_EXPANSION} symbols");
            return Err(self.sources.error(Code::TooLarge, element.at, message));
        }
        Ok(self.helper(ONCE, sides, element))
    }

    fn end(&mut self, at: At) -> Nonterminal {
        self.builder.marks.end.unwrap_or_else(|| {
            let end = self.fresh_helper(EOF);
            self.add(end, &[], &Side::new(Vec::new(), at), Decision::Begin(1));
            *self.builder.marks.end.insert(end)
        })
    }

    fn helper(&mut self, repetition: Repetition, mut sides: Vec<Side>, element: &Element) -> Symbol {
        let Repetition { count, is_greedy } = repetition;
        // To meet `EOF` and to leave it out are one parse, since nothing is read either way.
        if count == Count::OPTIONAL || sides.iter().any(|side| side.symbols.is_empty() && !side.is_guarded) {
            let end = self.builder.marks.end.map(Symbol::from);
            sides.retain(|side| side.symbols.len() != 1 || side.symbols.first() != end.as_ref());
        }
        let key = (repetition, sides);
        if let Some(&known) = self.helpers.get(&key) {
            return known.into();
        }
        let helper = self.fresh_helper(&element.to_string());
        // Rank 1 is kept for the empty choice of a non-greedy option.
        for (side, rank) in key.1.iter().zip(2..) {
            if count != Count::ANY {
                self.add(helper, &[], side, Decision::Begin(rank));
            }
            if count.most.is_none() {
                self.add(helper, &[helper.into()], side, Decision::GoRound(rank));
            }
        }
        if count.least == 0 {
            let empty = Side::new(Vec::new(), element.at);
            self.add(helper, &[], &empty, Decision::Begin(if is_greedy { u32::MAX } else { 1 }));
        }
        if !is_greedy {
            self.decisions.non_greedy.grow_and_insert(helper.index());
        }
        self.helpers.insert(key, helper);
        helper.into()
    }

    fn fresh_helper(&mut self, text: &str) -> Nonterminal {
        let mut name = shortened(text);
        if !self.helper_names.insert(name.clone()) {
            name = format!("{name}#{}", self.helpers.len());
        }
        self.builder.nonterminal_like(&NonterminalInfo { name, is_helper: true })
    }
}

fn is_single_token(alternative: &Alternative) -> bool {
    let is_token = |element: &Element| match &element.atom {
        Atom::Name(name) => is_token_name(name),
        atom => matches!(atom, Atom::Literal(_)),
    };
    !alternative.is_labelled && matches!(&alternative.elements[..], [only] if !only.is_labelled && is_token(only))
}

/// By where the alternative has its own rule. Code after the last symbol does not count, and code before the first does.
fn fixity(alternative: &Alternative, rule: &str) -> Option<Fixity> {
    let elements = &alternative.elements;
    let last = elements.iter().rposition(|element| !element.is_code())?;
    let begins = elements.len() > 1 && elements[0].is_name(rule);
    let ends = last > 0 && elements[last].is_name(rule);
    match (begins, ends) {
        (true, true) if alternative.is_right_associative => Some(Fixity::Right),
        (true, true) => Some(Fixity::Left),
        (true, false) => Some(Fixity::Suffix),
        (false, true) => Some(Fixity::Prefix),
        (false, false) => None,
    }
}
