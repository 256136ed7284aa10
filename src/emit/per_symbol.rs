//! Spells out classes, for the formats that have a line for each symbol.

use crate::ir::{Nfa, Rows, StateId, Symbol};
use crate::passes::budget::{Budget, LimitReached, Stage};

pub struct PerSymbol<'a> {
    nfa: &'a Nfa,
    /// Each symbol's text in symbol order, and then that of ε.
    texts: Rows<u8>,
    /// For each class, and then for ε, its rows in `texts`.
    members: Rows<u32>,
}

impl<'a> PerSymbol<'a> {
    /// Refuses an output that would be larger than the memory limit.
    pub fn new(
        nfa: &'a Nfa,
        spell: impl Fn(Option<&Symbol>) -> String,
        budget: &Budget,
    ) -> Result<Self, LimitReached> {
        const LEAST_BYTES_PER_LINE: usize = 8;
        budget.check(
            Stage::Writing,
            0,
            nfa.symbol_move_count().saturating_mul(LEAST_BYTES_PER_LINE),
        )?;
        let alphabet = nfa.alphabet();
        let (mut texts, mut classes) = (Rows::default(), Vec::new());
        for symbol in alphabet.symbols().iter() {
            classes.extend(alphabet.class_of(&symbol).map(|class| class.index()));
            texts.push_row(spell(Some(&symbol)).into_bytes());
        }
        classes.push(alphabet.len());
        texts.push_row(spell(None).into_bytes());
        let members = Rows::group(alphabet.len() + 1, classes.iter().copied().zip(0..));
        Ok(PerSymbol { nfa, texts, members })
    }

    /// Replaces `moves` with those of `state` in symbol order, however the classes are cut.
    #[inline]
    pub fn moves(&self, state: StateId, moves: &mut Vec<(u32, StateId)>) {
        moves.clear();
        for step in self.nfa.moves(state) {
            let class = step.class.index().min(self.members.len() - 1);
            moves.extend(self.members.row(class).iter().map(|&symbol| (symbol, step.target)));
        }
        if !moves.is_sorted() {
            moves.sort_unstable();
        }
    }

    #[inline]
    pub fn text(&self, symbol: u32) -> &[u8] {
        self.texts.row(symbol as usize)
    }
}
