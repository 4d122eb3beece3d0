//! Gives a PlusCal algorithm the definitions that its translation would have.

mod labels;
mod step;

use super::modules::{Context, Entry, Modules};
use super::syntax::{Node, Place, Problem};
use crate::tla::expr::{Expr, Op};
use crate::tla::value::Value;
use labels::{Label, blocks, expressions, find_labels};
use std::ops::Range;
use std::rc::Rc;
use step::Step;

pub struct Algorithm {
    node: Node,
    table: usize,
    /// Its variables, of which `pc` is the last.
    variables: Range<usize>,
    globals: Vec<(usize, Node)>,
    processes: Vec<Process>,
    /// The fairness that the translator's options give each process: whether it is strong.
    fair_by_option: Option<bool>,
}

struct Process {
    node: Node,
    /// The set after `\in`, or the value after `=`.
    identity: Node,
    is_set: bool,
    locals: Vec<(usize, Node)>,
    labels: Vec<Label>,
}

/// A definition of the translation.
#[derive(Clone)]
pub enum Part {
    Vars,
    ProcSet,
    Init,
    Next,
    Spec,
    Termination,
    Process(usize),
    Label(usize, usize),
}

impl Algorithm {
    pub fn arity(&self, part: &Part) -> usize {
        match *part {
            Part::Process(p) | Part::Label(p, _) => self.processes[p].is_set.into(),
            _ => 0,
        }
    }

    pub fn place_of(&self, part: &Part) -> Place {
        match *part {
            Part::Process(p) => self.processes[p].node.place,
            Part::Label(p, l) => self.processes[p].labels[l].name.place,
            _ => self.node.place,
        }
    }

    fn variable(&self, variable: usize) -> Expr {
        Expr::new(Op::Variable(variable), [], self.node.place)
    }

    fn top(&self) -> Context {
        Context::top(self.table, self.node.place.file)
    }

    fn pc(&self) -> usize {
        self.variables.end - 1
    }
}

/// Reads `PlusCal options (..)`, which may stand anywhere in the file.
fn fair_by_option(text: &str, file: usize) -> Result<Option<bool>, Problem> {
    let options = text.match_indices("PlusCal").find_map(|(start, word)| {
        let list = text[start + word.len()..].trim_start().strip_prefix("options")?.trim_start().strip_prefix('(')?;
        Some((Place { file, start, end: start + word.len() }, list.split(')').next()?))
    });
    let Some((place, list)) = options else { return Ok(None) };
    let mut strong = None;
    for option in list.split(|c: char| !c.is_alphanumeric()) {
        match option {
            "wf" | "termination" => strong = strong.or(Some(false)),
            "sf" => strong = Some(true),
            "wfNext" | "nof" => {
                let problem = Problem::new(place, format!("the option `{option}` is not supported"));
                return Err(problem.help("state fairness with `--fair algorithm` and `fair process`"));
            }
            _ => {}
        }
    }
    Ok(strong)
}

impl Modules {
    pub fn declare_algorithm(&mut self, node: &Node, table: usize) -> Result<(), Problem> {
        if let Some(procedure) = node.first("pcal_procedure") {
            return Err(procedure.problem("procedures are not supported").help("use a macro"));
        }
        if let Some(body) = node.first("pcal_algorithm_body") {
            return Err(body.problem("this algorithm has no processes").help("write `process (p \\in P) { ... }`"));
        }
        let fair_by_option = fair_by_option(&self.files[node.place.file].text, node.place.file)?;
        let first = self.variables.len();
        let declare = |modules: &mut Self, owner: &Node| -> Result<Vec<_>, Problem> {
            let declarations = owner.all("pcal_var_decls").flat_map(|list| list.all("pcal_var_decl"));
            declarations
                .map(|d| Ok((modules.declare_variable(table, &d.parts()[0].text, d.place)?, d.clone())))
                .collect()
        };
        let globals = declare(self, node)?;
        let mut processes = Vec::new();
        for process in node.all("pcal_process") {
            let body = blocks(process.first("pcal_algorithm_body").expect("a process has a body")).remove(0);
            if body[0].label.is_none() {
                return Err(body[0].node.problem("the first statement of a process needs a label"));
            }
            let mut labels = Vec::new();
            find_labels(node, &body, &Vec::new(), &mut labels)?;
            let (identity, is_set) = (expressions(process)[0].clone(), process.first("set_in").is_some());
            processes.push(Process {
                node: process.clone(),
                identity,
                is_set,
                locals: declare(self, process)?,
                labels,
            });
        }
        let variables = first..self.declare_variable(table, "pc", node.place)? + 1;
        node.all("pcal_definitions").flat_map(|list| list.parts()).try_for_each(|unit| self.definition(unit, table))?;
        let algorithm = Rc::new(Algorithm { node: node.clone(), table, variables, globals, processes, fair_by_option });
        let whole = [
            ("vars", Part::Vars),
            ("ProcSet", Part::ProcSet),
            ("Init", Part::Init),
            ("Next", Part::Next),
            ("Spec", Part::Spec),
            ("Termination", Part::Termination),
        ];
        for (name, part) in whole {
            // The translator leaves `Termination` out where no process ends, so the name may be taken.
            if name != "Termination" || !self.tables[table].contains_key(name) {
                self.define(table, name.into(), node.place, Entry::Translated(algorithm.clone(), part))?;
            }
        }
        for (p, process) in algorithm.processes.iter().enumerate() {
            let labels = process.labels.iter().enumerate().map(|(l, label)| (label.name.name(), Part::Label(p, l)));
            for (name, part) in labels.chain([(process.node.name(), Part::Process(p))]) {
                self.define(table, name, algorithm.place_of(&part), Entry::Translated(algorithm.clone(), part))?;
            }
        }
        Ok(())
    }

    pub fn translate(&mut self, algorithm: &Algorithm, part: &Part, me: Option<&Expr>) -> Result<Expr, Problem> {
        let (place, top) = (algorithm.node.place, algorithm.top());
        let make = |op, args: Vec<Expr>| Expr::new(op, args, place);
        let vars = Expr::tuple(algorithm.variables.clone().map(|v| algorithm.variable(v)).collect(), place);
        let identity = |modules: &mut Self, p: usize| match me {
            Some(me) => Ok(me.clone()),
            None => modules.expand(&algorithm.processes[p].identity, &top),
        };
        let mut parts = Vec::new();
        Ok(match *part {
            Part::Vars => vars,
            Part::ProcSet => {
                let sets = algorithm.processes.iter().map(|process| self.members(process, &top));
                sets.reduce(|a, b| Ok(a?.with(Op::Union, [b?]))).expect("there is a process")?
            }
            Part::Init => self.initial(algorithm, &top)?,
            Part::Next => {
                for (p, process) in algorithm.processes.iter().enumerate() {
                    let (binder, me) = self.binder(process.node.place);
                    let step = self.translate(algorithm, &Part::Process(p), process.is_set.then_some(&me))?;
                    parts.push(if process.is_set {
                        self.members(process, &top)?.with(Op::Exists(binder), [step])
                    } else {
                        step
                    });
                }
                make(Op::Or, parts)
            }
            Part::Spec => {
                parts.push(self.translate(algorithm, &Part::Init, None)?);
                let next = self.translate(algorithm, &Part::Next, None)?;
                parts.push(next.with(Op::Stuttering, [vars.clone()]).with(Op::Always, []));
                for p in 0..algorithm.processes.len() {
                    parts.extend(self.fairness(algorithm, p, &vars, &top)?);
                }
                if algorithm.node.first("pcal_algorithm_start").is_some_and(|start| start.first("fair").is_some()) {
                    parts.push(next.with(Op::Fair { strong: false }, [vars]));
                }
                make(Op::And, parts)
            }
            Part::Termination => {
                let (binder, me) = self.binder(place);
                let done = algorithm.variable(algorithm.pc()).with(Op::Apply, [me]);
                let done = done.with(Op::Eq, [Expr::literal(Value::text("Done"), place)]);
                self.translate(algorithm, &Part::ProcSet, None)?
                    .with(Op::Forall(binder), [done])
                    .with(Op::Eventually, [])
            }
            Part::Process(p) => {
                let me = identity(self, p)?;
                make(Op::Or, self.steps(algorithm, p, &me, |_| true)?)
            }
            Part::Label(p, l) => {
                let (process, me) = (&algorithm.processes[p], identity(self, p)?);
                let label = &process.labels[l];
                let here = algorithm.variable(algorithm.pc()).with(Op::Apply, [me.clone()]);
                let here = here.with(Op::Eq, [Expr::literal(Value::text(&label.name.text), label.name.place)]);
                let step = Step { algorithm, process, me, assigned: Vec::new() };
                let body = self.statement(&label.statement, &None, &label.rest, &step)?;
                Expr::new(Op::And, [here, body], label.name.place)
            }
        })
    }

    fn members(&mut self, process: &Process, top: &Context) -> Result<Expr, Problem> {
        let identity = self.expand(&process.identity, top)?;
        Ok(if process.is_set { identity } else { identity.with(Op::Enumeration, []) })
    }

    /// The named actions of those labels of a process that `keep` accepts.
    fn steps(
        &mut self,
        algorithm: &Algorithm,
        p: usize,
        me: &Expr,
        keep: impl Fn(&Label) -> bool,
    ) -> Result<Vec<Expr>, Problem> {
        let labels = algorithm.processes[p].labels.iter().enumerate().filter(|(_, label)| keep(label));
        let named = |(l, label): (usize, &Label)| {
            let step = self.translate(algorithm, &Part::Label(p, l), Some(me))?;
            Ok(step.with(Op::Named(label.name.text.as_str().into()), [me.clone()]))
        };
        labels.map(named).collect()
    }

    fn fairness(&mut self, algorithm: &Algorithm, p: usize, vars: &Expr, top: &Context) -> Result<Vec<Expr>, Problem> {
        let process = &algorithm.processes[p];
        if process.node.first("fair").is_none() && algorithm.fair_by_option.is_none() {
            return Ok(Vec::new());
        }
        let (binder, bound) = self.binder(process.node.place);
        let me = if process.is_set { bound } else { self.expand(&process.identity, top)? };
        let whole =
            Expr::new(Op::Or, self.steps(algorithm, p, &me, |label| label.mark != Some("-"))?, process.node.place);
        let strong =
            self.steps(algorithm, p, &me, |label| label.mark == Some("+"))?.into_iter().map(|step| (step, true));
        let members = self.members(process, top)?;
        let fair = |(action, strong): (Expr, bool)| {
            let fair = action.with(Op::Fair { strong }, [vars.clone()]);
            if process.is_set { members.with(Op::Forall(binder), [fair]) } else { fair }
        };
        let is_strong = process.node.first("+").is_some() || algorithm.fair_by_option == Some(true);
        Ok([(whole, is_strong)].into_iter().chain(strong).map(fair).collect())
    }

    fn initial(&mut self, algorithm: &Algorithm, top: &Context) -> Result<Expr, Problem> {
        let place = algorithm.node.place;
        let declared = |modules: &mut Self, declaration: &Node, context: &Context| {
            let value = match declaration.parts().get(1) {
                Some(value) => modules.expand(value, context)?,
                None => Expr::literal(Value::Name("defaultInitValue".into()), declaration.place),
            };
            Ok((if declaration.first("set_in").is_some() { Op::In } else { Op::Eq }, value))
        };
        let at = |variable: usize, declaration: &Node| Expr::new(Op::Variable(variable), [], declaration.place);
        let (mut parts, mut starts) = (Vec::new(), Vec::new());
        for (variable, declaration) in &algorithm.globals {
            let (op, value) = declared(self, declaration, top)?;
            parts.push(at(*variable, declaration).with(op, [value]));
        }
        for process in &algorithm.processes {
            let members = self.members(process, top)?;
            for (variable, declaration) in &process.locals {
                let (binder, bound) = self.binder(place);
                let me = if process.is_set { bound } else { self.expand(&process.identity, top)? };
                let step = Step { algorithm, process, me, assigned: Vec::new() };
                let (op, mut value) = declared(self, declaration, &step.context(&None))?;
                if process.is_set && op == Op::In && value.any(&|op| *op == Op::Bound(binder)) {
                    return Err(value
                        .problem("the set of first values depends on the process")
                        .help("choose with a `with` in the first step"));
                } else if process.is_set {
                    value = members.with(if op == Op::In { Op::Functions } else { Op::Function(binder) }, [value]);
                }
                parts.push(at(*variable, declaration).with(op, [value]));
            }
            let first = Expr::literal(Value::text(&process.labels[0].name.text), place);
            starts.push(members.with(Op::Function(self.binder(place).0), [first]));
        }
        let pc = starts.into_iter().reduce(|a, b| a.with(Op::Merge, [b]));
        parts.push(algorithm.variable(algorithm.pc()).with(Op::Eq, pc));
        Ok(Expr::new(Op::And, parts, place))
    }
}
