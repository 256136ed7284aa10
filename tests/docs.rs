//! Runs the examples in the README, the docs and every `--help`.
//!
//! In a `console` block each `$` line must print what follows it. A `myh` block must check without
//! a warning, and one marked `myh title=PATH` must be that file. A picture must be the file of
//! its name that the page's commands write. A block marked `file=PATH` is saved for later commands.

#![cfg(feature = "cli")]

mod common;

use common::{Sandbox, files, is_installed, read, root};

/// Each fenced block's info string and body.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

#[test]
fn examples_in_the_pages_hold() {
    let mut examples = 0;
    for path in files("docs").into_iter().chain(["README.md".into()]) {
        let (sandbox, page) = (Sandbox::new(), read(&path));
        for (info, body) in blocks(&page) {
            if let Some(file) = info.strip_prefix("myh title=") {
                assert_eq!(body, read(file).trim_end());
            } else if let Some((_, file)) = info.split_once(" file=") {
                sandbox.write(file, body);
            } else if info == "myh" {
                sandbox.write("example.myh", body);
                let run = sandbox.run("myhill check example.myh --deny-warnings");
                assert_eq!(run.status, 0, "{}: {}", path.display(), run.text);
            } else if info == "console" {
                for example in format!("\n{body}").split("\n$ ").skip(1) {
                    let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
                    if line.starts_with("python3") && !is_installed("python3", "--version") {
                        continue;
                    }
                    let run = sandbox.run(&line.replace("cargo run --release --", "myhill"));
                    // On a terminal, either stream may come first.
                    let (answer, messages) = run.text.split_at(run.messages_at);
                    let orders = [run.text.clone(), format!("{messages}{answer}")];
                    let holds = orders.iter().any(|text| lines(text).eq(lines(expected)));
                    assert!(holds, "{}: {line}\n{}", path.display(), run.text);
                    examples += 1;
                }
            }
        }
        for image in page.lines().filter(|line| line.starts_with("![")) {
            let link = image.trim_end_matches(')').rsplit('(').next().unwrap();
            let drawn = std::fs::read_to_string(sandbox.path(link.trim_start_matches("docs/")));
            assert_eq!(read(path.with_file_name(link)), drawn.unwrap(), "{link} is out of date");
        }
    }
    assert!(examples >= 10, "only {examples} examples were found");
}

#[test]
#[ignore = "it builds the library again, without the command; CI runs it"]
fn the_build_script_of_the_manual_works() {
    let (sandbox, page) = (Sandbox::new(), read("docs/programs.md"));
    for (info, body) in blocks(&page) {
        let body = body.replace("../myhill", &root().display().to_string());
        info.split_once(" file=").inspect(|(_, file)| sandbox.write(file, body));
    }
    sandbox.write("Cargo.lock", read("Cargo.lock"));
    let cargo = format!(
        "cargo run --offline --quiet --target-dir '{}/build-script'",
        env!("CARGO_TARGET_TMPDIR")
    );
    assert_eq!(sandbox.run(&cargo).text, "Some(7)\n");
    assert!(!sandbox.run("cargo tree --offline").text.contains("clap"));

    sandbox.write("number.myh", "regex Number = [0-9]*\nassert Number rejects ε");
    let run = sandbox.run(&cargo);
    assert!(run.status != 0 && run.text.contains("2 │ assert Number rejects ε"), "{}", run.text);
}

#[test]
fn the_example_reports_as_a_build_script_would() {
    let profile = std::path::Path::new(env!("CARGO_BIN_EXE_myhill")).parent().unwrap();
    let example = profile.join("examples/build_script").display().to_string();
    if !is_installed(&example, "--help") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("spare.myh", "S -> aS | b\nA -> a");
    let run = sandbox.run(&format!("'{example}' spare.myh S out.rs"));
    assert!(
        run.text.starts_with("cargo:rerun-if-changed=spare.myh\ncargo:warning=spare.myh:2:1: ")
    );
    let expected = sandbox.myhill(&["minimize", "spare.myh", "--to", "rust"], b"").stdout;
    assert_eq!(std::fs::read(sandbox.path("out.rs")).unwrap(), expected);

    let run = sandbox.run(&format!("'{example}' samples/wrong/homework.myh D out.rs"));
    assert!(run.status == 1 && run.text.contains("^^^^^^ a shortest counterexample is `bcc`"));
    assert_eq!(std::fs::read(sandbox.path("out.rs")).unwrap(), expected);
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_end().lines().map(str::trim_end)
}

#[test]
fn every_help_has_an_example_that_works() {
    let sandbox = Sandbox::new();
    let overview = sandbox.run("myhill --help").text;
    let commands =
        overview.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let names =
        commands.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    let manual = read("docs/commands.md");
    for name in names.chain([""]) {
        let help = sandbox.run(&format!("myhill {name} --help")).text;
        let examples: Vec<&str> = help
            .split("\nExample")
            .nth(1)
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("  "))
            .collect();
        assert!(!examples.is_empty(), "{name} has no example");
        for example in examples {
            let run = sandbox.run(example);
            assert!(run.status == 0 && !run.text.contains("warning"), "{example}: {}", run.text);
        }
        for flag in help.split_whitespace().filter(|word| word.starts_with("--") && word.len() > 2)
        {
            assert!(manual.contains(flag), "{flag} is not in the manual");
        }
    }
}
