//! Makes a constant of each process that the text names. It stands for any one process of its set.

use super::Generaliser;
use super::flow::Uses;
use super::sorts::Sort;
use crate::lang::tla::expr::{Expr, Op};
use crate::lang::tla::options::Breadth;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::{Constant, Declared};
use crate::lang::tla::text::constants::{each_expr, elements, mentions};
use crate::lang::tla::text::givens::Given;
use crate::lang::tla::value::Value;

/// A text that names more processes than this is about just those.
const MAX_NAMED: usize = 8;

/// A value, with the constant of each named process in its place.
fn rebuilt(value: &Value, at: &Expr, named: &[(Value, usize)]) -> Expr {
    match (value, named.iter().find(|(process, _)| process == value)) {
        (_, Some(&(_, constant))) => Expr::new(Op::Constant(constant), [], at.place),
        (Value::Set(all), _) if mentions(value, &|it| named.iter().any(|(process, _)| process == it)) => {
            Expr::new(Op::Enumeration, all.iter().map(|it| rebuilt(it, at, named)), at.place)
        }
        _ => Expr::literal(value.clone(), at.place),
    }
}

impl Generaliser<'_> {
    /// A range that the text defines stays long enough to have each process that the text gives by its number.
    pub(super) fn keep_numbered(&mut self, uses: &Uses) {
        for c in self.with(Sort::Processes).into_iter().filter(|&c| !self.givens.0[c].is_declared) {
            let is_named = |it: &Value| matches!(*it, Value::Int(number) if uses.numbered.contains(&(c, number)));
            let is_fixed = self.givens.0[c].text.as_ref().is_some_and(Expr::is_ground);
            if let Some(last) = elements(&self.examples[c]).iter().rposition(is_named).filter(|_| is_fixed) {
                let size = self.constant(c).with(Op::Cardinality, []);
                self.spec.assumptions.push(self.number(c, last as i64).with(Op::Less, [size]));
            }
        }
    }

    /// An assumption that names a process is dropped, unless it limits the leaders that a counterexample may have.
    /// It must be true of the example.
    pub(super) fn name_processes(&mut self, breadth: Breadth) -> Result<(), Problem> {
        let processes = self.spec.examples.processes.clone();
        let processes = Vec::from_iter(processes.iter().filter(|it| !matches!(it, Value::Int(_))));
        let names = |op: &Op, process: &Value| matches!(op, Op::Literal(value) if mentions(value, &|it| it == process));
        let has_leaders = |it: &Expr| it.constants().into_iter().any(|c| self.sorts[c] == Sort::Leaders);
        let is_dropped =
            |it: &mut Expr| !has_leaders(it) && it.any(&|op| processes.iter().any(|process| names(op, process)));
        let lists = [&mut self.spec.assumptions, &mut self.spec.side_conditions];
        let dropped = Vec::from_iter(lists.into_iter().flat_map(|all| all.extract_if(.., is_dropped)));
        self.check_each(dropped.iter())?;
        let mut named = Vec::new();
        for &process in &processes {
            let mut place = None;
            each_expr(self.spec, &mut |root| {
                root.walk(&mut |it| place = place.or(names(&it.op, process).then_some(it.place)))
            });
            let Some(place) = place else { continue };
            if breadth == Breadth::Processes || named.len() == MAX_NAMED {
                return Err(place.problem("this names particular processes, so it has no meaning at other sizes"));
            }
            let homes =
                self.with(Sort::Processes).into_iter().filter(|&set| elements(&self.examples[set]).contains(process));
            let home = homes.min_by_key(|&set| elements(&self.examples[set]).len()).expect("a process is of some set");
            self.spec.caveats.push(format!("{process} is any one of {}", self.givens.0[home].declared.name));
            let (given, kind) =
                (Given::new(Declared { name: process.label(), place }, None), Constant::Process(self.constant(home)));
            named.push((process.clone(), self.add(given, Sort::Process, kind, Some(process.clone()))));
        }
        let image =
            |part: &Expr| if let Op::Literal(value) = &part.op { Some(rebuilt(value, part, &named)) } else { None };
        if !named.is_empty() {
            each_expr(self.spec, &mut |expr| *expr = expr.map(&image));
        }
        for (at, &(_, own)) in named.iter().enumerate() {
            let differs = |&(_, other): &(Value, usize)| {
                self.constant(own).with(Op::Eq, [self.constant(other)]).with(Op::Not, [])
            };
            let apart = Vec::from_iter(named[..at].iter().map(differs));
            self.spec.assumptions.extend(apart);
        }
        Ok(())
    }
}
