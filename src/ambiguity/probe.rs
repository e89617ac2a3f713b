//! Parses random and guessed phrases in the hope of two trees, and shrinks what it finds. This reaches
//! lengths that no exhaustive search does, and proves nothing when it fails.

use std::cmp::Reverse;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::unify::Unifier;
use crate::cyk::Engine;
use crate::grammar::{Contexts, Nonterminal, RuleId, Rules, Shortest, Symbol, Terminal};
use crate::support::{Budget, Error, Limit, Result};

const MAX_PHRASE: usize = 2000;
/// A phrase whose parse costs more than this is given up.
const STEPS_PER_PHRASE: u64 = 3_000_000;
const STEPS_PER_TURN: u64 = 50_000;

/// A nonterminal over some tokens.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Span {
    lhs: Nonterminal,
    from: usize,
    to: usize,
}

pub(super) struct Probe<'a> {
    rules: &'a Rules,
    engine: Engine,
    shortest: Shortest,
    contexts: Contexts,
    roots: Vec<Nonterminal>,
    rng: Rng,
    /// `None` once it has no more guesses.
    unifier: Option<Unifier<'a>>,
    /// The steps spent on guesses and on random phrases.
    spent: [u64; 2],
    /// The shortest ambiguous sentence so far.
    pub best: Option<Vec<Terminal>>,
}

impl<'a> Probe<'a> {
    /// Only nonterminals with a sentence of at most `longest` tokens are tried.
    pub fn new(rules: &'a Rules, longest: u64, budget: &Budget) -> Result<Self> {
        let shortest = Shortest::new(rules);
        let contexts = Contexts::new(rules, &shortest);
        let is_in_reach = |&root: &Nonterminal| {
            contexts.length(root).is_some_and(|around| around < longest)
                && shortest.length(root).is_some_and(|length| length < MAX_PHRASE as u64)
        };
        let roots = rules.nonterminals().filter(is_in_reach).collect();
        Ok(Self {
            rules,
            engine: Engine::new(rules, budget)?,
            shortest,
            contexts,
            roots,
            rng: Rng::with_seed(0),
            unifier: Unifier::new(rules, budget).ok(),
            spent: [0; 2],
            best: None,
        })
    }

    /// Tries phrases until the budget ends it, giving both sources of them the same effort.
    pub fn run(&mut self, budget: &Budget) -> Result<()> {
        while let Some(random_root) = self.rng.choice(&self.roots).copied() {
            let (before, is_random) = (budget.spent(), self.unifier.is_none() || self.spent[0] > self.spent[1]);
            let outcome = if is_random { self.try_random_form(random_root, budget) } else { self.try_guess(budget) };
            self.spent[usize::from(is_random)] += budget.spent() - before;
            outcome?;
        }
        Ok(())
    }

    fn try_guess(&mut self, budget: &Budget) -> Result<()> {
        let Some(unifier) = &mut self.unifier else { return Ok(()) };
        match budget.attempt(STEPS_PER_TURN, |budget| unifier.next_guess(budget)) {
            Ok(Some(Some((root, form)))) => return self.try_form(root, &form, budget),
            Ok(None) => {}
            Ok(Some(None)) | Err(Error::Limit(Limit::Memory)) => self.unifier = None,
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Applies some random rules at random places.
    fn try_random_form(&mut self, root: Nonterminal, budget: &Budget) -> Result<()> {
        let scale = self.rng.u32(1..7);
        let mut form = vec![Symbol::from(root)];
        for _ in 0..self.rng.usize(1..=1 << scale) {
            budget.spend(16 + form.len())?;
            let open: Vec<_> =
                form.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?))).collect();
            let Some((at, lhs)) = self.rng.choice(open) else { break };
            let Some(&rule) = self.rng.choice(self.rules.of(lhs)) else { break };
            form.splice(at..=at, self.rules[rule].rhs.iter().copied());
        }
        self.try_form(root, &form, budget)
    }

    /// Parses a shortest word of the form, and keeps it if it is the best ambiguous one so far.
    fn try_form(&mut self, root: Nonterminal, form: &[Symbol], budget: &Budget) -> Result<()> {
        if self.shortest.length_of(form).is_none_or(|length| length > MAX_PHRASE as u64) {
            return Ok(());
        }
        let phrase = self.shortest.word(self.rules, form);
        budget.spend(64 + 32 * phrase.len())?;
        let found = budget.attempt(STEPS_PER_PHRASE, |budget| self.shrunk(root, phrase, budget))?.flatten();
        if let Some((root, phrase)) = found.filter(|(root, _)| self.roots.contains(root)) {
            let length = self.contexts.length(root).unwrap_or(u64::MAX).saturating_add(phrase.len() as u64);
            if self.best.as_ref().is_none_or(|best| length < best.len() as u64) {
                let [before, after] = self.contexts.words(self.rules, &self.shortest, root);
                self.best = Some([before, phrase, after].concat());
            }
        }
        Ok(())
    }

    /// `None` if the phrase has one tree. Otherwise narrows it to where two trees part, and
    /// replaces the subtrees that they share by shortest words, for as long as that helps.
    fn shrunk(
        &self,
        mut root: Nonterminal,
        mut phrase: Vec<Terminal>,
        budget: &Budget,
    ) -> Result<Option<(Nonterminal, Vec<Terminal>)>> {
        let mut best = None;
        loop {
            let trees = self.engine.parse(root, &phrase, budget)?.leftmost(0..2, budget)?;
            let [one, other] = &trees[..] else { return Ok(best) };
            let (nodes, other_nodes) = (self.spans(root, one), self.spans(root, other));
            let first_difference = one.iter().zip(other).position(|(one, other)| one != other).unwrap_or(0);
            let shared: FxHashSet<Span> = other_nodes.iter().copied().collect();
            // The trees agree on all spans outside the last shared node around their first difference.
            let differing: Vec<_> =
                nodes.iter().filter(|node| !shared.contains(node)).chain([&nodes[first_difference]]).collect();
            let surrounds =
                |outer: &&Span| differing.iter().all(|inner| outer.from <= inner.from && inner.to <= outer.to);
            let parting = nodes[..=first_difference].iter().rfind(|node| shared.contains(node) && surrounds(node));
            let parting = *parting.unwrap_or(&nodes[0]);

            let mut inside: Vec<_> = nodes.iter().filter(|node| shared.contains(node) && node.from < node.to).collect();
            inside.retain(|node| {
                parting.from <= node.from && node.to <= parting.to && node.to - node.from < parting.to - parting.from
            });
            inside.sort_by_key(|node| (node.from, Reverse(node.to)));
            let (mut form, mut done) = (Vec::new(), parting.from);
            for node in inside {
                if node.from >= done {
                    form.extend(phrase[done..node.from].iter().map(|&token| Symbol::from(token)));
                    form.push(node.lhs.into());
                    done = node.to;
                }
            }
            form.extend(phrase[done..parting.to].iter().map(|&token| Symbol::from(token)));
            let shorter = self.shortest.word(self.rules, &form);
            let is_progress = shorter.len() < phrase.len();
            best = Some((root, std::mem::replace(&mut phrase, shorter)));
            root = parting.lhs;
            if !is_progress {
                return Ok(best);
            }
        }
    }

    /// The inner nodes, in preorder, of the tree with this leftmost derivation.
    fn spans(&self, root: Nonterminal, leftmost: &[RuleId]) -> Vec<Span> {
        let (mut spans, mut position) = (Vec::<Span>::new(), 0);
        let mut open: Vec<Result<Symbol, usize>> = vec![Ok(root.into())];
        while let Some(task) = open.pop() {
            match task {
                Ok(Symbol::Terminal(_)) => position += 1,
                Ok(Symbol::Nonterminal(lhs)) => {
                    open.push(Err(spans.len()));
                    open.extend(self.rules[leftmost[spans.len()]].rhs.iter().rev().copied().map(Ok));
                    spans.push(Span { lhs, from: position, to: position });
                }
                Err(finished) => spans[finished].to = position,
            }
        }
        spans
    }
}
