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
use crate::grammar::{Rules, Symbol};
use crate::support::Result;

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
            let mut strays = if round < 2 { 0 } else { MOST_STRAYS };
            let (mut form, mut open) = (Vec::new(), rule.rhs.iter().rev().copied().collect::<Vec<Symbol>>());
            // Nodes are opened only while one may still stray, and not without end where phrases are empty.
            for _ in 0..8 * LONGEST_GUESS {
                let Some(symbol) = open.pop_if(|_| strays > 0) else { break };
                budget.spend(16)?;
                let Some(lhs) = symbol.nonterminal() else {
                    form.push(symbol);
                    continue;
                };
                let own = rules.of(lhs);
                let is_stray = own.len() > 1 && rng.u32(..STRAY_ODDS[round % STRAY_ODDS.len()]) == 0;
                strays -= usize::from(is_stray);
                let chosen = if is_stray { Some(own[below(own.len(), rng)]) } else { places.shortest.rule(lhs) };
                open.extend(chosen.into_iter().flat_map(|rule| rules[rule].rhs.iter().rev()));
            }
            form.extend(open.into_iter().rev());
            budget.spend(200)?;
            if let Some(sentence) = places.sentence_of(rule.lhs, &form, LONGEST_GUESS) {
                ledger.note_guess(sentence)?;
            }
        }
    }
    Ok(())
}

/// Drawn in 32 bits, so that it is the same on any machine.
fn below(count: usize, rng: &mut Rng) -> usize {
    rng.u32(..count as u32) as usize
}
