//! From the text of a module and its `.cfg` to a [`Spec`].

mod config;
mod constants;
mod expand;
mod modules;
mod pluscal;
pub mod syntax;

use super::expr::{Expr, Level, Op};
use super::spec::{Check, Fairness, Spec};
use crate::frontend::ReadOptions;
use crate::source::{Error, Source};
use config::{Config, Name};
use modules::Modules;
use std::path::Path;
use syntax::{Place, Problem};

pub fn read(source: &Source, options: &ReadOptions) -> Result<Spec, Error> {
    let mut modules = Modules::default();
    modules.files.push(source.clone());
    modules.load().map_err(|problem| problem.report(&modules.files))?;
    let path = Path::new(&source.name).with_extension("cfg");
    let mut config = Config::default();
    if path.exists() {
        modules.files.push(Source::read(&path)?);
        let file = modules.files.len() - 1;
        config = config::parse(&modules.files[file].text, file).map_err(|problem| problem.report(&modules.files))?;
    }
    assemble(&mut modules, &config, options).map_err(|problem| problem.report(&modules.files))
}

fn assemble(modules: &mut Modules, config: &Config, options: &ReadOptions) -> Result<Spec, Problem> {
    let values = modules.configure(config)?;
    let head = modules.place;
    let given = |text: &str| Name { text: text.into(), place: head };
    let usual = |name: &str| modules.tables[0].contains_key(name).then(|| given(name));
    let (mut init, mut next, mut fairness) = (Vec::new(), None, Vec::new());
    match (&config.specification, &config.init, &config.next) {
        (Some(_), Some(name), _) | (Some(_), _, Some(name)) => {
            return Err(Problem::new(name.place, "give either SPECIFICATION, or INIT and NEXT"));
        }
        (whole, None, None) if whole.is_some() || usual("Spec").is_some() => {
            let name = whole.clone().unwrap_or_else(|| given("Spec"));
            for part in modules.named(&name.text, name.place)?.conjuncts() {
                match (&part.op, part.args.first()) {
                    _ if part.level <= Level::State => init.push(part),
                    (Op::Always, Some(step)) if step.op == Op::Stuttering && next.is_none() => {
                        next = Some(action_of(step, modules)?);
                    }
                    _ => find_fairness(&part, &[], &mut fairness)?,
                }
            }
        }
        (_, first, step) => {
            if let Some(name) = step.clone().or_else(|| usual("Next")) {
                let first = first.clone().or_else(|| usual("Init"));
                next = Some(modules.named(&name.text, name.place)?);
                init.extend(first.map(|name| modules.named(&name.text, name.place)).transpose()?);
            }
        }
    }
    if let Some(name) = &options.init {
        init = vec![modules.named(name, head)?];
    }
    let (Some(next), Some(first)) = (next, init.first()) else {
        return Err(Problem::new(head, "it is not known what the initial predicate and the next-state action are")
            .help(
                "name `Init /\\ [][Next]_vars` after SPECIFICATION in a .cfg beside the file, or give INIT and NEXT",
            ));
    };
    let init = Expr::new(Op::And, init.clone(), first.place);
    if init.level > Level::State {
        return Err(init.problem("an initial predicate cannot have primes or temporal operators"));
    }
    if next.level > Level::Action {
        return Err(next.problem("a next-state action cannot have temporal operators"));
    }

    let asked = options.specs.iter().filter(|name| modules.tables[0].contains_key(*name));
    let asked: Vec<_> = asked.map(|name| (given(name), None)).collect();
    let mut checks: Vec<Check> = Vec::new();
    for (name, invariant) in config.checks.iter().map(|(name, invariant)| (name.clone(), Some(*invariant))).chain(asked)
    {
        if checks.iter().any(|check| check.name == name.text) {
            continue;
        }
        let place = home(modules, &name)?;
        // A state predicate under PROPERTY speaks only of the first state, so the invariant says more.
        let invariant = invariant.map(|_| config.checks.iter().any(|(other, is)| *is && other.text == name.text));
        let formula = modules.named(&name.text, name.place).and_then(|formula| match invariant {
            Some(true) | None if formula.level <= Level::State => Ok(formula.with(Op::Always, [])),
            Some(true) => Err(formula
                .problem("an invariant cannot have primes or temporal operators")
                .help("list it under PROPERTY")),
            _ => Ok(formula),
        });
        if formula.as_ref().is_ok_and(|formula| formula.level <= Level::State) {
            let message = format!(
                "`{}` has no temporal operator, so as a PROPERTY it speaks only of the first state; list it under INVARIANT",
                name.text
            );
            modules.warn(place, message);
        }
        checks.push(Check { name: name.text, place, formula });
    }
    let mut assumptions = Vec::new();
    for (node, context) in modules.assumptions.clone() {
        let assumption = modules.expand(&node, &context)?;
        if assumption.level > Level::Constant {
            return Err(node.problem("an assumption can only speak of constants"));
        }
        assumptions.extend(assumption.conjuncts());
    }
    let mut spec = Spec {
        name: modules.name.clone(),
        files: modules.files.clone(),
        variables: std::mem::take(&mut modules.variables),
        warnings: std::mem::take(&mut modules.warnings),
        params: Vec::new(),
        constants: Vec::new(),
        regions: Vec::new(),
        model_values: Vec::new(),
        example_processes: Vec::new(),
        caveats: std::mem::take(&mut modules.caveats).into_iter().collect(),
        assumptions,
        init,
        next,
        fairness,
        checks,
    };
    constants::classify(&mut spec, modules, &values)?;
    Ok(spec)
}

/// Where a property is defined.
fn home(modules: &Modules, name: &Name) -> Result<Place, Problem> {
    match modules.tables[0].get(&name.text) {
        Some(modules::Entry::Operator(node, _)) => Ok(node.place),
        Some(_) => Ok(modules.place),
        None => Err(modules.unknown(&name.text, name.place, 0)),
    }
}

/// The action of `[A]_v`. A variable that `v` leaves out could change in any way.
fn action_of(step: &Expr, modules: &Modules) -> Result<Expr, Problem> {
    let kept: Vec<_> =
        step.args[1].unchanged().conjuncts().iter().filter_map(|part| part.args[1].target(false)).collect();
    match (0..modules.variables.len()).find(|variable| !kept.contains(variable)) {
        Some(free) => Err(step.args[1]
            .problem(format!("this subscript leaves out `{}`", modules.variables[free].name))
            .help("list every variable")),
        None => Ok(step.args[0].clone()),
    }
}

fn find_fairness(formula: &Expr, bounds: &[(usize, Expr)], found: &mut Vec<Fairness>) -> Result<(), Problem> {
    match formula.op {
        Op::And => formula.args.iter().try_for_each(|part| find_fairness(part, bounds, found)),
        Op::Forall(binder) if formula.args[0].level == Level::Constant => {
            find_fairness(&formula.args[1], &[bounds, &[(binder, formula.args[0].clone())]].concat(), found)
        }
        Op::Fair { strong } if formula.args[0].level <= Level::Action && formula.args[1].level <= Level::State => {
            let (action, subscript) = (formula.args[0].clone(), formula.args[1].clone());
            found.push(Fairness { bounds: bounds.to_vec(), action, subscript, strong });
            Ok(())
        }
        _ => Err(formula
            .problem("a specification must be `Init /\\ [][Next]_vars`, with WF and SF conditions over constant sets")
            .help("make this a premise of the properties that need it")),
    }
}
