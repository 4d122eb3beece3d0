//! All the errors of one file. A reader notes each, and goes on with the next declaration or rule.

use super::error::Error;
use rustc_hash::FxHashSet;

/// Reading stops after so many parts with errors.
const MAX_ERRORS: usize = 100;

#[derive(Default)]
pub struct Errors {
    found: Vec<Error>,
    /// The names that a part with an error may have declared. It is no new error that one of them is missing.
    excused: FxHashSet<String>,
    failures: usize,
}

impl Errors {
    /// The value, or nothing if there is an error, which is noted. It fails, with all errors, if reading must stop.
    pub fn keep<T>(&mut self, result: Result<T, Error>) -> Result<Option<T>, Error> {
        let error = match result {
            Ok(value) => return Ok(Some(value)),
            Err(error) if error.is_final() || self.failures + 1 >= MAX_ERRORS => return Err(self.with(error)),
            Err(error) => error,
        };
        self.failures += 1;
        if !self.is_excused(&error) {
            self.found.push(error);
        }
        Ok(None)
    }

    pub fn excuse<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.excused.extend(names.into_iter().map(str::to_owned));
    }

    fn is_excused(&self, error: &Error) -> bool {
        !self.is_empty() && error.missing().is_some_and(|name| self.excused.contains(name))
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// One error that has this one and all the others, and after which nothing is read.
    pub fn with(&self, last: Error) -> Error {
        let last = Some(last).filter(|last| !self.is_excused(last));
        Error::together(self.found.iter().cloned().chain(last)).expect("there is an error").finally()
    }

    pub fn finish(self) -> Result<(), Error> {
        Error::together(self.found).map_or(Ok(()), Err)
    }
}
