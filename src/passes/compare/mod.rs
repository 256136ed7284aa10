//! Equality and inclusion on the fly, with a shortest counterexample.

mod antichain;
mod lazy_dfa;
mod union_find;

use std::borrow::Cow;

use super::budget::{Budget, LimitReached};
use super::classes::{merge, unify};
use super::trim::trim;
use crate::ir::{ClassId, Nfa, Symbol};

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
    let [left, right] = unify([left, right].map(|nfa| merge(trim(Cow::Borrowed(nfa)))), budget)?;
    let found = if sides.len() == 2 && left.is_deterministic() && right.is_deterministic() {
        union_find::search(&left, &right, budget)?
    } else {
        antichain::search(&left, &right, sides, antichain::ORDERLY_PAIRS, budget)?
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
