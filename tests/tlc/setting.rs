//! What stands around the actions of a random module: its processes, its other modules, and the `.cfg`.

use crate::expressions::{ANY, Writer};
use crate::input::{COUNTED, Input, Size};
use std::collections::BTreeMap;

/// How the processes are declared.
#[derive(Clone, Copy, PartialEq)]
pub enum Processes {
    ModelValues,
    Strings,
    Numbers,
    /// `P == 1..N`.
    Range,
    /// `P <- Listed`, from a definition.
    Wrapper,
}

pub struct Setting {
    pub processes: Processes,
    /// Whether there is a set `Bad` of processes, and a parameter `T`.
    has_faults: bool,
    modules: BTreeMap<String, String>,
    /// The modules that follow the main one in its file.
    appendix: String,
    /// The lines of the `.cfg` that are the same at each size.
    pub replacements: Vec<String>,
}

impl Setting {
    /// Writes the head of the main module, and puts what it defines in scope.
    pub fn begin(writer: &mut Writer) -> Setting {
        use Processes::*;
        let processes =
            writer.page.pick(&[ModelValues, ModelValues, ModelValues, Strings, Numbers, Range, Range, Wrapper]);
        let has_faults = processes != Wrapper && writer.page.percent(30);
        let (modules, appendix, replacements) = Default::default();
        let mut setting = Setting { processes, has_faults, modules, appendix, replacements };
        let library = writer.page.percent(50).then(|| setting.library(writer));
        let prose = if writer.page.percent(10) { "Text (* before \" the module.\n" } else { "" };
        writer.page.raw(&format!("{prose}------ MODULE M ------\n"));

        // A standard module that is left out frees its names for the user.
        let own = writer.page.pick(&["", "", "", "", "Integers", "FiniteSets", "Sequences"]);
        let standard =
            ["Integers", "FiniteSets", "Sequences", "TLC"].map(|name| if name == own { "Naturals" } else { name });
        let mut extended: Vec<_> =
            standard.into_iter().filter(|_| !(writer.page.slips() && writer.page.percent(30))).collect();
        extended.extend(library.as_ref().filter(|(_, is_extended, _)| *is_extended).map(|(name, ..)| *name));
        writer.page.words(&format!("EXTENDS {}", extended.join(" , ")));
        writer.page.raw(match own {
            "Integers" => "\nInt == 0..1\n-. a == a + 1",
            "FiniteSets" => "\nCardinality(S) == IF S = {} THEN 2 ELSE 1",
            "Sequences" => "\nLen(s) == s[1]",
            _ => "",
        });
        setting.declare_processes(writer, own != "FiniteSets");
        if let Some(library) = library {
            setting.import(writer, library);
        }
        setting.definitions(writer);
        setting
    }

    fn declare_processes(&mut self, writer: &mut Writer, can_count: bool) {
        writer.page.raw(match (self.processes, self.has_faults) {
            (Processes::Range, false) => "\nCONSTANT N\nP == 1..N",
            (Processes::Range, true) => "\nCONSTANTS N, F, T\nP == 1..N\nBad == (N - F + 1)..N",
            (Processes::Wrapper, _) => "\nCONSTANTS P, p1, p2, p3\nOf1 == {p1}\nOf2 == {p1, p2}\nOf3 == {p1, p2, p3}",
            (_, false) => "\nCONSTANT P",
            (_, true) => "\nCONSTANTS P, Bad, T\nASSUME Bad \\subseteq P",
        });
        let mut assumptions = vec!["P # {}", "\\E p \\in P : TRUE", "Cardinality(P) % 2 = 1", "Cardinality(P) # 2"];
        if self.has_faults {
            writer.page.raw("\nASSUME T \\in Nat");
            writer.conditions.extend(["T > 0".into(), "Bad = {}".into()]);
            assumptions.extend([
                "Cardinality(P) > 2 * T",
                "Cardinality(Bad) <= T",
                "P \\ Bad # {}",
                "Bad # {} => T >= 1",
            ]);
            assumptions.extend([
                "Cardinality(P \\ Bad) >= T",
                "\\E t \\in 0..T : t + 2 = Cardinality(P)",
                "T \\div 2 < Cardinality(P) - 1",
            ]);
        }
        assumptions.retain(|text| can_count || !text.contains("Cardinality"));
        if self.processes == Processes::Range && self.has_faults && writer.page.percent(80) {
            writer.page.raw("\nASSUME F <= N");
        }
        for _ in 0..writer.page.rng.usize(..3) {
            writer.page.line(0);
            writer.page.one_of(&["ASSUME", "ASSUME", "ASSUMPTION", "AXIOM"]);
            writer.page.one_of(&assumptions);
        }
    }

    /// A module of definitions: its name, whether the main one extends it, and whether it has a constant.
    fn library(&mut self, writer: &mut Writer) -> (&'static str, bool, bool) {
        let page = &mut writer.page;
        let (name, has_constant) = (page.pick(&["Lib", "Lib", "Functions", "SequencesExt", "TLAPS"]), page.percent(50));
        let base =
            page.pick(&["EXTENDS Naturals", "LOCAL INSTANCE Naturals", "INSTANCE Naturals", "EXTENDS Naturals, Base"]);
        let constant = if has_constant { "CONSTANT K\nLOCAL Own == K + 1" } else { "LOCAL Own == 2" };
        let origin = if base.contains("Base") { "" } else { "V == 1\n" };
        let text = format!(
            "---- MODULE {name} ----\n{base}\n{constant}\n{origin}W == V + Own\nG(a) == IF 3 \\in Nat THEN a + V ELSE Own\n====\n"
        );
        self.modules
            .extend(base.contains("Base").then(|| ("Base".into(), "---- MODULE Base ----\nV == 0\n====\n".into())));
        if page.percent(20) {
            self.appendix = text;
        } else {
            self.modules.insert(name.into(), text);
        }
        (name, page.percent(35), has_constant)
    }

    fn import(&mut self, writer: &mut Writer, (name, is_extended, has_constant): (&str, bool, bool)) {
        let with = |value: &str| if has_constant { format!(" WITH K <- {value}") } else { String::new() };
        let mut prefixes = Vec::from_iter(is_extended.then_some(""));
        self.replacements
            .extend((is_extended && has_constant).then(|| writer.page.pick(&["K = 1", "K <- Two"]).into()));
        for (prefix, text) in [
            ("", format!("INSTANCE {name}{}", with("2"))),
            ("", format!("LOCAL INSTANCE {name}{}", with("0"))),
            ("I!", format!("I == INSTANCE {name}{}", with("1 + 2"))),
            ("J(1)!", format!("J(k) == INSTANCE {name}{}", with("k"))),
        ] {
            if writer.page.percent(if prefixes.contains(&prefix) { 8 } else { 40 }) {
                writer.page.raw(&format!("\n{text}"));
                prefixes.push(prefix);
            }
        }
        for prefix in &prefixes {
            writer.numbers.extend(["V", "W", "W"].map(|own| format!("{prefix}{own}")));
            writer.unary.push(format!("{prefix}G"));
        }
        let mut options = vec![
            format!("V <- [{name}]Two"),
            format!("Own <- [{name}] Two"),
            format!("V = [{name}] 3"),
            format!("G <- [{name}]Double"),
        ];
        options.extend(
            prefixes
                .contains(&"")
                .then(|| ["V <- Two", "V = 3", "G <- Double", "W = 0"].map(String::from))
                .into_iter()
                .flatten(),
        );
        options.extend(prefixes.contains(&"I!").then(|| "I!V <- Two".into()));
        let count = writer.page.pick(&[0, 1, 1, 2]);
        self.replacements.extend(writer.page.rng.choose_multiple(options, count));
    }

    fn definitions(&mut self, writer: &mut Writer) {
        writer.page.raw("\nTwo == 2\nFew == 0..2\nDouble(a) == a + a\nFirst(a, b) == a");
        if writer.page.percent(15) {
            writer
                .page
                .raw("\n---- MODULE Inner ----\nCONSTANT L\nU == L + Two\n====\nIn == INSTANCE Inner WITH L <- 1");
            writer.numbers.push("In!U".into());
        }
        for index in 0..writer.page.rng.usize(..3) {
            writer.page.line(0);
            let (known, symbol) = (
                writer.numbers.len(),
                writer.page.pick(&["++", "**", "\\oplus", "%%", "|", "&", "\\sqcap", "^^", "--"]),
            );
            let kind = if writer.infix.is_empty() { writer.page.rng.u8(..3) } else { writer.page.rng.u8(..2) };
            let (head, parameters) = match kind {
                0 => (format!("D{index} =="), vec![]),
                1 => (format!("D{index} ( a ) =="), vec!["a"]),
                _ => (format!("a {symbol} b =="), vec!["a", "b", "a", "b"]),
            };
            writer.page.words(&head);
            writer.numbers.extend(parameters.into_iter().map(String::from));
            writer.number(2, ANY);
            writer.numbers.truncate(known);
            match kind {
                0 => writer.numbers.push(format!("D{index}")),
                1 => writer.unary.push(format!("D{index}")),
                _ => writer.infix.push(symbol.into()),
            }
            if kind < 2 && writer.page.percent(25) {
                let replacement = writer.page.pick(if kind == 0 { &["<- Two", "= 1"] } else { &["<- Double", "= 1"] });
                self.replacements.push(format!("D{index} {replacement}"));
            }
        }
        if writer.page.percent(15) {
            self.replacements.push(
                writer
                    .page
                    .pick(&["Nat <- Few", "Nat <- [Naturals]Few", "Nat = {0, 1}", "Int <- Few", "^ <- First"])
                    .into(),
            );
        }
        if writer.page.percent(10) {
            writer.page.raw("\nTHEOREM Plain == ASSUME NEW n \\in Few PROVE n < 3\n<1>1. n \\in Few OBVIOUS\n<1> QED BY <1>1 DEF Few");
        }
        writer.page.raw("\n");
    }

    /// The conditions on the process `p` that the constants allow.
    pub fn tests_of(&self, p: &str) -> Vec<String> {
        self.has_faults.then(|| [format!("{p} \\in Bad"), format!("{p} \\notin Bad")]).into_iter().flatten().collect()
    }

    /// Ends the main module. `behaviour` is how the `.cfg` names its behaviours, and `Property` its property.
    pub fn end(mut self, mut writer: Writer, origin: String, behaviour: &str, is_invariant: bool) -> Input {
        let (page, is_algorithm) = (&mut writer.page, !writer.is_tla);
        let body = page.finish();
        self.modules.insert("M".into(), format!("{body}\n{COUNTED} == TRUE\n======\n{}", self.appendix));
        let (faults, threshold) = (page.rng.i64(..2).rem_euclid(2), page.rng.i64(0..2));
        let (between, keyword) = (
            page.pick(&["\n  ", " ", "\t", "\nCONSTANT ", " \\* a remark\n", " (* = *) "]),
            page.pick(&["CONSTANT", "CONSTANTS"]),
        );
        let extra = page.pick(&["", "", "\nCHECK_DEADLOCK FALSE", "\n(* INVARIANT Other\n *)"]);
        let size = |n: i64| {
            let element = |i| match self.processes {
                Processes::Strings => format!("\"p{i}\""),
                Processes::Numbers => format!("{i}"),
                _ => format!("p{i}"),
            };
            let set = |from: i64| format!("{{{}}}", (from..=n).map(element).collect::<Vec<_>>().join(", "));
            let mut lines = match self.processes {
                Processes::Range => vec![format!("N = {n}")],
                Processes::Wrapper => vec![format!("P <- Of{n}"), "p1 = p1 p2 = p2 p3 = p3".into()],
                _ => vec![format!("P = {}", set(1))],
            };
            if self.has_faults {
                let bad = if self.processes == Processes::Range {
                    format!("F = {faults}")
                } else {
                    format!("Bad = {}", set(n - faults + 1))
                };
                lines.extend([bad, format!("T = {threshold}")]);
            }
            lines.extend(self.replacements.clone());
            let values = [("P", n), ("N", n), ("F", faults), ("Bad", faults), ("T", threshold), ("K", 1)];
            let config = format!("{behaviour}\n{keyword} {}{extra}", lines.join(between));
            Size {
                config,
                values: values.map(|(name, value)| (name.to_owned(), value)).into(),
                other_choices: Vec::new(),
            }
        };
        let sizes = (1..=3).map(size).collect();
        let keyword = page.pick(if is_invariant { &["INVARIANT", "INVARIANTS"] } else { &["PROPERTY", "PROPERTIES"] });
        let properties = vec![("Property".into(), keyword.into())];
        Input { origin, module: "M".into(), modules: self.modules, properties, sizes, is_algorithm, is_small: true }
    }
}
