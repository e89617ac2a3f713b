//! The one tree layout: for parse trees in pictures and in terminals, and for the automaton of an LR table.
//!
//! **Idea.** As in Reingold and Tilford's tidy trees, each subtree is laid out on its own and then only moved as a whole.
//! Siblings are pushed together until their contours are a gap apart, and their parent is put over them. Only positions
//! along the rows are found here, in the caller's unit. Where the rows lie is up to the caller.
//!
//! **Invariant:** each row keeps the order of the tree, and nothing in it overlaps. So no edges between rows cross.
//!
//! **Example.** In `[S [A x] [B y]]`, let `A` be 5 wide and all others 1, with gaps of 1. The first row of the contours
//! needs 2.5 + 1 + 0.5 between `A` and `B`, and the second only 2. So they stand 4 apart, and `S` 2 from each.

/// What something takes of one row, measured from the point that is placed.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Extent {
    pub start: f32,
    pub end: f32,
}

/// A node to be placed.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Slot {
    /// It comes before its children, and they come in their order.
    pub parent: Option<usize>,
    pub extent: Extent,
    /// The rows through which its edge runs straight down to reach it.
    pub rows_passed: usize,
}

/// How close neighbouring subtrees come.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Packing<'a> {
    /// One may reach in under another. Each row has its own gap.
    Contours { gaps: &'a [f32] },
    /// Each keeps a band to itself, through all rows.
    Bands { gap: f32 },
}

#[derive(Debug, Clone)]
pub(crate) struct Placement {
    /// By node, from the start of the whole tree.
    pub positions: Vec<f32>,
    pub size: f32,
}

/// What a subtree takes of each row, from the top. A band counts as one row.
type Contour = Vec<Extent>;

impl Placement {
    /// `slots[0]` is the root. `parent_at` gets the positions of some siblings, the first at 0, and gives their parent's.
    pub fn new(slots: &[Slot], packing: Packing<'_>, parent_at: fn(&[f32]) -> f32) -> Self {
        let mut children = vec![Vec::new(); slots.len()];
        let mut rows = vec![0; slots.len()];
        for (node, slot) in slots.iter().enumerate() {
            if let Some(parent) = slot.parent {
                children[parent].push(node);
                rows[node] = rows[parent] + 1 + slot.rows_passed;
            }
        }

        // From the leaves up, each position is measured from the parent's.
        let mut positions = vec![0.0; slots.len()];
        let mut contours = vec![Contour::new(); slots.len()];
        for (node, slot) in slots.iter().enumerate().rev() {
            let mut below = Contour::new();
            let mut siblings = Vec::new();
            for &child in &children[node] {
                let contour = std::mem::take(&mut contours[child]);
                siblings.push(append(&mut below, &contour, |level| packing.gap(rows[node] + 1 + level)));
            }
            let own = if siblings.is_empty() { 0.0 } else { parent_at(&siblings) };
            for (&child, position) in children[node].iter().zip(siblings) {
                positions[child] = position - own;
            }
            let mut contour = vec![Extent::default(); slot.rows_passed];
            contour.push(slot.extent);
            contour.extend(below.iter().map(|extent| extent.moved(-own)));
            contours[node] = match packing {
                Packing::Contours { .. } => contour,
                Packing::Bands { .. } => vec![hull(&contour)],
            };
        }

        let whole = hull(&contours[0]);
        for (node, slot) in slots.iter().enumerate() {
            positions[node] += slot.parent.map_or(-whole.start, |parent| positions[parent]);
        }
        Self { positions, size: whole.end - whole.start }
    }
}

impl Packing<'_> {
    fn gap(self, row: usize) -> f32 {
        match self {
            Self::Contours { gaps } => gaps[row],
            Self::Bands { gap } => gap,
        }
    }
}

impl Extent {
    fn moved(self, by: f32) -> Self {
        Self { start: self.start + by, end: self.end + by }
    }
}

/// The least extent that holds all rows.
fn hull(contour: &[Extent]) -> Extent {
    let widened = |all: Extent, row: &Extent| Extent { start: all.start.min(row.start), end: all.end.max(row.end) };
    contour.iter().fold(Extent::default(), widened)
}

/// Puts `next` as close as may be after `placed`, and gives the position of its root.
fn append(placed: &mut Contour, next: &[Extent], gap: impl Fn(usize) -> f32) -> f32 {
    let mut position: f32 = 0.0;
    for (level, (earlier, later)) in placed.iter().zip(next).enumerate() {
        position = position.max(earlier.end + gap(level) - later.start);
    }
    for (level, extent) in next.iter().enumerate() {
        match placed.get_mut(level) {
            Some(earlier) => earlier.end = extent.end + position,
            None => placed.push(extent.moved(position)),
        }
    }
    position
}

#[cfg(test)]
mod tests {
    use super::*;

    fn positions(nodes: &[(Option<usize>, f32)], packing: Packing<'_>) -> Vec<f32> {
        let slot = |&(parent, width): &(_, f32)| Slot {
            parent,
            extent: Extent { start: -width / 2.0, end: width / 2.0 },
            rows_passed: 0,
        };
        let slots: Vec<_> = nodes.iter().map(slot).collect();
        Placement::new(&slots, packing, |siblings| siblings[siblings.len() - 1] / 2.0).positions
    }

    #[test]
    fn a_contour_reaches_in_under_its_neighbour_and_a_band_does_not() {
        // `[S a [B wide]]`
        let nodes = [(None, 1.0), (Some(0), 1.0), (Some(0), 1.0), (Some(2), 7.0)];
        assert_eq!(positions(&nodes, Packing::Contours { gaps: &[1.0; 3] }), [2.5, 1.5, 3.5, 3.5]);
        assert_eq!(positions(&nodes, Packing::Bands { gap: 1.0 }), [3.0, 0.5, 5.5, 5.5]);
    }
}
