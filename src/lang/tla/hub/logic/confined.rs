//! Whether a formula stays true if there are no rounds past the last.
//!
//! That no state has such a round is not enough. A formula can ask that one exists, or who leads it.

use super::known::Known;
use super::term::{Predicate, Sort, Term, Var};
use super::types::{Formula, Node};

impl Known {
    /// What is known where the formula is true.
    pub fn with(&self, formula: &Formula) -> Known {
        let mut known = self.clone();
        known.add(formula);
        known
    }

    /// What is known where these names are bound anew, to no round past the last if they are `within`.
    pub fn binding(&self, vars: &[Var], within: bool) -> Known {
        let mut known = self.clone();
        known.facts.retain(|fact| !vars.iter().any(|&var| fact.mentions(var)));
        let rounds = vars.iter().filter(|var| within && var.sort == Sort::Round);
        known.with(&Formula::all(rounds.map(|&var| Formula::atom(Predicate::Within, vec![var.into()]))))
    }

    /// Whether the formula is false where the name is a round past the last.
    pub fn bounds(&self, formula: &Formula, var: Var) -> bool {
        let known = self.with(formula);
        let by_part = |part: &Formula| match part.node() {
            Node::Any(ways) => ways.iter().all(|way| known.bounds(way, var)),
            Node::Exists(inner, body) => *inner != var && known.binding(&[*inner], false).bounds(body, var),
            _ => false,
        };
        var.sort != Sort::Round || known.is_within(&var.into()) || formula.conjuncts().iter().any(by_part)
    }

    /// Whether some values of the names make the formula true with no round past the last, if any do.
    pub fn confines(&self, vars: &[Var], formula: &Formula) -> bool {
        vars.iter().all(|&var| self.binding(vars, false).bounds(formula, var))
            && self.binding(vars, true).is_confined(formula)
    }

    pub fn is_confined(&self, formula: &Formula) -> bool {
        match formula.node() {
            Node::Maybe(_) => true,
            Node::Atom(atom, _) => atom.terms().all(|term| self.has_leaders_within(term)),
            Node::All(parts) => {
                let known = self.with(formula);
                parts.iter().all(|part| known.is_confined(part))
            }
            Node::Any(parts) => parts.iter().all(|part| self.is_confined(part)),
            Node::Exists(var, body) => self.confines(&[*var], body),
            Node::Forall(var, body) => self.binding(&[*var], true).is_confined(body),
            Node::Natural(sum) => sum.counts().all(|(count, factor)| match factor > 0 {
                true => self.confines(&count.vars, &count.test),
                false => self.binding(&count.vars, true).is_confined(&count.test.negated()),
            }),
        }
    }

    pub fn has_leaders_within(&self, term: &Term) -> bool {
        term.all().into_iter().all(|part| if let Term::Leader(round) = part { self.is_within(round) } else { true })
    }
}
