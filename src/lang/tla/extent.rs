//! What a specification leaves open and what it fixes, in its own names.

use super::concrete::instance::{Instance, Reach};
use super::expr::{Expr, Op, has_part};
use super::spec::{Constant, Spec};
use super::value::Value;
use crate::logic::var::NoState;
use crate::logic::{Linear, ParamId, Var};
use crate::system::extent::{Extent, Fixed, Processes};
use indexmap::IndexMap;

/// The size of each of some sets, where it is a sum of parameters, and the number of processes if that is open.
pub type Sizes = (Vec<Option<Linear<NoState>>>, Option<Linear<NoState>>);

/// `caveats` are those of the translation.
pub fn of(spec: &Spec, caveats: &[String], sizes: impl FnOnce(&[&Expr]) -> Sizes) -> Extent {
    let mut extent = Extent { caveats: [&spec.caveats[..], caveats].concat(), ..Extent::default() };
    for (declared, constant) in &spec.constants {
        match *constant {
            Constant::Processes(size) => extent.sets.push((declared.name.clone(), Var::Param(ParamId(size)).into())),
            Constant::Process(_) | Constant::Leaders(..) => extent.open.push(declared.name.clone()),
            _ => {}
        }
    }
    // An instance's name for a constant, or for its value, adds nothing.
    let named = || spec.named.iter().filter(|(name, expr)| !name.contains('!') || !is_constant(spec, expr));
    let is_set =
        |expr: &Expr| matches!(expr.op, Op::Range | Op::Union | Op::Intersection | Op::Difference | Op::Constant(_));
    let (names, sets): (Vec<_>, Vec<_>) =
        named().filter(|(_, expr)| is_set(expr) && !expr.is_ground()).map(|(a, b)| (a, b)).unzip();
    let (sizes, all) = sizes(&sets);
    extent.sets.extend(names.into_iter().zip(sizes).filter_map(|(name, size)| Some((name.clone(), size?.cast()))));

    extent.sets = extent.sets.into_iter().collect::<IndexMap<_, _>>().into_iter().collect();

    // A constant that the `.cfg` replaces by `1..N` is as open as `N`.
    let is_open = |name: &String| extent.sets.iter().any(|(set, _)| set == name);
    extent.fixed = spec.fixed.iter().filter(|(name, _)| !is_open(name)).cloned().collect();
    extent.fixed.extend(named().filter_map(|(name, expr)| Some((name.clone(), fixed(spec, expr)?))));
    extent.fixed.extend(ranges(spec));
    extent.processes = match (listed(spec, all.is_some()), all) {
        (Some(listed), _) => listed,
        (None, Some(all)) => Processes::Number(all.cast()),
        (None, None) => Processes::Unnamed,
    };
    extent
}

/// Adds the rounds and the values: as general, or with the size that `reach` gives them.
pub fn add_families(extent: &mut Extent, spec: &Spec, reach: Reach) {
    let is_endless = |(name, expr): &&(String, Expr)| expr.op == Op::Naturals && name != "Nat" && !name.contains('!');
    extent.unbounded.extend(spec.named.iter().filter(is_endless).map(|(name, _)| (name.clone(), "rounds")));
    for (c, (declared, constant)) in spec.constants.iter().enumerate() {
        match (constant, reach.last_round, reach.values) {
            (Constant::Values(_), _, None) => extent.unbounded.push((declared.name.clone(), "values")),
            (Constant::Values(_), _, Some(size)) => {
                extent.fixed.insert(declared.name.clone(), Fixed::Elements(size as u64, None));
                extent.sized.push((declared.name.clone(), size));
            }
            (&Constant::LastRound { least, names_set, shift, .. }, last, _) => {
                let is_all = |expr: &Expr| {
                    expr.op == Op::Range
                        && expr.args[1].op == Op::Constant(c)
                        && expr.args[0].op == Op::Literal(Value::Int(least))
                };
                let sets = spec
                    .named
                    .iter()
                    .filter(|(name, expr)| is_all(expr) && !name.contains('!') && *name != declared.name);
                for (name, is_set) in
                    [(&declared.name, names_set)].into_iter().chain(sets.map(|(name, _)| (name, true)))
                {
                    let Some(last) = last else {
                        extent.unbounded.push((name.clone(), "rounds"));
                        continue;
                    };
                    let all = Fixed::Elements(last.abs_diff(least) + 1, Some(format!("{least}..{last}")));
                    extent.fixed.insert(name.clone(), if is_set { all } else { Fixed::Number(last - shift) });
                }
                extent.caveats.extend(
                    (last.is_none() && least > shift && !names_set)
                        .then(|| format!("only where {} >= {}", declared.name, least - shift)),
                );
            }
            _ => {}
        }
    }
    extent.unbounded.sort_by_key(|(_, word)| *word);
}

fn is_constant(spec: &Spec, expr: &Expr) -> bool {
    matches!(&expr.op, Op::Literal(value) if spec.fixed.iter().any(|(_, fixed)| *fixed == value.as_fixed()))
}

/// The value of a number or a plain set. What takes a quantifier or a power set is built from those.
fn value(spec: &Spec, expr: &Expr) -> Option<Value> {
    let is_costly = |op: &Op| {
        matches!(op, Op::Exists(_) | Op::Forall(_) | Op::Choose(_) | Op::Filter(_) | Op::Image(_) | Op::Function(_))
            || matches!(op, Op::Powerset | Op::Functions | Op::Tables(_) | Op::Bound(_))
    };
    (!expr.any(&is_costly)).then(|| Instance::ground_value(spec, expr))?
}

fn fixed(spec: &Spec, expr: &Expr) -> Option<Fixed> {
    if let (Op::Range, [low, high]) = (&expr.op, &expr.args[..]) {
        let (Value::Int(low), Value::Int(high)) = (value(spec, low)?, value(spec, high)?) else { return None };
        let size = if low <= high { high.abs_diff(low).saturating_add(1) } else { 0 };
        return Some(Fixed::Elements(size, Some(format!("{low}..{high}"))));
    }
    value(spec, expr).filter(|value| matches!(value, Value::Int(_) | Value::Set(_))).map(|value| value.as_fixed())
}

/// The ranges of numbers that the behaviours mention, and that have no name.
fn ranges(spec: &Spec) -> IndexMap<String, Fixed> {
    let mut found = IndexMap::new();
    let mut add = |expr: &Expr| {
        if expr.op == Op::Range
            && spec.named.iter().all(|(_, named)| named.place != expr.place)
            && let Some(Fixed::Elements(size, Some(text))) = fixed(spec, expr)
        {
            found.insert(text, Fixed::Elements(size, None));
        }
    };
    spec.init.walk(&mut add);
    spec.next.walk(&mut add);
    found
}

/// The processes, if the text lists them. Beside a set that is open, only model values are taken for such.
fn listed(spec: &Spec, some_are_open: bool) -> Option<Processes> {
    let (mut all, mut names) = (Vec::new(), indexmap::IndexSet::new());
    for set in &spec.actors {
        let Some(Value::Set(elements)) = Instance::ground_value(spec, set) else { continue };
        if some_are_open && !(set.op == Op::Enumeration && elements.iter().all(|each| matches!(each, Value::Name(_)))) {
            continue;
        }
        let name = spec.named.iter().find(|(_, named)| named.is_like(set)).map(|(name, _)| name.clone());
        let is_domain =
            has_part([&spec.init], |it| matches!(it.op, Op::Function(_) | Op::Functions) && it.args[0].is_like(set));
        // A range that has no name and indexes nothing may as well be the rounds.
        if set.op != Op::Range || name.is_some() || is_domain {
            all.extend(elements.iter().cloned());
            names.extend(name);
        }
    }
    let Value::Set(all) = Value::set(all) else { return None };
    let position = spec.actors.iter().find(|set| set.is_ground()).and_then(|set| spec.position(set.place));
    (!all.is_empty()).then(|| Processes::Listed { count: all.len(), sets: names.into_iter().collect(), position })
}
