//! `minimize`, `determinize` and `convert`.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use crate::cli::args::Transform;
use crate::cli::operand::Operand;
use crate::cli::session::{Session, Stop};
use crate::diagnostic::{Code, Diagnostic};
use crate::emit::{emit, emit_json};
use crate::format::{Format, extension};
use crate::transform::{self, Style};

pub enum Operation {
    Minimize,
    Determinize,
    Convert,
}

/// Extensions that promise something other than a table.
const FOREIGN_EXTENSIONS: [&str; 17] = [
    "c", "csv", "dot", "gv", "h", "html", "jff", "md", "mmd", "pdf", "png", "py", "rs", "svg",
    "tex", "tikz", "xml",
];

pub fn run(session: &mut Session, operation: Operation, arguments: &Transform) -> Result<(), Stop> {
    let format = match (arguments.to, session.options.output.as_deref()) {
        _ if session.options.json => None,
        (None, Some(path)) => format_for(path)?,
        (stated, _) => Some(stated.unwrap_or(Format::Table)),
    };
    let operand = Operand::new(&arguments.operand);
    let mut machine = Arc::unwrap_or_clone(session.automaton(operand)?.machine);
    if matches!(operand, Operand::Regex(_)) {
        machine.name = "R".to_owned();
    }
    let (style, budget) =
        (Style { complete: arguments.complete, keep_names: arguments.keep_names }, &session.budget);
    let result = match operation {
        Operation::Minimize => transform::minimal(Cow::Owned(machine), style, budget)?,
        Operation::Determinize => transform::deterministic(Cow::Owned(machine), style, budget)?,
        Operation::Convert if style.complete => transform::completed(machine, budget)?,
        Operation::Convert => machine,
    };
    session.answer(|out| match format {
        Some(format) => Ok(emit(&result, format, out, budget)?),
        None => Ok(emit_json(&result, out, budget)?),
    })
}

/// `None` for JSON.
fn format_for(path: &Path) -> Result<Option<Format>, Diagnostic> {
    match extension(path).as_deref() {
        Some("json") => Ok(None),
        Some(foreign) if FOREIGN_EXTENSIONS.contains(&foreign) => Err(Diagnostic::new(
            Code::UnsupportedFormat,
            format!("myhill does not write `.{foreign}` files"),
        )
        .help("end the name in `.myh`, `.att`, `.mata` or `.txt`, or choose a format with `--to`")),
        _ => Ok(Some(Format::from_path(path).unwrap_or(Format::Table))),
    }
}
