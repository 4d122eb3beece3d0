//! Reads a property of steps as one of any two states, of which the second is no earlier.
//!
//! That claims more, since the two ends of a step are such states. It suits a refinement whose variables are defined
//! by counts, such as the values that a quorum has voted for. What one step does to those counts has many cases, while
//! what they are at two times has few.

use super::goal::{Goal, MAX_WAYS};
use super::layout::{Kind, Layout, Spot};
use crate::lang::tla::hub::logic::{Atom, Finite, Formula, Known, Node, Payload, Predicate, Sort, Term, Var, renamed};

impl Layout {
    /// Its spots, and after them a copy of each for the later state.
    pub fn doubled(&self) -> Layout {
        let mut later = self.spots.clone();
        for spot in &mut later {
            if let Kind::Function(entries) = &mut spot.kind {
                entries.iter_mut().for_each(|entry| *entry += self.spots.len());
            }
        }
        // A set inside a later message need not be part of what there was earlier.
        let spots = self.spots.iter().cloned().chain(later).map(|spot| Spot { only_grows: false, ..spot });
        Layout { spots: spots.collect(), fields: self.fields.clone() }
    }
}

/// The number of spots in one state of a [doubled](Layout::doubled) layout.
#[derive(Clone, Copy)]
pub struct Pair(pub usize);

impl Pair {
    fn reads(self, formula: &Formula, is_later: bool) -> bool {
        formula.has_atom(|atom| {
            atom.cells().chain(atom.relation().map(Layout::spot_of)).any(|spot| (spot >= self.0) == is_later)
        })
    }

    fn is_mixed(self, formula: &Formula) -> bool {
        self.reads(formula, false) && self.reads(formula, true)
    }

    fn term_now(self, term: &Term) -> Term {
        term.map(&|part| {
            let Term::Payload(of, indices) = part else { return None };
            let indices = indices.iter().map(|index| self.term_now(index)).collect();
            Some(Term::Payload(Payload { cell: of.cell % self.0, ..*of }, indices))
        })
    }

    /// A formula about one of the two states, as one about the state that it is read in.
    fn now(self, formula: &Formula) -> Formula {
        formula.map_atoms(&mut |Atom { predicate, args }, _| {
            let predicate = match *predicate {
                Predicate::Has(relation) => Predicate::Has(relation % Layout::relation(self.0, 0)),
                Predicate::Among { of: Finite::Cell(cell), bits, all } => {
                    Predicate::Among { of: Finite::Cell(cell % self.0), bits, all }
                }
                _ => predicate.clone(),
            };
            Some(Formula::atom(predicate, args.iter().map(|arg| self.term_now(arg)).collect()))
        })
    }

    /// What a run has if two of its states make the formula true. It is `None` if that does not count in the later
    /// state, has too many ways, or follows one process.
    pub fn goal(self, broken: &Formula, known: &mut Known) -> Option<Goal> {
        let mut counts = false;
        broken.walk(&mut |part, _| counts |= matches!(part.node(), Node::Natural(_)) && self.reads(part, true));
        let (mut pending, mut ways) = (vec![(Vec::new(), counts.then(|| broken.clone())?)], Vec::new());
        while let Some((vars, body)) = pending.pop() {
            let body = known.simplify(&body);
            if pending.len() + ways.len() > MAX_WAYS {
                return None;
            } else if body.is(false) {
                continue;
            } else if let Some((var, body)) = body.open_at(|_, _| true) {
                pending.push(([vars, vec![var]].concat(), body));
            } else if let Some(cases) = body.split_at(|part| self.is_mixed(part) || has_quantifier(part)) {
                pending.extend(cases.into_iter().rev().map(|case| (vars.clone(), case)));
            } else if let Some([kept, gone]) = may_be_equal(&body, &vars) {
                pending.push((vars.clone(), body.clone() & !Formula::equal(&kept.into(), &gone.into())));
                pending.push((vars.into_iter().filter(|&var| var != gone).collect(), body.defined(gone, &kept.into())));
            } else if let Some(body) = instantiated(&body, &vars) {
                pending.push((vars, body));
            } else {
                ways.push(self.way(&vars, &body)?);
            }
        }
        Some(Goal::Any(ways))
    }

    /// A conjunct that reads both states is left out, which only makes the goal easier to reach.
    fn way(self, vars: &[Var], body: &Formula) -> Option<Goal> {
        let (processes, others): (Vec<Var>, Vec<Var>) = vars.iter().partition(|var| var.sort == Sort::Process);
        let is_read = |process: Var, is_later: bool| {
            body.conjuncts().iter().any(|part| part.mentions(process) && self.reads(part, is_later))
        };
        if processes.iter().any(|&process| is_read(process, false) && is_read(process, true)) {
            return None;
        }
        let [before, after] = [true, false].map(|other| {
            let own = body.conjuncts().iter().filter(|part| !self.reads(part, other)).cloned();
            Goal::Now(Formula::exists_all(&processes, self.now(&Formula::all(own))))
        });
        let both = Goal::Later(Box::new(Goal::All(vec![before, Goal::Later(Box::new(after))])));
        Some(others.into_iter().rfold(both, |goal, var| Goal::Exists(var, Box::new(goal))))
    }
}

fn has_quantifier(formula: &Formula) -> bool {
    let mut parts = formula.disjuncts().iter().flat_map(Formula::conjuncts);
    parts.any(|it| matches!(it.node(), Node::Exists(var, _) | Node::Forall(var, _) if var.sort != Sort::Process))
}

/// Two names for values that the formula does not say to differ. With one name for both, a contradiction is plain.
fn may_be_equal(body: &Formula, names: &[Var]) -> Option<[Var; 2]> {
    let pairs = names.iter().enumerate().flat_map(|(at, &later)| names[..at].iter().map(move |&first| [first, later]));
    let differ = |[a, b]: [Var; 2]| body.conjuncts().contains(&!Formula::equal(&a.into(), &b.into()));
    pairs
        .filter(|pair| pair.iter().all(|&var| var.sort == pair[0].sort && body.mentions(var)))
        .find(|&pair| matches!(pair[0].sort, Sort::Member(_)) && !differ(pair))
}

/// The formula with what one conjunct says of all values, or all rounds, only said of those that have a name. What it
/// asks to exist for one of them then gets a name too, and can be pinned. It is `None` if there is no such conjunct.
fn instantiated(body: &Formula, names: &[Var]) -> Option<Formula> {
    let parts = body.conjuncts();
    let universal = parts.iter().enumerate().filter_map(|(at, part)| match part.node() {
        Node::Forall(var, inner) if var.sort != Sort::Process => Some((at, *var, inner)),
        _ => None,
    });
    let (at, var, inner) = universal.min_by_key(|(_, var, _)| var.sort == Sort::Round)?;
    let own = names.iter().filter(|name| name.sort == var.sort);
    let each = own.map(|&name| renamed(inner).replace(&var.into(), &name.into()));
    Some(Formula::all(parts[..at].iter().chain(&parts[at + 1..]).cloned().chain(each)))
}
