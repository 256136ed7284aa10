//! The text of a cell, and cutting text at separators that stand outside quotes and brackets.

use std::borrow::Cow;

use crate::source::{Source, Span, is_blank};
use crate::syntax::literal::closed_length;
use crate::syntax::spelling::angle_name_length;

#[derive(Clone)]
pub struct Cell<'a> {
    /// Trimmed. It is borrowed if it stands in the file just so.
    pub text: Cow<'a, str>,
    pub span: Span,
}

impl<'a> Cell<'a> {
    /// `text` is a slice of the source.
    pub fn verbatim(source: &Source, text: &'a str) -> Self {
        let text = text.trim_matches(is_blank);
        Cell { text: text.into(), span: source.span_of(text) }
    }

    /// The cell that is written as `raw` and means `text`.
    pub fn decoded(source: &Source, raw: &'a str, text: &str) -> Self {
        let (cell, text) = (Cell::verbatim(source, raw), text.trim_matches(is_blank));
        if cell.text == text { cell } else { Cell { text: text.to_owned().into(), ..cell } }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Cell>() + self.text.len()
    }

    /// `part` is a slice of this cell's text.
    pub fn part(&self, part: &str) -> Cell<'a> {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        let range = start..start + part.len();
        match self.text {
            Cow::Borrowed(text) => {
                Cell { text: text[range.clone()].into(), span: self.span.part(range) }
            }
            Cow::Owned(_) => Cell { text: part.to_owned().into(), span: self.span },
        }
    }
}

/// The parts that are not blank.
pub fn split(text: &str, is_separator: fn(char) -> bool) -> Vec<&str> {
    let mut parts = split_keeping_blanks(text, is_separator);
    parts.retain(|part| !part.is_empty());
    parts
}

/// Each part is trimmed. A space beside a comma parts nothing, so `p, q` stays whole.
pub fn split_keeping_blanks(text: &str, is_separator: fn(char) -> bool) -> Vec<&str> {
    let (mut parts, mut start, mut at, mut depth) = (Vec::new(), 0, 0, 0usize);
    // The last character that was not blank, since the last separator.
    let mut last = None;
    while let Some(c) = text[at..].chars().next() {
        let mut next = at + c.len_utf8();
        let is_prime =
            c == '\'' && text[start..at].ends_with(|c: char| !is_blank(c) && !",{".contains(c));
        let continues_list = is_blank(c) && last == Some(',') && !text[start..at].starts_with(',');
        match c {
            '"' | '\'' | '`' | '[' if !is_prime => {
                next += closed_length(&text[at..next], &text[next..]).unwrap_or(text.len() - next)
            }
            '<' => next += angle_name_length(&text[next..]).unwrap_or(0),
            '{' => depth += 1,
            '(' if text[next..].starts_with(|c: char| !is_blank(c) && c != ',') => depth += 1,
            '}' | ')' => depth = depth.saturating_sub(1),
            _ if depth == 0 && is_separator(c) && !continues_list => {
                parts.push(text[start..at].trim_matches(is_blank));
                (start, at, last) = (next, next, None);
                continue;
            }
            _ => {}
        }
        (at, last) = (next, if is_blank(c) { last } else { Some(c) });
    }
    parts.push(text[start..].trim_matches(is_blank));
    parts
}
