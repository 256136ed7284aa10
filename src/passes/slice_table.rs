//! Numbers distinct slices in order of arrival, and stores them in one arena.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::ir::Rows;

pub struct SliceTable<T> {
    slices: Rows<T>,
    /// Each slice's hash and number. With the hash at hand, growing never reads the arena.
    index: HashTable<(u32, u32)>,
    hasher: foldhash::fast::FixedState,
}

/// Spreads a 32-bit hash over the 64 bits that the table draws on.
pub fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Copy + Eq + Hash> SliceTable<T> {
    pub fn new() -> Self {
        SliceTable { slices: Rows::default(), index: HashTable::new(), hasher: Default::default() }
    }

    /// The slice's number, and whether it is new.
    #[inline]
    pub fn intern(&mut self, slice: &[T]) -> (usize, bool) {
        let hash = self.hasher.hash_one(slice);
        let hash = (hash ^ hash >> 32) as u32;
        let same = |&(other, number): &(u32, u32)| {
            other == hash && self.slices.row(number as usize) == slice
        };
        match self.index.entry(widen(hash), same, |&(hash, _)| widen(hash)) {
            Entry::Occupied(known) => (known.get().1 as usize, false),
            Entry::Vacant(free) => {
                free.insert((hash, self.slices.len() as u32));
                (self.add_unlisted(slice), true)
            }
        }
    }

    /// Stores a slice that the caller indexes itself.
    pub fn add_unlisted(&mut self, slice: &[T]) -> usize {
        self.slices.push_row(slice.iter().copied());
        self.slices.len() - 1
    }

    pub fn get(&self, number: usize) -> &[T] {
        self.slices.row(number)
    }

    pub fn len(&self) -> usize {
        self.slices.len()
    }

    pub fn bytes(&self) -> usize {
        self.slices.bytes() + self.index.allocation_size()
    }
}
