//! When a condition may be true, and when it may be false. Negations are pushed in on the way.

use super::class::{Class, Item, Slot};
use super::fact::{Cond, Fact, Side, Test};
use super::interpreter::{Interpreter, Scope};
use super::terms::Term;
use crate::logic::{Ltl, Relation};
use crate::source::Error;
use crate::system::expr::{Binder, Census, Connective, Expr, ExprKind};
use crate::system::value::{Family, Value};

impl<'a> Interpreter<'a> {
    /// A condition on facts that holds whenever the expression has this truth.
    pub fn may(&mut self, expr: &'a Expr, truth: bool, scope: &mut Scope) -> Result<Cond, Error> {
        Ok(match &*expr.kind {
            ExprKind::Literal(value) => (*value == Value::Bool(truth)).into(),
            ExprKind::Defined { body, arguments: 0 } => self.may(body, truth, scope)?,
            ExprKind::Defined { body, .. } => {
                self.remembered(expr, truth, scope, |it, scope| it.may(body, truth, scope))?
            }
            ExprKind::Not(inner) => self.may(inner, !truth, scope)?,
            ExprKind::Connect(left, connective, right) => {
                let needs_both = (*connective == Connective::And) == truth;
                let left = self.may(left, truth != (*connective == Connective::Implies), scope)?;
                match left.as_bool() {
                    Some(decided) if decided != needs_both => left,
                    Some(_) => self.may(right, truth, scope)?,
                    None => join(needs_both, vec![left, self.may(right, truth, scope)?]),
                }
            }
            ExprKind::Forall(binder, body) | ExprKind::Exists(binder, body) => {
                self.remembered(expr, truth, scope, |it, scope| {
                    let (needs_all, items) = it.range(expr, binder, truth, scope);
                    let mut parts = Vec::new();
                    for item in items {
                        it.budget.check()?;
                        parts.push(scope.with(binder.id, item, |scope| it.may(body, truth, scope))?);
                        if parts.last().and_then(Cond::as_bool) == Some(!needs_all) {
                            break;
                        }
                    }
                    Ok(join(needs_all, parts))
                })?
            }
            ExprKind::Compare(left, relation, right) => {
                let relation = if truth { *relation } else { relation.negated() };
                self.may_compare(expr, (left, relation, right), scope)?
            }
            ExprKind::Extends(block, other) => {
                let (blocks, others) = (self.items(block, scope)?, self.items(other, scope)?);
                let mut ways = Vec::new();
                for ((first, a), (second, b)) in blocks.iter().flat_map(|a| others.iter().map(move |b| (a, b))) {
                    let may = match self.domain.lists_blocks {
                        true => a.block().extends(&b.block()) == truth,
                        false if a.is_surely(b) => truth,
                        false => self.domain.may_extend(a.link(), b.link(), truth),
                    };
                    ways.extend(may.then(|| Cond::all([first.clone(), second.clone()])));
                }
                Cond::any(ways)
            }
            ExprKind::Variable(id) if self.system.leader == Some(*id) => self.is_set(Fact::Leads(None), truth),
            ExprKind::Entry(id, index) if self.system.leader == Some(*id) => {
                self.may_by_office(Some(index), scope, |it, office| match office {
                    Some(item) if item.class.is_exact() => it.is_set(Fact::Leads(Some(item.class)), truth),
                    office => (office.is_some() || !truth).into(),
                })?
            }
            ExprKind::Possible(made) => self.may_be_possible(made, truth, scope)?,
            ExprKind::Holds { made, shown } => {
                self.remembered(expr, truth, scope, |it, scope| it.may_hold(made, shown, truth, scope))?
            }
            ExprKind::FaultyLeader(index) => self.may_be_faulty(index.as_ref(), truth, scope)?,
            ExprKind::Sent(patterns) => self.may_have_sent(patterns, truth, scope)?,
            ExprKind::Census { question, test, including_crashed } => {
                let number = self.census(test, *question != Census::All, *including_crashed, scope)?;
                let is_zero = Cond::atom(number.negated());
                self.sided(&if (*question == Census::Some) == truth { is_zero.negated() } else { is_zero })?
            }
            _ => {
                let items = self.items(expr, scope)?.into_iter();
                Cond::any(items.filter(|(_, item)| item.class == Class::One(Value::Bool(truth))).map(|(cond, _)| cond))
            }
        })
    }

    fn remembered(
        &mut self,
        expr: &'a Expr,
        truth: bool,
        scope: &mut Scope,
        work: impl FnOnce(&mut Self, &mut Scope) -> Result<Cond, Error>,
    ) -> Result<Cond, Error> {
        let key = (self.occasion(expr, scope), truth);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let cond = work(self, scope)?;
        self.known.insert(key, cond.clone());
        Ok(cond)
    }

    /// Whether the body must have the truth for all of the items, or for one of them.
    ///
    /// A witness may be in any class. What is true of all members is true of those that are known to exist: the
    /// exact classes, and the members of summaries that the body reads. A summary may have no other.
    pub fn range(&mut self, quantifier: &'a Expr, binder: &Binder, truth: bool, scope: &Scope) -> (bool, Vec<Item>) {
        if let Some(given) = scope.value(binder.id) {
            return (false, vec![given.clone()]);
        }
        let classes = self.domain.classes(&binder.sort, self.subject.depth(binder)).into_iter();
        if matches!(*quantifier.kind, ExprKind::Exists(..)) == truth {
            let label = self.occasion(quantifier, scope);
            return (false, classes.map(|class| Item::labelled(class, label)).collect());
        }
        let mut items: Vec<Item> = classes.filter(Class::is_exact).map(Item::from).collect();
        for slot in self.inputs(quantifier, scope) {
            let Slot::Item(item) = slot else { continue };
            let family = match item.class {
                _ if item.class.is_exact() || items.contains(&item) => continue,
                Class::Other(family) => family,
                Class::Block(_) => Family::Blocks,
                _ => Family::Rounds,
            };
            items.extend((binder.sort.family() == Some(family)).then_some(item));
        }
        (true, items)
    }

    fn may_compare(
        &mut self,
        whole: &'a Expr,
        (left, relation, right): (&'a Expr, Relation, &'a Expr),
        scope: &mut Scope,
    ) -> Result<Cond, Error> {
        let (lefts, rights, mut ways) = (self.terms(left, scope)?, self.terms(right, scope)?, Vec::new());
        for ((first, a), (second, b)) in lefts.iter().flat_map(|a| rights.iter().map(move |b| (a, b))) {
            let is_equation = matches!(relation, Relation::Eq | Relation::Ne);
            let holds = match (a, b) {
                (Term::Item(a), Term::Item(b)) => self.domain.may_relate(a, relation, b).into(),
                _ if is_equation && (a.is_no_number() || b.is_no_number()) => (relation == Relation::Ne).into(),
                _ => match a.number().zip(b.number()) {
                    Some((a, b)) => {
                        self.sided(&a.compare(relation, &b, &self.symbols).map_err(|cause| self.error(whole, cause))?)?
                    }
                    // The number of such a round is not known.
                    None => Cond::TRUE,
                },
            };
            ways.push(Cond::all([first.clone(), second.clone(), holds]));
        }
        Ok(Cond::any(ways))
    }

    /// What `of` says for each index that the distinguished process may have. `None` is one outside its sort.
    fn may_by_office(
        &mut self,
        index: Option<&'a Expr>,
        scope: &mut Scope,
        mut of: impl FnMut(&mut Self, Option<Item>) -> Cond,
    ) -> Result<Cond, Error> {
        let offices = self.offices(index, scope)?;
        Ok(Cond::any(offices.into_iter().map(|(cond, office)| Cond::all([cond, of(self, office)]))))
    }

    fn may_be_faulty(&mut self, index: Option<&'a Expr>, truth: bool, scope: &mut Scope) -> Result<Cond, Error> {
        let some = |number: super::fact::Linear| Cond::atom(number.negated()).negated();
        let crashes = match &self.system.faults.crashes {
            Some(crashes) if !scope.at_start => some(self.size(&crashes.limit)?),
            _ => Cond::FALSE,
        };
        self.may_by_office(index, scope, |it, office| match office {
            None => truth.into(),
            Some(item) if item.class.is_exact() => {
                let office = index.map(|_| item.class);
                let crashed =
                    Fact::Processes { test: Test::Crashed(Some(office.clone())), side: Side::Least, at_start: false };
                let ways = [Fact::Byzantine(office)].into_iter().chain((crashes != Cond::FALSE).then_some(crashed));
                join(!truth, ways.map(|fact| it.is_set(fact, truth)).collect())
            }
            Some(_) if truth => Cond::any([some(it.subject.byzantine.cast()), crashes.clone()]),
            Some(_) => Cond::TRUE,
        })
    }

    /// The same as [`Self::may`] for a formula that has no `always` once negations are pushed in.
    pub fn may_ever(&mut self, formula: &'a Expr, truth: bool, scope: &mut Scope) -> Result<Ltl<Cond>, Error> {
        let joined = |needs_all, parts| if needs_all { Ltl::And(parts) } else { Ltl::Or(parts) };
        Ok(match &*formula.kind {
            _ if !formula.is_temporal() => Ltl::State(self.may(formula, truth, scope).and_then(|it| self.finish(&it))?),
            ExprKind::Defined { body, .. } => self.may_ever(body, truth, scope)?,
            ExprKind::Not(inner) => self.may_ever(inner, !truth, scope)?,
            ExprKind::Always(inner) | ExprKind::Eventually(inner) => {
                self.may_ever(inner, truth, &mut Scope { at_start: false, ..scope.clone() })?.eventually()
            }
            ExprKind::Connect(left, connective, right) => {
                let left = self.may_ever(left, truth != (*connective == Connective::Implies), scope)?;
                joined((*connective == Connective::And) == truth, vec![left, self.may_ever(right, truth, scope)?])
            }
            ExprKind::Forall(binder, body) | ExprKind::Exists(binder, body) => {
                self.budget.check()?;
                let (needs_all, items) = self.range(formula, binder, truth, scope);
                let each =
                    items.into_iter().map(|it| scope.with(binder.id, it, |scope| self.may_ever(body, truth, scope)));
                joined(needs_all, each.collect::<Result<_, _>>()?)
            }
            _ => unreachable!("nothing else is temporal"),
        })
    }
}

pub fn join(conjunction: bool, parts: Vec<Cond>) -> Cond {
    if conjunction { Cond::all(parts) } else { Cond::any(parts) }
}
