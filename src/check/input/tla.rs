//! A TLA+ specification whose rounds and values are written out, as the checks see it.

use super::frontend::{Compiled, Found, Frontend, Outline};
use super::written_out::WrittenOut;
use crate::automaton::Automaton;
use crate::automaton::run::Run;
use crate::check::options::Options;
use crate::lang::tla::{Draft, Spec, Specification, Translated};
use crate::logic::search::{Explored, Size};
use crate::source::{Budget, Error, Stage, cached};
use crate::system::ground::explore::explore;
use crate::system::ground::world::Instance;
use crate::system::story::Story;
use std::sync::{Arc, OnceLock};

/// How many states of the translated protocol are searched for a run that can be rebuilt.
const PROTOCOL_STATES: usize = 20_000;

pub struct WrittenSpecification {
    outline: Outline,
    specification: Specification,
    /// Whether its runs are those of the user's specification, and not of a slice of that.
    has_real_runs: bool,
    /// Those that the options ask for are translated as the specification is read.
    properties: Vec<OnceLock<Result<TranslatedProperty, Error>>>,
}

struct TranslatedProperty {
    translated: Translated,
    written_out: OnceLock<Result<WrittenOut, Error>>,
}

impl From<Translated> for TranslatedProperty {
    fn from(translated: Translated) -> Self {
        TranslatedProperty { translated, written_out: OnceLock::new() }
    }
}

fn write_out(draft: &Draft, budget: &Budget) -> Result<WrittenOut, Error> {
    WrittenOut::new(&draft.system, &draft.source(), budget)
}

impl TranslatedProperty {
    fn written_out(&self, budget: &Budget) -> Result<&WrittenOut, Error> {
        cached(&self.written_out, || write_out(&self.translated.draft, budget))
    }
}

impl WrittenSpecification {
    pub fn new(spec: Spec, has_real_runs: bool, options: &Options, budget: &Budget) -> Result<Self, Error> {
        let headings = spec.headings();
        let asked = options.select(&headings);
        let (specification, translations) = Specification::translate(spec, &asked, budget)?;
        let properties: Vec<OnceLock<_>> = headings.iter().map(|_| OnceLock::new()).collect();
        for (index, translated) in translations {
            properties[index].get_or_init(|| translated.map(TranslatedProperty::from));
        }
        let outline = Outline {
            signature: specification.signature().cast(),
            headings,
            warnings: specification.spec.warnings.clone(),
            extent: specification.extent(budget)?,
            other_sources: specification.spec.other_files(),
        };
        Ok(WrittenSpecification { outline, specification, has_real_runs, properties })
    }

    fn property(&self, index: usize, budget: &Budget) -> Result<&TranslatedProperty, Error> {
        cached(&self.properties[index], || Ok(self.specification.translated(&[index], budget)?.into()))
    }
}

impl Frontend for WrittenSpecification {
    fn outline(&self) -> &Outline {
        &self.outline
    }

    fn automaton(&self, properties: &[usize], budget: &Budget) -> Result<Arc<Automaton>, Error> {
        let automaton = if let [property] = *properties {
            self.property(property, budget)?.written_out(budget)?.compiler.automaton(&[0], budget)
        } else {
            let together = write_out(&self.specification.translated(properties, budget)?.draft, budget)?;
            together.compiler.automaton(&Vec::from_iter(0..properties.len()), budget)
        };
        automaton.map_err(|error| error.in_file(&self.specification.spec.files[0].name))
    }

    fn over_all_states(&self, property: usize, budget: &Budget) -> Option<Compiled> {
        let draft = self.property(property, budget).ok()?.translated.all_states.as_ref()?;
        Some(Compiled { automaton: write_out(draft, budget).ok()?.compiler.automaton(&[0], budget).ok()?, property: 0 })
    }

    fn narrate(&self, property: usize, _: &[i64], run: &Run, budget: &Budget) -> Result<Option<Story>, Error> {
        self.can_explore()?;
        let own = self.property(property, budget)?;
        let WrittenOut { origins, compiler } = own.written_out(budget)?;
        let instance = Instance::new(&compiler.protocol, &run.params, &[], budget)?;
        let trace = compiler.lift(0, &instance, run).or_else(|lost| {
            // The protocol may have another run of this size, and is far quicker to search than the specification.
            let (params, budget) = (run.params.clone(), budget.clone());
            let size = Size { params, unknowns: Vec::new(), stuttering: false, max_states: PROTOCOL_STATES, budget };
            explore(&instance, &compiler.protocol.properties[0].formula, &size).found.ok().flatten().ok_or(lost)
        })?;
        let run = origins.run(&own.translated.draft.system, &trace, &run.params, &[]);
        self.specification.rebuild(property, &own.translated.decoder, &run, budget).map(Some)
    }

    fn can_explore(&self) -> Result<(), Error> {
        if self.has_real_runs { Ok(()) } else { Err(Error::new("a slice of the specification has no runs of its own")) }
    }

    fn explore(&self, property: usize, size: &Size) -> Explored<Found> {
        if let Err(error) = self.can_explore() {
            return Explored::gave_up(error);
        }
        // The search renames the processes. Only the translation can tell that the property does not care.
        if self.specification.spec.examples.are_plain()
            && let Err(error) = self.property(property, &size.budget)
        {
            return Explored::gave_up(error);
        }
        let explored = size.budget.enter(Stage::Exploring).map(|()| self.specification.explore(property, size));
        explored.unwrap_or_else(Explored::gave_up).and_then(|story| Ok(Found::Story(story)))
    }

    fn hunt(&self, property: usize, sizes: &[Size]) -> Option<(usize, Story)> {
        self.specification.hunt(property, sizes)
    }

    /// The evaluator lets `CHOOSE` take one element, and a verdict covers every way to choose.
    fn explores_all_runs(&self, property: usize) -> bool {
        !self.specification.spec.chooses(property)
    }

    fn few_states(&self) -> usize {
        5_000
    }
}
