//! The rules of a plan as rules of the system.

use super::writer::{Writer, tag};
use crate::lang::tla::draft::Draft;
use crate::lang::tla::hub::logic::{Sort, Term};
use crate::lang::tla::hub::meaning::Deed;
use crate::lang::tla::hub::plan::{self, Write};
use crate::logic::Relation;
use crate::system::build::{compare, join, literal, truth};
use crate::system::expr::{Connective, Expr, MessageId, Pattern, VariableId};
use crate::system::model::{Rule, Statement};
use crate::system::value::Value;

impl Writer<'_> {
    pub fn rule(&mut self, rule: &plan::Rule) {
        let parameters = rule.parameters.iter().map(|&var| self.bind(var)).collect();
        (self.subject, self.may_receive) = (rule.actor, !rule.has_inbox);
        let mut guard = vec![self.formula(&rule.guard, true)];
        // A payload is stored only while its cell has its shape. The hub wants to see that.
        for payload in
            rule.writes.iter().flat_map(|write| write.terms.iter().flatten()).filter_map(|term| term.split().0)
        {
            if payload.cell().is_some_and(|cell| self.cells[&cell].tag.is_some()) {
                guard.push(compare(self.stored(payload), Relation::Ne, literal(Value::none())));
            }
        }
        let mut body = Vec::new();
        if let Some((old, new)) = rule.phases {
            guard.push(self.is_in_phase(old));
            let turns = [self.phases.1[old].leave, self.phases.1[new].enter];
            body.extend(turns.into_iter().flatten().filter(|_| old != new).map(|message| self.broadcast(message, &[])));
        }
        body.extend(rule.writes.iter().flat_map(|write| self.statements(write)));
        let (name, span) = (rule.name.clone(), Draft::span(rule.place));
        self.draft.system.rules.push(Rule { name, parameters, guard: join(Connective::And, guard), body, span });
        (self.subject, self.may_receive, self.scope) = (None, true, Vec::new());
    }

    fn stored(&mut self, term: &Term) -> Expr {
        self.term(term).expect("a rule stores only its parameters and what its actor has")
    }

    fn broadcast(&mut self, message: MessageId, terms: &[Option<Term>]) -> Statement {
        let fields =
            terms.iter().flatten().filter(|term| term.sort() != Sort::Process).map(|term| Some(self.stored(term)));
        Statement::Broadcast(Pattern { message, fields: fields.collect(), filter: None })
    }

    fn statements(&mut self, Write { deed, terms, old }: &Write) -> Vec<Statement> {
        match (*deed, old) {
            (Deed::Add(id) | Deed::Remove(id), _) => vec![match self.flags.get(&id) {
                Some(&flag) => Statement::Assign(flag, None, truth(*deed == Deed::Add(id))),
                None => self.broadcast(self.messages[&id], terms),
            }],
            (Deed::Set(cell, _), _) if self.phases.0.cells.contains(&cell) => Vec::new(),
            (Deed::Set(cell, shape), Some((old, before))) => {
                let turns = [(self.turns[&(cell, *old)].leave, before), (self.turns[&(cell, shape)].enter, terms)];
                turns.map(|(message, terms)| self.broadcast(message.expect("a rule takes this turn"), terms)).into()
            }
            (Deed::Set(cell, shape), None) if self.storage.cells[&cell].is_history => {
                vec![self.broadcast(self.turns[&(cell, shape)].enter.expect("a rule takes this turn"), terms)]
            }
            (Deed::Set(cell, shape), None) => {
                let (slots, (indices, leaves)) =
                    (self.cells[&cell].clone(), terms.split_at(self.storage.layout[cell].indices.len()));
                let index = indices.iter().flatten().find(|index| index.sort() != Sort::Process);
                let mut values: Vec<_> =
                    slots.tag.map(|slot| (slot, literal(tag(&self.storage.layout, cell, shape)))).into_iter().collect();
                for ((own, leaf), variable) in slots.payloads {
                    let value = leaves.get(leaf).and_then(Option::as_ref).filter(|_| own == shape);
                    values.push((variable, value.map_or(literal(Value::none()), |term| self.stored(term))));
                }
                let assign =
                    |(variable, value)| Statement::Assign(VariableId(variable), index.map(|it| self.stored(it)), value);
                values.into_iter().map(assign).collect()
            }
        }
    }
}
