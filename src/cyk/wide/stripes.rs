//! Decides one crowded word on two threads, each with a stripe of the origins.
//!
//! A cell is made of cells that begin at its own origin or later. So the **upper** stripe, the origins from some cut on,
//! needs nothing from the lower one but predictions, and those only filter. It does without them, runs ahead, and hands
//! down the origins of each column at which a lower prefix may continue. The **lower** stripe takes those for its own
//! finds, and so has exactly the cells that one sweep would have before the cut. The answer is among them.
//!
//! Under `S → S S | a`, with `aaaa` cut at 2, the upper stripe finds the origins 2 and 3 in column 4. It hands down 3,
//! whose visit covers 2. The lower one visits it, and gains the origins 0 and 1 that `[S]` had in column 3.

use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::rows::{self, EMPTY, VECTOR_BITS, Vector};
use super::{Sweep, Wide};
use crate::cyk::index::Shortcut;
use crate::support::{Budget, Result, threads};

/// In a shorter word, most of a column's work is of the kind that both stripes would have to do.
const FEWEST_TOKENS: usize = 16_000;
const COLUMNS_A_BATCH: usize = 128;
/// What a stripe may spend in a batch, on each vector of each row. It can have far more to do than one sweep would, and
/// must then give up: the upper one lacks the predictions, and the lower one gets its origins in another order.
const STEPS_A_VECTOR: usize = 3;

/// What the upper stripe hands down for the columns before `end`.
#[derive(Default)]
struct Batch {
    end: usize,
    handed: Vec<Handed>,
    /// The vectors of all those, end to end.
    origins: Vec<Vector>,
}

/// Origins for one continuation, in the column that ends with the token at `position`. All count from the cut.
struct Handed {
    position: usize,
    continuation: usize,
    vectors: Range<usize>,
}

/// Where to cut so many tokens for the stripes to take equally long, if two pay at all.
pub(super) fn cut_for(tokens: usize) -> Option<usize> {
    (tokens >= FEWEST_TOKENS && threads::count() > 1).then_some((tokens * 7 / 20).next_multiple_of(VECTOR_BITS))
}

impl Wide<'_> {
    /// `None` if a stripe gave up. The cut lies inside the word, between two vectors.
    pub fn accepts_in_stripes(self, cut: usize, budget: &Budget) -> Result<Option<bool>> {
        let upper = Wide { tokens: &self.tokens[cut..], ..self };
        // What they take is not always given back to the system, and one sweep may have to follow.
        let (for_upper, for_lower) = (budget.share(8), budget.share(8));
        let (sender, receiver) = channel();
        let (handed, answer) = threads::join(
            move || upper.sweep_upper(sender, &for_upper),
            move || self.sweep_lower(cut, receiver, &for_lower),
        );
        handed.and(answer)
    }

    /// Does the work of so many columns, with origins before `width`. `None` if that takes too many steps.
    fn attempt(
        self,
        columns: usize,
        width: usize,
        budget: &Budget,
        work: impl FnOnce(&Budget) -> Result<()>,
    ) -> Result<Option<()>> {
        // A row's fixed cost is that of some vectors more.
        let steps_a_column = STEPS_A_VECTOR * self.form.row_count() * (width / VECTOR_BITS + 16);
        budget.attempt(columns as u64 * steps_a_column as u64, |part| {
            self.kernel.run(
                #[inline(always)]
                || work(part),
            )
        })
    }

    fn sweep_upper(self, sender: Sender<Batch>, budget: &Budget) -> Result<()> {
        let mut sweep = Sweep::new(self, budget)?;
        sweep.predicted.iter_mut().for_each(|row| row.fill(!EMPTY));
        for first in (0..self.tokens.len()).step_by(COLUMNS_A_BATCH) {
            let mut batch = Batch { end: self.tokens.len().min(first + COLUMNS_A_BATCH), ..Batch::default() };
            let outcome = self.attempt(
                COLUMNS_A_BATCH,
                first,
                budget,
                #[inline(always)]
                |part| {
                    for position in first..batch.end {
                        sweep.fill(position, part)?;
                        sweep.hand_down(position, &mut batch);
                        sweep.store(position);
                    }
                    Ok(())
                },
            )?;
            if outcome.is_none() || sender.send(batch).is_err() {
                break;
            }
        }
        Ok(())
    }

    fn sweep_lower(self, cut: usize, receiver: Receiver<Batch>, budget: &Budget) -> Result<Option<bool>> {
        let mut sweep = Sweep::new(self, budget)?;
        sweep.predict_from(self.start, cut);
        let mut done = 0;
        // The columns up to the cut need nothing: they are those of an empty batch.
        for batch in std::iter::once(Batch::default()).chain(receiver) {
            let positions = done..cut + batch.end;
            let (mut handed, mut origins) = (batch.handed.into_iter().peekable(), &batch.origins[..]);
            let outcome = self.attempt(
                positions.len().max(COLUMNS_A_BATCH),
                positions.end,
                budget,
                #[inline(always)]
                |part| {
                    for position in positions.clone() {
                        while let Some(one) = handed.next_if(|one| cut + one.position == position) {
                            let own;
                            (own, origins) = origins.split_at(one.vectors.len());
                            sweep.take_over(one.continuation, cut / VECTOR_BITS + one.vectors.start, own);
                        }
                        sweep.fill(position, part)?;
                        sweep.store(position);
                    }
                    Ok(())
                },
            )?;
            if outcome.is_none() {
                break;
            }
            done = positions.end;
        }
        Ok((done == self.tokens.len()).then(|| sweep.has_from_the_beginning(self.start)))
    }
}

impl Sweep<'_> {
    /// Notes the origins of a filled column at which a prefix from before the first token may continue.
    #[inline(always)]
    fn hand_down(&mut self, position: usize, batch: &mut Batch) {
        for &row in &self.column.touched {
            let current = &self.column.rows[row as usize];
            for continuation in self.continuations(row, self.lookahead_after(position)) {
                let vectors = match self.continuation(continuation).shortcut {
                    Shortcut::Shift(distance) => {
                        self.new[0] = current.found[0].before(distance.into());
                        rows::trimmed(&self.new, 0..1)
                    }
                    _ => {
                        let hull = current.hull.clone();
                        let (found, visited) =
                            (&current.found[hull.clone()], &self.visited[continuation][hull.clone()]);
                        rows::set_difference(&mut self.new[hull.clone()], found, visited);
                        rows::trimmed(&self.new, hull)
                    }
                };
                if !vectors.is_empty() {
                    // The lower stripe may not have begun, so all that is ever handed down counts as held.
                    self.bytes += size_of::<Handed>() + size_of::<Vector>() * vectors.len();
                    batch.origins.extend_from_slice(&self.new[vectors.clone()]);
                    batch.handed.push(Handed { position, continuation, vectors });
                }
            }
        }
    }

    /// Applies a continuation to origins that were handed down, which begin with the vector `first`.
    #[inline(always)]
    fn take_over(&mut self, continuation: usize, first: usize, origins: &[Vector]) {
        let vectors = first..first + origins.len();
        self.new[vectors.clone()].copy_from_slice(origins);
        self.continue_at_new(continuation, vectors);
    }
}
