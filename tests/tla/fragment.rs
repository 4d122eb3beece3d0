//! One small specification for each way of writing that the translation understands.

use super::*;

/// Checks the verdicts for all sizes, and that exhaustive search at `size` agrees with them.
#[track_caller]
fn check(body: &str, config: &str, size: &str, expected: &str) -> Value {
    let files = Files::of(body, config);
    let all = assert_verdicts(&files.module, &[], expected);
    let options: Vec<String> = size.split(' ').map(|param| format!("--param={param}")).collect();
    let searched = report("explore", &files.module, &options.iter().map(String::as_str).collect::<Vec<_>>());
    let kinds =
        |report: &Value| properties(report).iter().map(|property| property["verdict"].clone()).collect::<Vec<_>>();
    assert_eq!(kinds(&searched), kinds(&all), "{searched}");
    all
}

const FINISH: &str = r"CONSTANT P
VARIABLE x
Init == x = [p \in P |-> 0]
Up(p) == x[p] < 2 /\ x' = [x EXCEPT ![p] = @ + 1]
Next == \E p \in P : Up(p)
Lazy == Init /\ [][Next]_x
Spec == Lazy /\ WF_x(Next)
Ends == <>(\A p \in P : x[p] = 2)
Together == \A p, q \in P : x[p] = 0 => x[q] < 2
EachPasses == \A p \in P : <>(x[p] = 1)
AllPass == <>(\A p \in P : x[p] = 1)
Follows == \A p \in P : x[p] = 1 ~> x[p] = 2
Somebody == <>(\E p \in P : x[p] = 2)";

#[test]
fn fairness_is_what_the_specification_says() {
    check(FINISH, "SPECIFICATION Spec PROPERTY Ends", "P=2", "Ends holds");
    check(FINISH, "SPECIFICATION Lazy PROPERTY Ends", "P=2", "Ends violated P=1");
    check(FINISH, "SPECIFICATION Spec PROPERTY Somebody", "P=0", "Somebody violated P=0");
}

#[test]
fn a_quantifier_outside_a_temporal_operator_follows_one_process() {
    let config = "SPECIFICATION Spec PROPERTIES EachPasses AllPass Follows INVARIANT Together";
    check(FINISH, config, "P=2", "EachPasses holds, AllPass violated P=2, Follows holds, Together violated P=2");
}

#[test]
fn a_process_that_spins_satisfies_fairness_of_the_whole_system() {
    let body = r"CONSTANTS P, Busy
ASSUME Busy \subseteq P
VARIABLES tick, done
vars == <<tick, done>>
Init == tick = [p \in P |-> FALSE] /\ done = {}
Step(p) == IF p \in Busy THEN tick' = [tick EXCEPT ![p] = ~@] /\ UNCHANGED done
                         ELSE done' = done \cup {p} /\ UNCHANGED tick
Next == \E p \in P : Step(p)
Whole == Init /\ [][Next]_vars /\ WF_vars(Next)
Each == Init /\ [][Next]_vars /\ \A p \in P : SF_vars(Step(p))
Ends == <>(done = P \ Busy)";
    check(body, "SPECIFICATION Whole PROPERTY Ends", "P=2 Busy=1", "Ends violated P=2 Busy=1");
    check(body, "SPECIFICATION Each PROPERTY Ends", "P=2 Busy=1", "Ends holds");
}

#[test]
fn two_conditions_can_be_disabled_in_turn() {
    let body = r"CONSTANTS P, Busy
ASSUME Busy \subseteq P
VARIABLES tick, done
vars == <<tick, done>>
Init == tick = {} /\ done = {}
Flip(p) == p \in Busy /\ tick' = (IF p \in tick THEN tick \ {p} ELSE tick \cup {p}) /\ UNCHANGED done
End(p, quiet) == p \notin Busy /\ quiet = (tick = {}) /\ done' = done \cup {p} /\ UNCHANGED tick
Next == \E p \in P : Flip(p) \/ \E quiet \in BOOLEAN : End(p, quiet)
Spec == Init /\ [][Next]_vars /\ \A p \in P, quiet \in BOOLEAN : WF_vars(End(p, quiet))
Ends == <>(done = P \ Busy)";
    let files = Files::of(body, "SPECIFICATION Spec PROPERTY Ends");
    assert_eq!(
        verdicts(&report("explore", &files.module, &["--param=P=2", "--param=Busy=1"])),
        "Ends violated P=2 Busy=1"
    );
    assert_ne!(verdicts(&report("verify", &files.module, &["--param=P=2", "--param=Busy=1"])), "Ends holds");
}

const RECEIVE: &str = r#"CONSTANTS N, F
ASSUME N > 2 * F
Good == 1 .. N - F
Bad == N - F + 1 .. N
VARIABLES sent, got, fired
vars == <<sent, got, fired>>
Init == sent = {} /\ got = [p \in Good |-> {}] /\ fired = {}
Send(p) == sent' = sent \cup {<<p, "a">>} /\ UNCHANGED <<got, fired>>
Get(p, from) == \E new \in SUBSET from : got' = [got EXCEPT ![p] = @ \cup new] /\ UNCHANGED <<sent, fired>>
Fire(p) == (GUARD) /\ fired' = fired \cup {p} /\ UNCHANGED <<sent, got>>
Next == \E p \in Good : Send(p) \/ Get(p, sent \cup (Bad \X {"a", "b"})) \/ Fire(p)
Spec == Init /\ [][Next]_vars /\ WF_vars(\E p \in Good : Send(p) \/ Get(p, sent) \/ Fire(p))
Never == fired = {}
All == <>(fired = Good)"#;

#[test]
fn counts_of_received_messages() {
    let each = |guard: &str, size, expected| {
        check(&RECEIVE.replace("GUARD", guard), "SPECIFICATION Spec INVARIANT Never PROPERTY All", size, expected);
    };
    // A Byzantine sender counts twice among messages, and once among senders.
    each("Cardinality(got[p]) > N", "N=3 F=1", "Never violated N=3 F=1, All violated N=1 F=0");
    each("Cardinality({m[1] : m \\in got[p]}) > N", "N=2 F=0", "Never holds, All violated N=1 F=0");
    // An exact count can be missed for good, and one Byzantine message blocks an upper bound.
    each("Cardinality(got[p]) = 1", "N=2 F=0", "Never violated N=1 F=0, All violated N=2 F=0");
    each(r#"\A m \in got[p] : m[2] # "b""#, "N=3 F=1", "Never violated N=1 F=0, All violated N=3 F=1");
    each(r#"<<p, "a">> \in got[p]"#, "N=2 F=0", "Never violated N=1 F=0, All holds");
    each(r#"Cardinality(got[p] \ {<<p, "a">>}) >= N - F - 1"#, "N=2 F=0", "Never violated N=1 F=0, All holds");
}

#[test]
fn messages_with_a_destination_are_received_into_a_set() {
    let body = r#"CONSTANTS P, Leader
ASSUME Leader \in P
VARIABLES net, box, state
vars == <<net, box, state>>
Init == net = {} /\ box = [p \in P |-> {}] /\ state = [p \in P |-> [voted |-> FALSE, won |-> FALSE]]
Vote(p) == /\ net' = net \cup {[src |-> p, dst |-> Leader]}
           /\ state' = [state EXCEPT ![p].voted = TRUE] /\ UNCHANGED box
Take(m) == box' = [box EXCEPT ![m.dst] = @ \cup {m}] /\ UNCHANGED <<net, state>>
Win(p) == /\ 2 * Cardinality(box[p]) > Cardinality(P)
          /\ state' = [state EXCEPT ![p].won = TRUE] /\ UNCHANGED <<net, box>>
Next == (\E p \in P : Vote(p) \/ Win(p)) \/ (\E m \in net : Take(m))
Spec == Init /\ [][Next]_vars /\ WF_vars(Next)
Majority == state[Leader].won => 2 * Cardinality({p \in P : state[p].voted}) > Cardinality(P)
Everyone == state[Leader].won => \A p \in P : state[p].voted
OnlyLeader == \A p \in P : state[p].won => p = Leader
Wins == <>state[Leader].won"#;
    let config = "SPECIFICATION Spec INVARIANTS Majority Everyone OnlyLeader PROPERTY Wins";
    check(body, config, "P=3", "Majority holds, Everyone violated P=3, OnlyLeader holds, Wins holds");
}

#[test]
fn an_inbox_for_each_process() {
    let body = r#"CONSTANT P
VARIABLES inbox, bit, out
Init == inbox = [p \in P |-> {}] /\ bit \in [P -> {0, 1}] /\ out = [p \in P |-> -1]
Tell(p) == inbox' = [q \in P |-> inbox[q] \cup {<<p, bit[p]>>}] /\ UNCHANGED <<bit, out>>
Decide(p, b) == /\ 2 * Cardinality({m \in inbox[p] : m[2] = b}) >= Cardinality(P)
                /\ out' = [out EXCEPT ![p] = b] /\ UNCHANGED <<inbox, bit>>
Next == \E p \in P : Tell(p) \/ \E b \in {0, 1} : Decide(p, b)
Agree == \A p, q \in P : out[p] + out[q] # 1
Valid == \A p \in P : out[p] # -1 => \E q \in P : bit[q] = out[p]"#;
    check(body, "INVARIANTS Agree Valid", "P=2", "Agree violated P=2, Valid holds");
}

#[test]
fn counters_may_jump_and_count_down() {
    let body = r"CONSTANTS N, F
ASSUME N > F
VARIABLES sent, seen, budget, pc
Init == sent = 0 /\ seen = [p \in 1..N |-> 0] /\ budget = F /\ pc = [p \in 1..N |-> 0]
Go(p, to) == pc[p] = 0 /\ pc' = [pc EXCEPT ![p] = to]
Next == \E p \in 1..N :
  \/ Go(p, 1) /\ sent' = sent + 2 /\ UNCHANGED <<seen, budget>>
  \/ Go(p, 2) /\ budget > 0 /\ budget' = budget - 1 /\ UNCHANGED <<sent, seen>>
  \/ \E k \in seen[p]..sent : seen' = [seen EXCEPT ![p] = k] /\ UNCHANGED <<sent, budget, pc>>
Bounded == budget >= 0 /\ \A p \in 1..N : seen[p] <= 2 * N
Small == \A p \in 1..N : seen[p] < 3";
    check(body, "INVARIANTS Bounded Small", "N=2 F=1", "Bounded holds, Small violated N=2 F=0");
}

#[test]
fn choose_is_one_unknown_function() {
    let body = r"CONSTANT P
VARIABLE x
Init == x = [p \in P |-> 0]
Next == \E p \in P : x' = [x EXCEPT ![p] = CHOOSE v \in {1, 2} : TRUE]
Same == \A p, q \in P : x[p] + x[q] # 3
First == \A p \in P : x[p] # 2";
    let files = Files::of(body, "INVARIANTS Same First");
    assert_verdicts(&files.module, &[], "Same holds, First violated P=1");
    assert!(output("verify", &files.module, &[]).contains("CHOOSE takes 2 from {1, 2}"));
}

#[test]
fn a_search_that_chose_one_way_clears_no_size() {
    let body = r"CONSTANT P
VARIABLE x
Init == x = [p \in P |-> 0]
Next == \E p \in P : x[p] = 0 /\ x' = [x EXCEPT ![p] = PICK]
Inv == (\A p \in P : x[p] # 2) /\ Cardinality({p \in P : x[p] = 1}) < 3
Outside == []((\E p \in P : x[p] = 1) => <>(\A p \in P : x[p] # 0)) => []Inv";
    for (pick, is_smallest) in [("1", true), ("CHOOSE v \\in {1, 2} : TRUE", false)] {
        let files = Files::of(&body.replace("PICK", pick), "PROPERTY Outside");
        let report = assert_verdicts(&files.module, &[], "Outside violated P=3");
        assert_eq!(report["properties"][0]["counterexample"]["smallest"], is_smallest);
    }
}

#[test]
fn a_proof_from_another_initial_predicate_says_so() {
    let files = guarded("CONSTANT P", "FALSE", "");
    assert!(output("verify", &files.module, &["--init", "Init"]).contains("; the initial predicate is Init"));
    assert!(!output("verify", &files.module, &[]).contains("initial predicate"));
}

#[test]
fn a_step_without_a_value_is_never_proved_past() {
    for (value, reason) in [
        ("CHOOSE v \\in {1} : v = x[p]", "nothing to choose"),
        ("CASE x[p] = 0 -> 1", "no case applies"),
        ("<<0>>[x[p]]", "not in the domain"),
        ("IF Assert(x[p] = 0, \"no\") THEN 1 ELSE 1", "assertion fails"),
    ] {
        let body = format!(
            "CONSTANT P\nVARIABLE x\nInit == x = [p \\in P |-> 0]\nNext == \\E p \\in P : x' = [x EXCEPT ![p] = {value}]\nOk == \\A p \\in P : x[p] < 2"
        );
        let report = assert_verdicts(&Files::of(&body, "INVARIANT Ok").module, &[], "Ok unknown");
        assert!(report["properties"][0]["reason"].as_str().unwrap().contains(reason), "{report}");
    }
}

#[test]
fn modules_instances_and_overrides() {
    let body = r"CONSTANTS Nodes, Enough(_), Limit
VARIABLE y
C == INSTANCE Core WITH P <- Nodes, x <- y
All(S) == S = Nodes
Nothing == CHOOSE v : v \notin Nodes
a (+) b == a + b
Holds(Test(_), S) == \A e \in S : Test(e)
Init == C!Init
Next == C!Next
Low == LET top == Limit (+) 0 IN Holds(LAMBDA n : y[n] <= top /\ y[n] # Nothing, Nodes)
Some == ~Enough({n \in Nodes : y[n] = 1}) \/ Nodes = {}";
    let files = Files::of(
        body,
        "(* a (* nested *) comment *) CONSTANTS Enough <- All Limit <- One\nINVARIANTS Low Some \\* both",
    );
    files.add("M.tla", &std::fs::read_to_string(&files.module).unwrap().replace("TLC", "Base"));
    files.add("Base.tla", "---- MODULE Base ----\nOne == 1\nTHEOREM One = 1 OBVIOUS\n====");
    let core = "CONSTANT P\nVARIABLE x\nInit == x = [p \\in P |-> 0]\nNext == \\E p \\in P : x' = [x EXCEPT ![p] = 1]";
    files.add("Core.tla", &format!("---- MODULE Core ----\n{core}\n===="));
    assert_verdicts(&files.module, &[], "Low holds, Some violated Nodes=1");
}

#[test]
fn what_is_fixed_is_stated() {
    let body = r"CONSTANTS N, F, V, Rounds
VARIABLE x
Init == x \in [1..N-F -> V \X (1..Rounds)]
Next == \E p \in 1..N-F : x' = [x EXCEPT ![p][2] = 1]
Ok == \A p \in 1..N-F : x[p][1] \in V";
    let text =
        output("verify", &Files::of(body, "CONSTANTS N = 3 F = 1 V = {a, b} Rounds = 2 INVARIANT Ok").module, &[]);
    for caveat in ["holds", "V has 2 values", "Rounds is 2", "only where N >= F"] {
        assert!(text.contains(caveat), "{text}");
    }
}

#[test]
fn pluscal_reads_what_a_step_has_assigned() {
    let body = r#"CONSTANT P
(* --algorithm A {
  variables seen = {};
  define { Everyone == seen = P }
  macro Bump(v, by) { v := v + by }
  fair process (w \in P) variables a = 0, b = 0, last = FALSE, stale = FALSE; {
    one: Bump(a, 1); Bump(b, a);
         with (old = seen) { seen := seen \cup {self}; last := seen = P; stale := Everyone \/ old = P };
    two: while (a < 3) { a := a + 1 || b := a };
    three:- if (b = 2) { goto Done } else { assert FALSE }
  }
} *)
\* BEGIN TRANSLATION
\* END TRANSLATION
Swapped == \A p \in P : (pc[p] = "three" => b[p] = 2) /\ (a[p] > 0 => b[p] > 0) /\ ~stale[p]
OneLast == Cardinality({p \in P : last[p]}) = IF seen = P /\ P # {} THEN 1 ELSE 0
Arrives == <>(\A p \in P : pc[p] \in {"three", "Done"})"#;
    let config = "SPECIFICATION Spec INVARIANTS Swapped OneLast PROPERTIES Arrives Termination";
    check(body, config, "P=2", "Swapped holds, OneLast holds, Arrives holds, Termination violated P=1");
}

#[test]
fn a_counterexample_is_in_the_terms_of_the_specification() {
    let files = Files::of(FINISH, "SPECIFICATION Spec INVARIANT Together");
    let text = output("verify", &files.module, &["--itf", files.folder.path().to_str().unwrap()]);
    let states: Vec<_> =
        text.lines().map(str::trim).filter(|line| line.starts_with("State") || line.starts_with("/\\")).collect();
    let expected = [
        "State 1: <Initial predicate>",
        "/\\ x = (p1 :> 0 @@ p2 :> 0)",
        "State 2: <Up(p1) line 6>",
        "/\\ x = (p1 :> 1 @@ p2 :> 0)",
        "State 3: <Up(p1) line 6>",
        "/\\ x = (p1 :> 2 @@ p2 :> 0)",
    ];
    assert_eq!(states, expected);
    #[derive(serde::Deserialize)]
    struct State {
        x: std::collections::BTreeMap<String, i64>,
    }
    let text = std::fs::read_to_string(files.folder.path().join("Together.itf.json")).unwrap();
    let trace: itf::Trace<State> = itf::trace_from_str(&text).unwrap();
    assert_eq!(trace.states.iter().map(|state| state.value.x["p1"]).collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn a_counterexample_with_many_subsets_is_rebuilt() {
    let files = Files::of(&RECEIVE.replace("GUARD", "Cardinality(got[p]) > N"), "INVARIANT Never");
    assert_verdicts(&files.module, &["--param=N=12", "--param=F=2"], "Never violated N=12 F=2");
}

#[test]
fn the_compiled_automaton_has_the_same_verdicts() {
    let files = Files::of(FINISH, "SPECIFICATION Spec PROPERTIES EachPasses AllPass INVARIANT Together");
    files.add("M.ta", &output("compile", &files.module, &[]));
    assert_verdicts(
        &files.module.with_extension("ta"),
        &[],
        "EachPasses holds, AllPass violated P=2, Together violated P=2",
    );
}

#[test]
fn a_run_that_fairness_cannot_continue_breaks_only_an_invariant() {
    let body = r"CONSTANT P
VARIABLE x
Init == x = [p \in P |-> 0]
Go(p, top) == x[p] < top /\ x' = [x EXCEPT ![p] = @ + 1]
Next == \E p \in P : Go(p, 1)
Spec == Init /\ [][Next]_x /\ \A p \in P : WF_x(FAIR)
Stay == \A p \in P : x[p] = 0
StayOnce == Stay => []Stay";
    let config = "CONSTANT P = {a} SPECIFICATION Spec INVARIANT Stay PROPERTY StayOnce";
    // With the last one no behaviour is fair, and TLC finds no violation of `StayOnce`.
    for (fair, verdict) in [("Go(p, 1)", "violated P=1"), ("Go(p, 2 - 1)", "violated P=1"), ("Go(p, 2)", "unknown")] {
        let files = Files::of(&body.replace("FAIR", fair), config);
        let expected = format!("Stay violated P=1, StayOnce {verdict}");
        assert_verdicts(&files.module, &[], &expected);
        assert_eq!(verdicts(&report("explore", &files.module, &["--param=P=1"])), expected);
    }
}

#[test]
fn values_that_are_printed_alike_stay_apart() {
    let body = r#"CONSTANTS P, a
VARIABLE x
Init == x = [p \in P |-> "none"]
Next == \E p \in P : x[p] = "none" /\ x' = [x EXCEPT ![p] = a]
Spec == Init /\ [][Next]_x /\ WF_x(Next)
Ends == <>(\A p \in P : x[p] = a)"#;
    check(body, "CONSTANT a = none SPECIFICATION Spec PROPERTY Ends", "P=1", "Ends holds");
    let stuck = body.replace(r#"<>(\A p \in P : x[p] = a)"#, r#"[]<>(\A p \in P : x[p] = "none")"#);
    check(&stuck, "CONSTANT a = none SPECIFICATION Spec PROPERTY Ends", "P=1", "Ends violated P=1");
}

#[test]
fn a_set_of_sequences_can_be_asked_for_its_members() {
    for (test, truth) in [
        (r"<<1, 2>> \in Seq(Nat) /\ <<>> \in Seq({})", true),
        (r"<<<<p>>>> \in Seq(Seq(P))", true),
        (r"<<1, -2>> \in Seq(Nat)", false),
        (r"(2 :> 1) \in Seq(Nat)", false),
        (r"[a |-> 1] \in Seq(Nat)", false),
    ] {
        let said = outcome(&guarded("INSTANCE Sequences\nCONSTANT P", test, "CONSTANT P = {a}"), &[]);
        assert_eq!(said, if truth { "Inv violated P=1" } else { "Inv holds" }, "{test}");
    }
}
