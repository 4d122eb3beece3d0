//! Takes a constant that only gives each process its first value for an example of any such values.

use super::Generaliser;
use super::sorts::Sort;
use crate::lang::tla::expr::{Expr, Op};
use crate::lang::tla::text::constants::{each_expr, elements, mentions};
use crate::lang::tla::value::Value;

impl Generaliser<'_> {
    /// Turns `x = Input` or `x = [p \in P |-> Input[p]]` into `x \in [P -> {0, 1}]`, if nothing else reads `Input`.
    pub(super) fn inputs(&mut self) {
        let conjuncts = self.spec.init.conjuncts();
        let new = Vec::from_iter(conjuncts.iter().map(|part| self.any_input(part)));
        if new.iter().any(Option::is_some) {
            let each = new.into_iter().zip(conjuncts).map(|(new, old)| new.unwrap_or(old));
            self.spec.init = Expr::new(Op::And, each, self.spec.init.place);
        }
    }

    fn any_input(&mut self, conjunct: &Expr) -> Option<Expr> {
        let (Op::Eq, [variable, value]) = (&conjunct.op, &conjunct.args[..]) else { return None };
        let (table, domain) = match (&value.op, &value.args[..]) {
            (&Op::Function(process), [domain, entry])
                if entry.op == Op::Apply && entry.args[1].op == Op::Bound(process) =>
            {
                (&entry.args[0], Some(domain.as_constant()?))
            }
            _ => (value, None),
        };
        let c = table.as_constant()?;
        let Some(Value::Map(entries)) = self.examples[c].clone() else { return None };
        let has_its_keys = |&set: &usize| entries.iter().map(|(key, _)| key).eq(elements(&self.examples[set]));
        let sets = self.with(Sort::Processes).into_iter().filter(|&set| domain.is_none_or(|it| it == set));
        let [set] = Vec::from_iter(sets.filter(has_its_keys))[..] else { return None };
        // One that is worked out from other constants says more than what its example has.
        let (text, mut uses) = (self.givens.0[c].text.clone().filter(Expr::is_ground)?, 0);
        // Under the name of its definition it is written out.
        let is_it = |part: &Expr| part.op == table.op || part.place == text.place || part.is_copy_of(&text);
        each_expr(self.spec, &mut |root| root.walk(&mut |it| uses += usize::from(is_it(it))));
        let is_in_another = self.givens.0.iter().flat_map(|it| &it.text).any(|text| text.constants().contains(&c));
        // Processes and values are other ones at other sizes.
        let general = Vec::from_iter([Sort::Processes, Sort::Values].into_iter().flat_map(|sort| self.with(sort)));
        let is_general = |value: &Value| {
            !matches!(value, Value::Int(_)) && general.iter().any(|&set| elements(&self.examples[set]).contains(value))
        };
        let range = Value::set(entries.iter().map(|(_, value)| value.clone()));
        let fits = matches!(variable.op, Op::Variable(_))
            && (uses, is_in_another, self.sorts[c]) == (1, false, Sort::Fixed)
            && entries.iter().all(|(_, value)| !matches!(value, Value::Map(_)) && !mentions(value, &is_general))
            && self.examples[set].as_ref() != Some(&range);
        let name = fits.then(|| &self.givens.0[c].declared.name)?;
        self.spec.caveats.push(format!("{name} is any function from {} to {range}", self.givens.0[set].declared.name));
        self.spec.fixed.retain(|(other, _)| other != name);
        self.spec.named.retain(|(other, _)| other != name);
        Some(variable.with(Op::In, [self.constant(set).with(Op::Functions, [Expr::literal(range, table.place)])]))
    }
}
