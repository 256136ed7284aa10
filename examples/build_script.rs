//! Compiles a `.myh` file to Rust, as a `build.rs` would. In one, all of it is:
//!
//! ```text
//! fn main() -> Result<(), myhill::Error> {
//!     myhill::build("src/number.myh", Some("Number"), "number.rs")
//! }
//! ```
//!
//! Here the arguments name the files. The second of these fails with a report:
//!
//! ```text
//! cargo run --example build_script -- samples/number.myh Number number.rs
//! cargo run --example build_script -- samples/wrong/homework.myh D homework.rs
//! ```

use std::process::ExitCode;

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [source, definition, output] = &arguments[..] else {
        eprintln!("usage: build_script SOURCE DEFINITION OUTPUT");
        return Ok(ExitCode::FAILURE);
    };
    // A relative path would be within Cargo's `OUT_DIR`.
    myhill::build(source, Some(definition), std::path::absolute(output)?)?;
    Ok(ExitCode::SUCCESS)
}
