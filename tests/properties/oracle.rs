//! The textbook algorithms, written for plainness. They share no code with the library.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fmt::Write;

use proptest::prelude::*;

type Subset = BTreeSet<usize>;

/// State 0 starts. `None` is ε.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub finals: BTreeSet<usize>,
    pub moves: BTreeSet<(usize, Option<char>, usize)>,
}

pub fn models(max_states: usize, symbols: &'static str) -> impl Strategy<Value = Model> {
    let labels: Vec<Option<char>> =
        symbols.chars().chain(symbols.chars()).map(Some).chain([None]).collect();
    (1..=max_states).prop_flat_map(move |states| {
        let step = (0..states, prop::sample::select(labels.clone()), 0..states);
        let parts = (
            prop::collection::vec(0..states, 0..=states),
            prop::collection::vec(step, 0..=3 * states + 2),
        );
        parts.prop_map(|(finals, moves)| Model {
            finals: finals.into_iter().collect(),
            moves: moves.into_iter().collect(),
        })
    })
}

impl Model {
    fn row(&self, state: usize) -> impl Iterator<Item = (Option<char>, usize)> {
        self.moves
            .range((state, None, 0)..(state + 1, None, 0))
            .map(|&(_, symbol, to)| (symbol, to))
    }

    fn closure(&self, states: impl IntoIterator<Item = usize>) -> Subset {
        let (mut closed, mut pending) = (Subset::new(), Vec::from_iter(states));
        while let Some(state) = pending.pop() {
            if closed.insert(state) {
                pending.extend(
                    self.row(state).filter(|(symbol, _)| symbol.is_none()).map(|(_, to)| to),
                );
            }
        }
        closed
    }

    fn step(&self, subset: &Subset, symbol: char) -> Subset {
        self.closure(
            subset
                .iter()
                .flat_map(|&state| self.row(state))
                .filter(|step| step.0 == Some(symbol))
                .map(|(_, to)| to),
        )
    }

    fn symbols(&self) -> BTreeSet<char> {
        self.moves.iter().filter_map(|&(_, symbol, _)| symbol).collect()
    }

    fn is_accepting(&self, subset: &Subset) -> bool {
        subset.iter().any(|state| self.finals.contains(state))
    }

    pub fn accepts(&self, word: &str) -> bool {
        self.is_accepting(
            &word.chars().fold(self.closure([0]), |subset, symbol| self.step(&subset, symbol)),
        )
    }

    /// The non-empty subsets, numbered breadth first in symbol order.
    pub fn determinize(&self) -> Model {
        let (mut dfa, mut order, symbols) =
            (Model::default(), vec![self.closure([0])], self.symbols());
        let mut numbers = BTreeMap::from([(order[0].clone(), 0)]);
        let mut from = 0;
        while let Some(subset) = order.get(from).cloned() {
            dfa.finals.extend(self.is_accepting(&subset).then_some(from));
            for &symbol in &symbols {
                let target = self.step(&subset, symbol);
                if !target.is_empty() {
                    let to = *numbers.entry(target.clone()).or_insert(order.len());
                    order.extend((to == order.len()).then_some(target));
                    dfa.moves.insert((from, Some(symbol), to));
                }
            }
            from += 1;
        }
        dfa
    }

    /// Moore's rounds on the subset automaton, after its dead states are removed.
    pub fn minimize(&self) -> Model {
        let mut dfa = self.determinize();
        let (mut live, mut known) = (dfa.finals.clone(), usize::MAX);
        while known != live.len() {
            known = live.len();
            for &(from, _, to) in dfa.moves.iter().rev() {
                live.extend(live.contains(&to).then_some(from));
            }
        }
        dfa.moves.retain(|(_, _, to)| live.contains(to));

        let states = live.last().map_or(1, |last| last + 1);
        let (mut block, mut blocks) = (vec![0; states], 0);
        loop {
            let mut numbers = BTreeMap::new();
            let refined = (0..states).map(|state| {
                let row: Vec<_> = dfa.row(state).map(|(symbol, to)| (symbol, block[to])).collect();
                let next = numbers.len();
                *numbers.entry((dfa.finals.contains(&state), row)).or_insert(next)
            });
            block = refined.collect();
            if std::mem::replace(&mut blocks, numbers.len()) == numbers.len() {
                break;
            }
        }
        let moves =
            dfa.moves.iter().map(|&(from, symbol, to)| (block[from], symbol, block[to])).collect();
        Model { finals: dfa.finals.iter().map(|&state| block[state]).collect(), moves }
            .determinize()
    }

    /// The first word, by length and then by symbol, on whose two verdicts `differs` holds.
    pub fn first_word(&self, other: &Model, differs: fn(bool, bool) -> bool) -> Option<String> {
        let symbols: BTreeSet<char> = self.symbols().union(&other.symbols()).copied().collect();
        let mut seen = BTreeSet::new();
        let mut queue = VecDeque::from([(self.closure([0]), other.closure([0]), String::new())]);
        while let Some((left, right, word)) = queue.pop_front() {
            if differs(self.is_accepting(&left), other.is_accepting(&right)) {
                return Some(word);
            }
            if seen.insert((left.clone(), right.clone())) {
                queue.extend(
                    symbols.iter().map(|&c| {
                        (self.step(&left, c), other.step(&right, c), format!("{word}{c}"))
                    }),
                );
            }
        }
        None
    }

    /// Exactly what myhill writes for this automaton, if state 0 has a move or is the only state.
    pub fn to_att(&self) -> String {
        let mut text = String::new();
        for &(from, symbol, to) in &self.moves {
            let label = symbol.map_or("@0@".to_owned(), String::from);
            writeln!(text, "{from}\t{to}\t{label}\t{label}").expect("a string takes it");
        }
        self.finals.iter().fold(text, |text, state| text + &format!("{state}\n"))
    }

    pub fn to_source(&self, alphabet: &str) -> String {
        let finals: String = self.finals.iter().map(|state| format!("final {state}\n")).collect();
        let line = |&(from, symbol, to): &(usize, Option<char>, usize)| {
            format!("{from}: {} -> {to}\n", symbol.unwrap_or('ε'))
        };
        format!(
            "nfa N {{\nalphabet [{alphabet}]\nstart 0\n{finals}{}}}",
            self.moves.iter().map(line).collect::<String>()
        )
    }

    /// The same language: each state gets a copy, and `coin` sends each move to one of the two.
    pub fn doubled(&self, mut coin: impl FnMut() -> bool) -> Model {
        let copies = |state: usize| [2 * state, 2 * state + 1];
        let moves = self
            .moves
            .iter()
            .flat_map(|&(from, symbol, to)| copies(from).map(|from| (from, symbol, to)));
        let moves =
            moves.map(|(from, symbol, to)| (from, symbol, 2 * to + usize::from(coin()))).collect();
        Model { finals: self.finals.iter().flat_map(|&state| copies(state)).collect(), moves }
    }
}

/// Languages cut off at this length stand in for whole ones.
pub const MAX_LENGTH: usize = 5;

pub type Words = BTreeSet<String>;

pub fn concatenation(left: &Words, right: &Words) -> Words {
    let pairs = left.iter().flat_map(|x| right.iter().map(move |y| (x, y)));
    pairs.filter(|(x, y)| x.len() + y.len() <= MAX_LENGTH).map(|(x, y)| format!("{x}{y}")).collect()
}

pub fn powers(words: &Words, exponents: std::ops::RangeInclusive<usize>) -> Words {
    let all = std::iter::successors(Some(Words::from([String::new()])), |power| {
        Some(concatenation(power, words))
    });
    all.take(exponents.end() + 1).skip(*exponents.start()).flatten().collect()
}

/// Every word over a and b.
pub fn all_words() -> Words {
    powers(&Words::from(["a".to_owned(), "b".to_owned()]), 0..=MAX_LENGTH)
}

pub fn accepted_words(automaton: &myhill::Automaton) -> Words {
    all_words().into_iter().filter(|word| automaton.accepts(word)).collect()
}
