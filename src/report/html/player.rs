//! The frame around any run: its buttons, the current step in words, the list of steps, and the end.

use crate::report::track::Track;
use crate::report::words::loop_mark;
use crate::report::xml_text;
use maud::{Markup, html};

pub struct Player {
    /// The start, and then each step, in words.
    pub captions: Vec<String>,
    /// For each step, the round that it begins, if it begins one.
    pub headings: Vec<Option<String>>,
    /// As in [`crate::automaton::run::Run`].
    pub loop_start: Option<usize>,
    pub conclusion: Vec<String>,
}

impl Player {
    /// What to say between this frame and the next, if the run's end begins there.
    pub fn mark_after(&self, frame: usize) -> Option<&'static str> {
        (self.loop_start == Some(frame)).then(|| loop_mark(frame + 1 == self.captions.len()))
    }

    pub fn heading_after(&self, frame: usize) -> Option<&str> {
        self.headings.get(frame)?.as_deref()
    }

    /// How many frames, marks and headings come before a frame.
    pub fn row(&self, frame: usize) -> usize {
        frame + usize::from(self.in_loop(frame)) + self.headings.iter().take(frame).flatten().count()
    }

    pub fn in_loop(&self, frame: usize) -> bool {
        self.loop_start.is_some_and(|start| frame > start)
    }

    pub fn steps(&self) -> Markup {
        html! {
            ol.steps.scroll {
                @for (frame, caption) in self.captions.iter().enumerate() {
                    li.loop[self.in_loop(frame)] data-go=(frame) data-on=(Track::at(frame)) {
                        span.quiet { (frame) } span { (xml_text(caption)) }
                    }
                    @if let Some(mark) = self.mark_after(frame) { li.mark { (mark) } }
                    @if let Some(heading) = self.heading_after(frame) { li.round { (heading) } }
                }
            }
        }
    }

    /// `stage` shows the run, and `side` its variables.
    pub fn render(&self, stage: Markup, side: Markup) -> Markup {
        let last = self.captions.len() - 1;
        let again = self.loop_start.map(|start| start + 1).filter(|&frame| frame <= last);
        let places: Vec<_> = (0..=last).map(|frame| format!("step {frame} of {last}")).collect();
        let captions: Vec<_> = self.captions.iter().map(|caption| xml_text(caption)).collect();
        html! {
            div.player tabindex="0" data-last=(last) data-again=[again] {
                div.controls {
                    button data-key="Home" title="To the start (Home)" { "Start" }
                    button data-key="ArrowLeft" title="One step back (left arrow)" { "← Back" }
                    button.primary data-key="ArrowRight" title="One step on (right arrow)" { "Next →" }
                    button data-key="End" title="To the end (End)" { "End" }
                    span.place data-text=(Track::of(places.clone())) { (places[0]) }
                    span.pill.looping data-on=(Track::of((0..=last).map(|frame| self.in_loop(frame)))) { "in the loop" }
                    p.caption aria-live="polite" data-text=(Track::of(captions.clone())) { (captions[0]) }
                }
                div.stage { div { (stage) } aside { (side) } }
                @if !self.conclusion.is_empty() {
                    ul.conclusion data-on=(Track::at(last)) { @for line in &self.conclusion { li { (xml_text(line)) } } }
                }
            }
        }
    }
}

/// A cell with one text for each frame.
pub fn cell(texts: impl IntoIterator<Item = String>) -> Markup {
    let texts: Vec<_> = texts.into_iter().map(|text| xml_text(&text)).collect();
    let first = texts.first().cloned().unwrap_or_default();
    html! { td.value data-text=(Track::of(texts)) { (first) } }
}
