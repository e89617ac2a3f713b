//! What finished searches have shown of their calls, for finer searches to lean on.
//!
//! Most calls can only end with both parsers at once: in `( E )`, neither can finish its E while the other
//! reads `)` inside its own. Where that is known, a search need not look into E at all beyond one phrase,
//! however ambiguous E is. A summary holds for the languages of the author's nonterminals, so it holds
//! for the copies that precedence makes of them too.

use rustc_hash::FxHashMap;

use super::depths::Depths;
use super::frames::{add_token, intersect};
use crate::grammar::Nonterminal;
use crate::support::Block;

/// At least all the ways in which a call can end.
#[derive(Debug, Clone)]
pub(super) struct Summary {
    pub can_end_together: bool,
    /// For each parser: the tokens with which the other can go on when this one has finished.
    pub going_on: [Vec<Block>; 2],
}

impl Summary {
    fn by_depths(depths: &Depths, goals: [Nonterminal; 2], blocks: usize) -> Self {
        let going_on = [0, 1].map(|finished| {
            let mut tokens = vec![0; blocks];
            for token in depths.going_on(goals[finished], goals[1 - finished]) {
                add_token(&mut tokens, token);
            }
            tokens
        });
        Self { can_end_together: depths.net(goals[0]) == depths.net(goals[1]), going_on }
    }

    /// Whether one parser can end alone, given the tokens that can follow each.
    pub fn can_end_apart(&self, followers: [&[Block]; 2]) -> bool {
        intersect(&self.going_on[0], followers[0]) || intersect(&self.going_on[1], followers[1])
    }
}

/// The summaries for some rules, and those for the bare rules that they refine.
#[derive(Debug, Default)]
pub(super) struct Summaries {
    own: FxHashMap<[Nonterminal; 2], Summary>,
    bare: FxHashMap<[Nonterminal; 2], Summary>,
    /// By nonterminal: the bare one that it is a copy of.
    sources: Vec<Nonterminal>,
    /// Of the bare rules.
    pub depths: Option<Depths>,
}

impl Summaries {
    pub fn refined(self, sources: Vec<Nonterminal>) -> Self {
        Self { own: FxHashMap::default(), bare: self.own, sources, depths: self.depths }
    }

    /// All that is known of a call. `blocks` is the length of a set of tokens.
    pub fn about(&mut self, goals: [Nonterminal; 2], blocks: usize) -> &Summary {
        self.own.entry(goals).or_insert_with(|| {
            let sources = goals.map(|goal| self.sources.get(goal.index()).copied().unwrap_or(goal));
            match (self.bare.get(&sources), &self.depths) {
                (Some(known), _) => known.clone(),
                (None, Some(depths)) => Summary::by_depths(depths, sources, blocks),
                (None, None) => Summary { can_end_together: true, going_on: [0, 1].map(|_| vec![Block::MAX; blocks]) },
            }
        })
    }

    /// Two summaries of one call are both true, so what they share is.
    pub fn add(&mut self, goals: [Nonterminal; 2], mut summary: Summary) {
        if let Some(known) = self.own.get(&goals) {
            summary.can_end_together &= known.can_end_together;
            for (tokens, known) in summary.going_on.iter_mut().zip(&known.going_on) {
                tokens.iter_mut().zip(known).for_each(|(block, known)| *block &= known);
            }
        }
        self.own.insert(goals, summary);
    }
}
