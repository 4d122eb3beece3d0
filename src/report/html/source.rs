//! The model's text beside a run, with the line of the current step lit.

use crate::automaton::abridged;
use crate::report::track::Track;
use crate::report::xml_text;
use crate::source::Source;
use maud::{Markup, html};
use std::collections::BTreeSet;

/// Of a longer text, only the lines near those of the run are shown.
const MAX_LINES: usize = 400;
const NEAR: usize = 6;

/// `lines` has the line of each step. It is empty if no step has one.
pub fn render(source: Option<&Source>, lines: &[Option<usize>]) -> Markup {
    let used: BTreeSet<usize> = lines.iter().flatten().copied().collect();
    let Some(source) = source.filter(|_| !used.is_empty()) else { return html! {} };
    let last = source.position(source.text.trim_end().len()).line;
    let shown: BTreeSet<usize> = match last {
        ..=MAX_LINES => (1..=last).collect(),
        _ => used.iter().flat_map(|&line| line.saturating_sub(NEAR).max(1)..=last.min(line + NEAR)).collect(),
    };
    let track = |line| Track::of([false].into_iter().chain(lines.iter().map(|it| *it == Some(line))));
    html! {
        h4 { "Source" }
        ol.source.scroll { @for line in shown {
            li value=(line) data-on=[used.contains(&line).then(|| track(line))] {
                (xml_text(&abridged(&source.text[source.line(line)])))
            }
        } }
    }
}
