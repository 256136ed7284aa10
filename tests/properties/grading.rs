//! `grade` on a random class in every format, against the textbook algorithms.

use myhill::Format;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::oracle::{MAX_LENGTH, Model, all_words, models};
use crate::{config, load, written};

const FORMATS: [Format; 7] = {
    use Format::*;
    [Myhill, Grammar, Table, Markdown, Csv, Jflap, CourseNfa]
};

fn expected(key: &Model, submission: &Model) -> Value {
    let word = |is_wanted| {
        submission.first_word(key, is_wanted).map(|word| word.chars().collect::<Vec<_>>())
    };
    let [accepted, rejected] = [word(|own, key| own && !key), word(|own, key| !own && key)];
    let right =
        all_words().iter().filter(|word| key.accepts(word) == submission.accepts(word)).count();
    let verdict = if accepted.is_none() && rejected.is_none() { "correct" } else { "wrong" };
    json!([verdict, accepted, rejected, right])
}

proptest! {
    #![proptest_config(config(25))]

    #[test]
    fn verdicts_words_shares_and_groups(key in models(3, "ab"), class in prop::collection::vec(models(3, "ab"), 30)) {
        let sandbox = Sandbox::new();
        sandbox.write("key.myh", key.to_source("ab"));
        for (index, model) in class.iter().enumerate() {
            // Neither the format nor the declared alphabet may change a group.
            let automaton = load("n.myh", &model.to_source(["ab", "abc"][index % 2]));
            sandbox.write(format!("class/{index:02}"), written(&automaton, FORMATS[index % FORMATS.len()]));
        }
        let output = sandbox.myhill(&["grade", "key.myh", "class", "--json", "--max-length", &MAX_LENGTH.to_string()], b"");
        let report: Value = serde_json::from_slice(&output.stdout)?;
        let result = |index: usize| &report["results"][index];
        for (index, model) in class.iter().enumerate() {
            let right = result(index)["share"].as_f64().map(|share| (share * all_words().len() as f64).round() as usize);
            let found = json!([result(index)["verdict"], result(index)["wrongly_accepted"], result(index)["wrongly_rejected"], right]);
            prop_assert_eq!(found, expected(&key, model));
            for (other, earlier) in class[..index].iter().enumerate() {
                let is_same_mistake = result(index)["verdict"] == "wrong" && model.first_word(earlier, |a, b| a != b).is_none();
                let group = &result(index)["group"];
                prop_assert_eq!(!group.is_null() && *group == result(other)["group"], is_same_mistake);
            }
        }
    }
}
