//! Rules or lines of moves in three flat lists, since a generated file has millions.

use super::token::Token;
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Lines {
    /// Each line's head, and where its parts end.
    heads: Vec<(Token, u32)>,
    parts: Vec<Part>,
    tokens: Vec<Token>,
    has_long_labels: bool,
}

/// An alternative or a move. Its tokens start where those of the one before it end.
#[derive(Debug)]
struct Part {
    span: Span,
    targets: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alternative<'a> {
    /// The arrow or the bar before it.
    pub lead: Span,
    pub items: &'a [Token],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move<'a> {
    pub span: Span,
    pub labels: &'a [Token],
    pub targets: &'a [Token],
}

impl Lines {
    pub fn one_rule(
        head: Token,
        alternatives: impl IntoIterator<Item = (Span, Vec<Token>)>,
    ) -> Box<Lines> {
        let mut lines = Box::<Lines>::default();
        lines.push_rule(head, alternatives);
        lines
    }

    pub fn push_rule(
        &mut self,
        head: Token,
        alternatives: impl IntoIterator<Item = (Span, Vec<Token>)>,
    ) {
        for (lead, items) in alternatives {
            self.tokens.extend(items);
            self.end_alternative(lead);
        }
        self.end_line(head);
    }

    /// Each move is its span, its labels and its targets.
    pub fn one_state(from: Token, moves: Vec<(Span, Vec<Token>, Vec<Token>)>) -> Box<Lines> {
        let mut lines = Box::<Lines>::default();
        for (span, labels, targets) in moves {
            let first_target = lines.token_count() + labels.len();
            lines.tokens.extend(labels.into_iter().chain(targets));
            lines.end_move(span, first_target);
        }
        lines.end_line(from);
        lines
    }

    #[inline]
    pub fn push_token(&mut self, token: Token) {
        self.tokens.push(token);
    }

    pub fn token_count(&self) -> usize {
        self.tokens.len()
    }

    #[inline]
    pub fn end_alternative(&mut self, lead: Span) {
        self.end_move(lead, self.tokens.len());
    }

    #[inline]
    pub fn end_move(&mut self, span: Span, first_target: usize) {
        let start = self.parts.last().map_or(0, |part| part.end as usize);
        self.has_long_labels |=
            !matches!(self.tokens[start..first_target], [only] if only.span.range().len() == 1);
        self.parts.push(Part { span, targets: first_target as u32, end: self.tokens.len() as u32 });
    }

    #[inline]
    pub fn end_line(&mut self, head: Token) {
        self.heads.push((head, self.parts.len() as u32));
    }

    /// Forgets what was added since the last `end_line`.
    pub fn drop_open_line(&mut self) {
        self.parts.truncate(self.heads.last().map_or(0, |&(_, end)| end as usize));
        self.tokens.truncate(self.parts.last().map_or(0, |part| part.end as usize));
    }

    /// False if each move has one label of one byte, which leaves nothing to doubt.
    pub fn has_long_labels(&self) -> bool {
        self.has_long_labels
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.heads[..]) + size_of_val(&self.parts[..]) + size_of_val(&self.tokens[..])
    }

    pub fn heads(&self) -> impl Iterator<Item = Token> + Clone {
        self.heads.iter().map(|&(head, _)| head)
    }

    #[inline]
    fn part(&self, index: usize) -> Move<'_> {
        let Part { span, targets, end } = self.parts[index];
        let start = index.checked_sub(1).map_or(0, |before| self.parts[before].end);
        let (labels, targets) =
            self.tokens[start as usize..end as usize].split_at((targets - start) as usize);
        Move { span, labels, targets }
    }

    /// The moves of all the lines.
    pub fn all_moves(&self) -> impl Iterator<Item = Move<'_>> {
        (0..self.parts.len()).map(|index| self.part(index))
    }

    /// Each line of moves, with the state before its colon.
    pub fn moves(&self) -> impl Iterator<Item = (Token, impl Iterator<Item = Move<'_>>)> {
        self.heads.iter().scan(0, move |start, &(head, end)| {
            let parts = std::mem::replace(start, end as usize)..end as usize;
            Some((head, parts.map(move |index| self.part(index))))
        })
    }

    pub fn rules(&self) -> impl Iterator<Item = (Span, impl Iterator<Item = Alternative<'_>>)> {
        self.moves().map(|(head, parts)| {
            (head.span, parts.map(|part| Alternative { lead: part.span, items: part.labels }))
        })
    }
}
