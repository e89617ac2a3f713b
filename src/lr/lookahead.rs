//! How lookahead tokens arise in an LR(0) automaton, and flow through it.
//!
//! Each kernel item is a **node**, and so is each goto, which stands for the items that it predicts.

use super::automaton::{Augmented, Automaton, Item, State};
use crate::grammar::{First, Symbol};
use crate::support::{BitMatrix, Budget, Lists, Result};

pub(super) struct Flow {
    /// By node: the tokens that follow it within the items of its own state.
    pub spontaneous: BitMatrix,
    /// By state: pairs of nodes (to, from) where the first inherits the second's tokens, both in that state.
    pub within: Lists<(u32, u32)>,
    /// The same for the kernel items of the states that it leads to.
    pub onward: Lists<(u32, u32)>,
    /// By reduction: its node.
    pub reductions: Vec<u32>,
    pub node_count: usize,
}

impl Flow {
    pub fn new(grammar: &Augmented, automaton: &Automaton, budget: &Budget) -> Result<Self> {
        let first = First::new(&grammar.rules, budget)?;
        let kernel_count = automaton.kernels.items().len();
        let node_count = kernel_count + automaton.gotos.items().len();
        let goto_node = |state, nonterminal| (kernel_count + automaton.goto_index(state, nonterminal)) as u32;
        let node = |state: State, item: Item| match automaton.kernels[state as usize].binary_search(&item) {
            Ok(at) => (automaton.kernels.offset(state as usize) + at) as u32,
            Err(_) => goto_node(state, grammar.rules[item.rule].lhs),
        };
        let mut flow = Self {
            spontaneous: BitMatrix::new(node_count, grammar.rules.terminal_count + 1, budget)?,
            within: Lists::default(),
            onward: Lists::default(),
            reductions: vec![0; automaton.reductions.items().len()],
            node_count,
        };
        let (mut items, mut within, mut onward) = (Vec::new(), Vec::new(), Vec::new());
        for state in 0..automaton.len() as State {
            grammar.close(&automaton.kernels[state as usize], &mut items);
            budget.spend(16 * items.len())?;
            budget.hold(automaton.bytes() + 6 * (flow.within.bytes() + flow.onward.bytes()))?;
            for &item in &items {
                let own = node(state, item);
                let Some((&next, rest)) = grammar.rest(item).split_first() else {
                    if !grammar.is_added(item.rule) {
                        flow.reductions[automaton.reduction_index(state, item.rule)] = own;
                    }
                    continue;
                };
                onward.extend(automaton.next(state, next).map(|target| (node(target, item.advanced()), own)));
                if let Symbol::Nonterminal(awaited) = next {
                    let predicted = goto_node(state, awaited);
                    if first.add_to(&mut flow.spontaneous, predicted as usize, rest) {
                        within.push((predicted, own));
                    }
                }
            }
            flow.within.push(within.drain(..));
            flow.onward.push(onward.drain(..));
        }
        Ok(flow)
    }

    fn edges(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.within.items().iter().chain(self.onward.items()).copied()
    }

    /// By reduction: all tokens that can reach it, which are its LALR(1) lookaheads.
    pub fn lalr_lookaheads(&self, columns: usize, budget: &Budget) -> Result<BitMatrix> {
        let mut reaching = self.spontaneous.clone();
        reaching.close(&Lists::grouped(self.node_count, self.edges().map(|(to, from)| (to as usize, from))), budget)?;
        let mut lookaheads = BitMatrix::new(self.reductions.len(), columns, budget)?;
        for (reduction, &node) in self.reductions.iter().enumerate() {
            lookaheads.add(reduction, reaching.row(node as usize));
        }
        Ok(lookaheads)
    }

    /// Spreads the tokens of each node back to the nodes that it inherits from.
    pub fn trace_back(&self, tokens: &mut BitMatrix, budget: &Budget) -> Result<()> {
        tokens.close(&Lists::grouped(self.node_count, self.edges().map(|(to, from)| (from as usize, to))), budget)
    }
}
