//! The value of an expression in every state, by cases. Quantifiers are written out on the way.

use super::cases::{ByCases, Cases, Fraction, pairs, product_size};
use super::grounder::{Context, Grounder};
use crate::logic::{Cond, Linear, Ltl, Relation};
use crate::source::{Error, Span};
use crate::system::block::Block;
use crate::system::expr::{Connective, Expr, ExprKind, Operator, VariableId};
use crate::system::ground::model::{QuantityId, VarId};
use crate::system::run::Choosing;
use crate::system::value::{Family, Sort, Value};
use indexmap::IndexSet;

/// The most atoms of a test that a later operand can stand behind.
const SHORT_TEST: usize = 256;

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

    /// The cases of `expr` as indices into `sort`, without those that fall outside it.
    pub fn members(
        &mut self,
        expr: &Expr,
        context: &Context,
        sort: &Sort,
        known: &Cond<QuantityId>,
    ) -> Result<Cases<usize>, Error> {
        let cases = self.places(expr, context, sort, known)?.into_iter();
        Ok(cases.filter_map(|(cond, index)| Some((cond, index?))).collect())
    }

    /// The same with those cases too, but without any that `known` plainly rules out. To fall outside a type that
    /// lists its values is a mistake, unless a test before the expression sees to it that this does not matter.
    pub fn places(
        &mut self,
        expr: &Expr,
        context: &Context,
        sort: &Sort,
        known: &Cond<QuantityId>,
    ) -> Result<Cases<Option<usize>>, Error> {
        let value = self.behind(known.clone(), |grounder| grounder.value(expr, context))?;
        let wanted = if sort.is_boolean() { "`true` or `false`".into() } else { format!("a value of {sort}") };
        let mut found = Vec::new();
        for (cond, member) in value.members().ok_or_else(|| self.mismatch(expr, &wanted, &value))?.1 {
            if !self.rules_out(&expr.span, known, &cond)? {
                let index = sort.values().iter().position(|other| *other == member);
                if index.is_none() && sort.family().is_none() {
                    let tests = Cond::all(self.tests.iter().chain([known]).cloned());
                    if matches!(expr.meaning(), ExprKind::Literal(_)) || !self.rules_out(&expr.span, &tests, &cond)? {
                        return Err(self.error(&expr.span, format!("expected {wanted}, but this can be `{member}`")));
                    }
                }
                found.push((cond, index));
            }
        }
        Ok(found)
    }

    /// The value of a variable, or of one of its entries.
    fn held(&mut self, id: VariableId, entry: usize, context: &Context) -> Cases<Value> {
        let (var, sort) = (VarId(self.origins.variables[id.0].0 + entry), &self.system.variables[id.0].sort);
        let cases = sort.values().iter().enumerate().map(|(at, value)| (self.has(var, at, context), value.clone()));
        cases.filter(|(cond, _)| *cond != Cond::FALSE).collect()
    }

    /// What `at` gives for each place that an index can have in its sort.
    fn indexed(
        &mut self,
        (index, sort): (&Expr, &Option<Sort>),
        context: &Context,
        at: impl Fn(&mut Self, Option<usize>) -> Cases<Value>,
    ) -> Result<Cases<Value>, Error> {
        let mut cases = Vec::new();
        for (cond, place) in self.places(index, context, sort.as_ref().expect("it has an index"), &Cond::TRUE)? {
            cases.extend(at(self, place).into_iter().map(|(inner, value)| (Cond::all([cond.clone(), inner]), value)));
        }
        Ok(cases)
    }

    fn blocks(&mut self, expr: &Expr, context: &Context) -> Result<(Sort, Cases<Block>), Error> {
        let value = self.value(expr, context)?;
        let blocks = value.members().filter(|(sort, _)| sort.family() == Some(Family::Blocks));
        let (sort, cases) = blocks.ok_or_else(|| self.mismatch(expr, "a block", &value))?;
        let block = |value| if let Value::Block(block) = value { block } else { Block::genesis() };
        Ok((sort, cases.into_iter().map(|(cond, value)| (cond, block(value))).collect()))
    }

    fn family(&self, family: Family) -> Sort {
        let mut sorts = self.system.families.iter().map(|(_, sort)| sort);
        sorts.find(|sort| sort.family() == Some(family)).expect("the reader has seen such a type").clone()
    }

    fn either(&mut self, [test, then, otherwise]: [&Expr; 3], context: &Context) -> Result<ByCases, Error> {
        fn joined<T>(test: &Cond<QuantityId>, a: Cases<T>, b: Cases<T>) -> Cases<T> {
            let each =
                a.into_iter().map(|case| (test.clone(), case)).chain(b.into_iter().map(|case| (test.negated(), case)));
            each.map(|(side, (cond, value))| (Cond::all([side, cond]), value))
                .filter(|(cond, _)| *cond != Cond::FALSE)
                .collect()
        }
        let test = self.condition(test, context)?;
        let a = self.behind(test.clone(), |grounder| grounder.value(then, context))?;
        let b = self.behind(test.negated(), |grounder| grounder.value(otherwise, context))?;
        match (a.members().zip(b.members()), a.numbers().zip(b.numbers())) {
            (Some(((first, a), (second, b))), _) => {
                let sort = match (first.family(), second.family()) {
                    (Some(family), _) | (_, Some(family)) => self.family(family).optional(),
                    _ => first
                        .values()
                        .iter()
                        .chain(second.values())
                        .cloned()
                        .collect::<IndexSet<_>>()
                        .into_iter()
                        .collect(),
                };
                Ok(ByCases::member(sort, joined(&test, a, b)))
            }
            (_, Some((a, b))) => Ok(ByCases::Number(joined(&test, a, b))),
            _ => Err(self.mismatch(otherwise, &a.kind(), &b)),
        }
    }

    fn value(&mut self, expr: &Expr, context: &Context) -> Result<ByCases, Error> {
        let span = &expr.span;
        let value = match &*expr.kind {
            ExprKind::Literal(Value::Bool(truth)) => Cond::from(*truth).into(),
            ExprKind::Literal(Value::Int(number)) => Linear::number((*number).into())?.into(),
            ExprKind::Literal(block @ Value::Block(_)) => ByCases::constant(self.family(Family::Blocks), block),
            ExprKind::Literal(name) => ByCases::constant([name.clone()].into_iter().collect(), name),
            ExprKind::Constant(var) => Linear::from(var.cast()).into(),
            ExprKind::Variable(id) => {
                ByCases::member(self.system.variables[id.0].sort.clone(), self.held(*id, 0, context))
            }
            ExprKind::Entry(id, index) => {
                let variable = &self.system.variables[id.0];
                let first = &variable.sort.values()[self.protocol.variables[self.origins.variables[id.0].0].initial[0]];
                let cases = self.indexed((index, &variable.index), context, |grounder, place| {
                    place.map_or_else(|| vec![(Cond::TRUE, first.clone())], |entry| grounder.held(*id, entry, context))
                })?;
                ByCases::member(variable.sort.clone(), cases)
            }
            ExprKind::Choice(id, None) => {
                ByCases::member(self.system.choices[id.0].sort.clone(), self.chosen(Choosing::Declared(*id, None)))
            }
            ExprKind::Choice(id, Some(index)) => {
                let choice = &self.system.choices[id.0];
                let cases = self.indexed((index, &choice.index), context, |grounder, place| {
                    match choice.index.as_ref().zip(place) {
                        Some((sort, at)) => grounder.chosen(Choosing::Declared(*id, Some(sort.values()[at].clone()))),
                        None => vec![(Cond::TRUE, choice.sort.first())],
                    }
                })?;
                ByCases::member(choice.sort.clone(), cases)
            }
            ExprKind::If(test, then, otherwise) => self.either([test, then, otherwise], context)?,
            ExprKind::Parent(block) => {
                let (sort, cases) = self.blocks(block, context)?;
                ByCases::Member(sort, cases.into_iter().map(|(cond, it)| (cond, Value::Block(it.parent()))).collect())
            }
            ExprKind::RoundOf(block) => {
                let round = |(cond, block): (_, Block)| (cond, block.round().map_or_else(Value::none, Value::Int));
                let cases = self.blocks(block, context)?.1.into_iter().map(round).collect();
                ByCases::Member(self.family(Family::Rounds).optional(), cases)
            }
            ExprKind::Extends(block, other) => {
                let (a, b) = (self.blocks(block, context)?.1, self.blocks(other, context)?.1);
                self.spend(span, product_size(&a, &b))?;
                Cond::any(pairs(&a, &b).filter(|(_, a, b)| a.extends(b)).map(|(cond, ..)| cond)).into()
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
            ExprKind::FaultyLeader(_) => self.faulty_leader().into(),
            ExprKind::Sent(patterns) => self.sent(span, patterns, context)?.into(),
            ExprKind::Holds { .. } | ExprKind::Possible(_) => {
                return Err(self.give_up(span, "a certificate cannot be written out"));
            }
            ExprKind::Times(_) => return Err(self.give_up(span, "a shared variable cannot be written out")),
            ExprKind::Received { patterns, distinct, from, .. } => {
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
        let a = self.formula(left, context)?;
        let matters = match &a {
            // Only a short test is kept, so that a long chain is not copied at each link.
            Ltl::State(cond) if cond.atoms().nth(SHORT_TEST).is_none() => {
                if connective == Connective::Or {
                    cond.negated()
                } else {
                    cond.clone()
                }
            }
            _ => Cond::TRUE,
        };
        let b = self.behind(matters, |grounder| grounder.formula(right, context))?;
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
            let has_family = a_sort.family().or(b_sort.family()).is_some();
            let may_differ = has_family || (is_computed && !a_sort.is_boolean() && !b_sort.is_boolean());
            if !may_differ && !a_sort.values().iter().any(|member| b_sort.values().contains(member)) {
                return Err(
                    self.error(&span, format!("these are never equal: {a_sort} and {b_sort} have no value in common"))
                );
            }
            self.spend(&span, product_size(&a_cases, &b_cases))?;
            let equal = Cond::any(pairs(&a_cases, &b_cases).filter(|(_, a, b)| a == b).map(|(cond, ..)| cond));
            return Ok(if relation == Relation::Eq { equal } else { equal.negated() });
        }
        // `none` is below every number, and equal to none.
        let is_optional = |value: &ByCases| matches!(value, ByCases::Member(sort, _) if sort.is_optional());
        if matches!(relation, Relation::Eq | Relation::Ne) && (is_optional(&a) || is_optional(&b)) {
            let (side, value) = if is_optional(&a) { (left, &a) } else { (right, &b) };
            return Err(self.mismatch(side, "a number", value).with_help("compare it with `<=` and `>=`"));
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
