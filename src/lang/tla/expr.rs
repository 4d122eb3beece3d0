//! Expressions, with names resolved and operators expanded. Both evaluators read these.

use super::problem::{Place, Problem};
use super::value::Value;
use std::mem::discriminant;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

/// A bound name. Each quantifier that an expansion makes has a number of its own. An argument is shared by all its uses,
/// so a rewriting that puts more under a quantifier must give that a new name.
pub type Binder = usize;

#[derive(Clone, Debug)]
pub struct Expr(Arc<Inner>);

#[derive(Debug)]
pub struct Inner {
    pub op: Op,
    pub args: Vec<Expr>,
    pub place: Place,
    pub level: Level,
    /// The number of nodes, with shared ones counted each time.
    pub size: usize,
    pub depth: usize,
    is_settled: OnceLock<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Constant,
    State,
    Action,
    Temporal,
}

/// An operator. One with a binder has the set as its first argument and the body as its second.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    Literal(Value),
    Constant(usize),
    Variable(usize),
    Bound(Binder),
    /// An action, with the name of its definition. The arguments follow the body.
    Named(Arc<str>),
    Prime,
    Not,
    And,
    Or,
    Implies,
    Eq,
    Less,
    AtMost,
    Plus,
    Minus,
    Times,
    Div,
    Mod,
    Power,
    If,
    /// Has no value, for this reason.
    Undefined(&'static str),
    /// Has a value that tav cannot work out, for this reason.
    Unsupported(Arc<str>),
    Exists(Binder),
    Forall(Binder),
    Choose(Binder),
    Filter(Binder),
    Image(Binder),
    Function(Binder),
    In,
    Subset,
    Enumeration,
    Union,
    Intersection,
    Difference,
    Flatten,
    Range,
    Naturals,
    Integers,
    Strings,
    /// `Seq`.
    Sequences,
    Powerset,
    Functions,
    /// The set of functions that map each of these keys into its argument: records, or a product.
    Tables(Vec<Value>),
    Cardinality,
    IsFinite,
    /// The function that maps these sorted keys to the arguments: a record or a tuple.
    Table(Vec<Value>),
    Apply,
    Domain,
    /// The function, the key and the new value, in which the binder is the old one.
    Except(Binder),
    /// `@@`.
    Merge,
    Always,
    Eventually,
    /// `[A]_v`, with the action first.
    Stuttering,
    Fair {
        strong: bool,
    },
}

impl Op {
    /// Whether it can give an infinite set, though its arguments are finite.
    pub fn is_infinite(&self) -> bool {
        matches!(self, Op::Naturals | Op::Integers | Op::Strings | Op::Sequences)
    }

    /// Whether this argument of an action is an action too, and is only ever asked to be true.
    pub fn has_action_at(&self, at: usize) -> bool {
        match self {
            Op::And | Op::Or => true,
            Op::Named(_) => at == 0,
            Op::If | Op::Exists(_) => at > 0,
            _ => false,
        }
    }

    /// The name that the operator binds.
    pub fn binder(&self) -> Option<Binder> {
        use Op::{Choose, Except, Exists, Filter, Forall, Function, Image};
        match *self {
            Exists(name) | Forall(name) | Choose(name) | Filter(name) | Image(name) | Function(name) | Except(name) => {
                Some(name)
            }
            _ => None,
        }
    }
}

impl std::ops::Deref for Expr {
    type Target = Inner;

    fn deref(&self) -> &Inner {
        &self.0
    }
}

impl Expr {
    pub fn new(op: Op, args: impl IntoIterator<Item = Expr>, place: Place) -> Expr {
        let args: Vec<_> = args.into_iter().collect();
        let own = match op {
            Op::Variable(_) => Level::State,
            Op::Prime | Op::Stuttering => Level::Action,
            Op::Always | Op::Eventually | Op::Fair { .. } => Level::Temporal,
            _ => Level::Constant,
        };
        let level = args.iter().map(|arg| arg.level).fold(own, Level::max);
        let size = args.iter().fold(1_usize, |size, arg| size.saturating_add(arg.size));
        let depth = 1 + args.iter().map(|arg| arg.depth).max().unwrap_or(0);
        Expr(Arc::new(Inner { op, args, place, level, size, depth, is_settled: OnceLock::new() }))
    }

    pub fn literal(value: Value, place: Place) -> Expr {
        Expr::new(Op::Literal(value), [], place)
    }

    /// An operator on this expression and others, at this expression's place.
    pub fn with(&self, op: Op, others: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::new(op, std::iter::once(self.clone()).chain(others), self.place)
    }

    pub fn unchanged(&self) -> Expr {
        match &self.op {
            Op::Table(_) => Expr::new(Op::And, self.args.iter().map(Expr::unchanged), self.place),
            _ => self.with(Op::Prime, []).with(Op::Eq, [self.clone()]),
        }
    }

    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::new(self.place, message)
    }

    /// The refusal of a part of a property that is neither a state predicate nor built from them.
    pub fn not_temporal(&self) -> Problem {
        self.problem("a property must be built from state predicates with [], <>, ~>, Boolean operators and quantifiers over constant sets")
            .help("to speak of steps, record what happened in a variable")
    }

    /// Whether the formula, or its negation if not `positive`, has `<>` once negations are pushed in.
    pub fn promises(&self, positive: bool) -> bool {
        let side = |i: usize, arg: &Expr| match (&self.op, i) {
            (Op::Not | Op::Implies, 0) => arg.promises(!positive),
            (Op::If, 0) => arg.promises(true) || arg.promises(false),
            _ => arg.promises(positive),
        };
        self.op == if positive { Op::Eventually } else { Op::Always }
            || self.args.iter().enumerate().any(|(i, arg)| side(i, arg))
    }

    /// Whether the two are written alike, wherever they stand.
    pub fn is_like(&self, other: &Expr) -> bool {
        let same_args =
            || self.args.len() == other.args.len() && self.args.iter().zip(&other.args).all(|(a, b)| a.is_like(b));
        self.place == other.place || (self.op == other.op && same_args())
    }

    /// Whether the two are the same but for the names that they bind. One that [is open](Self::is_open) is a copy of
    /// none, not even of itself, since each use of it can have another value.
    pub fn is_copy_of(&self, other: &Expr) -> bool {
        fn same(a: &Expr, b: &Expr, names: &Scope<Binder, Binder>) -> bool {
            let (is_alike, names) = match (&a.op, &b.op, a.op.binder().zip(b.op.binder())) {
                (Op::Bound(own), Op::Bound(other), _) => return names.get(own).unwrap_or(own) == other,
                (Op::Unsupported(_), ..) => return false,
                (.., Some((own, other))) => (discriminant(&a.op) == discriminant(&b.op), names.with(own, other)),
                _ => (a.op == b.op, names.clone()),
            };
            is_alike && a.size == b.size && a.args.iter().zip(&b.args).all(|(a, b)| same(a, b, &names))
        }
        same(self, other, &Scope::default())
    }

    /// Whether it is the other set, or a union of that and more.
    pub fn unites(&self, set: &Expr) -> bool {
        self.is_copy_of(set) || (self.op == Op::Union && self.args.iter().any(|part| part.unites(set)))
    }

    /// The bound names that it reads and does not bind.
    pub fn free(&self) -> Vec<Binder> {
        fn add(expr: &Expr, bound: &mut Vec<Binder>, read: &mut Vec<Binder>) {
            if let Op::Bound(name) = expr.op {
                read.extend((!bound.contains(&name)).then_some(name));
            }
            let Some((body, others)) = expr.args.split_last() else { return };
            others.iter().for_each(|arg| add(arg, bound, read));
            let outer = bound.len();
            bound.extend(expr.op.binder());
            add(body, bound, read);
            bound.truncate(outer);
        }
        let mut read = Vec::new();
        add(self, &mut Vec::new(), &mut read);
        read
    }

    /// Whether its value can depend on a name. One that [is open](Self::is_open) does not show what it reads.
    pub fn may_read(&self, name: Binder) -> bool {
        self.is_open() || self.free().contains(&name)
    }

    /// The same with another expression where it reads a name.
    pub fn with_name(&self, name: Binder, value: &Expr) -> Expr {
        self.map(&|part| (part.op == Op::Bound(name)).then(|| value.clone()))
    }

    /// Whether the values of the constants alone decide its value.
    pub fn is_settled(&self) -> bool {
        let is_free = |op: &Op| matches!(op, Op::Choose(_)) || op.is_infinite();
        *self.is_settled.get_or_init(|| self.level == Level::Constant && self.free().is_empty() && !self.any(&is_free))
    }

    /// A number that no other expression has while this one exists.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Whether the two are one expression, and not just written alike.
    pub fn is(&self, other: &Expr) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Whether it has the same value whatever the constants and variables are.
    pub fn is_ground(&self) -> bool {
        self.level == Level::Constant && !self.any(&|op| matches!(op, Op::Constant(_)))
    }

    pub fn conjuncts(&self) -> Vec<Expr> {
        if self.op == Op::And { self.args.iter().flat_map(Expr::conjuncts).collect() } else { vec![self.clone()] }
    }

    /// The `[A]_v` of its conjuncts `[][A]_v`, and the other conjuncts. The second is itself if there is none.
    pub fn step_parts(&self) -> (Expr, Expr) {
        let is_step = |part: &Expr| part.op == Op::Always && part.args[0].op == Op::Stuttering;
        let (steps, rest): (Vec<_>, Vec<_>) = self.conjuncts().into_iter().partition(is_step);
        let rest = if steps.is_empty() { self.clone() } else { Expr::new(Op::And, rest, self.place) };
        (Expr::new(Op::And, steps.iter().map(|part| part.args[0].clone()), self.place), rest)
    }

    /// Calls `visit` on this expression and all that are in it, outermost first.
    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        self.args.iter().for_each(|arg| arg.walk(visit));
    }

    /// The same for those that are not under a prime.
    pub fn walk_unprimed(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        self.args.iter().filter(|_| self.op != Op::Prime).for_each(|arg| arg.walk_unprimed(visit));
    }

    pub fn any(&self, test: &impl Fn(&Op) -> bool) -> bool {
        test(&self.op) || self.args.iter().any(|arg| arg.any(test))
    }

    /// The constants that it mentions, in order of appearance.
    pub fn constants(&self) -> Vec<usize> {
        let mut found = indexmap::IndexSet::new();
        self.walk(&mut |expr| found.extend(if let Op::Constant(c) = expr.op { Some(c) } else { None }));
        found.into_iter().collect()
    }

    /// Replaces each constant for which `image` gives an operator without arguments.
    pub fn with_constants(&self, image: &impl Fn(usize) -> Option<Op>) -> Expr {
        self.map(&|expr| Some(Expr::new(image(expr.as_constant()?)?, [], expr.place)))
    }

    /// Why tav cannot work out its value, if it is such an operator.
    pub fn unsupported(&self) -> Option<&str> {
        if let Op::Unsupported(reason) = &self.op { Some(reason) } else { None }
    }

    /// Whether it has such an operator.
    pub fn is_open(&self) -> bool {
        self.any(&|op| matches!(op, Op::Unsupported(_)))
    }

    pub fn as_constant(&self) -> Option<usize> {
        if let Op::Constant(constant) = self.op { Some(constant) } else { None }
    }

    /// Replaces each outermost expression for which `image` has one.
    pub fn map(&self, image: &impl Fn(&Expr) -> Option<Expr>) -> Expr {
        let inner = || Expr::new(self.op.clone(), self.args.iter().map(|arg| arg.map(image)), self.place);
        image(self).unwrap_or_else(inner)
    }

    /// The variable that this expression is: primed in a step, and plain in an initial predicate.
    pub fn target(&self, primed: bool) -> Option<usize> {
        match self.op {
            Op::Prime if primed => self.args[0].target(false),
            Op::Variable(variable) if !primed => Some(variable),
            _ => None,
        }
    }
}

/// Whether one of the expressions, or one that is in them, passes the test.
pub fn has_part<'a>(roots: impl IntoIterator<Item = &'a Expr>, test: impl Fn(&Expr) -> bool) -> bool {
    let mut is_found = false;
    roots.into_iter().for_each(|root| root.walk(&mut |part| is_found |= test(part)));
    is_found
}

/// The values of the names in scope. Adding one leaves the original as it is.
#[derive(Debug)]
pub struct Scope<K, V>(Option<Rc<Link<K, V>>>);

type Link<K, V> = (K, V, Scope<K, V>);

impl<K, V> Clone for Scope<K, V> {
    fn clone(&self) -> Self {
        Scope(self.0.clone())
    }
}

impl<K, V> Default for Scope<K, V> {
    fn default() -> Self {
        Scope(None)
    }
}

impl<K: PartialEq, V> Scope<K, V> {
    pub fn with(&self, key: K, value: V) -> Self {
        Scope(Some(Rc::new((key, value, self.clone()))))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        std::iter::successors(self.0.as_deref(), |(_, _, rest)| rest.0.as_deref()).map(|(key, value, _)| (key, value))
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        self.iter().find(|(other, _)| *other == key).map(|(_, value)| value)
    }
}
