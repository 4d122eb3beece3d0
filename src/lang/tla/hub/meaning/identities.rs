//! Follows the processes that are held as data, such as the candidate of a vote.
//!
//! The hub's processes are anonymous, but its values can be pinned. So each process gets an *identity*: a value that
//! it starts with and keeps. Where a variable or a message names a process other than its owner, it holds that instead.
//!
//! Take the processes themselves for the values, and let each have itself for its identity. Every formula here then
//! has the truth of the one that it was made from. So each behaviour with at least one process is a run of the new
//! machine, which also has runs with other values.

use super::effects::{Change, Deed};
use super::goal::Goal;
use super::layout::{Kind, Layout, Spot};
use super::machine::{Machine, Move};
use super::owners::with_one_owner;
use crate::lang::tla::hub::logic::{Atom, Bound, Count, Finite, Formula, Node, Predicate, Sort, Sum, Term, Var};
use crate::lang::tla::hub::shape::Shape;
use std::sync::Arc;

/// Names for processes that are known only by an identity, each with that.
type Bearers = Vec<(Var, Term)>;

/// It has the new layout, whose last spot is the cell of the identities.
struct Rewriter(Layout);

impl Machine {
    /// The machine and its goals with identities. The goals have not been split into their ways.
    pub fn with_identities(&self, goals: &[Goal]) -> (Machine, Vec<Goal>) {
        let mut layout = with_one_owner(self, goals);
        layout.spots.push(Spot {
            keys: vec![Shape::Process],
            indices: vec![Var::new(Sort::Process)],
            ..Spot::new("identity".into(), 0, Kind::Cell(vec![Shape::Identity]))
        });
        let (this, mut known) = (Rewriter(layout), self.known.clone());
        let goals = goals.iter().flat_map(|goal| goal.map(&mut |formula| this.formula(formula)).ways(&mut known));
        let goals = goals.map(|goal| goal.map(&mut |formula| this.with_named_witnesses(formula))).collect();
        let machine = Machine {
            known: self.known.clone(),
            sizes: self.sizes.clone(),
            assumed: self.assumed.clone(),
            init: this.formula(&self.init) & this.are_unique(),
            seeds: self.seeds.iter().map(|seed| this.seed(seed)).collect(),
            moves: self.moves.iter().map(|it| this.step(it)).collect(),
            faults: self.faults.clone().map(|it| this.formula(&it)),
            layout: this.0,
        };
        (machine, goals)
    }
}

impl Rewriter {
    fn identity(&self, process: Term) -> Term {
        Term::Payload(self.0.payloads(self.0.spots.len() - 1, 0)[0], Arc::new([process]))
    }

    fn is_borne(&self, (process, identity): &(Var, Term)) -> Formula {
        Formula::equal(&self.identity((*process).into()), identity)
    }

    fn are_unique(&self) -> Formula {
        let (process, identity) = (Var::new(Sort::Process), Var::new(Sort::Identity));
        let bearers = Sum::count(vec![process], self.is_borne(&(process, identity.into())));
        Formula::forall(identity, Sum::from(1).plus(-1, &bearers).is_natural())
    }

    /// The sorts of the indices of a spot, and then those of the leaves of a shape.
    fn columns(&self, spot: usize, shape: Option<&Shape>) -> Vec<Sort> {
        self.0[spot].indices.iter().map(|index| index.sort).chain(shape.into_iter().flat_map(Shape::leaves)).collect()
    }

    fn row(&self, relation: usize) -> Vec<Sort> {
        self.columns(Layout::spot_of(relation), Some(self.0.shape_of(relation)))
    }

    /// The term in the new layout, where a process has become an identity if it is read from a cell that holds one.
    fn term(&self, term: &Term, bearers: &mut Bearers) -> Term {
        match term {
            Term::Payload(old, indices) => {
                let indices = self.placed(indices, &self.columns(old.cell, None), bearers);
                Term::Payload(self.0.payloads(old.cell, old.shape)[old.leaf], indices.into())
            }
            Term::Shift(base, shift) => self.term(base, bearers).plus(*shift),
            Term::Leader(round) => Term::Leader(Arc::new(self.term(round, bearers))),
            Term::Var(_) | Term::Number(_) | Term::Named(_) => term.clone(),
        }
    }

    /// The terms, as processes or as identities, as these sorts ask.
    fn placed(&self, terms: &[Term], sorts: &[Sort], bearers: &mut Bearers) -> Vec<Term> {
        let place = |(old, sort): (&Term, &Sort)| match (self.term(old, bearers), sort) {
            (new, Sort::Identity) if new.sort() == Sort::Process => self.identity(new),
            (new, Sort::Process) if new.sort() == Sort::Identity => {
                let known = bearers.iter().find(|(_, other)| *other == new).map(|(process, _)| *process);
                let process = known.unwrap_or_else(|| Var::new(Sort::Process));
                bearers.extend(known.is_none().then_some((process, new)));
                process.into()
            }
            (new, _) => new,
        };
        terms.iter().zip(sorts).map(place).collect()
    }

    fn literal(&self, atom: &Atom, truth: bool) -> Formula {
        let is_office = |it: &Term| it.as_var().is_none() && self.term(it, &mut Vec::new()).sort() == Sort::Process;
        let sorts = match atom.predicate {
            Predicate::Has(relation) | Predicate::Holds(_, relation) => self.row(relation),
            Predicate::Among { of: Finite::Cell(cell), .. } => self.columns(cell, None),
            Predicate::Equal if atom.args[0].sort() == Sort::Process && !atom.args.iter().any(is_office) => {
                vec![Sort::Identity; 2]
            }
            _ => atom.args.iter().map(Term::sort).collect(),
        };
        let mut bearers = Bearers::new();
        let literal = Formula::atom(atom.predicate.clone(), self.placed(&atom.args, &sorts, &mut bearers));
        // Just one process has an identity, so this is right under a negation too.
        bearers.iter().rfold(literal.signed(truth), |body, it| Formula::exists(it.0, self.is_borne(it) & body))
    }

    /// A name for an identity in place of one for a process, if the formula and the terms read no more of that.
    fn retyped(&self, process: Var, formula: &Formula, terms: &[Term]) -> Option<(Var, Formula, Vec<Term>)> {
        let (old, new) = (self.identity(process.into()), Var::new(Sort::Identity));
        let formula = (process.sort == Sort::Process).then(|| formula.replace(&old, &new.into()))?;
        let terms: Vec<Term> = terms.iter().map(|term| term.replace(&old, &new.into())).collect();
        let is_left = formula.mentions(process) || terms.iter().flat_map(Term::vars).any(|var| var == process);
        (!is_left).then_some((new, formula, terms))
    }

    fn some(&self, var: Var, body: Formula) -> Formula {
        let (var, body, _) = self.retyped(var, &body, &[]).unwrap_or((var, body, Vec::new()));
        Formula::exists(var, body)
    }

    /// The hub counts processes, and messages by their senders, so one name for a process stays.
    fn count(&self, count: &Count) -> Sum {
        let (mut vars, mut test) = (count.vars.clone(), self.formula(&count.test));
        for at in 0..vars.len() {
            let has_another = vars.iter().filter(|var| var.sort == Sort::Process).count() > 1;
            if let Some((new, retyped, _)) = self.retyped(vars[at], &test, &[]).filter(|_| has_another) {
                (vars[at], test) = (new, retyped);
            }
        }
        Sum::count(vars, test)
    }

    fn formula(&self, formula: &Formula) -> Formula {
        formula.map(&mut |part, _| match part.node() {
            Node::Atom(atom, truth) => Some(self.literal(atom, *truth)),
            Node::Exists(var, body) => Some(self.some(*var, self.formula(body))),
            Node::Forall(var, body) => Some(!self.some(*var, !self.formula(body))),
            Node::Natural(sum) => {
                let rest = sum.counts().fold(sum.clone(), |rest, (count, _)| rest.with(count, &0.into()));
                Some(sum.counts().fold(rest, |all, (count, factor)| all.plus(factor, &self.count(count))).is_natural())
            }
            _ => None,
        })
    }

    /// `outer` is given the bearers that are the same for all values of the change's own names.
    fn change(&self, old: &Change, outer: &mut Bearers) -> Change {
        let sorts = match old.deed {
            Deed::Set(cell, shape) => self.columns(cell, Some(&self.0[cell].shapes()[shape])),
            Deed::Add(relation) | Deed::Remove(relation) => self.row(relation),
        };
        let (mut terms, mut vars, mut cond) =
            (self.placed(&old.terms, &sorts, outer), old.vars.clone(), self.formula(&old.cond));
        for bearer in std::mem::take(outer) {
            if bearer.1.vars().any(|var| vars.contains(&var)) {
                cond = cond & self.is_borne(&bearer);
                vars.push(bearer.0);
            } else {
                outer.push(bearer);
            }
        }
        for var in &mut vars {
            if let Some(retyped) = self.retyped(*var, &cond, &terms) {
                (*var, cond, terms) = retyped;
            }
        }
        Change { deed: old.deed, vars, cond, terms }
    }

    fn seed(&self, old: &Change) -> Change {
        let mut bearers = Bearers::new();
        let mut seed = self.change(old, &mut bearers);
        // A seed may have more than the first state holds.
        seed.vars.extend(bearers.iter().map(|(process, _)| *process));
        seed
    }

    fn step(&self, old: &Move) -> Move {
        let mut bearers = Bearers::new();
        let mut changes: Vec<Change> = old.changes.iter().map(|change| self.change(change, &mut bearers)).collect();
        // Where a cell holds no process, no change reads it, and any process will do.
        let are_borne = bearers.iter().map(|it| self.is_borne(it) | !Formula::has_values(&it.1));
        let mut guard = self.formula(&old.guard) & Formula::all(are_borne);
        let mut bound = [old.bound.clone(), bearers.iter().map(|(process, _)| Bound::Var(*process)).collect()].concat();
        for name in &mut bound {
            let Bound::Var(process) = *name else { continue };
            let is_only_data = |it: &Change| self.retyped(process, &it.cond, &it.terms).is_some();
            let Some((new, retyped, _)) = self.retyped(process, &guard, &[]) else { continue };
            if changes.iter().all(is_only_data) {
                let (identity, term) = (self.identity(process.into()), new.into());
                for change in &mut changes {
                    change.cond = change.cond.replace(&identity, &term);
                    change.terms.iter_mut().for_each(|it| *it = it.replace(&identity, &term));
                }
                (*name, guard) = (Bound::Var(new), retyped);
            }
        }
        Move { name: old.name.clone(), place: old.place, path: old.path.clone(), bound, guard, changes }
    }

    /// Names the identity of each process that a goal asks to exist, so that it is pinned. Only one type of values can
    /// be pinned, and those that the specification has come first.
    fn with_named_witnesses(&self, goal: &Formula) -> Formula {
        let (mut vars, mut body) = (Vec::new(), goal.clone());
        while let Some((var, opened)) = body.open_at(|_, _| true) {
            (vars, body) = ([vars, vec![var]].concat(), opened);
        }
        if vars.iter().any(|var| matches!(var.sort, Sort::Member(_) | Sort::Identity)) {
            return goal.clone();
        }
        for process in vars.clone().into_iter().filter(|var| var.sort == Sort::Process) {
            let (identity, name) = (self.identity(process.into()), Var::new(Sort::Identity));
            body = body.replace(&identity, &name.into()) & Formula::names(&identity, name);
            vars.push(name);
        }
        vars.sort_by_key(|var| var.sort == Sort::Process);
        Formula::exists_all(&vars, body)
    }
}
