//! Numbers for short lists, without an allocation for each.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Budget, Limit, Lists, Result};

/// Lists of small values, each stored once and known by its number.
#[derive(Debug)]
pub(crate) struct Interner<T> {
    pub lists: Lists<T>,
    /// A list's number with its hash, so that growing reads no list.
    index: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { lists: Lists::default(), index: HashTable::new() }
    }
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Copy + Eq + Hash> Interner<T> {
    /// The list's number, and whether it is new.
    #[inline]
    pub fn intern(&mut self, list: &[T], budget: &Budget) -> Result<(usize, bool)> {
        let hash = FxBuildHasher.hash_one(list) as u32;
        let is_it = |&(number, other): &(u32, u32)| other == hash && self.lists[number as usize] == *list;
        if let Some(&(number, _)) = self.index.find(widen(hash), is_it) {
            return Ok((number as usize, false));
        }
        self.lists.reserve(list.len(), budget)?;
        self.index.try_reserve(1, |&(_, hash)| widen(hash)).map_err(|_| Limit::Memory)?;
        let number = self.lists.push(list.iter().copied());
        self.index.insert_unique(widen(hash), (number as u32, hash), |&(_, hash)| widen(hash));
        Ok((number, true))
    }

    /// With room for the index to double.
    pub fn bytes(&self) -> usize {
        self.lists.bytes() + 20 * self.index.capacity()
    }
}
