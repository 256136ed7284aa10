//! Writes a grammar or a regex from another format as source text, in its author's own terms.

use std::io::{self, Write};

use super::grammar::{Terminals, write_rule};
use super::lists::write_list;
use crate::ir::{Grammar, Item, LabelId, Node, NodeId, Regex, Symbol, SymbolSet, Wording};
use crate::notation;
use crate::passes::grammar::rules_by_head;
use crate::syntax::spelling::{is_epsilon_word, quote};

pub fn write(wording: Wording, alphabet: &SymbolSet, out: &mut dyn Write) -> io::Result<()> {
    let (Wording::Rules(_, labels) | Wording::Regex(_, labels)) = wording;
    if SymbolSet::union_of(labels) != *alphabet || !alphabet.names().is_empty() {
        write_list(out, "alphabet", ",", notation::labels(alphabet))?;
    }
    let symbols: Vec<Symbol> = labels.iter().filter_map(SymbolSet::example).collect();
    match wording {
        Wording::Rules(grammar, _) => write_rules(grammar, &symbols, alphabet, out),
        Wording::Regex(regex, _) => writeln!(out, "regex R = {}", spell(regex, &symbols)),
    }
}

fn write_rules(
    grammar: &Grammar,
    symbols: &[Symbol],
    alphabet: &SymbolSet,
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = &grammar.names;
    let terminals = Terminals::new(names.iter(), alphabet);
    let usual_start = names.iter().position(|name| name == "S").unwrap_or(0);
    if grammar.start.index() != usual_start {
        writeln!(out, "start {}", &names[grammar.start.index()])?;
    }
    // Where each name is one capital, a run of letters has only one reading.
    let is_plain =
        |text: &str| text.len() == 1 && text.starts_with(|c: char| c.is_ascii_alphanumeric());
    let can_run = alphabet.names().is_empty()
        && names.iter().all(|name| is_plain(name) && name.starts_with(char::is_uppercase));
    let alternative = |items: &[Item]| {
        let piece = |item: &Item| match *item {
            Item::Terminal(label) => terminals.spell(&symbols[label.index()]),
            Item::Nonterminal(id) => names[id.index()].to_owned(),
        };
        let pieces: Vec<String> = items.iter().map(piece).collect();
        match (items, &pieces[..]) {
            ([], _) => "ε".to_owned(),
            ([Item::Terminal(_), Item::Nonterminal(_)], [terminal, name]) => {
                terminals.join(terminal, name)
            }
            _ if can_run
                && pieces.iter().all(|piece| is_plain(piece))
                && !is_epsilon_word(&pieces.concat()) =>
            {
                pieces.concat()
            }
            _ => pieces.join(" "),
        }
    };
    rules_by_head(grammar).iter().zip(names.iter()).try_for_each(|(rules, name)| {
        write_rule(
            out,
            name,
            0,
            rules.iter().map(|&rule| alternative(&grammar.rules[rule].items)).collect(),
        )
    })
}

enum Piece {
    Text(&'static str),
    /// With whether it stands under a star, and whether within a sequence.
    Node(NodeId, bool, bool),
}

/// `regex` has only symbols, sequences, unions and stars.
fn spell(regex: &Regex, symbols: &[Symbol]) -> String {
    let (mut text, mut pending) = (String::new(), vec![Piece::Node(regex.root(), false, false)]);
    while let Some(piece) = pending.pop() {
        let (id, is_starred, is_factor) = match piece {
            Piece::Text(sign) => {
                text.push_str(sign);
                continue;
            }
            Piece::Node(id, is_starred, is_factor) => (id, is_starred, is_factor),
        };
        match regex.node(id) {
            Node::Label(LabelId::EPSILON, _) => text.push('ε'),
            Node::Label(label, _) => push_symbol(&mut text, &symbols[label.index()]),
            Node::Repeat { body, .. } => {
                pending.extend([Piece::Text("*"), Piece::Node(*body, true, true)])
            }
            Node::Concat(parts) if parts.len() == 1 => {
                pending.push(Piece::Node(parts[0], is_starred, is_factor))
            }
            node => {
                let is_union = matches!(node, Node::Union(_));
                if is_starred || is_union && is_factor {
                    text.push('(');
                    pending.push(Piece::Text(")"));
                }
                let parts: Vec<NodeId> = node.children().collect();
                for (index, &part) in parts.iter().enumerate().rev() {
                    pending.push(Piece::Node(part, false, !is_union));
                    pending.extend((is_union && index > 0).then_some(Piece::Text(" | ")));
                }
            }
        }
    }
    text
}

fn push_symbol(text: &mut String, symbol: &Symbol) {
    match *symbol {
        Symbol::Char(c @ ('a'..='z' | '0'..='9')) => {
            // Letters must not come to spell `eps` or `lambda`.
            let would_spell =
                c == 's' && text.ends_with("ep") || c == 'a' && text.ends_with("lambd");
            text.extend(would_spell.then_some(' ').into_iter().chain([c]));
        }
        _ => {
            // After a letter, a quotation mark would be a prime.
            text.extend(text.ends_with(|c: char| c.is_alphanumeric() || c == '\'').then_some(' '));
            text.push_str(&quote(&symbol.to_string(), '\''));
        }
    }
}
