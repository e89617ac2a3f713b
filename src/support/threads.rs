//! Work done side by side. Without the feature `threads`, the same work is done in order on the caller's thread.
//!
//! So no piece of work may wait for another, but for the second of [`join`]. Results keep the order of their inputs.

#[cfg(feature = "threads")]
use rayon::prelude::*;

use super::Result;

/// How many pieces of work can run at once.
pub(crate) fn count() -> usize {
    #[cfg(feature = "threads")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "threads"))]
    1
}

/// Runs both. `first` begins at once; with one thread, it runs to its end before `second` begins.
pub(crate) fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    #[cfg(feature = "threads")]
    return rayon::join(first, second);
    #[cfg(not(feature = "threads"))]
    (first(), second())
}

/// The result of `work` for each item. Each run of items gets a clone of `state`; how the items are cut into runs
/// varies, so no result may depend on what an earlier item left in it.
pub(crate) fn map_with<T: Sync, S: Send + Clone, R: Send>(
    items: &[T],
    state: S,
    work: impl Fn(&mut S, &T) -> R + Sync + Send,
) -> Vec<R> {
    #[cfg(feature = "threads")]
    return items.par_iter().map_with(state, work).collect();
    #[cfg(not(feature = "threads"))]
    items.iter().scan(state, |state, item| Some(work(state, item))).collect()
}

/// Like [`map_with`], but an error ends the work early.
pub(crate) fn try_map_with<T: Sync, S: Send + Clone, R: Send>(
    items: &[T],
    state: S,
    work: impl Fn(&mut S, &T) -> Result<R> + Sync + Send,
) -> Result<Vec<R>> {
    #[cfg(feature = "threads")]
    return items.par_iter().map_with(state, work).collect();
    #[cfg(not(feature = "threads"))]
    items.iter().scan(state, |state, item| Some(work(state, item))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Limit;

    #[test]
    fn results_keep_the_order_of_their_inputs() {
        let numbers: Vec<u64> = (0..1000).collect();
        assert!(map_with(&numbers, 3, |factor, number| *factor * number).into_iter().eq((0..3000).step_by(3)));
        assert_eq!(try_map_with(&numbers, (), |(), &number| Ok(number)).unwrap(), numbers);
        assert_eq!(join(|| 1, || 2), (1, 2));
    }

    #[test]
    fn one_error_fails_the_whole() {
        let work = |(): &mut (), &number: &u64| if number == 2 { Err(Limit::Memory.into()) } else { Ok(number) };
        assert!(try_map_with(&[1, 2, 3], (), work).is_err());
    }
}
