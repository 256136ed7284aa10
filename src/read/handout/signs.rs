//! What gives a handout away, a line at a time.

use super::tokens::refined;
use crate::source::is_blank;
use crate::syntax::token::{Kind, keyword};

/// Whether `line` has `X = {`, `X = (` or `) =`, as no source text does outside a block.
pub fn has_notation(line: &str) -> bool {
    use Kind::*;
    let mut last = [Newline; 3];
    line.contains(['{', '(', '⟨'])
        && refined(line).any(|token| {
            last = [last[1], last[2], token.kind];
            matches!(
                last,
                [Word, Equals, OpenBrace | OpenParen]
                    | [Word, Colon, OpenBrace]
                    | [Word | EmptySet | CloseBrace, CloseParen, Equals | Arrow]
            )
        })
}

/// Whether `line` starts with a rule, perhaps after a number or a bullet.
pub fn has_rule(line: &str) -> bool {
    use Kind::*;
    let kinds: Vec<Kind> = refined(line).map(|token| token.kind).take(5).collect();
    let rule = match kinds[..] {
        [Word, Dot | CloseParen | Colon, ref rest @ ..]
        | [OpenParen, Word, CloseParen, ref rest @ ..] => rest,
        [Minus | Star | Punctuation, ref rest @ ..] => rest,
        _ => &kinds,
    };
    // `p: a -> q` is a line of moves in source text.
    matches!(rule, [Word | AngleName, Arrow, ..])
        && (kinds.get(1) != Some(&Colon) || line.starts_with(['P', 'R']))
}

/// Whether `line` is plainly a title such as `Variant 3:`, and no rule with a slip in it.
pub fn is_title(line: &str) -> bool {
    let word = line.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let is_plain = |c: char| c.is_alphanumeric() || is_blank(c) || ".,:()#'’\u{fffd}".contains(c);
    word.chars().count() > 2
        && keyword(word).is_none()
        && line.chars().all(is_plain)
        && line.ends_with(|c: char| c.is_ascii_digit() || ".:".contains(c))
}
