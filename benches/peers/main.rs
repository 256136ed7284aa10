//! Times `myhill minimize` beside foma and OpenFST, file to file, and checks the answers.

mod tools;
mod workloads;

use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use tools::{MYHILL, Measurement, Tool};

/// Below this a peer's memory is mostly its start-up cost.
const MEMORY_FLOOR_MEGABYTES: f64 = 30.0;

/// Needs Debian's foma, libfst-tools, time and wamerican
#[derive(Parser)]
struct Arguments {
    /// Workloads by name, or automaton files [default: all nine workloads]
    inputs: Vec<String>,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Multiplies the size of each workload that has one
    #[arg(long, default_value_t = 1.0)]
    scale: f64,
    /// Runs of each tool; the median counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Passed by `cargo bench`, and not by `cargo test --all-targets`
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match arguments.bench.then(|| compare(&arguments)) {
        Some(Err(error)) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn compare(arguments: &Arguments) -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let named = arguments.inputs.iter().map(String::as_str);
    let inputs: Vec<&str> =
        if arguments.inputs.is_empty() { workloads::NAMES.into() } else { named.collect() };
    println!(
        "| workload | minimal states | myhill s | foma s | OpenFST s | speed-up | myhill MB | faster peer MB |"
    );
    println!("| --- |{}", " ---: |".repeat(7));

    let (mut speed_ups, mut memory_shares) = (Vec::new(), Vec::new());
    for input in inputs {
        tools::prepare(folder.path(), &att_text(input, arguments)?)?;
        let [ours, foma, openfst] = measure(folder.path(), arguments.runs)?;
        let states = tools::check(folder.path())?;
        let peer = if foma.seconds <= openfst.seconds { &foma } else { &openfst };
        let speed_up = peer.seconds / ours.seconds;
        println!(
            "| {} | {states} | {:.3} | {:.3} | {:.3} | {speed_up:.1}× | {:.0} | {:.0} |",
            Path::new(input).file_stem().unwrap_or_default().display(),
            ours.seconds,
            foma.seconds,
            openfst.seconds,
            ours.peak_megabytes,
            peer.peak_megabytes,
        );
        speed_ups.push(speed_up);
        memory_shares.extend(
            (peer.peak_megabytes > MEMORY_FLOOR_MEGABYTES)
                .then(|| ours.peak_megabytes / peer.peak_megabytes),
        );
    }

    let mean =
        (speed_ups.iter().map(|ratio| ratio.ln()).sum::<f64>() / speed_ups.len() as f64).exp();
    let least = speed_ups.iter().copied().fold(f64::INFINITY, f64::min);
    println!(
        "\nSpeed-up over the faster peer: {mean:.1}× in the geometric mean, and at least {least:.1}×."
    );
    if let Some(most) = memory_shares.into_iter().reduce(f64::max) {
        println!(
            "Where that peer takes over {MEMORY_FLOOR_MEGABYTES} MB, myhill takes at most {:.0}% of its memory.",
            most * 100.0
        );
    }
    Ok(())
}

fn att_text(input: &str, arguments: &Arguments) -> io::Result<String> {
    match Path::new(input).extension() {
        None => workloads::generate(input, arguments.seed, arguments.scale),
        Some(extension) if extension == "att" => std::fs::read_to_string(input),
        Some(_) => tools::run(Path::new("."), &[MYHILL, "convert", input, "--to", "att"]),
    }
}

/// The tools take turns, so that a slow moment of the machine hits them all.
fn measure(folder: &Path, runs: u32) -> io::Result<[Measurement; 3]> {
    let mut samples: [Vec<Measurement>; 3] = Default::default();
    for _ in 0..runs {
        for (tool, samples) in Tool::ALL.into_iter().zip(&mut samples) {
            samples.push(tool.measure(folder)?);
        }
    }
    Ok(samples.map(|mut samples| {
        samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        samples.swap_remove(samples.len() / 2)
    }))
}
