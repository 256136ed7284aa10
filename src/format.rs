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
    /// A transition table in Markdown.
    Markdown,
    /// A transition table for a spreadsheet. It is read with `,`, `;` or tabs, and written with `,`.
    Csv,
    /// Like `Csv`, but written with tabs.
    Tsv,
    /// JFLAP's XML. Automata, grammars and regexes are read, and automata are written.
    Jflap,
    /// Counts, symbols and a matrix of state numbers. Writing it determinizes and completes.
    CourseDfa,
    /// Counts, symbols and a list of moves between state numbers.
    CourseNfa,
    /// A grammar or an automaton in textbook notation. It is only read.
    Handout,
    /// Lines of `from symbol to`, and a line for each final state. It is only read.
    FromSymbolTo,
    /// Lines of `from to symbol`, and a line for each final state. It is only read.
    FromToSymbol,
    /// A diagram in Graphviz's language. It is only written, as are the next four.
    Dot,
    /// A picture. The library draws the states in a row.
    Svg,
    /// A `tikzpicture` for the `automata` library.
    Tikz,
    /// A Mermaid flowchart.
    Mermaid,
    /// A transition table as a LaTeX `tabular`.
    Latex,
    /// A versioned table for programs. It is both read and written.
    Json,
    /// Source text. An automaton is written as the rules of a left-linear grammar.
    LeftGrammar,
    /// Source text. An automaton is written as a short regex.
    Regex,
    /// A table and a matcher in a C99 header, with the definition's name for a prefix. It is only
    /// written, as are the next two. In all three, an automaton that is no DFA is minimized first.
    C,
    /// A table and a matcher in Rust, fit for `no_std` and for `include!`.
    Rust,
    /// A table and a matcher in a Python module.
    Python,
}

/// The version of the JSON table. Every earlier one must stay readable.
pub(crate) const JSON_VERSION: u64 = 1;

impl Format {
    pub(crate) const NAMES: [(&str, Format); 25] = [
        ("myhill", Format::Myhill),
        ("grammar", Format::Grammar),
        ("left-grammar", Format::LeftGrammar),
        ("regex", Format::Regex),
        ("table", Format::Table),
        ("markdown", Format::Markdown),
        ("csv", Format::Csv),
        ("tsv", Format::Tsv),
        ("json", Format::Json),
        ("jflap", Format::Jflap),
        ("course-dfa", Format::CourseDfa),
        ("course-nfa", Format::CourseNfa),
        ("att", Format::Att),
        ("mata", Format::Mata),
        ("handout", Format::Handout),
        ("from-symbol-to", Format::FromSymbolTo),
        ("from-to-symbol", Format::FromToSymbol),
        ("dot", Format::Dot),
        ("svg", Format::Svg),
        ("tikz", Format::Tikz),
        ("mermaid", Format::Mermaid),
        ("latex", Format::Latex),
        ("c", Format::C),
        ("rust", Format::Rust),
        ("python", Format::Python),
    ];

    pub(crate) fn name(self) -> &'static str {
        Format::NAMES.iter().find(|&&(_, format)| format == self).map_or("", |&(name, _)| name)
    }

    pub(crate) fn is_source(self) -> bool {
        matches!(self, Format::Myhill | Format::Grammar | Format::LeftGrammar | Format::Regex)
    }

    pub(crate) fn is_code(self) -> bool {
        matches!(self, Format::C | Format::Rust | Format::Python)
    }

    pub(crate) fn is_written(self) -> bool {
        !matches!(self, Format::Handout | Format::FromSymbolTo | Format::FromToSymbol)
    }

    pub(crate) fn is_read(self) -> bool {
        use Format::*;
        !matches!(self, Dot | Svg | Tikz | Mermaid | Latex) && !self.is_code()
    }

    /// The format in which to write a file of this name.
    pub(crate) fn for_output(path: &Path) -> Option<Format> {
        match extension(path)?.as_str() {
            "dot" | "gv" => Some(Format::Dot),
            "svg" => Some(Format::Svg),
            "tikz" => Some(Format::Tikz),
            "mmd" | "mermaid" => Some(Format::Mermaid),
            "tex" => Some(Format::Latex),
            "c" | "h" | "cc" | "cpp" | "hh" | "hpp" => Some(Format::C),
            "rs" => Some(Format::Rust),
            "py" => Some(Format::Python),
            _ => Format::from_path(path),
        }
    }

    /// The format in which to read a file of this name.
    pub(crate) fn from_path(path: &Path) -> Option<Format> {
        match extension(path)?.as_str() {
            "myh" => Some(Format::Myhill),
            "md" | "markdown" => Some(Format::Markdown),
            "csv" => Some(Format::Csv),
            "tsv" => Some(Format::Tsv),
            "jff" | "jflap" => Some(Format::Jflap),
            "json" => Some(Format::Json),
            "att" => Some(Format::Att),
            "mata" | "vtf" => Some(Format::Mata),
            _ => None,
        }
    }
}

/// Whether a file with this extension should hold something that no format writes.
pub(crate) fn is_foreign(extension: &str) -> bool {
    ["html", "pdf", "png", "xlsx", "xml"].contains(&extension)
}

/// The extension in small letters.
pub(crate) fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}
