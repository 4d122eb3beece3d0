//! The owner's model as an example: sorts, what a verdict says of them, and the options that owners need.

use super::*;
use serde_json::json;

const MODEL: &str = include_str!("Synod.cfg");

/// Paxos, with some changes to its text.
pub fn synod(edits: &[(&str, &str)]) -> Files {
    Files::edited("Synod", edits)
}

#[track_caller]
fn proof(files: &Files, options: &[&str]) -> Value {
    let report = report("verify", &files.module, options);
    assert_eq!(report["properties"][0]["verdict"], "holds", "{report}");
    report["properties"][0]["proof"].clone()
}

#[test]
fn paxos_holds_for_all_acceptors_quorums_ballots_and_values() {
    let found = proof(&synod(&[]), &[]);
    assert_eq!(found["covers"], "for all 2*Majorities > Nodes, Nodes >= 1, all rounds and all values");
    assert_eq!(found["fixed"], json!({"Nothing": "Nothing"}));
}

#[test]
fn each_fault_of_paxos_is_found_at_its_least_size() {
    let twins = [
        ("o.term >= floor[n]", "Nodes=1 Majorities=1", "Last = 1"),
        ("m.last >= k.last", "Nodes=3 Majorities=2", "Last = 2"),
        ("o.term # t", "Nodes=1 Majorities=1", "Last = 0"),
    ];
    for (test, size, rounds) in twins {
        let report = assert_verdicts(&synod(&[(test, "TRUE")]).module, &[], &format!("OneWinner violated {size}"));
        let setting = report["properties"][0]["counterexample"]["story"]["setting"].as_array().unwrap();
        assert!(setting.contains(&json!(rounds)), "{setting:?}");
    }
}

#[test]
fn a_run_that_needs_more_ballots_than_the_model_has_is_a_warning() {
    let all = ["holds     OneWinner", "holds only as far as the model goes: a run breaks it with 2 rounds"];
    assert_says(&synod(&[("o.term >= floor[n]", "TRUE")]), &["--const", "Last=0"], &all);
}

#[test]
fn a_run_that_needs_fewer_rounds_than_the_model_has_is_no_violation() {
    let body = r"CONSTANT P
Phase == 0..2
VARIABLE x
Init == x = [p \in P |-> 0]
Next == \E p \in P, k \in Phase : k > x[p] /\ x' = [x EXCEPT ![p] = IF k = 1 THEN 2 ELSE k]
Inv == \A p \in P : x[p] \in Phase";
    assert_eq!(proof(&Files::of(body, "CONSTANT P = {a, b} INVARIANT Inv"), &[])["fixed"], json!({"Phase": 3}));
}

#[test]
fn the_intersections_of_the_example_are_kept_where_nothing_is_assumed() {
    let files = synod(&[(r"ASSUME \A Q, R \in Majorities : Q \cap R # {}", "")]);
    assert_says(&files, &[], &["for all 2*Majorities > Nodes", "Majorities is all sets of exactly that many"]);
    files.add("M.cfg", &MODEL.replace("{{a, b}, {a, c}, {b, c}}", "{{a}, {b}, {c}}"));
    assert_verdicts(&files.module, &[], "OneWinner violated Nodes=2 Majorities=1");
}

#[test]
fn a_sort_can_be_overruled() {
    let files = synod(&[]);
    assert_eq!(proof(&files, &["--sort", "Choices=fixed"])["fixed"]["Choices"], 2);
    assert_eq!(proof(&files, &["--sort", "Last=fixed", "--const", "Last=1"])["fixed"]["Last"], 1);
    assert!(outcome(&files, &["--sort", "Node=fixed"]).contains("did you mean `Nodes`?"));
    assert!(outcome(&files, &["--sort", "Last=processes"]).contains("the value of `Last` does not suit that"));
}

#[test]
fn a_wrapper_a_library_folder_and_another_configuration() {
    let wrapper = r#"Three == {"a", "b", "c"}
VARIABLES floor, latest, backed, promises, offers, votes
INSTANCE Synod WITH Nodes <- Three, Choices <- {"x", "y"}, Last <- 2, Nothing <- "none",
  Majorities <- {{"a", "b"}, {"a", "c"}, {"b", "c"}}"#;
    let (files, library) = (Files::of(wrapper, "INVARIANT Missing"), repository("tests/tla"));
    files.add("other.cfg", "INVARIANT OneWinner");
    let covers = "for all 2*Majorities > Nodes, Nodes >= 1, all rounds and all values";
    assert_eq!(proof(&files, &["--config", "other.cfg", "--include", library.to_str().unwrap()])["covers"], covers);
    let mut tav = Command::new(env!("CARGO_BIN_EXE_tav"));
    let lint = tav.arg("lint").arg(&files.module).args(["--config", "other.cfg"]);
    assert_eq!(lint.output().unwrap().status.code(), Some(2));
    assert_ne!(lint.env("TLA_PATH", &library).output().unwrap().status.code(), Some(2));
}

const STEPS: &str = r"CONSTANTS P, Top
VARIABLE r
Init == r = [p \in P |-> 0]
Next == \E p \in P : r' = [r EXCEPT ![p] = @ + 1]
Stay == UNCHANGED r
Bounded == \A p \in P : r[p] <= Top
Both == /\ \A p \in P : r[p] >= 0
        /\ \A p \in P : r[p] = 0
Near == \A p \in P : r[p] <= Top + 1
Rises == [][\A p \in P : r'[p] >= r[p]]_r
Rests == [][\A p \in P : r'[p] = r[p]]_r";

#[test]
fn a_constraint_guards_the_state_that_a_step_leaves() {
    let files = Files::of(STEPS, "CONSTANTS P = {a} Top = 1 CONSTRAINT Bounded INVARIANTS Near Bounded");
    assert_verdicts(&files.module, &[], "Near holds, Bounded violated P=1");
}

#[test]
fn a_conjunct_an_action_property_and_another_action() {
    let files = Files::of(STEPS, "CONSTANTS P = {a} Top = 1");
    assert_verdicts(&files.module, &["--spec=Both!1", "--spec=Both!2"], "Both!1 holds, Both!2 violated P=1");
    assert_verdicts(&files.module, &["--spec=Rises", "--spec=Rests"], "Rises holds, Rests violated P=1");
    assert_says(&files, &["--spec=Both", "--next=Stay"], &["holds ", "the next-state action is Stay"]);
}

#[test]
fn an_apalache_model_needs_no_configuration() {
    let body = r#"EXTENDS Apalache, Variants
CONSTANT P
VARIABLE sent
ConstInit == P = {"p_OF_P", "q_OF_P"}
Init == sent := {}
Next == \E p \in P : sent' := sent \cup {Variant("Hi", p)}
Known == \A m \in sent : VariantTag(m) = "Hi" /\ VariantGetUnsafe("Hi", m) \in P
Few == Cardinality(sent) <= 2"#;
    let files = Files::new(
        &format!("---- MODULE M ----\n{}\n====", body.replacen("EXTENDS", "EXTENDS Naturals, FiniteSets,", 1)),
        "",
    );
    std::fs::remove_file(files.module.with_extension("cfg")).unwrap();
    assert_verdicts(&files.module, &["--spec=Known", "--spec=Few"], "Known holds, Few violated P=3");
}

#[test]
fn a_named_process_is_any_one() {
    let files = guarded(r#"P == {"a", "b"}"#, r#"p = "a""#, "");
    files.add(
        "M.tla",
        &std::fs::read_to_string(&files.module)
            .unwrap()
            .replace(r"\A p \in P : x[p] = 0", r#"\A p \in P \ {"a"} : x[p] = 0"#),
    );
    assert_says(&files, &[], &["holds     Inv  for all P >= 1", r#""a" is any one of P"#]);
}

#[test]
fn a_variable_that_only_records_a_value_is_followed_by_its_history() {
    let edits = [
        ("offers, votes\nvars", "offers, votes, outcome\nvars"),
        ("Init == /\\", "Init == /\\ outcome = Nothing\n        /\\"),
        ("Next == ", "Step == "),
        (
            "OneWinner == ",
            "Next == (Step /\\ outcome' = outcome) \\/ \\E c \\in Choices : Won(c) /\\ outcome' = c /\\ UNCHANGED vars\nOneWinner == [][outcome = Nothing]_outcome\nOld == ",
        ),
    ];
    let [sound, broken] = [&[][..], &[("o.term # t", "TRUE")]].map(|more| synod(&[&edits[..], more].concat()));
    [&sound, &broken].iter().for_each(|files| files.add("M.cfg", &MODEL.replace("INVARIANT", "PROPERTY")));
    assert_says(&sound, &["--rounds=2"], &["holds     OneWinner  for all 2*Majorities > Nodes", "and all values"]);
    assert_verdicts(&broken.module, &[], "OneWinner violated Nodes=1 Majorities=1");
}

#[test]
fn the_scope_has_what_the_text_has() {
    let body = r"CONSTANTS P, Least, Most
Rounds == Least..(Most - 1)
VARIABLE r
Init == r = [p \in P |-> -1]
Next == \E p \in P, n \in Rounds : n > r[p] /\ r' = [r EXCEPT ![p] = n]
Some == \A p \in P : r[p] # 0
Small == \A p \in P : r[p] < 3";
    let files = Files::of(body, "CONSTANTS P = {a} Least = 1 Most = 3");
    assert_says(&files, &["--spec=Some"], &["all rounds", "Least is 1", "only where Most >= 2"]);
    assert_eq!(proof(&files, &["--spec=Small"])["fixed"]["Most"], 3);
}

#[test]
fn a_proof_that_leaves_out_the_models_own_size_says_so() {
    let body = r#"CONSTANTS Good, Bad, Value
VARIABLES ready, chosen
Init == ready = [p \in Good |-> FALSE] /\ chosen = {}
Next == \/ \E v \in Value : (\A p \in Good : ready[p]) /\ chosen' = chosen \cup {v} /\ UNCHANGED ready
        \/ \E p \in Good : ready' = [ready EXCEPT ![p] = TRUE] /\ UNCHANGED chosen
Inv == chosen # {} => \E p \in Good \cup Bad : p \in Good /\ ready[p]"#;
    let files = Files::of(body, "CONSTANTS Good = {} Bad = {c} Value = {v, w} INVARIANT Inv");
    assert_says(&files, &[], &["Good >= 1", "`Inv` is not proved for the model's own size, Good = 0, Bad = 1"]);
}

#[test]
fn each_helper_has_its_value() {
    let facts = [
        (
            "Apalache",
            r"ApaFoldSet(LAMBDA a, b : a + b, 1, {2, 3}) = 6 /\ ApaFoldSeqLeft(LAMBDA a, b : a - b, 9, <<1, 2>>) = 6",
        ),
        (
            "Apalache",
            r"SetAsFun({<<1, 5>>})[1] = 5 /\ MkSeq(2, LAMBDA i : i + 1) = <<2, 3>> /\ Skolem(Expand({1}) = {1})",
        ),
        (
            "Variants",
            r#"VariantFilter("A", {Variant("A", 1), Variant("B", 2)}) = {1} /\ VariantGetOrElse("B", Variant("A", 1), 7) = 7"#,
        ),
        (
            "Functions",
            r"Range(<<4, 4>>) = {4} /\ ~IsInjective(<<4, 4>>) /\ FoldFunction(LAMBDA a, b : a + b, 0, <<4, 4>>) = 8",
        ),
        (
            "FiniteSetsExt",
            r"Max({1, 3}) = 3 /\ Min({1, 3}) = 1 /\ SumSet({1, 3}) = 4 /\ FoldSet(LAMBDA a, b : 2 * a + b, 1, {3}) = 7",
        ),
        (
            "FiniteSetsExt",
            r"Quantify(1..3, LAMBDA a : a > 1) = 2 /\ kSubset(2, {1, 2}) = {{1, 2}} /\ SymDiff({1, 2}, {2, 3}) = {1, 3}",
        ),
        (
            "SequencesExt",
            r"ToSet(<<1, 2>>) = {1, 2} /\ Last(<<1, 2>>) = 2 /\ IsPrefix(<<1>>, <<1, 2>>) /\ FoldLeft(LAMBDA a, b : a - b, 9, <<1, 2>>) = 6",
        ),
    ];
    for (module, fact) in facts {
        let files = guarded("CONSTANT P", fact, "");
        files.add("M.tla", &std::fs::read_to_string(&files.module).unwrap().replace("TLC\n", &format!("{module}\n")));
        assert_guard(&files, true);
    }
}

#[test]
fn an_axiom_that_a_wrapper_breaks_is_not_assumed() {
    let body = r"CONSTANTS P, a, b
Pair == {a, b}
AXIOM Cardinality(P) % 2 = 1
VARIABLE x
Init == x = [p \in P |-> 0]
Next == \E p \in P : x' = [x EXCEPT ![p] = 1]
Inv == 2 * Cardinality({p \in P : x[p] = 1}) # Cardinality(P) \/ P = {}";
    let files = Files::of(body, "CONSTANTS P <- Pair a = a b = b INVARIANT Inv");
    assert_says(&files, &[], &["violated  Inv  at P = 2", "break this AXIOM"]);
}

#[test]
fn all_processes_in_a_middle_phase_is_read_at_one_moment() {
    let body = |onward: &str| {
        let steps = r#"CONSTANT P
VARIABLES at, seen
Init == at = [p \in P |-> "early"] /\ seen = FALSE
Go(p, from, to) == at[p] = from /\ at' = [at EXCEPT ![p] = to] /\ UNCHANGED seen
Look == (\A p \in P : at[p] = "middle") /\ seen' = TRUE /\ UNCHANGED at
Next == Look \/ \E p \in P : Go(p, "early", "middle") \/ Go(p, "middle", "late") \/ "#;
        format!(
            "{steps}{onward}\nInv == seen => \\A p \\in P : at[p] # \"early\"\nLate == seen => \\A p \\in P : at[p] # \"late\""
        )
    };
    for (onward, verdicts) in [
        ("FALSE", "Inv holds, Late violated P=1"),
        (r#"Go(p, "late", "early")"#, "Inv violated P=1, Late violated P=1"),
    ] {
        assert_verdicts(&Files::of(&body(onward), "CONSTANT P = {a} INVARIANTS Inv Late").module, &[], verdicts);
    }
}

#[test]
fn that_nothing_was_sent_for_any_value_is_read_of_all_values() {
    let once = "Once == \\A o, k \\in offers : o.term = k.term => o.choice = k.choice\nOneWinner == ";
    let covers = "for all 2*Majorities > Nodes, Nodes >= 1, all rounds and all values";
    assert_eq!(proof(&synod(&[("OneWinner == ", once)]), &["--spec=Once"])["covers"], covers);
}

#[test]
fn the_value_of_a_shared_variable_is_the_same_under_a_quantifier() {
    let body = r"CONSTANTS P, V, Last, None
VARIABLES offers, taken
Init == offers = {} /\ taken = None
Next == \/ \E p \in P, r \in 0..Last, v \in V :
             (\A o \in offers : o.r < r) /\ offers' = offers \cup {[p |-> p, r |-> r, v |-> v]} /\ UNCHANGED taken
        \/ \E o \in offers : taken' = o.v /\ UNCHANGED offers
Offered == taken = None \/ \E o \in offers : o.v = taken
Early == taken = None \/ \E o \in offers : o.v = taken /\ o.r = 0";
    let files = Files::of(body, "CONSTANTS P = {a} V = {v, w} Last = 1 None = None INVARIANTS Offered Early");
    assert_verdicts(&files.module, &[], "Offered holds, Early violated P=1");
    assert_says(&files, &["--spec=Offered"], &["all rounds and all values"]);
}

#[test]
fn a_shared_variable_that_returns_has_its_present_value_where_that_matters() {
    let body = r#"CONSTANT P
VARIABLES light, at
Init == light = "red" /\ at = [p \in P |-> "out"]
Switch == light' = (IF light = "red" THEN "green" ELSE "red") /\ (\A p \in P : at[p] = "out") /\ UNCHANGED at
Enter(p) == light = "green" /\ at' = [at EXCEPT ![p] = "in"] /\ UNCHANGED light
Next == Switch \/ \E p \in P : Enter(p)
Safe == \A p \in P : at[p] = "in" => light = "green"
Empty == \A p \in P : at[p] = "in" => light = "red""#;
    let files = Files::of(body, "CONSTANT P = {a} INVARIANTS Safe Empty");
    assert_verdicts(&files.module, &["--sort=P=processes"], "Safe holds, Empty violated P=1");
}

#[test]
fn the_models_rounds_are_tried_with_a_given_number_of_values() {
    let body = r"CONSTANT P, V, First, Last
VARIABLE ms
Init == ms = {}
Next == \E p \in P, r \in First..Last, v \in V : (\A m \in ms : m.r < r) /\ ms' = ms \cup {[p |-> p, r |-> r, v |-> v]}
Some == \E r \in First..Last : r > First";
    let files = Files::of(body, "CONSTANTS P = {a, b} V = {u, v} First = 1 Last = 2 INVARIANT Some");
    assert_says(&files, &["--values=3"], &["holds     Some  for all P", "V has 3 values", "Last is 2"]);
}

#[test]
fn what_the_quorums_of_the_example_share_outside_a_set_that_may_fail_is_kept() {
    let body = r"CONSTANTS P, Quorums, Failing, Value
ASSUME \A F \in Failing : \E Q \in Quorums : Q \subseteq P \ F
VARIABLES bad, votes
Init == bad \in Failing /\ votes = {}
Next == \E p \in P, v \in Value :
  (p \in bad \/ \A w \in Value : <<p, w>> \notin votes) /\ votes' = votes \cup {<<p, v>>} /\ UNCHANGED bad
Won(v) == \E Q \in Quorums : \A p \in Q : <<p, v>> \in votes
Inv == \A v, w \in Value : Won(v) /\ Won(w) => v = w";
    let config = "CONSTANTS P = {a, b, c, d} Value = {x, y} Failing = {{a}, {b}, {c}, {d}}
        Quorums = {{a, b, c}, {a, b, d}, {a, c, d}, {b, c, d}} INVARIANT Inv";
    let found = proof(&Files::of(body, config), &[]);
    assert!(found["covers"].as_str().unwrap().contains("2*Quorums > P + Failing"), "{found}");
}

/// A value is taken once all of a quorum, but for one set that may fail, have voted for it.
fn all_but_some(assumption: &str) -> Files {
    let body = r"CONSTANTS P, Value, Quorums, Failing
ASSUME ASSUMPTION
VARIABLES votes, out
Init == votes = {} /\ out = {}
Next == \/ \E p \in P, v \in Value : (\A w \in Value : <<p, w>> \notin votes) /\ votes' = votes \cup {<<p, v>>} /\ UNCHANGED out
        \/ \E v \in Value, Q \in Quorums, F \in Failing : (\A p \in Q \ F : <<p, v>> \in votes) /\ out' = out \cup {v} /\ UNCHANGED votes
Inv == \A v, w \in out : v = w";
    let config = "CONSTANTS P = {a, b, c, d, e} Value = {x, y} Failing = {{a}, {b}, {c}, {d}, {e}}
        Quorums = {{a, b, c, d}, {a, b, c, e}, {a, b, d, e}, {a, c, d, e}, {b, c, d, e}} INVARIANT Inv";
    Files::of(&body.replace("ASSUMPTION", assumption), config)
}

#[test]
fn an_assumption_that_quorums_meet_outside_sets_that_may_fail_is_a_condition_on_sizes() {
    let two = all_but_some(r"\A Q, R \in Quorums, F, G \in Failing : (Q \cap R) \ (F \cup G) # {}");
    assert_says(&two, &[], &["holds     Inv  for all 2*Quorums > P + 2*Failing"]);
    let one = all_but_some(r"\A Q, R \in Quorums, F \in Failing : (Q \cap R) \ F # {}");
    assert_says(&one, &[], &["violated  Inv"]);
}

#[test]
fn no_run_is_shown_at_a_size_that_an_assumption_about_quorums_rules_out() {
    let files = all_but_some(r"\A Q, R \in Quorums, F, G \in Failing : \E p \in Q \ F : p \in R \ G");
    assert_says(&files, &[], &["holds     Inv  for 5 processes only"]);
}

#[test]
fn a_recursion_over_earlier_rounds_stays_within_the_rounds_at_any_depth() {
    let body = r"CONSTANTS P, Round
VARIABLE done
Open(r) == LET f[s \in Round] == s = 0 \/ \E t \in 0..(s - 1) : f[t] /\ \E q \in P : <<q, t>> \in done IN f[r]
Init == done = {}
Next == \E p \in P, r \in Round : Open(r) /\ (\A q \in P : <<q, r>> \notin done) /\ done' = done \cup {<<p, r>>}
Inv == \A r \in Round : Cardinality({p \in P : <<p, r>> \in done}) <= 1";
    let files = Files::of(body, "CONSTANTS P = {a, b} Round = {0, 1, 2} INVARIANT Inv");
    assert_says(&files, &[], &["holds     Inv", "all rounds"]);
}

#[test]
fn rounds_that_start_at_a_high_number_cost_no_more_cases() {
    let body = |first: i64| {
        format!(
            r"CONSTANTS P, V, Last
Rounds == {first}..Last
VARIABLES round, votes
Init == round = [p \in P |-> {first}] /\ votes = {{}}
Next == \E p \in P, r \in Rounds, v \in V :
  /\ r > round[p] /\ round' = [round EXCEPT ![p] = r] /\ votes' = votes \cup {{<<p, r, v>>}}
Has(r, v) == 2 * Cardinality({{p \in P : <<p, r, v>> \in votes}}) > Cardinality(P)
Inv == \A r \in Rounds, v, w \in V : Has(r, v) /\ Has(r, w) => v = w"
        )
    };
    let schemas = |first: i64| {
        let model = format!("CONSTANTS P = {{a, b}} V = {{x, y}} Last = {} INVARIANT Inv", first + 2);
        let text = output("verify", &Files::of(&body(first), &model).module, &[]);
        assert!(text.contains("holds") && text.contains("all rounds and all values"), "{text}");
        text.rsplit_once(" schema").unwrap().0.rsplit_once('(').unwrap().1.parse::<usize>().unwrap()
    };
    assert!(schemas(21) <= schemas(1));
}
