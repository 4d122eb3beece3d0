//! The value of a `CHOOSE`.

use super::eval::Evaluator;
use super::sym::{Elements, Env, Sym};
use crate::lang::tla::expr::{Binder, Expr, Level, Op};
use crate::lang::tla::hub::logic::{Bound, Doubt, Formula, Solved, close, solve};

const NO_CHOICE: &str = "there can be nothing to choose from";

impl Evaluator<'_> {
    /// What a `CHOOSE` can take. A set inside a candidate gets a name only if that `names_sets`.
    fn candidates(&self, expr: &Expr, env: &Env, names_sets: bool) -> Vec<Elements> {
        let (binder, mut found) = (expr.op.binder().expect("it binds a name"), Vec::new());
        let doubt = Doubt::at(expr.place, "this chooses a value that is not followed");
        for it in self.elements(&self.eval(&expr.args[0], env), expr.place) {
            let cond = it.cond & self.truth(&expr.args[1], &env.with(binder, it.value.clone()));
            let (vars, sets) = Bound::split(&it.bound);
            if it.bound.is_empty() {
                found.extend((!cond.is(false)).then_some(Elements { cond, ..Elements::one(it.value) }));
                continue;
            }
            for (own, shape, terms) in it.value.forms_with(None, &|_, set| vec![(true.into(), self.as_held(set))]) {
                let problem = Solved { vars: vars.clone(), cond: close(&sets, cond.clone() & own), terms };
                found.extend(solve(&mut self.known(), problem).into_iter().map(|Solved { vars, cond, terms }| {
                    let it = match names_sets {
                        true => self.with_sets(&shape, &mut terms.into_iter(), doubt),
                        false => Elements::one(self.of_shape(&shape, &mut terms.into_iter(), doubt)),
                    };
                    it.for_each(vars).given(cond)
                }));
            }
        }
        found
    }

    /// The last `CHOOSE` in an expression that passes the test, has many candidates and has no value yet. With it come
    /// its values, of which the last is for when it has no candidate.
    pub(super) fn open_choice(
        &self,
        expr: &Expr,
        env: &Env,
        test: &dyn Fn(&Expr) -> bool,
    ) -> Option<(Expr, Vec<Elements>)> {
        let is_open = |part: &Expr| {
            matches!(part.op, Op::Choose(_))
                && part.level <= Level::State
                && test(part)
                && !part.is_open()
                && part.free().iter().all(|binder| env.names.get(binder).is_some())
                && !env.chosen.iter().any(|(other, _)| other.is_copy_of(part))
        };
        let mut open = Vec::new();
        expr.walk_unprimed(&mut |part| open.extend(is_open(part).then(|| part.clone())));
        let mut each = open.iter().rev().map(|choice| (choice, self.candidates(choice, env, true)));
        let (choice, candidates) = each.find(|(_, all)| {
            all.iter().any(|it| matches!(it.bound[..], [Bound::Var(_), ..])) && all.iter().all(is_followed)
        })?;
        let failing = Elements::one(Sym::fault(choice.place, NO_CHOICE));
        let failing = failing.given(self.has_no_candidate(choice, &candidates, env));
        Some((choice.clone(), candidates.into_iter().chain([failing]).collect()))
    }

    /// The truth of a comparison that reads the greatest or the least of many numbers. There is only one such number,
    /// so the comparison is true just if some candidate makes it so.
    pub(super) fn with_extreme(&self, comparison: &Expr, env: &Env) -> Option<Formula> {
        let (choice, ways) = self.open_choice(comparison, env, &is_extreme_number)?;
        let each = ways
            .into_iter()
            .map(|way| close(&way.bound, way.cond & self.truth(comparison, &env.choosing(&choice, way.value))));
        Some(Formula::any(each))
    }

    /// The value of an expression, with a name for each such number that it reads.
    pub(super) fn with_extremes_named(&self, expr: &Expr, env: &Env) -> Vec<Elements> {
        let Some((choice, ways)) = self.open_choice(expr, env, &is_extreme_number) else {
            return vec![Elements::one(self.eval(expr, env))];
        };
        let each = |way: Elements| {
            let inner = self.with_extremes_named(expr, &env.choosing(&choice, way.value.clone()));
            inner.into_iter().map(move |it| it.inside(&way))
        };
        ways.into_iter().filter(|way| !way.cond.is(false)).flat_map(each).collect()
    }

    /// Which of several it takes is left open, anew for each use.
    pub(super) fn choose(&self, expr: &Expr, env: &Env) -> Sym {
        if let Some((_, value)) = env.chosen.iter().find(|(other, _)| other.is_copy_of(expr)) {
            return value.clone();
        }
        let candidates = self.candidates(expr, env, false);
        if candidates.iter().any(|it| !it.bound.is_empty() || matches!(it.value, Sym::Unknown(_))) {
            let any = Sym::Unknown(Doubt::at(expr.place, "CHOOSE is followed here only if it has a few candidates"));
            if !candidates.iter().all(is_followed) {
                return any;
            }
            let none = self.has_no_candidate(expr, &candidates, env);
            return Sym::cases([(!none.clone(), any), (none, Sym::fault(expr.place, NO_CHOICE))]);
        }
        let conds = || candidates.iter().map(|it| it.cond.clone());
        let each = candidates.iter().enumerate().map(|(at, Elements { cond, value, .. })| {
            let rivals = Formula::any(conds().enumerate().filter(|(other, _)| *other != at).map(|(_, cond)| cond));
            (cond.clone() & (!rivals | Doubt::OPEN.into()), value.clone())
        });
        Sym::cases(Vec::from_iter(each.chain([(!Formula::any(conds()), Sym::fault(expr.place, NO_CHOICE))])))
    }

    fn has_no_candidate(&self, choice: &Expr, candidates: &[Elements], env: &Env) -> Formula {
        if let Some(is_unordered) = self.is_unordered(choice, env) {
            return is_unordered & Doubt::OPEN.into();
        }
        let possible = match is_extreme(choice) {
            true => self.elements(&self.eval(&choice.args[0], env), choice.place),
            false => candidates.to_vec(),
        };
        !Formula::any(possible.into_iter().map(|it| close(&it.bound, it.cond)))
    }

    /// If it chooses the top of a finite set by some relation: that the set is empty, or the relation is no total order
    /// on it. That follows if there is no top, and speaks of at most three elements.
    fn is_unordered(&self, choice: &Expr, env: &Env) -> Option<Formula> {
        let Top { own, other, set, order } = Top::of(choice).filter(|_| !is_extreme(choice))?;
        let set = self.eval(set, env);
        let some = |test: &dyn Fn(&Sym) -> Formula| !self.for_all(&set, choice.place, &|it| !test(it));
        let is_below = |low: &Sym, high: &Sym| self.truth(order, &env.with(own, high.clone()).with(other, low.clone()));
        let is_broken = |a: &Sym, b: &Sym| {
            let skips = some(&|c| is_below(b, c) & !is_below(a, c));
            (!is_below(a, b) & !is_below(b, a)) | (is_below(a, b) & skips)
        };
        Some(!some(&|_| true.into()) | some(&|a| some(&|b| is_broken(a, b)))).filter(|it| !it.has_doubt())
    }
}

/// A choice whose test is not followed stays any value. TLA+ makes that of it with no candidate too.
fn is_followed(candidate: &Elements) -> bool {
    candidate.cond.doubts().iter().all(|doubt| doubt.is_fault)
}

/// `CHOOSE own \in set : \A other \in set : order`, where the set is finite.
struct Top<'e> {
    own: Binder,
    other: Binder,
    set: &'e Expr,
    order: &'e Expr,
}

impl<'e> Top<'e> {
    fn of(choice: &'e Expr) -> Option<Top<'e>> {
        let (&Op::Choose(own), [set, test]) = (&choice.op, &choice.args[..]) else { return None };
        let (&Op::Forall(other), [rivals, order]) = (&test.op, &test.args[..]) else { return None };
        (rivals.is_copy_of(set) && !set.any(&Op::is_infinite)).then_some(Top { own, other, set, order })
    }
}

/// Whether it chooses an element of a finite set that is the greatest, or the least, by some measure.
fn is_extreme(choice: &Expr) -> bool {
    let Some(Top { own, other, order, .. }) = Top::of(choice) else { return false };
    let renamed = |side: &Expr| side.with_name(other, &Expr::new(Op::Bound(own), [], side.place));
    let is_measure = |a: &Expr, b: &Expr| !a.may_read(own) && !b.may_read(other) && renamed(a).is_copy_of(b);
    order.op == Op::AtMost && (is_measure(&order.args[0], &order.args[1]) || is_measure(&order.args[1], &order.args[0]))
}

/// Whether that measure is the element itself, so that there is only one such element.
fn is_extreme_number(choice: &Expr) -> bool {
    let is_itself = |side: &Expr| choice.op.binder().is_some_and(|name| side.op == Op::Bound(name));
    is_extreme(choice) && choice.args[1].args[1].args.iter().any(is_itself)
}
