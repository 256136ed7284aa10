//! A language as a Boolean formula over NFAs, so that a complement needs no DFA.

use std::sync::Arc;

use crate::ir::Machine;

/// More terms than this cost more than the DFAs usually do.
const MAX_TERMS: usize = 256;

/// The union of its terms.
#[derive(Clone)]
pub struct Formula {
    terms: Vec<Term>,
}

/// The words that all of `within` accept, and none of `outside`. `within` is never empty.
#[derive(Clone)]
pub struct Term {
    pub within: Vec<Arc<Machine>>,
    pub outside: Vec<Arc<Machine>>,
}

impl From<Arc<Machine>> for Formula {
    fn from(machine: Arc<Machine>) -> Self {
        Formula { terms: vec![Term { within: vec![machine], outside: Vec::new() }] }
    }
}

impl Formula {
    pub const EMPTY: Formula = Formula { terms: Vec::new() };

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The automaton, if the formula is just one.
    pub fn as_machine(&self) -> Option<&Arc<Machine>> {
        match &self.terms[..] {
            [Term { within, outside }] if within.len() == 1 && outside.is_empty() => within.first(),
            _ => None,
        }
    }

    /// Each automaton once.
    pub fn leaves(&self) -> Vec<Arc<Machine>> {
        self.terms
            .iter()
            .fold(Vec::new(), |all, term| joined(&joined(&all, &term.within), &term.outside))
    }

    pub fn bytes(&self) -> usize {
        self.leaves().iter().map(|leaf| leaf.bytes()).sum()
    }

    /// `None`, here and below, if the result would have too many terms.
    pub fn or(mut self, other: Formula) -> Option<Formula> {
        self.terms.extend(other.terms);
        (self.terms.len() <= MAX_TERMS).then_some(self)
    }

    pub fn and(&self, other: &Formula) -> Option<Formula> {
        let pairs = self
            .terms
            .iter()
            .flat_map(|a| other.terms.iter().map(move |b| a.with(&b.within, &b.outside)));
        Formula::collect(pairs)
    }

    pub fn minus(&self, other: &Formula) -> Option<Formula> {
        other.terms.iter().try_fold(self.clone(), |rest, removed| {
            // A word escapes a term by failing any one of its conditions.
            Formula::collect(rest.terms.iter().flat_map(|term| {
                let misses = removed.within.chunks(1).map(|leaf| term.with(&[], leaf));
                misses.chain(removed.outside.chunks(1).map(|leaf| term.with(leaf, &[])))
            }))
        })
    }

    fn collect(terms: impl Iterator<Item = Option<Term>>) -> Option<Formula> {
        let terms: Vec<Term> = terms.flatten().take(MAX_TERMS + 1).collect();
        (terms.len() <= MAX_TERMS).then_some(Formula { terms })
    }
}

impl Term {
    /// `None` if it would contradict itself.
    fn with(&self, within: &[Arc<Machine>], outside: &[Arc<Machine>]) -> Option<Term> {
        let term =
            Term { within: joined(&self.within, within), outside: joined(&self.outside, outside) };
        term.within.iter().all(|leaf| place(&term.outside, leaf).is_none()).then_some(term)
    }
}

pub fn place(leaves: &[Arc<Machine>], leaf: &Arc<Machine>) -> Option<usize> {
    leaves.iter().position(|other| Arc::ptr_eq(other, leaf))
}

fn joined(known: &[Arc<Machine>], more: &[Arc<Machine>]) -> Vec<Arc<Machine>> {
    known.iter().chain(more.iter().filter(|leaf| place(known, leaf).is_none())).cloned().collect()
}
