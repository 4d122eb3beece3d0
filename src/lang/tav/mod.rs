//! The `.tav` language: text to a [`System`](crate::system::model::System).
//!
//! This finds what is wrong with a name or with its place. What is wrong with a value, such as a
//! product that is not linear, is found when the system is checked or made ground.

mod beyond;
mod certificates;
mod counts;
mod declarations;
mod expr;
mod lexer;
mod mutate;
mod parser;
mod properties;
mod resolver;
mod roles;
mod rules;
mod syntax;
mod types;

pub use declarations::{Checked, read, readable_part, symbols};
pub use lexer::KEYWORDS;
pub use mutate::mutations;
pub use resolver::OwnSetting;
pub use types::FEW_VALUES;
