//! Takes families of quorums that are not given by size for any that meet as they do.

use super::quorums::widest_groups;
use super::sorts::assumed_base;
use crate::lang::tla::expr::{Binder, Expr, Op};
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::{Declared, Spec};
use crate::lang::tla::value::{Value, product};

/// The most ways to pick some quorums of the example that are tried.
const MOST_WAYS: usize = 100_000;

pub struct System {
    pub constant: usize,
    declared: Declared,
    /// The set that its members are subsets of.
    pub base: Expr,
    example: Vec<Vec<Value>>,
}

impl System {
    /// `bases` are the sets of processes that it may range over, with their examples.
    pub fn new(
        spec: &Spec,
        (constant, declared): (usize, &Declared),
        example: &[Value],
        bases: &[(Expr, Vec<Value>)],
    ) -> Result<System, Problem> {
        let example: Vec<Vec<Value>> = example.iter().map(|set| set.members().to_vec()).collect();
        let has_all = |(_, base): &&(Expr, Vec<Value>)| example.iter().flatten().all(|it| base.contains(it));
        let base = match example[..] {
            [] => assumed_base(spec, constant),
            _ => bases.iter().filter(has_all).min_by_key(|(_, base)| base.len()).map(|(set, _)| set),
        };
        let problem =
            || declared.place.problem(format!("`{}` has members that are no sets of processes", declared.name));
        Ok(System { constant, declared: declared.clone(), base: base.ok_or_else(problem)?.clone(), example })
    }

    /// `base` has the names of the sets of processes in it.
    pub fn caveat(&self, base: &[&str]) -> String {
        let (name, base) = (&self.declared.name, base.join(" and "));
        format!("{name} is any family of one or more sets of {base} that the assumptions allow")
    }
}

/// That the members of these families have a process in common, as an assumption and in words.
fn meeting(group: &[&System]) -> (Expr, String) {
    let place = group[0].declared.place;
    let names = (0..group.len()).map(|name: Binder| Expr::new(Op::Bound(name), [], place));
    let common = names.reduce(|all, it| all.with(Op::Intersection, [it])).expect("a group has a family");
    let claim = common.with(Op::Eq, [Expr::new(Op::Enumeration, [], place)]).with(Op::Not, []);
    let for_all = |claim, (name, it): (Binder, &&System)| {
        Expr::new(Op::Constant(it.constant), [], place).with(Op::Forall(name), [claim])
    };
    let words = match Vec::from_iter(group.iter().map(|it| it.declared.name.as_str()))[..] {
        [name] => format!("no set of {name} is empty"),
        ref names => format!("any sets of {} have a common member", names.join(" and ")),
    };
    (group.iter().enumerate().fold(claim, for_all), words)
}

/// Keeps which quorums always meet in the example, if no assumption speaks of two of them.
pub fn keep_meetings(spec: &mut Spec, systems: &[System]) {
    let is_family = |set: &Expr| systems.iter().any(|it| set.op == Op::Constant(it.constant));
    let is_about_two = |assumption: &Expr| {
        let mut count = 0;
        assumption.walk(&mut |part| count += usize::from(is_family(part)));
        count > 1
    };
    if spec.assumptions.iter().any(is_about_two) {
        return;
    }
    let always_meets = |group: &[usize]| {
        let ways = product(&Vec::from_iter(group.iter().map(|&at| systems[at].example.clone())), MOST_WAYS);
        let meet = |sets: &Vec<Vec<Value>>| sets[0].iter().any(|it| sets.iter().all(|set| set.contains(it)));
        ways.is_some_and(|ways| !ways.is_empty() && ways.iter().all(meet))
    };
    let kept =
        |group: &[usize]| always_meets(group).then(|| meeting(&Vec::from_iter(group.iter().map(|&at| &systems[at]))));
    for (assumption, words) in widest_groups(systems.len(), 1, kept) {
        spec.assumptions.push(assumption);
        spec.caveats.push(words);
    }
}
