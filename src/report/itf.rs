//! Runs in the Informal Trace Format of Apalache and Quint, and the names of their files.

use super::configurations;
use super::problem::sentence;
use crate::automaton::Automaton;
use crate::automaton::run::{Config, Run};
use crate::check::{PropertyReport, Report};
use crate::source::file_stem;
use crate::system::story::{Story, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value as Json, json};
use std::path::Path;

/// What led to a state, and its variables. Readers take only strings in the first.
type State = (Json, Vec<(String, Value)>);

/// The trace of the property's counterexample or example, if it has one.
pub fn render(report: &Report, property: &PropertyReport) -> Option<String> {
    let found = property.counterexample()?;
    let (states, loop_start) = match (&found.story, &found.run) {
        (Some(story), _) => (of_story(story), story.loop_start),
        (None, run) => {
            let run = run.as_ref()?;
            (of_run(&property.prepared.as_ref()?.automaton, run)?, run.loop_start)
        }
    };
    let vars: Vec<_> = states.first()?.1.iter().map(|(name, _)| name.clone()).collect();
    let states = states.into_iter().enumerate().map(|(index, (mut meta, variables))| {
        meta["index"] = index.into();
        let mut state = Map::from_iter([("#meta".into(), meta)]);
        state.extend(found.params.iter().map(|(name, n)| (name.clone(), value(&Value::Int(*n)))));
        state.extend(variables.iter().map(|(name, each)| (name.clone(), value(each))));
        Json::Object(state)
    });
    let mut trace = json!({
        "#meta": {
            "format": "ITF",
            "source": report.path,
            "description": sentence(report, property),
            "property": property.name(),
        },
        "params": found.params.iter().map(|(name, _)| name.as_str()).collect::<Json>(),
        "vars": vars,
        "states": states.collect::<Json>(),
    });
    if let Some(start) = loop_start {
        trace["loop"] = start.into();
    }
    Some(format!("{trace:#}\n"))
}

fn of_run(automaton: &Automaton, run: &Run) -> Option<Vec<State>> {
    let steps = run.steps.iter().map(|step| {
        let action = automaton.ends(step.rule).join(" -> ");
        json!({"action": action, "rule": step.rule.0.to_string(), "times": step.times.to_string()})
    });
    let state = |config: Config| config.named(&automaton.symbols).map(|(name, n)| (name, Value::Int(n))).collect();
    let states = configurations(automaton, run)?.into_iter().map(state);
    Some([json!({})].into_iter().chain(steps).zip(states).collect())
}

fn of_story(story: &Story) -> Vec<State> {
    let events = story.events.iter().map(|event| match story.processes.get(event.process) {
        Some(process) => json!({"action": event.action, "process": process.name}),
        None => json!({"action": event.action}),
    });
    [json!({})].into_iter().chain(events).zip(story.states.iter().cloned()).collect()
}

fn value(shown: &Value) -> Json {
    let list = |items: &[Value]| items.iter().map(value).collect::<Json>();
    match shown {
        Value::Bool(truth) => (*truth).into(),
        Value::Int(number) => json!({"#bigint": number.to_string()}),
        Value::Text(text) | Value::Name(text) => text.as_str().into(),
        Value::Tuple(items) => json!({"#tup": list(items)}),
        Value::Set(items) => json!({"#set": list(items)}),
        Value::Record(fields) => fields.iter().map(|(name, each)| (name.as_str(), value(each))).collect(),
        Value::Map(pairs) => {
            json!({"#map": pairs.iter().map(|(key, each)| json!([value(key), value(each)])).collect::<Json>()})
        }
    }
}

/// A file name for each (model, property). The model's stem comes first where properties share a
/// name. No two are equal, even where case is ignored, and none leads out of a directory.
pub fn file_names(properties: &[(&str, &str)]) -> Vec<String> {
    let mut uses = FxHashMap::<_, usize>::default();
    properties.iter().for_each(|(_, name)| *uses.entry(file_stem(name).to_lowercase()).or_default() += 1);
    let mut taken = FxHashSet::default();
    let name = |&(path, name): &(&str, &str)| {
        let mut base = file_stem(name);
        if uses[&base.to_lowercase()] > 1 {
            base = format!("{}.{base}", file_stem(&Path::new(path).file_stem().unwrap_or_default().to_string_lossy()));
        }
        let (mut name, mut copies) = (base.clone(), 1);
        while !taken.insert(name.to_lowercase()) {
            copies += 1;
            name = format!("{base}.{copies}");
        }
        name + ".itf.json"
    };
    properties.iter().map(name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn file_names_neither_clash_nor_escape() {
        let long = "x".repeat(300);
        let properties = [
            ("a.ta", "Only"),
            ("a.ta", "Safe"),
            ("b.ta", "Safe"),
            ("other/b.tav", "safe"),
            ("a.ta", "../../up"),
            ("a.ta", "/root"),
            ("a.ta", &long),
        ];
        let expected = ["Only", "a.Safe", "b.Safe", "b.safe.2", "______up", "_root", &long[..80]];
        assert_eq!(file_names(&properties), expected.map(|name| format!("{name}.itf.json")));
    }

    #[test]
    fn the_itf_crate_reads_every_kind_of_value() {
        use std::collections::{BTreeMap, BTreeSet};
        let pair = Value::Tuple(vec![Value::Int(i64::MIN), Value::Text("a\"b".into())]);
        let map = Value::Map(vec![(Value::Name("p1".into()), Value::Set(vec![pair]))]);
        let record = Value::Record(vec![("inbox".into(), map), ("done".into(), Value::Bool(true))]);
        #[derive(serde::Deserialize)]
        struct Read {
            inbox: BTreeMap<String, BTreeSet<(i64, String)>>,
            done: bool,
        }
        let read: Read = ::itf::from_value(value(&record)).unwrap();
        assert_eq!(read.inbox["p1"], BTreeSet::from([(i64::MIN, "a\"b".into())]));
        assert!(read.done);
    }
}
