//! Runs the generated parser, and holds what its actions share.

use lalrpop_util::ParseError;

use super::ast::{Expr, ExprId, Factor, Operator, Postfix, Regex, Statement};
use super::lexer::{Entry, lex};
use super::token::{Kind, Token};
use super::{errors, generated, literal};
use crate::diagnostic::{Code, Diagnostics};
use crate::source::{Source, Span};

pub struct State<'a> {
    text: &'a str,
    tokens: &'a [Token],
    diagnostics: &'a mut Diagnostics,
    /// The parts of the regex that is being parsed.
    exprs: Vec<(Expr, Span)>,
    /// Moves with no block around them are one mistake, however many lines they fill.
    reported_misplaced: bool,
}

pub fn parse(source: &Source, entry: Entry, diagnostics: &mut Diagnostics) -> Vec<Statement> {
    let mut tokens = lex(source, entry, diagnostics);
    tokens.retain(|token| !token.kind.is_trivia());
    let mut state = State {
        text: source.text(),
        tokens: &tokens,
        diagnostics,
        exprs: Vec::new(),
        reported_misplaced: false,
    };
    // The grammar has one terminal for all the kinds that no rule takes.
    let input = tokens.iter().enumerate().map(|(index, &token)| match token.kind {
        Kind::Invalid | Kind::Semicolon | Kind::Caret | Kind::Hash | Kind::Slash => {
            (index, Token { kind: Kind::Stray, ..token }, index + 1)
        }
        _ => (index, token, index + 1),
    });
    generated::FileParser::new()
        .parse(&mut state, input)
        .unwrap_or_else(|error| vec![state.recover(error)])
}

impl State<'_> {
    pub fn span(&self, first: usize, end: usize) -> Span {
        self.tokens[first].span.to(self.tokens[end - 1].span)
    }

    pub fn sequence(&mut self, factors: Vec<Factor>) -> ExprId {
        let span = factors[0].span.to(factors[factors.len() - 1].span);
        self.push(Expr::Sequence(factors), span)
    }

    pub fn binary(&mut self, operator: Operator, left: ExprId, right: ExprId) -> ExprId {
        self.push(
            Expr::Binary(operator, left, right),
            self.exprs[left.0].1.to(self.exprs[right.0].1),
        )
    }

    fn push(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() - 1)
    }

    pub fn finish_regex(&mut self) -> Regex {
        Regex { exprs: std::mem::take(&mut self.exprs) }
    }

    pub fn count(&self, token: Token) -> Postfix {
        let (min, max) =
            literal::count(token.span.of(self.text)).expect("the lexer checked the count");
        Postfix::Repeat(min, max)
    }

    /// Reports a syntax error, and returns the statement that stands in for the one at fault.
    pub fn recover(&mut self, error: ParseError<usize, Token, &'static str>) -> Statement {
        self.exprs.clear();
        let found = match error {
            ParseError::UnrecognizedToken { token: (index, ..), .. }
            | ParseError::ExtraToken { token: (index, ..) } => index,
            _ => self.tokens.len() - 1,
        };
        let is_boundary =
            |token: &Token| matches!(token.kind, Kind::End | Kind::OpenBlock | Kind::CloseBlock);
        let first =
            self.tokens[..found].iter().rposition(is_boundary).map_or(0, |before| before + 1);
        let last =
            self.tokens[found..].iter().position(is_boundary).map_or(found, |after| found + after);
        let statement = &self.tokens[first..=last];

        if statement.iter().all(|token| token.kind != Kind::Invalid) {
            let before = first.checked_sub(1).map(|index| self.tokens[index]);
            let diagnostic = errors::explain(self.text, before, statement, found - first);
            if diagnostic.kind() != Code::Misplaced
                || !std::mem::replace(&mut self.reported_misplaced, true)
            {
                self.diagnostics.push(diagnostic);
            }
        }
        let names = statement[1..].iter().take_while(|token| token.kind.is_name()).take(2);
        Statement::Broken {
            opener: statement[0].kind,
            names: names.map(|token| token.span).collect(),
        }
    }
}
