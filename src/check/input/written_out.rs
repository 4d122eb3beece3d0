//! A system whose types all have a size, as a ground protocol that is lowered whole.

use crate::lower::compiler::Compiler;
use crate::lower::ground::{NotGround, Origins, ground};
use crate::source::{Budget, Error, Source};
use crate::system::ground::model::Protocol;
use crate::system::model::System;

pub struct WrittenOut {
    pub origins: Origins,
    pub compiler: Compiler,
}

impl From<(Protocol, Origins)> for WrittenOut {
    fn from((protocol, origins): (Protocol, Origins)) -> WrittenOut {
        WrittenOut { origins, compiler: Compiler::new(protocol) }
    }
}

impl WrittenOut {
    pub fn new(system: &System, source: &Source, budget: &Budget) -> Result<WrittenOut, Error> {
        match ground(system, source, Some(budget)) {
            Ok(written) => Ok(written.into()),
            Err(NotGround::Mistake(error) | NotGround::PastLimit(error)) => Err(error),
        }
    }
}
