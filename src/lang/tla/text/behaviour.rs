//! Finds the initial predicate, the next-state action and the fairness of a specification.

use super::config::Config;
use super::expand::Expander;
use super::syntax::Name;
use crate::lang::tla::expr::{Binder, Expr, Level, Op};
use crate::lang::tla::options::ReadOptions;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::{Declared, Fairness};
use crate::lang::tla::value::Value;

pub struct Behaviour {
    pub init: Expr,
    pub next: Expr,
    pub fairness: Vec<Fairness>,
    /// What else it says must happen in the end.
    pub premises: Vec<Expr>,
}

impl Behaviour {
    /// A property under the premises. As in TLC, what it says of each state or each step does not rest on them.
    pub fn premised(&self, property: &Expr) -> Expr {
        let [mut parts, rest] = plain_and_other(property);
        if self.premises.is_empty() || rest.is_empty() {
            return property.clone();
        }
        let [premise, claim] = [self.premises.clone(), rest].map(|all| Expr::new(Op::And, all, property.place));
        parts.push(premise.with(Op::Implies, [claim]));
        Expr::new(Op::And, parts, property.place)
    }
}

/// The conjuncts of a property that speak of each state or each step, also under `\A`, and the other conjuncts.
fn plain_and_other(property: &Expr) -> [Vec<Expr>; 2] {
    let inner = if property.op == Op::Always { &property.args[0] } else { property };
    match (&property.op, &property.args[..]) {
        _ if inner.level <= Level::State || (property.op == Op::Always && inner.op == Op::Stuttering) => {
            [vec![property.clone()], Vec::new()]
        }
        (Op::And, parts) => {
            let each = Vec::from_iter(parts.iter().map(plain_and_other));
            [0, 1].map(|at| each.iter().flat_map(|both| both[at].clone()).collect())
        }
        (Op::Forall(_), [set, body]) if set.level == Level::Constant => plain_and_other(body)
            .map(|parts| parts.into_iter().map(|part| set.with(property.op.clone(), [part])).collect()),
        _ => [Vec::new(), vec![property.clone()]],
    }
}

/// The parts of a specification that say what must happen in the end.
#[derive(Default)]
struct Liveness {
    fairness: Vec<Fairness>,
    premises: Vec<Expr>,
}

pub fn read(
    expander: &mut Expander,
    config: &Config,
    options: &ReadOptions,
    variables: &[Declared],
) -> Result<Behaviour, Problem> {
    let (program, head) = (expander.program, expander.program.name().place);
    let usual = |name: &str| program.main().names.get(name).map(|_| Name::new(name, head));
    let (mut init, mut next, mut liveness) = (Vec::new(), None, Liveness::default());
    match (&config.specification.clone().or_else(|| usual("Spec")), &config.init, &config.next) {
        (_, Some(name), _) | (_, _, Some(name)) if config.specification.is_some() => {
            return Err(name.place.problem("give either SPECIFICATION, or INIT and NEXT"));
        }
        (Some(whole), None, None) => {
            for part in expander.named(whole)?.conjuncts() {
                match (&part.op, part.args.first()) {
                    _ if part.level <= Level::State => init.push(part),
                    (Op::Always, Some(step)) if step.op == Op::Stuttering && next.is_none() => {
                        next = Some(action_of(step, variables)?);
                    }
                    _ => liveness.add(&part, &[], expander)?,
                }
            }
        }
        (_, first, step) => {
            let given = options.next.as_ref().map(|name| Name::new(name, head));
            if let Some(name) = given.or(step.clone()).or_else(|| usual("Next")) {
                next = Some(expander.named(&name)?);
                init.extend(first.clone().or_else(|| usual("Init")).map(|name| expander.named(&name)).transpose()?);
            }
        }
    }
    if let Some(name) = &options.init {
        init = vec![expander.named(&Name::new(name, head))?];
    }
    // Fairness is said of the actions that it was written for.
    if let Some(name) = &options.next {
        (next, liveness) = (Some(expander.named(&Name::new(name, head))?), Liveness::default());
    }
    let (Some(mut next), Some(first)) = (next, init.first()) else {
        let problem = head.problem("it is not known what the initial predicate and the next-state action are");
        return Err(problem.help(
            "name `Init /\\ [][Next]_vars` after SPECIFICATION in a .cfg beside the file, or give INIT and NEXT",
        ));
    };
    let init = Expr::new(Op::And, init.clone(), first.place);
    if init.level > Level::State {
        return Err(init.problem("an initial predicate cannot have primes or temporal operators"));
    }
    let is_absent =
        |&variable: &usize| !init.any(&|op| *op == Op::Variable(variable) || matches!(op, Op::Unsupported(_)));
    if let Some(variable) = (0..variables.len()).find(is_absent) {
        let problem =
            variables[variable].place.problem(format!("`{}` is not given a first value", variables[variable].name));
        return Err(problem.help("write `x = ...` or `x \\in ...` in the initial predicate"));
    }
    if next.level > Level::Action {
        return Err(next.problem("a next-state action cannot have temporal operators"));
    }
    for name in &config.constraints {
        let constraint = expander.named(name)?;
        if constraint.level > Level::State {
            return Err(constraint.problem("a CONSTRAINT cannot have primes or temporal operators"));
        }
        (next, liveness.fairness) = (Expr::new(Op::And, [constraint, next.clone()], next.place), Vec::new());
        expander.caveats.insert(format!("no step leaves a state that breaks {}", name.text));
    }
    Ok(Behaviour { init, next, fairness: liveness.fairness, premises: liveness.premises })
}

/// The action of `[A]_v`. A variable that `v` leaves out could change in any way.
fn action_of(step: &Expr, variables: &[Declared]) -> Result<Expr, Problem> {
    let kept: Vec<_> =
        step.args[1].unchanged().conjuncts().iter().filter_map(|part| part.args[1].target(false)).collect();
    match (0..variables.len()).find(|variable| !kept.contains(variable)) {
        Some(free) => Err(step.args[1]
            .problem(format!("this subscript leaves out `{}`", variables[free].name))
            .help("list every variable")),
        None => Ok(step.args[0].clone()),
    }
}

impl Liveness {
    fn add(&mut self, formula: &Expr, bounds: &[(Binder, Expr)], expander: &mut Expander) -> Result<(), Problem> {
        let (args, has) = (&formula.args, |test: fn(&Op) -> bool| formula.any(&test));
        match formula.op {
            Op::And => args.iter().try_for_each(|part| self.add(part, bounds, expander))?,
            Op::Forall(binder) if args[0].level == Level::Constant => {
                self.add(&args[1], &[bounds, &[(binder, args[0].clone())]].concat(), expander)?
            }
            // A condition on the constants is a set with one element or none.
            Op::Implies if args[0].level == Level::Constant => {
                let one = Expr::literal(Value::set([Value::Bool(true)]), formula.place);
                let bound = (expander.binder(), one.with(Op::Filter(expander.binder()), [args[0].clone()]));
                self.add(&args[1], &[bounds, &[bound]].concat(), expander)?
            }
            Op::Fair { strong } if args[0].level <= Level::Action && args[1].level <= Level::State => {
                let (action, subscript) = (args[0].clone(), args[1].clone());
                self.fairness.push(Fairness { bounds: bounds.to_vec(), action, subscript, strong });
            }
            _ if (formula.promises(true) || has(|op| matches!(op, Op::Fair { .. })))
                && !has(|op| *op == Op::Stuttering) =>
            {
                let for_all = |body, (binder, set): &(Binder, Expr)| set.with(Op::Forall(*binder), [body]);
                self.premises.push(bounds.iter().rfold(formula.clone(), for_all));
            }
            _ => {
                let problem = formula.problem(
                    "a specification must be `Init /\\ [][Next]_vars`, with conditions built from WF, SF and <>",
                );
                return Err(problem.help("make this a premise of the properties that need it"));
            }
        }
        Ok(())
    }
}
