//! Turns each quantifier over processes into a *census*: a count of the correct processes that pass a test of their own.
//!
//! Whatever else a test reads is moved out of it, and the Byzantine processes are counted beside it.

use super::storage::{Home, Storage};
use crate::lang::tla::hub::logic::{
    Atom, Count, Counting, Doubt, Finite, Formula, Node, Part, Predicate, SetId, Sort, Sum, Term, Var,
};
use std::cell::Cell;

/// How often one comparison may be split into cases.
const MAX_SPLITS: usize = 9;

/// The largest formula that is multiplied out to move something out of a quantifier.
const MAX_COPIED: usize = 600;

pub struct Separator<'a> {
    storage: &'a Storage,
    /// The process that takes the step.
    actor: Option<Var>,
    /// The set that is what the actor has received.
    pub inbox: Option<SetId>,
    /// How many more nodes it may look at. Each quantifier after that is left open.
    allowance: Cell<usize>,
}

/// A factor, a name for a process, and a test that is counted.
type Pending = (i64, Var, Formula);

/// Something in a test that is not about its process alone.
enum Intruder {
    /// A formula that is the same for all processes.
    Closed(Formula),
    Payload(Term),
    Other(Formula),
}

fn indicator(test: Formula) -> Sum {
    if test.is(true) { 1.into() } else { Sum::count(Vec::new(), test) }
}

/// Something that a process holds, and that the test looks for in a message of another one.
fn lent_payload(process: Var, test: &Formula) -> Option<&Term> {
    let is_anothers = |atom: &&Atom| {
        matches!(atom.predicate, Predicate::Sent(_))
            && atom.args.first().and_then(Term::as_var).is_some_and(|it| it != process && test.mentions(it))
    };
    let is_its =
        |term: &&Term| matches!(term, Term::Payload(of, at) if of.sort != Sort::Process && **at == [process.into()]);
    test.atoms().into_iter().map(|(atom, _)| atom).filter(is_anothers).flat_map(Atom::terms).find(is_its)
}

impl<'a> Separator<'a> {
    pub fn new(storage: &'a Storage, actor: Option<Var>) -> Self {
        Separator { storage, actor, inbox: None, allowance: usize::MAX.into() }
    }

    /// The same with a limit on the nodes that it looks at.
    pub fn within(self, nodes: usize) -> Self {
        Separator { allowance: nodes.into(), ..self }
    }

    pub fn separate(&self, formula: &Formula) -> Formula {
        let whole = self.inner(&self.storage.without_forgotten(formula));
        self.actor.map_or(whole.clone(), |actor| self.as_correct(actor, &whole))
    }

    fn inner(&self, formula: &Formula) -> Formula {
        formula.map(&mut |part, _| match part.node() {
            Node::Exists(var, body) if var.sort == Sort::Process => Some(self.some(*var, self.inner(body))),
            Node::Forall(var, body) if var.sort == Sort::Process => Some(!self.some(*var, !self.inner(body))),
            Node::Natural(sum) => {
                let (mut done, mut pending) = (sum.clone(), Vec::new());
                for (count, factor) in sum.counts() {
                    let test = self.inner(&count.test);
                    pending.extend(count.process().map(|process| (factor, process, test.clone())));
                    done =
                        done.with(count, &if count.process().is_some() { 0.into() } else { self.of_rows(count, test) });
                }
                Some(self.natural(done, &pending, MAX_SPLITS))
            }
            _ => None,
        })
    }

    /// A count of something else than processes. The hub knows how many messages there are at most.
    fn of_rows(&self, count: &Count, test: Formula) -> Sum {
        let senders: Vec<Var> = count.vars.iter().copied().filter(|var| var.sort == Sort::Process).collect();
        match senders[..] {
            _ if count.vars.is_empty() => indicator(test),
            [sender] if self.inbox.is_none() => {
                let vars =
                    [sender].into_iter().chain(count.vars.iter().copied().filter(|&var| var != sender)).collect();
                // The hub adds the Byzantine senders of the messages that are left, so none may be lost. Nor can it
                // tell one sender from another.
                let own = self.as_correct(sender, &test);
                let is_lost =
                    |atom: &Atom| matches!(atom.predicate, Predicate::Sent(_)) && !own.has_atom(|it| it == atom);
                let names_one =
                    |atom: &Atom| atom.predicate == Predicate::Equal && atom.args[0].sort() == Sort::Process;
                match test.has_atom(|atom| is_lost(atom) || names_one(atom)) {
                    true => Part::Unknown(Doubt::OPEN).into(),
                    false => Part::Count(Count { vars, test: own, counting: Counting::Received }).into(),
                }
            }
            _ => Part::Unknown(Doubt::OPEN).into(),
        }
    }

    fn some(&self, process: Var, body: Formula) -> Formula {
        if self.allowance.replace(self.allowance.get().saturating_sub(body.size())) == 0 {
            return Doubt { is_fault: body.has_fault(), ..Doubt::OPEN }.into();
        }
        let (inner, outer): (Vec<_>, Vec<_>) =
            body.conjuncts().iter().cloned().partition(|part| part.mentions(process));
        let (inner, is_mixed) =
            (Formula::all(inner), |part: &Formula| !self.is_local(process, part) && !self.reads_inbox(part));
        let is_cheap = |part: &Formula| inner.size() * part.disjuncts().len() <= MAX_COPIED;
        Formula::all(outer)
            & if let Some((name, body)) = inner.open_at(|name, body| name.sort != Sort::Process && is_mixed(body)) {
                Formula::exists(name, self.some(process, body))
            } else if let Some(cases) = inner.split_at(|part| is_mixed(part) && (is_cheap(part) || *part == inner)) {
                Formula::any(cases.into_iter().map(|case| self.some(process, case)))
            } else if let Some(payload) = lent_payload(process, &inner) {
                let name = Var::new(payload.sort());
                let named = inner.replace(payload, &name.into()) & Formula::names(payload, name);
                Formula::exists(name, self.some(process, named))
            } else {
                self.natural((-1).into(), &[(1, process, inner)], MAX_SPLITS)
            }
    }

    fn reads_inbox(&self, formula: &Formula) -> bool {
        formula.has_atom(|atom| atom.set().is_some() && atom.set() == self.inbox)
    }

    fn is_own(&self, process: Var, atom: &Atom) -> bool {
        let is_its = |term: &Term| term.sort() != Sort::Process || term.as_var() == Some(process);
        atom.set().is_none()
            && !matches!(atom.predicate, Predicate::Usurped(_))
            && atom.terms().all(is_its)
            && atom.cells().all(|cell| matches!(self.storage.cells[&cell].home, Home::Process(_)))
    }

    fn is_local(&self, process: Var, formula: &Formula) -> bool {
        match formula.node() {
            Node::Atom(atom, _) => self.is_own(process, atom),
            Node::Exists(var, _) | Node::Forall(var, _) if var.sort == Sort::Process => false,
            Node::Natural(_) => false,
            node => node.parts().into_iter().all(|(part, _)| self.is_local(process, part)),
        }
    }

    /// `hidden` are the process and the names that the test binds around this part.
    fn intruder(&self, hidden: &[Var], part: &Formula) -> Option<Intruder> {
        let is_closed = |vars: &mut dyn Iterator<Item = Var>| vars.filter(|var| hidden.contains(var)).count() == 0;
        match part.node() {
            _ if self.is_local(hidden[0], part) => None,
            _ if is_closed(&mut part.free()) => Some(Intruder::Closed(part.clone())),
            Node::Atom(atom, _) => {
                let payload = atom.terms().find(|term| term.cell().is_some() && is_closed(&mut term.vars()));
                Some(payload.map_or_else(|| Intruder::Other(part.clone()), |term| Intruder::Payload(term.clone())))
            }
            Node::All(parts) | Node::Any(parts) => parts.iter().find_map(|part| self.intruder(hidden, part)),
            Node::Exists(var, body) | Node::Forall(var, body) if var.sort != Sort::Process => {
                self.intruder(&[hidden, &[*var]].concat(), body)
            }
            _ => Some(Intruder::Other(part.clone())),
        }
    }

    /// That a sum and some counts are at least 0.
    fn natural(&self, done: Sum, pending: &[Pending], splits: usize) -> Formula {
        let Some(((factor, process, test), rest)) = pending.split_first() else { return done.is_natural() };
        let (factor, process, test) = (*factor, *process, self.storage.known.clone().simplify(test));
        let again = |done: &Sum, test: Formula, splits| {
            self.natural(done.clone(), &[&[(factor, process, test)], rest].concat(), splits)
        };
        let with =
            |old: &Formula, new: Formula| test.map(&mut |part, helps| (helps && part == old).then(|| new.clone()));
        if self.reads_inbox(&test) {
            return match self.received(process, &test) {
                Some(count) => self.natural(done.plus(factor, &count), rest, splits),
                None => again(&done, test.map_atoms(&mut |atom, _| atom.set().map(|_| Doubt::OPEN.into())), splits),
            };
        }
        // One process that the test names is counted by itself.
        let is_other = |atom: &&Atom| atom.predicate == Predicate::Equal && atom.args.contains(&process.into());
        if let Some(equation) = test.atoms().into_iter().map(|(atom, _)| atom).find(is_other) {
            let other = &equation.args[usize::from(equation.args[0] == process.into())];
            let apart = test.map_atoms(&mut |atom, _| (atom == equation).then(|| false.into()));
            let [as_it_is, as_another] = [&test, &apart].map(|it| indicator(it.replace(&process.into(), other)));
            return again(&done.plus(factor, &as_it_is).plus(-factor, &as_another), apart, splits);
        }
        match self.intruder(&[process], &test) {
            Some(Intruder::Payload(term)) => {
                let name = Var::new(term.sort());
                let all = [(factor, process, test.clone())].into_iter().chain(rest.iter().cloned());
                let named = |(factor, process, test): Pending| match self.reads_inbox(&test) {
                    true => (factor, process, test),
                    false => (factor, process, test.replace(&term, &name.into())),
                };
                Formula::exists(
                    name,
                    Formula::names(&term, name) & self.natural(done, &Vec::from_iter(all.map(named)), splits),
                )
            }
            Some(Intruder::Closed(part)) if splits > 0 => {
                let [worse, better] =
                    [factor < 0, factor > 0].map(|it| again(&done, with(&part, it.into()), splits - 1));
                worse | (part.signed(factor > 0) & better)
            }
            Some(Intruder::Closed(part) | Intruder::Other(part)) => {
                again(&done, with(&part, Doubt::OPEN.into()), splits)
            }
            None => {
                let done = done.plus(factor, &self.census(process, self.as_correct(process, &test)));
                let (holder, all) = self.as_faulty(process, &test);
                let (done, size) =
                    (done.plus(factor, &holder), self.storage.faulty.map_or(0.into(), |it| self.storage.size(1 << it)));
                let with = |all: bool| self.natural(done.clone().plus(factor * i64::from(all), &size), rest, splits);
                match [false, true].into_iter().find(|&it| all.is(it)) {
                    Some(all) => with(all),
                    None => with(factor < 0) | (all.signed(factor > 0) & with(factor > 0)),
                }
            }
        }
    }

    fn census(&self, process: Var, test: Formula) -> Sum {
        match test.node() {
            _ if test.is(true) => self.storage.size(self.storage.correct()),
            Node::Atom(Atom { predicate: Predicate::Among { of: Finite::Region, bits, .. }, .. }, _) => {
                self.storage.size(bits & self.storage.correct())
            }
            _ => Sum::count(vec![process], test),
        }
    }

    /// A formula where it is known that a process is correct.
    fn as_correct(&self, process: Var, formula: &Formula) -> Formula {
        let correct = self.storage.correct();
        formula.map_atoms(&mut |atom, _| match atom.predicate {
            Predicate::Among { of: Finite::Region, bits, .. } if atom.args == [process.into()] => {
                (bits & correct == 0 || bits & correct == correct).then(|| (bits & correct != 0).into())
            }
            _ => None,
        })
    }

    /// How the holder of an office changes the number of Byzantine processes that pass a test, and whether the others do.
    fn as_faulty(&self, process: Var, test: &Formula) -> (Sum, Formula) {
        let Some(region) = self.storage.faulty else { return (0.into(), false.into()) };
        let is_plain = |atom: &&Atom| {
            matches!(atom.predicate, Predicate::Office(_))
                && atom.args[1..].iter().all(|round| {
                    round.all().iter().all(|it| it.cell().is_none()) && round.vars().all(|var| test.mentions(var))
                })
        };
        let office = test.atoms().into_iter().map(|(atom, _)| atom).find(is_plain);
        let [holder, others] = [true, false].map(|holds| {
            test.map_atoms(&mut |atom, _| match atom.predicate {
                _ if Some(atom) == office => Some(holds.into()),
                Predicate::Among { of: Finite::Region, bits, .. } => Some((bits >> region & 1 == 1).into()),
                Predicate::Sent(_) => Some(false.into()),
                _ => atom.terms().any(|term| term.as_var() == Some(process)).then(|| Doubt::OPEN.into()),
            })
        });
        let Some(Atom { predicate: Predicate::Office(office), args }) = office else { return (0.into(), others) };
        let usurped = Formula::atom(Predicate::Usurped(*office), args[1..].to_vec());
        (indicator(usurped.clone() & holder).plus(-1, &indicator(usurped & others.clone())), others)
    }

    /// The number of senders in the inbox that pass a test, if that only asks what they have sent.
    fn received(&self, sender: Var, test: &Formula) -> Option<Sum> {
        let mut is_exact = !test.has_doubt();
        let test = test.map_atoms(&mut |atom, helps| {
            let Predicate::Holds(set, id) = atom.predicate else {
                is_exact &= self.actor.is_some_and(|actor| self.is_own(actor, atom)) && atom.relation().is_none();
                return None;
            };
            let (relation, (is_row, args)) = (&self.storage.relations[&id], self.storage.message(id, &atom.args));
            let owner = relation.owner.map(|at| relation.columns[at]);
            is_exact &= helps
                && Some(set) == self.inbox
                && relation.flag.is_none()
                && relation.forgotten.is_empty()
                && owner.is_some_and(|owner| {
                    args[0] == sender.into() && self.as_correct(owner, &relation.ceiling).is(false)
                });
            Some(is_row & Formula::atom(Predicate::Sent(id), args))
        });
        is_exact.then(|| Part::Count(Count { vars: vec![sender], test, counting: Counting::Received }).into())
    }
}
