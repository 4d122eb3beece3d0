//! Resolves properties, with the sizes and the good rounds that each may state.
//!
//! In a *good* round the leader never fails, and no timeout of that round is enabled. The first good round is a choice
//! of the run. A timeout asks that its own round is none of them, so a good round owes it no fairness either.

use super::expr::{compare, connect, literal};
use super::resolver::{OwnSetting, Place, Resolver, Scope};
use super::syntax::{self, Item, Setting, Timeout, Word};
use crate::logic::{Relation, Role};
use crate::source::{Error, Span};
use crate::system::expr::{Binder, ChoiceId, Connective, Expr, ExprKind, Operator};
use crate::system::model::{Choice, Claim};
use crate::system::value::{Family, MAX_SIZE, Sort, Value};

/// The most good rounds that follow the first.
const MAX_MORE: i64 = 8;

fn plus(round: Expr, number: i64) -> Expr {
    let (span, added) = (round.span.clone(), literal(Value::Int(number), &round.span));
    if number == 0 { round } else { Expr::new(ExprKind::Compute(round, Operator::Plus, added), &span) }
}

impl<'a> Resolver<'a> {
    /// The timeouts come before the property, and must know which rounds it makes good.
    pub fn announce_good_rounds(&mut self, items: &[Item], property: Option<usize>) -> Result<(), Error> {
        let mut settings =
            items.iter().filter_map(|it| if let Item::Property(_, _, own, _) = it { Some(own) } else { None });
        if let Some((index, (_, more))) = property.and_then(|index| Some((index, settings.nth(index)?.good.as_ref()?)))
        {
            self.good = Some((index, self.more_rounds(more.as_ref())?));
        }
        Ok(())
    }

    fn more_rounds(&self, number: Option<&Word>) -> Result<i64, Error> {
        let Some(number) = number else { return Ok(0) };
        let more = Some(self.literal(number)?).filter(|more| *more <= MAX_MORE);
        more.ok_or_else(|| self.error(&number.span, format!("at most {MAX_MORE} more rounds can be good")))
    }

    /// A protocol with no type of rounds has the one round 0.
    fn rounds(&self) -> Sort {
        let sort = self.system.families.iter().map(|(_, it)| it).find(|it| it.family() == Some(Family::Rounds));
        sort.cloned().unwrap_or_else(|| [Value::Int(0)].into_iter().collect())
    }

    fn first_good_round(&mut self, sort: Sort, span: &Span) -> Expr {
        let id = *self.system.good.get_or_insert_with(|| {
            self.system.choices.push(Choice { name: "the good round".into(), sort, index: None });
            ChoiceId(self.system.choices.len() - 1)
        });
        Expr::new(ExprKind::Choice(id, None), span)
    }

    /// The condition that a timeout of this round can fire.
    pub fn timeout(&mut self, (word, round): &'a Timeout<'a>, scope: &Scope<'a>) -> Result<Expr, Error> {
        let (span, scope) = (&word.span, scope.at(Place::Argument));
        match (round, self.has(Family::Rounds)) {
            (None, true) => {
                return Err(self.error(span, "this timeout needs its round").with_help("write `timeout(round)`"));
            }
            (Some(round), false) => {
                let error = self.error(&round.span, "there is no type of rounds before this");
                return Err(error
                    .with_help("add `type Round = rounds`, or write just `timeout` if there is one round")
                    .for_want_of("rounds"));
            }
            _ => self.has_timeouts = true,
        }
        let mut own = || round.as_ref().map_or(Ok(literal(Value::Int(0), span)), |round| self.expr(round, &scope));
        let ([early, late], Some((_, more))) = ([own()?, own()?], self.good) else {
            return Ok(literal(Value::Bool(true), span));
        };
        let first = self.first_good_round(self.rounds(), span);
        let after = compare(late, Relation::Gt, plus(first.clone(), more));
        Ok(connect(compare(early, Relation::Lt, first), Connective::Or, after))
    }

    pub fn property(
        &mut self,
        name: &Word,
        role: Role,
        setting: &Setting<'a>,
        written: &'a syntax::Expr,
    ) -> Result<(), Error> {
        self.spend(&name.span, self.system.properties.len())?;
        if self.system.properties.iter().any(|property| property.name == name.text) {
            return Err(self.error(&name.span, format!("there is already a property `{}`", name.text)));
        }
        let (mut scope, mut first_good) = (Scope::new(Place::Global), None);
        if let Some((word, _)) = &setting.good {
            let (sort, id) = (self.rounds(), self.name_binder(word, &scope)?);
            (first_good, scope) = (Some(Binder { id: id.0, sort, span: word.span.clone() }), id.1);
        }
        let mut formula = self.expr(written, &scope)?;
        if !formula.is_temporal() {
            let message = "has neither `always` nor `eventually`, so it speaks only of the first state";
            self.warn(&name.span, format!("`{}` {message}", name.text));
        }
        if role == Role::Witness && matches!(formula.meaning(), ExprKind::Connect(_, Connective::Implies, _)) {
            let message =
                "is an implication, so any run in which its premise is false is an example; did you mean `and`?";
            self.warn(&name.span, format!("`{}` {message}", name.text));
        }
        let own = OwnSetting {
            rounds: self.size(setting.rounds.as_ref(), "rounds", |it| it == Family::Rounds)?,
            values: self.size(setting.values.as_ref(), "values or blocks", |it| it != Family::Rounds)?,
            has_good_round: first_good.is_some(),
        };
        if let Some((binder, (_, more))) = first_good.zip(setting.good.as_ref()) {
            let premise = self.are_good(&binder, self.more_rounds(more.as_ref())?, own.rounds)?;
            let span = formula.span.clone();
            let kind = match role {
                Role::Witness => ExprKind::Exists(binder, connect(premise, Connective::And, formula)),
                _ => ExprKind::Forall(binder, connect(premise, Connective::Implies, formula)),
            };
            formula = Expr::new(kind, &span);
        }
        self.settings.push(own);
        self.system.properties.push(Claim { name: name.text.into(), role, formula, span: name.span.clone() });
        Ok(())
    }

    fn size(&self, number: Option<&Word>, what: &str, fits: fn(Family) -> bool) -> Result<Option<usize>, Error> {
        let Some(number) = number else { return Ok(None) };
        if !self.system.families.iter().any(|(_, sort)| sort.family().is_some_and(fits)) {
            return Err(self.error(&number.span, format!("no type of this protocol is {what}")));
        }
        let size = usize::try_from(self.literal(number)?).ok().filter(|size| (1..=MAX_SIZE).contains(size));
        size.map(Some).ok_or_else(|| self.error(&number.span, format!("this must be between 1 and {MAX_SIZE}")))
    }

    /// The condition that the good rounds are this one and `more`, and that their leaders never fail.
    fn are_good(&mut self, first: &Binder, more: i64, stated: Option<usize>) -> Result<Expr, Error> {
        let (span, is_made_for_it) = (&first.span, self.good.is_some_and(|(it, _)| it == self.settings.len()));
        self.check_processes(span)?;
        let round = |number| plus(Expr::new(ExprKind::Bound(first.id), span), number);
        let rounds = if is_made_for_it { self.sizes.rounds } else { stated }.map(|rounds| rounds as i64);
        let rounds = if self.has(Family::Rounds) { rounds } else { Some(1) };
        if let Some(rounds) = rounds.filter(|&rounds| rounds <= more) {
            return Err(self.error(span, format!("{} good rounds do not fit in {rounds}", more + 1)));
        } else if !self.has_timeouts && self.system.leader.is_none() {
            let error = self.error(span, "a good round means nothing with no timeout and no leader before it");
            return Err(error
                .with_help("mark the rules that a timer starts, as in `timeout(round) { .. }`")
                .for_want_of("timeout"));
        }
        let mut premise = match is_made_for_it {
            true => compare(self.first_good_round(first.sort.clone(), span), Relation::Eq, round(0)),
            false => literal(Value::Bool(true), span),
        };
        if let Some(rounds) = rounds.filter(|_| more > 0) {
            premise = connect(
                premise,
                Connective::And,
                compare(round(more), Relation::Lt, literal(Value::Int(rounds), span)),
            );
        }
        let Some(leader) = self.system.leader.map(|flag| &self.system.variables[flag.0]) else { return Ok(premise) };
        let indices: Vec<_> = match &leader.index {
            None => vec![None],
            Some(sort) if sort.family() == Some(Family::Rounds) => (0..=more).map(|it| Some(round(it))).collect(),
            Some(_) => return Err(self.error(span, format!("a good round needs a `{}` for each round", leader.name))),
        };
        Ok(indices.into_iter().fold(premise, |premise, index| {
            let mut is_correct = Expr::new(ExprKind::Not(Expr::new(ExprKind::FaultyLeader(index), span)), span);
            if self.system.faults.crashes.is_some() {
                is_correct = Expr::new(ExprKind::Always(is_correct), span);
            }
            connect(premise, Connective::And, is_correct)
        }))
    }
}
