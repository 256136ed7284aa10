//! Context-free grammars. A pass decides whether one is regular.

use smallvec::SmallVec;

use super::{LabelId, NonterminalId, OriginId, Texts};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
#[derive(Clone, Debug)]
pub struct Rule {
    pub head: NonterminalId,
    pub items: SmallVec<[Item; 2]>,
    pub origin: OriginId,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    /// The nonterminals, in the order of their first rule.
    pub names: Texts,
    pub start: NonterminalId,
    pub rules: Vec<Rule>,
}
