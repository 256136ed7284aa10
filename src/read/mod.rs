//! Reads a source in any format. Each format has a file of its own.

mod att;
mod choose;
mod course;
mod csv;
mod detect;
mod explicit;
mod faults;
mod grid;
mod handout;
mod jflap;
mod keys;
mod lists;
mod markdown;
mod mata;
mod table;
mod triples;

use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::format::Format;
use crate::ir::{Kind, Machine};
use crate::lower::{self, Program, Settings};
use crate::passes::budget::{Budget, LimitReached, Stage};
use crate::source::{Blocks, Source, Span, line_length};
use crate::syntax::Entry;
use explicit::Explicit;

pub enum Contents {
    /// What people write. Reports about it can point into its text.
    Program(Program),
    /// What programs write. Its text is gone.
    Machine(Arc<Machine>),
}

/// With errors there is no machine, but there may be a program whose sound parts can be checked.
pub type Reading = (Option<Contents>, Diagnostics);

/// The format is the `stated` one, else that of the extension, else that of the content.
pub fn read(
    source: Source,
    stated: Option<Format>,
    settings: &Settings,
    budget: &Budget,
) -> Reading {
    let source = Arc::new(source);
    let named = Format::from_path(Path::new(source.name()));
    // A Markdown page may hold rules or a handout.
    let has_table = || source.filled_lines().any(markdown::is_delimiter_row);
    let named =
        named.filter(|&named| stated.is_none() && (named != Format::Markdown || has_table()));
    let formats = detect::refuse_binary(&source).and_then(|()| match stated.or(named) {
        Some(format) => Ok(vec![format]),
        None => detect::candidates(&source),
    });
    match (formats.as_deref(), named) {
        (Err(error), _) => (None, error.clone().in_source(&source).into()),
        (_, Some(named)) => {
            // Only errors keep the text of `att` or `mata` alive.
            let text = Arc::downgrade(&source);
            let reading = read_as(source, named, settings, budget);
            let text = text.upgrade().filter(|_| reading.1.errors() > 0 && !reading.1.has_limit());
            let better = text.and_then(|source| choose::misnamed(&source, named, settings, budget));
            better.map_or(reading, |error| (None, error.into()))
        }
        (Ok(&[only]), None) => read_as(source, only, settings, budget),
        (Ok(formats), None) => choose::among(&source, formats, settings, budget),
    }
}

fn read_as(source: Arc<Source>, format: Format, settings: &Settings, budget: &Budget) -> Reading {
    let reader = match format {
        Format::Myhill | Format::Grammar => {
            let (program, diagnostics) = lower::lower(&source, Entry::File, settings, budget);
            return (Some(Contents::Program(program)), diagnostics);
        }
        Format::Att => return read_machine(source, format, att::parse, settings, budget),
        Format::Mata => return read_machine(source, format, mata::parse, settings, budget),
        Format::Table => table::read,
        Format::Markdown => markdown::read,
        Format::Csv | Format::Tsv => csv::read,
        Format::Jflap => jflap::read,
        Format::CourseDfa => course::read_dfa,
        Format::CourseNfa => course::read_nfa,
        Format::Handout => handout::read,
        Format::FromSymbolTo => triples::read_symbol_first,
        Format::FromToSymbol => triples::read_target_first,
    };
    let budget = match beside_text(&source, format, budget) {
        Ok(budget) => budget,
        Err(limit) => return (None, Diagnostic::from(limit).into()),
    };
    let (program, diagnostics) =
        lower::import(&source, (format, stem(source.name())), settings, &budget, reader);
    (program.map(Contents::Program), diagnostics)
}

/// The budget for reading `source`. Some readers split a whole line before they look at it.
fn beside_text(source: &Source, format: Format, budget: &Budget) -> Result<Budget, LimitReached> {
    let bytes_per_line_byte = match format {
        Format::Jflap | Format::CourseDfa | Format::CourseNfa | Format::Handout => 0,
        Format::Att | Format::Mata => 32,
        _ => 64,
    };
    let budget = budget.beside(source.text().len() + source.longest_line() * bytes_per_line_byte);
    budget.check(Stage::Reading, 0, 0).map(|()| budget)
}

type Parse = fn(&Source, &Settings, &Budget, &mut Diagnostics) -> Result<Explicit, LimitReached>;

fn read_machine(
    source: Arc<Source>,
    format: Format,
    parse: Parse,
    settings: &Settings,
    budget: &Budget,
) -> Reading {
    let mut diagnostics = Diagnostics::default();
    let parsed = beside_text(&source, format, budget)
        .and_then(|budget| parse(&source, settings, &budget, &mut diagnostics));
    let parsed = parsed.unwrap_or_else(|limit| {
        diagnostics.push(limit.into());
        Explicit::new()
    });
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
) -> Option<Reading> {
    const SNIFFED_BYTES: usize = 256;
    let named = stated.or_else(|| Format::from_path(Path::new(name)));
    if named.is_none() {
        let mut start = vec![0; content.size().min(SNIFFED_BYTES)];
        content.read_at(0, &mut start)?;
        let start = String::from_utf8_lossy(&start);
        detect::is_plainly_att(start[..line_length(&start)].trim()).then_some(())?;
    }
    named.is_none_or(|named| named == Format::Att).then_some(())?;
    let parse = |text: Vec<u8>| {
        let (source, mut diagnostics) =
            (Arc::new(Source::decode(name, text, None)), Diagnostics::default());
        detect::refuse_binary(&source).ok()?;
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
) -> Reading {
    if diagnostics.errors() > 0 {
        return (None, diagnostics);
    }
    match parsed.finish(settings, budget) {
        Ok((nfa, states)) => {
            let kind = if nfa.is_deterministic() { Kind::Dfa } else { Kind::Nfa };
            let machine = Machine { name: stem(file), kind, nfa, states, string_states: 0 };
            (Some(Contents::Machine(Arc::new(machine))), diagnostics)
        }
        Err(limit) => {
            diagnostics.push(limit.into());
            (None, diagnostics)
        }
    }
}

/// The name of the one automaton in `file`.
fn stem(file: &str) -> String {
    Path::new(file).file_stem().map_or("M".into(), |stem| stem.to_string_lossy().into_owned())
}

/// An empty or cut-off file is more often a failed export than the empty language.
fn no_final_state(source: &Source, format: Format) -> Diagnostic {
    let what = if source.text().trim().is_empty() { "is empty" } else { "has no final state" };
    Diagnostic::new(Code::NoFinalState, format!("this file {what}, so it accepts nothing"))
        .at(Span::default(), "")
        .help(lower::mark_final(format))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{cases, unlimited};

    fn outcome((contents, diagnostics): Reading) -> String {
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
        assert!(taken > 1000, "{taken}");
    }
}
