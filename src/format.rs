//! The file formats, and their names and extensions.

use std::path::Path;

/// A way to write an automaton as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Source text. An automaton is written as a `dfa` or an `nfa` block.
    Myhill,
    /// Source text. An automaton is written as the rules of a right-linear grammar.
    Grammar,
    /// A transition table with marks for start and final states.
    Table,
    /// AT&T text, as foma, HFST and OpenFST use it.
    Att,
    /// Mata's `@NFA-explicit`, or the older `@NFA`.
    Mata,
}

impl Format {
    pub(crate) const NAMES: [(&str, Format); 5] = [
        ("myhill", Format::Myhill),
        ("grammar", Format::Grammar),
        ("table", Format::Table),
        ("att", Format::Att),
        ("mata", Format::Mata),
    ];

    pub(crate) fn name(self) -> &'static str {
        Format::NAMES.iter().find(|&&(_, format)| format == self).map_or("", |&(name, _)| name)
    }

    pub(crate) fn from_path(path: &Path) -> Option<Format> {
        match extension(path)?.as_str() {
            "myh" => Some(Format::Myhill),
            "att" => Some(Format::Att),
            "mata" | "vtf" => Some(Format::Mata),
            _ => None,
        }
    }
}

/// The extension in small letters.
pub(crate) fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}
