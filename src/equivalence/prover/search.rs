//! The search for the claims that prove one inclusion.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::agenda::Agenda;
use super::graph::{Goal, GoalId, Graph, Inclusion, Move, Need, ROOT, Standing};
use super::samples::{FormId, Samples, SetId, used_terminals};
use crate::equivalence::basis::Basis;
use crate::equivalence::certificate::{Claim, Piece};
use crate::equivalence::checker;
use crate::equivalence::derives::{Derivations, LONGEST_FORM};
use crate::grammar::Symbol;
use crate::support::{Budget, Result};

/// With its goals and its place in the agenda.
const BYTES_PER_MOVE: usize = 400;
/// The graph is solved after so many steps, and then each time the effort has grown by a quarter more.
const STEPS_BETWEEN_SOLVINGS: u64 = 2000;

pub(super) struct Search {
    pub basis: Basis,
    nullable: FixedBitSet,
    /// Takes every piece for shorter than its form, and believes every goal.
    is_careless: bool,
    pub samples: Samples,
    pub graph: Graph,
    agenda: Agenda,
    /// The steps that have gone into moves.
    effort: u64,
    next_solving: u64,
    /// The forms of one symbol, where that has words.
    pub singles: Vec<FormId>,
    /// What `moves` and `splits` have worked out before.
    pub splits: FxHashMap<SetId, Vec<[FormId; 2]>>,
    pub holders: FxHashMap<FormId, Vec<FormId>>,
    pub end_tokens: FxHashMap<FormId, Vec<SetId>>,
}

/// What a turn of a search came to.
pub(in crate::equivalence) enum Progress<T> {
    Found(T),
    Searching,
    /// Nothing is left to try.
    Exhausted,
}

impl Search {
    pub fn new(basis: &Basis, [part, whole]: checker::Inclusion, is_careless: bool, budget: &Budget) -> Result<Self> {
        let (rules, mut samples) = (&basis.rules, Samples::new(&basis.rules, budget)?);
        if is_careless {
            samples = samples.refuting_nothing();
        }
        let with_words = rules.nonterminals().filter(|&own| !rules.of(own).is_empty()).map(Symbol::from);
        let singles =
            used_terminals(rules).map_into().chain(with_words).map(|symbol| samples.form(&[symbol])).collect();
        let [form, holder] = [part, whole].map(|own| samples.form(&[own.into()]));
        let within = samples.set(&[holder]);
        let mut search = Self {
            basis: basis.clone(),
            nullable: rules.nullable(),
            is_careless,
            samples,
            graph: Graph::default(),
            agenda: Agenda::default(),
            effort: 0,
            next_solving: 0,
            singles,
            splits: FxHashMap::default(),
            holders: FxHashMap::default(),
            end_tokens: FxHashMap::default(),
        };
        search.goal(form, within, budget)?;
        Ok(search)
    }

    /// Searches for about so many steps more.
    pub fn advance(&mut self, steps: u64, budget: &Budget) -> Result<Progress<Vec<Claim>>> {
        let last_effort = self.effort.saturating_add(steps);
        while self.effort < last_effort {
            if self.effort >= self.next_solving || self.agenda.is_empty() {
                self.graph.solve(budget)?;
                if self.graph.is_true(ROOT) {
                    return Ok(Progress::Found(self.claims()));
                }
                self.agenda = Agenda::of(&self.graph);
                self.next_solving = self.effort + self.effort / 4 + STEPS_BETWEEN_SOLVINGS;
                if self.agenda.is_empty() {
                    return Ok(Progress::Exhausted);
                }
            }
            let Some(goal) = self.agenda.next(&self.graph) else { continue };
            let (spent_before, first_move) = (budget.spent(), self.graph.moves.len());
            self.offer_moves(goal, budget)?;
            self.graph.goals[goal].stage += 1;
            self.agenda.update(&self.graph, goal, first_move);
            self.effort += budget.spent() - spent_before;
            budget.hold(self.samples.bytes() + BYTES_PER_MOVE * self.graph.moves.len())?;
        }
        Ok(Progress::Searching)
    }

    /// The goal for an inclusion. It has only those forms of the set that can help.
    fn goal(&mut self, form: FormId, mut within: SetId, budget: &Budget) -> Result<GoalId> {
        if let [_, _, ..] = self.samples.members(within) {
            let helpful = self.meeting(form, self.samples.members(within).to_vec(), budget)?;
            within = self.samples.set(&helpful);
        }
        if let Some(known) = self.graph.goals.get_index_of(&(form, within)) {
            return Ok(known);
        }
        let length = self.samples.symbols(form).len();
        let standing = if length > LONGEST_FORM || !self.samples.is_within(form, within, budget)? {
            Standing::Refuted
        } else {
            let derivations = Derivations::of(self.samples.symbols(form), &self.basis.rules, budget)?;
            let derives = |&own: &FormId| derivations.has(self.samples.symbols(own), 0, length);
            if self.samples.members(within).iter().any(derives) { Standing::Known } else { Standing::Open }
        };
        let in_set: usize = self.samples.members(within).iter().map(|&own| self.samples.symbols(own).len()).sum();
        let size = (2 * length + in_set) as u32;
        Ok(self.graph.goals.insert_full((form, within), Goal { standing, size, stage: 0, moves: Vec::new() }).0)
    }

    /// Adds the move that cuts a goal's form into these pieces, unless the samples refute it. Says whether they allow it.
    pub fn offer(&mut self, goal: GoalId, pieces: &[Inclusion], cost: u32, budget: &Budget) -> Result<bool> {
        let (form, within) = self.inclusion(goal);
        let choices = pieces.iter().map(|&(_, cover)| self.samples.members(cover).to_vec()).multi_cartesian_product();
        // The inclusions that the checker will ask for, each with whether it is needed only for shorter words.
        let mut wanted = Vec::new();
        for choice in choices.collect_vec() {
            let symbols = choice.iter().flat_map(|&part| self.samples.symbols(part)).copied().collect_vec();
            budget.spend(24 + symbols.len())?;
            let chosen = self.samples.form(&symbols);
            if !self.samples.is_within(chosen, within, budget)? {
                return Ok(false);
            }
            wanted.push((chosen, within, false));
        }
        for &(piece, cover) in pieces {
            let is_evident = self.samples.members(cover) == [piece] || self.cases(piece) == Some(cover);
            if !is_evident {
                wanted.push((piece, cover, self.is_careless || self.solids(form) > self.solids(piece)));
            }
        }
        let mut needs = Vec::new();
        for (form, within, is_for_shorter) in wanted {
            let need = Need { goal: self.goal(form, within, budget)?, is_for_shorter };
            match self.graph.goals[need.goal].standing {
                Standing::Refuted => return Ok(false),
                // The move is true, but goes round in a circle.
                _ if need.goal == goal && !is_for_shorter => return Ok(true),
                Standing::Known => {}
                _ => needs.push(need),
            }
        }
        self.graph.goals[goal].moves.push(self.graph.moves.len());
        self.graph.moves.push(Move { goal, pieces: pieces.to_vec(), needs, cost });
        Ok(true)
    }

    pub fn inclusion(&self, goal: GoalId) -> Inclusion {
        *self.graph.goals.get_index(goal).expect("goals are never removed").0
    }

    fn solids(&self, form: FormId) -> usize {
        self.samples.symbols(form).iter().filter(|symbol| !symbol.is_in(&self.nullable)).count()
    }

    /// Those of the form, if it is one nonterminal.
    pub fn cases(&mut self, form: FormId) -> Option<SetId> {
        let [Symbol::Nonterminal(own)] = *self.samples.symbols(form) else { return None };
        let cases =
            self.basis.cases.of(own).iter().map(|&id| self.samples.form(&self.basis.cases[id].rhs)).collect_vec();
        Some(self.samples.set(&cases))
    }

    /// The claims that the root rests on.
    fn claims(&self) -> Vec<Claim> {
        let forms =
            |set: SetId| self.samples.members(set).iter().map(|&form| self.samples.symbols(form).to_vec()).collect();
        let piece =
            |(form, cover): Inclusion| Piece { symbols: self.samples.symbols(form).to_vec(), cover: forms(cover) };
        let (mut claims, mut open) = (FxHashMap::default(), vec![ROOT]);
        while let Some(goal) = open.pop() {
            if let Some(own) = self.graph.proving_move(goal).filter(|_| !claims.contains_key(&goal)) {
                let (pieces, needs) = self.spelt_out(own);
                let pieces = pieces.into_iter().map(piece).collect();
                claims.insert(goal, Claim { pieces, within: forms(self.inclusion(goal).1) });
                open.extend(needs);
            }
        }
        self.graph.order.iter().filter_map(|goal| claims.remove(goal)).collect()
    }

    /// A move's pieces and needs. A piece such as `S b ⊆ T b`, which only replaces its own parts, is no lemma to read, so
    /// those parts take its place.
    fn spelt_out(&self, own: &Move) -> (Vec<Inclusion>, Vec<GoalId>) {
        let (mut pieces, mut needs) = (Vec::new(), own.needs.iter().map(|need| need.goal).collect_vec());
        let mut open = own.pieces.iter().rev().copied().collect_vec();
        while let Some(piece) = open.pop() {
            if own.pieces.len() > 1
                && let Some(goal) = self.graph.goals.get_index_of(&piece)
                && let Some(at) = needs.iter().position(|&need| need == goal)
                && let Some(inner) = self.graph.proving_move(goal)
                && self.only_replaces(inner, piece.1)
            {
                needs.splice(at..=at, inner.needs.iter().map(|need| need.goal));
                open.extend(inner.pieces.iter().rev());
            } else {
                pieces.push(piece);
            }
        }
        (pieces, needs)
    }

    /// Whether the covers of the move's pieces are single forms, which together are the one form of `whole`.
    fn only_replaces(&self, own: &Move, whole: SetId) -> bool {
        let only =
            |set: SetId| self.samples.members(set).iter().exactly_one().ok().map(|&form| self.samples.symbols(form));
        let parts: Option<Vec<_>> = own.pieces.iter().map(|&(_, cover)| only(cover)).collect();
        own.pieces.len() > 1 && parts.is_some_and(|parts| only(whole) == Some(&parts.concat()))
    }
}
