//! Reads a source in any format. Each format has a file of its own.

mod att;
mod explicit;
mod mata;
mod table;

use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::format::Format;
use crate::ir::{Kind, Machine, Nfa, StateNames};
use crate::lower::{self, Program, Settings};
use crate::passes::budget::{Budget, Stage};
use crate::source::{Source, Span, is_blank, is_line_end};
use crate::syntax::Entry;

pub enum Contents {
    Program(Program),
    Machine(Machine),
}

/// With errors there is no machine, but there may be a program whose sound parts can be checked.
pub fn read(
    source: Source,
    format: Option<Format>,
    settings: &Settings,
    budget: &Budget,
) -> (Option<Contents>, Diagnostics) {
    let source = Arc::new(source);
    let format = match identify(&source, format)
        .and_then(|format| afford(&source, format, budget).map(|()| format))
    {
        Ok(format) => format,
        Err(error) => return (None, error.in_source(&source).into()),
    };
    let mut diagnostics = Diagnostics::default();
    let parsed = match format {
        Format::Myhill | Format::Grammar => {
            let (program, diagnostics) = lower::lower(&source, Entry::File, settings, budget);
            return (Some(Contents::Program(program)), diagnostics);
        }
        Format::Att => att::parse(&source, settings, budget, &mut diagnostics),
        Format::Mata => mata::parse(&source, settings, budget, &mut diagnostics),
        Format::Table => table::parse(&source, settings, budget, &mut diagnostics),
    };
    if parsed.finals.is_empty() && diagnostics.errors() == 0 {
        diagnostics.push(no_final_state(&source, format));
    }
    let name = Path::new(source.name())
        .file_stem()
        .map_or("M".into(), |stem| stem.to_string_lossy().into_owned());
    diagnostics.finish(&source);
    // The text is often larger than the automaton, so it goes before the rows are built.
    drop(source);
    if diagnostics.errors() > 0 {
        return (None, diagnostics);
    }
    match parsed.finish(settings, budget) {
        Ok((nfa, states)) => (Some(Contents::Machine(machine(name, nfa, states))), diagnostics),
        Err(limit) => {
            diagnostics.push(limit.into());
            (None, diagnostics)
        }
    }
}

/// An empty or cut-off file is more often a failed export than the empty language.
fn no_final_state(source: &Source, format: Format) -> Diagnostic {
    let what = if source.text().trim().is_empty() { "is empty" } else { "has no final state" };
    let warning =
        Diagnostic::new(Code::NoFinalState, format!("this file {what}, so it accepts nothing"));
    warning.at(Span::default(), "").help(match format {
        Format::Att => "give each final state a line with only its number",
        Format::Mata => "list the final states on a `%Final` line",
        _ => "put `*` before the row of each final state",
    })
}

fn machine(name: String, nfa: Nfa, states: StateNames) -> Machine {
    Machine { name, kind: if nfa.is_deterministic() { Kind::Dfa } else { Kind::Nfa }, nfa, states }
}

/// Refuses a text whose syntax tree or move list could not fit.
fn afford(source: &Source, format: Format, budget: &Budget) -> Result<(), Diagnostic> {
    let bytes_per_byte = if matches!(format, Format::Myhill | Format::Grammar) { 32 } else { 2 };
    Ok(budget.check(Stage::Reading, 0, source.text().len() * bytes_per_byte)?)
}

/// The format from the flag, else from the extension, else from the content.
fn identify(source: &Source, stated: Option<Format>) -> Result<Format, Diagnostic> {
    const SNIFFED_BYTES: usize = 64;
    let text = source.text();
    let start = text.as_bytes().iter().take(SNIFFED_BYTES);
    if start.clone().filter(|&&byte| byte == 0).count() * 4 > start.len() {
        return Err(Diagnostic::new(
            Code::Encoding,
            "this is a binary file, or UTF-16 without a byte-order mark",
        )
        .at(Span::default(), "")
        .help("for UTF-16, pass `--encoding utf-16le` or `--encoding utf-16be`"));
    }
    if let Some(format) = stated.or_else(|| Format::from_path(Path::new(source.name()))) {
        return Ok(format);
    }
    let lines = text.split(is_line_end).map(|line| line.trim_start_matches(is_blank));
    let mut lines =
        lines.filter(|line| !line.is_empty() && !line.starts_with('#') && !line.starts_with("//"));
    let Some(first) = lines.clone().next() else { return Ok(Format::Myhill) };
    let is_att = first
        .split_whitespace()
        .take(2)
        .all(|field| field.bytes().all(|byte| byte.is_ascii_digit()));
    if first.starts_with("<?xml") || first.starts_with("<structure") || first.starts_with('{') {
        let what = if first.starts_with('{') { "JSON" } else { "XML" };
        Err(Diagnostic::new(
            Code::UnsupportedFormat,
            format!("this is {what}, which myhill does not read"),
        )
        .at(Span::default(), "")
        .note("myhill reads source text, `table`, `att` and `mata`"))
    } else if first.starts_with('@') {
        Ok(Format::Mata)
    } else if lines.any(table::has_mark) {
        Ok(Format::Table)
    } else if is_att {
        Ok(Format::Att)
    } else {
        Ok(Format::Myhill)
    }
}
