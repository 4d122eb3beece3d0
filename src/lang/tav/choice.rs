//! Values that are arbitrary but the same for all processes.

use super::expr::{Place, Scope};
use super::syntax::{Binder, Expr};
use super::value::{Cases, Value, braces};
use super::{Checker, Domain};
use crate::logic::Cond;
use crate::source::Error;
use crate::system::ground::inspect::tuples;
use crate::system::ground::model::{Choice, QuantityId};

/// The most values among which `choose` picks: there is a choice for each subset.
const MAX_CANDIDATES: usize = 4;

impl<'a> Checker<'a> {
    pub(super) fn chosen(&mut self, choice: usize) -> Cases<String> {
        let values = self.protocol.choices[choice].values.clone().into_iter().enumerate();
        values.map(|(index, value)| (self.protocol.chose(choice, index), value)).collect()
    }

    /// One fixed, unknown function of the set of values that pass the test. It gives a member of the
    /// set, or any value of the type if the set is empty.
    pub(super) fn choose(&mut self, binder: &Binder<'a>, test: &'a Expr, scope: &Scope<'a>) -> Result<Value, Error> {
        self.allow(&binder.0.span, "choose", scope, &[Place::Rule, Place::Global])?;
        let candidates = self.bind(binder, scope)?;
        if candidates.len() > MAX_CANDIDATES {
            return Err(self.error(&binder.1.span, format!("`choose` can pick among at most {MAX_CANDIDATES} values")));
        }
        let passes: Vec<Cond<QuantityId>> =
            candidates.iter().map(|(_, scope)| self.condition(test, scope)).collect::<Result<_, _>>()?;
        let domain: Domain = candidates.into_iter().map(|(member, _)| member).collect();
        let mut cases = Vec::new();
        for subset in tuples(vec![2; domain.len()]) {
            let is_set =
                Cond::all(passes.iter().zip(&subset).map(|(c, &i)| if i == 1 { c.clone() } else { c.negated() }));
            let mut set: Vec<String> =
                domain.iter().zip(&subset).filter(|&(_, &i)| i == 1).map(|(m, _)| m.clone()).collect();
            set.sort();
            let options = match &set[..] {
                _ if is_set == Cond::FALSE => continue,
                [only] => vec![(Cond::TRUE, only.clone())],
                [] => self.choice(format!("the choice for none of {}", braces(&domain)), domain.to_vec()),
                _ => self.choice(format!("the choice from {}", braces(&set)), set),
            };
            cases.extend(options.into_iter().map(|(cond, member)| (Cond::all([is_set.clone(), cond]), member)));
        }
        Ok(Value::member(domain, cases))
    }

    /// The cases of the choice of this name, which is declared if it is new.
    fn choice(&mut self, name: String, values: Vec<String>) -> Cases<String> {
        let choices = &mut self.protocol.choices;
        let index = choices.iter().position(|choice| choice.name == name).unwrap_or(choices.len());
        if index == choices.len() {
            choices.push(Choice { name, values });
        }
        self.chosen(index)
    }
}
