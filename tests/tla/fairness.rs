//! Which conditions of fairness are a process's own, so that another that changes for ever cannot satisfy them.

use super::{Files, outcome};

/// The servers can change for ever, and each client must finish.
const SERVICE: &str = r#"CONSTANTS Clients, Servers, Boss
ASSUME Clients \cap Servers = {} /\ Boss \in Servers
VARIABLES done, load, sent, heard
vars == <<done, load, sent, heard>>
Init == done = {} /\ load = [s \in Servers |-> 0] /\ sent = {} /\ heard = [s \in Servers |-> {}]
Busy == {s \in Servers : load[s] = 1}
Load(s, n) == load' = [load EXCEPT ![s] = n] /\ UNCHANGED <<done, sent, heard>>
Toggle(s) == Load(s, 1 - load[s])
Send(s) == sent' = sent \cup {s} /\ UNCHANGED <<done, load, heard>>
Hear(s) == \E t \in sent : heard' = [heard EXCEPT ![s] = @ \cup {t}] /\ UNCHANGED <<done, load, sent>>
Finish(c) == c \notin done /\ done' = done \cup {c} /\ UNCHANGED <<load, sent, heard>>
Next == (\E c \in Clients : Finish(c)) \/ (\E s \in Servers : Toggle(s) \/ Send(s) \/ Hear(s))
Spec == Init /\ [][Next]_vars /\ FAIR
Live == <>(done = Clients)"#;

fn with(fairness: &str) -> String {
    let model = "SPECIFICATION Spec CONSTANTS Clients = {c} Servers = {s, t} Boss = s PROPERTY Live";
    outcome(&Files::of(&SERVICE.replace("FAIR", fairness), model), &[])
}

#[test]
fn a_condition_for_each_client_is_its_own() {
    assert_eq!(with(r"\A c \in Clients : WF_vars(Finish(c))"), "Live holds");
    assert_eq!(with(r"\A c \in Clients, k \in {1, 2} : WF_vars(Finish(c))"), "Live holds");
}

#[test]
fn one_of_several_must_stay_enabled() {
    let said = with(r"\A c \in Clients, S \in SUBSET Servers : WF_vars(Busy = S /\ Finish(c))");
    assert_eq!(said, "Live violated Clients=1 Servers=1");
}

#[test]
fn none_is_that_a_step_of_another_process_may_satisfy() {
    for fairness in [
        r"\A c \in Clients, s \in Servers : WF_vars(Finish(c) \/ (heard[s] # {} /\ Toggle(s)))",
        r"\A c \in Clients : WF_vars(Finish(c) \/ (Toggle(Boss) /\ \E k \in 0..Cardinality(done) : 2 * k = Cardinality(done)))",
        r"\A c \in Clients : WF_vars(Finish(c) \/ Load(Boss, Cardinality(Clients)))",
    ] {
        assert_eq!(with(fairness), "Live violated Clients=1 Servers=1", "{fairness}");
    }
}

#[test]
fn a_condition_can_be_asked_of_some_processes_only() {
    assert_eq!(with(r"\A c \in Clients \cup Servers : c \notin Servers => WF_vars(Finish(c))"), "Live holds");
    let said = with(r"\A c \in Clients : Cardinality(Clients) < 2 => WF_vars(Finish(c))");
    assert_eq!(said, "Live violated Clients=2 Servers=1");
}

#[test]
fn whatever_else_must_happen_is_a_premise_but_not_of_an_invariant() {
    assert_eq!(with(r"<>(\A c \in Clients : c \in done)"), "Live holds");
    assert_eq!(with(r"<>(done # {})"), "Live violated Clients=2 Servers=1");
    let text = SERVICE.replace("FAIR", "<>[](done = {})") + "\nIdle == done = {}\nBoth == []Idle /\\ Live";
    let model = "SPECIFICATION Spec CONSTANTS Clients = {c} Servers = {s} Boss = s INVARIANT Idle PROPERTY Both";
    let said = outcome(&Files::of(&text, model), &[]);
    assert!(said.starts_with("Idle violated Clients=1 Servers=1") && !said.contains("holds"), "{said}");
}

#[test]
fn nor_is_it_one_of_an_invariant_or_a_step_under_a_quantifier() {
    for claim in [r"[](c \notin done)", r"[][c \notin done']_vars", r"[][FALSE]_(c \in done)"] {
        let text = SERVICE.replace("FAIR", "<>[](done = {})") + &format!("\nEach == \\A c \\in Clients : {claim}");
        let model = "SPECIFICATION Spec CONSTANTS Clients = {c1} Servers = {s} Boss = s PROPERTY Each";
        assert_eq!(outcome(&Files::of(&text, model), &[]), "Each violated Clients=1 Servers=1", "{claim}");
    }
}

#[test]
fn a_condition_that_depends_on_the_state_gives_no_verdict_on_liveness() {
    let said = with(r"\A c \in Clients : c \notin done => WF_vars(Finish(c))");
    assert!(said.starts_with("Live unknown"), "{said}");
}
