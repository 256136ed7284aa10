//! `words` against running every short word, and through `run`.

use std::collections::BTreeMap;

use proptest::prelude::*;
use serde_json::Value;

use crate::common::Sandbox;
use crate::config;
use crate::oracle::models;
use crate::round_trips::sources;

fn answer(sandbox: &Sandbox, arguments: &str, input: &str) -> String {
    let arguments: Vec<&str> = arguments.split(' ').collect();
    String::from_utf8(sandbox.myhill(&arguments, input.as_bytes()).stdout).expect("text")
}

/// By length, and then in symbol order.
fn every_word(max_length: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(words.iter().flat_map(|word| ['a', 'b', 'c'].map(|c| format!("{word}{c}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer)
        .take(max_length + 1)
        .flatten()
        .collect()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn lists_and_counts_are_those_of_running_every_word(model in models(6, "abc"), rejected: bool) {
        let sandbox = Sandbox::new();
        sandbox.write("n.myh", model.to_source("abc"));
        let ask = |options| answer(&sandbox, &format!("words n.myh {options}{}", if rejected { " --rejected" } else { "" }), "");
        let mut expected = every_word(6);
        expected.retain(|word| model.accepts(word) != rejected);
        let lines: String = expected.iter().map(|word| if word.is_empty() { "ε\n".into() } else { format!("{word}\n") }).collect();
        prop_assert_eq!(ask("--max-length 6"), lines);
        prop_assert_eq!(ask("--max-length 6 --count"), format!("{}\n", expected.len()));
        // A finite language of so few states has fewer words than this.
        let listed = ask("--limit 3000").lines().count();
        prop_assert_eq!(ask("--count"), if listed == 3000 { "infinite\n".into() } else { format!("{listed}\n") });
    }

    #[test]
    fn long_counts_are_those_of_the_recurrence(model in models(4, "abc"), length in 300..1500usize) {
        const MODULUS: u64 = 1_000_000_000_000_000;
        let (sandbox, dfa) = (Sandbox::new(), model.determinize());
        let (mut level, mut total) = (BTreeMap::from([(0, 1)]), 0);
        for _ in 0..=length {
            total = dfa.finals.iter().filter_map(|state| level.get(state)).fold(total, |sum, words| (sum + words) % MODULUS);
            let mut next = BTreeMap::new();
            for (from, _, to) in &dfa.moves {
                let words = next.entry(*to).or_insert(0);
                *words = (*words + level.get(from).unwrap_or(&0)) % MODULUS;
            }
            level = next;
        }
        sandbox.write("n.myh", model.to_source("abc"));
        let count = answer(&sandbox, &format!("words n.myh --count --max-length {length}"), "");
        prop_assert_eq!(count[count.len().saturating_sub(16)..].trim().parse::<u64>()?, total);
    }

    #[test]
    fn equal_languages_give_equal_samples(model in models(5, "abc"), seed: u64) {
        let (sandbox, mut rng) = (Sandbox::new(), fastrand::Rng::with_seed(seed));
        let sample = |source| answer(&sandbox, &format!("words - --random 20 --max-length 9 --seed {seed}"), &{ source } as &String);
        let words = sample(model.to_source("abc"));
        prop_assert_eq!(&words, &sample(model.doubled(|| rng.bool()).to_source("abcxyz")));
        prop_assert!(words.lines().all(|word| word.len() <= 9 && model.accepts(word.trim_start_matches('ε'))));
    }

    #[test]
    fn run_reads_each_line_as_the_word_that_it_is(source in sources()) {
        let sandbox = Sandbox::new();
        sandbox.write("n.myh", source);
        let options = "words n.myh --rejected --limit 300";
        let lines = answer(&sandbox, options, "");
        prop_assert!(!lines.contains(|c: char| c.is_control() && !matches!(c, '\n' | '\t')));
        let words: Value = serde_json::from_str(&answer(&sandbox, &format!("{options} --json"), ""))?;
        let verdicts: Value = serde_json::from_str(&answer(&sandbox, "run n.myh --json", &lines))?;
        let read: Value = verdicts["results"].as_array().into_iter().flatten().map(|result| result["word"].clone()).collect();
        prop_assert_eq!(&read, &words["words"]);
        let verdicts = answer(&sandbox, "run n.myh", &answer(&sandbox, "words n.myh --limit 100", ""));
        prop_assert!(verdicts.lines().all(|line| line.starts_with("accepted")), "{}", verdicts);
    }
}

#[test]
fn run_accepts_every_line_of_awkward_languages() {
    let sandbox = Sandbox::new();
    for regex in [
        "/(?s)./ - /[\\u{3000}-\\u{10ffff}]/",
        "(' ' | a | b | `ab` | `abab` | `a b`){0,4}",
        "(a | b | `ab` | `a b` | 'ε' | '\\r' | '\\u{306}'){0,4}",
        "'⟨' \"U+0041\" '⟩' | '\\u{feff}' a | '\\u{212b}' | \"eps\"",
    ] {
        sandbox.write("r.myh", format!("regex R = {regex}"));
        let lines = answer(&sandbox, "words r.myh", "");
        let verdicts = answer(&sandbox, "run r.myh", &lines);
        let accepted = verdicts.lines().filter(|line| line.starts_with("accepted")).count();
        assert_eq!(format!("{accepted}\n"), answer(&sandbox, "words r.myh --count", ""), "{regex}");
        assert_eq!(
            accepted,
            lines.split('\n').collect::<std::collections::BTreeSet<_>>().len() - 1
        );
    }
}

#[test]
fn every_word_is_drawn_about_equally_often() {
    let sandbox = Sandbox::new();
    for options in ["re:a*|[b-e][ace]?x* --max-length 3", "re:a?a?a?|[b-e][ace]?"] {
        let mut tally = BTreeMap::<String, f64>::new();
        let all = answer(&sandbox, &format!("words {options}"), "");
        let drawn = answer(&sandbox, &format!("words {options} --random 40000 --seed 7"), "");
        drawn.lines().for_each(|word| *tally.entry(word.into()).or_default() += 1.0);
        assert_eq!(tally.len(), all.lines().count());
        let mean = 40000.0 / tally.len() as f64;
        assert!(tally.values().all(|count| (count - mean).abs() < 4.0 * mean.sqrt()), "{tally:?}");
    }
}
