//! Accounts for every place of a grammar: by a sentence, by a proof, or by how far it looked.

use fixedbitset::FixedBitSet;

use super::ledger::Standing;
use super::passes::{Effort, settle};
use super::places::Site;
use super::weights::tokens_in;
use crate::ambiguity::Opinion;
use crate::grammar::{Grammar, Nonterminal, RuleId};
use crate::lr::Resolved;
use crate::normal::Rewritten;
use crate::support::{Budget, Components, Limit, Result, reached_from};
use crate::tree::Rivals;

/// An ambiguous place.
#[derive(Debug, Clone)]
pub(crate) struct Cause {
    pub site: Site,
    /// Two trees that part there. Their root is the start that was used.
    pub rivals: Rivals,
    /// No sentence with fewer tokens has such trees.
    searched_below: u64,
}

impl Cause {
    pub fn is_shortest(&self) -> bool {
        self.rivals.trees[0].word().len() as u64 <= self.searched_below
    }
}

/// A place with neither a sentence nor a proof.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Open {
    pub site: Site,
    /// No sentence shorter than this shows it.
    pub searched_below: u64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Survey {
    /// Both in the order of their rules.
    pub causes: Vec<Cause>,
    pub open: Vec<Open>,
    /// The number of all places in useful rules.
    pub places: u64,
    /// The grammar's own start, and those that cover what it does not reach.
    pub starts: Vec<Nonterminal>,
    /// What left more places open than the usual effort would have.
    pub limit: Option<Limit>,
}

impl Survey {
    /// With `longest`, it finds exactly the causes that have a sentence of at most so many tokens.
    pub fn of(grammar: &Grammar, longest: Option<u64>, budget: &Budget) -> Result<Self> {
        let mut survey = Self::default();
        let regions = regions(grammar);
        let further = Effort::OneOfFurther(regions.len() as u64 - 1);
        for (start, region) in regions {
            let effort = if start == grammar.rules().start { Effort::Whole } else { further };
            survey.add_region(&grammar.with_start(start), &region, longest, effort, budget)?;
            survey.starts.push(start);
        }
        survey.causes.sort_by_key(|cause| cause.site.both());
        survey.open.sort_by_key(|open| open.site.both());
        Ok(survey)
    }

    /// The same for just what the grammar's own start reaches.
    pub fn of_start(grammar: &Grammar, resolved: &Resolved, budget: &Budget) -> Result<Self> {
        let mut survey = Self::default();
        survey.search(grammar, &resolved.kept_rules(budget)?, |_| true, None, Effort::Whole, budget)?;
        Ok(survey)
    }

    /// Adds the places of the nonterminals in `region`, in sentences of the grammar's start.
    fn add_region(
        &mut self,
        grammar: &Grammar,
        region: &FixedBitSet,
        longest: Option<u64>,
        effort: Effort,
        budget: &Budget,
    ) -> Result<()> {
        let useful = Rewritten::of_possible_tokens(grammar).trimmed();
        for lhs in region.ones().map(Nonterminal::new) {
            // A split for each rule, and a choice for each two.
            let rules = useful.rules.of(lhs).len() as u64;
            self.places += rules * (rules + 1) / 2;
        }
        let kept = if grammar.precedence().is_some() {
            let resolved = Resolved::new(grammar, budget)?;
            // Two kept trees of one sentence would first differ at a conflict.
            if resolved.conflicts.is_empty() {
                return Ok(());
            }
            resolved.kept_rules(budget)?
        } else {
            Rewritten::restricted(grammar, budget)?
        };
        self.search(grammar, &kept, |rule| region[grammar.rules()[rule].lhs.index()], longest, effort, budget)
    }

    fn search(
        &mut self,
        grammar: &Grammar,
        kept: &Rewritten,
        wanted: impl Fn(RuleId) -> bool,
        longest: Option<u64>,
        effort: Effort,
        budget: &Budget,
    ) -> Result<()> {
        let (standings, limit) = settle(grammar, kept, &wanted, longest, effort, budget)?;
        self.limit = self.limit.take().or(limit);
        for (site, standing) in standings {
            match standing {
                Standing::Clear => {}
                Standing::Cause { rivals, searched_below } => {
                    self.causes.push(Cause { site, rivals: *rivals, searched_below })
                }
                Standing::Open { cost } | Standing::Unshown { cost } => {
                    self.open.push(Open { site, searched_below: tokens_in(cost) });
                }
            }
        }
        Ok(())
    }
}

/// What the places of the start say of the grammar as a whole. A limit only leaves more of them open.
pub(crate) fn second_opinion(grammar: &Grammar, kept: &Rewritten, budget: &Budget) -> Result<Opinion> {
    let mut survey = Survey::default();
    survey.search(grammar, kept, |_| true, None, Effort::Whole, budget)?;
    let of_causes = survey.causes.iter().map(|cause| cause.searched_below);
    let clear_below = survey.open.iter().map(|open| open.searched_below).chain(of_causes).min();
    let sentences = survey.causes.iter().map(|cause| cause.rivals.trees[0].word());
    Ok(Opinion { sentence: sentences.min_by_key(|word| (word.lacks_text(), word.len())).cloned(), clear_below })
}

/// Starts that between them reach every nonterminal with a word, each with those that it is first to reach.
fn regions(grammar: &Grammar) -> Vec<(Nonterminal, FixedBitSet)> {
    let rules = Rewritten::of_possible_tokens(grammar).productive().rules;
    let graph = rules.use_graph();
    let components = Components::new(&graph);
    let group_of = |nonterminal: Nonterminal| components.component[nonterminal.index()] as usize;
    // The tops are the members of those groups that no other group uses. They reach most, so they go first.
    let mut is_used = FixedBitSet::with_capacity(components.members.len());
    for rule in rules.list() {
        is_used.extend(rule.used().map(group_of).filter(|&group| group != group_of(rule.lhs)));
    }
    let authors = rules.nonterminals().filter(|&own| !grammar.is_helper(own) && !rules.of(own).is_empty());
    let (tops, others): (Vec<_>, Vec<_>) = authors.partition(|&own| !is_used[group_of(own)]);
    let mut covered = rules.set_of([]);
    let mut regions = Vec::new();
    for start in [&[rules.start], grammar.further_starts(), &tops, &others].concat() {
        if covered[start.index()] {
            continue;
        }
        let mut region = reached_from(&graph, [start.index()]);
        region.difference_with(&covered);
        covered.union_with(&region);
        regions.push((start, region));
    }
    regions
}
