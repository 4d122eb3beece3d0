//! Random small automata and properties, as .ta text.

use fastrand::Rng;

pub struct Generator {
    rng: Rng,
    locations: usize,
    /// Whether there are resets, decrements, and guards that can rise and fall.
    is_wild: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        Generator { locations: rng.usize(3..=5), rng, is_wild: false }
    }

    pub fn not_monotone(seed: u64) -> Self {
        Generator { is_wild: true, ..Generator::new(!seed) }
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.rng.usize(..choices.len())]
    }

    fn location(&mut self) -> String {
        format!("L{}", self.rng.usize(..self.locations))
    }

    fn threshold(&mut self) -> String {
        if self.is_wild && self.rng.u8(..3) == 0 {
            let (a, b) = (self.location(), self.location());
            let shapes = ["A == 0", "A != 0", "A + B >= N - T", "A > B", "x > y", "x == y", "A <= x", "x - y < T"];
            return self.pick(&shapes).replace('A', &a).replace('B', &b);
        }
        let counters = self.pick(&["x", "x", "y", "y", "x + y", "2*x", "x + 2*y", "x + k", "y - k"]);
        let relation = self.pick(&[">=", ">=", ">=", ">", "<", "<", "<=", "==", "!="]);
        let bound = self.pick(&[
            "1",
            "1",
            "2",
            "3",
            "N",
            "T",
            "T + 1",
            "N - T",
            "N - 1",
            "(N + T) / 2",
            "2 * ((T - N) / 2) + 3",
        ]);
        format!("{counters} {relation} {bound}")
    }

    /// Few thresholds are shared among the guards, as in real models.
    fn guard(&mut self, thresholds: &[String]) -> String {
        let [a, b, c] = [(); 3].map(|()| &thresholds[self.rng.usize(..thresholds.len())]);
        match self.rng.usize(..12) {
            0..=3 => "true".into(),
            4..=7 => a.clone(),
            8 => format!("!({a})"),
            9 => format!("{a} && {b}"),
            10 => format!("{a} || {b}"),
            _ => format!("{a} && ({b} || !({c}))"),
        }
    }

    fn rules(&mut self) -> String {
        let thresholds: Vec<_> = (0..self.rng.usize(2..=4)).map(|_| self.threshold()).collect();
        let cycles = self.rng.bool();
        let mut rules = Vec::new();
        for _ in 0..self.rng.usize(3..=8) {
            let (a, b) = (self.rng.usize(..self.locations), self.rng.usize(..self.locations));
            let (from, to) = if cycles && self.rng.u8(..3) == 0 { (a.max(b), a.min(b)) } else { (a.min(b), a.max(b)) };
            let update = self.pick(&[
                "",
                "",
                "",
                "x' == x + 1",
                "x' == x + 1",
                "y' == y + 1",
                "x' == x + 2",
                "x' == x + 1; y' == y + 1",
            ]);
            let others = [
                "x' == 0",
                "x' == x - 1",
                "x' == 0; y' == y + 1",
                "x' == y; y' == x",
                "y' == (N + T) / 2",
                "y' == x - T",
            ];
            let update = if self.is_wild && self.rng.u8(..3) == 0 { self.pick(&others) } else { update };
            rules.push((from, to, self.guard(&thresholds), update));
        }
        // Copies of rules from another source make locations that cover each other, and detours.
        if self.rng.u8(..3) == 0 {
            let (from, like) = (self.rng.usize(..2), self.rng.usize(1..self.locations));
            for (_, to, guard, update) in rules.clone().into_iter().filter(|rule| rule.0 == like) {
                let guard = if self.rng.u8(..4) == 0 { format!("({guard}) && {}", thresholds[0]) } else { guard };
                rules.push((from, to, guard, if self.rng.u8(..6) == 0 { "y' == y + 1" } else { update }));
            }
            rules.push((from, like, self.guard(&thresholds), self.pick(&["", "", "", "x' == x + 1"])));
        }
        let idle = self.pick(&["none", "some", "all"]);
        for location in 0..self.locations {
            if idle == "all" || (idle == "some" && self.rng.bool()) {
                rules.push((
                    location,
                    location,
                    if self.rng.u8(..5) == 0 { self.guard(&thresholds) } else { "true".into() },
                    "",
                ));
            }
        }
        rules
            .iter()
            .map(|(from, to, guard, update)| format!("    0: L{from} -> L{to} when ({guard}) do {{ {update} }};\n"))
            .collect()
    }

    fn state(&mut self) -> String {
        let [a, b] = [(); 2].map(|()| self.location());
        match self.rng.usize(..16) {
            0..=3 => format!("({a} == 0)"),
            4..=7 => format!("({a} != 0)"),
            8 => format!("({a} == 0 && {b} == 0)"),
            9 => format!("({a} != 0 || {b} != 0)"),
            10 => format!("({a} == 0 || {b} == 0)"),
            11 => format!("({a} != 0 && {b} != 0)"),
            12 => format!("({a} {})", self.pick(&["< 2", "== N", "!= 2", "<= T", "< x"])),
            13 => format!("({})", self.threshold()),
            _ => format!("({} || {a} == 0)", self.threshold()),
        }
    }

    /// Fills a shape: each `p` is a new state formula, and each `e` says that a late location is empty.
    fn formula(&mut self, shape: &str) -> String {
        let fill = |c| match c {
            'p' => self.state(),
            'e' => format!("(L{} == 0)", self.rng.usize(2..self.locations)),
            c => c.to_string(),
        };
        shape.chars().map(fill).collect()
    }

    /// An automaton with two safety properties, and then two liveness properties.
    pub fn automaton(&mut self) -> String {
        const SAFETY: [&str; 10] = [
            "[]e",
            "[]p",
            "[](e || e)",
            "p -> []e",
            "[](p -> []e)",
            "[](p -> []p)",
            "[]e || []p",
            "<>p -> []e",
            "[]e && []p",
            "[](e || [](p || []e))",
        ];
        const LIVENESS: [&str; 14] = [
            "<>p",
            "<>[]p -> <>p",
            "[]<>p -> <>p",
            "<>[]p -> [](p -> <>p)",
            "[](p -> <>p)",
            "<>[]p",
            "[]<>p",
            "<>[]p -> <>[]p",
            "[]<>p && []<>p -> <>p",
            "[]<>p -> <>[]p",
            "[]p -> []e",
            "<>p && []p",
            "[]<>p && []<>p -> <>[]p",
            "<>[]p -> (p -> <>(p || []p))",
        ];
        let locations: String = (0..self.locations).map(|i| format!("L{i}; ")).collect();
        let empty: String = (2..self.locations).map(|i| format!("L{i} == 0; ")).collect();
        let assumption = self.pick(&["N >= 1", "N > T", "N > 2*T", "N > T; T >= 1", "N >= 2; T <= 2"]);
        let start = self.pick(&["L0 + L1 == N", "L0 == N; L1 == 0", "L0 == N - T; L1 == T", "L0 + L1 == N - T"]);
        let counters = self.pick(&[
            "x == 0; y == 0; k == 0",
            "x == 0; y == 0; k == 0",
            "x == 0; y == 0; k <= 1",
            "x == 0; k == 1",
            "x <= 1; y == T; k == 0",
        ]);
        let rules = self.rules();
        let shapes = [&SAFETY[..], &SAFETY, &LIVENESS, &LIVENESS].map(|shapes| self.pick(shapes));
        let properties: String =
            shapes.iter().enumerate().map(|(i, shape)| format!("    p{i}: {};\n", self.formula(shape))).collect();
        format!(
            "ta Random {{\n  shared x, y, k; parameters N, T; assume {{ {assumption}; }}\n  locations {{ {locations}}}\n  \
             inits {{ {start}; {empty}{counters}; }}\n  rules {{\n{rules}  }}\n  spec {{\n{properties}  }}\n}}\n"
        )
    }
}
