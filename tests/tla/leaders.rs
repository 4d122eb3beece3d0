//! A leader that the model lists: when its table is only an example, and when it must stay.

use super::*;

/// Each round's leader speaks. `constants` are declared beside `P` and `Last`.
fn speaking(constants: &str, leader: &str, definitions: &str, settings: &str) -> Files {
    let body = format!(
        r"CONSTANTS P, Last, {constants}
VARIABLE said
Init == said = {{}}
Next == \E p \in P, r \in 0..Last : p = {leader} /\ said' = said \cup {{[from |-> p, round |-> r]}}
OnePerRound == \A m, k \in said : m.round = k.round => m.from = k.from
OnePerLeader == \A m, k \in said : m.round < k.round => m.from # k.from
{definitions}"
    );
    Files::of(&body, &format!("CONSTANTS {settings} INIT Init NEXT Next"))
}

const TABLE: &str = r"Table == [r \in 0..Last |-> r]";
const SETTINGS: &str = "P = {0, 1} Last = 1 Leader <- Table";
const CASES: &str = r#"Table(r) == CASE r = 0 -> "a" [] r = 1 -> "b""#;
const NAMED: &str = r#"P = {"a", "b"} Last = 1 Leader <- Table"#;
const BOTH: [&str; 2] = ["--spec=OnePerRound", "--spec=OnePerLeader"];

#[test]
fn a_table_of_leaders_is_an_example_of_any_such_function() {
    for files in [speaking("Leader", "Leader[r]", TABLE, SETTINGS), speaking("Leader(_)", "Leader(r)", CASES, NAMED)] {
        let all = ["OnePerRound   for all P >= 1 and all rounds", "the model's Leader is only an example"];
        assert_says(&files, &BOTH, &all);
        assert_verdicts(&files.module, &BOTH, "OnePerRound holds, OnePerLeader violated P=1");
    }
}

#[test]
fn a_table_whose_domain_is_read_stays() {
    let files = speaking("Leader", "Leader[r]", &format!("{TABLE}\nFew == 2 \\notin DOMAIN Leader"), SETTINGS);
    let said = output("verify", &files.module, &[&BOTH[..], &["--spec=Few"]].concat());
    assert!(said.contains("holds     Few") && !said.contains("only an example"), "{said}");
    assert!(said.lines().filter(|line| line.contains("Few ")).all(|line| !line.contains("all rounds")), "{said}");
}

#[test]
fn two_constants_with_one_table_are_said_to_be_one() {
    let alike = format!("{TABLE}\nAlike == \\A m \\in said : m.from = Backup[m.round]");
    let files = speaking("Leader, Backup", "Leader[r]", &alike, &format!("{SETTINGS} Backup <- Table"));
    assert_says(&files, &["--spec=Alike"], &["holds     Alike  for all P", "Backup is Leader"]);
}

#[test]
fn a_table_stays_if_it_is_also_used_under_the_name_of_its_definition() {
    let own = |entry: &str| format!("\nOwn == \\A m \\in said : m.from = {entry}");
    for files in [
        speaking("Leader", "Leader[r]", &(TABLE.to_owned() + &own("Table[m.round]")), SETTINGS),
        speaking("Leader(_)", "Leader(r)", &(CASES.to_owned() + &own("Table(m.round)")), NAMED),
    ] {
        assert_says(&files, &["--spec=Own"], &["holds     Own", "Leader is Table"]);
    }
}

#[test]
fn another_table_with_the_same_text_is_not_the_leader() {
    let paid =
        format!("{TABLE}\n{}\nPaid == \\A m \\in said : m.from = Payee[m.round]", TABLE.replace("Table", "Payee"));
    let said = output("verify", &speaking("Leader", "Leader[r]", &paid, SETTINGS).module, &["--spec=Paid"]);
    assert!(said.contains("Paid  ") && !said.contains("any choice of Leader"), "{said}");
}

#[test]
fn a_function_of_a_process_is_no_leader() {
    let body = r"CONSTANTS N, Next1
P == 1..N
Ring == [i \in 1..N |-> (i % N) + 1]
VARIABLE has
Init == has = [p \in P |-> {}]
Next == \E p, q \in P : q = Next1[p] /\ has' = [has EXCEPT ![q] = @ \cup {p}]
Inv == \A q \in P : Cardinality(has[q]) <= 1";
    assert_verdicts(&Files::of(body, "CONSTANTS N = 3 Next1 <- Ring INVARIANT Inv").module, &[], "Inv holds");
}

#[test]
fn the_leaders_of_a_run_meet_an_assumption_that_names_a_process() {
    let definitions = r#"ASSUME Leader[0] = "a"
Table == [r \in 0..1 |-> IF r = 0 THEN "a" ELSE "b"]
First == \A m \in said : m.round = 0 => m.from = "a""#;
    let files = speaking("Leader", "Leader[r]", definitions, NAMED);
    assert_verdicts(&files.module, &["--spec=First"], "First holds");
}

#[test]
fn a_range_that_indexes_nothing_is_not_counted_as_processes() {
    let body = r"CONSTANTS P, Last
VARIABLE said
Init == said = {}
Next == \E p \in P, r \in 0..Last : p = r % 4 /\ said' = said \cup {[from |-> p, round |-> r]}
Inv == \A m \in said : m.from = m.round % 4";
    let files = Files::of(body, "CONSTANTS P = {0, 1, 2, 3} Last = 8 INVARIANT Inv");
    assert_says(&files, &[], &["holds     Inv  for this one system only"]);
}
