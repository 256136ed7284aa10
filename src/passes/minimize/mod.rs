//! The minimal partial DFA, numbered breadth first in symbol order, in O(m log n) from a DFA.

mod acyclic;
mod hopcroft;
mod signatures;

use std::borrow::Cow;

use super::budget::{Budget, LimitReached, Stage};
use super::determinize::determinize;
use super::properties::topological_order;
use super::trim::trim;
use crate::ir::{Dfa, Move, Nfa, Rows, StateId};

/// A partition of states: for each state, the member that stands for its block.
type Leaders = Vec<StateId>;

pub fn minimize(nfa: Cow<'_, Nfa>, budget: &Budget) -> Result<Dfa, LimitReached> {
    // Every subset of live states is live, so trimming first also trims the DFA.
    let dfa = match Dfa::try_from(trim(nfa).into_owned()) {
        Ok(dfa) => dfa,
        Err(nfa) => determinize(Cow::Owned(nfa), budget)?,
    };
    const WORK_BYTES_PER_STATE: usize = 32;
    let bytes = 2 * dfa.bytes() + WORK_BYTES_PER_STATE * dfa.state_count();
    let afford = || budget.check(Stage::Minimizing, dfa.state_count(), bytes);
    afford()?;

    let leaders = match topological_order(&dfa) {
        Some(order) => acyclic::partition(&dfa, &order),
        None => hopcroft::refine(&dfa, signatures::partition(&dfa, afford)?, afford)?,
    };
    Ok(quotient(&dfa, &leaders))
}

/// Whether two states look the same once each target is replaced by its leader.
fn agree(dfa: &Dfa, leaders: &[StateId], a: StateId, b: StateId) -> bool {
    let (left, right) = (dfa.moves(a), dfa.moves(b));
    let same = |(x, y): (&Move, &Move)| {
        x.class == y.class && leaders[x.target.index()] == leaders[y.target.index()]
    };
    dfa.is_final(a) == dfa.is_final(b)
        && left.len() == right.len()
        && left.iter().zip(right).all(same)
}

/// Mixes one more value into a hash.
#[inline]
fn mix(hash: u64, step: Move, target_hash: u64) -> u64 {
    let input = hash.rotate_left(23)
        ^ target_hash
        ^ u64::from(step.class.0).wrapping_mul(0xd6e8_feb8_6659_fd93);
    let product = u128::from(input ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

fn quotient(dfa: &Dfa, leaders: &[StateId]) -> Dfa {
    let mut number = vec![StateId::NONE; dfa.state_count()];
    let mut order = Vec::with_capacity(dfa.state_count());
    order.push(leaders[dfa.start().index()]);
    number[order[0].index()] = StateId(0);
    let mut rows = Rows::with_capacity(dfa.state_count(), dfa.move_count());
    while let Some(&state) = order.get(rows.len()) {
        for step in dfa.moves(state) {
            let leader = leaders[step.target.index()];
            let target = &mut number[leader.index()];
            if *target == StateId::NONE {
                *target = StateId::new(order.len());
                order.push(leader);
            }
            rows.push(Move { class: step.class, target: *target });
        }
        rows.end_row();
    }
    Dfa::new(dfa.alphabet().clone(), order.iter().map(|&state| dfa.is_final(state)).collect(), rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{random_nfa, unlimited};

    #[test]
    fn the_answer_stands_even_if_every_hash_collides() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(4), unlimited());
        for _ in 0..1000 {
            let nfa = random_nfa(&mut rng, 9);
            let dfa = determinize(trim(Cow::Borrowed(&nfa)), &budget).unwrap();
            let first_alike =
                |state| dfa.states().find(|&other| dfa.is_final(other) == dfa.is_final(state));
            let coarsest = dfa.states().filter_map(first_alike).collect();
            let refined = quotient(&dfa, &hopcroft::refine(&dfa, coarsest, || Ok(())).unwrap());
            let expected = minimize(Cow::Borrowed(&*dfa), &budget).unwrap();
            assert_eq!((refined.rows(), refined.finals()), (expected.rows(), expected.finals()));
        }
    }
}
