//! The subset construction: reachable, non-empty, ε-closed subsets, breadth first in symbol order.

mod bitsets;
mod slices;

use std::borrow::Cow;

pub use slices::Slices;

use super::budget::{Budget, LimitReached, Stage};
use super::classes;
use crate::ir::{Dfa, Move, Nfa, Rows, StateId};

/// A store of subsets, numbered as they are found. Subset 0 is the start.
pub trait Subsets {
    fn len(&self) -> usize;
    fn is_final(&self, subset: StateId) -> bool;
    /// Adds the next rows to `rows`, at least one, and numbers any new targets.
    fn expand_next(&mut self, rows: &mut Rows<Move>);
    /// The members, ascending.
    fn members(&mut self, subset: StateId) -> Vec<StateId>;
    fn bytes(&self) -> usize;
}

pub fn determinize(nfa: Cow<'_, Nfa>, budget: &Budget) -> Result<Dfa, LimitReached> {
    let nfa = classes::merge(nfa);
    explore(&nfa, &mut *store(&nfa), budget)
}

/// The DFA, and the members of each of its states.
pub fn determinize_with_members(
    nfa: &Nfa,
    budget: &Budget,
) -> Result<(Dfa, Rows<StateId>), LimitReached> {
    let mut subsets = store(nfa);
    let dfa = explore(nfa, &mut *subsets, budget)?;
    let mut members = Rows::default();
    for subset in dfa.states() {
        members.push_row(subsets.members(subset));
        budget.check(Stage::Determinizing, dfa.state_count(), subsets.bytes() + members.bytes())?;
    }
    Ok((dfa, members))
}

fn store(nfa: &Nfa) -> Box<dyn Subsets + '_> {
    if bitsets::Bitsets::suits(nfa) {
        Box::new(bitsets::Bitsets::new(nfa))
    } else {
        Box::new(Slices::new(nfa))
    }
}

fn explore(nfa: &Nfa, subsets: &mut dyn Subsets, budget: &Budget) -> Result<Dfa, LimitReached> {
    let mut rows = Rows::default();
    while rows.len() < subsets.len() {
        subsets.expand_next(&mut rows);
        budget.check(Stage::Determinizing, subsets.len(), subsets.bytes() + rows.bytes())?;
    }
    let finals = (0..rows.len()).map(|subset| subsets.is_final(StateId::new(subset))).collect();
    Ok(Dfa::new(nfa.alphabet().clone(), finals, rows))
}
