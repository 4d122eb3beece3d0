//! The value of an expression in every state, by cases. Quantifiers are written out on the way.

use super::cases::{ByCases, Cases, Fraction, pairs, product_size};
use super::grounder::{Context, Grounder};
use crate::logic::{Cond, Linear, Ltl, Relation};
use crate::source::{Error, Span};
use crate::system::expr::{Connective, Expr, ExprKind, Operator};
use crate::system::ground::model::QuantityId;
use crate::system::run::Choosing;
use crate::system::value::{Sort, Value};

impl Grounder<'_> {
    fn mismatch(&self, expr: &Expr, wanted: &str, found: &ByCases) -> Error {
        self.error(&expr.span, format!("expected {wanted}, found {}", found.kind()))
    }

    pub fn formula(&mut self, expr: &Expr, context: &Context) -> Result<Ltl<Cond<QuantityId>>, Error> {
        match self.value(expr, context)? {
            ByCases::Truth(formula) => Ok(formula),
            other @ ByCases::Number(_) => {
                Err(self.mismatch(expr, "a condition", &other).with_help("compare it, as in `>= 1`"))
            }
            other => Err(self.mismatch(expr, "a condition", &other).with_help("compare it with `==`")),
        }
    }

    pub fn condition(&mut self, expr: &Expr, context: &Context) -> Result<Cond<QuantityId>, Error> {
        let formula = self.formula(expr, context)?;
        formula.as_cond().ok_or_else(|| self.mismatch(expr, "a condition", &ByCases::Truth(formula)))
    }

    fn number(&mut self, expr: &Expr, context: &Context) -> Result<Cases<Fraction>, Error> {
        let value = self.value(expr, context)?;
        value.numbers().ok_or_else(|| self.mismatch(expr, "a number", &value))
    }

    /// A number of processes.
    pub fn size(&mut self, expr: &Expr) -> Result<Linear<QuantityId>, Error> {
        let cases = self.number(expr, &Context::default())?;
        let whole = if let [(_, number)] = &cases[..] { number.whole().cloned() } else { None };
        whole.ok_or_else(|| {
            self.error(&expr.span, "a number of processes must be whole").with_help("use `floor` or `ceil`")
        })
    }

    /// The cases of `expr` as indices into `sort`, without those that `known` plainly rules out.
    pub fn members(
        &mut self,
        expr: &Expr,
        context: &Context,
        sort: &Sort,
        known: &Cond<QuantityId>,
    ) -> Result<Cases<usize>, Error> {
        let value = self.value(expr, context)?;
        let wanted = if sort.is_boolean() { "`true` or `false`".into() } else { format!("a value of {sort}") };
        let mut found = Vec::new();
        for (cond, member) in value.members().ok_or_else(|| self.mismatch(expr, &wanted, &value))?.1 {
            if !self.rules_out(&expr.span, known, &cond)? {
                let index = sort.values().iter().position(|other| *other == member);
                let outside = || self.error(&expr.span, format!("expected {wanted}, but this can be `{member}`"));
                found.push((cond, index.ok_or_else(outside)?));
            }
        }
        Ok(found)
    }

    fn value(&mut self, expr: &Expr, context: &Context) -> Result<ByCases, Error> {
        let span = &expr.span;
        let value = match &*expr.kind {
            ExprKind::Literal(Value::Bool(truth)) => Cond::from(*truth).into(),
            ExprKind::Literal(Value::Int(number)) => Linear::number((*number).into())?.into(),
            ExprKind::Literal(name) => ByCases::constant([name.clone()].into_iter().collect(), name),
            ExprKind::Constant(var) => Linear::from(var.cast()).into(),
            ExprKind::Variable(id) => {
                let (var, sort) = (self.origins.variables[id.0], &self.system.variables[id.0].sort);
                let cases = sort
                    .values()
                    .iter()
                    .enumerate()
                    .map(|(index, value)| (self.has(var, index, context), value.clone()));
                ByCases::member(sort.clone(), cases.filter(|(cond, _)| *cond != Cond::FALSE).collect())
            }
            ExprKind::Choice(id) => {
                ByCases::member(self.system.choices[id.0].1.clone(), self.chosen(Choosing::Declared(*id)))
            }
            ExprKind::Bound(id) => {
                let (_, sort, value) =
                    context.bound.iter().rfind(|(other, ..)| other == id).expect("a bound name is in scope");
                ByCases::constant(sort.clone(), value)
            }
            ExprKind::Defined { body, .. } => self.value(body, context)?,
            ExprKind::Not(inner) => match self.formula(inner, context)? {
                Ltl::State(cond) => cond.negated().into(),
                formula => ByCases::Truth(formula.negated()),
            },
            ExprKind::Always(inner) => ByCases::Truth(self.formula(inner, context)?.always()),
            ExprKind::Eventually(inner) => ByCases::Truth(self.formula(inner, context)?.eventually()),
            ExprKind::Connect(left, connective, right) => self.connect(left, *connective, right, context)?,
            ExprKind::Compare(left, relation, right) => self.compare(left, *relation, right, context)?.into(),
            ExprKind::Compute(left, operator, right) => self.compute(span, (left, *operator, right), context)?,
            ExprKind::Round { up, number } => self.round(*up, number, context)?,
            ExprKind::Forall(binder, body) | ExprKind::Exists(binder, body) => {
                let parts = self.bind(binder, context)?.into_iter().map(|context| self.formula(body, &context));
                join(matches!(*expr.kind, ExprKind::Forall(..)), parts.collect::<Result<_, _>>()?)
            }
            ExprKind::Choose(binder, test) => self.choose(binder, test, context)?,
            ExprKind::Census { question, test, including_crashed } => {
                self.census(span, *question, test, *including_crashed, context)?
            }
            ExprKind::FaultyLeader => self.faulty_leader().into(),
            ExprKind::Sent(patterns) => self.sent(span, patterns, context)?.into(),
            ExprKind::Received { patterns, distinct, from } => {
                self.received(span, patterns, *distinct, *from, context)?
            }
        };
        self.spend(span, value.size()).map(|()| value)
    }

    fn connect(
        &mut self,
        left: &Expr,
        connective: Connective,
        right: &Expr,
        context: &Context,
    ) -> Result<ByCases, Error> {
        let (a, b) = (self.formula(left, context)?, self.formula(right, context)?);
        Ok(if connective == Connective::Implies {
            ByCases::Truth(a.implies(b))
        } else {
            join(connective == Connective::And, vec![a, b])
        })
    }

    fn compute(
        &mut self,
        span: &Span,
        (left, operator, right): (&Expr, Operator, &Expr),
        context: &Context,
    ) -> Result<ByCases, Error> {
        let (a, b) = (self.number(left, context)?, self.number(right, context)?);
        self.spend(span, product_size(&a, &b))?;
        let symbols = &mut self.protocol.signature.symbols;
        let cases = pairs(&a, &b).map(|(cond, a, b)| a.apply(operator, b, symbols).map(|result| (cond, result)));
        cases.collect::<Result<_, _>>().map(ByCases::Number).map_err(|cause| self.error(span, cause))
    }

    fn round(&mut self, up: bool, inner: &Expr, context: &Context) -> Result<ByCases, Error> {
        let mut cases = self.number(inner, context)?;
        for (_, number) in &mut cases {
            if number.varies() {
                let error =
                    self.error(&inner.span, format!("`{}` cannot round a count", if up { "ceil" } else { "floor" }));
                return Err(error.with_help("compare the fraction itself: division is exact"));
            }
            let rounded = number.rounded(up, &mut self.protocol.signature.symbols);
            *number = rounded.map_err(|cause| self.error(&inner.span, cause))?;
        }
        Ok(ByCases::Number(cases))
    }

    fn compare(
        &mut self,
        left: &Expr,
        relation: Relation,
        right: &Expr,
        context: &Context,
    ) -> Result<Cond<QuantityId>, Error> {
        let (a, b) = (self.value(left, context)?, self.value(right, context)?);
        let span = left.span.start..right.span.end;
        let is_number = |value: &ByCases| matches!(value, ByCases::Number(_));
        if matches!(relation, Relation::Eq | Relation::Ne)
            && !(is_number(&a) && is_number(&b))
            && let (Some((a_sort, a_cases)), Some((b_sort, b_cases))) = (a.members(), b.members())
        {
            // A computed number may leave the sort for one value of a binder; a written one is a slip.
            let is_written =
                |expr: &Expr| matches!(*expr.kind, ExprKind::Literal(_) | ExprKind::Defined { arguments: 0, .. });
            let is_computed = (is_number(&a) && !is_written(left)) || (is_number(&b) && !is_written(right));
            let may_differ = is_computed && !a_sort.is_boolean() && !b_sort.is_boolean();
            if !may_differ && !a_sort.values().iter().any(|member| b_sort.values().contains(member)) {
                return Err(
                    self.error(&span, format!("these are never equal: {a_sort} and {b_sort} have no value in common"))
                );
            }
            self.spend(&span, product_size(&a_cases, &b_cases))?;
            let equal = Cond::any(pairs(&a_cases, &b_cases).filter(|(_, a, b)| a == b).map(|(cond, ..)| cond));
            return Ok(if relation == Relation::Eq { equal } else { equal.negated() });
        }
        let a = a.numbers().ok_or_else(|| self.mismatch(left, "a number", &a))?;
        let b = b.numbers().ok_or_else(|| self.mismatch(right, "a number", &b))?;
        self.spend(&span, product_size(&a, &b))?;
        let symbols = &self.protocol.signature.symbols;
        let cases =
            pairs(&a, &b).map(|(cond, a, b)| a.compare(relation, b, symbols).map(|holds| Cond::all([cond, holds])));
        cases.collect::<Result<Vec<_>, _>>().map(Cond::any).map_err(|cause| self.error(&span, cause))
    }
}

/// A conjunction or a disjunction, as one state formula if all its parts are.
fn join(conjunction: bool, parts: Vec<Ltl<Cond<QuantityId>>>) -> ByCases {
    if parts.iter().all(|part| matches!(part, Ltl::State(_))) {
        let conds = parts.iter().filter_map(Ltl::as_cond);
        return if conjunction { Cond::all(conds) } else { Cond::any(conds) }.into();
    }
    ByCases::Truth(if conjunction { Ltl::And(parts) } else { Ltl::Or(parts) })
}
