//! Reads a transition table from its cells, however the file parts them.

mod cell;
mod columns;
mod header;
mod marks;
mod names;
mod notes;
mod row;

use foldhash::HashMap;

pub use cell::{Cell, split, split_keeping_blanks};
pub use marks::{has_mark, without_marks};
pub use names::loose_key;
pub use row::Layout;

use super::faults::malformed;
use crate::diagnostic::wording::tick;
use crate::diagnostic::{Code, Diagnostic, undecodable};
use crate::ir::{LabelId, StateId};
use crate::lower::{Import, Outline, Sketch};
use crate::source::{Source, Span, is_blank};
use header::Header;
use names::Names;
use notes::Note;
use row::Row;

/// The lines of a table and what stands around it.
#[derive(Default)]
pub struct Grid<'a> {
    lines: Vec<Vec<Cell<'a>>>,
    notes: Vec<Note<'a>>,
    /// The labels that are too wide for their column.
    pub legend: HashMap<&'a str, &'a str>,
}

impl<'a> Grid<'a> {
    /// Blank lines and rulers are dropped.
    pub fn push(&mut self, import: &mut Import, cells: Vec<Cell<'a>>) -> Result<(), Diagnostic> {
        const BYTES_PER_LINE: usize = 320;
        import.hold(BYTES_PER_LINE + cells.iter().map(Cell::bytes).sum::<usize>())?;
        if !cells.iter().all(|cell| is_ruler(&cell.text)) {
            self.lines.push(cells);
        }
        Ok(())
    }

    /// Takes `line` if it names the start or the final states, as `F = {q1}` does.
    pub fn takes_note(&mut self, source: &Source, line: &'a str) -> bool {
        Note::parse(source, line).map(|note| self.notes.push(note)).is_some()
    }

    pub fn read(self, import: &mut Import, layout: Layout) -> Result<Outline, Diagnostic> {
        let source = import.source();
        let mut rows = row::rows(self.lines, layout);
        let header = header::take(source, &mut rows, layout)?;
        let labels = columns::labels(import, &header, &self.legend)?;
        let (mut sketch, mut names) = (Sketch::default(), Names::default());
        for row in &rows {
            let declared = declare(source, row, &mut names, &mut sketch);
            import.recover(declared);
            import.afford(&sketch)?;
        }
        // A row that is missing would be reported again by each cell that names it.
        if !import.has_errors() {
            for (index, row) in rows.iter().enumerate() {
                let from = StateId::new(index);
                let cells = import.recover(header.cells(source, row)).unwrap_or_default();
                for (column, cell) in cells {
                    add_moves(import, &mut sketch, &names, (from, labels[column]), cell);
                }
                import.afford(&sketch)?;
            }
            for note in &self.notes {
                import.recover(note.apply(&rows, &names, &mut sketch));
            }
        }
        if !sketch.has_start() && !import.has_errors() {
            assume_start(import, &header, &rows, &mut sketch)?;
        }
        Ok(Outline::Automaton(sketch))
    }
}

/// Blank, or a part of `+----+----+` or of a Markdown fence.
pub fn is_ruler(text: &str) -> bool {
    let is_stroke = |c| matches!(c, '-' | '=' | '+' | '|' | ':' | '`' | '\u{2500}'..='\u{257f}');
    let mut strokes = text.chars().filter(|&c| !is_blank(c));
    let length = strokes.clone().count();
    length == 0 || (length > 2 && strokes.all(is_stroke) && (!text.contains('`') || text == "```"))
}

fn declare(
    source: &Source,
    row: &Row,
    names: &mut Names,
    sketch: &mut Sketch,
) -> Result<(), Diagnostic> {
    if let Some(damage) = source.damage_in(row.span) {
        return Err(undecodable(damage));
    }
    if let Some(stray) = row.before_name().iter().find(|cell| !marks::are_only_marks(&cell.text)) {
        return Err(malformed("this stands to the left of the states", stray.span)
            .help("only the marks `→` and `*` can stand there"));
    }
    if row.name.text.is_empty() {
        return Err(
            malformed("this row names no state", row.span).help("start it with the state's name")
        );
    }
    let could_part = |c| is_blank(c) || matches!(c, ',' | ';');
    if !row.is_parted && split_keeping_blanks(&row.name.text, could_part).len() > 1 {
        return Err(malformed("this could be one name or several cells", row.name.span)
            .help("part the cells of each row as those of the line of symbols are parted"));
    }
    if row.marks.is_doubtful {
        return Err(malformed(
            "these stars could be emphasis or the mark of a final state",
            row.span,
        )
        .help("put one `*` before the name of a final state, and none after it"));
    }
    let name = names::spelled(&row.name)?;
    let state = sketch.state(&name, row.name.span);
    if let Some(first) = names.insert(&row.name, name, state) {
        return Err(malformed(format!("{} has two rows", tick(&row.name.text)), row.name.span)
            .also(sketch.site(first), "the first")
            .help("join them"));
    }
    if row.marks.is_start {
        sketch.mark_start(state);
    }
    if row.marks.is_final {
        sketch.mark_final(state);
    }
    Ok(())
}

fn add_moves(
    import: &mut Import,
    sketch: &mut Sketch,
    names: &Names,
    (from, label): (StateId, LabelId),
    cell: &Cell,
) {
    for target in names.targets(cell) {
        if let Some((to, span)) = import.recover(target) {
            sketch.add(from, label, to, import.origin(span));
        }
    }
}

/// `q0`, or else the first row.
fn assume_start(
    import: &mut Import,
    header: &Header,
    rows: &[Row],
    sketch: &mut Sketch,
) -> Result<(), Diagnostic> {
    let index = rows.iter().position(|row| matches!(&*row.name.text, "q0" | "q₀")).unwrap_or(0);
    let Some(Row { name, .. }) = rows.get(index) else {
        let span = header.labels.first().map_or(Span::default(), |label| label.span);
        return Err(Diagnostic::new(Code::NoStart, "this table has no rows")
            .at(span, "")
            .help("add a row for each state"));
    };
    sketch.mark_start(StateId::new(index));
    let message = format!("no row is marked as the start, so {} is taken", tick(&name.text));
    import.report(
        Diagnostic::new(Code::AssumedStart, message)
            .at(name.span, "")
            .help("put `→`, `->` or `>` before the name of the start state"),
    );
    Ok(())
}
