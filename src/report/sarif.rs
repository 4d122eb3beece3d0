//! SARIF 2.1.0. Only problems are results, since GitHub raises an alert even for one of kind `pass`.
//! What the proofs cover stands in the property bag of the run.

use super::problem::{Cause, Problem, problems, sentence};
use crate::check::Report;
use crate::source::Position;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use std::path::{MAIN_SEPARATOR, Path};

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub fn render(reports: &[Report], deny_warnings: bool) -> String {
    let rules = Cause::ALL.map(|cause| {
        json!({
            "id": cause.id(),
            "shortDescription": {"text": cause.meaning()},
            "fullDescription": {"text": cause.explanation()},
            "help": {"text": cause.remedy()},
            "defaultConfiguration": {"level": cause.level(false)},
        })
    });
    let results = reports.iter().flat_map(|report| {
        problems(report).into_iter().map(move |problem| result(&report.path, &problem, deny_warnings))
    });
    let run = json!({
        "tool": {"driver": {"name": "tav", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
        "invocations": [{"executionSuccessful": reports.iter().all(|report| report.error.is_none())}],
        "columnKind": "unicodeCodePoints",
        "results": results.collect::<Value>(),
        "properties": {"proofs": reports.iter().flat_map(proofs).collect::<Value>()},
    });
    format!("{:#}\n", json!({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]}))
}

/// What each proof of a file covers.
fn proofs(report: &Report) -> impl Iterator<Item = Value> {
    report.properties.iter().filter_map(|property| {
        let mut proof = property.coverage()?.to_json();
        proof["uri"] = uri(&report.path).into();
        proof["name"] = property.name().into();
        proof["message"] = sentence(report, property).into();
        Some(proof)
    })
}

fn result(path: &str, problem: &Problem, deny_warnings: bool) -> Value {
    let Position { line, column } = problem.position.unwrap_or(Position { line: 1, column: 1 });
    let mut location = json!({
        "physicalLocation": {"artifactLocation": {"uri": uri(path)}, "region": {"startLine": line, "startColumn": column}},
    });
    if let Some(name) = problem.property {
        location["logicalLocations"] = json!([{"name": name}]);
    }
    json!({
        "ruleId": problem.cause.id(),
        "level": problem.cause.level(deny_warnings),
        "message": {"text": literal(&problem.message)},
        "locations": [location],
    })
}

/// In a message, `{0}` is a placeholder, and `[](x)` is a link as well as a formula.
fn literal(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}").replace("](", "] (")
}

fn uri(path: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let encoded = utf8_percent_encode(&path.replace(MAIN_SEPARATOR, "/"), ESCAPED).to_string();
    if Path::new(path).is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded.split('/').filter(|part| !["", "."].contains(part)).collect::<Vec<_>>().join("/")
    }
}
