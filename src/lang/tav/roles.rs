//! Resolves roles: whose variables are whose, who sends and receives a message, and whom a census is about.

use super::expr::{connect, literal};
use super::resolver::{Entity, Resolver};
use super::syntax::{self, Address, Item, Word};
use crate::logic::Relation;
use crate::source::{Error, Span};
use crate::system::expr::{Binder, Census, Connective, Expr, ExprKind, MessageId, Operator, VariableId};
use crate::system::model::Variable;
use crate::system::roles::Roles;
use crate::system::value::Value;
use std::collections::BTreeSet;

/// The most processes that have a role.
const MAX_MEMBERS: i64 = 16;

fn named(role: &Word) -> Value {
    Value::Name(role.text.into())
}

/// Those that are listed, or else the ordinary processes.
fn senders(address: &Address) -> BTreeSet<Value> {
    address.from.iter().map(named).chain(address.from.is_empty().then(Roles::ordinary)).collect()
}

fn is(variable: VariableId, value: Value, span: &Span) -> Expr {
    Expr::new(
        ExprKind::Compare(Expr::new(ExprKind::Variable(variable), span), Relation::Eq, literal(value, span)),
        span,
    )
}

fn census(question: Census, test: Expr) -> Expr {
    let span = test.span.clone();
    Expr::new(ExprKind::Census { question, test, including_crashed: true }, &span)
}

/// The condition that just so many processes pass a test.
fn exactly(number: i64, test: Expr) -> Expr {
    let span = test.span.clone();
    Expr::new(ExprKind::Compare(census(Census::Count, test), Relation::Eq, literal(Value::Int(number), &span)), &span)
}

impl<'a> Resolver<'a> {
    /// A message can name a role that comes after it.
    pub fn announce_roles(&mut self, items: &'a [Item<'a>]) -> Result<(), Error> {
        self.roles =
            items.iter().filter_map(|it| if let Item::Role(name, ..) = it { Some(name) } else { None }).collect();
        let Some(span) = self.roles.first().map(|name| name.span.clone()) else { return Ok(()) };
        self.roles.clone().into_iter().try_for_each(|name| self.declare(name, Entity::Role))?;
        let sort = [Roles::ordinary()].into_iter().chain(self.roles.iter().copied().map(named)).collect();
        let (owners, identities, messages) = Default::default();
        self.system.roles =
            Some(Roles { variable: VariableId(self.system.variables.len()), owners, identities, messages });
        self.system.variables.push(Variable { name: "the role".into(), sort, index: None, initial: None, span });
        Ok(())
    }

    pub fn role(
        &mut self,
        name: &'a Word<'a>,
        identity: Option<&syntax::Binder<'a>>,
        members: &'a [Item<'a>],
    ) -> Result<(), Error> {
        self.acting = Some(name.text);
        let is_one = self.is_acting(&name.span).expect("the roles were announced");
        let mut tests = vec![is_one.clone()];
        if let Some((word, ty)) = identity {
            let sort = self.data(ty)?;
            if sort.family().is_some() {
                return Err(self.error(&ty.span, "the members of a role must be listed, as in `{a, b}`"));
            }
            let id = self.variable(&(word.clone(), None), sort.clone(), None)?;
            self.system.roles.iter_mut().for_each(|roles| _ = roles.identities.insert(named(name), id));
            let each = sort.values().iter().map(|value| is(id, value.clone(), &word.span));
            tests = each.map(|is_it| connect(is_one.clone(), Connective::And, is_it)).collect();
        }
        self.members += tests.len() as i64;
        if self.members > MAX_MEMBERS {
            return Err(self.error(&name.span, format!("at most {MAX_MEMBERS} processes can have a role")));
        }
        self.system.inits.extend(tests.into_iter().map(|test| exactly(1, test)));
        self.items(members)
    }

    /// Adds the members of the roles to the processes. None of them is the distinguished one.
    pub fn add_members(&mut self) {
        let Some(variable) = self.system.roles.as_ref().map(|roles| roles.variable) else { return };
        let (span, all) = (self.system.processes.span.clone(), self.system.processes.clone());
        self.system.processes =
            Expr::new(ExprKind::Compute(all, Operator::Plus, literal(Value::Int(self.members), &span)), &span);
        let Some(flag) = self.system.leader else { return };
        let Variable { index, span, .. } = self.system.variables[flag.0].clone();
        let binder = index.map(|sort| Binder { id: self.new_binder(), sort, span: span.clone() });
        let entry = |it: &Binder| ExprKind::Entry(flag, Expr::new(ExprKind::Bound(it.id), &span));
        let leads = Expr::new(binder.as_ref().map_or(ExprKind::Variable(flag), entry), &span);
        let init = census(Census::All, connect(leads, Connective::Implies, is(variable, Roles::ordinary(), &span)));
        self.system.inits.push(binder.into_iter().fold(init, |init, it| Expr::new(ExprKind::Forall(it, init), &span)));
    }

    fn actor(&self) -> Value {
        self.acting.map_or_else(Roles::ordinary, |name| Value::Name(name.into()))
    }

    /// The condition that a process is of the kind whose rules are being read, if there are several kinds.
    pub fn is_acting(&self, span: &Span) -> Option<Expr> {
        Some(is(self.system.roles.as_ref()?.variable, self.actor(), span))
    }

    pub fn give_to_role(&mut self, variable: VariableId) {
        let owner = self.acting.map(|_| (variable, self.actor()));
        self.system.roles.iter_mut().for_each(|roles| roles.owners.extend(owner.clone()));
    }

    /// Refuses a variable of another kind of process in a rule.
    pub fn check_owner(&self, name: &Word, variable: VariableId) -> Result<(), Error> {
        let owner = self.system.roles.as_ref().map(|roles| roles.owner(variable)).filter(|it| *it != self.actor());
        let error = |owner| {
            self.error(&name.span, format!("`{}` belongs to `{owner}`, and not to `{}`", name.text, self.actor()))
        };
        owner.map_or(Ok(()), |owner| Err(error(owner).with_help("let a message tell it")))
    }

    pub fn address(&mut self, message: MessageId, address: &'a Address<'a>) -> Result<(), Error> {
        self.addresses.insert(message, address);
        let is_role = |name: &&Word| name.text == "process" || self.roles.iter().any(|role| role.text == name.text);
        if let Some(name) = address.from.iter().chain(&address.to).find(|name| !is_role(name)) {
            return Err(self.not_a(name, "a role", |entity| matches!(entity, Entity::Role)));
        }
        let is_roles = !senders(address).contains(&Roles::ordinary());
        self.system.roles.iter_mut().for_each(|roles| roles.messages.extend(is_roles.then_some(message)));
        Ok(())
    }

    /// Refuses a rule that sends or counts a message which its declaration gives to others.
    pub fn check_address(&self, name: &Word, message: MessageId, is_sent: bool) -> Result<(), Error> {
        let (address, actor) = (self.addresses[&message], self.actor());
        let (word, is_allowed) = match is_sent {
            true => ("from", senders(address).contains(&actor)),
            false => ("to", address.to.is_empty() || address.to.iter().any(|it| named(it) == actor)),
        };
        let error = || self.error(&name.span, format!("`{}` is no message {word} `{actor}`", name.text));
        if is_allowed { Ok(()) } else { Err(error().with_help(format!("declare it with `{word} {actor}`"))) }
    }

    /// Confines a census to the kind of process that has the variables of its test, or else to those that send its
    /// messages. With neither, it is about the ordinary processes. Every kind has `crashed` and the leader's name.
    pub fn confine(&self, question: Census, test: Expr) -> Result<Expr, Error> {
        let Some(roles) = &self.system.roles else { return Ok(test) };
        let (mut owners, mut sent, span) = (BTreeSet::new(), Vec::new(), test.span.clone());
        let flags = [self.system.leader, self.system.faults.crashes.as_ref().map(|crashes| crashes.flag)];
        for part in test.all() {
            match &*part.kind {
                ExprKind::Variable(id) | ExprKind::Entry(id, _) if !flags.contains(&Some(*id)) => {
                    owners.insert(roles.owner(*id));
                }
                ExprKind::Sent(patterns) => sent.extend(patterns.iter().map(|it| senders(self.addresses[&it.message]))),
                _ => {}
            }
        }
        let strangers = sent.iter().filter(|senders| !owners.is_subset(senders)).flatten();
        if let [first, second, ..] = Vec::from_iter(owners.iter().chain(strangers))[..] {
            let error = self.error(&span, format!("this tests both `{first}` and `{second}`, and no process is both"));
            return Err(error.with_help("ask about each by itself"));
        } else if owners.is_empty() && question != Census::All && matches!(test.meaning(), ExprKind::Sent(_)) {
            return Ok(test);
        }
        let kinds = if owners.is_empty() { sent.into_iter().flatten().collect() } else { owners };
        let each = kinds.into_iter().map(|kind| is(roles.variable, kind, &span));
        let is_meant = each.reduce(|a, b| connect(a, Connective::Or, b));
        let is_meant = is_meant.unwrap_or_else(|| is(roles.variable, Roles::ordinary(), &span));
        Ok(connect(is_meant, if question == Census::All { Connective::Implies } else { Connective::And }, test))
    }
}
