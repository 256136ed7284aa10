//! `fmt`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use serde_json::{Value, json};

use crate::cli::input_file::InputFile;
use crate::cli::operand::Operand;
use crate::cli::output;
use crate::cli::session::{Session, Stop};
use crate::diagnostic::wording::{printable, tick};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::format::Format;
use crate::source::Source;
use crate::syntax;

struct Formatted {
    name: String,
    /// In the file's own encoding.
    bytes: Vec<u8>,
    /// `None` if it was in the layout already.
    first_changed_line: Option<usize>,
}

pub fn run(session: &mut Session, files: &[PathBuf], check: bool) -> Result<(), Stop> {
    let standard_input = [PathBuf::from("-")];
    let files = if files.is_empty() { &standard_input } else { files };
    let is_filter =
        !check && (files.contains(&standard_input[0]) || session.options.output.is_some());
    if is_filter && (files.len() > 1 || session.options.json) {
        let message = "with standard input or `-o`, the answer is the plain text of one file";
        return Err(Diagnostic::new(Code::Usage, message)
            .help("name files to format them in place, or pass `--check`")
            .into());
    }
    let mut results = Vec::new();
    for path in files {
        let Formatted { name, bytes, first_changed_line } = match formatted(session, path) {
            Ok(formatted) => formatted,
            Err(faults) => {
                session.reporter.report_all(&faults);
                continue;
            }
        };
        match first_changed_line {
            _ if is_filter => return session.answer(|out| Ok(out.write_all(&bytes)?)),
            Some(_) if check => session.reporter.answer_no(),
            Some(_) => {
                if let Err(error) = output::rewrite(path, &bytes) {
                    session.reporter.report(&error);
                    continue;
                }
            }
            None => {}
        }
        results.push((name, first_changed_line));
    }
    if is_filter || session.is_answer_withheld() {
        return Err(Stop::Reported);
    }
    if session.options.json {
        let files = results
            .iter()
            .map(|(name, line)| json!({ "file": name, "changed": line.is_some(), "line": line }));
        return session.answer_json(&json!({ "files": files.collect::<Value>() }));
    }
    let changed = results
        .iter()
        .filter(|_| check)
        .filter_map(|(name, line)| Some((printable(name), (*line)?)));
    session.answer_text(
        &changed.map(|(name, line)| format!("{name}:{line}: not formatted\n")).collect::<String>(),
    )
}

fn formatted(session: &Session, path: &Path) -> Result<Formatted, Diagnostics> {
    let name = Operand::File { path, name: None }.source_name();
    if let Some(format) =
        session.options.from.or(Format::from_path(path)).filter(|format| !format.is_source())
    {
        let message =
            format!("`fmt` lays out source text, and {} is `{}`", tick(&name), format.name());
        return Err(Diagnostic::new(Code::UnsupportedFormat, message)
            .help("`myhill convert` writes it anew")
            .into());
    }
    let bytes = InputFile::open(path, &name)?.read_all(&session.budget)?;
    let (encoding, mark) =
        Encoding::for_bom(&bytes).unwrap_or((session.options.encoding.unwrap_or(UTF_8), 0));
    let mut laid_out = bytes[..mark].to_vec();
    let source = Arc::new(Source::decode(&name, bytes, session.options.encoding));
    let text = syntax::format(&source, &session.budget).map_err(|mut faults| {
        faults.finish(&source);
        faults
    })?;
    let same = text.bytes().zip(source.text().bytes()).take_while(|(new, old)| new == old).count();
    let first_changed_line = (text != source.text()).then(|| source.line_index(same as u32) + 1);
    // `encoding_rs` reads UTF-16, but does not write it.
    match encoding {
        _ if encoding == UTF_16LE => {
            laid_out.extend(text.encode_utf16().flat_map(u16::to_le_bytes))
        }
        _ if encoding == UTF_16BE => {
            laid_out.extend(text.encode_utf16().flat_map(u16::to_be_bytes))
        }
        _ => match encoding.encode(&text) {
            (bytes, _, false) => laid_out.extend(&*bytes),
            _ => {
                let message =
                    format!("{} cannot be written back as {}", tick(&name), encoding.name());
                return Err(Diagnostic::new(Code::Encoding, message)
                    .help("save it as UTF-8")
                    .into());
            }
        },
    }
    Ok(Formatted { name, bytes: laid_out, first_changed_line })
}
