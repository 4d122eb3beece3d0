//! All the warnings about a model: those of its properties, and what it never uses.

use super::job::Job;
use super::results::{Report, Status};
use super::verify::Manner;
use crate::automaton::{Automaton, RuleId};
use crate::engine::lint::{Usage, Use, usage};
use crate::engine::vacuity;
use crate::lower::lazy::idle_rules;
use crate::source::{Budget, Error, Warning};
use indexmap::IndexMap;
use rayon::prelude::*;

pub const THRESHOLDS_UNCHECKED: &str =
    "whether the thresholds of its rules can be reached is not checked in such a protocol; a `witness` tests that";

impl Job {
    /// A report with warnings only, and whether every question was settled. All of it has one budget.
    pub fn lint(&self) -> Result<(Report, Status), Error> {
        let budget = self.model.budget();
        let verify = |&index: &usize| self.verify(index, &budget, Manner::Quick);
        let mut report = self.report(self.selected.par_iter().with_max_len(1).map(verify).collect());
        report.error.take().map_or(Ok(()), Err)?;
        let has_properties = !std::mem::take(&mut report.properties).is_empty();
        let (more, status) = match self.supervise(&budget, move |job, budget| job.usage(has_properties, budget)) {
            Err(error) if error.is_exhausted() => (vec![unsettled("some", error.message())], Status::Unknown),
            finished => finished?,
        };
        report.warnings.extend(more);
        if self.model.readings.is_none() && self.is_lowered_lazily(&budget) {
            report.caveats.push(THRESHOLDS_UNCHECKED.into());
        }
        Ok((report, status))
    }

    fn idle_rules(&self, budget: &Budget) -> Result<Vec<Warning>, Error> {
        // The rules of a system that is made from a specification are not the user's.
        if self.model.readings.is_some() {
            return Ok(Vec::new());
        }
        let subject = self.model.frontend.resized(0, self.model.options.sizes()?, budget)?;
        let warning = |rule: usize| {
            let position = Some(subject.source.position(subject.system.rules[rule].span.start));
            Warning { position, message: "this rule can never fire".into() }
        };
        Ok(idle_rules(&subject, budget)?.into_iter().map(warning).collect())
    }

    /// Such an automaton leaves rules out, and turns others off.
    fn is_lowered_lazily(&self, budget: &Budget) -> bool {
        self.model.frontend.can_explore().is_err()
            || self.selected.iter().any(|&index| self.made_for(index).model.frontend.lazy(index, budget).is_some())
    }

    fn usage(&self, has_properties: bool, budget: &Budget) -> Result<(Vec<Warning>, Status), Error> {
        if self.is_lowered_lazily(budget) {
            return Ok((self.idle_rules(budget)?, Status::Passed));
        }
        let (automaton, mut warnings) = (self.automaton(budget)?, Vec::new());
        if !has_properties {
            warnings = self.judge_start(&automaton, vacuity::start(&automaton, budget).ok().as_ref())?;
        }
        warnings.extend(self.model.frontend.lints());
        let usage = usage(&automaton, budget);
        warnings.extend(if self.model.is_automaton {
            unused(&automaton, &usage)
        } else {
            unused_in_source(&automaton, &usage)
        });
        let open: Vec<_> = usage
            .locations
            .iter()
            .chain(&usage.rules)
            .filter_map(|known| if let Use::Unknown(why) = known { Some(why) } else { None })
            .collect();
        let Some(why) = open.first() else { return Ok((warnings, Status::Passed)) };
        warnings.push(unsettled(open.len(), why));
        Ok((warnings, Status::Unknown))
    }
}

fn unsettled(number: impl std::fmt::Display, why: &str) -> Warning {
    Warning {
        position: None,
        message: format!("of {number} rules and locations it is unknown whether they are used: {why}"),
    }
}

fn unused(automaton: &Automaton, usage: &Usage) -> Vec<Warning> {
    let names = &automaton.symbols.state.locations;
    let unreached = names.iter().zip(&usage.locations).filter(|(_, known)| **known == Use::Never);
    let unreached = unreached
        .map(|(name, _)| Warning { position: None, message: format!("no process ever reaches the location `{name}`") });
    let dead = automaton.rules.iter().zip(&usage.rules).enumerate().filter(|(_, (_, known))| **known == Use::Never);
    let dead = dead.map(|(index, (rule, _))| {
        let why = if usage.locations[rule.from.0] == Use::Never {
            "no process reaches its source"
        } else {
            "its guard is false whenever a process is there"
        };
        let message = format!("rule {index}, {}, can never fire: {why}", automaton.ends(RuleId(index)).join(" -> "));
        Warning { position: rule.position, message }
    });
    unreached.chain(dead).collect()
}

/// One rule of a protocol becomes many of its automaton, and is dead only if all of them are.
fn unused_in_source(automaton: &Automaton, usage: &Usage) -> Vec<Warning> {
    let mut dead = IndexMap::new();
    for (rule, known) in automaton.rules.iter().zip(&usage.rules).filter(|(rule, _)| rule.position.is_some()) {
        *dead.entry(rule.position).or_insert(true) &= *known == Use::Never;
    }
    dead.into_iter()
        .filter(|&(_, dead)| dead)
        .map(|(position, _)| Warning { position, message: "this rule can never fire".into() })
        .collect()
}
