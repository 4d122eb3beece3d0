//! What is kept of a set or a function in a field, such as the votes of a certificate inside a message.
//!
//! Its value is not stored. What is stored is that it is part of a set which only grows; or else its type, if a property
//! gives the field one; or else the shapes of its elements. Whoever reads the message then gets some one set of that kind. So a check that it has a quorum of votes, each
//! of which has been sent, can pass only if a quorum has sent such votes.

use super::eval::Evaluator;
use super::layout::{Demand, Demands, Kind};
use super::sym::{Elements, Env, Sym};
use crate::lang::tla::expr::Op;
use crate::lang::tla::hub::logic::{Bound, Doubt, Formula, Predicate, SetId, Term, Var};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::problem::Place;
use crate::lang::tla::value::Value;
use std::cell::RefCell;

impl Evaluator<'_> {
    /// The shapes that a set or a function can have in this field, each with when it has it. Whether a value has the
    /// field's type is asked here, so whatever is read with that shape has it.
    pub fn in_field(
        &self,
        key: &Value,
        value: &Sym,
        place: Place,
        demands: &RefCell<Demands>,
    ) -> Vec<(Formula, Shape)> {
        if let Some(whole) = self.whole(value) {
            return vec![(true.into(), Shape::Held(whole))];
        }
        let Some(at) = self.types.iter().position(|(other, _)| other == key) else {
            return vec![(true.into(), self.held(key, value, place, demands).unwrap_or(Shape::Unknown))];
        };
        let fits = self.contains(&self.eval(&self.types[at].1, &Env::default()), value, place);
        let fits = self.known().simplify(&fits.without_faults());
        vec![(fits.clone(), Shape::Typed(at)), (!fits, Shape::Unknown)]
    }

    /// The shape of a set, as far as that asks nothing of the layout.
    pub fn as_held(&self, set: &Sym) -> Shape {
        let spot = if let Sym::Held(_, spot) = set { Some(*spot) } else { self.whole(set) };
        spot.map_or(Shape::Unknown, Shape::Held)
    }

    /// A spot that only grows, if the form of a set shows that it is a subset of that.
    fn whole(&self, set: &Sym) -> Option<usize> {
        match set {
            Sym::Stored(spot, _) => Some(*spot).filter(|&spot| self.layout[spot].only_grows && self.is_set(set)),
            Sym::Subset(_, whole) => self.whole(whole),
            Sym::Lazy(Op::Filter(_) | Op::Difference, args, _) => self.whole(&args[0]),
            Sym::Lazy(Op::Intersection, args, _) => args.iter().find_map(|it| self.whole(it)),
            Sym::Lazy(Op::Union, args, _) => self.whole(&args[0]).filter(|&it| self.whole(&args[1]) == Some(it)),
            _ => None,
        }
    }

    /// The shape of a set in a field, which must then have room for each of its elements.
    fn held(&self, key: &Value, set: &Sym, place: Place, demands: &RefCell<Demands>) -> Option<Shape> {
        let field = *self.layout.fields.get(key)?;
        match set {
            _ if !self.is_set(set) => return None,
            Sym::Held(_, own) if *own == field => return Some(Shape::Held(field)),
            // Its elements can hold sets like itself, without end.
            Sym::Held(_, own) => self.admit(field, self.layout[*own].shapes().iter().cloned(), demands),
            _ => {
                let inner = |key: &Value, value: &Sym| self.in_field(key, value, place, demands);
                let forms = self.elements(set, place).into_iter().flat_map(|it| it.value.forms_with(None, &inner));
                self.admit(field, Vec::from_iter(forms.map(|(_, shape, _)| shape)).into_iter(), demands);
            }
        }
        Some(Shape::Held(field))
    }

    fn admit(&self, field: usize, shapes: impl Iterator<Item = Shape>, demands: &RefCell<Demands>) {
        let missing = shapes.filter(|shape| self.layout[field].place_for(shape).is_none());
        demands.borrow_mut().extend(missing.map(|shape| (field, Demand::Shape(shape))));
    }

    /// The elements of a [`Sym::Held`].
    pub fn held_elements(&self, set: SetId, field: usize, place: Place) -> Vec<Elements> {
        let each = self.layout[field].shapes().iter().map(|shape| {
            let it = self.any_of(shape, Doubt::at(place, "the set in this field has elements that are not followed"));
            let leaves = Bound::split(&it.bound).0.into_iter().map(Term::from).collect();
            it.given(Formula::atom(Predicate::In(set, shape.clone()), leaves))
        });
        each.collect()
    }

    /// All values of a shape.
    pub fn any_of(&self, shape: &Shape, doubt: Doubt) -> Elements {
        let vars = Vec::from_iter(shape.leaves().into_iter().map(Var::new));
        self.with_sets(shape, &mut vars.clone().into_iter().map(Term::from), doubt).for_each(vars)
    }

    /// The value of a shape that has these leaves, with a name for each set in it.
    pub fn with_sets(&self, shape: &Shape, leaves: &mut dyn Iterator<Item = Term>, doubt: Doubt) -> Elements {
        let mut sets = Vec::new();
        let value = self.filled(shape, leaves, doubt, &mut Some(&mut sets));
        Elements { bound: sets.into_iter().map(Bound::Unseen).collect(), ..Elements::one(value) }
    }

    /// The same, where each use of a set is left open by itself.
    pub fn of_shape(&self, shape: &Shape, leaves: &mut dyn Iterator<Item = Term>, doubt: Doubt) -> Sym {
        self.filled(shape, leaves, doubt, &mut None)
    }

    /// Each set gets a name if there is a list for those.
    fn filled(
        &self,
        shape: &Shape,
        leaves: &mut dyn Iterator<Item = Term>,
        doubt: Doubt,
        sets: &mut Option<&mut Vec<SetId>>,
    ) -> Sym {
        let mut name = || {
            let (sets, new) = (sets.as_mut()?, SetId::fresh());
            sets.push(new);
            Some(new)
        };
        match shape {
            Shape::Literal(value) => value.into(),
            Shape::Table(items) => {
                Sym::Table(items.iter().map(|(key, it)| (key.clone(), self.filled(it, leaves, doubt, sets))).collect())
            }
            Shape::Unknown => Sym::Unknown(doubt),
            &Shape::Held(spot) => match name().filter(|_| matches!(self.layout[spot].kind, Kind::Set(_))) {
                Some(name) if self.layout[spot].only_grows => Sym::Subset(name, Sym::Stored(spot, [].into()).into()),
                Some(name) => Sym::Held(name, spot),
                None => Sym::Unknown(doubt),
            },
            &Shape::Typed(at) => {
                let set = &self.types[at].1;
                let part = |at: usize| self.eval(&set.args[at], &Env::default()).without_faults();
                match (set.op == Op::Powerset).then(name) {
                    Some(Some(name)) => Sym::Subset(name, part(0).into()),
                    Some(None) => Sym::Lazy(Op::Intersection, [part(0), Sym::Unknown(doubt)].into(), None),
                    None => Sym::Mapping([part(0), part(1)].into(), doubt),
                }
            }
            _ => leaves.next().expect("there is a term for each leaf").into(),
        }
    }
}
