//! Generates the parser from `grammar/`, and links a release build so that it starts quickly.

use std::env::var;
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=grammar");
    println!("cargo:rerun-if-env-changed=MYHILL_LINK");
    let out = var("OUT_DIR")?;
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out).process()?;

    let is_native_linux = var("TARGET")? == var("HOST")? && var("TARGET")?.ends_with("-linux-gnu");
    if is_native_linux
        && var("PROFILE")? == "release"
        && var("MYHILL_LINK").as_deref() != Ok("dynamic")
    {
        for argument in static_arguments(Path::new(&out)).unwrap_or_default() {
            println!("cargo:rustc-link-arg-bins={argument}");
        }
    }
    Ok(())
}

/// Loading shared libraries takes longer than a small job does. Cargo has no switch for a static
/// binary alone, so linker scripts send each library that Rust asks for to its archive.
fn static_arguments(out: &Path) -> Option<Vec<String>> {
    let scripts = out.join("static");
    fs::create_dir_all(&scripts).ok()?;
    for library in ["c", "dl", "gcc_s", "m", "pthread", "rt", "util"] {
        let own = if library == "gcc_s" { "gcc_eh" } else { library };
        let script = format!("GROUP(-l:lib{own}.a -l:libc.a -l:libgcc_eh.a -l:libgcc.a)");
        fs::write(scripts.join(format!("lib{library}.so")), script).ok()?;
    }
    let needed = [format!("-L{}", scripts.to_str()?), "-static".into(), "-no-pie".into()];
    // gold can write the file in one piece. It is then cached in large pages, as an installed copy is.
    let in_one_piece = ["-fuse-ld=gold".into(), "-Wl,--no-mmap-output-file".into()];
    let preferred = [&needed[..], &in_one_piece].concat();
    [preferred, needed.into()].into_iter().find(|arguments| works(arguments, out) == Some(true))
}

/// Whether a program with a thread links and runs with these arguments, as a system without the
/// archives will not allow.
fn works(arguments: &[String], out: &Path) -> Option<bool> {
    let (source, program) = (out.join("probe.rs"), out.join("probe"));
    fs::write(&source, "fn main() { std::thread::spawn(|| ()).join().unwrap() }").ok()?;
    let flags = var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let linked = Command::new(var("RUSTC").ok()?)
        .args(flags.split('\x1f').filter(|flag| !flag.is_empty()))
        .args(var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")))
        .args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")))
        .args([&source, Path::new("-o"), &program])
        .output();
    Some(linked.ok()?.status.success() && Command::new(program).output().ok()?.status.success())
}
