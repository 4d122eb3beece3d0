//! What a run has if it breaks a property of safety.

use super::eval::Evaluator;
use super::pairs::Pair;
use super::sym::Env;
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::hub::logic::{Bound, Formula, Known, Node, Predicate, Sort, Term, Var, close};
use crate::lang::tla::problem::Problem;

/// The most ways that one state formula is split into.
pub const MAX_WAYS: usize = 24;

#[derive(Clone)]
pub enum Goal {
    Now(Formula),
    /// Now or later.
    Later(Box<Goal>),
    All(Vec<Goal>),
    Any(Vec<Goal>),
    /// For some round or value.
    Exists(Var, Box<Goal>),
}

impl Goal {
    pub fn formulas(&self) -> Vec<&Formula> {
        match self {
            Goal::Now(formula) => vec![formula],
            Goal::Later(inner) | Goal::Exists(_, inner) => inner.formulas(),
            Goal::All(parts) | Goal::Any(parts) => parts.iter().flat_map(Goal::formulas).collect(),
        }
    }

    pub fn map(&self, image: &mut dyn FnMut(&Formula) -> Formula) -> Goal {
        match self {
            Goal::Now(formula) => Goal::Now(image(formula)),
            Goal::Later(inner) => Goal::Later(Box::new(inner.map(image))),
            Goal::Exists(var, inner) => Goal::Exists(*var, Box::new(inner.map(image))),
            Goal::All(parts) => Goal::All(parts.iter().map(|part| part.map(image)).collect()),
            Goal::Any(parts) => Goal::Any(parts.iter().map(|part| part.map(image)).collect()),
        }
    }

    /// That some values of the names, for which the condition is true of the constants, reach it. No process can be
    /// followed from one state to another.
    fn closed(self, bound: &[Bound], cond: &Formula) -> Option<Goal> {
        Some(match self {
            Goal::Now(formula) => Goal::Now(close(bound, cond.clone() & formula)),
            Goal::Later(inner) => Goal::Later(Box::new(inner.closed(bound, cond)?)),
            Goal::Any(parts) => Goal::Any(parts.into_iter().map(|it| it.closed(bound, cond)).collect::<Option<_>>()?),
            whole => {
                bound.iter().try_fold(Goal::All(vec![Goal::Now(cond.clone()), whole]), |goal, name| match name {
                    Bound::Var(var) if var.sort != Sort::Process => Some(Goal::Exists(*var, Box::new(goal))),
                    _ => None,
                })?
            }
        })
    }

    /// Goals of which a run reaches one if it reaches this. Each is proved by itself, with pins of its own.
    pub(super) fn ways(self, known: &mut Known) -> Vec<Goal> {
        match self {
            Goal::Now(formula) => ways(known.simplify(&formula), known).into_iter().map(Goal::Now).collect(),
            Goal::Later(inner) => inner.ways(known).into_iter().map(|it| Goal::Later(Box::new(it))).collect(),
            Goal::Any(parts) => parts.into_iter().flat_map(|part| part.ways(known)).collect(),
            other => vec![other.map(&mut |formula| known.simplify(formula))],
        }
    }
}

/// The disjuncts of a formula, each with a name outside for every round and value that its processes hold.
fn ways(formula: Formula, known: &mut Known) -> Vec<Formula> {
    let (mut pending, mut found) = (vec![(Vec::new(), formula)], Vec::new());
    while let Some((mut vars, body)) = pending.pop() {
        let (body, room) = (known.simplify(&body), MAX_WAYS.saturating_sub(pending.len() + found.len()));
        let has_names = |part: &Formula| {
            let mut is_found = part.has_atom(|atom| atom.terms().any(|term| term.cell().is_some()));
            part.walk(&mut |inner, helps| is_found |= helps && matches!(inner.node(), Node::Exists(..)));
            is_found
        };
        if body.is(false) {
            continue;
        } else if let Some((var, body)) = body.open_at(|_, _| true) {
            pending.push(([vars, vec![var]].concat(), body));
        } else if let Some(cases) =
            body.split_at(|part| part.disjuncts().len() <= room && (*part == body || has_names(part)))
        {
            pending.extend(cases.into_iter().rev().map(|case| (vars.clone(), case)));
        } else {
            let body = named(body, &mut vars);
            vars.sort_by_key(|var| var.sort == Sort::Process);
            found.push(Formula::exists_all(&vars, body));
        }
    }
    found.dedup();
    found
}

/// Gives a name to each round and value that a conjunct reads of the processes among `vars`, and to each that a shared
/// variable has under a quantifier.
fn named(mut body: Formula, vars: &mut Vec<Var>) -> Formula {
    let atoms =
        body.conjuncts().iter().filter_map(|it| if let Node::Atom(atom, _) = it.node() { Some(atom) } else { None });
    let is_own = |term: &&Term| term.cell().is_some() && term.sort() != Sort::Process && term.vars().next().is_some();
    let terms: indexmap::IndexSet<Term> = atoms.flat_map(|atom| atom.terms()).filter(is_own).cloned().collect();
    for term in terms {
        let name = Var::new(term.sort());
        body = body.replace(&term, &name.into()) & Formula::atom(Predicate::Is, vec![term, name.into()]);
        vars.push(name);
    }
    let quantified = body.conjuncts().iter().filter(|part| matches!(part.node(), Node::Forall(..)));
    let is_shared = |term: &&Term| matches!(term, Term::Payload(of, at) if of.sort != Sort::Process && at.is_empty());
    let terms = quantified.flat_map(Formula::atoms).flat_map(|(atom, _)| atom.terms()).filter(is_shared);
    for term in terms.cloned().collect::<indexmap::IndexSet<_>>() {
        let name = Var::new(term.sort());
        body = body.replace(&term, &name.into()) & Formula::names(&term, name);
        vars.push(name);
    }
    body
}

impl Evaluator<'_> {
    /// What a run has if the formula has this truth in it. If `env` has a next state, that is any later one, in a
    /// doubled layout.
    pub fn goal(&self, formula: &Expr, truth: bool, env: &Env) -> Result<Goal, Problem> {
        let (args, part) = (&formula.args, |at: usize, truth: bool| self.goal(&formula.args[at], truth, env));
        let join = |is_all: bool, parts| if is_all { Goal::All(parts) } else { Goal::Any(parts) };
        Ok(match formula.op {
            _ if formula.level <= Level::State => Goal::Now(self.truth(formula, env).signed(truth)),
            Op::Not => part(0, !truth)?,
            Op::And | Op::Or => join(
                (formula.op == Op::And) == truth,
                (0..args.len()).map(|at| part(at, truth)).collect::<Result<_, _>>()?,
            ),
            Op::Implies => join(!truth, vec![part(0, !truth)?, part(1, truth)?]),
            Op::Always if !truth && args[0].op == Op::Stuttering && !env.next.is_empty() => {
                let goal = Pair(self.layout.0.len() / 2).goal(&!self.truth(&args[0], env), &mut self.known());
                goal.ok_or_else(|| formula.problem("this is not about counts at two times"))?
            }
            Op::Always if !truth && args[0].op == Op::Stuttering => {
                let broken = self.cases(&self.spec.next, true)?.into_iter().map(|case| {
                    let env = Env { next: case.env.next, ..env.clone() };
                    close(
                        &case.bound,
                        self.known().simplify(&(case.guard.without_faults() & !self.truth(&args[0], &env))),
                    )
                });
                Goal::Later(Box::new(Goal::Any(broken.map(Goal::Now).collect())))
            }
            Op::Always | Op::Eventually if truth == (formula.op == Op::Eventually) => {
                Goal::Later(Box::new(part(0, truth)?))
            }
            Op::Forall(binder) | Op::Exists(binder)
                if args[0].level == Level::Constant && truth == (formula.op == Op::Exists(binder)) =>
            {
                let each = self.elements(&self.eval(&args[0], env), formula.place).into_iter().map(|it| {
                    let inner = self.goal(&args[1], truth, &env.with(binder, it.value))?;
                    inner
                        .closed(&it.bound, &it.cond)
                        .ok_or_else(|| formula.problem("this follows one process from state to state"))
                });
                Goal::Any(each.collect::<Result<_, _>>()?)
            }
            _ => return Err(formula.problem("this is no property of safety that is built with `[]` and `[][A]_v`")),
        })
    }
}
