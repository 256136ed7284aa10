//! The life cycle, diagnostics as the text changes, costly work, and bad input.

use serde_json::{Value, json};

use crate::client::{Client, URI, list, position};
use crate::common::{Sandbox, files, read};

/// Neither the assertion nor the size of `R` is found in any time that a test would wait.
const BLOW_UP: &str = "regex ‸R = (a|b)*a(a|b){40}\nregex Worse = ~(a R)b\nassert Worse == R\nassert S rejects a\nS -> a | a";

#[test]
fn the_life_cycle_is_that_of_the_protocol() {
    let mut client = Client::bare(&["--stdio"]);
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(client.request("initialize", json!({}))["result"]["serverInfo"]["name"], "myhill");
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));

    let mut client = Client::start(&[]);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
    let mut client = Client::with(BLOW_UP);
    drop(client.server.stdin.take());
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}

#[test]
fn diagnostics_are_those_of_check() {
    let (sandbox, mut client) = (Sandbox::new(), Client::start(&[]));
    for path in files("samples")
        .iter()
        .filter(|path| path.starts_with("samples/wrong") || path.ends_with("four-ways.myh"))
    {
        let run = sandbox.run(&format!("myhill check {} --message-format json", path.display()));
        let expected: Vec<Value> = run.text[run.messages_at..]
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect();
        client.set(&read(path));
        // On a busy machine, the assertions come a moment after the rest.
        let found = std::iter::repeat_with(|| client.diagnostics(""))
            .find(|found| found.len() == expected.len())
            .unwrap();
        for (found, expected) in found.iter().zip(&expected) {
            assert_eq!((&found["code"], &found["source"]), (&expected["code"], &json!("myhill")));
            assert_eq!(
                found["message"].as_str().unwrap().lines().next(),
                expected["message"].as_str()
            );
            assert_eq!(found["range"]["start"]["line"], expected["line"].as_u64().unwrap() - 1);
            assert_eq!(
                list(&found["relatedInformation"]).len() + 1,
                list(&expected["labels"]).len()
            );
        }
    }
}

#[test]
fn a_failed_assertion_has_its_counterexample_and_its_trace() {
    let mut client = Client::with(&read("samples/wrong/homework.myh"));
    let failure = &client.diagnostics("E501")[0];
    assert_eq!((client.slice(&failure["range"]), &failure["severity"]), ("G == D", &json!(1)));
    assert!(failure["message"].as_str().unwrap().contains("a shortest counterexample is `bcc`"));
    let step = &failure["relatedInformation"][0];
    assert_eq!(
        (client.slice(&step["location"]["range"]), &step["message"]),
        ("bB", &json!("step 1 reads `b`"))
    );
}

#[test]
fn edits_and_places_count_utf_16_units() {
    let mut client = Client::with("// a\u{2028}S -> b\r\nS -> '😀字' a\rS -> c");
    assert_eq!(client.diagnostics(""), Vec::<Value>::new());
    let at = |line, character| json!({ "line": line, "character": character });
    let changes = json!([
        { "range": { "start": at(1, 12), "end": at(1, 12) }, "text": "𝔘" },
        { "range": { "start": at(1, 11), "end": at(1, 12) }, "text": "é" },
        { "range": { "start": at(2, 5), "end": at(9, 99) }, "text": "S" },
    ]);
    client.version += 1;
    client.notify(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": changes }),
    );
    assert_eq!(
        client.diagnostics("E201")[0]["range"],
        json!({ "start": at(1, 12), "end": at(1, 14) })
    );

    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(
        client.wait(|note| note["params"]["uri"] == URI)["params"]["diagnostics"],
        json!([])
    );
}

#[test]
fn a_blow_up_holds_nothing_up_and_an_edit_cancels_it() {
    // With these limits, only cancelling ends the work.
    let mut client = Client::start(&["--timeout", "1000", "--max-memory", "15G"]);
    let cursor = client.set(BLOW_UP);
    assert_eq!(client.diagnostics("")[0]["code"], "W013");
    assert_eq!(client.diagnostics("E501").len(), 2);
    let hover = json!({ "textDocument": { "uri": URI }, "position": cursor });
    let (cancelled, outdated) = (
        client.begin("textDocument/hover", hover.clone()),
        client.begin("textDocument/hover", hover),
    );
    client.notify("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(client.wait(|reply| reply["id"] == cancelled)["error"]["code"], -32800);
    // This one is too slow for the quick lane, so it waits behind the blow-up unless that is cancelled.
    client.set("assert ~((a|b)*a(a|b){16})a == ε");
    assert_eq!(client.wait(|reply| reply["id"] == outdated)["error"]["code"], -32801);
    assert_eq!(client.diagnostics("E501").len(), 1);
}

#[test]
fn a_blow_up_ends_at_the_limits_with_a_warning() {
    let mut client = Client::start(&["--max-states", "5000"]);
    let hover = client.ask_at("hover", BLOW_UP)["contents"]["value"].to_string();
    assert!(hover.contains("too large to build") && hover.contains(&"a".repeat(41)), "{hover}");
    let undecided = client.diagnostics("E901").remove(1);
    assert_eq!(
        (client.slice(&undecided["range"]), &undecided["severity"]),
        ("Worse == R", &json!(2))
    );
}

#[test]
fn a_malformed_request_gets_an_error_and_the_server_goes_on() {
    let mut client = Client::with("S -> a");
    let about = json!({ "uri": URI });
    for (method, params, code) in [
        ("no/such", json!({}), -32601),
        ("textDocument/hover", json!([1]), -32602),
        (
            "textDocument/hover",
            json!({ "textDocument": about, "position": { "line": -1 } }),
            -32602,
        ),
        ("textDocument/definition", json!({ "textDocument": { "uri": "file:///other" } }), -32602),
        (
            "textDocument/rename",
            json!({ "textDocument": about, "position": position("", 0) }),
            -32602,
        ),
    ] {
        assert_eq!(client.request(method, params)["error"]["code"], code, "{method}");
    }
    let deep = "[".repeat(100_000);
    for (body, id, code) in [
        ("{\"id\":", Value::Null, -32700),
        (&deep, Value::Null, -32700),
        ("[]", Value::Null, -32600),
        (r#"{"id":"x","method":5}"#, json!("x"), -32600),
    ] {
        client.send(body);
        assert_eq!(
            client.wait(|reply| reply.get("error").is_some() && reply["id"] == id)["error"]["code"],
            code
        );
    }
    for frame in [
        &b"Content-Length: 99999999999999\r\n\r\n{}"[..],
        b"Content-Length: 2\r\n\r\n\xff\xfe",
        b"Hello\r\n\r\n",
    ] {
        client.write(frame);
        assert_eq!(client.wait(|reply| reply.get("error").is_some())["error"]["code"], -32700);
    }
    client.notify("textDocument/didChange", json!({ "textDocument": about, "contentChanges": 5 }));
    client.wait(|note| note["method"] == "window/logMessage");
    assert_eq!(client.ask("documentSymbol", json!({}))[0]["name"], "S");
}

#[test]
fn every_request_has_an_answer_in_a_half_typed_file() {
    let slips = [
        "", "", " ", "\n", "\r", "'", "\"", "{", "}", ";", "#", "/", "<", "->", ":", ",", "😀",
        "a\u{306}", "\u{306}", "\u{2028}", "dfa ", "regex ",
    ];
    let texts: Vec<String> = files("samples")
        .iter()
        .filter(|path| path.extension().is_some_and(|end| end == "myh"))
        .map(read)
        .collect();
    let (mut client, mut rng) = (Client::start(&[]), fastrand::Rng::with_seed(7));
    for _ in 0..std::env::var("PROPTEST_CASES").map_or(400, |cases| cases.parse().unwrap()) {
        let mut text = rng.choice(&texts).unwrap().clone();
        let mut at = 0;
        for _ in 0..rng.u8(1..4) {
            at = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(at + rng.choice([0, 3, 30, 3000]).unwrap());
            text.replace_range(at..end, rng.choice(slips).unwrap());
        }
        client.set(&text);
        let cursor = position(&text, at);
        let params = json!({ "position": cursor, "range": { "start": position(&text, 0), "end": cursor }, "newName": "x1" });
        for method in [
            "hover",
            "definition",
            "references",
            "documentHighlight",
            "documentSymbol",
            "prepareRename",
            "semanticTokens/full",
        ] {
            client.ask(method, params.clone());
        }
        // `apply` fails on a range that is not in the text.
        for action in list(&client.ask("codeAction", params.clone())) {
            assert_ne!(client.apply(list(&action["edit"]["changes"][URI])), text, "{action}");
        }
        for item in list(&client.ask("completion", params.clone())) {
            assert!(
                client.apply(&[item["textEdit"].clone()]).contains(item["label"].as_str().unwrap())
            );
        }
        let renamed = client.reply("rename", params.clone());
        assert!(
            renamed["error"]["code"] == -32803
                || client.apply(list(&renamed["result"]["changes"][URI])).contains("x1")
        );
        client.diagnostics("");
    }
}
