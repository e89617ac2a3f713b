//! What brackets show about a call without any search.
//!
//! **Idea.** Give each token a weight: 1 if it opens, −1 if it closes, and else 0. If the two sides of every
//! rule weigh the same, all phrases of a nonterminal have one weight, its **net**. Let one parser finish an
//! X while the other reads on in a Y with the token t. Then a phrase of X stands before t in Y. So t occurs
//! in Y at a **depth**, the weight of what is before it, of net(X). If its least depth there is greater,
//! that cannot happen.
//!
//! **Invariant:** the weights make every rule balanced. How they are guessed does not bear on the proof.
//!
//! **Example.** In `E → E + E | ( E ) | a`, E has net 0, and `)` has depth 1 or more in it. So two parsers
//! that both begin an E and then need `)` must end it together, however ambiguous E is.

use itertools::Itertools;

use crate::grammar::{Nonterminal, Rules, Shortest, Symbol, Terminal};
use crate::support::{Budget, Result};

/// The balance of a rule is read off its shortest phrase. With a longer one, no brackets are used.
const LONGEST_PHRASE: u64 = 1_000;
/// So many sets of openers are tried for one closing token.
const MOST_GUESSES: usize = 300;
/// A depth below this is taken to have no lower bound.
const LOWEST: i64 = -16;
/// The least depth of a token that has no lower bound, and of one that is in no phrase.
const UNBOUNDED: i64 = i64::MIN / 2;
const NEVER: i64 = i64::MAX;

/// How often each token is in the shortest phrase of a right side, less that of its left side.
type Surplus = Vec<(Terminal, i64)>;

#[derive(Debug)]
pub(super) struct Depths {
    /// By nonterminal.
    nets: Vec<i64>,
    /// By token and nonterminal: the least depth.
    least: Vec<Vec<i64>>,
}

impl Depths {
    /// For some useful rules and for their mirror image, in which brackets change roles.
    pub fn both_ways([rules, mirrored]: [&Rules; 2], budget: &Budget) -> Result<Option<[Self; 2]>> {
        let Some(balance) = Balance::new(rules, budget)? else { return Ok(None) };
        let mut weights = vec![0; rules.terminal_count];
        for closer in rules.terminals() {
            let Some(own) = balance.weights_for(closer, budget)? else { continue };
            // `)` balances `(` just as well the other way round. A true closer has an opener before it in every
            // sentence. And a sum of weights that each balance the rules does so too.
            if least_depths(rules, &own, &balance.nets(&own), closer, budget)?[rules.start.index()] > 0 {
                weights.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
            }
        }
        let depths = |rules: &Rules, weights: &[i64]| -> Result<Self> {
            let nets = balance.nets(weights);
            let least = rules.terminals().map(|token| least_depths(rules, weights, &nets, token, budget));
            Ok(Self { least: least.try_collect()?, nets })
        };
        let reversed = weights.iter().map(|weight| -weight).collect_vec();
        Ok(Some([depths(rules, &weights)?, depths(mirrored, &reversed)?]))
    }

    pub fn net(&self, goal: Nonterminal) -> i64 {
        self.nets[goal.index()]
    }

    /// At least the tokens with which a parser can go on in `unfinished` after a phrase of `finished`.
    pub fn going_on(&self, finished: Nonterminal, unfinished: Nonterminal) -> impl Iterator<Item = Terminal> {
        self.least.iter().positions(move |least| least[unfinished.index()] <= self.net(finished)).map(Terminal::new)
    }
}

/// What weights must satisfy: under them, each surplus weighs nothing.
struct Balance {
    /// By nonterminal: a shortest phrase, or nothing if it has none.
    phrases: Vec<Vec<Terminal>>,
    surpluses: Vec<Surplus>,
    /// By token: the surpluses that hold it.
    uses: Vec<Vec<usize>>,
}

impl Balance {
    fn new(rules: &Rules, budget: &Budget) -> Result<Option<Self>> {
        let shortest = Shortest::new(rules);
        let mut phrases = vec![Vec::new(); rules.nonterminal_count()];
        for lhs in rules.nonterminals() {
            match shortest.length(lhs) {
                Some(length) if length > LONGEST_PHRASE => return Ok(None),
                Some(_) => phrases[lhs.index()] = shortest.word(rules, &[lhs.into()]),
                None => {}
            }
            budget.spend(8 + 4 * phrases[lhs.index()].len())?;
        }
        let phrase = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(token) => vec![token],
            Symbol::Nonterminal(used) => phrases[used.index()].clone(),
        };
        // A whole sentence is to be balanced too.
        let mut surpluses = vec![surplus(phrase(&rules.start.into()), &[])];
        for rule in rules.list() {
            budget.spend(16 * rule.rhs.iter().map(|symbol| phrase(symbol).len() + 1).sum::<usize>())?;
            surpluses.push(surplus(rule.rhs.iter().flat_map(phrase).collect(), &phrases[rule.lhs.index()]));
        }
        let surpluses = surpluses.into_iter().unique().collect_vec();
        let mut uses = vec![Vec::new(); rules.terminal_count];
        for (index, surplus) in surpluses.iter().enumerate() {
            surplus.iter().for_each(|(token, _)| uses[token.index()].push(index));
        }
        Ok(Some(Self { phrases, surpluses, uses }))
    }

    fn nets(&self, weights: &[i64]) -> Vec<i64> {
        self.phrases.iter().map(|phrase| phrase.iter().map(|token| weights[token.index()]).sum()).collect()
    }

    /// Weights under which one token closes and some others open. Each guess adds an opener that would mend
    /// the unbalanced rule with the fewest such.
    fn weights_for(&self, closer: Terminal, budget: &Budget) -> Result<Option<Vec<i64>>> {
        let mut guesses = vec![Vec::<Terminal>::new()];
        for _ in 0..MOST_GUESSES {
            let Some(openers) = guesses.pop() else { break };
            let mut weights = vec![0; self.uses.len()];
            weights[closer.index()] = -1;
            openers.iter().for_each(|opener| weights[opener.index()] = 1);
            let touched = openers.iter().chain([&closer]).flat_map(|token| &self.uses[token.index()]);
            budget.spend(weights.len() / 8 + 8 * touched.clone().count())?;
            let remedies = touched.filter_map(|&index| remedies(&self.surpluses[index], &weights));
            match remedies.min_by_key(Vec::len) {
                Some(tokens) => guesses.extend(tokens.into_iter().rev().map(|token| [&openers[..], &[token]].concat())),
                None => return Ok(Some(weights)),
            }
        }
        Ok(None)
    }
}

/// `None` if the surplus weighs nothing. Else the tokens without a weight that would, as openers, bring it nearer to that.
fn remedies(surplus: &Surplus, weights: &[i64]) -> Option<Vec<Terminal>> {
    let excess: i64 = surplus.iter().map(|&(token, times)| weights[token.index()] * times).sum();
    if excess == 0 {
        return None;
    }
    let mends = |&&(token, times): &&(Terminal, i64)| weights[token.index()] == 0 && times.signum() != excess.signum();
    Some(surplus.iter().filter(mends).map(|&(token, _)| token).collect())
}

fn surplus(more: Vec<Terminal>, less: &[Terminal]) -> Surplus {
    let signed = more.into_iter().map(|token| (token, 1)).chain(less.iter().map(|&token| (token, -1)));
    signed.into_grouping_map().sum().into_iter().filter(|&(_, times)| times != 0).sorted().collect()
}

/// By nonterminal: the least depth of the token in its phrases. Depths are lowered until nothing changes.
fn least_depths(rules: &Rules, weights: &[i64], nets: &[i64], token: Terminal, budget: &Budget) -> Result<Vec<i64>> {
    let mut least = vec![NEVER; rules.nonterminal_count()];
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        // Grammars are mostly written from the top down.
        for rule in rules.list().iter().rev() {
            budget.spend(1 + rule.rhs.len() / 2)?;
            let mut before = 0;
            for &symbol in &rule.rhs {
                let (within, weight) = match symbol {
                    Symbol::Terminal(own) => (if own == token { 0 } else { NEVER }, weights[own.index()]),
                    Symbol::Nonterminal(used) => (least[used.index()], nets[used.index()]),
                };
                let depth = match within {
                    NEVER | UNBOUNDED => within,
                    _ if before + within < LOWEST => UNBOUNDED,
                    _ => before + within,
                };
                if depth < least[rule.lhs.index()] {
                    least[rule.lhs.index()] = depth;
                    has_changed = true;
                }
                before += weight;
            }
        }
    }
    Ok(least)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::spaced;

    #[test]
    fn a_closer_with_several_openers_never_follows_a_whole_phrase() {
        let grammar = spaced("E -> E + E | ( E ) | if E then E End | Loop E End | a; Loop -> loop; End -> end");
        let (rules, start) = (grammar.rules(), grammar.rules().start);
        let going_on = |depths: &Depths| depths.going_on(start, start).map(|token| grammar.name(token)).join(" ");
        let [forward, mirrored] = Depths::both_ways([rules, &rules.mirrored()], &Budget::default()).unwrap().unwrap();
        assert!(!going_on(&forward).contains([')', 'd']) && going_on(&forward).contains('+'));
        assert!(!going_on(&mirrored).contains(['(', 'p']) && going_on(&mirrored).contains(')'));
    }
}
