//! State elimination: an automaton's regex, with a record of each step.

mod terms;

use std::collections::{BTreeMap, BTreeSet};

use super::budget::{Budget, LimitReached, Stage};
use super::trim::{live, reachable};
use crate::ir::{Nfa, NodeId, Regex, StateId};
use terms::{EPSILON, Terms};

/// The two states after the automaton's own are a new start and a new final state.
pub struct Elimination {
    /// All the labels, as parts that they share. Label n is class n of the automaton.
    pub regex: Regex,
    /// The states that no accepted word passes through. They are left out from the start.
    pub useless: Vec<StateId>,
    pub arrows: Vec<(StateId, StateId, NodeId)>,
    pub removals: Vec<Removal>,
    pub result: NodeId,
    /// About the length of all the labels that it made.
    pub size: u64,
}

pub struct Removal {
    pub state: StateId,
    /// The label of its loop.
    pub cycle: Option<NodeId>,
    pub bypasses: Vec<Bypass>,
}

/// An arrow that takes over a path through a removed state.
pub struct Bypass {
    pub from: StateId,
    pub to: StateId,
    pub old: Option<NodeId>,
    pub entering: NodeId,
    pub leaving: NodeId,
    pub new: NodeId,
}

/// The states of `first` go in that order, and then each time the one that costs least.
pub fn eliminate(
    nfa: &Nfa,
    first: &[StateId],
    budget: &Budget,
) -> Result<Elimination, LimitReached> {
    let is_live = live(nfa);
    let mut left: BTreeSet<StateId> =
        reachable(nfa).into_iter().filter(|state| is_live[state.index()]).collect();
    let useless = nfa.states().filter(|state| !left.contains(state)).collect();
    let mut graph = Graph::new(nfa, &left);
    let arrows = graph.arrows();

    let (mut removals, mut size, mut bytes) = (Vec::new(), 0u64, 0);
    loop {
        let chosen = first.iter().find(|state| left.contains(state));
        let cheapest = || left.iter().min_by_key(|&&state| graph.growth(state));
        let Some(&state) = chosen.or_else(cheapest) else { break };
        left.remove(&state);
        let removal = graph.remove(state, &budget.beside(bytes))?;
        let sizes = removal.bypasses.iter().map(|bypass| graph.terms.size(bypass.new));
        size = sizes.fold(size, u64::saturating_add);
        bytes += size_of_val(&removal.bypasses[..]);
        removals.push(removal);
    }
    let last = graph.leaving[nfa.state_count()].values().next().copied();
    let result = last.unwrap_or_else(|| graph.terms.nothing());
    Ok(Elimination { regex: graph.terms.to_regex(), useless, arrows, removals, result, size })
}

/// An automaton whose arrows carry regexes.
struct Graph {
    terms: Terms,
    leaving: Vec<BTreeMap<StateId, NodeId>>,
    sources: Vec<BTreeSet<StateId>>,
}

impl Graph {
    fn new(nfa: &Nfa, kept: &BTreeSet<StateId>) -> Self {
        let count = nfa.state_count() + 2;
        let mut graph = Graph {
            terms: Terms::new(nfa.alphabet()),
            leaving: vec![BTreeMap::new(); count],
            sources: vec![BTreeSet::new(); count],
        };
        for &state in kept {
            if nfa.is_start(state) {
                graph.add(StateId::new(count - 2), state, EPSILON);
            }
            if nfa.is_final(state) {
                graph.add(state, StateId::new(count - 1), EPSILON);
            }
            for step in nfa.moves(state).iter().filter(|step| kept.contains(&step.target)) {
                graph.add(state, step.target, Terms::class(step.class));
            }
        }
        graph
    }

    /// The new start's arrow comes first.
    fn arrows(&self) -> Vec<(StateId, StateId, NodeId)> {
        let start = self.leaving.len() - 2;
        let of = |from: usize| {
            self.leaving[from].iter().map(move |(&to, &label)| (StateId::new(from), to, label))
        };
        [start].into_iter().chain(0..start).flat_map(of).collect()
    }

    /// Returns the arrow's label before and after.
    fn add(&mut self, from: StateId, to: StateId, label: NodeId) -> (Option<NodeId>, NodeId) {
        let old = self.leaving[from.index()].get(&to).copied();
        let new = old.map_or(label, |old| self.terms.union(old, label));
        self.leaving[from.index()].insert(to, new);
        self.sources[to.index()].insert(from);
        (old, new)
    }

    /// How much longer the labels get in all if `state` goes next (Delgado and Morais).
    fn growth(&self, state: StateId) -> u128 {
        let size = |from: StateId, to: StateId| {
            self.leaving[from.index()].get(&to).map_or(0, |&id| u128::from(self.terms.size(id)))
        };
        let sources = self.sources[state.index()].iter().filter(|&&from| from != state);
        let targets = self.leaving[state.index()].keys().filter(|&&to| to != state);
        let (ins, outs) = (sources.clone().count() as u128, targets.clone().count() as u128);
        sources.map(|&from| size(from, state) * (outs - 1)).sum::<u128>()
            + targets.map(|&to| size(state, to) * (ins - 1)).sum::<u128>()
            + size(state, state) * (ins * outs - 1)
    }

    fn remove(&mut self, state: StateId, budget: &Budget) -> Result<Removal, LimitReached> {
        let mut exits = std::mem::take(&mut self.leaving[state.index()]);
        let cycle = exits.remove(&state);
        let repeated = cycle.map_or(EPSILON, |cycle| self.terms.star(cycle));
        exits.keys().for_each(|to| _ = self.sources[to.index()].remove(&state));
        let mut bypasses = Vec::new();
        for from in std::mem::take(&mut self.sources[state.index()]) {
            let Some(entering) = self.leaving[from.index()].remove(&state) else { continue };
            for (&to, &leaving) in &exits {
                let path = self.terms.concat(&[entering, repeated, leaving]);
                let (old, new) = self.add(from, to, path);
                bypasses.push(Bypass { from, to, old, entering, leaving, new });
                budget.check(
                    Stage::Building,
                    0,
                    self.terms.bytes() + size_of_val(&bypasses[..]),
                )?;
            }
        }
        Ok(Removal { state, cycle, bypasses })
    }
}
