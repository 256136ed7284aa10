//! Determinizing, minimizing, comparing and running.

use myhill::{Automaton, Format, Limits, Side, Witness};
use proptest::prelude::*;

use crate::oracle::{Model, all_words, models};
use crate::{config, load, minimal, written};

/// More than eight, so that a table merges its equal columns.
const WIDE: &str = "abcdefghij";

fn automaton(model: &Model) -> Automaton {
    load("n.myh", &model.to_source(WIDE))
}

fn spelled(witness: &Witness) -> String {
    witness.word.iter().map(ToString::to_string).collect()
}

fn check_passes(model: &Model) {
    let automaton = automaton(model);
    let subsets = automaton.determinize(&Limits::default()).expect("it is small");
    assert_eq!(written(&subsets, Format::Att), model.determinize().to_att());
    assert_eq!(written(&minimal(&automaton), Format::Att), model.minimize().to_att());
}

fn check_comparisons(left: &Model, right: &Model) {
    let (x, y, limits) = (automaton(left), automaton(right), Limits::default());
    let witness = x.distinguishing_word(&y, &limits).expect("they are small");
    assert_eq!(witness.as_ref().map(spelled), left.first_word(right, |a, b| a != b));
    if let Some(witness) = witness {
        assert_eq!(witness.accepted_by == Side::Left, left.accepts(&spelled(&witness)));
    }
    let missing = x.word_missing_from(&y, &limits).expect("they are small");
    assert_eq!(missing.as_ref().map(spelled), left.first_word(right, |a, b| a && !b));
}

fn random_dfa(rng: &mut fastrand::Rng, states: usize, symbols: &str, finals: usize) -> Model {
    let cells =
        (0..states).flat_map(|from| symbols.chars().map(move |symbol| (from, Some(symbol))));
    let mut moves: Vec<_> =
        cells.map(|(from, symbol)| (from, symbol, rng.usize(..states))).collect();
    moves.retain(|_| rng.u8(..10) > 0);
    let moves = moves.into_iter().collect();
    Model { moves, finals: (0..finals).map(|_| rng.usize(..states)).collect() }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn passes_match_the_textbook(model in prop_oneof![models(8, "ab"), models(5, WIDE), models(30, "a")]) {
        check_passes(&model);
    }

    #[test]
    fn passes_match_the_textbook_beyond_one_word_and_beyond_bitsets(
        mut model in models(8, "abc"),
        padding in prop_oneof![60..700usize, 1030..1040usize],
    ) {
        // These states are in every subset that holds the start. Their moves make the NFA dense.
        let padded = (8..padding).flat_map(|state| [0, 8, state + 1].map(|to| (state, None, to)));
        model.moves.extend(padded.chain([(0, None, 8)]));
        check_passes(&model);
    }

    #[test]
    fn equal_languages_give_the_same_bytes(model in models(6, WIDE), seed: u64) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let [one, other] = [model.doubled(|| rng.bool()), model.determinize()].map(|model| minimal(&automaton(&model)));
        for format in [Format::Table, Format::Myhill, Format::Grammar, Format::Att, Format::Mata] {
            prop_assert_eq!(written(&one, format), written(&other, format));
        }
    }

    #[test]
    fn witnesses_are_the_first_shortest_words(left in models(6, "ab"), right in models(6, "abc")) {
        check_comparisons(&left, &right);
        check_comparisons(&left.determinize(), &right.determinize());
    }

    #[test]
    fn near_misses_get_shortest_witnesses(model in models(7, "ab"), seed: u64) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut twin = model.doubled(|| rng.bool());
        check_comparisons(&model, &twin);
        twin.moves.insert((rng.usize(..14), Some('a'), rng.usize(..14)));
        check_comparisons(&model, &twin);
        check_comparisons(&twin.determinize(), &model.minimize());
    }

    #[test]
    fn running_matches_the_textbook(model in models(6, "ab")) {
        let automaton = automaton(&model);
        for word in all_words() {
            prop_assert_eq!(automaton.accepts(&word), model.accepts(&word), "on {:?}", word);
        }
    }
}

#[test]
fn large_dfas_minimize_as_in_the_textbook() {
    let mut rng = fastrand::Rng::with_seed(7);
    // With few final states the hashed rounds give up early, and refinement does the work.
    for (states, symbols, finals) in [(6000, "ab", 3000), (3000, "abc", 1), (1500, "ab", 2)] {
        check_passes(&random_dfa(&mut rng, states, symbols, finals).doubled(|| rng.bool()));
    }
    let cycle = (0..300).map(|state| (state, Some('a'), (state + 1) % 300)).collect();
    check_passes(
        &Model { moves: cycle, finals: [0, 1, 100, 101, 200, 201].into() }.doubled(|| rng.bool()),
    );
}

#[test]
fn word_lists_minimize_as_in_the_textbook() {
    let (mut rng, mut model, mut states) = (fastrand::Rng::with_seed(8), Model::default(), 0);
    for _ in 0..600 {
        let end = (0..rng.usize(1..8)).fold(0, |from, _| {
            states += 1;
            model.moves.insert((from, Some(rng.char('a'..='c')), states));
            states
        });
        model.finals.insert(end);
    }
    check_passes(&model);
}
