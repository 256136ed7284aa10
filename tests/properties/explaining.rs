//! Each trace of `explain` ends where the fast passes do, and what it claims on the way is true.

use std::collections::BTreeSet;

use myhill::{Automaton, Format};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::grammars::{Rules, derived_words, grammars, source};
use crate::oracle::{MAX_LENGTH, Model, all_words, models};
use crate::regexes::{PRELUDE, regexes};
use crate::round_trips::sources;
use crate::{config, load, minimal, written};

/// `None` if the input is too large for it.
fn output(arguments: &str, source: &str) -> Option<String> {
    thread_local!(static SANDBOX: Sandbox = Sandbox::new());
    let arguments: Vec<&str> = arguments.split(' ').collect();
    let output = SANDBOX.with(|sandbox| sandbox.myhill(&arguments, source.as_bytes()));
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() || messages.contains("[E905]"), "{messages}");
    output.status.success().then(|| String::from_utf8(output.stdout).expect("it is UTF-8"))
}

fn answer(arguments: &str, source: &str) -> Option<Value> {
    Some(
        serde_json::from_str(&output(&format!("--json {arguments}"), source)?).expect("it is JSON"),
    )
}

fn last_step(arguments: &str, source: &str) -> Option<Value> {
    items(&answer(&format!("explain {arguments}"), source)?["steps"]).last().cloned()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().expect("a list")
}

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn word(symbols: &Value) -> String {
    items(symbols).iter().map(text).collect()
}

fn index(value: &Value) -> usize {
    value.as_u64().expect("a number") as usize
}

fn characters(set: &Value) -> Vec<Option<char>> {
    let end = |end: &Value| text(end).parse::<char>().expect("a character");
    let ranges = set["ranges"].as_array().into_iter().flatten();
    ranges
        .flat_map(|range| end(&range[0])..=end(&range[1]))
        .map(Some)
        .chain(set.is_null().then_some(None))
        .collect()
}

/// An automaton of a JSON answer, apart from its start.
fn model(automaton: &Value) -> Model {
    let moves = items(&automaton["moves"]).iter().flat_map(|step| {
        let class = step[1].as_u64().map_or(&Value::Null, |at| &automaton["classes"][at as usize]);
        characters(class).into_iter().map(|symbol| (index(&step[0]), symbol, index(&step[2])))
    });
    Model { finals: items(&automaton["final"]).iter().map(index).collect(), moves: moves.collect() }
}

fn state(automaton: &Value, name: &Value) -> usize {
    items(&automaton["states"]).iter().position(|known| known == name).expect("a state's name")
}

fn assert_same_language(left: &Automaton, right: &Automaton) {
    assert_eq!(left.distinguishing_word(right, &Default::default()).expect("they are small"), None);
}

/// `automaton` is the definition `operand` of `source`.
fn check_ends(operand: &str, source: &str, automaton: &Automaton) {
    for (step, command) in [
        ("nfa", "convert"),
        ("determinize", "determinize"),
        ("minimize", "minimize"),
        ("minimize --method table", "minimize"),
        ("minimize --method matrix", "minimize"),
    ] {
        if let Some(trace) = last_step(&format!("{step} -- {operand}"), source) {
            assert_eq!(
                Some(&trace["result"]),
                answer(&format!("{command} -- {operand}"), source).as_ref()
            );
        }
    }
    if let Some(trace) = last_step(&format!("grammar -- {operand}"), source) {
        let rules = load("g.myh", text(&trace["grammar"]));
        assert_eq!(
            written(&minimal(&rules), Format::Att),
            written(&minimal(automaton), Format::Att)
        );
    }
    if let Some(trace) = last_step(&format!("regex -- {operand}"), source) {
        assert_same_language(
            &load("r.myh", &format!("regex R = {}", text(&trace["regex"]))),
            automaton,
        );
    }
}

/// The parts of a grammar or a regex account for just the moves of its NFA.
fn check_moves(trace: &Value, parts: &str) {
    let nfa = &trace["result"];
    let edges = items(&trace[parts]).iter().flat_map(|part| items(&part["moves"]));
    let moves = edges.flat_map(|edge| {
        let [from, to] = ["from", "to"].map(|end| state(nfa, &edge[end]));
        characters(&edge["symbols"]).into_iter().map(move |symbol| (from, symbol, to))
    });
    assert_eq!(moves.collect::<BTreeSet<_>>(), model(nfa).moves);
}

/// The first word that leads just one of two states of a DFA to a final state.
fn separator(dfa: &Model, pair: [usize; 2]) -> Option<String> {
    let [p, q] = pair.map(|start| {
        let swap = |state: usize| {
            if state == start {
                0
            } else if state == 0 {
                start
            } else {
                state
            }
        };
        let moves = dfa.moves.iter().map(|&(from, symbol, to)| (swap(from), symbol, swap(to)));
        Model { finals: dfa.finals.iter().copied().map(swap).collect(), moves: moves.collect() }
    });
    p.first_word(&q, |a, b| a != b)
}

fn check_working(source: &str) -> Option<()> {
    let (rounds, table) =
        (last_step("minimize -", source)?, last_step("minimize --method table -", source)?);
    let (complete, dfa) = (&table["complete"], model(&table["complete"]));
    let pair = |names: &Value| [0, 1].map(|at| state(complete, &names[at]));
    let distance = |names: &Value| separator(&dfa, pair(names)).map(|word| word.len());
    let check_reason = |reason: &Value, round: usize| {
        let symbol = text(&reason["symbol"]).parse().ok();
        let mut moves = pair(&reason["pair"]).into_iter().zip(pair(&reason["targets"]));
        assert!(moves.all(|(from, to)| dfa.moves.contains(&(from, symbol, to))));
        assert_eq!(
            [&reason["pair"], &reason["targets"]].map(distance),
            [Some(round), Some(round - 1)]
        );
    };
    for mark in items(&table["marks"]) {
        let distance = distance(&mark["pair"]);
        assert_eq!(mark["round"], json!(distance));
        distance.filter(|&round| round > 0).inspect(|&round| check_reason(mark, round));
        for (k, round) in items(&rounds["rounds"]).iter().enumerate() {
            let holds_both =
                |block: &Value| items(&mark["pair"]).iter().all(|name| items(block).contains(name));
            assert_eq!(
                items(&round["blocks"]).iter().any(holds_both),
                distance.is_none_or(|d| d > k)
            );
        }
    }
    for (k, round) in items(&rounds["rounds"]).iter().enumerate() {
        items(&round["splits"]).iter().for_each(|split| check_reason(split, k));
    }
    Some(())
}

fn check_classes(language: &Model) -> Option<()> {
    let trace = last_step("classes -", &language.to_source("ab"))?;
    let words: Vec<String> =
        items(&trace["classes"]).iter().map(|class| word(&class["word"])).collect();
    let dfa = language.minimize();
    let after = |word: &str| {
        word.chars().try_fold(0, |from, c| {
            dfa.moves.iter().find(|m| (m.0, m.1) == (from, Some(c))).map(|m| m.2)
        })
    };
    // A state that does not exist is dead.
    let class_of =
        |word: &str| after(word).filter(|_| !dfa.finals.is_empty()).unwrap_or(usize::MAX - 1);
    for other in all_words() {
        let first =
            words.iter().find(|word| class_of(word) == class_of(&other)).expect("its class");
        assert!((first.len(), first) <= (other.len(), &other));
    }
    assert_eq!(items(&trace["separations"]).len(), words.len() * (words.len() - 1) / 2);
    for separation in items(&trace["separations"]) {
        let pair = [0, 1].map(|at| class_of(&words[index(&separation["pair"][at])]));
        assert_eq!(Some(word(&separation["suffix"])), separator(&dfa, pair));
    }
    Some(())
}

fn check_evidence(rules: &Rules, trace: &Value) {
    let derived = derived_words(rules);
    let rows = items(&trace["derived"]);
    for (prefix, row) in items(&trace["prefixes"]).iter().zip(rows) {
        for (suffix, verdict) in items(&trace["suffixes"]).iter().zip(items(row)) {
            let whole = word(prefix) + &word(suffix);
            assert!(whole.len() > MAX_LENGTH || *verdict == derived.contains(&whole), "{whole}");
        }
        assert!(items(row).contains(&json!(true)), "{prefix} begins no word");
    }
    assert_eq!(rows.iter().map(Value::to_string).collect::<BTreeSet<_>>().len(), rows.len());
    assert_eq!(trace["at_least"], rows.len().max(1));
    assert!(!rows.is_empty() || derived.is_empty());
}

fn check_names(source: &str) {
    let explained =
        |arguments: &str| output(&format!("explain {arguments} -"), source).expect("it is small");
    for (step, last_words) in [("regex", "is the answer.\n"), ("grammar", "is:\n")] {
        let text = explained(step);
        let (_, listing) =
            text.rsplit_once(last_words).or(text.rsplit_once("is empty.\n")).expect("an end");
        assert_same_language(&load("end.myh", listing), &load("n.myh", source));
    }
    let [text, markdown, latex, html] = ["text", "markdown", "latex", "html"]
        .map(|to| explained(&format!("classes --layout row --to {to}")));
    for page in [&text, &markdown, &latex, &html] {
        assert!(
            !page.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}'),
            "{:?}",
            page
        );
    }
    let body = &html[html.find("<body>").expect("a body")..html.len() - "</html>\n".len()];
    assert!(roxmltree::Document::parse(body).is_ok(), "{}", body);
}

fn check_regex(regex: &str) {
    let automaton = |regex: &str| {
        let document = myhill::load("r.myh", format!("{PRELUDE}{regex}"), &Default::default());
        document
            .and_then(|document| document.automaton(Some("R"), &Default::default()))
            .expect("it reads")
    };
    let source = format!("{PRELUDE}{regex}");
    check_ends("-:R", &source, &automaton(regex));
    if let Some(trace) = last_step("nfa -- -:R", &source) {
        check_moves(&trace, "replacements");
        assert_same_language(
            &automaton(text(&trace["replacements"][0]["arrow"]["regex"])),
            &automaton(regex),
        );
    }
}

fn check_all_subsets(model: &Model) {
    let trace =
        last_step("determinize --all-subsets -", &model.to_source("ab")).expect("it is small");
    let all = items(&trace["all_subsets"]);
    assert_eq!(all.len(), 1 << load("n.myh", &model.to_source("ab")).state_count());
    assert_eq!(
        all.iter().filter(|row| !row["state"].is_null()).count(),
        items(&trace["rows"]).len()
    );
    assert!(items(&trace["rows"]).iter().all(|row| all.contains(row)));
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn automata_end_as_in_the_fast_passes(
        model in prop_oneof![models(7, "ab"), models(4, "abcdefghij")],
        second_start in 0..4usize,
    ) {
        let source = model.to_source("a-j").replace("start 0", &format!("start 0, {second_start}"));
        check_ends("-", &source, &load("n.myh", &source));
    }

    #[test]
    fn rounds_marks_and_classes_are_those_of_the_definitions(model in models(6, "ab"), seed: u64) {
        let mut rng = fastrand::Rng::with_seed(seed);
        for model in [model.determinize().doubled(|| rng.bool()), model] {
            check_working(&model.to_source("ab"));
            check_classes(&model);
        }
    }

    #[test]
    fn awkward_names_stay_text(source in sources()) {
        check_names(&source);
    }

    #[test]
    fn all_subsets_hold_the_reachable_ones(model in models(5, "ab")) {
        check_all_subsets(&model);
    }

    #[test]
    fn regexes_end_as_in_the_fast_passes((regex, _) in regexes()) {
        check_regex(&regex);
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn grammars_end_as_in_the_fast_passes_or_in_true_evidence(rules in grammars()) {
        let source = source(&rules, 0);
        if myhill::load("g.myh", source.clone(), &Default::default()).is_err() {
            check_evidence(&rules, &last_step("classes --max-length 3 -", &source).expect("it is small"));
        } else if let Some(trace) = last_step("nfa -", &source) {
            check_moves(&trace, "rules");
            check_ends("-", &source, &load("g.myh", &source));
        }
    }
}

#[test]
fn bounds_are_the_known_numbers_of_classes() {
    for (rules, classes) in [
        // Each word has a class of its own, so the table fills up.
        ("S -> aSa | bSb | a | b | ε", 12),
        ("S -> aSb | ab", 6),
        ("S -> aSbS | ε", 4),
        // Every prefix is a word here, so only longer suffixes tell them apart.
        ("S -> aSb | aS | ε", 6),
        ("S -> SS | a | b", 2),
        ("S -> aSb", 1),
    ] {
        let trace = last_step("classes --max-length 3 -", rules).expect("it is small");
        assert_eq!(trace["at_least"], classes, "{rules}");
    }
}
