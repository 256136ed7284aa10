//! Minimizes an acyclic DFA in one pass from its leaves up (Revuz).

use hashbrown::HashTable;

use super::{Leaders, agree, mix};
use crate::ir::{Dfa, Move, StateId};
use crate::passes::slice_table::widen;

pub fn partition(dfa: &Dfa, topological: &[StateId]) -> Leaders {
    let mut leaders = vec![StateId::NONE; dfa.state_count()];
    let mut known: HashTable<(u32, StateId)> = HashTable::with_capacity(dfa.state_count());
    for &state in topological.iter().rev() {
        let add = |hash, &step: &Move| mix(hash, step, leaders[step.target.index()].0.into());
        let hash = dfa.moves(state).iter().fold(u64::from(dfa.is_final(state)), add) as u32;
        let same = |&(other_hash, other): &(u32, StateId)| {
            other_hash == hash && agree(dfa, &leaders, state, other)
        };
        let entry = known.entry(widen(hash), same, |&(hash, _)| widen(hash));
        leaders[state.index()] = entry.or_insert((hash, state)).get().1;
    }
    leaders
}
