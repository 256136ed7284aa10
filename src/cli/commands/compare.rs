//! `equiv` and `subset`.

use std::borrow::Cow;
use std::ffi::OsStr;

use serde_json::{Value, json};

use crate::cli::operand::Operand;
use crate::cli::session::{Session, Stop};
use crate::diagnostic::wording::{printable, tick};
use crate::diagnostic::{Code, Diagnostic};
use crate::emit::{self, emit};
use crate::format::Format;
use crate::ir::SymbolSet;
use crate::lower::Built;
use crate::notation;
use crate::passes::compare::{Side, Witness, equality, inclusion};
use crate::transform::{self, Style};
use crate::verdict::{Disagreement, Party};

struct Named {
    name: String,
    built: Built,
}

struct Comparison<'a> {
    left: Party<'a>,
    right: Party<'a>,
    witness: Option<Witness>,
}

pub fn equiv(
    session: &mut Session,
    left: &OsStr,
    right: Option<&OsStr>,
    show_table: bool,
) -> Result<(), Stop> {
    let operands = match right {
        Some(right) => two_operands(session, left, right)?,
        None => all_definitions(session, Operand::new(left))?,
    };
    warn_of_narrow_alphabets(session, &operands);
    let first = &operands[0];
    let mut comparisons = Vec::new();
    for other in &operands[1..] {
        let witness =
            equality(&first.built.machine.nfa, &other.built.machine.nfa, &session.budget)?;
        comparisons.push(Comparison { left: first.party(), right: other.party(), witness });
    }
    let differing = comparisons.iter().find(|comparison| comparison.witness.is_some());
    if session.options.json {
        let mut answer = differing.unwrap_or(&comparisons[0]).to_json("equal");
        if right.is_none() {
            answer["comparisons"] =
                comparisons.iter().map(|comparison| comparison.to_json("equal")).collect();
        }
        return conclude(session, &comparisons, |session| session.answer_json(&answer));
    }
    let text: String = comparisons
        .iter()
        .map(|comparison| {
            comparison
                .to_line("equal", |left, right| format!("{left} and {right} accept the same words"))
        })
        .collect();
    let minimize = || {
        transform::minimal(Cow::Borrowed(&first.built.machine), Style::default(), &session.budget)
    };
    let minimal = (show_table && differing.is_none()).then(minimize).transpose()?;
    conclude(session, &comparisons, |session| {
        session.answer(|out| {
            out.write_all(text.as_bytes())?;
            let Some(minimal) = &minimal else { return Ok(()) };
            writeln!(out)?;
            Ok(emit(minimal, Format::Table, out, &session.budget)?)
        })
    })
}

pub fn subset(session: &mut Session, left: &OsStr, right: &OsStr) -> Result<(), Stop> {
    let operands = two_operands(session, left, right)?;
    warn_of_narrow_alphabets(session, &operands);
    let witness =
        inclusion(&operands[0].built.machine.nfa, &operands[1].built.machine.nfa, &session.budget)?;
    let comparisons =
        [Comparison { left: operands[0].party(), right: operands[1].party(), witness }];
    conclude(session, &comparisons, |session| match session.options.json {
        true => session.answer_json(&comparisons[0].to_json("included")),
        false => session
            .answer_text(&comparisons[0].to_line("included", |left, right| {
                format!("{right} accepts every word of {left}")
            })),
    })
}

fn warn_of_narrow_alphabets(session: &mut Session, operands: &[Named]) {
    let symbols = SymbolSet::union_of(
        operands.iter().flat_map(|named| named.built.machine.nfa.alphabet().classes()),
    );
    for warning in operands.iter().filter_map(|named| named.built.too_narrow_for(&symbols)) {
        session.reporter.report(&warning);
    }
}

/// Gives the answer, and then for people the trace of each counterexample.
fn conclude(
    session: &mut Session,
    comparisons: &[Comparison],
    answer: impl FnOnce(&Session) -> Result<(), Stop>,
) -> Result<(), Stop> {
    answer(session)?;
    for disagreement in comparisons.iter().filter_map(Comparison::disagreement) {
        session.reporter.answer_no();
        if let Some(trace) =
            (!session.options.json).then(|| disagreement.explain(&session.budget)).flatten()
        {
            session.reporter.report(&trace);
        }
    }
    Ok(())
}

/// Each operand goes by what the user typed for it: a definition's name, a file's, or a regex.
fn two_operands(session: &mut Session, left: &OsStr, right: &OsStr) -> Result<Vec<Named>, Stop> {
    let operands = [left, right].map(Operand::new);
    let automata = session.automata(operands[0], operands[1])?;
    let names_clash = operands[0].definition() == operands[1].definition();
    let named = |(operand, built): (Operand, Built)| {
        let name = match operand {
            Operand::File { name: None, .. } => operand.source_name(),
            Operand::File { name: Some(name), .. } if names_clash => {
                format!("{}:{name}", operand.source_name())
            }
            _ => built.machine.name.clone(),
        };
        Named { name, built }
    };
    Ok(operands.into_iter().zip(automata).map(named).collect())
}

fn all_definitions(session: &mut Session, operand: Operand) -> Result<Vec<Named>, Stop> {
    let input = session.load(operand, None)?;
    let names = input.names();
    if names.len() < 2 || operand.definition().is_some() {
        return Err(Diagnostic::new(Code::Usage, "there is nothing to compare this with")
            .help("give two operands, or one file that has several definitions")
            .into());
    }
    let named = |name: &&str| {
        Ok(Named { name: (*name).to_owned(), built: input.automaton(Some(name), &session.budget)? })
    };
    names.iter().map(named).collect()
}

impl Named {
    fn party(&self) -> Party<'_> {
        Party { name: &self.name, built: &self.built }
    }
}

impl Comparison<'_> {
    fn disagreement(&self) -> Option<Disagreement<'_>> {
        self.witness.as_ref().map(|witness| Disagreement::new(witness, self.left, self.right))
    }

    /// `verdict` is the word for yes, and `agreement` says what it means for the two names.
    fn to_line(&self, verdict: &str, agreement: impl Fn(&str, &str) -> String) -> String {
        let line = match self.disagreement() {
            None => {
                format!("{verdict}: {}", agreement(&tick(self.left.name), &tick(self.right.name)))
            }
            Some(found) if found.word.is_empty() => {
                format!("not {verdict}: {}", found.sentence("the empty word ε"))
            }
            Some(found) => format!(
                "not {verdict}: {}",
                found.sentence(&format!("`{}`", notation::word(found.word, found.is_spaced())))
            ),
        };
        printable(&line) + "\n"
    }

    fn to_json(&self, verdict: &str) -> Value {
        let witness = self.witness.as_ref();
        json!({
            verdict: witness.is_none(),
            "witness": witness.map(|witness| emit::json::word(&witness.word)),
            "accepted_by": witness.map(|witness| if witness.accepted_by == Side::Left { "left" } else { "right" }),
            "left": self.left.name,
            "right": self.right.name,
        })
    }
}
