//! Every regex operator, against its meaning on sets of short words.

use proptest::prelude::*;

use crate::oracle::{MAX_LENGTH, Words, accepted_words, all_words, concatenation, powers};
use crate::{config, load, minimal, written};

/// What stands before a regex's text in its file.
pub const PRELUDE: &str = "alphabet a, b\ngrammar Named { S -> baA; A -> b | ε }\nregex R = ";

/// A regex's text, and its words.
pub fn regexes() -> impl Strategy<Value = (String, Words)> {
    let leaves: [(&str, &[&str]); 10] = [
        ("a", &["a"]),
        ("b", &["b"]),
        ("ε", &[""]),
        ("∅", &[]),
        (".", &["a", "b"]),
        ("[^a]", &["b"]),
        ("\"ab\"", &["ab"]),
        ("(ab?)", &["a", "ab"]),
        ("/^(b|aa?)$/", &["b", "a", "aa"]),
        ("Named", &["ba", "bab"]),
    ];
    let leaves = leaves.map(|(text, words)| {
        (text.to_owned(), words.iter().map(|&word| word.to_owned()).collect())
    });
    prop::sample::select(leaves.to_vec()).prop_recursive(5, 24, 2, |inner| {
        (0..14u8, inner.clone(), inner).prop_map(
            |(operator, (x, xs), (y, ys)): (u8, (String, Words), (String, Words))| match operator {
                0 | 1 => (format!("({x} {y})"), concatenation(&xs, &ys)),
                2 => (format!("({x} | {y})"), &xs | &ys),
                3 => (format!("({x} & {y})"), &xs & &ys),
                4 => (format!("({x} - {y})"), &xs - &ys),
                5 => (format!("(~{x})"), &all_words() - &xs),
                6 => (format!("{x}*"), powers(&xs, 0..=MAX_LENGTH)),
                7 => (format!("{x}^+"), powers(&xs, 1..=MAX_LENGTH)),
                8 => (format!("{x}?"), powers(&xs, 0..=1)),
                9 => (format!("{x}{{1,3}}"), powers(&xs, 1..=3)),
                10 => (format!("{x}{{2,}}"), powers(&xs, 2..=MAX_LENGTH)),
                12 => {
                    let removed = ["", "a", "ab", "bb"].map(String::from).into();
                    (format!("({x} - a - ε - ab - {y} - bb)"), &(&xs - &ys) - &removed)
                }
                11 => (format!("({x}^2 {y}{{0}})"), powers(&xs, 2..=2)),
                _ => {
                    (format!("{x}^R"), xs.iter().map(|word| word.chars().rev().collect()).collect())
                }
            },
        )
    })
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn a_regex_accepts_its_words((text, words) in regexes()) {
        let source = format!("{PRELUDE}{text}");
        let document = myhill::load("r.myh", source, &Default::default()).expect("it has no error");
        let automaton = document.automaton(Some("R"), &Default::default()).expect("it is small");
        prop_assert_eq!(&accepted_words(&automaton), &words);
        prop_assert_eq!(&accepted_words(&minimal(&automaton)), &words);
        let printed = written(&automaton, myhill::Format::Regex);
        prop_assert_eq!(load("p.myh", &printed).distinguishing_word(&automaton, &Default::default())?, None, "{}", printed);
    }
}

#[test]
fn spellings_mean_what_the_manual_says() {
    for (text, plain) in [
        ("cd*|e", "/(c(d*))|e/"),
        ("~ab*", "/(a[ab]+|b[ab]*)?/"),
        ("~a*", "/[ab]*b[ab]*/"),
        ("\"ab\"*", "/(ab)*/"),
        ("a|b&c", "/a/"),
        ("a|b-a|c", "/[bc]/"),
        ("a^12", "/a{12}/"),
        ("a^1 2", "/a2/"),
        ("a²b⁺·c^{2}", "/aab+cc/"),
        ("(a+b)*∩Σ Σ∪c", "/[ab]{2}|c/"),
        ("a+|(b+)", "/a+|b+/"),
        ("aεb eps 'eps'", "/abeps/"),
        ("‘+’ “a b” 𝜀", r"/\+a b/"),
        ("[a\u{306}-ą]", "/[ăĄą]/"),
        (r"[\]\-\x41]", r"/[\]\-A]/"),
        ("/a\\/[/]/", "'a//'"),
    ] {
        let alphabet = if text.contains('~') { "alphabet a, b\n" } else { "" };
        let [left, right] =
            [text, plain].map(|regex| load("r.myh", &format!("{alphabet}regex R = {regex}")));
        assert_eq!(left.distinguishing_word(&right, &Default::default()).unwrap(), None, "{text}");
    }
}
