//! A name means what it means to SANY, and the `.cfg` replaces what it replaces in TLC. Each expected
//! value here is the one that TLC gives.

use super::*;

/// `head` follows the module's first line, so it says what is extended.
fn with_modules(head: &str, guard: &str, config: &str, modules: &[(&str, &str)]) -> Files {
    let files = guarded(&format!("{head}\nCONSTANT P"), guard, config);
    let text = std::fs::read_to_string(&files.module).unwrap();
    files.add("M.tla", &text.replace("EXTENDS Integers, FiniteSets, TLC\n", ""));
    for (name, body) in modules {
        files.add(&format!("{name}.tla"), &format!("---- MODULE {name} ----\n{body}\n===="));
    }
    files
}

#[test]
fn a_standard_name_is_the_users_unless_its_module_is_extended() {
    let cases = [
        ("EXTENDS Naturals\nInt == 0..2", "3 \\notin Int"),
        ("Nat == {5}", "1 \\notin Nat"),
        ("Cardinality(S) == 7", "Cardinality({}) = 7"),
        ("a + b == a", "1 + 1 = 1"),
        ("EXTENDS Naturals\n-. a == a", "-1 = 1"),
        ("EXTENDS Functions", "Len(<<0>>) = 7"),
        // TLC has its own code for these, whatever the file says.
        ("EXTENDS FiniteSets", "Cardinality({1}) = 1 /\\ Extra = 3"),
    ];
    let modules = [("Functions", "Len(s) == 7"), ("FiniteSets", "Cardinality(S) == 7\nExtra == 3")];
    for (head, guard) in cases {
        assert_guard(&with_modules(head, guard, "", &modules), true);
    }
}

#[test]
fn a_replacement_reaches_as_far_as_in_tlc() {
    let modules = [("Free", "V == 1\nW == V"), ("Tied", "CONSTANT K\nV == 1\nW == V")];
    let cases = [
        ("Free", "V <- Two", "2, 2, 1, 2"),
        ("Free", "V = 2", "2, 2, 1, 2"),
        ("Free", "V <- [Free]Two", "2, 2, 2, 2"),
        ("Free", "I!V <- Two", "1, 1, 2, 1"),
        ("Free", "V <- [Free]Two V = 3", "3, 3, 2, 3"),
        ("Tied WITH K <- 0", "V <- Two", "2, 1, 1, 1"),
        ("Tied WITH K <- 0", "V = [Tied] 2", "2, 2, 2, 2"),
    ];
    for (module, setting, values) in cases {
        let head = format!("Two == 2\nINSTANCE {module}\nI == INSTANCE {module}");
        let guard = format!("<<V, W, I!V, I!W>> = <<{values}>>");
        assert_guard(&with_modules(&head, &guard, &format!("CONSTANT {setting}"), &modules), true);
    }
}

#[test]
fn what_the_standard_modules_define_can_be_replaced() {
    let modules = [("Hidden", "LOCAL INSTANCE Naturals\nIsNatural(n) == n \\in Nat")];
    let head = "EXTENDS Integers, FiniteSets, Hidden\nFew == 0..2\nNine(a) == 9\nLeft(a, b) == a";
    let cases = [
        ("Nat <- Few", "3 \\notin Nat /\\ IsNatural(3)"),
        ("Nat <- [Naturals]Few", "3 \\notin Nat /\\ ~IsNatural(3)"),
        ("Int = {0}", "3 \\notin Int /\\ 3 \\in Nat"),
        ("Cardinality <- Nine", "Cardinality({}) = 9"),
        ("+ <- Left", "1 + 1 = 1"),
        ("Nine = 5", "Nine(1) = 5"),
        ("Nine(1) = 5 Nine(2) = 6", "Nine(2) = 6"),
        ("Unused = 1", "TRUE"),
    ];
    for (setting, guard) in cases {
        assert_guard(&with_modules(head, guard, &format!("CONSTANT {setting}"), &modules), true);
    }
}

#[test]
fn instances_take_parameters_and_modules_can_share_a_file() {
    let modules = [("Lib", "CONSTANTS K, F(_)\nV(y) == <<K, F(y)>>")];
    let head = "Same(a) == a\nI(k) == INSTANCE Lib WITH K <- k, F <- Same";
    assert_guard(&with_modules(head, "I(4)!V(1) = <<4, 1>>", "", &modules), true);
    let guard = "\\E K \\in {3} : LET J == INSTANCE Lib WITH F <- LAMBDA a : K IN J!V(0) = <<3, 3>>";
    assert_guard(&with_modules("", guard, "", &modules), true);

    let files = with_modules("EXTENDS After", "Mark = 1", "", &[]);
    let text = std::fs::read_to_string(&files.module).unwrap();
    files.add("M.tla", &format!("{text}junk (*\n---- MODULE After ----\nMark == 1\n====\n"));
    assert_guard(&files, true);
    // A file of that name comes first.
    files.add("After.tla", "---- MODULE After ----\nMark == 2\n====");
    assert_guard(&files, false);
}

#[test]
fn a_missing_module_is_not_taken_to_pass_on_standard_names() {
    assert_guard(&with_modules("EXTENDS FiniteSetTheorems", "Cardinality({}) = 0", "", &[]), true);
    assert_refused(&with_modules("EXTENDS Mine", "Cardinality({}) = 0", "", &[]), "there is no Mine.tla");
}

/// None of these definitions is used.
#[test]
fn what_sany_refuses_is_refused_wherever_it_stands() {
    let heads = [
        "A == B\nB == 1",
        "A == 1 + 1",
        "EXTENDS Naturals\nA == -1",
        "EXTENDS FiniteSets\nA == Len(<<>>)",
        "EXTENDS Integers\nInt == {}",
        "a \\cup b == a",
        "A == {1} \\subset {1}",
        "A == 1\nF(A) == A",
        "A == \\E a \\in {1} : \\E a \\in {1} : TRUE",
        "A == \\E a \\in {1}, b \\in {a} : TRUE",
        "F(a) == a\nA == F",
        "F(g(_)) == g(1)\nA == F(1)",
        "RECURSIVE F(_)",
        "THEOREM Nothing",
        "VARIABLE y\nASSUME y = 1",
        "VARIABLE y\nA == y''",
        "VARIABLE y\nA == [](y' = y)",
        "VARIABLE y\nA == y' = y /\\ []y",
        "VARIABLE y\nA == {[]y}",
        "I == INSTANCE Lib",
        "I == INSTANCE Lib WITH K <- 1, L <- 2",
        "I == INSTANCE Lib WITH K <- 1\nA == I!K",
        "EXTENDS Lib, Other",
        "EXTENDS Misnamed",
    ];
    let each = heads.map(|head| {
        let files = with_modules(head, "TRUE", "", &[("Lib", "CONSTANT K"), ("Other", "K == 1")]);
        files.add("Misnamed.tla", "---- MODULE Else ----\n====");
        format!("{head}\n  -> {}\n", refusal(&files))
    });
    insta::assert_snapshot!(each.concat());
}

#[test]
fn a_replacement_that_tlc_refuses_is_refused() {
    let head = "EXTENDS Lib\nVARIABLE y\nOne == 1\nTwo == 2\nSelf == Two\nF(a) == a\nNow == y";
    let cases = [
        ("K <- F", "takes 0 arguments"),
        ("K <- Now", "is not constant"),
        ("K <- [Lib]One", "takes no `[module]`"),
        ("K <- One One <- Two", "both before and after"),
        ("One <- [Nowhere]Two", "has no module Nowhere"),
        ("y = 1", "neither a constant nor a definition"),
        ("Two <- Self", "by recursion"),
    ];
    for (setting, cause) in cases {
        assert_refused(&with_modules(head, "Two = 2", &format!("CONSTANT {setting}"), &[("Lib", "CONSTANT K")]), cause);
    }
}
