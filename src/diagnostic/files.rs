//! The errors for files that cannot be read or written.

use std::io::{self, ErrorKind};
use std::path::Path;

use super::{Code, Diagnostic};

pub fn cannot_read(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::new(Code::CannotRead, format!("cannot read `{name}`: {}", reason(error)))
}

/// With no `path`, for standard output.
pub fn cannot_write(path: Option<&Path>, error: &io::Error) -> Diagnostic {
    let place = path.map_or("to standard output".into(), |path| format!("`{}`", path.display()));
    let help = (error.kind() == ErrorKind::NotFound).then(|| "create its folder first".to_owned());
    Diagnostic::new(Code::CannotWrite, format!("cannot write {place}: {}", reason(error)))
        .help_if_any(help)
}

/// The system's words for `error`, without numbers or the names of temporary files.
pub fn reason(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "no such file or folder".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}
