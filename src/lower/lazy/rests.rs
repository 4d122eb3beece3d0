//! Where a process can be, late in a fair run.
//!
//! It has crashed, or it takes no more steps, or it goes round a cycle. In the second case all its rules are disabled,
//! though all that must arrive has. In the third its next step is on a cycle, and has a guard that is true by then:
//! counters only rise, so each atom settles. A number of processes that a cycle changes is taken to be anything.

use super::control::{Catalogue, Control, Edge};
use super::may::class::Slot;
use super::may::fact::{Cond, Fact, Linear, Sending, Test, facts_among};
use super::may::interpreter::Interpreter;
use super::may::pace::Pace;
use super::slice::{Slice, Strand, Variables};
use crate::logic::normal::tidy;
use crate::source::Error;
use crate::system::expr::VariableId;
use crate::system::model::Statement;
use crate::system::value::Value;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

/// What a process can do for ever.
#[derive(Default)]
pub struct Cycles {
    /// The variables that such steps assign.
    pub variables: Variables,
    /// There is no such step, so each fair run halts.
    pub halts: bool,
}

impl Cycles {
    /// Takes all variables that some rule assigns, whatever the property reads.
    pub fn new(interpreter: &mut Interpreter) -> Result<Cycles, Error> {
        let (system, mut catalogue) = (interpreter.system, Catalogue::default());
        let assigned = |rule: usize| {
            let statements = system.rules[rule].statements().into_iter();
            statements.filter_map(|it| if let Statement::Assign(id, ..) = it { Some(*id) } else { None })
        };
        let slice = Slice::with_all_messages(system, (0..system.rules.len()).flat_map(assigned).collect());
        let (slice, mut rules) = (slice.closed(interpreter, &[]), BTreeSet::new());
        for strand in slice.strands(interpreter, &[], &[]) {
            let control = Control::new(interpreter, &mut catalogue, (&slice, &strand), &[])?;
            rules.extend(
                on_cycles(&control, &catalogue).into_iter().flatten().filter_map(|it| Some(it.deed.as_ref()?.0)),
            );
        }
        Ok(Cycles { halts: rules.is_empty(), variables: rules.into_iter().flat_map(assigned).collect() })
    }

    /// Gives each state of a strand's graph its guard. If there are cycles the strand must be the only one, since a
    /// process that goes round one may neglect all its other rules.
    pub fn add_rests(
        &self,
        interpreter: &mut Interpreter,
        catalogue: &mut Catalogue,
        (slice, strand): (&Slice, &Strand),
        control: &mut Control,
    ) -> Result<(), Error> {
        let (system, crashed) = (interpreter.system, Slot::Item(Value::Bool(true).into()));
        let touched = |&rule: &usize| (rule, slice.touched(interpreter, &system.rules[rule], &[]).unwrap_or_default());
        let rules: Vec<(usize, Variables)> = strand.rules.iter().map(touched).collect();
        let flag: Option<VariableId> = slice.crash_flag(interpreter).filter(|flag| strand.variables.contains(flag));
        let (spins, mut known, mut rests) = (on_cycles(control, catalogue), FxHashMap::default(), Vec::new());
        for ((slots, held), spins) in control.states.iter().zip(held(control, catalogue)).zip(spins) {
            let mut disabled = Vec::new();
            for (rule, touched) in &rules {
                let key = (*rule, Vec::from_iter(touched.iter().map(|id| &slots[id.0])), held.clone());
                if !known.contains_key(&key) {
                    known.insert(key.clone(), interpreter.may_be_disabled(&system.rules[*rule], slots, held.clone())?);
                }
                disabled.push(known[&key].clone());
            }
            let spins = spins.into_iter().filter(|_| !self.halts).map(|edge| catalogue.guards[edge.guard].clone());
            let rest = self.steady(interpreter, &Cond::any([Cond::all(disabled)].into_iter().chain(spins)));
            let rest = match flag {
                Some(flag) if slots[flag.0] == crashed => Cond::TRUE,
                Some(_) => Cond::all([interpreter.is_set(Fact::Doomed, false), rest]),
                None => rest,
            };
            rests.push(catalogue.guards.insert_full(tidy(&rest)).0);
        }
        control.rests = rests;
        Ok(())
    }

    /// Weakens a condition by the atoms that a cycle can change.
    fn steady(&self, interpreter: &mut Interpreter, cond: &Cond) -> Cond {
        if self.halts {
            return cond.clone();
        }
        cond.map(|atom: &Linear| {
            let flickers = facts_among(atom.vars()).any(|id| match interpreter.facts[id.0] {
                Fact::Processes { test: Test::Written { test, .. }, .. } => {
                    !interpreter.reads(test.0).variables.is_disjoint(&self.variables)
                }
                _ => false,
            });
            if flickers { Cond::TRUE } else { Cond::Atom(atom.clone()) }
        })
    }
}

/// For each state, the edges from it that a process may take infinitely often.
fn on_cycles<'c>(control: &'c Control, catalogue: &Catalogue) -> Vec<Vec<&'c Edge>> {
    let repeats = |from: usize, edge: &Edge| match catalogue.effects[edge.effect].pace {
        Pace::Plain => edge.to != from,
        Pace::Unseen => true,
        Pace::Climbing => false,
    };
    let each = control.edges.iter().enumerate().map(|(from, all)| all.iter().filter(|it| repeats(from, it)).collect());
    let (mut edges, mut graph): (Vec<Vec<&Edge>>, _) = (each.collect(), DiGraph::<(), (), usize>::default());
    edges.iter().for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.iter().enumerate().flat_map(|(from, all)| all.iter().map(move |it| (from, it.to))));
    let mut component = vec![0; edges.len()];
    for (at, states) in kosaraju_scc(&graph).into_iter().enumerate() {
        states.into_iter().for_each(|state| component[state.index()] = at);
    }
    edges.iter_mut().enumerate().for_each(|(from, all)| all.retain(|edge| component[edge.to] == component[from]));
    edges
}

/// For each state, the certificates that every path to it has needed. A process never loses one.
fn held(control: &Control, catalogue: &Catalogue) -> Vec<Arc<[Sending]>> {
    let mut held: Vec<Option<BTreeSet<&Sending>>> = vec![None; control.states.len()];
    held[..control.starts].fill(Some(BTreeSet::new()));
    let mut pending = Vec::from_iter(0..control.starts);
    while let Some(from) = pending.pop() {
        for edge in &control.edges[from] {
            let mut after =
                BTreeSet::from_iter(held[from].iter().flatten().copied().chain(&catalogue.effects[edge.effect].held));
            after.retain(|it| held[edge.to].as_ref().is_none_or(|known| known.contains(it)));
            if held[edge.to].as_ref() != Some(&after) {
                held[edge.to] = Some(after);
                pending.push(edge.to);
            }
        }
    }
    held.into_iter().map(|own| own.into_iter().flatten().cloned().collect()).collect()
}
