//! What a proof by induction is to show, and of which rules.
//!
//! The **whole** problem is about the two starts. A change to a large grammar also has a **local** one. A nonterminal
//! is *unchanged* if both grammars have its name, with the same rules. Those are then read as tokens, and the
//! inclusions are wanted of each changed nonterminal that an unchanged one uses, or that is the start.
//!
//! That is enough: an inclusion between sets of such forms stays true whatever words the tokens stand for. So a tree of
//! one grammar is rebuilt for the other from the root down, keeping the nodes of unchanged nonterminals.
//!
//! If `S → if E then S | x` is in both, and only the rules of E differ, what is wanted is `E₁ ⊆ E₂`, with S as a token.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::basis::Basis;
use super::checker::Inclusion;
use super::pair::Pair;
use super::same_rules::{merged, representatives};
use crate::grammar::{Grammar, Nonterminal, Rule, Rules, Symbol, Terminal};
use crate::support::{Budget, Result, reached_from, subscript};

/// A nonterminal of the first grammar, and one of the second.
type Counterparts = [Nonterminal; 2];

pub(super) struct Problem {
    pub basis: Basis,
    pub wanted: Vec<Inclusion>,
    pub legend: Legend,
}

/// What the symbols of a problem stand for.
#[derive(Debug, Clone)]
pub(crate) struct Legend {
    both: Grammar,
    /// The unchanged nonterminals, which are the tokens after the real ones.
    pub unchanged: Vec<Nonterminal>,
    /// Each nonterminal that is written as another with the same rules, and that one.
    pub merged: Vec<[Nonterminal; 2]>,
}

impl Problem {
    /// That the other grammar has all words of each of the `sides`.
    pub fn whole(pair: &Pair, sides: &[usize], budget: &Budget) -> Result<Self> {
        Self::new(pair, &pair.rules, &[pair.starts], sides, Vec::new(), budget)
    }

    /// `None` if no nonterminal is unchanged.
    pub fn local(pair: &Pair, sides: &[usize], budget: &Budget) -> Result<Option<Self>> {
        let (unchanged, mut changed) = unchanged_and_changed(pair);
        if unchanged.is_empty() {
            return Ok(None);
        }
        let rules = &pair.rules;
        let unchanged_rules = unchanged.iter().flat_map(|&[first, _]| rules.of(first));
        let used = rules.set_of(unchanged_rules.flat_map(|&id| rules[id].used()));
        changed.retain(|&[first, _]| used[first.index()]);
        if !unchanged.contains(&pair.starts) && !changed.contains(&pair.starts) {
            changed.push(pair.starts);
        }
        let tokens = unchanged.iter().map(|&[first, _]| first).collect();
        Self::new(pair, &with_tokens_for(&unchanged, rules), &changed, sides, tokens, budget).map(Some)
    }

    fn new(
        pair: &Pair,
        rules: &Rules,
        compared: &[Counterparts],
        sides: &[usize],
        unchanged: Vec<Nonterminal>,
        budget: &Budget,
    ) -> Result<Self> {
        let needed = reached_from(&rules.use_graph(), compared.iter().flatten().map(|own| own.index()));
        let rules = rules.with_rules(rules.list().iter().filter(|rule| needed[rule.lhs.index()]).cloned().collect());
        let representatives = representatives(&rules, budget)?;
        let standing_for = |own: Nonterminal| representatives[own.index()];
        let wanted = compared
            .iter()
            .cartesian_product(sides)
            .map(|(both, &side)| [both[side], both[1 - side]].map(standing_for));
        let renamed = needed.ones().map(Nonterminal::new).map(|own| [own, standing_for(own)]);
        let renamed = renamed.filter(|&[own, other]| own != other && !rules.of(own).is_empty());
        Ok(Self {
            basis: Basis::new(&rules.with_rules(merged(&rules, &representatives)), budget)?,
            wanted: wanted.filter(|[part, whole]| part != whole).unique().collect(),
            legend: Legend { both: pair.both.clone(), unchanged, merged: renamed.collect() },
        })
    }
}

/// The namesakes that have the same right sides, name for name; and the other namesakes.
fn unchanged_and_changed(pair: &Pair) -> (Vec<Counterparts>, Vec<Counterparts>) {
    let (rules, namesakes) = (&pair.rules, pair.namesakes());
    let in_first: Replacements = namesakes.iter().map(|&[first, second]| (second.into(), first.into())).collect();
    let right_sides = |own| rules.of(own).iter().map(|&id| replaced(&rules[id].rhs, &in_first)).sorted();
    namesakes.into_iter().partition(|&[first, second]| right_sides(first).eq(right_sides(second)))
}

/// The rules with one new token for each two `unchanged` nonterminals.
fn with_tokens_for(unchanged: &[Counterparts], rules: &Rules) -> Rules {
    let mut tokens = Replacements::default();
    for (index, both) in unchanged.iter().enumerate() {
        let token = Symbol::from(Terminal::new(rules.terminal_count + index));
        tokens.extend(both.map(|own| (Symbol::from(own), token)));
    }
    let local_rule = |rule: &Rule| match tokens.get(&rule.lhs.into()) {
        // One start may be unchanged, where the other has another name.
        Some(&token) => Rule { lhs: rule.lhs, rhs: vec![token] },
        None => Rule { lhs: rule.lhs, rhs: replaced(&rule.rhs, &tokens) },
    };
    let list = rules.list().iter().map(local_rule).unique().collect();
    Rules::new(rules.start, rules.terminal_count + unchanged.len(), rules.nonterminal_count(), list)
}

type Replacements = FxHashMap<Symbol, Symbol>;

fn replaced(symbols: &[Symbol], replacements: &Replacements) -> Vec<Symbol> {
    symbols.iter().map(|symbol| *replacements.get(symbol).unwrap_or(symbol)).collect()
}

impl Legend {
    /// The author's name for a nonterminal of the first grammar, which may itself end in the mark.
    pub fn unmarked_name(&self, nonterminal: Nonterminal) -> &str {
        let name = self.both.name(nonterminal);
        name.strip_suffix('₁').unwrap_or(name)
    }

    /// `X°` is X without its empty word, and `[Q₀]` is a state of an automaton.
    pub fn name(&self, symbol: Symbol) -> String {
        let given = self.both.rules();
        match symbol {
            Symbol::Terminal(token) => match token.index().checked_sub(given.terminal_count) {
                Some(index) => self.unmarked_name(self.unchanged[index]).to_owned(),
                None => self.both.symbol_text(symbol).into_owned(),
            },
            Symbol::Nonterminal(own) => {
                let count = given.nonterminal_count();
                let name = self.both.name(Nonterminal::new(own.index() % count));
                match own.index() / count {
                    0 => name.to_owned(),
                    1 => format!("{name}°"),
                    _ => format!("[Q{}]", subscript(own.index() - 2 * count)),
                }
            }
        }
    }
}
