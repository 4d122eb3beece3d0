//! Eliminates what no automaton keeps: which messages a process holds, and what `\E` picks.
//!
//! A process may hold any messages that can have reached it. That forgets what it held before, which
//! only adds behaviours. The sets in question cut the senders into regions; the size of each is an
//! unknown, every count is a sum of these, and the unknowns are eliminated from the inequalities.

use super::evaluator::Evaluator;
use super::layout::Layout;
use super::logic::{Proposition, REGION, Term, TermId, Uses, Who};
use super::stop::{Outcome, refuse};
use crate::lang::tla::expr::Expr;
use crate::logic::arithmetic::{STEPS, essential};
use crate::logic::bdd::Bdd;
use crate::logic::project::shadow::{Effort, Shadow, shadow_of};
use crate::logic::{Linear, Var};
use indexmap::{IndexMap, IndexSet};
use std::collections::BTreeSet;

/// The most regions of senders in one conjunction.
const MAX_REGIONS: usize = 64;

/// What is to be eliminated.
pub struct Hidden {
    pub picks: BTreeSet<usize>,
    /// The process whose messages are forgotten.
    pub owner: Option<Who>,
}

impl Hidden {
    fn meets(&self, uses: &Uses) -> bool {
        !uses.picks.is_disjoint(&self.picks) || self.owner.is_some_and(|owner| uses.owners.contains(&owner))
    }
}

/// Inequalities over the sizes of regions.
#[derive(Default)]
struct RegionSizes<'d> {
    atoms: Vec<Linear<TermId>>,
    unknowns: Vec<Var<TermId>>,
    /// Variables that stand for the number of senders that pass a test.
    cells: IndexMap<Var<TermId>, Bdd<'d>>,
}

fn too_hard<T>(expr: &Expr) -> Outcome<T> {
    refuse(
        expr,
        "this counts processes by the messages that they hold, or counts in too many ways at once",
        "let a condition count only one process's own messages",
    )
}

impl<'d> Layout<'d> {
    /// A formula without messages and picks that `f` implies, whatever `me` holds.
    pub fn settle(&self, f: Bdd<'d>, me: Who, expr: &Expr) -> Outcome<Bdd<'d>> {
        let f = self.forget(self.anonymous(self.tidy(f)), me, expr)?;
        let f = self.eliminate(f, &Hidden { picks: self.all_uses(f).picks, owner: None }, Shadow::Real, expr)?;
        Ok(self.tidy(f))
    }

    /// Eliminates the messages of `owner`, and those of the processes that `f` quantifies over.
    fn forget(&self, mut f: Bdd<'d>, owner: Who, expr: &Expr) -> Outcome<Bdd<'d>> {
        for id in f.atoms().into_iter().filter(|&id| self.uses(id).counts_owners) {
            let who = self.fresh();
            let Some(test) = self.existential(id, who) else { return too_hard(expr) };
            let (with, without) = (f.given(id, true), f.given(id, false));
            let some = || Ok(self.exists(who, self.forget(test, who, expr)?));
            let none = || Ok(!self.exists(who, !self.forget(!test, who, expr)?));
            let side = |rest: Bdd<'d>, other: Bdd<'d>, literal: &dyn Fn() -> Outcome<Bdd<'d>>| -> Outcome<Bdd<'d>> {
                Ok(if rest.implies(other) { rest } else { rest & literal()? })
            };
            f = side(with, without, &some)? | side(without, with, &none)?;
        }
        let bounds = self.all_uses(f).kinds.into_iter().map(|kind| self.received_bounds(kind, owner));
        // Picks go with the messages that they are compared to, and no earlier.
        let picks = if owner == Who::Me { self.all_uses(f).picks } else { BTreeSet::new() };
        let f = if self.all_uses(f).owners.contains(&owner) { f & Bdd::all(bounds) } else { f };
        self.eliminate(f, &Hidden { picks, owner: Some(owner) }, Shadow::Real, expr)
    }
}

impl<'d> Evaluator<'d> {
    /// Exactly one process has the flag of a name, so to speak of it is to speak of some with the flag.
    pub fn anonymous(&self, f: Bdd<'d>) -> Bdd<'d> {
        f.substitute(|id| {
            let name = self.uses(id).whos.iter().copied().find(|who| matches!(who, Who::Named(_)))?;
            let who = self.fresh();
            Some(self.exists(
                who,
                self.same(who, name) & self.anonymous(self.rename(self.diagrams.atom(id), &[(name, who)])),
            ))
        })
    }

    /// Simplifies each count by what is known of the local states that can be reached.
    pub fn tidy(&self, f: Bdd<'d>) -> Bdd<'d> {
        self.recount(f, |who, test| {
            let known = self.rename(self.reachable.get(), &[(Who::Me, who)]);
            // The size of a region is a term of the parameters, which is better than any count.
            let regions = (test & known).project(|id| matches!(self.atom(id), Proposition::Bit { field: REGION, .. }));
            if (regions & known).implies(test) { regions } else { self.simplest(test, known) }
        })
    }

    /// A formula that agrees with `f` where `known` holds, and has no new atoms.
    pub fn simplest(&self, f: Bdd<'d>, known: Bdd<'d>) -> Bdd<'d> {
        let atoms = f.atoms();
        Bdd::any(f.cover(known.project(|id| atoms.contains(&id))).into_iter().map(|cube| self.diagrams.cube(cube)))
    }

    /// Replaces the test of each outermost count.
    pub fn recount(&self, f: Bdd<'d>, new: impl Fn(Who, Bdd<'d>) -> Bdd<'d>) -> Bdd<'d> {
        let who = self.fresh();
        f.substitute(|id| {
            let Proposition::Holds(term) = self.atom(id) else { return None };
            Some(
                self.holds(
                    self.exact(term.substitute(|var| Some(self.passing(who, new(who, self.test_of(var, who)?))))),
                ),
            )
        })
    }

    /// `f` for some value of what is hidden. With the real shadow the result may hold more often, and
    /// with the dark one less often; they agree unless counts have factors.
    pub fn eliminate(&self, f: Bdd<'d>, hidden: &Hidden, shadow: Shadow, expr: &Expr) -> Outcome<Bdd<'d>> {
        let is_hidden = |id: usize| hidden.meets(&self.uses(id));
        if !f.atoms().into_iter().any(is_hidden) {
            return Ok(f);
        }
        let f = f.project(|id| !is_hidden(id) || !matches!(self.atom(id), Proposition::Picked(_, None)));
        // What is said of one sender is said of the number of senders that are that one.
        let counted = Who::Counted(0);
        let linked = f.substitute(|id| {
            let (sender, atom) = match self.atom(id) {
                Proposition::Has { kind, owner, sender } if is_hidden(id) => {
                    (sender, Proposition::Has { kind, owner, sender: counted })
                }
                Proposition::Picked(pick, Some(sender)) if is_hidden(id) => {
                    (sender, Proposition::Picked(pick, Some(counted)))
                }
                _ => return None,
            };
            let test = self.same(sender, counted) & self.formula(atom);
            Some(self.at_most(&1.into(), &self.var(Term::Count { level: 0, test }).into()))
        });
        let f = if linked == f { self.extremes(f, hidden) } else { linked };
        let mut cases = IndexMap::new();
        for cube in f.cover(Bdd::TRUE) {
            let (inner, outer): (Vec<_>, Vec<_>) = cube.into_iter().partition(|&(id, _)| is_hidden(id));
            *cases.entry(inner).or_insert(Bdd::FALSE) |= self.diagrams.cube(outer);
        }
        let mut result = Bdd::FALSE;
        for (inner, outer) in cases {
            result |= outer & self.solve(self.inequalities(&inner), hidden, shadow, expr)?;
        }
        Ok(result)
    }

    /// Where holding more of some kind can only help `f`, all is held, and where it can only harm, nothing.
    fn extremes(&self, mut f: Bdd<'d>, hidden: &Hidden) -> Bdd<'d> {
        let who = self.fresh();
        let trends = |f: Bdd<'d>, id: usize| {
            let (with, without) = (f.given(id, true), f.given(id, false));
            [(!with.implies(without)).then_some(1), (!without.implies(with)).then_some(-1)].into_iter().flatten()
        };
        let mut directions = IndexMap::<usize, BTreeSet<i64>>::new();
        for id in f.atoms().into_iter().filter(|&id| hidden.meets(&self.uses(id))) {
            let Proposition::Holds(term) = self.atom(id) else { return f };
            for (test, factor) in
                term.terms().iter().filter_map(|&(var, factor)| Some((self.test_of(var, who)?, factor)))
            {
                for held in test.atoms().into_iter().filter(|&held| hidden.meets(&self.uses(held))) {
                    if !self.is_about_sender(held, who) {
                        return f;
                    }
                    let each = trends(f, id)
                        .flat_map(|outer| trends(test, held).map(move |inner| outer * inner * factor.signum()));
                    directions.entry(held).or_default().extend(each);
                }
            }
        }
        for (held, direction) in directions.into_iter().filter(|(_, direction)| direction.len() == 1) {
            f = self.recount(f, |other, test| {
                self.rename(self.rename(test, &[(other, who)]).given(held, direction.contains(&1)), &[(who, other)])
            });
        }
        f
    }

    fn is_about_sender(&self, id: usize, who: Who) -> bool {
        matches!(self.atom(id), Proposition::Has { owner, sender, .. } if sender == who && owner != who)
            || matches!(self.atom(id), Proposition::Picked(_, Some(_)))
    }

    /// Eliminates what is hidden from one conjunction.
    fn solve(&self, atoms: Vec<Linear<TermId>>, hidden: &Hidden, shadow: Shadow, expr: &Expr) -> Outcome<Bdd<'d>> {
        let who = self.fresh();
        let held = |test: Bdd<'d>| -> BTreeSet<usize> {
            test.atoms().into_iter().filter(|&id| hidden.meets(&self.uses(id))).collect()
        };
        let vars: IndexSet<Var<TermId>> =
            atoms.iter().flat_map(Linear::vars).filter(|&var| hidden.meets(&self.term_uses(var))).collect();
        let mut system = RegionSizes { atoms, ..RegionSizes::default() };
        // Counts that share nothing hidden vary independently.
        let mut groups: Vec<(BTreeSet<usize>, Vec<_>)> = Vec::new();
        for var in vars {
            let Some(test) = self.test_of(var, who) else {
                system.unknowns.push(var);
                continue;
            };
            let mut group = (held(test), vec![(var, test)]);
            if !group.0.iter().all(|&id| self.is_about_sender(id, who)) {
                return too_hard(expr);
            }
            for (ids, counts) in groups.extract_if(.., |other| !other.0.is_disjoint(&held(test))) {
                group.0.extend(ids);
                group.1.extend(counts);
            }
            groups.push(group);
        }
        for (ids, counts) in groups {
            self.partition(&mut system, &ids, &counts, who).map_or_else(|| too_hard(expr), Ok)?;
        }
        let mut budget = Effort(STEPS);
        let Ok(projected) = shadow_of(shadow, system.atoms, system.unknowns, &mut budget) else {
            return too_hard(expr);
        };
        self.diagrams.spend((STEPS - budget.0) / 10);
        let Some(atoms) = essential(&self.symbols.borrow(), projected) else { return Ok(Bdd::FALSE) };
        let rebuild = |atom: &Linear<TermId>| {
            let mut sum = vec![(Bdd::TRUE, self.exact(atom.minus(&atom.part(|var| system.cells.contains_key(&var)))))];
            for (&var, &test) in system.cells.iter().filter(|(var, _)| atom.coefficient(**var) != 0) {
                sum = self.add(&sum, atom.coefficient(var), &self.count(who, test));
            }
            Bdd::any(sum.into_iter().map(|(when, term)| when & self.holds(term)))
        };
        Ok(Bdd::all(atoms.iter().map(rebuild)))
    }

    /// Replaces `counts`, whose tests have the hidden atoms `ids`, by sums of regions.
    fn partition(
        &self,
        system: &mut RegionSizes<'d>,
        ids: &BTreeSet<usize>,
        counts: &[(Var<TermId>, Bdd<'d>)],
        who: Who,
    ) -> Option<()> {
        let is_empty = |var: Var<TermId>| system.atoms.contains(&Linear::from(var).negated());
        let allowed = !Bdd::any(counts.iter().filter(|(var, _)| is_empty(*var)).map(|&(_, test)| test));
        // The ways in which a sender can stand to the counts: for each, those that it is in.
        let mut ways = vec![(allowed, Vec::new())];
        for &(var, test) in counts {
            let both = ways.into_iter().flat_map(|(f, inside): (Bdd<'d>, Vec<Var<TermId>>)| {
                [(f & !test, inside.clone()), (f & test, [inside, vec![var]].concat())]
            });
            ways = both.filter(|(f, _)| *f != Bdd::FALSE).collect();
            (ways.len() <= MAX_REGIONS).then_some(())?;
        }
        // Senders are alike if the same ways are open to them.
        let known = self.rename(self.reachable.get(), &[(Who::Me, who)]);
        let mut cells = vec![(Bdd::TRUE, Vec::new())];
        for (f, inside) in &ways {
            let open = f.project(|id| !ids.contains(&id));
            let both = cells.into_iter().flat_map(|(cell, ways): (Bdd<'d>, Vec<&[Var<TermId>]>)| {
                [(cell & !open, ways.clone()), (cell & open, [ways, vec![inside]].concat())]
            });
            cells = both.filter(|(cell, _)| *cell & known != Bdd::FALSE).collect();
            (cells.len() <= MAX_REGIONS).then_some(())?;
        }
        let mut sums: IndexMap<Var<TermId>, Linear<TermId>> =
            counts.iter().map(|&(var, _)| (var, Linear::default())).collect();
        for (cell, ways) in cells {
            let unknown = || self.var(Term::Picked(self.number()));
            let (size, regions): (Var<TermId>, Vec<Var<TermId>>) =
                (unknown(), ways.iter().skip(1).map(|_| unknown()).collect());
            // The first way takes the senders that the others leave. If there is none, there is no sender.
            let rest = self.exact(Linear::from(size).minus(&Linear::sum(regions.iter().copied())));
            for (inside, part) in
                ways.iter().zip([rest.clone()].into_iter().chain(regions.iter().map(|&region| region.into())))
            {
                inside.iter().for_each(|var| sums[var] = self.exact(sums[var].plus(&part)));
            }
            system.atoms.push(if ways.is_empty() { rest.negated() } else { rest });
            system.cells.insert(size, self.simplest(cell, known));
            system.unknowns.extend(regions);
        }
        system.atoms.iter_mut().for_each(|atom| *atom = self.exact(atom.substitute(|var| sums.get(&var).cloned())));
        (system.unknowns.len() <= MAX_REGIONS).then_some(())
    }
}
