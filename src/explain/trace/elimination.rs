//! State elimination. The pass keeps its own record.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::emit::regex::Speller;
use crate::explain::limits;
use crate::ir::{Machine, StateNames, Texts};
use crate::passes::budget::Budget;
use crate::passes::elimination::{Elimination, eliminate};

pub struct Eliminated {
    pub given: Arc<Machine>,
    /// Those of `given`, and then the new start and the new final state.
    pub names: StateNames,
    pub steps: Elimination,
}

impl Eliminated {
    pub fn speller(&self) -> Speller<'_> {
        Speller::new(&self.steps.regex, self.given.nfa.alphabet().classes(), Vec::new())
    }
}

pub fn trace(given: Arc<Machine>, budget: &Budget) -> Result<Eliminated, Diagnostic> {
    limits::ELIMINATED.admit(given.nfa.state_count())?;
    let steps = eliminate(&given.nfa, budget)?;
    limits::LABELS.admit(steps.size.try_into().unwrap_or(usize::MAX))?;
    let own: Texts = given.nfa.states().map(|state| given.states.get(state)).collect();
    let names = StateNames::extended(own, ["start", "end"].into_iter().collect());
    Ok(Eliminated { given, names, steps })
}
