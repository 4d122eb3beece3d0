//! Processes of other kinds, such as clients. They never fail.
//!
//! A role is a first value of one variable. Each rule tests that variable, and conditions on the first state say how
//! many processes have each value. So little else needs to know of roles.

use super::expr::{MessageId, VariableId};
use super::value::{Value, applied};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug)]
pub struct Roles {
    /// It holds the name of the role, or [`Roles::ordinary`].
    pub variable: VariableId,
    /// The role to which a variable belongs, unless it is one of the ordinary processes'.
    pub owners: BTreeMap<VariableId, Value>,
    /// For a role with several members, the variable that tells them apart.
    pub identities: BTreeMap<Value, VariableId>,
    /// The kinds of message that only roles send.
    pub messages: BTreeSet<MessageId>,
}

impl Roles {
    /// What a process has that has no role. It is a keyword, so no role has this name.
    pub fn ordinary() -> Value {
        Value::Name("process".into())
    }

    pub fn owner(&self, variable: VariableId) -> Value {
        self.owners.get(&variable).cloned().unwrap_or_else(Roles::ordinary)
    }

    /// Whether a variable only says who a process is.
    pub fn names(&self, variable: VariableId) -> bool {
        variable == self.variable || self.identities.values().any(|identity| *identity == variable)
    }

    pub fn title(&self, values: &[Value]) -> Option<String> {
        let role = Some(&values[self.variable.0]).filter(|role| **role != Roles::ordinary())?;
        let identity = self.identities.get(role).map(|id| values[id.0].clone());
        Some(applied(&role.to_string(), identity.as_slice()))
    }
}
