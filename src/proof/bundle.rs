//! The contents of a proof folder, made from verdicts.

use super::manifest::{ENCODING, Evidence, Proof, PropertyEntry, StoredRun};
use crate::check::{Answer, Counterexample, Prepared, PropertyReport};
use crate::kernel::obligation::obligations;
use crate::kernel::schema::Tree;
use rustc_hash::FxHashSet;

/// A path within the folder, and the file's text.
pub type File = (String, String);

/// The ending of each obligation's file name, and its text. An error says why the trees are no proof.
pub fn scripts(prepared: &Prepared, stuttering: bool, trees: &[Tree], encoding: u32) -> Result<Vec<File>, String> {
    let name = &prepared.automaton.properties[prepared.property].name;
    let found = obligations(&prepared.automaton, prepared.formula(), stuttering, trees).map_err(|e| e.to_string())?;
    let total = found.len();
    let script = |(index, obligation): (usize, crate::kernel::obligation::Obligation)| {
        let header = format!(
            "; Obligation {} of {total} for {}: schema {}, in tav's encoding {encoding}.\n\
             ; Every run of this schema that breaks the property would satisfy the query. It must be unsat.\n",
            index + 1,
            crate::source::printable(name),
            obligation.node
        );
        (format!(".{}.smt2", obligation.node), header + &obligation.script)
    };
    Ok(found.into_iter().enumerate().map(script).collect())
}

/// Names that are safe and distinct on every file system.
#[derive(Default)]
pub struct Names(FxHashSet<String>);

impl Names {
    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = crate::source::file_stem(wanted);
        let mut names = (1..).map(|n| if n == 1 && !stem.is_empty() { stem.clone() } else { format!("{stem}-{n}") });
        names.find(|name| self.0.insert(name.to_lowercase())).expect("the numbers do not run out")
    }
}

/// The manifest's entry for a property, and its files, whose names start with `stem`.
pub fn property(report: &PropertyReport, stuttering: bool, stem: &str) -> Result<(PropertyEntry, Vec<File>), String> {
    let (evidence, files) = match (&report.answer, &report.prepared) {
        (Answer::Proved { coverage, trees, .. }, Some(prepared)) => {
            let named = scripts(prepared, stuttering, trees, ENCODING)?
                .into_iter()
                .map(|(ending, text)| (format!("{stem}{ending}"), text));
            let files: Vec<File> = named.collect();
            let obligations = files.iter().map(|(name, _)| name.clone()).collect();
            let (general, fixed) = (Some(coverage.general.clone()), Some(coverage.fixed_values()));
            (
                Evidence::Proof(Proof {
                    covers: coverage.covers.clone(),
                    general,
                    fixed,
                    cases: trees.clone(),
                    obligations,
                }),
                files,
            )
        }
        (Answer::Broken(found), Some(prepared)) => {
            let Counterexample { run: Some(run), .. } = &**found else {
                return Err("it has no run of the automaton".into());
            };
            let name = format!("{stem}.run.json");
            (Evidence::Run(name.clone()), vec![(name, json(&StoredRun::new(&prepared.automaton, run)))])
        }
        _ => (Evidence::None(report.reason().unwrap_or_default().into()), Vec::new()),
    };
    Ok((PropertyEntry { name: report.name().into(), verdict: report.verdict().to_string(), evidence }, files))
}

pub fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(value).expect("plain data with text for keys") + "\n"
}
