//! Tells the format from the content.

use super::table;
use crate::diagnostic::{Code, Diagnostic};
use crate::format::Format;
use crate::source::{Source, Span, is_blank};
use crate::syntax::opens_definition;

pub fn refuse_binary(source: &Source) -> Result<(), Diagnostic> {
    const SNIFFED_BYTES: usize = 64;
    let start = source.text().as_bytes().iter().take(SNIFFED_BYTES);
    if start.clone().filter(|&&byte| byte == 0).count() * 4 <= start.len() {
        return Ok(());
    }
    Err(Diagnostic::new(
        Code::Encoding,
        "this is a binary file, or UTF-16 without a byte-order mark",
    )
    .at(Span::default(), "")
    .help("for UTF-16, pass `--encoding utf-16le` or `--encoding utf-16be`"))
}

/// The lines that are neither blank nor comments.
fn lines(source: &Source) -> impl Iterator<Item = &str> {
    source.filled_lines().filter(|line| !line.starts_with('#') && !line.starts_with("//"))
}

/// Source text is the answer when nothing else fits.
pub fn from_content(source: &Source) -> Result<Format, Diagnostic> {
    let Some(first) = lines(source).next() else { return Ok(Format::Myhill) };

    let is_numeric = |line: &str| {
        line.split(is_blank)
            .filter(|field| !field.is_empty())
            .take(2)
            .all(|field| field.bytes().all(|byte| byte.is_ascii_digit()))
    };

    let foreign = |what| {
        Err(Diagnostic::new(
            Code::UnsupportedFormat,
            format!("this is {what}, which myhill does not read"),
        )
        .at(Span::default(), "")
        .note("myhill reads source text, `table`, `att` and `mata`"))
    };
    match first {
        _ if first.starts_with("<?xml") || first.starts_with("<structure>") => foreign("XML"),
        _ if first == "{" || first.starts_with("{\"") => foreign("JSON"),
        _ if first.starts_with('@') => Ok(Format::Mata),
        _ if opens_definition(lines(source)) => Ok(Format::Myhill),
        _ if lines(source).any(table::has_mark) => Ok(Format::Table),
        _ if is_numeric(first) => Ok(Format::Att),
        _ => Ok(Format::Myhill),
    }
}

/// A better error than those of reading `source` as `chosen`, if it is plainly in another format.
pub fn misnamed(source: &Source, chosen: Format) -> Option<Diagnostic> {
    let is_other = |actual: &Format| ![chosen, Format::Myhill].contains(actual);
    let name = from_content(source).ok().filter(is_other)?.name();
    let message = format!("this file looks like `{name}`, but its extension says otherwise");
    let error = Diagnostic::new(Code::UnsupportedFormat, message).at(Span::default(), "");
    Some(error.help(format!("rename it, or pass `--from {name}`")))
}
