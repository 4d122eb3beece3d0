//! Formulas, with negations pushed in to the atoms. Each is simplified as it is made.

use super::doubt::Doubt;
use super::term::{Atom, Finite, Predicate, Sort, Term, Var};
use super::types::{Formula, Inner, Node, Sum};
use std::ops::{BitAnd, BitOr, Not};
use std::sync::Arc;

/// A formula that would have more nodes than this is left open, so that no rewriting can take long.
const MAX_SIZE: usize = 50_000;

/// A disjunction is multiplied out to get rid of a name only if that copies at most so many nodes.
const MAX_COPIES: usize = 2_000;

impl From<bool> for Formula {
    fn from(truth: bool) -> Formula {
        Formula::new(if truth { Node::All(Vec::new()) } else { Node::Any(Vec::new()) })
    }
}

impl From<Doubt> for Formula {
    fn from(doubt: Doubt) -> Formula {
        Formula::new(Node::Maybe(doubt))
    }
}

impl BitAnd for Formula {
    type Output = Formula;

    fn bitand(self, other: Formula) -> Formula {
        Formula::all([self, other])
    }
}

impl BitOr for Formula {
    type Output = Formula;

    fn bitor(self, other: Formula) -> Formula {
        Formula::any([self, other])
    }
}

impl Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        self.negated()
    }
}

impl Node {
    /// The formulas in it, each with whether it helps to make this one true.
    pub fn parts(&self) -> Vec<(&Formula, bool)> {
        match self {
            Node::Atom(..) | Node::Maybe(_) => Vec::new(),
            Node::All(parts) | Node::Any(parts) => parts.iter().map(|part| (part, true)).collect(),
            Node::Exists(_, body) | Node::Forall(_, body) => vec![(body, true)],
            Node::Natural(sum) => sum.counts().map(|(count, factor)| (&count.test, factor > 0)).collect(),
        }
    }
}

impl Formula {
    pub(super) fn new(node: Node) -> Formula {
        let parts = node.parts();
        let size = parts.iter().map(|(part, _)| part.0.size).sum::<usize>() + 1;
        let has_doubt = matches!(node, Node::Maybe(_)) || parts.iter().any(|(part, _)| part.0.has_doubt);
        if size > MAX_SIZE {
            let is_fault = parts.iter().any(|(part, _)| part.has_fault());
            return Doubt { is_fault, ..Doubt::OPEN }.into();
        }
        let free = match &node {
            Node::Atom(atom, _) => atom.args.iter().flat_map(Term::vars).collect(),
            Node::Exists(var, body) | Node::Forall(var, body) => body.free().filter(|it| it != var).collect(),
            Node::Natural(sum) => sum.counts().flat_map(|(count, _)| count.free()).collect(),
            _ => parts.iter().flat_map(|(part, _)| part.free()).collect(),
        };
        Formula(Arc::new(Inner { size, has_doubt, free, node }))
    }

    pub fn node(&self) -> &Node {
        &self.0.node
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn free(&self) -> impl Iterator<Item = Var> {
        self.0.free.iter().copied()
    }

    pub fn mentions(&self, var: Var) -> bool {
        self.0.free.contains(&var)
    }

    pub fn has_doubt(&self) -> bool {
        self.0.has_doubt
    }

    pub fn is(&self, truth: bool) -> bool {
        matches!((self.node(), truth), (Node::All(parts), true) | (Node::Any(parts), false) if parts.is_empty())
    }

    pub fn conjuncts(&self) -> &[Formula] {
        if let Node::All(parts) = self.node() { parts } else { std::slice::from_ref(self) }
    }

    pub fn disjuncts(&self) -> &[Formula] {
        if let Node::Any(parts) = self.node() { parts } else { std::slice::from_ref(self) }
    }

    pub fn atom(predicate: Predicate, mut args: Vec<Term>) -> Formula {
        match predicate {
            Predicate::Less => return Formula::less(&args[0], &args[1]),
            Predicate::Equal => return Formula::equal(&args[0], &args[1]),
            Predicate::Among { bits, all, .. } if bits == 0 || bits == all => return (bits != 0).into(),
            Predicate::Forgotten(_, 0) => return true.into(),
            _ => args.shrink_to_fit(),
        }
        Formula::new(Node::Atom(Atom { predicate, args }, true))
    }

    /// That something with `count` values has one of those with these bits.
    pub fn among(of: Finite, bits: u64, count: usize, args: Vec<Term>) -> Formula {
        Formula::atom(Predicate::Among { of, bits, all: u64::MAX.checked_shr(64 - count as u32).unwrap_or(0) }, args)
    }

    /// That a payload has this name. While its cell has another shape, any name will do.
    pub fn names(payload: &Term, name: Var) -> Formula {
        let has_value = Formula::has_value(payload).expect("only a payload is named");
        Formula::atom(Predicate::Is, vec![payload.clone(), name.into()]) | !has_value
    }

    /// That each payload in the term has a value.
    pub fn has_values(term: &Term) -> Formula {
        Formula::all(term.all().into_iter().filter_map(Formula::has_value))
    }

    /// If the term is a payload: that its cell has its shape.
    fn has_value(term: &Term) -> Option<Formula> {
        let Term::Payload(of, indices) = term else { return None };
        Some(Formula::among(Finite::Cell(of.cell), 1 << of.shape, of.shapes, indices.to_vec()))
    }

    fn plain(predicate: Predicate, args: [Term; 2], truth: bool) -> Formula {
        Formula::new(Node::Atom(Atom { predicate, args: args.into() }, truth))
    }

    pub fn less(left: &Term, right: &Term) -> Formula {
        let ((a, low), (b, high)) = (left.split(), right.split());
        let below = |term: &Term, bound: i64, truth: bool| match bound {
            ..=0 => (!truth).into(),
            _ => Formula::plain(Predicate::Less, [term.clone(), Term::Number(bound)], truth),
        };
        match (a, b, high.saturating_sub(low)) {
            (a, b, gap) if a == b => (gap > 0).into(),
            (Some(a), Some(b), 1) => Formula::plain(Predicate::Less, [b.clone(), a.clone()], false),
            (Some(a), Some(b), gap @ ..=0) => Formula::plain(Predicate::Less, [a.plus(-gap), b.clone()], true),
            (Some(a), Some(b), gap) => Formula::plain(Predicate::Less, [b.plus(gap - 1), a.clone()], false),
            (Some(a), None, gap) => below(a, gap, true),
            (None, b, gap) => below(b.expect("the two differ"), 1i64.saturating_sub(gap), false),
        }
    }

    pub fn equal(left: &Term, right: &Term) -> Formula {
        let ((a, low), (b, high)) = (left.split(), right.split());
        let mut sides = match (a, b, high.saturating_sub(low)) {
            (a, b, gap) if a == b => return (gap == 0).into(),
            (Some(_), None, ..0) | (None, Some(_), 1..) => return false.into(),
            (Some(a), None, gap) | (None, Some(a), gap) => [a.clone(), Term::Number(gap.saturating_abs())],
            (Some(a), Some(b), gap) => [a.plus((-gap).max(0)), b.plus(gap.max(0))],
            (None, None, _) => unreachable!("the two differ"),
        };
        sides.sort();
        Formula::plain(Predicate::Equal, sides, true)
    }

    pub fn all_equal(left: &[Term], right: &[Term]) -> Formula {
        Formula::all(left.iter().zip(right).map(|(a, b)| Formula::equal(a, b)))
    }

    pub fn negated(&self) -> Formula {
        let each = |parts: &[Formula]| parts.iter().map(Formula::negated).collect();
        Formula::new(match self.node() {
            Node::Atom(Atom { predicate: Predicate::Among { of, bits, all }, args }, _) => {
                return Formula::atom(Predicate::Among { of: *of, bits: all & !bits, all: *all }, args.clone());
            }
            Node::Atom(atom, truth) => Node::Atom(atom.clone(), !truth),
            Node::Maybe(_) => return self.clone(),
            Node::All(parts) => Node::Any(each(parts)),
            Node::Any(parts) => Node::All(each(parts)),
            Node::Exists(var, body) => Node::Forall(*var, body.negated()),
            Node::Forall(var, body) => Node::Exists(*var, body.negated()),
            Node::Natural(sum) => Node::Natural(sum.complement()),
        })
    }

    /// Itself if `truth`, and else its negation.
    pub fn signed(self, truth: bool) -> Formula {
        if truth { self } else { !self }
    }

    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(false, parts)
    }

    /// Its conjuncts if `is_all`, and else its disjuncts.
    pub fn members(&self, is_all: bool) -> &[Formula] {
        if is_all { self.conjuncts() } else { self.disjuncts() }
    }

    pub fn join(is_all: bool, parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::joined(is_all, &mut parts.into_iter())
    }

    fn joined(is_all: bool, parts: &mut dyn Iterator<Item = Formula>) -> Formula {
        let mut kept: Vec<Formula> = Vec::new();
        for whole in parts {
            if whole.is(!is_all) {
                return whole;
            }
            for part in whole.members(is_all) {
                let merged = kept.iter().enumerate().find_map(|(at, other)| Some((at, other.merge(part, is_all)?)));
                match merged {
                    Some((_, merged)) if merged.is(!is_all) => return merged,
                    Some((at, merged)) => kept[at] = merged,
                    None => kept.push(part.clone()),
                }
            }
        }
        let [first, _, ..] = &kept[..] else { return kept.pop().unwrap_or_else(|| is_all.into()) };
        // What all parts have in common is said once. Two doubts are not the same, and one must not swallow a fault.
        let is_common = |it: &&Formula| {
            kept.iter().all(|part| part.members(!is_all).contains(it))
                && !(it.has_doubt() && kept.iter().any(Formula::has_fault))
        };
        let common: Vec<Formula> = first.members(!is_all).iter().filter(is_common).cloned().collect();
        if common.is_empty() {
            return Formula::new(if is_all { Node::All(kept) } else { Node::Any(kept) });
        }
        let rest = |part: &Formula| {
            Formula::join(!is_all, part.members(!is_all).iter().filter(|it| !common.contains(it)).cloned())
        };
        let rest = Formula::join(is_all, kept.iter().map(rest));
        Formula::join(!is_all, common.into_iter().chain([rest]))
    }

    /// One formula for the conjunction or the disjunction of two, if there is a plain one.
    fn merge(&self, other: &Formula, is_all: bool) -> Option<Formula> {
        use Predicate::Among;
        match (self.node(), other.node()) {
            _ if self == other => Some(self.clone()),
            (Node::Natural(a), Node::Natural(b)) if !self.has_doubt() && !other.has_doubt() => {
                let implies = |a: &Sum, b: &Sum| b.clone().plus(-1, a).is_never_negative();
                (implies(a, b) || implies(b, a)).then(|| if implies(a, b) == is_all { self } else { other }.clone())
            }
            // Two rounds are equal just if neither is less.
            (Node::Atom(a, first), Node::Atom(b, second))
                if [&a.predicate, &b.predicate] == [&Predicate::Less; 2]
                    && [*first, *second] == [!is_all; 2]
                    && a.args.iter().eq(b.args.iter().rev()) =>
            {
                Some(Formula::equal(&a.args[0], &a.args[1]).signed(is_all))
            }
            (Node::Atom(a, _), Node::Atom(b, _)) if a.args == b.args => match (&a.predicate, &b.predicate) {
                (&Among { of, bits, all }, Among { of: same, bits: more, .. }) if of == *same => {
                    let bits = if is_all { bits & more } else { bits | more };
                    Some(Formula::atom(Among { of, bits, all }, a.args.clone()))
                }
                (a, b) => (a == b).then(|| (!is_all).into()),
            },
            _ => None,
        }
    }

    /// The term that the formula says `var` is equal to.
    pub fn definition(&self, var: Var) -> Option<&Term> {
        self.conjuncts().iter().find_map(|part| {
            let Node::Atom(Atom { predicate: Predicate::Equal, args }, true) = part.node() else { return None };
            let other = &args[1 - args.iter().position(|side| side.as_var() == Some(var))?];
            other.vars().all(|it| it != var).then_some(other)
        })
    }

    /// The formula with a term for a name. A name has only members of its sort, so each payload must have a value.
    pub fn defined(&self, var: Var, term: &Term) -> Formula {
        Formula::has_values(term) & self.replace(&var.into(), term)
    }

    /// The same formula as a disjunction, if that lets some case define `var`.
    pub fn cases_for(&self, var: Var) -> Option<Vec<Formula>> {
        fn may_define(formula: &Formula, var: Var) -> bool {
            let is_junction = matches!(formula.node(), Node::All(_) | Node::Any(_));
            formula.definition(var).is_some()
                || (is_junction && formula.node().parts().iter().any(|(part, _)| may_define(part, var)))
        }
        let is_cheap = |part: &Formula| (self.size() - part.size()) * part.disjuncts().len() <= MAX_COPIES;
        self.split_at(|part| part.mentions(var) && is_cheap(part) && may_define(part, var))
    }

    /// Multiplies out the first conjunct that is a disjunction and passes the test.
    pub fn split_at(&self, test: impl Fn(&Formula) -> bool) -> Option<Vec<Formula>> {
        let parts = self.conjuncts();
        let at = parts.iter().position(|part| matches!(part.node(), Node::Any(_)) && test(part))?;
        let with = |case: &Formula| Formula::all([&parts[..at], std::slice::from_ref(case), &parts[at + 1..]].concat());
        Some(parts[at].disjuncts().iter().map(with).collect())
    }

    /// Moves the quantifier of the first conjunct that is existential and passes the test out of the formula.
    pub fn open_at(&self, test: impl Fn(Var, &Formula) -> bool) -> Option<(Var, Formula)> {
        let parts = self.conjuncts();
        parts.iter().enumerate().find_map(|(at, part)| {
            let Node::Exists(old, body) = part.node() else { return None };
            let new = test(*old, body).then(|| Var::new(old.sort))?;
            let body = body.replace(&(*old).into(), &new.into());
            Some((new, Formula::all([&parts[..at], &[body], &parts[at + 1..]].concat())))
        })
    }

    pub fn exists(var: Var, body: Formula) -> Formula {
        if body.is(false) || (!body.mentions(var) && var.sort != Sort::Process) {
            return body;
        } else if let Some(term) = body.definition(var) {
            return body.defined(var, term);
        } else if let Node::Any(cases) = body.node() {
            return Formula::any(cases.iter().map(|case| Formula::exists(var, case.clone())));
        }
        let (inner, outer): (Vec<_>, Vec<_>) = body.conjuncts().iter().cloned().partition(|part| part.mentions(var));
        let inner = Formula::all(inner);
        let quantified = match (inner.cases_for(var), inner.node()) {
            (Some(cases), _) => Formula::any(cases.into_iter().map(|case| Formula::exists(var, case))),
            (_, Node::Any(_)) => Formula::exists(var, inner),
            (_, Node::Atom(atom, true)) => {
                atom.without_forgotten(var).unwrap_or_else(|| Formula::new(Node::Exists(var, inner.clone())))
            }
            _ => Formula::new(Node::Exists(var, inner)),
        };
        Formula::all(outer) & quantified
    }

    pub fn forall(var: Var, body: Formula) -> Formula {
        !Formula::exists(var, !body)
    }

    pub fn exists_all(vars: &[Var], body: Formula) -> Formula {
        vars.iter().rfold(body, |body, &var| Formula::exists(var, body))
    }

    /// The same node with other parts. `image` is told whether a part helps to make this formula true.
    pub fn with_parts(&self, image: &mut dyn FnMut(&Formula, bool) -> Formula) -> Formula {
        let old = self.node().parts();
        let new: Vec<Formula> = old.iter().map(|&(part, helps)| image(part, helps)).collect();
        if old.iter().zip(&new).all(|((old, _), new)| Arc::ptr_eq(&old.0, &new.0)) {
            return self.clone();
        }
        match self.node() {
            Node::Any(_) => Formula::any(new),
            Node::Exists(var, _) => Formula::exists(*var, Formula::all(new)),
            Node::Forall(var, _) => Formula::forall(*var, Formula::all(new)),
            Node::Natural(sum) => sum.with_tests(new).is_natural(),
            _ => Formula::all(new),
        }
    }

    /// Replaces each outermost formula for which `image` has one. That is told whether the formula helps to make this
    /// one true.
    pub fn map(&self, image: &mut dyn FnMut(&Formula, bool) -> Option<Formula>) -> Formula {
        fn within(whole: &Formula, helps: bool, image: &mut dyn FnMut(&Formula, bool) -> Option<Formula>) -> Formula {
            image(whole, helps).unwrap_or_else(|| whole.with_parts(&mut |part, own| within(part, own == helps, image)))
        }
        within(self, true, image)
    }

    /// The same for atoms. `image` is told whether the truth of the atom helps.
    pub fn map_atoms(&self, image: &mut dyn FnMut(&Atom, bool) -> Option<Formula>) -> Formula {
        self.map(&mut |formula, helps| match formula.node() {
            Node::Atom(atom, truth) => image(atom, helps == *truth).map(|new| new.signed(*truth)),
            _ => None,
        })
    }

    /// Replaces a term, where its names are free. No name of `new` may be bound in the formula.
    pub fn replace(&self, old: &Term, new: &Term) -> Formula {
        self.map(&mut |formula, _| match formula.node() {
            _ if !old.vars().all(|var| formula.mentions(var)) => Some(formula.clone()),
            Node::Atom(Atom { predicate, args }, truth) => {
                let args = args.iter().map(|arg| arg.replace(old, new)).collect();
                Some(Formula::atom(predicate.clone(), args).signed(*truth))
            }
            _ => None,
        })
    }

    /// The formula with these terms for these names.
    pub fn at(&self, vars: &[Var], terms: &[Term]) -> Formula {
        vars.iter().zip(terms).fold(self.clone(), |formula, (&var, term)| formula.replace(&var.into(), term))
    }

    /// The same where the terms may have those names in them.
    pub fn instance(&self, vars: &[Var], terms: &[Term]) -> Formula {
        let between: Vec<Var> = vars.iter().map(|var| Var::new(var.sort)).collect();
        self.at(vars, &Vec::from_iter(between.iter().map(|&var| var.into()))).at(&between, terms)
    }

    /// Calls `visit` on itself and each formula in it, with whether that helps to make it true.
    pub fn walk<'f>(&'f self, visit: &mut dyn FnMut(&'f Formula, bool)) {
        let mut pending = vec![(self, true)];
        while let Some((formula, helps)) = pending.pop() {
            visit(formula, helps);
            pending.extend(formula.node().parts().into_iter().rev().map(|(part, own)| (part, own == helps)));
        }
    }

    /// Its atoms, each with whether its truth helps.
    pub fn atoms(&self) -> Vec<(&Atom, bool)> {
        let mut found = Vec::new();
        self.walk(&mut |formula, helps| {
            found.extend(if let Node::Atom(atom, truth) = formula.node() {
                Some((atom, helps == *truth))
            } else {
                None
            })
        });
        found
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        let mut found = Vec::new();
        self.walk(&mut |it, _| found.extend(if let Node::Maybe(doubt) = it.node() { Some(*doubt) } else { None }));
        found
    }

    /// A formula with no doubts, which is true whenever this one may be.
    pub fn may(&self) -> Formula {
        let mut formula = self.clone();
        while formula.has_doubt() {
            formula = formula.map(&mut |part, helps| match part.node() {
                Node::Maybe(_) => Some(helps.into()),
                _ => (!part.has_doubt()).then(|| part.clone()),
            });
        }
        formula
    }

    /// Whether it has a fault, at any depth.
    pub fn has_fault(&self) -> bool {
        self.doubts().iter().any(|doubt| doubt.is_fault)
    }

    /// Whether it is a fault, or has one for a conjunct or a disjunct.
    pub fn has_own_fault(&self) -> bool {
        [self.conjuncts(), self.disjuncts()]
            .concat()
            .iter()
            .any(|part| matches!(part.node(), Node::Maybe(Doubt { is_fault: true, .. })))
    }

    /// One that has no fault, and has the same truth wherever this one has a value. A fault can be given either truth
    /// for that, so each gets the one that does away with the case that it is in.
    pub fn without_faults(&self) -> Formula {
        self.map(&mut |part, helps| match part.node() {
            Node::Maybe(Doubt { is_fault: true, .. }) => Some((!helps).into()),
            Node::All(_) | Node::Any(_) if part.has_own_fault() => Some(matches!(part.node(), Node::Any(_)).into()),
            _ => (!part.has_doubt()).then(|| part.clone()),
        })
    }

    pub fn has_atom(&self, test: impl Fn(&Atom) -> bool) -> bool {
        self.atoms().into_iter().any(|(atom, _)| test(atom))
    }

    /// One that is true whenever this one may have no value. A false conjunct decides, and so does a true disjunct.
    pub fn faults(&self) -> Formula {
        match self.node() {
            Node::Maybe(Doubt { is_fault: true, .. }) => self.clone(),
            _ if !self.has_doubt() => false.into(),
            Node::All(parts) | Node::Any(parts) => {
                let open = self.clone().signed(matches!(self.node(), Node::All(_)));
                Formula::any(parts.iter().map(Formula::faults)) & open
            }
            Node::Exists(var, body) | Node::Forall(var, body) => Formula::exists(*var, body.faults()),
            Node::Natural(sum) => {
                Formula::any(sum.counts().map(|(count, _)| Formula::exists_all(&count.vars, count.test.faults())))
            }
            Node::Atom(..) | Node::Maybe(_) => false.into(),
        }
    }
}

impl Atom {
    /// The same atom about fewer forgotten columns, if the name stands in one of those and nowhere else.
    fn without_forgotten(&self, var: Var) -> Option<Formula> {
        let Predicate::Forgotten(relation, bits) = self.predicate else { return None };
        let (mut args, columns) = (self.args.clone(), Vec::from_iter((0..u64::BITS).filter(|at| bits >> at & 1 == 1)));
        let at = args.iter().position(|arg| arg.as_var() == Some(var))?;
        let column = columns[at.checked_sub(args.len() - columns.len())?];
        args.remove(at);
        let is_gone = args.iter().flat_map(Term::vars).all(|other| other != var);
        is_gone.then(|| Formula::atom(Predicate::Forgotten(relation, bits & !(1 << column)), args))
    }
}
