//! Finds the statements of a handout: definitions, a tuple, rules and moves. The rest is prose.

use super::prose::{Place, Prose, is_connective};
use super::tokens::{Tokens, unclosed};
use super::{Definition, Shape, Sheet, Value};
use crate::diagnostic::{Code, Diagnostic, undecodable};
use crate::lower::Import;
use crate::read::keys::{Role, role};
use crate::source::Span;
use crate::syntax::token::Kind;

pub const SEPARATORS: [Kind; 4] = [Kind::Newline, Kind::Comma, Kind::Semicolon, Kind::Dot];
/// As in `the set of final states`.
const MAX_KEY_TOKENS: usize = 6;

pub struct Parser<'a> {
    pub tokens: Tokens<'a>,
    pub sheet: Sheet,
    pub at: usize,
    /// Whether a set has had `.` as a member, so that it ends no sentence.
    pub has_dot_symbol: bool,
}

pub fn parse(import: &mut Import) -> Result<Sheet, Diagnostic> {
    let tokens = Tokens::new(import)?;
    let mut parser = Parser { tokens, sheet: Sheet::default(), at: 0, has_dot_symbol: false };
    // Where the prose that runs up to here starts, and the place of any that ends on this line.
    let (mut prose, mut place) = (None, Place::Title);
    while parser.at <= parser.tokens.len() {
        import.hold(0)?;
        let (start, kind) = (parser.at, parser.tokens.kind(parser.at));
        let follows_pause = || {
            is_connective(parser.tokens.text(start - 1))
                || SEPARATORS.contains(&parser.tokens.kind(start - 1))
        };
        let found = parser.statement(prose.is_none() || follows_pause());
        if let Some(first) =
            prose.take_if(|_| found.is_some() || matches!(kind, Kind::Newline | Kind::Colon))
        {
            let place =
                if place == Place::Apart && kind != Kind::Newline { Place::Beside } else { place };
            parser.sheet.prose.push(Prose { span: parser.tokens.span(first, start), place });
        }
        match found {
            Some(Ok(())) => {
                place = Place::Beside;
                let damage = parser.tokens.source.damage_in(parser.tokens.span(start, parser.at));
                damage.into_iter().for_each(|damage| import.report(undecodable(damage)));
            }
            Some(Err(error)) => {
                import.report(error);
                let ends_line = |&at: &usize| parser.tokens.kind(at) == Kind::Newline;
                parser.at = (parser.at.max(start + 1)..).find(ends_line).unwrap_or(usize::MAX);
            }
            None => {
                prose = prose.or((!is_filler(kind, parser.tokens.text(start))).then_some(start));
                place = if kind == Kind::Newline && place == Place::Beside {
                    Place::Apart
                } else {
                    place
                };
                parser.at += 1;
            }
        }
    }
    Ok(parser.sheet)
}

/// What may stand between statements and say nothing: punctuation, a bullet, or a spare brace.
fn is_filler(kind: Kind, text: &str) -> bool {
    SEPARATORS.contains(&kind)
        || matches!(kind, Kind::Colon | Kind::CloseBrace | Kind::Minus | Kind::Star)
        || matches!(text, "•" | "◦" | "▪" | "\u{f0b7}")
}

impl Parser<'_> {
    /// Reads a statement if one starts here. One that `is_fresh` follows no prose that may belong to it.
    fn statement(&mut self, is_fresh: bool) -> Option<Result<(), Diagnostic>> {
        let at = self.at;
        if is_fresh && let Some(result) = self.rule_or_move(false) {
            return Some(result);
        }
        if self.tokens.kind(at) == Kind::Word && self.starts_move(at) {
            return Some(self.read_move());
        }
        if self.starts_tuple(at, false) {
            return Some(self.tuple());
        }
        if self.tokens.kind(at) == Kind::Word
            && self.tokens.kind(at + 1) == Kind::Equals
            && self.starts_tuple(at + 2, role(self.tokens.text(at)).is_none())
        {
            self.at += 2;
            return Some(self.tuple());
        }
        self.definition(is_fresh).or_else(|| self.sentence().map(Ok))
    }

    fn rule_or_move(&mut self, is_in_body: bool) -> Option<Result<(), Diagnostic>> {
        let (at, is_numbered) =
            self.after_number(self.at).map_or((self.at, false), |at| (at, true));
        if self.starts_rule(at) {
            self.at = at;
            return Some(self.read_rule(is_numbered));
        }
        let is_triple =
            is_in_body && self.tokens.kind(at) == Kind::OpenParen && !self.starts_move(at);
        (is_triple || self.starts_move(at)).then(|| {
            self.at = at;
            if is_triple { self.read_triple() } else { self.read_move() }
        })
    }

    /// Where the rule or the move after `1.`, `a)` or `(1)` starts.
    pub fn after_number(&self, at: usize) -> Option<usize> {
        let at = at + usize::from(self.tokens.kind(at) == Kind::OpenParen);
        let is_number = self.tokens.kind(at) == Kind::Word
            && matches!(self.tokens.kind(at + 1), Kind::Dot | Kind::CloseParen);
        Some(at + 2).filter(|&next| is_number && (self.starts_rule(next) || self.starts_move(next)))
    }

    /// Whether a rule, a move or a definition starts here, perhaps after its number or an `and`.
    pub fn starts_statement(&self, at: usize) -> bool {
        let at = at + usize::from(is_connective(self.tokens.text(at)));
        self.starts_rule(at)
            || self.starts_move(at)
            || self.after_number(at).is_some()
            || self.key(at, true).is_some()
    }

    /// The key that starts here, and where its value starts.
    fn key(&self, at: usize, may_be_words: bool) -> Option<(Span, usize)> {
        let tokens = &self.tokens;
        let is_sign = |at| {
            matches!(tokens.kind(at), Kind::Equals | Kind::Colon)
                || matches!(tokens.text(at), "is" | "are")
        };
        let words = (at..at + MAX_KEY_TOKENS)
            .take_while(|&at| matches!(tokens.kind(at), Kind::Word | Kind::Minus) && !is_sign(at));
        let end = at + words.count();
        if end == at || tokens.kind(at) != Kind::Word || !is_sign(end) {
            return None;
        }
        let key = tokens.span(at, end);
        let text = key.of(tokens.source.text());
        let is_symbol =
            end == at + 1 && tokens.kind(end) == Kind::Equals && text.chars().count() <= 3;
        let is_assignment = tokens.kind(end) == Kind::Colon && tokens.kind(end + 1) == Kind::Equals;
        (is_symbol || may_be_words && role(text).is_some())
            .then_some((key, end + 1 + usize::from(is_assignment)))
    }

    fn definition(&mut self, is_fresh: bool) -> Option<Result<(), Diagnostic>> {
        let (key, after) = self.key(self.at, is_fresh)?;
        let role = role(key.of(self.tokens.source.text()));
        let brace = self.tokens.skip(after, &[Kind::Newline]);
        let value = if self.tokens.kind(brace) == Kind::OpenBrace {
            self.at = brace;
            self.set_or_body(role == Some(Role::Moves))
        } else if role == Some(Role::Moves) {
            // Rules or moves follow without braces.
            self.at = after;
            return Some(Ok(()));
        } else {
            let (value, end) =
                self.list(after).ok().filter(|&(_, end)| self.ends_statement(end))?;
            self.at = end;
            Ok(value)
        };
        Some(value.map(|value| self.sheet.definitions.push(Definition { key, value })))
    }

    /// `q0 is the start state`
    fn sentence(&mut self) -> Option<()> {
        let (tokens, first) = (&self.tokens, self.at + 2);
        (tokens.kind(self.at) == Kind::Word && tokens.text(self.at + 1) == "is").then_some(())?;
        let is_in_key =
            |&at: &usize| tokens.kind(at) == Kind::Word && !is_connective(tokens.text(at));
        let end = (first..first + MAX_KEY_TOKENS).take_while(is_in_key).last()? + 1;
        let key = tokens.span(first, end);
        let is_one_state = !key.of(tokens.source.text()).ends_with('s');
        role(key.of(tokens.source.text()))
            .filter(|role| is_one_state && matches!(role, Role::Start | Role::Finals))?;
        let (value, _) = tokens.value(self.at, "").ok()?;
        self.sheet.definitions.push(Definition { key, value });
        self.at = end;
        Some(())
    }

    pub fn ends_statement(&self, at: usize) -> bool {
        self.tokens.is_end(at) || is_connective(self.tokens.text(at)) || self.starts_statement(at)
    }

    /// A value, or several names with no braces around them.
    pub fn list(&self, at: usize) -> Result<(Value, usize), Diagnostic> {
        let tokens = &self.tokens;
        let (mut value, mut end) = tokens.value(at, "a name or a set")?;
        while tokens.kind(at) != Kind::OpenBrace
            && (matches!(tokens.kind(end), Kind::Comma | Kind::Bar)
                || matches!(tokens.text(end), "and" | "or"))
            && tokens.kind(end + 1) == Kind::Word
            && !self.starts_statement(end + 1)
            && !is_connective(tokens.text(end + 1))
            && (self.ends_statement(end + 2) || tokens.kind(end + 2) == Kind::Bar)
            && tokens.text(end + 2) != "is"
        {
            value.members.push(tokens.get(end + 1));
            (value.shape, value.span, end) = (Shape::Set, tokens.span(at, end + 2), end + 2);
        }
        Ok((value, end))
    }

    fn set_or_body(&mut self, expects_moves: bool) -> Result<Value, Diagnostic> {
        let (open, first) = (self.at, self.tokens.skip(self.at + 1, &[Kind::Newline]));
        let is_triple = self.tokens.item(first).is_some_and(|(item, _)| {
            item.kind == Kind::OpenParen
                && item.span.of(self.tokens.source.text()).matches(',').count() == 2
        });
        let is_body = self.starts_rule(first)
            || self.starts_move(first)
            || self.after_number(first).is_some();
        let holds_names = matches!(self.tokens.kind(first + 1), Kind::Comma | Kind::CloseBrace);
        if !is_body && !(expects_moves && (is_triple || !holds_names)) {
            let (set, end) = self.tokens.value(open, "")?;
            self.has_dot_symbol |= set.members.iter().any(|member| member.kind == Kind::Dot);
            self.at = end;
            return Ok(set);
        }
        self.at = first;
        loop {
            self.at = self.tokens.skip(self.at, &SEPARATORS);
            if self.tokens.kind(self.at) == Kind::CloseBrace {
                self.at += 1;
                return Ok(Value {
                    span: self.tokens.span(open, self.at),
                    members: Vec::new(),
                    shape: Shape::Body,
                });
            }
            self.rule_or_move(true).unwrap_or_else(|| {
                match self.at >= self.tokens.len() || self.starts_statement(self.at) {
                    true => Err(unclosed(self.tokens.get(open).span)),
                    false => Err(self.not_a_rule()),
                }
            })?;
        }
    }

    fn starts_tuple(&self, at: usize, has_key: bool) -> bool {
        let tokens = &self.tokens;
        let names_set =
            has_key || matches!(role(tokens.text(at + 1)), Some(Role::States | Role::Alphabet));
        let has_name =
            tokens.kind(at + 1) == Kind::Word && tokens.kind(at + 2) == Kind::Comma && names_set;
        (tokens.kind(at) == Kind::OpenParen || tokens.text(at) == "<")
            && (has_name || tokens.kind(at + 1) == Kind::OpenBrace)
    }

    fn tuple(&mut self) -> Result<(), Diagnostic> {
        let (open, mut members) = (self.at, Vec::new());
        while members.is_empty() || self.tokens.kind(self.at) == Kind::Comma {
            self.at = self.tokens.skip(self.at + 1, &[Kind::Newline]);
            members.push(match self.tokens.kind(self.at) {
                Kind::OpenBrace => self.set_or_body(members.len() == 2)?,
                _ => {
                    let value;
                    (value, self.at) = self.tokens.value(self.at, "a name or a set")?;
                    value
                }
            });
            self.at = self.tokens.skip(self.at, &[Kind::Newline]);
        }
        if self.tokens.kind(self.at) != Kind::CloseParen && self.tokens.text(self.at) != ">" {
            return Err(self.tokens.unexpected(self.at, "`,` or `)`"));
        }
        self.at += 1;
        let span = self.tokens.span(open, self.at);
        match self.sheet.tuple.replace((span, members)) {
            // A general form may come before the particular one.
            Some((first, members)) if members.iter().any(|member| member.shape != Shape::Name) => {
                Err(Diagnostic::new(Code::DuplicateDefinition, "this handout defines two things")
                    .at(span, "the second")
                    .also(first, "the first")
                    .help("give each a file of its own"))
            }
            _ => Ok(()),
        }
    }
}
