//! A diagram as SVG, on its own or with a run played on it.

use super::layout::{self, Link, Point, Route, Size};
use super::{Diagram, Edge, Node, Part};
use crate::automaton::run::{Config, Step};
use crate::report::track::Track;
use maud::{Markup, PreEscaped, html};

pub const STYLE: &str = include_str!("diagram.css");

/// The width of a character in a label and in a name, for the fonts of [`STYLE`].
const LABEL_CHAR: f64 = 7.25;
const NAME_CHAR: f64 = 8.5;
const LINE_HEIGHT: f64 = 16.0;
const NODE_HEIGHT: f64 = 38.0;

/// The room above a node for its loop and its count.
const HEADROOM: f64 = 14.0;

/// The steps of a run, and the configurations before, between and after them.
pub struct Played<'a> {
    pub steps: &'a [Step],
    pub configs: &'a [Config],
}

pub fn document(diagram: &Diagram) -> String {
    draw(diagram, None, Some(STYLE)).into_string().replace("</g>", "</g>\n") + "\n"
}

/// For a page that has [`STYLE`] already.
pub fn inline(diagram: &Diagram, played: Option<&Played>) -> Markup {
    draw(diagram, played, None)
}

fn draw(diagram: &Diagram, played: Option<&Played>, style: Option<&str>) -> Markup {
    let (idle, edges): (Vec<_>, Vec<_>) = diagram.edges.iter().partition(|e| e.from == e.to && e.label.is_empty());
    let sizes: Vec<_> = diagram.nodes.iter().map(node_size).collect();
    let links: Vec<_> = edges.iter().map(|e| Link { from: e.from, to: e.to, label: label_size(e) }).collect();
    let roots: Vec<_> = (0..sizes.len()).filter(|&index| diagram.nodes[index].initial).collect();
    let layout = layout::arrange(&sizes, &links, &roots, HEADROOM);
    let (width, height) = (layout.size.0.ceil(), layout.size.1.ceil());
    // A page shrinks a drawing only as far as it can be read, and scrolls the rest.
    let floor = style.is_none().then(|| format!("min-width:{:.0}px;min-height:{:.0}px", width * 0.7, height * 0.7));
    let fired = |edge: &Edge| {
        let steps = played?.steps.iter().map(|step| step.rule == edge.rule);
        Some(Track::of([false].into_iter().chain(steps)))
    };
    html! {
        svg.diagram xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (height) }
            width=(width) height=(height) style=[floor] role="img" aria-label={ "The automaton " (diagram.name) } {
            @if let Some(style) = style {
                style { (PreEscaped(style)) }
                rect.paper width=(width) height=(height) rx="8" {}
            }
            @for edge in idle {
                @let (x, y) = layout.nodes[edge.from];
                @let top = y - NODE_HEIGHT / 2.0;
                g.rule.idle data-on=[fired(edge)] {
                    title { "rule " (edge.rule.0) ": a process may stay" }
                    path.line d={ "M" (x - 7.0) " " (top) "c-7 -20 21 -20 15 -4" } {}
                    path.head d={ "M" (x + 6.0) " " (top) "l-1 -8l7 3z" } {}
                }
            }
            @for (edge, route) in edges.iter().zip(&layout.routes) {
                g.rule data-on=[fired(edge)] { (rule(diagram, edge, route)) }
            }
            @for (node, &centre) in diagram.nodes.iter().zip(&layout.nodes) { (location(node, centre, played)) }
        }
    }
}

fn node_size(node: &Node) -> Size {
    (2.0 * (node.name.chars().count() as f64 * NAME_CHAR / 2.0 + 14.0).max(28.0).round(), NODE_HEIGHT)
}

fn label_size(edge: &Edge) -> Size {
    let longest = edge.label.iter().map(|(_, line)| line.chars().count()).max();
    longest.map_or((0.0, 0.0), |longest| {
        (2.0 * (longest as f64 * LABEL_CHAR / 2.0 + 7.0).round(), edge.label.len() as f64 * LINE_HEIGHT + 8.0)
    })
}

fn location(node: &Node, (x, y): Point, played: Option<&Played>) -> Markup {
    let (width, height) = node_size(node);
    let (left, top) = (x - width / 2.0, y - height / 2.0);
    let counts: Option<Vec<_>> =
        played.map(|played| played.configs.iter().map(|config| config.locations[node.location.0]).collect());
    html! {
        g.location.initial[node.initial] data-on=[counts.as_ref().map(|all| Track::of(all.iter().map(|&n| n > 0)))] {
            rect x=(left) y=(top) width=(width) height=(height) rx="9" {}
            @if node.initial { path.start d={ "M" (left - 1.0) " " (y) "l-11 -7v14z" } {} }
            text.name x=(x) y=(y + 5.0) { (node.name) }
            @if let Some(counts) = &counts {
                @let wide = counts.iter().max().unwrap_or(&0).to_string().len() as f64 * 8.0 + 14.0;
                rect.badge x=(left + width + 8.0 - wide) y=(top - 14.0) width=(wide) height="22" rx="11" {}
                text.count x=(left + width + 8.0 - wide / 2.0) y=(top + 1.5)
                    data-text=(Track::of(counts.iter().map(i64::to_string))) { (counts[0]) }
            }
        }
    }
}

fn rule(diagram: &Diagram, edge: &Edge, route: &Route) -> Markup {
    const HEAD: f64 = 9.0;
    let mut stretches = route.stretches.clone();
    let last = stretches.len() - 1;
    let tip = stretches[last][1];
    let back = HEAD * (stretches[last - 1][1].0 - tip.0).signum();
    // The line ends level, at the base of the arrowhead.
    stretches[last].iter_mut().for_each(|point| point.0 += back);
    let [(x, y), (end, _)] = stretches[0];
    let mut line = format!("M{x:.0} {y:.0}H{end:.0}");
    for pair in stretches.windows(2) {
        let ((x0, y0), [(x1, y1), (end, _)]) = (pair[0][1], pair[1]);
        let middle = (x0 + x1) / 2.0;
        line += &format!("C{middle:.0} {y0:.0} {middle:.0} {y1:.0} {x1:.0} {y1:.0}H{end:.0}");
    }
    let (width, height) = label_size(edge);
    let (left, top) = (route.label.0 - width / 2.0, route.label.1 - height / 2.0);
    html! {
        title { "rule " (edge.rule.0) ": " (diagram.nodes[edge.from].name) " → " (diagram.nodes[edge.to].name) }
        path.line d=(line) {}
        path.head d=(format!("M{:.0} {:.0}l{back} -4v8z", tip.0, tip.1)) {}
        @if !edge.label.is_empty() { rect x=(left) y=(top) width=(width) height=(height) rx="4" {} }
        @for (index, (part, text)) in edge.label.iter().enumerate() {
            @let class = match part { Part::Name => "source", Part::Guard => "guard", Part::Update => "update" };
            text class=(class) x=(left + 7.0) y=(top + (index + 1) as f64 * LINE_HEIGHT) { (text) }
        }
    }
}
