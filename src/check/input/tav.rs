//! A `.tav` protocol, as the checks see it.

use super::frontend::{Compiled, Explored, Finding, Frontend, ReadOptions, SECOND_CHANCE_TIME, Size, Triviality};
use crate::automaton::run::Run;
use crate::automaton::{Automaton, Signature};
use crate::lang::tav as language;
use crate::logic::Heading;
use crate::lower::compile::{self, Compilation};
use crate::lower::lift::single as replay;
use crate::source::{Error, Source, Warning};
use crate::system::extent::Extent;
use crate::system::ground::model::{Protocol, Trace};
use crate::system::ground::world::Instance;
use crate::system::ground::{explore, story};
use crate::system::story::Story;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

/// How many states to search for another run of the same size, if the automaton's cannot be replayed.
const SECOND_CHANCE_STATES: usize = 20_000;

/// Reads and checks a `.tav` file.
pub fn read(source: &Source, _options: &ReadOptions) -> Result<Box<dyn Frontend>, Error> {
    let language::Checked { protocol, warnings, extent } = language::read(source)?;
    Ok(Box::new(File {
        signature: protocol.signature.cast(),
        name: source.name.clone(),
        compiler: Compiler::new(protocol),
        warnings,
        extent,
    }))
}

/// A protocol, and the automata of its properties as they are asked for.
pub struct Compiler {
    pub protocol: Protocol,
    compiled: Vec<OnceLock<Result<Compilation, Error>>>,
}

impl Compiler {
    pub fn new(protocol: Protocol) -> Compiler {
        Compiler { compiled: protocol.properties.iter().map(|_| OnceLock::new()).collect(), protocol }
    }

    pub fn headings(&self) -> Vec<Heading> {
        self.protocol.properties.iter().map(Heading::from).collect()
    }

    fn compilation(&self, property: usize) -> Result<&Compilation, Error> {
        self.compiled[property]
            .get_or_init(|| compile::compile(&self.protocol, &[property]))
            .as_ref()
            .map_err(Error::clone)
    }

    /// As [`Frontend::automaton`].
    pub fn automaton(&self, properties: &[usize]) -> Result<Arc<Automaton>, Error> {
        match properties {
            [property] => Ok(self.compilation(*property)?.automaton.clone()),
            _ => Ok(compile::compile(&self.protocol, properties)?.automaton),
        }
    }

    /// As [`Frontend::compile`].
    pub fn compile(&self, property: usize) -> Result<Compiled, Error> {
        let automaton = self.automaton(&[property])?;
        let triviality = compile::all_states(&self.protocol, property).map_or(Triviality::Skip, Triviality::Ask);
        Ok(Compiled { automaton, property: 0, triviality })
    }

    /// A run of the protocol that breaks the property at the size of `run`, which breaks it in the
    /// compiled automaton. It follows `run` if it can.
    pub fn replay(&self, property: usize, unknowns: &[i64], run: &Run) -> Result<Trace, String> {
        let compilation = self.compilation(property).map_err(|error| error.to_string())?;
        let (instance, formula) = (self.instance(unknowns, run)?, &self.protocol.properties[property].formula);
        replay::replay(&instance, compilation, formula, run).or_else(|reason| {
            match explore::explore(&instance, formula, SECOND_CHANCE_STATES, Instant::now() + SECOND_CHANCE_TIME).1 {
                Ok(Some(trace)) => Ok(trace),
                Ok(None) => Err(format!("{reason}; exhaustive search at this size found no other run")),
                Err(_) => Err(reason),
            }
        })
    }

    fn instance<'a>(&'a self, unknowns: &'a [i64], run: &'a Run) -> Result<Instance<'a>, String> {
        Instance::new(&self.protocol, &run.params, unknowns)?.ok_or_else(|| "a number of processes is negative".into())
    }
}

/// A `.tav` file that has been checked.
struct File {
    signature: Signature,
    name: String,
    compiler: Compiler,
    warnings: Vec<Warning>,
    extent: Extent,
}

impl Frontend for File {
    fn signature(&self) -> &Signature {
        &self.signature
    }

    fn headings(&self) -> Vec<Heading> {
        self.compiler.headings()
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn extent(&self) -> &Extent {
        &self.extent
    }

    fn automaton(&self, properties: &[usize]) -> Result<Arc<Automaton>, Error> {
        self.compiler.automaton(properties).map_err(|error| error.in_file(&self.name))
    }

    fn compile(&self, property: usize) -> Result<Compiled, Error> {
        self.compiler.compile(property).map_err(|error| error.in_file(&self.name))
    }

    fn narrate(&self, property: usize, unknowns: &[i64], run: &Run) -> Result<Option<Story>, String> {
        let trace = self.compiler.replay(property, unknowns, run)?;
        let formula = &self.compiler.protocol.properties[property].formula;
        story::tell(&self.compiler.instance(unknowns, run)?, &trace, formula).map(Some)
    }

    fn explore(&self, property: usize, size: &Size) -> Result<Explored, Error> {
        let protocol = &self.compiler.protocol;
        let formula = &protocol.properties[property].formula;
        let refuse = |cause: &str| Error::new(format!("this size cannot be searched: {cause}")).in_file(&self.name);
        let instance = Instance::new(protocol, &size.params, &size.unknowns).map_err(|cause| refuse(&cause))?;
        let instance = instance.ok_or_else(|| refuse("a number of processes is negative"))?;
        let (states, trace) = explore::explore(&instance, formula, size.max_states, size.deadline);
        let finding = match trace.and_then(|trace| trace.map(|t| story::tell(&instance, &t, formula)).transpose()) {
            Ok(Some(story)) => Finding::Story(story),
            Ok(None) if states == 0 => return Err(refuse("there is no initial state")),
            Ok(None) => Finding::Nothing,
            Err(reason) => Finding::GaveUp(reason),
        };
        Ok(Explored { states, finding })
    }
}
