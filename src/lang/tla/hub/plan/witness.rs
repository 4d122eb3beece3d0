//! Weakens a guard, so that "it has sent such a message, and all that it has sent are so" becomes "it has sent such a
//! message that is so". That only gets truer as more is sent, and needs no memory of the sender.

use crate::lang::tla::hub::logic::{
    Atom, Count, Counting, Formula, Node, Predicate, Sort, Sum, Var, if_member, renamed,
};
use crate::lang::tla::hub::meaning::{Change, Deed, Layout, Machine, Move};
use std::collections::{BTreeMap, BTreeSet};

/// For some relations, the least that is the same kind of message. A promise is one kind, whether or not it reports a
/// vote, although it has a shape for each.
pub struct Kinds(BTreeMap<usize, usize>);

impl Kinds {
    /// Relations are of one kind if it depends on the state to which of them an action adds. Each value of a `CHOOSE`
    /// can make a move of its own.
    pub fn new(machine: &Machine) -> Kinds {
        let is_same_action = |a: &Move, b: &Move| {
            a.place == b.place && a.path.len() == b.path.len() && a.path.iter().zip(&b.path).all(|(a, b)| a.is(b))
        };
        let mut least = BTreeMap::new();
        for moves in machine.moves.chunk_by(is_same_action) {
            let is_sure = |id: usize| {
                moves.iter().all(|it| it.changes.iter().any(|it| it.deed == Deed::Add(id) && it.cond.is(true)))
            };
            let added = |change: &Change| match change.deed {
                Deed::Add(id) if !is_sure(id) && change.vars.is_empty() => Some(id),
                _ => None,
            };
            let added: BTreeSet<usize> = moves.iter().flat_map(|it| &it.changes).filter_map(added).collect();
            for &id in &added {
                let first = added.iter().find(|&&other| Layout::spot_of(other) == Layout::spot_of(id));
                least.entry(id).or_insert(*first.unwrap_or(&id));
            }
        }
        Kinds(least)
    }

    pub fn witnessed(&self, guard: &Formula) -> Formula {
        guard.map(&mut |part, helps| match part.node() {
            _ if !helps => Some(part.clone()),
            Node::Exists(var, body) if var.sort == Sort::Process => {
                Some(self.some_witness(*var, &self.witnessed(body)))
            }
            Node::Natural(sum) => {
                let weaker = |sum: Sum, (count, factor): (&Count, i64)| match count.process() {
                    Some(sender) if factor > 0 && count.counting == Counting::Exactly => {
                        sum.with(count, &Sum::count(vec![sender], Formula::all(self.applied(sender, &count.test))))
                    }
                    _ => sum,
                };
                Some(sum.counts().fold(sum.clone(), weaker).is_natural())
            }
            _ => None,
        })
    }

    /// The kinds of message that a formula asks this process to have sent, or not to have sent.
    fn relations(&self, formula: &Formula, process: Var, helping: bool) -> BTreeSet<usize> {
        let is_its = |atom: &Atom| matches!(atom.predicate, Predicate::Has(_)) && atom.args.contains(&process.into());
        formula
            .atoms()
            .into_iter()
            .filter(|&(atom, helps)| helps == helping && is_its(atom))
            .filter_map(|(atom, _)| atom.relation())
            .map(|id| self.0.get(&id).copied().unwrap_or(id))
            .collect()
    }

    /// The conjuncts of a test, with those that limit the rows of a process applied to the rows that it must have.
    fn applied(&self, process: Var, test: &Formula) -> Vec<Formula> {
        let wanted = self.relations(test, process, true);
        let is_limit = |part: &&Formula| {
            let limited = self.relations(part, process, false);
            matches!(part.node(), Node::Forall(..))
                && !limited.is_empty()
                && limited.is_subset(&wanted)
                && self.relations(part, process, true).is_empty()
        };
        let (limits, rest): (Vec<&Formula>, Vec<&Formula>) = test.conjuncts().iter().partition(is_limit);
        let limits = Formula::all(limits.into_iter().cloned());
        let is_row = |atom: &Atom| matches!(atom.predicate, Predicate::Has(_));
        let mut limited = |atom: &Atom, helps: bool| {
            let own = || Formula::atom(atom.predicate.clone(), atom.args.clone());
            (helps && is_row(atom) && !limits.is(true)).then(|| own() & if_member(&renamed(&limits), atom, &is_row))
        };
        rest.into_iter().map(|part| part.map_atoms(&mut limited)).collect()
    }

    /// Several rows that one process must have may then be those of several.
    fn some_witness(&self, process: Var, body: &Formula) -> Formula {
        if let Some((name, body)) =
            body.open_at(|name, inner| name.sort != Sort::Process && !self.relations(inner, process, false).is_empty())
        {
            return Formula::exists(name, self.some_witness(process, &body));
        }
        let is_limited = |part: &Formula| {
            part.disjuncts().iter().any(|case| {
                !self.relations(case, process, true).is_empty() && !self.relations(case, process, false).is_empty()
            })
        };
        if let Some(cases) = body.split_at(is_limited) {
            return Formula::any(cases.iter().map(|case| self.some_witness(process, case)));
        }
        let parts = self.applied(process, body);
        if parts.len() == body.conjuncts().len() {
            return Formula::exists(process, body.clone());
        }
        // That it is in some set of processes is said of each of those.
        let asks = |part: &Formula| {
            !self.relations(part, process, true).is_empty() && part.has_atom(|atom| atom.args != [process.into()])
        };
        let (asking, rest): (Vec<_>, Vec<_>) = parts.into_iter().partition(asks);
        if asking.is_empty() {
            return Formula::exists(process, Formula::all(rest));
        }
        Formula::all(asking.into_iter().map(|part| Formula::exists(process, part & Formula::all(rest.clone()))))
    }
}
