//! Writes an automaton. Each format has a file of its own.

mod att;
mod grammar;
pub mod json;
mod lists;
mod mata;
mod metered;
mod myhill;
mod per_symbol;
mod pieces;
mod table;

use std::io::{self, Write};

use crate::format::Format;
use crate::ir::Machine;
use crate::passes::budget::{Budget, LimitReached};
use metered::metered;

pub enum EmitError {
    Io(io::Error),
    Limit(LimitReached),
}

impl From<io::Error> for EmitError {
    fn from(error: io::Error) -> Self {
        EmitError::Io(error)
    }
}

impl From<LimitReached> for EmitError {
    fn from(limit: LimitReached) -> Self {
        EmitError::Limit(limit)
    }
}

/// `out` should be buffered.
pub fn emit(
    machine: &Machine,
    format: Format,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<(), EmitError> {
    let bytes_per_state = match format {
        Format::Att => 0,
        Format::Mata => 16,
        Format::Myhill | Format::Table => 56,
        Format::Grammar => 240,
    };
    metered(machine, out, budget, bytes_per_state, |out, budget| match format {
        Format::Myhill => Ok(myhill::write(machine, out)?),
        Format::Grammar => Ok(grammar::write(machine, out)?),
        Format::Table => table::write(machine, out, budget),
        Format::Att => att::write(&machine.nfa, out, budget),
        Format::Mata => mata::write(machine, out, budget),
    })
}

/// The answer to `--json`.
pub fn emit_json(machine: &Machine, out: &mut dyn Write, budget: &Budget) -> Result<(), EmitError> {
    metered(machine, out, budget, 0, |out, _| Ok(json::write(machine, out)?))
}
