//! The LR(0) automaton.
//!
//! A state is a set of items, and is known by its **kernel**: the items that the symbol leading to it
//! has advanced. The other items are those that the kernel predicts, and are worked out when needed.

use rustc_hash::FxHashMap;

use crate::grammar::{Nonterminal, RuleId, Rules, Symbol, Terminal};
use crate::support::{Budget, Lists, Result};

pub(crate) type StateId = u32;

/// A rule with a dot in it. The rule after the last is the added S′ → S ⊣.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Item {
    pub rule: RuleId,
    pub dot: u32,
}

impl Item {
    pub fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

/// The rules with the added start rule.
#[derive(Debug, Clone)]
pub(super) struct Augmented {
    pub rules: Rules,
    start_rule: [Symbol; 2],
}

impl Augmented {
    pub fn new(rules: &Rules) -> Self {
        Self { rules: rules.clone(), start_rule: [rules.start.into(), rules.end_of_input().into()] }
    }

    pub fn is_added(&self, rule: RuleId) -> bool {
        rule.index() == self.rules.len()
    }

    /// The symbols after the dot.
    #[inline]
    pub fn rest(&self, item: Item) -> &[Symbol] {
        let rhs = self.rules.list().get(item.rule.index()).map_or(&self.start_rule[..], |rule| &rule.rhs);
        &rhs[item.dot as usize..]
    }

    /// Fills `items` with the kernel, and after it the items that the kernel predicts.
    pub fn close(&self, kernel: &[Item], items: &mut Vec<Item>) {
        items.clear();
        items.extend(kernel);
        let mut predicted = self.rules.set_of([]);
        let mut next = 0;
        while let Some(&item) = items.get(next) {
            if let Some(&Symbol::Nonterminal(awaited)) = self.rest(item).first()
                && !predicted.put(awaited.index())
            {
                items.extend(self.rules.of(awaited).iter().map(|&rule| Item { rule, dot: 0 }));
            }
            next += 1;
        }
    }
}

/// State 0 is the initial one. States are numbered breadth first, and each one's lists are sorted.
#[derive(Debug, Clone, Default)]
pub(super) struct Automaton {
    pub kernels: Lists<Item>,
    pub shifts: Lists<(Terminal, StateId)>,
    pub gotos: Lists<(Nonterminal, StateId)>,
    pub reductions: Lists<RuleId>,
}

impl Automaton {
    /// Only the first `max_states` states get their transitions and reductions.
    pub fn new(grammar: &Augmented, max_states: usize, budget: &Budget) -> Result<Self> {
        let mut automaton = Self::default();
        automaton.kernels.push([Item { rule: RuleId::new(grammar.rules.len()), dot: 0 }]);
        let mut states: FxHashMap<Box<[Item]>, StateId> = FxHashMap::default();
        let (mut items, mut moves, mut kernel) = (Vec::new(), Vec::new(), Vec::new());
        let (mut shifts, mut gotos) = (Vec::new(), Vec::new());
        while automaton.len() < automaton.kernels.len().min(max_states) {
            grammar.close(&automaton.kernels[automaton.shifts.len()], &mut items);
            budget.spend(16 * items.len() + grammar.rules.nonterminal_count() / 256)?;
            budget.hold(4 * automaton.bytes())?;
            moves.clear();
            moves.extend(items.iter().filter_map(|&item| Some((*grammar.rest(item).first()?, item.advanced()))));
            moves.sort_unstable();
            for group in moves.chunk_by(|one, other| one.0 == other.0) {
                kernel.clear();
                kernel.extend(group.iter().map(|&(_, item)| item));
                let target = states.get(&kernel[..]).copied().unwrap_or_else(|| {
                    let state = automaton.kernels.push(kernel.iter().copied()) as StateId;
                    states.insert(kernel[..].into(), state);
                    state
                });
                match group[0].0 {
                    Symbol::Terminal(terminal) => shifts.push((terminal, target)),
                    Symbol::Nonterminal(nonterminal) => gotos.push((nonterminal, target)),
                }
            }
            automaton.shifts.push(shifts.drain(..));
            automaton.gotos.push(gotos.drain(..));
            items.retain(|&item| grammar.rest(item).is_empty() && !grammar.is_added(item.rule));
            items.sort_unstable();
            automaton.reductions.push(items.iter().map(|item| item.rule));
        }
        Ok(automaton)
    }

    /// The number of states with transitions.
    pub fn len(&self) -> usize {
        self.shifts.len()
    }

    pub fn bytes(&self) -> usize {
        self.kernels.bytes() + self.shifts.bytes() + self.gotos.bytes() + self.reductions.bytes()
    }

    /// The transition's number among the gotos of all states.
    pub fn goto_index(&self, state: StateId, nonterminal: Nonterminal) -> usize {
        self.gotos.offset(state as usize) + self.gotos[state as usize].partition_point(|&(over, _)| over < nonterminal)
    }

    /// The reduction's number among those of all states.
    pub fn reduction_index(&self, state: StateId, rule: RuleId) -> usize {
        self.reductions.offset(state as usize) + self.reductions[state as usize].partition_point(|&other| other < rule)
    }

    pub fn next(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        fn find<K: Ord + Copy>(transitions: &[(K, StateId)], over: K) -> Option<StateId> {
            transitions.binary_search_by_key(&over, |&(key, _)| key).ok().map(|at| transitions[at].1)
        }
        match symbol {
            Symbol::Terminal(terminal) => find(&self.shifts[state as usize], terminal),
            Symbol::Nonterminal(nonterminal) => find(&self.gotos[state as usize], nonterminal),
        }
    }

    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let shifts = self.shifts[state as usize].iter().map(|&(over, to)| (over.into(), to));
        shifts.chain(self.gotos[state as usize].iter().map(|&(over, to)| (over.into(), to)))
    }
}
