//! The JSON table, its schema, and what was stored in each released version.

use std::sync::LazyLock;

use jsonschema::Validator;
use myhill::Format;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::common::read;
use crate::round_trips::sources;
use crate::{config, load, minimal, written};

static SCHEMA: LazyLock<Validator> = LazyLock::new(|| {
    jsonschema::validator_for(&parse(&read("docs/table.schema.json"))).expect("it is a schema")
});

fn parse(text: &str) -> Value {
    serde_json::from_str(text).expect("it is JSON")
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_table_fits_the_schema_and_reads_back_whole(source in sources()) {
        let original = load("n.myh", &source);
        for automaton in [minimal(&original), original] {
            let text = written(&automaton, Format::Json);
            prop_assert!(SCHEMA.is_valid(&parse(&text)), "{}", text);
            let indented = format!("{:#}", parse(&text));
            prop_assert_eq!(written(&load("other.json", &indented), Format::Json), text);
        }
    }
}

/// The file is what a released myhill wrote. It never changes.
#[test]
fn version_1_opens_whole() {
    let stored = read("tests/stored/version-1.json");
    assert!(SCHEMA.is_valid(&parse(&stored)));
    let expected = r#"nfa Stored {
  alphabet ["0-9α-ω😀], `+Noun`, coin, unused
  start p, "{p,q}"
  final 終わり
  p: [0-9] | coin -> {p, 終わり}, ε -> "{p,q}"
  "{p,q}": '"' | `+Noun` -> 終わり, [α-ω😀] -> p
}
"#;
    assert_eq!(written(&load("stored.json", &stored), Format::Myhill), expected);
}

/// It also refuses what a schema cannot see, such as an index past the end.
#[test]
fn the_reader_refuses_what_the_schema_does() {
    let table = parse(&read("tests/stored/version-1.json"));
    let places = [
        "",
        "/version",
        "/name",
        "/deterministic",
        "/classes",
        "/classes/0",
        "/classes/0/ranges",
        "/classes/0/ranges/0",
        "/classes/0/ranges/0/1",
        "/classes/0/names",
        "/classes/0/names/0",
        "/states",
        "/states/0",
        "/start",
        "/start/0",
        "/final",
        "/final/0",
        "/moves",
        "/moves/0",
        "/moves/0/0",
        "/moves/0/1",
        "/moves/0/2",
    ];
    let values = json!([
        null,
        false,
        -1,
        0,
        1.0,
        1.5,
        "",
        "#",
        "xy",
        [],
        [0],
        [0, 0, 0],
        [0, 0, 0, 0],
        ["#", "$"],
        {}
    ]);
    for (place, value) in places
        .iter()
        .flat_map(|place| values.as_array().unwrap().iter().map(move |value| (place, value)))
    {
        let mut changed = table.clone();
        *changed.pointer_mut(place).unwrap() = value.clone();
        let opens = myhill::load("t.json", changed.to_string(), &Default::default()).is_ok();
        let is_beyond_a_schema = ["/classes", "/states"].contains(place);
        assert!(
            opens == SCHEMA.is_valid(&changed) || !opens && is_beyond_a_schema,
            "{value} at {place}"
        );
    }
}
