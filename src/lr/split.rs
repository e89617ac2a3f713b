//! LR(1) without its cost. Canonical LR(1) tells states apart by all their lookaheads, which makes
//! millions of them. Here only those lookaheads count that can reach a conflict of the LALR(1) table.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, State};
use super::lookahead::Flow;
use super::table::Table;
use crate::support::{BitMatrix, Block, Budget, Result};

/// An LALR(1) state, and the lookaheads of its kernel items that matter, end to end.
type Key = (State, Vec<Block>);

pub(super) fn split_states(lalr: &Table, budget: &Budget) -> Result<Table> {
    let (cores, columns) = (&lalr.automaton, lalr.rules().terminal_count + 1);
    let flow = Flow::new(&lalr.grammar, cores, budget)?;
    let mut relevant = BitMatrix::new(flow.node_count, columns, budget)?;
    for conflict in lalr.conflicts(budget)? {
        for rule in conflict.reductions() {
            relevant
                .insert(flow.reductions[cores.reduction_index(conflict.state, rule)] as usize, conflict.token.index());
        }
    }
    flow.trace_back(&mut relevant, budget)?;

    let kernel_nodes = |core: usize| cores.kernels.offset(core)..cores.kernels.offset(core + 1);
    let goto_nodes = |core: usize| {
        let first = cores.kernels.items().len();
        first + cores.gotos.offset(core)..first + cores.gotos.offset(core + 1)
    };
    let stride = relevant.row(0).len();
    let key_of = |core: State, tokens: &BitMatrix| -> Key {
        let masked = |node| tokens.row(node).iter().zip(relevant.row(node)).map(|(tokens, mask)| tokens & mask);
        (core, kernel_nodes(core as usize).flat_map(masked).collect())
    };
    let clear = |tokens: &mut BitMatrix, nodes: Range<usize>| nodes.for_each(|node| tokens.row_mut(node).fill(0));

    // The tokens of the nodes of the state in hand, and of the kernels that it leads to.
    let mut here = BitMatrix::new(flow.node_count, columns, budget)?;
    let mut there = here.clone();
    let mut keys = vec![key_of(0, &there)];
    let mut states = FxHashMap::from_iter([(keys[0].clone(), 0)]);
    let mut automaton = Automaton::default();
    let (mut lookaheads, mut key_bytes) = (Vec::new(), 0);
    while let Some((core, kernel)) = keys.get_mut(automaton.len()).map(std::mem::take) {
        let core = core as usize;
        for (node, tokens) in kernel_nodes(core).zip(kernel.chunks(stride)) {
            here.row_mut(node).copy_from_slice(tokens);
        }
        goto_nodes(core).for_each(|node| here.row_mut(node).copy_from_slice(flow.spontaneous.row(node)));
        while flow.within[core].iter().filter(|&&(to, from)| here.add_row(to as usize, from as usize)).count() > 0 {
            budget.spend(flow.within[core].len() * stride)?;
        }
        for &(to, from) in &flow.onward[core] {
            there.add(to as usize, here.row(from as usize));
        }
        let mut state_of = |target: State| {
            let key = key_of(target, &there);
            clear(&mut there, kernel_nodes(target as usize));
            *states.entry(key).or_insert_with_key(|key| {
                key_bytes += 2 * (size_of::<Key>() + size_of_val(&key.1[..]));
                keys.push(key.clone());
                keys.len() as State - 1
            })
        };
        automaton.shifts.push(cores.shifts[core].iter().map(|&(over, target)| (over, state_of(target))));
        automaton.gotos.push(cores.gotos[core].iter().map(|&(over, target)| (over, state_of(target))));
        automaton.kernels.push(cores.kernels[core].iter().copied());
        automaton.reductions.push(cores.reductions[core].iter().copied());
        for reduction in cores.reductions.offset(core)..cores.reductions.offset(core + 1) {
            let node = flow.reductions[reduction] as usize;
            let blocks = lalr.lookaheads.row(reduction).iter().zip(relevant.row(node)).zip(here.row(node));
            lookaheads.extend(blocks.map(|((merged, relevant), own)| merged & (own | !relevant)));
        }
        budget.spend((flow.onward[core].len() + 1) * (16 + 2 * stride))?;
        budget.hold(2 * automaton.bytes() + key_bytes + 3 * size_of_val(&lookaheads[..]))?;
    }
    let mut matrix = BitMatrix::new(automaton.reductions.items().len(), columns, budget)?;
    lookaheads.chunks(stride).enumerate().for_each(|(reduction, tokens)| matrix.add(reduction, tokens));
    Ok(Table { grammar: lalr.grammar.clone(), automaton, lookaheads: matrix })
}
