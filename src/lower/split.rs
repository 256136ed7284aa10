//! The splitting rule: a bare run is cut by longest match against the names in scope.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use crate::ir::Symbol;

/// A longer name matches only between spaces. That keeps splitting linear in the run's length.
const MAX_INNER_NAME_BYTES: usize = 256;

pub enum Piece {
    /// The index of a nonterminal or a definition.
    Name(usize),
    Symbol(Symbol),
    /// A stretch that holds no name.
    Leftover,
}

/// Texts that can be found at the start of another. Of two equal ones the first is found.
#[derive(Default)]
pub struct Names {
    texts: Vec<Arc<str>>,
    /// A trie over bytes. Node 0 is its root.
    children: HashMap<(u32, u8), u32>,
    /// For each node, the text that ends there.
    ends: Vec<Option<u32>>,
    long: HashMap<Arc<str>, usize>,
    /// For each stem such as `q`, the first text that is that stem and a number.
    numbered: HashMap<String, usize>,
}

impl Names {
    pub fn new(texts: impl IntoIterator<Item = impl Into<Arc<str>>>) -> Self {
        let mut names = Names { ends: vec![None], ..Names::default() };
        texts.into_iter().for_each(|text| names.add(text.into()));
        names
    }

    fn add(&mut self, text: Arc<str>) {
        let index = self.texts.len();
        if text.len() > MAX_INNER_NAME_BYTES {
            self.long.entry(text.clone()).or_insert(index);
        } else {
            let node = text.bytes().fold(0, |node, byte| {
                *self.children.entry((node, byte)).or_insert_with(|| {
                    self.ends.push(None);
                    self.ends.len() as u32 - 1
                })
            });
            self.ends[node as usize].get_or_insert(index as u32);
        }
        let stem = text.trim_end_matches(char::is_numeric);
        if (1..text.len()).contains(&stem.len()) && !self.numbered.contains_key(stem) {
            self.numbered.insert(stem.to_owned(), index);
        }
        self.texts.push(text);
    }

    pub fn contains(&self, text: &str) -> bool {
        self.longest(text, true).is_some_and(|index| self.texts[index].len() == text.len())
    }

    /// The longest text that `rest` starts with.
    fn longest(&self, rest: &str, follows_space: bool) -> Option<usize> {
        // A `<name>` is a token of its own, and may hold spaces.
        let chunk = || rest.split(' ').next().filter(|_| !rest.starts_with('<')).unwrap_or(rest);
        let long =
            (follows_space && !self.long.is_empty()).then(|| self.long.get(chunk()).copied());
        long.flatten().or_else(|| {
            let nodes = rest.bytes().scan(0, |node, byte| {
                *node = *self.children.get(&(*node, byte))?;
                Some(*node)
            });
            nodes.filter_map(|node| self.ends[node as usize]).last().map(|index| index as usize)
        })
    }
}

pub struct Scope {
    /// The nonterminals or the definitions. One of them wins over an equal named symbol.
    names: Names,
    symbols: Arc<Names>,
}

impl Scope {
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>, named_symbols: &Arc<Names>) -> Self {
        Scope { names: Names::new(names), symbols: named_symbols.clone() }
    }

    pub fn split(&self, run: &str) -> Vec<(Range<usize>, Piece)> {
        let (mut pieces, mut at): (Vec<(Range<usize>, Piece)>, usize) = (Vec::new(), 0);
        while let Some(c) = run[at..].chars().next() {
            let follows_space = at == 0 || run[..at].ends_with(' ');
            let find = |names: &Names| {
                names
                    .longest(&run[at..], follows_space)
                    .map(|index| (names.texts[index].len(), index))
            };
            let (length, piece) = match (find(&self.names), find(&self.symbols)) {
                (Some((length, index)), symbol)
                    if symbol.is_none_or(|(other, _)| other <= length) =>
                {
                    (length, Piece::Name(index))
                }
                (_, Some((length, index))) => {
                    (length, Piece::Symbol(Symbol::Named(self.symbols.texts[index].clone())))
                }
                _ => (c.len_utf8(), Piece::Leftover),
            };
            match (pieces.last_mut(), piece) {
                (Some((range, Piece::Leftover)), Piece::Leftover) => range.end += length,
                (_, piece) => pieces.push((at..at + length, piece)),
            }
            at += length;
        }
        pieces
    }

    /// The nonterminals or definitions, and the named symbols.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.names.texts.iter().chain(&self.symbols.texts).map(|text| &**text)
    }

    /// A name that is `stem` and a number.
    pub fn numbered(&self, stem: &str) -> Option<&str> {
        [&self.names, &self.symbols]
            .into_iter()
            .find_map(|names| Some(&*names.texts[*names.numbered.get(stem)?]))
    }
}
