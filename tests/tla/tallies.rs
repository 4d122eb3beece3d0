//! Sets that a process fills and empties again.

use super::{Files, assert_says, outcome};

#[test]
fn an_election_with_a_new_tally_in_each_term_is_proved_for_all_terms() {
    assert_says(&Files::edited("Campaign", &[]), &[], &["holds     OneLeader  for all Servers >= 1 and all rounds"]);
}

#[test]
fn an_election_that_counts_a_vote_of_another_term_or_a_second_vote_is_refuted() {
    let edits = [
        (r"g.term = term[s]", r"g.term <= term[s]"),
        (r" /\ backs[s] = Nobody", ""),
        (r"2 * Cardinality(tally[s]) >", r"2 * Cardinality(tally[s]) >="),
        // A candidate keeps its tally while its clock goes on.
        (
            r#"role' = [role EXCEPT ![s] = "follows"]"#,
            r#"role' = [role EXCEPT ![s] = IF @ = "leads" THEN "follows" ELSE @]"#,
        ),
    ];
    for edit in edits {
        let said = outcome(&Files::edited("Campaign", &[edit]), &[]);
        assert!(said.starts_with("OneLeader violated"), "{edit:?}: {said}");
    }
}

#[test]
fn a_tally_is_not_forgotten_when_its_clock_goes_back() {
    let body = r"CONSTANT P
VARIABLES clock, tally, done
Init == clock = [p \in P |-> 0] /\ tally = [p \in P |-> {}] /\ done = [p \in P |-> FALSE]
Begin(p) == clock' = [clock EXCEPT ![p] = @ + 1] /\ tally' = [tally EXCEPT ![p] = {p}] /\ UNCHANGED done
Back(p) == clock' = [clock EXCEPT ![p] = 0] /\ UNCHANGED <<tally, done>>
End(p) == clock[p] = 0 /\ tally[p] # {} /\ done' = [done EXCEPT ![p] = TRUE] /\ UNCHANGED <<clock, tally>>
Next == \E p \in P : (clock[p] < 2 /\ Begin(p)) \/ Back(p) \/ End(p)
Inv == \A p \in P : ~done[p]";
    let said = outcome(&Files::of(body, "CONSTANT P = {a, b} INVARIANT Inv"), &[]);
    assert_eq!(said, "Inv violated P=1");
}

/// The election, with its grants in a bag from which they are taken, and a log that decides whether to grant.
fn with_bag_and_log(edit: (&str, &str)) -> Files {
    let edits = [
        ("EXTENDS Integers,", "EXTENDS Sequences, TLC, Integers,"),
        ("tally, grants\n", "tally, grants, log\n"),
        ("grants = {}", r"grants = <<>> /\ log = [s \in Servers |-> <<>>]"),
        (
            r"/\ backs' = [backs EXCEPT ![s] = o]
  /\ grants' = grants \cup {[from |-> s, to |-> o, term |-> term[s]]}",
            r"/\ LET yes == Len(log[o]) >= Len(log[s])
         g == [from |-> s, to |-> o, term |-> term[s], yes |-> yes]
     IN /\ \/ yes /\ backs' = [backs EXCEPT ![s] = o]
           \/ ~yes /\ UNCHANGED backs
        /\ grants' = IF g \in DOMAIN grants THEN [grants EXCEPT ![g] = 2] ELSE grants @@ (g :> 1)",
        ),
        ("g.to = s", r"g.yes /\ g.to = s"),
        ("UNCHANGED <<term, role, backs, grants>>", r"UNCHANGED <<term, role, backs>> /\ grants' = Without(g)"),
        ("Count(s, g) ==", "Without(g) == [k \\in DOMAIN grants \\ {g} |-> grants[k]]\nCount(s, g) =="),
        (r"\E g \in grants", r"\E g \in DOMAIN grants"),
        ("Next ==", "Elect =="),
        (
            "OneLeader ==",
            r#"Write(s) == role[s] = "leads" /\ Len(log[s]) < 1 /\ log' = [log EXCEPT ![s] = Append(@, term[s])]
Next == \/ Elect /\ UNCHANGED log
        \/ \E s \in Servers : Write(s) /\ UNCHANGED <<term, role, backs, tally, grants>>
OneLeader =="#,
        ),
        edit,
    ];
    Files::edited("Campaign", &edits)
}

#[test]
fn an_election_is_proved_beside_a_log_and_through_a_bag_of_messages() {
    assert_says(
        &with_bag_and_log(("Next", "Next")),
        &[],
        &["holds     OneLeader  for all Servers >= 1 and all rounds"],
    );
    // A voter can then say yes without remembering it.
    for edit in [(r"\/ ~yes /\", r"\/"), ("yes |-> yes", "yes |-> Len(log[s]) >= Len(log[o])")] {
        let said = outcome(&with_bag_and_log(edit), &["--timeout", "10"]);
        assert!(!said.starts_with("OneLeader holds") && said.starts_with("OneLeader"), "{edit:?}: {said}");
    }
}
