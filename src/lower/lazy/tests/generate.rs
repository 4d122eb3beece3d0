//! Random protocols with rounds, values and blocks.

use crate::lang::tav;
use crate::lower::lazy::Subject;
use crate::source::{Error, Source};
use crate::system::value::Sizes;
use fastrand::Rng;
use std::collections::BTreeSet;

pub fn read(text: &str, sizes: Sizes) -> Result<Subject, Error> {
    let source = Source::new("random.tav", text);
    Subject::new(tav::read(&source, sizes, &BTreeSet::new(), None)?.system, source.into())
}

/// A text that has passed its checks, with one property.
pub fn protocol(rng: &mut Rng, sizes: Sizes) -> (String, Subject) {
    loop {
        let text = Generator::new(rng.fork()).protocol();
        if let Ok(subject) = read(&text, sizes) {
            return (text, subject);
        }
    }
}

struct Generator {
    rng: Rng,
    /// What `Value` is.
    kind: &'static str,
    /// How the leader is written, with `@` for a round.
    leader: Option<&'static str>,
    has_log: bool,
    /// The terms that are in scope. Only a process has `round` and its other variables.
    rounds: Vec<String>,
    values: Vec<String>,
    names: usize,
}

impl Generator {
    fn new(mut rng: Rng) -> Generator {
        let kind = ["values", "values", "values", "{0, 1}", "blocks", "blocks"][rng.usize(..6)];
        let leader = [None, None, Some("leader(@)"), Some("leader(@)"), Some("leader")][rng.usize(..5)];
        Generator { kind, leader, has_log: rng.u8(..6) == 0, rng, rounds: Vec::new(), values: Vec::new(), names: 0 }
    }

    /// One of the templates, with each placeholder filled in afresh.
    fn any(&mut self, templates: &[&str]) -> String {
        let template = templates[self.rng.usize(..templates.len())];
        let mut parts = template.split('$');
        let head = parts.next().unwrap().to_owned();
        parts.fold(head, |text, part| text + &self.fill(part.as_bytes()[0]) + &part[1..])
    }

    fn among(&mut self, terms: Vec<String>) -> String {
        self.rng.choice(terms).unwrap()
    }

    fn fill(&mut self, placeholder: u8) -> String {
        let has_blocks = self.kind == "blocks";
        match placeholder {
            // A round: plain, in any form, and perhaps outside its sort.
            b'r' if self.rounds.is_empty() => "0".into(),
            b'r' => self.among(self.rounds.clone()),
            b'R' => self.any(&["$r", "$r", "$r", "$r", "$r", "$r", "$r + 1", "$r + 1", "0", "1"]),
            b'O' if has_blocks => self.any(&["$R", "$R", "mark", "$v.round", "$v.round", "$v.parent.round"]),
            b'O' => self.any(&["$R", "$R", "$R", "mark", "mark", "$r - 1", "$r + 2"]),
            // A value: plain, in any form, and perhaps `none`.
            b'v' => self.among(self.values.clone()),
            b'V' if has_blocks => self.any(&["$v", "$v", "$v", "$v.parent"]),
            b'V' => self.any(&["$v", "$v", "$v", "$v", "wish", "wish", "coin($r)"]),
            b'W' if self.has_log && self.rng.bool() => self.any(&["log($R)"]),
            b'W' => self.any(&["$V", "$V", "held", "held", "none"]),
            b'<' => self.any(&["<", "<=", ">", ">=", "==", "!="]),
            b'=' => self.any(&["==", "!="]),
            b'n' => self.any(&["1", "1", "2", "F + 1", "N - F", "N - F", "(N + 1) / 2"]),
            b'l' => self.any(&[&self.leader.unwrap_or("leader").replace('@', "$R")]),
            b'm' => self.any(&["A($R, $V)", "A($R, $V)", "B($R, $W)", "B($r, $v)", "C($R, mark)"]),
            b'p' => self.pattern(),
            b'c' if self.leader.is_some() && self.rng.u8(..3) == 0 => {
                self.any(&["received($p from $l)", "senders($p from $l)", "senders($p except $l)"])
            }
            b'c' => self.any(&["received($p)", "received($p)", "senders($p)", "senders($p, $p)"]),
            b't' => self.any(&["$o", "$o", "$o", "sent($p)", "sent($p)", "not sent($p)", "($t and $t)"]),
            b'o' => self.own(),
            b'g' => self.guard(),
            b's' => self.statement(),
            _ => panic!("{}", placeholder as char),
        }
    }

    /// Fills a template in which `#` is one more round or value.
    fn binding(&mut self, is_round: bool, templates: &[&str]) -> String {
        self.names += 1;
        let (name, outer) = (format!("x{}", self.names), (self.rounds.clone(), self.values.clone()));
        if is_round { &mut self.rounds } else { &mut self.values }.extend([name.clone(), name.clone()]);
        let template = templates[self.rng.usize(..templates.len())].replace('#', &name);
        let text = self.any(&[&template]);
        (self.rounds, self.values) = outer;
        text
    }

    fn pattern(&mut self) -> String {
        match self.rng.u8(..12) {
            0 => self.binding(true, &["A(#, _) where # $< $r", "C($r, #) where # $< $r", "A(#, $v) where # $< mark"]),
            1 => self.binding(false, &["A($r, #) where # $= $v", "A(_, #) where # $= held"]),
            2..6 => self.any(&["A($R, _)", "B($R, _)", "A(_, $V)", "C($r, _)", "A($r - 1, $V)", "B"]),
            _ => self.any(&["$m"]),
        }
    }

    /// A condition on the variables of one process.
    fn own(&mut self) -> String {
        match self.rng.u8(..8) {
            0 | 1 if self.kind == "blocks" => self.any(&[
                "extends($V, $V)",
                "not extends($V, $V)",
                "extends($V, wish)",
                "(v.parent != genesis and extends(v, v.parent))",
                "$v.round == $v.parent.round + 1",
            ]),
            2 if self.leader.is_some() => self.any(&["$l", "$l", "not $l"]),
            0..5 => self.any(&["$O $< $O", "$r $< round", "$r $< mark"]),
            _ => self.any(&["$V $= $W", "held $= $v", "decided == none", "$W $= held"]),
        }
    }

    fn guard(&mut self) -> String {
        match self.rng.u8(..28) {
            24 | 25 => self.any(&[
                "(received(A($r, $v)) >= 1 and received(A($r, $v)) == 0)",
                "(senders(A($r, _)) >= $n and received(A($r, $v)) < $n)",
                "(received(A(r, _)) >= $n and received(A(r, v)) < $n)",
                "count(sent(A($r, $v))) > count(sent(A($r, $v)))",
            ]),
            26 => self.binding(true, &["(r > 0 and forall # in Round where 0 < # and # < r: $g)"]),
            0..7 => self.any(&["$c >= $n"]),
            7..10 => self.any(&["$c < $n", "$c == 0", "$c + $c >= $n", "$c > $c", "($c >= $n and $c < $n)"]),
            10..16 => self.any(&["$t"]),
            16 | 17 => {
                self.binding(true, &["(forall # in Round where # $< $r: $g)", "(exists # in Round: # $< $r and $g)"])
            }
            18 => self.binding(false, &["(forall # in Value where # $= $v: $g)", "(exists # in Value: $g and $g)"]),
            19 => self.any(&["some($t)", "none($t)", "all($t)", "count($t) $< $n"]),
            20 if self.leader.is_some() => self.any(&["faulty($l)", "not faulty($l)"]),
            20 | 21 => self.any(&["valid($V)", "not valid($V)"]),
            _ => self.any(&["($g or $g)", "not ($g)"]),
        }
    }

    fn statement(&mut self) -> String {
        match self.rng.u8(..14) {
            0..5 => self.any(&["broadcast $m"]),
            5 | 6 if self.has_log => self.any(&["log($R) = $W"]),
            5..9 => self.any(&["round = round + 1", "round = $r", "mark = $R", "mark = max(mark, $r)"]),
            9..12 => self.any(&["held = $V", "held = $W", "wish = $V", "held = if $o then $v else held"]),
            _ => self.any(&["if $g { $s }", "if $o { $s } else { $s }", "if r > 0 { broadcast A(r - 1, $V) }"]),
        }
    }

    fn property(&mut self) -> String {
        (self.rounds, self.values) = (Vec::new(), vec!["v".into()]);
        let same = if self.kind == "blocks" { "(extends(v, w) or extends(w, v))" } else { "v == w" };
        let agreement = format!(
            "property P: always forall v, w in Value: some(decided == v) and some(decided == w) implies {same}"
        );
        match self.rng.u8(..10) {
            0..4 => agreement,
            4 => agreement.replace("decided == v", "sent(B(_, v))").replace("decided == w", "sent(B(_, w))"),
            5 => self.any(&[
                "property P: forall v in Value: all(wish == v) implies always all(decided == none or decided == v)",
                "property P: always forall v in Value: some(decided == v) implies some($t)",
                "property P: always none(decided != none)",
            ]),
            _ => {
                (self.rounds, self.values) = (vec!["r".into(), "s".into()], vec!["v".into(), "w".into()]);
                self.any(&[
                    "property P: always forall r, s in Round, v, w in Value: r $< s and some($t) implies none($t)",
                    "property P: always forall r, s in Round, v, w in Value: count($t) $< $n or some($t)",
                    "property P: forall r, s in Round, v, w in Value: always (some($t) implies always none($t))",
                    "property P: always forall r in Round, v in Value: exists s in Round, w in Value: count($t) <= count($t)",
                    "witness P: eventually exists r, s in Round, v, w in Value: r $< s and some($t) and some($t)",
                ])
            }
        }
    }

    fn protocol(mut self) -> String {
        (self.rounds, self.values) = (vec!["r".into(), "round".into()], vec!["v".into()]);
        let mut rules = vec![self.any(&[
            "upon not sent(A(round, _)) { broadcast A(round, $V) }",
            "upon $t { broadcast A($r, $V); $s }",
            "upon true { $s; broadcast $m }",
        ])];
        for _ in 0..self.rng.usize(2..4) {
            rules.push(self.any(&["upon $g { $s }", "upon $g { $s; $s }", "upon $g and $g { $s; $s }"]));
        }
        rules.push(self.any(&[
            "upon decided == none and received(A($r, v)) >= $n { decided = v }",
            "upon $c >= $n and $g { decided = $V; $s }",
            "upon exists y in Round: received(A(y, v)) >= $n and y $< $r { decided = v }",
            "upon $g { if received(A($r, v)) >= $n { decided = v }; $s }",
        ]));
        let rules = rules.join("\n    ");
        let faults = self.any(&["", ", byzantine F", ", byzantine F", ", crashes F"]);
        let leader = self.leader.map_or(String::new(), |it| format!("distinguished {}", it.replace('@', "Round")));
        let wish = if self.kind == "blocks" { "var wish: Value = genesis" } else { "input wish: Value" };
        let log = if self.has_log { "var log(Round): Value? = none" } else { "" };
        let (kind, property) = (self.kind, self.property());
        format!(
            "protocol Random parameters N, F assume N > F processes N{faults}
type Round = rounds type Value = {kind} {leader}
choice coin(Round): Value choice valid(Value): bool
message A(Round, Value), B(Round, Value?), C(Round, Round?)
process {{
  {wish} var round: Round = 0 var mark: Round? = none var held: Value? = none var decided: Value? = none {log}
  for r in Round, v in Value {{
    {rules}
  }}
}}
{property}"
        )
    }
}
