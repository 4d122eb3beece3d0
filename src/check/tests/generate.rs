//! Writes small random protocols.

use fastrand::Rng;

const MESSAGES: [&str; 3] = ["A(0)", "A(1)", "B"];

pub struct Generator {
    rng: Rng,
    leader: bool,
    crashes: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut rng = Rng::with_seed(seed);
        Generator { leader: rng.u8(..4) == 0, crashes: rng.u8(..3) == 0, rng }
    }

    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.rng.usize(..options.len())]
    }

    fn header(&mut self) -> String {
        let faults = if self.crashes { self.pick(&["crashes F", "byzantine F, crashes 1"]) } else { "byzantine F" };
        let leader = if self.leader { "distinguished boss" } else { "" };
        format!("protocol P parameters N, F assume N >= F, N >= 1 processes N, {faults} {leader}\nmessage A(0..1), B\n")
    }

    fn count(&mut self) -> String {
        let how = self.pick(&["received", "senders"]);
        let what = self.pick(&["A(0)", "A(0)", "A(1)", "A(1)", "B", "A", "A", "A(0), B"]);
        let whose = if self.leader { self.pick(&["", "", " from boss", " except boss"]) } else { "" };
        format!("{how}({what}{whose})")
    }

    fn comparison(&mut self) -> String {
        let (count, relation) = (self.count(), self.pick(&[">=", ">=", ">=", ">", "<", "<=", "==", "!="]));
        let bound = match self.rng.u8(..8) {
            0 => self.count(),
            _ => {
                self.pick(&["0", "1", "1", "2", "F + 1", "N - F", "N / 2", "ceil((N + F) / 3)", "floor(N / 2)"]).into()
            }
        };
        format!("{count} {relation} {bound}")
    }

    fn combined(&mut self, most: u8, atom: fn(&mut Self) -> String) -> String {
        let first = atom(self);
        (0..self.rng.u8(..most))
            .fold(first, |left, _| format!("({left} {} {})", self.pick(&["and", "and", "or"]), atom(self)))
    }

    fn local(&mut self) -> String {
        let boss = if self.leader { "boss" } else { "x" };
        self.pick(&["x", "not x", "y", "not y", "z == 0", "z == 1", "z != 2", "sent(B)", "not sent(A)", boss]).into()
    }

    fn census(&mut self) -> String {
        let (test, including) = (self.combined(2, Self::local), if self.crashes { ", including crashed" } else { "" });
        match self.rng.u8(..8) {
            0 => format!("count({test}) > N / 2"),
            _ => format!("{}({test}{})", self.pick(&["all", "some", "none"]), self.pick(&["", including])),
        }
    }

    fn rule(&mut self) -> String {
        let (local, counts) = (self.local(), self.combined(2, Self::comparison));
        let guard = match self.rng.u8(..12) {
            0..4 => local,
            4 => format!("{local} and {}", self.census()),
            5 => format!("{local} and coin"),
            6 | 7 => counts,
            _ => format!("{local} and {counts}"),
        };
        let mut statement = || match self.rng.u8(..16) {
            0 => self.pick(&["y = false", "z = 0", "y = not y"]).into(),
            1..8 => format!("broadcast {}", self.pick(&MESSAGES)),
            _ => self.pick(&["y = true", "y = true", "if z == 0 { z = 1 }", "z = 2", "x = false"]).to_owned(),
        };
        let body = [statement(), statement()];
        format!("  upon {guard} {{ {} }}\n", body[..self.rng.usize(1..=2)].join("; "))
    }

    /// Any rules, with a safety and a liveness property.
    pub fn protocol(&mut self) -> String {
        let mut text = self.header() + "choice coin: bool\nprocess {\n  input x: bool var y = false var z: 0..2 = 0\n";
        text.extend((0..self.rng.u8(2..6)).map(|_| self.rule()));
        let [p, q, r] = [(); 3].map(|()| self.census());
        let safety = match self.rng.u8(..3) {
            0 => format!("{p} implies always {q}"),
            1 => format!("always (none(y) or {q})"),
            _ => format!("always ({p} implies always ({q} or {r}))"),
        };
        let liveness = match self.rng.u8(..4) {
            0 => format!("{p} implies eventually {r}"),
            1 => format!("always (some(y) implies eventually {r})"),
            2 => format!("eventually always ({p} or {r})"),
            _ => format!("always ({q} implies eventually all(y))"),
        };
        text + &format!("}}\nproperty Safe: {safety}\nproperty Live: {liveness}\n")
    }

    /// Actions that share no variable, so that the process is split into parts.
    pub fn independent(&mut self) -> String {
        self.crashes = false;
        let mut text = self.header() + "process {\n  input x: bool var y = false var z: 0..2 = 0\n";
        let second = self.pick(&["z = 2", "z = 2", "z = 0"]);
        let actions = ["broadcast A(0)", "broadcast A(1)", "broadcast B", "y = true", "if z == 0 { z = 1 }", second];
        for (index, action) in actions.into_iter().enumerate() {
            let (count, bound) = (self.count(), self.pick(&["1", "F + 1", "N - F", "N / 2"]));
            let boss = if self.leader { "boss" } else { "x" };
            let guard = match self.rng.u8(..if index < 2 { 3 } else { 8 }) {
                0 | 1 => self.pick(&["x", "not x", boss]).into(),
                2 => format!("{} {count} >= {bound}", self.pick(&["x or", "x and"])),
                3 => self.comparison(),
                _ => format!("{count} >= {bound}"),
            };
            text += &format!("  upon {guard} {{ {action} }}\n");
        }
        let (p, q) = (self.census(), self.pick(&["none(z == 2)", "some(x and z == 1)", "all(z != 0)"]));
        let safety = format!("{p} implies always ((none(y) or {q}) or all(sent(B)))");
        let liveness =
            format!("always ((some(sent(B)) or {q}) implies eventually {})", self.pick(&["all(y)", "some(y)"]));
        text + &format!("}}\nproperty Safe: {safety}\nproperty Live: {liveness}\n")
    }

    /// Four values, with a count for each and a lower bound on their senders.
    pub fn many_values(&mut self) -> String {
        let mut text = "protocol P parameters N, F processes N, byzantine F message V(0..3)\n".to_owned();
        text += "process { input x: 0..1 var y = false\n";
        let mut guard = format!("senders(V) >= {}", self.pick(&["1", "N - F", "N"]));
        for value in 0..4 {
            text += &format!("  upon {} {{ broadcast V({value}) }}\n", self.pick(&["x == 0", "x == 1", "false"]));
            guard += &format!(" and received(V({value})) {}", self.pick(&["== 0", "== 0", "<= 1", "== 1", "< N / 2"]));
        }
        text + &format!("  upon {guard} {{ y = true }}\n}}\nproperty Safe: some(x == 0) implies always none(y)\n")
    }

    /// A process sends some messages and looks at its own once, so the compiler forgets nothing.
    pub fn single_look(&mut self) -> String {
        let mut text = self.header() + "process {\n  input x: 0..2 var y = false\n";
        for value in 0..3 {
            let sends = MESSAGES.iter().filter(|_| self.rng.bool()).map(|message| format!("broadcast {message} "));
            text += &format!("  upon x == {value} {{ {} }}\n", sends.collect::<String>());
        }
        text += &format!("  upon {} {{ y = true }}\n}}\n", self.combined(4, Self::comparison));
        let premise = format!("count(x == {}) >= {}", self.rng.u8(..3), self.pick(&["0", "1", "N - F"]));
        text + &format!(
            "property Safe: {premise} implies always none(y)\nproperty Live: {premise} implies eventually all(y)\n"
        )
    }
}
