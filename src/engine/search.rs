//! The search of the schema tree: close a node by `unsat`, or find a run in it, or split it.
//! Once a run is known, the same search goes on below its parameters, and so shrinks it.

use super::exact;
use super::flips::can_flip;
use super::invariant;
use super::order::{self, Sizes};
use super::question::{Question, Shortcuts, Want};
use super::schedule::schedule;
use crate::automaton::run::{self, Instance, Run};
use crate::automaton::{Cond, Linear, RuleId};
use crate::kernel::certificate::Certificate;
use crate::kernel::encode::Encoding;
use crate::kernel::flips;
use crate::kernel::flow::Kind;
use crate::kernel::induction;
use crate::kernel::schema::{Schema, Tree};
use crate::kernel::slice::{AtomIndex, Slice};
use crate::logic::search::Size;
use crate::smt::{Model, Prop, Query, Solver, Stop, Sum};
use crate::source::Budget;
use rustc_hash::{FxHashMap, FxHashSet};

/// The states that exhaustive search may visit, over all the sizes at which it helps one property.
const EXPLORED_STATES: usize = 400_000;

/// How many sizes are searched exhaustively for one schema, or for an automaton that is not monotone.
const EXPLORED_SIZES: usize = 40;

/// A peek searches so many sizes, and so many states of each.
const PEEKED_SIZES: usize = 3;
const PEEKED_STATES: usize = 2_000;

/// With fewer atoms than this, the whole tree of schemas is small.
pub const FEW_ATOMS: usize = 5;

pub struct SchemaSearch<'a> {
    question: Question<'a>,
    budget: &'a Budget,
    /// The run with the least parameters so far. It has been replayed.
    pub best: Option<Run>,
    /// The least parameters that are neither refuted nor known to have a run, among the schemas given up on.
    pub undecided: Option<Vec<i64>>,
    /// No run has parameters below these.
    floor: Option<Vec<i64>>,
    /// For each size that was searched exhaustively, whether that showed it to have no run.
    explored: FxHashMap<Vec<i64>, bool>,
    states: usize,
    /// The rules of the schemas visited, added up.
    work: usize,
    /// How often a query with causality was too hard.
    setbacks: u32,
}

impl<'a> SchemaSearch<'a> {
    pub fn new(question: Question<'a>, budget: &'a Budget) -> Self {
        SchemaSearch {
            question,
            budget,
            best: None,
            undecided: None,
            floor: None,
            explored: Default::default(),
            states: 0,
            work: 0,
            setbacks: 0,
        }
    }

    /// Whether nothing better can be found.
    pub fn is_done(&self) -> bool {
        self.best
            .as_ref()
            .is_some_and(|best| !self.question.want.shrinks() || self.floor.as_ref() == Some(&best.params))
    }

    /// A proof that no run fits the schema, if there is one. Once a run is known, "none" means
    /// "none with smaller parameters".
    pub fn close(&mut self, slice: &Slice, schema: &Schema) -> Result<Option<Tree>, Stop> {
        let visit = self.visit(slice, schema, false)?;
        self.follow(slice, schema, visit)
    }

    /// [`Self::close`] for all the runs of a case. Where there are many atoms, it finds out which can flip.
    pub fn close_case(&mut self, slice: &Slice) -> Result<Option<Certificate>, Stop> {
        self.close_runs(slice, self.question.shortcuts.lemmas)
    }

    fn close_runs(&mut self, slice: &Slice, seeks_lemmas: bool) -> Result<Option<Certificate>, Stop> {
        let (case, Question { automaton, stuttering, shortcuts, want, .. }) = (slice.case, self.question);
        let may_flip = case.recurring.is_none() && case.cuts.len() > 1 && !matches!(want, Want::AnyWithin(_));
        let root = Schema::root(case);
        match self.visit(slice, &root, may_flip && slice.atoms.len() >= shortcuts.flips_from)? {
            Visit::Open => {}
            // How large the tree gets depends on the atoms that the solver happens to blame, and the flips do not.
            Visit::Split(_) if may_flip && self.best.is_none() && slice.atoms.len() >= FEW_ATOMS => {}
            visit => return Ok(self.follow(slice, &root, visit)?.map(Certificate::Tree)),
        }
        // Each disjunct has fewer atoms that flip on the way to it than all of them together.
        let alternatives = case.alternatives().unwrap_or_default();
        let slices = alternatives.iter().map(|case| Slice::new(automaton, case, stuttering, shortcuts.reductions));
        if let Some(slices) = slices.collect::<Result<Vec<_>, _>>().ok().filter(|slices| !slices.is_empty()) {
            let mut parts = Vec::new();
            for slice in &slices {
                parts.push(if self.is_done() { None } else { self.close_runs(slice, seeks_lemmas)? });
            }
            return Ok(parts.into_iter().collect::<Option<_>>().map(Certificate::Either));
        }
        if seeks_lemmas
            && let Some(lemmas) = invariant::lemmas(slice, self.budget)?
            && let Ok(given) = induction::given(automaton, case, &lemmas)
            && let Ok(slice) = Slice::new(automaton, &given, stuttering, shortcuts.reductions)
        {
            return Ok(self.close_runs(&slice, false)?.map(|rest| Certificate::Given { lemmas, rest: Box::new(rest) }));
        }
        let atoms = can_flip(slice, self.budget)?;
        let rest = flips::without(slice, &flips::shut(slice, &atoms));
        Ok(self.close(&rest, &root)?.map(|tree| Certificate::Flips { atoms, tree }))
    }

    fn follow(&mut self, slice: &Slice, schema: &Schema, visit: Visit) -> Result<Option<Tree>, Stop> {
        let atom = match visit {
            Visit::Closed(leaf) => return Ok(Some(leaf)),
            Visit::Left | Visit::Open => return Ok(None),
            Visit::Split(_) if self.question.want == Want::AnyAtOnce => return Err(too_much()),
            Visit::Split(atom) => atom,
        };
        tracing::debug!(depth = schema.marks.len() + schema.steady.len(), atom, "split");
        let mut children = Vec::new();
        for child in schema.split(atom) {
            children.push(if self.is_done() { None } else { self.close(slice, &child)? });
        }
        Ok(children.into_iter().collect::<Option<_>>().map(|children| Tree::Split { atom, children }))
    }

    /// At a `glance` it tries only flow, and the run that its model suggests.
    fn visit(&mut self, slice: &Slice, schema: &Schema, glance: bool) -> Result<Visit, Stop> {
        if matches!(self.question.want, Want::AnyWithin(limit) if self.work >= limit) {
            return Err(too_much());
        }
        self.work += 1 + slice.rule_count();
        let mut encoding = Encoding::of(slice, schema, Query::default());
        let mut solver = self.solver_for(&encoding)?;
        let Some(mut model) = solver.check()? else { return Ok(Visit::Closed(Tree::Flow)) };
        // A query with a loop and many rules is slow once it has causality, so it should be needed only once. A run
        // most often has the least parameters that flow allows, and then there is nothing left to shrink.
        let starts_least = self.question.want.shrinks() && slice.case.recurring.is_some() && self.is_large(slice);
        if starts_least {
            model = order::minimise(&mut solver, &encoding.frame.params, &self.floor()?, model)?;
        }
        let Shortcuts { schedule, causality, exact, .. } = self.question.shortcuts;
        let mut found = schedule && self.attempt(&encoding, &model).is_ok();
        if !found && glance {
            found = exact && self.by_exact_segments(&encoding, &model, false)?;
            if !found {
                return Ok(Visit::Open);
            }
        } else if !found && causality {
            encoding.add_causality();
            // A large query can take seconds, and cannot be refuted if the model's own rules have a run.
            found = exact && encoding.frame.query.is_large() && self.by_exact_segments(&encoding, &model, false)?;
        }
        if found && !self.question.want.shrinks() {
            return Ok(Visit::Left);
        } else if found {
            let Some(model) = self.next_to_shrink(&encoding, &mut solver, model)? else { return Ok(Visit::Left) };
            return self.realise(&encoding, solver, model);
        } else if !causality {
            return self.realise(&encoding, solver, model);
        } else if self.question.want.is_bounded() && slice.case.recurring.is_some() && encoding.frame.query.is_large() {
            // With a loop, a large query with causality is more work than all else in a bounded search.
            return Err(too_much());
        }
        solver.load(&encoding.frame.query)?;
        let same_size = order::equal(&encoding.frame.params, &encoding.frame.param_values(&model));
        if let Some(Ok(Some(model))) = starts_least.then(|| solver.check_briefly(0, &same_size)) {
            return self.realise(&encoding, solver, model);
        }
        // Causality is only a shortcut, and a few splits are often cheaper than a hard query.
        // Each time that they have not been, it gets more effort.
        match solver.check_briefly(self.setbacks / 4, &true.into()) {
            Ok(None) => Ok(Visit::Closed(Tree::Causality)),
            Ok(Some(model)) => self.realise(&encoding, solver, model),
            Err(Stop::GaveUp(_)) => {
                self.setbacks += 1;
                let encoding = Encoding::of(slice, schema, Query::default());
                self.realise(&encoding, self.solver_for(&encoding)?, model)
            }
            Err(stop) => Err(stop),
        }
    }

    fn solver_for(&self, encoding: &Encoding) -> Result<Solver<'a>, Stop> {
        let mut solver = Solver::new(self.budget);
        solver.load(&encoding.frame.query)?;
        self.stay_below_best(encoding, &mut solver);
        Ok(solver)
    }

    /// Turns a model of a schema into a run, or finds the atom to split on.
    fn realise(&mut self, encoding: &Encoding, mut solver: Solver, mut model: Model) -> Result<Visit, Stop> {
        let Question { shortcuts, want, .. } = self.question;
        let params = &encoding.frame.params;
        let mut sizes = 0;
        loop {
            // With a run in hand, or none in sight, only the least parameters of this schema are of interest.
            let least = self.best.is_some() || sizes > 0;
            if least {
                model = order::minimise(&mut solver, params, &self.floor()?, model)?;
            }
            if least && want == Want::Smallest && !self.is_large(encoding.slice) {
                model = shorten(&mut solver, encoding, model)?;
            }
            let flipping = flipping(encoding, &model);
            let blame = if shortcuts.schedule || flipping.is_empty() {
                self.attempt(encoding, &model).err()
            } else {
                Some(Vec::new())
            };
            if blame.is_none() || (shortcuts.exact && self.by_exact_segments(encoding, &model, least)?) {
                if !want.shrinks() {
                    return Ok(Visit::Left);
                } else if least {
                    return self.narrow_down(encoding.slice).map(|()| Visit::Left);
                }
                let Some(next) = self.next_to_shrink(encoding, &mut solver, model)? else { return Ok(Visit::Left) };
                model = next;
                continue;
            }
            let mut blamed = blame.into_iter().flatten().filter_map(|term| encoding.slice.atom_of(term));
            if let Some(atom) = blamed.find(|atom| flipping.contains(atom)).or(flipping.first().copied()) {
                return Ok(Visit::Split(atom));
            }

            // The guards are exact here, so it is an invariant that the flow cannot keep.
            sizes += 1;
            if !least {
                continue;
            }
            let values = encoding.frame.param_values(&model);
            if sizes > EXPLORED_SIZES || !self.explore(&values) {
                self.give_up(values);
                return Ok(Visit::Left);
            }
            solver.require(&order::equal(params, &values).negated());
            self.stay_below_best(encoding, &mut solver);
            let Some(next) = solver.check()? else { return Ok(Visit::Left) };
            model = next;
        }
    }

    fn is_large(&self, slice: &Slice) -> bool {
        slice.rule_count() > self.question.shortcuts.narrow_above
    }

    /// In a large slice, searches among only the rules that the best run fires. Only a run found there counts.
    fn narrow_down(&mut self, slice: &Slice) -> Result<(), Stop> {
        let Some(best) = self.best.as_ref().filter(|_| self.is_large(slice)) else { return Ok(()) };
        let used: FxHashSet<RuleId> = best.steps.iter().map(|step| step.rule).collect();
        let shortcuts = Shortcuts { narrow_above: usize::MAX, ..self.question.shortcuts };
        let mut search = SchemaSearch::new(Question { shortcuts, ..self.question }, self.budget);
        search.floor = Some(self.floor()?);
        let finished = search.close(&slice.restricted(|id| used.contains(&id)), &Schema::root(slice.case));
        search.best.into_iter().for_each(|run| _ = self.offer(run));
        finished.map(drop)
    }

    /// Given that `model` has led to the best run: a model from which to go on shrinking, if that can help.
    fn next_to_shrink(
        &mut self,
        encoding: &Encoding,
        solver: &mut Solver,
        model: Model,
    ) -> Result<Option<Model>, Stop> {
        if !self.is_large(encoding.slice) {
            return Ok(Some(model));
        }
        self.narrow_down(encoding.slice)?;
        self.stay_below_best(encoding, solver);
        if self.is_done() { Ok(None) } else { solver.check() }
    }

    fn stay_below_best(&self, encoding: &Encoding, solver: &mut Solver) {
        self.best.iter().for_each(|best| solver.require(&order::less(&encoding.frame.params, &best.params)));
    }

    fn floor(&mut self) -> Result<Vec<i64>, Stop> {
        if self.floor.is_none() {
            self.floor = Sizes::new(self.question.automaton, self.budget)?.next()?;
        }
        Ok(self.floor.clone().unwrap_or_default())
    }

    fn give_up(&mut self, params: Vec<i64>) {
        if self.undecided.as_ref().is_none_or(|least| order::key(&params) < order::key(least)) {
            self.undecided = Some(params);
        }
    }

    /// Keeps the run if it replays and is no worse than the best.
    pub fn offer(&mut self, run: Run) -> bool {
        let Question { automaton, formula, stuttering, .. } = self.question;
        if let Err(fault) = run::replay(automaton, formula, &run, stuttering) {
            tracing::debug!(%fault, "a candidate does not replay");
            return false;
        }
        let length = |run: &Run| run.steps.iter().map(|step| i128::from(step.times)).sum::<i128>();
        if self
            .best
            .as_ref()
            .is_none_or(|best| (order::key(&run.params), length(&run)) <= (order::key(&best.params), length(best)))
        {
            self.best = Some(run);
        }
        true
    }

    fn attempt<'t>(&mut self, encoding: &Encoding<'t, '_>, model: &Model) -> Result<(), Vec<&'t Linear>> {
        if self.offer(schedule(encoding, model)?) { Ok(()) } else { Err(Vec::new()) }
    }

    /// Looks for a run over only the rules that the model fires: at its parameters, if `least`.
    fn by_exact_segments(&mut self, relaxed: &Encoding, model: &Model, least: bool) -> Result<bool, Stop> {
        let used = support(relaxed, model);
        let slice = relaxed.slice.restricted(|id| used.contains(&id));
        let encoding = exact::encode(&slice);
        let mut solver = Solver::new(self.budget);
        solver.load(&encoding.frame.query)?;
        if least {
            solver.require(&order::equal(&encoding.frame.params, &relaxed.frame.param_values(model)));
        }
        let Some(mut model) = solver.check()? else { return Ok(false) };
        if least && self.question.want == Want::Smallest {
            model = shorten(&mut solver, &encoding, model)?;
        }
        Ok(self.attempt(&encoding, &model).is_ok())
    }

    /// Searches one size exhaustively, and says whether that showed it to have no run.
    fn explore(&mut self, params: &[i64]) -> bool {
        if let Some(&clear) = self.explored.get(params) {
            return clear;
        }
        let clear = self.explore_within(params, EXPLORED_STATES.saturating_sub(self.states));
        self.explored.insert(params.to_vec(), clear);
        clear
    }

    fn explore_within(&mut self, params: &[i64], max_states: usize) -> bool {
        let Question { automaton, formula, stuttering, .. } = self.question;
        let size =
            Size { params: params.to_vec(), unknowns: Vec::new(), stuttering, max_states, budget: self.budget.clone() };
        let explored = run::explore(automaton, formula, &size);
        self.states += explored.states;
        let clear = matches!(explored.found, Ok(None));
        if let Ok(Some(run)) = explored.found {
            self.offer(run);
        }
        clear
    }

    /// Whether one of the very smallest sizes has a run. That costs far less than a failed search for an invariant.
    pub fn peek(&mut self) -> Result<bool, Stop> {
        let mut sizes = Sizes::new(self.question.automaton, self.budget)?;
        for _ in 0..PEEKED_SIZES {
            let Some(params) = sizes.next()?.filter(|_| self.best.is_none()) else { break };
            self.explore_within(&params, PEEKED_STATES);
        }
        Ok(self.best.is_some())
    }

    /// Searches the smallest sizes exhaustively, for automata that schemas do not cover. Gives the
    /// number of sizes that have no run.
    pub fn sweep(&mut self) -> Result<usize, Stop> {
        let mut sizes = Sizes::new(self.question.automaton, self.budget)?;
        let mut cleared = 0;
        for tried in 1.. {
            let Some(params) = sizes.next()? else { break };
            if self.best.as_ref().is_some_and(|best| order::key(&best.params) <= order::key(&params)) {
                break;
            } else if tried > EXPLORED_SIZES || self.states >= EXPLORED_STATES {
                self.give_up(params);
                break;
            } else if self.explore(&params) {
                cleared += 1;
            } else {
                self.give_up(params);
            }
        }
        Ok(cleared)
    }
}

fn too_much() -> Stop {
    Stop::GaveUp("the search took too much work".into())
}

enum Visit {
    Closed(Tree),
    Split(AtomIndex),
    /// There is no proof, and no more to be found here.
    Left,
    /// A glance has not settled it.
    Open,
}

fn support(encoding: &Encoding, model: &Model) -> FxHashSet<RuleId> {
    let fired = encoding.segments.iter().flat_map(|segment| &segment.fired);
    fired.filter(|&&(_, count)| model.get(count) > 0).map(|&(id, _)| id).collect()
}

/// A model with the same parameters and few steps.
fn shorten(solver: &mut Solver, encoding: &Encoding, model: Model) -> Result<Model, Stop> {
    let (length, fixed) =
        (encoding.length(), order::equal(&encoding.frame.params, &encoding.frame.param_values(&model)));
    // The model is often the shortest already.
    let shorter = length.clone().below(Sum { terms: Vec::new(), constant: model.eval(&length) });
    match solver.check_with(&Prop::all([shorter, fixed.clone()]))? {
        Some(model) => solver.minimise(&length, 0, model, &fixed),
        None => Ok(model),
    }
}

/// The atoms that flip within a relaxed segment of the model in which a guard or the invariant reads them.
fn flipping(encoding: &Encoding, model: &Model) -> Vec<AtomIndex> {
    let slice = encoding.slice;
    let Some(instance) = Instance::new(slice.automaton, &encoding.frame.param_values(model)) else { return Vec::new() };
    let mut atoms = Vec::new();
    for segment in encoding.segments.iter().filter(|segment| segment.kind == Kind::Relaxed) {
        let (start, end) = (segment.start.config(model), segment.end.config(model));
        let fired = segment.fired.iter().filter(|&&(_, count)| model.get(count) > 0);
        let conds = fired.map(|&(id, _)| &slice.automaton.rule(id).guard).chain([segment.invariant]);
        let flips = |term: &&Linear| (instance.eval(term, &start) >= 0) != (instance.eval(term, &end) >= 0);
        atoms.extend(conds.flat_map(Cond::atoms).filter(flips).filter_map(|term| slice.atom_of(term)));
    }
    atoms
}
