//! Lines beside a table that name its start or its final states in place of marks.

use super::names::Names;
use super::row::Row;
use super::{Cell, split};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::tick;
use crate::lower::Sketch;
use crate::read::faults::malformed;
use crate::read::keys::{Role, role};
use crate::source::{Source, is_blank};

pub struct Note<'a> {
    is_start: bool,
    states: Vec<Cell<'a>>,
}

impl<'a> Note<'a> {
    /// `F = {q1, q2}` or `Start state: q0`. `F: q1 q2` is a row.
    pub fn parse(source: &Source, line: &'a str) -> Option<Self> {
        const LONGEST_KEY: usize = 32;
        let at = line.bytes().take(LONGEST_KEY).position(|byte| matches!(byte, b'=' | b':'))?;
        let (key, value) =
            (&line[..at], line[at + 1..].trim_matches(|c| is_blank(c) || ",;.".contains(c)));
        key.chars()
            .all(|c| c.is_alphanumeric() || is_blank(c) || "_-*".contains(c))
            .then_some(())?;
        let role = role(key).filter(|_| line[at..].starts_with('=') || key.trim().len() > 2)?;
        let listed =
            value.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(value);
        let states: Vec<Cell> = split(listed, |c| c == ',')
            .into_iter()
            .map(|name| Cell::verbatim(source, name))
            .collect();
        let is_row = states.iter().any(|state| split(&state.text, is_blank).len() > 1);
        match role {
            _ if is_row => None,
            Role::Start if states.len() == 1 || key.trim().len() > 2 => {
                Some(Note { is_start: true, states })
            }
            Role::Finals => Some(Note { is_start: false, states }),
            _ => None,
        }
    }

    pub fn apply(
        &self,
        rows: &[Row],
        names: &Names,
        sketch: &mut Sketch,
    ) -> Result<(), Diagnostic> {
        let is_marked =
            |row: &Row| if self.is_start { row.marks.is_start } else { row.marks.is_final };
        let marked = rows.iter().find(|row| is_marked(row));
        for (state, span) in self
            .states
            .iter()
            .flat_map(|cell| names.targets(cell))
            .collect::<Result<Vec<_>, _>>()?
        {
            let row = &rows[state.index()];
            match marked {
                Some(other) if !is_marked(row) => {
                    let message = format!(
                        "this line names {}, but its row has no such mark",
                        tick(&row.name.text)
                    );
                    return Err(malformed(message, span)
                        .also(other.name.span, "this row has one")
                        .help("make the two agree"));
                }
                _ if self.is_start => sketch.mark_start(state),
                _ => sketch.mark_final(state),
            }
        }
        Ok(())
    }
}
