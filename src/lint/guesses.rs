//! Guesses sentences for the places that every search has left open.
//!
//! A search must rule out all cheaper phrases before it meets a long one, and in a large grammar there are too many. But
//! many causes show in any plain use of their rules, as `ROLLUP ( a )` does, which is also a call. So a rule of each open
//! place is expanded to a shortest phrase, and then to phrases that stray from the shortest at a few random nodes.
//!
//! A guess proves nothing. It counts only for the places at which the parser finds its trees to part.

use fastrand::Rng;

use super::ledger::Ledger;
use super::places::Places;
use crate::grammar::{Rules, Shortest, Symbol};
use crate::support::{Budget, Result};

const ROUNDS: usize = 40;
/// A phrase strays at one node in so many, and at no more than so many in all.
const STRAY_ODDS: [u32; 3] = [2, 4, 12];
const MOST_STRAYS: usize = 4;
const LONGEST_GUESS: u64 = 120;

pub(super) fn guess(places: &Places<'_>, rules: &Rules, steps: u64, ledger: &mut Ledger<'_>) -> Result<()> {
    let (budget, rng) = (ledger.budget, &mut Rng::with_seed(0));
    let end = budget.spent().saturating_add(steps);
    for round in 0..ROUNDS {
        for site in ledger.open() {
            if budget.spent() > end {
                return Ok(());
            }
            let openings = &places.openings[&site];
            let copies = &openings[below(openings.len(), rng)].rules[round % 2];
            let rule = &rules[copies[below(copies.len(), rng)]];
            // In the first two rounds, each side of the place has its shortest phrase.
            let most = if round < 2 { 0 } else { MOST_STRAYS };
            let strays = Strays { most, odds: STRAY_ODDS[round % STRAY_ODDS.len()] };
            let form = strays.expand(&rule.rhs, rules, &places.shortest, rng, budget)?;
            budget.spend(200)?;
            if let Some(sentence) = places.sentence_of(rule.lhs, &form, LONGEST_GUESS) {
                ledger.note_guess(sentence)?;
            }
        }
    }
    Ok(())
}

/// How a phrase leaves the shortest: at one node in `odds`, and at no more than `most` nodes.
#[derive(Clone, Copy)]
struct Strays {
    most: usize,
    odds: u32,
}

impl Strays {
    /// A form that `symbols` derive, opened from the left for as long as a node may still stray.
    fn expand(
        self,
        symbols: &[Symbol],
        rules: &Rules,
        shortest: &Shortest,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Vec<Symbol>> {
        let (mut form, mut strays) = (Vec::new(), 0);
        let mut open: Vec<Symbol> = symbols.iter().rev().copied().collect();
        // Nodes are counted, since the tree of an empty phrase can be huge.
        for _ in 0..8 * LONGEST_GUESS {
            let Some(symbol) = open.pop_if(|_| strays < self.most) else { break };
            budget.spend(16)?;
            let Some(lhs) = symbol.nonterminal() else {
                form.push(symbol);
                continue;
            };
            let own = rules.of(lhs);
            let is_stray = own.len() > 1 && rng.u32(..self.odds) == 0;
            strays += usize::from(is_stray);
            let chosen = if is_stray { Some(own[below(own.len(), rng)]) } else { shortest.rule(lhs) };
            if let Some(rule) = chosen {
                open.extend(rules[rule].rhs.iter().rev());
            }
        }
        form.extend(open.into_iter().rev());
        Ok(form)
    }
}

/// Drawn in 32 bits, so that it is the same on any machine.
fn below(count: usize, rng: &mut Rng) -> usize {
    rng.u32(..count as u32) as usize
}
