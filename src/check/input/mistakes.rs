//! Finds the other errors of a protocol that has one.

use crate::lang::tav;
use crate::lower::ground::{NotGround, ground};
use crate::source::{Error, Source};
use crate::system::model::System;
use crate::system::typing;
use crate::system::value::Sizes;

/// The most rules and properties that are checked one by one.
const MAX_PARTS: usize = 200;

/// The checks of values stop at their first error, so each rule and each property is given to them by itself.
pub fn with_all_others(first: Error, source: &Source, sizes: Sizes) -> Error {
    let Some(mut bare) = (!first.is_final()).then(|| tav::readable_part(source, sizes)).flatten() else { return first };
    let (rules, claims) = (std::mem::take(&mut bare.rules), std::mem::take(&mut bare.properties));
    let rules = rules.into_iter().map(|rule| System { rules: vec![rule], ..bare.clone() });
    let claims = claims.into_iter().map(|claim| System { properties: vec![claim], ..bare.clone() });
    let mut errors = vec![first];
    for system in [bare.clone()].into_iter().chain(rules).chain(claims).take(MAX_PARTS) {
        let found = match system.families.is_empty().then(|| ground(&system, source, None)) {
            Some(Ok(_)) => None,
            Some(Err(NotGround::Mistake(error))) => Some(error),
            Some(Err(NotGround::PastLimit(error))) if error.is_final() => break,
            Some(Err(NotGround::PastLimit(_))) | None => typing::check(&system, source).err(),
        };
        errors.extend(found);
    }
    Error::together(errors).expect("there is the first")
}
