//! JUnit XML: a suite for each file, and a case for each property.

use super::problem::{Cause, account, sentence};
use super::xml_text;
use crate::check::{Coverage, PropertyReport, Report};
use quick_junit::{NonSuccessKind, Property, TestCase, TestCaseStatus, TestSuite};
use serde_json::Value;
use std::time::Duration;

pub fn render(reports: &[Report], deny_warnings: bool) -> String {
    let mut all = quick_junit::Report::new("tav");
    all.add_test_suites(reports.iter().map(|report| suite(report, deny_warnings)));
    all.set_time(all.test_suites.iter().filter_map(|suite| suite.time).sum());
    all.to_string().expect("writing to a string cannot fail")
}

fn suite(report: &Report, deny_warnings: bool) -> TestSuite {
    let mut cases: Vec<_> = report.properties.iter().map(|property| case(report, property)).collect();
    if let Some(error) = &report.error {
        cases.push(TestCase::new("(file)", failure(Cause::BadInput, error.message(), &error.to_string())));
    }
    let path = xml_text(&report.path);
    let mut suite = TestSuite::new(&path);
    suite.add_properties(report.properties.iter().flat_map(covered));
    if !report.warnings.is_empty() {
        let warnings: Vec<_> = report.warnings.iter().map(|warning| report.show_warning(warning)).collect();
        suite.set_system_err(lines(&warnings.join("\n")));
        if deny_warnings {
            cases.push(TestCase::new("(warnings)", failure(Cause::Warning, &warnings[0], &warnings.join("\n"))));
        }
    }
    suite.set_time(cases.iter().filter_map(|case| case.time).sum());
    for mut case in cases {
        case.set_classname(&path).extra.insert("file".into(), (&path).into());
        suite.add_test_case(case);
    }
    suite
}

/// What a proof covers, as properties of the suite: `Name.covers`, and `Name.general` and `Name.fixed` in JSON.
fn covered(property: &PropertyReport) -> Vec<Property> {
    let Some(Value::Object(fields)) = property.coverage().map(Coverage::to_json) else { return Vec::new() };
    let each = fields.iter().map(|(key, value)| (key, value.as_str().map_or_else(|| value.to_string(), String::from)));
    each.map(|(key, text)| Property::new(xml_text(&format!("{}.{key}", property.name())), xml_text(&text))).collect()
}

fn case(report: &Report, property: &PropertyReport) -> TestCase {
    let (mut case, account) =
        (TestCase::new(xml_text(property.name()), TestCaseStatus::success()), account(report, property));
    match Cause::of(property) {
        Some(cause) => case.status = failure(cause, &sentence(report, property), &account),
        None => case.system_out = Some(lines(&account).into()),
    }
    case.set_time(Duration::from_secs_f64(property.seconds));
    case.extra.extend(property.heading.position.map(|at| ("line".into(), at.line.to_string().into())));
    case
}

/// An unknown verdict is an error and not a skip, since readers show a skip as a pass.
fn failure(cause: Cause, message: &str, description: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(match cause {
        Cause::Unknown | Cause::BadInput => NonSuccessKind::Error,
        _ => NonSuccessKind::Failure,
    });
    status.set_type(cause.id()).set_message(xml_text(message)).set_description(lines(description));
    status
}

fn lines(text: &str) -> String {
    text.lines().map(xml_text).collect::<Vec<_>>().join("\n")
}
