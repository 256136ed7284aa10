//! Equality and inclusion on the fly, with a shortest counterexample.

mod antichain;
mod lazy_dfa;
mod union_find;

use std::borrow::Cow;

use super::budget::{Budget, LimitReached};
use super::classes::{merge, unify};
use super::minimize::minimize;
use super::trim::trim;
use crate::ir::{ClassId, Nfa, Symbol};

const FIRST_RATION: u64 = 1 << 14;
/// A pair of the antichain search costs about as much as this many subsets.
const SUBSETS_PER_PAIR: u64 = 16;

/// One of the two operands of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first operand.
    Left,
    /// The second operand.
    Right,
}

/// A shortest word that exactly one of two automata accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The word.
    pub word: Vec<Symbol>,
    /// The operand that accepts it.
    pub accepted_by: Side,
}

/// `None` if the languages are equal.
pub fn equality(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Option<Witness>, LimitReached> {
    compare(left, right, &[Side::Left, Side::Right], budget)
}

/// `None` if every word of `left` is a word of `right`.
pub fn inclusion(
    left: &Nfa,
    right: &Nfa,
    budget: &Budget,
) -> Result<Option<Witness>, LimitReached> {
    compare(left, right, &[Side::Left], budget)
}

/// Looks for a word that one of `sides` accepts and the other operand rejects.
fn compare(
    left: &Nfa,
    right: &Nfa,
    sides: &[Side],
    budget: &Budget,
) -> Result<Option<Witness>, LimitReached> {
    let operands = [left, right].map(|nfa| merge(trim(Cow::Borrowed(nfa))));
    let is_deterministic = operands.iter().all(|nfa| nfa.is_deterministic());
    let [left, right] = unify(operands, budget)?;
    if is_deterministic {
        return search(&left, &right, sides, budget);
    }
    let first_ration = FIRST_RATION + 2 * (left.state_count() + right.state_count()) as u64;
    take_turns(&left, &right, sides, first_ration, budget)
}

/// Antichains settle most NFAs at once, but on some they cost far more than the minimal DFAs do.
/// So the two methods take turns, each with a ration of states that grows.
fn take_turns(
    left: &Nfa,
    right: &Nfa,
    sides: &[Side],
    mut ration: u64,
    budget: &Budget,
) -> Result<Option<Witness>, LimitReached> {
    let by_dfas = |budget: &Budget| {
        let minimal =
            |nfa| minimize(Cow::Borrowed(nfa), budget).map(|dfa| Cow::Owned(dfa.into_nfa()));
        Ok([minimal(left)?, minimal(right)?])
    };
    loop {
        let (pairs, subsets) =
            (budget.ration(ration), budget.ration(ration.saturating_mul(SUBSETS_PER_PAIR)));
        let stopped = match search(left, right, sides, &pairs) {
            Ok(found) => return Ok(found),
            Err(stopped) => stopped,
        };
        // Set if the real budget, and not just the ration, stopped the search.
        let exhausted = budget.afford(stopped.stage, stopped.size).err();
        match (by_dfas(if exhausted.is_some() { budget } else { &subsets }), exhausted) {
            (Ok(dfas), _) => {
                return unify(dfas, budget)
                    .and_then(|[left, right]| search(&left, &right, sides, budget));
            }
            (Err(_), Some(limit)) => return Err(limit),
            (Err(LimitReached { stage, size, .. }), None)
                if budget.afford(stage, size).is_err() =>
            {
                return search(left, right, sides, budget);
            }
            (Err(_), None) => ration = ration.saturating_mul(4),
        }
    }
}

/// Both automata share one alphabet.
fn search(
    left: &Nfa,
    right: &Nfa,
    sides: &[Side],
    budget: &Budget,
) -> Result<Option<Witness>, LimitReached> {
    let found = if sides.len() == 2 && left.is_deterministic() && right.is_deterministic() {
        union_find::search(left, right, budget)?
    } else {
        antichain::search(left, right, sides, antichain::ORDERLY_PAIRS, budget)?
    };
    Ok(found.map(|(classes, accepted_by)| Witness {
        word: left.alphabet().example(&classes),
        accepted_by,
    }))
}

type Found = Option<(Vec<ClassId>, Side)>;

/// The words that a breadth-first search has tried, as a tree.
#[derive(Default)]
struct Words {
    /// Word `n + 1` is an earlier word and one more class. Word 0 is empty.
    extensions: Vec<(WordId, ClassId)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct WordId(u32);

impl Words {
    const EMPTY: WordId = WordId(0);

    fn extend(&mut self, word: WordId, class: ClassId) -> WordId {
        self.extensions.push((word, class));
        WordId(self.extensions.len() as u32)
    }

    fn forget_last(&mut self) {
        self.extensions.pop();
    }

    fn spell(&self, mut word: WordId) -> Vec<ClassId> {
        let mut classes = Vec::new();
        while word != Words::EMPTY {
            let (prefix, class) = self.extensions[word.0 as usize - 1];
            classes.push(class);
            word = prefix;
        }
        classes.reverse();
        classes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::run::Runner;
    use crate::passes::testing::{random_nfa, unlimited};

    /// Small inputs reach neither eviction nor a second turn, so this lowers both thresholds.
    #[test]
    fn every_method_finds_a_shortest_witness() {
        let (mut rng, budget, both) =
            (fastrand::Rng::with_seed(3), unlimited(), [Side::Left, Side::Right]);
        for _ in 0..2000 {
            let [left, right] = [(); 2].map(|()| random_nfa(&mut rng, 12));
            let dfas = [&left, &right]
                .map(|nfa| Cow::Owned(minimize(Cow::Borrowed(nfa), &budget).unwrap().into_nfa()));
            let [x, y] = unify(dfas, &budget).unwrap();
            let shortest = union_find::search(&x, &y, &budget).unwrap().map(|(word, _)| word.len());

            let evicting = antichain::search(&left, &right, &both, 0, &budget).unwrap();
            let evicting = evicting.map(|(word, accepted_by)| Witness {
                word: left.alphabet().example(&word),
                accepted_by,
            });
            for found in [evicting, take_turns(&left, &right, &both, 1, &budget).unwrap()] {
                assert_eq!(found.as_ref().map(|witness| witness.word.len()), shortest);
                let Some(Witness { word, accepted_by }) = found else { continue };
                let verdicts =
                    [&left, &right].map(|nfa| Runner::new(nfa).accepts(&word, &budget).unwrap());
                assert_eq!(verdicts, both.map(|side| side == accepted_by));
            }
        }
    }
}
