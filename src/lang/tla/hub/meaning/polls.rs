//! Takes apart a step in which all members of a quorum change at once, as when they all join a new term.
//!
//! Each member first takes a step of its own. It makes its changes, and leaves an *answer*: a row with what it held
//! before, and with what the step is about. The rest of the step comes last, and reads the answers in place of the
//! members. So each behaviour is a run of the new machine, with more steps in between.

use super::effects::{Change, Deed};
use super::layout::{Kind, Layout, Spot};
use super::machine::{Machine, Move};
use crate::lang::tla::hub::logic::{
    Atom, Bound, Count, Doubt, Finite, Formula, Known, Node, Payload, Predicate, SetId, Sort, Term, Var, close,
    if_member, if_no_member, renamed,
};
use crate::lang::tla::hub::shape::Shape;
use crate::lang::tla::value::{Value, product};
use indexmap::IndexSet;

/// The most shapes of an answer, and the most moves that read the answers of the processes that a step names.
const MOST_SHAPES: usize = 32;
const MOST_CASES: usize = 64;

/// A step that changes the members of a set.
struct Poll<'a> {
    layout: &'a Layout,
    set: SetId,
    /// The process that the rest of the step changes. If it is a member, it does its part there.
    caller: Option<Var>,
    /// The caller, and the other names on which it depends what a member does.
    subject: Vec<Var>,
    /// The cells that an answer has, and for each shape of an answer the shapes of those.
    cells: Vec<usize>,
    shapes: Vec<Vec<usize>>,
    /// What the rest of the step still has to ask: of each process, by this name, and besides.
    each: (Var, Formula),
    guard: Formula,
}

/// A shape of an answer, and the terms for the leaves of each cell.
type Answer = (usize, Vec<Vec<Term>>);

fn member(set: SetId, process: Var) -> Atom {
    Atom { predicate: Predicate::In(set, Shape::Process), args: vec![process.into()] }
}

fn is_member(set: SetId, process: Var) -> Formula {
    let Atom { predicate, args } = member(set, process);
    Formula::atom(predicate, args)
}

fn is_own(term: &Term, process: Var) -> bool {
    matches!(term, Term::Payload(_, indices) if **indices == [process.into()])
}

/// The cell that an atom or its terms read of this process, for each such reading.
fn read_of(atom: &Atom, process: Var) -> impl Iterator<Item = usize> {
    let tested = match atom.predicate {
        Predicate::Among { of: Finite::Cell(cell), .. } if atom.args == [process.into()] => Some(cell),
        _ => None,
    };
    tested.into_iter().chain(atom.terms().filter(move |term| is_own(term, process)).filter_map(Term::cell))
}

/// Whether all that an atom reads of the state is what this process holds.
fn is_local(atom: &Atom, process: Var) -> bool {
    atom.relation().is_none() && atom.cells().count() == read_of(atom, process).count()
}

/// Whether a change sets a cell of some processes, and only of members.
fn is_of_members(change: &Change, layout: &Layout, set: SetId) -> bool {
    let (Deed::Set(cell, _), &[process]) = (change.deed, &change.vars[..]) else { return false };
    let is_its = |atom: &Atom| atom.set() == Some(set);
    layout[cell].indices.len() == 1
        && process.sort == Sort::Process
        && change.terms[0] == process.into()
        && if_no_member(&change.cond, &member(set, process), &is_its).is(false)
}

/// Names the payloads that a member is given or compared with, and that are not its own.
fn with_names(old: &Move, is_polled: &dyn Fn(&Change) -> bool) -> Move {
    let (mut new, mut lent) = (old.clone(), IndexSet::new());
    for change in old.changes.iter().filter(|it| is_polled(it)) {
        let terms = change.cond.atoms().into_iter().flat_map(|(atom, _)| atom.terms());
        let terms = terms.chain(change.terms.iter().flat_map(Term::all));
        let is_fixed = |term: &Term| term.vars().all(|var| old.bound.contains(&Bound::Var(var)));
        lent.extend(terms.filter(|term| term.cell().is_some() && is_fixed(term)).cloned());
    }
    for payload in lent {
        // The name is for what the members store, such as the next term, so that the answers are about that.
        let stored = old.changes.iter().filter(|it| is_polled(it)).flat_map(|it| &it.terms);
        let shift = stored.map(Term::split).find(|(base, _)| *base == Some(&payload)).map_or(0, |it| it.1.max(0));
        let name = Var::new(payload.sort());
        let is_it =
            Formula::atom(Predicate::Is, vec![payload.plus(shift), name.into()]) | !Formula::has_values(&payload);
        let image = Term::from(name).plus(-shift);
        new.guard = new.guard.replace(&payload, &image) & is_it;
        new.bound.push(Bound::Var(name));
        for change in &mut new.changes {
            change.cond = change.cond.replace(&payload, &image);
            change.terms.iter_mut().for_each(|it| *it = it.replace(&payload, &image));
        }
    }
    new
}

/// A guard without what each member can check by itself: what else it says of each process, and the rest.
fn unchecked(guard: &Formula, caller: Option<Var>, subject: &[Var]) -> ((Var, Formula), Formula) {
    let (process, mut each, mut rest) = (Var::new(Sort::Process), Vec::new(), Vec::new());
    for part in guard.conjuncts() {
        match part.node() {
            Node::Forall(var, claim)
                if var.sort == Sort::Process && part.has_atom(|it| read_of(it, *var).count() > 0) =>
            {
                let claim = renamed(claim).replace(&(*var).into(), &process.into());
                let is_checked = claim.free().all(|it| it == process || subject.contains(&it))
                    && !claim.has_atom(|atom| !is_local(atom, process));
                rest.extend(caller.filter(|_| is_checked).map(|it| claim.replace(&process.into(), &it.into())));
                each.extend((!is_checked).then_some(claim));
            }
            _ => rest.push(part.clone()),
        }
    }
    ((process, Formula::all(each)), Formula::all(rest))
}

impl Machine {
    /// The same machine with each such step taken apart, unless it has none.
    pub fn with_polls(&self) -> Option<Machine> {
        let mut new = Machine { moves: Vec::new(), ..self.clone() };
        for old in &self.moves {
            let Some((spot, moves)) = new.polled(old) else {
                new.moves.push(old.clone());
                continue;
            };
            new.layout.spots.push(spot);
            new.moves.extend(moves);
        }
        // What no state of the specification has, one in between may have.
        (new.known.stays_within, new.known.first_round) = (false, 0);
        (new.layout.spots.len() > self.layout.spots.len()).then_some(new)
    }

    /// The set of the answers, and the moves that take the place of one.
    fn polled(&self, old: &Move) -> Option<(Spot, Vec<Move>)> {
        let layout = &self.layout;
        let set = old.bound.iter().find_map(|it| match *it {
            Bound::Set(set) if old.changes.iter().any(|change| is_of_members(change, layout, set)) => Some(set),
            _ => None,
        })?;
        let is_polled = |change: &Change| is_of_members(change, layout, set);
        let old = with_names(old, &is_polled);
        let (polled, rest): (Vec<_>, Vec<_>) = old.changes.iter().cloned().partition(is_polled);
        let poll = Poll::new(layout, &old, set, (&polled, &rest))?;
        let mut moves = vec![poll.answering(&old, &polled)?];
        moves.extend(poll.concluding(&old, &polled, rest)?);
        for it in &mut moves {
            it.guard = Known::default().simplify(&it.guard);
        }
        moves.retain(|it| !it.guard.is(false));
        Some((poll.spot(&old), moves))
    }
}

impl<'a> Poll<'a> {
    fn new(layout: &'a Layout, old: &Move, set: SetId, (polled, rest): (&[Change], &[Change])) -> Option<Self> {
        let owners = rest.iter().filter(|it| it.vars.is_empty() && matches!(it.deed, Deed::Set(..)));
        let mut owners = owners.flat_map(|it| &it.terms[..layout[it.deed.spot()].indices.len()]);
        let caller = owners.find_map(|it| it.as_var().filter(|var| var.sort == Sort::Process));
        let is_read = |&var: &Var| {
            polled.iter().any(|it| it.cond.mentions(var) || it.terms.iter().flat_map(Term::vars).any(|it| it == var))
        };
        let subject = caller.into_iter().chain(Bound::split(&old.bound).0.into_iter().filter(is_read));
        let subject = Vec::from_iter(IndexSet::<Var>::from_iter(subject));

        let (each, guard) = unchecked(&old.guard, caller, &subject);

        let tested = [&each.1, &guard].into_iter().chain(rest.iter().map(|it| &it.cond)).flat_map(Formula::atoms);
        let tested = tested.flat_map(|(atom, _)| {
            atom.args.iter().flat_map(Term::vars).filter(|&it| Some(it) != caller).flat_map(|it| read_of(atom, it))
        });
        let stored = rest
            .iter()
            .flat_map(|it| &it.terms)
            .flat_map(Term::all)
            .filter(|it| caller.is_none_or(|caller| !is_own(it, caller)));
        let read = IndexSet::<usize>::from_iter(tested.chain(stored.filter_map(Term::cell)));
        let (mut cells, others): (Vec<_>, Vec<_>) =
            read.into_iter().partition(|&cell| polled.iter().any(|it| it.deed.spot() == cell));
        // A cell that no member changes can also be read as it is.
        for cell in others {
            let is_plain = matches!(layout[cell].indices[..], [Var { sort: Sort::Process, .. }])
                && layout[cell].shapes().iter().all(Shape::is_known);
            let count = cells.iter().chain([&cell]).map(|&it| layout[it].shapes().len()).fold(1, usize::saturating_mul);
            cells.extend((is_plain && count <= MOST_SHAPES).then_some(cell));
        }
        let columns = Vec::from_iter(cells.iter().map(|&it| Vec::from_iter(0..layout[it].shapes().len())));
        Some(Poll { layout, set, caller, subject, shapes: product(&columns, MOST_SHAPES)?, cells, each, guard })
    }

    fn spot(&self, old: &Move) -> Spot {
        let shape = |shapes: &Vec<usize>| {
            let held = self.cells.iter().zip(shapes).map(|(&cell, &at)| self.layout[cell].shapes()[at].clone());
            let items = [Shape::Process].into_iter().chain(self.subject.iter().map(|var| var.sort.into())).chain(held);
            Shape::Table((1..).map(Value::Int).zip(items).collect())
        };
        let (name, variable) = (format!("answer to {}", old.name), self.layout[old.changes[0].deed.spot()].variable);
        Spot::new(name, variable, Kind::Set(self.shapes.iter().map(shape).collect()))
    }

    /// The relation and the row of an answer.
    fn row(&self, process: Var, (shape, leaves): &Answer) -> (usize, Vec<Term>) {
        let names = [process].into_iter().chain(self.subject.iter().copied()).map(Term::from);
        (Layout::relation(self.layout.spots.len(), *shape), names.chain(leaves.concat()).collect())
    }

    /// For each shape, an answer with what `leaf` gives for each payload.
    fn answers(&self, leaf: impl Fn(Payload) -> Term) -> Vec<Answer> {
        let leaves =
            |(&cell, &shape): (&usize, &usize)| self.layout.payloads(cell, shape).into_iter().map(&leaf).collect();
        self.shapes.iter().map(|shapes| self.cells.iter().zip(shapes).map(leaves).collect()).enumerate().collect()
    }

    fn is_caller(&self, process: Var) -> Formula {
        self.caller.map_or(false.into(), |caller| Formula::equal(&caller.into(), &process.into()))
    }

    /// The step of one member. It is `None` if what a member does depends on what another holds.
    fn answering(&self, old: &Move, polled: &[Change]) -> Option<Move> {
        let process = Var::new(Sort::Process);
        let is_it = member(self.set, process);
        let own = |change: &Change| {
            let cond = change.cond.replace(&change.vars[0].into(), &process.into());
            let cond = cond.map_atoms(&mut |atom, _| (*atom == is_it).then(|| true.into()));
            let terms =
                Vec::from_iter(change.terms.iter().map(|it| it.replace(&change.vars[0].into(), &process.into())));
            let is_plain = !cond.has_atom(|atom| atom.set().is_some() || !is_local(atom, process))
                && terms.iter().flat_map(Term::all).all(|it| it.cell().is_none() || is_own(it, process));
            is_plain.then_some(Change { deed: change.deed, vars: Vec::new(), cond, terms })
        };
        let mut changes = polled.iter().map(own).collect::<Option<Vec<_>>>()?;
        for answer in self.answers(|payload| Term::Payload(payload, [process.into()].into())) {
            let ((relation, terms), shapes) =
                (self.row(process, &answer), self.cells.iter().zip(&self.shapes[answer.0]));
            let cond =
                Formula::all(shapes.map(|(&cell, &shape)| self.layout.has_shape(cell, shape, &[process.into()])));
            changes.push(Change { deed: Deed::Add(relation), vars: Vec::new(), cond, terms });
        }
        // Other members may have taken their steps, so only what the guard says of this one is still true.
        let guard = if_member(&renamed(&old.guard), &is_it, &|atom| atom.set().is_some());
        let guard = guard.map_atoms(&mut |atom, helps| (!is_local(atom, process)).then(|| helps.into())).may();
        let is_idle = |it: &&Bound| !matches!(it, Bound::Var(var) if self.subject.contains(var));
        let guard = close(&Vec::from_iter(old.bound.iter().filter(is_idle).copied()), guard) & !self.is_caller(process);
        let bound = [process].iter().chain(&self.subject).copied().map(Bound::Var).collect();
        Some(Move { bound, guard, changes, ..old.clone() })
    }

    fn has_answered(&self, process: Var) -> Formula {
        is_member(self.set, process) & !self.is_caller(process)
    }

    /// Each answer that a process can have left, with new names for its leaves, and that it has.
    fn left_by(&self, process: Var) -> impl Iterator<Item = (Answer, Vec<Var>, Formula)> {
        self.answers(|payload| Var::new(payload.sort).into()).into_iter().map(move |answer| {
            let ((relation, row), names) = (self.row(process, &answer), answer.1.concat());
            (answer, names.iter().filter_map(Term::as_var).collect(), Formula::atom(Predicate::Has(relation), row))
        })
    }

    /// What a term was before the process answered. It is `None` if a cell then had another shape.
    fn term_before(&self, term: &Term, process: Var, (shape, leaves): &Answer) -> Option<Term> {
        let place = |payload: &Payload| self.cells.iter().position(|&cell| cell == payload.cell);
        let held = |part: &Term| match part {
            Term::Payload(payload, _) if is_own(part, process) => Some((*payload, place(payload)?)),
            _ => None,
        };
        let has_value = term.all().into_iter().filter_map(held).all(|(it, at)| self.shapes[*shape][at] == it.shape);
        has_value.then(|| term.map(&|part| held(part).map(|(it, at)| leaves[at][it.leaf].clone())))
    }

    fn before(&self, formula: &Formula, process: Var, answer: &Answer) -> Formula {
        formula.map(&mut |part, _| match part.node() {
            _ if !part.mentions(process) => Some(part.clone()),
            Node::Atom(atom, truth) => {
                if let Predicate::Among { of: Finite::Cell(cell), bits, .. } = atom.predicate
                    && let Some(at) = self.cells.iter().position(|&it| it == cell && atom.args == [process.into()])
                {
                    return Some((bits >> self.shapes[answer.0][at] & 1 == 1).into());
                }
                // No formula depends on the truth of an atom that reads a payload with no value.
                let args =
                    atom.args.iter().map(|arg| self.term_before(arg, process, answer)).collect::<Option<Vec<_>>>();
                let is_name = atom.predicate == Predicate::Is && args.as_ref().is_some_and(|it| it[0] != atom.args[0]);
                let predicate = if is_name { Predicate::Equal } else { atom.predicate.clone() };
                Some(args.map_or(false.into(), |args| Formula::atom(predicate, args)).signed(*truth))
            }
            _ => None,
        })
    }

    /// A test of a process that is true after the answers if this one was before, or only if it was.
    fn test_before(&self, process: Var, test: &Formula, helps: bool) -> Formula {
        let test = self.guard_before(test, helps);
        if !test.has_atom(|atom| read_of(atom, process).any(|cell| self.cells.contains(&cell))) {
            return test;
        }
        self.told(process, &test.signed(helps)).signed(helps)
    }

    /// That a test is true of the answer of a process, or of the process itself if it is not asked.
    fn told(&self, process: Var, test: &Formula) -> Formula {
        let each = self.left_by(process).map(|(answer, names, is_left)| {
            Formula::exists_all(&names, is_left & self.before(&renamed(test), process, &answer))
        });
        let has_answered = self.has_answered(process);
        let (told, mut known) = (Formula::any(each), Known::default());
        let [told, live] =
            [(true, &told), (false, test)].map(|(truth, it)| known.given(&has_answered.clone().signed(truth), it));
        // Where the test has no use for other processes, or for members, the result need not ask who is one twice.
        match known.given(&!is_member(self.set, process), &live) {
            outside if outside.is(true) => (!has_answered.clone() | told) & (!self.is_caller(process) | live),
            _ => (has_answered.clone() & told) | (!has_answered & live),
        }
    }

    /// The same for a formula, as far as it speaks of the processes that it binds.
    fn guard_before(&self, formula: &Formula, is_wanted: bool) -> Formula {
        formula.map(&mut |part, helps| match part.node() {
            Node::Exists(var, body) if var.sort == Sort::Process => {
                Some(Formula::exists(*var, self.test_before(*var, body, helps == is_wanted)))
            }
            Node::Forall(var, body) if var.sort == Sort::Process => {
                Some(Formula::forall(*var, self.test_before(*var, body, helps == is_wanted)))
            }
            Node::Natural(sum) => {
                let test = |(count, factor): (&Count, i64)| {
                    let helps = (helps == is_wanted) == (factor > 0);
                    let mut processes = count.vars.iter().filter(|var| var.sort == Sort::Process);
                    match (processes.next(), processes.next()) {
                        (None, _) => self.guard_before(&count.test, helps),
                        (Some(&process), None) => self.test_before(process, &count.test, helps),
                        _ => Doubt::OPEN.into(),
                    }
                };
                Some(sum.with_tests(sum.counts().map(test).collect()).is_natural())
            }
            _ => None,
        })
    }

    /// The rest of the step. It is `None` if that reads or changes members in a way that no answer can stand in for.
    fn concluding(&self, old: &Move, polled: &[Change], mut changes: Vec<Change>) -> Option<Vec<Move>> {
        let is_changed = |cell: usize| polled.iter().any(|it| it.deed.spot() == cell);
        let (named, _) = Bound::split(&old.bound);
        let named = Vec::from_iter(named.into_iter().filter(|var| var.sort == Sort::Process));
        for (change, caller) in polled.iter().flat_map(|it| Some(it).zip(self.caller)) {
            let (old, new) = (change.vars[0].into(), caller.into());
            let terms = change.terms.iter().map(|it| it.replace(&old, &new)).collect();
            changes.push(Change { deed: change.deed, vars: Vec::new(), cond: change.cond.replace(&old, &new), terms });
        }
        let index = |atom: &Atom| {
            let is_tested =
                matches!(atom.predicate, Predicate::Among { of: Finite::Cell(cell), .. } if is_changed(cell));
            Vec::from_iter(
                atom.args.first().filter(|_| is_tested).cloned().into_iter().chain(indices(&atom.args, &is_changed)),
            )
        };
        let is_named = |term: &Term| term.as_var().is_some_and(|var| named.contains(&var));
        let is_plain = |it: &Change| {
            (!is_changed(it.deed.spot()) || (self.caller.is_some() && it.terms[0].as_var() == self.caller))
                && !it.cond.has_atom(|atom| !index(atom).iter().all(is_named))
                && indices(&it.terms, &is_changed).all(|it| is_named(&it))
        };
        (changes.iter().all(is_plain)
            && !(self.guard.clone() & self.each.1.clone())
                .has_atom(|atom| index(atom).iter().any(|it| it.as_var().is_none())))
        .then_some(())?;
        let each = Formula::forall(self.each.0, self.told(self.each.0, &self.guard_before(&self.each.1, true)));
        let mut moves = vec![Move { guard: self.guard_before(&self.guard, true) & each, changes, ..old.clone() }];
        for process in named.into_iter().filter(|&it| Some(it) != self.caller) {
            moves = moves.iter().flat_map(|it| self.with_answer_of(process, it)).collect();
            (moves.len() <= MOST_CASES).then_some(())?;
        }
        Some(moves)
    }

    /// The cases of a move that names a process: that it is no member, and each answer that it can have left.
    fn with_answer_of(&self, process: Var, old: &Move) -> Vec<Move> {
        let has_answered = self.has_answered(process);
        let told = self.left_by(process).map(|(answer, names, is_left)| {
            let change = |it: &Change| {
                let terms =
                    it.terms.iter().map(|term| self.term_before(term, process, &answer)).collect::<Option<_>>()?;
                Some(Change { cond: self.before(&it.cond, process, &answer), terms, ..it.clone() })
            };
            Move {
                bound: old.bound.iter().copied().chain(names.into_iter().map(Bound::Var)).collect(),
                guard: has_answered.clone() & is_left & self.before(&old.guard, process, &answer),
                changes: old.changes.iter().filter_map(change).collect(),
                ..old.clone()
            }
        });
        told.chain([Move { guard: !has_answered.clone() & old.guard.clone(), ..old.clone() }]).collect()
    }
}

/// The processes of which some terms read a cell that passes the test.
fn indices<'t>(terms: &'t [Term], test: &'t dyn Fn(usize) -> bool) -> impl Iterator<Item = Term> + 't {
    terms.iter().flat_map(Term::all).filter_map(move |term| match term {
        Term::Payload(payload, indices) if test(payload.cell) => indices.first().cloned(),
        _ => None,
    })
}
