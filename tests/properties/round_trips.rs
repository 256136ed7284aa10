//! What is written reads back as the same language, whatever the names and the symbols are.

use std::collections::BTreeSet;

use myhill::{Format, Limits, LoadOptions};
use proptest::prelude::*;

use crate::{config, load, minimal, written};

const AWKWARD: &[&str] = &[
    "a",
    "b",
    "c",
    "d",
    "q",
    "e",
    "S",
    "X",
    "A",
    "0",
    "1",
    "q0",
    "q1",
    "00",
    "aS",
    "ab",
    "ps",
    "S'",
    "a'b",
    "_",
    "eps",
    "Lambda",
    "ε",
    "λ",
    "Σ",
    "∅",
    "start",
    "final",
    "states",
    "alphabet",
    "else",
    "dfa",
    "regex",
    "assert",
    "accepts",
    "dead",
    "M",
    " ",
    "a b",
    "\t",
    "\n",
    "\r",
    "\0",
    "\u{1b}[0m",
    "\u{85}",
    "\u{2028}",
    "\u{a0}",
    "\u{feff}",
    "\u{202e}",
    "\u{fffd}",
    "\u{10ffff}",
    "'",
    "\"",
    "`",
    "\\",
    "\\n",
    "\\u{41}",
    "’",
    "“",
    "#",
    "#1",
    "#1 = a",
    "//",
    "/",
    ";",
    ":",
    ",",
    "|",
    "&",
    "$",
    ".",
    "*",
    "+",
    "-",
    "–",
    "^",
    "[",
    "]",
    "[a]",
    "{",
    "}",
    "{}",
    "{a}",
    "{a,b}",
    "{a}{b}",
    "(",
    "()",
    "!a",
    "%",
    "%Final",
    "@",
    "@0@",
    "<eps>",
    "@_SPACE_@",
    "@_U+0041_@",
    "@_IDENTITY_SYMBOL_@",
    "--",
    "->",
    "→",
    "=",
    "<a>",
    "<a b>",
    "Infinity",
    "0.0",
    "ă",
    "a\u{306}",
    "\u{306}",
    "\u{212b}",
    "\u{1100}",
    "\u{1161}",
    "字",
    "😀",
    "²",
];

fn texts() -> impl Strategy<Value = String> {
    prop_oneof![8 => prop::sample::select(AWKWARD).prop_map(str::to_owned), 1 => any::<char>().prop_map(String::from)]
}

fn escaped(text: &str) -> String {
    text.escape_unicode().to_string()
}

fn labels() -> impl Strategy<Value = String> {
    let class = prop::collection::vec(texts(), 2..8)
        .prop_map(|texts| format!("[{}]", escaped(&texts.concat())));
    prop_oneof![8 => texts().prop_map(|text| format!("`{}`", escaped(&text))), 1 => class, 1 => Just("[0-9A-C]".to_owned()), 1 => Just("ε".to_owned())]
}

fn sources() -> impl Strategy<Value = String> {
    let indices = |sizes| prop::collection::vec(0..5usize, sizes);
    let moves = prop::collection::vec((0..5usize, labels(), 0..5usize), 0..12);
    (prop::collection::vec(texts(), 5), indices(1..3), indices(0..4), moves).prop_map(
        |(names, starts, finals, moves)| {
            let name = |index: &usize| format!("\"{}\"", escaped(&names[*index]));
            let list = |indices: &[usize]| indices.iter().map(name).collect::<Vec<_>>().join(", ");
            let moves: String = moves
                .iter()
                .map(|(from, label, to)| format!("{}: {label} -> {}\n", name(from), name(to)))
                .collect();
            format!("nfa N {{\nstart {}\nfinal {}\n{moves}}}", list(&starts), list(&finals))
        },
    )
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn what_is_written_reads_back(source in sources()) {
        let original = load("n.myh", &source);
        let expected = written(&minimal(&original), Format::Att);
        for automaton in [minimal(&original), original] {
            for format in [Format::Myhill, Format::Grammar, Format::Table, Format::Att, Format::Mata] {
                let text = written(&automaton, format);
                prop_assert!(!text.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t')), "{:?}", text);
                // Only an empty `att` file needs its name to be recognized.
                let name = if text.is_empty() { "n.att" } else { "n" };
                prop_assert_eq!(&written(&minimal(&load(name, &text)), Format::Att), &expected, "from {}", text);
            }
        }
    }

    #[test]
    fn minimal_source_draws_no_warning(source in sources()) {
        let automaton = minimal(&load("n.myh", &source));
        for format in [Format::Myhill, Format::Grammar] {
            let document = myhill::load("n.myh", written(&automaton, format), &LoadOptions::default()).expect("it reads back");
            let codes: BTreeSet<&str> = document.warnings().iter().map(|warning| warning.code()).collect();
            // The empty language has no final state.
            prop_assert!(codes.is_subset(&["W009"].into()), "{:?} in {}", document.warnings(), written(&automaton, format));
        }
    }
}

#[test]
fn wide_classes_read_back() {
    let original = minimal(&load("r.myh", r"regex R = /\w+[^\w]\p{Greek}?./"));
    for format in [Format::Myhill, Format::Grammar, Format::Table] {
        let again = load("r", &written(&original, format));
        assert_eq!(original.distinguishing_word(&again, &Limits::default()).unwrap(), None);
    }
}
