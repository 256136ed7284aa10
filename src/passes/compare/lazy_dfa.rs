//! The subset automaton, built only as far as it is asked about.

use std::ops::Range;

use crate::ir::{ClassId, Move, Nfa, StateId};
use crate::passes::determinize::Slices;

/// Subset 0 is the start, and `StateId::NONE` is the empty subset.
pub struct LazyDfa<'a> {
    subsets: Slices<'a>,
    facts: Vec<Facts>,
    moves: Vec<Move>,
}

struct Facts {
    /// One bit for each member, modulo 64: a quick way to see that two subsets do not nest.
    sketch: u64,
    is_final: bool,
    row: Option<Range<u32>>,
}

impl<'a> LazyDfa<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        let mut dfa = LazyDfa { subsets: Slices::new(nfa), facts: Vec::new(), moves: Vec::new() };
        dfa.describe_new_subsets();
        dfa
    }

    pub fn len(&self) -> usize {
        self.facts.len()
    }

    fn describe_new_subsets(&mut self) {
        for subset in (self.facts.len()..self.subsets.len()).map(StateId::new) {
            let sketch =
                self.subsets.key(subset).iter().fold(0, |bits, state| bits | 1 << (state.0 % 64));
            self.facts.push(Facts { sketch, is_final: self.subsets.is_final(subset), row: None });
        }
    }

    pub fn step(&mut self, subset: StateId, class: ClassId) -> StateId {
        let Some(facts) = self.facts.get_mut(subset.index()) else { return StateId::NONE };
        let row = facts.row.get_or_insert_with(|| {
            let start = self.moves.len() as u32;
            self.subsets.expand(subset, |step| self.moves.push(step));
            start..self.moves.len() as u32
        });
        let row = &self.moves[row.start as usize..row.end as usize];
        let target = row
            .binary_search_by_key(&class, |step| step.class)
            .map_or(StateId::NONE, |index| row[index].target);
        self.describe_new_subsets();
        target
    }

    pub fn is_final(&self, subset: StateId) -> bool {
        self.facts.get(subset.index()).is_some_and(|facts| facts.is_final)
    }

    pub fn sketch(&self, subset: StateId) -> u64 {
        self.facts.get(subset.index()).map_or(0, |facts| facts.sketch)
    }

    /// The members that identify the subset, ascending.
    pub fn key(&self, subset: StateId) -> &[StateId] {
        if subset == StateId::NONE { &[] } else { self.subsets.key(subset) }
    }

    pub fn lies_within(&self, small: StateId, large: StateId) -> bool {
        let (small, large) = (self.key(small), self.key(large));
        let mut rest = large.iter();
        small.len() <= large.len()
            && small.iter().all(|state| rest.find(|&other| other >= state) == Some(state))
    }

    pub fn bytes(&self) -> usize {
        self.subsets.bytes() + size_of_val(&self.facts[..]) + size_of_val(&self.moves[..])
    }
}
