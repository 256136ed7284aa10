//! Writes AT&T text that foma, HFST and OpenFST read: tabs, the label twice, and state 0 first.

use std::io::Write;

use super::EmitError;
use super::per_symbol::PerSymbol;
use crate::att_label::{self, EPSILON};
use crate::ir::{Nfa, StateId, Symbol};
use crate::passes::budget::{Budget, Stage};

const CHUNK_BYTES: usize = 1 << 16;

pub fn write(nfa: &Nfa, out: &mut dyn Write, budget: &Budget) -> Result<(), EmitError> {
    let line_end = |symbol: Option<&Symbol>| {
        let label = symbol.map_or(EPSILON.into(), att_label::encode);
        format!("\t{label}\t{label}\n")
    };
    let symbols = PerSymbol::new(nfa, line_end, budget)?;
    // The only start state moves to the front. Several get a new one before them.
    let only_start = if let [start] = *nfa.starts() { Some(start) } else { None };
    let number = |state: StateId| match only_start {
        Some(start) if state == start => 0,
        Some(start) if state > start => state.0,
        _ => state.0 + 1,
    };
    let order =
        only_start.into_iter().chain(nfa.states().filter(|&state| Some(state) != only_start));

    // The first line names the start, so a start with no moves has its final line first, or no language.
    let idle_start = only_start.filter(|&start| nfa.moves(start).is_empty());
    match idle_start {
        Some(start) if nfa.is_final(start) => writeln!(out, "0")?,
        Some(_) => return Ok(()),
        None => {}
    }
    for &start in nfa.starts().iter().filter(|_| only_start.is_none()) {
        write!(out, "0\t{}{}", number(start), line_end(None))?;
    }

    let (mut chunk, mut moves) = (Vec::with_capacity(2 * CHUNK_BYTES), Vec::new());
    let mut flush_if_full = |chunk: &mut Vec<u8>, size: usize| -> Result<(), EmitError> {
        if chunk.len() >= size {
            budget.check(Stage::Writing, 0, 0)?;
            out.write_all(chunk)?;
            chunk.clear();
        }
        Ok(())
    };
    let (mut from_digits, mut to_digits) = (itoa::Buffer::new(), itoa::Buffer::new());
    for state in order.clone() {
        let from = from_digits.format(number(state)).as_bytes();
        symbols.moves(state, &mut moves);
        for &(symbol, target) in &moves {
            chunk.extend_from_slice(from);
            chunk.push(b'\t');
            chunk.extend_from_slice(to_digits.format(number(target)).as_bytes());
            chunk.extend_from_slice(symbols.text(symbol));
        }
        flush_if_full(&mut chunk, CHUNK_BYTES)?;
    }
    for state in order.filter(|&state| nfa.is_final(state) && Some(state) != idle_start) {
        chunk.extend_from_slice(from_digits.format(number(state)).as_bytes());
        chunk.push(b'\n');
        flush_if_full(&mut chunk, CHUNK_BYTES)?;
    }
    flush_if_full(&mut chunk, 0)
}
