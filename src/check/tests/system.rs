//! The system's own semantics: it agrees with the ground protocol, and refuses what is no run.

use super::generate::Generator;
use super::{outcomes, protocol, verify};
use crate::check::options::Options;
use crate::logic::Role;
use crate::source::Budget;
use crate::system::eval::{self, View, temporal};
use crate::system::expr::MessageId;
use crate::system::fault::Fault;
use crate::system::ground::model::Trace;
use crate::system::ground::world::{Inbox, Instance};
use crate::system::replay::replay;
use crate::system::run::{Action, Group, Move, Payload, Run};
use crate::system::value::Value;

/// Puts three processes into any states, reachable or not, and gives each any messages. Both semantics
/// must then allow the same steps, and give each property the same truth. Says how many steps there are.
fn compare_in_a_random_state(text: &str, rng: &mut fastrand::Rng) -> usize {
    let ((protocol, origins, system), budget) = (protocol(text), Budget::ample());
    let params = [3, 1, 1][..system.params.len()].to_vec();
    let instance = Instance::new(&protocol, &params, &[], &budget).unwrap();
    let (leader, all) = (rng.usize(..3), instance.correct + instance.byzantine);
    let mut locals: Vec<Vec<usize>> = (0..instance.correct)
        .map(|_| protocol.variables.iter().map(|var| rng.usize(..var.values.len())).collect())
        .collect();
    protocol.leader.iter().for_each(|var| {
        locals.iter_mut().enumerate().for_each(|(index, local)| local[var.0] = usize::from(index == leader))
    });
    let world =
        instance.start(locals, protocol.choices.iter().map(|choice| rng.usize(..choice.values.len())).collect());
    let inbox: Inbox =
        instance.may(&world).iter().map(|sent| sent.numbers().filter(|_| rng.u8(..4) > 0).collect()).collect();

    let trace = Trace {
        initial: world.locals.clone(),
        sizes: vec![1; all],
        leader: world.leader,
        choices: world.choices.clone(),
        ..Trace::default()
    };
    let run = origins.run(&system, &trace, &params, &[]);
    let raised = |local: &Vec<usize>| eval::Local {
        values: system
            .variables
            .iter()
            .zip(&origins.variables)
            .map(|(variable, var)| variable.sort.values()[local[var.0]].clone())
            .collect(),
        sent: origins
            .payloads
            .iter()
            .filter(|(flag, _)| local[flag.0] == 1)
            .map(|(_, payload)| payload.clone())
            .collect(),
        ..Default::default()
    };
    let (states, mut received): (Vec<_>, _) = (world.locals.iter().map(raised).collect(), eval::Inbox::new());
    for (sender, message) in
        inbox.iter().enumerate().flat_map(|(sender, set)| instance.listed(set).map(move |message| (sender, message)))
    {
        received.entry(origins.payloads[&message].clone()).or_default().insert(sender);
    }
    let population: Vec<_> = states.iter().map(|local| (1, local)).collect();
    let view = View {
        system: &system,
        run: &run,
        population: &population,
        own: states.first(),
        inbox: Some(&received),
        is_fullest: false,
    };

    for (claim, property) in
        system.properties.iter().zip(&protocol.properties).filter(|(claim, _)| claim.role != Role::Witness)
    {
        let mut parts = Vec::new();
        let formula = temporal(&claim.formula, &run.horizon, &mut Vec::new(), &mut parts);
        let own = formula.on_lasso(1, 0, &|&part, _| view.truth(parts[part].0, &mut parts[part].1.clone()).unwrap());
        assert_eq!(
            own,
            property.formula.on_lasso(1, 0, &|cond, _| instance.observe(&world, cond)),
            "{} of\n{text}",
            claim.name
        );
    }
    let mut steps = 0;
    for action in run.actions(&system) {
        let Action::Rule(index, arguments) = action else { continue };
        let rule = &system.rules[index];
        let is_it =
            |action: &Action| matches!(action, Action::Rule(other, values) if (*other, values) == (index, &arguments));
        let ground = protocol
            .rules
            .iter()
            .zip(&origins.actions)
            .filter(|(each, action)| is_it(action) && instance.enabled(&world, 0, each, &inbox));
        let ground: Vec<_> = ground.map(|(each, _)| raised(&each.apply(&world.locals[0]))).collect();
        assert_eq!(
            Vec::from_iter(view.step(rule, &arguments).unwrap()),
            ground,
            "{} {arguments:?} of\n{text}",
            rule.name
        );
        steps += ground.len();
    }
    steps
}

#[test]
fn a_system_and_its_ground_protocol_have_the_same_steps() {
    let mut rng = fastrand::Rng::with_seed(1);
    let random = (0..150).flat_map(|seed| [Generator::new(seed).protocol(), Generator::new(seed).many_values()]);
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("automata");
    let files = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "tav"));
    let mut shipped: Vec<_> = files.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    shipped.retain(|text| !text.contains("\ncertificate ") && !text.contains("= rounds"));
    shipped.sort();
    let texts = random.chain(shipped.iter().cycle().take(20 * shipped.len()).cloned());
    let steps: usize = texts.map(|text| compare_in_a_random_state(&text, &mut rng)).sum();
    assert!(steps > 200, "{steps}");
}

const QUORUM: &str = "protocol P parameters N, F processes N, byzantine F message A(bool)
    process { var done = false var first = false
      for v in bool send: upon not sent(A) { broadcast A(v) }
      finish: upon received(A(true)) >= N - 1 { done = true }
      lead: upon count(first) < 3 { first = true } }
    property Safe: always none(done)
    property Live: eventually all(done)
    property NotTwo: always count(first) != 2";

#[test]
fn the_replay_refuses_each_kind_of_false_run() {
    let (system, vote) =
        (protocol(QUORUM).2, |truth| Payload { message: MessageId(0), fields: vec![Value::Bool(truth)] });
    let correct = |size| Group { size, initial: Some(vec![Value::Bool(false); 2]) };
    let start = Run {
        params: vec![1000, 10],
        groups: vec![correct(987), correct(3), Group { size: 10, initial: None }],
        ..Run::default()
    };
    let step = |group, from: &[usize], action| Move {
        group,
        received: from.iter().map(|&sender| (sender, vote(true))).collect(),
        action,
    };
    let judge = |claim: usize, run: Run| replay(&system, &system.properties[claim], &run, &Budget::ample());
    let moving = |moves: &[&Move], loop_start| Run {
        moves: moves.iter().copied().cloned().collect(),
        loop_start,
        ..start.clone()
    };
    let [send, send_too] = [0, 1].map(|group| step(group, &[], Some(Action::Rule(0, vec![Value::Bool(true)]))));
    let finish = |from| step(1, from, Some(Action::Rule(1, Vec::new())));
    let [all_lead, lead] = [0, 1].map(|group| step(group, &[], Some(Action::Rule(2, Vec::new()))));
    let disabled = |rule: &str| Err(Fault::Disabled { rule: rule.into() });

    assert_eq!(judge(0, moving(&[&send, &send_too, &finish(&[0, 1, 2])], None)), Ok(()));
    assert_eq!(judge(0, moving(&[&send, &finish(&[0, 1, 2])], None)), Err(Fault::Unsent { message: "A(true)".into() }));
    assert_eq!(judge(0, moving(&[&send, &finish(&[0, 0, 2])], None)), disabled("finish"), "997 senders are too few");
    assert_eq!(judge(0, moving(&[&send, &send], None)), disabled("send(true)"));
    assert_eq!(judge(0, moving(&[&step(0, &[], Some(Action::Crash))], None)), disabled("crash"));
    assert_eq!(judge(0, moving(&[&send], None)), Err(Fault::Satisfied));
    assert_eq!(judge(2, moving(&[&lead], None)), Ok(()), "the property is read after each member's step");
    assert_eq!(judge(2, moving(&[&all_lead], None)), disabled("lead"), "the fourth member finds the guard false");
    assert_eq!(judge(0, Run { params: vec![1001, 10], ..start.clone() }), Err(Fault::NotInitial));
    assert_eq!(judge(0, Run { params: vec![1000, 9], ..start.clone() }), Err(Fault::NotInitial));
    let done_already = Group { size: 1, initial: Some(vec![Value::Bool(true); 2]) };
    assert_eq!(
        judge(0, Run { params: vec![1, 0], groups: vec![done_already], ..Run::default() }),
        Err(Fault::NotInitial)
    );

    let [hear, hear_too] = [0, 1].map(|group| step(group, &[0, 1], None));
    let whole = [&send, &send_too, &lead, &hear, &hear_too];
    assert_eq!(judge(1, moving(&whole, Some(5))), Ok(()));
    assert_eq!(judge(1, moving(&whole, None)), Err(Fault::Finite));
    assert_eq!(judge(1, moving(&whole, Some(4))), Err(Fault::OpenLoop));
    assert_eq!(judge(1, moving(&whole[..4], Some(4))), Err(Fault::Unfair), "a message never arrives");
    assert_eq!(
        judge(1, moving(&[&send, &send_too, &hear, &hear_too], Some(4))),
        Err(Fault::Unfair),
        "`lead` stays enabled"
    );
}

#[test]
fn every_broken_protocol_is_broken_among_ten_thousand_too() {
    let mut violations = 0;
    for name in [
        "two-step-broadcast",
        "bosco-termination",
        "bracha-no-amplification",
        "crash-broadcast-eager",
        "ben-or-early-decision",
        "bv-broadcast-low-threshold",
        "tendermint-small-quorum",
    ] {
        let text =
            std::fs::read_to_string(format!("{}/automata/broken/{name}.tav", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let found = outcomes(&verify(&text, &Options { params: vec![("N".into(), 10_000)], ..Options::default() }));
        assert!(found.iter().all(|outcome| outcome == "holds" || outcome.starts_with("N=10000")), "{name}: {found:?}");
        violations += usize::from(found.iter().any(|outcome| outcome != "holds"));
    }
    assert_eq!(violations, 7);
}
