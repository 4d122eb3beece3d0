//! The text is read as SANY reads it. Each expected value here is the one that TLC gives.

use super::*;

/// `G` is the guard. Its text starts a line.
fn defining(text: &str) -> Files {
    guarded(&format!("CONSTANT P\nG ==\n{text}"), "G", "")
}

/// The second bullet goes on with the list, which makes it false, or it does not, and `=>` makes it true.
#[test]
fn a_bullet_stands_in_the_column_that_sany_gives_it() {
    let cases = [
        ("        ", "\t", true),
        (" \t", "        ", true),
        ("        \t", "\t\t", true),
        ("\t", " ", false),
        ("(*\t*)", "          ", true),
        ("(*é*)", "     ", true),
        ("(*😀*)", "      ", true),
        ("(*😀*)", "     ", false),
        ("\u{a0}\u{a0}", "  ", true),
    ];
    for (first, second, is_aligned) in cases {
        assert_guard(&defining(&format!("{first}/\\ FALSE\n{second}/\\ TRUE => FALSE")), !is_aligned);
    }
    assert_guard(&defining(" /\\ FALSE\n ∧ TRUE => FALSE"), false);
    assert_guard(&defining(" /\\ FALSE\n \\land TRUE => FALSE"), true);
}

#[test]
fn a_broken_sequence_of_utf8_takes_one_column() {
    let files = defining("(*BAD*)/\\ FALSE\n     /\\ TRUE => FALSE");
    let text = std::fs::read_to_string(&files.module).unwrap().replace('\n', "\r\n");
    let (before, after) = text.split_once("BAD").unwrap();
    std::fs::write(&files.module, [before.as_bytes(), b"\xe9\xa0", after.as_bytes()].concat()).unwrap();
    assert_guard(&files, false);
}

#[test]
fn operators_bind_as_in_sany() {
    let truths = [
        "2 * 3 % 2 = 0",
        "- 7 \\div 2 = -3",
        "- 7 % 2 = 1",
        "- 2 ^ 2 = -4",
        "5 - 1 + 2 = 6",
        "~ TRUE = FALSE",
        "SUBSET {1} \\ {{}} = {{1}}",
        "UNION {{1}} \\cup {2} = {1, 2}",
        "{1} \\X {2} \\times {3} = {<<1, 2, 3>>}",
        "({1} \\X {2}) \\X {3} = {<<<<1, 2>>, 3>>}",
        "2 = 1 + IF TRUE THEN 1 ELSE 2 + 3",
        "\\b101 + \\o17 + \\hFF + 007 = 282",
        "+(1, 2) = 3",
        "[IF |-> 1, Nat |-> 2].Nat = 2",
        "LET 1a == 1 _b == 2 IN 1a + _b = 3",
        "LET F(_ ** _) == 1 ** 2 IN F( - ) = -1",
        "∃ n ∈ 1‥2 : n ≠ 1 ∧ ¬(n ≤ 0) ∧ n ∈ ℕ ∧ ⟨n⟩ = ⟨2⟩",
        "name :: 1 (* a (* b *) \\* *) + 2 = 3",
    ];
    for text in truths {
        assert_guard(&defining(text), true);
    }
}

#[test]
fn what_sany_refuses_is_refused_with_its_cause_and_place() {
    let texts = [
        "FALSE => FALSE => FALSE",
        "1 + 3 % 2 = 0",
        "8 \\div 2 * 2 = 8",
        "2 * -1 = -2",
        "1 = 1 = TRUE",
        "{1} \\ {2} \\ {3} = {}",
        "{1} \\cup {2} \\cap {3} = {}",
        "SUBSET {1} \\X {2} = {}",
        "2 * name :: 1 + 2 = 4",
        "  /\\ TRUE\n  /\\ (TRUE\n  )",
        "  /\\ IF TRUE\n  THEN TRUE ELSE TRUE",
        "  /\\ CASE FALSE -> TRUE\n  [] OTHER -> FALSE",
        " \\land TRUE\n \\land TRUE",
        "{1 \\in {1} : n \\in {1}} = {}",
        "\"idle” = \"a",
        "“idle” = \"a\"",
        "x’ = x",
        "1 – 1 = 0",
        "\"a\\qb\" = \"\"",
        "TRUE (* never (* closed *)",
        "(TRUE /\\ TRUE",
        "TRUE /\\",
        "TRUE;",
        "TRUE\nH = TRUE",
        "TRUE\nEXTENDS Sequences",
        "TRUE\nTHEOREM TRUE\n<1>1. TRUE",
        "TRUE\nCONSTANTS K,",
        "@ = 1",
        "[a |-> 1, a |-> 2].a = 1",
    ];
    let each = texts.map(|text| format!("{text}\n  -> {}\n", refusal(&defining(text))));
    insta::assert_snapshot!(each.concat());
}

#[test]
fn proofs_and_the_text_around_a_module_are_passed_over() {
    let proof = r"TRUE
THEOREM Some == ASSUME NEW a \in {1}, NEW CONSTANT F(_), a = 1 PROVE F(a) = F(1)
PROOF
<1> DEFINE z == 1
           y == 2
<1>1. SUFFICES ASSUME NEW b PROVE b = z OBVIOUS
<1>a. CASE b = 1
  <2> USE <1>1 DEF z, +
  <2> QED BY ONLY <1>a, MODULE M
<1> PICK c \in {1} : TRUE OMITTED
<1>. QED";
    let files = defining(proof);
    let text = std::fs::read_to_string(&files.module).unwrap();
    files.add("M.tla", &format!("A “note” (* that is never closed\n{text}\" and (* more"));
    assert_guard(&files, true);
}

#[test]
fn the_configuration_is_found_in_capitals_and_can_have_no_break_spaces() {
    let files = guarded("CONSTANTS P, K", "K = \"a\\\\tb\"", "");
    std::fs::remove_file(files.module.with_extension("cfg")).unwrap();
    // TLC undoes no escape in a `.cfg`.
    files.add("M.CFG", "CONSTANT\u{a0}K = \"a\\tb\" (* a (* b *) *) INVARIANT Inv");
    assert_guard(&files, true);
}

#[test]
fn no_damage_to_a_module_makes_the_reader_panic() {
    let mut refused = 0;
    for name in ["automata/Bracha.tla", "automata/AtomicCommit.tla"] {
        let text = std::fs::read_to_string(repository(name)).unwrap();
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let (start, length) = (rng.usize(..text.len() - 40), rng.usize(1..40));
            let filler = rng.choice(["", "(", "}", "\"", "(*", "*)", ";", "\\", "∧", "\t", "--fair"]).unwrap();
            let damaged = format!("{}{filler}{}", &text[..start], &text[start + length..]);
            refused += usize::from(tav::Model::from_text("M.tla", &damaged, &tav::Options::default()).is_err());
        }
    }
    assert!(refused > 500, "{refused}");
}
