//! A `.tav` protocol, as the checks see it.

use super::frontend::{Compiled, Found, Frontend, Outline};
use super::mistakes::with_all_others;
use super::written_out::WrittenOut;
use crate::automaton::Automaton;
use crate::automaton::run::Run;
use crate::lang::tav::{self, OwnSetting};
use crate::logic::Heading;
use crate::logic::search::{Explored, GaveUp, Size};
use crate::lower::compile::all_states;
use crate::lower::ground::{NotGround, constants, ground};
use crate::lower::lazy::Subject;
use crate::source::{Budget, Error, Source, cached};
use crate::system::extent::Processes;
use crate::system::fault::Fault;
use crate::system::ground::model::Trace;
use crate::system::ground::world::Instance;
use crate::system::ground::{explore, story};
use crate::system::model::{Claim, System};
use crate::system::reasons::annotate;
use crate::system::replay::replay;
use crate::system::story::Story;
use crate::system::value::{Family, Sizes};
use crate::system::{self, stuck, tidy, typing};
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

/// Up to so many processes, a run that cannot be followed one by one is not tried in groups.
const FEW: usize = 10;

/// With up to so many local states, a safety property is lowered whole. Its automaton is then closer to the protocol.
const SMALL: usize = 150;

/// With up to so many, that is tried if lazy lowering decides nothing.
const MEDIUM: usize = 2_000;

pub struct WrittenProtocol {
    outline: Outline,
    source: Arc<Source>,
    system: System,
    /// The `values` that stay fixed.
    ordered: BTreeSet<Family>,
    /// The property that it is made for, if that has a setting of its own. Else each such property's protocol.
    property: Option<usize>,
    others: Vec<Option<(Arc<WrittenProtocol>, Sizes)>>,
    /// Whether its ground protocol is small, and was made when it was read.
    is_small: bool,
    written_out: OnceLock<Result<WrittenOut, Error>>,
    subject: OnceLock<Result<Subject, Error>>,
}

impl WrittenProtocol {
    pub fn read(source: &Arc<Source>, sizes: Sizes) -> Result<Self, Error> {
        WrittenProtocol::read_for(None, source, sizes).map_err(|first| with_all_others(first, source, sizes))
    }

    /// The sizes that the options give replace those that a property states.
    fn read_for(property: Option<usize>, source: &Arc<Source>, sizes: Sizes) -> Result<Self, Error> {
        let (mut checked, mut ordered) = (tav::read(source, sizes, &BTreeSet::new(), property)?, BTreeSet::new());
        if !checked.system.families.is_empty() {
            ordered = typing::check(&checked.system, source)?.ordered;
            checked = if ordered.is_empty() { checked } else { tav::read(source, sizes, &ordered, property)? };
        }
        let (tav::Checked { system, warnings, mut extent, settings }, subject) = (checked, OnceLock::new());
        let mut others = Vec::new();
        for (index, own) in settings.into_iter().enumerate().filter(|_| property.is_none()) {
            let values = sizes.values.or(own.values);
            let sizes = Sizes { rounds: sizes.rounds.or(own.rounds), values, siblings: values };
            let other = (own != OwnSetting::default()).then(|| WrittenProtocol::read_for(Some(index), source, sizes));
            others.push(other.transpose()?.map(|other| (Arc::new(other), sizes)));
        }
        let small = match system.families.is_empty().then(|| ground(&system, source, None)) {
            Some(Ok(small)) => Some(small),
            Some(Err(NotGround::Mistake(error))) => return Err(error),
            Some(Err(NotGround::PastLimit(_))) | None => {
                cached(&subject, || Subject::new(system.clone(), source.clone()))?;
                None
            }
        };
        let bare = small.as_ref().map_or_else(|| constants(&system, source), |(protocol, _)| Ok(protocol.clone()))?;
        extent.processes = Processes::Number(bare.correct.plus(&bare.byzantine)?.cast());
        extent.sized = system.sizes();
        let heading = |claim: &Claim| Heading {
            name: claim.name.clone(),
            liveness: claim.is_liveness(),
            role: claim.role,
            position: Some(source.position(claim.span.start)),
        };
        let (signature, headings) = (bare.signature.cast(), system.properties.iter().map(heading).collect());
        let outline = Outline { signature, headings, warnings, extent, other_sources: Vec::new() };
        let (is_small, written_out) = (small.is_some(), small.map_or_else(OnceLock::new, |it| Ok(it.into()).into()));
        Ok(WrittenProtocol {
            outline,
            source: source.clone(),
            system,
            ordered,
            property,
            others,
            is_small,
            written_out,
            subject,
        })
    }

    /// An answer from this system would be about other rounds than the property states.
    fn check_is_its_own(&self, property: usize) {
        assert!(self.made_for(property).is_none(), "this property has a system of its own");
    }

    /// The error for something that needs every type to have a size.
    fn needs_sizes(&self, what: &str) -> Error {
        let is_open = |test: fn(Family) -> bool| {
            self.system.families.iter().any(|(_, it)| it.is_open() && it.family().is_some_and(test))
        };
        let rounds = is_open(|family| family == Family::Rounds).then_some("--rounds 2");
        let values = is_open(|family| family != Family::Rounds).then_some("--values 2");
        let names: Vec<&str> = self.outline.extent.unbounded.iter().map(|(name, _)| name.as_str()).collect();
        let options: Vec<&str> = rounds.into_iter().chain(values).collect();
        let help = match self.system.is_fixed() {
            true => format!(
                "give both --rounds and --values, and so few that there are at most {} blocks",
                system::block::MAX_TREE
            ),
            false => format!("add `{}`, for example", options.join(" ")),
        };
        Error::new(format!("{what} needs a size for {}", names.join(" and "))).with_help(help)
    }

    fn written_out(&self, budget: &Budget) -> Result<&WrittenOut, Error> {
        if self.system.is_open() {
            return Err(self.needs_sizes("writing the protocol out"));
        }
        cached(&self.written_out, || WrittenOut::new(&self.system, &self.source, budget))
    }

    fn has_at_most(&self, property: usize, states: usize, budget: &Budget) -> bool {
        self.is_small && self.written_out(budget).is_ok_and(|it| it.compiler.has_at_most(property, states, budget))
    }

    /// Whether a liveness property is lowered whole. That automaton has the runs themselves, and not only their ends.
    fn is_whole(&self, property: usize, budget: &Budget) -> bool {
        let is_made = || self.automaton(&[property], budget).map_or_else(|error| error.is_exhausted(), |_| true);
        self.system.families.is_empty() && is_made()
    }

    /// The story of a run of the ground protocol, once the system itself has accepted that run.
    fn tell(
        &self,
        out: &WrittenOut,
        property: usize,
        trace: &Trace,
        size: [&[i64]; 2],
        budget: &Budget,
    ) -> Result<Story, Fault> {
        let (system, protocol, claim) = (&self.system, &out.compiler.protocol, &self.system.properties[property]);
        let as_run = |trace: &Trace| out.origins.run(system, trace, size[0], size[1]);
        replay(system, claim, &as_run(trace), budget)?;
        // A run that goes on for ever needs all its deliveries to replay, and a finite one needs none that is idle.
        let trace = if trace.loop_start.is_none() { &story::condensed(protocol, trace) } else { trace };
        let moves = tidy::order(system, claim, &as_run(trace), budget).into_iter().map(|at| trace.moves[at].clone());
        let trace = Trace { moves: moves.collect(), ..trace.clone() };
        let (waits, trace) = (stuck::explain(system, claim, &as_run(&trace))?, story::condensed(protocol, &trace));
        let mut story = story::tell(protocol, &trace, &protocol.properties[property].formula);
        annotate(system, &self.source, &as_run(&trace), &mut story.events)?;
        story.conclusion.extend(waits);
        Ok(story)
    }

    fn refusal(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(format!("this size cannot be searched: {cause}")).in_file(&self.source.name)
    }

    fn explore_written_out(&self, out: &WrittenOut, property: usize, size: &Size) -> Explored<Story> {
        let (protocol, formula) = (&out.compiler.protocol, &out.compiler.protocol.properties[property].formula);
        let instance = match Instance::new(protocol, &size.params, &size.unknowns, &size.budget) {
            Ok(instance) => instance,
            Err(fault @ Fault::NegativeSize) => return Explored::gave_up(GaveUp::NoInitialState(self.refusal(fault))),
            Err(fault) => return Explored::gave_up(self.refusal(fault)),
        };
        let tell = |trace| Ok(self.tell(out, property, &trace, [&size.params, &size.unknowns], &size.budget)?);
        explore::explore(&instance, formula, size).and_then(tell)
    }

    fn explore_system(&self, claim: &Claim, size: &Size) -> Explored<Story> {
        system::explore::explore(&self.system, claim, size).and_then(|run| {
            replay(&self.system, claim, &run, &size.budget)?;
            Ok(system::tell::tell(&self.system, &self.source, claim, &run, &size.budget)?)
        })
    }
}

impl Frontend for WrittenProtocol {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn made_for(&self, property: usize) -> Option<(Arc<dyn Frontend>, Sizes)> {
        self.others.get(property)?.clone().map(|(other, sizes)| (other as Arc<dyn Frontend>, sizes))
    }

    fn automaton(&self, properties: &[usize], budget: &Budget) -> Result<Arc<Automaton>, Error> {
        properties.iter().for_each(|&property| self.check_is_its_own(property));
        let automaton = self.written_out(budget).and_then(|out| out.compiler.automaton(properties, budget));
        automaton.map_err(|error| error.in_file(&self.source.name))
    }

    fn lazy(&self, property: usize, budget: &Budget) -> Option<&Subject> {
        self.check_is_its_own(property);
        let is_wanted = match self.outline.headings[property].liveness {
            true => !self.is_whole(property, budget),
            false => !self.has_at_most(property, SMALL, budget),
        };
        is_wanted
            .then(|| cached(&self.subject, || Subject::new(self.system.clone(), self.source.clone())).ok())
            .flatten()
    }

    fn resized(&self, _: usize, sizes: Sizes, _: &Budget) -> Result<Subject, Error> {
        Subject::new(tav::read(&self.source, sizes, &self.ordered, self.property)?.system, self.source.clone())
    }

    fn is_small(&self, property: usize, budget: &Budget) -> bool {
        self.has_at_most(property, MEDIUM, budget)
            && (!self.outline.headings[property].liveness || self.is_whole(property, budget))
    }

    fn over_all_states(&self, property: usize, budget: &Budget) -> Option<Compiled> {
        let protocol = &self.written_out(budget).ok()?.compiler.protocol;
        Some(Compiled { automaton: all_states(protocol, property, budget).ok()?, property: 0 })
    }

    fn narrate(&self, property: usize, unknowns: &[i64], run: &Run, budget: &Budget) -> Result<Option<Story>, Error> {
        let out = self.written_out(budget)?;
        let instance = Instance::new(&out.compiler.protocol, &run.params, unknowns, budget)?;
        let tell = |trace: Trace| Ok(Some(self.tell(out, property, &trace, [&run.params, unknowns], budget)?));
        let in_bulk = || out.compiler.lift_in_bulk(property, &instance, run, tell);
        if instance.check_small().is_err() {
            return in_bulk();
        }
        let one_by_one = out.compiler.lift(property, &instance, run).and_then(tell);
        one_by_one.or_else(|lost: Error| {
            if instance.correct + instance.byzantine > FEW { in_bulk().or(Err(lost)) } else { Err(lost) }
        })
    }

    fn can_explore(&self) -> Result<(), Error> {
        if self.system.is_open() {
            Err(self.needs_sizes("exhaustive search").in_file(&self.source.name))
        } else {
            Ok(())
        }
    }

    fn explore(&self, property: usize, size: &Size) -> Explored<Found> {
        self.check_is_its_own(property);
        let claim = &self.system.properties[property];
        // Only a small ground protocol is the quicker to search.
        let small =
            || if self.is_small { None } else { ground(&self.system, &self.source, None).ok().map(WrittenOut::from) };
        let explored = match (self.can_explore(), self.is_small) {
            (Err(error), _) => Explored::gave_up(error),
            (_, true) => self
                .written_out(&size.budget)
                .map_or_else(Explored::gave_up, |out| self.explore_written_out(out, property, size)),
            _ => small()
                .map_or_else(|| self.explore_system(claim, size), |out| self.explore_written_out(&out, property, size)),
        };
        match explored {
            Explored { states: 0, found: Ok(None) } => {
                Explored::gave_up(GaveUp::NoInitialState(self.refusal("there is no initial state")))
            }
            explored => explored.and_then(|story| Ok(Found::Story(story))),
        }
    }
}
