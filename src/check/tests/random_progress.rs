//! Random protocols with certificates, timeouts, good rounds and roles, against exhaustive search of their own meaning.

use super::generate::Generator as OneRound;
use super::{protocol, read, search_breaks, seeds, size, try_read, verify};
use crate::check::input::frontend::Frontend;
use crate::check::options::Options;
use crate::check::results::{Answer, PropertyReport};
use crate::logic::search::GaveUp;
use crate::source::Source;
use crate::system::explore::explore;
use crate::system::replay::replay;
use crate::system::value::Sizes;
use fastrand::Rng;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::time::Duration;

const SIZES: [[i64; 2]; 4] = [[1, 0], [2, 0], [2, 1], [3, 1]];
const STATES: usize = 1_000;

struct Generator {
    rng: Rng,
    has_leader: bool,
    has_client: bool,
}

impl Generator {
    /// One of the templates, with each placeholder filled in afresh.
    fn any(&mut self, templates: &[&str]) -> String {
        let mut parts = templates[self.rng.usize(..templates.len())].split('$');
        let head = parts.next().unwrap().to_owned();
        parts.fold(head, |text, part| text + &self.fill(part.as_bytes()[0]) + &part[1..])
    }

    fn fill(&mut self, placeholder: u8) -> String {
        match placeholder {
            b'n' => self.any(&["1", "1", "N - F", "N - F", "N - F", "F + 1", "N", "N - 2*F", "(N + 1) / 2"]),
            b'r' => self.any(&["round", "round", "round", "0"]),
            b'c' => self.any(&["Quorum($r, v)", "Quorum($r, v)", "Ended($r)", "Both($r)"]),
            b'l' if self.has_leader => self.any(&["leader(round)", "received(Say(round, v) from leader(round)) >= 1"]),
            b'l' => self.any(&["true", "received(Say(round, v)) >= 1"]),
            b'k' if self.has_client => self.any(&["received(Ask) >= 1", "received(Ask) >= 2", "received(Ask) == 0"]),
            b'k' => "true".into(),
            b'g' => self.any(&[
                "$c",
                "$c",
                "$l",
                "$l",
                "$k",
                "true",
                "not $c",
                "not done",
                "held == v",
                "held != v",
                "not sent(Vote(round, _))",
                "received(Vote($r, v)) >= $n",
                "received(Vote($r, v)) < $n",
                "received(Vote($r, _)) == 1",
                "senders(Nil($r), Vote($r, _)) >= $n",
                "some(held == v)",
                "none(done)",
                "($g or $g)",
                "($g and $g)",
            ]),
            b's' => self.any(&[
                "held = v",
                "held = v",
                "done = true",
                "broadcast Vote($r, v)",
                "broadcast Nil($r)",
                "broadcast Say(round, v)",
                "broadcast Tell(round, held)",
                "forward $c",
                "forward $c",
                "if $g { $s }",
                "if held == none { held = v } else { done = true }",
            ]),
            b'p' => self.any(&[
                "all(done)",
                "all(done)",
                "some(done)",
                "(all(done) or none(done))",
                "all(sent(Vote))",
                "all(held != none)",
                "all(done or round > r)",
                "all(round >= r)",
                "count(sent(Vote(r, _))) >= $n",
                "(exists v in Value: Quorum(r, v))",
                "(all(done) or not Ended(r))",
                "($p or $p)",
            ]),
            _ => panic!("{}", placeholder as char),
        }
    }

    fn protocol(mut self) -> String {
        let mut rules = vec![
            self.any(&["", "upon $l and not sent(Say(round, _)) { broadcast Say(round, v) }"]),
            self.any(&[
                "upon not sent(Vote(round, _)) and $l { broadcast Vote(round, v) }",
                "upon not sent(Vote(round, _)) and v == 0 { broadcast Vote(round, v) }",
                "upon not sent(Vote(round, _)) and $g { $s; broadcast Vote(round, v) }",
            ]),
            self.any(&[
                "upon Quorum($r, v) { done = true }",
                "upon Quorum($r, v) { forward Quorum(round, v); done = true }",
                "upon Quorum(round, v) { held = v; broadcast Tell(round, v); done = true }",
                "upon not done and Quorum(round, v) { broadcast Tell(round, v); done = true }",
                "upon $g { $s; done = true }",
            ]),
            self.any(&[
                "timeout(round) { round = round + 1 }",
                "timeout(round) upon $g { broadcast Nil(round); round = round + 1 }",
                "timeout(round) { broadcast Nil(round) } upon Ended(round) { round = round + 1 }",
                "timeout(round) { broadcast Nil(round) } upon Ended(round) { forward Ended(round); round = round + 1 }",
            ]),
        ];
        rules.extend((0..self.rng.usize(..3)).map(|_| self.any(&["upon $g { $s }", "upon $g and $g { $s }"])));
        let rules = rules.join("\n    ");
        let faults = self.any(&["", ", byzantine F", ", byzantine F", ", crashes F"]);
        let leader = if self.has_leader { "distinguished leader(Round)" } else { "" };
        let client = match self.has_client {
            true => self.any(&[
                "role client { upon true { broadcast Ask } }",
                "role client { upon senders(Vote) >= $n { broadcast Ask } }",
                "role client(me: Value) { upon Quorum(0, me) { forward Quorum(0, me); broadcast Ask } }",
            ]),
            false => String::new(),
        };
        let ask = if self.has_client { "message Ask from client to process" } else { "" };
        let certificates = self.any(&["certificate Quorum(r: Round, v: Value) = received(Vote(r, v)) >= $n"])
            + &self.any(&["", " carried by Tell(r, v)"])
            + &self.any(&["\ncertificate Ended(r: Round) = senders(Nil(r), Vote(r, w) where w > 0) >= $n"])
            + &self.any(&["\ncertificate Both(r: Round) = Ended(r) or exists v in Value: Quorum(r, v)"]);
        let setting = self.any(&["1 round, good r", "2 rounds, good r", "2 rounds, good r", "good r"]);
        let formula = self.any(&[
            "eventually $p",
            "eventually $p",
            "eventually $p",
            "always ($p implies eventually $p)",
            "eventually always $p",
            "always eventually $p",
            "always (Quorum(r, 0) implies not Quorum(r, 1))",
            "always (some(done) implies Both(0) or Both(r))",
        ]);
        format!(
            "protocol Random parameters N, F assume N > F processes N{faults}
type Round = rounds type Value = {{0, 1}} {leader}
message Say(Round, Value), Vote(Round, Value), Nil(Round), Tell(Round, Value?) {ask}
{certificates}
{client}
process {{
  var round: Round = 0 var held: Value? = none var done = false
  for v in Value {{
    {rules}
  }}
}}
property P for {setting}: {formula}"
        )
    }
}

fn random_protocol(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut next = || Generator { has_leader: rng.bool(), has_client: rng.u8(..5) == 0, rng: rng.fork() }.protocol();
    std::iter::repeat_with(&mut next).find(|text| try_read(text).is_ok()).unwrap()
}

/// Whether a search of two rounds finds a run that is also one of the protocol with all rounds, unless it gives up.
fn breaks_all_rounds(text: &str, params: &[i64]) -> Option<bool> {
    let system = |rounds| {
        let sizes = Sizes { rounds, ..Sizes::default() };
        crate::lang::tav::read(&Source::new("random.tav", text), sizes, &BTreeSet::new(), Some(0)).unwrap().system
    };
    let (fixed, open, size) = (system(Some(2)), system(None), size(params, STATES));
    let Some(mut run) = explore(&fixed, &fixed.properties[0], &size).found.ok()? else { return Some(false) };
    run.horizon.rounds = 2;
    Some(replay(&open, &open.properties[0], &run, &size.budget).is_ok())
}

/// How many searches confirm the verdict. None may contradict it.
fn confirmations(text: &str, report: &PropertyReport) -> usize {
    let (model, sizes) = read(text).made_for(0).unwrap();
    let breaks = |params: &[i64], model: &dyn Frontend| match sizes.rounds {
        Some(_) => search_breaks(model, 0, &size(params, STATES)),
        None => breaks_all_rounds(text, params),
    };
    let key = |params: &[i64]| (params.iter().sum::<i64>(), params.to_vec());
    let expected = |params: &[i64]| match &report.answer {
        Answer::Proved { .. } => Some(false),
        Answer::Broken(found) if sizes.rounds.is_some() => {
            let least = Vec::from_iter(found.parameters().iter().map(|(_, value)| *value));
            (least == params || (found.is_smallest() && key(params) < key(&least))).then_some(least == params)
        }
        _ => None,
    };
    let agrees = |params: &&[i64; 2]| {
        let found = expected(&params[..]).and_then(|expected| Some((expected, breaks(&params[..], &*model)?)));
        found.inspect(|(expected, found)| assert_eq!(expected, found, "at {params:?} of\n{text}")).is_some()
    };
    SIZES.iter().filter(agrees).count()
}

#[test]
fn verdicts_agree_with_exhaustive_search() {
    let judge = |seed: u64| {
        let (text, options) =
            (random_protocol(seed), Options { timeout: Duration::from_secs(2), ..Options::default() });
        let report = verify(&text, &options).properties()[0].clone();
        if let Answer::Unknown(reason) = &report.answer {
            assert!(!reason.contains("internal error"), "seed {seed}: {reason}\n{text}");
            println!("seed {seed}: {reason}\n{text}");
        }
        (report.verdict().to_string(), confirmations(&text, &report))
    };
    let found: Vec<_> = Vec::from_iter(seeds(24)).into_par_iter().with_max_len(1).map(judge).collect();
    let tally = ["holds", "violated", "unknown"].map(|verdict| {
        let own = found.iter().filter(|(other, _)| other == verdict);
        (verdict, own.clone().count(), own.map(|(_, searches)| searches).sum::<usize>())
    });
    println!("each verdict, how many have it, and how many searches confirm those: {tally:?}");
    assert!(found.len() == 1 || (tally[0].2 > 0 && tally[1].2 > 0 && tally[2].1 * 4 <= found.len()));
}

/// The search that judges those verdicts shares no code with that of a ground protocol.
#[test]
fn the_two_exhaustive_searches_agree_on_fair_runs() {
    let compare = |seed: u64| {
        let text = OneRound::new(seed).protocol();
        let (model, system, mut compared) = (read(&text), protocol(&text).2, 0);
        for (index, claim) in system.properties.iter().enumerate().filter(|(_, claim)| claim.is_liveness()) {
            for size in [[2, 0], [2, 1]].map(|params| size(&params, STATES)) {
                let found = match explore(&system, claim, &size).found {
                    Err(GaveUp::TooMany { .. } | GaveUp::NoInitialState(_)) => continue,
                    found => found.unwrap(),
                };
                found.iter().for_each(|run| replay(&system, claim, run, &size.budget).expect(&text));
                let ground = search_breaks(&*model, index, &size);
                assert!(
                    ground.is_none_or(|it| it == found.is_some()),
                    "{} at {:?} of\n{text}",
                    claim.name,
                    size.params
                );
                compared += usize::from(ground.is_some());
            }
        }
        compared
    };
    let compared: usize = seeds(30).into_par_iter().map(compare).sum();
    println!("{compared} searches agree");
    assert!(compared > 0);
}
