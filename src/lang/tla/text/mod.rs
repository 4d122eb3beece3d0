//! From the text of a module and its `.cfg` to a [`Spec`].
//!
//! `syntax` parses a module, and `pluscal` adds the translation of its algorithm. `names` resolves
//! every name. `config` and `overrides` read the `.cfg`. `expand`, `folds`, `enabled` and `builtin` write out the
//! definitions that `behaviour` and `checks` ask for, and `constants` decides what each constant is.
//! Where the model is only an example, `givens` makes constants of what it lists, and `generalise` takes that place.

mod behaviour;
mod builtin;
mod checks;
mod config;
mod constants;
mod enabled;
mod environment;
mod expand;
mod folds;
mod generalise;
mod givens;
mod names;
mod overrides;
mod pluscal;
mod regions;
mod syntax;

use super::concrete::instance::Instance;
use super::expr::{Expr, Level, Op};
use super::options::{Breadth, ReadOptions};
use super::problem::{Place, Problem};
use super::spec::{Declared, SETTING_FILE, Spec};
use super::value::Value;
use crate::source::{Budget, Error, Source, Warning};
use crate::system::extent::Fixed;
use config::Config;
use expand::Expander;
use givens::Givens;
use names::program::{Head, Meaning, Program};
use names::table::SymbolId;
use overrides::{Override, Overrides};
use std::path::{Path, PathBuf};
use syntax::Claim;

pub use builtin::as_joined;
pub use names::is_library;

/// What Apalache's users call the predicate that gives the constants their values.
const CONSTANTS_PREDICATE: &str = "ConstInit";

/// Reads a module, the modules that it uses, and its `.cfg`.
pub fn read(source: &Source, options: &ReadOptions, breadth: Breadth, budget: &Budget) -> Result<Spec, Error> {
    let (mut program, mut config) = (Program::read(source, &options.includes)?, Config::default());
    let module = Path::new(&source.name);
    // As in TLC, a name that is no file here is looked for beside the module.
    let given = options.config.as_ref().map(|path| {
        Some(module.with_file_name(path)).filter(|beside| !path.exists() && beside.exists()).unwrap_or(path.clone())
    });
    if let Some(path) = given.or_else(|| configuration_of(module)) {
        program.files.push(Source::read(&path)?);
        let file = program.files.len() - 1;
        config = config::parse(&program.files[file], file).map_err(|problem| problem.report(&program.files))?;
    }
    for text in &options.constants {
        program.files.push(Source::new(SETTING_FILE, text));
        let file = program.files.len() - 1;
        let new = config::parse_setting(&program.files[file], file).map_err(|it| it.report(&program.files))?;
        overrides::named(&program.main().names, &new.name).map_err(|it| it.report(&program.files))?;
        config.settings.retain(|old| old.name.text != new.name.text || old.module.is_some());
        config.settings.push(new);
    }
    let spec = assemble(&mut program, &config, options, breadth, budget);
    budget.check()?;
    spec.map_err(|problem| problem.report(&program.files))
}

/// The `.cfg` beside a module. Its extension can be in either case, as it can on Windows.
fn configuration_of(module: &Path) -> Option<PathBuf> {
    let spellings = ["cfg", "CFG", "Cfg", "cFg", "cfG", "CFg", "CfG", "cFG"];
    spellings.into_iter().map(|extension| module.with_extension(extension)).find(|path| path.exists())
}

fn assemble(
    program: &mut Program,
    config: &Config,
    options: &ReadOptions,
    breadth: Breadth,
    budget: &Budget,
) -> Result<Spec, Problem> {
    let (overrides, main) = (Overrides::new(program, config)?, program.main().clone());
    config.unused.iter().try_for_each(|name| overrides::named(&main.names, name).map(drop))?;
    let program = &*program;
    let (variables, constants): (Vec<_>, Vec<_>) =
        program.declarations(&main.names).into_iter().partition(|&id| program[id].level == Level::State);
    // A constant that is an operator, or that a definition replaces, is expanded like a definition.
    let is_plain = |id: &SymbolId| {
        program[*id].parameters.is_empty() && matches!(overrides.symbols.get(id), None | Some(Override::Value(..)))
    };
    let constants: Vec<_> = constants.into_iter().filter(is_plain).collect();
    let numbered = |ids: &[SymbolId], op: fn(usize) -> Op| ids.iter().copied().zip((0..).map(op)).collect::<Vec<_>>();
    let leaves = [numbered(&variables, Op::Variable), numbered(&constants, Op::Constant)].concat();
    let mut expander = Expander::new(program, &overrides, leaves.into_iter().collect());
    let declared = |ids: &[SymbolId]| -> Vec<Declared> {
        ids.iter()
            .map(|&id| Declared { name: program[id].name.text.to_string(), place: program[id].name.place })
            .collect()
    };
    let value = |&id: &SymbolId| match overrides.symbols.get(&id) {
        Some(Override::Value(value, _)) => Some(value.clone()),
        // The translator adds this line to the `.cfg` itself.
        _ => (*program[id].name.text == *pluscal::DEFAULT_VALUE).then(|| Value::Name(pluscal::DEFAULT_VALUE.into())),
    };
    let values: Vec<_> = constants.iter().map(value).collect();
    expander.givens = (breadth != Breadth::Declared).then(|| Givens::new(declared(&constants), &values));

    let (variables, mut warnings) = (declared(&variables), program.warnings.clone());
    let behaviour = behaviour::read(&mut expander, config, options, &variables)?;
    let mut checks = checks::read(&mut expander, config, options, &mut warnings)?;
    checks.iter_mut().flat_map(|check| &mut check.formula).for_each(|formula| *formula = behaviour.premised(formula));
    let behaviour::Behaviour { init, next, fairness, .. } = behaviour;
    let each = main.assumptions.iter().map(|(claim, term)| Ok((*claim, expander.assumption(term)?)));
    let claims = each.collect::<Result<Vec<_>, Problem>>()?;
    let start = options.init.iter().map(|name| format!("the initial predicate is {name}"));
    let start = start.chain(options.next.iter().map(|name| format!("the next-state action is {name}")));
    let (mut inherited, mut demanded) = (Vec::new(), Vec::new());
    if breadth != Breadth::Declared {
        inherited.extend(main.inherited.iter().filter_map(|&id| expander.definition(id, Place::default()).ok()));
        if let Some(id) = main.names.get(CONSTANTS_PREDICATE).filter(|_| values.contains(&None)) {
            demanded = expander.definition(id, program[id].name.place)?.conjuncts();
            demanded.retain(|part| part.level == Level::Constant);
        }
    }
    let mut spec = Spec {
        name: program.name().text.to_string(),
        files: program.files.clone(),
        caveats: start.chain(std::mem::take(&mut expander.caveats)).collect(),
        variables,
        warnings,
        reading: budget.clone(),
        assumptions: Vec::new(),
        side_conditions: Vec::new(),
        init,
        next,
        fairness,
        checks,
        params: Vec::new(),
        constants: Vec::new(),
        regions: Vec::new(),
        model_values: Vec::new(),
        examples: Default::default(),
        named: std::mem::take(&mut expander.named).into_iter().collect(),
        actors: Vec::new(),
        fixed: std::mem::take(&mut expander.replaced).into_iter().map(|(name, by)| (name, Fixed::Value(by))).collect(),
    };
    for (claim, formula) in claims {
        let example = |spec: &Spec| match &expander.givens {
            Some(givens) => givens.example(spec, &formula),
            None => Instance::ground_value(spec, &formula.with_constants(&|c| values.get(c)?.clone().map(Op::Literal))),
        };
        assume(&mut spec, claim, &formula, example)?;
    }
    let sizes = sizes(&mut expander);
    match expander.givens {
        None => constants::classify(&mut spec, declared(&constants), &values, &sizes)?,
        Some(mut givens) => {
            demanded.retain(|part| !givens.take_value(part));
            spec.assumptions.extend(demanded);
            let is_true = |part: &Expr| givens.example(&spec, part) == Some(Value::Bool(true));
            let inherited: Vec<_> = inherited.iter().flat_map(Expr::conjuncts).filter(is_true).collect();
            spec.assumptions.extend(inherited);
            generalise::generalise(&mut spec, givens, &sizes, &options.sorts, breadth)?;
        }
    }
    Ok(spec)
}

/// TLC does not check an `AXIOM`, so the `.cfg` can break one. A proof under it would leave out the
/// very model that TLC checks, and then it is not assumed.
fn assume(
    spec: &mut Spec,
    claim: Claim,
    formula: &Expr,
    example: impl Fn(&Spec) -> Option<Value>,
) -> Result<(), Problem> {
    if formula.level > Level::Constant {
        return Err(formula.problem("an assumption can only speak of constants"));
    }
    if claim == Claim::Axiom && example(spec) == Some(Value::Bool(false)) {
        let message = "the values in the .cfg break this AXIOM, so it is not assumed".into();
        spec.warnings.push(Warning { position: spec.position(formula.place), message });
    } else {
        spec.assumptions.extend(formula.conjuncts());
    }
    Ok(())
}

/// The definitions such as `N == Cardinality(P)`, each with the constant that it counts.
fn sizes(expander: &mut Expander) -> Vec<(String, usize)> {
    let program = expander.program;
    let size = |(name, &id): (&std::rc::Rc<str>, &SymbolId)| {
        let Meaning::Defined(_, body) = &program[program.original(id)].meaning else { return None };
        let is_call = matches!(body.head, Head::Apply(_)) && body.args.len() == 1 && !name.contains('!');
        let expr = is_call.then(|| expander.definition(id, body.place).ok())??;
        match (&expr.op, expr.args.first().map(|set| &set.op)) {
            (Op::Cardinality, Some(&Op::Constant(set))) => Some((name.to_string(), set)),
            _ => None,
        }
    };
    program.main().names.table.iter().filter_map(size).collect()
}
