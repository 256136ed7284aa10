//! Reads a transition table: a line of labels, then a row for each state.

use std::sync::Arc;

use foldhash::HashMap;

use super::explicit::{Explicit, span_of};
use crate::diagnostic::wording::{count, tick};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, undecodable};
use crate::ir::{LabelId, StateId, StateNames, SymbolSet};
use crate::lower::{Settings, symbol_list};
use crate::passes::budget::{Budget, LimitReached, Stage};
use crate::source::{Source, Span, is_blank};
use crate::syntax::literal::{closed_length, quoted};
use crate::syntax::spelling::{angle_name_length, is_epsilon_word};

/// Whether the line starts with the mark of a start or a final state, as no statement does.
pub fn has_mark(line: &str) -> bool {
    let (is_start, is_final, _) = marks(line);
    is_start || is_final
}

/// Whether the line is marked as a start and as final, and the rest of it.
fn marks(mut line: &str) -> (bool, bool, &str) {
    let (mut is_start, mut is_final) = (false, false);
    loop {
        line = line.trim_start_matches(is_blank);
        if let Some(rest) = line.strip_prefix('→').or(line.strip_prefix("->")) {
            (is_start, line) = (true, rest);
        } else if let Some(rest) = line.strip_prefix('*') {
            (is_final, line) = (true, rest);
        } else {
            return (is_start, is_final, line);
        }
    }
}

/// Splits at each separator that is outside quotes, brackets and braces.
fn split(text: &str, is_separator: fn(char) -> bool) -> Vec<&str> {
    let (mut parts, mut start, mut at, mut depth) = (Vec::new(), 0, 0, 0usize);
    while let Some(c) = text[at..].chars().next() {
        let mut next = at + c.len_utf8();
        let is_prime = c == '\'' && at > start && !text[..at].ends_with(',');
        match c {
            '"' | '\'' | '`' | '[' if !is_prime => {
                next += closed_length(&text[at..next], &text[next..]).unwrap_or(text.len() - next)
            }
            '<' => next += angle_name_length(&text[next..]).unwrap_or(0),
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ if depth == 0 && is_separator(c) => {
                parts.push(&text[start..at]);
                start = next;
            }
            _ => {}
        }
        at = next;
    }
    parts.push(&text[start..]);
    parts
        .into_iter()
        .map(|part| part.trim_matches(is_blank))
        .filter(|part| !part.is_empty())
        .collect()
}

/// The two sides of `#1 = [a-z]`.
fn legend_entry(line: &str) -> Option<(&str, &str)> {
    line.split_once(" = ").filter(|(key, _)| {
        key.strip_prefix('#').is_some_and(|number| number.parse::<u32>().is_ok())
    })
}

struct Reader<'a> {
    text: &'a str,
    automaton: Explicit,
    rows: HashMap<String, (StateId, Span)>,
}

pub fn parse(
    source: &Source,
    settings: &Settings,
    budget: &Budget,
    diagnostics: &mut Diagnostics,
) -> Result<Explicit, LimitReached> {
    const BYTES_PER_LINE: usize = 200;
    const BYTES_PER_CELL: usize = 20;
    let text = source.text();
    let mut reader = Reader { text, automaton: Explicit::new(), rows: HashMap::default() };
    if let Some(damage) = source.damage_in(source.whole()) {
        diagnostics.push(undecodable(damage));
        return Ok(reader.automaton);
    }
    let held = source.filled_lines().count() * BYTES_PER_LINE
        + text.split_whitespace().count() * BYTES_PER_CELL;
    let budget = &budget.beside(held);
    budget.check(Stage::Reading, 0, 0)?;
    let lines = source.filled_lines();
    let legend: HashMap<&str, &str> = lines.clone().filter_map(legend_entry).collect();
    let lines: Vec<&str> = lines.filter(|line| legend_entry(line).is_none()).collect();
    // A table over no symbols has no line of labels.
    let has_header = lines.iter().any(|line| split(marks(line).2, is_blank).len() > 1);
    let (header, rows) = lines.split_at(usize::from(has_header));
    let columns = header.first().map_or(Vec::new(), |line| split(line, is_blank));

    for column in &columns {
        let is_epsilon = is_epsilon_word(column) || settings.names_epsilon(column);
        let symbols = (!is_epsilon)
            .then(|| reader.symbols(legend.get(column).unwrap_or(column), budget))
            .transpose()?
            .transpose();
        reader.automaton.label(symbols.unwrap_or_else(|error| {
            diagnostics.push(error);
            None
        }));
        reader.automaton.afford(budget)?;
    }
    if let Some(line) = header.first().filter(|_| reader.has_overlap()) {
        diagnostics.push(
            reader
                .malformed("a symbol has two columns".into(), line)
                .help("join the columns; a cell can hold a set, as in `{p, q}`"),
        );
    }
    let mut cells = Vec::new();
    for row in rows {
        budget.check(Stage::Reading, cells.len(), 0)?;
        cells.extend(reader.row(row, columns.len()).map_err(|error| diagnostics.push(error)));
    }
    if reader.automaton.starts.is_empty() && diagnostics.errors() == 0 {
        diagnostics.push(
            Diagnostic::new(Code::NoStart, "this table has no start state")
                .at(Span::default(), "")
                .help("put `→` or `->` before its row"),
        );
    }
    if diagnostics.errors() == 0 {
        for (from, row) in cells {
            for (column, cell) in row.iter().enumerate() {
                reader
                    .cell(from, LabelId::new(column), cell)
                    .unwrap_or_else(|error| diagnostics.push(error));
            }
            reader.automaton.afford(budget)?;
        }
    }
    let mut names = vec![String::new(); reader.rows.len()];
    reader.rows.into_iter().for_each(|(name, (id, _))| names[id.index()] = name);
    Ok(Explicit {
        state_count: names.len(),
        names: StateNames::Listed(names.iter().collect()),
        ..reader.automaton
    })
}

impl<'a> Reader<'a> {
    fn malformed(&self, message: String, part: &str) -> Diagnostic {
        Diagnostic::new(Code::MalformedLine, message).at(span_of(self.text, part), "")
    }

    /// The outer error ends the reading, and the inner one concerns only this label.
    fn symbols(
        &self,
        label: &str,
        budget: &Budget,
    ) -> Result<Result<SymbolSet, Diagnostic>, LimitReached> {
        let (symbols, diagnostics) = symbol_list(&Arc::new(Source::new("", label)), budget)?;
        Ok(Some(symbols)
            .filter(|symbols| !symbols.is_empty() && diagnostics.errors() == 0)
            .ok_or_else(|| {
                self.malformed(format!("{} is not a column's label", tick(label)), label)
                    .help("write a symbol, a class or a list, as in `a`, `'+'`, `[0-9]` or `a,b`")
            }))
    }

    fn has_overlap(&self) -> bool {
        let sets = || self.automaton.labels.iter().flatten();
        SymbolSet::union_of(sets()).len() < sets().map(SymbolSet::len).sum()
    }

    fn name(&self, cell: &str) -> Result<String, Diagnostic> {
        let is_quoted = cell
            .strip_prefix('"')
            .is_some_and(|rest| closed_length("\"", rest) == Some(rest.len()));
        if is_quoted { quoted(self.text, span_of(self.text, cell)) } else { Ok(cell.to_owned()) }
    }

    /// Declares the row's state, and returns it with its cells.
    fn row(
        &mut self,
        line: &'a str,
        columns: usize,
    ) -> Result<(StateId, Vec<&'a str>), Diagnostic> {
        let (is_start, is_final, rest) = marks(line);
        let mut cells = split(rest, is_blank);
        if cells.len() != columns + 1 {
            let message = format!(
                "this row has {}, but the table has {}",
                count(cells.len().saturating_sub(1), "cell"),
                count(columns, "label")
            );
            return Err(self.malformed(message, line).help(
                "give each label a cell, with `∅` or `-` for no move, and leave the corner empty",
            ));
        }
        let head = cells.remove(0);
        let (state, span) = (StateId::new(self.rows.len()), span_of(self.text, head));
        if head.ends_with('*') {
            return Err(self
                .malformed("a mark stands before the state's name".into(), head)
                .help("move the `*` to the front"));
        }
        let name = self.name(head)?;
        let &mut (_, first) = self.rows.entry(name).or_insert((state, span));
        if first != span {
            return Err(self
                .malformed(format!("{} has two rows", tick(head)), head)
                .also(first, "the first")
                .help("join them"));
        }
        self.automaton.starts.extend(is_start.then_some(state));
        self.automaton.finals.extend(is_final.then_some(state));
        Ok((state, cells))
    }

    /// A cell that names a row is that state, even if it looks like a set.
    fn cell(&mut self, from: StateId, label: LabelId, cell: &str) -> Result<(), Diagnostic> {
        let members = match cell.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
            _ if matches!(cell, "∅" | "-" | "—") => Vec::new(),
            Some(inner) if !self.is_bare_row(cell) => split(inner, |c| c == ','),
            _ => vec![cell],
        };
        for member in members {
            let Some(&(target, _)) = self.rows.get(&self.name(member)?) else {
                let error = Diagnostic::new(
                    Code::UndeclaredState,
                    format!("the state {} has no row", tick(member)),
                );
                return Err(error
                    .at(span_of(self.text, member), "")
                    .help("correct the name or add its row; write several states as `{p, q}`, and no move as `∅`"));
            };
            self.automaton.add(from, label, target);
        }
        Ok(())
    }

    fn is_bare_row(&self, cell: &str) -> bool {
        self.rows.get(cell).is_some_and(|(_, span)| span.of(self.text) == cell)
    }
}
