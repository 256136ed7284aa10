//! An automaton together with the names that people know it by.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::{Nfa, StateId};

/// What the user wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Grammar,
    Dfa,
    Nfa,
    Regex,
}

impl Kind {
    pub fn as_str(self) -> &'static str {
        match self {
            Kind::Grammar => "grammar",
            Kind::Dfa => "dfa",
            Kind::Nfa => "nfa",
            Kind::Regex => "regex",
        }
    }
}

#[derive(Clone, Debug)]
pub enum StateNames {
    /// `q0`, `q1`, …
    Generated,
    /// `0`, `1`, …
    Indices,
    /// Distinct names, one for each state.
    Listed(Vec<String>),
}

impl StateNames {
    /// Keeps the first of equal names as it is, and marks the others.
    pub fn distinct(mut names: Vec<String>) -> Self {
        let mut taken = HashSet::default();
        let clashes: Vec<usize> =
            (0..names.len()).filter(|&index| !taken.insert(names[index].clone())).collect();
        let mut copies = HashMap::default();
        for index in clashes {
            let name = &names[index];
            let copy: &mut usize = copies.entry(name.clone()).or_default();
            names[index] = loop {
                *copy += 1;
                let candidate =
                    if *copy == 1 { format!("{name}'") } else { format!("{name}_{copy}") };
                if taken.insert(candidate.clone()) {
                    break candidate;
                }
            };
        }
        StateNames::Listed(names)
    }

    pub fn get(&self, state: StateId) -> Cow<'_, str> {
        match self {
            StateNames::Generated => ["q", itoa::Buffer::new().format(state.0)].concat().into(),
            StateNames::Indices => state.0.to_string().into(),
            StateNames::Listed(names) => names[state.index()].as_str().into(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub name: String,
    pub kind: Kind,
    pub nfa: Nfa,
    pub states: StateNames,
}
