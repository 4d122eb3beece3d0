//! The variables, the choices and the messages that the cells and the relations are kept in.

use super::writer::{Slots, Turns, Writer, tag};
use crate::lang::tla::hub::logic::{Office, Sort as Kind, Term};
use crate::lang::tla::hub::meaning::{Deed, Layout};
use crate::lang::tla::hub::plan::{Cell, Home, Plan, Rule};
use crate::lang::tla::hub::shape::Shape;
use crate::logic::Relation;
use crate::system::build::{compare, literal, node, number, truth};
use crate::system::expr::{Census, Expr, ExprKind, MessageId};
use crate::system::value::{Sort, Value};
use petgraph::algo::has_path_connecting;
use petgraph::graphmap::DiGraphMap;

impl Writer<'_> {
    pub fn declare(&mut self, plan: &Plan) {
        let (storage, rules) = (self.storage, &plan.rules);
        let graph = DiGraphMap::from_edges(rules.iter().filter_map(|rule| rule.phases).filter(|(old, new)| old != new));
        for (number, state) in plan.phases.states.iter().enumerate() {
            let each = plan
                .phases
                .cells
                .iter()
                .zip(state)
                .map(|(&cell, &shape)| self.name(cell, &storage.layout[cell].shapes()[shape]));
            let turns = self.turns(&graph, number, Vec::from_iter(each).join(", "), &[]);
            self.phases.1.push(turns);
        }
        self.phases.0 = plan.phases.clone();
        for (&spot, cell) in &storage.cells {
            let slots = self.slots(spot, cell);
            self.cells.insert(spot, slots);
            if cell.home == Home::Shared && !plan.phases.cells.contains(&spot) {
                self.shared(spot, rules);
            }
        }
        for (&id, relation) in &storage.relations {
            let name = self.name(Layout::spot_of(id), storage.layout.shape_of(id));
            if let Some(first) = relation.flag {
                let flag = self.draft.variable(name, Sort::boolean(), None, first.map(truth));
                self.flags.insert(id, flag);
            } else {
                let message = self.message(name, relation.fields.iter().map(|&at| relation.columns[at].sort));
                self.messages.insert(id, message);
            }
        }
        if let Some(office) = storage.office {
            let index = (office == Office::Leader).then(|| self.sort(Kind::Round));
            self.draft.system.leader = Some(self.draft.variable("leader".into(), Sort::boolean(), index, None));
        }
        self.regions();
    }

    fn name(&self, spot: usize, shape: &Shape) -> String {
        format!("{} {}", self.storage.layout[spot].name, shape.label()).trim_end().into()
    }

    fn message(&mut self, name: String, fields: impl Iterator<Item = Kind>) -> MessageId {
        let fields = fields.filter(|kind| *kind != Kind::Process).map(|kind| self.sort(kind)).collect();
        self.draft.message(name, fields)
    }

    fn slots(&mut self, spot: usize, cell: &Cell) -> Slots {
        let (layout, mut slots) = (&self.storage.layout, Slots::default());
        let (shapes, name) = (layout[spot].shapes().len(), &layout[spot].name);
        let index =
            layout[spot].indices.iter().find(|index| index.sort != Kind::Process).map(|index| self.sort(index.sort));
        let slot = |writer: &mut Self, name: String, sort: Sort, first: Option<Expr>| match cell.home {
            Home::Process(_) => Some(writer.draft.variable(name, sort, index.clone(), first).0),
            Home::Shared if first.is_none() => Some(writer.draft.choice(name, sort).0),
            _ => None,
        };
        if shapes > 1 {
            let first = cell.first.as_ref().map(|(shape, _)| literal(tag(layout, spot, *shape)));
            slots.tag = slot(self, name.clone(), (0..shapes).map(|shape| tag(layout, spot, shape)).collect(), first);
        }
        for payload in (0..shapes).flat_map(|shape| layout.payloads(spot, shape)).filter(|it| it.sort != Kind::Process)
        {
            let first = cell.first.as_ref().map(|(shape, leaves)| match leaves.get(payload.leaf) {
                Some(Term::Number(round)) if *shape == payload.shape => number(*round),
                _ => literal(Value::none()),
            });
            let sort = self.sort(payload.sort);
            let sort = if shapes > 1 && cell.home != Home::Shared { sort.optional() } else { sort };
            slots
                .payloads
                .extend(slot(self, name.clone(), sort, first).map(|slot| ((payload.shape, payload.leaf), slot)));
        }
        slots
    }

    /// A shared cell has a value if it has taken that more often than it has given it up.
    fn shared(&mut self, spot: usize, rules: &[Rule]) {
        let writes = rules.iter().flat_map(|rule| &rule.writes);
        let turns = writes.filter_map(|write| match (write.deed, &write.old) {
            (Deed::Set(cell, new), Some((old, _))) if cell == spot => Some((*old, new)),
            // A history comes from nowhere, and gives nothing up.
            (Deed::Set(cell, new), None) if cell == spot => Some((usize::MAX, new)),
            _ => None,
        });
        let (graph, layout) = (DiGraphMap::<usize, ()>::from_edges(turns), &self.storage.layout);
        for (number, shape) in layout[spot].shapes().iter().enumerate() {
            let fields = Vec::from_iter(layout[spot].indices.iter().map(|index| index.sort).chain(shape.leaves()));
            let turns = self.turns(&graph, number, self.name(spot, shape), &fields);
            self.turns.insert((spot, number), turns);
        }
    }

    fn turns(&mut self, graph: &DiGraphMap<usize, ()>, own: usize, name: String, fields: &[Kind]) -> Turns {
        let mut next = graph.all_edges().filter(|(old, ..)| *old == own).peekable();
        let leave = next.peek().is_some().then(|| self.message(format!("{name} ends"), fields.iter().copied()));
        let enter = graph.all_edges().any(|(_, new, _)| new == own).then(|| self.message(name, fields.iter().copied()));
        Turns { enter, leave, is_once: next.all(|(_, new, _)| !has_path_connecting(graph, new, own, None)) }
    }

    /// Where the correct processes are of several regions, each has a variable that says of which.
    fn regions(&mut self) {
        let correct: Vec<usize> =
            (0..self.storage.sizes.len()).filter(|region| self.storage.correct() >> region & 1 == 1).collect();
        if correct.len() <= 1 {
            return;
        }
        let variable = self.draft.variable(
            "region".into(),
            correct.iter().map(|&region| Value::Int(region as i64)).collect(),
            None,
            None,
        );
        self.region = Some(variable);
        for &region in &correct[1..] {
            let test = compare(node(ExprKind::Variable(variable)), Relation::Eq, number(region as i64));
            let (count, size) = (self.draft.census(Census::Count, test), self.sum(&self.storage.sizes[region], true));
            self.draft.system.inits.extend(size.map(|size| compare(count, Relation::Eq, size)));
        }
    }
}
