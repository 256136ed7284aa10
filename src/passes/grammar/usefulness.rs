//! Which nonterminals take part in some word.

use super::dependencies;
use crate::ir::{Grammar, Item, Rows};
use crate::passes::graph;

pub fn reachable(grammar: &Grammar) -> Vec<bool> {
    let mut reached = vec![false; grammar.names.len()];
    reached[grammar.start.index()] = true;
    graph::spread(&dependencies(grammar), &mut reached);
    reached
}

/// For each nonterminal, whether it derives a word.
pub fn productive(grammar: &Grammar) -> Vec<bool> {
    let needs = |rule: usize| grammar.rules[rule].items.iter().filter_map(Item::nonterminal);
    let rules = 0..grammar.rules.len();
    let users = Rows::group(
        grammar.names.len(),
        rules.clone().flat_map(|rule| needs(rule).map(move |id| (id.index(), rule))),
    );
    let mut missing: Vec<usize> = rules.clone().map(|rule| needs(rule).count()).collect();
    let mut ready: Vec<usize> = rules.filter(|&rule| missing[rule] == 0).collect();
    let mut productive = vec![false; grammar.names.len()];
    while let Some(rule) = ready.pop() {
        let head = grammar.rules[rule].head.index();
        if !std::mem::replace(&mut productive[head], true) {
            for &user in users.row(head) {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }
    productive
}
