//! One property at one size, by exhaustive search.

use super::input::frontend::{Finding, Size};
use super::job::{Job, conditions};
use super::results::{Answer, Counterexample, PropertyReport};
use crate::automaton::Automaton;
use crate::automaton::run::Instance;
use crate::source::Error;
use std::sync::Arc;

impl Job<'_> {
    /// The size that `--param` fixes, which must be whole and satisfy the assumptions.
    pub fn size(&self) -> Result<Vec<i64>, Error> {
        let signature = self.model.frontend.signature();
        let names = &signature.symbols.params;
        let params: Vec<i64> = names.iter().filter_map(|name| self.value_of(name)).collect();
        let missing: Vec<_> = names.iter().filter(|name| self.value_of(name).is_none()).cloned().collect();
        if let Some(name) = missing.first() {
            let help = format!("add `--param {}=VALUE`", missing.join("=VALUE,"));
            return Err(self.error(format!("the parameter `{name}` needs a value")).with_help(help));
        }
        let bare = Automaton {
            symbols: signature.symbols.clone(),
            assumptions: signature.assumptions.clone(),
            ..Automaton::default()
        };
        let bare = self.constrain(Arc::new(bare))?;
        match Instance::new(&bare, &params) {
            Some(_) => Ok(params),
            None => Err(self.error(format!("these parameters do not satisfy the assumptions {}", conditions(&bare)))),
        }
    }

    /// Searches one property exhaustively at one size.
    pub fn explore(&self, index: usize, params: &[i64], max_states: usize) -> Result<PropertyReport, Error> {
        self.guarded(index, |report| {
            let (options, frontend) = (&self.model.options, &self.model.frontend);
            let (unknowns, stuttering) = (self.unknowns.clone(), options.stuttering);
            let size = Size { params: params.to_vec(), unknowns, stuttering, max_states, deadline: options.deadline() };
            let params = frontend.signature().symbols.named(params);
            let explored = match frontend.explore(index, &size) {
                Ok(explored) => explored,
                Err(error) => return Ok(Answer::Unknown(error.to_string())),
            };
            let (run, story) = match explored.finding {
                Finding::Nothing if explored.states == 0 => {
                    return Err(self.error("there is no initial configuration at this size"));
                }
                Finding::Nothing => return Ok(Answer::Exhausted { params, states: explored.states }),
                Finding::GaveUp(reason) => return Ok(Answer::Unknown(reason)),
                Finding::Story(story) => (None, Some(story)),
                Finding::Run(run) => {
                    report.prepared = Some(self.prepare(index)?);
                    (Some(run), None)
                }
            };
            Ok(Answer::Broken(Box::new(Counterexample { params, run, story, smallest: None })))
        })
    }
}
