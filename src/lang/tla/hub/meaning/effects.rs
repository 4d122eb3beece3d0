//! What a case changes: which cells get a new value, and which rows come and go.

use super::action::Case;
use super::eval::Evaluator;
use super::layout::{Demand, Demands, Kind, Layout};
use super::sym::{Sym, recast};
use crate::lang::tla::expr::Op;
use crate::lang::tla::hub::logic::{Atom, Bound, Doubt, Formula, Known, Predicate, Solved, Term, Var, close, solve};
use crate::lang::tla::hub::shape::{Shape, admit};
use crate::lang::tla::problem::Place;
use crate::lang::tla::value::Value;
use std::cell::RefCell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deed {
    /// The cell gets this one of its shapes.
    Set(usize, usize),
    Add(usize),
    /// The relation loses a row.
    Remove(usize),
}

/// A deed, for each way to give values to the names so that the condition is true. The terms are the indices of its
/// spot, and then the leaves of the value.
#[derive(Clone, Debug)]
pub struct Change {
    pub deed: Deed,
    pub vars: Vec<Var>,
    pub cond: Formula,
    pub terms: Vec<Term>,
}

impl Change {
    /// That it is made with terms that pass a test. The test may have any names, those of the change too.
    pub fn is_made(&self, test: impl FnOnce(&[Term]) -> Formula) -> Formula {
        let vars = Vec::from_iter(self.vars.iter().map(|var| Var::new(var.sort)));
        let names = Vec::from_iter(vars.iter().map(|&var| Term::from(var)));
        let image = |term: &Term| Some(names[self.vars.iter().position(|&var| term.as_var() == Some(var))?].clone());
        let terms = Vec::from_iter(self.terms.iter().map(|term| term.map(&image)));
        Formula::exists_all(&vars, self.cond.at(&self.vars, &names) & test(&terms))
    }
}

impl Deed {
    pub fn spot(self) -> usize {
        match self {
            Deed::Set(cell, _) => cell,
            Deed::Add(relation) | Deed::Remove(relation) => Layout::spot_of(relation),
        }
    }
}

#[derive(Default)]
pub struct Effects {
    pub changes: Vec<Change>,
    /// When a new value may be none.
    pub faults: Vec<Formula>,
    /// What the layout lacks. If it lacks anything, the rest is of no use.
    pub demands: Demands,
}

/// Some indices of a spot.
#[derive(Clone)]
struct Target {
    spot: usize,
    vars: Vec<Var>,
    cond: Formula,
}

struct Writer<'a> {
    evaluator: &'a Evaluator<'a>,
    guard: &'a Formula,
    /// It has the guard.
    known: Known,
    place: Place,
    is_step: bool,
    effects: Effects,
}

impl Evaluator<'_> {
    pub fn effects(&self, case: &Case, is_step: bool) -> Effects {
        let mut writer = Writer {
            evaluator: self,
            guard: &case.guard,
            known: self.known(),
            place: case.place,
            is_step,
            effects: Effects::default(),
        };
        writer.known.add(&case.guard.without_faults());
        for (spot, value) in if is_step { &case.env.next } else { &case.env.now }.iter().enumerate() {
            let none = Sym::fault(case.place, "this does not always give every variable a value");
            writer.store(&Target { spot, vars: Vec::new(), cond: true.into() }, value.as_ref().unwrap_or(&none));
            let faults = value.iter().map(|value| writer.known.simplify(&self.faults_in(value, case.place)));
            writer.effects.faults.extend(faults);
        }
        writer.effects
    }
}

impl Writer<'_> {
    fn demand(&mut self, spot: usize, demand: Demand) {
        self.effects.demands.push((spot, demand));
    }

    fn indices(target: &Target) -> Vec<Term> {
        target.vars.iter().map(|&var| var.into()).collect()
    }

    fn is_old(target: &Target, value: &Sym) -> bool {
        matches!(value, Sym::Stored(spot, indices) if *spot == target.spot && **indices == Writer::indices(target))
    }

    /// The sets that a set is the union of.
    fn united(set: &Sym) -> Vec<&Sym> {
        if let Sym::Lazy(Op::Union, parts, _) = set {
            parts.iter().flat_map(Writer::united).collect()
        } else {
            vec![set]
        }
    }

    /// Notes when a condition has no value, and gives it for when it has one.
    fn checked(&mut self, bound: &[Bound], cond: Formula) -> Formula {
        self.effects.faults.push(close(bound, self.known.simplify(&cond.faults())));
        self.known.simplify(&cond.without_faults())
    }

    fn store(&mut self, target: &Target, value: &Sym) {
        let (evaluator, place, layout) = (self.evaluator, self.place, self.evaluator.layout);
        let bound: Vec<Bound> = target.vars.iter().copied().map(Bound::Var).collect();
        let demands = RefCell::default();
        let typed = |key: &Value, value: &Sym| evaluator.in_field(key, value, place, &demands);
        match (value, &layout[target.spot].kind) {
            (Sym::Cases(cases), _) => {
                for (cond, value) in cases.iter() {
                    let cond = self.checked(&bound, target.cond.clone() & cond.clone());
                    if !solve(
                        &mut self.known,
                        Solved { vars: target.vars.clone(), cond: cond.clone(), terms: Vec::new() },
                    )
                    .is_empty()
                    {
                        self.store(&Target { cond, ..target.clone() }, value);
                    }
                }
            }
            (Sym::Unknown(doubt), _) if doubt.is_fault => {
                _ = self.checked(&bound, target.cond.clone() & (*doubt).into())
            }
            _ if Writer::is_old(target, value) => {}
            (_, Kind::Empty) => self.demand(target.spot, self.kind_for(target, value)),
            (_, Kind::Function(entries)) if evaluator.is_function(value) && self.keeps_domain(target, value) => {
                for &spot in entries {
                    let (entry, mut vars) = (&layout[spot], target.vars.clone());
                    vars.extend(entry.indices[vars.len()..].iter().map(|it| Var::new(it.sort)));
                    let mut inner = Target { spot, vars, cond: target.cond.clone() };
                    let terms = Writer::indices(&inner);
                    inner.cond = inner.cond & entry.entry.instance(&entry.indices, &terms);
                    let key = evaluator.of_shape(
                        &entry.keys[entry.keys.len() - 1],
                        &mut terms[target.vars.len()..].iter().cloned(),
                        Doubt::OPEN,
                    );
                    self.store(&inner, &evaluator.at(value, &key, place));
                }
            }
            (_, Kind::Set(shapes)) if evaluator.is_set(value) => {
                // No element can be shown to equal itself if it is not followed, so those that stay are told by their place.
                let (old, new): (Vec<_>, Vec<_>) =
                    Writer::united(value).into_iter().partition(|it| Writer::is_old(target, it));
                let (keeps_all, new) =
                    (!old.is_empty(), if shapes.iter().all(Shape::is_known) { vec![value] } else { new });
                for it in new.iter().flat_map(|it| evaluator.elements(it, place)) {
                    for (cond, shape, terms) in it.value.forms_with(None, &typed) {
                        self.write(target, &it.bound, (it.cond.clone() & cond, shape, terms));
                    }
                }
                if self.is_step && !keeps_all {
                    (0..shapes.len()).for_each(|shape| self.remove(target, shape, value));
                }
            }
            (_, &Kind::Index(index)) if self.is_index(target, index, value) => {}
            (_, Kind::Cell(_)) => {
                value.forms_with(None, &typed).into_iter().for_each(|form| self.write(target, &[], form))
            }
            _ => self.demand(target.spot, Demand::Cell),
        }
        self.effects.demands.extend(demands.take());
    }

    /// Whether a value is surely this one of the indices that it is stored at.
    fn is_index(&self, target: &Target, index: usize, value: &Sym) -> bool {
        if !matches!(value, Sym::Item(_) | Sym::Number(_)) {
            return false;
        }
        let is_it = self.evaluator.equal(value, &Term::from(target.vars[index]).into(), self.place);
        let problem = Solved { vars: target.vars.clone(), cond: target.cond.clone() & !is_it, terms: Vec::new() };
        solve(&mut self.known.clone(), problem).is_empty()
    }

    /// A function is cut into its entries if its domain is the same in all states.
    fn kind_for(&self, target: &Target, value: &Sym) -> Demand {
        let (evaluator, place) = (self.evaluator, self.place);
        if let Some(index) = (0..target.vars.len()).find(|&index| self.is_index(target, index, value)) {
            return Demand::Index(index);
        } else if !evaluator.is_function(value) {
            return if evaluator.is_set(value) { Demand::Set } else { Demand::Cell };
        }
        let (domain, mut keys, own) =
            (evaluator.domain(value, place), Vec::new(), &evaluator.layout[target.spot].indices);
        for (_, shape, _) in evaluator.elements(&domain, place).iter().flat_map(|it| it.value.forms()) {
            admit(&mut keys, &shape);
        }
        let entry = |key: Shape| {
            let vars: Vec<Var> = key.leaves().into_iter().map(Var::new).collect();
            let sym = evaluator.of_shape(&key, &mut vars.iter().map(|&var| var.into()), Doubt::OPEN);
            let is_in =
                evaluator.contains(&domain, &sym, place).instance(&target.vars, &evaluator.layout[target.spot].terms());
            let is_in = evaluator.known().simplify(&is_in);
            let is_constant = !is_in.has_doubt()
                && !is_in.has_atom(|atom| atom.cells().next().or(atom.relation()).is_some() || atom.set().is_some())
                && is_in.free().all(|var| vars.contains(&var) || own.contains(&var));
            (is_constant && (key.is_known() || key.as_slot().is_some())).then_some((key, vars, is_in))
        };
        keys.into_iter().map(entry).collect::<Option<_>>().map_or(Demand::Cell, Demand::Function)
    }

    fn keeps_domain(&mut self, target: &Target, value: &Sym) -> bool {
        let (evaluator, place) = (self.evaluator, self.place);
        let old = evaluator.domain(&evaluator.read(target.spot, &Writer::indices(target)), place);
        let differs = target.cond.clone() & !evaluator.equal(&old, &evaluator.domain(value, place), place);
        solve(&mut self.known, Solved { vars: target.vars.clone(), cond: differs.without_faults(), terms: Vec::new() })
            .is_empty()
    }

    /// Stores one form of a value in a cell, or adds it to a set.
    fn write(&mut self, target: &Target, more: &[Bound], (cond, shape, leaves): super::sym::Form) {
        let (layout, spot, indices) = (self.evaluator.layout, target.spot, Writer::indices(target));
        let bound: Vec<Bound> = target.vars.iter().copied().map(Bound::Var).chain(more.iter().copied()).collect();
        let ((vars, sets), cond) = (Bound::split(&bound), self.checked(&bound, target.cond.clone() & cond));
        let place = layout[spot].place_for(&shape);
        let leaves = place
            .and_then(|at| recast(&shape, &leaves, &layout[spot].shapes()[at]))
            .map(|(_, terms)| terms)
            .unwrap_or_default();
        let problem = Solved { vars, cond: close(&sets, cond), terms: [&indices[..], &leaves].concat() };
        for Solved { vars, cond, terms } in solve(&mut self.known, problem) {
            let Some(at) = place else { return self.demand(spot, Demand::Shape(self.widened(shape))) };
            let (deed, is_old) = if let Kind::Set(_) = layout[spot].kind {
                let relation = Layout::relation(spot, at);
                (Deed::Add(relation), Formula::atom(Predicate::Has(relation), terms.clone()))
            } else {
                let (indices, leaves) = terms.split_at(indices.len());
                let old: Vec<Term> =
                    layout.payloads(spot, at).into_iter().map(|it| Term::Payload(it, indices.into())).collect();
                (Deed::Set(spot, at), layout.has_shape(spot, at, indices) & Formula::all_equal(&old, leaves))
            };
            if !self.is_step || !self.known.given(&cond, &!is_old).is(false) {
                self.effects.changes.push(Change { deed, vars, cond, terms });
            }
        }
    }

    /// A number that the guard compares with the last round is a round. That would turn out anyway, some passes later.
    fn widened(&self, shape: Shape) -> Shape {
        let is_it = |atom: &Atom| matches!((&atom.predicate, &atom.args[..], &shape), (Predicate::Within, [Term::Number(a)], Shape::Literal(Value::Int(b))) if a == b);
        if self.guard.has_atom(is_it) { Shape::Round } else { shape }
    }

    fn remove(&mut self, target: &Target, shape: usize, value: &Sym) {
        let (evaluator, relation) = (self.evaluator, Layout::relation(target.spot, shape));
        let shape = evaluator.layout.shape_of(relation);
        let leaves: Vec<Var> = shape.leaves().into_iter().map(Var::new).collect();
        let element = evaluator.of_shape(shape, &mut leaves.iter().map(|&var| var.into()), Doubt::OPEN);
        let vars = [&target.vars[..], &leaves].concat();
        let terms: Vec<Term> = vars.iter().map(|&var| var.into()).collect();
        let is_lost =
            Formula::atom(Predicate::Has(relation), terms.clone()) & !evaluator.contains(value, &element, self.place);
        let problem = Solved { vars, cond: (target.cond.clone() & is_lost).without_faults(), terms };
        let change = |Solved { vars, cond, terms }| Change { deed: Deed::Remove(relation), vars, cond, terms };
        let losses = solve(&mut self.known, problem);
        if !losses.is_empty() && evaluator.layout.has_subsets(target.spot) {
            self.demand(target.spot, Demand::Shrink);
        }
        self.effects.changes.extend(losses.into_iter().map(change));
    }
}
