//! Writes out rules: one for each value of the parameters and each path through a body.

use super::cases::pairs;
use super::grounder::{Context, Grounder};
use crate::logic::Cond;
use crate::source::{Error, Span};
use crate::system::ground::model::{self, QuantityId, VarId};
use crate::system::model::{Rule, Statement};
use crate::system::run::Action;
use crate::system::value::applied;

/// The most ground rules of a small system.
const MAX_RULES: usize = 2_000;

/// One way through some statements: when it is taken, and what it assigns.
#[derive(Clone)]
struct Path {
    guard: Cond<QuantityId>,
    assigns: Vec<(VarId, usize)>,
}

impl Path {
    fn when(&self, cond: Cond<QuantityId>) -> Path {
        Path { guard: Cond::all([self.guard.clone(), cond]), assigns: self.assigns.clone() }
    }

    fn assigning(mut self, var: VarId, value: usize) -> Path {
        self.assigns.retain(|&(other, _)| other != var);
        self.assigns.push((var, value));
        self
    }
}

impl Grounder<'_> {
    /// Takes rules with their indices, of whose parameters the context binds the first. Those that share
    /// the next one stay together for each of its values.
    pub fn rules(&mut self, rules: &[(usize, &Rule)], context: &Context) -> Result<(), Error> {
        let next = |rule: &Rule| rule.parameters.get(context.bound.len()).map(|binder| binder.id);
        for alike in rules.chunk_by(|(_, a), (_, b)| next(a).is_some() && next(a) == next(b)) {
            let (index, first) = alike[0];
            match first.parameters.get(context.bound.len()) {
                Some(binder) => self.bind(binder, context)?.iter().try_for_each(|inner| self.rules(alike, inner))?,
                None => self.rule(index, first, context)?,
            }
        }
        Ok(())
    }

    fn rule(&mut self, index: usize, rule: &Rule, context: &Context) -> Result<(), Error> {
        let arguments: Vec<_> = context.bound.iter().map(|(.., value)| value.clone()).collect();
        let (name, position) = (applied(&rule.name, &arguments), self.position(&rule.span));
        let start =
            Path { guard: Cond::all([self.alive(), self.condition(&rule.guard, context)?]), assigns: Vec::new() };
        for Path { guard, assigns } in self.block(&rule.body, start, context, &rule.span)? {
            if !assigns.is_empty() && guard != Cond::FALSE {
                self.protocol.rules.push(model::Rule {
                    name: name.clone(),
                    guard,
                    assigns,
                    fair: self.system.is_fair,
                    position,
                });
                self.origins.actions.push(Action::Rule(index, arguments.clone()));
            }
        }
        self.check_count(self.protocol.rules.len(), &rule.span)
    }

    fn check_count(&mut self, rules: usize, span: &Span) -> Result<(), Error> {
        if rules > MAX_RULES && self.budget.is_none() {
            return Err(self.give_up(span, format!("the rules expand to more than {MAX_RULES} cases")));
        }
        Ok(())
    }

    fn block(&mut self, body: &[Statement], start: Path, context: &Context, span: &Span) -> Result<Vec<Path>, Error> {
        let mut paths = vec![start];
        for statement in body {
            for path in std::mem::take(&mut paths) {
                let context = Context { bound: context.bound.clone(), assigned: path.assigns.clone() };
                let more = self.statement(statement, &path, &context, span)?;
                self.spend(span, more.iter().map(|path| 1 + path.guard.atoms().count()).sum())?;
                paths.extend(more);
                self.check_count(paths.len(), span)?;
            }
        }
        Ok(paths)
    }

    fn statement(
        &mut self,
        statement: &Statement,
        path: &Path,
        context: &Context,
        span: &Span,
    ) -> Result<Vec<Path>, Error> {
        let mut paths = Vec::new();
        match statement {
            Statement::Assign(id, index, expr) => {
                let (variable, first) = (&self.system.variables[id.0], self.origins.variables[id.0]);
                let entries = match index.as_ref().zip(variable.index.as_ref()) {
                    Some((index, sort)) => self.members(index, context, sort, &path.guard)?,
                    None => vec![(Cond::TRUE, 0)],
                };
                let values = self.members(expr, context, &variable.sort, &path.guard)?;
                for (cond, entry, &value) in pairs(&entries, &values) {
                    paths.push(path.when(cond).assigning(VarId(first.0 + entry), value));
                }
            }
            Statement::Broadcast(pattern) => {
                for (cond, messages) in self.matching(pattern, context, &path.guard)? {
                    paths.extend(messages.first().map(|&message| path.when(cond).assigning(message, 1)));
                }
            }
            Statement::If(test, then, otherwise) => {
                let test = self.condition(test, context)?;
                // A branch that cannot be taken is still checked, with a guard that drops its rules.
                for (cond, branch) in [(test.clone(), then), (test.negated(), otherwise)] {
                    let cond = if self.rules_out(span, &path.guard, &cond)? { Cond::FALSE } else { cond };
                    paths.extend(self.block(branch, path.when(cond), context, span)?);
                }
                paths.retain(|taken| taken.guard != Cond::FALSE);
            }
        }
        // The statements after this one are to be checked even if no path reaches them.
        Ok(if paths.is_empty() { vec![path.when(Cond::FALSE)] } else { paths })
    }
}
