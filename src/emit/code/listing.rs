//! The lines of a table in source code, and the comments beside them.

use std::fmt::Display;
use std::io::{self, Write};

use super::table::{Table, digits};

/// The room for the values of one line.
const WIDTH: usize = 72;

/// How a language writes its tables.
pub struct Listing {
    pub indent: &'static str,
    pub brackets: [&'static str; 2],
    /// It makes any printable text a comment.
    pub comment: fn(&str) -> String,
}

impl Listing {
    /// One line of `values`, each `width` wide.
    pub fn line(
        &self,
        values: &[impl Display],
        width: usize,
        remark: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.bracketed(["", ","], values, width, remark, out)
    }

    /// As many lines as `values` need.
    pub fn list(&self, values: &[usize], out: &mut dyn Write) -> io::Result<()> {
        let width = digits(values.iter().copied().max().unwrap_or(0));
        values.chunks(WIDTH / (width + 2)).try_for_each(|line| self.line(line, width, "", out))
    }

    pub fn legend(
        &self,
        table: &Table,
        partial: Option<usize>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let title = "The next state, with a row for each state and a column for each class:";
        let partial = partial.map(|column| format!("{column:>4}: a part of a character"));
        let mut lines = [title.to_owned()].into_iter().chain(table.column_labels()).chain(partial);
        lines.try_for_each(|line| writeln!(out, "{}", (self.comment)(&line)))
    }

    /// The `partial` column, if there is one, leads from each state to itself.
    pub fn moves(
        &self,
        table: &Table,
        partial: Option<usize>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let ([open, close], width) = (self.brackets, digits(table.dead()));
        let (hanging, closing) = (" ".repeat(open.len()), format!("{close},"));
        for row in 0..=table.dead() {
            let mut targets = table.targets(row);
            targets.extend(partial.map(|_| row));
            let lines = targets.chunks(WIDTH / (width + 2));
            let (last, label) = (lines.len() - 1, table.row_label(row));
            for (index, line) in lines.enumerate() {
                let (before, remark) = if index == 0 { (open, &*label) } else { (&*hanging, "") };
                let after = if index == last { &closing } else { "," };
                self.bracketed([before, after], line, width, remark, out)?;
            }
        }
        Ok(())
    }

    /// For each state, `spellings[1]` if it is final.
    pub fn finals(
        &self,
        table: &Table,
        spellings: [&str; 2],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        const PER_LINE: usize = 10;
        let spell = |row| spellings[usize::from(table.is_final(row))];
        (0..=table.dead()).step_by(PER_LINE).try_for_each(|first| {
            let line: Vec<&str> = (first..=table.dead()).take(PER_LINE).map(spell).collect();
            self.line(&line, 0, "", out)
        })
    }

    fn bracketed(
        &self,
        [before, after]: [&str; 2],
        values: &[impl Display],
        width: usize,
        remark: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        use std::fmt::Write;
        let mut line = [self.indent, before].concat();
        for (index, value) in values.iter().enumerate() {
            _ = write!(line, "{}{value:>width$}", if index == 0 { "" } else { ", " });
        }
        match remark {
            "" => writeln!(out, "{line}{after}"),
            _ => writeln!(out, "{line}{after}  {}", (self.comment)(remark)),
        }
    }
}
