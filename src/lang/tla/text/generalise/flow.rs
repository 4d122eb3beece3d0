//! Follows the constants through a specification, to see what their members are used for.

use crate::lang::tla::expr::{Binder, Expr, Level, Op, Scope};
use crate::lang::tla::spec::Spec;
use crate::lang::tla::text::constants::Constants;
use crate::lang::tla::value::Value;
use std::collections::{BTreeMap, BTreeSet};

/// So deep are values followed into each other, and so often is the text read.
const DEPTH: usize = 5;
const PASSES: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Whole(usize),
    Member(usize),
    /// A literal.
    Number(i64),
    Count,
    Arithmetic,
    State,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Element,
    Key,
    /// What a function has at this key, or at any.
    At(Option<Value>),
}

/// Where a value, and each part of it, can come from.
#[derive(Clone, Default, PartialEq, Eq)]
struct Flow {
    origins: BTreeSet<Origin>,
    parts: BTreeMap<Part, Flow>,
}

impl Flow {
    fn of(origin: Origin) -> Flow {
        Flow { origins: [origin].into(), ..Flow::default() }
    }

    fn add(&mut self, other: &Flow, depth: usize) {
        self.origins.extend(&other.origins);
        for (part, inner) in other.parts.iter().filter(|_| depth > 0) {
            self.parts.entry(part.clone()).or_default().add(inner, depth - 1);
        }
    }

    fn and(mut self, other: &Flow) -> Flow {
        self.add(other, DEPTH);
        self
    }

    fn within(self, part: Part) -> Flow {
        Flow { parts: [(part, self)].into(), ..Flow::default() }
    }

    fn part(&self, part: &Part) -> Flow {
        self.parts.get(part).cloned().unwrap_or_default()
    }

    fn at(&self, key: &Expr) -> Flow {
        let fits = |part: &Part| match (part, &key.op) {
            (Part::At(Some(own)), Op::Literal(key)) => own == key,
            _ => matches!(part, Part::At(_)),
        };
        self.parts.iter().filter(|(part, _)| fits(part)).fold(Flow::default(), |all, (_, inner)| all.and(inner))
    }

    fn members(&self) -> impl Iterator<Item = usize> {
        self.origins.iter().filter_map(|it| if let Origin::Member(constant) = it { Some(*constant) } else { None })
    }

    fn wholes(&self) -> impl Iterator<Item = usize> {
        self.origins.iter().filter_map(|it| if let Origin::Whole(constant) = it { Some(*constant) } else { None })
    }

    /// Each set that one of the two can be a member of, with each literal number that the other can be.
    fn numbered(&self, other: &Flow) -> Vec<(usize, i64)> {
        let pairs = |own: &Flow, other: &Flow| {
            let numbers =
                other.origins.iter().filter_map(|it| if let Origin::Number(it) = it { Some(*it) } else { None });
            Vec::from_iter(numbers.flat_map(|number| own.members().map(move |set| (set, number))))
        };
        [pairs(self, other), pairs(other, self)].concat()
    }

    /// What is computed from it.
    fn computed(mut self) -> Flow {
        self.origins.retain(|it| !matches!(it, Origin::Number(_)));
        self
    }

    /// Notes the sets that index it, inside a function on the `outer` ones.
    fn keys(&self, outer: &Constants, uses: &mut Uses) {
        let own: Constants = self.part(&Part::Key).members().collect();
        uses.indexing.extend(&own);
        uses.nested.extend(outer.iter().flat_map(|&outer| own.iter().map(move |&inner| (outer, inner))));
        self.parts.values().for_each(|inner| inner.keys(&(outer | &own), uses));
    }
}

/// Each of these has the constants for which it is true.
#[derive(Default)]
pub struct Uses {
    /// Its members are ordered, or computed with.
    pub ordered: Constants,
    /// A variable has an entry for each member.
    pub indexing: Constants,
    /// Each two sets of which a variable has an entry for each member of the first, and in that for each of the second.
    pub nested: BTreeSet<(usize, usize)>,
    /// A step starts by picking a member.
    pub acting: Constants,
    /// A step counts members.
    pub counted: Constants,
    /// It is a number that is compared with a count.
    pub thresholds: Constants,
    /// It is a number that a part of the state is compared with.
    pub limits: Constants,
    /// Groups whose members can stand in the same place.
    pub mingled: BTreeSet<Constants>,
    /// Groups whose members are tested for equality with each other.
    pub equated: BTreeSet<Constants>,
    /// Each set, with a literal number that stands where its members do.
    pub numbered: BTreeSet<(usize, i64)>,
    /// Each constant function, with a set to whose members it is applied.
    pub applied: BTreeSet<(usize, usize)>,
}

struct Tracer {
    uses: Uses,
    variables: Vec<Flow>,
    is_step: bool,
}

pub fn uses(spec: &Spec) -> Uses {
    let variables = vec![Flow::default(); spec.variables.len()];
    let mut tracer = Tracer { uses: Uses::default(), variables, is_step: false };
    for _ in 0..PASSES {
        let before = tracer.variables.clone();
        for (expr, is_step) in [(&spec.init, false), (&spec.next, true)] {
            tracer.is_step = is_step;
            tracer.flow(expr, &Scope::default());
        }
        if tracer.variables == before {
            break;
        }
    }
    tracer.is_step = false;
    for formula in spec.checks.iter().flat_map(|check| &check.formula) {
        tracer.flow(formula, &Scope::default());
    }
    tracer.variables.iter().for_each(|flow| flow.keys(&Constants::new(), &mut tracer.uses));
    tracer.uses
}

impl Tracer {
    fn assign(&mut self, target: &Expr, value: &Flow) {
        if let Some(variable) = target.target(self.is_step) {
            self.variables[variable].add(value, DEPTH);
        }
    }

    fn compare(&mut self, a: &Flow, b: &Flow, is_order: bool) {
        for (own, other) in [(a, b), (b, a)] {
            if other.origins.contains(&Origin::Count) {
                self.uses.thresholds.extend(own.wholes());
            } else if is_order && other.origins.contains(&Origin::State) {
                self.uses.limits.extend(own.wholes().filter(|_| !own.origins.contains(&Origin::State)));
            }
            if is_order || other.origins.contains(&Origin::Arithmetic) {
                self.uses.ordered.extend(own.members());
            }
        }
    }

    fn flow(&mut self, expr: &Expr, env: &Scope<Binder, Flow>) -> Flow {
        let mut args: Vec<Flow> = Vec::new();
        for (at, arg) in expr.args.iter().enumerate() {
            let inner = match expr.op.binder().filter(|_| at + 1 == expr.args.len()) {
                Some(binder) if at == 2 => env.with(binder, args[0].at(&expr.args[1])),
                Some(binder) => env.with(binder, args[0].part(&Part::Element)),
                None => env.clone(),
            };
            args.push(self.flow(arg, &inner));
        }
        let (all, elements) = (|flows: &[Flow]| flows.iter().fold(Flow::default(), Flow::and), Part::Element);
        let function =
            |domain: &Flow, value: Flow| domain.part(&elements).within(Part::Key).and(&value.within(Part::At(None)));
        let table = |keys: &[Value], values: Vec<Flow>| {
            all(&Vec::from_iter(keys.iter().zip(values).map(|(key, it)| it.within(Part::At(Some(key.clone()))))))
        };
        let mut flow = match &expr.op {
            &Op::Constant(c) => {
                let member = Flow::of(Origin::Member(c));
                Flow::of(Origin::Whole(c)).and(&member.clone().and(&member.within(Part::Element)).within(Part::Element))
            }
            &Op::Literal(Value::Int(number)) => Flow::of(Origin::Number(number)),
            Op::Variable(variable) => self.variables[*variable].clone(),
            Op::Bound(binder) => env.get(binder).cloned().unwrap_or_default(),
            Op::Named(_) | Op::Prime | Op::Filter(_) | Op::Difference => args[0].clone(),
            Op::Union | Op::Intersection | Op::Merge => all(&args),
            Op::If => all(&args[1..]),
            Op::Enumeration | Op::Powerset => all(&args).within(elements),
            Op::Range => {
                self.compare(&args[0], &args[1], true);
                all(&args).computed().within(elements)
            }
            Op::Flatten | Op::Choose(_) => args[0].part(&elements),
            Op::Image(_) => args[1].clone().within(elements),
            Op::Function(_) => function(&args[0], args[1].clone()),
            Op::Functions => function(&args[0], args[1].part(&elements)).within(elements),
            Op::Table(keys) => table(keys, args),
            Op::Tables(keys) => table(keys, args.iter().map(|it| it.part(&elements)).collect()).within(elements),
            // The values of a constant function count as its members.
            Op::Apply if expr.args[0].as_constant().is_some() => {
                let pairs = args[1].members().filter_map(|set| Some((expr.args[0].as_constant()?, set)));
                self.uses.applied.extend(pairs);
                args[0].part(&elements)
            }
            Op::Apply => {
                self.uses.numbered.extend(args[0].part(&Part::Key).numbered(&args[1]));
                args[0].at(&expr.args[1])
            }
            Op::Domain => args[0].part(&Part::Key).within(elements),
            Op::Except(_) => {
                let key = if let Op::Literal(key) = &expr.args[1].op { Some(key.clone()) } else { None };
                args[0].clone().and(&args[2].clone().within(Part::At(key)))
            }
            Op::Cardinality => {
                self.uses.counted.extend(args[0].part(&elements).members().filter(|_| self.is_step));
                Flow::of(Origin::Count)
            }
            Op::Plus | Op::Minus | Op::Times | Op::Div | Op::Mod | Op::Power => {
                self.uses.ordered.extend(all(&args).members());
                if expr.is_ground() && expr.free().is_empty() {
                    Flow::default()
                } else {
                    all(&args).computed().and(&Flow::of(Origin::Arithmetic))
                }
            }
            Op::Less | Op::AtMost | Op::Eq | Op::Subset | Op::In => {
                let other = if expr.op == Op::In { args[1].part(&elements) } else { args[1].clone() };
                self.compare(&args[0], &other, matches!(expr.op, Op::Less | Op::AtMost));
                self.assign(&expr.args[0], &other);
                self.uses.numbered.extend(args[0].numbered(&other));
                self.uses.equated.insert(args[0].members().chain(other.members()).collect());
                Flow::default()
            }
            Op::Exists(_) if expr.level == Level::Action && env.iter().next().is_none() => {
                self.uses.acting.extend(args[0].part(&elements).members());
                Flow::default()
            }
            _ => Flow::default(),
        };
        flow.origins.extend((expr.level > Level::Constant).then_some(Origin::State));
        let members: Constants = flow.part(&Part::Element).members().collect();
        self.uses.mingled.extend((members.len() > 1).then_some(members));
        flow
    }
}
