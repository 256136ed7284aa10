//! Writes a `dfa` or an `nfa` block.

use std::io::{self, Write};

use foldhash::HashMap;

use super::lists::write_list;
use crate::ir::{ClassId, Kind, Machine, Nfa, StateId, Symbol, SymbolSet};
use crate::notation;
use crate::syntax::spelling::is_name;

pub fn write(machine: &Machine, out: &mut dyn Write) -> io::Result<()> {
    let nfa = &machine.nfa;
    let symbols = nfa.alphabet().symbols();
    let keyword = if machine.kind != Kind::Nfa && nfa.is_deterministic() { "dfa" } else { "nfa" };
    let is_usable = is_name(&machine.name) && !symbols.contains(&Symbol::new(&machine.name));
    let names: Vec<String> =
        nfa.states().map(|state| notation::state(&machine.states.get(state))).collect();
    let name = |state: StateId| names[state.index()].as_str();

    writeln!(out, "{keyword} {} {{", if is_usable { &machine.name } else { "M" })?;
    write_list(out, "  alphabet", ",", notation::labels(&symbols))?;
    write_list(out, "  start", ",", nfa.starts().iter().copied().map(name))?;
    write_list(out, "  final", ",", nfa.final_states().map(name))?;
    for state in nfa.states() {
        // A line of its own shows that a dead end is no typo.
        if nfa.moves(state).is_empty() && !nfa.is_final(state) {
            writeln!(out, "  {}:", name(state))?;
        }
        let moves = groups(nfa, state).into_iter().map(|(classes, targets)| {
            let symbols = classes
                .iter()
                .filter(|&&class| class != ClassId::EPSILON)
                .map(|&class| nfa.alphabet().class(class));
            let mut labels = notation::labels(&SymbolSet::union_of(symbols));
            labels.extend(classes.contains(&ClassId::EPSILON).then(|| "ε".to_owned()));
            match targets[..] {
                [only] => format!("{} -> {}", labels.join(" | "), name(only)),
                _ => format!(
                    "{} -> {{{}}}",
                    labels.join(" | "),
                    targets.into_iter().map(name).collect::<Vec<_>>().join(", ")
                ),
            }
        });
        write_list(out, &format!("  {}:", name(state)), ",", moves)?;
    }
    writeln!(out, "}}")
}

/// The state's classes, joined where they have the same targets.
fn groups(nfa: &Nfa, state: StateId) -> Vec<(Vec<ClassId>, Vec<StateId>)> {
    let (mut groups, mut index_of) = (Vec::new(), HashMap::default());
    for same_class in nfa.moves(state).chunk_by(|a, b| a.class == b.class) {
        let targets: Vec<StateId> = same_class.iter().map(|step| step.target).collect();
        let index = *index_of.entry(targets).or_insert_with_key(|targets| {
            groups.push((Vec::new(), targets.clone()));
            groups.len() - 1
        });
        groups[index].0.push(same_class[0].class);
    }
    groups
}
