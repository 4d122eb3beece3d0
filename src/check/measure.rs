//! Finds out what a proof covers.

use super::coverage::{ALL_CONFIGURATIONS, Coverage};
use super::input::frontend::Compiled;
use super::job::Job;
use super::prepared::Prepared;
use crate::automaton::ConfigVar::Location;
use crate::automaton::{Automaton, Linear, LocationId, Var};
use crate::engine::determined;
use crate::logic::ParamId;
use crate::smt::Stop;
use crate::source::{Budget, Error, Warning, count};
use crate::system::extent::{Fixed, Processes, phrases};
use indexmap::{IndexMap, IndexSet};

/// A bound on the number of processes is looked for up to this one.
const MAX_BOUND: i64 = 1 << 20;

/// The bound that the first states put on a number. One that the assumptions give is in every verdict already.
fn unstated_bound(automaton: &Automaton, number: &Linear, budget: &Budget) -> Result<Option<i64>, Stop> {
    let Some(bound) = determined::largest(automaton, number, MAX_BOUND, budget)? else { return Ok(None) };
    let assumed = Automaton { inits: Vec::new(), ..automaton.clone() };
    Ok((!determined::is_at_most(&assumed, number, bound, budget)?).then_some(bound))
}

impl Job {
    /// What a proof of the property with this index covers, once it has been compiled so.
    pub fn coverage(&self, index: usize, compiled: &Compiled, budget: &Budget) -> Result<Coverage, Error> {
        let mut coverage = self.shared_coverage(compiled, budget)?;
        coverage.notes.extend(self.model.frontend.caveat(index));
        Ok(coverage)
    }

    /// That which is the same for all properties of one automaton.
    fn shared_coverage(&self, compiled: &Compiled, budget: &Budget) -> Result<Coverage, Error> {
        let (prepared, shared) = self.share(compiled)?;
        if let Some(known) = shared.coverage.get() {
            return Ok(known.clone());
        }
        match self.measure(&prepared, &compiled.automaton, budget) {
            Ok(coverage) => Ok(shared.coverage.get_or_init(|| coverage).clone()),
            Err(Stop::Exhausted(exhausted)) => Err(exhausted.into()),
            Err(stop) => Err(Error::new(format!("it could not be found which sizes a proof covers: {stop}"))),
        }
    }

    fn measure(&self, prepared: &Prepared, unconstrained: &Automaton, budget: &Budget) -> Result<Coverage, Stop> {
        let (automaton, frontend) = (&*prepared.automaton, &self.model.frontend);
        let (extent, symbols) = (&frontend.outline().extent, &frontend.outline().signature.symbols);
        let params = symbols.params.iter().enumerate().map(|(id, name)| (name, Linear::from(Var::Param(ParamId(id)))));
        let sets = extent.sets.iter().filter(|(name, _)| !symbols.params.contains(name));
        let (names, terms): (Vec<_>, Vec<_>) = params.chain(sets.map(|(name, size)| (name, size.cast()))).unzip();
        let (mut general, mut pinned) = (Vec::new(), IndexMap::new());
        for (index, (name, value)) in names.into_iter().zip(determined::values(automaton, &terms, budget)?).enumerate()
        {
            match value {
                None => general.push(name.clone()),
                Some(value) if index < symbols.params.len() => _ = pinned.insert(name.clone(), Fixed::Number(value)),
                Some(size) => _ = pinned.insert(name.clone(), Fixed::Elements(size.unsigned_abs(), None)),
            }
        }
        let size = self.fixed_size(automaton, budget)?;
        // A size that the options ask for needs no warning.
        let options = &self.model.options;
        let is_the_models = (options.params.is_empty() && options.assumptions.is_empty())
            || (size.is_some() && self.unknowns.is_empty() && self.fixed_size(unconstrained, budget)?.is_some());
        let warning = self.listed_processes().or_else(|| {
            let message = format!("the model fixes its size, so its proofs are {}", size.as_ref()?);
            is_the_models.then_some(Warning { position: None, message })
        });
        let families: IndexSet<String> = extent.unbounded.iter().map(|(_, word)| format!("all {word}")).collect();
        let parameters = match (prepared.parameters_covered(), &Vec::from_iter(families)[..]) {
            (parameters, []) => parameters,
            (None, [only]) => Some(format!("for {only}")),
            (None, [others @ .., last]) => Some(format!("for {} and {last}", others.join(", "))),
            (Some(first), [others @ .., last]) => {
                Some(format!("{} and {last}", [&[first], others].concat().join(", ")))
            }
        };
        let covers = match (size, parameters) {
            (Some(size), Some(parameters)) => format!("{size}, and {parameters}"),
            (size, parameters) => size.or(parameters).unwrap_or_else(|| ALL_CONFIGURATIONS.into()),
        };
        pinned.extend(symbols.unknowns.iter().cloned().zip(self.unknowns.iter().copied().map(Fixed::Number)));
        let sets: Vec<&str> =
            general.iter().filter(|name| !symbols.params.contains(name)).map(String::as_str).collect();
        let sets = (!sets.is_empty()).then(|| format!("any such size of {}", sets.join(", ")));
        let open = (!extent.open.is_empty()).then(|| format!("any choice of {}", extent.open.join(", ")));
        let notes = sets.into_iter().chain(open).chain(phrases(&pinned)).chain(self.caveats()).collect();
        general.extend(extent.unbounded.iter().map(|(name, _)| name).chain(&extent.open).cloned());
        pinned.extend(extent.fixed.clone());
        Ok(Coverage { covers, general, fixed: pinned, notes, warning })
    }

    /// The words for a number of processes that cannot grow, such as "for 3 processes only".
    fn fixed_size(&self, automaton: &Automaton, budget: &Budget) -> Result<Option<String>, Stop> {
        let only = |number: i64| format!("for {} only", count(number, "process", "processes"));
        let at_most = |number: i64| format!("for at most {}", count(number, "process", "processes"));
        let locations =
            (0..automaton.symbols.state.locations.len()).map(|id| (Var::State(Location(LocationId(id))), 1));
        let in_locations = Linear::new(locations, 0).unwrap_or_default();
        let number = match &self.model.outline().extent.processes {
            Processes::Listed { count, .. } => return Ok(Some(only(*count as i64))),
            Processes::Unnamed => return Ok(Some("for this one system only".into())),
            Processes::Number(number) if number.vars().all(|var| matches!(var.cast(), Var::Param(_))) => {
                if let Some(exact) = determined::values(automaton, &[number.cast()], budget)?[0] {
                    return Ok(Some(only(exact)));
                }
                return Ok(unstated_bound(automaton, &number.cast(), budget)?.map(at_most));
            }
            _ => in_locations,
        };
        // The locations may leave out the faulty processes, so a parameter that bounds them says more.
        let params = (0..automaton.symbols.params.len()).map(|id| Var::Param(ParamId(id)).into());
        let mut values = determined::values(automaton, &params.chain([number.clone()]).collect::<Vec<_>>(), budget)?;
        let (exact, largest) = (values.pop().flatten(), values.into_iter().flatten().max());
        Ok(match largest {
            Some(bound) if exact != largest && determined::is_at_most(automaton, &number, bound, budget)? => {
                Some(at_most(bound))
            }
            _ => exact.map(only),
        })
    }

    /// The warning for a specification whose text leaves no set of processes open.
    pub fn listed_processes(&self) -> Option<Warning> {
        self.listed_with(
            "to cover every size, make the processes a CONSTANT, and give it its value with `=` in the .cfg",
        )
    }

    pub(super) fn listed_with(&self, advice: &str) -> Option<Warning> {
        let (position, cause) = match &self.model.outline().extent.processes {
            Processes::Listed { count: number, sets, position } => {
                let names = if sets.is_empty() { String::new() } else { format!(" in {}", sets.join(", ")) };
                (
                    *position,
                    format!(
                        "the text lists {}{names}, so no proof covers more",
                        count(*number, "process", "processes")
                    ),
                )
            }
            Processes::Unnamed => (None, "there is no set of processes, so a proof covers this one system only".into()),
            Processes::Number(_) | Processes::InLocations => return None,
        };
        Some(Warning { position, message: format!("{cause}; {advice}") })
    }
}
