//! Reads a source in any format. Each format has a file of its own.

mod att;
mod detect;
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
use crate::source::{Blocks, Source, Span};
use crate::syntax::Entry;
use explicit::Explicit;

pub enum Contents {
    Program(Program),
    Machine(Machine),
}

/// With errors there is no machine, but there may be a program whose sound parts can be checked.
pub fn read(
    source: Source,
    stated: Option<Format>,
    settings: &Settings,
    budget: &Budget,
) -> (Option<Contents>, Diagnostics) {
    let source = Arc::new(source);
    let format = match choose_format(&source, stated) {
        Ok(format) => format,
        Err(error) => return (None, error.in_source(&source).into()),
    };
    let misnamed = |diagnostics: &Diagnostics| {
        let is_in_doubt = stated.is_none() && diagnostics.errors() > 0 && !diagnostics.has_limit();
        Some(is_in_doubt.then(|| detect::misnamed(&source, format))??.in_source(&source))
    };
    // These readers split a whole line before they look at the budget.
    const BYTES_PER_LINE_BYTE: usize = 32;
    let is_source = matches!(format, Format::Myhill | Format::Grammar);
    let line_bytes = if is_source { 0 } else { source.longest_line() * BYTES_PER_LINE_BYTE };
    let (mut diagnostics, with_text) =
        (Diagnostics::default(), &budget.beside(source.text().len() + line_bytes));
    if let Err(limit) = with_text.check(Stage::Reading, 0, 0) {
        return (None, Diagnostic::from(limit).into());
    }
    let parsed = match format {
        Format::Myhill | Format::Grammar => {
            let (program, diagnostics) = lower::lower(&source, Entry::File, settings, budget);
            return match misnamed(&diagnostics) {
                Some(error) => (None, error.into()),
                None => (Some(Contents::Program(program)), diagnostics),
            };
        }
        Format::Att => att::parse(&source, settings, with_text, &mut diagnostics),
        Format::Mata => mata::parse(&source, settings, with_text, &mut diagnostics),
        Format::Table => table::parse(&source, settings, with_text, &mut diagnostics),
    };
    let parsed = parsed.unwrap_or_else(|limit| {
        diagnostics.push(limit.into());
        Explicit::new()
    });
    if let Some(error) = misnamed(&diagnostics) {
        return (None, error.into());
    }
    if parsed.finals.is_empty() && diagnostics.errors() == 0 {
        diagnostics.push(no_final_state(&source, format));
    }
    let name = source.name().to_owned();
    diagnostics.finish(&source);
    // The text is often larger than the automaton, so it goes before the rows are built.
    drop(source);
    finish(&name, parsed, diagnostics, settings, budget)
}

/// Reads UTF-8 `att` as programs write it, without ever holding its text. Gives `None` for
/// anything else, and for a file with errors: those are for [`read`].
pub fn scan(
    name: &str,
    content: &(impl Blocks + ?Sized),
    stated: Option<Format>,
    settings: &Settings,
    budget: &Budget,
) -> Option<(Option<Contents>, Diagnostics)> {
    if stated
        .or_else(|| Format::from_path(Path::new(name)))
        .is_some_and(|named| named != Format::Att)
    {
        return None;
    }
    let parse = |text: Vec<u8>| {
        let (source, mut diagnostics) =
            (Arc::new(Source::decode(name, text, None)), Diagnostics::default());
        choose_format(&source, stated).ok().filter(|&format| format == Format::Att)?;
        let parsed = att::parse(&source, settings, budget, &mut diagnostics).ok()?;
        diagnostics.finish(&source);
        (diagnostics.errors() == 0).then_some((parsed, diagnostics))
    };
    match att::scan(content, parse, budget) {
        Ok(scanned) => {
            scanned.map(|(parsed, warnings)| finish(name, parsed, warnings, settings, budget))
        }
        Err(limit) => Some((None, Diagnostic::from(limit).into())),
    }
}

fn finish(
    file: &str,
    parsed: Explicit,
    mut diagnostics: Diagnostics,
    settings: &Settings,
    budget: &Budget,
) -> (Option<Contents>, Diagnostics) {
    if diagnostics.errors() > 0 {
        return (None, diagnostics);
    }
    let name =
        Path::new(file).file_stem().map_or("M".into(), |stem| stem.to_string_lossy().into_owned());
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

/// The format from the flag, else the extension, else the content.
fn choose_format(source: &Source, stated: Option<Format>) -> Result<Format, Diagnostic> {
    detect::refuse_binary(source)?;
    let named = stated.or_else(|| Format::from_path(Path::new(source.name())));
    named.map_or_else(|| detect::from_content(source), Ok)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{cases, unlimited};

    fn outcome((contents, diagnostics): (Option<Contents>, Diagnostics)) -> String {
        let reports: Vec<String> = diagnostics.kept().iter().map(ToString::to_string).collect();
        match contents {
            Some(Contents::Machine(machine)) => format!("{machine:?} {reports:?}"),
            _ => format!("{reports:?}"),
        }
    }

    #[test]
    fn what_the_scanner_takes_it_reads_as_the_careful_reader_does() {
        let numbers = ["0", "1", "2", "3", "07", "12", "99999999"];
        let labels = [
            "a",
            "a_a",
            "0",
            "0_0",
            "17_17",
            "@0@_@0@",
            "eps",
            "ă",
            "a_a_0.000",
            "long-named-symbol",
            "*",
        ];
        let slips: [&[u8]; 14] = [
            b" ",
            b"\t",
            b"\n",
            b"\r",
            b"0",
            b"9",
            b"\t0",
            b"\t.0",
            b"\tInfinity",
            b"x",
            b"\xe3",
            b"\0",
            b"->",
            b"\xef\xbb\xbf",
        ];
        let (mut rng, settings, budget, mut taken) =
            (fastrand::Rng::with_seed(12), Settings::default(), unlimited(), 0);
        for _ in 0..cases(5000) {
            let (blank, line_end) =
                (rng.choice([" ", "\t"]).unwrap(), rng.choice(["\n", "\r\n"]).unwrap());
            let lines: Vec<String> = (0..rng.u8(1..40))
                .map(|_| {
                    let [from, to] = [(); 2].map(|()| rng.choice(numbers).unwrap());
                    if rng.u8(..4) == 0 {
                        from.to_owned()
                    } else {
                        format!("{from}_{to}_{}", rng.choice(labels).unwrap())
                    }
                })
                .collect();
            let mut bytes = lines.join(line_end).replace('_', blank).into_bytes();
            for _ in 0..rng.u8(..3) {
                let at = rng.choice([0, bytes.len(), rng.clone().usize(..=bytes.len())]).unwrap();
                bytes.splice(at..at, rng.choice(slips).unwrap().iter().copied());
            }
            let name = rng.choice(["m.att", "m"]).unwrap();
            if let Some(scanned) = scan(name, &bytes[..], None, &settings, &budget) {
                let careful =
                    read(Source::decode(name, bytes.clone(), None), None, &settings, &budget);
                assert_eq!(
                    outcome(scanned),
                    outcome(careful),
                    "{:?}",
                    String::from_utf8_lossy(&bytes)
                );
                taken += 1;
            }
        }
        assert!(taken > 1500);
    }
}
