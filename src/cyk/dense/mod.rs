//! Counts trees in a dense chart, where a forest of cubically many choices would not pay.
//!
//! For `T → P X`, the count of T from i to j is the sum over k of P(i, k) · X(k, j). If a prefix's counts are stored
//! by end and a nonterminal's by origin, that is a dot product of two slices. Big numbers would spoil its speed, so
//! the chart is evaluated several times in small ones:
//!
//! 1. once in rounded-up logarithms, for an upper bound on the count;
//! 2. once modulo each of some primes, whose product exceeds that bound. Where memory allows, a pass takes eight
//!    primes, one in each lane of a vector, and so shares all work but the products.
//!
//! The count is made of sums and products alone, so each pass of the second kind gives its remainder. By the Chinese
//! remainder theorem, just one number below the product of the primes has those remainders. For example, `aaaaa` has
//! 14 trees under `S → S S | a`. The primes 5 and 7 would give 4 and 0, as no other number below 35 does.

mod bound;
mod moduli;
mod pass;

use bound::UpperBound;
use fixedbitset::FixedBitSet;
use moduli::{Moduli, from_residues, primes_for};
use num_bigint::BigUint;
use pass::BAND;

use super::binary_form::{Production, Row};
use super::forest::ChartView;
use super::kernel::{Kernel, LANES};
use crate::support::{Budget, Lists, Result, threads};

/// With more, the lanes would take over 256 MB a thread.
const MOST_VALUES_IN_LANES: usize = 8_000_000;

/// The chart in the order of evaluation.
pub(super) struct DenseChart<'a> {
    view: ChartView<'a, 'a>,
    kernel: Kernel,
    /// By band: the cells as (origin, end, row), each after its parts.
    cells: Lists<(u32, u32, Row)>,
    /// By row: the productions whose parts occur in the chart or are nullable.
    productions: Lists<Production>,
    /// By row: where its values lie. A nonterminal keeps those of the current band, a prefix all.
    offsets: Vec<usize>,
    value_count: usize,
    /// The rows that have most of their possible cells. A tile of any other would be largely wasted.
    tiled: FixedBitSet,
}

impl<'a> DenseChart<'a> {
    /// `None` if a forest is the better way to count: the chart is small or sparse, or may hold a cycle.
    pub fn if_worthwhile(view: ChartView<'a, 'a>, kernel: Kernel, budget: &Budget) -> Option<Self> {
        let cell_count = view.chart.cell_count();
        let fits = |bytes: u64| usize::try_from(bytes).is_ok_and(|bytes| budget.hold(bytes).is_ok());
        if !view.chart.is_crowded()
            || !fits(view.chart.bytes() as u64 + 24 * cell_count)
            || split_count(view) < 8 * cell_count
        {
            return None;
        }
        Self::new(view, kernel).filter(|dense| dense.has_room(1, budget))
    }

    /// Each thread has its own values.
    fn has_room(&self, lanes: usize, budget: &Budget) -> bool {
        let value_bytes = self.value_count.saturating_mul(threads::count() * lanes * size_of::<u32>());
        budget.hold(value_bytes.saturating_add(self.cells.bytes())).is_ok()
    }

    /// `None` if a cycle is within reach, or if the values could not be addressed.
    pub fn new(view: ChartView<'a, 'a>, kernel: Kernel) -> Option<Self> {
        let (form, length) = (view.form, view.tokens.len());
        let mut cells = Lists::default();
        let mut occurs = form.nullable.clone();
        occurs.extend((0..=length).flat_map(|column| view.chart.rows(column)).map(|row| row as usize));
        if !occurs.is_disjoint(&form.same_span_components.on_cycle) {
            return None;
        }
        let in_order = |(): &mut (), &first: &usize| {
            let of_column = |to: usize| view.chart.cells(to).map(move |(row, from)| (from as u32, to as u32, row));
            let mut sorted: Vec<_> = (first..=length).take(BAND).flat_map(of_column).collect();
            sorted.sort_unstable_by_key(|&(from, to, row)| (std::cmp::Reverse(from), to, form.rank(row)));
            sorted
        };
        for band in threads::map_with(&(0..=length).step_by(BAND).collect::<Vec<_>>(), (), in_order) {
            cells.push(band);
        }
        let mut cell_counts = vec![0; form.row_count()];
        cells.items().iter().for_each(|&(.., row)| cell_counts[row as usize] += 1);
        let tiled = (0..form.row_count()).filter(|&row| 3 * cell_counts[row] >= (length as u64).pow(2)).collect();
        let mut offsets = vec![0; form.row_count()];
        let mut value_count = 0usize;
        for row in occurs.ones() {
            offsets[row] = value_count;
            let is_prefix = row >= form.nonterminal_count;
            let size =
                if is_prefix { (length + 1).checked_mul(length + 2)? / 2 + LANES } else { BAND * (length + LANES) };
            value_count = value_count.checked_add(size)?;
        }
        let is_usable =
            |one: &&Production| one.prefix.into_iter().chain(one.last_row()).all(|row| occurs[row as usize]);
        let productions = form.productions.items().iter().filter(is_usable).map(|&one| (one.target as usize, one));
        let productions = Lists::grouped(form.row_count(), productions);
        Some(Self { view, kernel, cells, productions, offsets, value_count, tiled })
    }

    /// `None` if the count is too large for this method.
    pub fn count(&self, budget: &Budget) -> Result<Option<BigUint>> {
        let before = budget.spent();
        let [bound] = self.evaluate(&UpperBound { kernel: self.kernel }, budget)?;
        let Some(primes) = UpperBound::bits(bound).map(primes_for) else { return Ok(None) };
        // Each prime gets a clone of the budget. What the clones spend is lost to the caller, so it is charged in
        // advance, capped to fit a `usize` on every machine.
        let uncharged = budget.clone();
        let steps = primes.len() as u64 * (budget.spent() - before);
        budget.spend(steps.min(u32::MAX.into()) as usize)?;
        let is_wide = primes.len() >= LANES && self.value_count <= MOST_VALUES_IN_LANES && self.has_room(LANES, budget);
        let residues = match is_wide {
            true => self.residues::<LANES>(&primes, uncharged)?,
            false => self.residues::<1>(&primes, uncharged)?,
        };
        Ok(Some(from_residues(&primes.into_iter().zip(residues).collect::<Vec<_>>())))
    }

    fn residues<const N: usize>(&self, primes: &[u32], budget: Budget) -> Result<Vec<u32>> {
        // The last group is filled up with repeats.
        let groups: Vec<[u32; N]> =
            primes.chunks(N).map(|group| std::array::from_fn(|lane| group[lane % group.len()])).collect();
        let of_group =
            |budget: &mut Budget, &primes: &[u32; N]| self.evaluate(&Moduli::new(primes, self.kernel), &budget.clone());
        Ok(threads::try_map_with(&groups, budget, of_group)?.into_flattened())
    }
}

/// About how many choices a forest would have. A split is a prefix that ends at some position and waits for a
/// nonterminal, paired with a nonterminal that begins there.
fn split_count(view: ChartView<'_, '_>) -> u64 {
    let positions = view.tokens.len() + 1;
    let (mut beginning, mut ending) = (vec![0u64; positions], vec![0u64; positions]);
    for (column, ending) in ending.iter_mut().enumerate() {
        for (row, origin) in view.chart.cells(column) {
            if (row as usize) < view.form.nonterminal_count {
                beginning[origin] += 1;
            } else if view.form.waits_for_nonterminal[row as usize] {
                *ending += 1;
            }
        }
    }
    beginning.iter().zip(&ending).map(|(beginning, ending)| beginning * ending).sum()
}
