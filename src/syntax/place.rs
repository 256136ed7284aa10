//! Where in its statement a token stands. It needs no tree, so it holds in a half-typed line too.

use super::token::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Before a statement.
    Opening,
    /// After `grammar`, `dfa`, `nfa` or `regex`.
    Naming,
    RuleHead,
    RuleBody,
    MovesHead,
    Label,
    Target,
    TargetSet,
    Regex,
    Assertion,
    Words,
    /// On an `alphabet` line.
    Symbols,
    /// On a `start`, `final` or `states` line.
    States,
}

impl Place {
    /// The place of the token that follows one of this `kind`.
    pub fn after(self, kind: Kind) -> Place {
        match (self, kind) {
            (_, Kind::End | Kind::OpenBlock | Kind::CloseBlock) => Place::Opening,
            (_, Kind::Grammar | Kind::Dfa | Kind::Nfa | Kind::Regex) => Place::Naming,
            (_, Kind::RuleStart) => Place::RuleHead,
            (_, Kind::MovesStart) => Place::MovesHead,
            (_, Kind::Assert) => Place::Assertion,
            (_, Kind::Accepts | Kind::Rejects) => Place::Words,
            (_, Kind::Alphabet) => Place::Symbols,
            (_, Kind::Start | Kind::Final | Kind::States) => Place::States,
            (Place::Naming, Kind::Equals) => Place::Regex,
            (Place::RuleHead, Kind::Arrow) => Place::RuleBody,
            (Place::MovesHead, Kind::Colon) | (Place::Target, Kind::Comma) => Place::Label,
            (Place::Label, Kind::Arrow) | (Place::TargetSet, Kind::CloseBrace) => Place::Target,
            (Place::Target, Kind::OpenBrace) => Place::TargetSet,
            _ => self,
        }
    }
}
