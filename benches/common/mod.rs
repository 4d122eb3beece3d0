//! Families of models that grow.

/// A protocol in which each of `phases` rounds of votes on one of `values` follows a quorum in the
/// round before, and in which a process notes how many of `thresholds` ever larger counts it has seen.
pub fn protocol(phases: usize, values: usize, thresholds: usize) -> String {
    let list =
        |count: usize, each: &dyn Fn(usize) -> String, joint| (0..count).map(each).collect::<Vec<_>>().join(joint);
    let rounds = list(
        phases - 1,
        &|i| {
            format!(
                "upon phase == {} and senders(Vote{i}(v)) > (N + T) / 2 {{ broadcast Vote{0}(v); phase = {} }}",
                i + 1,
                i + 2
            )
        },
        "\n    ",
    );
    let last = phases - 1;
    let grades = list(
        thresholds,
        &|i| {
            format!(
                "upon phase == {phases} and grade == {i} and senders(Vote{last}(v)) > (N + T) / 2 + {i} {{ decided = v; grade = {} }}",
                i + 1
            )
        },
        "\n    ",
    );
    format!(
        "protocol Rounds
parameters N, T, F
assume N > 3*T, T >= F
processes N, byzantine F
type Value = {{{}}}
type Phase = {{{}}}
type Grade = {{{}}}
message {}
process {{
  input value: Value
  var phase: Phase = 0
  var grade: Grade = 0
  var decided: Value? = none
  upon phase == 0 {{ broadcast Vote0(value); phase = 1 }}
  for v in Value {{
    {rounds}
    {grades}
  }}
}}
property Agreement: always (none(decided == 0) or none(decided == 1))
property Unanimity: all(value == 0) implies eventually all(decided == 0)
",
        list(values, &|i| i.to_string(), ", "),
        list(phases + 1, &|i| i.to_string(), ", "),
        list(thresholds + 1, &|i| i.to_string(), ", "),
        list(phases, &|i| format!("Vote{i}(Value)"), ", "),
    )
}

/// The automaton of a vote on one of `values` in `phases` rounds after the first. It has
/// `phases * values * values + values` rules, and its locations, counters and guards grow with it.
pub fn automaton(phases: usize, values: usize) -> String {
    let each = |item: &dyn Fn(usize, usize) -> String| -> String {
        (0..=phases).flat_map(|i| (0..values).map(move |v| item(i, v))).collect()
    };
    let rules = |i: usize, v: usize| {
        let send = format!("do {{ x{i}_{v}' == x{i}_{v} + 1; }};\n");
        let Some(before) = i.checked_sub(1) else { return format!("0: V{v} -> L0_{v} when (true) {send}") };
        let step = |from| format!("0: L{before}_{from} -> L{i}_{v} when (2 * (x{before}_{v} + F) > N + T) {send}");
        (0..values).map(step).collect()
    };
    let inputs: Vec<_> = (0..values).map(|v| format!("V{v}")).collect();
    format!(
        "ta Rounds {{ {} parameters N, T, F; assumptions {{ N > 3*T; T >= F; }}
locations {{ {}: [0]; {} }}
inits {{ {} == N - F; {} }}
rules {{ {} }}
specifications {{ Agreement: [](L{phases}_0 == 0 || L{phases}_1 == 0); Reached: [](L{phases}_0 == 0); }} }}",
        each(&|i, v| format!("shared x{i}_{v}; ")),
        inputs.join(": [0]; "),
        each(&|i, v| format!("L{i}_{v}: [0]; ")),
        inputs.join(" + "),
        each(&|i, v| format!("L{i}_{v} == 0; x{i}_{v} == 0; ")),
        each(&rules),
    )
}
