//! Decides equality of languages whose rules are plainly regular: each group of mutually recursive
//! nonterminals recurses only at the right ends of its rules, or only at the left ends.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::grammar::{Nonterminal, Rule, Rules, Symbol, Terminal};
use crate::support::{Budget, Components, Lists, Result, reached_from};

/// State 0 is the only final one, and the two starts follow it.
struct Automaton {
    free_moves: Lists<u32>,
    moves: Lists<(Terminal, u32)>,
}

/// False also where the rules are not plainly regular. All rules must be useful.
pub(super) fn are_equal_and_regular(rules: &Rules, starts: [Nonterminal; 2], budget: &Budget) -> Result<bool> {
    let Some(automaton) = automaton(rules, starts, budget)? else { return Ok(false) };
    let closure = |states: &mut dyn Iterator<Item = usize>| reached_from(&automaton.free_moves, states);
    let initial = [1, 2].map(|start| closure(&mut std::iter::once(start)));
    let mut pairs: IndexSet<_, FxBuildHasher> = IndexSet::from_iter([initial]);
    let mut done = 0;
    while let Some(pair) = pairs.get_index(done).cloned() {
        if pair[0][0] != pair[1][0] {
            return Ok(false);
        }
        let moves =
            pair.each_ref().map(|states| states.ones().flat_map(|state| &automaton.moves[state]).collect::<Vec<_>>());
        let tokens: IndexSet<_, FxBuildHasher> = moves.iter().flatten().map(|(token, _)| token).collect();
        for token in tokens {
            budget.spend(automaton.moves.len())?;
            let targets =
                |side: usize| moves[side].iter().filter(|(over, _)| over == token).map(|&&(_, to)| to as usize);
            pairs.insert([0, 1].map(|side| closure(&mut targets(side))));
        }
        budget.hold(pairs.len() * (automaton.moves.len() / 4 + 128))?;
        done += 1;
    }
    Ok(true)
}

fn automaton(rules: &Rules, starts: [Nonterminal; 2], budget: &Budget) -> Result<Option<Automaton>> {
    let groups = Components::new(&rules.use_graph());
    let starts = starts.map(|start| [Symbol::from(start)]);
    // Each task is to lead from one state to another over the words of some symbols.
    let mut tasks: Vec<(u32, &[Symbol], u32)> = vec![(1, &starts[0], 0), (2, &starts[1], 0)];
    let (mut free_moves, mut moves, mut state_count) = (Vec::new(), Vec::new(), 3);
    while let Some((from, symbols, to)) = tasks.pop() {
        budget.spend(16)?;
        budget.hold(64 * (free_moves.len() + moves.len() + tasks.len()))?;
        let mut fresh = || {
            state_count += 1;
            state_count - 1
        };
        match *symbols {
            [] => free_moves.push((from as usize, to)),
            [Symbol::Terminal(token)] => moves.push((from as usize, (token, to))),
            [Symbol::Nonterminal(lhs)] => {
                let members = &groups.members[groups.component[lhs.index()] as usize];
                let states: FxHashMap<_, _> =
                    members.iter().map(|&one| (Nonterminal::new(one as usize), fresh())).collect();
                let state = |symbol: Option<&Symbol>| states.get(&symbol?.nonterminal()?).copied();
                let own =
                    || members.iter().flat_map(|&one| rules.of(Nonterminal::new(one as usize))).map(|&id| &rules[id]);
                let is_plain = |symbols: &[Symbol]| symbols.iter().all(|symbol| state(Some(symbol)).is_none());
                if own().all(|rule| is_plain(rule.rhs.split_last().map_or(&[], |(_, rest)| rest))) {
                    free_moves.push((from as usize, states[&lhs]));
                    tasks.extend(own().map(|Rule { lhs, rhs }| match state(rhs.last()) {
                        Some(next) => (states[lhs], &rhs[..rhs.len() - 1], next),
                        None => (states[lhs], &rhs[..], to),
                    }));
                } else if own().all(|rule| is_plain(rule.rhs.get(1..).unwrap_or_default())) {
                    free_moves.push((states[&lhs] as usize, to));
                    tasks.extend(own().map(|Rule { lhs, rhs }| match state(rhs.first()) {
                        Some(before) => (before, &rhs[1..], states[lhs]),
                        None => (from, &rhs[..], states[lhs]),
                    }));
                } else {
                    return Ok(None);
                }
            }
            _ => {
                let middle = fresh();
                tasks.extend([(from, &symbols[..1], middle), (middle, &symbols[1..], to)]);
            }
        }
    }
    let count = state_count as usize;
    Ok(Some(Automaton { free_moves: Lists::grouped(count, free_moves), moves: Lists::grouped(count, moves) }))
}
