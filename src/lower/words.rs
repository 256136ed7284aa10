//! Words as they are typed to `run`: split like any run, but with no guards and no quoting.

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::split::{NamedSymbols, Piece, Scope};
use super::suggest::closest;
use crate::ir::{Symbol, SymbolSet};

pub struct WordReader {
    alphabet: SymbolSet,
    scope: Scope,
    epsilon: Vec<String>,
}

impl WordReader {
    /// `epsilon` lists spellings of the empty word besides `ε`.
    pub fn new(alphabet: SymbolSet, epsilon: &[String]) -> Self {
        WordReader {
            scope: Scope::of_symbols(&NamedSymbols::new(alphabet.names().to_vec())),
            alphabet,
            epsilon: epsilon.to_vec(),
        }
    }

    pub fn read(&self, typed: &str) -> Vec<Symbol> {
        if typed == "ε" || self.epsilon.iter().any(|spelling| spelling == typed) {
            return Vec::new();
        }
        let as_typed = self.split(typed);
        if typed.is_ascii() || is_nfc(typed) {
            return as_typed;
        }
        // Escapes and other formats can give an automaton characters that NFC would replace.
        let composed = self.split(&typed.nfc().collect::<String>());
        let fits = |word: &[Symbol]| word.iter().all(|symbol| self.alphabet.contains(symbol));
        if fits(&as_typed) && !fits(&composed) { as_typed } else { composed }
    }

    /// If all symbols have names: the first part of `typed` that is not made of them, and a guess.
    pub fn unknown_name<'t>(&self, typed: &'t str) -> Option<(&'t str, Option<&str>)> {
        const MAX_GUESSED_AMONG: usize = 1000;
        if !self.alphabet.ranges().is_empty() || self.alphabet.is_empty() {
            return None;
        }
        let unknown = typed
            .split(' ')
            .find(|part| self.split(part).iter().any(|symbol| !self.alphabet.contains(symbol)))?;
        Some((unknown, closest(unknown, self.scope.texts().take(MAX_GUESSED_AMONG))))
    }

    fn split(&self, text: &str) -> Vec<Symbol> {
        let is_separator =
            |symbol: &Symbol| *symbol == Symbol::Char(' ') && !self.alphabet.contains(symbol);
        let mut word = Vec::with_capacity(text.len());
        for (range, piece) in self.scope.split(text) {
            match piece {
                Piece::Symbol(symbol) => word.push(symbol),
                _ => word.extend(
                    text[range].chars().map(Symbol::Char).filter(|symbol| !is_separator(symbol)),
                ),
            }
        }
        word
    }
}
