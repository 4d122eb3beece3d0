//! A run of a protocol: a timeline of processes and messages, and the variables.

use super::player::{Player, cell};
use crate::automaton::abridged;
use crate::report::steps::{effects, reasons, round_headings};
use crate::report::track::Track;
use crate::report::xml_text;
use crate::source::Source;
use crate::system::story::{Event, Story, Value};
use indexmap::IndexMap;
use maud::{Markup, html};

/// Beyond these a timeline is a blur, and the steps are listed instead.
const MAX_LANES: usize = 40;
const MAX_ROWS: usize = 600;

const ROW: usize = 28;

pub fn render(story: &Story, source: Option<&Source>) -> Markup {
    let start = story.setting.iter().fold("the initial state".to_owned(), |text, choice| text + "; " + choice);
    let captions = [start].into_iter().chain(story.events.iter().map(|event| caption(story, event))).collect();
    let headings = round_headings(story.events.iter().map(|event| event.round));
    let player = Player { captions, headings, loop_start: story.loop_start, conclusion: story.conclusion.clone() };
    let fits = (1..=MAX_LANES).contains(&story.processes.len()) && story.events.len() <= MAX_ROWS;
    let lines = Vec::from_iter(story.events.iter().map(|event| event.line));
    let side = html! { (super::source::render(source, &lines)) (variables(story)) };
    player.render(if fits { timeline(story, &player) } else { player.steps() }, side)
}

fn caption(story: &Story, event: &Event) -> String {
    let effects = Some(abridged(&effects(event))).filter(|text| !text.is_empty());
    let parts: Vec<_> = reasons(story, std::slice::from_ref(event)).into_iter().chain(effects).collect();
    let colon = if parts.is_empty() { "" } else { ": " };
    format!("{} {}{colon}{}", story.list(&[event.process]), event.action, parts.join("; ")).trim_start().into()
}

/// A lane for each process, with time running down, and a row for each frame.
fn timeline(story: &Story, player: &Player) -> Markup {
    let longest = story.processes.iter().map(|process| process.name.chars().count()).max().unwrap_or(0);
    let lane = (300 / story.processes.len()).min(64).max(8 * longest.clamp(3, 12) + 8);
    let x = |process: usize| lane * process + lane / 2;
    let y = |frame: usize| ROW * player.row(frame) + ROW / 2;
    let (width, rows) = (lane * story.processes.len(), player.row(player.captions.len()));
    let events = || (1..).zip(&story.events).filter(|(_, event)| event.process < story.processes.len());
    let arrow = |frame: usize, event: &Event, sender: usize, message: &String| {
        let sending = events().find(|(at, e)| *at < frame && e.process == sender && e.sent.contains(message));
        // A message with no sending step, such as a Byzantine one, sets off just before it arrives.
        let from = (x(sender), sending.map_or(y(frame) - ROW * 2 / 3, |(at, _)| y(at)));
        let faulty = story.processes.get(sender).is_some_and(|process| process.faulty);
        html! { path.message.faulty[faulty] d=(arrow_path(from, (x(event.process), y(frame)))) {} }
    };
    html! {
        div.timeline.scroll {
            div.lanes { @for process in &story.processes {
                span.faulty[process.faulty] style={ "width:" (lane) "px" } title=(xml_text(&process.initial)) {
                    (xml_text(&process.name))
                }
            } }
            div.rows style={ "--lanes:" (width) "px;--row:" (ROW) "px" } {
                @for frame in 0..player.captions.len() {
                    div.loop[player.in_loop(frame)] data-go=(frame) data-on=(Track::at(frame)) {
                        span.quiet { (frame) }
                        @if let Some(event) = frame.checked_sub(1).map(|index| &story.events[index]) {
                            b { (xml_text(&event.action)) } " " (xml_text(&abridged(&effects(event))))
                        } @else { "start" }
                    }
                    @if let Some(mark) = player.mark_after(frame) { div.mark { (mark) } }
                    @if let Some(heading) = player.heading_after(frame) { div.round { (heading) } }
                }
                svg width=(width) height=(ROW * rows) role="img" aria-label="Processes and their messages" {
                    @for (index, process) in story.processes.iter().enumerate() {
                        path.lane.faulty[process.faulty] d={ "M" (x(index)) " 0V" (ROW * rows) } {}
                    }
                    @for (frame, event) in events() {
                        g.event data-on=(Track::at(frame)) {
                            @for delivery in &event.received { @for &sender in &delivery.from {
                                (arrow(frame, event, sender, &delivery.message))
                            } }
                            circle.sends[!event.sent.is_empty()] cx=(x(event.process)) cy=(y(frame)) r="5" {}
                        }
                    }
                }
            }
        }
        @if story.events.iter().any(|event| !event.sent.is_empty() || !event.received.is_empty()) {
            p.legend.quiet {
                "● a step that sends, ○ one that does not. An arrow is a message, up to the step that takes it in."
                @if story.processes.iter().any(|process| process.faulty) { " " span.faulty { "Dashed: Byzantine." } }
            }
        }
    }
}

/// A line with a head, which stops short of the dot at its end.
fn arrow_path(from: (usize, usize), to: (usize, usize)) -> String {
    let (dx, dy) = (to.0 as f64 - from.0 as f64, to.1 as f64 - from.1 as f64);
    let (ux, uy) = (dx / dx.hypot(dy), dy / dx.hypot(dy));
    let point = |back: f64, aside: f64| {
        format!("{:.1} {:.1}", to.0 as f64 - back * ux - aside * uy, to.1 as f64 - back * uy + aside * ux)
    };
    let tip = point(7.0, 0.0);
    format!("M{} {}L{tip}M{}L{tip}L{}", from.0, from.1, point(13.0, 3.0), point(13.0, -3.0))
}

/// Maps that always have the same keys, such as the processes, share a table with a row for each key.
fn variables(story: &Story) -> Markup {
    let mut histories = IndexMap::<&str, Vec<&Value>>::new();
    story.states.iter().flatten().for_each(|(name, value)| histories.entry(name).or_default().push(value));
    let (mut tables, mut others) = (IndexMap::<Vec<Value>, Vec<_>>::new(), Vec::new());
    for (name, history) in histories {
        let (keys, entries): (Vec<Vec<_>>, Vec<Vec<_>>) = history.iter().map(|value| keys_and_entries(value)).unzip();
        if !keys[0].is_empty() && keys.iter().all(|each| *each == keys[0]) {
            tables.entry(keys[0].clone()).or_default().push((name, entries));
        } else {
            others.push((name, history));
        }
    }
    let show = |name: &str, value: &Value| {
        if story.show_states { value.to_string() } else { brief(value, name == "received") }
    };
    html! {
        h4 { "Variables" }
        div.scroll {
            @for (keys, columns) in &tables { table.variables {
                tr { th {} @for (name, _) in columns { th { (xml_text(name)) } } }
                @for (row, key) in keys.iter().enumerate() { tr {
                    th { (xml_text(&show("", key))) }
                    @for (name, history) in columns { (cell(history.iter().map(|entries| show(name, entries[row])))) }
                } }
            } }
            table.variables { @for (name, history) in &others {
                tr { th { (xml_text(name)) } (cell(history.iter().map(|value| show(name, value)))) }
            } }
        }
    }
}

/// In TLA+ a function on the processes `1..N` is a tuple.
fn keys_and_entries(value: &Value) -> (Vec<Value>, Vec<&Value>) {
    match value {
        Value::Map(pairs) => pairs.iter().map(|(key, entry)| (key.clone(), entry)).unzip(),
        Value::Tuple(items) => (1..).map(Value::Int).zip(items).unzip(),
        _ => Default::default(),
    }
}

/// A value of a protocol, with little punctuation. A map has the entries of a variable, unless it `counts` messages.
fn brief(value: &Value, counts: bool) -> String {
    let brief = |inner| brief(inner, false);
    let list = |items: Vec<String>| if items.is_empty() { "-".into() } else { items.join(", ") };
    match value {
        Value::Bool(truth) => truth.to_string(),
        Value::Text(text) => text.clone(),
        Value::Set(items) => list(items.iter().map(brief).collect()),
        Value::Map(entries) if !counts => {
            list(entries.iter().map(|(at, it)| format!("{}: {}", brief(at), brief(it))).collect())
        }
        Value::Map(entries) => {
            let some = entries.iter().filter(|(_, count)| *count != Value::Int(0));
            list(some.map(|(message, count)| format!("{}×{}", brief(count), brief(message))).collect())
        }
        other => other.to_string(),
    }
}
