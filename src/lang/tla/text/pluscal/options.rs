//! The translator's options, from a `PlusCal options (...)` that may stand anywhere in the file.

use super::algorithm::Strength;
use crate::lang::tla::problem::{Place, Problem};
use crate::source::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fairness {
    /// `wf` or `sf`, for each process that does not say otherwise.
    Processes(Strength),
    /// `wfNext`.
    Next,
    /// `nof`: none, not even where the algorithm asks for it.
    Never,
}

pub struct Options {
    pub fairness: Option<Fairness>,
    pub add_labels: bool,
    /// What the labels that are added start with.
    pub label_root: String,
    /// Whether `Next` may stutter once all processes are done.
    pub done_disjunct: bool,
    /// Before version 1.5, `pc` and the stuttering at the end are never left out.
    pub is_old: bool,
}

impl Options {
    pub fn read(source: &Source, file: usize) -> Result<Options, Problem> {
        let mut options = Options {
            fairness: None,
            add_labels: false,
            label_root: "Lbl_".into(),
            done_disjunct: true,
            is_old: false,
        };
        let text = &source.text;
        let found = text.match_indices("PlusCal").find_map(|(start, word)| {
            let rest = text[start + word.len()..].strip_prefix([' ', '\t'])?.trim_start_matches([' ', '\t']);
            let list = rest.strip_prefix("options")?.trim_start().strip_prefix('(')?.split(')').next()?;
            let is_word = !text[..start].ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
            is_word.then_some((Place { file, start, end: start + word.len() }, list))
        });
        let Some((place, list)) = found else { return Ok(options) };
        let mut words = list.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
        let mut terminates = false;
        while let Some(word) = words.next() {
            let mut argument =
                || words.next().ok_or_else(|| place.problem(format!("the option `{word}` needs a value")));
            let mut fairness = |fairness| match options.fairness.replace(fairness) {
                Some(_) => Err(place.problem("only one of the options wf, sf, wfNext and nof can be given")),
                None => Ok(()),
            };
            match word.strip_prefix('-').unwrap_or(word) {
                "wf" => fairness(Fairness::Processes(Strength::Weak))?,
                "sf" => fairness(Fairness::Processes(Strength::Strong))?,
                "wfNext" => fairness(Fairness::Next)?,
                "nof" => fairness(Fairness::Never)?,
                "termination" => terminates = true,
                "label" => options.add_labels = true,
                "labelRoot" => options.label_root = argument()?.into(),
                "noDoneDisjunct" => options.done_disjunct = false,
                "version" => {
                    options.is_old = argument()?
                        .strip_prefix("1.")
                        .and_then(|minor| minor.parse().ok())
                        .is_some_and(|minor: u32| minor < 5)
                }
                "lineWidth" => _ = argument()?,
                "nocfg" => {}
                _ => return Err(place.problem(format!("`{word:.60}` is not an option of the PlusCal translator"))),
            }
        }
        options.fairness = options.fairness.or(terminates.then_some(Fairness::Processes(Strength::Weak)));
        Ok(options)
    }
}
