//! Regexes as flat lists of nodes, so that nothing recurses over them, not even `Drop`.

use super::{DefinitionId, LabelId, NodeId, OriginId};

#[derive(Debug)]
pub enum Node {
    /// One symbol of the label, or the empty word for `LabelId::EPSILON`.
    Label(LabelId, OriginId),
    Reference(DefinitionId),
    Concat(Vec<NodeId>),
    /// With no members, the empty language.
    Union(Vec<NodeId>),
    Repeat {
        body: NodeId,
        min: u64,
        max: Option<u64>,
    },
    Reverse(NodeId),
    Not(NodeId, OriginId),
    And(NodeId, NodeId, OriginId),
    Minus(NodeId, NodeId, OriginId),
}

/// Each node stands after its children and has at most one parent.
#[derive(Debug, Default)]
pub struct Regex {
    nodes: Vec<Node>,
}

impl Regex {
    pub fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    /// The last node. A finished regex has at least one.
    pub fn root(&self) -> NodeId {
        NodeId::new(self.nodes.len() - 1)
    }
}
