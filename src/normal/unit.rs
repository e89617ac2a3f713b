//! The pass `unit`.

use rustc_hash::FxHashMap;

use super::Pass;
use super::draft::Draft;
use super::size::Forecast;
use crate::grammar::{Grammar, Nonterminal, Rule, Rules, Symbol};
use crate::support::{Budget, Lists, Result};

impl Rule {
    /// B, if this is A → B.
    pub(super) fn unit_target(&self) -> Option<Nonterminal> {
        match self.rhs[..] {
            [only] => only.nonterminal(),
            _ => None,
        }
    }
}

/// Finds where unit rules alone lead from one nonterminal after another.
pub(super) struct UnitClosures {
    targets: Lists<Nonterminal>,
    /// The last nonterminal in whose closure each was found.
    found_for: Vec<Option<Nonterminal>>,
}

impl UnitClosures {
    pub fn new(rules: &Rules) -> Self {
        let edges = rules.list().iter().filter_map(|rule| Some((rule.lhs.index(), rule.unit_target()?)));
        let count = rules.nonterminal_count();
        Self { targets: Lists::grouped(count, edges), found_for: vec![None; count] }
    }

    /// `origin` and all that it leads to, nearest first. Ask once for each origin.
    pub fn of(&mut self, origin: Nonterminal) -> Vec<Nonterminal> {
        let mut closure = vec![origin];
        self.found_for[origin.index()] = Some(origin);
        let mut next = 0;
        while next < closure.len() {
            let targets = self.targets[closure[next].index()].iter();
            closure.extend(targets.filter(|target| self.found_for[target.index()].replace(origin) != Some(origin)));
            next += 1;
        }
        closure
    }
}

/// With `only_reached`, nonterminals that the start no longer reaches get no rules. That spares the
/// quadratic part of a long chain where `reachable` would drop it anyway.
pub(super) fn unit<'a>(grammar: &'a Grammar, only_reached: bool, budget: &Budget) -> Result<Draft<'a>> {
    let rules = grammar.rules();
    let (sides, own_sides) = numbered_sides(rules);
    let mut closures = UnitClosures::new(rules);
    let mut open: Vec<_> = if only_reached { vec![rules.start] } else { rules.nonterminals().collect() };
    let mut opened = rules.set_of(open.iter().copied());
    let mut last_taker = vec![None; sides.len()];
    let mut taken = Vec::new();
    let mut forecast = Forecast::default();
    while let Some(lhs) = open.pop() {
        for member in closures.of(lhs) {
            budget.spend(1 + rules.of(member).len())?;
            for &side in &own_sides[member.index()] {
                if last_taker[side].replace(lhs) != Some(lhs) {
                    taken.push((lhs, side));
                    forecast.add(1, sides[side].len());
                    let used = sides[side].iter().filter_map(|symbol| symbol.nonterminal());
                    open.extend(used.filter(|used| !opened.put(used.index())));
                }
            }
        }
        forecast.check(Pass::Unit, budget, || advice(only_reached))?;
    }
    Ok(Draft::new(grammar, taken.into_iter().map(|(lhs, side)| Rule { lhs, rhs: sides[side].to_vec() }).collect()))
}

/// The distinct right sides of the rules that are no unit rules, and each nonterminal's by their numbers.
fn numbered_sides(rules: &Rules) -> (Vec<&[Symbol]>, Lists<usize>) {
    let mut sides = Vec::new();
    let mut numbers = FxHashMap::default();
    let owned = rules.list().iter().filter(|rule| rule.unit_target().is_none()).map(|rule| {
        let number = *numbers.entry(&rule.rhs).or_insert_with(|| {
            sides.push(&rule.rhs[..]);
            sides.len() - 1
        });
        (rule.lhs.index(), number)
    });
    let owned = Lists::grouped(rules.nonterminal_count(), owned);
    (sides, owned)
}

fn advice(only_reached: bool) -> String {
    let cause = "every nonterminal on a chain of unit rules copies the rules of all below it";
    let linear = "the order `term,pad,bin` (the form `cnf-epsilon`) copies nothing";
    if only_reached {
        format!("{cause}; {linear}")
    } else {
        format!("{cause}; `unit,reachable` with no steps shown builds only what stays reachable, and {linear}")
    }
}
