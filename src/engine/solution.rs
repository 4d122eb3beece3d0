//! Reads a run's numbers off a solution of the kernel's query.

use crate::automaton::Linear;
use crate::automaton::run::Config;
use crate::kernel::encode::Encoding;
use crate::kernel::frame::{Frame, Point};
use crate::smt::{Model, Sum, Sym};

impl Point {
    pub fn config(&self, model: &Model) -> Config {
        let values = |syms: &[Option<Sym>]| syms.iter().map(|sym| sym.map_or(0, |sym| model.get(sym))).collect();
        Config { locations: values(&self.locations), counters: values(&self.counters) }
    }
}

impl Frame<'_> {
    pub fn param_values(&self, model: &Model) -> Vec<i64> {
        self.params.iter().map(|&sym| model.get(sym)).collect()
    }

    /// Whether the solution makes an atom true at a configuration.
    pub fn is_true(&self, term: &Linear, point: &Point, model: &Model) -> bool {
        model.eval(&self.value(term, point)) >= 0
    }
}

impl Encoding<'_, '_> {
    /// How many steps the run has.
    pub fn length(&self) -> Sum {
        self.segments.iter().flat_map(|segment| &segment.fired).map(|&(_, count)| count).collect()
    }
}
