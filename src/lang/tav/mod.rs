//! The `.tav` language: checks the declarations of a file, in order, and builds its protocol.

mod choice;
mod counts;
mod expr;
mod lexer;
mod parser;
mod rules;
mod syntax;
mod value;

use crate::logic::{Cond, Linear, Ltl, ParamId, Property, Relation, Role, UnknownId, Var};
use crate::source::{Error, Source, Span, Warning};
use crate::system::extent::{Extent, Fixed, Processes};
use crate::system::ground::model::{Choice, Protocol, Quantity, QuantityId, Rule, VarId};
use crate::system::ground::world::MAX_MESSAGES;
use expr::{Place, Scope};
use indexmap::{IndexMap, IndexSet};
use std::fmt::Display;
use std::rc::Rc;
use syntax::{Base, Definition, Expr, Item, Type, Word};

/// The most values of a type.
const MAX_VALUES: usize = 64;

/// The most names that a file declares.
const MAX_NAMES: usize = 1_000;

/// The most work, roughly in operators, that expanding definitions, quantifiers and rules may take.
const MAX_EXPANSION: usize = 1_000_000;

/// A file that has passed all checks.
pub struct Checked {
    pub protocol: Protocol,
    pub warnings: Vec<Warning>,
    pub extent: Extent,
}

/// The values of a finite type, as they are written.
type Domain = Rc<[String]>;

/// What a name stands for.
#[derive(Clone)]
enum Entity<'a> {
    Constant(Var<QuantityId>),
    Type(Domain),
    Value,
    /// The types of its fields, and a flag for each way to fill them.
    Message(Rc<[Domain]>, Rc<[(Vec<usize>, VarId)]>),
    Variable(VarId),
    Choice(usize),
    Definition(&'a Definition<'a>),
}

struct Checker<'a> {
    source: &'a Source,
    protocol: Protocol,
    /// In the order of their declarations.
    names: IndexMap<&'a str, (Entity<'a>, Span)>,
    /// The definitions that were expanded, and the messages that are broadcast.
    used: IndexSet<&'a str>,
    has_processes: bool,
    /// The flag of a crashed process, and how many may crash.
    crashes: Option<(VarId, Linear<QuantityId>)>,
    expansion: usize,
    depth: usize,
    warnings: Vec<Warning>,
    extent: Extent,
}

pub fn read(source: &Source) -> Result<Checked, Error> {
    let file = parser::parse(source)?;
    let mut checker = Checker {
        source,
        protocol: Protocol::new(file.name.text.into()),
        names: IndexMap::new(),
        used: IndexSet::new(),
        has_processes: false,
        crashes: None,
        expansion: 0,
        depth: 0,
        warnings: Vec::new(),
        extent: Extent::default(),
    };
    file.items.iter().try_for_each(|item| checker.item(item))?;
    checker.finish(&file.name)
}

impl<'a> Checker<'a> {
    fn error(&self, span: &Span, message: impl Display) -> Error {
        self.source.error(span.clone(), message.to_string())
    }

    fn warn(&mut self, span: &Span, message: String) {
        let warning = Warning { position: Some(self.source.position(span.start)), message };
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    fn spend(&mut self, span: &Span, work: usize) -> Result<(), Error> {
        self.expansion = self.expansion.saturating_add(work);
        if self.expansion > MAX_EXPANSION {
            return Err(
                self.error(span, format!("the protocol expands to too much: the limit is {MAX_EXPANSION} steps"))
            );
        }
        Ok(())
    }

    fn check_new(&self, name: &Word) -> Result<(), Error> {
        let Some((_, first)) = self.names.get(name.text) else { return Ok(()) };
        let line = self.source.position(first.start).line;
        Err(self.error(&name.span, format!("`{}` is already declared, in line {line}", name.text)))
    }

    fn declare(&mut self, name: &Word<'a>, entity: Entity<'a>) -> Result<(), Error> {
        self.check_new(name)?;
        if self.names.len() == MAX_NAMES {
            return Err(self.error(&name.span, format!("there are too many names: the limit is {MAX_NAMES}")));
        }
        self.names.insert(name.text, (entity, name.span.clone()));
        Ok(())
    }

    /// The error for a name that is not `what` it must be here.
    fn not_a(&self, name: &Word, what: &str, fits: impl Fn(&Entity) -> bool) -> Error {
        let problem = if self.names.contains_key(name.text) { format!("not {what}") } else { "not declared".into() };
        let candidates = self.names.iter().filter(|(_, (entity, _))| fits(entity)).map(|(&name, _)| name);
        self.error(&name.span, format!("`{}` is {problem}", name.text)).suggesting(name.text, candidates)
    }

    fn item(&mut self, item: &'a Item<'a>) -> Result<(), Error> {
        match item {
            Item::Parameters(names) | Item::Unknowns(names) => {
                for name in names {
                    let symbols = &mut self.protocol.signature.symbols;
                    let (var, list) = match item {
                        Item::Parameters(_) => (Var::Param(ParamId(symbols.params.len())), &mut symbols.params),
                        _ => (Var::Unknown(UnknownId(symbols.unknowns.len())), &mut symbols.unknowns),
                    };
                    list.push(name.text.into());
                    self.declare(name, Entity::Constant(var))?;
                }
            }
            Item::Assume(conds) => {
                for cond in conds {
                    let cond = self.condition(cond, &Scope::new(Place::Constant))?;
                    self.protocol.signature.assumptions.push(cond);
                }
            }
            Item::Processes { all, byzantine, crashes } => self.processes(all, byzantine, crashes)?,
            Item::Distinguished(name) => {
                if self.protocol.leader.is_some() {
                    return Err(self.error(&name.span, "a protocol can have only one distinguished process"));
                }
                let var = self.protocol.add_flag(name.text.into(), vec![0, 1]);
                self.protocol.leader = Some(var);
                self.declare(name, Entity::Variable(var))?;
            }
            Item::Type((name, ty)) => {
                // A range that has a name goes by that name alone.
                let (before, domain) = (self.extent.fixed.len(), self.domain(ty)?);
                self.extent.fixed.truncate(before);
                self.fix(name.text.into(), domain.len());
                self.declare(name, Entity::Type(domain))?;
            }
            Item::Message(name, fields) => self.message(name, fields)?,
            Item::Choice((name, ty)) => {
                let values = self.data(ty)?.to_vec();
                self.protocol.choices.push(Choice { name: name.text.into(), values });
                self.declare(name, Entity::Choice(self.protocol.choices.len() - 1))?;
            }
            Item::Define(definition) => {
                for (index, parameter) in definition.parameters.iter().enumerate() {
                    self.check_new(parameter)?;
                    self.spend(&parameter.span, index)?;
                    if definition.parameters[..index].iter().any(|other| other.text == parameter.text) {
                        return Err(self.error(&parameter.span, format!("`{}` is listed twice", parameter.text)));
                    }
                }
                self.declare(&definition.name, Entity::Definition(definition))?;
            }
            Item::Initially(conds) => {
                for cond in conds {
                    let cond = self.condition(cond, &Scope::new(Place::Global))?;
                    self.protocol.inits.push(cond);
                }
            }
            Item::Input((name, ty)) => {
                let domain = self.data(ty)?;
                let var = self.protocol.add_variable(name.text.into(), domain.to_vec(), (0..domain.len()).collect());
                self.declare(name, Entity::Variable(var))?;
            }
            Item::Var(name, ty, initial) => self.variable(name, ty.as_ref(), initial)?,
            Item::Rules(rules) => self.rules(rules, &Scope::new(Place::Rule), &[])?,
            Item::Property(name, role, formula) => self.property(name, *role, formula)?,
        }
        Ok(())
    }

    fn processes(
        &mut self,
        all: &'a Expr,
        byzantine: &'a Option<Expr>,
        crashes: &'a Option<Expr>,
    ) -> Result<(), Error> {
        if std::mem::replace(&mut self.has_processes, true) {
            return Err(self.error(&all.span, "`processes` is declared twice"));
        }
        if let Some(byzantine) = byzantine {
            self.protocol.byzantine = self.size(byzantine)?;
        }
        let number = self.size(all)?;
        self.protocol.correct = number.minus(&self.protocol.byzantine).map_err(|e| self.error(&all.span, e))?;
        self.extent.processes = Processes::Number(number.cast());
        if let Some(crashes) = crashes {
            let (limit, var) = (self.size(crashes)?, self.protocol.add_flag("crashed".into(), vec![0]));
            self.crashes = Some((var, limit));
            self.protocol.reliable = self.protocol.is(var, 0);
        }
        Ok(())
    }

    /// The local condition that a process has not crashed.
    fn alive(&self, span: &Span) -> Result<Cond<QuantityId>, Error> {
        if !self.has_processes {
            return Err(self.error(span, "the processes must be declared before this").with_help("add `processes N`"));
        }
        Ok(self.protocol.reliable.clone())
    }

    fn domain(&mut self, ty: &Type<'a>) -> Result<Domain, Error> {
        let mut values: Vec<String> = match &ty.base {
            Base::Named(name) if name.text == "bool" => value::booleans().to_vec(),
            Base::Named(name) => match self.names.get(name.text) {
                Some((Entity::Type(domain), _)) => domain.to_vec(),
                _ => return Err(self.not_a(name, "a type", |entity| matches!(entity, Entity::Type(_)))),
            },
            Base::Range(first, last) => {
                let (first, last) = (self.literal(first)?, self.literal(last)?);
                let values: Vec<_> = (first..=last).take(MAX_VALUES + 1).map(|n| n.to_string()).collect();
                self.fix(format!("{first}..{last}"), values.len());
                values
            }
            Base::Listed(words) => {
                let mut values = IndexSet::new();
                for word in words {
                    let is_number = word.text.starts_with(|c: char| c.is_ascii_digit());
                    if !is_number && !matches!(self.names.get(word.text), Some((Entity::Value, _))) {
                        self.declare(word, Entity::Value)?;
                    }
                    if !values.insert(if is_number { self.literal(word)?.to_string() } else { word.text.into() }) {
                        return Err(self.error(&word.span, format!("`{}` is listed twice", word.text)));
                    }
                }
                values.into_iter().collect()
            }
        };
        if ty.optional && !values.iter().any(|value| value == "none") {
            values.push("none".into());
        }
        if values.is_empty() || values.len() > MAX_VALUES {
            return Err(self.error(&ty.span, format!("a type must have between 1 and {MAX_VALUES} values")));
        }
        Ok(values.into())
    }

    /// The type of an input, a choice or a message's field. Even without a name it may stand for a
    /// larger set, so every verdict says how many values it has.
    fn data(&mut self, ty: &Type<'a>) -> Result<Domain, Error> {
        let domain = self.domain(ty)?;
        if let Base::Listed(words) = &ty.base {
            let texts: Vec<&str> = words.iter().map(|word| word.text).collect();
            self.fix(format!("{{{}}}", texts.join(", ")), words.len());
        }
        Ok(domain)
    }

    fn fix(&mut self, name: String, values: usize) {
        self.extent.fixed.insert(name, Fixed::Elements(values as u64, None));
    }

    fn message(&mut self, name: &Word<'a>, fields: &[Type<'a>]) -> Result<(), Error> {
        let declared = self.protocol.variables.iter().filter(|variable| variable.is_message).count();
        let fields: Rc<[Domain]> = fields.iter().map(|ty| self.data(ty)).collect::<Result<_, _>>()?;
        if fields.iter().fold(1, |all: usize, field| all.saturating_mul(field.len())) > MAX_MESSAGES - declared {
            let message = format!("there are too many messages: the limit is {MAX_MESSAGES}, counting each value");
            return Err(self.error(&name.span, message));
        }
        let flags =
            crate::system::ground::inspect::tuples(fields.iter().map(|field| field.len()).collect()).map(|tuple| {
                let values: Vec<&str> =
                    fields.iter().zip(&tuple).map(|(field, &value)| field[value].as_str()).collect();
                (tuple, self.protocol.add_message(applied(name.text, &values)))
            });
        let flags = flags.collect();
        self.declare(name, Entity::Message(fields, flags))
    }

    fn variable(&mut self, name: &Word<'a>, ty: Option<&Type<'a>>, initial: &'a Expr) -> Result<(), Error> {
        let scope = Scope::new(Place::Constant);
        if ty.is_none() && !matches!(self.value(initial, &scope)?, value::Value::Truth(_)) {
            let error = self.error(&name.span, format!("`{}` is not a flag, so it needs a type", name.text));
            return Err(error.with_help(format!("write `var {}: Type = ...`", name.text)));
        }
        let domain = ty.map_or_else(|| Ok(value::booleans()), |ty| self.domain(ty))?;
        let cases = self.members(initial, &scope, &domain, &Cond::TRUE)?;
        let [(_, value)] = cases[..] else {
            return Err(self.error(&initial.span, "a first value cannot depend on the parameters"));
        };
        let var = self.protocol.add_variable(name.text.into(), domain.to_vec(), vec![value]);
        self.declare(name, Entity::Variable(var))
    }

    fn property(&mut self, name: &Word, role: Role, expr: &'a Expr) -> Result<(), Error> {
        self.spend(&name.span, self.protocol.properties.len())?;
        if self.protocol.properties.iter().any(|property| property.name == name.text) {
            return Err(self.error(&name.span, format!("there is already a property `{}`", name.text)));
        }
        let formula = self.formula(expr, &Scope::new(Place::Global))?;
        if formula.as_cond().is_some() {
            let message = "has neither `always` nor `eventually`, so it speaks only of the first state";
            self.warn(&name.span, format!("`{}` {message}", name.text));
        }
        if role == Role::Witness && matches!(formula, Ltl::Implies(..)) {
            let message =
                "is an implication, so any run in which its premise is false is an example; did you mean `and`?";
            self.warn(&name.span, format!("`{}` {message}", name.text));
        }
        let formula = if role == Role::Witness { formula.negated() } else { formula };
        let position = Some(self.source.position(name.span.start));
        self.protocol.properties.push(Property { name: name.text.into(), formula, role, position });
        Ok(())
    }

    /// Notes the definitions that are whole numbers with an unknown in them, for `tav synth` to show.
    fn name_thresholds(&mut self) {
        if self.protocol.signature.symbols.unknowns.is_empty() {
            return;
        }
        for (name, (entity, _)) in self.names.clone() {
            let Entity::Definition(definition) = entity else { continue };
            self.depth = 0;
            let is_plain = definition.parameters.is_empty() && self.used.contains(name);
            let Some(Ok(term)) = is_plain.then(|| self.size(&definition.body)) else { continue };
            let signature = &mut self.protocol.signature;
            if term.vars().any(|var| signature.symbols.depends(var, &|var| matches!(var, Var::Unknown(_)))) {
                signature.thresholds.push((name.into(), term));
            }
        }
    }

    fn finish(mut self, name: &Word) -> Result<Checked, Error> {
        if !self.has_processes {
            let error = self.error(&name.span, "the protocol does not say how many processes there are");
            return Err(error.with_help("add `processes N`"));
        }
        let is_faultless = self.crashes.is_none() && self.protocol.byzantine == Linear::default();
        if let Some((var, limit)) = self.crashes.take() {
            let test = self.protocol.is(var, 1);
            let spare = self.protocol.term(Quantity::Processes(test));
            let spare = Cond::compare(&spare, Relation::Lt, &limit).map_err(|e| self.error(&name.span, e))?;
            let guard = Cond::all([self.protocol.is(var, 0), spare]);
            self.protocol.rules.push(Rule {
                name: "crash".into(),
                guard,
                assigns: vec![(var, 1)],
                fair: false,
                position: None,
            });
        }
        self.name_thresholds();
        for (name, (entity, span)) in std::mem::take(&mut self.names) {
            match entity {
                _ if self.used.contains(name) => {}
                Entity::Definition(_) => self.warn(&span, format!("`{name}` is never used, so it is not checked")),
                Entity::Message(..) => self.warn(&span, format!("no rule broadcasts `{name}`")),
                Entity::Constant(var @ Var::Param(_)) if is_faultless && !self.protocol.depends_on(var) => {
                    let hint = format!("did you mean `processes .., byzantine {name}` or `crashes {name}`?");
                    self.warn(&span, format!("`{name}` affects nothing, and no process can fail; {hint}"))
                }
                _ => {}
            }
        }
        Ok(Checked { protocol: self.protocol, warnings: self.warnings, extent: self.extent })
    }
}

/// `name(a, b)`, or the bare name.
fn applied(name: &str, values: &[&str]) -> String {
    if values.is_empty() { name.into() } else { format!("{name}({})", values.join(", ")) }
}
