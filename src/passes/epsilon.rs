//! Removes ε-moves and keeps the states.

use super::budget::{Budget, LimitReached, Stage};
use super::closure::StateSet;
use crate::ir::{Nfa, Rows};

pub fn remove_epsilons(nfa: &Nfa, budget: &Budget) -> Result<Nfa, LimitReached> {
    let mut set = StateSet::new(nfa);
    let (mut rows, mut row, mut finals) = (Rows::default(), Vec::new(), Vec::new());
    for state in nfa.states() {
        let closure = set.close(nfa, [state]);
        finals.push(closure.iter().any(|&member| nfa.is_final(member)));
        closure.iter().for_each(|&member| row.extend_from_slice(nfa.symbol_moves(member)));
        row.sort_unstable();
        row.dedup();
        rows.push_row(row.drain(..));
        budget.check(Stage::Building, rows.len(), rows.bytes())?;
    }
    Ok(Nfa::new(nfa.alphabet().clone(), nfa.starts().to_vec(), finals, rows))
}
