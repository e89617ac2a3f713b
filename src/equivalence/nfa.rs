//! The finite automaton of rules that are **plainly regular**: each **group** of mutually recursive nonterminals
//! recurses only at the right ends of its rules, or only at the left ends.
//!
//! Each use of a group from outside gets its own copy of it, with a state for each member, so no path can enter from
//! one use and leave for another. Groups use each other without a cycle, so the copying ends.
//!
//! - Where the recursion is on the right, A's state means "a word of A is still to be read". The rule `A → α B` leads
//!   over α from A's state to B's, and `A → α` from A's state to the exit.
//! - Where it is on the left, A's state means "a word of A has been read". The rule `A → B α` leads over α from B's
//!   state to A's, and `A → α` from the entry to A's state.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::grammar::{Nonterminal, Rule, Rules, Symbol, Terminal};
use crate::support::{Budget, Components, Lists, Result, reached_from};

type State = u32;

/// The only accepting state.
const FINAL: State = 0;
const STARTS: [State; 2] = [1, 2];

/// A nondeterministic finite automaton with two starts. Both lists are by state.
pub(super) struct Nfa {
    epsilon_moves: Lists<State>,
    moves: Lists<(Terminal, State)>,
}

pub(super) fn accepts(states: &FixedBitSet) -> bool {
    states.contains(FINAL as usize)
}

impl Nfa {
    pub fn state_count(&self) -> usize {
        self.moves.len()
    }

    /// For each start, the states before any token.
    pub fn initial(&self) -> [FixedBitSet; 2] {
        STARTS.map(|start| reached_from(&self.epsilon_moves, [start as usize]))
    }

    /// With repeats.
    pub fn tokens_from(&self, states: &FixedBitSet) -> impl Iterator<Item = Terminal> {
        self.moves_from(states).map(|(token, _)| token)
    }

    fn moves_from(&self, states: &FixedBitSet) -> impl Iterator<Item = (Terminal, State)> {
        states.ones().flat_map(|state| &self.moves[state]).copied()
    }

    pub fn after(&self, states: &FixedBitSet, token: Terminal) -> FixedBitSet {
        let targets = self.moves_from(states).filter(|&(over, _)| over == token);
        reached_from(&self.epsilon_moves, targets.map(|(_, to)| to as usize))
    }

    /// `None` if the rules are not plainly regular.
    pub fn of(rules: &Rules, starts: [Nonterminal; 2], budget: &Budget) -> Result<Option<Self>> {
        let groups = Components::new(&rules.use_graph());
        let starts = starts.map(|start| [Symbol::from(start)]);
        let mut builder = NfaBuilder {
            tasks: vec![(STARTS[0], &starts[0], FINAL), (STARTS[1], &starts[1], FINAL)],
            epsilon_moves: Vec::new(),
            moves: Vec::new(),
            state_count: 3,
        };
        while let Some((from, symbols, to)) = builder.tasks.pop() {
            budget.spend(16)?;
            budget.hold(64 * (builder.epsilon_moves.len() + builder.moves.len() + builder.tasks.len()))?;
            match *symbols {
                [] => builder.epsilon_moves.push((from as usize, to)),
                [Symbol::Terminal(token)] => builder.moves.push((from as usize, (token, to))),
                [Symbol::Nonterminal(used)] => {
                    let group = &groups.members[groups.component[used.index()] as usize];
                    if !builder.copy_group(rules, group, from, used, to) {
                        return Ok(None);
                    }
                }
                _ => {
                    let middle = builder.new_state();
                    builder.tasks.extend([(from, &symbols[..1], middle), (middle, &symbols[1..], to)]);
                }
            }
        }
        let count = builder.state_count as usize;
        let epsilon_moves = Lists::grouped(count, builder.epsilon_moves);
        Ok(Some(Self { epsilon_moves, moves: Lists::grouped(count, builder.moves) }))
    }
}

struct NfaBuilder<'a> {
    /// Each task is to lead from one state to another over the words of some symbols.
    tasks: Vec<(State, &'a [Symbol], State)>,
    epsilon_moves: Vec<(usize, State)>,
    moves: Vec<(usize, (Terminal, State))>,
    state_count: State,
}

impl<'a> NfaBuilder<'a> {
    fn new_state(&mut self) -> State {
        self.state_count += 1;
        self.state_count - 1
    }

    /// Leads from `entry` to `exit` over the words of `used`, a member of `group`. False if the group recurses neither
    /// only on the right nor only on the left.
    fn copy_group(&mut self, rules: &'a Rules, group: &[u32], entry: State, used: Nonterminal, exit: State) -> bool {
        let members = || group.iter().map(|&member| Nonterminal::new(member as usize));
        let own_rules = || members().flat_map(|member| rules.of(member)).map(|&id| &rules[id]);
        let states: FxHashMap<Nonterminal, State> = members().map(|member| (member, self.new_state())).collect();
        let state_of = |symbol: &Symbol| states.get(&symbol.nonterminal()?).copied();
        let is_outside = |symbol: &Symbol| state_of(symbol).is_none();

        let recurses_on_right = own_rules().all(|rule| rule.rhs.iter().rev().skip(1).all(is_outside));
        let recurses_on_left = own_rules().all(|rule| rule.rhs.iter().skip(1).all(is_outside));
        if recurses_on_right {
            self.epsilon_moves.push((entry as usize, states[&used]));
            self.tasks.extend(own_rules().map(|Rule { lhs, rhs }| match rhs.last().and_then(state_of) {
                Some(next) => (states[lhs], &rhs[..rhs.len() - 1], next),
                None => (states[lhs], &rhs[..], exit),
            }));
        } else if recurses_on_left {
            self.epsilon_moves.push((states[&used] as usize, exit));
            self.tasks.extend(own_rules().map(|Rule { lhs, rhs }| match rhs.first().and_then(state_of) {
                Some(before) => (before, &rhs[1..], states[lhs]),
                None => (entry, &rhs[..], states[lhs]),
            }));
        }
        recurses_on_right || recurses_on_left
    }
}
