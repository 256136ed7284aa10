//! Any grammar is either refused for its shape or accepts exactly what it derives.

use proptest::prelude::*;

use crate::config;
use crate::oracle::{Words, accepted_words, concatenation};

pub const HEADS: &str = "SABC";

/// For each nonterminal, its alternatives.
pub type Rules = Vec<Vec<String>>;

pub fn grammars() -> impl Strategy<Value = Rules> {
    let alternative = |shapes: &'static [&'static str]| {
        let pieces =
            (prop::sample::select(shapes), prop::collection::vec((0..2usize, 0..HEADS.len()), 4));
        pieces.prop_map(|(shape, choices)| {
            let piece = |(kind, (t, n)): (char, (usize, usize))| {
                if kind == 't' { &"ab"[t..=t] } else { &HEADS[n..=n] }
            };
            shape.chars().zip(choices).map(piece).collect::<String>()
        })
    };
    let rules = |shapes| {
        prop::collection::vec(prop::collection::vec(alternative(shapes), 1..4), HEADS.len())
    };
    // Letting a nonterminal use only itself and later ones makes nested groups common.
    let layered = |rules: Rules| -> Rules {
        let later = |head: usize, c: char| {
            HEADS
                .find(c)
                .map_or(c, |used| HEADS.as_bytes()[used.max(head + used % 2).min(3)].into())
        };
        (0..)
            .zip(rules)
            .map(|(head, rules)| {
                rules.iter().map(|rule| rule.chars().map(|c| later(head, c)).collect()).collect()
            })
            .collect()
    };
    prop_oneof![
        rules(&["", "t", "n", "tn", "ttn"]),
        rules(&["", "t", "n", "nt", "ntt"]),
        rules(&["", "t", "t", "tt", "n", "nt", "tn", "nn", "tnt", "ntn"]).prop_map(layered),
        rules(&["", "t", "t", "t", "tt", "tt", "nt", "tn", "nnn"]),
    ]
}

/// `spelling` is one of three ways to write the same.
pub fn source(rules: &Rules, spelling: u8) -> String {
    let spell = |rule: &String| match spelling {
        _ if rule.is_empty() => "ε".to_owned(),
        0 => rule.clone(),
        1 => rule.chars().flat_map(|c| [c, ' ']).collect(),
        _ => format!("ε{rule}"),
    };
    let line = |(head, rules): (char, &Vec<String>)| {
        format!("{head} -> {}\n", rules.iter().map(spell).collect::<Vec<_>>().join(" | "))
    };
    HEADS.chars().zip(rules).map(line).collect()
}

pub fn derived_words(rules: &Rules) -> Words {
    let mut words = vec![Words::new(); rules.len()];
    loop {
        let of = |c: char| {
            HEADS.find(c).map_or(Words::from([c.to_string()]), |used| words[used].clone())
        };
        let of_rule = |rule: &String| {
            rule.chars()
                .fold(Words::from([String::new()]), |so_far, c| concatenation(&so_far, &of(c)))
        };
        let next: Vec<Words> =
            rules.iter().map(|rules| rules.iter().flat_map(of_rule).collect()).collect();
        if next == words {
            return words.swap_remove(0);
        }
        words = next;
    }
}

/// Whether some group of mutually recursive nonterminals is neither right-linear nor left-linear.
fn has_mixed_group(rules: &Rules) -> bool {
    let all = || 0..rules.len();
    let mut reaches: Vec<Vec<bool>> = all()
        .map(|a| all().map(|b| a == b || rules[a].concat().contains(&HEADS[b..=b])).collect())
        .collect();
    for via in all() {
        reaches = all()
            .map(|a| all().map(|b| reaches[a][b] || (reaches[a][via] && reaches[via][b])).collect())
            .collect();
    }
    all().any(|a| {
        let in_group = |b: usize| reaches[a][b] && reaches[b][a];
        let recurs_in = |text: &str| text.chars().any(|c| HEADS.find(c).is_some_and(in_group));
        let group_rules = || {
            all().filter(|&b| in_group(b)).flat_map(|b| &rules[b]).filter(|rule| !rule.is_empty())
        };
        group_rules().any(|rule| recurs_in(&rule[1..]))
            && group_rules().any(|rule| recurs_in(&rule[..rule.len() - 1]))
    })
}

proptest! {
    #![proptest_config(config(800))]

    #[test]
    fn a_grammar_accepts_what_it_derives(rules in grammars(), spelling in 0..3u8) {
        match myhill::load("g.myh", source(&rules, spelling), &Default::default()) {
            Ok(document) => {
                prop_assert!(!has_mixed_group(&rules));
                let automaton = document.automaton(None, &Default::default()).expect("it is small");
                prop_assert_eq!(accepted_words(&automaton), derived_words(&rules));
            }
            Err(error) => {
                prop_assert!(has_mixed_group(&rules), "{}", error);
                prop_assert!(error.diagnostics().iter().all(|diagnostic| diagnostic.code() == "E301"));
            }
        }
    }
}
