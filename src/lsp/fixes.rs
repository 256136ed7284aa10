//! Quick fixes, from the edits that diagnostics suggest.

use gen_lsp_types::{CodeAction, CodeActionKind};

use super::document::Document;
use super::{Setup, reports};
use crate::diagnostic::wording::{printable, tick};
use crate::diagnostic::{Diagnostic, Fix};
use crate::lower;
use crate::source::Span;
use crate::syntax::Entry;
use crate::syntax::spelling::{is_name_char, is_prime};

/// Those of the diagnostics on the lines of `span`, the nearest first.
pub fn actions(document: &Document, span: Span, setup: &Setup) -> Vec<CodeAction> {
    let (_, found) =
        lower::lower(&document.source, Entry::File, &setup.settings, &setup.limits.start());
    let lines = document.range(span);
    let distance = |diagnostic: &Diagnostic| {
        let is_on_lines = |&(place, _): &(Span, &str)| {
            let place = document.range(place);
            place.start.line <= lines.end.line && lines.start.line <= place.end.line
        };
        let places = diagnostic.places().filter(is_on_lines);
        places
            .map(|(place, _)| place.start.max(span.start).saturating_sub(place.end.min(span.end)))
            .min()
    };
    let mut near: Vec<(u32, &Diagnostic)> = found
        .kept()
        .iter()
        .filter_map(|diagnostic| Some((distance(diagnostic)?, diagnostic)))
        .collect();
    near.sort_by_key(|&(distance, _)| distance);
    let actions = near.into_iter().flat_map(|(_, diagnostic)| {
        diagnostic.fixes().iter().map(move |fix| CodeAction {
            title: title(document.text(), fix),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![reports::report(document, diagnostic)]),
            edit: Some(document.workspace_edit(
                fix.spans.iter().map(|&span| (span, spaced(document.text(), span, &fix.text))),
            )),
            ..Default::default()
        })
    });
    actions.collect()
}

fn title(text: &str, fix: &Fix) -> String {
    let shown = |text: &str| tick(&printable(text.trim()));
    let each = if fix.spans.len() > 1 { "each " } else { "" };
    match (fix.spans[0].of(text), fix.text.as_str()) {
        ("", " ") => "Insert a space".to_owned(),
        ("", new) => format!("Insert {}", shown(new)),
        (old, new) if new.trim() == old => format!("Put spaces around {}", shown(old)),
        (old, "") => format!("Delete {}", shown(old)),
        (old, new) => format!("Replace {each}{} with {}", shown(old), shown(new)),
    }
}

/// Right after a name character, the mark that opens a quotation would be a prime.
fn spaced(text: &str, span: Span, new: &str) -> String {
    let would_join = new.len() > 1
        && new.starts_with('\'')
        && text[..span.start as usize].ends_with(|c| is_name_char(c) || is_prime(c));
    format!("{}{new}", if would_join { " " } else { "" })
}
