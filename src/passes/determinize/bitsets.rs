//! Subsets of a small NFA as fixed-width bitsets, stepped eight states at a time.

use super::Subsets;
use crate::ir::{ClassId, Move, Nfa, Rows, StateId};
use crate::passes::closure::StateSet;
use crate::passes::slice_table::SliceTable;

const MAX_DENSE_STATES: usize = 1024;
const MAX_SPARSE_STATES: usize = 256;
/// A wider row of successors costs more than sorted slices would.
const MAX_ROW_WORDS: usize = 256;
/// How many look-ups wait for memory together.
const BATCH_TARGETS: usize = 64;
const UNKNOWN: u32 = u32::MAX;

pub struct Bitsets<'a> {
    nfa: &'a Nfa,
    /// Words in one subset.
    width: usize,
    subsets: SliceTable<u64>,
    finals: Vec<u64>,
    /// Rows of one closed successor set for each class. The first rows are the single states'.
    successors: Vec<u64>,
    /// For each byte of a subset and each value of it, where its row starts. Filled on demand.
    row_of_byte: Vec<u32>,
    /// The rows of the subsets in the current batch, and the hash of each set in them.
    targets: Vec<u64>,
    hashes: Vec<u32>,
}

impl<'a> Bitsets<'a> {
    /// Few moves make for small subsets, and then only a very short bitset beats a slice.
    pub fn suits(nfa: &Nfa) -> bool {
        let (states, classes) = (nfa.state_count(), nfa.alphabet().len());
        let is_dense = 2 * nfa.move_count() >= states * classes;
        let max_states = if is_dense { MAX_DENSE_STATES } else { MAX_SPARSE_STATES };
        states <= max_states && states.div_ceil(64) * classes <= MAX_ROW_WORDS
    }

    pub fn new(nfa: &'a Nfa) -> Self {
        let width = nfa.state_count().div_ceil(64);
        let row_words = width * nfa.alphabet().len();
        let mut set = StateSet::new(nfa);
        let mut closure_of = |states: &[StateId]| {
            pack(width, set.close(nfa, states.iter().copied()).iter().copied())
        };
        let closures: Vec<Vec<u64>> = nfa.states().map(|state| closure_of(&[state])).collect();

        let mut successors = vec![0; nfa.state_count() * row_words];
        for (state, step) in nfa.all_moves().filter(|(_, step)| !step.is_epsilon()) {
            let cell = state.index() * row_words + step.class.index() * width;
            include(&mut successors[cell..cell + width], &closures[step.target.index()]);
        }
        let mut subsets = SliceTable::new();
        subsets.intern(&closure_of(nfa.starts()));
        let (finals, row_of_byte) =
            (pack(width, nfa.final_states()), vec![UNKNOWN; width * 8 * 256]);
        Bitsets {
            nfa,
            width,
            subsets,
            finals,
            successors,
            row_of_byte,
            targets: Vec::new(),
            hashes: Vec::new(),
        }
    }

    /// Appends the row of `subset` to `targets`.
    fn add_targets(&mut self, subset: usize) {
        let (first, row_words) = (self.targets.len(), self.width * self.nfa.alphabet().len());
        self.targets.resize(first + row_words, 0);
        let row = &mut self.targets[first..];
        for (index, &word) in self.subsets.get(subset).iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                let shift = rest.trailing_zeros() as usize & !7;
                let (first_state, byte) = (index * 64 + shift, (rest >> shift) as u8);
                rest &= !(0xff << shift);
                let start = &mut self.row_of_byte[first_state / 8 * 256 + usize::from(byte)];
                if *start == UNKNOWN {
                    *start = add_row(&mut self.successors, row_words, first_state, byte);
                }
                include(row, &self.successors[*start as usize..][..row_words]);
            }
        }
    }
}

impl Subsets for Bitsets<'_> {
    fn len(&self) -> usize {
        self.subsets.len()
    }

    fn is_final(&self, subset: StateId) -> bool {
        self.subsets
            .get(subset.index())
            .iter()
            .zip(&self.finals)
            .any(|(word, finals)| word & finals != 0)
    }

    fn expand_next(&mut self, rows: &mut Rows<Move>) {
        let classes = self.nfa.alphabet().len();
        let batch = rows.len()..self.len().min(rows.len() + BATCH_TARGETS.div_ceil(classes.max(1)));
        self.targets.clear();
        batch.clone().for_each(|subset| self.add_targets(subset));
        self.hashes.clear();
        self.hashes
            .extend(self.targets.chunks_exact(self.width).map(|target| self.subsets.hash(target)));
        self.subsets.warm(&self.hashes);

        let mut targets = self.targets.chunks_exact(self.width).zip(&self.hashes);
        for _ in batch {
            for (class, (target, &hash)) in targets.by_ref().take(classes).enumerate() {
                if target.iter().any(|&word| word != 0) {
                    let target = StateId::new(self.subsets.intern_hashed(target, hash));
                    rows.push(Move { class: ClassId::new(class), target });
                }
            }
            rows.end_row();
        }
    }

    fn members(&mut self, subset: StateId) -> Vec<StateId> {
        let words = self.subsets.get(subset.index());
        self.nfa
            .states()
            .filter(|state| words[state.index() / 64] >> (state.0 % 64) & 1 == 1)
            .collect()
    }

    fn bytes(&self) -> usize {
        self.subsets.bytes() + size_of_val(&self.successors[..])
    }
}

/// Appends the union of the rows of the states in `byte`, and returns where it starts.
#[cold]
fn add_row(rows: &mut Vec<u64>, row_words: usize, first_state: usize, byte: u8) -> u32 {
    let start = rows.len();
    rows.resize(start + row_words, 0);
    let (known, new) = rows.split_at_mut(start);
    for bit in (0..8).filter(|bit| byte >> bit & 1 == 1) {
        include(new, &known[(first_state + bit) * row_words..][..row_words]);
    }
    start as u32
}

fn pack(width: usize, states: impl Iterator<Item = StateId>) -> Vec<u64> {
    let mut words = vec![0; width];
    states.for_each(|state| words[state.index() / 64] |= 1 << (state.0 % 64));
    words
}

#[inline]
fn include(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}
