//! Cuts a wide table into parts that fit on a page.

use std::ops::Range;

use crate::draw::text_width;
use crate::explain::document::{Row, Table};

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
