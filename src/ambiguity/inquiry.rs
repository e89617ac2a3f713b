//! Runs the search, the proofs and the probe side by side, as `schedule` directs, and makes the verdict.
//!
//! A round has two halves, which share nothing but a flag: the search, and the proofs with the probe.
//! One half cuts the other short only with a proof or a shortest witness, and either ends the inquiry.
//! So the verdict does not depend on which half is faster, or on whether they run at the same time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use itertools::Itertools;

use super::probe::Probe;
use super::prover::Prover;
use super::schedule::{self, Decision, Evidence, SearchEffort, SearchStatus, Standing};
use super::search::{Finding, Order, Search};
use super::verdict::{AmbiguityOptions, Proof, Undecided, Verdict};
use super::witness::{OtherAmbiguity, Witness};
use crate::cyk::Parser;
use crate::grammar::{Grammar, Terminal, Word};
use crate::lr::{Resolved, kept_rules};
use crate::normal::Rewritten;
use crate::support::{Budget, Error, Limit, Result, threads};

/// A longer sentence is not built.
const MAX_WITNESS: u64 = 1_000_000;

/// What a method from outside this folder has shown.
#[derive(Debug, Clone)]
pub(crate) struct Opinion {
    /// It has two trees.
    pub sentence: Option<Word>,
    /// No shorter sentence has. `None` is the proof that none has at all.
    pub clear_below: Option<u64>,
}

type Adviser = fn(&Grammar, &Rewritten, &Budget) -> Result<Opinion>;

pub(crate) struct Inquiry<'a> {
    pub grammar: &'a Grammar,
    pub options: &'a AmbiguityOptions,
    /// The grammar's table, if the caller has it already.
    pub resolved: Option<&'a Resolved>,
    /// Asked when the inquiry drags on, or its witness has no text.
    pub adviser: Adviser,
}

/// The methods, and what they have found.
struct Methods<'a> {
    kept: &'a Rewritten,
    searcher: Searcher,
    prover: Prover<'a>,
    probe: Option<Probe<'a>>,
    witness: Option<Witness>,
    opinion: Option<Opinion>,
}

/// The search, and what lasts from one of its turns to the next.
struct Searcher {
    search: Search,
    effort: SearchEffort,
    is_out_of_memory: bool,
}

impl Methods<'_> {
    fn advised_clear_below(&self) -> u64 {
        self.opinion.as_ref().and_then(|opinion| opinion.clear_below).unwrap_or(0)
    }
}

impl Inquiry<'_> {
    pub fn verdict(&self, budget: &Budget) -> Result<Verdict> {
        match self.prepare_and_run(budget) {
            Err(Error::Limit(limit)) => {
                Ok(Verdict::Undecided(Undecided { searched_to: None, limit: Some(limit), uncleared: Vec::new() }))
            }
            verdict => verdict,
        }
    }

    fn is_bounded(&self) -> bool {
        self.options.max_length.is_some()
    }

    fn prepare_and_run(&self, budget: &Budget) -> Result<Verdict> {
        if self.grammar.precedence().is_none() {
            return self.run(&kept_rules(self.grammar, budget)?, budget);
        }
        let resolved = match self.resolved {
            Some(resolved) => resolved,
            None => &Resolved::new(self.grammar, budget)?,
        };
        // The parses of two kept trees would part at a conflict that is left.
        if resolved.conflicts.is_empty() && !self.options.only_searches {
            return Ok(Verdict::Unambiguous(Proof::Precedence));
        }
        self.run(&resolved.kept_rules(budget)?, budget)
    }

    fn run(&self, kept: &Rewritten, budget: &Budget) -> Result<Verdict> {
        let search = Search::new(kept, budget)?;
        let searcher = Searcher { search, effort: SearchEffort::default(), is_out_of_memory: false };
        let mut methods =
            Methods { kept, searcher, prover: Prover::new(kept), probe: None, witness: None, opinion: None };
        if self.options.only_searches {
            methods.prover.give_up();
        }
        match self.rounds(&mut methods, budget) {
            Ok(Some(proof)) => Ok(Verdict::Unambiguous(proof)),
            Ok(None) => {
                // The verdict stands if a limit ends this.
                if let Err(error @ Error::Internal(_)) = self.prefer_text(&mut methods, budget) {
                    return Err(error);
                }
                Ok(self.conclude(methods, None, budget))
            }
            Err(Error::Limit(limit)) => {
                // The round that was cut short may have found something. If it cannot be shown, the limit says why.
                let _ = self.adopt_findings(&mut methods, &budget.renewed_for(schedule::TIME_TO_CONCLUDE));
                Ok(self.conclude(methods, Some(limit), budget))
            }
            Err(error) => Err(error),
        }
    }

    fn rounds(&self, methods: &mut Methods<'_>, budget: &Budget) -> Result<Option<Proof>> {
        let mut steps = schedule::FIRST_ROUND;
        loop {
            if let Some(proof) = self.round(methods, steps, budget)? {
                return Ok(Some(proof));
            }
            self.adopt_findings(methods, budget)?;
            if self.standing(methods, steps).wants_opinion() && !self.options.only_searches {
                if self.opinion(methods, budget)?.clear_below.is_none() {
                    return Ok(Some(Proof::NoOverlap));
                }
                self.adopt_findings(methods, budget)?;
            }
            let standing = self.standing(methods, steps);
            if !standing.wants_proofs() {
                methods.prover.give_up();
            }
            match standing.decision() {
                Decision::ProvedFinite => return Ok(Some(Proof::Finite)),
                Decision::Stop => return Ok(None),
                Decision::Continue { round_steps, starts_probe } => {
                    if starts_probe {
                        methods.probe = Some(Probe::new(&methods.kept.rules, MAX_WITNESS, budget)?);
                    }
                    steps = round_steps;
                }
            }
        }
    }

    /// Asks the adviser, unless it has been asked.
    fn opinion<'m>(&self, methods: &'m mut Methods<'_>, budget: &Budget) -> Result<&'m Opinion> {
        let ask = |budget: &Budget| (self.adviser)(self.grammar, methods.kept, budget);
        let opinion = match methods.opinion.take() {
            Some(known) => Some(known),
            None => match budget.portion(schedule::MEMORY_FOR_OTHERS).attempt(schedule::STEPS_FOR_OPINION, ask) {
                Err(Error::Limit(Limit::Memory | Limit::Size(_))) => None,
                opinion => opinion?,
            },
        };
        Ok(methods.opinion.insert(opinion.unwrap_or(Opinion { sentence: None, clear_below: Some(0) })))
    }

    /// Tokens that no text gives may never occur, so a longer witness with a text is worth more.
    fn prefer_text(&self, methods: &mut Methods<'_>, budget: &Budget) -> Result<()> {
        if self.is_bounded() || methods.witness.as_ref().is_none_or(|witness| !witness.word().lacks_text()) {
            return Ok(());
        }
        if let Some(sentence) = self.opinion(methods, budget)?.sentence.clone().filter(|word| !word.lacks_text()) {
            let parser = Parser::of_kept(self.grammar, methods.kept.clone(), budget)?;
            methods.witness = Some(Witness::new(&parser, sentence, budget)?);
        }
        Ok(())
    }

    fn standing(&self, methods: &Methods<'_>, round_steps: u64) -> Standing {
        let searcher = &methods.searcher;
        let has_reached_goal = |below| self.longest_wanted(methods).is_none_or(|wanted| below > wanted);
        let search = match searcher.search.searched_below() {
            None => SearchStatus::Exhausted,
            Some(below) if has_reached_goal(below.max(methods.advised_clear_below())) => SearchStatus::ReachedGoal,
            Some(_) if searcher.is_out_of_memory => SearchStatus::OutOfMemory,
            Some(_) => SearchStatus::Running,
        };
        let evidence = match methods.witness {
            Some(_) => Evidence::Witness,
            None if searcher.search.findings.is_empty() => Evidence::Nothing,
            None => Evidence::Phrase,
        };
        Standing {
            round_steps,
            is_bounded: self.is_bounded(),
            search,
            evidence,
            are_proofs_done: methods.prover.is_done(),
            has_probe: methods.probe.is_some(),
        }
    }

    /// The longest sentence that would be news; `None` if the witness is the empty word.
    fn longest_wanted(&self, methods: &Methods<'_>) -> Option<u64> {
        match &methods.witness {
            Some(witness) => (witness.word().len() as u64).checked_sub(1),
            None => Some(self.options.max_length.unwrap_or(u64::MAX)),
        }
    }

    fn round(&self, methods: &mut Methods<'_>, steps: u64, budget: &Budget) -> Result<Option<Proof>> {
        let longest = self.longest_wanted(methods);
        let Methods { searcher, prover, probe, .. } = methods;
        // A proof or a shortest witness makes the rest of the round pointless, whatever it would have found.
        let is_settled = Arc::new(AtomicBool::new(false));
        let settle = || is_settled.store(true, Ordering::Relaxed);
        let for_search = budget.until(&is_settled).portion(schedule::MEMORY_FOR_SEARCH);
        let for_others = budget.until(&is_settled).portion(schedule::MEMORY_FOR_OTHERS);
        let searching = move || -> Result<()> {
            if let Some(longest) = longest
                && self.search_turn(searcher, longest, steps, &for_search)?
            {
                settle();
            }
            Ok(())
        };
        let proving_and_probing = move || -> Result<Option<Proof>> {
            let proof = prover.advance(steps, &for_others)?;
            if proof.is_some() {
                settle();
            } else if let Some(probe) = probe {
                probe_turn(probe, schedule::probe_steps(steps, prover.is_done()), &for_others)?;
            }
            Ok(proof)
        };
        match threads::join(searching, proving_and_probing) {
            // The half that did not settle the question may have been interrupted, which is no error.
            (_, Ok(Some(proof))) => Ok(Some(proof)),
            (Ok(()), _) if is_settled.load(Ordering::Relaxed) => Ok(None),
            (searched, proved) => searched.and(proved),
        }
    }

    /// Searches for about `steps`, and says whether that gave a shortest witness.
    fn search_turn(&self, searcher: &mut Searcher, longest: u64, steps: u64, budget: &Budget) -> Result<bool> {
        if searcher.is_out_of_memory {
            return Ok(false);
        }
        match budget.attempt(steps, |budget| self.search_to(searcher, longest, budget)) {
            Ok(Some(())) => Ok(best_within(&searcher.search, longest).is_some()),
            Ok(None) => Ok(false),
            Err(Error::Limit(Limit::Memory)) => {
                searcher.is_out_of_memory = true;
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }

    /// Searches all sentences of at most `longest` tokens that are shorter than the best finding's.
    fn search_to(&self, searcher: &mut Searcher, mut longest: u64, budget: &Budget) -> Result<()> {
        let Searcher { search, effort, .. } = searcher;
        loop {
            if let Some(best) = search.best() {
                let Some(shorter) = best.sentence_length.checked_sub(1) else { return Ok(()) };
                longest = longest.min(shorter);
            }
            let order = effort.next_order(self.is_bounded(), !search.findings.is_empty());
            let before = budget.spent();
            let outcome = search.step(order, longest, budget);
            // A step that is cut short has cost its effort too.
            effort.record(order, budget.spent() - before);
            let has_more = outcome?;
            if !has_more {
                return Ok(());
            }
            budget.report(search.searched_below().unwrap_or(0).saturating_sub(1));
        }
    }

    /// Makes the shortest sentence found the witness. Parsing it also checks the method that found it.
    fn adopt_findings(&self, methods: &mut Methods<'_>, budget: &Budget) -> Result<()> {
        let Some(longest) = self.longest_wanted(methods) else { return Ok(()) };
        let search = &methods.searcher.search;
        let searched = best_within(search, longest).map(|best| search.sentence(best));
        let probed = methods.probe.as_ref().and_then(|probe| probe.best.clone());
        let advised = methods.opinion.as_ref().and_then(|it| Some(it.sentence.as_ref()?.terminals().to_vec()));
        let guessed = probed.into_iter().chain(advised).filter(|sentence| sentence.len() as u64 <= longest);
        if let Some(sentence) = searched.into_iter().chain(guessed).min_by_key(Vec::<Terminal>::len) {
            let parser = Parser::of_kept(self.grammar, methods.kept.clone(), budget)?;
            methods.witness = Some(Witness::new(&parser, Word::of(self.grammar, sentence), budget)?);
        } else if let Some(too_long) = search.best()
            && methods.witness.is_none()
            && !self.is_bounded()
        {
            let (rule, _) = search.owner(too_long, 0);
            let name = self.grammar.name(self.grammar.rules()[rule].lhs);
            let size =
                format!("{name} is ambiguous, but the shortest sentence around it has over {MAX_WITNESS} tokens");
            return Err(Limit::Size(size).into());
        }
        Ok(())
    }

    fn conclude(&self, methods: Methods<'_>, limit: Option<Limit>, budget: &Budget) -> Verdict {
        let advised_clear_below = methods.advised_clear_below();
        let Searcher { mut search, is_out_of_memory, .. } = methods.searcher;
        let searched_below = search.searched_below().unwrap_or(u64::MAX);
        let shortest_found = search.best().map_or(u64::MAX, |best| best.sentence_length);
        // No shorter sentence has two trees.
        let clear_below = searched_below.min(shortest_found);
        if let Some(mut witness) = methods.witness {
            witness.is_shortest = clear_below.max(advised_clear_below) >= witness.word().len() as u64;
            witness.others = self.others(&mut search, &witness, budget);
            return Verdict::Ambiguous(Box::new(witness));
        }
        let bound = self.options.max_length.unwrap_or(u64::MAX);
        let has_reached_bound = clear_below > bound;
        let limit = if has_reached_bound { None } else { limit.or(is_out_of_memory.then_some(Limit::Memory)) };
        let searched_to = clear_below.checked_sub(1).map(|length| length.min(bound));
        Verdict::Undecided(Undecided { searched_to, limit, uncleared: methods.prover.uncleared() })
    }

    /// The other nonterminals that are ambiguous in their own right, as far as a short further search finds them.
    fn others(&self, search: &mut Search, witness: &Witness, budget: &Budget) -> Vec<OtherAmbiguity> {
        // A limit here leaves the list short, and the verdict as it is.
        let _ = budget.attempt(schedule::STEPS_FOR_OTHERS, |budget| {
            while search.step(Order::ByPhrase, u64::MAX, budget)? {}
            Ok(())
        });
        let mut others = Vec::new();
        for finding in search.findings.values() {
            let (rule, Some(phrase)) = search.owner(finding, MAX_WITNESS) else { continue };
            let nonterminal = self.grammar.rules()[rule].lhs;
            if self.grammar.name(nonterminal) != witness.nonterminal() {
                others.push(OtherAmbiguity { nonterminal, phrase: Word::of(self.grammar, phrase) });
            }
        }
        others.sort_by_key(|other| other.phrase.len());
        others.into_iter().unique_by(|other| other.nonterminal).collect()
    }
}

/// The search's best finding, if its sentence has at most `longest` tokens and can be built.
fn best_within(search: &Search, longest: u64) -> Option<&Finding> {
    search.best().filter(|best| best.sentence_length <= longest.min(MAX_WITNESS))
}

/// A phrase that is too large for the memory ends only this turn.
fn probe_turn(probe: &mut Probe<'_>, steps: u64, budget: &Budget) -> Result<()> {
    match budget.attempt(steps, |budget| probe.run(budget)) {
        Ok(_) | Err(Error::Limit(Limit::Memory)) => Ok(()),
        Err(error) => Err(error),
    }
}
