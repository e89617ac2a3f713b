//! The ways to read one step of a typed derivation, and the trees that the ways make.

use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal, TerminalKind, Word};
use crate::support::{Budget, Result};
use crate::tree::Tree;

/// One rule applied at one position.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Reading {
    pub at: usize,
    pub rule: RuleId,
}

impl Word {
    /// Whether this is a sentential form and no word of terminals.
    pub(crate) fn holds_nonterminal(&self) -> bool {
        let mut known = self.terminals().iter().filter(|&&token| token != Terminal::UNKNOWN);
        known.any(|&token| matches!(self.grammar().terminal(token).kind, TerminalKind::Placeholder(_)))
    }
}

/// The symbols of a sentential form, which has no unknown token.
pub(super) fn symbols(form: &Word) -> Vec<Symbol> {
    let symbol = |&terminal: &Terminal| match form.grammar().terminal(terminal).kind {
        TerminalKind::Placeholder(nonterminal) => nonterminal.into(),
        _ => terminal.into(),
    };
    form.terminals().iter().map(symbol).collect()
}

/// The nonterminals of `before` around which `after` is the same, each with its position and with
/// the stretch of `after` that would have replaced it.
pub(super) fn replacements(before: &Word, after: &Word) -> Vec<(Nonterminal, std::ops::Range<usize>)> {
    let Some(width) = (after.len() + 1).checked_sub(before.len()) else { return Vec::new() };
    // Two members of one class are the same terminal, so the texts must agree too.
    let agree = |&(one, other): &(usize, usize)| {
        before.terminals()[one] == after.terminals()[other] && before.token(one) == after.token(other)
    };
    let prefix = (0..before.len()).zip(0..after.len()).take_while(agree).count();
    let suffix = (0..before.len()).rev().zip((0..after.len()).rev()).take_while(agree).count();
    let within = symbols(before).into_iter().enumerate().take(prefix + 1).skip(before.len().saturating_sub(suffix + 1));
    within.filter_map(|(at, symbol)| Some((symbol.nonterminal()?, at..at + width))).collect()
}

/// All readings of a step, from left to right.
pub(super) fn readings(before: &Word, after: &Word, budget: &Budget) -> Result<Vec<Reading>> {
    let rules = before.grammar().rules();
    let result = symbols(after);
    let mut found = Vec::new();
    for (lhs, stretch) in replacements(before, after) {
        budget.spend(rules.of(lhs).len() + stretch.len())?;
        let rule = rules.of(lhs).iter().find(|&&id| rules[id].rhs == result[stretch.clone()]);
        found.extend(rule.map(|&rule| Reading { at: stretch.start, rule }));
    }
    Ok(found)
}

/// The trees that the symbols of one form grow into, built from the last form backwards.
struct Growth<'a> {
    grammar: &'a Grammar,
    /// A rule and its children, or `None` for a token.
    nodes: Vec<Option<(RuleId, Vec<usize>)>>,
    roots: Vec<usize>,
}

impl<'a> Growth<'a> {
    fn new(last: &'a Word) -> Self {
        let grammar = last.grammar();
        let placeholder_rule = |lhs| Some((grammar.placeholder_rule(lhs)?, Vec::new()));
        let nodes = symbols(last).into_iter().map(|symbol| symbol.nonterminal().and_then(placeholder_rule)).collect();
        Self { grammar, nodes, roots: (0..last.len()).collect() }
    }

    fn undo(&mut self, Reading { at, rule }: Reading) {
        let width = self.grammar.rules()[rule].rhs.len();
        let children = self.roots.splice(at..at + width, [self.nodes.len()]).collect();
        self.nodes.push(Some((rule, children)));
    }

    /// Whether undoing a step in these two ways leaves the same trees.
    ///
    /// With children, the left reading's node holds the tree that the right reading leaves in its
    /// place, so they differ. With an ε-rule they agree if all between them is erased in the same way.
    fn hides_difference(&self, one: Reading, other: Reading) -> bool {
        let erased = |&root: &usize| matches!(self.nodes[root], Some((rule, _)) if rule == one.rule);
        self.grammar.rules()[one.rule].rhs.is_empty() && self.roots[one.at..other.at].iter().all(erased)
    }
}

/// The tree of the derivation that ends in `last`, when its steps are read in these ways.
pub(super) fn tree(last: &Word, steps: &[Reading]) -> Tree {
    let mut growth = Growth::new(last);
    steps.iter().rev().for_each(|&reading| growth.undo(reading));
    let mut rules = Vec::new();
    while let Some(node) = growth.roots.pop() {
        if let Some((rule, children)) = &growth.nodes[node] {
            rules.push(*rule);
            growth.roots.extend(children.iter().rev());
        }
    }
    Tree::from_leftmost(last, rules)
}

/// A step, and another reading of it that changes the tree of `chosen`; `None` if all readings make one tree.
///
/// Undoing a step in a fixed way keeps different trees different. So the readings make a second
/// tree exactly if changing one step does, and the combinations need not be tried.
pub(super) fn deviation(last: &Word, steps: &[Vec<Reading>], chosen: &[Reading]) -> Option<(usize, Reading)> {
    let mut growth = Growth::new(last);
    let mut earliest = None;
    for (index, (readings, &own)) in steps.iter().zip(chosen).enumerate().rev() {
        let (leftmost, rightmost) = (readings[0], readings[readings.len() - 1]);
        if own != rightmost && !growth.hides_difference(own, rightmost) {
            earliest = Some((index, rightmost));
        } else if own != leftmost && !growth.hides_difference(leftmost, own) {
            earliest = Some((index, leftmost));
        }
        growth.undo(own);
    }
    earliest
}
