//! An explanation as words, tables and figures. All of its text is plain, so a renderer escapes all of it.

use std::ops::Range;

use crate::draw::{Diagram, text_width};

pub struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

impl Document {
    pub fn figures(&self) -> impl Iterator<Item = &Diagram> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Figure(diagram) => Some(diagram),
            _ => None,
        })
    }
}

pub enum Block {
    Heading(String),
    Subheading(String),
    Paragraph(String),
    List(Vec<String>),
    /// Source text.
    Listing(String),
    Table(Table),
    /// It says nothing that the tables do not.
    Figure(Diagram),
}

/// The first cell of a row is its head.
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Default)]
pub struct Row {
    pub is_start: bool,
    pub is_final: bool,
    /// The last ones may be missing.
    pub cells: Vec<String>,
}

impl Row {
    pub fn plain(cells: impl IntoIterator<Item = String>) -> Self {
        Row { cells: cells.into_iter().collect(), ..Row::default() }
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn marks(&self) -> &'static str {
        ["", "* ", "→ ", "→ * "][2 * usize::from(self.is_start) + usize::from(self.is_final)]
    }
}

/// In pixels: the text of a page, a cell's padding, and the least to which a cell is squeezed.
pub const PAGE_WIDTH: f64 = 680.0;
const CELL_PADDING: f64 = 17.0;
const SQUEEZED_WIDTH: f64 = 130.0;

/// Some columns of a table that fit on a page beside its heads.
pub struct Part {
    pub columns: Range<usize>,
    /// For the heads and each column.
    pub widths: Vec<Width>,
}

#[derive(Clone, Copy)]
pub struct Width {
    pub pixels: f64,
    /// Whether some of its text must break.
    pub is_squeezed: bool,
}

impl Part {
    pub fn with_heads(&self) -> impl Iterator<Item = usize> + use<> {
        [0].into_iter().chain(self.columns.clone())
    }

    /// Those that reach into its columns.
    pub fn rows<'a>(&self, table: &'a Table) -> impl Iterator<Item = &'a Row> {
        table
            .rows
            .iter()
            .filter(|row| self.columns.start == 1 || row.cells.len() > self.columns.start)
    }
}

impl Table {
    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        [&*self.header[column]].into_iter().chain(self.rows.iter().map(move |row| row.cell(column)))
    }

    /// Whether it is better moved to the next page than cut.
    pub fn is_short(&self) -> bool {
        self.rows.len() <= 20
    }

    pub fn has_marks(&self) -> bool {
        self.rows.iter().any(|row| row.is_start || row.is_final)
    }

    /// The table cut for paper.
    pub fn parts(&self) -> Vec<Part> {
        let mut natural: Vec<f64> = (0..self.header.len())
            .map(|column| self.column(column).map(text_width).fold(0.0, f64::max))
            .collect();
        natural[0] += self.rows.iter().map(|row| text_width(row.marks())).fold(0.0, f64::max);
        let total = |columns: Range<usize>, widest: f64| {
            let widths = natural[..1].iter().chain(&natural[columns]);
            widths.map(|width| width.min(widest) + CELL_PADDING).sum::<f64>()
        };
        let (mut parts, mut first) = (Vec::new(), 1);
        while parts.is_empty() || first < natural.len() {
            let fits = |&end: &usize| total(first..end, SQUEEZED_WIDTH) <= PAGE_WIDTH;
            let end = (first..=natural.len()).take_while(fits).last().unwrap_or(first);
            let mut widest = PAGE_WIDTH;
            while total(first..end, widest) > PAGE_WIDTH {
                widest -= 10.0;
            }
            let widths = natural[..1].iter().chain(&natural[first..end]);
            let widths = widths
                .map(|&width| Width { pixels: width.min(widest), is_squeezed: width > widest })
                .collect();
            parts.push(Part { columns: first..end, widths });
            first = end;
        }
        parts
    }
}
