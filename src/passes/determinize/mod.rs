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
    /// Appends the moves of `subset` to `row` in class order, and numbers any new targets.
    fn expand(&mut self, subset: StateId, row: &mut Vec<Move>);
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
    let (mut rows, mut row, mut finals) = (Rows::default(), Vec::new(), Vec::new());
    while rows.len() < subsets.len() {
        let subset = StateId::new(rows.len());
        finals.push(subsets.is_final(subset));
        subsets.expand(subset, &mut row);
        rows.push_row(row.drain(..));
        budget.check(Stage::Determinizing, subsets.len(), subsets.bytes() + rows.bytes())?;
    }
    Ok(Dfa::new(nfa.alphabet().clone(), finals, rows))
}
