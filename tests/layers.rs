//! Holds `src/` to the table in `docs/architecture.md`.

#![cfg(feature = "cli")]

mod common;

use common::{files, read};

/// What a module must not use, though it stands above it.
const STRANGERS: [(&str, &[&str]); 3] =
    [("passes", &["source", "diagnostic", "format"]), ("syntax", &["ir"]), ("draw", &["format"])];
/// Within these rows, a module may use the others.
const FRIENDS: [&str; 3] = ["diagnostic", "limits", "notation"];
const IO: [&str; 7] =
    ["std::fs", "std::env", "std::process", "stdin()", "stdout()", "stderr()", "println!"];

/// The modules of each row.
fn layers() -> Vec<Vec<String>> {
    let page = read("docs/architecture.md");
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| `"))
        .take_while(|line| line.starts_with('|'));
    let modules = |row: &str| {
        row.split('|')
            .nth(1)
            .expect("a cell")
            .split(',')
            .map(|name| name.trim_matches([' ', '`', '/']).to_owned())
            .collect()
    };
    rows.map(modules).collect()
}

/// The faults of the file at `path` within `src/`.
fn faults(path: &str, code: &str, layers: &[Vec<String>]) -> Vec<String> {
    let module = path.split(['/', '.']).next().expect("a name");
    // What `lib.rs` exports again has its home somewhere.
    let home = |name| match name {
        "Format" => "format",
        "Limits" => "limits",
        "Witness" => "passes",
        module => module,
    };
    let rank = |name: &str| layers.iter().position(|row| row.iter().any(|known| known == name));
    let Some(own) = rank(module) else { return vec![format!("{module} is not in the table")] };
    let code = code.split("#[cfg(test)]\nmod tests").next().unwrap_or_default();
    let code: String = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let used = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group[..group.find('}').unwrap_or(0)].split(',').map(str::trim).collect(),
        None => Vec::from_iter(rest.split(|c: char| !c.is_alphanumeric() && c != '_').next()),
    });
    let is_allowed = |&other: &&str| {
        let is_stranger =
            STRANGERS.iter().any(|(user, strangers)| *user == module && strangers.contains(&other));
        let is_above =
            rank(other).is_some_and(|rank| rank < own || rank == own && FRIENDS.contains(&module));
        other == module || is_above && !is_stranger
    };
    let does_io = matches!(module, "cli" | "lsp") || path == "api/build.rs";
    let io = IO.into_iter().filter(|call| !does_io && code.contains(call));
    used.map(home)
        .filter(|other| !is_allowed(other))
        .chain(io)
        .map(|other| format!("{path} uses {other}"))
        .collect()
}

#[test]
fn each_module_uses_only_those_above_it() {
    let (layers, mut found) = (layers(), Vec::new());
    for path in files("src") {
        let name = path.strip_prefix("src").unwrap().to_string_lossy().replace('\\', "/");
        // These tie the layers together, or are for tests.
        if !["lib.rs", "main.rs", "fast_path_tests.rs", "passes/testing.rs"].contains(&&*name) {
            found.extend(faults(&name, &read(&path), &layers));
        }
    }
    assert_eq!(found, Vec::<String>::new());
}

#[test]
fn the_check_finds_each_kind_of_fault() {
    for (path, code) in [
        ("ir/rows.rs", "use crate::passes::budget;"),
        ("read/csv.rs", "use crate::{Format, emit};"),
        ("syntax/ast.rs", "let x = crate::ir::Nfa::new();"),
        ("lsp/mod.rs", "use crate::cli::output;"),
        ("lower/file.rs", "std::fs::read(path)"),
        ("new/mod.rs", ""),
    ] {
        assert_eq!(faults(path, code, &layers()).len(), 1, "{code}");
    }
}
