//! Nine kinds of automata, each hard in its own way, as four-column AT&T text.

use std::fmt::Write;
use std::io;

use fastrand::Rng;

const WORD_LIST: &str = "/usr/share/dict/american-english";

pub const NAMES: [&str; 9] = [
    "blowup",
    "dfa-narrow",
    "dfa-wide",
    "fibonacci",
    "chain",
    "dictionary",
    "nfa-sparse",
    "nfa-dense",
    "keywords",
];

/// State 0 starts, and its moves come first.
#[derive(Default)]
struct Att {
    moves: String,
    finals: String,
    last_state: usize,
}

impl Att {
    fn add(&mut self, from: usize, label: impl std::fmt::Display, to: usize) {
        _ = writeln!(self.moves, "{from}\t{to}\t{label}\t{label}");
    }

    fn accept(&mut self, state: usize) {
        _ = writeln!(self.finals, "{state}");
    }

    /// A path of new states from state 0 to a final one.
    fn add_path(&mut self, labels: impl IntoIterator<Item = String>) {
        let mut from = 0;
        for label in labels {
            self.last_state += 1;
            self.add(from, label, self.last_state);
            from = self.last_state;
        }
        self.accept(from);
    }
}

pub fn generate(name: &str, seed: u64, scale: f64) -> io::Result<String> {
    let (mut att, mut rng) = (Att::default(), Rng::with_seed(seed));
    let scaled = |size: usize| ((size as f64 * scale) as usize).max(4);
    match name {
        "blowup" => nth_from_the_end(&mut att, scaled(1 << 20).ilog2() as usize),
        "dfa-narrow" => twinned_dfa(&mut att, &mut rng, scaled(500_000), 'b'),
        "dfa-wide" => twinned_dfa(&mut att, &mut rng, scaled(50_000), 'z'),
        "fibonacci" => fibonacci_cycle(&mut att, scaled(800_000)),
        "chain" => att.add_path(vec!["a".to_owned(); scaled(1_000_000)]),
        "dictionary" => {
            let list = std::fs::read_to_string(WORD_LIST)
                .map_err(|error| io::Error::other(format!("{WORD_LIST}: {error}")))?;
            list.lines()
                .take(scaled(list.lines().count()))
                .for_each(|word| att.add_path(word.chars().map(String::from)));
        }
        // The work grows exponentially with these sizes, so they do not scale.
        "nfa-sparse" => random_nfa(&mut att, &mut rng, 140, 175),
        "nfa-dense" => random_nfa(&mut att, &mut rng, 400, 760),
        "keywords" => keyword_search(&mut att, &mut rng, scaled(2000)),
        _ => return Err(io::Error::other(format!("no workload is called {name}"))),
    }
    Ok(att.moves + &att.finals)
}

/// Its DFA has 2^n states.
fn nth_from_the_end(att: &mut Att, n: usize) {
    att.add(0, 'a', 1);
    for state in 0..n {
        ('a'..='b')
            .for_each(|symbol| att.add(state, symbol, if state == 0 { 0 } else { state + 1 }));
    }
    att.accept(n);
}

/// A random complete DFA in which states `s` and `s + pairs` are equivalent.
fn twinned_dfa(att: &mut Att, rng: &mut Rng, pairs: usize, last_symbol: char) {
    let shape = rng.u64(..);
    for first in [0, pairs] {
        let mut same_shape = Rng::with_seed(shape);
        for state in first..first + pairs {
            for symbol in 'a'..=last_symbol {
                att.add(
                    state,
                    symbol,
                    same_shape.usize(..pairs) + if rng.bool() { pairs } else { 0 },
                );
            }
            if same_shape.bool() {
                att.accept(state);
            }
        }
    }
}

/// A cycle on one symbol whose final states spell a Fibonacci word: Hopcroft's worst case.
fn fibonacci_cycle(att: &mut Att, least_length: usize) {
    let mut word = vec![false];
    while word.len() < least_length {
        word = word
            .iter()
            .flat_map(|&bit| if bit { &[false][..] } else { &[false, true][..] })
            .copied()
            .collect();
    }
    for (state, &is_final) in word.iter().enumerate() {
        att.add(state, 'a', (state + 1) % word.len());
        if is_final {
            att.accept(state);
        }
    }
}

/// Tabakov and Vardi's model: so many random moves on each of two symbols, and half the states final.
fn random_nfa(att: &mut Att, rng: &mut Rng, states: usize, moves_per_symbol: usize) {
    let mut moves = Vec::new();
    for symbol in 'a'..='b' {
        moves.push((0, symbol, rng.usize(..states)));
        let cells = rng.choose_multiple(0..states * states, moves_per_symbol);
        moves.extend(cells.into_iter().map(|cell| (cell / states, symbol, cell % states)));
    }
    moves.sort_unstable();
    moves.dedup();
    moves.into_iter().for_each(|(from, symbol, to)| att.add(from, symbol, to));
    rng.choose_multiple(0..states, states / 2).into_iter().for_each(|state| att.accept(state));
}

/// Any text that ends in a keyword, with an ε-move before each letter of it.
fn keyword_search(att: &mut Att, rng: &mut Rng, keywords: usize) {
    ('a'..='z').for_each(|symbol| att.add(0, symbol, 0));
    for _ in 0..keywords {
        let length = rng.usize(4..=8);
        att.add_path((0..length).flat_map(|_| ["@0@".to_owned(), rng.lowercase().to_string()]));
    }
}
