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
        && var("CARGO_FEATURE_CLI").is_ok()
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
    let libraries = ["c", "dl", "gcc_s", "m", "pthread", "rt", "util"];
    for file in libraries.map(|library| format!("lib{library}.so")) {
        fs::write(scripts.join(&file), format!("INPUT(-l:{})", file.replace(".so", ".a"))).ok()?;
    }
    fs::write(scripts.join("libgcc_s.a"), "INPUT(-lgcc_eh)").ok()?;
    let needed = [
        format!("-L{}", scripts.to_str()?),
        "-static".into(),
        "-no-pie".into(),
        "-Wl,-Bstatic,--start-group,-lc,-lgcc_eh,-lgcc,--end-group".into(),
    ];
    // What GNU ld writes was measured to start a tenth faster than what lld writes.
    let preferred = [&needed[..], &["-fuse-ld=bfd".into()]].concat();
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
