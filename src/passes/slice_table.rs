//! Numbers distinct slices in order of arrival, and stores them in one arena.
//!
//! Large tables spend their time waiting for memory. This one is plain open addressing, unlike a
//! library's, so that a caller can have a whole batch of slots fetched at once.

use std::hash::{BuildHasher, Hash};
use std::hint::black_box;

use crate::ir::Rows;

const FREE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    number: u32,
}

pub struct SliceTable<T> {
    slices: Rows<T>,
    /// A power of two in length, and at most three quarters full.
    slots: Vec<Slot>,
    used: usize,
    hasher: foldhash::fast::RandomState,
}

impl<T: Copy + Eq + Hash> SliceTable<T> {
    pub fn new() -> Self {
        let slots = vec![Slot { hash: 0, number: FREE }; 16];
        SliceTable { slices: Rows::default(), slots, used: 0, hasher: Default::default() }
    }

    #[inline]
    pub fn hash(&self, slice: &[T]) -> u32 {
        (self.hasher.hash_one(slice).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
    }

    /// The top bits choose the slot, so growing fills the new slots in order.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Brings into the cache what interning these hashes will read. No load waits for another.
    pub fn warm(&self, hashes: &[u32]) {
        let slot = |hash: u32| self.slots[self.home(hash)];
        black_box(hashes.iter().fold(0, |sum, &hash| sum ^ slot(hash).number));
        let likely_match = |hash: u32| {
            let Slot { hash: stored, number } = slot(hash);
            if stored == hash && number != FREE { number as usize } else { 0 }
        };
        for &hash in hashes {
            black_box(self.slices.row(likely_match(hash)).first().copied());
        }
    }

    pub fn intern(&mut self, slice: &[T]) -> usize {
        self.intern_hashed(slice, self.hash(slice))
    }

    #[inline]
    pub fn intern_hashed(&mut self, slice: &[T], hash: u32) -> usize {
        let is_same = |slot: Slot| slot.hash == hash && self.get(slot.number as usize) == slice;
        let index = self.probe(hash, is_same);
        if self.slots[index].number != FREE {
            return self.slots[index].number as usize;
        }
        self.slots[index] = Slot { hash, number: self.len() as u32 };
        self.used += 1;
        if self.used * 4 > self.slots.len() * 3 {
            self.grow();
        }
        self.add_unlisted(slice)
    }

    /// The first slot for `hash` that is free or that `is_same` accepts.
    #[inline]
    fn probe(&self, hash: u32, is_same: impl Fn(Slot) -> bool) -> usize {
        let mut index = self.home(hash);
        while self.slots[index].number != FREE && !is_same(self.slots[index]) {
            index = (index + 1) & (self.slots.len() - 1);
        }
        index
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![Slot { hash: 0, number: FREE }; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.number != FREE {
                let index = self.probe(slot.hash, |_| false);
                self.slots[index] = slot;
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
        self.slices.bytes() + size_of_val(&self.slots[..])
    }
}
