//! Slips that newcomers make, and what `tav` says to them.

use super::Desk;

/// A desk with `m.tav`: a broadcast with these faults, and then `rest`.
fn protocol(faults: &str, rest: &str) -> Desk {
    let text = format!(
        "protocol Echo parameters N, T, F assume N > 3*T, T >= F processes N {faults}
message Echo
choice coin: bool
process {{ input start: bool var done = false
  upon start or received(Echo) > T {{ broadcast Echo }}
  upon received(Echo) >= N - T {{ done = true }} }}
property Safe: none(start) implies always none(done)
{rest}"
    );
    Desk::new(&[("m.tav", &text)])
}

#[test]
fn a_forgotten_fault_clause_is_warned_of() {
    protocol("", "").run("verify m.tav --deny-warnings", 1).says("`F` affects nothing, and no process can fail");
    for faults in [", byzantine F", ", crashes F", "- F"] {
        protocol(faults, "").run("verify m.tav --deny-warnings", 0);
    }
}

#[test]
fn a_witness_that_is_an_implication_is_warned_of() {
    let with = |joint| protocol(", byzantine F", &format!("witness W: all(start) {joint} eventually some(done)"));
    with("implies").run("verify m.tav --deny-warnings", 1).says("did you mean `and`?");
    with("and").run("verify m.tav --deny-warnings", 0);
}

#[test]
fn division_that_rounds_is_pointed_out_beside_a_protocol() {
    let desk = protocol(", byzantine F", "property Even: always (N == 2 * floor(N / 2))");
    desk.run("verify m.tav --spec Safe --assume F<N/3", 0).says("; `/` rounds down in --assume");
    assert!(!desk.run("verify m.tav --spec Safe --assume 3*F<N", 0).out.contains("rounds down"));
    assert!(!desk.run("verify @/automata/strb.ta --assume F<N/3", 0).out.contains("rounds down"));
    desk.run("bound m.tav --spec Even", 0).says("in the protocol, write `floor(..)`");
}

#[test]
fn an_error_says_how_to_mend_it() {
    let with = |rest| protocol(", byzantine F", rest);
    with("process { upon true { done == true } }").refuses("verify m.tav", "to assign, write `=`");
    with("property P: always all(done == coin)").refuses("verify m.tav", "`forall v in Type: coin == v implies ..`");
    with("").refuses("verify m.tav --assume N>4\tand\tT>0", "write `&&`");
    with("").refuses("explore m.tav --param T=1", "add `--param N=VALUE,F=VALUE`");
    with("unknown a assume 0 <= a, a <= 1").refuses("verify m.tav --param a=5", "break the assumption a <= 1");
}

#[test]
fn recheck_takes_the_manifest_for_its_folder() {
    let desk = protocol(", byzantine F", "");
    desk.run("prove m.tav --out proof", 0);
    desk.run("recheck proof/manifest.json", 0).says("proof/../m.tav\n");
}
