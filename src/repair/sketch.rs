//! A version while it is being edited.
//!
//! Its rules may be useless or repeated, and its new nonterminals have roles but no names. Names come last, in
//! [`Sketch::finish`], so that none is spent on a nonterminal that tidying takes away.

use std::cmp::Reverse;

use itertools::Itertools;

use super::names::{Label, Role, give_names};
use super::version::Version;
use crate::grammar::{Grammar, Nonterminal, Rule, Rules, Symbol};
use crate::normal::Rewritten;
use crate::support::{Budget, Result};

pub(super) type Side = Vec<Symbol>;

pub(super) struct Sketch {
    user: Grammar,
    pub start: Nonterminal,
    pub labels: Vec<Label>,
    /// By nonterminal: its right sides.
    pub sides: Vec<Vec<Side>>,
}

impl Sketch {
    /// The `kept` rules of the user's grammar.
    pub fn first(user: &Grammar, kept: &Rewritten) -> Self {
        let own = |source| Label { name: Some(user.name(source).into()), source, role: Role::Own };
        let labels = user.rules().nonterminals().map(own).collect_vec();
        let whole = Version { user: user.clone(), rules: user.rules().clone(), labels };
        Self::of_copies(&whole, kept, |_| Role::Layer)
    }

    pub fn of(version: &Version) -> Self {
        Self::with_rules(version, &version.rules, version.labels.clone())
    }

    /// Of the `copies` of one nonterminal, that with the most rules keeps its name. They are listed from the widest down.
    pub fn of_copies(version: &Version, copies: &Rewritten, role: impl Fn(Nonterminal) -> Role) -> Self {
        let rules = &copies.rules;
        let with_rules = rules.nonterminals().filter(|&copy| copy == rules.start || !rules.of(copy).is_empty());
        let source =
            |copy| if copy == rules.start { version.rules.start } else { copies.source_of(copy, &version.rules) };
        let rank = |&copy: &Nonterminal| (source(copy), copy != rules.start, Reverse(rules.of(copy).len()));
        let order = with_rules.sorted_by_key(rank).collect_vec();
        // Each copy gets its own label below, or is dropped.
        let placeholders = vec![version.labels[0].clone(); rules.nonterminal_count()];
        let mut sketch = Self::with_rules(version, rules, placeholders);
        for group in order.chunk_by(|&one, &other| source(one) == source(other)) {
            let label = &version.labels[source(group[0]).index()];
            sketch.labels[group[0].index()] = label.clone();
            for &copy in &group[1..] {
                sketch.labels[copy.index()] = Label { name: None, source: label.source, role: role(copy) };
            }
        }
        sketch.keep_in_order(&order);
        sketch
    }

    fn with_rules(version: &Version, rules: &Rules, labels: Vec<Label>) -> Self {
        let sides = |lhs| rules.of(lhs).iter().map(|&id| rules[id].rhs.clone()).collect();
        Self {
            user: version.user.clone(),
            start: rules.start,
            labels,
            sides: rules.nonterminals().map(sides).collect(),
        }
    }

    /// A nonterminal with no rules yet, which is listed after `beside`.
    pub fn add(&mut self, role: Role, beside: Nonterminal) -> Nonterminal {
        self.labels.push(Label { name: None, source: self.labels[beside.index()].source, role });
        self.sides.push(Vec::new());
        Nonterminal::new(self.sides.len() - 1)
    }

    pub fn is_new(&self, nonterminal: Nonterminal) -> bool {
        self.labels[nonterminal.index()].role != Role::Own
    }

    pub fn nonterminals(&self) -> impl DoubleEndedIterator<Item = Nonterminal> + Clone + use<> {
        (0..self.sides.len()).map(Nonterminal::new)
    }

    /// Puts other right sides in the place of a rule.
    pub fn replace(&mut self, rule: &Rule, others: Vec<Side>) {
        let sides = &mut self.sides[rule.lhs.index()];
        if let Some(at) = sides.iter().position(|side| *side == rule.rhs) {
            sides.splice(at..=at, others);
        }
    }

    pub fn rename(&mut self, renamed: impl Fn(Nonterminal) -> Nonterminal) {
        for symbol in self.sides.iter_mut().flatten().flatten() {
            *symbol = symbol.nonterminal().map_or(*symbol, |used| renamed(used).into());
        }
    }

    pub fn rules(&self) -> Rules {
        let of = |lhs: Nonterminal| self.sides[lhs.index()].iter().map(move |side| Rule { lhs, rhs: side.clone() });
        let list = self.nonterminals().flat_map(of).collect();
        Rules::new(self.start, self.user.rules().terminal_count, self.sides.len(), list)
    }

    /// Drops repeated rules, rules `A → A`, and what is in no tree.
    pub fn trim(&mut self) {
        for (lhs, sides) in self.nonterminals().zip(&mut self.sides) {
            *sides = std::mem::take(sides).into_iter().filter(|side| side[..] != [lhs.into()]).unique().collect();
        }
        let productive = self.rules().productive();
        for sides in &mut self.sides {
            sides.retain(|side| side.iter().all(|symbol| symbol.terminal().is_some() || symbol.is_in(&productive)));
        }
        let reachable = self.rules().reachable();
        let kept = self.nonterminals().filter(|own| reachable[own.index()]);
        self.keep_in_order(&kept.sorted_by_key(|own| self.labels[own.index()].source).collect_vec());
    }

    /// The rules of these use no others.
    fn keep_in_order(&mut self, kept: &[Nonterminal]) {
        let mut numbers = vec![self.start; self.sides.len()];
        for (number, own) in kept.iter().enumerate() {
            numbers[own.index()] = Nonterminal::new(number);
        }
        self.labels = kept.iter().map(|own| self.labels[own.index()].clone()).collect();
        self.sides = kept.iter().map(|own| std::mem::take(&mut self.sides[own.index()])).collect();
        self.start = numbers[self.start.index()];
        self.rename(|own| numbers[own.index()]);
    }

    pub fn finish(mut self, budget: &Budget) -> Result<Version> {
        budget.spend(2_000 + 200 * self.sides.iter().flatten().map(|side| 1 + side.len()).sum::<usize>())?;
        self.trim();
        self.tidy(budget)?;
        Ok(self.named())
    }

    /// With no tidying, so that each tree keeps its shape.
    pub fn named(mut self) -> Version {
        give_names(&mut self.labels, &self.user);
        Version { rules: self.rules(), user: self.user, labels: self.labels }
    }
}
