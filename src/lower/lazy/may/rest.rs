//! When a rule may be disabled for good, in one state of a process's variables.
//!
//! Each instance is taken by itself, with the messages that suit it best. That only adds ways to rest.

use super::class::{Class, Item, Slot};
use super::fact::{Cond, Fact, Messages, Sending, Shape, Side};
use super::interpreter::{Hearing, Interpreter, Scope};
use super::steps::{Excerpt, Path};
use crate::logic::Relation;
use crate::source::Error;
use crate::system::expr::{Binder, VariableId};
use crate::system::model::Rule;
use crate::system::value::combinations;
use std::sync::Arc;

impl<'a> Interpreter<'a> {
    /// A condition that is true if no instance of the rule is enabled once all that must arrive has. The slots must
    /// have all that the rule reads. An instance in a summary may not exist, so it asks for nothing.
    pub fn may_be_disabled(&mut self, rule: &'a Rule, slots: &[Slot], held: Arc<[Sending]>) -> Result<Cond, Error> {
        let exact = |binder: &Binder| {
            let classes = self.domain.classes(&binder.sort, self.subject.depth(binder)).into_iter();
            classes.filter(Class::is_exact).map(|class| (binder.id, Item::from(class))).collect()
        };
        let instances = combinations(rule.parameters.iter().map(exact).collect());
        let mut scope = Scope { slots: slots.to_vec(), hearing: Hearing::AllThatMust(held), ..Scope::default() };
        let (whole, mut all) = (Excerpt { rule, is_kept: &|_| true, events: Vec::new() }, Vec::new());
        for bound in instances {
            self.budget.check()?;
            scope.bound = bound;
            let mut ways = vec![self.may(&rule.guard, false, &mut scope)?];
            if ways[0] == Cond::TRUE {
                continue;
            }
            // A step is also not taken if it would leave a sort, or change nothing.
            for path in self.run(&whole, &rule.body, Path::new(Cond::TRUE, scope.clone()), &scope)? {
                let is_idle = if path.is_refused { Cond::TRUE } else { self.may_change_nothing(slots, &path)? };
                ways.push(Cond::all([path.guard, is_idle]));
            }
            all.push(self.finish(&Cond::any(ways))?);
        }
        Ok(Cond::all(all))
    }

    fn may_change_nothing(&mut self, before: &[Slot], path: &Path) -> Result<Cond, Error> {
        let mut is_same = !path.has_risen;
        for (id, (old, new)) in before.iter().zip(&path.scope.slots).enumerate().filter(|(_, (old, new))| old != new) {
            is_same &= self.may_be_same(VariableId(id), old, new)?;
        }
        let has_sent = |Sending { message, fields }: &Sending| {
            let shape = Shape { message: *message, fields: fields.iter().cloned().map(Some).collect() };
            self.is_set(Fact::Sent(Messages { shapes: vec![shape], side: Side::Most }), true)
        };
        Ok(if is_same { Cond::all(path.scope.sent.iter().map(has_sent)) } else { Cond::FALSE })
    }

    fn may_be_same(&mut self, id: VariableId, old: &Slot, new: &Slot) -> Result<bool, Error> {
        Ok(match (old, new) {
            (Slot::Item(old), Slot::Item(new)) => self.domain.may_relate(old, Relation::Eq, new),
            (Slot::Table(old), Slot::Table(new)) => {
                let first = self.first_values(id)?.into_iter().collect();
                old.keys().chain(new.keys()).all(|index| {
                    let [old, new] = [old, new].map(|table| table.get(index).unwrap_or(&first));
                    old.iter().any(|a| new.iter().any(|b| a.meets(b)))
                })
            }
            _ => true,
        })
    }
}
