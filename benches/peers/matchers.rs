//! A generated Rust matcher on one long word, beside a dense DFA from `regex-automata`.

use std::hint::black_box;
use std::ops::RangeInclusive;
use std::time::Instant;
use std::{fs, io};

use fastrand::Rng;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input};

use crate::Settings;
use crate::contests::duel;
use crate::measure::{Cost, Job, median};
use crate::report::heading;

const BYTES: usize = 32 << 20;

/// Prints the verdict and the seconds, without the time for reading.
const DRIVER: &str = r#"
mod matcher { include!("matcher.rs"); }
fn main() {
    let word = std::fs::read_to_string("word").unwrap();
    let start = std::time::Instant::now();
    let verdict = std::hint::black_box(matcher::accepts(std::hint::black_box(&word)));
    print!("{verdict} {}", start.elapsed().as_secs_f64());
}"#;

pub fn compare(settings: &Settings) -> io::Result<()> {
    heading(
        "The Rust matcher on 32 MiB, beside a dense DFA from `regex-automata`",
        &["language", "myhill ms", "peer ms", "speed-up"],
    );
    let mut rng = Rng::with_seed(settings.seed[0]);
    // Runs of about so many characters, each from one of the ranges.
    let mut text = |ranges: &[RangeInclusive<char>], run: usize, bytes: usize| {
        let mut text = String::new();
        while text.len() < bytes {
            let range = &ranges[rng.usize(..ranges.len())];
            (0..rng.usize(1..2 * run)).for_each(|_| text.push(rng.char(range.clone())));
        }
        text
    };
    let (scripts, digits) = (['a'..='z', 'α'..='ω', 'а'..='я', '一'..='龥'], ['0'..='9']);
    let name = "x".to_owned() + &text(&['a'..='z', 'A'..='Z', '0'..='9', '_'..='_'], 1, BYTES);
    let number = ["-1", ".", "e+"].map(|sign| sign.to_owned() + &text(&digits, 1, BYTES / 3));
    let rows = [
        ("an identifier", "[A-Za-z_][A-Za-z0-9_]*", name),
        ("a number", r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", number.concat()),
        (r"`\p{L}+`, on Greek", r"\p{L}+", text(&scripts[1..2], 1, BYTES)),
        (r"`\p{L}+`, on four scripts mixed at random", r"\p{L}+", text(&scripts, 1, BYTES)),
        (
            "`[ab]*abb`, which keeps changing state",
            "[ab]*abb",
            text(&['a'..='b'], 1, BYTES) + "abb",
        ),
    ];
    fs::write("driver.rs", DRIVER)?;
    for (name, pattern, word) in rows {
        duel(name, race(settings, pattern, &word)?);
    }
    Ok(())
}

fn race(settings: &Settings, pattern: &str, word: &str) -> io::Result<[Cost; 2]> {
    fs::write("word", word)?;
    settings.myhill(&["minimize", &format!("re:/{pattern}/"), "-o", "matcher.rs"]).answer()?;
    Job::new(&["rustc", "--edition=2024", "-Copt-level=3", "driver.rs"]).answer()?;
    let config = dense::Config::new().start_kind(StartKind::Anchored).minimize(true);
    // With the end in the pattern, the peer stays in its fastest loop.
    let peer = dense::Builder::new().configure(config).build(&format!(r"(?:{pattern})\z"));
    let peer = peer.map_err(io::Error::other)?;

    let mut samples = [Vec::new(), Vec::new()];
    for _ in 0..3 * settings.runs {
        let answer = Job::new(&["./driver"]).answer()?;
        let start = Instant::now();
        let found = peer.try_search_fwd(&Input::new(black_box(word)).anchored(Anchored::Yes));
        samples[1].push(start.elapsed().as_secs_f64());
        let seconds = answer.strip_prefix("true ").filter(|_| matches!(found, Ok(Some(_))));
        let seconds = seconds.ok_or_else(|| io::Error::other("a matcher rejects the word"))?;
        samples[0].push(seconds.parse().map_err(io::Error::other)?);
    }
    Ok(samples.map(|samples| Cost { seconds: median(samples), megabytes: 0.0 }))
}
