//! A run of an automaton: processes on the diagram, and counters against their thresholds.

use super::player::{Player, cell};
use crate::automaton::run::{Config, Instance, Run};
use crate::automaton::{Linear, Var, abridged};
use crate::check::Prepared;
use crate::report::diagram::svg::{self, Played};
use crate::report::diagram::{self, Diagram, typeset};
use crate::report::track::Track;
use crate::report::words::narrate;
use crate::report::{configurations, xml_text};
use crate::source::Source;
use indexmap::IndexSet;
use maud::{Markup, html};

/// `None` if the run is not a counterexample, which a replayed one is.
pub fn render(prepared: &Prepared, run: &Run, source: Option<&Source>) -> Option<Markup> {
    let automaton = &*prepared.automaton;
    let (instance, configs) = (Instance::new(automaton, &run.params)?, configurations(automaton, run)?);
    let words = narrate(prepared, run)?;
    let captions = [format!("initially: {}", words.initial)].into_iter().chain(words.steps).collect();
    let player = Player { captions, headings: Vec::new(), loop_start: run.loop_start, conclusion: words.conclusion };

    let is_whole = diagram::is_legible(automaton.symbols.state.locations.len(), automaton.rules.len());
    let diagram = if is_whole { Some(Diagram::whole(automaton)) } else { Diagram::used_by(automaton, run) };
    let drawn = diagram.iter().flat_map(|diagram| &diagram.edges).map(|edge| automaton.rule(edge.rule));
    let atoms = drawn.flat_map(|rule| rule.guard.atoms()).filter(|term| term.vars().any(Var::is_state));
    // A guard and its negation have the same threshold.
    let lower_bound = |term: &Linear| match automaton.symbols.comparison(term).relation {
        "<" | "<=" | "==" => term.complement(),
        _ => term.clone(),
    };
    let thresholds: IndexSet<_> = atoms.map(lower_bound).collect();

    let stage = html! {
        @if let Some(diagram) = &diagram {
            @if !is_whole { p.quiet { "The automaton is large, so this is only the part that the run uses." } }
            figure.scroll { (svg::inline(diagram, Some(&Played { steps: &run.steps, configs: &configs }))) }
        } @else { p.quiet { "The run uses too much of the automaton for a legible drawing." } }
        (player.steps())
        (super::source::render(source, &words.lines))
    };
    let side = html! {
        h4 { "Formula" }
        p { code { (xml_text(&abridged(&automaton.symbols.show_ltl(prepared.formula())))) } }
        @if !automaton.symbols.state.counters.is_empty() {
            h4 { "Counters" }
            div.scroll { table.counters { @for (index, name) in automaton.symbols.state.counters.iter().enumerate() {
                tr { th { (xml_text(name)) } (cell(configs.iter().map(|config| config.counters[index].to_string()))) }
            } } }
        }
        @if !thresholds.is_empty() {
            h4 { "Thresholds" }
            div.scroll { @for term in &thresholds { (threshold(&instance, term, &configs)) } }
        }
    };
    Some(player.render(stage, side))
}

/// How near `term >= 0` is to being true.
fn threshold(instance: &Instance, term: &Linear, configs: &[Config]) -> Markup {
    let symbols = &instance.automaton.symbols;
    let comparison = symbols.comparison(term);
    let (left, right) = (symbols.show_term(&comparison.left), symbols.show_term(&comparison.right));
    let progress = |config| {
        let has = instance.eval(&comparison.left, config);
        (has, has - instance.eval(term, config))
    };
    let progress: Vec<_> = configs.iter().map(progress).collect();
    let text = |(has, needs): &(i128, i128)| match comparison.relation {
        ">" => format!("{has} {} {}", if has >= needs { '>' } else { '≤' }, needs - 1),
        _ => format!("{has} {} {needs}", if has >= needs { '≥' } else { '<' }),
    };
    let texts: Vec<_> = progress.iter().map(text).collect();
    let percent =
        |&(has, needs): &(i128, i128)| if has >= needs { 100 } else { (100 * has / needs.max(1)).max(0) as i64 };
    html! {
        div.threshold data-on=(Track::of(progress.iter().map(|(has, needs)| has >= needs))) {
            code { (typeset(&format!("{left} {} {right}", comparison.relation))) }
            span.meter { span data-width=(Track::of(progress.iter().map(percent))) {} }
            span.value data-text=(Track::of(texts.clone())) { (texts[0]) }
        }
    }
}
