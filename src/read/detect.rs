//! Tells from the content which formats a text may be in.

use super::foreign::{bare_regex, is_bare_regex};
use super::{course, csv, grid, handout, lists, markdown, triples};
use crate::diagnostic::Diagnostic;
use crate::format::Format;
use crate::source::{Source, is_blank, is_number};
use crate::syntax::{opens_definition, starts_rule};

/// The signs of a format show within so many lines, or not at all.
const SAMPLED_LINES: usize = 1 << 12;
/// A row shows within so many bytes how its cells are parted.
const SAMPLED_BYTES: usize = 1 << 16;

/// The formats to try, at least one. If none of them fits, the first has the error to show.
pub fn candidates(source: &Source) -> Result<Vec<Format>, Diagnostic> {
    const XML_STARTS: [&str; 5] = ["<?xml", "<!", "<structure", "<html", "<svg"];
    let lines = source.statement_lines().take(SAMPLED_LINES);
    let Some(first) = lines.clone().next() else { return Ok(vec![Format::Myhill]) };
    let formats = match first {
        _ if opens_definition(source.statement_lines()) => rules_or_source(lines),
        _ if XML_STARTS.iter().any(|tag| first.starts_with(tag)) => vec![Format::Jflap],
        _ if opens_json(first) => vec![Format::Json],
        _ if first.strip_prefix('@').is_some_and(|rest| rest.starts_with(char::is_uppercase)) => {
            vec![Format::Mata]
        }
        _ if lines.clone().nth(1).is_none() && is_bare_regex(first) => {
            return Err(bare_regex(source, first));
        }
        _ => typed(source, first, lines),
    };
    Ok(if formats.is_empty() { vec![Format::Myhill] } else { formats })
}

fn opens_json(line: &str) -> bool {
    let key = line.strip_prefix('{').map(|rest| rest.trim_start_matches(is_blank));
    key.is_some_and(|key| key.is_empty() || key.starts_with('"'))
}

/// The formats that have no sure sign at their start.
fn typed<'a>(
    source: &Source,
    first: &str,
    lines: impl Iterator<Item = &'a str> + Clone,
) -> Vec<Format> {
    let (tables, mut fields) = (tables(source), triples::fields(first));
    let starts_with_number =
        fields.next().is_some_and(|field| is_number(field.trim_end_matches([',', ';'])));
    let has_steps = || lines.clone().any(handout::has_step);
    let has_notation = lines.clone().any(handout::has_notation);
    let is_described = lines.clone().any(handout::names_states);
    let is_fenced = || lines.clone().any(|line| line.starts_with("```"));
    let is_introduced = || handout::is_title(first) || handout::has_step(first) || is_fenced();
    match first {
        // A symbol such as `*` can look like a mark.
        _ if starts_with_number
            && fields.next().is_none()
            && course::resembled(source).is_some() =>
        {
            [numeric(source, first), tables].concat()
        }
        _ if tables.is_empty() && lines.clone().any(opens_block) => vec![Format::Myhill],
        _ if (has_notation || is_described || is_introduced()) && has_steps() => {
            [vec![Format::Handout], tables].concat()
        }
        _ if has_notation && !tables.is_empty() => [tables, vec![Format::Handout]].concat(),
        // Lines such as `F = {q1}` may do a table's marks.
        _ if (has_notation || is_described) && tables.is_empty() && has_rows(source) => {
            let parted = csv::delimiter(source).map(|_| Format::Csv);
            [Format::Table].into_iter().chain(parted).chain([Format::Handout]).collect()
        }
        _ if has_notation => vec![Format::Handout],
        _ if starts_with_number => [tables, numeric(source, first)].concat(),
        _ if tables.is_empty() && are_triples(lines.clone()) => triples::plausible_orders(source),
        _ => tables,
    }
}

/// Whether two lines are names alone, as the rows of a table without marks are.
fn has_rows(source: &Source) -> bool {
    let is_row = |line: &&str| {
        !line.contains(['=', ':'])
            && line
                .split(|c| is_blank(c) || ",;|".contains(c))
                .filter(|cell| !cell.is_empty())
                .nth(1)
                .is_some()
    };
    source.statement_lines().take(SAMPLED_LINES).filter(is_row).nth(1).is_some()
}

/// `dfa D {` or `regex R =`, but not `grammar G = (N, T, P, S)`.
fn opens_block(line: &str) -> bool {
    let is_tuple =
        !line.starts_with("regex") && line.split('{').next().is_some_and(|head| head.contains('='));
    opens_definition([line].into_iter()) && !starts_rule(line) && !is_tuple
}

/// Bare rules that end in commas or full stops, or stand beside sets, may be a handout's.
fn rules_or_source<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Vec<Format> {
    let is_of_source = |line: &str| {
        opens_block(line)
            || line.starts_with("assert ")
            || line.starts_with("alphabet ") && !line.contains('=')
    };
    if lines.clone().any(is_of_source) {
        return vec![Format::Myhill];
    }
    let (count, listed) =
        (lines.clone().count(), lines.clone().filter(|line| line.ends_with(',')).count());
    let is_textbook = |line: &str| {
        handout::has_second_rule(line) || handout::has_notation(line) && !starts_rule(line)
    };
    let is_fenced = lines.clone().any(|line| line.starts_with("```"));
    let ends_in_stops = count > 1 && lines.clone().all(|line| line.ends_with('.'));
    match listed {
        _ if count > 1
            && listed + 1 >= count
            && lines.clone().take(count - 1).all(|line| line.ends_with(',')) =>
        {
            vec![Format::Handout]
        }
        _ if listed > 0 || ends_in_stops || is_fenced || lines.clone().any(is_textbook) => {
            vec![Format::Myhill, Format::Handout]
        }
        _ => vec![Format::Myhill],
    }
}

/// The ways in which a text with marked rows may part its cells, the likeliest first.
fn tables(source: &Source) -> Vec<Format> {
    let lines = source.statement_lines().take(SAMPLED_LINES);
    let is_drawn = || lines.clone().any(|line| line.starts_with(['+', '┌']));
    if lines.clone().any(markdown::is_delimiter_row) && !is_drawn() {
        return vec![Format::Markdown, Format::Table];
    }
    let has_corner = |line: &str| {
        let rest = ["δ", "State", "state"].iter().find_map(|corner| line.strip_prefix(corner));
        let rest = rest.filter(|rest| !rest.contains(['=', '(', ':', '>', '→']));
        rest.is_some_and(|rest| rest.starts_with(|c| is_blank(c) || ",;|".contains(c)))
    };
    let Some(row) = source.statement_lines().find(|line| grid::has_mark(line) || has_corner(line))
    else {
        return Vec::new();
    };
    let row = &row[..row.floor_char_boundary(SAMPLED_BYTES)];
    let cells = lists::split(grid::without_marks(row), is_blank);
    let follows_name = |sign| {
        row.strip_prefix('"').is_some_and(|rest| rest.contains(&format!("\"{sign}")))
            || matches!(cells[..], [first, ..] if csv::parts_cells(first, sign))
            || matches!(cells[..], [_, second, ..] if second.starts_with(sign))
    };
    match csv::delimiter(source) {
        Some('\t') => vec![Format::Tsv, Format::Table],
        Some(sign) if follows_name(sign) => vec![Format::Csv, Format::Table],
        Some(_) => vec![Format::Table, Format::Csv],
        // With no symbols there is nothing to part.
        None if lines.clone().next() == Some("state") => vec![Format::Csv, Format::Table],
        None => vec![Format::Table],
    }
}

/// Whether a text that starts with `line` is `att` if it reads as that, whatever else it may fit.
pub fn is_plainly_att(line: &str) -> bool {
    let fields: Vec<&str> = triples::fields(line).take(6).collect();
    match fields[..] {
        [from, to, label, ref rest @ ..] if is_number(from) && is_number(to) => {
            let (has_tabs, is_twice) = (line.contains('\t'), rest.first() == Some(&label));
            // No course file has 0 states.
            has_tabs && is_twice || from == "0" && (has_tabs || is_twice || !is_number(label))
        }
        _ => false,
    }
}

fn numeric(source: &Source, first: &str) -> Vec<Format> {
    let lines = source.statement_lines().take(SAMPLED_LINES);
    let is_move = (3..=5).contains(&triples::fields(first).count());
    let resembled = course::resembled(source);
    let courses = match resembled {
        Some(Format::CourseNfa) => vec![Format::CourseNfa, Format::CourseDfa],
        Some(_) => vec![Format::CourseDfa, Format::CourseNfa],
        None if !is_move && !first.starts_with('0') => vec![Format::CourseDfa, Format::CourseNfa],
        None => Vec::new(),
    };
    // Programs write `att` with tabs, and OpenFST's labels are numbers.
    if is_plainly_att(first)
        || is_move && first.contains('\t') && triples::fields(first).take(3).all(is_number)
    {
        return [vec![Format::Att], courses].concat();
    }
    let has_numeric_targets =
        lines.clone().all(|line| triples::fields(line).take(2).all(is_number));
    let as_att = |order| {
        if order == Format::FromToSymbol && has_numeric_targets { Format::Att } else { order }
    };
    let has_moves = lines.clone().any(|line| triples::fields(line).count() == 3);
    let mut lists: Vec<Format> =
        match has_moves && (is_move || resembled.is_none()) && are_triples(lines) {
            true => triples::plausible_orders(source).into_iter().map(as_att).collect(),
            false => Vec::new(),
        };
    lists.extend(lists.is_empty().then_some(Format::Att));
    if is_move { [lists, courses].concat() } else { [courses, lists].concat() }
}

/// Whether nearly all lines are three fields or one, the first of which is a plain name.
fn are_triples<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_triple = |line: &str| {
        let fields: Vec<&str> = triples::fields(line).take(4).collect();
        let is_field = |field: &str| triples::is_state(field) || field.starts_with(['@', '<']);
        matches!(fields[..], [from, a, b] if triples::is_state(from) && is_field(a) && is_field(b))
    };
    let is_final = |line: &str| triples::is_state(line);
    let (moves, finals) = (
        lines.clone().filter(|line| is_triple(line)).count(),
        lines.clone().filter(|line| is_final(line)).count(),
    );
    moves > 0 && (moves + finals) * 2 > lines.count() && (finals > 0 || moves > 1)
}
