//! Finds the line of labels among the titles, and the column of each cell below it.

use std::ops::Range;

use foldhash::HashSet;
use unicode_width::UnicodeWidthChar;

use super::names::{Names, spelled};
use super::row::Row;
use super::{Cell, Layout};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::count;
use crate::ir::StateId;
use crate::read::faults::malformed;
use crate::source::{Source, Span};
use crate::syntax::spelling::is_epsilon_word;

/// So many lines above the rows are considered as the header.
const MAX_CANDIDATES: usize = 8;
/// So many marked lines may be titles, such as `* marks a final state`.
const MAX_MARKED_TITLES: usize = 8;

pub struct Header<'a> {
    /// A blank one heads a column that must be blank too.
    pub labels: Vec<Cell<'a>>,
    /// Where each label stands on its line, if spaces part the cells.
    places: Option<Vec<Range<usize>>>,
    /// Whether the full rows stand under the labels, so that a gap in another means something.
    is_aligned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Corner {
    /// Blank, `δ` or `state`.
    Usual,
    Other,
}

/// Removes the titles and the header from `rows`.
pub fn take<'a>(
    source: &Source,
    rows: &mut Vec<Row<'a>>,
    layout: Layout,
) -> Result<Header<'a>, Diagnostic> {
    // A table over no symbols has no line of labels.
    if rows.is_empty()
        || layout == Layout::Spaced && rows.iter().all(|row| row.after_name().is_empty())
    {
        return Ok(Header { labels: Vec::new(), places: None, is_aligned: false });
    }
    let mut names = Names::default();
    for (index, row) in rows.iter().enumerate().filter(|(_, row)| !row.name.text.is_empty()) {
        spelled(&row.name).ok().and_then(|name| names.insert(&row.name, name, StateId::new(index)));
    }
    let finder = Finder::new(source, rows, &names, layout);
    let is_marked_state = |row: &Row| {
        row.marks.is_any() && !row.after_name().is_empty() && could_be_state(&names, row)
    };
    let Some(index) = finder.header().filter(|&index| !is_marked_state(&rows[index])) else {
        return Err(malformed("this table has no line of symbols above its rows", rows[0].span)
            .help("add one that has a symbol above each column of moves"));
    };
    let (_, labels) = finder.labels(&rows[index]);
    let (labels, places) =
        (labels.to_vec(), (layout == Layout::Spaced).then(|| places(source, labels)));
    rows.drain(..=index);
    let mut header = Header { labels, places, is_aligned: true };
    let is_full = |row: &&Row| row.after_name().len() == header.labels.len();
    if layout == Layout::Spaced && !rows.iter().all(|row| is_full(&row)) {
        header.is_aligned =
            rows.iter().filter(is_full).all(|row| header.align(source, row).is_some());
    }
    Ok(header)
}

struct Finder<'f, 'a> {
    source: &'f Source,
    rows: &'f [Row<'a>],
    names: &'f Names,
    layout: Layout,
    /// A row that is surely a state's.
    anchor: usize,
    /// The most cells in a row from there on.
    width: usize,
    /// Where the shortest of their names ends, and where their cells start, if spaces part them.
    names_end: usize,
    cells_start: usize,
}

impl<'f, 'a> Finder<'f, 'a> {
    fn new(source: &'f Source, rows: &'f [Row<'a>], names: &'f Names, layout: Layout) -> Self {
        const SAMPLED_ROWS: usize = 64;
        let mut marked = (0..rows.len()).filter(|&index| rows[index].marks.is_any());
        let sure = marked
            .clone()
            .take(MAX_MARKED_TITLES)
            .find(|&index| index > 0 && could_be_state(names, &rows[index]));
        let anchor = sure.or_else(|| marked.next()).unwrap_or(rows.len() - 1);
        let body = &rows[anchor..];
        let first_cell = |row: &Row| Some(places(source, row.after_name().get(..1)?)[0].start);
        let sampled = body.iter().take(if layout == Layout::Spaced { SAMPLED_ROWS } else { 0 });
        let name_end = |row: &Row| places(source, std::slice::from_ref(&row.name))[0].end;
        let names_end = sampled.clone().map(name_end).min().unwrap_or(0);
        let cells_start = sampled.filter_map(first_cell).min().unwrap_or(0);
        let width = body.iter().map(|row| row.after_name().len()).max().unwrap_or(0);
        Finder { source, rows, names, layout, anchor, width, names_end, cells_start }
    }

    /// It is the first line above the anchor that cannot be a state's, unless symbols and states
    /// share their names, as 0 and 1 often do.
    fn header(&self) -> Option<usize> {
        let above =
            self.rows[..self.anchor].iter().rposition(|row| !could_be_state(self.names, row));
        let candidates = (above.unwrap_or(0)..self.anchor).take(MAX_CANDIDATES);
        let full = candidates.clone().filter_map(|index| {
            let (corner, labels) = self.labels(&self.rows[index]);
            let is_full = labels.len() >= self.width
                && labels.first().is_some_and(|first| !first.text.is_empty());
            is_full.then_some((index, corner, labels))
        });
        let usual = full.clone().find(|&(_, corner, _)| corner == Corner::Usual);
        let of_symbols = || {
            full.clone().find(|&(index, _, labels)| {
                let row = &self.rows[index];
                let is_cornerless = labels.len() == row.cells.len();
                are_short_symbols(labels)
                    && (Some(index) == above || is_cornerless || could_be_corner(&row.name.text))
                    && !self.is_target(index)
            })
        };
        usual.or_else(of_symbols).map(|(index, ..)| index).or(candidates.min())
    }

    fn is_target(&self, index: usize) -> bool {
        let others = self.rows.iter().enumerate().filter(|&(other, _)| other != index);
        let cells = others.flat_map(|(_, row)| row.after_name());
        cells
            .flat_map(|cell| self.names.targets(cell))
            .flatten()
            .any(|(state, _)| state.index() == index)
    }

    /// What `row` would mean as the header.
    fn labels(&self, row: &'f Row<'a>) -> (Corner, &'f [Cell<'a>]) {
        let corner =
            |cell: &Cell| if is_usual_corner(&cell.text) { Corner::Usual } else { Corner::Other };
        if self.layout == Layout::Delimited {
            // Some programs leave out the cell of the corner.
            let is_shifted =
                corner(&row.name) == Corner::Other && row.after_name().len() + 1 == self.width;
            let shifted = row
                .cells
                .get(row.name_at..)
                .filter(|_| is_shifted && row.name.text.chars().count() == 1);
            return (corner(&row.name), shifted.unwrap_or(row.after_name()));
        }
        let (first, spare) = (&row.cells[0], row.cells.len().saturating_sub(self.width));
        let places = places(self.source, &row.cells);
        let is_over_names =
            |place: &&Range<usize>| place.start < self.names_end || place.end <= self.cells_start;
        let over_names = places.iter().take_while(is_over_names).count();
        let is_long = |cell: &Cell| cell.text.chars().count() > 1;
        let skipped = match spare {
            0 => 0,
            _ if over_names > 0 && (is_long(first) || could_be_corner(&first.text)) => {
                1 + row.cells[1..over_names.min(spare)]
                    .iter()
                    .take_while(|word| is_long(word))
                    .count()
            }
            _ if corner(first) == Corner::Usual => 1,
            1 if is_long(first)
                && are_short_symbols(&row.cells[1..])
                && !first.text.contains([',', '[']) =>
            {
                1
            }
            _ => 0,
        };
        let kind = match skipped {
            0 if over_names == 0 => Corner::Usual,
            0 => Corner::Other,
            _ => corner(&row.cells[skipped - 1]),
        };
        (kind, &row.cells[skipped..])
    }
}

fn could_be_state(names: &Names, row: &Row) -> bool {
    let mut filled = row.after_name().iter().filter(|cell| !cell.text.is_empty()).peekable();
    let names_rows = |cell| {
        let targets = names.targets(cell);
        targets.is_empty() || targets.iter().any(Result::is_ok)
    };
    !row.name.text.is_empty() && (filled.peek().is_none() || filled.any(names_rows))
}

/// Whether they are distinct characters, and perhaps an `eps`.
fn are_short_symbols(labels: &[Cell]) -> bool {
    let mut seen = HashSet::default();
    labels.iter().all(|label| {
        (label.text.chars().count() == 1 || is_epsilon_word(&label.text))
            && seen.insert(&label.text)
    })
}

/// A word, or a letter that books give to the states or the function.
fn could_be_corner(text: &str) -> bool {
    text.chars().filter(|c| c.is_alphabetic()).count() > 1
        || matches!(text, "δ" | "Δ" | "∂" | "𝛿" | "Q" | "q" | "S" | "d")
}

fn is_usual_corner(text: &str) -> bool {
    let is_slashed =
        text.len() > 2 && text.contains(['/', '\\']) && !text.starts_with(['\'', '"', '`', '[']);
    is_slashed
        || matches!(&*text.to_lowercase(), "" | "δ" | "𝛿" | "∂" | "delta" | "state" | "states")
}

/// The columns of the screen that each cell covers. They stand on one line.
fn places(source: &Source, cells: &[Cell]) -> Vec<Range<usize>> {
    const TAB_STOP: usize = 8;
    let Some(first) = cells.first() else { return Vec::new() };
    let (mut offset, mut column) = (source.line(source.line_index(first.span.start)).start, 0);
    let mut advance = |end: u32| {
        for c in
            (Span { start: std::mem::replace(&mut offset, end), end }).of(source.text()).chars()
        {
            column += if c == '\t' { TAB_STOP - column % TAB_STOP } else { c.width().unwrap_or(0) };
        }
        column
    };
    cells.iter().map(|cell| advance(cell.span.start)..advance(cell.span.end)).collect()
}

impl Header<'_> {
    /// The cells of `row` that are not blank, each with the index of its label.
    pub fn cells<'r, 'a>(
        &self,
        source: &Source,
        row: &'r Row<'a>,
    ) -> Result<Vec<(usize, &'r Cell<'a>)>, Diagnostic> {
        let (cells, wanted) = (row.after_name(), self.labels.len());
        let columns = match self.places {
            _ if cells.len() > wanted => None,
            Some(_) if (1..wanted).contains(&cells.len()) => {
                self.align(source, row).filter(|_| self.is_aligned)
            }
            _ => Some((0..cells.len()).collect()),
        };
        let Some(columns) = columns else {
            let message = format!(
                "this row has {}, but the table has {}",
                count(cells.len(), "cell"),
                count(wanted, "label")
            );
            return Err(malformed(message, row.span)
                .help("give each label one cell, with `-` for no move and `{p, q}` for several"));
        };
        let filled: Vec<_> =
            columns.into_iter().zip(cells).filter(|(_, cell)| !cell.text.is_empty()).collect();
        match filled.iter().find(|&&(column, _)| self.labels[column].text.is_empty()) {
            Some((_, cell)) => Err(malformed("this cell's column has no label", cell.span)
                .help("put its symbol above it, or `ε`")),
            None => Ok(filled),
        }
    }

    /// The label above each cell, if each stands clearly under one of its own.
    fn align(&self, source: &Source, row: &Row) -> Option<Vec<usize>> {
        let labels = self.places.as_ref()?;
        let column = |cell: Range<usize>| {
            let first = labels.partition_point(|label| label.end < cell.start);
            let mut touched = labels[first..].iter().take_while(|label| label.start <= cell.end);
            (touched.next().is_some() && touched.next().is_none()).then_some(first)
        };
        let columns: Vec<usize> =
            places(source, row.after_name()).into_iter().map(column).collect::<Option<_>>()?;
        columns.is_sorted_by(|a, b| a < b).then_some(columns)
    }
}
