//! Reads types as sorts, and notes the size of each that a verdict must state.

use super::resolver::{Entity, Meaning, Resolver, Scope};
use super::syntax::{self, Base, Type, Word};
use crate::logic::{MAX_NUMBER, Overflow};
use crate::source::{Error, count};
use crate::system::expr::{Binder, BinderId};
use crate::system::extent::Fixed;
use crate::system::value::{Family, Sizes, Sort, Value};
use indexmap::IndexSet;

/// The most values of a type.
const MAX_VALUES: usize = 64;

/// How many `values` there are if they cannot be left open, and nothing else is asked for.
pub const FEW_VALUES: usize = 2;

impl<'a> Resolver<'a> {
    pub fn literal(&self, word: &Word) -> Result<i64, Error> {
        let number = word.text.parse().ok().filter(|&number| number <= MAX_NUMBER);
        number.ok_or_else(|| self.error(&word.span, Overflow))
    }

    pub fn sort(&mut self, ty: &Type<'a>) -> Result<Sort, Error> {
        let mut values: IndexSet<Value> = match &ty.base {
            Base::Named(name) if name.text == "bool" => Sort::boolean().values().iter().cloned().collect(),
            Base::Named(name) => match self.names.get(name.text) {
                Some((Entity::Type(sort), _)) if sort.family().is_some() => {
                    return Ok(if ty.optional { sort.optional() } else { sort.clone() });
                }
                Some((Entity::Type(sort), _)) => sort.values().iter().cloned().collect(),
                _ => return Err(self.not_a(name, "a type", |entity| matches!(entity, Entity::Type(_)))),
            },
            Base::Range(first, last) => {
                let (first, last) = (self.literal(first)?, self.literal(last)?);
                let values: IndexSet<_> = (first..=last).take(MAX_VALUES + 1).map(Value::Int).collect();
                self.fix(format!("{first}..{last}"), values.len());
                values
            }
            Base::Listed(words) => self.listed(words)?,
        };
        values.extend(ty.optional.then(Value::none));
        if values.is_empty() || values.len() > MAX_VALUES {
            return Err(self.error(&ty.span, format!("a type must have between 1 and {MAX_VALUES} values")));
        }
        Ok(values.into_iter().collect())
    }

    /// Declares a type. `rounds`, `values` and `blocks` mean something only here, and only if they name nothing else.
    pub fn declare_type(&mut self, name: &Word<'a>, ty: &Type<'a>) -> Result<(), Error> {
        let families = [Family::Rounds, Family::Values(self.system.families.len()), Family::Blocks];
        let is_named = |family: &Family| {
            let is_type = matches!(self.names.get(family.word()), Some((Entity::Type(_), _)));
            matches!(&ty.base, Base::Named(word) if word.text == family.word() && !is_type)
        };
        let sort = match families.into_iter().find(is_named) {
            Some(family) => self.family(name, family)?,
            None => {
                // A range that has a name goes by that name alone.
                let (before, written) = (self.extent.fixed.len(), &self.source.text[ty.span.clone()]);
                let sort = self.sort(ty).map_err(|error| error.suggesting(written, families.map(Family::word)))?;
                self.extent.fixed.truncate(before);
                sort
            }
        };
        let sort = if ty.optional && sort.family().is_some() { sort.optional() } else { sort };
        match sort.family().filter(|_| sort.is_open()) {
            Some(family) => self.extent.unbounded.push((name.text.into(), family.word())),
            None => self.fix(name.text.into(), sort.values().len()),
        }
        self.declare(name, Entity::Type(sort))
    }

    fn family(&mut self, name: &Word, family: Family) -> Result<Sort, Error> {
        if family == Family::Blocks && !self.has(Family::Rounds) {
            let error = self.error(&name.span, "each block has a round, and there is no type of rounds before this");
            return Err(error.with_help("add `type Round = rounds`").for_want_of("rounds"));
        } else if family == Family::Rounds
            && !self.has(family)
            && (self.has_timeouts || self.settings.iter().any(|it| it.has_good_round))
        {
            return Err(self.error(&name.span, "the rounds must be declared before the timeouts and the good rounds"));
        } else if family == Family::Blocks && self.has(family) {
            return Err(self.error(&name.span, "a protocol can have only one type of blocks"));
        }
        let values = self.sizes.values.or(self.ordered.contains(&family).then_some(FEW_VALUES));
        let sort = Sort::of(family, name.text, Sizes { values, ..self.sizes });
        if let Some(siblings) = self.sizes.siblings.filter(|_| family == Family::Blocks && !sort.is_open()) {
            self.extent
                .caveats
                .push(format!("{} the same round and parent", count(siblings as u64, "block has", "blocks have")));
        }
        self.system.families.push((name.text.into(), sort.clone()));
        Ok(sort)
    }

    pub fn has(&self, family: Family) -> bool {
        self.system.families.iter().any(|(_, sort)| sort.family() == Some(family))
    }

    /// The sort of an index.
    pub fn index(&mut self, ty: Option<&Type<'a>>) -> Result<Option<Sort>, Error> {
        ty.map(|ty| self.data(ty)).transpose()
    }

    fn listed(&mut self, words: &[Word<'a>]) -> Result<IndexSet<Value>, Error> {
        let mut values = IndexSet::new();
        for word in words {
            let is_number = word.text.starts_with(|c: char| c.is_ascii_digit());
            if !is_number && !matches!(self.names.get(word.text), Some((Entity::Value, _))) {
                self.declare(word, Entity::Value)?;
            }
            if !values.insert(if is_number { Value::Int(self.literal(word)?) } else { Value::Name(word.text.into()) }) {
                return Err(self.error(&word.span, format!("`{}` is listed twice", word.text)));
            }
        }
        Ok(values)
    }

    /// The type of an input, a choice or a message's field. Even without a name it may stand for a
    /// larger set, so every verdict says how many values it has.
    pub fn data(&mut self, ty: &Type<'a>) -> Result<Sort, Error> {
        let sort = self.sort(ty)?;
        if let Base::Listed(words) = &ty.base {
            let texts: Vec<&str> = words.iter().map(|word| word.text).collect();
            self.fix(format!("{{{}}}", texts.join(", ")), words.len());
        }
        Ok(sort)
    }

    pub fn fix(&mut self, name: String, values: usize) {
        self.extent.fixed.insert(name, Fixed::Elements(values as u64, None));
    }

    /// A new binder, and the scope in which its name stands for it.
    pub fn bind(&mut self, (name, ty): &syntax::Binder<'a>, scope: &Scope<'a>) -> Result<(Binder, Scope<'a>), Error> {
        let (id, scope) = self.name_binder(name, scope)?;
        Ok((Binder { id, sort: self.sort(ty)?, span: ty.span.clone() }, scope))
    }

    /// The same for several.
    pub fn bind_all(
        &mut self,
        names: &[syntax::Binder<'a>],
        scope: &Scope<'a>,
    ) -> Result<(Vec<Binder>, Scope<'a>), Error> {
        names.iter().try_fold((Vec::new(), scope.clone()), |(mut binders, scope), name| {
            let (binder, scope) = self.bind(name, &scope)?;
            binders.push(binder);
            Ok((binders, scope))
        })
    }

    pub fn name_binder(&mut self, name: &Word<'a>, scope: &Scope<'a>) -> Result<(BinderId, Scope<'a>), Error> {
        if self.names.get_index_of(name.text).is_some_and(|index| index < scope.horizon) {
            self.check_new(name)?;
        }
        if scope.bindings().any(|binding| binding.name == name.text) {
            return Err(self.error(&name.span, format!("`{}` is already bound here", name.text)));
        }
        self.spend(&name.span, scope.bindings().count())?;
        let id = self.new_binder();
        Ok((id, scope.with(name.text, Meaning::Bound(id))))
    }

    pub fn new_binder(&mut self) -> BinderId {
        self.binders += 1;
        BinderId(self.binders)
    }
}
