//! Table filling on a complete DFA.

use std::collections::BTreeMap;

use super::Reason;
use crate::diagnostic::Diagnostic;
use crate::explain::limits;
use crate::ir::{ClassId, Dfa, StateId};

pub struct Marks {
    /// The round in which each pair was marked, and why, unless that is round 0. The lesser state
    /// of a pair is first.
    cells: BTreeMap<[StateId; 2], (usize, Option<Reason>)>,
    /// The first round that marked nothing.
    pub last_round: usize,
}

/// Each two of `count` states.
pub fn pairs(count: usize) -> impl Iterator<Item = [StateId; 2]> + Clone {
    (0..count).flat_map(move |p| (p + 1..count).map(move |q| [p, q].map(StateId::new)))
}

impl Marks {
    pub fn new(dfa: &Dfa) -> Result<Self, Diagnostic> {
        limits::PAIRS.admit(dfa.state_count())?;
        let pairs = pairs(dfa.state_count());
        let mixed = pairs.clone().filter(|&[p, q]| dfa.is_final(p) != dfa.is_final(q));
        let mut marks =
            Marks { cells: mixed.map(|pair| (pair, (0, None))).collect(), last_round: 1 };
        loop {
            let is_marked = |pair| marks.round(pair).is_some();
            let open = pairs.clone().filter(|&pair| !is_marked(pair));
            let reasons: Vec<Reason> =
                open.filter_map(|pair| Reason::find(dfa, pair, is_marked)).collect();
            if reasons.is_empty() {
                return Ok(marks);
            }
            let round = marks.last_round;
            marks.cells.extend(reasons.into_iter().map(|why| (why.pair, (round, Some(why)))));
            marks.last_round += 1;
        }
    }

    fn cell(&self, [p, q]: [StateId; 2]) -> Option<(usize, Option<Reason>)> {
        self.cells.get(&[p.min(q), p.max(q)]).copied()
    }

    pub fn round(&self, pair: [StateId; 2]) -> Option<usize> {
        self.cell(pair).map(|(round, _)| round)
    }

    pub fn reason(&self, pair: [StateId; 2]) -> Option<Reason> {
        self.cell(pair)?.1
    }

    pub fn reasons(&self, round: usize) -> impl Iterator<Item = Reason> {
        self.cells.values().filter(move |cell| cell.0 == round).filter_map(|cell| cell.1)
    }

    /// The first of the shortest words that lead exactly one of a marked pair to a final state.
    pub fn suffix(&self, pair: [StateId; 2]) -> Vec<ClassId> {
        let reasons = std::iter::successors(self.reason(pair), |why| self.reason(why.targets));
        reasons.map(|why| why.class).collect()
    }
}
