//! Reads a comparison as a count of messages against a threshold: what is counted, from whom, and how many it takes.

use super::datum::{Datum, Number};
use super::eval::{Bindings, View, with};
use super::expr::{Expr, ExprKind, Operator, Pattern, Senders};
use super::value::{Sort, Value};
use crate::logic::Relation;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};

pub struct Tally<'e> {
    /// The messages, in words.
    pub what: String,
    pub patterns: Vec<&'e Pattern>,
    pub has: i128,
    /// The least count that makes the comparison true. There is none if a higher count only hinders it.
    pub needs: Option<i128>,
    /// The groups that are counted, and those that would be.
    pub heard: Vec<usize>,
    pub unheard: Vec<usize>,
    /// The distinguished process, if only its messages count.
    pub only_from: Option<usize>,
}

impl View<'_> {
    /// It is about the counts that help the comparison, or else about those that hinder it. The view has an inbox.
    pub(super) fn tally<'e>(
        &self,
        (left, relation, right): (&'e Expr, Relation, &'e Expr),
        bound: &mut Bindings,
    ) -> Option<Tally<'e>> {
        let mut terms = Vec::new();
        self.terms(left, 1.into(), bound, &mut terms)?;
        self.terms(right, (-1).into(), bound, &mut terms)?;
        let gap = self.number(right, bound)?.checked_sub(&self.number(left, bound)?)?;
        let must_rise = match relation {
            Relation::Eq => gap >= 0.into(),
            _ => !matches!(relation, Relation::Lt | Relation::Le),
        };
        let helping = terms.iter().find(|(_, factor)| (*factor > 0.into()) == must_rise);
        let factor = helping.or(terms.first())?.1;
        let mut each = terms.iter().filter(|(_, other)| *other == factor).map(|(count, _)| self.counted(count, bound));
        let mut tally = each.next()??;
        for other in each {
            let other = other?;
            (tally.what, tally.has) = (format!("{} and {}", tally.what, other.what), tally.has + other.has);
            tally.patterns.extend(other.patterns);
            tally.heard.extend(other.heard);
        }
        tally.heard.sort_unstable();
        tally.heard.dedup();
        tally.unheard.retain(|group| !tally.heard.contains(group));
        let steps = gap.checked_div(&factor)?.checked_add(&tally.has.into())?;
        let is_strict = matches!(relation, Relation::Gt | Relation::Lt | Relation::Ne);
        let needs = if is_strict { steps.floor().to_integer() + 1 } else { steps.ceil().to_integer() };
        Some(Tally { needs: helping.map(|_| needs.max(0)), ..tally })
    }

    /// One count by itself, with no threshold.
    pub(super) fn counted<'e>(&self, count: &'e Expr, bound: &mut Bindings) -> Option<Tally<'e>> {
        let ExprKind::Received { patterns, from, index, .. } = count.meaning() else { return None };
        let leader = index.as_ref().map_or(Ok(self.run.leader), |it| self.leader(it, bound)).ok()?;
        let counts = |group: &usize| *from == Senders::All || (leader == Some(*group)) == (*from == Senders::Leader);
        let senders = self.matching(patterns, self.inbox?.iter(), bound).ok()?;
        let (heard, unheard) =
            (0..self.run.groups.len()).filter(counts).partition(|group| senders.iter().any(|it| it.contains(group)));
        Some(Tally {
            what: Vec::from_iter(patterns.iter().map(|it| self.show(it, bound))).join(" or "),
            patterns: patterns.iter().collect(),
            has: self.number(count, bound)?.to_integer(),
            needs: None,
            heard,
            unheard,
            only_from: leader.filter(|_| *from == Senders::Leader),
        })
    }

    fn number(&self, expr: &Expr, bound: &mut Bindings) -> Option<Number> {
        self.eval(expr, bound).ok()?.number().ok()
    }

    /// Adds the counts in a sum, each with its factor.
    fn terms<'e>(
        &self,
        sum: &'e Expr,
        factor: Number,
        bound: &mut Bindings,
        to: &mut Vec<(&'e Expr, Number)>,
    ) -> Option<()> {
        let has_count = |expr: &Expr| expr.all().any(|part| matches!(*part.kind, ExprKind::Received { .. }));
        let mut number = |expr| self.number(expr, bound).filter(|it| *it != 0.into());
        let parts = match sum.meaning() {
            _ if !has_count(sum) => Vec::new(),
            ExprKind::Received { .. } => {
                to.push((sum, factor));
                Vec::new()
            }
            ExprKind::Compute(a, Operator::Plus, b) => vec![(a, factor), (b, factor)],
            ExprKind::Compute(a, Operator::Minus, b) => vec![(a, factor), (b, -factor)],
            ExprKind::Compute(a, Operator::Over, b) => vec![(a, factor.checked_div(&number(b)?)?)],
            ExprKind::Compute(a, Operator::Times, b) if has_count(a) => vec![(a, factor.checked_mul(&number(b)?)?)],
            ExprKind::Compute(a, Operator::Times, b) => vec![(b, factor.checked_mul(&number(a)?)?)],
            _ => return None,
        };
        parts.into_iter().try_for_each(|(part, factor)| self.terms(part, factor, bound, to))
    }

    /// A pattern with the values that its fields have here.
    pub(super) fn show(&self, pattern: &Pattern, bound: &mut Bindings) -> String {
        let field = |field: &Option<Expr>| self.value(field.as_ref()?, bound).ok().map(|it| it.to_string());
        let mut fields = Vec::from_iter(pattern.fields.iter().map(field).map(|it| it.unwrap_or("_".into())));
        match pattern.filter.as_ref().map(|filter| (&filter.names[..], &filter.test)) {
            Some(([(at, name)], test)) => {
                let passes = |it: &Value| {
                    with(bound, name, Datum::Value(it.clone()), |bound| self.truth(test, bound)) == Ok(true)
                };
                let passing: Sort = self.run.horizon.members(&name.sort).into_iter().filter(passes).collect();
                fields[*at] = if let [only] = passing.values() { only.to_string() } else { passing.to_string() };
            }
            Some((names, _)) => names.iter().for_each(|(at, _)| fields[*at] = "..".into()),
            None => {}
        }
        let name = &self.system.messages[pattern.message.0].name;
        if fields.is_empty() { name.clone() } else { format!("{name}({})", fields.join(", ")) }
    }
}
