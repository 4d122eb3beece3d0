//! Tells whether the translation in a file is still that of its algorithm.
//!
//! The two are compared definition by definition, up to layout and the order of conjuncts. That
//! finds what the translator's checksums find, and works in files that have none.

use crate::lang::tla::text::syntax::{Definition, Form, Module, Node, Unit};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What the translator's versions write in different ways, or leave out.
const VARYING: [&str; 4] = ["vars", super::algorithm::ALL_PROCESSES, "Terminating", "Termination"];

/// The first of the expected definitions that the module lacks, or has in another form.
pub fn first_difference(expected: &[Unit], module: &Module) -> Option<Rc<str>> {
    fn definition(unit: &Unit) -> Option<&Definition> {
        if let Unit::Definition(definition) = unit { Some(definition) } else { None }
    }
    let present: FxHashMap<_, _> =
        module.units.iter().filter_map(|(_, unit)| definition(unit)).map(|found| (&found.name.text, found)).collect();
    let differs = |expected: &&Definition| {
        present.get(&expected.name.text).is_none_or(|found| normal(&found.body) != normal(&expected.body))
    };
    let mut compared = expected.iter().filter_map(definition).filter(|each| !VARYING.contains(&&*each.name.text));
    compared.find(differs).map(|definition| definition.name.text.clone())
}

/// A text that is the same for expressions that differ only in how they are laid out.
fn normal(node: &Node) -> String {
    let joined = |operator, mut parts: Vec<String>| {
        parts.sort();
        if parts.len() == 1 { parts.remove(0) } else { format!("({operator} {})", parts.join(" ")) }
    };
    let words = |names: &mut dyn Iterator<Item = &Rc<str>>| names.map(|name| format!("{name} ")).collect::<String>();
    let head = match (&node.form, node.head()) {
        (Form::Parentheses, _) => return normal(&node.args[0]),
        (Form::All, _) | (_, Some("/\\" | "UNCHANGED" | "TRUE")) => return joined("/\\", conjuncts(node)),
        (Form::Any, _) | (_, Some("\\/")) => return joined("\\/", disjuncts(node)),
        (_, Some("Assert")) if node.args.len() == 2 => return format!("(Assert {})", normal(&node.args[0])),
        (Form::Use(name) | Form::Symbol(name), _) => name.text.to_string(),
        (Form::Record(names), _) => format!("record {}", words(&mut names.iter().map(|name| &name.text))),
        (Form::Records(names), _) => format!("records {}", words(&mut names.iter().map(|name| &name.text))),
        (Form::Lambda(names), _) => format!("lambda {}", words(&mut names.iter().map(|name| &name.text))),
        (Form::Binding(binding, bounds), _) => {
            format!("{binding:?} {}", words(&mut bounds.iter().flat_map(|bound| &bound.names).map(|name| &name.text)))
        }
        (Form::Let(units), _) => {
            let own = |unit: &Unit| {
                if let Unit::Definition(own) = unit {
                    format!("{} {}", own.name.text, normal(&own.body))
                } else {
                    String::new()
                }
            };
            format!("let {}", units.iter().map(own).collect::<String>())
        }
        (form, _) => format!("{form:?}"),
    };
    format!("({head} {})", node.args.iter().map(normal).collect::<Vec<_>>().join(" "))
}

/// `UNCHANGED <<x, y>>` counts as `x' = x` and `y' = y`, and `TRUE` as nothing.
fn conjuncts(node: &Node) -> Vec<String> {
    let kept = |variable: &Node| format!("(= (' {0}) {0})", normal(variable));
    match (&node.form, node.head(), &node.args[..]) {
        (Form::All | Form::Parentheses, ..) | (_, Some("/\\"), _) => node.args.iter().flat_map(conjuncts).collect(),
        (_, Some("UNCHANGED"), [Node { form: Form::Tuple, args, .. }]) => args.iter().map(kept).collect(),
        (_, Some("UNCHANGED"), args) => args.iter().map(kept).collect(),
        (_, Some("TRUE"), _) => Vec::new(),
        _ => vec![normal(node)],
    }
}

/// The stuttering at the end is left out. Early versions write it into `Next` itself.
fn disjuncts(node: &Node) -> Vec<String> {
    let rests =
        |part: &Node| part.head() == Some("UNCHANGED") && part.args.first().and_then(Node::head) == Some("vars");
    match (&node.form, node.head()) {
        (Form::Any | Form::Parentheses, _) | (_, Some("\\/")) => node.args.iter().flat_map(disjuncts).collect(),
        (_, Some("Terminating")) => Vec::new(),
        (_, Some("/\\")) if node.args.iter().any(rests) => Vec::new(),
        _ => vec![normal(node)],
    }
}
