//! A lowered file: its definitions and assertions.

use std::sync::Arc;

use crate::ir::{DefinitionId, Grammar, Kind, Machine, Regex, Symbol, SymbolSet};
use crate::passes::grammar::Shape;
use crate::source::{Source, Span};
use crate::syntax::ast::Relation;

pub struct Program {
    pub source: Arc<Source>,
    /// The span of each `OriginId`.
    pub(super) origins: Arc<Vec<Span>>,
    /// The named definitions in file order, and then the sides of the assertions.
    pub(super) definitions: Vec<Definition>,
    pub(super) named: usize,
    pub assertions: Vec<Assertion>,
}

pub struct Definition {
    pub name: String,
    pub span: Span,
    pub kind: Kind,
    pub alphabet: SymbolSet,
    /// The first `.`, `~`, `else` or `[^…]` that ranges over an alphabet which nobody declared.
    pub undeclared_range: Option<Span>,
    /// Each definition ranks above those that it names.
    pub rank: usize,
    pub body: Body,
}

pub enum Body {
    /// It has an error, or names a definition that does.
    Unsound,
    /// An automaton is as large as its text, so it is built at once. `sites` has the place of each
    /// state that the text names.
    Automaton { machine: Arc<Machine>, sites: Arc<Vec<Span>> },
    /// `heads` has the left side of each nonterminal's first rule.
    Grammar { grammar: Grammar, shape: Shape, labels: Vec<SymbolSet>, heads: Vec<Span> },
    /// `spans` has one for each node.
    Regex { regex: Regex, labels: Vec<SymbolSet>, spans: Vec<Span>, references: Vec<DefinitionId> },
}

pub struct Assertion {
    pub span: Span,
    pub left: DefinitionId,
    pub claim: Claim,
}

pub enum Claim {
    Compare { relation: Relation, right: DefinitionId },
    Words { accepts: bool, words: Vec<(Vec<Symbol>, Span)> },
}

impl Program {
    pub(super) fn empty(source: &Arc<Source>) -> Self {
        let (origins, definitions, assertions) = Default::default();
        Program { source: source.clone(), origins, definitions, named: 0, assertions }
    }

    /// The named definitions in file order.
    pub fn names(&self) -> impl Iterator<Item = (DefinitionId, &str)> {
        let named = self.definitions[..self.named].iter().enumerate();
        named.map(|(index, definition)| (DefinitionId::new(index), definition.name.as_str()))
    }

    pub fn span(&self, id: DefinitionId) -> Span {
        self.definitions[id.index()].span
    }

    pub fn alphabet(&self, id: DefinitionId) -> &SymbolSet {
        &self.definitions[id.index()].alphabet
    }
}

impl Definition {
    pub fn unsound(name: String, span: Span, kind: Kind) -> Self {
        Definition {
            name,
            span,
            kind,
            alphabet: SymbolSet::default(),
            undeclared_range: None,
            rank: 0,
            body: Body::Unsound,
        }
    }

    /// What it holds beyond the size of its text, since its alphabet may be inherited.
    pub fn extra_bytes(&self) -> usize {
        match &self.body {
            Body::Unsound => self.alphabet.bytes(),
            Body::Automaton { machine, .. } => 4 * self.alphabet.bytes() + machine.bytes(),
            Body::Grammar { labels, .. } | Body::Regex { labels, .. } => {
                labels.iter().chain([&self.alphabet]).map(SymbolSet::bytes).sum()
            }
        }
    }

    pub fn is_sound(&self) -> bool {
        !matches!(self.body, Body::Unsound)
    }
}
