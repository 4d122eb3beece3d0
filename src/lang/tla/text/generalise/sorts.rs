//! Decides what each given is an example of.
//!
//! No verdict rests on these being what the author meant. Each states what is general and what is fixed, and the
//! translation leaves open every use that does not suit a sort.

use super::flow::Uses;
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::options::Breadth;
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::spec::Spec;
use crate::lang::tla::text::constants::{Constants, close, elements, mentions, sets_in, used_as_number, used_as_set};
use crate::lang::tla::text::givens::Givens;
use crate::lang::tla::value::Value;
use crate::source::nearest;
use std::mem::discriminant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Processes,
    /// One of them.
    Process,
    /// A set of sets of them.
    Quorums,
    /// The same, where the user does not want it to be read by size.
    System,
    /// A function from rounds to processes.
    Leaders,
    /// A range of numbers, or the number at which it ends.
    Rounds,
    Values,
    Number,
    Fixed,
}

/// Those that `--sort` can give.
const NAMES: [(&str, Sort); 6] = [
    ("processes", Sort::Processes),
    ("quorum-system", Sort::System),
    ("rounds", Sort::Rounds),
    ("values", Sort::Values),
    ("number", Sort::Number),
    ("fixed", Sort::Fixed),
];

pub(super) struct Sorter<'a> {
    pub spec: &'a Spec,
    pub givens: &'a Givens,
    pub examples: &'a [Option<Value>],
    pub uses: &'a Uses,
    /// Every part of the behaviours and the properties.
    parts: Vec<Expr>,
    pub sorts: Vec<Option<Sort>>,
}

/// The set `S` of an assumption `c \in S`.
pub fn assumed_in(spec: &Spec, c: usize) -> impl Iterator<Item = &Expr> {
    let is_about = move |it: &&Expr| it.op == Op::In && it.args[0].op == Op::Constant(c);
    spec.assumptions.iter().filter(is_about).map(|it| &it.args[1])
}

/// Whether all elements of a set are in some of these constants.
pub fn has_only(set: &Expr, constants: &Constants) -> bool {
    match set.op {
        Op::Constant(c) => constants.contains(&c),
        Op::Union => set.args.iter().all(|part| has_only(part, constants)),
        Op::Intersection => set.args.iter().any(|part| has_only(part, constants)),
        Op::Difference | Op::Filter(_) => has_only(&set.args[0], constants),
        _ => false,
    }
}

/// The set of which an assumption says that it has all members of the members of `c`.
pub fn assumed_base(spec: &Spec, c: usize) -> Option<&Expr> {
    spec.assumptions.iter().find_map(|it| match (&it.op, &it.args[..]) {
        (&Op::Forall(name), [family, body]) if family.op == Op::Constant(c) && body.op == Op::Subset => {
            (body.args[0].op == Op::Bound(name)).then(|| &body.args[1])
        }
        (Op::Subset, [family, all]) if family.op == Op::Constant(c) && all.op == Op::Powerset => Some(&all.args[0]),
        _ => None,
    })
}

pub fn infer(
    spec: &Spec,
    (givens, examples, uses): (&Givens, &[Option<Value>], &Uses),
    overruled: &[String],
    breadth: Breadth,
) -> Result<Vec<Sort>, Problem> {
    let mut parts = Vec::new();
    let checks = spec.checks.iter().flat_map(|check| &check.formula);
    [&spec.init, &spec.next].into_iter().chain(checks).for_each(|root| root.walk(&mut |it| parts.push(it.clone())));
    let mut sorter = Sorter { spec, givens, examples, uses, parts, sorts: vec![None; examples.len()] };
    overruled.iter().try_for_each(|text| sorter.overrule(text))?;
    let chosen = sorter.with(Sort::Values);
    sorter.processes();
    sorter.offices();
    sorter.numbers();
    sorter.rounds_and_values();
    if breadth == Breadth::Values {
        sorter.roles(&chosen);
    }
    let narrowed = |(c, sort): (usize, Option<Sort>)| match (sort.unwrap_or(Sort::Fixed), breadth) {
        (Sort::Rounds, Breadth::Listed | Breadth::Processes) => Sort::Fixed,
        (Sort::Values, _) if breadth != Breadth::Values => Sort::Fixed,
        // Listed processes are plain values, which no unknown process equals.
        (Sort::Leaders | Sort::Process, Breadth::Listed) => Sort::Fixed,
        (_, Breadth::Listed) if givens.0[c].text.is_some() => Sort::Fixed,
        (sort, _) => sort,
    };
    Ok(sorter.sorts.into_iter().enumerate().map(narrowed).collect())
}

impl Sorter<'_> {
    fn overrule(&mut self, text: &str) -> Result<(), Problem> {
        let problem = |message: String| Place::default().problem(format!("--sort {text}: {message}"));
        let (name, word) = text.split_once('=').map_or((text, ""), |(name, word)| (name.trim(), word.trim()));
        let words = || problem(format!("expected NAME= and one of {}", NAMES.map(|(word, _)| word).join(", ")));
        let (_, sort) = NAMES.into_iter().find(|(other, _)| *other == word).ok_or_else(words)?;
        let names = || self.givens.0.iter().map(|it| it.declared.name.as_str());
        let Some(c) = names().position(|other| other == name) else {
            let hint = nearest(name, names()).map(|near| format!("did you mean `{near}`?"));
            return Err(hint.into_iter().fold(problem(format!("nothing lists or declares `{name}`")), Problem::help));
        };
        let fits = match sort {
            Sort::Processes | Sort::Values => self.is_plain_set(c),
            Sort::Rounds => self.is_range(c) || self.is_number(c),
            Sort::Number => self.is_number(c),
            Sort::System => self.is_family(c),
            _ => self.givens.0[c].text.is_some(),
        };
        self.sorts[c] = Some(sort);
        if fits { Ok(()) } else { Err(problem(format!("the value of `{name}` does not suit that"))) }
    }

    pub fn open(&self) -> Vec<usize> {
        (0..self.sorts.len()).filter(|&c| self.sorts[c].is_none()).collect()
    }

    pub fn with(&self, sort: Sort) -> Constants {
        (0..self.sorts.len()).filter(|&c| self.sorts[c] == Some(sort)).collect()
    }

    pub fn is_used(&self, c: usize) -> bool {
        self.parts.iter().any(|part| part.op == Op::Constant(c))
    }

    fn is_family(&self, c: usize) -> bool {
        let members = elements(&self.examples[c]);
        match self.examples[c] {
            Some(_) => !members.is_empty() && members.iter().all(|it| matches!(it, Value::Set(_))),
            None => assumed_base(self.spec, c).is_some(),
        }
    }

    /// Whether it is a set of numbers, of strings or of model values.
    pub fn is_plain_set(&self, c: usize) -> bool {
        match (&self.examples[c], &self.givens.0[c].text) {
            (Some(Value::Set(members)), _) => members.iter().all(|member| {
                matches!(member, Value::Int(_) | Value::Text(_) | Value::Name(_))
                    && discriminant(member) == discriminant(&members[0])
            }),
            (Some(_), _) => false,
            (None, Some(text)) => text.op == Op::Range,
            (None, None) => {
                let mut all = self.parts.iter().chain(&self.spec.assumptions);
                !self.is_family(c) && all.any(|part| used_as_set(part, c))
            }
        }
    }

    /// Whether it can be the natural numbers from one to another.
    pub fn is_range(&self, c: usize) -> bool {
        match elements(&self.examples[c]) {
            _ if self.examples[c].is_none() => self.is_plain_set(c),
            all @ [Value::Int(first @ 0..), .., Value::Int(last)] => last - first + 1 == all.len() as i64,
            all => matches!(all, [Value::Int(0..)]),
        }
    }

    pub fn is_number(&self, c: usize) -> bool {
        let texts = self.givens.0.iter().flat_map(|it| &it.text);
        let is_used_so = |root: &Expr| {
            let mut found = false;
            root.walk(&mut |part| found |= used_as_number(part, c));
            found
        };
        match (&self.examples[c], &self.givens.0[c].text) {
            (None, None) => {
                self.parts.iter().any(|part| used_as_number(part, c))
                    || self.spec.assumptions.iter().chain(texts).any(is_used_so)
            }
            (example, _) => matches!(example, Some(Value::Int(0..))),
        }
    }

    /// Whether the behaviours or the properties name one of its members, which is no number.
    pub fn has_named_member(&self, c: usize) -> bool {
        let is_member = |value: &Value| !matches!(value, Value::Int(_)) && elements(&self.examples[c]).contains(value);
        self.parts.iter().any(|part| match part.op {
            Op::Literal(ref value) => mentions(value, &is_member),
            Op::Constant(other) => {
                other != c && self.examples[other].as_ref().is_some_and(|it| mentions(it, &is_member))
            }
            _ => false,
        })
    }

    /// The set that looks most like processes, and those that overlap it or stand beside it.
    fn processes(&mut self) {
        let unknown = self.open().into_iter().filter(|&c| self.is_family(c) && self.is_used(c));
        let families: Vec<usize> = unknown.chain(self.with(Sort::System)).collect();
        let has_quorums = |c: usize| {
            let is_member = |value: &Value| elements(&self.examples[c]).contains(value);
            families.iter().any(|&family| {
                self.examples[family].as_ref().is_some_and(|it| mentions(it, &is_member))
                    || assumed_base(self.spec, family).is_some_and(|base| sets_in(base).contains(&c))
            })
        };
        let score = |c: usize| {
            let Uses { ordered, indexing, acting, counted, .. } = self.uses;
            let signs = [(indexing, 2), (acting, 2), (counted, 3), (ordered, -3)].into_iter();
            signs.filter(|(set, _)| set.contains(&c)).map(|(_, points)| points).sum::<i32>()
                + 5 * i32::from(has_quorums(c))
        };
        let candidates: Vec<usize> = self.open().into_iter().filter(|&c| self.is_plain_set(c)).collect();
        let mut sets = self.with(Sort::Processes);
        if sets.is_empty() {
            sets.extend(candidates.iter().rev().copied().filter(|&c| score(c) > 0).max_by_key(|&c| score(c)));
        }
        let Some(&main) = sets.first() else { return };
        let kind = |c: usize| elements(&self.examples[c]).first().map(discriminant);
        let fits = |c: &usize| {
            sets.contains(c)
                || (candidates.contains(c)
                    && kind(*c).zip(kind(main)).is_none_or(|(own, other)| own == other)
                    && (self.uses.ordered.contains(&main) || !self.uses.ordered.contains(c)))
        };
        let share = |a: usize, b: usize| {
            let is_shared = |it: &Value| !matches!(it, Value::Int(_)) && elements(&self.examples[b]).contains(it);
            self.is_used(b) && elements(&self.examples[a]).iter().any(is_shared)
        };
        // Tuples of several kinds can have a process and a slot in the same place.
        let is_slot = |c: usize| self.uses.nested.contains(&(main, c)) && !self.uses.nested.contains(&(main, main));
        let mingled = self.uses.mingled.iter().map(|group| group.iter().copied().filter(|&c| !is_slot(c)).collect());
        let mut groups: Vec<Constants> = mingled.collect();
        groups.extend(
            candidates.iter().map(|&a| candidates.iter().copied().filter(|&b| a == b || share(a, b)).collect()),
        );
        let mut assumed = Vec::new();
        self.spec.assumptions.iter().for_each(|root| root.walk(&mut |it| assumed.push(it.clone())));
        for part in assumed.iter().chain(&self.parts) {
            let is_assumed = part.level == Level::Constant && matches!(part.op, Op::Subset | Op::Eq);
            groups.push(if is_assumed { part.args.iter().flat_map(sets_in).collect() } else { sets_in(part) });
        }
        let groups: Vec<Constants> = groups.into_iter().map(|it| it.into_iter().filter(fits).collect()).collect();
        close(&mut sets, &groups);
        sets.into_iter().for_each(|c| self.sorts[c] = Some(Sort::Processes));
    }

    /// The constants that are made of processes.
    fn offices(&mut self) {
        let sets = self.with(Sort::Processes);
        let is_process = |value: &Value| sets.iter().any(|&set| elements(&self.examples[set]).contains(value));
        let is_of_processes = |set: &Expr| has_only(set, &sets);
        let sort = |c: usize| match (&self.examples[c], self.is_family(c)) {
            _ if !self.is_used(c) => None,
            (Some(example), true) => mentions(example, &is_process).then_some(Sort::Quorums),
            (None, true) => assumed_base(self.spec, c).filter(|it| is_of_processes(it)).map(|_| Sort::Quorums),
            _ if assumed_in(self.spec, c).any(is_of_processes) => Some(Sort::Process),
            (None, _) => assumed_in(self.spec, c)
                .any(|set| set.op == Op::Functions && is_of_processes(&set.args[1]))
                .then_some(Sort::Leaders),
            (Some(Value::Map(table)), _) => {
                let is_entry =
                    |(round, leader): &(Value, Value)| matches!(round, Value::Int(0..)) && is_process(leader);
                (!table.is_empty() && table.iter().all(is_entry) && self.is_used_for_leaders(c, &sets))
                    .then_some(Sort::Leaders)
            }
            // A name that stands for itself is one particular process.
            (Some(Value::Name(own)), _) if **own == self.givens.0[c].declared.name => None,
            (Some(example), _) => (is_process(example) && !matches!(example, Value::Int(_))).then_some(Sort::Process),
        };
        let found: Vec<_> = self.open().into_iter().map(|c| (c, sort(c))).collect();
        found.into_iter().for_each(|(c, sort)| self.sorts[c] = sort);
    }

    /// Whether a declared function is only ever applied, and to no process, and its values are only compared with
    /// processes. Nothing can then depend on how far its domain goes.
    fn is_used_for_leaders(&self, c: usize, sets: &Constants) -> bool {
        let meets = |pair: &Constants| pair.contains(&c) && !pair.is_disjoint(sets);
        let count = |test: &dyn Fn(&Expr) -> bool| self.parts.iter().filter(|part| test(part)).count();
        let is_it = |part: &Expr| part.op == Op::Constant(c);
        let is_in_another = self.givens.0.iter().flat_map(|it| &it.text).any(|text| text.constants().contains(&c));
        // Under the name of its definition it would keep its values.
        let place = self.givens.0[c].text.as_ref().map(|text| text.place);
        let is_written_out = count(&|part| Some(part.place) == place && !is_it(part)) > 0;
        self.givens.0[c].is_declared
            && !is_in_another
            && !is_written_out
            && count(&is_it) == count(&|part| part.op == Op::Apply && is_it(&part.args[0]))
            && sets.iter().all(|&set| !self.uses.applied.contains(&(c, set)))
            && self.uses.equated.iter().any(meets)
            && !self.uses.ordered.contains(&c)
    }

    /// The numbers that count processes or bound a count, and those that an assumption ties to them.
    fn numbers(&mut self) {
        let numbers: Constants = self.open().into_iter().filter(|&c| self.is_number(c)).collect();
        let sets = self.with(Sort::Processes);
        let mut tied = &(&(&self.uses.thresholds & &numbers) | &sets) | &self.with(Sort::Number);
        tied.extend(
            sets.iter().flat_map(|&c| &self.givens.0[c].text).filter(|it| it.op == Op::Range).flat_map(Expr::constants),
        );
        let group =
            |it: &Expr| it.constants().into_iter().filter(|c| numbers.contains(c) || sets.contains(c)).collect();
        close(&mut tied, &Vec::from_iter(self.spec.assumptions.iter().map(group)));
        (&tied & &numbers).into_iter().for_each(|c| self.sorts[c] = Some(Sort::Number));
    }
}
