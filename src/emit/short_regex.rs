//! Writes an automaton's language as a `regex` definition.

use std::io::Write;

use super::EmitError;
use super::regex::Speller;
use super::wording::{declared, write_regex};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::Machine;
use crate::limits::bytes;
use crate::passes::budget::{Budget, Stage};
use crate::passes::elimination::{Expression, shortest};
use crate::source::MAX_INPUT_BYTES;
use crate::syntax::MAX_NESTING;
use crate::syntax::spelling::is_name;

pub fn write(machine: &Machine, out: &mut dyn Write, budget: &Budget) -> Result<(), EmitError> {
    let length = |expression: &Expression| {
        let extent = speller(expression).extent();
        (extent.depth <= MAX_NESTING).then_some(extent.bytes)
    };
    let expression = shortest(&machine.nfa, length, budget)?;
    match length(&expression) {
        None => Err(unreadable(format!("nest parentheses more than {MAX_NESTING} deep")))?,
        Some(length) if length > MAX_INPUT_BYTES as u64 => {
            Err(unreadable(format!("be about {} long", bytes(length))))?
        }
        Some(length) => budget.check(Stage::Eliminating, 0, 2 * length as usize)?,
    }
    let text = speller(&expression).spell(expression.regex.root());

    // The definition's own name is in scope, so the regex must not spell it.
    let alphabet = machine.nfa.alphabet().symbols();
    let is_free = |name: &String| {
        is_name(name)
            && !text.contains(name)
            && !alphabet.names().iter().any(|named| **named == **name)
    };
    let numbered = (1..).map(|number| format!("R{number}"));
    let mut names = [machine.name.clone(), "R".to_owned()].into_iter().chain(numbered);
    let name = names.find(is_free).expect("some number is free");
    Ok(write_regex(&name, &text, declared(&expression.labels, &alphabet), out)?)
}

fn speller(expression: &Expression) -> Speller<'_> {
    Speller::new(&expression.regex, &expression.labels, Vec::new())
}

fn unreadable(fault: String) -> Diagnostic {
    Diagnostic::new(
        Code::FixedLimit,
        format!("this regex would {fault}, which myhill could not read back"),
    )
    .help("`--to grammar` is never much longer than the automaton")
}
