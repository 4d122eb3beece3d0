//! Results as people and programs read them.

pub mod diagram;
pub mod github;
pub mod html;
pub mod itf;
pub mod json;
pub mod junit;
pub mod problem;
pub mod sarif;
pub mod steps;
pub mod text;
mod track;
mod words;

use crate::automaton::Automaton;
use crate::automaton::run::{Config, Instance, Run};

/// One line of users' text, without the characters that XML has no way to write.
fn xml_text(text: &str) -> String {
    crate::source::printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// The configuration at the start and after each step. A replayed run has them all.
fn configurations(automaton: &Automaton, run: &Run) -> Option<Vec<Config>> {
    let instance = Instance::new(automaton, &run.params)?;
    let mut configs = vec![run.initial.clone()];
    for &step in &run.steps {
        configs.push(instance.after(step, configs.last()?)?);
    }
    Some(configs)
}
