//! A bounded number of Moore rounds on hashes, which does most of the splitting for most automata.
//!
//! Equivalent states always get equal hashes, so the result is never too fine. Refinement makes it
//! exact afterwards, so a collision can cost time but cannot change the answer.

use foldhash::{HashMap, HashSet};

use super::{Leaders, mix};
use crate::ir::{Dfa, Move, Rows, StateId};
use crate::passes::budget::LimitReached;

const MAX_ROUNDS: usize = 32;
/// About this many hashes fit in the fastest caches.
const CACHED_HASHES: usize = 1 << 12;

pub fn partition(
    dfa: &Dfa,
    afford: impl Fn() -> Result<(), LimitReached>,
) -> Result<Leaders, LimitReached> {
    let mut hashes: Vec<u64> = dfa.finals().iter().map(|&is_final| u64::from(is_final)).collect();
    let mut previous = hashes.clone();
    let mut blocks = 0;
    for _ in 0..MAX_ROUNDS / 2 {
        round(dfa, &hashes, &mut previous);
        round(dfa, &previous, &mut hashes);
        afford()?;
        // Go on while the blocks multiply, or while the rounds still split off many states.
        let before = std::mem::replace(&mut blocks, estimate_distinct(&hashes));
        if blocks < before + (before / 2).min(hashes.len() / 16).max(1) {
            break;
        }
    }
    drop(previous);
    Ok(leaders(dfa, &hashes))
}

/// The lowest bit of a hash is the state's finality, so no block ever mixes the two kinds.
fn round(dfa: &Dfa, previous: &[u64], hashes: &mut [u64]) {
    for ((hash, row), &is_final) in hashes.iter_mut().zip(dfa.rows().iter()).zip(dfa.finals()) {
        let add = |hash, &step: &Move| mix(hash, step, previous[step.target.index()]);
        *hash = row.iter().fold(u64::from(is_final), add) << 1 | u64::from(is_final);
    }
}

/// Counts exactly while that stays in the cache, and otherwise in a sample chosen by hash.
fn estimate_distinct(hashes: &[u64]) -> usize {
    let (mut sample, mut zeros) = (HashSet::default(), 0);
    for &hash in hashes {
        if hash.leading_zeros() >= zeros && sample.insert(hash) && sample.len() > CACHED_HASHES {
            zeros += 1;
            sample.retain(|hash| hash.leading_zeros() >= zeros);
        }
    }
    sample.len() << zeros
}

/// For each state, the first one with its hash. Buckets keep each look-up within the cache.
fn leaders(dfa: &Dfa, hashes: &[u64]) -> Leaders {
    let buckets = hashes.len().div_ceil(CACHED_HASHES);
    let bucket = |hash: u64| (((hash >> 32) * buckets as u64) >> 32) as usize;
    // Two halves pack with the state into 12 bytes, where a `u64` would need 16.
    let entry = |(state, &hash): (StateId, &u64)| {
        (bucket(hash), ([hash as u32, (hash >> 32) as u32], state))
    };
    let entries = Rows::group(buckets, dfa.states().zip(hashes).map(entry));
    let mut leaders = vec![StateId::NONE; hashes.len()];
    let mut first: HashMap<u64, StateId> = HashMap::default();
    for entries in entries.iter() {
        first.clear();
        for &([low, high], state) in entries {
            leaders[state.index()] =
                *first.entry(u64::from(high) << 32 | u64::from(low)).or_insert(state);
        }
    }
    leaders
}
