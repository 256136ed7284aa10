//! How to mend a common fault, in the terms of the format that the user wrote.

use crate::format::Format;

pub fn declare_symbol(format: Format) -> &'static str {
    match format {
        Format::Handout => "list it among the terminals",
        _ if format.is_source() => "list it in an `alphabet` line",
        _ => "list it in `--alphabet`",
    }
}

pub fn mark_final(format: Format) -> &'static str {
    match format {
        Format::Table | Format::Markdown | Format::Csv | Format::Tsv => {
            "put `*` before the name in the row of each final state"
        }
        Format::Att => "give each final state a line with only its number",
        Format::FromSymbolTo | Format::FromToSymbol => {
            "give each final state a line with only its name"
        }
        Format::Mata => "list the final states on a `%Final` line",
        Format::Json => "list the indices of the final states under `final`",
        Format::Jflap => "in JFLAP, right-click each accepting state and choose Final",
        Format::CourseDfa | Format::CourseNfa => {
            "end the file with the number of final states, and then their numbers"
        }
        Format::Handout => "list the accepting states, as in `F = {q1}`",
        _ => "list the accepting states on a `final` line",
    }
}

pub fn choose_start_symbol(format: Format) -> &'static str {
    match format {
        Format::Handout => "name the start symbol, as in `start = A`",
        Format::Jflap => "put a rule of the start symbol first",
        _ => "choose the start symbol with a `start` line",
    }
}
