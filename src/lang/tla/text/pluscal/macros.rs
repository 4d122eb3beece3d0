//! Expands the call of a macro, by putting the text of its arguments into its body.

use super::algorithm::{Action, Statement, Tokens, change};
use super::tokens;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::text::syntax::{Class, Name, Token};
use crate::source::count;

/// The most tokens that the calls of macros may give.
const MAX_TOKENS: usize = 500_000;

pub struct Macro {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// The macros that it calls are expanded already.
    pub body: Vec<Statement>,
}

impl Macro {
    /// The statements for a call. `made` counts the tokens that all calls have given.
    pub fn expand(&self, call: &Name, arguments: &[Tokens], made: &mut usize) -> Result<Vec<Statement>, Problem> {
        if arguments.len() != self.parameters.len() {
            let takes = count(self.parameters.len(), "argument", "arguments");
            return Err(call.place.problem(format!("`{}` takes {takes}", call.text)));
        }
        let argument = |token: &Token| {
            self.parameters.iter().zip(arguments).find(|(name, _)| token.is(&name.text)).map(|(_, argument)| argument)
        };
        let mut body = self.body.clone();
        change(&mut body, &mut |statement| {
            let is_assignment = matches!(statement.action, Action::Assign(_));
            *made += 1;
            for (index, expression) in statement.expressions().into_iter().enumerate() {
                *made +=
                    expression.iter().map(|token| argument(token).map_or(1, |given| given.len() + 2)).sum::<usize>();
                if *made > MAX_TOKENS {
                    break;
                }
                let given: Vec<&Tokens> = expression.iter().filter_map(argument).collect();
                if expression.iter().chain(given.iter().copied().flatten()).any(|token| token.class == Class::Bullet) {
                    given.into_iter().try_for_each(|given| tokens::check_movable(given))?;
                }
                // The variable on the left of `:=` takes no parentheses, so that `x[i]` can be passed for it.
                let mut is_target = is_assignment && index % 2 == 0 && argument(&expression[0]).is_some();
                *expression = tokens::replace(expression, |token| match argument(token)? {
                    given if std::mem::take(&mut is_target) || given.len() == 1 => Some(tokens::moved(given, token)),
                    given => Some(tokens::bracketed(["(", ")"], given, token)),
                });
            }
            match *made {
                ..=MAX_TOKENS => Ok(()),
                _ => Err(call.place.problem(format!("the macros expand too far: the limit is {MAX_TOKENS} tokens"))),
            }
        })?;
        Ok(body)
    }
}
