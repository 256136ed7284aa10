//! Lowers a `dfa` or an `nfa` block.

use std::sync::Arc;

use foldhash::HashMap;

use super::context::Context;
use super::labels::Labels;
use super::program::{Body, Definition};
use super::states::States;
use super::{automaton_lints as lints, class};
use crate::diagnostic::wording::{shorten, tick};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{
    self, ClassId, LabelId, Machine, Move, Nfa, OriginId, Owners, Rows, StateId, StateNames,
    Symbol, SymbolSet, Texts,
};
use crate::passes::budget::{LimitReached, Stage};
use crate::passes::classes::Labelling;
use crate::source::Span;
use crate::syntax::ast::{Lines, Statement};
use crate::syntax::token::{Kind, Token};

const ELSE: LabelId = LabelId(LabelId::EPSILON.0 - 1);

/// One label and one target of a move as written.
#[derive(Clone, Copy)]
pub struct Edge {
    label: LabelId,
    /// `StateId::NONE` for `-> ∅`, which still keeps its symbols from `else`.
    pub to: StateId,
    pub origin: OriginId,
}

pub fn lower(
    cx: &mut Context,
    definition: &mut Definition,
    labels: Labels,
    statements: &[Statement],
) -> Result<(), LimitReached> {
    let faults = cx.faults();
    let (mut states, heads) = States::new(cx, lines(statements).flat_map(Lines::heads));
    let Mentions { starts, finals, targets } = mentions(cx, &mut states, statements)?;
    let mut reader = Reader {
        is_dfa: definition.kind == ir::Kind::Dfa,
        name_span: definition.span,
        named_states: states.names().len(),
        labels,
        by_byte: [None; 128],
        by_word: HashMap::default(),
        owners: Owners::default(),
        edges: Vec::new(),
        inner_owners: Vec::new(),
    };
    reader.read_moves(cx, statements, heads, targets)?;
    let Reader { is_dfa, labels, owners, edges, inner_owners, .. } = reader;
    if statements.iter().any(|statement| matches!(statement, Statement::Broken { .. })) {
        cx.fail_silently();
    } else {
        lints::check_starts(cx, definition, &states, &starts);
        lints::check_listed_states(cx, &states, statements);
    }
    lints::warn_of_states_as_labels(cx, &states, &labels, statements);

    definition.undeclared_range = labels.undeclared_range();
    let (alphabet, labels) = labels.finish(cx, &SymbolSet::default())?;
    let mut is_final = vec![false; (states.names().len() + inner_owners.len()).max(1)];
    finals.iter().for_each(|state| is_final[state.index()] = true);
    let by_state = Rows::from_owners(is_final.len(), &owners, edges);
    drop(owners);
    let nfa = Labelling::new(labels.iter().chain([&alphabet]), &cx.budget).and_then(|labelling| {
        let (rows, origins) = moves(cx, &labelling, &states, by_state, is_dfa)?;
        let starts = starts.iter().map(|&(state, _)| state).collect();
        Ok(Nfa::new(labelling.alphabet, starts, is_final, rows).with_origins(origins))
    });
    definition.alphabet = alphabet;
    match nfa {
        Err(limit) => cx.report(Diagnostic::from(limit).at(definition.span, "")),
        Ok(nfa) if cx.faults() == faults => {
            lints::lint(cx, definition, &states, &nfa);
            let (names, sites) = states.into_parts();
            let inner_name =
                |(n, owner): (usize, StateId)| format!("{}_{n}", shorten(&names[owner.index()]));
            let inner_names: Texts = (1..).zip(inner_owners).map(inner_name).collect();
            let machine = Machine {
                name: definition.name.clone(),
                kind: definition.kind,
                nfa,
                states: StateNames::extended(names, inner_names),
            };
            definition.body = Body::Automaton { machine: Arc::new(machine), sites: sites.into() };
        }
        Ok(_) => {}
    }
    Ok(())
}

#[derive(Default)]
struct Mentions {
    starts: Vec<(StateId, Span)>,
    finals: Vec<StateId>,
    /// Those of every move, in the order of the text.
    targets: Vec<StateId>,
}

/// Numbers the states that have no line of moves.
fn mentions(
    cx: &mut Context,
    states: &mut States,
    statements: &[Statement],
) -> Result<Mentions, LimitReached> {
    let mut mentions = Mentions::default();
    for statement in statements {
        cx.budget.check(Stage::Reading, states.names().len(), 0)?;
        match statement {
            Statement::Moves(lines) => states.mention(
                cx,
                lines.all_moves().flat_map(|step| step.targets).copied(),
                &mut mentions.targets,
            ),
            Statement::List { keyword, items } if keyword.kind != Kind::Alphabet => {
                let mut listed = Vec::new();
                states.mention(cx, items.iter().copied(), &mut listed);
                match keyword.kind {
                    Kind::Start => mentions
                        .starts
                        .extend(listed.into_iter().zip(items.iter().map(|item| item.span))),
                    Kind::Final => mentions.finals.extend(listed),
                    _ => {}
                }
            }
            _ => {}
        }
    }
    Ok(mentions)
}

/// Each state's moves and their origins. Reports the edges that clash.
fn moves(
    cx: &mut Context,
    labelling: &Labelling,
    states: &States,
    by_state: Rows<Edge>,
    is_dfa: bool,
) -> Result<(Rows<Move>, Vec<OriginId>), LimitReached> {
    let (edges, budget) = (by_state.items().len(), cx.budget.beside(by_state.bytes()));
    let (mut rows, mut origins) =
        (Rows::with_capacity(by_state.len(), edges), Vec::with_capacity(edges));
    let mut cells = Vec::new();
    for (state, row) in by_state.iter().enumerate() {
        let held = rows.bytes() + size_of_val(&origins[..]);
        let afford =
            |cells: usize| budget.check(Stage::Building, by_state.len(), held + 28 * cells);
        fill_cells(&mut cells, row, labelling, afford)?;
        if !cells.is_sorted_by(|a, b| a.0 < b.0) {
            cells.sort_by_key(|&(class, _)| class);
            lints::check_row(cx, states, StateId::new(state), &cells, &labelling.alphabet, is_dfa);
            cells.sort_by_key(|&(class, edge)| (class, edge.to, edge.origin));
            cells.dedup_by_key(|&mut (class, edge)| (class, edge.to));
        }
        for (class, edge) in cells.drain(..).filter(|(_, edge)| edge.to != StateId::NONE) {
            rows.push(Move { class, target: edge.to });
            origins.push(edge.origin);
        }
        rows.end_row();
    }
    Ok((rows, origins))
}

/// Adds each class that a state's edges read, with the edge.
#[inline]
fn fill_cells(
    cells: &mut Vec<(ClassId, Edge)>,
    row: &[Edge],
    labelling: &Labelling,
    afford: impl Fn(usize) -> Result<(), LimitReached>,
) -> Result<(), LimitReached> {
    let add = |cells: &mut Vec<_>, classes: &[ClassId], edge: Edge| {
        cells.extend(classes.iter().map(|&class| (class, edge)));
        afford(cells.len())
    };
    for &edge in row.iter().filter(|edge| edge.label != ELSE) {
        add(cells, labelling.classes(edge.label), edge)?;
    }
    if row.iter().any(|edge| edge.label == ELSE) {
        cells.sort_by_key(|&(class, _)| class);
        let is_free =
            |class: &ClassId| cells.binary_search_by_key(class, |&(class, _)| class).is_err();
        let others: Vec<ClassId> = labelling.alphabet.ids().filter(is_free).collect();
        row.iter()
            .filter(|edge| edge.label == ELSE)
            .try_for_each(|&edge| add(cells, &others, edge))?;
    }
    Ok(())
}

struct Reader<'a> {
    is_dfa: bool,
    name_span: Span,
    named_states: usize,
    labels: Labels,
    /// The labels of one step that have been read without fault.
    by_byte: [Option<LabelId>; 128],
    by_word: HashMap<&'a str, LabelId>,
    /// The state that each edge leaves.
    owners: Owners,
    edges: Vec<Edge>,
    /// For each state inside a string, the state that the string leaves. These follow the named ones.
    inner_owners: Vec<StateId>,
}

impl<'a> Reader<'a> {
    fn read_moves(
        &mut self,
        cx: &mut Context<'a>,
        statements: &[Statement],
        heads: Vec<StateId>,
        targets: Vec<StateId>,
    ) -> Result<(), LimitReached> {
        const BYTES_PER_EDGE: usize = 32;
        const BYTES_PER_INNER_STATE: usize = 160;
        let mut later_targets = &targets[..];
        for ((_, moves), from) in lines(statements).flat_map(Lines::moves).zip(heads) {
            for step in moves {
                let origin = cx.origin(step.span);
                let targets = match later_targets.split_off(..step.targets.len()) {
                    Some(targets @ [_, ..]) => targets,
                    _ => &[StateId::NONE],
                };
                let quoted = step.labels.iter().filter(|label| label.kind == Kind::Quoted);
                let inner = self.inner_owners.len()
                    + quoted.map(|label| label.span.range().len()).sum::<usize>();
                let edges = self.edges.len() + step.labels.len() * targets.len();
                cx.budget.check(
                    Stage::Building,
                    0,
                    edges
                        .saturating_mul(BYTES_PER_EDGE)
                        .saturating_add(inner * BYTES_PER_INNER_STATE),
                )?;
                for &label in step.labels {
                    if let Some((from, label)) = self.remembered_label(cx, from, label, origin) {
                        targets.iter().for_each(|&to| self.add(from, Edge { label, to, origin }));
                    }
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn add(&mut self, from: StateId, edge: Edge) {
        self.owners.push(from);
        self.edges.push(edge);
    }

    /// Like `label`, and quick for one that has been seen before.
    #[inline]
    fn remembered_label(
        &mut self,
        cx: &mut Context<'a>,
        from: StateId,
        token: Token,
        origin: OriginId,
    ) -> Option<(StateId, LabelId)> {
        let text = token.span.of(cx.text);
        let known = match *text.as_bytes() {
            [byte] => self.by_byte[usize::from(byte)],
            _ => self.by_word.get(text).copied(),
        };
        known.map(|label| (from, label)).or_else(|| {
            let (last_from, label) = self.label(cx, from, token, origin)?;
            match *text.as_bytes() {
                _ if last_from != from => {}
                [byte] => self.by_byte[usize::from(byte)] = Some(label),
                _ => _ = self.by_word.insert(text, label),
            }
            Some((last_from, label))
        })
    }

    /// What the label's last step reads, and the state that this step leaves.
    fn label(
        &mut self,
        cx: &mut Context,
        from: StateId,
        Token { kind, span }: Token,
        origin: OriginId,
    ) -> Option<(StateId, LabelId)> {
        let text = cx.name(span);
        let string: Vec<Symbol> = match kind {
            Kind::Word if &*text == "else" => {
                self.labels.need_alphabet(span);
                return Some((from, ELSE));
            }
            Kind::Class => {
                let (set, negated) = class::lower(cx, span);
                return Some((from, self.labels.class(set, negated, span)));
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
            let inner = StateId::new(self.named_states + self.inner_owners.len());
            self.inner_owners.push(from);
            self.add(at, Edge { label, to: inner, origin });
            at = inner;
        }
        Some((at, last))
    }
}

pub fn lines(statements: &[Statement]) -> impl Iterator<Item = &Lines> + Clone {
    statements.iter().filter_map(|statement| match statement {
        Statement::Moves(lines) => Some(&**lines),
        _ => None,
    })
}
