//! What textbooks call the parts of a grammar or an automaton.

use crate::syntax::spelling::typeset_to_plain;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Or the nonterminals.
    States,
    /// Or the terminals.
    Alphabet,
    Start,
    Finals,
    /// Or the rules.
    Moves,
}

/// The role of `VN`, `V_T`, `Σ` or `final states`.
pub fn role(key: &str) -> Option<Role> {
    let letters =
        key.chars().map(typeset_to_plain).filter(|&c| c.is_alphanumeric() || "∑∂".contains(c));
    let key: String = letters.collect();
    let lower = key.to_lowercase();
    let plain =
        ["the", "setof"].iter().fold(&*lower, |rest, word| rest.strip_prefix(word).unwrap_or(rest));
    let noun =
        ["symbols", "symbol", "states", "state"].iter().find_map(|noun| plain.strip_suffix(noun));
    Some(match (&*key, noun.filter(|stem| !stem.is_empty()).unwrap_or(plain)) {
        ("N" | "V" | "Q" | "K", _)
        | (_, "vn" | "states" | "nonterminal" | "nonterminals" | "variables") => Role::States,
        ("T" | "Σ" | "∑" | "E", _)
        | (_, "vt" | "sigma" | "alphabet" | "input" | "inputs" | "inputalphabet") => Role::Alphabet,
        (_, "terminal" | "terminals" | "symbols") if !lower.contains("state") => Role::Alphabet,
        ("S" | "s" | "I" | "q0" | "Q0" | "s0" | "S0" | "qi" | "qs", _)
        | (_, "start" | "starting" | "initial" | "axiom") => Role::Start,
        ("F", _) | (_, "qf" | "final" | "finals" | "accept" | "accepting" | "terminal") => {
            Role::Finals
        }
        ("P" | "R" | "d" | "∂", _)
        | (
            _,
            "δ" | "delta" | "rules" | "productions" | "productionrules" | "transitions"
            | "transitionfunction",
        ) => Role::Moves,
        _ => return None,
    })
}
