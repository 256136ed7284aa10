//! No text makes a reader panic, and every refusal is located and printable.

use myhill::{Diagnostic, Format, Limits, LoadOptions, Severity};
use proptest::prelude::*;

use crate::common::{files, read};
use crate::{config, load, written};

const FORMATS: [Format; 4] = [Format::Myhill, Format::Att, Format::Mata, Format::Table];

const PIECES: &[&str] = &[
    "\n",
    "\n",
    "\n",
    "\r",
    "\r\n",
    "\u{2028}",
    " ",
    " ",
    " ",
    "\t",
    ";",
    "S",
    "A",
    "R",
    "a",
    "b",
    "p",
    "q1",
    "0",
    "1",
    "99999999999",
    "coin",
    "->",
    " -> ",
    "→",
    "|",
    ":",
    ",",
    "{",
    "}",
    "(",
    ")",
    "[",
    "]",
    "[^",
    "[a-c]",
    "'",
    "\"",
    "`",
    "’",
    "“",
    "\\",
    "\\u{",
    "/",
    "//",
    "#",
    " # ",
    "*",
    "+",
    "?",
    "^",
    "^R",
    "{2}",
    "~",
    "&",
    "-",
    ".",
    "·",
    "=",
    "==",
    "<=",
    "!=",
    "<",
    ">",
    "<a>",
    "ε",
    "∅",
    "Σ",
    "²",
    "ă",
    "\u{306}",
    "字",
    "\u{1b}",
    "\0",
    "\u{feff}",
    "grammar ",
    "dfa ",
    "nfa ",
    "regex ",
    "assert ",
    "start ",
    "final ",
    "states ",
    "alphabet ",
    "else",
    " accepts ",
    " rejects ",
    "regex R = ",
    "nfa N {",
    "@NFA\n",
    "%Initial ",
    "%Final ",
    "%Epsilon ",
    "!",
    "@0@",
    "@_U+",
];

fn soup(pieces: std::ops::Range<usize>) -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![60 => prop::sample::select(PIECES).prop_map(Vec::from), 1 => any::<u8>().prop_map(|byte| vec![byte])];
    prop::collection::vec(piece, pieces).prop_map(|pieces| pieces.concat())
}

/// The samples, and one automaton in each format, with a few stretches replaced.
fn damaged_files() -> impl Strategy<Value = Vec<u8>> {
    let automaton = load(
        "n.myh",
        "nfa N { start p, q; final q; p: a -> {p, q}, ε -> q, `a b` -> p; q: [0-9] -> p }",
    );
    let written = FORMATS.into_iter().cycle().take(12).map(|format| written(&automaton, format));
    let texts: Vec<String> = files("samples").iter().map(read).chain(written).collect();
    let edits = prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, soup(0..3)), 1..4);
    (prop::sample::select(texts), edits).prop_map(|(text, edits)| {
        let mut bytes = text.into_bytes();
        for (place, length, replacement) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), replacement);
        }
        bytes
    })
}

fn check_reports(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        let report = diagnostic.to_string();
        assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report:?}");
        let is_limit = diagnostic.code().starts_with("E9");
        assert!(
            is_limit || (diagnostic.line_and_column().is_some() && report.contains("┌─")),
            "{report}"
        );
    }
}

fn exercise(bytes: &[u8]) {
    let mut limits = Limits::default();
    (limits.max_states, limits.max_memory) = (Some(2000), 1 << 22);
    for format in FORMATS.map(Some).into_iter().chain([None]) {
        let mut options = LoadOptions::default();
        (options.format, options.limits) = (format, limits);
        let document = match myhill::load("input", bytes, &options) {
            Ok(document) => document,
            Err(error) => {
                assert!(
                    error
                        .diagnostics()
                        .iter()
                        .any(|diagnostic| diagnostic.severity() == Severity::Error)
                );
                check_reports(error.diagnostics());
                continue;
            }
        };
        check_reports(document.warnings());
        if let Err(error) = document.check(&limits) {
            check_reports(error.diagnostics());
        }
        for name in document.names() {
            let minimal = document
                .automaton(Some(name), &limits)
                .and_then(|automaton| automaton.minimize(&limits));
            let result =
                minimal.and_then(|minimal| minimal.write(Format::Table, std::io::sink(), &limits));
            assert!(result.as_ref().err().is_none_or(myhill::Error::is_limit), "{result:?}");
        }
    }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn random_tokens(bytes in soup(0..24)) {
        exercise(&bytes);
    }

    #[test]
    fn random_statements(opening in prop::sample::select(&["S -> ", "regex R = ", "assert ", "assert a* accepts ", "nfa N { start p; p: "][..]), bytes in soup(1..7)) {
        exercise(&[opening.as_bytes(), &bytes, if opening.contains('{') { b" -> p }" } else { b"" }].concat());
    }

    #[test]
    fn damaged(bytes in damaged_files()) {
        exercise(&bytes);
    }
}
