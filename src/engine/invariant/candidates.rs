//! Guesses at what an invariant is made of. Each is an atom `term >= 0`, and a wrong one only costs time.

use crate::automaton::ConfigVar::{Counter, Location};
use crate::automaton::{Automaton, Cond, Linear, LocationId, Rule, Update, Var};
use crate::kernel::goal::Case;
use crate::kernel::induction::state_vars;
use indexmap::IndexSet;

/// That a location or a counter is 0.
pub fn zeros(automaton: &Automaton) -> Vec<Linear> {
    state_vars(automaton).map(|var| Linear::from(var).negated()).collect()
}

/// Linear facts, given that the `zeros` hold throughout.
pub fn linear(automaton: &Automaton, case: &Case, zeros: &[Linear]) -> Vec<Linear> {
    let is_zero = |location| zeros.contains(&Linear::from(Var::State(Location(location))).negated());
    let rules: Vec<_> = automaton.rules.iter().filter(|rule| !is_zero(rule.from) && !is_zero(rule.to)).collect();
    let at_start = automaton.inits.iter().chain([&case.cuts[0].now]).flat_map(Cond::conjuncts);
    let at_start: IndexSet<Linear> =
        at_start.filter_map(|part| if let Cond::Atom(term) = part { Some(term.clone()) } else { None }).collect();
    let counters = state_vars(automaton).filter(|var| matches!(var, Var::State(Counter(_))));
    let bounds = counters.flat_map(|counter| [1, -1].map(|sign| potential(automaton, &rules, counter, sign))).flatten();
    let at_cuts = case.cuts.iter().flat_map(|cut| cut.now.atoms()).flat_map(|term| [term.clone(), term.complement()]);
    // Counters that are reset together can keep a relation that they have in between.
    let of_counters = at_start.iter().filter(|term| term.vars().all(|var| matches!(var, Var::State(Counter(_)))));
    let adding: Vec<_> = rules.iter().copied().filter(|rule| !rule.sets()).collect();
    let sums = [conserved(&at_start, &rules), conserved(&of_counters.cloned().collect(), &adding)];
    let sums = sums.into_iter().flatten().flat_map(|sum| [sum.negated(), sum]);
    useful(sums.chain(bounds).chain(at_start).chain(after_guards(automaton)).chain(at_cuts))
}

/// The atoms of which disjunctions are made: those of the guards and cuts, and that a number is not 0.
pub fn predicates(automaton: &Automaton, case: &Case) -> Vec<Linear> {
    let conds = automaton.rules.iter().map(|rule| &rule.guard).chain(case.cuts.iter().map(|cut| &cut.now));
    let all = conds.flat_map(Cond::atoms).cloned().chain(after_guards(automaton)).chain(zeros(automaton));
    let mut seen = IndexSet::new();
    all.filter(|term| !seen.contains(&term.complement()) && seen.insert(term.clone())).collect()
}

/// Without repeats, and without what is true of any natural numbers or speaks of no configuration.
fn useful(terms: impl Iterator<Item = Linear>) -> Vec<Linear> {
    let can_fail = |term: &Linear| term.constant() < 0 || term.terms().iter().any(|&(_, c)| c < 0);
    let terms = terms.filter(|term| term.vars().any(|var| var.is_state()) && can_fail(term));
    terms.collect::<IndexSet<_>>().into_iter().collect()
}

/// What an atom of a guard says once its rule has fired: `x < T` and `x + 1` give `x <= T`.
fn after_guards(automaton: &Automaton) -> impl Iterator<Item = Linear> {
    automaton
        .rules
        .iter()
        .flat_map(|rule| rule.guard.atoms().filter_map(|term| term.plus(&Linear::number(-rule.slope(term)).ok()?).ok()))
}

/// The combinations of the equations of the first configuration that no rule changes, by Gaussian elimination.
fn conserved(at_start: &IndexSet<Linear>, rules: &[&Rule]) -> Vec<Linear> {
    let is_equation = |(index, term): &(usize, &Linear)| {
        let is_zero = term.constant() == 0 && term.terms().iter().all(|&(var, c)| var.is_state() && c < 0);
        is_zero || at_start.get_index_of(&term.negated()).is_some_and(|other| other > *index)
    };
    let mut sums: Vec<Linear> = at_start.iter().enumerate().filter(is_equation).map(|(_, term)| term.clone()).collect();
    let mut eliminate = |change: &dyn Fn(&Linear) -> i128| {
        let Some(pivot) = sums.iter().position(|sum| change(sum) != 0).map(|index| sums.remove(index)) else { return };
        let cancel = |sum: &Linear| {
            let [own, other] = [sum, &pivot].map(|term| i64::try_from(change(term)).ok());
            Some(Linear::combine([(other?, sum), (own?.checked_neg()?, &pivot)]).ok()?.reduced())
        };
        sums = sums.iter().filter_map(|sum| if change(sum) == 0 { Some(sum.clone()) } else { cancel(sum) }).collect();
    };
    for rule in rules {
        for (counter, _) in rule.updates.iter().filter(|(_, update)| matches!(update, Update::Set(_))) {
            eliminate(&|sum| sum.coefficient(Var::State(Counter(*counter))).into());
        }
        eliminate(&|sum| rule.slope(sum));
    }
    sums
}

/// That a counter is at most what the processes can have added on their way to where they are, if `sign` is 1,
/// or at least what they must have, if it is -1. There is none if a cycle makes that unbounded.
fn potential(automaton: &Automaton, rules: &[&Rule], counter: Var, sign: i128) -> Option<Linear> {
    let (locations, empty) = (automaton.symbols.state.locations.len(), automaton.starts_zero());
    let var = |location| Var::State(Location(LocationId(location)));
    let mut weights: Vec<Option<i128>> = (0..locations).map(|at| (!empty.contains(&var(at))).then_some(0)).collect();
    for _ in 0..=locations {
        let mut is_settled = true;
        for rule in rules {
            let reached = weights[rule.from.0].map(|weight| weight + sign * i128::from(rule.change(counter)));
            if reached > weights[rule.to.0] {
                (weights[rule.to.0], is_settled) = (reached, false);
            }
        }
        if is_settled {
            let terms = weights.iter().enumerate().filter_map(|(at, weight)| Some((var(at), (*weight)?)));
            return Linear::new(terms.chain([(counter, -sign)]), 0).ok();
        }
    }
    None
}
