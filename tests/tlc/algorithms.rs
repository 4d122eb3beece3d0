//! Random algorithms in PlusCal, in both of its syntaxes.

use crate::expressions::{ANY, Writer};
use crate::input::Input;
use crate::layout::Page;
use crate::setting::{Processes, Setting};
use crate::specifications::property;
use fastrand::Rng;

struct Author {
    writer: Writer,
    has_braces: bool,
    /// Whether the translator may add labels, so that few are written.
    is_lazy: bool,
    /// The labels of the process so far, and the variables that it can assign.
    labels: Vec<String>,
    variables: Vec<&'static str>,
    /// The variables that the step has assigned.
    assigned: Vec<&'static str>,
    /// Whether this is inside a `with` or a macro, where no label can be.
    is_atomic: bool,
    is_single: bool,
    macros: Vec<&'static str>,
}

pub fn generate(seed: u64) -> Input {
    let mut writer = Writer::new(Page::new(Rng::with_seed(seed)), false);
    // The translator knows no Unicode symbol to be one of its own, so few algorithms have any.
    writer.page.uses_unicode &= writer.page.percent(20);
    let mut setting = Setting::begin(&mut writer);
    let (has_braces, is_lazy) = (writer.page.percent(55), writer.page.percent(50));
    let (labels, variables, assigned, macros) = Default::default();
    let mut author =
        Author { writer, has_braces, is_lazy, labels, variables, assigned, is_atomic: false, is_single: false, macros };
    let (options, is_after) = (author.options(), author.writer.page.percent(30));
    author.writer.page.raw(if is_after { "" } else { &options });
    let has_pc = author.algorithm(&mut setting);
    let Author { mut writer, labels, .. } = author;
    writer.page.raw(if is_after { &options } else { "" });
    if writer.page.percent(30) {
        writer.page.raw("\\* BEGIN TRANSLATION\n\\* END TRANSLATION\n");
    }

    writer.conditions.extend(["p \\in sent".into(), "g = 0".into()]);
    if has_pc {
        let known = labels.iter().map(String::as_str).chain(["Done", "Done", "Lbl_1", "Lbl_2", "l1_"]);
        writer.conditions.extend(known.map(|label| format!("pc [ p ] = \"{label}\"")));
    }
    writer.numbers.push("y[p]".into());
    let is_invariant = if has_pc && writer.page.percent(20) {
        writer.page.raw("Property == Termination");
        false
    } else {
        property(&mut writer)
    };
    if writer.page.percent(10) {
        writer.page.raw("\nIdle(q) == FALSE /\\ UNCHANGED vars\nAlso == \\E q \\in P : worker(q)");
        setting.replacements.push(writer.page.pick(&["l1 <- Idle", "worker <- Idle", "Next <- Also"]).into());
    }
    setting.end(writer, format!("the algorithm with the seed {seed}"), "SPECIFICATION Spec", is_invariant)
}

impl Author {
    fn page(&mut self) -> &mut Page {
        &mut self.writer.page
    }

    /// Words of PlusCal, with those for braces before the `|`. They have one spelling, and a space before each.
    fn say(&mut self, words: &str) {
        let (braces, other) = words.split_once(" | ").unwrap_or((words, words));
        let words = if self.has_braces { braces } else { other };
        self.page().raw(&format!(" {words}"));
    }

    fn say_one_of(&mut self, options: &[&str]) {
        let words = self.page().pick(options);
        self.say(words);
    }

    fn options(&mut self) -> String {
        let mut options = Vec::from_iter(self.is_lazy.then_some("-label"));
        for (chance, group) in [
            (30, &["wf", "-sf", "wfNext", "nof"][..]),
            (10, &["-termination"]),
            (12, &["-labelRoot wf", "noDoneDisjunct", "-version 1.4", "-lineWidth 70"]),
        ] {
            options.extend(self.page().percent(chance).then(|| self.page().pick(group)));
        }
        let between = self.page().pick(&[", ", " "]);
        if options.is_empty() { String::new() } else { format!("(* PlusCal options ({}) *)\n", options.join(between)) }
    }

    /// Gives whether the translation is sure to have `pc`.
    fn algorithm(&mut self, setting: &mut Setting) -> bool {
        let constants = (self.writer.numbers.clone(), self.writer.conditions.clone());
        self.say_one_of(&["(* --algorithm A", "(*****\n--algorithm A", "(* --fair algorithm A"]);
        self.say("{ | ");
        self.say_one_of(&[
            "variables sent = {}, g = 0;",
            "variable sent = {}; g = 0,",
            "variables g \\in {0, 1}, sent = {};",
        ]);
        if self.page().percent(20) {
            self.say("unset;");
            self.writer.conditions.push("unset = defaultInitValue".into());
            setting
                .replacements
                .push(self.page().pick(&["defaultInitValue = defaultInitValue", "defaultInitValue = 0"]).into());
        }
        self.writer.numbers.push("g".into());
        self.writer.conditions.extend(["sent = { }".into(), "Cardinality ( sent ) >= 2".into()]);
        if self.page().percent(40) {
            self.say("\ndefine { | \ndefine");
            self.page().words("Ready ==");
            self.writer.condition(1, ANY);
            self.say_one_of(&["} | end define", "}; | end define;"]);
            self.writer.conditions.push("Ready".into());
        }
        self.define_macros();
        let shared = (self.writer.numbers.clone(), self.writer.conditions.clone());
        let (is_endless, has_single) = (self.page().percent(20), self.page().percent(35));
        let is_first = self.page().percent(40);
        for is_single in if is_first { [true, false] } else { [false, true] } {
            if has_single || !is_single {
                self.is_single = is_single;
                self.process(setting, is_endless);
                (self.writer.numbers, self.writer.conditions) = shared.clone();
            }
        }
        self.say_one_of(&["\n} *)\n | \nend algorithm *)\n", "}\n*****)\n | end algorithm; *)\n"]);
        (self.writer.numbers, self.writer.conditions) = constants;
        !is_endless
    }

    fn define_macros(&mut self) {
        if self.page().percent(50) {
            self.say("\nmacro Put(w, a) { | \nmacro Put(w, a) begin");
            self.say_one_of(&[
                "w := [a |-> a * 2, b |-> 1].a % 3",
                "w := a % 3",
                "if (a > 0) w := 1 | if a > 0 then w := 1 end if",
            ]);
            self.say_one_of(&["} | end macro", "; }; | ; end macro;"]);
            self.macros.push("Put");
        }
        if self.page().percent(40) {
            self.say("\nmacro Wait(c, k) { await | \nmacro Wait(c, k) begin await");
            self.writer.conditions.extend(["c".into(), "c".into()]);
            self.writer.numbers.push("k".into());
            self.writer.condition(2, ANY);
            self.writer.conditions.retain(|known| known != "c");
            self.writer.numbers.pop();
            self.say("} | end macro;");
            self.macros.push("Wait");
        }
    }

    fn process(&mut self, setting: &Setting, is_endless: bool) {
        self.say_one_of(&["\nprocess", "\nfair process", "\nfair process", "\nfair+ process"]);
        self.labels.clear();
        if self.is_single {
            let id = if matches!(setting.processes, Processes::Range | Processes::Numbers) { "0" } else { "\"boss\"" };
            self.say(&format!("(boss = {id}) | boss = {id}"));
            self.variables = vec![self.page().pick(&["z", "z", "x"])];
            self.say(&format!("variable {} = 0;", self.variables[0]));
        } else {
            self.say("(worker \\in P) | worker \\in P");
            self.variables = vec!["x", "y", "y"];
            self.say_one_of(&[
                "variables x = 0, y = 0;",
                "variables x \\in {0, 1}; y = x;",
                "variables y = 0, x = 1 - y,",
            ]);
            self.writer.conditions.extend(setting.tests_of("self").into_iter().chain(["self \\in sent".into()]));
        }
        self.writer.numbers.extend(self.variables.iter().map(|name| name.to_string()));
        self.say("{ | begin");
        if is_endless {
            self.label(2);
            self.say("while (TRUE) | while TRUE do");
            self.is_atomic = self.page().percent(70);
            self.branch(2, 4);
            self.is_atomic = false;
            self.say(" | end while");
        } else {
            self.block(2, 2, true);
        }
        self.say_one_of(&["} | end process", "}; | end process;"]);
    }

    fn label(&mut self, indent: usize) {
        // Two processes can have the same labels, and a label can have the name of a variable.
        let stem = if self.is_single && self.page().percent(50) { "m" } else { "l" };
        let name = if self.page().percent(3) { "g".into() } else { format!("{stem}{}", self.labels.len() + 1) };
        let mark = self.page().pick(&["", "", "", "", "", "", "+", "-"]);
        self.page().line(indent);
        self.say(&format!("{name}:{mark}"));
        self.labels.push(name);
        self.assigned.clear();
    }

    /// Gives whether a step can end in the block.
    fn block(&mut self, depth: usize, indent: usize, mut needs_label: bool) -> bool {
        let (count, mut can_end) = (self.page().rng.usize(1..3 + depth / 2), false);
        for index in 0..count {
            let kind = self.page().rng.u8(..if depth == 0 { 12 } else { 20 });
            let is_loop = kind == 19 && !self.is_atomic;
            let is_needed = (needs_label || is_loop || (kind < 6 && !self.assigned.is_empty())) && !self.page().slips();
            let chance = if is_needed && (!self.is_lazy || self.labels.is_empty()) { 100 } else { 15 };
            if !self.is_atomic && self.page().percent(chance) {
                self.label(indent);
                can_end = true;
            } else if self.page().percent(60) {
                self.page().line(indent + 4);
            }
            needs_label = self.statement(if kind == 19 && !is_loop { 0 } else { kind }, depth, indent + 2);
            can_end |= needs_label;
            let is_last = index + 1 == count || (needs_label && self.is_atomic);
            if !is_last || self.page().percent(50) {
                self.say(";");
            }
            if is_last {
                break;
            }
        }
        can_end
    }

    fn branch(&mut self, depth: usize, indent: usize) -> bool {
        if self.has_braces && self.page().percent(20) {
            let kind = self.page().rng.u8(..12);
            return self.statement(kind, 0, indent);
        }
        self.say("{ | ");
        let can_end = self.block(depth.saturating_sub(1), indent, false);
        self.say("} | ");
        can_end
    }

    fn test(&mut self, before: &str, after: &str) {
        self.say(&format!("{before} ( | {before}"));
        let depth = self.page().rng.usize(..3);
        self.writer.condition(depth, ANY);
        self.say(&format!(") | {after}"));
    }

    /// A variable to assign. Inside a `with`, it is one that the step has not assigned.
    fn target(&mut self) -> Option<&'static str> {
        let free: Vec<_> =
            self.variables.iter().copied().filter(|name| !self.is_atomic || !self.assigned.contains(name)).collect();
        let target = self.page().rng.choice(free);
        self.assigned.extend(target);
        target
    }

    fn assignment(&mut self) {
        let Some(target) = self.target() else { return self.say("skip") };
        if self.macros.contains(&"Put") && self.page().percent(30) {
            self.say(&format!("Put({target},"));
            self.writer.number(1, ANY);
            return self.say(")");
        }
        self.say(&format!("{target} :="));
        self.writer.small(1, 3);
        if !self.is_single && self.page().percent(20) {
            self.say(if target == "x" { "|| y := x" } else { "|| x := y" });
            self.assigned.extend(["x", "y"]);
        }
    }

    /// Gives whether a step can end in the statement.
    fn statement(&mut self, kind: u8, depth: usize, indent: usize) -> bool {
        let mut can_end = false;
        match kind {
            0..=3 => self.assignment(),
            4 | 5 if self.is_atomic && self.assigned.contains(&"shared") => self.say("skip"),
            4 | 5 => {
                let send = if self.is_single { "g := 1" } else { "sent := sent \\cup {self}" };
                self.say_one_of(&[send, send, "g := 1"]);
                self.assigned.push("shared");
            }
            6 if self.macros.contains(&"Wait") => {
                self.say("Wait(");
                self.writer.condition(1, ANY);
                self.say(",");
                self.writer.number(1, ANY);
                self.say(")");
            }
            6 | 7 => {
                self.say_one_of(&["await", "when"]);
                self.writer.condition(2, ANY);
            }
            8..=10 => self.say_one_of(&["skip", "print g", "assert g < 2"]),
            11 => {
                let options = [&self.labels[..], &["Done".into(), "\"Done\"".into()]].concat();
                let target = self.page().pick(&options);
                self.say(&format!("goto {target}"));
                can_end = true;
            }
            12..=14 => {
                self.test("if", "then");
                can_end |= self.branch(depth, indent);
                if !self.has_braces && self.page().percent(25) {
                    self.test("elsif", "then");
                    can_end |= self.branch(depth, indent);
                }
                if self.page().percent(60) {
                    self.say_one_of(&["else", "; else | else"]);
                    can_end |= self.branch(depth, indent);
                }
                self.say(" | end if");
            }
            15 | 16 => {
                for word in &["either", "or", "; (* and *) or | or"][..self.page().rng.usize(2..4)] {
                    self.say(word);
                    can_end |= self.branch(depth, indent);
                }
                self.say(" | end either");
            }
            17 | 18 => {
                let (name, was_atomic) = (self.writer.fresh(), std::mem::replace(&mut self.is_atomic, true));
                let choice = self
                    .page()
                    .pick(&["$ \\in {0, 1}", "$ = g + 1", "$ \\in 0..1, $w = $ + 1;", "$w \\in {g, 2}; $ = $w"])
                    .replace('$', &name);
                self.say(&format!("with ({choice}) | with {choice} do"));
                self.writer.numbers.push(name);
                can_end = self.branch(depth, indent);
                self.writer.numbers.pop();
                self.is_atomic = was_atomic;
                self.say(" | end with");
            }
            _ => {
                self.test("while", "do");
                self.branch(depth, indent);
                self.say(" | end while");
                self.assigned.clear();
            }
        }
        can_end
    }
}
