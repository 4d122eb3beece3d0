//! What both tools are given, and what TLC answers.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// An invariant that is always true. Each main module has it, so that tav counts all its states.
pub const COUNTED: &str = "Counted";

#[derive(Clone, Serialize, Deserialize)]
pub struct Input {
    /// Where it comes from, with its seed.
    pub origin: String,
    /// The name of the main module.
    pub module: String,
    /// The text of each module, by its name.
    pub modules: BTreeMap<String, String>,
    /// Each property, and the keyword under which the `.cfg` lists it.
    pub properties: Vec<(String, String)>,
    pub sizes: Vec<Size>,
    /// Whether the main module has an algorithm, which the translator must translate for TLC.
    pub is_algorithm: bool,
    /// Whether it has so few states that TLC can print a trace for every violation.
    pub is_small: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Size {
    /// The `.cfg`, without the properties.
    pub config: String,
    /// The value that it gives each number and each size of a set, under the name that tav may use.
    pub values: BTreeMap<String, i64>,
    /// The `.cfg` for each other choice of a distinguished process. tav searches all of them at once.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_choices: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Answer {
    /// The translator or SANY refuses the text, in these words.
    Refused(String),
    /// TLC cannot evaluate something, or runs out of time. It has no verdict.
    Failed(String),
    AssumptionIsFalse,
    /// The number of distinct states, and whether each property is violated.
    Checked {
        states: u64,
        violated: Vec<bool>,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Case {
    pub input: Input,
    /// The main module as the translator leaves it.
    pub translated: Option<String>,
    /// One for each size.
    pub answers: Vec<Answer>,
}

impl Input {
    /// Writes the modules into a folder, and gives the path of the main one.
    pub fn write(&self, folder: &Path) -> PathBuf {
        for (name, text) in &self.modules {
            std::fs::write(folder.join(format!("{name}.tla")), text).unwrap();
        }
        folder.join(format!("{}.tla", self.module))
    }
}

impl Size {
    /// Writes the `.cfg` of a module, with these properties.
    pub fn write(&self, module: &Path, properties: &[(String, String)]) {
        let listed: String = properties.iter().map(|(name, keyword)| format!("\n{keyword} {name}")).collect();
        std::fs::write(module.with_extension("cfg"), format!("{}{listed}\n", self.config)).unwrap();
    }
}
