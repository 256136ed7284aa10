//! The splitting rule: a bare run is cut by longest match against the names in scope.

use std::ops::Range;
use std::sync::Arc;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use foldhash::HashSet;

use crate::ir::Symbol;

pub enum Piece {
    /// The index of a nonterminal or a definition.
    Name(usize),
    Symbol(Symbol),
    /// A stretch that holds no name.
    Leftover,
}

pub struct Scope {
    /// The nonterminals or definitions, and then the named symbols. The first of two equals wins.
    texts: Vec<Arc<str>>,
    name_count: usize,
    matcher: AhoCorasick,
    /// The names that end in a number, without it.
    stems: HashSet<String>,
}

impl Scope {
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>, named_symbols: &[Arc<str>]) -> Self {
        // No token holds a line end, so this stands in for a name that is missing.
        let mut texts: Vec<Arc<str>> = names
            .into_iter()
            .map(|name| if name.is_empty() { "\n" } else { name }.into())
            .collect();
        let name_count = texts.len();
        texts.extend_from_slice(named_symbols);
        let matcher = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .kind(Some(AhoCorasickKind::NoncontiguousNFA))
            .prefilter(false)
            .build(texts.iter().map(|text| text.as_bytes()))
            .expect("the cap on input size keeps the names within the matcher's ids");
        let stem = |text: &Arc<str>| {
            Some(without_number(text))
                .filter(|stem| !stem.is_empty() && stem.len() < text.len())
                .map(str::to_owned)
        };
        Scope { stems: texts.iter().filter_map(stem).collect(), texts, name_count, matcher }
    }

    pub fn split(&self, run: &str) -> Vec<(Range<usize>, Piece)> {
        let (mut pieces, mut done) = (Vec::new(), 0);
        for found in self.matcher.find_iter(run) {
            if done < found.start() {
                pieces.push((done..found.start(), Piece::Leftover));
            }
            pieces.push((
                found.range(),
                match found.pattern().as_usize() {
                    index if index < self.name_count => Piece::Name(index),
                    index => Piece::Symbol(Symbol::Named(self.texts[index].clone())),
                },
            ));
            done = found.end();
        }
        if done < run.len() {
            pieces.push((done..run.len(), Piece::Leftover));
        }
        pieces
    }

    /// The nonterminals or definitions, and the named symbols.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.texts.iter().map(|text| &**text)
    }

    /// Whether some name is `stem` and a number.
    pub fn has_stem(&self, stem: &str) -> bool {
        self.stems.contains(stem)
    }
}

pub fn without_number(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_numeric())
}
