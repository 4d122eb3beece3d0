//! Tests of the language, the compiler and the replay.

mod differential;
mod errors;
mod generate;
mod language;
mod progress;
mod random_progress;
mod replay;
mod rescue;
mod rounds;
mod shipped;
mod system;
mod traps;

use super::input::frontend::Frontend;
use super::input::tav::WrittenProtocol;
use super::model::Model;
use super::options::Options;
use super::results::{Report, Verdict};
use crate::logic::Role;
use crate::logic::search::{GaveUp, Size};
use crate::lower::ground::Origins;
use crate::source::{Budget, Error, Source};
use crate::system::ground::model::Protocol;
use crate::system::model::System;

fn try_read(text: &str) -> Result<Box<dyn Frontend>, Error> {
    Ok(Box::new(WrittenProtocol::read(&Source::new("test.tav", text).into(), Default::default())?))
}

pub fn read(text: &str) -> Box<dyn Frontend> {
    try_read(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The ground protocol, what it stands for, and the system.
pub fn protocol(text: &str) -> (Protocol, Origins, System) {
    let source = Source::new("test.tav", text);
    let system = crate::lang::tav::read(&source, Default::default(), &Default::default(), None).unwrap().system;
    let (protocol, origins) = crate::lower::ground::ground(&system, &source, None).ok().unwrap();
    (protocol, origins, system)
}

/// Which random protocols to try. `TAV_SEEDS` is a number of them, or a range such as `17..18`.
pub fn seeds(default: u64) -> std::ops::Range<u64> {
    let Ok(given) = std::env::var("TAV_SEEDS") else { return 0..default };
    let (start, end) = given.split_once("..").unwrap_or(("0", &given));
    start.parse().unwrap()..end.parse().unwrap()
}

fn size(params: &[i64], max_states: usize) -> Size {
    Size { params: params.to_vec(), unknowns: Vec::new(), stuttering: false, max_states, budget: Budget::ample() }
}

/// Whether exhaustive search of the protocol itself breaks the property, unless it gives up.
fn search_breaks(model: &dyn Frontend, property: usize, size: &Size) -> Option<bool> {
    match model.explore(property, size).found {
        Ok(found) => Some(found.is_some()),
        Err(GaveUp::TooMany { .. }) => None,
        Err(GaveUp::NoInitialState(_)) => Some(false),
        Err(reason) => panic!("{reason}"),
    }
}

fn verify(text: &str, options: &Options) -> Report {
    let report = Model::from_text("test.tav", text, options).and_then(|model| model.verify());
    report.unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// For each property `holds`, `unknown`, or the least parameters that break it.
fn outcomes(report: &Report) -> Vec<String> {
    let outcome = |property: &super::results::PropertyReport| match (property.verdict(), property.counterexample()) {
        (Verdict::Holds, _) => "holds".into(),
        (Verdict::Violated, Some(run)) if run.is_smallest() => {
            run.parameters().iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
        }
        (verdict, _) => format!("{verdict:?}").to_lowercase(),
    };
    report.properties().iter().map(outcome).collect()
}

fn verdicts(text: &str) -> Vec<String> {
    outcomes(&verify(text, &Options::default()))
}

/// Checks the verdicts for all sizes against exhaustive search at `sizes`. Returns each with the
/// number of searches that confirmed it.
fn confirmed(text: &str, sizes: &[&[i64]], max_states: usize) -> Vec<(Verdict, usize)> {
    let (model, report) = (read(text), verify(text, &Options::default()));
    let mut found = Vec::new();
    for (index, property) in report.properties().iter().enumerate() {
        let least: Option<Vec<i64>> =
            property.counterexample().map(|run| run.parameters().iter().map(|p| p.1).collect());
        let is_least = property.counterexample().is_some_and(|run| run.is_smallest());
        let mut searched = 0;
        for &params in sizes {
            let expected = match &least {
                Some(least) if least == params => true,
                Some(least) if is_least && (params.iter().sum::<i64>(), params) < (least.iter().sum(), least) => false,
                None if property.verdict() == Verdict::Holds
                    && model.outline().headings[index].role != Role::Witness =>
                {
                    false
                }
                _ => continue,
            };
            if let Some(broken) = search_breaks(&*model, index, &size(params, max_states)) {
                assert_eq!(broken, expected, "`{}` at {params:?} of\n{text}", property.name());
                searched += 1;
            }
        }
        found.push((property.verdict(), searched));
    }
    found
}
