//! State elimination.

use super::{Teller, View, and_list};
use crate::display;
use crate::emit::regex::{Level, Speller};
use crate::emit::{to_string, wording};
use crate::explain::document::{Block, Row};
use crate::explain::trace::elimination::Eliminated;
use crate::ir::{NodeId, StateId};
use crate::passes::elimination::{Bypass, Removal};

impl Teller<'_> {
    pub fn elimination(&mut self, trace: &Eliminated) {
        let (steps, nfa, speller) = (&trace.steps, &trace.given.nfa, trace.speller());
        let names = (0..nfa.state_count() + 2)
            .map(|at| display::member(&trace.names.get(StateId::new(at))));
        let view = View::named(nfa, names.collect());
        let [start, end] = [0, 1].map(|offset| &view.names[nfa.state_count() + offset]);
        if steps.removals.is_empty() {
            self.say("No final state can be reached from the start, so the language is empty.");
        } else {
            self.say(format!(
                "Add two states: {start}, with an ε-arrow to each start state, and {end}, with an \
                 ε-arrow from each final state. Join the moves between two states into one arrow, \
                 which carries a regex."
            ));
            if !steps.useless.is_empty() {
                let useless = and_list(steps.useless.iter().map(|&state| view.name(state)));
                self.say(format!("Leave out {useless}, through which no accepted word passes."));
            }
            let row = |&(from, to, label): &(StateId, StateId, NodeId)| {
                Row::plain([view.name(from).into(), view.name(to).into(), speller.spell(label)])
            };
            self.table(["from", "to", "label"], steps.arrows.iter().map(row));
            self.say(
                "Now remove the old states one at a time. Any order works; this one takes the state \
                 that lengthens the labels least. A path through the state gives the label \
                 (in)(loop)*(out), which joins any label that was there, and is then simplified.",
            );
            steps.removals.iter().for_each(|removal| self.removal(removal, &view, &speller));
            self.subheading("The regex");
            self.say(format!("One arrow is left, from {start} to {end}. Its label is the answer."));
        }
        let alphabet = nfa.alphabet().symbols();
        let declared = Some(&alphabet).filter(|alphabet| !alphabet.names().is_empty());
        let regex = speller.spell(steps.result);
        self.blocks
            .push(Block::Listing(to_string(|out| wording::write_regex(&regex, declared, out))));
    }

    fn removal(&mut self, removal: &Removal, view: &View, speller: &Speller) {
        self.subheading(format!("Remove {}", view.name(removal.state)));
        let operand = |node, level| speller.spell_within(node, level, usize::MAX);
        let cycle = removal.cycle.map(|cycle| operand(cycle, Level::Postfix) + "*");
        let row = |&Bypass { from, to, old, entering, leaving, new }: &Bypass| {
            let [entering, leaving] =
                [entering, leaving].map(|node| operand(node, Level::Sequence));
            let path: Vec<String> =
                [entering].into_iter().chain(cycle.clone()).chain([leaving]).collect();
            let old = old.map_or(String::new(), |old| speller.spell(old));
            let (from, to) = (view.name(from).to_owned(), view.name(to).to_owned());
            Row::plain([from, to, old, path.join(" · "), speller.spell(new)])
        };
        self.table(
            ["from", "to", "old label", "path", "new label"],
            removal.bypasses.iter().map(row),
        );
    }
}
