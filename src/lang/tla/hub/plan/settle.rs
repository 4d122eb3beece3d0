//! Rewrites a formula so that it reads cells and relations where they are kept, and has only names for processes.

use super::storage::{Home, Storage, office_of};
use crate::lang::tla::hub::logic::{
    Atom, Count, Doubt, Finite, Formula, Node, Part, Predicate, Sort, Sum, Term, Var, renamed,
};
use crate::lang::tla::hub::meaning::Layout;

const REMEMBERED: &str = "this variable holds a process, and which one is not followed";
const SHRINKS: &str = "elements leave this set, and it is only followed which have ever been in it";
const PAIRS: &str = "the elements of this set name several processes, and only one of those is followed";

impl Storage {
    pub fn settle(&self, formula: &Formula) -> Formula {
        let formula = if self.known.stays_within { self.without_last_round(formula) } else { formula.clone() };
        // The hub bounds a number of messages by their kinds, whoever has sent them. So it cannot ask for a region.
        let formula = with_regions_of_rows(&formula, &|_, _| Some(Doubt::OPEN.into())).map(&mut |part, _| {
            if let Node::Atom(atom, truth) = part.node() { self.literal(atom, *truth) } else { None }
        });
        // Nor may a kind drop out because no correct process sends it to this one: a Byzantine process still can.
        with_regions_of_rows(&formula, &|count, atom| {
            let is_audience = !count.vars.iter().any(|&var| atom.args == [var.into()]);
            is_audience.then(|| Formula::atom(atom.predicate.clone(), atom.args.clone()) | Doubt::OPEN.into())
        })
    }

    /// An entry that no longer has its first shape has been written, so its round is not past the last. Beside a test
    /// of that, it need not be asked, and the hub could not tell.
    fn without_last_round(&self, formula: &Formula) -> Formula {
        let new = formula.with_parts(&mut |part, _| self.without_last_round(part));
        let is_all = matches!(new.node(), Node::All(_));
        let is_written_at = |part: &Formula, round: &Term| match part.node() {
            Node::Atom(Atom { predicate: Predicate::Among { of: Finite::Cell(cell), bits, .. }, args }, _) => {
                let first = self.cells.get(cell).and_then(|it| it.first.as_ref());
                args.contains(round) && first.is_some_and(|(shape, _)| (bits >> shape & 1 == 0) == is_all)
            }
            _ => false,
        };
        let parts = new.members(is_all);
        let is_idle = |part: &Formula| match part.node() {
            Node::Atom(Atom { predicate: Predicate::Within, args }, truth) => {
                *truth == is_all && parts.iter().any(|other| is_written_at(other, &args[0]))
            }
            _ => false,
        };
        if parts.iter().any(is_idle) {
            Formula::join(is_all, parts.iter().filter(|it| !is_idle(it)).cloned())
        } else {
            new
        }
    }

    /// That a process holds the office that a term speaks of, if that office is followed.
    pub fn holds_office(&self, process: &Term, term: &Term) -> Option<Formula> {
        let office = office_of(term).filter(|office| Some(*office) == self.office)?;
        let round = if let Term::Leader(round) = term { Some(Term::clone(round)) } else { None };
        Some(Formula::atom(Predicate::Office(office), [process.clone()].into_iter().chain(round).collect()))
    }

    fn literal(&self, atom: &Atom, truth: bool) -> Option<Formula> {
        let with = |old: &Term, new: Var| {
            Formula::atom(atom.predicate.clone(), atom.args.iter().map(|arg| arg.replace(old, &new.into())).collect())
                .signed(truth)
        };
        for cell in atom.cells() {
            if let Home::Lost(reason) = self.cells.get(&cell).map_or(Home::Lost(REMEMBERED), |it| it.home) {
                return Some(self.lost(cell, reason).into());
            }
        }
        let terms: Vec<&Term> = atom.terms().collect();
        if let Some(&term) = terms.iter().rfind(|term| term.sort() == Sort::Process && term.as_var().is_none()) {
            let is_equated = atom.predicate == Predicate::Equal && atom.args.contains(term);
            let (name, other) =
                (Var::new(Sort::Process), atom.args.iter().find(|arg| is_equated && arg.as_var().is_some()));
            return Some(self.settle(&match self.holds_office(other.unwrap_or(&name.into()), term) {
                Some(holds) if other.is_some() => holds.signed(truth),
                Some(holds) => Formula::exists(name, holds & self.settle(&with(term, name))),
                None => term.cell().map_or(Doubt::OPEN, |cell| self.lost(cell, REMEMBERED)).into(),
            }));
        }
        let is_shared = |term: &Term| term.cell().is_some_and(|cell| self.cells[&cell].home == Home::Shared);
        let own = usize::from(atom.predicate == Predicate::Is);
        if let Some(&term) = terms[own..].iter().rfind(|term| is_shared(term)) {
            let name = Var::new(term.sort());
            return Some(Formula::exists(
                name,
                self.settle(&(Formula::names(term, name) & self.settle(&with(term, name)))),
            ));
        }
        match atom.predicate {
            Predicate::Has(id) => Some(self.has(id, &atom.args).signed(truth)),
            _ => None,
        }
    }

    /// That the columns which are always equal are so in a row, and the row's owner and fields.
    pub fn message(&self, id: usize, row: &[Term]) -> (Formula, Vec<Term>) {
        let relation = &self.relations[&id];
        let same = relation.same.iter().zip(row).map(|(&first, term)| Formula::equal(&row[first], term));
        (Formula::all(same), relation.owner.iter().chain(&relation.fields).map(|&at| row[at].clone()).collect())
    }

    fn has(&self, id: usize, row: &[Term]) -> Formula {
        let Some(relation) = self.relations.get(&id) else { return Doubt::OPEN.into() };
        let ((is_row, args), spot) = (self.message(id, row), Layout::spot_of(id));
        let anyone = relation.owner.is_none().then(|| Var::new(Sort::Process));
        let sent = Formula::atom(Predicate::Sent(id), anyone.map(Term::from).into_iter().chain(args.clone()).collect());
        let others = args.into_iter().chain(relation.forgotten.iter().map(|&at| row[at].clone()));
        let regions = self.sizes.len();
        let sent = Formula::exists_all(anyone.as_slice(), sent)
            & match relation.audience {
                Some(bits) => Formula::among(
                    Finite::Region,
                    bits & ((1 << regions) - 1),
                    regions,
                    vec![row[relation.forgotten[0]].clone()],
                ),
                None => match 1_u64.checked_shl(relation.forgotten.len() as u32) {
                    Some(all) => Formula::atom(Predicate::Forgotten(id, all - 1), others.collect()),
                    None => self.lost(spot, PAIRS).into(),
                },
            };
        let is_lossy = relation.can_shrink && relation.flag.is_none();
        let sent = if is_lossy { sent & self.lost(spot, SHRINKS).into() } else { sent };
        let [floor, ceiling] = [&relation.floor, &relation.ceiling].map(|it| renamed(it).at(&relation.columns, row));
        is_row & (sent | floor | (ceiling & Doubt::OPEN.into()))
    }

    /// What is left of a forgotten column once no quantifier can remove it.
    pub fn without_forgotten(&self, formula: &Formula) -> Formula {
        formula.map_atoms(&mut |atom, _| match atom.predicate {
            Predicate::Forgotten(id, _) => Some(self.lost(Layout::spot_of(id), PAIRS).into()),
            _ => None,
        })
    }
}

/// Replaces the tests of regions in each count of rows, which has several names.
fn with_regions_of_rows(formula: &Formula, image: &dyn Fn(&Count, &Atom) -> Option<Formula>) -> Formula {
    let is_region = |atom: &Atom| matches!(atom.predicate, Predicate::Among { of: Finite::Region, .. });
    let has_rows =
        |part: &Formula| matches!(part.node(), Node::Natural(it) if it.counts().any(|it| it.0.vars.len() > 1));
    let replace = |sum: Sum, (count, _): (&Count, i64)| {
        let test = with_regions_of_rows(&count.test, image);
        let test =
            test.map_atoms(&mut |atom, _| (count.vars.len() > 1 && is_region(atom)).then(|| image(count, atom))?);
        sum.with(count, &Part::Count(Count { test, ..count.clone() }).into())
    };
    formula.map(&mut |part, _| {
        let Node::Natural(sum) = part.node() else { return None };
        let mut is_touched = false;
        part.walk(&mut |inner, _| is_touched |= has_rows(inner));
        Some(if is_touched { sum.counts().fold(sum.clone(), replace).is_natural() } else { part.clone() })
    })
}
