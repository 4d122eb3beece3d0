//! Small automata on which a careless encoding gives the wrong answer. Each is decided with every
//! shortcut on, with all off, and with each off.

use super::{decide, variants};
use crate::engine::question::{Outcome, Shortcuts};

/// All N processes start in A, and x and y at 0, unless `inits` says otherwise.
#[derive(Clone, Copy)]
struct Trap {
    assume: &'static str,
    inits: &'static str,
    rules: &'static str,
    stuttering: bool,
}

fn with(rules: &'static str) -> Trap {
    Trap { assume: "N >= 1", inits: "A == N; B == 0; x == 0; y == 0", rules, stuttering: false }
}

impl Trap {
    /// Rules are written `A -> B when (guard) +x`, and separated by commas.
    #[track_caller]
    fn check(self, property: &str, expected: &str) {
        self.check_each(property, |_| expected.into());
    }

    #[track_caller]
    fn check_each(self, property: &str, expected: impl Fn(Shortcuts) -> String) {
        let rule = |rule: &str| {
            format!("0: {rule};").replace(" +x", " do { x' == x + 1 }").replace(" +y", " do { y' == y + 1 }")
        };
        let Trap { assume, inits, .. } = self;
        let automaton = crate::lang::ta::read::parse(&format!(
            "ta Trap {{ shared x, y; parameters N; assume {{ {assume} }} locations {{ A; B; C; D; E; }}
             inits {{ {inits}; C + D + E == 0 }} rules {{ {} }} spec {{ p: {property} }} }}",
            self.rules.split(',').map(rule).collect::<String>()
        ));
        for shortcuts in variants() {
            let got = match decide(&automaton, &automaton.properties[0].formula, self.stuttering, shortcuts) {
                Outcome::Holds(_) => "holds".into(),
                Outcome::Violated { run, smallest: true } => format!("N = {}", run.params[0]),
                Outcome::Violated { run, smallest: false } => format!("N = {}, or less", run.params[0]),
                Outcome::Unknown(reason) => format!("unknown: {reason}"),
            };
            let expected = expected(shortcuts);
            let matches = expected
                .strip_prefix("unknown: ")
                .map_or(got == expected, |why| got.starts_with("unknown") && got.contains(why));
            assert!(matches, "`{property}`: expected {expected}, got {got}, with {shortcuts:?}");
        }
    }
}

#[test]
fn a_counter_that_inits_leaves_open_takes_every_value() {
    Trap { inits: "A == N; B == 0; y == 0", ..with("A -> C when (x >= N + 7)") }.check("[](C == 0)", "N = 1");
}

#[test]
fn a_location_that_inits_leaves_open_may_be_occupied() {
    Trap { inits: "A == N; x == 0; y == 0", ..with("B -> C") }.check("[](C == 0)", "N = 1");
}

#[test]
fn an_equation_is_a_rising_and_a_falling_atom() {
    with("A -> B +x, A -> C when (x == 2)").check("[](C == 0)", "N = 3");
    with("A -> B do { x' == x + 2 }, A -> C when (x == 3)").check("[](C == 0)", "holds");
    with("A -> B +x, B -> C when (x != 1)").check("[](C == 0)", "N = 2");
}

#[test]
fn division_rounds_down_even_below_zero() {
    with("A -> B +x, B -> C when (x > (N + 4) / 2)").check("[](C == 0)", "N = 5");
    with("A -> C when (2 * ((2 - N) / 3) + 4 <= x)").check("[](C == 0)", "N = 6");
    with("A -> B +x, B -> C when (x / 2 >= 2)").check("[](C == 0)", "N = 4");
}

#[test]
fn what_is_not_monotone_is_proved_only_by_an_invariant() {
    for (rules, why) in [
        ("A -> B +x, A -> C +y, B -> D when (x >= y + N + 1)", "counters on both sides"),
        ("A -> B, B -> A, B -> D when (A > N)", "reads a location"),
        ("A -> B +x, B -> C do { reset(x) }", "resets `x`"),
        ("A -> B +x, B -> C do { x' == x - 1 }", "decrements `x`"),
        ("A -> B +x, B -> C do { y' == x }", "assigns to `y`"),
    ] {
        with(rules)
            .check_each("[](D == 0)", |on| if on.invariants { "holds".into() } else { format!("unknown: {why}") });
    }
}

#[test]
fn what_is_not_monotone_can_still_be_broken() {
    with("A -> B +x, B -> C when (x > y) +y, C -> D when (y >= 2)").check("[](D == 0)", "N = 2");
    with("A -> B +x, B -> C when (x >= 2) do { reset(x) }, C -> D when (x < 1)").check("[](D == 0)", "N = 2");
    with("A -> B, B -> C when (B >= 3)").check("[](C == 0)", "N = 3");
}

#[test]
fn a_rule_cannot_enable_itself() {
    with("A -> C when (x >= 1) +x").check("[](C == 0)", "holds");
    with("A -> B +x, B -> C when (x >= 1) +x").check("[](C == 0)", "N = 1");
}

#[test]
fn guards_cannot_justify_each_other_in_a_circle() {
    with("A -> B when (x >= 1) +y, A -> C when (y >= 1) +x").check("[](C == 0)", "holds");
}

#[test]
fn a_guard_cannot_wait_for_a_step_that_comes_after_it() {
    with("A -> B when (x >= 1), B -> C +x").check("[](C == 0)", "holds");
}

#[test]
fn a_falling_guard_lets_exactly_its_bound_through() {
    with("A -> B when (x < 2) +x").check("[](B <= 2)", "holds");
    with("A -> B when (x < 2) +x").check("[](B <= 1)", "N = 2");
    with("A -> B when (x < 2) do { x' == x + 3 }, A -> C when (x < 2) +x").check("[](x < 4)", "N = 2");
}

#[test]
fn a_mixed_guard_holds_at_one_moment() {
    let both = "A -> B do { x' == x + 1; y' == y + 1 }, B -> C when (x >= 2 && y < 2)";
    with(both).check("[](C == 0)", "holds");
    with("A -> B +x, A -> D +y, B -> C when (x >= 2 && y < 1)").check("[](C == 0 || D == 0)", "N = 3");
}

#[test]
fn one_step_may_flip_several_atoms() {
    let rules = "A -> B do { x' == x + 2 }, B -> C when (x >= 1), C -> D when (x >= 2), A -> E when (x < 1)";
    with(rules).check("[](D == 0)", "N = 1");
    with(rules).check("[](D == 0 || E == 0)", "N = 2");
    with("A -> B do { x' == x + 2 }, B -> C when (x >= 1), C -> D when (x < 2)").check("[](D == 0)", "holds");
}

#[test]
fn an_atom_may_be_flipped_from_the_start() {
    with("A -> B when (x >= 2 - N) +x, B -> C when (x >= 1)").check("[](C == 0)", "N = 2");
}

#[test]
fn a_self_loop_with_an_update_needs_a_process() {
    with("B -> B +x, A -> C when (x >= 1)").check("[](C == 0)", "holds");
    with("A -> B, B -> B +x, B -> C when (x >= 1000000)").check("[](C == 0)", "N = 1");
    with("A -> B when (x >= 1), B -> B +x").check("[](x == 0)", "holds");
}

#[test]
fn a_cycle_with_updates_needs_a_process() {
    with("A -> B when (y >= 1), B -> C +x, C -> B, A -> D when (x >= 1)").check("[](D == 0)", "holds");
    with("A -> B, B -> C +x, C -> B, C -> D when (x >= 40)").check("[](D == 0)", "N = 1");
    with("A -> B +y, B -> C +x, C -> B, A -> D").check("[](x == 0 || y > 0)", "holds");
}

#[test]
fn slicing_reads_only_top_level_conjuncts() {
    let trap = Trap { inits: "A + B == N; x == 0; y == 0", ..with("B -> C, C -> C, A -> A") };
    trap.check("(B == 0 || A == 0) -> [](C == 0)", "N = 1");
    trap.check("(B == 0 -> [](D == 0)) && [](C == 0)", "N = 1");
    with("A -> B, B -> C, C -> C").check("[](C != 0 -> <>(B != 0))", "N = 1");
    with("A -> B, B -> C, C -> C").check("[]<>(B != 0)", "N = 1");
}

#[test]
fn a_step_that_narrows_options_may_be_what_the_property_sees() {
    with("A -> B, A -> C, B -> C").check("[](B == 0)", "N = 1");
    with("A -> B, B -> C, A -> C when (x >= 1)").check("[](C == 0)", "N = 1");
    with("A -> B, B -> C +x, A -> C").check("[](x == 0)", "N = 1");
    with("A -> B +x, A -> C, B -> C").check("[](x == 0)", "N = 1");
    with("A -> B, A -> C, B -> D, C -> D").check("[](D == 0)", "N = 1");
}

#[test]
fn a_detour_may_break_an_invariant_or_need_another_guard() {
    with("A -> B, B -> C, A -> C, C -> C").check("[](A != 0 -> <>(B != 0))", "N = 1");
    with("A -> B, B -> C, A -> C, C -> C").check("<>(A + C == 0)", "N = 1");
    with("A -> B when (x >= 1), B -> C, A -> C, C -> C").check("<>[](C == 0)", "N = 1");
    with("A -> B, B -> C when (x >= 1), A -> C, C -> C").check("<>[](C == 0)", "N = 1");
    with("A -> B, B -> C, A -> C +x, C -> C").check("<>[](x == 0)", "N = 1");
}

#[test]
fn moments_come_in_either_order_and_conditions_may_pass() {
    with("A -> B, B -> C, C -> D").check("[](B == 0) || [](C == 0)", "N = 1");
    with("A -> B, B -> C, C -> D").check("[](C == 0) || [](B == 0)", "N = 1");
    with("A -> B, B -> C, C -> D").check("[](C != 0 -> [](B == 0))", "N = 2");
    with("A -> B, B -> C, C -> D").check("[](B != 0 -> [](D == 0))", "N = 1");
}

#[test]
fn the_least_parameters_are_sought_over_all_rules() {
    with("A -> B +x, B -> D when (x >= 9), A -> C +y, C -> E when (y >= 4), E -> D").check("[](D == 0)", "N = 4");
}

#[test]
fn a_counterexample_may_need_more_flips_than_there_are_exact_segments() {
    let ladder = "A -> A when (x < 1) +x, A -> A when (x >= 1 && y < 1) +y, A -> A when (y >= 1 && x < 2) +x,\
                  A -> A when (x >= 2 && y < 2) +y, A -> A when (y >= 2 && x < 3) +x, A -> A when (x >= 3 && y < 3) +y,\
                  A -> A when (y >= 3 && x < 4) +x, A -> B when (x >= 4)";
    with(ladder).check("[](B == 0)", "N = 1");
}

#[test]
fn huge_sizes_are_replayed_in_few_steps() {
    Trap { assume: "N > 900000000000", ..with("A -> B +x, B -> C when (x >= N)") }
        .check("[](C < N)", "N = 900000000001");
}

#[test]
fn a_run_that_halts_counts_only_with_stuttering() {
    with("A -> B, B -> C, C -> C").check("<>(C != 0)", "holds");
    Trap { stuttering: true, ..with("A -> B, B -> C, C -> C") }.check("<>(C != 0)", "N = 1");
}

#[test]
fn the_loop_uses_self_loops_that_slicing_dropped() {
    with("A -> B, B -> B, B -> C").check("<>(C != 0)", "N = 1");
    with("A -> B +x, B -> B when (x < N), B -> C").check("<>[](A == 0) -> <>(C != 0)", "holds");
}

#[test]
fn a_rule_that_disables_itself_is_no_loop() {
    with("A -> A when (x < N) +x, A -> B").check("<>(B != 0)", "holds");
}

#[test]
fn a_loop_may_count_for_ever() {
    with("A -> A +x, A -> B").check("<>(B != 0)", "N = 1");
    with("A -> A +x").check("<>(x >= 50)", "holds");
    with("A -> B +x, B -> A").check("<>[](x < 5)", "N = 1");
}

#[test]
fn each_recurring_goal_has_a_configuration_of_its_own() {
    let ring = Trap { assume: "N == 1", ..with("A -> B, B -> C, C -> A, A -> A, B -> B, C -> C, D -> D, E -> E") };
    ring.check("[]<>(A != 0) && []<>(B != 0) -> <>[](C == 0)", "N = 1");
    Trap { stuttering: true, ..ring }.check("[]<>(A != 0) -> <>[](B == 0)", "N = 1");
    ring.check("[]<>(A != 0) && []<>(B != 0) -> []<>(C != 0)", "holds");
}

#[test]
fn a_cycle_without_self_loops_keeps_a_run_going() {
    with("A -> B, B -> A, B -> C").check("<>(C != 0)", "N = 1");
    with("A -> B, C -> D, D -> C").check("<>(E != 0)", "holds");
}

#[test]
fn an_invariant_may_need_processes_to_take_turns() {
    with("A -> B, B -> C, C -> C").check("<>(A + C == 0)", "N = 2");
    with("A -> B, B -> C, C -> D, D -> D").check("<>[](D == N) -> <>(B != 0 && C != 0)", "N = 1");
}

#[test]
fn a_formula_outside_the_fragment_is_unknown_and_named() {
    with("A -> B, B -> B")
        .check("[](A != 0 -> <>(B != 0)) -> <>(C != 0)", "unknown: `[]((A != 0) -> <>(B != 0))` is outside");
}
