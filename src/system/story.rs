//! A run told in the terms of a protocol or a specification: plain data for the reports.

use serde::Serialize;
use std::fmt;

/// With more correct processes, a state says only how many have each value of each variable.
pub const MAX_LISTED: usize = 64;

/// Names such as `p1`, or `p2..p336` for a group.
pub fn names(sizes: &[usize]) -> Vec<String> {
    let name = |before: &mut usize, &size: &usize| {
        let (first, last) = (*before + 1, *before + size);
        *before = last;
        Some(if size == 1 { format!("p{first}") } else { format!("p{first}..p{last}") })
    };
    sizes.iter().scan(0, name).collect()
}

/// Names with commas between them. Three or more in a row, such as `p1`, `p2` and `p3..p9`, become `p1 to p9`.
pub fn listed(names: &[&str]) -> String {
    let ends = |name: &str| {
        let (first, last) = name.split_once("..").unwrap_or((name, name));
        let number = |it: &str| it.strip_prefix('p')?.parse::<usize>().ok();
        number(first).zip(number(last))
    };
    let follows = |a: &&str, b: &&str| ends(a).zip(ends(b)).is_some_and(|(a, b)| b.0.checked_sub(1) == Some(a.1));
    let row = |row: &[&str]| match ends(row[0]).zip(ends(row[row.len() - 1])) {
        Some(((first, _), (_, last))) if last.saturating_sub(first) >= 2 => format!("p{first} to p{last}"),
        _ => row.join(", "),
    };
    Vec::from_iter(names.chunk_by(follows).map(row)).join(", ")
}

/// The words for the end of a run that is fair.
pub fn ending(halts: bool) -> String {
    match halts {
        true => "all other messages from correct processes arrive too, and oblige nobody to take a step".into(),
        false => "the loop repeats for ever, and that is fair: each process moves in it, or need not".into(),
    }
}

/// A run of named processes, replayed on the model that the user wrote.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Story {
    pub processes: Vec<Process>,
    /// Choices that hold for the whole run, such as "the broadcaster is p4".
    pub setting: Vec<String>,
    pub events: Vec<Event>,
    /// As in [`crate::automaton::run::Run`], but counted in events.
    pub loop_start: Option<usize>,
    /// What the run breaks, in words: who is stuck where, and what never happens.
    pub conclusion: Vec<String>,
    /// The model's variables at the start and after each event, written out as ITF.
    #[serde(skip)]
    pub states: Vec<Vec<(String, Value)>>,
    /// Whether the text report shows `states` as TLC does, in place of the events' own words.
    #[serde(skip)]
    pub show_states: bool,
}

impl Story {
    /// The names of the processes with these indices.
    pub fn list(&self, processes: &[usize]) -> String {
        listed(&Vec::from_iter(processes.iter().filter_map(|&index| Some(self.processes.get(index)?.name.as_str()))))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Process {
    pub name: String,
    /// In a large run, one entry stands for this many processes that all do the same.
    #[serde(skip_serializing_if = "is_one")]
    pub count: usize,
    /// Byzantine from the start. A crash is an event.
    pub faulty: bool,
    /// Its first local state, such as "vote = 0".
    pub initial: String,
}

fn is_one(count: &usize) -> bool {
    *count == 1
}

/// One step of one process.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Event {
    /// An index into [`Story::processes`].
    pub process: usize,
    /// The name of the rule or action.
    pub action: String,
    /// The messages that it takes in with this step.
    pub received: Vec<Delivery>,
    /// The messages that it broadcasts.
    pub sent: Vec<String>,
    /// Its local changes, such as "decided = 0".
    pub changes: Vec<String>,
    /// Where the rule or action is written, if that is in the model's own file.
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub round: Option<i64>,
    /// Those that make its guard true.
    pub counts: Vec<Count>,
}

/// How many of some messages a process has, against a threshold.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Count {
    pub messages: String,
    pub has: i64,
    pub needs: i64,
    /// The message is a certificate that the process could not have made itself.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub shown: bool,
    /// All the senders, whenever their messages came.
    pub from: Vec<usize>,
}

/// One message, received from each of several processes.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Delivery {
    pub message: String,
    pub from: Vec<usize>,
}

/// A value as TLA+ and ITF know them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Int(i64),
    Text(String),
    /// A model value, such as a process: printed without quotes.
    Name(String),
    Tuple(Vec<Value>),
    Set(Vec<Value>),
    Record(Vec<(String, Value)>),
    Map(Vec<(Value, Value)>),
}

/// In the syntax of TLA+.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list<T>(items: &[T], show: impl Fn(&T) -> String, between: &str) -> String {
            items.iter().map(show).collect::<Vec<_>>().join(between)
        }
        match self {
            Value::Bool(truth) => f.write_str(if *truth { "TRUE" } else { "FALSE" }),
            Value::Int(number) => write!(f, "{number}"),
            Value::Text(text) => write!(f, "{text:?}"),
            Value::Name(name) => f.write_str(name),
            Value::Tuple(items) => write!(f, "<<{}>>", list(items, Value::to_string, ", ")),
            Value::Set(items) => write!(f, "{{{}}}", list(items, Value::to_string, ", ")),
            Value::Record(fields) => write!(f, "[{}]", list(fields, |(key, item)| format!("{key} |-> {item}"), ", ")),
            Value::Map(pairs) if pairs.is_empty() => f.write_str("<<>>"),
            Value::Map(pairs) => write!(f, "({})", list(pairs, |(key, item)| format!("{key} :> {item}"), " @@ ")),
        }
    }
}
