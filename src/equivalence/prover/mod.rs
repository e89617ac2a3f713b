//! Searches for a certificate. Nothing here is trusted: the checker has the last word.
//!
//! A **goal** is a claim that the samples do not refute. A **move** cuts its form into pieces and covers them, which
//! leaves further goals. A search offers moves for the most promising goal, and now and then looks which goals are
//! proved. Each inclusion has a search of its own. If its smaller language seems regular, a second one takes turns with
//! that, and tries to prove an automaton for it inside the larger.
//!
//! | files | job |
//! | --- | --- |
//! | `samples` | the short words of forms |
//! | `graph`, `agenda` | goals and moves, and which are proved; which comes next |
//! | `search` | makes goals and moves, and reads off the claims |
//! | `moves`, `splits`, `covers` | the moves for a goal |
//! | `automaton` | guesses the automaton |

mod agenda;
mod automaton;
mod covers;
mod graph;
mod moves;
mod samples;
mod search;
mod splits;

pub(super) use self::automaton::{Guess, guess};
pub(super) use self::search::Progress;
use self::search::Search;
use super::basis::Basis;
use super::certificate::{Certificate, Claim, Piece};
use super::checker::Inclusion;
use super::product::accepts_all;
use crate::grammar::Nonterminal;
use crate::support::{Budget, Result};

const STEPS_FOR_AUTOMATON: u64 = 1_000_000;
const STEPS_IN_TURN: u64 = 20_000;

pub(super) struct Prover {
    basis: Basis,
    /// The inclusions that are still to come, the next one last.
    waiting: Vec<Inclusion>,
    /// It is guessed once, for the first inclusion.
    automaton: Option<Guess>,
    is_begun: bool,
    /// Those that are left for the inclusion in hand.
    ways: Vec<Way>,
    certificate: Certificate,
    /// Only a test of the checker sets this, to make the search unsound.
    is_careless: bool,
}

struct Way {
    search: Search,
    /// For the way through the automaton: what follows from the claims that the search finds.
    last_claim: Option<Claim>,
}

impl Prover {
    pub fn new(basis: &Basis, wanted: &[Inclusion]) -> Self {
        Self {
            basis: basis.clone(),
            waiting: wanted.iter().rev().copied().collect(),
            automaton: None,
            is_begun: false,
            ways: Vec::new(),
            certificate: Certificate::default(),
            is_careless: false,
        }
    }

    #[cfg(test)]
    pub fn unsound(basis: &Basis, wanted: &[Inclusion]) -> Self {
        Self { is_careless: true, ..Self::new(basis, wanted) }
    }

    /// Sets up the ways to prove an inclusion: directly, and through the automaton if that accepts all of `part`.
    fn take_up(&mut self, [part, whole]: Inclusion, budget: &Budget) -> Result<()> {
        if !self.is_begun {
            self.is_begun = true;
            self.automaton = budget.attempt(STEPS_FOR_AUTOMATON, |budget| guess(&self.basis, part, budget))?.flatten();
        }
        let search = Search::new(&self.basis, [part, whole], self.is_careless, budget)?;
        self.ways = vec![Way { search, last_claim: None }];

        let initial = Nonterminal::new(self.basis.rules.nonterminal_count());
        if let Some(automaton) = &self.automaton
            && let Some(extended) = self.basis.extended(automaton.states, &automaton.rules)
            && accepts_all(&extended.rules, initial, &[part.into()], budget)?
        {
            let search = Search::new(&extended, [initial, whole], self.is_careless, budget)?;
            let piece = Piece { symbols: vec![part.into()], cover: vec![vec![initial.into()]] };
            let last_claim = Some(Claim { pieces: vec![piece], within: vec![vec![whole.into()]] });
            self.ways.push(Way { search, last_claim });
        }
        Ok(())
    }

    /// Searches for about so many steps more.
    pub fn advance(&mut self, steps: u64, budget: &Budget) -> Result<Progress<Certificate>> {
        let last_step = budget.spent().saturating_add(steps);
        while budget.spent() < last_step {
            if self.ways.is_empty() {
                let Some(inclusion) = self.waiting.pop() else { return Ok(Progress::Found(self.certificate.clone())) };
                self.take_up(inclusion, budget)?;
            }
            self.ways.rotate_left(1);
            let share = 1.0 / self.ways.len() as f64;
            match budget.with_portion(share, |part| self.ways[0].search.advance(STEPS_IN_TURN, part))? {
                Progress::Found(claims) => {
                    let way = std::mem::take(&mut self.ways).swap_remove(0);
                    self.adopt(claims, way.last_claim);
                }
                Progress::Searching => {}
                Progress::Exhausted if self.ways.len() == 1 => return Ok(Progress::Exhausted),
                Progress::Exhausted => drop(self.ways.remove(0)),
            }
        }
        Ok(Progress::Searching)
    }

    fn adopt(&mut self, claims: Vec<Claim>, last_claim: Option<Claim>) {
        if last_claim.is_some()
            && let Some(automaton) = &self.automaton
        {
            self.certificate.fresh = automaton.states;
            self.certificate.added = automaton.rules.clone();
        }
        self.certificate.claims.extend(claims.into_iter().chain(last_claim));
    }
}
