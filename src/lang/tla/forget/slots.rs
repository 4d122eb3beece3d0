//! Follows one slot of a protocol that decides many, such as one entry of the log of Multi-Paxos.
//!
//! A behaviour that breaks `\A s \in Slots : P(s)` does so for some one slot. That gets a name. The steps for the other
//! slots stay, with all that they do to what the slots share, such as the ballot of an acceptor. But nothing is kept
//! that belongs to another slot, and whether two of those are the same is left open.

use super::rewriter::{Parts, open, with_args};
use crate::lang::tla::expr::{Expr, Op, has_part};
use crate::lang::tla::spec::{Slot, Spec};

/// The first set of values that indexes a variable and that the property speaks of one by one, and the parts in which
/// one of its members is followed.
pub fn rewritten(spec: &Spec, [init, next, formula]: &Parts) -> Option<(usize, Parts)> {
    spec.values().find_map(|(slots, _)| {
        let is_indexed =
            |part: &Expr| matches!(part.op, Op::Function(_) | Op::Functions) && part.args[0].op == Op::Constant(slots);
        let formula = has_part([init], is_indexed).then(|| for_one(formula, slots))??;
        Some((slots, [init, next, &formula].map(|it| split(it, slots))))
    })
}

fn followed(instead: &Expr) -> Expr {
    Expr::literal(Slot::Followed.value(), instead.place)
}

/// A property that is false, for some choice of the followed slot, of each behaviour that breaks this one.
fn for_one(formula: &Expr, slots: usize) -> Option<Expr> {
    let (args, inner) = (&formula.args, |part: &Expr| for_one(part, slots));
    let with = |at: usize| {
        let new = inner(&args[at])?;
        with_args(formula, |(other, part)| Some(if other == at { new.clone() } else { part.clone() }))
    };
    match formula.op {
        Op::Forall(name) if args[0].op == Op::Constant(slots) => Some(args[1].with_name(name, &followed(&args[0]))),
        Op::Always => with(0),
        Op::Forall(_) | Op::Implies => with(1),
        // All disjuncts are false, each perhaps for a slot of its own. Of the conjuncts one is enough.
        Op::Or => (0..args.len()).find_map(with),
        Op::And => with_args(formula, |(_, part)| {
            inner(part).or_else(|| (!part.constants().contains(&slots)).then(|| part.clone()))
        })
        .filter(|_| formula.constants().contains(&slots)),
        _ => None,
    }
}

/// Writes out what a function or a set has for the followed slot, so that a `CHOOSE` in it can get a value for the
/// whole step.
fn split(expr: &Expr, slots: usize) -> Expr {
    expr.map(&|part| match (&part.op, &part.args[..]) {
        (&(Op::Function(name) | Op::Image(name)), [set, body]) if set.op == Op::Constant(slots) => {
            let body = split(body, slots);
            let own = body.with_name(name, &followed(set));
            Some(if part.op == Op::Image(name) {
                own.with(Op::Enumeration, []).with(Op::Union, [set.with(Op::Image(name), [body])])
            } else {
                let mut items = [(Slot::Followed.value(), own), (Slot::Another.value(), open("", part))];
                items.sort_by(|a, b| a.0.cmp(&b.0));
                let (keys, values): (Vec<_>, Vec<_>) = items.into_iter().unzip();
                Expr::new(Op::Table(keys), values, part.place)
            })
        }
        (&Op::Constant(own), _) if own == slots => {
            Some(followed(part).with(Op::Enumeration, []).with(Op::Union, [part.clone()]))
        }
        _ => None,
    })
}
