//! Renames labels, processes and variables that share a name, as the translator does.
//!
//! Properties can mention the new names, and `pc` holds them, so they must be the translator's.

use super::algorithm::{Action, Algorithm, Process, all, change};
use super::tokens;
use crate::lang::tla::problem::Problem;
use crate::lang::tla::text::syntax::{Class, Name};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// New names for old.
type Renaming = FxHashMap<Rc<str>, Rc<str>>;

fn labels(process: &Process) -> Vec<&Name> {
    all(&process.body).into_iter().filter_map(|statement| Some(&statement.label.as_ref()?.name)).collect()
}

fn distinct<'a>(names: impl IntoIterator<Item = &'a Name>) -> Result<(), Problem> {
    let mut seen = rustc_hash::FxHashSet::default();
    match names.into_iter().find(|name| !seen.insert(&name.text)) {
        Some(name) => Err(name.place.problem(format!("the algorithm has a `{}` already", name.text))),
        None => Ok(()),
    }
}

/// How many things have each name.
struct Uses(FxHashMap<Rc<str>, usize>);

impl Uses {
    /// While the name is shared it grows: by `_`, then by the letters of `context`, and then by `digit`.
    fn unique(&mut self, name: &Name, context: &str, digit: char) -> (Rc<str>, Rc<str>) {
        let mut suffix = "_".chars().chain(context.chars()).chain(std::iter::repeat(digit));
        let mut new = name.text.to_string();
        *self.0.entry(name.text.clone()).or_insert(1) -= 1;
        while self.0.get(&*new).is_some_and(|&others| others > 0) {
            new.extend(suffix.next());
        }
        *self.0.entry(new.as_str().into()).or_insert(0) += 1;
        (name.text.clone(), new.into())
    }
}

pub fn apart(algorithm: &mut Algorithm) -> Result<(), Problem> {
    let pc = Name::new("pc", algorithm.name.place);
    let globals = || [&pc].into_iter().chain(algorithm.globals.iter().map(|variable| &variable.name));
    let named = || algorithm.processes.iter().filter(|process| process.identity.is_some()).map(|process| &process.name);
    distinct(named())?;
    let mut names: Vec<&Name> = globals().chain(named()).collect();
    for process in &algorithm.processes {
        let variables = || process.variables.iter().map(|variable| &variable.name);
        distinct(globals().chain(variables()))?;
        distinct(labels(process))?;
        names.extend(labels(process).into_iter().chain(variables()));
    }
    let mut uses = Uses(FxHashMap::default());
    names.into_iter().for_each(|name| *uses.0.entry(name.text.clone()).or_insert(0) += 1);

    // All labels give way first, then the processes, and then their variables.
    let context = |process: &Process| if process.identity.is_some() { process.name.text.clone() } else { "".into() };
    let each = algorithm.processes.iter();
    let new_labels: Vec<Renaming> = each
        .clone()
        .map(|process| labels(process).into_iter().map(|name| uses.unique(name, &context(process), '1')).collect())
        .collect();
    let new_names: Renaming = named().map(|name| uses.unique(name, "", '3')).collect();
    let new_variables: Vec<Renaming> = each
        .map(|process| {
            process.variables.iter().map(|variable| uses.unique(&variable.name, &context(process), '4')).collect()
        })
        .collect();
    for ((process, labels), variables) in algorithm.processes.iter_mut().zip(new_labels).zip(new_variables) {
        process.name.text = new_names.get(&process.name.text).unwrap_or(&process.name.text).clone();
        apply(process, &labels, &variables)?;
    }
    Ok(())
}

fn apply(process: &mut Process, labels: &Renaming, variables: &Renaming) -> Result<(), Problem> {
    let renamed =
        |old: &[_]| tokens::replace(old, |token| Some(vec![token.instead(Class::Name, variables.get(&token.text)?)]));
    for variable in &mut process.variables {
        variable.name.text = variables[&variable.name.text].clone();
        variable.first.iter_mut().for_each(|first| first.tokens = renamed(&first.tokens));
    }
    change(&mut process.body, &mut |statement| {
        statement.label.iter_mut().for_each(|label| label.name.text = labels[&label.name.text].clone());
        statement.expressions().into_iter().for_each(|tokens| *tokens = renamed(tokens));
        if let Action::Goto(target) = &mut statement.action
            && *target.text != *"Done"
        {
            let missing = || target.place.problem(format!("this process has no label `{}`", target.text));
            target.text = labels.get(&target.text).ok_or_else(missing)?.clone();
        }
        Ok(())
    })
}
