//! Parameters and configurations as the integers of a query.

use crate::automaton::ConfigVar::{Counter, Location};
use crate::automaton::{Automaton, Cond, CounterId, Derived, Linear, LocationId, Var};
use crate::smt::{Prop, Query, Sum, Sym, translate};
use indexmap::IndexSet;

/// A configuration in a query. `None` is 0.
#[derive(Clone, Default)]
pub struct Point {
    /// What the names of its integers end in.
    pub label: String,
    pub locations: Vec<Option<Sym>>,
    pub counters: Vec<Option<Sym>>,
}

impl Point {
    pub fn get(&self, var: Var) -> Option<Sym> {
        match var {
            Var::State(Location(id)) => self.locations[id.0],
            Var::State(Counter(id)) => self.counters[id.0],
            _ => None,
        }
    }

    pub fn sum(&self, var: Var) -> Sum {
        self.get(var).into_iter().collect()
    }
}

/// A query that declares the parameters and asserts the assumptions.
pub struct Frame<'a> {
    pub automaton: &'a Automaton,
    pub query: Query,
    pub params: Vec<Sym>,
    derived: Vec<Option<Sym>>,
}

impl<'a> Frame<'a> {
    /// `conds` are all the other conditions that the query will mention.
    pub fn new<'c>(automaton: &'a Automaton, mut query: Query, conds: impl Iterator<Item = &'c Cond>) -> Self {
        let symbols = &automaton.symbols;
        query.comment(|| "The parameters, and what is assumed of them.".into());
        // A single letter is no word of SMT-LIB.
        let name = |name: &String| if name.len() == 1 && name != "_" { name.clone() } else { format!("{name}@param") };
        let params = symbols.params.iter().map(|param| query.natural(|| name(param))).collect();
        let mut frame = Frame { automaton, query, params, derived: vec![None; symbols.derived.len()] };
        if !symbols.derived.is_empty() {
            let own = automaton.assumptions.iter().chain(&automaton.inits).flat_map(Cond::vars);
            conds
                .flat_map(Cond::vars)
                .chain(own)
                .collect::<IndexSet<_>>()
                .into_iter()
                .for_each(|var| frame.declare_quotient(var));
        }
        automaton.assumptions.iter().for_each(|cond| frame.require(cond, &Point::default()));
        frame
    }

    fn declare_quotient(&mut self, var: Var) {
        let symbols = &self.automaton.symbols;
        let Var::Derived(id) = var else { return };
        let (Derived::Quotient { dividend, divisor }, None) = (&symbols.derived[id.0], self.derived[id.0]) else {
            return;
        };
        dividend.vars().for_each(|inner| self.declare_quotient(inner));
        self.query.comment(|| symbols.show_var(var));
        let dividend = self.value(dividend, &Point::default());
        self.derived[id.0] = Some(self.query.quotient(dividend, *divisor, || format!("quotient.{}", id.0)));
    }

    /// Any configuration in which the variables that `zero` accepts are 0.
    pub fn point(&mut self, label: String, zero: impl Fn(Var) -> bool) -> Point {
        let symbols = &self.automaton.symbols;
        let mut declare =
            |var| (!zero(var)).then(|| self.query.natural(|| format!("{}@{label}", symbols.show_var(var))));
        let locations =
            (0..symbols.state.locations.len()).map(|i| declare(Var::State(Location(LocationId(i))))).collect();
        let counters = (0..symbols.state.counters.len()).map(|i| declare(Var::State(Counter(CounterId(i))))).collect();
        Point { label, locations, counters }
    }

    /// Any initial configuration. `zero` accepts only variables that are known to start at 0.
    pub fn initial(&mut self, zero: impl Fn(Var) -> bool) -> Point {
        self.query.comment(|| "Configuration 0 is initial. What is not declared is 0.".into());
        let point = self.point("0".into(), zero);
        self.automaton.inits.iter().for_each(|cond| self.require(cond, &point));
        point
    }

    pub fn value(&self, term: &Linear, point: &Point) -> Sum {
        let sym = |var| match var {
            Var::Param(id) => Some(self.params[id.0]),
            Var::Derived(id) => Some(self.derived[id.0].expect("the frame was told of every quotient")),
            Var::Unknown(_) => unreachable!("the engine is given no template"),
            state => point.get(state),
        };
        let terms = term.terms().iter().filter_map(|&(var, c)| Some((sym(var)?, c.into()))).collect();
        Sum { terms, constant: term.constant().into() }
    }

    pub fn atom(&self, term: &Linear, point: &Point) -> Prop {
        self.value(term, point).at_least(0)
    }

    pub fn holds(&self, cond: &Cond, point: &Point) -> Prop {
        translate(cond, &|term| self.atom(term, point))
    }

    pub fn require(&mut self, cond: &Cond, point: &Point) {
        self.query.require(self.holds(cond, point));
    }
}
