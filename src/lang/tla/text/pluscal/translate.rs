//! Writes the declarations and definitions of a translation, in the translator's order.

use super::algorithm::{
    ALL_PROCESSES, Action, Algorithm, Choice, DEFAULT_VALUE, Label, Process, Statement, Strength, Variable, all,
};
use super::options::{Fairness, Options};
use super::step::{Changed, Steps, bind, infix, right_side, text};
use super::tokens;
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::text::syntax::{Binding, Declaration, Definition, Form, Name, Node, Parser, Unit};
use indexmap::IndexMap;
use std::rc::Rc;

/// The most variables times statements. Each step and each branch lists the variables that it keeps.
const MAX_SIZE: usize = 500_000;

struct Translator<'a> {
    algorithm: &'a Algorithm,
    options: &'a Options,
    variables: IndexMap<Rc<str>, bool>,
    has_pc: bool,
    place: Place,
    units: Vec<Unit>,
}

fn labels(process: &Process) -> impl Iterator<Item = &Label> {
    all(&process.body).into_iter().filter_map(|statement| statement.label.as_ref())
}

/// Whether a process is one `while (TRUE)` and no more.
fn is_endless(process: &Process) -> bool {
    matches!(&process.body[..], [Statement { action: Action::While(test), .. }] if matches!(&test[..], [word] if word.is("TRUE")))
}

pub fn units(algorithm: &Algorithm, options: &Options) -> Result<Vec<Unit>, Problem> {
    let (processes, place) = (&algorithm.processes, algorithm.name.place);
    let statements: Vec<_> = processes.iter().flat_map(|process| all(&process.body)).collect();
    let targets: Vec<&str> = statements
        .iter()
        .filter_map(|each| if let Action::Goto(target) = &each.action { Some(&*target.text) } else { None })
        .collect();
    // Where some process cannot end there is no `Terminating`, and where none can move there is no `pc`.
    let can_end = options.is_old || !processes.iter().any(is_endless) || targets.contains(&"Done");
    let has_one_step = |process: &Process| is_endless(process) && labels(process).map(|label| label.mark).eq([None]);
    let has_pc = can_end || !targets.is_empty() || !processes.iter().all(has_one_step);
    let locals =
        processes.iter().flat_map(|process| process.variables.iter().map(|variable| (variable, process.is_set())));
    let variables: Vec<_> = algorithm.globals.iter().map(|variable| (variable, false)).chain(locals).collect();
    if variables.is_empty() && !has_pc {
        return Err(place.problem("this algorithm has no variables"));
    } else if variables.len().saturating_mul(statements.iter().map(|each| 1 + each.blocks.len()).sum()) > MAX_SIZE {
        return Err(place.problem(format!(
            "this algorithm is too large: the limit is {MAX_SIZE} for its variables times its statements"
        )));
    }
    let by_name = variables.iter().map(|(variable, has_entries)| (variable.name.text.clone(), *has_entries)).collect();
    let mut translator = Translator { algorithm, options, variables: by_name, has_pc, place, units: Vec::new() };
    translator.declarations(&variables)?;
    translator.initial()?;
    translator.next(can_end && options.done_disjunct)?;
    translator.specification()?;
    if can_end {
        translator.define("Termination", Node::call("<>", [translator.all_done()], place));
    }
    Ok(translator.units)
}

impl<'a> Translator<'a> {
    fn name(&self, name: &str) -> Node {
        Node::call(name, [], self.place)
    }

    fn define(&mut self, name: &str, body: Node) {
        self.define_action(&Name::new(name, self.place), false, body);
    }

    fn define_action(&mut self, name: &Name, takes_self: bool, body: Node) {
        let parameters =
            Vec::from_iter(takes_self.then(|| Declaration { name: Name::new("self", name.place), arity: 0 }));
        self.units.push(Unit::Definition(Definition { name: name.clone(), parameters, body, is_function: false }));
    }

    fn steps(&self, process: &'a Process) -> Steps<'_> {
        Steps { process, variables: &self.variables, has_pc: self.has_pc }
    }

    /// The processes that have an identity, with it.
    fn identities(&self) -> Result<Vec<(&'a Process, Node)>, Problem> {
        let each = self.algorithm.processes.iter().filter_map(|process| Some((process, process.identity.as_ref()?)));
        each.map(|(process, identity)| Ok((process, tokens::parse(&identity.tokens)?))).collect()
    }

    /// `body` for some or for all `self` in a set of processes. For a single process it is `body` itself.
    fn for_process(&self, binding: Binding, process: &Process, body: Node) -> Result<Node, Problem> {
        let Some(Choice { is_set: true, tokens }) = &process.identity else { return Ok(body) };
        Ok(bind(binding, &Name::new("self", process.name.place), tokens::parse(tokens)?, body))
    }

    /// The use of a label's or a process's action.
    fn action(&self, name: &Name, process: &Process) -> Node {
        Node::call(&name.text, process.is_set().then(|| Node::call("self", [], name.place)), name.place)
    }

    /// The `define` block can mention the global variables and `pc`, and no others.
    fn declarations(&mut self, variables: &[(&Variable, bool)]) -> Result<(), Problem> {
        if variables.iter().any(|(variable, _)| variable.first.is_none()) {
            self.units
                .push(Unit::Constants(vec![Declaration { name: Name::new(DEFAULT_VALUE, self.place), arity: 0 }]));
        }
        let pc = self.has_pc.then(|| Name::new("pc", self.place));
        let names: Vec<Name> =
            pc.into_iter().chain(variables.iter().map(|(variable, _)| variable.name.clone())).collect();
        let (globals, locals) = names.split_at(usize::from(self.has_pc) + self.algorithm.globals.len());
        self.units.push(Unit::Variables(globals.to_vec()));
        if !self.algorithm.definitions.is_empty() {
            let mut parser = Parser::new(&self.algorithm.definitions);
            while !parser.peek().is_last() {
                self.units.extend(parser.unit()?);
            }
        }
        self.units.push(Unit::Variables(locals.to_vec()));
        self.define("vars", Node::new(Form::Tuple, names.iter().map(|name| self.name(&name.text)), self.place));
        let sets = self.identities()?.into_iter();
        let sets = sets
            .map(|(process, id)| if process.is_set() { id } else { Node::new(Form::Set, [id], process.name.place) });
        if let Some(all) = sets.reduce(|all, set| Node::call("\\cup", [all, set], self.place)) {
            self.define(ALL_PROCESSES, all);
        }
        Ok(())
    }

    fn first_value(&self, variable: &Variable, owner: Option<&'a Process>) -> Result<Node, Problem> {
        let (name, owner) = (&variable.name, owner.filter(|process| process.is_set()));
        let value = match (&variable.first, owner) {
            (None, _) => Node::call(DEFAULT_VALUE, [], name.place),
            (Some(first), Some(process)) => tokens::parse(&self.steps(process).read(&first.tokens, &Changed::new()))?,
            (Some(first), None) => right_side(&first.tokens)?,
        };
        let is_set = variable.first.as_ref().is_some_and(|first| first.is_set);
        let value = match owner.and_then(|process| process.identity.as_ref().map(|identity| (process, identity))) {
            Some((_, identity)) if is_set => {
                Node::new(Form::Functions, [tokens::parse(&identity.tokens)?, value], name.place)
            }
            Some((process, _)) => self.for_process(Binding::Function, process, value)?,
            None => value,
        };
        Ok(infix(Node::call(&name.text, [], name.place), if is_set { "\\in" } else { "=" }, value))
    }

    fn initial(&mut self) -> Result<(), Problem> {
        let (algorithm, place) = (self.algorithm, self.place);
        let locals = algorithm
            .processes
            .iter()
            .flat_map(|process| process.variables.iter().map(move |each| (each, Some(process))));
        let each = algorithm.globals.iter().map(|variable| (variable, None)).chain(locals);
        let mut parts =
            each.map(|(variable, owner)| self.first_value(variable, owner)).collect::<Result<Vec<_>, _>>()?;
        let start = |process: &Process| {
            labels(process).next().map_or_else(|| text("Done", place), |first| text(&first.name.text, place))
        };
        let (identities, mut pc) = (self.identities()?, start(&algorithm.processes[0]));
        if identities.len() > 1 {
            let arm = |(process, id): &(&Process, Node)| {
                [infix(self.name("self"), if process.is_set() { "\\in" } else { "=" }, id.clone()), start(process)]
            };
            pc = Node::new(Form::Case, identities.iter().flat_map(arm), place);
        }
        if !identities.is_empty() {
            pc = bind(Binding::Function, &Name::new("self", place), self.name(ALL_PROCESSES), pc);
        }
        parts.extend(self.has_pc.then(|| infix(self.name("pc"), "=", pc)));
        self.define("Init", Node::new(Form::All, parts, place));
        Ok(())
    }

    fn all_done(&self) -> Node {
        let (me, done) = (Name::new("self", self.place), |pc| infix(pc, "=", text("Done", self.place)));
        if self.algorithm.processes[0].identity.is_none() {
            return done(self.name("pc"));
        }
        let own = Node::new(Form::Apply, [self.name("pc"), self.name("self")], self.place);
        bind(Binding::Forall, &me, self.name(ALL_PROCESSES), done(own))
    }

    /// The action of each label and each process, and `Next`.
    fn next(&mut self, has_terminating: bool) -> Result<(), Problem> {
        let (mut singles, mut sets) = (Vec::new(), Vec::new());
        for process in &self.algorithm.processes {
            let mut actions = Vec::new();
            self.steps(process).actions(&process.body, "Done", &mut actions)?;
            let mut cases = Vec::new();
            for (label, action) in actions {
                if self.has_pc {
                    cases.push(self.action(&label, process));
                    self.define_action(&label, process.is_set(), action);
                } else {
                    cases.push(action);
                }
            }
            let mut whole =
                if cases.len() == 1 { cases.remove(0) } else { Node::new(Form::Any, cases, process.name.place) };
            if process.identity.is_some() {
                self.define_action(&process.name, process.is_set(), whole);
                whole = self.for_process(Binding::Exists, process, self.action(&process.name, process))?;
            }
            if process.is_set() { &mut sets } else { &mut singles }.push(whole);
        }
        let mut cases = [singles, sets].concat();
        if has_terminating {
            let rests = Node::call("UNCHANGED", [self.name("vars")], self.place);
            self.define("Terminating", Node::new(Form::All, [self.all_done(), rests], self.place));
            cases.push(self.name("Terminating"));
        }
        self.define("Next", Node::new(Form::Any, cases, self.place));
        Ok(())
    }

    fn fair(&self, strength: Strength, action: Node) -> Node {
        let place = action.place;
        Node::new(Form::Fair { strong: strength == Strength::Strong }, [action, self.name("vars")], place)
    }

    fn specification(&mut self) -> Result<(), Problem> {
        let step = Node::new(Form::MayStutter, [self.name("Next"), self.name("vars")], self.place);
        let mut parts = vec![self.name("Init"), Node::call("[]", [step], self.place)];
        let (option, has_processes) = (self.options.fairness, self.algorithm.processes[0].identity.is_some());
        if option != Some(Fairness::Never) {
            if self.algorithm.is_fair || option == Some(Fairness::Next) || (option.is_some() && !has_processes) {
                parts.push(self.fair(Strength::Weak, self.name("Next")));
            }
            let by_option = if let Some(Fairness::Processes(strength)) = option { Some(strength) } else { None };
            for process in self.algorithm.processes.iter().filter(|_| has_processes) {
                if let Some(strength) = process.fairness.or(by_option) {
                    parts.push(self.fairness(process, strength)?);
                }
            }
        }
        self.define("Spec", Node::new(Form::All, parts, self.place));
        Ok(())
    }

    fn fairness(&self, process: &'a Process, strength: Strength) -> Result<Node, Problem> {
        let place = process.name.place;
        let marked = |mark| labels(process).filter(move |label| label.mark == Some(mark)).map(|label| &label.name);
        let mut action = self.action(&process.name, process);
        let mut unfair: Vec<_> = marked('-').map(|label| text(&label.text, place)).collect();
        if !unfair.is_empty() {
            let (test, labels) = if unfair.len() == 1 {
                ("#", unfair.remove(0))
            } else {
                ("\\notin", Node::new(Form::Set, unfair, place))
            };
            action = infix(infix(self.steps(process).position(place)?, test, labels), "/\\", action);
        }
        let strong = marked('+').filter(|_| strength == Strength::Weak);
        let strong = strong.map(|label| self.fair(Strength::Strong, self.action(label, process)));
        let all = Node::new(Form::All, [self.fair(strength, action)].into_iter().chain(strong), place);
        self.for_process(Binding::Forall, process, all)
    }
}
