//! Reads the declarations of a file, in order.

use super::expr::literal;
use super::parser;
use super::resolver::{Entity, OwnSetting, Place, Resolver, Scope};
use super::syntax::{self, Definition, Indexed, Item, Type};
use crate::lang::symbol::Symbol;
use crate::logic::{ParamId, UnknownId, Var};
use crate::source::{Error, Errors, Source, Warning};
use crate::system::expr::{ChoiceId, Expr, ExprKind, MessageId, VariableId};
use crate::system::extent::Extent;
use crate::system::model::{Choice, Crashes, Message, System, Variable};
use crate::system::value::{Family, Sizes, Sort, Value};
use std::collections::BTreeSet;

/// A file whose names have passed all checks.
pub struct Checked {
    pub system: System,
    pub warnings: Vec<Warning>,
    /// The types that it fixes.
    pub extent: Extent,
    /// For each property.
    pub settings: Vec<OwnSetting>,
}

/// The `ordered` types of values are fixed at any `sizes`. No round is good, unless the system is made for one
/// `property` that has good rounds. No other such property means anything in it.
pub fn read(
    source: &Source,
    sizes: Sizes,
    ordered: &BTreeSet<Family>,
    property: Option<usize>,
) -> Result<Checked, Error> {
    let (checked, errors) = resolve(source, sizes, ordered, property)?;
    errors.finish().map(|()| checked)
}

/// The system without the declarations and rules that have errors. It is good only for finding more errors.
pub fn readable_part(source: &Source, sizes: Sizes) -> Option<System> {
    resolve(source, sizes, &BTreeSet::new(), None).ok().map(|(checked, _)| checked.system)
}

pub fn symbols(source: &Source) -> Vec<Symbol> {
    parser::parse(source).symbols
}

fn resolve(
    source: &Source,
    sizes: Sizes,
    ordered: &BTreeSet<Family>,
    property: Option<usize>,
) -> Result<(Checked, Errors), Error> {
    let parser::Reading { file, errors, .. } = parser::parse(source);
    let file = file?;
    let system = System::new(file.name.text.into(), literal(Value::Int(0), &file.name.span));
    let mut resolver = Resolver { errors, ..Resolver::new(source, system, sizes, ordered) };
    let announced =
        resolver.announce_roles(&file.items).and_then(|()| resolver.announce_good_rounds(&file.items, property));
    announced.map_err(|error| resolver.errors.with(error))?;
    resolver.items(&file.items)?;
    if !resolver.has_processes && resolver.errors.is_empty() {
        let error = resolver.error(&file.name.span, "the protocol does not say how many processes there are");
        return Err(error.with_help("add `processes N`"));
    }
    resolver.warn_of_the_unused();
    resolver.name_constants();
    resolver.add_members();
    let Resolver { system, warnings, extent, settings, errors, .. } = resolver;
    Ok((Checked { system, warnings, extent, settings }, errors))
}

/// The names that an item declares, or that stand for what it brings.
fn names<'a>(item: &Item<'a>) -> Vec<&'a str> {
    match item {
        Item::Parameters(names) | Item::Unknowns(names) => names.iter().map(|name| name.text).collect(),
        Item::Processes { .. } => vec!["crashes"],
        Item::Distinguished((name, _))
        | Item::Type((name, _))
        | Item::Message(name, ..)
        | Item::Certificate(syntax::Certificate { name, .. })
        | Item::Choice((name, _), _)
        | Item::Define(Definition { name, .. })
        | Item::Input((name, _))
        | Item::Var((name, _), ..) => vec![name.text],
        Item::Role(_, identity, members) => {
            identity.iter().map(|(name, _)| name.text).chain(members.iter().flat_map(names)).collect()
        }
        Item::Rules(_) => vec!["timeout"],
        Item::Assume(_) | Item::Initially(_) | Item::Property(..) => Vec::new(),
    }
}

impl<'a> Resolver<'a> {
    /// Notes the error of each item that has one, and goes on.
    pub fn items(&mut self, items: &'a [Item<'a>]) -> Result<(), Error> {
        let acting = self.acting;
        for item in items {
            let read = self.item(item);
            self.acting = acting;
            if self.keep(read)?.is_none() {
                self.errors.excuse(names(item));
            }
        }
        Ok(())
    }

    fn item(&mut self, item: &'a Item<'a>) -> Result<(), Error> {
        match item {
            Item::Parameters(names) => names.iter().try_for_each(|name| {
                self.system.params.push(name.text.into());
                self.declare(name, Entity::Constant(Var::Param(ParamId(self.system.params.len() - 1))))
            }),
            Item::Unknowns(names) => names.iter().try_for_each(|name| {
                self.system.unknowns.push(name.text.into());
                self.declare(name, Entity::Constant(Var::Unknown(UnknownId(self.system.unknowns.len() - 1))))
            }),
            Item::Assume(conds) => {
                self.each(conds, Place::Assumption).map(|conds| self.system.assumptions.extend(conds))
            }
            Item::Initially(conds) => self.each(conds, Place::Global).map(|conds| self.system.inits.extend(conds)),
            Item::Processes { all, byzantine, crashes } => self.processes(all, byzantine, crashes),
            Item::Distinguished((name, _)) if self.system.leader.is_some() => {
                Err(self.error(&name.span, "a protocol can have only one distinguished process"))
            }
            Item::Distinguished((name, _)) if self.settings.iter().any(|it| it.has_good_round) => {
                Err(self.error(&name.span, "the distinguished process must be declared before the good rounds"))
            }
            Item::Distinguished(name) => {
                self.variable(name, Sort::boolean(), None).map(|id| self.system.leader = Some(id))
            }
            Item::Type((name, ty)) => self.declare_type(name, ty),
            Item::Message(name, fields, address) => {
                let fields = fields.iter().map(|ty| self.data(ty)).collect::<Result<_, _>>()?;
                self.system.messages.push(Message { name: name.text.into(), fields, span: name.span.clone() });
                let id = MessageId(self.system.messages.len() - 1);
                self.declare(name, Entity::Message(id)).and_then(|()| self.address(id, address))
            }
            Item::Certificate(certificate) => self.certificate(certificate),
            Item::Role(name, identity, members) => self.role(name, identity.as_ref(), members),
            Item::Choice((name, index), ty) => {
                let (index, sort) = (self.index(index.as_ref())?, self.data(ty)?);
                self.system.choices.push(Choice { name: name.text.into(), sort, index });
                self.declare(name, Entity::Choice(ChoiceId(self.system.choices.len() - 1)))
            }
            Item::Define(definition) => self.definition(definition),
            Item::Input((name, ty)) => {
                self.data(ty).and_then(|sort| self.variable(&(name.clone(), None), sort, None)).map(drop)
            }
            Item::Var(name, ty, initial) => self.initialised(name, ty.as_ref(), initial),
            Item::Rules(rules) => self.rules(rules, &Scope::new(Place::Rule), &[], &[]),
            Item::Property(name, role, setting, formula) => self.property(name, *role, setting, formula),
        }
    }

    fn each(&mut self, written: &'a [syntax::Expr], place: Place) -> Result<Vec<Expr>, Error> {
        written.iter().map(|expr| self.expr(expr, &Scope::new(place))).collect()
    }

    fn processes(
        &mut self,
        all: &'a syntax::Expr,
        byzantine: &'a Option<syntax::Expr>,
        crashes: &'a Option<syntax::Expr>,
    ) -> Result<(), Error> {
        if std::mem::replace(&mut self.has_processes, true) {
            return Err(self.error(&all.span, "`processes` is declared twice"));
        }
        let scope = Scope::new(Place::Constant);
        self.system.faults.byzantine = byzantine.as_ref().map(|number| self.expr(number, &scope)).transpose()?;
        self.system.processes = self.expr(all, &scope)?;
        if let Some(written) = crashes {
            let (limit, span) = (self.expr(written, &scope)?, written.span.clone());
            self.system.faults.crashes = Some(Crashes { flag: VariableId(self.system.variables.len()), limit });
            let initial = Some(literal(Value::Bool(false), &span));
            self.system.variables.push(Variable {
                name: "crashed".into(),
                sort: Sort::boolean(),
                index: None,
                initial,
                span,
            });
        }
        Ok(())
    }

    fn definition(&mut self, definition: &'a Definition<'a>) -> Result<(), Error> {
        for (index, parameter) in definition.parameters.iter().enumerate() {
            self.check_new(parameter)?;
            self.spend(&parameter.span, index)?;
            if definition.parameters[..index].iter().any(|other| other.text == parameter.text) {
                return Err(self.error(&parameter.span, format!("`{}` is listed twice", parameter.text)));
            }
        }
        self.declare(&definition.name, Entity::Definition(definition))
    }

    pub fn variable(
        &mut self,
        (name, index): &Indexed<'a>,
        sort: Sort,
        initial: Option<Expr>,
    ) -> Result<VariableId, Error> {
        let id = VariableId(self.system.variables.len());
        let index = self.index(index.as_ref())?;
        self.system.variables.push(Variable { name: name.text.into(), sort, index, initial, span: name.span.clone() });
        self.give_to_role(id);
        self.declare(name, Entity::Variable(id)).map(|()| id)
    }

    /// Only a flag needs no type.
    fn initialised(
        &mut self,
        declared @ (name, _): &Indexed<'a>,
        ty: Option<&Type<'a>>,
        initial: &'a syntax::Expr,
    ) -> Result<(), Error> {
        let sort = ty.map_or_else(|| Ok(Sort::boolean()), |ty| self.sort(ty))?;
        let initial = self.expr(initial, &Scope::new(Place::Constant))?;
        let is_no_truth = matches!(
            initial.meaning(),
            ExprKind::Literal(Value::Int(_) | Value::Name(_) | Value::Block(_))
                | ExprKind::Constant(_)
                | ExprKind::Compute(..)
                | ExprKind::Round { .. }
        );
        if ty.is_none() && is_no_truth {
            let error = self.error(&name.span, format!("`{}` is not a flag, so it needs a type", name.text));
            return Err(error.with_help(format!("write `var {}: Type = ...`", name.text)));
        }
        if !sort.is_optional() && matches!(initial.meaning(), ExprKind::Literal(it) if it.is_none()) {
            let error = self.error(&initial.span, format!("expected a value of {sort}, found `none`"));
            return Err(error.with_help("put `?` after the type"));
        }
        self.variable(declared, sort.with_next_round(), Some(initial)).map(drop)
    }

    fn warn_of_the_unused(&mut self) {
        let faults = &self.system.faults;
        let is_zero = |number: &Expr| matches!(number.meaning(), ExprKind::Literal(Value::Int(0)));
        let is_faultless = faults.crashes.is_none() && faults.byzantine.as_ref().is_none_or(is_zero);
        for (name, (entity, span)) in self.names.clone() {
            match entity {
                _ if self.used.contains(name) => {}
                Entity::Definition(_) | Entity::Certificate(..) => {
                    self.warn(&span, format!("`{name}` is never used, so it is not checked"))
                }
                Entity::Message(_) => self.warn(&span, format!("no rule broadcasts `{name}`")),
                Entity::Constant(Var::Param(_)) if is_faultless => {
                    let hint = format!("did you mean `processes .., byzantine {name}` or `crashes {name}`?");
                    self.warn(&span, format!("`{name}` affects nothing, and no process can fail; {hint}"))
                }
                _ => {}
            }
        }
    }

    /// In a template, lists the definitions that are used and are constants.
    fn name_constants(&mut self) {
        for (name, (entity, _)) in self.names.clone() {
            let Entity::Definition(definition) = entity else { continue };
            if !self.system.unknowns.is_empty() && definition.parameters.is_empty() && self.used.contains(name) {
                self.depth = 0;
                let body = self.expr(&definition.body, &Scope::new(Place::Constant));
                self.system.constants.extend(body.map(|body| (name.into(), body)));
            }
        }
    }
}
