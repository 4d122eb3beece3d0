//! A model in any of the input languages.

use super::input::frontend::{Frontend, Outline};
use super::input::readings::Readings;
use super::input::ta::WrittenAutomaton;
use super::input::tav::WrittenProtocol;
use super::options::{Options, Purpose};
use crate::logic::Heading;
use crate::source::{Budget, Error, Source};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// The extensions of the files that tav reads.
const EXTENSIONS: [&str; 4] = ["ta", "eta", "tav", "tla"];

/// A threshold automaton, a protocol or a TLA+ specification that has been read, and the options
/// to verify it with.
pub struct Model {
    pub(crate) source: Arc<Source>,
    pub(crate) frontend: Arc<dyn Frontend>,
    /// The other ways to read it, if it is in TLA+.
    pub(crate) readings: Option<Arc<Readings>>,
    pub(crate) options: Options,
    /// Whether the user wrote the automaton, and not something that is compiled to one.
    pub(crate) is_automaton: bool,
    /// Whether `/` is exact in its text. In `--assume`, and in conditions that tav prints, it rounds down.
    pub(crate) divides_exactly: bool,
    /// Whether it is the model of one property, which states its own sizes or good rounds.
    pub(crate) is_made_for_one: bool,
    /// How long it took to read. That counts against the time of each property.
    reading: Duration,
}

/// Why a model could not be read.
#[derive(Clone)]
pub struct Unread {
    pub error: Error,
    /// If the budget ran out: the properties that were asked for, where those were known by then.
    pub headings: Vec<Heading>,
}

impl From<Error> for Unread {
    fn from(error: Error) -> Unread {
        Unread { error, headings: Vec::new() }
    }
}

fn extension(path: &Path) -> Option<&'static str> {
    let written = path.extension()?;
    EXTENSIONS.into_iter().find(|known| written.eq_ignore_ascii_case(known))
}

impl Model {
    /// Reads a file. Its extension picks the language: `.ta`, `.eta`, `.tav` or `.tla`.
    pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Model, Error> {
        Model::load(path.as_ref(), options).map_err(|unread| unread.error)
    }

    /// Reads a text as if it were in a file of this name.
    pub fn from_text(name: &str, text: &str, options: &Options) -> Result<Model, Error> {
        let source = Source::decode(name.into(), text.as_bytes());
        Model::within_budget(name, || source, options).map_err(|unread| unread.error)
    }

    /// [`Model::read`], with what is known of a model that the budget was too small for.
    pub(crate) fn load(path: &Path, options: &Options) -> Result<Model, Unread> {
        let (name, owned) = (path.display().to_string(), path.to_owned());
        if path.exists() && !Model::is_named_like_one(path) {
            return Err(unknown_kind(&name).into());
        }
        Model::within_budget(&name, move || Source::read(&owned), options)
    }

    fn within_budget(
        name: &str,
        source: impl FnOnce() -> Result<Source, Error> + Send + 'static,
        options: &Options,
    ) -> Result<Model, Unread> {
        let known = Arc::new(OnceLock::new());
        let (own_options, announced) = (options.clone(), known.clone());
        let parse = move |budget: &Budget| Model::parse(source, own_options, budget, &announced);
        options.budget(Duration::ZERO).supervise(parse).unwrap_or_else(|exhausted| Err(exhausted.into())).map_err(
            |error| {
                let all = known.get().filter(|_| error.is_exhausted()).map_or(&[][..], Vec::as_slice);
                let headings = options.select(all).into_iter().map(|index| all[index].clone()).collect();
                Unread { error: error.in_file(name), headings }
            },
        )
    }

    fn parse(
        source: impl FnOnce() -> Result<Source, Error>,
        options: Options,
        budget: &Budget,
        headings: &OnceLock<Vec<Heading>>,
    ) -> Result<Model, Error> {
        let (began, source) = (Instant::now(), Arc::new(source()?));
        let extension = extension(Path::new(&source.name)).ok_or_else(|| unknown_kind(&source.name))?;
        let readings = (extension == "tla").then(|| Arc::new(Readings::new(source.clone(), options.clone())));
        if let Some(flag) = options.only_for_tla().filter(|_| readings.is_none()) {
            return Err(Error::new(format!("`{flag}` is only for TLA+ specifications")));
        }
        let frontend: Arc<dyn Frontend> = match (extension, &readings) {
            (_, Some(readings)) => Model::first_reading(readings, &options, budget, headings)?,
            ("tav", _) => Arc::new(WrittenProtocol::read(&source, options.sizes()?)?),
            _ => Arc::new(WrittenAutomaton::read(&source)?),
        };
        let (is_automaton, divides_exactly) = (extension.ends_with("ta"), extension == "tav");
        Ok(Model {
            source,
            frontend,
            readings,
            options,
            is_automaton,
            divides_exactly,
            is_made_for_one: false,
            reading: began.elapsed(),
        })
    }

    /// The first that can be made and has the parameters that the options name. `headings` is given the properties
    /// before any translation, which may take all of the budget.
    fn first_reading(
        readings: &Readings,
        options: &Options,
        budget: &Budget,
        headings: &OnceLock<Vec<Heading>>,
    ) -> Result<Arc<dyn Frontend>, Error> {
        let mut order = readings.order(options.purpose, false, budget)?;
        let known = readings.text(order[0].breadth, budget)?.spec.headings();
        let asked = options.select(headings.get_or_init(|| known.clone()));
        if options.purpose == Purpose::Verdicts {
            // This one only lends its names, and the hub's is the quickest to make.
            order.sort_by_key(|reading| reading.is_ground());
        } else if asked.iter().any(|&index| known[index].liveness) {
            order = readings.order(options.purpose, true, budget)?;
        }
        let mut first = None;
        for reading in order {
            let made = readings.frontend(reading, budget);
            if made.as_ref().is_ok_and(|it| options.fit(&it.outline().signature.symbols)) {
                return made;
            }
            budget.check()?;
            first = first.filter(|first: &Result<_, _>| first.is_ok() || made.is_err()).or(Some(made));
        }
        first.expect("there is a reading")
    }

    /// The same model in one of its readings, which then has no other.
    pub(crate) fn read_as(&self, frontend: Arc<dyn Frontend>) -> Model {
        Model { frontend, readings: None, ..self.share() }
    }

    /// Another handle on the same model.
    pub(crate) fn share(&self) -> Model {
        Model {
            source: self.source.clone(),
            frontend: self.frontend.clone(),
            readings: self.readings.clone(),
            options: self.options.clone(),
            ..*self
        }
    }

    pub(crate) fn outline(&self) -> &Outline {
        self.frontend.outline()
    }

    /// The budget of one property, or of one command that has no properties, from now on.
    pub(crate) fn budget(&self) -> Budget {
        self.options.budget(self.reading)
    }

    pub(crate) fn is_named_like_one(path: &Path) -> bool {
        extension(path).is_some()
    }

    /// Whether the file would be read as a protocol or a specification.
    pub(crate) fn is_named_like_a_source(path: &Path) -> bool {
        extension(path).is_some_and(|extension| !extension.ends_with("ta"))
    }
}

fn unknown_kind(name: &str) -> Error {
    Error::new("the extension picks the reader, and must be .ta, .eta, .tav or .tla").in_file(name)
}
