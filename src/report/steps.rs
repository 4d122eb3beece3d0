//! A counterexample as lines of text. Alike steps of a protocol share theirs.

use super::words::{loop_mark, narrate};
use crate::check::{Counterexample, PropertyReport};
use crate::system::story::{Count, Event, Story, listed};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

/// One numbered entry.
pub struct Step {
    /// Where its rule is written.
    pub line: Option<usize>,
    round: Option<i64>,
    /// What happens, and then why it can.
    pub words: Vec<String>,
}

#[derive(Default)]
pub struct Account {
    opening: Vec<String>,
    pub steps: Vec<Step>,
    /// The index of a step.
    loop_start: Option<usize>,
    /// The steps are states as TLC prints them, which have their numbers in their words.
    has_states: bool,
    conclusion: Vec<String>,
}

impl Account {
    /// It is empty if the property has no run.
    pub fn of(report: &PropertyReport) -> Account {
        match (report.counterexample(), &report.prepared) {
            (Some(Counterexample { story: Some(story), .. }), _) => told(story),
            (Some(Counterexample { run: Some(run), .. }), Some(prepared)) => {
                let Some(words) = narrate(prepared, run) else { return Account::default() };
                let step = |(line, words)| Step { line, round: None, words: vec![words] };
                Account {
                    opening: vec![format!("initially: {}", words.initial)],
                    steps: words.lines.into_iter().zip(words.steps).map(step).collect(),
                    loop_start: run.loop_start,
                    has_states: false,
                    conclusion: words.conclusion,
                }
            }
            _ => Account::default(),
        }
    }

    pub fn lines(self) -> Vec<String> {
        let (mut lines, total) = (self.opening, self.steps.len());
        let (width, headings) = (total.to_string().len(), round_headings(self.steps.iter().map(|step| step.round)));
        for ((index, step), heading) in self.steps.into_iter().enumerate().zip(headings) {
            lines.extend((self.loop_start == Some(index)).then(|| loop_mark(false).into()));
            lines.extend(heading.map(|heading| heading + ":"));
            let numbers =
                [format!("{:width$}. ", index + 1)].into_iter().chain(std::iter::repeat(" ".repeat(width + 4)));
            lines.extend(numbers.zip(step.words).map(|(number, it)| if self.has_states { it } else { number + &it }));
        }
        lines.extend((self.loop_start == Some(total)).then(|| loop_mark(true).into()));
        lines.into_iter().chain(self.conclusion).collect()
    }
}

/// For each step, the heading that stands before it if it starts another round. A run of one round has none.
pub fn round_headings(rounds: impl Iterator<Item = Option<i64>>) -> Vec<Option<String>> {
    let (rounds, mut last) = (Vec::from_iter(rounds), None);
    let has_several = rounds.iter().flatten().min() != rounds.iter().flatten().max();
    let mut seen = FxHashSet::default();
    let heading = |round: Option<i64>| {
        let round = round.filter(|&round| has_several && last.replace(round) != Some(round))?;
        Some(format!("round {round}{}", if seen.insert(round) { "" } else { ", continued" }))
    };
    rounds.into_iter().map(heading).collect()
}

fn told(story: &Story) -> Account {
    let faulty = Vec::from_iter((0..story.processes.len()).filter(|&index| story.processes[index].faulty));
    let mut opening = Vec::from_iter((!faulty.is_empty()).then(|| format!("faulty: {}", story.list(&faulty))));
    opening.extend(story.setting.iter().cloned());
    let conclusion = story.conclusion.clone();
    if story.show_states {
        return Account { opening, steps: states(story), loop_start: None, has_states: true, conclusion };
    }
    let mut starts = IndexMap::<&str, Vec<&str>>::new();
    for process in story.processes.iter().filter(|process| !process.faulty && !process.initial.is_empty()) {
        starts.entry(&process.initial).or_default().push(&process.name);
    }
    opening.extend(starts.iter().map(|(state, names)| format!("initially: {} with {state}", listed(names))));
    let (prefix, cycle) = story.events.split_at(story.loop_start.unwrap_or(story.events.len()));
    let [prefix, cycle] =
        [prefix, cycle].map(|events| Vec::from_iter(events.chunk_by(are_alike).map(|it| step(story, it))));
    let loop_start = story.loop_start.map(|_| prefix.len());
    Account { opening, steps: prefix.into_iter().chain(cycle).collect(), loop_start, has_states: false, conclusion }
}

/// Whether two processes do the same, for the same reasons. Their quorums may have other members.
fn are_alike(a: &Event, b: &Event) -> bool {
    let same_count = |(a, b): (&Count, &Count)| (&a.messages, a.has, a.needs) == (&b.messages, b.has, b.needs);
    a.process != b.process
        && (&a.action, a.line, a.round, &a.sent, &a.changes) == (&b.action, b.line, b.round, &b.sent, &b.changes)
        && a.counts.len() == b.counts.len()
        && a.counts.iter().zip(&b.counts).all(same_count)
        && (!a.counts.is_empty() || a.received == b.received)
}

/// What a step sends and changes.
pub fn effects(event: &Event) -> String {
    let sent = (!event.sent.is_empty()).then(|| format!("sends {}", event.sent.join(", ")));
    Vec::from_iter(sent.into_iter().chain(event.changes.iter().cloned())).join(", ")
}

/// Why some alike steps can be taken: each count against its threshold, with the whole quorum.
pub fn reasons(story: &Story, events: &[Event]) -> Vec<String> {
    if events[0].counts.is_empty() {
        let each = events[0].received.iter();
        return each.map(|it| format!("having received {} from {}", it.message, story.list(&it.from))).collect();
    }
    let reason = |(at, Count { messages, has, needs, shown, .. }): (usize, &Count)| {
        let mut quorums = IndexMap::<&[usize], Vec<usize>>::new();
        events.iter().for_each(|event| quorums.entry(&event.counts[at].from).or_default().push(event.process));
        let quorum = |(from, who): (&&[usize], &Vec<usize>)| match quorums.len() {
            _ if from.is_empty() => String::new(),
            1 => format!(", from {}", story.list(from)),
            _ => format!("; {} from {}", story.list(who), story.list(from)),
        };
        let what = match shown {
            true => format!("has the certificate {messages}"),
            false => format!("needs {needs} of {messages} and has {has}"),
        };
        quorums.iter().map(quorum).fold(what, |all, more| all + &more)
    };
    events[0].counts.iter().enumerate().map(reason).collect()
}

fn step(story: &Story, events: &[Event]) -> Step {
    let (first @ Event { action, line, round, .. }, mut who) =
        (&events[0], Vec::from_iter(events.iter().map(|it| it.process)));
    who.sort_unstable();
    // A rule with no name goes by its line.
    let place = line.map(|line| format!("line {line}")).filter(|place| !action.starts_with(place));
    let parts =
        [Some(format!("{}: {action}", story.list(&who))), place, Some(effects(first)).filter(|it| !it.is_empty())];
    let headline = Vec::from_iter(parts.into_iter().flatten()).join(", ");
    Step { line: *line, round: *round, words: [headline].into_iter().chain(reasons(story, events)).collect() }
}

/// The states as TLC prints them.
fn states(story: &Story) -> Vec<Step> {
    let state = |(index, state): (usize, &Vec<_>)| {
        let event = index.checked_sub(1).and_then(|step| story.events.get(step));
        let (action, line) = (event.map_or("Initial predicate", |it| &it.action), event.and_then(|it| it.line));
        let action = line.map_or(action.into(), |line| format!("{action} line {line}"));
        let words = match story.loop_start {
            Some(start) if index == story.events.len() && start < index => {
                vec![format!("Back to state {}: <{action}>", start + 1)]
            }
            _ => {
                let values = state.iter().map(|(name, each)| format!("/\\ {name} = {each}"));
                [format!("State {}: <{action}>", index + 1)].into_iter().chain(values).collect()
            }
        };
        Step { line, round: None, words }
    };
    let halt =
        (story.loop_start == Some(story.events.len())).then(|| format!("State {}: Stuttering", story.states.len() + 1));
    let halt = halt.map(|words| Step { line: None, round: None, words: vec![words] });
    story.states.iter().enumerate().map(state).chain(halt).collect()
}
