//! What a proof covers: the parameters and sets of which it covers every size, and those that are fixed.

use crate::source::Warning;
use crate::system::extent::Fixed;
use indexmap::IndexMap;
use serde_json::{Map, Value};

#[derive(Clone, Debug)]
pub struct Coverage {
    /// For which parameters, in words. A fixed number of processes comes first.
    pub covers: String,
    pub general: Vec<String>,
    pub fixed: IndexMap<String, Fixed>,
    /// The rest of it in words: the sets that are general, what is fixed, and the reader's caveats.
    pub notes: Vec<String>,
    /// The warning that the model itself fixes the number of processes.
    pub warning: Option<Warning>,
}

impl Coverage {
    /// `fixed` as reports and manifests have it: each name with its number of elements, or its value.
    pub fn fixed_values(&self) -> Map<String, Value> {
        let value = |fixed: &Fixed| match fixed {
            Fixed::Elements(size, _) => Value::from(*size),
            Fixed::Number(number) => Value::from(*number),
            Fixed::Value(text) => Value::from(text.as_str()),
        };
        self.fixed.iter().map(|(name, fixed)| (name.clone(), value(fixed))).collect()
    }

    /// The fields that every output for programs has.
    pub fn to_json(&self) -> Value {
        serde_json::json!({"covers": self.covers, "general": self.general, "fixed": self.fixed_values()})
    }

    /// The notes, as they follow a verdict.
    pub fn remarks(&self) -> String {
        self.notes.iter().map(|note| format!("; {note}")).collect()
    }
}

/// What a proof covers where there is neither a parameter nor a fixed number of processes.
pub const ALL_CONFIGURATIONS: &str = "for all initial configurations";
