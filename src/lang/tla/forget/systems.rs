//! Follows a quorum system that is not given by size, by the few quorums that a violation names.
//!
//! "Two values are chosen" speaks of two quorums. Each becomes a *witness*: a new variable that starts as any set of
//! processes and keeps that. Every other quorum is then only known by what the assumptions say of it and the witnesses,
//! such as that it meets them. A behaviour that breaks the property is one of the new specification, with its own
//! quorums for the witnesses. One that it has no use for can be any member, since no family is empty.

use super::rewriter::{Parts, open, unused_name};
use crate::lang::tla::expr::{Binder, Expr, Level, Op};
use crate::lang::tla::spec::{Declared, Spec};
use crate::lang::tla::value::{Value, product};
use std::collections::BTreeMap;

/// Each witness doubles the local states of a process.
const MOST_WITNESSES: usize = 3;

/// An assumption is left out if it can be applied in more ways than this.
const MOST_INSTANCES: usize = 256;

/// For each family, how many of its witnesses stand for a quorum already.
type Taken = BTreeMap<usize, usize>;

/// What is assumed of all members of some families: a name for each, with its family, and what is said of them.
struct Axiom(Vec<(Binder, usize)>, Expr);

struct Witnesses<'a> {
    spec: &'a Spec,
    /// The family of each. They follow the variables of the specification.
    families: Vec<usize>,
    last_name: Binder,
}

/// The parts with no family in them, and the new variables.
pub fn with_witnesses(spec: &Spec, [init, next, formula]: Parts) -> (Parts, Vec<Declared>) {
    let last_name = [&init, &next, &formula].into_iter().chain(&spec.side_conditions).map(unused_name).max();
    let (mut this, mut taken) =
        (Witnesses { spec, families: Vec::new(), last_name: last_name.unwrap_or(0) }, Taken::new());
    let [formula, init] = [(formula, false), (init, true)].map(|(it, truth)| this.named(&it, truth, &mut taken));
    let all = Vec::from_iter((0..this.families.len()).map(|at| this.witness(at)));
    let first = all.iter().zip(&this.families).map(|(it, &family)| it.with(Op::In, [this.subsets(family)]));
    let members = all.iter().zip(&this.families).map(|(it, &family)| this.is_like_member(it, family));
    let (init, name) = (Expr::new(Op::And, first.chain(members).chain([init.clone()]), init.place), this.name());
    let next = Expr::new(Op::And, all.iter().map(Expr::unchanged).chain([next.clone()]), next.place);
    let widened = |part: &Expr| {
        let (family, member) = (this.family(part)?, Expr::new(Op::Bound(name), [], part.place));
        let is_one = open("of these sets only what is assumed is followed, as they are not given by size", part);
        Some(
            this.subsets(family).with(Op::Filter(name), [is_one.with(Op::And, [this.is_like_member(&member, family)])]),
        )
    };
    let declared = this.families.iter().map(|&family| &spec.constants[family].0);
    let variables = declared.map(|it| Declared { name: format!("one of {}", it.name), place: it.place }).collect();
    ([init, next, formula].map(|it| it.map(&widened)), variables)
}

fn let_in(name: Binder, value: &Expr, body: Expr) -> Expr {
    value.with(Op::Enumeration, []).with(Op::Exists(name), [body])
}

/// The set of which a comparison says that it has at most one element.
fn at_most_one(comparison: &Expr) -> Option<&Expr> {
    let [size, bound] = &comparison.args[..] else { return None };
    let is_it = matches!(
        (&comparison.op, &bound.op),
        (Op::AtMost, Op::Literal(Value::Int(1))) | (Op::Less, Op::Literal(Value::Int(2)))
    );
    (is_it && size.op == Op::Cardinality).then(|| &size.args[0])
}

impl Witnesses<'_> {
    fn name(&mut self) -> Binder {
        self.last_name += 1;
        self.last_name
    }

    fn family(&self, set: &Expr) -> Option<usize> {
        set.as_constant().filter(|&c| self.spec.quorum_base(c).is_some())
    }

    fn has_family(&self, expr: &Expr) -> bool {
        expr.constants().into_iter().any(|c| self.spec.quorum_base(c).is_some())
    }

    fn subsets(&self, family: usize) -> Expr {
        self.spec.quorum_base(family).expect("it is a family").with(Op::Powerset, [])
    }

    fn witness(&self, at: usize) -> Expr {
        Expr::new(Op::Variable(self.spec.variables.len() + at), [], self.spec.constants[self.families[at]].0.place)
    }

    fn witnesses_of(&self, family: usize) -> impl Iterator<Item = Expr> {
        (0..self.families.len()).filter(move |&at| self.families[at] == family).map(|at| self.witness(at))
    }

    /// A witness that is not taken yet, if there can be one.
    fn take(&mut self, family: usize, taken: &mut Taken) -> Option<Expr> {
        let count = taken.entry(family).or_default();
        if self.witnesses_of(family).count() == *count && self.families.len() < MOST_WITNESSES {
            self.families.push(family);
        }
        self.witnesses_of(family).nth(*count).inspect(|_| *count += 1)
    }

    /// A formula that has this truth, for some members as the witnesses, wherever the given one has it.
    fn named(&mut self, formula: &Expr, truth: bool, taken: &mut Taken) -> Expr {
        let (args, place) = (&formula.args, formula.place);
        match (&formula.op, truth) {
            _ if !self.has_family(formula) => formula.clone(),
            (Op::Not, _) => self.named(&args[0], !truth, taken).with(Op::Not, []),
            (Op::Always, false) | (Op::Eventually, true) | (Op::Named(_), _) => {
                self.named(&args[0], truth, taken).with(formula.op.clone(), [])
            }
            (Op::And | Op::Or | Op::Implies, _) => {
                // Where one part is enough, all can have the same witnesses.
                let (needs_all, before) = ((formula.op == Op::And) == truth, taken.clone());
                let each = args.iter().enumerate().map(|(at, part)| {
                    let mut own = if needs_all { taken.clone() } else { before.clone() };
                    let part = self.named(part, truth != (formula.op == Op::Implies && at == 0), &mut own);
                    for (family, count) in own {
                        taken.insert(family, count.max(taken.get(&family).copied().unwrap_or(0)));
                    }
                    part
                });
                Expr::new(formula.op.clone(), Vec::from_iter(each), place)
            }
            (&Op::Exists(name), true) | (&Op::Forall(name), false) => {
                let (set, body) = (&args[0], &args[1]);
                if let (&Op::Filter(own), [whole, test]) = (&set.op, &set.args[..]) {
                    let new = self.name();
                    let element = Expr::new(Op::Bound(new), [], place);
                    let (test, own) = (test.with_name(own, &element), new);
                    let inner = element.with(Op::Enumeration, []).with(formula.op.clone(), [body.clone()]);
                    let [quantifier, join] =
                        if truth { [Op::Exists(own), Op::And] } else { [Op::Forall(own), Op::Implies] };
                    return self.named(&whole.with(quantifier, [test.with(join, [inner])]), truth, taken);
                }
                let family = self.family(set).filter(|_| body.level <= Level::State);
                match family.and_then(|family| self.take(family, taken)) {
                    Some(witness) => let_in(name, &witness, self.named(body, truth, taken)),
                    None => Expr::new(formula.op.clone(), [set.clone(), self.named(body, truth, taken)], place),
                }
            }
            (Op::In, true) => match (&args[1].op, &args[1].args[..]) {
                (&Op::Filter(own), [whole, test]) => {
                    let passes =
                        args[0].with(Op::In, [whole.clone()]).with(Op::And, [let_in(own, &args[0], test.clone())]);
                    self.named(&passes, truth, taken)
                }
                _ => (self.family(&args[1]).and_then(|family| self.take(family, taken)))
                    .map_or_else(|| formula.clone(), |witness| args[0].with(Op::Eq, [witness])),
            },
            _ => {
                let Some(set) = at_most_one(formula).filter(|_| !truth) else { return formula.clone() };
                let names = [self.name(), self.name()];
                let are_equal = Expr::new(Op::Eq, names.map(|it| Expr::new(Op::Bound(it), [], place)), place);
                let each = names.into_iter().fold(are_equal, |body, name| set.with(Op::Forall(name), [body]));
                self.named(&each, truth, taken)
            }
        }
    }

    fn axioms(&self, formula: &Expr, names: &[(Binder, usize)]) -> Vec<Axiom> {
        match (&formula.op, formula.args.first().and_then(|set| self.family(set))) {
            (Op::And, _) => formula.args.iter().flat_map(|part| self.axioms(part, names)).collect(),
            (&Op::Forall(name), Some(family)) => self.axioms(&formula.args[1], &[names, &[(name, family)]].concat()),
            _ => Vec::from_iter((!self.has_family(formula)).then(|| Axiom(names.to_vec(), formula.clone()))),
        }
    }

    /// What the assumptions say of a member of a family, beside the witnesses and the sets that they call members.
    fn is_like_member(&self, set: &Expr, family: usize) -> Expr {
        let assumed = &self.spec.side_conditions;
        let known = |own: usize| {
            let is_it = move |it: &&Expr| {
                it.op == Op::In && self.family(&it.args[1]) == Some(own) && !self.has_family(&it.args[0])
            };
            let others = self.witnesses_of(own).chain(assumed.iter().filter(is_it).map(|it| it.args[0].clone()));
            Vec::from_iter((own == family).then(|| set.clone()).into_iter().chain(others))
        };
        let instances = assumed.iter().flat_map(|it| self.axioms(it, &[])).flat_map(|Axiom(names, claim)| {
            let ways = product(&Vec::from_iter(names.iter().map(|&(_, own)| known(own))), MOST_INSTANCES);
            let ways = ways.into_iter().flatten().filter(|sets| sets.iter().any(|it| it.is(set)));
            Vec::from_iter(
                ways.map(|sets| names.iter().zip(&sets).fold(claim.clone(), |body, (it, set)| let_in(it.0, set, body))),
            )
        });
        Expr::new(Op::And, instances, set.place)
    }
}
