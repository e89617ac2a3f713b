//! The order in which searches are tried on the places of one start, and the effort that each gets.
//!
//! A coarse search clears most places, and learns which calls need no closer look. Finer ones go on from
//! there, and hasty ones look for sentences in what is left. Each may read the rules from right to left,
//! since a place that is hard one way is often plain the other way. Under precedence the bare rules come
//! first: they are fewer, and have all the kept trees.
//!
//! In a pass, places take turns with growing allowances, so that a hard one cannot starve the others.
//! Effort is counted in steps, so any machine finds the same causes.

use itertools::Itertools;

use super::depths::Depths;
use super::frames::Frames;
use super::guesses::guess;
use super::ledger::{Ledger, Source, Standings};
use super::moves::Moves;
use super::pairs::{PairSearch, Progress};
use super::places::Places;
use super::stacks::{Precision, Stacks, WidestRuns};
use super::summaries::Summaries;
use super::weights::{cost_limit, token_costs};
use crate::grammar::{Grammar, Nonterminal, RuleId};
use crate::normal::Rewritten;
use crate::support::{Budget, Error, Limit, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Manner {
    Coarse,
    /// Stacks are exact to this depth.
    Fine(u32),
    Exact,
    Hasty,
}
use Manner::{Coarse, Exact, Fine, Hasty};

/// The further starts of a file share one half of the effort that its own start gets.
#[derive(Debug, Clone, Copy)]
pub(super) enum Effort {
    Whole,
    OneOfFurther(u64),
}

impl Effort {
    fn steps_for_a_million(self) -> u64 {
        match self {
            Self::Whole => 1_000_000,
            Self::OneOfFurther(starts) => (500_000 / starts).max(20_000),
        }
    }
}

/// The index of a [`View`].
const FORWARD: usize = 0;
const MIRRORED: usize = 1;

/// A view, a manner, and millions of steps. A pass ends sooner if it runs out of places or states.
type Pass = (usize, Manner, u64);

/// A coarse pass is repeated because its runs widen as it goes: begun afresh with the wide ones, it has far
/// fewer states. The numbers were tuned on the grammars of `docs/performance.md`.
const OPENING_PASSES: [Pass; 5] = [
    (FORWARD, Fine(3), 15),
    (FORWARD, Coarse, 15),
    (FORWARD, Coarse, 15),
    (FORWARD, Coarse, 15),
    (MIRRORED, Coarse, 10),
];
const LATER_PASSES: [Pass; 7] = [
    (FORWARD, Coarse, 20),
    (MIRRORED, Fine(4), 40),
    (FORWARD, Fine(4), 20),
    (FORWARD, Fine(8), 10),
    (FORWARD, Exact, 10),
    (MIRRORED, Hasty, 80),
    (FORWARD, Hasty, 40),
];
/// Precedence multiplies the nonterminals, so that few calls are ever finished.
const LATER_PASSES_UNDER_PRECEDENCE: [Pass; 4] =
    [(FORWARD, Fine(3), 8), (MIRRORED, Fine(5), 3), (FORWARD, Exact, 3), (FORWARD, Hasty, 60)];
const MILLIONS_FOR_GUESSES: u64 = 20;
const STEPS_FOR_DEPTHS: u64 = 20_000_000;
/// Among more places than this, a fair share gets none of them anywhere. So the least searched take whole turns.
const CROWD: usize = 5_000;
/// What each place may spend in its turns in one pass.
const TURNS: [u64; 5] = [10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

impl Manner {
    fn precision(self) -> Precision {
        let depth = match self {
            Coarse => 5,
            Fine(depth) => depth,
            Exact | Hasty => u32::MAX,
        };
        Precision { depth, is_coarse: self == Coarse }
    }
}

/// Settles the places of the `wanted` rules that are not plainly clear. Also gives the limit that cut it short.
pub(super) fn settle(
    grammar: &Grammar,
    kept: &Rewritten,
    wanted: &dyn Fn(RuleId) -> bool,
    longest: Option<u64>,
    effort: Effort,
    budget: &Budget,
) -> Result<(Standings, Option<Limit>)> {
    let (costs, unit) = (token_costs(grammar), effort.steps_for_a_million());
    let both_ways = |rules: &Rewritten| {
        [rules.clone(), Rewritten { rules: rules.rules.mirrored(), origins: rules.origins.clone() }]
    };
    let bare_rules = grammar.precedence().map(|_| both_ways(&Rewritten::new(grammar.rules()).trimmed()));
    let kept_rules = both_ways(kept);
    let first_rules = bare_rules.as_ref().unwrap_or(&kept_rules);
    let mut views = View::both(first_rules, &costs, wanted, budget)?;
    let mut ledger = Ledger::new(grammar, kept, &views[FORWARD].places, longest, budget);
    let mut search = || {
        add_depths(&mut views, first_rules, budget)?;
        run(&OPENING_PASSES, unit, &mut views, &mut ledger)?;
        let mut later = &LATER_PASSES[..];
        if bare_rules.is_some() {
            // The bare rules have cleared what they can. The kept ones go on, with what is known of the calls.
            let bare_views = std::mem::replace(&mut views, View::both(&kept_rules, &costs, wanted, budget)?);
            for (view, bare) in views.iter_mut().zip(bare_views) {
                view.summaries = bare.summaries.refined(sources(grammar, kept));
            }
            later = &LATER_PASSES_UNDER_PRECEDENCE;
        }
        run(later, unit, &mut views, &mut ledger)?;
        ledger.try_whole_proof()?;
        match longest {
            Some(longest) => views[FORWARD].search_to(longest, &mut ledger),
            None => guess(&views[FORWARD].places, &kept_rules[FORWARD].rules, MILLIONS_FOR_GUESSES * unit, &mut ledger),
        }
    };
    match search() {
        Ok(()) => Ok((ledger.standings, None)),
        Err(Error::Limit(limit)) => Ok((ledger.standings, Some(limit))),
        Err(error) => Err(error),
    }
}

/// Tells both views what brackets show, if that is cheap to find.
fn add_depths(views: &mut [View<'_>; 2], rules: &[Rewritten; 2], budget: &Budget) -> Result<()> {
    let rules = rules.each_ref().map(|rules| &rules.rules);
    if let Some(both) = budget.attempt(STEPS_FOR_DEPTHS, |budget| Depths::both_ways(rules, budget))?.flatten() {
        for (view, depths) in views.iter_mut().zip(both) {
            view.summaries.depths = Some(depths);
        }
    }
    Ok(())
}

/// `unit` is the number of steps that a pass gets for each of its millions.
fn run(passes: &[Pass], unit: u64, views: &mut [View<'_>; 2], ledger: &mut Ledger<'_>) -> Result<()> {
    views.iter().for_each(|view| ledger.clear_all_but(&view.places));
    passes.iter().try_for_each(|&(view, manner, millions)| views[view].pass(manner, millions * unit, ledger))
}

/// By kept nonterminal: the author's that it is a copy of.
fn sources(grammar: &Grammar, kept: &Rewritten) -> Vec<Nonterminal> {
    let source = |own| if kept.rules.of(own).is_empty() { own } else { kept.source_of(own, grammar.rules()) };
    kept.rules.nonterminals().map(source).collect()
}

/// Some rules, read in one direction, with all that searches have learnt of them.
struct View<'a> {
    is_mirrored: bool,
    places: Places<'a>,
    moves: Moves<'a>,
    summaries: Summaries,
    widest: WidestRuns,
}

impl<'a> View<'a> {
    fn both(
        rules: &'a [Rewritten; 2],
        costs: &'a [u64],
        wanted: &dyn Fn(RuleId) -> bool,
        budget: &Budget,
    ) -> Result<[Self; 2]> {
        let view = |index: usize| -> Result<Self> {
            let frames = Frames::new(&rules[index].rules, budget)?;
            let places = Places::new(&rules[index], &frames.first, costs, wanted, budget)?;
            let (summaries, widest) = Default::default();
            Ok(Self { is_mirrored: index == MIRRORED, places, moves: Moves::new(frames, costs), summaries, widest })
        };
        Ok([view(FORWARD)?, view(MIRRORED)?])
    }

    /// Searches the open places in one manner, for about so many steps in all.
    fn pass(&mut self, manner: Manner, steps: u64, ledger: &mut Ledger<'_>) -> Result<()> {
        let budget = ledger.budget;
        let end = budget.spent().saturating_add(steps);
        let stacks = Stacks::new(manner.precision(), std::mem::take(&mut self.widest));
        let mut search = PairSearch::new(&mut self.moves, &mut self.summaries, stacks, manner == Hasty);
        let source = Source { places: &self.places, is_mirrored: self.is_mirrored, is_hasty: manner == Hasty };
        let mut sites = if manner == Hasty { ledger.open_within_bound() } else { ledger.open() };
        let is_crowded = sites.len() > CROWD;
        if is_crowded {
            sites.sort_by_cached_key(|&site| ledger.searched(site));
        }
        let mut waiting = sites.into_iter().map(|site| (site, None)).collect_vec();
        for turn in TURNS {
            let count = waiting.len() as u64;
            for (done, (site, call)) in (0..).zip(std::mem::take(&mut waiting)) {
                let left = end.saturating_sub(budget.spent());
                if is_crowded && left == 0 {
                    break;
                }
                let fair_share = (left / (count - done)).max(if is_crowded { TURNS[0] } else { 0 });
                let call = call.unwrap_or_else(|| search.add_place(&self.places.openings[&site]));
                let progress = search.search(call, turn.min(fair_share), budget)?;
                if matches!(progress, Progress::Unfinished { .. }) {
                    waiting.push((site, Some(call)));
                }
                ledger.note(site, progress, &source)?;
            }
        }
        self.widest = search.stacks.widest;
        Ok(())
    }

    /// A bound promises every cause within it, whatever that costs. Below it, exact stacks are finitely many.
    fn search_to(&mut self, longest: u64, ledger: &mut Ledger<'_>) -> Result<()> {
        let stacks = Stacks::new(Exact.precision(), WidestRuns::default());
        let mut search =
            PairSearch::new(&mut self.moves, &mut self.summaries, stacks, false).within(cost_limit(longest));
        let source = Source { places: &self.places, is_mirrored: self.is_mirrored, is_hasty: false };
        ledger.steps_to_confirm = u64::MAX;
        for site in ledger.open_within_bound() {
            let call = search.add_place(&self.places.openings[&site]);
            let progress = search.search(call, u64::MAX, ledger.budget)?;
            ledger.note(site, progress, &source)?;
        }
        Ok(())
    }
}
