//! The places that need a search, and the shortest sentence around each.
//!
//! Most need none: two rules that begin with different tokens share no phrase, and a rule can be split
//! in two ways only at a nonterminal that has another after it.
//!
//! Precedence turns one of the author's rules into copies in several nonterminals, so a place can open
//! in several ways. Which copy a node takes follows from its tokens and its split. So if two copies of
//! one rule share a phrase, they split it differently, and that is the split of the author's rule.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::weights::tokens_in;
use crate::grammar::{Contexts, First, Nonterminal, RuleId, Rules, Shortest, Symbol, Terminal};
use crate::normal::Rewritten;
use crate::support::{BitMatrix, Budget, Limit, Result};

/// A longer sentence is not built, and its place stays open.
pub(super) const LONGEST_SENTENCE: usize = 10_000;
const MOST_OPENINGS: usize = 4_000_000;

/// A place, in the author's rules. (A `Place` is a stretch of source text.)
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Site {
    Split(RuleId),
    /// The earlier rule comes first.
    Choice(RuleId, RuleId),
}

impl Site {
    /// Where two trees part that apply these rules to one phrase.
    pub fn between(one: RuleId, other: RuleId) -> Self {
        if one == other { Self::Split(one) } else { Self::Choice(one.min(other), one.max(other)) }
    }

    /// The rule of each of the two trees.
    pub fn both(self) -> [RuleId; 2] {
        match self {
            Self::Split(rule) => [rule; 2],
            Self::Choice(one, other) => [one, other],
        }
    }

    /// One rule or two.
    pub fn rules(self) -> impl Iterator<Item = RuleId> {
        self.both().into_iter().dedup()
    }
}

/// One way for two parsers to set out from a place, in the kept rules.
#[derive(Debug, Clone)]
pub(super) struct Opening {
    /// For each parser, the rules of which it reads one.
    pub rules: [Vec<RuleId>; 2],
    /// Present for a split within one kept rule.
    pub disputed: Option<Disputed>,
    /// That of the sentence around the node, and of the symbols before the disputed one.
    pub cost: u64,
}

/// The first symbol of a rule that ends earlier for the first parser.
#[derive(Debug, Clone, Copy)]
pub(super) struct Disputed {
    pub symbol: Nonterminal,
    pub at: usize,
}

pub(super) struct Places<'a> {
    kept: &'a Rewritten,
    pub shortest: Shortest,
    contexts: Contexts,
    pub openings: IndexMap<Site, Vec<Opening>, FxBuildHasher>,
    count: usize,
}

impl<'a> Places<'a> {
    /// The places in the author's rules that are `wanted`.
    pub fn new(
        kept: &'a Rewritten,
        first: &First,
        costs: &[u64],
        wanted: impl Fn(RuleId) -> bool,
        budget: &Budget,
    ) -> Result<Self> {
        let rules = &kept.rules;
        let shortest = Shortest::weighted(rules, costs.to_vec());
        let contexts = Contexts::new(rules, &shortest);
        let mut places = Self { kept, shortest, contexts, openings: IndexMap::default(), count: 0 };
        for lhs in rules.nonterminals() {
            let Some(around) = places.contexts.length(lhs) else { continue };
            let own = rules.of(lhs).iter().copied().filter(|rule| wanted(kept.origins[rule.index()])).collect_vec();
            places.add_choices(&own, around, first, budget)?;
            own.iter().try_for_each(|&rule| places.add_splits(rule, around, budget))?;
        }
        places.openings.sort_by(|one, _, other, _| one.both().cmp(&other.both()));
        Ok(places)
    }

    fn add(&mut self, opening: Opening, budget: &Budget) -> Result<()> {
        self.count += 1;
        if self.count > MOST_OPENINGS {
            let size = format!("more than {MOST_OPENINGS} pairs of rules begin alike; `ambiguity` finds one witness");
            return Err(Limit::Size(size).into());
        }
        budget.spend(48)?;
        budget.hold(256 * self.count)?;
        let [one, other] = opening.rules.each_ref().map(|rules| self.kept.origins[rules[0].index()]);
        self.openings.entry(Site::between(one, other)).or_default().push(opening);
        Ok(())
    }

    fn add_choices(&mut self, own: &[RuleId], cost: u64, first: &First, budget: &Budget) -> Result<()> {
        let origin = |rule: &RuleId| self.kept.origins[rule.index()];
        let sorted = own.iter().copied().sorted_by_key(origin).collect_vec();
        let copies = sorted.chunk_by(|one, other| origin(one) == origin(other)).map(<[RuleId]>::to_vec).collect_vec();
        // Two copies of one of the author's rules open its split.
        for group in copies.iter().filter(|group| group.len() > 1) {
            let singly = group.iter().map(|&rule| vec![rule]).collect_vec();
            self.add_alike(&singly, cost, first, budget)?;
        }
        // For a choice, each parser reads all copies of its rule at once.
        self.add_alike(&copies, cost, first, budget)
    }

    /// Adds an opening for each two groups of rules that can begin with the same token, or both be empty.
    fn add_alike(&mut self, groups: &[Vec<RuleId>], cost: u64, first: &First, budget: &Budget) -> Result<()> {
        if groups.len() < 2 {
            return Ok(());
        }
        let rules = &self.kept.rules;
        let empty = rules.terminal_count;
        let mut beginnings = BitMatrix::new(1, empty + 1, budget)?;
        let mut groups_by_token: IndexMap<usize, Vec<usize>, FxBuildHasher> = IndexMap::default();
        for (index, group) in groups.iter().enumerate() {
            beginnings.row_mut(0).fill(0);
            for &rule in group {
                if first.add_to(&mut beginnings, 0, &rules[rule].rhs) {
                    beginnings.insert(0, empty);
                }
            }
            let mut earlier: IndexSet<usize, FxBuildHasher> = IndexSet::default();
            for token in beginnings.ones(0) {
                let sharing = groups_by_token.entry(token).or_default();
                budget.spend(4 + sharing.len())?;
                earlier.extend(sharing.iter());
                sharing.push(index);
            }
            for other in earlier {
                self.add(Opening { rules: [groups[other].clone(), group.clone()], disputed: None, cost }, budget)?;
            }
        }
        Ok(())
    }

    fn add_splits(&mut self, rule: RuleId, mut cost: u64, budget: &Budget) -> Result<()> {
        let rules: &Rules = &self.kept.rules;
        // Only tokens follow the last nonterminal, so the end of the phrase fixes where it ends.
        let last_nonterminal = rules[rule].rhs.iter().rposition(|symbol| symbol.nonterminal().is_some()).unwrap_or(0);
        for (at, &symbol) in rules[rule].rhs.iter().enumerate().take(last_nonterminal) {
            if let Some(symbol) = symbol.nonterminal() {
                let disputed = Some(Disputed { symbol, at });
                self.add(Opening { rules: [vec![rule], vec![rule]], disputed, cost }, budget)?;
            }
            cost = cost.saturating_add(self.shortest.length(symbol).unwrap_or(u64::MAX));
        }
        Ok(())
    }

    /// A shortest sentence in which `lhs` derives `form`, unless that has more than `longest` tokens.
    pub fn sentence_of(&self, lhs: Nonterminal, form: &[Symbol], longest: u64) -> Option<Vec<Terminal>> {
        let cost = self.contexts.length(lhs)?.saturating_add(self.shortest.length_of(form)?);
        if tokens_in(cost) > longest {
            return None;
        }
        let rules = &self.kept.rules;
        let [before, after] = self.contexts.words(rules, &self.shortest, lhs);
        Some([before, self.shortest.word(rules, form), after].concat())
    }

    /// The sentence around the tokens that were read from an opening. The caller looks at its cost first.
    pub fn sentence(&self, opening: &Opening, tokens: &[Terminal]) -> Vec<Terminal> {
        let rules = &self.kept.rules;
        let rule = &rules[opening.rules[0][0]];
        let [before, after] = self.contexts.words(rules, &self.shortest, rule.lhs);
        let agreed = self.shortest.word(rules, &rule.rhs[..opening.disputed.map_or(0, |disputed| disputed.at)]);
        [&before[..], &agreed, tokens, &after].concat()
    }
}
