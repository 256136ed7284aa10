//! A diagnostic in the protocol's terms.

use gen_lsp_types::{self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag};

use super::document::Document;
use crate::diagnostic::wording::printable;
use crate::diagnostic::{Code, Diagnostic, Severity};

pub fn report(document: &Document, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let mut places = diagnostic.places();
    let (span, remark) = places.next().unwrap_or_default();
    let related = places.map(|(span, text)| {
        let text = if text.is_empty() { "also here" } else { text };
        DiagnosticRelatedInformation::new(document.location(span), printable(text))
    });
    let lines = [diagnostic.message(), remark].into_iter().filter(|line| !line.is_empty());
    let lines: Vec<String> = lines.map(printable).chain(diagnostic.footnotes()).collect();
    let severity = match (diagnostic.kind(), diagnostic.severity()) {
        // These limits are the server's, and no fault of the text.
        (Code::StateLimit | Code::MemoryLimit | Code::TimeLimit, _) | (_, Severity::Warning) => {
            DiagnosticSeverity::Warning
        }
        (_, Severity::Error) => DiagnosticSeverity::Error,
        (_, Severity::Note) => DiagnosticSeverity::Information,
    };
    let is_unused =
        matches!(diagnostic.kind(), Code::UnreachableState | Code::UnreachableNonterminal);
    lsp::Diagnostic {
        range: document.range(span),
        severity: Some(severity),
        code: Some(lsp::Code::String(diagnostic.code().to_owned())),
        code_description: None,
        source: Some("myhill".to_owned()),
        message: lsp::Message::String(lines.join("\n")),
        tags: is_unused.then(|| vec![DiagnosticTag::Unnecessary]),
        related_information: Some(related.collect()).filter(|related: &Vec<_>| !related.is_empty()),
        data: None,
    }
}
