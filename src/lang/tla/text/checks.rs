//! Finds the properties to check: those of the `.cfg`, and those that `--spec` names.

use super::config::Config;
use super::expand::Expander;
use super::names::program::{Head, Meaning, Program, Term};
use super::overrides;
use super::syntax::Name;
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::options::ReadOptions;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::Check;
use crate::source::Warning;

/// The definition and the positions in a name such as `Inv!2!1`.
fn split(mut name: &str) -> (&str, Vec<usize>) {
    let mut positions = Vec::new();
    while let Some((whole, position)) = name.rsplit_once('!').and_then(|(whole, it)| Some((whole, it.parse().ok()?))) {
        (name, positions) = (whole, [vec![position], positions].concat());
    }
    (name, positions)
}

/// Whether it names an item of a bulleted list in a definition.
fn is_item(program: &Program, name: &str) -> bool {
    let (whole, positions) = split(name);
    let Some(Meaning::Defined(_, body)) =
        program.main().names.get(whole).map(|id| &program[program.original(id)].meaning)
    else {
        return false;
    };
    let mut positions = positions.into_iter();
    let is_list = |term: &Term| matches!(term.head, Head::Op(Op::And | Op::Or));
    positions.try_fold(body, |term, at| term.args.get(at.checked_sub(1)?).filter(|_| is_list(term))).is_some()
}

fn item(whole: Expr, positions: &[usize]) -> Result<Expr, Problem> {
    positions.iter().try_fold(whole, |list, at| {
        let list = if let Op::Named(_) = list.op { list.args[0].clone() } else { list };
        let item = list.args.get(at - 1).filter(|_| matches!(list.op, Op::And | Op::Or));
        item.cloned().ok_or_else(|| list.problem("what the .cfg puts here has no such item"))
    })
}

/// The same property with `[][\A x \in S : A]_v` for each conjunct `\A x \in S : [][A]_v`, where `S` is constant.
fn with_steps_outermost(property: &Expr) -> Expr {
    match (&property.op, &property.args[..]) {
        _ if !property.any(&|op| *op == Op::Stuttering) => property.clone(),
        (Op::And, parts) => Expr::new(Op::And, parts.iter().map(with_steps_outermost), property.place),
        (&Op::Forall(name), [set, body]) if set.level == Level::Constant => {
            let for_all = |claim: Expr| set.with(Op::Forall(name), [claim]);
            let moved = |part: Expr| match (&part.op, part.args.first()) {
                (Op::Always, Some(step)) if step.op == Op::Stuttering => {
                    let (action, subscript) = (&step.args[0], &step.args[1]);
                    let step = match subscript.may_read(name) {
                        true => [for_all(step.clone()), set.with(Op::Function(name), [subscript.clone()])],
                        false => [for_all(action.clone()), subscript.clone()],
                    };
                    Expr::new(Op::Stuttering, step, part.place).with(Op::Always, [])
                }
                _ => for_all(part),
            };
            Expr::new(Op::And, with_steps_outermost(body).conjuncts().into_iter().map(moved), property.place)
        }
        _ => property.clone(),
    }
}

pub fn read(
    expander: &mut Expander,
    config: &Config,
    options: &ReadOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Check>, Problem> {
    let (program, names) = (expander.program, &expander.program.main().names);
    let listed = config.checks.iter().map(|(name, _)| (name.clone(), true));
    let asked = options.specs.iter().filter(|name| names.get(name).is_some() || is_item(program, name));
    let mut checks: Vec<Check> = Vec::new();
    for (name, is_listed) in listed.chain(asked.map(|name| (Name::new(name, program.name().place), false))) {
        if checks.iter().any(|check| *check.name == *name.text) {
            continue;
        }
        let (whole, positions) = split(&name.text);
        let whole = Name::new(whole, name.place);
        let place = program[overrides::named(names, &whole)?].name.place;
        // A state predicate under PROPERTY speaks only of the first state, so the invariant says more.
        let is_invariant = config.checks.iter().any(|(other, is)| *is && other.text == name.text);
        let formula =
            expander.named(&whole).and_then(|whole| item(whole, &positions)).and_then(|formula| match formula.level {
                Level::Constant | Level::State if is_invariant || !is_listed => Ok(formula.with(Op::Always, [])),
                _ if is_invariant => Err(formula
                    .problem("an invariant cannot have primes or temporal operators")
                    .help("list it under PROPERTY")),
                _ if formula.promises(true) && !config.constraints.is_empty() => Err(config.constraints[0]
                    .place
                    .problem("a CONSTRAINT cuts behaviours short, so liveness has no meaning under it")
                    .help("check this property with a .cfg that has none")),
                _ => Ok(with_steps_outermost(&formula)),
            });
        if formula.as_ref().is_ok_and(|formula| formula.level <= Level::State) {
            let message =
                "has no temporal operator, so as a PROPERTY it speaks only of the first state; list it under INVARIANT";
            warnings.push(Warning {
                position: place.position(&program.files),
                message: format!("`{}` {message}", name.text),
            });
        }
        checks.push(Check { name: name.text.to_string(), place, formula });
    }
    Ok(checks)
}
