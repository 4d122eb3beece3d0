//! Takes the model's values for an example.
//!
//! `flow` sees what the givens are used for, and `sorts` and `data` decide what they are. Here each becomes a constant of that
//! sort, with `processes` for those that are made of processes, or gets its text back.

mod bare;
mod data;
mod flow;
mod frozen;
mod inputs;
mod leader;
mod named;
mod processes;
mod quorums;
mod sorts;
mod structure;
mod systems;

use super::constants::{Constants, allows_negatives, each_expr, elements, listed_in, name_parameters, sets_in};
use super::givens::{Given, Givens};
use super::regions::regions;
use crate::lang::tla::expr::{Expr, Op};
use crate::lang::tla::options::Breadth;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::spec::{Constant, Spec};
use crate::lang::tla::value::Value;
use crate::system::extent::Fixed;
use quorums::Family;
use sorts::Sort;

/// The last round, and the number of values, where the model has no example.
const USUAL_LAST_ROUND: i64 = 2;
const USUAL_VALUES: usize = 2;

struct Generaliser<'a> {
    spec: &'a mut Spec,
    givens: Givens,
    examples: Vec<Option<Value>>,
    sorts: Vec<Sort>,
    kinds: Vec<Constant>,
    /// What takes the place of a constant. Such a text has only constants that stay.
    images: Vec<Option<Expr>>,
    /// Those whose values have gone into an image.
    kept: Constants,
}

/// `sizes` are the names that the specification gives the sizes of sets.
pub fn generalise(
    spec: &mut Spec,
    mut givens: Givens,
    sizes: &[(String, usize)],
    overruled: &[String],
    breadth: Breadth,
) -> Result<(), Problem> {
    frozen::write_out(spec, &givens);
    let bare = bare::unite(spec, &mut givens);
    for given in givens.0.iter_mut().filter(|given| given.declared.name.is_empty()) {
        let place = given.declared.place;
        given.declared.name = spec.files[place.file].text[place.span()].split_whitespace().collect();
    }
    let examples: Vec<_> = givens.0.iter().map(|given| givens.example(spec, given.text.as_ref()?)).collect();
    let uses = flow::uses(spec);
    let sorts = sorts::infer(spec, (&givens, &examples, &uses), overruled, breadth)?;
    if let Some(list) = bare.filter(|&c| sorts[c] != Sort::Fixed).and_then(|c| givens.0[c].text.as_ref()) {
        let words = Vec::from_iter(spec.files[list.place.file].text[list.place.span()].split_whitespace());
        spec.caveats.push(format!("each {} in the text is the same set", words.join(" ")));
    }
    let has_processes = sorts.contains(&Sort::Processes);
    let by_use =
        (!has_processes).then(|| sorts::infer(spec, (&givens, &examples, &uses), &[], Breadth::Values)).transpose()?;
    for (given, sort) in givens.0.iter().zip(&sorts).filter(|(it, sort)| it.is_declared || **sort != Sort::Fixed) {
        tracing::info!(?breadth, "{} is {}", given.declared.name, format!("{sort:?}").to_lowercase());
    }
    let (kinds, images) = (examples.iter().map(|_| Constant::Fixed).collect(), vec![None; examples.len()]);
    let mut this = Generaliser { spec, givens, examples, sorts, kinds, images, kept: Constants::new() };
    this.rounds();
    this.values();
    let families = this.processes()?;
    this.check_example()?;
    this.frozen_leader();
    this.keep_numbered(&uses);
    this.inputs();
    this.substitute(&families)?;
    this.name_processes(breadth)?;
    by_use.iter().for_each(|by_use| this.listed_processes(by_use));
    this.finish(sizes)
}

impl Generaliser<'_> {
    fn with(&self, sort: Sort) -> Vec<usize> {
        (0..self.sorts.len()).filter(|&c| self.sorts[c] == sort).collect()
    }

    fn constant(&self, c: usize) -> Expr {
        Expr::new(Op::Constant(c), [], self.givens.0[c].declared.place)
    }

    /// Adds a constant that the text does not declare.
    fn add(&mut self, given: Given, sort: Sort, kind: Constant, example: Option<Value>) -> usize {
        self.givens.0.push(given);
        self.sorts.push(sort);
        self.kinds.push(kind);
        self.examples.push(example);
        self.images.push(None);
        self.sorts.len() - 1
    }

    /// Fails on an assumption that is false of the example.
    fn check_each<'e>(&self, mut assumptions: impl Iterator<Item = &'e Expr>) -> Result<(), Problem> {
        let broken = assumptions.find(|it| self.givens.example(self.spec, it) == Some(Value::Bool(false)));
        broken.map_or(Ok(()), |it| Err(it.problem("this assumption is false").help("check the constants in the .cfg")))
    }

    /// A proof does not read what is assumed of the rounds and the values, and covers those that are like the
    /// example. If the example breaks an assumption, those may be none that the text allows.
    fn check_example(&self) -> Result<(), Problem> {
        let has = |it: &Expr, sort: Sort| it.constants().into_iter().any(|c| self.sorts[c] == sort);
        self.check_each(self.spec.assumptions.iter().filter(|it| has(it, Sort::Values) || has(it, Sort::Rounds)))
    }

    fn number(&self, c: usize, number: i64) -> Expr {
        Expr::literal(Value::Int(number), self.givens.0[c].declared.place)
    }

    /// Makes one constant the last round. A number that ends the range of rounds follows that.
    fn rounds(&mut self) {
        let all = self.with(Sort::Rounds);
        let Some(&c) = all.first() else { return };
        all[1..].iter().for_each(|&other| self.sorts[other] = Sort::Fixed);
        let as_number = |value: Option<&Value>| if let Some(Value::Int(number)) = value { Some(*number) } else { None };
        let range = self.givens.0[c].text.clone().filter(|text| text.op == Op::Range);
        let is_set = range.is_some() || !elements(&self.examples[c]).is_empty() || self.is_set_in_the_text(c);
        let first = range.as_ref().and_then(|range| self.givens.example(self.spec, &range.args[0]));
        let start = range.iter().flat_map(|range| range.args[0].constants());
        self.kept.extend(start);
        // The first round keeps its value, so it must not move with the last.
        let end = range.as_ref().and_then(|range| shifted(&range.args[1]));
        let slides = end.is_some_and(|(end, _)| self.kept.contains(&end));
        if range.is_some() && (first.is_none() || slides || self.kept.iter().any(|&it| self.sorts[it] != Sort::Fixed)) {
            self.sorts[c] = Sort::Fixed;
            return;
        }
        let least = as_number(first.as_ref().or(elements(&self.examples[c]).first())).unwrap_or(0);
        let example = as_number(elements(&self.examples[c]).last().or(self.examples[c].as_ref()));
        let (last, mut own, mut own_shift) = (self.constant(c), c, 0);
        if let Some((end, shift)) = end {
            let moved = self.constant(end).with(Op::Minus, [self.number(c, shift)]);
            (own, self.sorts[end], self.images[end]) = (end, Sort::Rounds, Some(moved).filter(|_| shift != 0));
            own_shift = shift;
        }
        let last = if own == c { last } else { self.constant(own) };
        let is_apart = |text: &Expr| text.op == Op::Range && !text.constants().contains(&own);
        if self.with(Sort::Fixed).into_iter().flat_map(|other| &self.givens.0[other].text).any(is_apart) {
            self.spec.caveats.push(format!("the rounds are those of {}", self.givens.0[c].declared.name));
        }
        if is_set && self.givens.0[c].text.is_none() {
            self.spec.caveats.push(format!("{} is a range of numbers from 0", self.givens.0[c].declared.name));
        }
        self.images[c] = is_set.then(|| self.number(c, least).with(Op::Range, [last]));
        self.kinds[own] = Constant::LastRound {
            least,
            example: example.unwrap_or(least + USUAL_LAST_ROUND),
            names_set: is_set && own == c,
            shift: own_shift,
        };
    }

    fn is_set_in_the_text(&self, c: usize) -> bool {
        let mut found = false;
        for root in [&self.spec.init, &self.spec.next] {
            root.walk(&mut |part| found |= super::constants::used_as_set(part, c));
        }
        found
    }

    fn values(&mut self) {
        let (invented, listed): (Vec<_>, Vec<_>) =
            self.with(Sort::Values).into_iter().partition(|&c| elements(&self.examples[c]).is_empty());
        let is_apart = |(at, &c): (usize, &usize)| {
            let mut others = listed[..at].iter().flat_map(|&other| elements(&self.examples[other]));
            others.all(|it| !elements(&self.examples[c]).contains(it))
        };
        if listed.len() > 1 && listed.iter().enumerate().all(is_apart) {
            let names = Vec::from_iter(listed.iter().map(|&c| self.givens.0[c].declared.name.as_str()));
            self.spec.caveats.push(format!("{} are disjoint", names.join(" and ")));
        }
        let is_plain = |&c: &usize| elements(&self.examples[c]).iter().any(|it| !matches!(it, Value::Name(_)));
        if !invented.is_empty() || listed.iter().any(is_plain) {
            self.spec.caveats.push("a value is unlike the other values in the text".into());
        }
        self.spec.examples.invented = invented;
        for &c in listed
            .iter()
            .filter(|&&c| self.givens.0[c].text.as_ref().is_some_and(|it| it.op == Op::Range && !it.is_ground()))
        {
            self.spec.examples.ranges.push(c);
            self.spec.caveats.push(format!("{} has any length but 0", self.givens.0[c].declared.name));
        }
        for c in self.with(Sort::Values) {
            let example = elements(&self.examples[c]);
            self.kinds[c] = Constant::Values(if example.is_empty() { self.invented(c) } else { example.to_vec() });
        }
    }

    fn invented(&self, c: usize) -> Vec<Value> {
        (1..=USUAL_VALUES).map(|at| Value::Name(format!("{}{at}", self.givens.0[c].declared.name).into())).collect()
    }

    /// The expression with a text for each constant that does not stay.
    fn image(&self, expr: &Expr) -> Expr {
        expr.map(&|part| {
            let c = part.as_constant()?;
            let own = || Some(self.image(self.givens.0[c].text.as_ref().filter(|_| self.sorts[c] == Sort::Fixed)?));
            let image = self.images[c].clone().or_else(own)?;
            Some(Expr::new(image.op.clone(), image.args.clone(), part.place))
        })
    }

    fn substitute(&mut self, families: &[Family]) -> Result<(), Problem> {
        let unset = Constants::from_iter((0..self.sorts.len()).filter(|&c| self.givens.0[c].text.is_none()));
        let mut used = self.kept.clone();
        each_expr(self.spec, &mut |expr| used.extend(expr.constants()));
        // A text mentions only earlier givens, and the text of one that is general plays no part.
        for c in self.with(Sort::Fixed).into_iter().rev() {
            used.extend(
                self.givens.0[c]
                    .text
                    .iter()
                    .filter(|_| used.contains(&c))
                    .flat_map(Expr::constants)
                    .collect::<Vec<_>>(),
            );
        }
        for c in self.with(Sort::Fixed).into_iter().filter(|c| used.contains(c)) {
            self.fix(c)?;
        }
        self.check_invented(&unset)?;
        // A proof would not know what to make of these.
        let is_aside =
            |c: usize| !matches!(self.sorts[c], Sort::Processes | Sort::Number | Sort::Process | Sort::Fixed);
        let conditions = quorums::conditions(self.spec, families);
        self.spec.side_conditions =
            self.spec.assumptions.extract_if(.., |it| it.constants().into_iter().any(is_aside)).collect();
        let conditions: Vec<Expr> = conditions.iter().map(|it| self.image(it)).collect();
        for family in families {
            let name = |c: usize| self.givens.0[c].declared.name.as_str();
            let sets = Vec::from_iter(self.with(Sort::Processes).into_iter().map(|c| (c, name(c))));
            self.spec.caveats.push(family.caveat(name(family.constant), &sets));
            (self.kinds[family.constant], self.images[family.constant]) = (Constant::Number(0), Some(family.text()));
            self.examples[family.constant] = family.example.as_ref().map(|(least, _)| Value::Int(*least as i64));
        }
        let mut all = Vec::new();
        each_expr(self.spec, &mut |expr| all.push(expr.clone()));
        let mut images = all.iter().map(|expr| self.image(expr)).collect::<Vec<_>>().into_iter();
        each_expr(self.spec, &mut |expr| *expr = images.next().expect("there is one for each"));
        self.spec.assumptions.extend(conditions);
        let named = std::mem::take(&mut self.spec.named);
        // Another module's name for a constant adds nothing, nor does one that only made up an example.
        let is_used =
            |expr: &Expr| expr.as_constant().is_none_or(|c| used.contains(&c) || self.sorts[c] != Sort::Fixed);
        let named = named
            .into_iter()
            .filter(|(name, expr)| is_used(expr) && !(name.contains('!') && expr.as_constant().is_some()));
        self.spec.named = named.map(|(name, expr)| (name, self.image(&expr))).collect();
        for c in 0..self.kinds.len() {
            self.kinds[c] = match std::mem::replace(&mut self.kinds[c], Constant::Fixed) {
                Constant::Process(set) => Constant::Process(self.image(&set)),
                Constant::Quorums(base) => Constant::Quorums(self.image(&base)),
                Constant::Leaders(rounds, set) => Constant::Leaders(self.image(&rounds), self.image(&set)),
                Constant::Fixed if self.sorts[c] == Sort::Number => Constant::Number(0),
                kind => kind,
            };
        }
        Ok(())
    }

    /// What has been made up for the constants that the model leaves `unset` must not break an assumption.
    fn check_invented(&self, unset: &Constants) -> Result<(), Problem> {
        let made_up = |c: usize| match self.kinds[c] {
            Constant::Values(_) => Some(Value::set(self.invented(c))),
            Constant::LastRound { least, example, names_set: true, .. } => {
                Some(Value::set((least..=example).map(Value::Int)))
            }
            _ => self.examples[c].clone(),
        };
        for assumption in &self.spec.assumptions {
            let Some(c) = assumption.constants().into_iter().find(|&c| unset.contains(&c) && made_up(c).is_some())
            else {
                continue;
            };
            let processes = |c: usize| (self.sorts[c] == Sort::Processes).then(|| Value::set(self.invented(c)));
            let value = |c: usize| unset.contains(&c).then(|| made_up(c).or_else(|| processes(c)).map(Op::Literal))?;
            let is_about_sizes = assumption.any(&|op| *op == Op::Cardinality);
            let truth = self.givens.example(self.spec, &assumption.with_constants(&value));
            if truth == Some(Value::Bool(false)) && !is_about_sizes {
                let name = &self.givens.0[c].declared.name;
                let problem =
                    assumption.problem(format!("`{name}` has no value, and the usual one breaks this assumption"));
                return Err(problem.help("give it one in the .cfg, or with --const"));
            }
        }
        Ok(())
    }

    /// Notes the value of a constant that stays as it is. One that has none gets a usual one, if it is of a sort.
    fn fix(&mut self, c: usize) -> Result<(), Problem> {
        let declared = self.givens.0[c].declared.clone();
        if self.givens.0[c].text.is_none() {
            let is_number = |it: &Expr| it.op == Op::Range && it.constants().contains(&c);
            let mut is_compared = self.givens.0.iter().flat_map(|it| &it.text).any(is_number);
            each_expr(self.spec, &mut |it| {
                it.walk(&mut |part| is_compared |= super::constants::used_as_number(part, c))
            });
            self.examples[c] = match (is_compared, self.is_set_in_the_text(c)) {
                (true, _) => Some(Value::Int(USUAL_LAST_ROUND)),
                (_, true) => Some(Value::set(self.invented(c))),
                _ => {
                    let name = &declared.name;
                    let problem = declared.place.problem(format!("`{name}` has no value, and is not used as a number"));
                    return Err(problem
                        .help(format!("give it one in the .cfg, or ASSUME `{name} \\in Nat` or `{name} \\in Proc`")));
                }
            };
            self.givens.0[c].text = self.examples[c].clone().map(|value| Expr::literal(value, declared.place));
        }
        if let Some(value) = self.examples[c].as_ref().filter(|_| self.givens.0[c].is_main) {
            self.spec.fixed.push((declared.name, value.as_fixed()));
            self.spec.model_values.extend(elements(&self.examples[c]).iter().chain([value]).cloned());
        }
        Ok(())
    }

    fn finish(mut self, sizes: &[(String, usize)]) -> Result<(), Problem> {
        let (sets, spec) = (self.with(Sort::Processes), &mut *self.spec);
        let (processes, mut domains) = (spec.examples.processes.clone(), Vec::new());
        each_expr(spec, &mut |root| {
            root.walk(&mut |it| {
                domains.extend(matches!(it.op, Op::Function(_) | Op::Functions).then(|| it.args[0].clone()))
            })
        });
        let beside = domains.iter().filter(|domain| sets_in(domain).iter().any(|set| sets.contains(set)));
        let others = Value::set(beside.flat_map(listed_in).filter(|other| !processes.contains(other)));
        spec.examples.others = elements(&Some(others)).to_vec();
        for other in spec.examples.others.iter().filter(|other| spec.examples.are_like(other)) {
            spec.caveats.push(format!("no other process is {other}"));
        }
        let mut has_remainder = false;
        each_expr(spec, &mut |root| has_remainder |= root.any(&|op| *op == Op::Mod));
        if let Some(first) = spec.examples.first_in_a_row().filter(|_| has_remainder) {
            spec.caveats.push(format!("the processes are numbered from {first} on"));
            let is_the_models = |&c: &usize| {
                let given = &self.givens.0[c];
                given.is_declared && given.text.iter().all(|text| text.op != Op::Range || text.is_ground())
            };
            spec.examples.can_trade_numbers = sets.iter().all(is_the_models);
        }
        if spec.examples.are_plain() {
            spec.caveats.push("a process is unlike the other values in the text".into());
        }
        let declared: Vec<_> = self.givens.0.iter().map(|given| given.declared.clone()).collect();
        let signed: Constants =
            spec.assumptions.iter().filter(|it| allows_negatives(it)).flat_map(Expr::constants).collect();
        for c in signed.into_iter().filter(|&c| self.sorts[c] == Sort::Number) {
            spec.caveats.push(format!("only where {} >= 0", declared[c].name));
        }
        for (given, _) in self.givens.0.iter().zip(&self.sorts).filter(|(_, sort)| **sort != Sort::Fixed) {
            spec.caveats.extend(given.twins.iter().map(|twin| format!("{twin} is {}", given.declared.name)));
        }
        let mut names = declared.clone();
        for (number, unnamed) in
            (1..).zip(names.iter_mut().enumerate().filter(|(c, it)| sets.contains(c) && it.name.contains(['.', '{'])))
        {
            unnamed.1.name = format!("Range{number}");
        }
        names.iter_mut().for_each(|it| it.name = it.name.replace('!', "_"));
        let mut order = Vec::from_iter(0..names.len());
        order.sort_by_key(|&c| (!self.givens.0[c].is_main, names[c].place));
        name_parameters(spec, &names, sizes, &mut self.kinds, order);
        for (c, kind) in self.kinds.iter().enumerate() {
            match (kind, &self.examples[c]) {
                (Constant::Number(param), Some(Value::Int(number))) => spec.examples.parameters.push((*param, *number)),
                (Constant::Processes(param), Some(Value::Set(all))) => {
                    spec.examples.parameters.push((*param, all.len() as i64))
                }
                (Constant::Process(set), _) => {
                    let is_in = Expr::new(Op::Constant(c), [], set.place).with(Op::In, [set.clone()]);
                    let assumed: Vec<_> = spec.assumptions.extract_if(.., |it| it.constants().contains(&c)).collect();
                    spec.init = spec.init.with(Op::And, assumed.into_iter().chain([is_in]));
                }
                _ => {}
            }
        }
        // What is general, or has its value beside its name, is not also said to be replaced.
        let is_stated = |name: &String| {
            let is_general =
                declared.iter().zip(&self.sorts).any(|(it, sort)| it.name == *name && *sort != Sort::Fixed);
            is_general
                || spec.named.iter().any(|(other, expr)| {
                    other == name && (!expr.is_ground() || matches!(expr.op, Op::Range | Op::Enumeration))
                })
        };
        let fixed = spec.fixed.iter().filter(|(name, fixed)| !matches!(fixed, Fixed::Value(_)) || !is_stated(name));
        spec.fixed = fixed.cloned().collect();
        spec.constants = declared.into_iter().zip(self.kinds).collect();
        spec.regions = regions(spec, &sets)?;
        Ok(())
    }
}

/// The constant and the number of `c`, `c + 1` or `c - 1`.
fn shifted(expr: &Expr) -> Option<(usize, i64)> {
    match (&expr.op, expr.args.get(1).map(|it| &it.op)) {
        (Op::Plus, Some(Op::Literal(Value::Int(number)))) => Some((expr.args[0].as_constant()?, *number)),
        (Op::Minus, Some(Op::Literal(Value::Int(number)))) => Some((expr.args[0].as_constant()?, -number)),
        _ => Some((expr.as_constant()?, 0)),
    }
}
