//! The loop between lazy lowering and the engine: ask for a run, track what it took for granted, and ask again.

use super::job::Job;
use super::results::show_params;
use crate::automaton::run::Run;
use crate::automaton::{Automaton, Cond};
use crate::engine::{Hunter, Outcome, Question, Want, order};
use crate::kernel::certificate::Certificate;
use crate::lower::lazy::{Abstraction, Checkpoint, Followed, Pinning, Subject};

use crate::source::{Budget, Error};
use crate::system;
use crate::system::model::System;
use crate::system::story::Story;

use std::collections::VecDeque;
use std::sync::Arc;

/// At how many sizes one case may have a run that is none of the system, before it is given up.
const DOUBTS: usize = 4;

/// The configurations that a hunter visits before the solver has a glance, and then before it searches in full. It
/// gets the third number in place of the second below a run that is known, since no proof is needed there.
const HUNTED_STATES: [usize; 3] = [3_000, 20_000, 100_000];

/// With up to so many rules, it takes less time to find which atoms can flip than to hunt for long.
const FEW_RULES: usize = 170;

/// With more rules than this the solver is slow, so a run is first hunted for at some larger sizes.
const MANY_RULES: usize = 1_500;

/// There is a hunter for all sizes, and one for those with a Byzantine process.
const ALL: usize = 0;
const BYZANTINE: usize = 1;
/// The first of them, where it has passed over a size.
const FURTHER: usize = 2;

/// What is asked of an abstraction.
#[derive(Clone, Copy)]
pub struct Inquiry<'a> {
    pub job: &'a Job,
    /// The property.
    pub index: usize,
    pub unknowns: &'a [i64],
    /// The one size that is asked about, whatever is assumed of the parameters.
    pub at: Option<&'a [i64]>,
    /// The system on which a run is replayed.
    pub system: &'a System,
}

pub enum Settled {
    /// With the proofs of all cases.
    Holds(Vec<Certificate>),
    Broken(Box<Replayed>),
    /// Why there is neither a proof nor a run.
    Open(String),
}

pub struct Replayed {
    pub case: usize,
    pub run: Run,
    pub system_run: system::run::Run,
    /// Its story, if it was replayed on the model that the system was made from.
    pub story: Option<Story>,
    pub is_smallest: bool,
}

/// The sizes at which a case is searched. What one Byzantine process could stand in for, such as all that a leader
/// does, is costly to track, and no proof for sizes with one needs it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Focus {
    /// All, until a run lacks nothing else.
    Plain,
    /// Then those with a Byzantine process.
    Byzantine,
    /// Then all again, or those below the run that was found.
    Thorough,
}

/// What has come of the cases so far.
#[derive(Default)]
struct Findings {
    proofs: Vec<Certificate>,
    /// With the automaton that it is a run of.
    best: Option<(Replayed, Checkpoint)>,
    /// Why some runs are neither refuted nor real, and parameters that none of them is below, if any are known.
    doubts: Vec<(String, Option<Vec<i64>>)>,
}

impl Inquiry<'_> {
    /// Refines each case until it is proved, or has a run that takes nothing for granted. It has a solver context of
    /// its own, so that the same facts are tracked every time.
    pub fn settle(self, abstraction: &mut Abstraction, budget: &Budget) -> Result<Settled, Error> {
        budget.isolate(|| {
            let mut findings = Findings::default();
            let first = abstraction.automaton(0, budget)?;
            let hunter = |sizes: &Cond| self.constrain(first.clone(), sizes).map(|like| Hunter::new(&like, budget));
            let mut hunters = [hunter(&Cond::TRUE)?, hunter(&abstraction.has_byzantine())?];
            // One case can be hard to settle while another has an easy run, so at first each gets only a quick hunt.
            let scouts = abstraction.is_exact() && abstraction.cases() > 1;
            let mut pending = VecDeque::from_iter((0..abstraction.cases()).map(|case| (case, scouts)));
            while let Some((case, is_scouting)) = pending.pop_front() {
                let _span = tracing::debug_span!("case", case).entered();
                match self.settle_case(abstraction, (case, is_scouting), &mut hunters, &mut findings, budget) {
                    Err(error) if error.is_exhausted() && findings.best.is_some() => {
                        findings.doubts.push((error.to_string(), None));
                        break;
                    }
                    finished => pending.extend((!finished?).then_some((case, false))),
                }
                if (!abstraction.is_exact() && !findings.doubts.is_empty())
                    || (self.at.is_some() && findings.best.is_some())
                {
                    break;
                }
            }
            Ok(match (findings.best, findings.doubts.first()) {
                (Some((mut best, checkpoint)), _) => {
                    abstraction.restore(best.case, checkpoint);
                    let is_not_below = |floor: &Vec<i64>| order::key(floor) >= order::key(&best.run.params);
                    best.is_smallest =
                        findings.doubts.iter().all(|(_, floor)| floor.as_ref().is_some_and(is_not_below));
                    Settled::Broken(Box::new(best))
                }
                (None, Some((reason, _))) => Settled::Open(reason.clone()),
                (None, None) => Settled::Holds(findings.proofs),
            })
        })?
    }

    /// The first of these ways to pin that decides the property, or else the very first. There must be one.
    pub fn settle_first<'s>(
        self,
        subject: &'s Subject,
        property: usize,
        ways: &[Pinning],
        budget: &Budget,
    ) -> Result<(Abstraction<'s>, Settled), Error> {
        let mut abstraction = Abstraction::new(subject, property, ways[0], budget)?;
        let settled = self.settle(&mut abstraction, budget)?;
        let other = (matches!(settled, Settled::Open(_)) && ways.len() > 1)
            .then(|| self.settle_first(subject, property, &ways[1..], budget));
        Ok(other.transpose()?.filter(|(_, it)| !matches!(it, Settled::Open(_))).unwrap_or((abstraction, settled)))
    }

    /// Replays a run that takes nothing for granted: on the system, or on the model that this was made from.
    pub fn realise(
        self,
        abstraction: &Abstraction,
        (case, followed): (usize, &Followed),
        run: &Run,
        budget: &Budget,
    ) -> Result<(system::run::Run, Option<Story>), Error> {
        let Some(sizes) = abstraction.subject().made_with else {
            return Ok((abstraction.realise((case, followed), (run, self.unknowns), self.system, budget)?, None));
        };
        let script = abstraction.script(case, followed, run)?;
        let story = self.job.model.frontend.retell(self.index, sizes, &script, budget)?;
        Ok((script, Some(story)))
    }

    /// The automaton with the assumptions and the unknowns of this inquiry, and with one more condition.
    fn constrain(self, automaton: Arc<Automaton>, more: &Cond) -> Result<Automaton, Error> {
        let mut automaton = if self.at.is_some() { automaton } else { self.job.constrain(automaton)? };
        if !automaton.symbols.unknowns.is_empty() {
            automaton = automaton.instantiate(self.unknowns)?;
        }
        let mut automaton = Arc::unwrap_or_clone(automaton);
        if let Some(params) = self.at {
            automaton.assumptions = vec![order::only(params)?];
        }
        automaton.assumptions.push(more.clone());
        Ok(automaton)
    }

    /// Adds what comes of one case to the findings, and says whether it is finished. Only scouting leaves one unfinished.
    fn settle_case(
        self,
        abstraction: &mut Abstraction,
        (case, is_scouting): (usize, bool),
        hunters: &mut [Hunter; 2],
        findings: &mut Findings,
        budget: &Budget,
    ) -> Result<bool, Error> {
        hunters.iter_mut().for_each(Hunter::start_over);
        let (mut focus, mut want, mut doubtful, mut last_hunter) = (Focus::Plain, Want::Any, Vec::new(), None);
        while doubtful.len() < DOUBTS {
            let best = findings.best.as_ref().map(|(best, _)| best.run.params.clone());
            let is_narrow = focus == Focus::Byzantine;
            let sizes = best.iter().map(|best| order::below(best)).collect::<Result<Vec<_>, _>>()?;
            let sizes = Cond::all(
                sizes.into_iter().chain(doubtful.clone()).chain(is_narrow.then(|| abstraction.has_byzantine())),
            );
            let automaton = self.constrain(abstraction.automaton(case, budget)?, &sizes)?;
            let prey: &[usize] = match focus {
                Focus::Plain if best.is_none() && last_hunter == Some(BYZANTINE) => &[BYZANTINE],
                Focus::Plain if best.is_none() && abstraction.has_byzantine() != Cond::FALSE => &[ALL, BYZANTINE],
                Focus::Byzantine => &[BYZANTINE],
                _ => &[ALL],
            };
            let Some((outcome, hunter)) =
                ask(&automaton, (!is_scouting).then_some(want), (hunters, prey), best.as_deref(), budget)
            else {
                return Ok(false);
            };
            last_hunter = hunter.or(last_hunter);
            let is_narrow = is_narrow || hunter.is_some_and(|which| which != ALL);
            let (run, is_least) = match outcome {
                Outcome::Violated { run, smallest } => (run, smallest),
                _ if is_narrow => {
                    budget.check()?;
                    (focus, want) = (Focus::Thorough, Want::Any);
                    continue;
                }
                Outcome::Holds(proofs) => {
                    findings.proofs.extend(proofs);
                    break;
                }
                Outcome::Unknown(reason) => {
                    budget.check()?;
                    findings.doubts.push((reason.to_string(), None));
                    break;
                }
            };
            let (followed, size) =
                (abstraction.follow(case, &run, self.unknowns)?, show_params(&automaton.symbols.named(&run.params)));
            if followed.is_forgeable && focus == Focus::Plain && best.is_none() {
                focus = Focus::Byzantine;
                continue;
            } else if abstraction.refine(case, &followed, false) {
                continue;
            } else if !abstraction.is_exact() {
                tracing::trace!(run = ?Vec::from_iter(run.steps.iter().map(|it| automaton.show_rule(it.rule))));
                findings.doubts.push((
                    format!("no proof was found: with a round and a value pinned, and the others merged, there is a run at {size}"),
                    None,
                ));
                break;
            } else if !is_least && std::mem::replace(&mut want, Want::Smallest) == Want::Any {
                continue;
            }
            match self.realise(abstraction, (case, &followed), &run, budget) {
                Ok((system_run, story)) => {
                    findings.best = Some((
                        Replayed { case, run, system_run, story, is_smallest: true },
                        abstraction.checkpoint(case),
                    ));
                    if !is_narrow || self.at.is_some() {
                        findings.doubts.extend((!is_least).then(|| (String::new(), None)));
                        break;
                    }
                    (focus, want) = (Focus::Thorough, Want::Any);
                }
                Err(cause) if cause.is_exhausted() => return Err(cause),
                Err(_) if is_scouting => return Ok(false),
                Err(_) if abstraction.refine(case, &followed, true) => {}
                Err(cause) => {
                    let reason = format!(
                        "the automaton has a run at {size}, but it could not be replayed on the model: {cause}"
                    );
                    doubtful.push(order::only(&run.params)?.negated());
                    findings.doubts.push((reason, (is_least && !is_narrow).then_some(run.params)));
                }
            }
        }
        Ok(true)
    }
}

/// Lets some hunters and the solver take turns, and says which hunter has answered, if one has. If a run is known at
/// the size `best`, an answer that the property holds is only about smaller sizes, and may come with no proof. With no
/// `want` the solver is not asked, and there may be no answer.
fn ask(
    automaton: &Automaton,
    want: Option<Want>,
    (hunters, chosen): (&mut [Hunter; 2], &[usize]),
    best: Option<&[i64]>,
    budget: &Budget,
) -> Option<(Outcome, Option<usize>)> {
    let formula = &automaton.properties[0].formula;
    let solve = |want| Question::new(automaton, formula, false, want).by_induction().decide(budget);
    let glance = if automaton.rules.len() <= FEW_RULES { Want::AnyAtOnce } else { Want::AnyWithin(1) };
    let hunt = |hunters: &mut [Hunter; 2], which: usize, states| {
        let outcome = match hunters[which].run(automaton, formula, states, best) {
            Some(run) => Outcome::Violated { run, smallest: true },
            None if best.is_some_and(|best| hunters[which].has_cleared(best)) => Outcome::Holds(Vec::new()),
            None => return None,
        };
        Some((outcome, Some(which)))
    };
    if let Some(found) = chosen.iter().find_map(|&which| hunt(hunters, which, HUNTED_STATES[0])) {
        return Some(found);
    }
    let want = want?;
    if automaton.rules.len() > MANY_RULES
        && best.is_none()
        && chosen == [ALL]
        && let Some(run) = hunters[ALL].run_further(automaton, formula)
    {
        return Some((Outcome::Violated { run, smallest: true }, Some(FURTHER)));
    }
    if let (outcome @ Outcome::Holds(_), _) | (outcome @ Outcome::Violated { .. }, Want::Any) = (solve(glance), want) {
        return Some((outcome, None));
    }
    let states = HUNTED_STATES[if best.is_some() { 2 } else { 1 }];
    chosen.last().and_then(|&which| hunt(hunters, which, states)).or_else(|| Some((solve(want), None)))
}
