//! The syntax tree. It holds spans rather than text, and it is at most a block deep.

use super::token::{Kind, Token};
use crate::source::Span;

pub enum Statement {
    /// `grammar`, `dfa` or `nfa`.
    Block {
        keyword: Token,
        name: Span,
        body: Vec<Statement>,
    },
    Regex {
        name: Span,
        regex: Regex,
    },
    Assert {
        left: Regex,
        claim: Claim,
    },
    /// `alphabet`, `start`, `final` or `states`.
    List {
        keyword: Token,
        items: Vec<Token>,
    },
    Rule {
        head: Span,
        alternatives: Vec<Alternative>,
    },
    Moves {
        from: Token,
        moves: Vec<Move>,
    },
    /// A statement with a reported error: its first token's kind, and the names that it may define.
    Broken {
        opener: Kind,
        names: Vec<Span>,
    },
}

pub struct Alternative {
    /// The arrow or the bar before it.
    pub lead: Span,
    pub items: Vec<Token>,
}

pub struct Move {
    pub span: Span,
    pub labels: Vec<Token>,
    pub targets: Vec<Token>,
}

pub enum Claim {
    Compare { relation: Relation, right: Regex },
    Words { accepts: bool, words: Vec<Vec<Token>> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Different,
    Subset,
    Superset,
}

/// Each expression stands after its parts, and the whole stands last.
pub struct Regex {
    pub exprs: Vec<(Expr, Span)>,
}

impl Regex {
    pub fn span(&self) -> Span {
        self.exprs.last().map(|&(_, span)| span).unwrap_or_default()
    }
}

#[derive(Clone, Copy)]
pub struct ExprId(pub usize);

pub enum Expr {
    Sequence(Vec<Factor>),
    Binary(Operator, ExprId, ExprId),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Union,
    And,
    Minus,
}

/// Which piece of a bare run each operator takes is known only once the run is split.
pub struct Factor {
    pub span: Span,
    pub complements: usize,
    pub atom: Atom,
    pub postfixes: Vec<Postfix>,
}

pub enum Atom {
    Token(Token),
    Group(ExprId),
}

#[derive(Clone, Copy)]
pub enum Postfix {
    Repeat(u64, Option<u64>),
    Reverse,
}
