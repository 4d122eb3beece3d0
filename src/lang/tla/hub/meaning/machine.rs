//! A specification as formulas: its layout, its first state and its moves.

use super::action::Case;
use super::effects::{Change, Deed};
use super::eval::{Evaluator, TOO_LARGE};
use super::goal::Goal;
use super::layout::{Demands, Layout};
use super::sym::{Env, Sym};
use crate::lang::tla::expr::Expr;
use crate::lang::tla::hub::logic::{self, Bound, Formula, Known, Part, Predicate, Sort, Sum, Term, close};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::spec::Spec;
use crate::logic::var::NoState;
use crate::logic::{Linear, ParamId, Var};
use crate::source::Budget;

/// How often the layout may have to grow.
const MAX_PASSES: usize = 100;

/// A case of the next-state action, for each value of the names.
#[derive(Clone)]
pub struct Move {
    pub name: String,
    pub place: Place,
    /// The disjuncts that it takes.
    pub path: Vec<Expr>,
    pub bound: Vec<Bound>,
    /// It is true if the move can be taken, and has a value.
    pub guard: Formula,
    pub changes: Vec<Change>,
}

impl Move {
    /// The process that it seems to be of.
    pub fn first_actor(&self, layout: &Layout) -> Option<logic::Var> {
        let own = self.changes.iter().filter(|change| matches!(change.deed, Deed::Set(..)) && change.vars.is_empty());
        let indices = own.flat_map(|change| &change.terms[..layout[change.deed.spot()].indices.len()]);
        indices.filter_map(Term::as_var).chain(Bound::split(&self.bound).0).find(|var| var.sort == Sort::Process)
    }
}

#[derive(Clone)]
pub struct Machine {
    pub layout: Layout,
    /// What is true in every state.
    pub known: Known,
    /// The number of processes in each region.
    pub sizes: Vec<Sum>,
    pub assumed: Formula,
    pub init: Formula,
    /// All that the first state can hold.
    pub seeds: Vec<Change>,
    pub moves: Vec<Move>,
    /// When the first state may have no value, and when a step may have none.
    pub faults: [Formula; 2],
}

fn moves(evaluator: &Evaluator, cases: &[Case], is_step: bool) -> Result<(Vec<Move>, Formula), Demands> {
    let (mut moves, mut faults, mut demands) = (Vec::new(), Vec::new(), Vec::new());
    for case in cases {
        let (effects, guard) = (evaluator.effects(case, is_step), case.guard.without_faults());
        let has_no_value = Formula::any(effects.faults);
        faults.push(close(&case.bound, case.guard.faults() | (guard.clone() & has_no_value.clone())));
        // No proof stands if such a step can be taken, so what follows it does not matter.
        if is_step && effects.demands.is_empty() && has_no_value.may().is(true) {
            continue;
        }
        demands.extend(effects.demands.into_iter().filter(|_| !guard.is(false)));
        let Case { name, place, path, bound, .. } = case.clone();
        moves.extend((!guard.is(false)).then_some(Move { name, place, path, bound, guard, changes: effects.changes }));
    }
    if demands.is_empty() { Ok((moves, Formula::any(faults))) } else { Err(demands) }
}

impl Machine {
    /// Whoever calls this checks the budget before it believes the result.
    pub fn new(spec: &Spec, budget: &Budget) -> Result<Machine, Problem> {
        let mut layout = Layout::new(spec);
        for _ in 0..MAX_PASSES {
            let evaluator = Evaluator::new(spec, &layout, budget);
            let both = match moves(&evaluator, &evaluator.cases(&spec.init, false)?, false) {
                Ok(first) => moves(&evaluator, &evaluator.cases(&spec.next, true)?, true).map(|steps| (first, steps)),
                Err(demands) => Err(demands),
            };
            match both {
                _ if evaluator.is_spent() => break,
                Ok((first, steps)) => {
                    let init = evaluator.truth(&spec.init, &Env { now: evaluator.state(), ..Env::default() });
                    let machine = Machine::of(&evaluator, &init, first, steps).counting_senders();
                    return if evaluator.is_spent() { Err(spec.next.problem(TOO_LARGE)) } else { Ok(machine) };
                }
                Err(demands) => demands.into_iter().for_each(|(spot, demand)| _ = layout.meet(spot, demand)),
            }
        }
        Err(spec.next.problem(TOO_LARGE))
    }

    /// One that has only the constants and the assumptions.
    pub fn bare(spec: &Spec, budget: &Budget) -> Machine {
        let (layout, nothing) = (Layout::new(spec), || (Vec::new(), Formula::from(false)));
        Machine::of(&Evaluator::new(spec, &layout, budget), &true.into(), nothing(), nothing())
    }

    /// Fails on an assumption that no constants satisfy.
    pub fn check_assumptions(&self, spec: &Spec, budget: &Budget) -> Result<(), Problem> {
        let evaluator = Evaluator::new(spec, &self.layout, budget);
        let broken = spec.assumptions.iter().find(|it| evaluator.truth(it, &Env::default()).is(false));
        broken.map_or(Ok(()), |it| Err(it.problem("this assumption is false").help("check the constants in the .cfg")))
    }

    /// The size of a constant set of processes, if it is a sum of parameters.
    pub fn size_of(&self, spec: &Spec, set: &Expr, budget: &Budget) -> Option<Linear<NoState>> {
        let evaluator = Evaluator::new(spec, &self.layout, budget);
        let whole = evaluator.eval(set, &Env::default());
        evaluator.elements(&whole, set.place).iter().all(|it| matches!(it.value, Sym::Item(_))).then_some(())?;
        let Sym::Number(size) = evaluator.cardinality(&whole, set.place) else { return None };
        let term = |(part, factor): (&Part, &i64)| {
            if let Part::Param(param) = part { Some((Var::Param(ParamId(*param)), (*factor).into())) } else { None }
        };
        Linear::new(size.parts.iter().map(term).collect::<Option<Vec<_>>>()?, size.constant.into()).ok()
    }

    fn of(
        evaluator: &Evaluator,
        init: &Formula,
        first: (Vec<Move>, Formula),
        (mut moves, faults): (Vec<Move>, Formula),
    ) -> Machine {
        let (spec, mut known) = (evaluator.spec, evaluator.known());
        // By induction: no state has a round outside these bounds, if no move stores one from a state that has none.
        let is_kept = |mut known: Known, fits: &dyn Fn(&Term) -> Formula| {
            first.0.iter().chain(&moves).flat_map(|it| it.changes.iter().map(move |change| (it, change))).all(
                |(it, change)| {
                    let all = Formula::all(change.terms.iter().filter(|term| term.sort() == Sort::Round).map(fits));
                    let context = known.simplify(&(it.guard.clone() & change.cond.clone()));
                    context.is(false) || known.given(&context, &all).is(true)
                },
            )
        };
        let (least, mut hopeful) = (known.last_round, [known.clone(), known.clone()]);
        (hopeful[0].stays_within, hopeful[1].first_round) = (true, least);
        let [within, above] = hopeful;
        known.stays_within = is_kept(within, &|round| Formula::atom(Predicate::Within, vec![round.clone()]));
        known.first_round =
            if is_kept(above, &|round| !Formula::less(round, &Term::Number(least))) { least } else { 0 };
        for it in &mut moves {
            it.guard = known.simplify(&it.guard);
            it.changes.iter_mut().for_each(|change| change.cond = known.given(&it.guard, &change.cond));
            it.changes.retain(|change| !change.cond.is(false));
        }
        let seed = |it: Move| {
            it.changes.into_iter().map(move |change| {
                let (vars, sets) = Bound::split(&it.bound);
                Change {
                    vars: [vars, change.vars].concat(),
                    cond: close(&sets, it.guard.clone() & change.cond),
                    ..change
                }
            })
        };
        Machine {
            layout: evaluator.layout.clone(),
            sizes: (0..spec.regions.len()).map(|region| evaluator.size_of_regions(1 << region)).collect(),
            assumed: Formula::all(spec.assumptions.iter().map(|it| evaluator.truth(it, &Env::default()))),
            init: known.simplify(init),
            seeds: first.0.into_iter().flat_map(seed).collect(),
            faults: [first.1 | init.faults(), faults].map(|it| known.simplify(&it)),
            moves,
            known,
        }
    }

    pub(super) fn counting_senders(self) -> Machine {
        let mut new = self.clone();
        for it in &mut new.moves {
            it.guard = self.with_senders(&it.guard);
            it.changes.iter_mut().for_each(|change| change.cond = self.with_senders(&change.cond));
        }
        new
    }

    /// Whether each move that changes a variable surely changes a cell of one that is `kept` too.
    pub fn never_changes_alone(&self, variable: usize, kept: &[bool]) -> bool {
        let owner = |change: &Change| self.layout[change.deed.spot()].variable;
        self.moves.iter().filter(|it| it.changes.iter().any(|change| owner(change) == variable)).all(|it| {
            it.changes
                .iter()
                .filter(|change| kept[owner(change)] && change.vars.is_empty() && change.cond.is(true))
                .any(|change| {
                    let Deed::Set(cell, shape) = change.deed else { return false };
                    let is_old = self.layout.has_shape(cell, shape, &change.terms[..self.layout[cell].indices.len()]);
                    self.layout[cell].shapes().iter().all(Shape::is_known)
                        && self.known.clone().given(&it.guard, &is_old).is(false)
                })
        })
    }

    /// Whether some move sets the cell.
    pub fn can_change(&self, cell: usize) -> bool {
        self.moves
            .iter()
            .flat_map(|it| &it.changes)
            .any(|change| matches!(change.deed, Deed::Set(own, _) if own == cell))
    }

    /// Splits goals into those that are each proved by themselves.
    pub fn ways(&self, goals: Vec<Goal>) -> Vec<Goal> {
        goals.into_iter().flat_map(|goal| goal.ways(&mut self.known.clone())).collect()
    }

    /// A run reaches one of these if it breaks a property of safety, or has a step with no value.
    pub fn goals(&self, spec: &Spec, formula: &Expr, budget: &Budget) -> Result<Vec<Goal>, Problem> {
        let evaluator = Evaluator::new(spec, &self.layout, budget);
        let goals = self.goals_with(&evaluator, formula, &Env { now: evaluator.state(), ..Env::default() })?;
        Ok(goals.iter().map(|goal| goal.map(&mut |formula| self.with_senders(formula))).collect())
    }

    /// The same, where what the property says of each step is claimed of any two states in their order.
    pub fn goals_of_pairs(&self, spec: &Spec, formula: &Expr, budget: &Budget) -> Result<Vec<Goal>, Problem> {
        let layout = self.layout.doubled();
        let evaluator = Evaluator::new(spec, &layout, budget);
        let next =
            (0..spec.variables.len()).map(|it| Some(evaluator.read(it + self.layout.spots.len(), &[]))).collect();
        self.goals_with(&evaluator, formula, &Env { now: evaluator.state(), next, ..Env::default() })
    }

    fn goals_with(&self, evaluator: &Evaluator, formula: &Expr, env: &Env) -> Result<Vec<Goal>, Problem> {
        let whole = evaluator.goal(formula, false, env)?;
        if evaluator.is_spent() {
            return Err(formula.problem(TOO_LARGE));
        }
        let faults = [Goal::Now(self.faults[0].clone()), Goal::Later(Box::new(Goal::Now(self.faults[1].clone())))];
        Ok([whole].into_iter().chain(faults).collect())
    }
}
