//! Keeps how the sets of processes lie in the example, where no `ASSUME` says so.

use crate::lang::tla::expr::{Expr, Op, has_part};
use crate::lang::tla::spec::Spec;
use crate::lang::tla::text::constants::elements;
use crate::lang::tla::text::givens::Givens;
use crate::lang::tla::text::regions::{MAX_SETS, overlaps};
use crate::lang::tla::value::Value;

/// Adds assumptions, and caveats that state them.
pub fn keep(spec: &mut Spec, sets: &[usize], givens: &Givens, examples: &[Option<Value>]) {
    if sets.len() > MAX_SETS {
        return;
    }
    let (name, members) = (|c: usize| &givens.0[c].declared.name, |c: usize| elements(&examples[c]));
    let set = |c: usize| Expr::new(Op::Constant(c), [], givens.0[c].declared.place);
    let known: Vec<usize> = sets.iter().copied().filter(|&c| examples[c].is_some()).collect();
    let is_within = |a: usize, b: usize| members(a).iter().all(|it| members(b).contains(it));
    let is_possible = |spec: &Spec, test: &dyn Fn(&[usize]) -> bool| {
        overlaps(&spec.assumptions, sets).iter().any(|inside| test(inside))
    };
    for (at, &a) in known.iter().enumerate() {
        for &b in &known[..at] {
            let ways = [(true, true), (true, false), (false, true)];
            if !ways.iter().all(|&way| is_possible(spec, &|it| (it.contains(&a), it.contains(&b)) == way)) {
                continue;
            }
            let size = |own: usize, other: usize| (members(own).len(), is_subtracted(spec, other, own));
            let (small, large) = if size(a, b) <= size(b, a) { (a, b) } else { (b, a) };
            let is_apart = members(a).iter().all(|it| !members(b).contains(it));
            // An empty set is both, and then the text tells.
            if is_within(small, large) && (!is_apart || is_taken_from(spec, small, large)) {
                spec.assumptions.push(set(small).with(Op::Subset, [set(large)]));
                spec.caveats.push(format!("{} is a subset of {}", name(small), name(large)));
            } else if is_apart {
                let nothing = Expr::new(Op::Enumeration, [], set(a).place);
                spec.assumptions.push(set(b).with(Op::Intersection, [set(a)]).with(Op::Eq, [nothing]));
                spec.caveats.push(format!("{} and {} are disjoint", name(b), name(a)));
            }
        }
    }
    for &whole in &known {
        let is_part = |&&c: &&usize| c != whole && !is_possible(spec, &|it| it.contains(&c) && !it.contains(&whole));
        let parts: Vec<usize> = known.iter().filter(is_part).copied().collect();
        let is_made_up = members(whole).iter().all(|it| parts.iter().any(|&part| members(part).contains(it)));
        let is_open = is_possible(spec, &|it| it.contains(&whole) && !parts.iter().any(|part| it.contains(part)));
        if parts.len() > 1 && is_made_up && is_open {
            let union = parts[1..].iter().fold(set(parts[0]), |all, &part| all.with(Op::Union, [set(part)]));
            spec.assumptions.push(set(whole).with(Op::Eq, [union]));
            let names: Vec<&str> = parts.iter().map(|&part| name(part).as_str()).collect();
            spec.caveats.push(format!("{} make up {}", names.join(" and "), name(whole)));
        }
    }
}

/// Whether the behaviours never join the two, as they would if the first had other processes.
fn is_taken_from(spec: &Spec, small: usize, large: usize) -> bool {
    let joins = |part: &Expr| part.op == Op::Union && [small, large].iter().all(|c| part.constants().contains(c));
    !has_part([&spec.init, &spec.next].into_iter().chain(&spec.assumptions), joins)
}

/// Whether the behaviours speak of `large \ small`. That tells which is which where the example has them equal.
fn is_subtracted(spec: &Spec, small: usize, large: usize) -> bool {
    has_part([&spec.init, &spec.next], |part| {
        part.op == Op::Difference && part.args.iter().map(|it| &it.op).eq(&[large, small].map(Op::Constant))
    })
}
