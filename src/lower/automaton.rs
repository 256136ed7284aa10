//! Lowers a `dfa` or an `nfa` block.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::HashMap;

use super::context::Context;
use super::labels::Labels;
use super::program::{Body, Definition};
use super::{automaton_lints as lints, class};
use crate::diagnostic::wording::{shorten, tick};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{
    self, ClassId, LabelId, Machine, OriginId, Rows, StateId, StateNames, Symbol, SymbolSet,
};
use crate::passes::budget::{LimitReached, Stage};
use crate::passes::builder::{Builder, MOVE};
use crate::passes::classes::Labelling;
use crate::source::Span;
use crate::syntax::ast::{Move, Statement};
use crate::syntax::token::{Kind, Token};

/// The states that the text names, in the order of their first line of moves, and then the rest.
#[derive(Default)]
pub struct States<'a> {
    ids: HashMap<Cow<'a, str>, StateId>,
    pub names: Vec<String>,
    /// Each state's first line of moves, else its first mention.
    pub sites: Vec<Span>,
    pub mentions: Vec<u32>,
}

impl<'a> States<'a> {
    fn name(cx: &Context<'a>, token: Token) -> Cow<'a, str> {
        if token.kind == Kind::Quoted {
            cx.quoted(token.span).into()
        } else {
            cx.name(token.span).into_text()
        }
    }

    pub fn find(&self, cx: &Context<'a>, token: Token) -> Option<StateId> {
        self.ids.get(&*States::name(cx, token)).copied()
    }

    fn mention(&mut self, cx: &mut Context<'a>, token: Token) -> StateId {
        let id = *self.ids.entry(States::name(cx, token)).or_insert_with_key(|name| {
            if token.kind != Kind::Quoted {
                cx.check_new_name(&cx.name(token.span), "state");
            }
            self.names.push(name.to_string());
            self.sites.push(token.span);
            self.mentions.push(0);
            StateId::new(self.names.len() - 1)
        });
        self.mentions[id.index()] += 1;
        id
    }
}

#[derive(Clone, Copy)]
pub enum Reads {
    Label(LabelId),
    Else,
}

/// One label and one target of a move as written.
pub struct Edge {
    pub from: StateId,
    pub reads: Reads,
    /// `None` for `-> ∅`, which still keeps its symbols from `else`.
    pub to: Option<StateId>,
    pub origin: OriginId,
}

pub fn lower(
    cx: &mut Context,
    definition: &mut Definition,
    labels: Labels,
    statements: &[Statement],
) {
    let faults = cx.faults();
    let is_whole =
        !statements.iter().any(|statement| matches!(statement, Statement::Broken { .. }));
    let mut reader = Reader {
        is_dfa: definition.kind == ir::Kind::Dfa,
        name_span: definition.span,
        states: States::default(),
        labels,
        edges: Vec::new(),
        inner_owners: Vec::new(),
    };
    let (starts, finals) = reader.read_states(cx, statements);
    reader.read_moves(cx, statements);
    let Reader { is_dfa, states, labels, edges, inner_owners, .. } = reader;
    if is_whole {
        lints::check_starts(cx, definition, &states, &starts);
        lints::check_listed_states(cx, &states, statements);
    } else {
        cx.fail_silently();
    }
    lints::warn_of_states_as_labels(cx, &states, &labels, statements);

    definition.undeclared_range = labels.undeclared_range();
    let (alphabet, labels) = labels.finish(cx, &SymbolSet::default());
    let state_count = states.names.len() + inner_owners.len();
    let by_state =
        Rows::group(state_count.max(1), edges.iter().map(|edge| (edge.from.index(), edge)));
    let nfa = Labelling::new(labels.iter().chain([&alphabet]), cx.budget).and_then(|labelling| {
        let mut builder = add_edges(cx, &labelling, &states, &by_state, is_dfa)?;
        finals.iter().for_each(|&state| builder.make_final(state));
        builder.finish(starts.iter().map(|&(state, _)| state).collect())
    });
    definition.alphabet = alphabet;
    match nfa {
        Err(limit) => cx.report(Diagnostic::from(limit).at(definition.span, "")),
        Ok(nfa) if cx.faults() == faults => {
            lints::lint(cx, definition, &states, &nfa, statements);
            let States { mut names, sites, .. } = states;
            let inner_names: Vec<String> = (1..)
                .zip(inner_owners)
                .map(|(n, owner)| format!("{}_{n}", shorten(&names[owner.index()])))
                .collect();
            names.extend(inner_names);
            let machine = Machine {
                name: definition.name.clone(),
                kind: definition.kind,
                nfa,
                states: StateNames::distinct(names),
            };
            definition.body = Body::Automaton { machine: Arc::new(machine), sites: sites.into() };
        }
        Ok(_) => {}
    }
}

/// Puts each state's edges into a builder, and reports those that clash.
fn add_edges<'b, 'a: 'b>(
    cx: &mut Context<'a>,
    labelling: &'b Labelling,
    states: &States,
    by_state: &Rows<&Edge>,
    is_dfa: bool,
) -> Result<Builder<'b>, LimitReached> {
    let mut builder = Builder::new(labelling, cx.budget);
    builder.states(by_state.len());
    for row in by_state.iter() {
        let cells = cells(cx, row, labelling)?;
        lints::check_row(cx, states, row, &cells, &labelling.alphabet, is_dfa);
        for (class, edge) in cells.into_iter().map(|(class, index)| (class, row[index])) {
            if let Some(to) = edge.to {
                builder.add_class(edge.from, class, to, edge.origin);
            }
        }
        builder.check()?;
    }
    Ok(builder)
}

/// Each class that a state's edges read, with the edge's index in `row`, ascending.
fn cells(
    cx: &Context,
    row: &[&Edge],
    labelling: &Labelling,
) -> Result<Vec<(ClassId, usize)>, LimitReached> {
    let mut cells: Vec<(ClassId, usize)> = Vec::new();
    let mut others: Option<Vec<ClassId>> = None;
    let (stated, fallbacks): (Vec<usize>, Vec<usize>) =
        (0..row.len()).partition(|&edge| matches!(row[edge].reads, Reads::Label(_)));
    for edge in stated.into_iter().chain(fallbacks) {
        let classes = match row[edge].reads {
            Reads::Label(label) => labelling.classes(label),
            Reads::Else => others.get_or_insert_with(|| {
                cells.sort_unstable();
                labelling
                    .alphabet
                    .ids()
                    .filter(|class| cells.binary_search_by_key(class, |&(class, _)| class).is_err())
                    .collect()
            }),
        };
        cells.extend(classes.iter().map(|&class| (class, edge)));
        cx.budget.afford(Stage::Building, MOVE.times(cells.len() as u64))?;
    }
    cells.sort_unstable();
    Ok(cells)
}

struct Reader<'a> {
    is_dfa: bool,
    name_span: Span,
    states: States<'a>,
    labels: Labels,
    edges: Vec<Edge>,
    /// For each state inside a string, the state that the string leaves. These follow the named ones.
    inner_owners: Vec<StateId>,
}

impl<'a> Reader<'a> {
    /// Numbers every state, and returns the start states and the final ones.
    fn read_states(
        &mut self,
        cx: &mut Context<'a>,
        statements: &[Statement],
    ) -> (Vec<(StateId, Span)>, Vec<StateId>) {
        let (mut starts, mut finals) = (Vec::new(), Vec::new());
        lines(statements).for_each(|(from, _)| _ = self.states.mention(cx, from));
        for statement in statements {
            match statement {
                Statement::Moves { moves, .. } => moves
                    .iter()
                    .flat_map(|step| &step.targets)
                    .for_each(|&to| _ = self.states.mention(cx, to)),
                Statement::List { keyword, items } if keyword.kind != Kind::Alphabet => {
                    for &item in items {
                        let state = self.states.mention(cx, item);
                        match keyword.kind {
                            Kind::Start => starts.push((state, item.span)),
                            Kind::Final => finals.push(state),
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
        }
        (starts, finals)
    }

    fn read_moves(&mut self, cx: &mut Context<'a>, statements: &[Statement]) {
        for (from, moves) in lines(statements) {
            let Some(from) = self.states.find(cx, from) else { continue };
            for step in moves {
                let origin = cx.origin(step.span);
                let mut targets: Vec<Option<StateId>> =
                    step.targets.iter().map(|&to| self.states.find(cx, to)).collect();
                if targets.is_empty() {
                    targets.push(None);
                }
                let edges = step
                    .labels
                    .len()
                    .saturating_mul(targets.len())
                    .saturating_add(self.edges.len());
                if let Err(limit) = cx.budget.afford(Stage::Building, MOVE.times(edges as u64)) {
                    return cx.report(Diagnostic::from(limit).at(step.span, ""));
                }
                for &label in &step.labels {
                    if let Some((from, reads)) = self.label(cx, from, label, origin) {
                        self.edges.extend(targets.iter().map(|&to| Edge {
                            from,
                            reads,
                            to,
                            origin,
                        }));
                    }
                }
            }
        }
    }

    /// What the label's last step reads, and the state that this step leaves.
    fn label(
        &mut self,
        cx: &mut Context,
        from: StateId,
        Token { kind, span }: Token,
        origin: OriginId,
    ) -> Option<(StateId, Reads)> {
        let text = cx.name(span);
        let string: Vec<Symbol> = match kind {
            Kind::Word if &*text == "else" => {
                self.labels.need_alphabet(span);
                return Some((from, Reads::Else));
            }
            Kind::Class => {
                let (set, negated) = class::lower(cx, span);
                return Some((from, Reads::Label(self.labels.class(set, negated, span))));
            }
            Kind::Quoted => cx.quoted(span).chars().map(Symbol::Char).collect(),
            Kind::Backquoted => vec![Symbol::new(&cx.quoted(span))],
            _ if cx.is_epsilon(&text) => Vec::new(),
            _ => {
                lints::warn_if_sign(cx, &self.labels, &text);
                vec![Symbol::new(&text)]
            }
        };
        if self.is_dfa && string.len() != 1 {
            let (what, mend) = match string.len() {
                0 => ("an ε-move", "delete the move".to_owned()),
                _ => (
                    "a move on a string",
                    format!("give each character of {} a state of its own", tick(&text)),
                ),
            };
            cx.report(
                Diagnostic::new(Code::NotOneSymbol, format!("a `dfa` cannot have {what}"))
                    .at(span, "a DFA reads exactly one symbol in each move")
                    .also(self.name_span, "declared deterministic here")
                    .help(format!("write `nfa` instead of `dfa`, or {mend}")),
            );
            return None;
        }
        let mut steps: Vec<LabelId> =
            string.into_iter().map(|symbol| self.labels.symbol(symbol, span)).collect();
        let last = steps.pop().unwrap_or(LabelId::EPSILON);
        let mut at = from;
        for label in steps {
            let inner = StateId::new(self.states.names.len() + self.inner_owners.len());
            self.inner_owners.push(from);
            self.edges.push(Edge { from: at, reads: Reads::Label(label), to: Some(inner), origin });
            at = inner;
        }
        Some((at, Reads::Label(last)))
    }
}

/// Each line of moves, with the state before its colon.
pub fn lines(statements: &[Statement]) -> impl Iterator<Item = (Token, &[Move])> {
    statements.iter().filter_map(|statement| match statement {
        Statement::Moves { from, moves } => Some((*from, &moves[..])),
        _ => None,
    })
}
