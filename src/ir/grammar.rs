//! Context-free grammars. A pass decides whether one is regular.

use super::{LabelId, NonterminalId, OriginId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Terminal(LabelId),
    Nonterminal(NonterminalId),
}

impl Item {
    pub fn nonterminal(&self) -> Option<NonterminalId> {
        match *self {
            Item::Nonterminal(id) => Some(id),
            Item::Terminal(_) => None,
        }
    }
}

/// One alternative. The empty word has no items.
#[derive(Debug)]
pub struct Rule {
    pub head: NonterminalId,
    pub items: Vec<Item>,
    pub origin: OriginId,
}

#[derive(Debug)]
pub struct Grammar {
    /// The nonterminals, in the order of their first rule.
    pub names: Vec<String>,
    pub start: NonterminalId,
    pub rules: Vec<Rule>,
}
