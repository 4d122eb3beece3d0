//! What an expression may be worth.

use super::chain::Link;
use super::class::{Class, Item, Slot};
use super::fact::{Chosen, Cond, Fact, FactId, Linear};
use super::interpreter::{Interpreter, Scope, Source};
use crate::logic::Relation;
use crate::lower::fraction::Fraction;
use crate::source::Error;
use crate::system::block::Block;
use crate::system::expr::{Binder, Census, ChoiceId, Expr, ExprKind, Operator, VariableId};
use crate::system::run::Choosing;
use crate::system::value::{Family, Sort, Value, combinations};

/// The value is one of these, and the condition beside that one holds.
pub type Options<T> = Vec<(Cond, T)>;

#[derive(Clone)]
pub enum Term {
    Item(Item),
    /// One that is not whole, or that depends on parameters or facts.
    Number(Fraction<FactId>),
}

impl From<Fraction<FactId>> for Term {
    fn from(number: Fraction<FactId>) -> Term {
        number
            .whole()
            .and_then(Linear::as_number)
            .map_or(Term::Number(number), |whole| Term::Item(Value::Int(whole).into()))
    }
}

impl Term {
    pub fn number(&self) -> Option<Fraction<FactId>> {
        match self {
            Term::Number(number) => Some(number.clone()),
            Term::Item(Item { class: Class::One(value), .. }) => {
                Some(Linear::number(value.rank()?.into()).ok()?.into())
            }
            Term::Item(_) => None,
        }
    }

    pub fn is_no_number(&self) -> bool {
        matches!(self, Term::Item(item) if !matches!(item.class, Class::One(Value::Int(_)) | Class::Round { .. }))
    }
}

impl Item {
    /// The block, where each is a class of its own. `none` is taken for the genesis block.
    pub fn block(&self) -> Block {
        if let Class::One(Value::Block(block)) = &self.class { block.clone() } else { Block::genesis() }
    }

    /// The first link of a block. `none` is taken for the genesis block.
    pub fn link(&self) -> Link {
        if let Class::Block(chain) = &self.class { chain[0] } else { Link::GENESIS }
    }
}

fn surely<T>(options: impl IntoIterator<Item = T>) -> Options<T> {
    options.into_iter().map(|option| (Cond::TRUE, option)).collect()
}

fn as_terms(items: Options<Item>) -> Options<Term> {
    items.into_iter().map(|(cond, item)| (cond, Term::Item(item))).collect()
}

/// Those of the options that are possible where `cond` holds.
pub fn given<T>(cond: &Cond, options: Options<T>) -> impl Iterator<Item = (Cond, T)> {
    let each = options.into_iter().map(|(own, option)| (Cond::all([cond.clone(), own]), option));
    each.filter(|(cond, _)| *cond != Cond::FALSE)
}

impl<'a> Interpreter<'a> {
    pub fn terms(&mut self, expr: &'a Expr, scope: &mut Scope) -> Result<Options<Term>, Error> {
        let number = |number: Linear| surely([Fraction::from(number).into()]);
        Ok(match expr.meaning() {
            ExprKind::Literal(Value::Block(_)) if !self.domain.lists_blocks => {
                surely([Term::Item(Class::Block([Link::GENESIS].into()).into())])
            }
            ExprKind::Literal(value) => surely([Term::Item(value.clone().into())]),
            ExprKind::Constant(var) => number(var.cast().into()),
            ExprKind::Bound(id) => surely([Term::Item(scope.value(*id).expect("a bound name is in scope").clone())]),
            ExprKind::Variable(id) if self.system.leader != Some(*id) => {
                let Slot::Item(item) = &scope.slots[id.0] else { unreachable!("a slice has all that its rules read") };
                surely([Term::Item(item.clone())])
            }
            ExprKind::Entry(id, index) if self.system.leader != Some(*id) => as_terms(self.entry(*id, index, scope)?),
            ExprKind::Choice(id, index) => as_terms(self.choice(*id, index.as_ref(), scope)?),
            ExprKind::Choose(binder, test) => as_terms(self.choose(binder, test, scope)?),
            ExprKind::If(test, then, otherwise) => {
                let mut options = Vec::new();
                for (truth, branch) in [(true, then), (false, otherwise)] {
                    let cond = self.may(test, truth, scope)?;
                    if cond != Cond::FALSE {
                        options.extend(given(&cond, self.terms(branch, scope)?));
                    }
                }
                options
            }
            ExprKind::Compute(left, operator, right) => {
                let (lefts, rights, mut options) = (self.terms(left, scope)?, self.terms(right, scope)?, Vec::new());
                for ((first, a), (second, b)) in lefts.iter().flat_map(|a| rights.iter().map(move |b| (a, b))) {
                    let results = surely(self.compute(expr, a, *operator, b)?);
                    options.extend(given(&Cond::all([first.clone(), second.clone()]), results));
                }
                options
            }
            ExprKind::Round { up, number } => {
                let mut options = self.terms(number, scope)?;
                for (_, term) in &mut options {
                    let number = term.number().ok_or_else(|| self.error(expr, "expected a number"))?;
                    *term = number.rounded(*up, &mut self.symbols).map_err(|cause| self.error(expr, cause))?.into();
                }
                options
            }
            ExprKind::Parent(block) => as_terms(self.each(block, scope, |it, block| Ok(surely(it.parents(&block))))?),
            ExprKind::RoundOf(block) => as_terms(self.each(block, scope, |it, block| {
                let rank =
                    if it.domain.lists_blocks { block.block().round().unwrap_or(-1) } else { block.link().round };
                let class = if rank < 0 { Class::One(Value::none()) } else { it.domain.round(rank) };
                Ok(surely([it.derived(class, &block, Source::RoundOf)]))
            })?),
            ExprKind::Census { question: Census::Count, test, including_crashed } => {
                number(self.census(test, true, *including_crashed, scope)?)
            }
            ExprKind::Times(patterns) => {
                let counts = self.times(expr, patterns, scope)?.into_iter();
                counts.map(|(cond, count)| (cond, Fraction::from(count).into())).collect()
            }
            ExprKind::Received { .. } => {
                let counts = self.received(expr, scope)?.into_iter();
                counts.map(|(cond, count)| (cond, Fraction::from(count).into())).collect()
            }
            _ => {
                let mut options = Vec::new();
                for truth in [true, false] {
                    options.push((self.may(expr, truth, scope)?, Term::Item(Value::Bool(truth).into())));
                }
                given(&Cond::TRUE, options).collect()
            }
        })
    }

    /// The same for an expression that is no count, and does not depend on the parameters.
    pub fn items(&mut self, expr: &'a Expr, scope: &mut Scope) -> Result<Options<Item>, Error> {
        let each = self.terms(expr, scope)?.into_iter().map(|(cond, term)| match term {
            Term::Item(item) => Ok((cond, item)),
            Term::Number(_) => Err(self.error(expr, "expected a value of a type, found a fraction or a parameter")),
        });
        each.collect()
    }

    fn each<T>(
        &mut self,
        expr: &'a Expr,
        scope: &mut Scope,
        mut of: impl FnMut(&mut Self, Item) -> Result<Options<T>, Error>,
    ) -> Result<Options<T>, Error> {
        let mut options = Vec::new();
        for (cond, item) in self.items(expr, scope)? {
            options.extend(given(&cond, of(self, item)?));
        }
        Ok(options)
    }

    /// The expression as a member of a sort. `None` is a value outside it.
    pub fn members(&mut self, expr: &'a Expr, sort: &Sort, scope: &mut Scope) -> Result<Options<Option<Item>>, Error> {
        self.each(expr, scope, |it, item| {
            Ok(surely(match &item.class {
                Class::One(Value::Int(number)) if sort.is_open() && *number >= it.domain.numbered => {
                    let classes: Vec<_> =
                        it.domain.ranks_of(*number).into_iter().map(|rank| it.domain.round(rank)).collect();
                    classes.into_iter().map(|class| Some(it.item(class, Source::Shifted(item.clone(), 0)))).collect()
                }
                Class::One(value) if !sort.contains(value) => vec![None],
                _ => vec![Some(item)],
            }))
        })
    }

    /// The index of the distinguished process. If it has none, any exact item stands in for that.
    pub fn offices(&mut self, index: Option<&'a Expr>, scope: &mut Scope) -> Result<Options<Option<Item>>, Error> {
        let sort = self.system.leader.and_then(|flag| self.system.variables[flag.0].index.as_ref());
        index
            .zip(sort)
            .map_or(Ok(surely([Some(Value::none().into())])), |(index, sort)| self.members(index, sort, scope))
    }

    /// A number of processes.
    pub fn size(&mut self, expr: &'a Expr) -> Result<Linear, Error> {
        let number =
            self.terms(expr, &mut Scope::default())?.first().and_then(|(_, term)| term.number()?.whole().cloned());
        number.ok_or_else(|| self.error(expr, "a number of processes must be whole"))
    }

    /// The classes that a variable, or each of its entries, may start in.
    pub fn first_values(&mut self, id: VariableId) -> Result<Vec<Class>, Error> {
        let variable = &self.system.variables[id.0];
        let Some(initial) = &variable.initial else { return Ok(self.domain.classes(&variable.sort, 1)) };
        let options = self.members(initial, &variable.sort, &mut Scope::default())?.into_iter();
        let classes = options.map(|(cond, item)| item.filter(|_| cond == Cond::TRUE).map(|item| item.class));
        let error = || {
            self.error(initial, format!("expected a value of {} that does not depend on the parameters", variable.sort))
        };
        classes.collect::<Option<_>>().ok_or_else(error)
    }

    fn entry(&mut self, id: VariableId, index: &'a Expr, scope: &mut Scope) -> Result<Options<Item>, Error> {
        let (sort, mut options) = (self.system.variables[id.0].index.as_ref().expect("it has an index"), Vec::new());
        for (cond, index) in self.members(index, sort, scope)? {
            let Slot::Table(table) = &scope.slots[id.0] else { unreachable!("a slice has all that its rules read") };
            let classes = match index.and_then(|index| table.get(&index.class.coarse())) {
                Some(classes) => classes.iter().cloned().collect(),
                None => self.first_values(id)?,
            };
            options.extend(classes.into_iter().map(|class| (cond.clone(), class.into())));
        }
        Ok(options)
    }

    /// A choice has one value at an exact index, and may have any at each use in a summary.
    fn choice(&mut self, id: ChoiceId, index: Option<&'a Expr>, scope: &mut Scope) -> Result<Options<Item>, Error> {
        let choice = &self.system.choices[id.0];
        let good = self.domain.good.clone().filter(|_| self.system.good == Some(id));
        let classes = good.map_or_else(|| self.domain.classes(&choice.sort, 1), |class| vec![class]);
        let Some((index, sort)) = index.zip(choice.index.as_ref()) else {
            return self.chosen(Chosen::Declared(id, None), classes);
        };
        let mut options = Vec::new();
        for (cond, index) in self.members(index, sort, scope)? {
            let values = match index {
                Some(index) if index.class.is_exact() => {
                    self.chosen(Chosen::Declared(id, Some(index.class)), classes.clone())?
                }
                // The first of the `values` is any of them, since pinning numbers them anew.
                None if !matches!(choice.sort.family(), Some(Family::Values(_) | Family::Blocks))
                    && !choice.sort.is_open() =>
                {
                    surely([choice.sort.first().into()])
                }
                _ => surely(classes.iter().cloned().map(Item::from)),
            };
            options.extend(given(&cond, values));
        }
        Ok(options)
    }

    fn chosen(&mut self, what: Chosen, classes: Vec<Class>) -> Result<Options<Item>, Error> {
        if classes.len() == 1 {
            return Ok(surely(classes.into_iter().map(Item::from)));
        }
        let which = self.term(Fact::Choice(what, classes.clone()));
        let each =
            (0..).zip(classes).map(|(at, class)| Ok((Cond::compare(&which, Relation::Eq, &at.into())?, class.into())));
        each.collect()
    }

    fn choose(&mut self, binder: &Binder, test: &'a Expr, scope: &mut Scope) -> Result<Options<Item>, Error> {
        let (mut sides, mut options) = (Vec::new(), Vec::new());
        for value in binder.sort.values() {
            let mut may = |truth| scope.with(binder.id, value.clone().into(), |scope| self.may(test, truth, scope));
            sides.push(vec![(may(false)?, None), (may(true)?, Some(value.clone()))]);
        }
        for subset in combinations(sides) {
            let (conds, set): (Vec<_>, Vec<_>) = subset.into_iter().unzip();
            let choosing = match set.into_iter().flatten().collect::<Vec<_>>() {
                none if none.is_empty() => Choosing::Failing(binder.sort.clone()),
                some => Choosing::among(some),
            };
            let (Choosing::Among(sort) | Choosing::Failing(sort)) = &choosing else { continue };
            let classes = self.domain.classes(sort, 1);
            options.extend(given(&Cond::all(conds), self.chosen(Chosen::FromSet(choosing), classes)?));
        }
        Ok(options)
    }

    fn parents(&mut self, block: &Item) -> Vec<Item> {
        let classes = match &block.class {
            _ if self.domain.lists_blocks => vec![Class::One(Value::Block(block.block().parent()))],
            Class::Block(chain) if chain.len() > 1 => vec![Class::Block(chain[1..].into())],
            _ => self.domain.parents(block.link()).into_iter().map(|link| Class::Block([link].into())).collect(),
        };
        classes.into_iter().map(|class| self.derived(class, block, Source::Parent)).collect()
    }

    fn compute(&mut self, whole: &Expr, a: &Term, operator: Operator, b: &Term) -> Result<Vec<Term>, Error> {
        match (a, b) {
            (Term::Item(round @ Item { class: Class::Round { rank, .. }, .. }), Term::Item(other))
            | (Term::Item(other), Term::Item(round @ Item { class: Class::Round { rank, .. }, .. })) => {
                let number = other.class.rank().expect("a round is moved by a number");
                let shift = if operator == Operator::Minus { -number } else { number };
                let classes: Vec<_> =
                    self.domain.shifted(*rank, shift).into_iter().map(|it| self.domain.round(it)).collect();
                let shifted = |class| Term::Item(self.derived(class, round, |round| Source::Shifted(round, shift)));
                Ok(classes.into_iter().map(shifted).collect())
            }
            _ => {
                let (a, b) = a.number().zip(b.number()).ok_or_else(|| self.error(whole, "expected a number"))?;
                Ok(vec![a.apply(operator, &b, &mut self.symbols).map_err(|cause| self.error(whole, cause))?.into()])
            }
        }
    }
}
