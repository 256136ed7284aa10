//! Writes a transition table, aligned by display width.

use std::borrow::Cow;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::EmitError;
use crate::ir::{ClassId, Machine, Nfa, StateId};
use crate::notation;
use crate::passes::budget::{Budget, Stage};
use crate::passes::classes::merge;
use crate::syntax::spelling::is_bare_name;

/// With more symbols than this, equal columns merge.
const MAX_SINGLE_COLUMNS: usize = 8;
/// A wider label moves to a legend below the table.
const MAX_LABEL_WIDTH: usize = 32;
const GAP: usize = 2;

pub fn write(machine: &Machine, out: &mut dyn Write, budget: &Budget) -> Result<(), EmitError> {
    let symbols = machine.nfa.alphabet().symbols();
    let merges = symbols.len() > MAX_SINGLE_COLUMNS;
    let nfa = if merges { merge(Cow::Borrowed(&machine.nfa)) } else { Cow::Borrowed(&machine.nfa) };
    let alphabet = nfa.alphabet();
    let mut columns: Vec<(String, ClassId)> = match merges {
        true => alphabet
            .ids()
            .map(|class| (notation::labels(alphabet.class(class)).join(","), class))
            .collect(),
        false => symbols
            .iter()
            .filter_map(|symbol| Some((notation::symbol(&symbol), alphabet.class_of(&symbol)?)))
            .collect(),
    };
    columns.extend(nfa.has_epsilon().then(|| ("ε".to_owned(), ClassId::EPSILON)));
    let mut legend = Vec::new();
    for (label, _) in
        columns.iter_mut().filter(|(label, _)| merges && label.width() > MAX_LABEL_WIDTH)
    {
        legend.push(std::mem::replace(label, format!("#{}", legend.len() + 1)));
    }

    let cells = Cells::new(machine, &nfa);
    let name_width = cells.names.iter().map(|name| name.width()).max().unwrap_or(0);
    let afford = |line_width: usize| {
        budget.check(Stage::Writing, 0, line_width.saturating_mul(nfa.state_count()))
    };
    afford(columns.len() * (GAP + 1))?;
    let column_width = |(label, class): &(String, ClassId)| {
        afford(0)?;
        Ok(nfa
            .states()
            .map(|state| cells.get(state, *class).width())
            .fold(label.width(), usize::max))
    };
    let widths: Vec<usize> = [Ok(name_width)]
        .into_iter()
        .chain(columns.iter().map(column_width))
        .collect::<Result<_, EmitError>>()?;
    afford(widths.iter().sum())?;

    // A state that is both start and final needs a column for each mark.
    let has_both = nfa.starts().iter().any(|&start| nfa.is_final(start));
    if !columns.is_empty() {
        let labels = columns.iter().map(|(label, _)| label.into());
        line(
            out,
            if has_both { "    " } else { "  " },
            ["".into()].into_iter().chain(labels),
            &widths,
        )?;
    }
    for state in nfa.states() {
        let marks = match (has_both, nfa.is_start(state), nfa.is_final(state)) {
            (true, true, true) => "→ * ",
            (true, true, false) => "→   ",
            (true, false, true) => "  * ",
            (true, false, false) => "    ",
            (false, true, _) => "→ ",
            (false, false, true) => "* ",
            (false, false, false) => "  ",
        };
        let row = columns.iter().map(|&(_, class)| cells.get(state, class));
        line(out, marks, [cells.name(state).into()].into_iter().chain(row), &widths)?;
    }
    for (index, label) in legend.iter().enumerate() {
        writeln!(out, "{}#{} = {label}", if index == 0 { "\n" } else { "" }, index + 1)?;
    }
    Ok(())
}

fn line<'a>(
    out: &mut dyn Write,
    marks: &str,
    cells: impl Iterator<Item = Cow<'a, str>>,
    widths: &[usize],
) -> io::Result<()> {
    let (mut text, mut padding) = (marks.to_owned(), 0);
    for (cell, width) in cells.zip(widths) {
        text.extend(std::iter::repeat_n(' ', padding));
        text.push_str(&cell);
        padding = width - cell.width() + GAP;
    }
    text.push('\n');
    out.write_all(text.as_bytes())
}

struct Cells<'a> {
    nfa: &'a Nfa,
    names: Vec<String>,
    is_deterministic: bool,
}

impl<'a> Cells<'a> {
    fn new(machine: &Machine, nfa: &'a Nfa) -> Self {
        let is_deterministic = nfa.is_deterministic();
        // Where no cell is a set, a name such as `{B,X}` needs no quotes.
        let spell = |name: Cow<str>| {
            if is_deterministic && is_set(&name) { name.into() } else { notation::state(&name) }
        };
        Cells {
            nfa,
            names: nfa.states().map(|state| spell(machine.states.get(state))).collect(),
            is_deterministic,
        }
    }

    fn name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    fn get(&self, state: StateId, class: ClassId) -> Cow<'_, str> {
        match self.nfa.moves_on(state, class) {
            [] => "∅".into(),
            [only] if self.is_deterministic => self.name(only.target).into(),
            moves => format!(
                "{{{}}}",
                moves.iter().map(|step| self.name(step.target)).collect::<Vec<_>>().join(", ")
            )
            .into(),
        }
    }
}

/// Whether `name` is plain names and commas in balanced braces.
fn is_set(name: &str) -> bool {
    let depths = name.chars().try_fold(0usize, |depth, c| {
        depth.checked_add_signed(isize::from(c == '{') - isize::from(c == '}'))
    });
    name.starts_with('{')
        && depths == Some(0)
        && name.split(['{', '}', ',']).all(|part| part.is_empty() || is_bare_name(part))
}
