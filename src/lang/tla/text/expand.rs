//! Turns terms into expressions, by expanding definitions, instances and the `.cfg`'s replacements.

use super::enabled::guard_of;
use super::environment::{Argument, Environment, inside, is_itself};
use super::folds::{Recursion, at_subset};
use super::givens::{Givens, table_of_cases};
use super::names::program::{Head, Meaning, Program, Term, not_one_set};
use super::names::table::SymbolId;
use super::overrides::{self, Override, Overrides};
use super::syntax::{MAX_NESTING, Name};
use super::{builtin, pluscal};
use crate::lang::tla::expr::{Binder, Expr, Level, Op, Scope};
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::value::Value;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The largest expression once its operators are expanded, in nodes.
const MAX_SIZE: usize = 500_000;

/// A recursion is written out so many levels deep, unless that or its arguments take more than so many nodes.
const RECURSION_DEPTH: usize = 8;
const RECURSION_WORK: usize = 400;

type Expanded = Result<Expr, Problem>;

pub struct Expander<'a> {
    pub program: &'a Program,
    overrides: &'a Overrides,
    /// The operator for each constant and variable of the main module.
    declared: FxHashMap<SymbolId, Op>,
    binders: usize,
    /// How many nodes have been made, and how deep the expansion in progress is.
    work: usize,
    depth: usize,
    /// The expansion in progress has passed a limit.
    is_overgrown: bool,
    /// It writes out only one level of a recursion.
    is_shallow: bool,
    /// The definitions that are being expanded, each with the work that was done before it.
    expanding: Vec<(SymbolId, usize)>,
    /// The recursive definitions of which just one level is being expanded, each with where it is applied and
    /// the name that stands for it.
    probed: Scope<SymbolId, (Environment, Binder)>,
    /// The sets that a `CHOOSE` avoids, each as its operators and their numbers of arguments, and the values chosen.
    outsiders: Vec<(Vec<(Op, usize)>, Value)>,
    /// The constant expressions that were met under a name.
    pub named: IndexMap<String, Expr>,
    /// The constants that the `.cfg` replaces, each with what it says.
    pub replaced: IndexMap<String, String>,
    pub caveats: IndexSet<String>,
    /// With these, what the text lists becomes a constant, and what cannot be read is left for later.
    pub givens: Option<Givens>,
}

impl<'a> Expander<'a> {
    pub fn new(program: &'a Program, overrides: &'a Overrides, declared: FxHashMap<SymbolId, Op>) -> Self {
        let (expanding, outsiders, named, replaced, caveats) = Default::default();
        Expander {
            program,
            overrides,
            declared,
            binders: 0,
            work: 0,
            depth: 0,
            is_overgrown: false,
            is_shallow: false,
            expanding,
            probed: Scope::default(),
            outsiders,
            named,
            replaced,
            caveats,
            givens: None,
        }
    }

    /// The definition that the `.cfg` or the command line names.
    pub fn named(&mut self, name: &Name) -> Expanded {
        self.definition(overrides::named(&self.program.main().names, name)?, name.place)
    }

    /// A definition of the main module that takes no arguments.
    pub fn definition(&mut self, id: SymbolId, place: Place) -> Expanded {
        let symbol = &self.program[id];
        if !symbol.parameters.is_empty() {
            return Err(place.problem(format!("`{}` takes arguments, so it cannot be named here", symbol.name.text)));
        }
        let attempt = |this: &mut Self, is_shallow| {
            (this.work, this.is_overgrown, this.is_shallow) = (0, false, is_shallow);
            let result = this.apply(id, Vec::new(), place, &Environment::default());
            this.is_shallow = false;
            result
        };
        // Recursions inside one another can be too large at their usual depth.
        attempt(self, false).or_else(|problem| match self.is_overgrown && self.givens.is_some() {
            true => attempt(self, true).map_err(|_| problem),
            false => Err(problem),
        })
    }

    pub fn assumption(&mut self, term: &Term) -> Expanded {
        self.work = 0;
        self.expand(term, &Environment::default())
    }

    pub fn binder(&mut self) -> Binder {
        self.binders += 1;
        self.binders
    }

    fn expand(&mut self, term: &Term, env: &Environment) -> Expanded {
        self.limited(term.place, |this| this.construct(term, env))
    }

    /// Runs one step of an expansion within the limits.
    fn limited(&mut self, place: Place, step: impl FnOnce(&mut Self) -> Expanded) -> Expanded {
        self.check_limits(self.depth, self.work, place)?;
        (self.work, self.depth) = (self.work + 1, self.depth + 1);
        let result = step(self);
        self.depth -= 1;
        result.and_then(|expr| self.check_limits(expr.depth, expr.size, place).map(|()| expr))
    }

    fn check_limits(&mut self, depth: usize, size: usize, place: Place) -> Result<(), Problem> {
        let passed = [("too large", size, MAX_SIZE), ("nested too deeply", depth, MAX_NESTING)];
        let Some((what, _, limit)) = passed.into_iter().find(|(_, value, limit)| value > limit) else { return Ok(()) };
        self.is_overgrown = true;
        Err(place.problem(format!("this is {what} once definitions are expanded: the limit is {limit}")))
    }

    fn each(&mut self, terms: &[Rc<Term>], env: &Environment) -> Result<Vec<Expr>, Problem> {
        terms.iter().map(|term| self.expand(term, env)).collect()
    }

    fn construct(&mut self, term: &Term, env: &Environment) -> Expanded {
        let place = term.place;
        match &term.head {
            Head::Apply(id) => {
                let args = term.args.iter().map(|arg| Argument::Written(arg.clone(), env.clone())).collect();
                self.apply(*id, args, place, env)
            }
            Head::Operator(id) => self.apply(*id, Vec::new(), place, env),
            Head::Op(op) => {
                let expr = Expr::new(op.clone(), self.each(&term.args, env)?, place);
                Ok(self.givens.as_ref().and_then(|_| at_subset(&expr)).unwrap_or(expr))
            }
            Head::Bind(op, id) => {
                let (body, others) = term.args.split_last().expect("there is a body");
                let (mut args, binder) = (self.each(others, env)?, self.binder());
                let value = Argument::Value(Expr::new(Op::Bound(binder), [], place));
                args.push(self.expand(body, &env.of_body(true, &[*id], &[value]))?);
                Ok(Expr::new(op(binder), args, place))
            }
            Head::MustChange => {
                let args = self.each(&term.args, env)?;
                Ok(args[0].with(Op::And, [args[1].unchanged().with(Op::Not, [])]))
            }
            Head::Outside => Ok(Expr::literal(self.outside(&term.args[0], env)?, place)),
            Head::Mistake(problem) => Err(problem.clone()),
            Head::Unsupported(problem) => self.unsupported(problem.clone()),
        }
    }

    fn unsupported(&self, problem: Problem) -> Expanded {
        let reason = problem.help.iter().fold(problem.message.clone(), |message, help| format!("{message} ({help})"));
        self.givens.as_ref().map(|_| Expr::new(Op::Unsupported(reason.into()), [], problem.place)).ok_or(problem)
    }

    /// An argument, applied to `args` if it is an operator.
    fn force(&mut self, argument: &Argument, args: Vec<Argument>, place: Place) -> Expanded {
        match argument {
            Argument::Value(expr) if expr.args.is_empty() => Ok(Expr::new(expr.op.clone(), [], place)),
            Argument::Value(expr) => Ok(expr.clone()),
            Argument::Written(term, env) => match term.head {
                Head::Operator(id) => self.limited(place, |this| this.apply(id, args, place, env)),
                _ => self.expand(term, env),
            },
            Argument::Ambiguous(setting) => Err(setting
                .problem("this replaces a definition inside an INSTANCE, and mentions what that instance substitutes")
                .help("use EXTENDS or INSTANCE for that module, and not both")),
        }
    }

    fn value(&mut self, argument: &Argument, place: Place) -> Expanded {
        let place = if let Argument::Value(expr) = argument { expr.place } else { place };
        self.force(argument, Vec::new(), place)
    }

    /// The one way in which a symbol gets its meaning.
    fn apply(&mut self, id: SymbolId, args: Vec<Argument>, place: Place, env: &Environment) -> Expanded {
        let symbol = &self.program[id];
        if let (Meaning::Constant, [0], [key]) = (&symbol.meaning, &symbol.parameters[..], &args[..])
            && let Some(table) = self.as_table(id, place, env)
        {
            return Ok(Expr::new(Op::Apply, [table, self.value(key, place)?], place));
        }
        self.meaning(id, args, place, env)
    }

    /// A given for a constant operator, if the model defines that by one case for each number of a range.
    fn as_table(&mut self, id: SymbolId, place: Place, env: &Environment) -> Option<Expr> {
        self.givens.as_ref()?;
        let key = self.binder();
        let cases = self.meaning(id, vec![Argument::Value(Expr::new(Op::Bound(key), [], place))], place, env).ok()?;
        let table = table_of_cases(key, &cases)?;
        Some(self.givens.as_mut()?.named(&self.program[id].name, &env.prefix, true, table))
    }

    fn meaning(&mut self, id: SymbolId, args: Vec<Argument>, place: Place, env: &Environment) -> Expanded {
        let symbol = &self.program[id];
        let mut expr = if let Some(argument) = env.bound.get(&id).or_else(|| env.substituted.get(&id)) {
            self.force(argument, args, place)?
        } else if let Some(op) = self.declared.get(&id) {
            return Ok(Expr::new(op.clone(), [], place));
        } else if let Some(&(_, name)) = self.probed.get(&id).filter(|(own, _)| env.agrees_with(own, symbol.is_nested))
        {
            let itself = Expr::new(Op::Bound(name), [], place);
            return args.iter().try_fold(itself, |callee, arg| Ok(callee.with(Op::Apply, [self.value(arg, place)?])));
        } else if let Some(replacement) = self.overrides.symbols.get(&id) {
            self.replaced(id, replacement, args, place, env)?
        } else {
            self.body(id, args, place, env)?
        };
        if symbol.parameters.is_empty() && !symbol.is_nested && expr.level == Level::Constant {
            let is_written = symbol.name.place != Place::default() && !matches!(symbol.meaning, Meaning::Builtin);
            if let Some(givens) = self.givens.as_mut().filter(|_| is_written) {
                let is_declared =
                    matches!(symbol.meaning, Meaning::Constant) || self.overrides.symbols.contains_key(&id);
                expr = givens.named(&symbol.name, &env.prefix, is_declared, expr);
            }
            self.note(&symbol.name, &expr, env);
        }
        Ok(expr)
    }

    /// Remembers the name of a constant expression. What stands in for a constant goes by the constant's name.
    fn note(&mut self, name: &Name, expr: &Expr, env: &Environment) {
        // Nobody has written the names of the language, or the one that PlusCal gives its processes.
        if name.place != Place::default() && *name.text != *pluscal::ALL_PROCESSES {
            self.named.retain(|_, other| !other.is(expr));
            self.named.entry(format!("{}{}", env.prefix, name.text)).or_insert(expr.clone());
        }
    }

    fn replaced(
        &mut self,
        id: SymbolId,
        by: &Override,
        args: Vec<Argument>,
        place: Place,
        env: &Environment,
    ) -> Expanded {
        let name = &self.program[id].name.text;
        match by {
            Override::Value(value, setting) => {
                self.replaced.insert(name.to_string(), value.to_string());
                Ok(Expr::literal(value.clone(), *setting))
            }
            Override::Table(rows, setting) => {
                self.replaced.insert(name.to_string(), "as the .cfg lists it".into());
                let args = args.iter().map(|arg| self.value(arg, place)).collect::<Result<Vec<_>, _>>()?;
                let literal = |value: &Value| Expr::literal(value.clone(), *setting);
                let none = Expr::new(Op::Undefined("the .cfg gives no value for these arguments"), [], place);
                rows.iter().try_rfold(none, |rest, (keys, value)| {
                    let tests = args.iter().zip(keys).map(|(arg, key)| arg.with(Op::Eq, [literal(key)]));
                    let row = Expr::new(Op::And, tests, place).with(Op::If, [literal(value), rest]);
                    self.limited(*setting, |_| Ok(row))
                })
            }
            Override::Definition(other, setting) => {
                // TLC would read the new definition under the substitutions of the instance, and TLA+ would not.
                let hidden = env.substituted.iter().filter(|(id, argument)| !is_itself(**id, argument));
                let substituted =
                    hidden.fold(Scope::default(), |all, (&id, _)| all.with(id, Argument::Ambiguous(*setting)));
                let main = Environment { substituted, ..Environment::default() };
                let expr = self.once(id, (place, 0), |this| this.apply(*other, args, *setting, &main))?;
                let other = &self.program[*other].name.text;
                if expr.level == Level::Constant || matches!(self.program[id].meaning, Meaning::Constant) {
                    self.replaced.insert(name.to_string(), other.to_string());
                } else {
                    self.caveats.insert(format!("{name} is {other}"));
                }
                Ok(expr)
            }
        }
    }

    /// What a definition says, whatever has been put in the place of its symbol.
    fn body(&mut self, id: SymbolId, mut args: Vec<Argument>, place: Place, env: &Environment) -> Expanded {
        let symbol = &self.program[id];
        if let Some(replacement) = self.overrides.bodies.get(&id) {
            return self.replaced(id, replacement, args, place, env);
        }
        match &symbol.meaning {
            Meaning::Defined(parameters, body) => {
                let mut values = Vec::new();
                for (arg, _) in args.iter_mut().zip(&symbol.parameters).filter(|(_, arity)| **arity == 0) {
                    values.push(self.value(arg, place)?);
                    *arg = Argument::Value(values[values.len() - 1].clone());
                }
                if let Some(closed) = self.as_fold(id, (parameters, body), &values, env) {
                    return Ok(closed);
                }
                let inner = env.of_body(symbol.is_nested, parameters, &args);
                let size = values.iter().map(|value| value.size).sum();
                let expr = self.once(id, (place, size), |this| this.expand(body, &inner))?;
                Ok(if expr.level == Level::Action {
                    expr.with(Op::Named((*symbol.name.text).into()), values)
                } else {
                    expr
                })
            }
            Meaning::Instantiated(instance, original) => {
                let own = args.split_off(instance.parameters.len());
                let inner = inside(instance, env.of_body(symbol.is_nested, &instance.parameters, &args));
                self.limited(place, |this| this.body(*original, own, place, &inner))
            }
            Meaning::Builtin if *symbol.name.text == *"ENABLED" => self.enabled(&args[0], place, env),
            Meaning::Builtin => {
                let (name, binder) = (&*symbol.name.text, self.binder());
                match builtin::apply(name, args.len(), &mut |index| self.value(&args[index], place), binder, place) {
                    Ok(expr) => Ok(self.givens.as_mut().and_then(|givens| givens.range(&expr)).unwrap_or(expr)),
                    Err(problem) if problem.message == builtin::refusal(name) => self.unsupported(problem),
                    Err(problem) => Err(problem),
                }
            }
            _ => Err(symbol
                .name
                .place
                .problem("this constant operator has no definition")
                .help("give it one with `<-` in the .cfg")),
        }
    }

    /// `ENABLED` is asked of the variables of its own module, before an instance puts anything in their place.
    fn enabled(&mut self, action: &Argument, place: Place, env: &Environment) -> Expanded {
        let program = self.program;
        let is_kept = |(&id, argument): (&SymbolId, &Argument)| {
            let is_namesake = |other: SymbolId| {
                matches!(program[other].meaning, Meaning::Variable) && program[other].name.text == program[id].name.text
            };
            !matches!(program[id].meaning, Meaning::Variable) || argument.symbol().is_some_and(is_namesake)
        };
        let problem = place.problem("it is not known when this action is enabled");
        if !env.substituted.iter().all(is_kept) {
            return self.unsupported(problem.help("an INSTANCE must give each variable the one of the same name"));
        }
        let problem = problem.help("give each primed variable that it reads a value, with `x' = e` or `x' \\in S`");
        let action = self.value(action, place)?;
        guard_of(&action, &mut || self.binder()).map_or_else(|| self.unsupported(problem), Ok)
    }

    /// The value of a recursive definition on these arguments, if that can be said without recursion.
    fn as_fold(
        &mut self,
        id: SymbolId,
        (parameters, body): (&[SymbolId], &Term),
        values: &[Expr],
        env: &Environment,
    ) -> Option<Expr> {
        let (symbol, is_under_way) = (&self.program[id], self.expanding.iter().any(|(other, _)| *other == id));
        (symbol.is_recursive && self.givens.is_some() && !is_under_way && values.len() == parameters.len())
            .then_some(())?;
        let (itself, names) = (self.binder(), Vec::from_iter(values.iter().map(|_| self.binder())));
        let args =
            Vec::from_iter(names.iter().map(|&name| Argument::Value(Expr::new(Op::Bound(name), [], body.place))));
        let (outer, inner) = (self.probed.clone(), env.of_body(symbol.is_nested, parameters, &args));
        self.probed = outer.with(id, (env.clone(), itself));
        let level = self.once(id, (body.place, 0), |this| this.expand(body, &inner));
        self.probed = outer;
        let (level, fresh) = (level.ok()?, [self.binder(), self.binder()]);
        if let (&Op::Function(name), [domain, body], []) = (&level.op, &level.args[..], values) {
            let value = Recursion { itself, parameters: &[name], body }.closed(fresh)?;
            let is_closed = domain.op == Op::Powerset && !domain.free().contains(&itself);
            return is_closed.then(|| domain.with(Op::Function(name), [value]));
        }
        let value = Recursion { itself, parameters: &names, body: &level }.closed(fresh)?;
        Some(value.map(&|part| Some(values[names.iter().position(|&name| part.op == Op::Bound(name))?].clone())))
    }

    /// Expands a definition, unless that is under way already.
    fn once(
        &mut self,
        id: SymbolId,
        (place, args_size): (Place, usize),
        step: impl FnOnce(&mut Self) -> Expanded,
    ) -> Expanded {
        // A higher-order operator may be applied inside its own argument, but not without end.
        const REPEATS: usize = 4;
        let earlier: Vec<_> = self.expanding.iter().filter(|(other, _)| *other == id).collect();
        let has_grown = earlier.first().is_some_and(|(_, work)| self.work - work > RECURSION_WORK);
        let has_grown = has_grown || args_size > RECURSION_WORK;
        let most = match self.givens {
            _ if self.is_shallow && self.program[id].is_recursive => 1,
            Some(_) if !has_grown => RECURSION_DEPTH,
            _ => REPEATS,
        };
        if earlier.len() >= most {
            let name = &self.program[id].name.text;
            let message = format!("`{name}` is defined by recursion, which is followed only a few levels deep");
            let problem = place.problem(message).help("use a quantifier, a set comprehension or Cardinality");
            // TLC refuses a replacement that mentions what it replaces.
            let is_replaced = self.overrides.symbols.contains_key(&id) || self.overrides.bodies.contains_key(&id);
            return if is_replaced { Err(problem) } else { self.unsupported(problem) };
        }
        self.expanding.push((id, self.work));
        let result = self.limited(place, step);
        self.expanding.pop();
        result
    }

    /// `CHOOSE x : x \notin set` is the usual way to name a value that is none of the others. It is
    /// read as TLC's users make it: as a model value, here one for each set that is built differently.
    fn outside(&mut self, set: &Term, env: &Environment) -> Result<Value, Problem> {
        // The set is only compared, and with its binders counted from 0 it is the same each time.
        let binders = std::mem::take(&mut self.binders);
        let expanded = self.expand(set, env).ok().filter(|set| set.level == Level::Constant);
        self.binders = binders;
        let mut build = Vec::new();
        expanded
            .ok_or_else(|| not_one_set(set.place))?
            .walk(&mut |part| build.push((part.op.clone(), part.args.len())));
        if let Some((_, value)) = self.outsiders.iter().find(|(other, _)| *other == build) {
            return Ok(value.clone());
        }
        let words: Vec<_> = self.program.files[set.place.file].text[set.place.span()].split_whitespace().collect();
        let text = words.join(" ");
        self.caveats.insert(format!("the value outside {text} is unlike all others"));
        let value = Value::Name(format!("(outside {text}){}", "'".repeat(self.outsiders.len())).into());
        self.outsiders.push((build, value.clone()));
        Ok(value)
    }
}
