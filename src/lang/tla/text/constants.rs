//! Decides what each constant of the main module is, where nothing else is taken for an example: a parameter, a set of processes, one process, or a fixed value.
//!
//! No verdict may rest on these choices being the intended ones. So the verdict states what is
//! fixed, and what a choice leaves out; and a use that does not suit a constant's kind is refused,
//! here or in the translation.

use super::regions::regions;
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::{Constant, Declared, Spec};
use crate::lang::tla::value::Value;
use std::collections::BTreeSet;

const BY_SIZE: &str = "define it by size, as in `{Q \\in SUBSET P : 2 * Cardinality(Q) > Cardinality(P)}`";

pub(super) type Constants = BTreeSet<usize>;

/// `values` are those of the `.cfg`, and `sizes` the names that the specification gives the sizes of sets.
pub fn classify(
    spec: &mut Spec,
    constants: Vec<Declared>,
    values: &[Option<Value>],
    sizes: &[(String, usize)],
) -> Result<(), Problem> {
    let mut all = Vec::new();
    each_expr(spec, &mut |root| root.walk(&mut |expr| all.push(expr.clone())));
    let mut domains = Vec::new();
    spec.init.walk(&mut |expr| {
        domains.extend(matches!(expr.op, Op::Function(_) | Op::Functions).then(|| expr.args[0].clone()))
    });
    spec.actors = actors(spec, &all, &domains, values);
    let sets = process_sets(&spec.actors, &all, &domains, values);
    let members: Vec<(usize, &Value)> =
        sets.iter().flat_map(|&s| elements(&values[s]).iter().map(move |v| (s, v))).collect();
    let owner = |value: &Value| members.iter().find(|(_, member)| matches!(value, Value::Name(_)) && *member == value);

    if let Some(named) = all.iter().find(|e| matches!(&e.op, Op::Literal(v) if mentions(v, &|v| owner(v).is_some()))) {
        return Err(named
            .problem("this names particular processes, so it has no meaning at other sizes")
            .help(BY_SIZE));
    }
    spec.examples.processes = members.iter().map(|&(_, member)| member.clone()).collect();

    // Numbers that the size of the system is related to.
    let mut bounds = Vec::new();
    quantified(&spec.next, true, &mut bounds);
    let mut counts: Constants =
        bounds.iter().filter(|(_, outermost)| *outermost).flat_map(|(set, _)| set.constants()).collect();
    counts.extend(
        bounds.iter().filter(|(set, _)| domains.iter().any(|d| d.is_like(set))).flat_map(|(set, _)| set.constants()),
    );
    counts.extend(&sets);
    if counts.is_empty() {
        // The processes that move are a variable, so the initial predicate says how many there are.
        spec.init.walk(&mut |expr| counts.extend(if expr.op == Op::Range { expr.constants() } else { Vec::new() }));
    }
    let compared =
        |op: fn(&Op) -> bool| -> Constants { all.iter().filter(|e| op(&e.op)).flat_map(Expr::constants).collect() };
    let (ordered, ranges) = (compared(|op| matches!(op, Op::Less | Op::AtMost)), compared(|op| *op == Op::Range));
    close(&mut counts, &spec.assumptions.iter().map(|a| a.constants().into_iter().collect()).collect::<Vec<_>>());

    // A constant that is equated with a number is one too.
    let mut numbers: Constants =
        (0..values.len()).filter(|&c| all.iter().any(|expr| used_as_number(expr, c))).collect();
    let equated =
        all.iter().filter(|expr| expr.op == Op::Eq && expr.args.iter().all(|side| matches!(side.op, Op::Constant(_))));
    close(&mut numbers, &equated.map(|expr| expr.constants().into_iter().collect()).collect::<Vec<_>>());

    let mut fixed = vec![None; values.len()];
    let mut kinds = Vec::new();
    for (c, declared) in constants.iter().enumerate() {
        let is_processes = |set: &Expr| {
            !sets.is_disjoint(&sets_in(set))
                || (sets_in(set).is_empty() && !set.constants().is_empty() && domains.iter().any(|d| d.is_like(set)))
        };
        let assumed = spec
            .assumptions
            .iter()
            .find(|a| a.op == Op::In && a.args[0].op == Op::Constant(c) && is_processes(&a.args[1]));
        let listed =
            values[c].as_ref().and_then(owner).map(|&(set, _)| Expr::new(Op::Constant(set), [], declared.place));
        let problem = |message: &str| Problem::new(declared.place, format!("`{}` {message}", declared.name));
        kinds.push(match (&values[c], assumed.map(|a| a.args[1].clone()).or(listed)) {
            _ if sets.contains(&c) => Constant::Processes(0),
            (_, Some(set)) => {
                if let (None, Op::Constant(set)) = (assumed, &set.op) {
                    spec.caveats.push(format!("{} is any one of {}", declared.name, constants[*set].name));
                }
                Constant::Process(set)
            }
            (None, _) if all.iter().any(|expr| used_as_set(expr, c)) => {
                return Err(problem("is a set of values, and has none")
                    .help(format!("write `CONSTANT {} = {{a, b}}` in the .cfg", declared.name)));
            }
            (None, _) if all.iter().any(|e| e.op == Op::Constant(c)) && !numbers.contains(&c) => {
                let name = &declared.name;
                return Err(problem("has no value, and is not used as a number")
                    .help(format!("give it one in the .cfg, or ASSUME `{name} \\in Nat` or `{name} \\in Proc`")));
            }
            (None, _) => Constant::Number(0),
            (Some(Value::Int(0..)), _) if counts.contains(&c) || (ordered.contains(&c) && !ranges.contains(&c)) => {
                Constant::Number(0)
            }
            (Some(value), _) if mentions(value, &|part| owner(part).is_some()) => {
                return Err(problem("is given particular processes, so it has no meaning at other sizes").help(BY_SIZE));
            }
            (Some(value), _) => {
                spec.fixed.push((declared.name.clone(), value.as_fixed()));
                spec.model_values.extend(elements(&values[c]).iter().chain([value]).cloned());
                fixed[c] = Some(value.clone());
                Constant::Fixed
            }
        });
    }
    let signed: Constants = spec.assumptions.iter().filter(|a| allows_negatives(a)).flat_map(Expr::constants).collect();
    for c in signed.into_iter().filter(|&c| matches!(kinds[c], Constant::Number(_))) {
        spec.caveats.push(format!("only where {} >= 0", constants[c].name));
    }
    name_parameters(spec, &constants, sizes, &mut kinds, (0..constants.len()).collect());
    let mut fix = |expr: &mut Expr| *expr = expr.with_constants(&|c| fixed[c].clone().map(Op::Literal));
    each_expr(spec, &mut fix);
    spec.named.iter_mut().map(|(_, expr)| expr).chain(&mut spec.actors).chain(&mut domains).for_each(&mut fix);
    spec.examples.others =
        domains.iter().filter(|domain| !sets.is_disjoint(&sets_in(domain))).flat_map(listed_in).collect();
    for (kind, value) in kinds.iter().zip(values) {
        if let (Constant::Number(param), Some(Value::Int(number))) = (kind, value) {
            spec.examples.parameters.push((*param, *number));
        }
    }

    let is_process = |c: usize| matches!(kinds[c], Constant::Process(_));
    let mut first: Vec<_> = spec.assumptions.extract_if(.., |a| a.constants().into_iter().any(is_process)).collect();
    for (c, kind) in kinds.iter_mut().enumerate() {
        if let Constant::Process(set) = kind {
            fix(set);
            first.push(Expr::new(Op::Constant(c), [], set.place).with(Op::In, [set.clone()]));
        }
    }
    spec.init = spec.init.with(Op::And, first);
    spec.constants = constants.into_iter().zip(kinds).collect();
    spec.regions = regions(spec, &sets.into_iter().collect::<Vec<_>>())?;
    for other in spec.examples.others.iter().filter(|other| spec.examples.are_like(other)).collect::<BTreeSet<_>>() {
        spec.caveats.push(format!("no other process is {other}"));
    }
    Ok(())
}

pub(super) fn each_expr(spec: &mut Spec, visit: &mut impl FnMut(&mut Expr)) {
    let checks = spec.checks.iter_mut().filter_map(|check| check.formula.as_mut().ok());
    let fairness = spec.fairness.iter_mut();
    let fairness =
        fairness.flat_map(|f| f.bounds.iter_mut().map(|(_, set)| set).chain([&mut f.action, &mut f.subscript]));
    [&mut spec.init, &mut spec.next]
        .into_iter()
        .chain(&mut spec.assumptions)
        .chain(&mut spec.side_conditions)
        .chain(checks)
        .chain(fairness)
        .for_each(visit);
}

pub(super) fn elements(value: &Option<Value>) -> &[Value] {
    value.as_ref().map_or(&[], Value::members)
}

pub(super) fn mentions(value: &Value, test: &impl Fn(&Value) -> bool) -> bool {
    test(value) || matches!(value, Value::Set(elements) if elements.iter().any(|element| mentions(element, test)))
}

/// Adds each group that overlaps `set`, again and again.
pub(super) fn close(set: &mut Constants, groups: &[Constants]) {
    while let Some(group) = groups.iter().find(|group| !group.is_disjoint(set) && !group.is_subset(set)) {
        set.extend(group);
    }
}

/// The constants that `set` is put together from.
pub(super) fn sets_in(set: &Expr) -> Constants {
    match set.op {
        Op::Constant(c) => [c].into(),
        Op::Union | Op::Intersection | Op::Difference => set.args.iter().flat_map(sets_in).collect(),
        Op::Filter(_) => sets_in(&set.args[0]),
        _ => Constants::new(),
    }
}

/// The values that a union lists one by one.
pub(super) fn listed_in(set: &Expr) -> Vec<Value> {
    match &set.op {
        Op::Union | Op::Enumeration => set.args.iter().flat_map(listed_in).collect(),
        Op::Literal(Value::Set(elements)) => elements.to_vec(),
        Op::Literal(value) => vec![value.clone()],
        _ => Vec::new(),
    }
}

pub(super) fn used_as_set(expr: &Expr, constant: usize) -> bool {
    let sets = match expr.op {
        Op::In => &expr.args[1..],
        Op::Exists(_) | Op::Forall(_) | Op::Choose(_) | Op::Filter(_) | Op::Image(_) | Op::Function(_) => {
            &expr.args[..1]
        }
        Op::Subset | Op::Union | Op::Powerset | Op::Functions | Op::Tables(_) | Op::Cardinality => &expr.args,
        _ => &[],
    };
    sets.iter().any(|set| set.op == Op::Constant(constant))
}

fn has_only_numbers(set: &Expr) -> bool {
    match set.op {
        Op::Naturals | Op::Integers | Op::Range => true,
        Op::Difference | Op::Filter(_) => has_only_numbers(&set.args[0]),
        Op::Intersection => set.args.iter().any(has_only_numbers),
        Op::Enumeration => set.args.iter().all(|element| matches!(element.op, Op::Literal(Value::Int(_)))),
        _ => false,
    }
}

/// Whether it mentions `Int` or a negative number.
pub(super) fn allows_negatives(expr: &Expr) -> bool {
    let is_negation = expr.op == Op::Minus && expr.args[0].op == Op::Literal(Value::Int(0));
    is_negation
        || matches!(expr.op, Op::Integers | Op::Literal(Value::Int(..0)))
        || expr.args.iter().any(allows_negatives)
}

pub(super) fn used_as_number(expr: &Expr, constant: usize) -> bool {
    let computes = |op: &Op| matches!(op, Op::Plus | Op::Minus | Op::Times | Op::Div | Op::Mod | Op::Power);
    let is_number = |op: &Op| computes(op) || matches!(op, Op::Cardinality | Op::Literal(Value::Int(_)));
    expr.args.iter().any(|arg| arg.op == Op::Constant(constant))
        && match &expr.op {
            Op::In => has_only_numbers(&expr.args[1]),
            Op::Eq => expr.args.iter().any(|arg| is_number(&arg.op)),
            op => computes(op) || matches!(op, Op::Less | Op::AtMost | Op::Range),
        }
}

/// The sets from which an action picks, and whether no other pick comes first.
pub(super) fn quantified(action: &Expr, outermost: bool, found: &mut Vec<(Expr, bool)>) {
    let picks = matches!(action.op, Op::Exists(_));
    if action.level == Level::Action {
        found.extend(picks.then(|| (action.args[0].clone(), outermost)));
        action.args.iter().for_each(|arg| quantified(arg, outermost && !picks, found));
    }
}

/// The sets whose elements take steps and index variables, or else those that come nearest to that.
fn actors(spec: &Spec, all: &[Expr], domains: &[Expr], values: &[Option<Value>]) -> Vec<Expr> {
    let mut bounds = Vec::new();
    quantified(&spec.next, true, &mut bounds);
    let indexing = |set: &Expr| domains.iter().any(|d| d.is_like(set) || !sets_in(d).is_disjoint(&sets_in(set)));
    let pick = |test: &dyn Fn(&Expr, bool) -> bool| -> Vec<&Expr> {
        bounds.iter().filter(|(set, outermost)| test(set, *outermost)).map(|(set, _)| set).collect()
    };
    let counted: Constants = all.iter().filter(|e| e.op == Op::Cardinality).flat_map(|e| sets_in(&e.args[0])).collect();
    let sized = |set: &Expr| {
        sets_in(set).iter().any(|&c| counted.contains(&c) || values[c].is_none())
            || set.op == Op::Range && !set.constants().is_empty()
    };
    let choices = [
        pick(&|set, first| first && indexing(set) && sized(set)),
        pick(&|set, first| first && indexing(set)),
        pick(&|set, _| indexing(set)),
        pick(&|set, _| sized(set)),
        pick(&|_, first| first),
    ];
    choices.into_iter().find(|sets| !sets.is_empty()).unwrap_or_default().into_iter().cloned().collect()
}

/// The constants that the actors are made of, and the sets that are combined with them.
fn process_sets(actors: &[Expr], all: &[Expr], domains: &[Expr], values: &[Option<Value>]) -> Constants {
    let mut sets: Constants = actors.iter().flat_map(sets_in).collect();
    sets.extend(domains.iter().flat_map(sets_in).filter(|&c| values[c].is_none()));
    let related = all.iter().map(|expr| match expr.op {
        Op::In if expr.args[1].op == Op::Powerset => &sets_in(&expr.args[0]) | &sets_in(&expr.args[1].args[0]),
        Op::Subset => expr.args.iter().flat_map(sets_in).collect(),
        Op::Eq if expr.args.iter().any(|arg| arg.op == Op::Union) => expr.args.iter().flat_map(sets_in).collect(),
        _ => sets_in(expr),
    });
    let shares = |a: usize, b: usize| {
        elements(&values[a]).iter().any(|v| matches!(v, Value::Name(_)) && elements(&values[b]).contains(v))
    };
    let overlapping = (0..values.len()).map(|a| (0..values.len()).filter(|&b| shares(a, b)).collect());
    close(&mut sets, &related.filter(|group| group.len() > 1).chain(overlapping).collect::<Vec<_>>());
    sets.retain(|&c| matches!(values[c], None | Some(Value::Set(_))));
    sets
}

/// The size of a set goes by the name that the specification gives it, and else by the set's own.
pub(super) fn name_parameters(
    spec: &mut Spec,
    constants: &[Declared],
    defined: &[(String, usize)],
    kinds: &mut [Constant],
    order: Vec<usize>,
) {
    let numbers: Vec<bool> = kinds.iter().map(|kind| matches!(kind, Constant::Number(_))).collect();
    // The constant that each parameter stands for. Two with one name, as in two modules, are not the same.
    let mut owners = Vec::new();
    for c in order {
        let (Constant::Number(param) | Constant::Processes(param)) = &mut kinds[c] else { continue };
        let is_size = |expr: &Expr| expr.op == Op::Cardinality && expr.args[0].op == Op::Constant(c);
        let equated =
            spec.assumptions.iter().filter(|a| a.op == Op::Eq && a.args.iter().any(is_size)).flat_map(|a| &a.args);
        let equated = equated.filter_map(Expr::as_constant).find(|&other| numbers[other]);
        let size = defined.iter().find(|(_, set)| *set == c && equated.is_none()).map(|(name, _)| name);
        let owner = equated.unwrap_or(c);
        *param = owners.iter().position(|other| *other == owner).unwrap_or_else(|| {
            let name = size.unwrap_or(&constants[owner].name);
            let mut names = [name.clone()].into_iter().chain((2..).map(|number| format!("{name}_{number}")));
            spec.params.extend(names.find(|it| !spec.params.contains(it)));
            owners.push(owner);
            owners.len() - 1
        });
    }
}
