//! Finds which nodes of a structure behave alike, as one minimises an automaton.
//!
//! Nodes are taken as alike until something tells them apart. Each round parts the nodes of a class whose
//! signatures differ. Classes are only ever split, and only where they must be, so the first round that
//! changes nothing leaves the fewest classes in which all members have one signature.
//!
//! A round looks only at the nodes that mention one whose class has changed. As in Hopcroft's method, the
//! largest part of a class keeps its number, so a node changes class at most log n times.
//!
//! Take the chain 0 → 1 → 2 beside 3 → 4, where a node's signature is the class of its successor. The first
//! round parts the ends {2, 4} from {0, 1, 3}, and the second parts 0 from {1, 3}.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::{Budget, Lists, Result};

/// Splits the `classes` of the nodes until those of a class have one `signature`. That holds the classes
/// of just the nodes that `mentions` lists. Classes are numbered in the order of their first nodes.
pub(crate) fn coarsest_partition(
    classes: Vec<u32>,
    mentions: &Lists<u32>,
    signature: impl Fn(usize, &[u32]) -> Vec<u32>,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let edges = (0..).zip(mentions.iter()).flat_map(|(node, others)| others.iter().map(move |&to| (to as usize, node)));
    let mentioned_by = Lists::grouped(classes.len(), edges);
    let mut changed: Vec<u32> = (0..classes.len() as u32).collect();
    let mut partition = Partition::new(classes);
    while !changed.is_empty() {
        // A changed signature holds a new class, so it is not that of the class's unchanged nodes.
        let mut groups: IndexMap<(u32, Vec<u32>), Vec<u32>, FxBuildHasher> = IndexMap::default();
        for node in changed {
            let signature = signature(node as usize, &partition.classes);
            budget.spend(48 + 4 * signature.len())?;
            groups.entry((partition.classes[node as usize], signature)).or_default().push(node);
        }
        groups.sort_by(|one, _, other, _| one.0.cmp(&other.0));
        let mut moved = Vec::new();
        for (class, groups) in &groups.into_iter().chunk_by(|((class, _), _)| *class) {
            partition.split(class, groups.map(|(_, nodes)| nodes).collect(), &mut moved);
        }
        changed =
            moved.iter().flat_map(|&node| &mentioned_by[node as usize]).copied().sorted_unstable().dedup().collect();
    }
    let mut numbers: IndexSet<u32, FxBuildHasher> = IndexSet::default();
    Ok(partition.classes.into_iter().map(|class| numbers.insert_full(class).0 as u32).collect())
}

struct Partition {
    classes: Vec<u32>,
    members: Vec<Vec<u32>>,
    /// By node: where it stands among the members of its class.
    positions: Vec<usize>,
}

impl Partition {
    fn new(classes: Vec<u32>) -> Self {
        let mut members = vec![Vec::new(); classes.iter().max().map_or(0, |&last| last as usize + 1)];
        let mut positions = Vec::new();
        for (node, &class) in (0..).zip(&classes) {
            positions.push(members[class as usize].len());
            members[class as usize].push(node);
        }
        Self { classes, members, positions }
    }

    /// Parts `groups` from each other and from the rest of their class. Notes the nodes that change class.
    fn split(&mut self, class: u32, mut groups: Vec<Vec<u32>>, moved: &mut Vec<u32>) {
        let rest = &mut self.members[class as usize];
        for &node in groups.iter().flatten() {
            let position = self.positions[node as usize];
            rest.swap_remove(position);
            if let Some(&other) = rest.get(position) {
                self.positions[other as usize] = position;
            }
        }
        // The largest part keeps the class's number, and the rest moves out in its place.
        if let Some(largest) = groups.iter_mut().max_by_key(|group| group.len())
            && largest.len() > rest.len()
        {
            std::mem::swap(largest, rest);
            for (position, &node) in rest.iter().enumerate() {
                self.positions[node as usize] = position;
            }
        }
        for group in groups.into_iter().filter(|group| !group.is_empty()) {
            for (position, &node) in group.iter().enumerate() {
                self.classes[node as usize] = self.members.len() as u32;
                self.positions[node as usize] = position;
            }
            moved.extend(&group);
            self.members.push(group);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The partition of a graph in which a node's signature is the set of its successors' classes, and its steps.
    fn partition(successors: &[Vec<u32>]) -> (Vec<u32>, u64) {
        let (mut mentions, budget) = (Lists::default(), Budget::default());
        for list in successors {
            mentions.push(list.iter().copied());
        }
        let signature = |node: usize, classes: &[u32]| signature(&successors[node], classes);
        (coarsest_partition(vec![0; successors.len()], &mentions, signature, &budget).unwrap(), budget.spent())
    }

    fn signature(successors: &[u32], classes: &[u32]) -> Vec<u32> {
        successors.iter().map(|&next| classes[next as usize]).sorted().dedup().collect()
    }

    #[test]
    fn nodes_as_far_from_an_end_are_alike() {
        assert_eq!(partition(&[vec![1], vec![2], vec![], vec![4], vec![]]).0, [0, 1, 2, 1, 2]);
    }

    #[test]
    fn it_agrees_with_rounds_over_all_nodes() {
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..2000 {
            let size = rng.u32(1..14);
            let successors = (0..size).map(|_| (0..rng.u32(..3)).map(|_| rng.u32(..size)).collect_vec()).collect_vec();
            let mut classes = vec![0; successors.len()];
            for _ in 0..size {
                let mut seen = IndexSet::<_, FxBuildHasher>::default();
                let keys = successors.iter().zip(&classes).map(|(list, &own)| (own, signature(list, &classes)));
                classes = keys.map(|key| seen.insert_full(key).0 as u32).collect();
            }
            assert_eq!(partition(&successors).0, classes, "{successors:?}");
        }
    }

    #[test]
    fn a_chain_takes_a_linear_number_of_steps() {
        let chain = (1..5000).map(|next| vec![next]).chain([vec![]]).collect_vec();
        let (classes, steps) = partition(&chain);
        assert!(classes.iter().copied().eq(0..5000) && steps < 200 * 5000, "{steps}");
    }
}
