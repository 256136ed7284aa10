//! foma and OpenFST on the files `in.att` and `twin.att`.

use std::collections::{BTreeSet, HashMap};
use std::{fs, io};

use crate::measure::Job;

const OPENFST: &str = "cut -f1-3 in.att | fstcompile --acceptor --isymbols=symbols | fstrmepsilon \
    | fstdeterminize | fstminimize | fstprint --acceptor > openfst.att";

pub fn foma(commands: &[&str]) -> Job {
    let script = commands.iter().flat_map(|&command| ["-e", command]);
    Job::new(&["foma", "-q"].into_iter().chain(script).chain(["-s"]).collect::<Vec<_>>())
}

pub fn foma_minimize() -> Job {
    foma(&["read att in.att", "minimize net", "write att foma.att"]).writing("foma.att")
}

pub fn foma_equiv(left: &str, right: &str) -> Job {
    let read = |file| format!("read att {file}");
    foma(&[&read(left), "minimize net", &read(right), "minimize net", "test equivalent"])
}

/// Also writes the symbol table that OpenFST needs.
pub fn openfst_minimize() -> io::Result<Job> {
    let att = fs::read_to_string("in.att")?;
    let labels: BTreeSet<&str> = att.lines().filter_map(|line| line.split('\t').nth(2)).collect();
    let symbols = ["@0@"].into_iter().chain(labels.into_iter().filter(|&label| label != "@0@"));
    let table: String =
        symbols.zip(0..).map(|(label, number)| format!("{label}\t{number}\n")).collect();
    fs::write("symbols", table)?;
    Ok(Job::new(&["bash", "-o", "pipefail", "-c", OPENFST]).writing("openfst.att"))
}

/// Has foma confirm that `myhill.att` equals its own result in language and size.
pub fn confirm_minimal() -> io::Result<()> {
    let (ours, theirs) = (reachable_states("myhill.att")?, reachable_states("foma.att")?);
    let verdict =
        foma(&["read att myhill.att", "read att foma.att", "test equivalent"]).answer()?;
    if ours != theirs || !verdict.contains("1 (1 = TRUE") {
        return Err(io::Error::other(format!(
            "myhill has {ours} states, and foma {theirs}: {verdict}"
        )));
    }
    Ok(())
}

/// foma keeps the unreachable states of a DFA.
fn reachable_states(file: &str) -> io::Result<usize> {
    let (att, mut targets) = (fs::read_to_string(file)?, HashMap::<&str, Vec<&str>>::new());
    for mut fields in att.lines().map(|line| line.split('\t')) {
        targets.entry(fields.next().unwrap_or_default()).or_default().extend(fields.next());
    }
    let (mut pending, mut count) = (vec!["0"], 0);
    while let Some(state) = pending.pop() {
        count += usize::from(targets.remove(state).map(|next| pending.extend(next)).is_some());
    }
    Ok(count)
}
