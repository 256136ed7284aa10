//! The Myhill–Nerode classes of a regular language.

use std::sync::Arc;

use super::marks::Marks;
use super::minimize::{Minimization, as_dfa};
use crate::diagnostic::Diagnostic;
use crate::ir::{ClassId, Machine, StateId};

pub struct Classes {
    /// The minimal complete DFA.
    pub dfa: Arc<Machine>,
    /// Each state with the first word that leads to it, in the order of those words.
    pub classes: Vec<(StateId, Vec<ClassId>)>,
    pub dead: Option<StateId>,
    marks: Marks,
}

impl Classes {
    /// A shortest suffix that separates the classes at two places in the list.
    pub fn suffix(&self, pair: [usize; 2]) -> Vec<ClassId> {
        self.marks.suffix(pair.map(|place| self.classes[place].0))
    }
}

pub fn trace(minimization: &Minimization) -> Result<Classes, Diagnostic> {
    let dfa = as_dfa(&minimization.reduced);
    let marks = Marks::new(&dfa)?;
    let mut classes = vec![(dfa.start(), Vec::new())];
    for next in 0..dfa.state_count() {
        let (state, word) = classes[next].clone();
        for step in dfa.moves(state) {
            if classes.iter().all(|&(known, _)| known != step.target) {
                classes.push((step.target, [&word[..], &[step.class]].concat()));
            }
        }
    }
    Ok(Classes { dfa: minimization.reduced.clone(), classes, dead: minimization.dead, marks })
}
