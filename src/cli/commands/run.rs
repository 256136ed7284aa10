//! `run`.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::cli::operand::{Operand, cannot_read};
use crate::cli::output::Failure;
use crate::cli::session::{Session, Stop};
use crate::diagnostic::wording::printable;
use crate::diagnostic::{Code, Diagnostic};
use crate::emit;
use crate::ir::{Machine, StateId, Symbol};
use crate::lower::WordReader;
use crate::notation;
use crate::passes::budget::{Budget, Stage};
use crate::passes::run::Runner;
use crate::source::{STDIN, Source};

pub fn run(
    session: &mut Session,
    operand: &OsStr,
    words: &[String],
    trace: bool,
) -> Result<(), Stop> {
    let operand = Operand::new(operand);
    if words.is_empty() && operand.is_standard_input() {
        let error = Diagnostic::new(
            Code::Usage,
            "standard input cannot hold both the automaton and the words",
        );
        return Err(error.help("give the words as arguments").into());
    }
    let built = session.automaton(operand, None)?;
    let machine = &*built.machine;
    let mut judge = Judge {
        machine,
        is_deterministic: machine.nfa.is_deterministic(),
        reader: WordReader::new(machine.nfa.alphabet().symbols(), &session.settings.epsilon),
        runner: Runner::new(&machine.nfa),
        budget: &session.budget,
        json: session.options.json,
        trace,
        judged: 0,
        accepted_all: true,
        strangers: BTreeSet::new(),
    };
    session.answer(|out| {
        if judge.json {
            write!(out, r#"{{"results":["#)?;
        }
        if words.is_empty() {
            each_line(session, out, |line, out| judge.word(line, out))?;
        }
        words.iter().try_for_each(|word| judge.word(word, out))?;
        if judge.json {
            writeln!(out, r#"],"accepted":{}}}"#, judge.accepted_all)?;
        }
        Ok(())
    })?;
    if let Some(warning) = built.too_narrow_for(&judge.strangers.into_iter().collect()) {
        session.reporter.report(&warning);
    }
    if !judge.accepted_all {
        session.reporter.answer_no();
    }
    Ok(())
}

/// Hands over the lines of standard input, and flushes `out` whenever it must wait for more.
fn each_line(
    session: &Session,
    out: &mut dyn Write,
    mut handle: impl FnMut(&str, &mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    const BYTES_PER_SYMBOL: u64 = 32;
    let unreadable = |error: io::Error| cannot_read(STDIN, &error);
    let undecodable = |number: usize| {
        Diagnostic::new(
            Code::Encoding,
            format!("line {number} of standard input is not text in its encoding"),
        )
        .help("name the encoding, as in `--encoding windows-1250`")
    };
    // A line that ends in a lone CR holds several words.
    let mut handle_line = |line: &str, out: &mut dyn Write| {
        line.strip_suffix('\r').unwrap_or(line).split('\r').try_for_each(|word| handle(word, out))
    };

    let is_utf16 = matches!(io::stdin().lock().fill_buf().map_err(unreadable)?, [0xfe | 0xff, ..]);
    if is_utf16 || session.options.encoding.is_some() {
        let source =
            Source::decode(STDIN, session.read(Path::new("-"), STDIN)?, session.options.encoding);
        if let Some(damage) = source.damage_in(source.whole()) {
            return Err(undecodable(source.position(damage.start).line).into());
        }
        return source.text().split_terminator('\n').try_for_each(|line| handle_line(line, out));
    }

    let (mut input, mut line) = (BufReader::with_capacity(1 << 16, io::stdin().lock()), Vec::new());
    for number in 1.. {
        if input.buffer().is_empty() {
            out.flush()?;
        }
        line.clear();
        let most = session.budget.max_bytes() / BYTES_PER_SYMBOL + 1;
        if input.by_ref().take(most).read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
            break;
        }
        session.budget.check(Stage::Reading, 0, line.len() * BYTES_PER_SYMBOL as usize)?;
        let text = str::from_utf8(line.strip_suffix(b"\n").unwrap_or(&line))
            .map_err(|_| undecodable(number))?;
        handle_line(text.strip_prefix('\u{feff}').filter(|_| number == 1).unwrap_or(text), out)?;
    }
    Ok(())
}

struct Judge<'a> {
    machine: &'a Machine,
    is_deterministic: bool,
    reader: WordReader,
    runner: Runner<'a>,
    budget: &'a Budget,
    json: bool,
    trace: bool,
    judged: usize,
    accepted_all: bool,
    /// The symbols outside the alphabet that words have held.
    strangers: BTreeSet<Symbol>,
}

impl Judge<'_> {
    fn word(&mut self, typed: &str, out: &mut dyn Write) -> Result<(), Failure> {
        let word = self.reader.read(typed);
        let accepted = self.runner.accepts(&word, self.budget)?;
        self.accepted_all &= accepted;
        self.judged += 1;
        let alphabet = self.machine.nfa.alphabet();
        let mut strangers = word
            .iter()
            .filter(|symbol| !accepted && alphabet.class_of(symbol).is_none())
            .peekable();
        let stranger = strangers.peek().copied();
        self.strangers.extend(strangers.cloned());
        let trace = if self.trace { Some(self.runner.trace(&word, self.budget)?) } else { None };
        if self.json {
            let mut result = json!({ "word": emit::json::word(&word), "accepted": accepted });
            if let Some(trace) = trace {
                let names = |states: &[StateId]| {
                    states
                        .iter()
                        .map(|&state| json!(self.machine.states.get(state)))
                        .collect::<Value>()
                };
                result["trace"] = trace.iter().map(names).collect();
            }
            return Ok(write!(out, "{}{result}", if self.judged > 1 { "," } else { "" })?);
        }

        let verdict = if accepted { "accepted" } else { "rejected" };
        writeln!(out, "{verdict}  {}", self.spell(typed, &word, stranger))?;
        Ok(trace.map_or(Ok(()), |trace| self.write_trace(&word, trace.iter(), out))?)
    }

    /// The word, and why it is rejected if it holds a `stranger` from outside the alphabet.
    fn spell(&self, typed: &str, word: &[Symbol], stranger: Option<&Symbol>) -> String {
        let spelled = || notation::word(word, self.machine.nfa.alphabet().has_names());
        let Some(stranger) = stranger else { return spelled() };
        match self.reader.unknown_name(typed) {
            None => {
                format!("{}  ({} is not in the alphabet)", spelled(), notation::symbol(stranger))
            }
            Some((name, meant)) => {
                let guess = meant.map_or(String::new(), |meant| format!("; did you mean {meant}?"));
                printable(&format!("{typed}  ({name} is not in the alphabet{guess})"))
            }
        }
    }

    /// A line for the start, and one for each symbol until no state is left.
    fn write_trace<'s>(
        &self,
        word: &[Symbol],
        trace: impl Iterator<Item = &'s [StateId]>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let labels: Vec<String> =
            [String::new()].into_iter().chain(word.iter().map(notation::symbol)).collect();
        let width = labels.iter().map(|label| label.width()).max().unwrap_or(0);
        for (label, states) in labels.iter().zip(trace) {
            let names: Vec<String> = states
                .iter()
                .map(|&state| notation::state(&self.machine.states.get(state)))
                .collect();
            let shown = match &names[..] {
                [] => "∅".to_owned(),
                [only] if self.is_deterministic => only.clone(),
                _ => format!("{{{}}}", names.join(", ")),
            };
            let mark = if states.iter().any(|&state| self.machine.nfa.is_final(state)) {
                " *"
            } else {
                ""
            };
            writeln!(out, "  {}{label} → {shown}{mark}", " ".repeat(width - label.width()))?;
            if states.is_empty() {
                break;
            }
        }
        Ok(())
    }
}
