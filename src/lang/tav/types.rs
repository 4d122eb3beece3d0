//! Reads types as sorts, and notes the size of each that a verdict must state.

use super::resolver::{Entity, Meaning, Resolver, Scope};
use super::syntax::{self, Base, Type, Word};
use crate::logic::{MAX_NUMBER, Overflow};
use crate::source::Error;
use crate::system::expr::{Binder, BinderId};
use crate::system::extent::Fixed;
use crate::system::value::{Sort, Value};
use indexmap::IndexSet;

/// The most values of a type.
const MAX_VALUES: usize = 64;

impl<'a> Resolver<'a> {
    pub fn literal(&self, word: &Word) -> Result<i64, Error> {
        let number = word.text.parse().ok().filter(|&number| number <= MAX_NUMBER);
        number.ok_or_else(|| self.error(&word.span, Overflow))
    }

    pub fn sort(&mut self, ty: &Type<'a>) -> Result<Sort, Error> {
        let mut values: IndexSet<Value> = match &ty.base {
            Base::Named(name) if name.text == "bool" => Sort::boolean().values().iter().cloned().collect(),
            Base::Named(name) => match self.names.get(name.text) {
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
        values.extend(ty.optional.then(|| Value::Name("none".into())));
        if values.is_empty() || values.len() > MAX_VALUES {
            return Err(self.error(&ty.span, format!("a type must have between 1 and {MAX_VALUES} values")));
        }
        Ok(values.into_iter().collect())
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
        if self.names.get_index_of(name.text).is_some_and(|index| index < scope.horizon) {
            self.check_new(name)?;
        }
        if scope.bindings().any(|binding| binding.name == name.text) {
            return Err(self.error(&name.span, format!("`{}` is already bound here", name.text)));
        }
        self.spend(&name.span, scope.bindings().count())?;
        self.binders += 1;
        let id = BinderId(self.binders);
        Ok((Binder { id, sort: self.sort(ty)?, span: ty.span.clone() }, scope.with(name.text, Meaning::Bound(id))))
    }
}
