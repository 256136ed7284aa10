//! Writes an automaton. Each format has a file of its own.

mod att;
mod course;
pub mod csv;
mod grammar;
mod grid;
mod jflap;
pub mod json;
mod lists;
mod markdown;
mod mata;
mod metered;
mod myhill;
mod one_start;
mod per_symbol;
mod pieces;
mod table;
pub mod wording;

use std::io::{self, Write};

use crate::diagnostic::{Code, Diagnostic};
use crate::format::Format;
use crate::ir::Machine;
use crate::passes::budget::{Budget, LimitReached};
use metered::metered;

pub enum EmitError {
    Io(io::Error),
    Limit(LimitReached),
    /// The format cannot hold the automaton.
    Refused(Diagnostic),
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
        Format::Att | Format::CourseDfa | Format::CourseNfa => 0,
        Format::Mata => 16,
        Format::Grammar => 240,
        _ => 56,
    };
    metered(machine, out, budget, bytes_per_state, |out, budget| match format {
        Format::Myhill => Ok(myhill::write(machine, out)?),
        Format::Grammar => Ok(grammar::write(machine, out)?),
        Format::Table => table::write(machine, out, budget),
        Format::Markdown => markdown::write(machine, out, budget),
        Format::Csv => csv::write(machine, b',', out, budget),
        Format::Tsv => csv::write(machine, b'\t', out, budget),
        Format::Jflap => jflap::write(machine, out, budget),
        Format::CourseDfa => course::write_dfa(&machine.nfa, out, budget),
        Format::CourseNfa => course::write_nfa(&machine.nfa, out, budget),
        Format::Att => att::write(&machine.nfa, out, budget),
        Format::Mata => mata::write(machine, out, budget),
        Format::Handout | Format::FromSymbolTo | Format::FromToSymbol => {
            let message = format!("myhill reads `{}`, but does not write it", format.name());
            Err(EmitError::Refused(Diagnostic::new(Code::UnsupportedFormat, message)))
        }
    })
}

/// A warning if the format's own program will read `machine` as another language.
pub fn caveat(machine: &Machine, format: Format) -> Option<Diagnostic> {
    (format == Format::Jflap).then(|| jflap::caveat(machine))?
}

/// The answer to `--json`.
pub fn emit_json(machine: &Machine, out: &mut dyn Write, budget: &Budget) -> Result<(), EmitError> {
    metered(machine, out, budget, 0, |out, _| Ok(json::write(machine, out)?))
}
