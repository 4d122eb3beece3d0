//! One case of a pinning, and its automaton for the facts that it tracks so far.

use super::assemble::Assembly;
use super::balance::{all_debits, lenient};
use super::control::{Catalogue, Control};
use super::may::Subject;
use super::may::class::{Class, Slot};
use super::may::fact::{Cond, Fact, FactId, Messages, Side, Test, facts_among};
use super::may::interpreter::{Interpreter, Scope, Source};
use super::pins::Plan;
use super::product::{Census, Product};
use super::rests::Cycles;
use super::slice::{Slice, Strand, Variables};
use super::tracking::Tracking;
use crate::automaton::{Automaton, Property};
use crate::logic::Ltl;
use crate::source::{Budget, Error, Stage};
use crate::system::model::Claim;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

pub struct Case<'a> {
    pub interpreter: Interpreter<'a>,
    pub plan: Plan<'a>,
    claim: &'a Claim,
    /// What a run of this case has if it breaks the property, and what its first state has.
    pub goal: Ltl<Cond>,
    first: Cond,
    /// For a liveness property.
    cycles: Option<Cycles>,
    pub tracked: BTreeSet<FactId>,
    /// Those among them that are only bounded, which is often enough. A loose number of senders counts a sender again
    /// and again, and so needs no flag. A loose number of processes moves only one way, and a loose debit is left out
    /// of its balance, so that schemas cover them.
    pub loose: BTreeSet<FactId>,
    pub catalogue: Catalogue,
    /// The graphs of the last turn. A strand without variables has one for each of its edges.
    graphs: FxHashMap<Strand, Vec<Arc<Control>>>,
    counts: FxHashMap<(FactId, Strand), Arc<Vec<Cond>>>,
    pub lowered: Option<Arc<Lowered>>,
}

/// How far a case was refined at some moment.
pub struct Checkpoint {
    tracked: BTreeSet<FactId>,
    loose: BTreeSet<FactId>,
    lowered: Option<Arc<Lowered>>,
}

pub struct Lowered {
    pub product: Product,
    pub assembly: Assembly,
    /// With the property.
    pub automaton: Arc<Automaton>,
}

impl<'a> Case<'a> {
    /// At first it tracks only what the goal and the first state need.
    pub fn new(subject: &'a Subject, claim: &'a Claim, plan: Plan<'a>, budget: &Budget) -> Result<Case<'a>, Error> {
        let mut interpreter = Interpreter::new(subject, plan.domain.clone(), budget);
        let start = Scope { at_start: true, ..Scope::default() };
        let (mut ways, mut cycles) = (Vec::new(), None);
        interpreter.is_liveness = claim.is_liveness();
        let mut goal_of = |it: &mut Interpreter<'a>, scope: &mut Scope| {
            if !it.is_liveness {
                return it.may_ever(&claim.formula, claim.sought(), scope);
            }
            // A case that no run is of needs no graph.
            let loose = simplified(it.may_end(&claim.formula, claim.sought(), false, scope)?);
            if cycles.is_none() && loose != Ltl::State(Cond::FALSE) {
                cycles = Some(Cycles::new(it)?);
            }
            it.may_end(&claim.formula, claim.sought(), cycles.as_ref().is_some_and(|it| it.halts), scope)
        };
        for naming in &plan.namings {
            let each = plan.named.iter().zip(naming);
            let bound =
                each.map(|(it, class)| (it.id, interpreter.item(class.clone(), Source::Parameter(it.id)))).collect();
            ways.push(goal_of(&mut interpreter, &mut Scope { bound, ..start.clone() })?);
        }
        let mut goal = simplified(Ltl::Or(ways));
        if !plan.events.is_empty() && plan.domain.pin.is_some() {
            goal = simplified(Ltl::And(vec![goal, Ltl::State(interpreter.is_set(Fact::Pinned, true)).eventually()]));
        }
        let inits = subject.system.inits.iter().map(|init| interpreter.may(init, true, &mut start.clone()));
        let first = Cond::all(inits.collect::<Result<Vec<_>, _>>()?);
        let tracked = facts_among(goal.states().into_iter().chain([&first]).flat_map(Cond::vars)).collect();
        let (loose, (catalogue, graphs, counts)) = (all_debits(&interpreter, goal.states()), Default::default());
        Ok(Case {
            interpreter,
            plan,
            claim,
            goal,
            first,
            cycles,
            tracked,
            loose,
            catalogue,
            graphs,
            counts,
            lowered: None,
        })
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { tracked: self.tracked.clone(), loose: self.loose.clone(), lowered: self.lowered.clone() }
    }

    pub fn restore(&mut self, Checkpoint { tracked, loose, lowered }: Checkpoint) {
        (self.tracked, self.loose, self.lowered) = (tracked, loose, lowered);
    }

    /// Whether no run is of this case, whatever the rules do.
    pub fn is_void(&self) -> bool {
        self.goal == Ltl::State(Cond::FALSE)
    }

    /// Tracks each fact, or tracks it strictly if it was loose, and says whether that has changed anything.
    pub fn track(&mut self, facts: impl IntoIterator<Item = FactId>) -> bool {
        let (mut has_changed, debits) = (false, all_debits(&self.interpreter, &self.catalogue.guards));
        for id in facts {
            let is_new = self.tracked.insert(id);
            has_changed |= is_new || self.loose.remove(&id);
            let can_be_loose = self.lasts(id) || self.can_go_one_way(id) || debits.contains(&id);
            self.loose.extend((is_new && can_be_loose).then_some(id));
        }
        self.lowered.take_if(|_| has_changed);
        has_changed
    }

    /// The debits that the goal leaves out.
    pub fn loose_in_goal(&self) -> BTreeSet<FactId> {
        &all_debits(&self.interpreter, self.goal.states()) & &self.loose
    }

    /// Whether it is a number of processes that guards read from its own side only.
    fn can_go_one_way(&self, id: FactId) -> bool {
        let fact = &self.interpreter.facts[id.0];
        matches!(fact, Fact::Processes { test: Test::Written { .. }, at_start: false, .. })
            && !self.interpreter.is_liveness
    }

    /// Whether it is a number of senders whose flag a process would most likely keep for good, and that may be too high.
    fn lasts(&self, id: FactId) -> bool {
        let Fact::Senders(Messages { shapes, side: Side::Most }, _) = &self.interpreter.facts[id.0] else {
            return false;
        };
        let is_summary = |class: &Class| {
            !matches!(class, Class::One(_)) && class.rank().is_some_and(|rank| self.plan.domain.is_summary(rank))
        };
        shapes.iter().all(|shape| shape.fields.iter().flatten().any(is_summary))
    }

    /// Tracks each fact of a guard that passes the test, also in the guards that this brings into the slice.
    pub fn track_all(&mut self, test: impl Fn(&Interpreter, FactId) -> bool) -> Result<(), Error> {
        loop {
            self.controls()?;
            let facts: BTreeSet<FactId> = facts_among(self.catalogue.guards.iter().flat_map(Cond::vars)).collect();
            if !self.track(Vec::from_iter(
                facts.into_iter().filter(|&id| !self.tracked.contains(&id) && test(&self.interpreter, id)),
            )) {
                return Ok(());
            }
        }
    }

    /// The control graphs of the slice, of which the last has no edge, and the censuses over them.
    fn controls(&mut self) -> Result<(Vec<Arc<Control>>, Vec<Census>), Error> {
        let (interpreter, events) = (&mut self.interpreter, &self.plan.events);
        let (cycles, width) = (self.cycles.as_ref(), interpreter.system.variables.len());
        let slice = Slice::new(interpreter, &self.tracked, events, cycles.map(|it| &it.variables));
        let tests = self.tracked.iter().filter_map(|&id| match &interpreter.facts[id.0] {
            Fact::Processes { test, side, at_start } => Some((id, test.clone(), *side, *at_start)),
            _ => None,
        });
        let tests: Vec<_> = tests.collect();
        let tested: Vec<Variables> = tests.iter().map(|(_, test, ..)| slice.tested(interpreter, test)).collect();
        let (mut controls, mut homes, mut old) = (Vec::new(), Vec::new(), std::mem::take(&mut self.graphs));
        let strands = match cycles {
            Some(Cycles { halts: false, .. }) => vec![slice.whole(interpreter)],
            _ => slice.strands(interpreter, &tested, events),
        };
        for strand in strands {
            let graphs = match old.remove(&strand) {
                Some(graphs) => graphs,
                None => {
                    let mut whole = Control::new(interpreter, &mut self.catalogue, (&slice, &strand), events)?;
                    if let Some(cycles) = cycles {
                        cycles.add_rests(interpreter, &mut self.catalogue, (&slice, &strand), &mut whole)?;
                    }
                    let graphs =
                        if strand.variables.is_empty() { whole.split(&mut self.catalogue) } else { vec![whole] };
                    graphs.into_iter().map(Arc::new).collect()
                }
            };
            homes.push((strand.clone(), controls.len()));
            controls.extend(graphs.iter().cloned());
            self.graphs.insert(strand, graphs);
        }
        let mut censuses = Vec::new();
        for ((fact, test, side, at_start), variables) in tests.into_iter().zip(tested) {
            let (strand, home) =
                homes.iter().find(|(it, _)| !it.variables.is_disjoint(&variables)).cloned().unwrap_or_else(|| {
                    controls.push(Arc::new(Control::still(width, Vec::new())));
                    (Strand::default(), controls.len() - 1)
                });
            let key = (fact, strand);
            if !self.counts.contains_key(&key) {
                let each =
                    controls[home].states.iter().map(|slots: &Vec<Slot>| interpreter.counts_in(&test, side, slots));
                self.counts.insert(key.clone(), Arc::new(each.collect::<Result<_, _>>()?));
            }
            let counts = self.counts[&key].clone();
            self.tracked.extend(facts_among(counts.iter().flat_map(Cond::vars)));
            censuses.push(Census { fact, home, counts, at_start });
        }
        controls.push(Arc::new(Control::still(width, Vec::new())));
        Ok((controls, censuses))
    }

    pub fn lower(&mut self, budget: &Budget) -> Result<&Lowered, Error> {
        if self.lowered.is_none() {
            budget.enter(Stage::Lowering)?;
            self.interpreter.budget = budget.clone();
            let (controls, censuses) = self.controls()?;
            let tracking = Tracking::new(&self.interpreter, &self.catalogue, &self.tracked, &self.loose);
            let product = Product::new(&self.interpreter, controls, censuses, tracking)?;
            let mut assembly = Assembly::new(&self.interpreter, &product, &self.loose)?;
            let mut automaton = std::mem::take(&mut assembly.automaton);
            automaton.inits.extend(Some(assembly.translate(&self.first)?).filter(|it| it.as_bool() != Some(true)));
            let (formula, claim) = (
                self.goal
                    .try_map(&mut |cond| assembly.translate(&lenient(&self.interpreter, &self.loose, cond)))?
                    .negated(),
                self.claim,
            );
            let position = Some(self.interpreter.subject.source.position(claim.span.start));
            automaton.properties.push(Property { name: claim.name.clone(), formula, role: claim.role, position });
            tracing::debug!(
                facts = self.tracked.len(),
                states = product.parts.iter().map(|part| part.nodes.len()).sum::<usize>(),
                locations = assembly.locations.len(),
                rules = automaton.rules.len(),
                "lowered"
            );
            self.lowered = Some(Arc::new(Lowered { product, assembly, automaton: Arc::new(automaton) }));
        }
        Ok(self.lowered.as_ref().expect("it has just been made"))
    }
}

/// The same formula with as few parts as is plain: conditions are joined, and so are the options under `eventually`.
fn simplified(formula: Ltl<Cond>) -> Ltl<Cond> {
    let (needs_all, parts) = match formula {
        Ltl::And(parts) => (true, parts),
        Ltl::Or(parts) => (false, parts),
        Ltl::Eventually(inner) => match simplified(*inner) {
            Ltl::State(cond) if cond.as_bool().is_some() => return Ltl::State(cond),
            inner => return inner.eventually(),
        },
        other => return other,
    };
    let (mut now, mut later, mut others) = (Vec::new(), Vec::new(), IndexSet::new());
    for part in parts.into_iter().map(simplified) {
        match part {
            Ltl::State(cond) => now.push(cond),
            Ltl::Eventually(inner) if !needs_all => later.push(*inner),
            other => _ = others.insert(other),
        }
    }
    others.extend((!later.is_empty()).then(|| simplified(Ltl::Or(later)).eventually()));
    let now = if needs_all { Cond::all(now) } else { Cond::any(now) };
    match now.as_bool() {
        _ if others.is_empty() => return Ltl::State(now),
        Some(truth) if truth != needs_all => return Ltl::State(now),
        Some(_) => {}
        None => _ = others.shift_insert(0, Ltl::State(now)),
    }
    let join = if needs_all { Ltl::And } else { Ltl::Or };
    <[_; 1]>::try_from(Vec::from_iter(others)).map_or_else(join, |[only]| only)
}
