//! A bounded number of Moore rounds on hashes, which settles most automata.
//!
//! Equivalent states always get equal hashes, so the result is never too fine. Whether it is
//! fine enough is checked exactly, so a collision can cost time but cannot change the answer.

use hashbrown::HashTable;

use super::{Leaders, agree, mix};
use crate::ir::{Dfa, StateId};
use crate::passes::budget::LimitReached;

const BATCHES: usize = 8;
/// Counting the blocks costs several rounds, so it happens only between batches.
const ROUNDS_PER_BATCH: usize = 4;

pub enum Outcome {
    Exact(Leaders),
    TooCoarse(Leaders),
}

pub fn partition(
    dfa: &Dfa,
    afford: impl Fn() -> Result<(), LimitReached>,
) -> Result<Outcome, LimitReached> {
    let mut hashes: Vec<u64> = dfa.finals().iter().map(|&is_final| u64::from(is_final)).collect();
    let mut previous = hashes.clone();
    let mut leaders = vec![StateId::NONE; dfa.state_count()];
    let mut table = HashTable::new();
    let mut blocks = 1;
    for _ in 0..BATCHES {
        for _ in 0..ROUNDS_PER_BATCH {
            std::mem::swap(&mut hashes, &mut previous);
            round(dfa, &previous, &mut hashes);
            afford()?;
        }
        table.clear();
        for (state, &hash) in dfa.states().zip(&hashes) {
            let same = |other: &StateId| hashes[other.index()] == hash;
            let entry = table
                .entry(hash.rotate_right(1), same, |other| hashes[other.index()].rotate_right(1));
            leaders[state.index()] = *entry.or_insert(state).get();
        }
        if dfa
            .states()
            .zip(&leaders)
            .all(|(state, &leader)| state == leader || agree(dfa, &leaders, state, leader))
        {
            return Ok(Outcome::Exact(leaders));
        }
        // More rounds pay while the blocks multiply, or when only a few are left to split.
        if table.len() < 2 * blocks && table.len() < dfa.state_count() / 8 {
            break;
        }
        blocks = table.len();
    }
    Ok(Outcome::TooCoarse(leaders))
}

/// The lowest bit of a hash is the state's finality, so no block ever mixes the two kinds.
fn round(dfa: &Dfa, previous: &[u64], hashes: &mut [u64]) {
    for ((hash, row), &is_final) in hashes.iter_mut().zip(dfa.rows().iter()).zip(dfa.finals()) {
        let mixed = row.iter().fold(u64::from(is_final), |hash, &step| {
            mix(hash, step, previous[step.target.index()])
        });
        *hash = mixed << 1 | u64::from(is_final);
    }
}
