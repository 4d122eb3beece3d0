//! The report for programs. Fields may be added, and none is renamed or removed.

use super::words::narrate;
use crate::automaton::Automaton;
use crate::automaton::run::Run;
use crate::check::{Answer, Counterexample, PropertyReport, Report};
use crate::kernel::certificate::Certificate;
use crate::logic::Role;
use crate::source::Error;
use serde_json::{Value, json};

pub fn render(reports: &[Report]) -> String {
    format!("{:#}\n", json!({"format": 1, "files": reports.iter().map(file).collect::<Value>()}))
}

fn file(report: &Report) -> Value {
    let warnings: Value = report.warnings.iter().map(|warning| report.show_warning(warning)).collect();
    let mut value = json!({"path": report.path, "warnings": warnings});
    if !report.caveats.is_empty() {
        value["caveats"] = json!(report.caveats);
    }
    value["properties"] = report.properties.iter().map(property).collect();
    if let Some(error) = &report.error {
        value["error"] = error.to_string().into();
        value["errors"] = error.all().map(self::error).collect();
    }
    value
}

fn error(error: &Error) -> Value {
    let at = error.position();
    let (line, column) = (at.map(|at| at.line), at.map(|at| at.column));
    json!({"file": error.file(), "line": line, "column": column, "message": error.message(), "help": error.help()})
}

fn property(report: &PropertyReport) -> Value {
    let mut value = json!({
        "name": report.name(),
        "kind": report.kind().to_string(),
        "verdict": report.verdict().to_string(),
        "seconds": (report.seconds * 1e4).round() / 1e4,
    });
    if let Some(position) = report.heading.position {
        value["line"] = position.line.into();
    }
    if let Some(caveats) = report.caveats.as_ref().filter(|caveats| !caveats.is_empty()) {
        value["caveats"] = json!(caveats);
    }
    match report.heading.role {
        Role::Claim => {}
        Role::ExpectedViolation => value["expected"] = "violated".into(),
        Role::Witness => value["witness"] = true.into(),
    }
    match &report.answer {
        Answer::Proved { coverage, certificates, queries } => {
            value["proof"] = coverage.to_json();
            value["proof"]["schemas"] = certificates.iter().map(Certificate::schemas).sum::<usize>().into();
            value["proof"]["queries"] = (*queries).into();
        }
        Answer::Exhausted { params, states } => {
            value["explored"] = json!({"parameters": object(params), "states": states})
        }
        Answer::Broken(found) => {
            value[if report.heading.role == Role::Witness { "example" } else { "counterexample" }] =
                counterexample(report, found);
        }
        Answer::Unknown(reason) => value["reason"] = reason.as_str().into(),
    }
    value
}

fn object(params: &[(String, i64)]) -> Value {
    params.iter().cloned().collect()
}

pub fn counterexample(report: &PropertyReport, found: &Counterexample) -> Value {
    let mut value = json!({"parameters": object(&found.params)});
    let mut conclusion = found.story.as_ref().map(|story| story.conclusion.clone());
    if let (Some(prepared), Some(found)) = (&report.prepared, &found.run) {
        (value["initial"], value["steps"]) = run(&prepared.automaton, found);
        // The automaton of a liveness property that is lowered lazily has only the run up to where it halts.
        value["loop_start"] = found.loop_start.or(report.heading.liveness.then_some(found.steps.len())).into();
        conclusion = conclusion.or_else(|| Some(narrate(prepared, found)?.conclusion));
    }
    value["smallest"] = found.is_smallest().into();
    if !found.fixed.is_empty() {
        value["fixed"] = found.fixed.iter().cloned().collect();
        value["fewest_rounds"] = found.fewest_rounds.into();
    }
    value["explanation"] = conclusion.unwrap_or_default().into();
    if let Some(story) = &found.story {
        value["story"] = json!(story);
    }
    value
}

/// The initial configuration, without its zeros, and the steps.
fn run(automaton: &Automaton, run: &Run) -> (Value, Value) {
    let steps = run.steps.iter().map(|step| {
        let [from, to] = automaton.ends(step.rule);
        json!({"rule": step.rule, "from": from, "to": to, "times": step.times})
    });
    (run.initial.named(&automaton.symbols).filter(|&(_, n)| n != 0).collect(), steps.collect())
}
