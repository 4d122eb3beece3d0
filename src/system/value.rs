//! The values that variables, fields and parameters take, and their sorts.

use std::fmt;
use std::sync::Arc;

/// Two sorts that list the same value share it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Int(i64),
    /// A value that is equal only to itself, such as `none`.
    Name(Arc<str>),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(truth) => truth.fmt(f),
            Value::Int(number) => number.fmt(f),
            Value::Name(name) => name.fmt(f),
        }
    }
}

/// A finite set of values, in the order of its declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sort(Arc<[Value]>);

impl Sort {
    pub fn boolean() -> Sort {
        [false, true].map(Value::Bool).into_iter().collect()
    }

    pub fn is_boolean(&self) -> bool {
        *self.0 == [Value::Bool(false), Value::Bool(true)]
    }

    pub fn values(&self) -> &[Value] {
        &self.0
    }

    pub fn labels(&self) -> Vec<String> {
        self.0.iter().map(Value::to_string).collect()
    }
}

impl FromIterator<Value> for Sort {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Sort {
        Sort(values.into_iter().collect())
    }
}

/// As in `{a, b}`.
impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.labels().join(", "))
    }
}

/// `name(a, b)`, or the bare name.
pub fn applied(name: &str, values: &[Value]) -> String {
    let labels: Vec<_> = values.iter().map(Value::to_string).collect();
    if labels.is_empty() { name.into() } else { format!("{name}({})", labels.join(", ")) }
}

/// The lists that have, at each place, a number below the radix there.
pub fn tuples(radices: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors((!radices.contains(&0)).then(|| vec![0; radices.len()]), move |list| {
        let at = (0..list.len()).rfind(|&at| list[at] + 1 < radices[at])?;
        Some([&list[..at], &[list[at] + 1], &vec![0; list.len() - at - 1]].concat())
    })
}
