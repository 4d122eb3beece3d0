//! The values of TLA+.

use crate::system::extent::Fixed;
use crate::system::story;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

#[derive(Clone, Debug, Eq, PartialOrd, Ord)]
pub enum Value {
    Bool(bool),
    Int(i64),
    Text(Arc<str>),
    /// A model value: equal only to itself.
    Name(Arc<str>),
    /// Sorted, without repeats.
    Set(Arc<[Value]>),
    /// A function, sorted by argument. Tuples and records are functions.
    Map(Arc<[(Value, Value)]>),
}

/// A step leaves most of a state as it is, so most of what is compared is one and the same.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Text(a), Value::Text(b)) | (Value::Name(a), Value::Name(b)) => a == b,
            (Value::Set(a), Value::Set(b)) => Arc::ptr_eq(a, b) || a == b,
            (Value::Map(a), Value::Map(b)) => Arc::ptr_eq(a, b) || a == b,
            _ => false,
        }
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Value::Bool(truth) => truth.hash(state),
            Value::Int(number) => number.hash(state),
            Value::Text(text) | Value::Name(text) => text.hash(state),
            Value::Set(elements) => elements.hash(state),
            Value::Map(entries) => entries.hash(state),
        }
    }
}

impl Value {
    /// Its elements, or none if it is no set.
    pub fn members(&self) -> &[Value] {
        if let Value::Set(members) = self { members } else { &[] }
    }

    pub fn text(text: &str) -> Value {
        Value::Text(text.into())
    }

    pub fn set(elements: impl IntoIterator<Item = Value>) -> Value {
        let mut elements: Vec<_> = elements.into_iter().collect();
        elements.sort();
        elements.dedup();
        Value::Set(elements.into())
    }

    /// Of two entries with one argument, the first counts.
    pub fn map(entries: impl IntoIterator<Item = (Value, Value)>) -> Value {
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|a, b| a.0 == b.0);
        Value::Map(entries.into())
    }

    pub fn at(&self, key: &Value) -> Option<&Value> {
        let Value::Map(entries) = self else { return None };
        entries.binary_search_by(|(other, _)| other.cmp(key)).ok().map(|i| &entries[i].1)
    }

    /// The items, if this is a tuple.
    pub fn items(&self) -> Option<impl Iterator<Item = &Value>> {
        let Value::Map(entries) = self else { return None };
        entries.iter().zip(1..).all(|((key, _), i)| *key == Value::Int(i)).then(|| entries.iter().map(|(_, item)| item))
    }

    fn fields(&self) -> Option<Vec<(&str, &Value)>> {
        let Value::Map(entries) = self else { return None };
        let is_name = |key: &str| !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let each = entries.iter().map(|(key, value)| match key {
            Value::Text(key) if is_name(key) => Some((&**key, value)),
            _ => None,
        });
        each.collect()
    }

    /// The value as a name for people, without quotes unless nothing would be left.
    pub fn label(&self) -> String {
        let text = self.to_string();
        Some(text.replace('"', "")).filter(|bare| !bare.trim().is_empty()).unwrap_or(text)
    }

    /// The value as a verdict states it.
    pub fn as_fixed(&self) -> Fixed {
        match self {
            Value::Int(number) => Fixed::Number(*number),
            Value::Set(elements) => Fixed::Elements(elements.len() as u64, Some(self.to_string())),
            _ => Fixed::Value(self.to_string()),
        }
    }

    pub fn for_story(&self) -> story::Value {
        match (self, self.items(), self.fields()) {
            (_, Some(items), _) => story::Value::Tuple(items.map(Value::for_story).collect()),
            (_, _, Some(fields)) => {
                story::Value::Record(fields.iter().map(|(k, v)| ((*k).into(), v.for_story())).collect())
            }
            (Value::Bool(truth), ..) => story::Value::Bool(*truth),
            (Value::Int(number), ..) => story::Value::Int(*number),
            (Value::Text(text), ..) => story::Value::Text(text.to_string()),
            (Value::Name(name), ..) => story::Value::Name(name.to_string()),
            (Value::Set(elements), ..) => story::Value::Set(elements.iter().map(Value::for_story).collect()),
            (Value::Map(map), ..) => {
                story::Value::Map(map.iter().map(|(k, v)| (k.for_story(), v.for_story())).collect())
            }
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.for_story().fmt(f)
    }
}

/// Every way to take one item from each list, or `None` if there are more than `limit`.
pub fn product<T: Clone>(lists: &[impl AsRef<[T]>], limit: usize) -> Option<Vec<Vec<T>>> {
    lists.iter().try_fold(1_usize, |n, list| n.checked_mul(list.as_ref().len())).filter(|&n| n <= limit)?;
    let extend = |rows: Vec<Vec<T>>, list: &[T]| {
        rows.iter().flat_map(|row| list.iter().map(|item| [&row[..], std::slice::from_ref(item)].concat())).collect()
    };
    Some(lists.iter().map(AsRef::as_ref).fold(vec![Vec::new()], extend))
}
