//! The readings of a TLA+ specification, from the one that covers most to the one that covers least.

use super::frontend::Frontend;
use super::general::GeneralSpecification;
use super::tla::WrittenSpecification;
use crate::check::options::{Options, Purpose};
use crate::lang::tla::{self, Breadth, Device, General, Spec};
use crate::source::{Budget, Error, Source, cached};
use crate::system::value::Sizes;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    /// The rounds and the values are written out.
    Ground,
    /// The same without the variables that are only written. It gives proofs of liveness, and no runs.
    Sliced,
    /// Through the hub.
    Open,
    /// As `Open`, with an identity for each process that is held as data. It gives proofs, and no runs.
    Identified,
    /// As `Open`, with less of the quorums, tallies, slots and sequences. It gives proofs, and no runs.
    Forgetful,
    /// The same, with a set of replies known only by what has been sent. It gives proofs, and no runs.
    Sourced,
    /// As `Open`, with a property of steps claimed of any two states. It gives proofs, and no runs.
    Paired,
}

/// How much of a specification is taken for an example, and how it is translated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reading {
    pub breadth: Breadth,
    pub method: Method,
    /// It keeps the rounds of the example, though it goes through the hub.
    #[serde(default, rename = "bounded", skip_serializing_if = "std::ops::Not::not")]
    pub is_bounded: bool,
}

impl Reading {
    const fn by(self, method: Method) -> Reading {
        Reading { method, ..self }
    }

    /// Whether it can only prove, so that its failure says nothing about the model.
    pub fn only_proves(self) -> bool {
        self.method == Method::Sliced || self.device().is_some()
    }

    pub fn device(self) -> Option<Device> {
        match self.method {
            Method::Identified => Some(Device::Identities),
            Method::Forgetful => Some(Device::Forgetting),
            Method::Sourced => Some(Device::Sources),
            Method::Paired => Some(Device::Pairs),
            _ => None,
        }
    }

    /// Whether its method suits its breadth. A proof folder can name any.
    fn exists(self) -> bool {
        let is_general = matches!(self.breadth, Breadth::Values | Breadth::Rounds) && !self.is_ground();
        is_general || [DECLARED, PROCESSES, SLICED, LISTED].contains(&self)
    }

    pub fn is_ground(self) -> bool {
        matches!(self.method, Method::Ground | Method::Sliced)
    }
}

const fn reading(breadth: Breadth, method: Method) -> Reading {
    Reading { breadth, method, is_bounded: false }
}

/// That of a proof which names none.
pub const DECLARED: Reading = reading(Breadth::Declared, Method::Ground);
const VALUES: Reading = reading(Breadth::Values, Method::Open);
const ROUNDS: Reading = reading(Breadth::Rounds, Method::Open);
const BOUNDED: Reading = Reading { is_bounded: true, ..ROUNDS };
const BOUNDED_VALUES: Reading = Reading { is_bounded: true, ..VALUES };
const PROCESSES: Reading = reading(Breadth::Processes, Method::Ground);
pub const LISTED: Reading = reading(Breadth::Listed, Method::Open);
const SLICED: Reading = reading(Breadth::Processes, Method::Sliced);

type Later<T> = OnceLock<Result<Arc<T>, Error>>;

pub struct Readings {
    source: Arc<Source>,
    options: Options,
    /// For each breadth.
    texts: [Later<General>; 5],
    frontends: Mutex<FxHashMap<Reading, Arc<Later<dyn Frontend>>>>,
}

impl Readings {
    pub fn new(source: Arc<Source>, options: Options) -> Readings {
        Readings { source, options, texts: Default::default(), frontends: Default::default() }
    }

    fn read(&self, breadth: Breadth, budget: &Budget) -> Result<Spec, Error> {
        tla::read(&self.source, &self.options.for_tla(), breadth, budget)
    }

    pub fn text(&self, breadth: Breadth, budget: &Budget) -> Result<&Arc<General>, Error> {
        cached(&self.texts[breadth as usize], || Ok(Arc::new(General::new(self.read(breadth, budget)?))))
    }

    pub fn frontend(&self, reading: Reading, budget: &Budget) -> Result<Arc<dyn Frontend>, Error> {
        if !reading.exists() {
            return Err(Error::new("there is no such reading"));
        }
        let make = || -> Result<Arc<dyn Frontend>, Error> {
            if reading.is_ground() {
                let (spec, is_sliced) = (self.read(reading.breadth, budget)?, reading.method == Method::Sliced);
                spec.check_quorums()?;
                let spec = if is_sliced { tla::without_bystanders(spec, budget)? } else { spec };
                return Ok(Arc::new(WrittenSpecification::new(spec, !is_sliced, &self.options, budget)?));
            }
            let (general, asked) = (self.text(reading.breadth, budget)?, self.options.sizes()?);
            if reading.method != Method::Forgetful {
                general.spec.check_quorums()?;
            }
            let rounds = asked.rounds.or(general.rounds().filter(|_| reading.is_bounded));
            let given = Sizes { rounds, siblings: None, ..asked };
            Ok(Arc::new(GeneralSpecification::new(general.clone(), given, reading.device(), budget)?))
        };
        let own = self.frontends.lock().unwrap_or_else(PoisonError::into_inner).entry(reading).or_default().clone();
        cached(&own, make).cloned()
    }

    /// The order for the verdict on one property, with the devices that may suit it.
    pub fn order_for(&self, property: usize, is_liveness: bool, budget: &Budget) -> Result<Vec<Reading>, Error> {
        let mut order = self.order(Purpose::Verdicts, is_liveness, budget)?;
        let open = Vec::from_iter(order.iter().copied().filter(|it| [VALUES, ROUNDS].contains(it) && !is_liveness));
        let Some(last) = order.iter().rposition(|it| open.contains(it)) else { return Ok(order) };
        let (text, with) = (self.text(open[0].breadth, budget)?, |method| open.iter().map(move |it| it.by(method)));
        order.splice(last + 1..last + 1, with(Method::Identified));
        let first = order.iter().position(|it| open.contains(it)).filter(|_| text.needs_forgetting(property));
        let at = first.unwrap_or(last + 1);
        order.splice(at..at, with(Method::Forgetful));
        for sourced in with(Method::Sourced) {
            let first = order.iter().position(|it| it.breadth == sourced.breadth && !it.is_ground());
            order.insert(first.expect("it has the open reading"), sourced);
        }
        let bounded = Vec::from_iter(order.iter().copied().filter(|it| it.is_bounded));
        if let Some(last) = order.iter().rposition(|it| it.is_bounded) {
            order.splice(last + 1..last + 1, [Method::Sourced, Method::Forgetful].map(|it| bounded[0].by(it)));
        }
        // Where pairs suit a property, its steps take long to translate.
        if text.spec.speaks_of_steps(property) {
            if let Some(first) = order.iter().position(|it| it.is_bounded) {
                order.splice(first..first, bounded.iter().map(|it| it.by(Method::Paired)));
            }
            order.splice(..0, with(Method::Paired));
        }
        Ok(order)
    }

    /// Those that are worth trying, in order. If there is none, the error says why.
    pub fn order(&self, purpose: Purpose, is_liveness: bool, budget: &Budget) -> Result<Vec<Reading>, Error> {
        let usual = self.order_by_size(purpose, is_liveness, budget);
        let widest = self.text(Breadth::Values, budget).ok().filter(|_| purpose == Purpose::Verdicts && !is_liveness);
        let Some(widest) = widest.filter(|it| it.spec.quorum_system().is_some()) else { return usual };
        budget.check()?;
        let has_values = widest.values().is_some();
        let open = [has_values.then_some(VALUES), (!has_values || self.options.values.is_none()).then_some(ROUNDS)];
        Ok(open.into_iter().flatten().map(|it| it.by(Method::Forgetful)).chain(usual.unwrap_or_default()).collect())
    }

    /// Those that take all quorums for the sets of some size, or keep them as they are.
    fn order_by_size(&self, purpose: Purpose, is_liveness: bool, budget: &Budget) -> Result<Vec<Reading>, Error> {
        let options = &self.options;
        let spec = |breadth| self.text(breadth, budget).and_then(|it| it.spec.check_quorums().map(|()| &it.spec));
        let (declared, widest) = (spec(Breadth::Declared), spec(Breadth::Values));
        budget.check()?;
        let [has_values, has_rounds] =
            widest.as_ref().map_or([false; 2], |it| [it.values().count() > 0, it.last_round().is_some()]);
        let is_sized = (has_values && options.values.is_some()) || (has_rounds && options.rounds.is_some());
        let declared = declared.ok().filter(|_| options.sorts.is_empty() && !is_sized);
        let is_declared_general =
            declared.is_some_and(|it| !it.params.is_empty() && it.actors.iter().all(|set| !set.is_ground()));
        let has_more_processes = widest.as_ref().is_ok_and(|it| it.sets().count() > 0) && !is_declared_general;

        let mut general = Vec::from_iter(has_values.then_some(VALUES));
        let (keeps_values, may_bound) =
            (widest.is_ok() && !(has_values && options.values.is_some()), has_rounds && options.rounds.is_none());
        general.extend(keeps_values.then_some(ROUNDS));
        general.extend((may_bound && has_values).then_some(BOUNDED_VALUES));
        general.extend((may_bound && keeps_values).then_some(BOUNDED));
        let sliced = (is_liveness && purpose == Purpose::Verdicts && widest.is_ok() && !is_sized).then_some(SLICED);
        let ground = match declared.map(|_| DECLARED) {
            declared if has_more_processes && !is_sized => [Some(PROCESSES), sliced, declared],
            declared => [declared, sliced, None],
        };
        let ground: Vec<Reading> = ground.into_iter().flatten().collect();
        let is_listed = widest.as_ref().ok().is_none_or(|it| it.sets().count() > 0);
        let listed = Vec::from_iter(
            (is_listed && !is_sized && spec(Breadth::Listed).is_ok_and(|it| it.params.is_empty())).then_some(LISTED),
        );
        // A wider proof has the parameters that users know, or it comes last.
        let is_alike = declared
            .zip(widest.as_ref().ok())
            .is_some_and(|(a, b)| a.params.len() == b.params.len() && a.params.iter().all(|it| b.params.contains(it)));
        let (wider, rest) = general.split_at(usize::from(is_alike && (has_values || has_rounds)).min(general.len()));
        let order = match purpose {
            Purpose::Warnings => [&Vec::from_iter(declared.map(|_| DECLARED))[..], &general, &listed].concat(),
            Purpose::OneSize if options.params.is_empty() => {
                [&Vec::from_iter(declared.map(|_| DECLARED))[..], &listed, &general].concat()
            }
            Purpose::OneSize => {
                let sized = if is_sized { &general[..] } else { &general[general.len().saturating_sub(1)..] };
                Vec::from_iter(declared.map(|_| DECLARED).into_iter().chain(sized.iter().rev().copied()))
            }
            _ if is_liveness => [&ground[..], &general[general.len().saturating_sub(1)..], &listed].concat(),
            Purpose::Verdicts if is_declared_general => [wider, &ground, rest, &listed].concat(),
            _ if is_declared_general => [ground, general, listed].concat(),
            _ => [general, ground, listed].concat(),
        };
        match widest {
            Err(error) if order.is_empty() => Err(error),
            _ => Ok(order),
        }
    }
}
