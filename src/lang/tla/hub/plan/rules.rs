//! Makes steps of one process out of a move.
//!
//! A move may change many processes, or add many rows. Each such change becomes a rule of its own, and the rest one
//! more rule that comes after them. None of these can then rely on what the earlier ones change.

use super::separate::Separator;
use super::storage::{Cell, Holder, Home, Storage};
use crate::lang::tla::expr::Expr;
use crate::lang::tla::hub::logic::{
    Bound, Doubt, Formula, Predicate, Sort, Term, Var, close, has_upper_bound, with_limits_counted,
};
use crate::lang::tla::hub::meaning::{Deed, Move};
use crate::lang::tla::problem::{Place, Problem};
use indexmap::IndexSet;

/// The most rules of one move.
const MAX_RULES: usize = 512;

const MANY: &str = "this step changes many entries at once, and what it reads of them is not followed";

/// A deed, with those of its terms that the system follows.
#[derive(Clone, Debug)]
pub struct Write {
    pub deed: Deed,
    pub terms: Vec<Option<Term>>,
    /// For a shared cell that is no history, its shape and its terms before the step.
    pub old: Option<(usize, Vec<Option<Term>>)>,
}

/// Its terms have only its parameters, its actor, and the payloads of that.
#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub place: Place,
    /// The disjuncts of the next-state action that it takes.
    pub path: Vec<Expr>,
    /// If it has none, any process takes the step.
    pub actor: Option<Var>,
    pub parameters: Vec<Var>,
    pub guard: Formula,
    /// Its guard bounds from above what the actor has received.
    pub has_inbox: bool,
    pub writes: Vec<Write>,
    /// If it writes a cell of the phases: the one that it is taken in, and the one that it leads to.
    pub phases: Option<(usize, usize)>,
}

#[derive(Clone)]
struct Change {
    vars: Vec<Var>,
    cond: Formula,
    owner: Option<Term>,
    write: Write,
}

#[derive(Clone)]
struct Draft<'a> {
    of: &'a Move,
    bound: Vec<Bound>,
    guard: Formula,
    changes: Vec<Change>,
    /// What other rules of the move change before this one is taken.
    stale: Vec<Deed>,
}

impl Write {
    fn all_terms(&mut self) -> impl Iterator<Item = &mut Term> {
        self.terms.iter_mut().chain(self.old.iter_mut().flat_map(|(_, terms)| terms)).flatten()
    }
}

/// Names each sum that is stored twice, in the guard too, and gives what the names are. Once rounds are merged, two
/// copies of `r + 1` could fall into different classes.
fn name_sums(writes: &mut [Write], guard: &mut Formula) -> Formula {
    let has_value = |base: &Term| !matches!(base, Term::Payload(of, _) if of.shapes > 1);
    let terms = writes.iter().flat_map(|write| write.terms.iter().flatten());
    let sums = Vec::from_iter(terms.filter(|term| matches!(term, Term::Shift(base, _) if has_value(base))).cloned());
    let twice: IndexSet<&Term> =
        (0..sums.len()).filter(|&at| sums[..at].contains(&sums[at])).map(|at| &sums[at]).collect();
    Formula::all(twice.into_iter().map(|sum| {
        let name = Term::from(Var::new(Sort::Round));
        writes.iter_mut().flat_map(Write::all_terms).for_each(|term| *term = term.replace(sum, &name));
        *guard = guard.replace(sum, &name);
        Formula::atom(Predicate::Is, vec![sum.clone(), name])
    }))
}

impl Storage {
    pub fn rules(&self, of: &Move) -> Result<Vec<Rule>, Problem> {
        let changes = of.changes.iter().filter_map(|change| {
            let (owner, terms) = self.followed(change.deed, &change.terms)?;
            let (vars, idle): (Vec<Var>, Vec<Var>) =
                change.vars.iter().partition(|&&var| terms.iter().flatten().any(|it| it.vars().any(|it| it == var)));
            let cond = Formula::exists_all(&idle, change.cond.clone());
            Some(Change { vars, cond, owner, write: Write { deed: change.deed, terms, old: None } })
        });
        let mut draft = Draft {
            of,
            bound: of.bound.clone(),
            guard: of.guard.clone(),
            changes: changes.collect(),
            stale: Vec::new(),
        };
        self.name_owners(&mut draft);
        let mut rules = Vec::new();
        self.split(draft, &mut rules);
        let problem = || of.place.problem(format!("this step has too many cases: the limit is {MAX_RULES}"));
        if rules.len() > MAX_RULES { Err(problem()) } else { Ok(rules) }
    }

    /// The owner and the terms of a deed, unless it changes nothing that the system has.
    fn followed(&self, deed: Deed, terms: &[Term]) -> Option<(Option<Term>, Vec<Option<Term>>)> {
        let (owner, is_kept): (_, Vec<bool>) = match deed {
            Deed::Set(cell, _) => match self.cells.get(&cell)?.home {
                Home::Lost(_) => return None,
                Home::Shared => (None, terms.iter().map(|term| term.sort() != Sort::Process).collect()),
                Home::Process(owner) => (Some(owner), terms.iter().map(|term| term.sort() != Sort::Process).collect()),
            },
            Deed::Remove(id) if self.relations.get(&id)?.flag.is_none() => return None,
            Deed::Add(id) | Deed::Remove(id) => {
                let relation = self.relations.get(&id)?;
                (relation.owner, (0..terms.len()).map(|at| relation.fields.contains(&at)).collect())
            }
        };
        let kept = terms.iter().enumerate().map(|(at, term)| (is_kept[at] || Some(at) == owner).then(|| term.clone()));
        Some((owner.map(|at| terms[at].clone()), kept.collect()))
    }

    /// Gives a name to each owner that is a leader, or another process that the state holds.
    fn name_owners(&self, draft: &mut Draft) {
        while let Some(at) =
            draft.changes.iter().position(|it| it.owner.as_ref().is_some_and(|it| it.as_var().is_none()))
        {
            let (old, name) = (draft.changes[at].owner.clone().expect("it has one"), Var::new(Sort::Process));
            let is_it = self.holds_office(&name.into(), &old).unwrap_or_else(|| Doubt::OPEN.into());
            // The hub has no leader before round 0, and the step may not need one there.
            let is_it =
                if let Term::Leader(round) = &old { Formula::less(round, &Term::Number(0)) | is_it } else { is_it };
            let is_own = old.vars().any(|var| draft.changes[at].vars.contains(&var));
            for (_, change) in draft.changes.iter_mut().enumerate().filter(|(other, _)| !is_own || *other == at) {
                change
                    .write
                    .all_terms()
                    .chain(&mut change.owner)
                    .for_each(|term| *term = term.replace(&old, &name.into()));
                change.cond = change.cond.replace(&old, &name.into());
            }
            if is_own {
                draft.changes[at].vars.push(name);
                draft.changes[at].cond = draft.changes[at].cond.clone() & is_it;
            } else {
                draft.bound.push(Bound::Var(name));
                draft.guard = draft.guard.replace(&old, &name.into()) & is_it;
            }
        }
    }

    fn is_possible(&self, formula: &Formula) -> Option<Formula> {
        Some(self.known.clone().simplify(formula)).filter(|it| !it.is(false))
    }

    fn split(&self, mut draft: Draft, rules: &mut Vec<Rule>) {
        // The ceiling has all that a Byzantine process can add.
        let guard = draft.guard.clone();
        let is_correct = |it: &Change| it.owner.as_ref().map_or(true.into(), |owner| !self.is_faulty(owner));
        draft.changes.retain(|it| self.is_possible(&(guard.clone() & it.cond.clone() & is_correct(it))).is_some());
        let single = || draft.changes.iter().filter(|it| it.vars.is_empty());
        let actor = single()
            .filter(|it| matches!(it.write.deed, Deed::Set(..)))
            .chain(single())
            .find_map(|it| it.owner.clone());
        if let Some(actor) = &actor {
            if let Some(guard) = self.is_possible(&(guard.clone() & self.is_faulty(actor))) {
                let others = draft.changes.iter().filter(|it| it.owner.as_ref() != Some(actor));
                self.split(Draft { guard, changes: others.cloned().collect(), ..draft.clone() }, rules);
            }
            draft.guard = guard & !self.is_faulty(actor);
        }
        let is_apart = |it: &Change| !it.vars.is_empty() || (it.owner.is_some() && it.owner != actor);
        let (apart, main): (Vec<_>, Vec<_>) = std::mem::take(&mut draft.changes).into_iter().partition(is_apart);
        draft.stale = apart.iter().map(|it| it.write.deed).collect();
        let without_stale = |formula: &Formula| self.without_stale(&draft, formula);
        for change in apart {
            let bound = draft.bound.iter().copied().chain(change.vars.iter().copied().map(Bound::Var)).collect();
            let guard = without_stale(&(draft.guard.clone() & change.cond.clone())) & is_correct(&change);
            self.branch(Draft { bound, guard, ..draft.clone() }, change.owner.clone(), vec![change.write], rules);
        }
        let start = rules.len();
        let mut pending = vec![(draft.guard.clone(), 0, Vec::new())];
        while let Some((guard, at, writes)) = pending.pop().filter(|_| rules.len() - start <= MAX_RULES) {
            let Some(guard) = self.is_possible(&guard) else { continue };
            let Some(change) = main.get(at) else {
                self.branch(Draft { guard: without_stale(&guard), ..draft.clone() }, actor.clone(), writes, rules);
                continue;
            };
            // Two changes can be the same one, and a shared entry must leave its old value only once.
            let earlier = writes.iter().filter(|it| self.takes_turns(it) && it.deed.spot() == change.write.deed.spot());
            let is_again = |it: &Write| Formula::all_equal(&self.indices(it), &self.indices(&change.write));
            let is_new = Formula::all(earlier.filter(|_| self.takes_turns(&change.write)).map(|it| !is_again(it)));
            let cond = self.known.clone().given(&guard, &(change.cond.clone() & is_new));
            pending.push((guard.clone() & !cond.clone(), at + 1, writes.clone()));
            pending.push((guard & cond, at + 1, [writes, vec![change.write.clone()]].concat()));
        }
    }

    /// A formula that holds whenever this one did before some of the stale deeds were done.
    fn without_stale(&self, draft: &Draft, formula: &Formula) -> Formula {
        formula.map_atoms(&mut |atom, helps| {
            let spoils = |&deed: &Deed| match deed {
                Deed::Add(id) => atom.relation() == Some(id) && atom.set().is_none() && !helps,
                Deed::Remove(id) => atom.relation() == Some(id) && (helps || atom.set().is_some()),
                Deed::Set(..) => Holder::read_by(atom).any(|holder| holder == Holder::of(deed)),
            };
            draft.stale.iter().any(spoils).then(|| Doubt::at(draft.of.place, MANY).into())
        })
    }

    /// Whether it sets a shared cell that is kept as the messages of entering and leaving each value.
    fn takes_turns(&self, write: &Write) -> bool {
        let is_kept = |cell: &Cell| cell.home == Home::Shared && !cell.is_history;
        matches!(write.deed, Deed::Set(cell, _) if is_kept(&self.cells[&cell]))
    }

    fn indices(&self, write: &Write) -> Vec<Term> {
        write.terms[..self.layout[write.deed.spot()].indices.len()].iter().flatten().cloned().collect()
    }

    /// Makes a rule for each shape that the shared cells which are written can have before the step.
    fn branch(&self, mut draft: Draft, actor: Option<Term>, mut writes: Vec<Write>, rules: &mut Vec<Rule>) {
        let Some(at) = writes.iter().position(|it| self.takes_turns(it) && it.old.is_none()) else {
            return rules
                .extend((!writes.is_empty()).then(|| self.rule(draft, actor.and_then(|it| it.as_var()), writes)));
        };
        // An index that is stale gets a name, so that the entry which loses its value is the one that gets another.
        for index in self.indices(&writes[at]) {
            let Some(payload) = index.split().0.filter(|base| base.cell().is_some()) else { continue };
            let name = Var::new(payload.sort());
            let is = Formula::names(payload, name);
            if self.without_stale(&draft, &is) != is {
                draft.guard = draft.guard.clone() & Doubt::at(draft.of.place, MANY).into();
                writes[at].all_terms().for_each(|term| *term = term.replace(payload, &name.into()));
            }
        }
        let (cell, indices) = (writes[at].deed.spot(), self.indices(&writes[at]));
        for shape in (0..self.layout[cell].shapes().len()).take_while(|_| rules.len() <= MAX_RULES).collect::<Vec<_>>()
        {
            let Some(guard) = self.is_possible(&(draft.guard.clone() & self.layout.has_shape(cell, shape, &indices)))
            else {
                continue;
            };
            let leaves = self
                .layout
                .payloads(cell, shape)
                .into_iter()
                .map(|it| (it.sort != Sort::Process).then(|| Term::Payload(it, indices[..].into())));
            writes[at].old = Some((shape, indices.iter().cloned().map(Some).chain(leaves).collect()));
            let mut rest = writes.clone();
            if writes[at].deed == Deed::Set(cell, shape) && self.layout.payloads(cell, shape).is_empty() {
                rest.remove(at);
            }
            self.branch(Draft { guard, ..draft.clone() }, actor.clone(), rest, rules);
        }
    }

    fn rule(&self, draft: Draft, actor: Option<Var>, mut writes: Vec<Write>) -> Rule {
        let (Move { name, place, path, .. }, mut guard) = (draft.of, draft.guard.clone());
        let sums = name_sums(&mut writes, &mut guard);
        guard = guard & self.without_stale(&draft, &sums);
        // A payload gets a name unless it is the actor's, and no statement before the one that reads it can change it.
        writes.sort_by_key(|write| {
            (
                matches!(write.deed, Deed::Set(..)),
                write.terms.iter().flatten().all(|it| it.all().iter().all(|it| it.cell().is_none())),
            )
        });
        let (mut written, mut names) = (Vec::new(), Vec::<(Term, Var)>::new());
        for write in &mut writes {
            // A cell with one payload can read that in the statement that sets it.
            let own = matches!(write.deed, Deed::Set(..)).then(|| write.deed.spot());
            written
                .extend(own.filter(|&cell| self.layout[cell].shapes().iter().flat_map(|it| it.leaves()).count() > 1));
            let is_direct = |term: &Term| {
                let Term::Payload(payload, indices) = term else { return true };
                let is_actors = matches!(self.cells[&payload.cell].home, Home::Process(at) if indices[at].as_var() == actor && actor.is_some());
                let is_stale = draft.stale.iter().any(|deed| deed.spot() == payload.cell);
                is_actors && !is_stale && indices.len() == 1 && !written.contains(&payload.cell)
            };
            let new_terms = write.terms.iter().flatten().count();
            for (at, term) in write.all_terms().enumerate() {
                let Some(payload) = term.split().0.filter(|base| !is_direct(base)).cloned() else { continue };
                let known = names.iter().find(|(other, _)| *other == payload).map(|(_, name)| *name);
                let name = known.unwrap_or_else(|| Var::new(payload.sort()));
                let is = Formula::names(&payload, name);
                // What a shared cell has before this very step is never stale.
                let said = if at >= new_terms { is.clone() } else { self.without_stale(&draft, &is) };
                // With the name in its place, a test of what another process holds is a test of the actor alone.
                let is_anothers = payload.vars().any(|var| var.sort == Sort::Process && Some(var) != actor);
                if known.is_none() && said == is {
                    guard = if is_anothers { guard.replace(&payload, &name.into()) } else { guard };
                    names.push((payload.clone(), name));
                }
                guard = guard & said;
                *term = term.replace(&payload, &name.into());
            }
            written.extend(own);
        }
        let mut used: IndexSet<Var> =
            writes.iter_mut().flat_map(|it| it.all_terms().flat_map(|term| Vec::from_iter(term.vars()))).collect();
        used.extend(actor);
        let (vars, mut sets) = Bound::split(&draft.bound);
        let is_inbox = |bound: &Bound| {
            let is_held = |set| guard.has_atom(|atom| matches!(atom.predicate, Predicate::Holds(own, _) if own == set));
            matches!(*bound, Bound::Set(set) if actor.is_some() && is_held(set) && has_upper_bound(&guard, set))
        };
        let inbox = sets
            .iter()
            .position(is_inbox)
            .and_then(|at| if let Bound::Set(set) = sets.remove(at) { Some(set) } else { None });
        let hidden: Vec<Var> = vars.into_iter().filter(|var| !used.contains(var)).collect();
        let mut known = self.known.clone();
        let guard = with_limits_counted(&known.simplify(&guard));
        let guard = known.simplify(&Formula::exists_all(&hidden, close(&sets, guard)));
        let mut separator = Separator::new(self, actor);
        separator.inbox = inbox;
        let guard = separator.separate(&known.simplify(&self.settle(&self.kinds.witnessed(&guard))));
        let parameters = used.into_iter().filter(|var| Some(*var) != actor).collect();
        Rule {
            name: name.clone(),
            place: *place,
            path: path.clone(),
            actor,
            parameters,
            guard,
            has_inbox: inbox.is_some(),
            writes,
            phases: None,
        }
    }
}
