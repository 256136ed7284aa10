//! Decides which of the text around the statements may be passed over in silence.

use super::tokens::{plain, refined};
use crate::diagnostic::{Code, Diagnostic, undecodable};
use crate::lower::Import;
use crate::read::faults::malformed;
use crate::source::{Span, is_blank};
use crate::syntax::token::{Kind, keyword};

/// A stretch of one line that is no statement.
pub struct Prose {
    pub span: Span,
    /// Whether it stands before all statements.
    pub is_title: bool,
    /// Whether it is a title, ends in a colon, or leads up to a statement.
    pub is_heading: bool,
}

pub fn is_connective(word: &str) -> bool {
    matches!(word, "and" | "where" | "with" | "by" | "Let" | "let" | "Where" | "unde" | "și" | "cu")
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

/// `is_name` knows the states or the nonterminals.
pub fn check(import: &mut Import, stretches: &[Prose], is_name: impl Fn(&str) -> bool) {
    let source = import.source();
    for &Prose { span, is_title, is_heading } in stretches {
        let text = plain(source, span);
        let words: Vec<&str> = refined(&text).filter(|token| token.kind == Kind::Word).map(|word| word.span.of(&text)).collect();
        let has_sign = refined(&text).any(|token| matches!(token.kind, Kind::Equals | Kind::Arrow | Kind::Bar | Kind::OpenBrace));
        let is_about_roles = words.iter().any(|word| {
            ["start", "initial", "axiom", "final", "accept"].iter().any(|stem| word.to_lowercase().starts_with(stem))
        });
        let is_article = |word: &str| word == "A" && words.first() == Some(&word) && words.get(1).is_some_and(|next| next.len() > 2);
        let is_mention = |word: &&str| is_name(word) && !is_article(word);
        let is_sentence = words.first().is_some_and(|first| first.chars().count() > 2 && !is_name(first));
        let diagnostic = match source.damage_in(span) {
            // `δ: Q × Σ → Q`
            _ if text.contains('×') || words.iter().all(|word| is_connective(word)) && !has_sign => continue,
            Some(damage) if has_sign || !is_heading => undecodable(damage),
            _ if has_sign && !(is_title && is_sentence) => malformed("this is not a set, a rule or a move", span)
                .help("write them as `F = {q1}`, `S → aA | b` and `δ(q0, a) = q1`"),
            _ if is_about_roles && words.iter().any(is_mention) && !is_title => {
                malformed("this may name the start or a final state, but not in a known way", span)
                    .help("write `start = q0` or `F = {q1}`")
            }
            _ if has_sign || !is_heading || words.first().is_some_and(is_mention) || is_about_roles && words.iter().any(is_mention) => skipped(span),
            _ => continue,
        };
        import.report(diagnostic);
    }
}

pub fn skipped(span: Span) -> Diagnostic {
    Diagnostic::new(Code::SkippedText, "this text is skipped")
        .at(span, "it is no part of a grammar or an automaton that myhill knows")
        .help("correct it, or start a comment with `//`")
}
