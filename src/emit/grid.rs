//! The columns and the cells of a transition table, for each way of writing one.

use std::borrow::Cow;

use crate::ir::{ClassId, Machine, Nfa, StateId};
use crate::notation;
use crate::passes::budget::{Budget, LimitReached, Stage};
use crate::passes::classes::merge;
use crate::syntax::spelling::is_bare_name;

/// With more symbols than this, equal columns merge.
const MAX_SINGLE_COLUMNS: usize = 8;

pub struct Grid<'a> {
    pub nfa: Cow<'a, Nfa>,
    /// Each label, with what it reads.
    pub columns: Vec<(String, ClassId)>,
    pub has_merged: bool,
    names: Vec<String>,
}

impl<'a> Grid<'a> {
    /// Refuses a table that would be larger than the memory limit.
    pub fn new(machine: &'a Machine, budget: &Budget) -> Result<Self, LimitReached> {
        const LEAST_BYTES_PER_CELL: usize = 3;
        let symbols = machine.nfa.alphabet().symbols();
        let has_merged = symbols.len() > MAX_SINGLE_COLUMNS;
        let nfa = if has_merged {
            merge(Cow::Borrowed(&machine.nfa))
        } else {
            Cow::Borrowed(&machine.nfa)
        };
        let alphabet = nfa.alphabet();
        let mut columns: Vec<(String, ClassId)> = match has_merged {
            true => alphabet
                .ids()
                .map(|class| (notation::labels(alphabet.class(class)).join(","), class))
                .collect(),
            false => symbols
                .iter()
                .filter_map(|symbol| Some((notation::symbol(&symbol), alphabet.class_of(&symbol)?)))
                .collect(),
        };
        columns.extend(nfa.has_epsilon().then(|| ("ε".to_owned(), ClassId::EPSILON)));
        let cells = columns.len().saturating_mul(nfa.state_count());
        budget.check(Stage::Writing, 0, cells.saturating_mul(LEAST_BYTES_PER_CELL))?;

        // Where no cell is a set, a name such as `{B,X}` needs no quotes.
        let spell = |name: Cow<str>| {
            if nfa.is_deterministic() && is_set(&name) {
                name.into()
            } else {
                notation::state(&name)
            }
        };
        let names = nfa.states().map(|state| spell(machine.states.get(state))).collect();
        Ok(Grid { nfa, columns, has_merged, names })
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    /// The name with its marks before it.
    pub fn head(&self, state: StateId, start_mark: &str) -> String {
        let marks = [(start_mark, self.nfa.is_start(state)), ("* ", self.nfa.is_final(state))];
        let marks = marks.into_iter().filter_map(|(mark, is_set)| is_set.then_some(mark));
        marks.chain([self.name(state)]).collect()
    }

    pub fn cell(&self, state: StateId, class: ClassId) -> Cow<'_, str> {
        match self.nfa.moves_on(state, class) {
            [] => "∅".into(),
            [only] if self.nfa.is_deterministic() => self.name(only.target).into(),
            moves => format!(
                "{{{}}}",
                moves.iter().map(|step| self.name(step.target)).collect::<Vec<_>>().join(", ")
            )
            .into(),
        }
    }

    pub fn row(&self, state: StateId) -> impl Iterator<Item = Cow<'_, str>> {
        self.columns.iter().map(move |&(_, class)| self.cell(state, class))
    }
}

/// Whether `name` is plain names and commas in one pair of braces.
fn is_set(name: &str) -> bool {
    let inner = name.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let depth = |inner: &str| {
        inner.chars().try_fold(0usize, |depth, c| {
            depth.checked_add_signed(isize::from(c == '{') - isize::from(c == '}'))
        })
    };
    inner.and_then(depth) == Some(0)
        && name.split(['{', '}', ',']).all(|part| part.is_empty() || is_bare_name(part))
}
