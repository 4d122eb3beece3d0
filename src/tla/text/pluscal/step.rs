//! Translates the statements from one label to the next into an action.

use super::labels::{Rest, Statement, before, blocks, called, expressions, find_labels};
use super::{Algorithm, Process};
use crate::tla::expr::{Expr, Op};
use crate::tla::text::expand::assertion;
use crate::tla::text::modules::{Context, Entry, Modules};
use crate::tla::text::syntax::{Node, Problem};
use crate::tla::value::Value;

/// A step of one process, as far as it has been translated.
#[derive(Clone)]
pub(super) struct Step<'a> {
    pub algorithm: &'a Algorithm,
    pub process: &'a Process,
    pub me: Expr,
    pub assigned: Vec<usize>,
}

impl Modules {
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

    pub(super) fn statement(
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
                let found = called(&step.algorithm.node, node);
                let (head, body) = found.ok_or_else(|| node.problem(format!("there is no macro `{}`", node.name())))?;
                let parameters: Vec<_> = head.fields("parameter").map(|name| name.name()).collect();
                if parameters.len() != expressions.len() {
                    return Err(node.problem(format!("`{}` takes {} arguments", node.name(), parameters.len())));
                }
                // Arguments are substituted as text, so they are read where the macro uses them.
                let text = |arg: &Node| Entry::Text(arg.clone(), context.clone());
                let inner = parameters
                    .into_iter()
                    .zip(expressions)
                    .fold(context.clone(), |c, (name, arg)| c.with(name, text(arg)));
                let body = self::blocks(body).remove(0);
                let mut labels = Vec::new();
                find_labels(&step.algorithm.node, &body, &Vec::new(), &mut labels)?;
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
    pub fn context(&self, names: &Option<Context>) -> Context {
        let top = self.algorithm.top();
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
