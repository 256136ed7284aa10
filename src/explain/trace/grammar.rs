//! The rules that the moves of a DFA give.

use std::sync::Arc;

use crate::ir::{Machine, Move, StateId};

pub struct Rules {
    pub given: Arc<Machine>,
    pub moves: Vec<RulesOfMove>,
    /// Whether the start is final, so that it needs an ε-rule.
    pub keeps_empty_word: bool,
}

pub struct RulesOfMove {
    pub from: StateId,
    pub step: Move,
    /// The nonterminal after the symbol in each rule. A rule that ends the word has none.
    pub tails: Vec<Option<StateId>>,
}

pub fn trace(given: Arc<Machine>) -> Rules {
    let dfa = &given.nfa;
    let rules = |(from, step): (StateId, Move)| {
        let goes_on = (!dfa.moves(step.target).is_empty()).then_some(Some(step.target));
        let ends = dfa.is_final(step.target).then_some(None);
        RulesOfMove { from, step, tails: goes_on.into_iter().chain(ends).collect() }
    };
    let moves = dfa.all_moves().map(rules).collect();
    Rules { keeps_empty_word: dfa.is_final(dfa.starts()[0]), moves, given }
}
