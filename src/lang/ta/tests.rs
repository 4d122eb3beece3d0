//! Tests of the reader and the printer.

use super::print::print;
use super::read::{parse, read};
use crate::automaton::{CounterId, Linear, Ltl, Update};
use crate::logic::Role;
use crate::source::{MAX_DEPTH, Source, with_deep_stack};

/// A model with `more` on its third line.
fn model(more: &str) -> String {
    format!(
        "skel M {{ local pc; shared sent, y; parameters N, T;\nlocations (2) {{ Idle: [0]; Done: [1]; }}\n{more}\n}}"
    )
}

fn refusal(text: &str) -> crate::source::Error {
    with_deep_stack(|| read(&Source::new("m.ta", text)).err())
        .unwrap()
        .unwrap_or_else(|| panic!("it was read: {text:.300}"))
}

/// The property as it is printed.
fn shown(formula: &str) -> String {
    let automaton = parse(&model(&format!("define K == T + 1; spec {{ p: {formula} }}")));
    automaton.symbols.show_ltl(&automaton.properties[0].formula)
}

#[test]
fn errors_show_the_place_and_the_cause() {
    let faults = [
        "rules { 0: Idle -> Dnoe when (true) do {}; }",
        "rules { 0: Idle -> Done when (snet >= T) do {}; }",
        "rules { 0: Idle -> Done when (sent * T >= 1) do {}; }",
        "rules { 0: Idle -> Done when (sent >= N / T) do {}; }",
        "rules { 0: Idle -> Done when (sent >= N / 0) do {}; }",
        "rules { 0: Idle -> Done when (3 * (sent / 2) >= N) do {}; }",
        "rules { 0: Idle -> Done when (sent) do {}; }",
        "rules { 0: Idle -> Done when (pc == 1) do {}; }",
        "rules { 0: Idle -> Done when ([](sent > 0)) do {}; }",
        "rules { 0: Idle -> Done wehn (true) do {}; }",
        "rules { 0: Idle -> Done do { N' == N + 1; }; }",
        "rules { 0: Idle -> Done do { y' == y + 1; y' == y + 2; }; }",
        "rules { 0: Idle -> Done do { y' == (y > 1); }; }",
        "rules { 0: Idle -> Done do { unchnaged(y); }; }",
        "assumptions { N > 3*T\n T >= 1; }",
        "assumptions { N > sent; }",
        "assumptions { 0 < T < N; }",
        "assumptions { N > 99999999999999999999999999999999999999999; }",
        "assumptions { N > 1000000 * 1000000 * 1000000 * T; }",
        "assumptions { N ≥ 3; }",
        "asumptions { }",
        "shared N;",
        "define A == B + 1; define B == A;",
        "spec { p: true; p: false; }",
        "spec { /* @expect violatd */ p: true; }",
        "/* @witness */ spec { p: true; }",
        "/* never closed",
        "inits { (Idle == N; }",
        "} ta Second {",
    ];
    let rendered = faults.map(|fault| anstream::adapter::strip_str(&refusal(&model(fault)).render()).to_string());
    insta::assert_snapshot!(rendered.join("\n\n"));
}

#[test]
fn operators_bind_as_in_bymc() {
    assert_eq!(shown("!Idle == 0 && Done == 0"), "Idle != 0 && Done == 0");
    assert_eq!(shown("[] Idle == 0 && Done == 0"), "[](Idle == 0) && (Done == 0)");
    assert_eq!(shown("Idle == 0 || Done == 0 && y == 0"), "Idle == 0 || (Done == 0 && y == 0)");
    assert_eq!(shown("y >= N - T - 1 - -2 * T"), "y >= N + T - 1");
    assert_eq!(shown("y >= 2 * K"), "y >= 2*T + 2", "a define is an expression, not text");
    assert_eq!(shown("y > (N + 3*T) / 2"), "2*y > N + 3*T");
    assert_eq!(shown("y >= -7 / 2 + 9"), "y >= 5");
    assert_eq!(shown("y >= 1 || y == 0"), "true");
    assert_eq!(shown("y >= 2 || y == 0"), "y != 1");
    assert_eq!(shown("sent + y >= 1 || (sent == 0 && Idle == 0)"), "sent + y >= 1 || (sent == 0 && Idle == 0)");
}

#[test]
fn arrows_group_from_the_left_with_a_warning() {
    assert_eq!(shown("Idle == 0 -> y == 0 -> Done == 0"), "((Idle == 0) -> (y == 0)) -> (Done == 0)");
    let warnings = |formula| read(&Source::new("m.ta", &model(&format!("spec {{ p: {formula} }}")))).unwrap().warnings;
    assert_eq!(warnings("true -> true -> true")[0].position.map(|at| (at.line, at.column)), Some((3, 24)));
    assert_eq!(warnings("(true -> true) -> (true -> true)"), []);
}

#[test]
fn every_spelling_of_the_format_is_read() {
    for header in ["skel", "thresholdAutomaton", "threshAuto", "ta", "TA"] {
        let automaton = parse(&format!(
            "// first\n{header} M {{ shared a; shared b, c; define L == Q + R; parameters N; parameters spec;
             assume (7) {{ N > spec }} locations {{ Q: []; R: [0; -1] }} inits (0) {{ L == N; }}
             rules (1) {{ 0: Q -> R when (1) do {{ a' := a + 2; reset(b); c' == c }}; 0: R -> R when (false) do {{}}
                          r: R -> Q when (0) do {{ unchanged(a, b); b' == 1 + b; c' == 0; }}; }} }} /* last */"
        ));
        let (add, reset) =
            (|id, n| (CounterId(id), Update::Add(n)), |id| (CounterId(id), Update::Set(Linear::default())));
        let rules: Vec<_> = automaton.rules.iter().map(|rule| (rule.guard.as_bool(), rule.updates.clone())).collect();
        assert_eq!(
            rules,
            [(Some(true), vec![add(0, 2), reset(1)]), (Some(false), vec![]), (Some(false), vec![add(1, 1), reset(2)])]
        );
        assert_eq!(automaton.symbols.params, ["N", "spec"]);
    }
}

#[test]
fn annotations_survive_printing() {
    let text = model(
        "spec { a: true; // @expect violated\n b: true; /* @witness: why */ /* more */ c: true; /* no @witness */ d: true }",
    );
    let roles: Vec<_> = parse(&print(&parse(&text))).properties.iter().map(|property| property.role).collect();
    assert_eq!(roles, [Role::Claim, Role::ExpectedViolation, Role::Witness, Role::Claim]);
}

#[test]
fn a_label_stays_a_comment() {
    let mut automaton = parse(&model("rules { 0: Idle -> Done; }"));
    for label in ["a */ 1: Done -> Idle; /* b", "@witness", "x\n1: Done -> Idle;", "**//"] {
        automaton.rules[0].label = Some(label.into());
        assert_eq!(parse(&print(&automaton)).rules.len(), 1);
    }
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = model(
        "/* caf\u{e9} */ rules { 0: Idle -> Done when (sent >= T) do { y' == y + 1; }; } // end\nspec { p: [](Done == 0); }",
    );
    let utf16 =
        |order: fn(u16) -> [u8; 2]| format!("\u{feff}{clean}").encode_utf16().flat_map(order).collect::<Vec<_>>();
    let forms = [
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{clean}\n\n").into_bytes(),
        clean.replace(' ', "\t").into_bytes(),
        clean.chars().map(|c| c as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for bytes in forms {
        assert_eq!(read(&Source::decode("m.ta".into(), &bytes).unwrap()).unwrap().automaton, parse(&clean));
    }
}

#[test]
fn every_cut_off_file_is_an_error() {
    let text = model(
        "define K == (N + T) / 2; /* é */ rules { 0: Idle -> Done when (!(y >= K)) do { y' == y + 1; }; } spec { p: <>[](Done == 0); }",
    );
    for (end, _) in text.char_indices() {
        assert!(refusal(&text[..end]).render().contains("m.ta:"));
    }
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    let nested = |open: &str, depth: usize| {
        model(&format!("spec {{ p: {}y > 1{} }}", open.repeat(depth), ")".repeat(depth * open.matches('(').count())))
    };
    with_deep_stack(|| {
        assert!(matches!(parse(&nested("(y > 2 || sent > 0 && ", MAX_DEPTH)).properties[0].formula, Ltl::State(_)))
    })
    .unwrap();
    for (open, depth) in [
        ("(", 2_000_000),
        ("!", 2_000_000),
        ("-", 2_000_000),
        ("<>[]", 100_000),
        ("true -> ", 100_000),
        ("1 * ", 100_000),
    ] {
        assert!(refusal(&nested(open, depth)).message().contains("nested too deeply"), "{open}");
    }
    assert_eq!(shown(&format!("y >= 0{}", " + 1".repeat(100_000))), "y >= 100000");
}

#[test]
fn defines_that_multiply_are_refused() {
    let tower = |first: &str, step: &str| {
        let steps = (1..=60).map(|i| format!("define D{i} == {};", step.replace('D', &format!("D{}", i - 1))));
        refusal(&model(&format!("define D0 == {first}; {}", steps.collect::<String>()))).message().to_owned()
    };
    assert!(tower("N", "D + D + D").contains("too large"));
    assert!(tower("y > 1", "(D && y > 2) || (D && y > 3) || (D && y > 4)").contains("expand too far"));
    assert!(tower("y > 1", "[]D && <>D -> D").contains("expand too far"));
    assert!(tower("true", "[]D && <>D -> D").contains("expand too far"));
    assert!(tower("N", "D / 2 + D / 3 + D / 5").contains("divisions are nested"));
    let wide: String = (0..5_000).map(|i| format!(" && y != {i}")).collect();
    let uses = format!("define W == true{wide}; spec {{ p: true{} }}", " && []W".repeat(500));
    assert!(refusal(&model(&uses)).message().contains("the `define`s expand too far"));
    let chain: String = (1..=30_000).map(|i| format!("define D{i} == []D{};", i - 1)).collect();
    assert!(refusal(&model(&format!("define D0 == true; {chain}"))).message().contains("the limit is"));
}
