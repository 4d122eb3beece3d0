//! A model in any of the input languages.

use super::Options;
use super::input::frontend::{Frontend, ReadOptions};
use super::input::tav;
use super::job::Job;
use super::results::Report;
use crate::lang::{ta, tla};
use crate::source::{Error, Source, with_deep_stack};
use std::path::Path;

/// The extensions of the files that tav reads.
const EXTENSIONS: [&str; 4] = ["ta", "eta", "tav", "tla"];

/// A threshold automaton, a protocol or a TLA+ specification that has been read, and the options
/// to verify it with.
pub struct Model {
    pub(crate) source: Source,
    pub(crate) frontend: Box<dyn Frontend>,
    pub(crate) options: Options,
    /// Whether the user wrote the automaton, and not something that is compiled to one.
    pub(crate) is_automaton: bool,
    pub(crate) is_tla: bool,
    /// Whether `/` is exact in its text. In `--assume`, and in conditions that tav prints, it rounds down.
    pub(crate) divides_exactly: bool,
}

fn extension(path: &Path) -> Option<&'static str> {
    let written = path.extension()?;
    EXTENSIONS.into_iter().find(|known| written.eq_ignore_ascii_case(known))
}

impl Model {
    /// Reads a file. Its extension picks the language: `.ta`, `.eta`, `.tav` or `.tla`.
    pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Model, Error> {
        let path = path.as_ref();
        with_deep_stack(|| Model::load(path, options))
    }

    /// Reads a text as if it were in a file of this name.
    pub fn from_text(name: &str, text: &str, options: &Options) -> Result<Model, Error> {
        with_deep_stack(|| Model::parse(Source::decode(name.into(), text.as_bytes())?, options))
    }

    /// Decides the properties, one after another, for all values of the parameters.
    pub fn verify(&self) -> Result<Report, Error> {
        with_deep_stack(|| {
            let job = Job::new(self)?;
            let report = job.report(job.selected.iter().map(|&index| job.verify(index)).collect());
            match report.error {
                Some(error) => Err(error),
                None if report.properties.is_empty() => Err(Error::new(super::results::NOTHING).in_file(&report.path)),
                None => Ok(report),
            }
        })
    }

    /// [`Model::read`] for a thread that has a deep stack already.
    pub(crate) fn load(path: &Path, options: &Options) -> Result<Model, Error> {
        if path.exists() && !Model::is_named_like_one(path) {
            return Err(unknown_kind(&path.display().to_string()));
        }
        Model::parse(Source::read(path)?, options)
    }

    pub(crate) fn is_named_like_one(path: &Path) -> bool {
        extension(path).is_some()
    }

    /// Whether the file would be read as a protocol or a specification.
    pub(crate) fn is_named_like_a_source(path: &Path) -> bool {
        extension(path).is_some_and(|extension| !extension.ends_with("ta"))
    }

    fn parse(source: Source, options: &Options) -> Result<Model, Error> {
        let read_options = ReadOptions { specs: options.specs.clone(), init: options.init.clone() };
        let extension = extension(Path::new(&source.name)).ok_or_else(|| unknown_kind(&source.name))?;
        let frontend = match extension {
            "tla" => tla::read(&source, &read_options),
            _ if options.init.is_some() => Err(Error::new("`--init` is only for TLA+ specifications")),
            "tav" => tav::read(&source, &read_options),
            _ => ta::read(&source).map(|file| Box::new(file) as Box<dyn Frontend>),
        };
        let frontend = frontend.map_err(|error| error.in_file(&source.name))?;
        Ok(Model {
            source,
            frontend,
            options: options.clone(),
            is_automaton: extension.ends_with("ta"),
            is_tla: extension == "tla",
            divides_exactly: extension == "tav",
        })
    }
}

fn unknown_kind(name: &str) -> Error {
    Error::new("the extension picks the reader, and must be .ta, .eta, .tav or .tla").in_file(name)
}
