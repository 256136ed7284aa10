//! The symbols that each column reads.

use std::sync::Arc;

use foldhash::HashMap;

use super::Cell;
use super::header::Header;
use crate::diagnostic::wording::tick;
use crate::diagnostic::{Diagnostic, undecodable};
use crate::ir::{LabelId, Symbol, SymbolSet};
use crate::lower::{Import, is_epsilon_sign, looks_like_epsilon, symbol_list};
use crate::read::faults::{malformed, maybe_epsilon};
use crate::source::Source;
use crate::syntax::spelling::is_epsilon_word;

/// A label for each column. Only a limit ends the reading.
pub fn labels(
    import: &mut Import,
    header: &Header,
    legend: &HashMap<&str, &str>,
) -> Result<Vec<LabelId>, Diagnostic> {
    const BYTES_PER_LABEL: usize = 640;
    let (mut labels, mut sets) = (Vec::new(), Vec::new());
    for cell in &header.labels {
        import.hold(BYTES_PER_LABEL)?;
        let cell = legend
            .get(&*cell.text)
            .map_or(cell.clone(), |wide| Cell::verbatim(import.source(), wide));
        let symbols = match symbols(import, &cell) {
            Err(limit) if limit.kind().is_limit() => return Err(limit),
            result => import.recover(result).flatten(),
        };
        labels.push(symbols.clone().map_or(LabelId::EPSILON, |set| import.class(set, cell.span)));
        sets.extend(symbols);
    }
    let alphabet = SymbolSet::union_of(&sets);
    if let [first, .., last] = &header.labels[..]
        && alphabet.len() < sets.iter().map(SymbolSet::len).sum()
    {
        import.report(
            malformed("a symbol has two columns", first.span.to(last.span))
                .help("join the columns; a cell can hold a set, as in `{p, q}`"),
        );
    }
    import.declare(&alphabet);
    Ok(labels)
}

/// `None` for ε, and for a blank.
fn symbols(
    import: &mut Import,
    Cell { text, span }: &Cell,
) -> Result<Option<SymbolSet>, Diagnostic> {
    if let Some(damage) = import.source().damage_in(*span) {
        return Err(undecodable(damage));
    }
    if text.is_empty() || is_epsilon_word(text) || import.settings().names_epsilon(text) {
        return Ok(None);
    }
    let is_doubtful = looks_like_epsilon(text) || is_epsilon_sign(text) && text != ".";
    if is_doubtful && !import.settings().declares(&Symbol::new(text)) {
        import.report(maybe_epsilon(text, *span, "some courses head the column of ε so"));
    }
    if let Ok(c) = text.parse::<char>() {
        return Ok(Some(Symbol::Char(c).into()));
    }
    let (symbols, diagnostics) = symbol_list(&Arc::new(Source::new("", &**text)), import.budget())?;
    if symbols.is_empty() || diagnostics.errors() > 0 {
        return Err(malformed(format!("{} is not a column's label", tick(text)), *span)
            .help("write a symbol, a class or a list, as in `a`, `'+'`, `[0-9]` or `a,b`"));
    }
    Ok(Some(symbols))
}
