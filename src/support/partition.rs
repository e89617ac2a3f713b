//! Finds which nodes of a structure behave alike, as one minimises an automaton.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Budget, Result};

/// Splits the `classes` of the nodes until those of a class have one `signature`, which may mention
/// the classes of other nodes. Classes are numbered in the order of their first nodes.
pub(crate) fn coarsest_partition(
    mut classes: Vec<u32>,
    signature: impl Fn(usize, &[u32]) -> Vec<u32>,
    budget: &Budget,
) -> Result<Vec<u32>> {
    loop {
        let mut seen: IndexSet<_, FxBuildHasher> = IndexSet::default();
        let mut finer = Vec::with_capacity(classes.len());
        for node in 0..classes.len() {
            let signature = signature(node, &classes);
            budget.spend(16 + 4 * signature.len())?;
            finer.push(seen.insert_full((classes[node], signature)).0 as u32);
        }
        if finer == classes {
            return Ok(classes);
        }
        classes = finer;
    }
}
