//! A caller's function, kept in a value that must stay `Clone`, `Debug` and unwind safe.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

pub(crate) struct Hook<F: ?Sized>(pub Arc<F>);

impl<F: ?Sized> Clone for Hook<F> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<F: ?Sized> fmt::Debug for Hook<F> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Hook")
    }
}

// Hooks are `Sync`, so what they change is behind locks or atomics, and no state of ours is in them.
impl<F: ?Sized> UnwindSafe for Hook<F> {}
impl<F: ?Sized> RefUnwindSafe for Hook<F> {}
