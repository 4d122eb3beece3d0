//! Entry points for the benchmarks, the tests and the fuzz target. They are no part of the stable API.

use crate::check::{Answer, Report};
use crate::kernel::obligation::obligations;
use crate::lang::ta;
use crate::source::Source;

/// Encodes every proof in the report with no solver, and gives the size of the SMT-LIB text.
pub fn encode(report: &Report) -> usize {
    let proofs = report.properties.iter().filter_map(|property| match (&property.answer, &property.prepared) {
        (Answer::Proved { certificates, .. }, Some(prepared)) => {
            obligations(&prepared.automaton, prepared.property(), false, certificates).ok()
        }
        _ => None,
    });
    proofs.flatten().map(|obligation| obligation.script.len()).sum()
}

/// Reads bytes as a .ta file, and panics unless the error can be shown, or the automaton can be
/// printed and read back with the same shape.
pub fn read_and_print(bytes: &[u8]) {
    let automaton = match Source::decode("fuzz.ta".into(), bytes).and_then(|source| ta::read(&source)) {
        Ok(file) => file.automaton,
        Err(error) => return assert!(error.render().contains("fuzz.ta")),
    };
    let printed = ta::print(&automaton);
    let shape = |automaton: &crate::automaton::Automaton| {
        let rules: Vec<_> = automaton.rules.iter().map(|rule| (rule.from, rule.to, rule.updates.len())).collect();
        (
            rules,
            automaton.properties.iter().map(|p| (p.name.clone(), p.role, p.formula.is_liveness())).collect::<Vec<_>>(),
        )
    };
    match ta::read(&Source::new("printed.ta", &printed)) {
        Ok(copy) => assert_eq!(shape(&copy.automaton), shape(&automaton), "{printed}"),
        // Printing adds parentheses and moves constants, which can pass a limit.
        Err(error) => assert!(error.message().contains("the limit is"), "{error}\n{printed}"),
    }
}

/// The obligations that the kernel gives for the first property of a .ta text, with certificates as a manifest
/// has them. It panics unless they fit.
pub fn scripts(text: &str, certificates: &str) -> Vec<String> {
    let automaton = ta::read(&Source::new("test.ta", text)).expect("an automaton").automaton;
    let certificates: Vec<_> = serde_json::from_str(certificates).expect("certificates");
    let all = obligations(&automaton, &automaton.properties[0], false, &certificates).expect("they fit");
    all.into_iter().map(|obligation| obligation.script).collect()
}
