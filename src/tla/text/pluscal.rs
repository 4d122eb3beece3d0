//! Gives a PlusCal algorithm the definitions that its translation would have.

use super::expand::assertion;
use super::modules::{Context, Entry, Modules};
use super::syntax::{Node, Place, Problem};
use crate::tla::expr::{Expr, Op};
use crate::tla::value::Value;
use std::ops::Range;
use std::rc::Rc;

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

/// The start of an atomic step.
struct Label {
    name: Node,
    /// `+` or `-`, which change the fairness of the step.
    mark: Option<&'static str>,
    statement: Statement,
    /// What follows the statement.
    rest: Rest,
}

#[derive(Clone)]
struct Statement {
    label: Option<Node>,
    mark: Option<&'static str>,
    node: Node,
}

/// The statements that are still to run, the next one last. In a macro each has its own names.
type Rest = Vec<(Statement, Option<Context>)>;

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

/// A step of one process, as far as it has been translated.
#[derive(Clone)]
struct Step<'a> {
    algorithm: &'a Algorithm,
    process: &'a Process,
    me: Expr,
    assigned: Vec<usize>,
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

    fn pc(&self) -> usize {
        self.variables.end - 1
    }
}

/// The lists of statements in a construct, such as the branches of an `either`.
fn blocks(node: &Node) -> Vec<Vec<Statement>> {
    let (mut blocks, mut label, mut mark) = (vec![Vec::new()], None, None);
    for (i, child) in node.children.iter().enumerate() {
        match child.kind {
            "or" | "else" | "elsif" => blocks.push(Vec::new()),
            "identifier" if node.children.get(i + 1).is_some_and(|next| next.kind == ":") => {
                label = Some(child.clone())
            }
            "+" | "-" if label.is_some() => mark = Some(child.kind),
            kind if kind.starts_with("pcal_") && !kind.starts_with("pcal_end") => {
                let statement = Statement { label: label.take(), mark: mark.take(), node: child.clone() };
                blocks.last_mut().expect("there is one").push(statement);
            }
            _ => {}
        }
    }
    blocks
}

/// The expressions that stand directly in a statement.
fn expressions(node: &Node) -> Vec<&Node> {
    node.parts().into_iter().filter(|part| !part.kind.starts_with("pcal_") && part.kind != "identifier").collect()
}

fn before(block: &[Statement], names: &Option<Context>, rest: &Rest) -> Rest {
    rest.iter().cloned().chain(block.iter().rev().map(|statement| (statement.clone(), names.clone()))).collect()
}

fn find_labels(block: &[Statement], rest: &Rest, labels: &mut Vec<Label>) -> Result<(), Problem> {
    for (i, statement) in block.iter().enumerate() {
        let mut rest = before(&block[i + 1..], &None, rest);
        if let Some(name) = statement.label.clone() {
            labels.push(Label { name, mark: statement.mark, statement: statement.clone(), rest: rest.clone() });
        }
        if statement.node.kind == "pcal_while" {
            rest.push((statement.clone(), None));
        }
        let known = labels.len();
        if statement.node.kind != "pcal_assign" {
            blocks(&statement.node).iter().try_for_each(|inner| find_labels(inner, &rest, labels))?;
        }
        if statement.node.kind == "pcal_with" && labels.len() > known {
            return Err(labels[known].name.problem("a `with` cannot have a label in it"));
        }
    }
    Ok(())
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
            find_labels(&body, &Vec::new(), &mut labels)?;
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
        let (place, top) = (algorithm.node.place, Context { table: algorithm.table, ..Context::default() });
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

    /// Runs on to the next label.
    fn proceed(&mut self, rest: &Rest, step: &Step) -> Result<Expr, Problem> {
        let Some(((next, names), rest)) = rest.split_last() else { return Ok(self.jump("Done", step)) };
        match &next.label {
            Some(label) => Ok(self.jump(&label.text, step)),
            None => self.limited(next.node.place, |modules| modules.statement(next, names, &rest.to_vec(), step)),
        }
    }

    /// Ends the step at a label.
    fn jump(&mut self, label: &str, step: &Step) -> Expr {
        let (algorithm, place) = (step.algorithm, step.process.node.place);
        let pc = algorithm.variable(algorithm.pc());
        let new =
            pc.with(Op::Except(self.binder(place).0), [step.me.clone(), Expr::literal(Value::text(label), place)]);
        let kept = (algorithm.variables.start..algorithm.pc()).filter(|variable| !step.assigned.contains(variable));
        pc.with(Op::Prime, [])
            .with(Op::Eq, [new])
            .with(Op::And, kept.map(|variable| algorithm.variable(variable).unchanged()))
    }

    fn statement(
        &mut self,
        statement: &Statement,
        names: &Option<Context>,
        rest: &Rest,
        step: &Step,
    ) -> Result<Expr, Problem> {
        let (node, context) = (&statement.node, step.context(names));
        let (blocks, expressions) = (blocks(node), expressions(node));
        let make = |op, args: Vec<Expr>| Expr::new(op, args, node.place);
        let run = |modules: &mut Self, block: &[Statement]| modules.proceed(&before(block, names, rest), step);
        Ok(match node.kind {
            "pcal_algorithm_body" => run(self, &blocks[0])?,
            "pcal_skip" | "pcal_print" => run(self, &[])?,
            "pcal_await" => make(Op::And, vec![self.expand(expressions[0], &context)?, run(self, &[])?]),
            "pcal_assert" => assertion(&self.expand(expressions[0], &context)?, run(self, &[])?),
            "pcal_either" => make(Op::Or, blocks.iter().map(|block| run(self, block)).collect::<Result<_, _>>()?),
            "pcal_if" => {
                let mut other = run(self, blocks.get(expressions.len()).map_or(&[], |block| block))?;
                for (test, block) in expressions.iter().zip(&blocks).rev() {
                    other = make(Op::If, vec![self.expand(test, &context)?, run(self, block)?, other]);
                }
                other
            }
            "pcal_while" if statement.label.is_none() => return Err(node.problem("a `while` needs a label")),
            "pcal_while" => {
                let again = before(&blocks[0], names, &before(std::slice::from_ref(statement), names, rest));
                make(Op::If, vec![self.expand(expressions[0], &context)?, self.proceed(&again, step)?, run(self, &[])?])
            }
            "pcal_goto" => {
                let target = node.parts()[0];
                if target.text != "Done" && !step.process.labels.iter().any(|label| label.name.text == target.text) {
                    return Err(target.problem(format!("this process has no label `{}`", target.text)));
                }
                self.jump(&target.text, step)
            }
            "pcal_with" => {
                let (mut inner, mut bounds) = (context, Vec::new());
                for triple in node.children.windows(3).filter(|t| t[0].kind == "identifier" && t[1].kind != ":") {
                    let mut value = self.expand(&triple[2], &inner)?;
                    if triple[1].kind == "set_in" {
                        let (binder, bound) = self.binder(triple[0].place);
                        bounds.push((binder, std::mem::replace(&mut value, bound)));
                    }
                    inner = inner.with(triple[0].name(), Entry::Expr(value));
                }
                let body = self.proceed(&before(&blocks[0], &Some(inner), rest), step)?;
                bounds.into_iter().rfold(body, |body, (binder, set)| make(Op::Exists(binder), vec![set, body]))
            }
            "pcal_macro_call" => {
                let declaration = |m: &&Node| m.first("pcal_macro_decl").expect("a macro has a head").clone();
                let found = step.algorithm.node.all("pcal_macro").find(|m| declaration(m).name() == node.name());
                let found = found.ok_or_else(|| node.problem(format!("there is no macro `{}`", node.name())))?;
                let parameters: Vec<_> = declaration(&found).fields("parameter").map(|name| name.name()).collect();
                if parameters.len() != expressions.len() {
                    return Err(node.problem(format!("`{}` takes {} arguments", node.name(), parameters.len())));
                }
                // Arguments are substituted as text, so they are read where the macro uses them.
                let text = |arg: &Node| Entry::Text(arg.clone(), context.clone());
                let inner = parameters
                    .into_iter()
                    .zip(expressions)
                    .fold(context.clone(), |c, (name, arg)| c.with(name, text(arg)));
                let body = self::blocks(found.first("pcal_algorithm_body").expect("a macro has a body")).remove(0);
                let mut labels = Vec::new();
                find_labels(&body, &Vec::new(), &mut labels)?;
                if let Some(label) = labels.first() {
                    return Err(label.name.problem("a macro cannot have a label in it"));
                }
                self.proceed(&before(&body, &Some(inner), rest), step)?
            }
            "pcal_assign" => {
                let mut new: indexmap::IndexMap<usize, Expr> = indexmap::IndexMap::new();
                for triple in node.children.windows(3).filter(|triple| triple[0].kind == "pcal_lhs") {
                    let (variable, path) = self.assigned(&triple[0], &context, step)?;
                    let old = new.get(&variable).cloned().unwrap_or_else(|| step.algorithm.variable(variable));
                    new.insert(variable, self.except(old, &path, &triple[2], &context)?);
                }
                let step = Step { assigned: step.assigned.iter().chain(new.keys()).copied().collect(), ..step.clone() };
                let target = |variable| make(Op::Variable(variable), Vec::new()).with(Op::Prime, []);
                let mut parts: Vec<_> = new.into_iter().map(|(v, value)| target(v).with(Op::Eq, [value])).collect();
                parts.push(self.proceed(rest, &step)?);
                make(Op::And, parts)
            }
            _ => return Err(node.problem("procedures are not supported").help("use a macro")),
        })
    }

    /// The variable on the left of `:=`, and the keys that lead to the part that changes.
    fn assigned(&mut self, left: &Node, context: &Context, step: &Step) -> Result<(usize, Vec<Expr>), Problem> {
        let (mut base, mut path, mut keys) = (self.expand(&left.children[0], context)?, Vec::new(), Vec::new());
        while base.op == Op::Apply {
            path.insert(0, base.args[1].clone());
            base = base.args[0].clone();
        }
        for child in &left.children[1..] {
            match child.kind {
                "identifier" => path.push(Expr::literal(Value::text(&child.text), child.place)),
                "]" => path.push(self.key(&std::mem::take(&mut keys), context)?),
                _ => keys.extend(child.named.then_some(child)),
            }
        }
        match base.target(false) {
            Some(variable) if (step.algorithm.variables.start..step.algorithm.pc()).contains(&variable) => {
                Ok((variable, path))
            }
            _ if base.op == Op::Prime => {
                Err(left.problem("this variable is assigned twice in one step").help("put a label between the two"))
            }
            _ => Err(left.problem("this is not a variable of the algorithm")),
        }
    }
}

impl Step<'_> {
    /// A variable that the step has assigned reads as its new value, and a local one as the process's own.
    fn context(&self, names: &Option<Context>) -> Context {
        let top = Context { table: self.algorithm.table, ..Context::default() };
        let mut context = names.clone().unwrap_or_else(|| top.with("self", Entry::Expr(self.me.clone())));
        context.variables = top.variables;
        for variable in self.algorithm.variables.clone() {
            let mut value = self.algorithm.variable(variable);
            if self.assigned.contains(&variable) {
                value = value.with(Op::Prime, []);
            }
            if self.process.is_set && self.process.locals.iter().any(|(local, _)| *local == variable) {
                value = value.with(Op::Apply, [self.me.clone()]);
            }
            context.variables = context.variables.with(variable, value);
        }
        context
    }
}
