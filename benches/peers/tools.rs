//! The three contestants as whole processes, and the check of myhill's answer.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{fs, io};

pub const MYHILL: &str = env!("CARGO_BIN_EXE_myhill");
const OPENFST: &str = "cut -f1-3 in.att | fstcompile --acceptor --isymbols=symbols | fstrmepsilon | fstdeterminize | fstminimize | fstprint --acceptor > openfst.att";

#[derive(Clone, Copy)]
pub enum Tool {
    Myhill,
    Foma,
    OpenFst,
}

pub struct Measurement {
    pub seconds: f64,
    /// Of the largest process, which flatters a pipeline.
    pub peak_megabytes: f64,
}

impl Tool {
    pub const ALL: [Tool; 3] = [Tool::Myhill, Tool::Foma, Tool::OpenFst];

    /// Minimizes `in.att` in `folder`, which `prepare` has filled.
    pub fn measure(self, folder: &Path) -> io::Result<Measurement> {
        let (output, command): (_, &[&str]) = match self {
            Tool::Myhill => ("myhill.att", &[MYHILL, "minimize", "in.att", "-o", "myhill.att"]),
            Tool::Foma => (
                "foma.att",
                &[
                    "foma",
                    "-q",
                    "-e",
                    "read att in.att",
                    "-e",
                    "minimize net",
                    "-e",
                    "write att foma.att",
                    "-s",
                ],
            ),
            Tool::OpenFst => ("openfst.att", &["bash", "-o", "pipefail", "-c", OPENFST]),
        };
        _ = fs::remove_file(folder.join(output));
        let start = Instant::now();
        run(folder, &[&["time", "--format=%M", "--output=peak"], command].concat())?;
        let seconds = start.elapsed().as_secs_f64();
        fs::metadata(folder.join(output))?;
        let kibibytes: f64 =
            fs::read_to_string(folder.join("peak"))?.trim().parse().map_err(io::Error::other)?;
        Ok(Measurement { seconds, peak_megabytes: kibibytes * 1024.0 / 1e6 })
    }
}

/// The command's standard output.
pub fn run(folder: &Path, command: &[&str]) -> io::Result<String> {
    let failed =
        |reason: String| io::Error::other(format!("`{}` failed: {reason}", command.join(" ")));
    let output = Command::new(command[0])
        .args(&command[1..])
        .current_dir(folder)
        .output()
        .map_err(|error| failed(error.to_string()))?;
    if !output.status.success() {
        return Err(failed(format!(
            "{} {}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        )));
    }
    String::from_utf8(output.stdout).map_err(io::Error::other)
}

/// Writes the input, and the symbol table that OpenFST needs for it.
pub fn prepare(folder: &Path, att: &str) -> io::Result<()> {
    let labels: BTreeSet<&str> = att
        .lines()
        .filter_map(|line| line.split('\t').nth(2))
        .filter(|&label| label != "@0@")
        .collect();
    let symbols = ["@0@"]
        .into_iter()
        .chain(labels)
        .enumerate()
        .map(|(number, label)| format!("{label}\t{number}\n"));
    fs::write(folder.join("symbols"), symbols.collect::<String>())?;
    fs::write(folder.join("in.att"), att)
}

/// Has OpenFST confirm that myhill's DFA equals its own in language and in size, and returns that size.
pub fn check(folder: &Path) -> io::Result<usize> {
    let compare = "cut -f1-3 myhill.att | fstcompile --acceptor --isymbols=symbols > myhill.fst \
        && fstcompile --acceptor openfst.att > openfst.fst && fstequivalent myhill.fst openfst.fst";
    run(folder, &["bash", "-o", "pipefail", "-c", compare])?;
    let states = |file| {
        let info = run(folder, &["fstinfo", file])?;
        let line = info.lines().find_map(|line| line.strip_prefix("# of states"));
        line.unwrap_or_default().trim().parse::<usize>().map_err(io::Error::other)
    };
    match (states("myhill.fst")?, states("openfst.fst")?) {
        (ours, theirs) if ours == theirs => Ok(ours),
        (ours, theirs) => {
            Err(io::Error::other(format!("myhill has {ours} states, and OpenFST {theirs}")))
        }
    }
}
