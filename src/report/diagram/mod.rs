//! What a drawing of an automaton shows, whatever its format.

mod layout;
pub mod source;
pub mod svg;

use super::xml_text;
use crate::automaton::ConfigVar::Location;
use crate::automaton::run::Run;
use crate::automaton::{Automaton, LocationId, Rule, RuleId, Update, Var};
use std::collections::BTreeSet;

pub const MAX_LOCATIONS: usize = 80;
pub const MAX_RULES: usize = 200;

/// How many characters a line of a label has before it is broken.
const LINE_WIDTH: usize = 44;

pub fn is_legible(locations: usize, rules: usize) -> bool {
    locations <= MAX_LOCATIONS && rules <= MAX_RULES
}

pub struct Diagram {
    pub name: String,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

pub struct Node {
    pub location: LocationId,
    pub name: String,
    pub initial: bool,
}

pub struct Edge {
    pub rule: RuleId,
    /// An index into [`Diagram::nodes`], as is `to`.
    pub from: usize,
    pub to: usize,
    pub label: Vec<(Part, String)>,
}

/// What a line of a label belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The rule of the protocol that this one was compiled from.
    Name,
    Guard,
    Update,
}

impl Diagram {
    pub fn whole(automaton: &Automaton) -> Diagram {
        Diagram::of(
            automaton,
            (0..automaton.symbols.state.locations.len()).map(LocationId).collect(),
            automaton.rule_ids(),
        )
    }

    /// Only the rules that the run fires and the locations that it visits, if that is legible.
    pub fn used_by(automaton: &Automaton, run: &Run) -> Option<Diagram> {
        let rules: BTreeSet<_> = run.steps.iter().map(|step| step.rule).collect();
        let occupied = (0..run.initial.locations.len()).filter(|&at| run.initial.locations[at] > 0).map(LocationId);
        let locations: BTreeSet<_> = occupied.chain(rules.iter().map(|&id| automaton.rule(id).to)).collect();
        is_legible(locations.len(), rules.len())
            .then(|| Diagram::of(automaton, locations.into_iter().collect(), rules.into_iter()))
    }

    /// `locations` is sorted, and has the ends of all the rules.
    fn of(automaton: &Automaton, locations: Vec<LocationId>, rules: impl Iterator<Item = RuleId>) -> Diagram {
        let empty = automaton.starts_zero();
        let node = |&location: &LocationId| Node {
            location,
            name: xml_text(&automaton.symbols.state.locations[location.0]),
            initial: !empty.contains(&Var::State(Location(location))),
        };
        let index = |location| locations.partition_point(|&other| other < location);
        let edge = |id| {
            let rule = automaton.rule(id);
            Edge { rule: id, from: index(rule.from), to: index(rule.to), label: label(automaton, rule) }
        };
        let (nodes, edges) = (locations.iter().map(node).collect(), rules.map(edge).collect());
        Diagram { name: xml_text(&automaton.name), nodes, edges }
    }
}

/// An expression in .ta syntax, as it is written on paper.
pub fn typeset(text: &str) -> String {
    let signs = [(">=", "≥"), ("<=", "≤"), ("!=", "≠"), ("==", "="), ("&&", "and"), ("||", "or")];
    signs.iter().fold(xml_text(text), |text, (ascii, sign)| text.replace(ascii, sign))
}

fn label(automaton: &Automaton, rule: &Rule) -> Vec<(Part, String)> {
    let symbols = &automaton.symbols;
    let conjuncts = symbols.show_conjuncts(&rule.guard);
    let guard = conjuncts.iter().enumerate().map(|(i, text)| format!("{}{text}", if i == 0 { "" } else { "&& " }));
    let updates = rule.updates.iter().map(|(id, update)| match (&symbols.state.counters[id.0], update) {
        (name, Update::Add(1)) => format!("{name}++"),
        (name, Update::Add(amount)) if *amount < 0 => format!("{name} -= {}", amount.unsigned_abs()),
        (name, Update::Add(amount)) => format!("{name} += {amount}"),
        (name, Update::Set(term)) => format!("{name} := {}", symbols.show_term(term)),
    });
    let name = rule.label.iter().map(|name| (Part::Name, name.clone()));
    let parts = name.chain(guard.map(|text| (Part::Guard, text))).chain(updates.map(|text| (Part::Update, text)));
    parts.flat_map(|(part, text)| wrap(&typeset(&text)).into_iter().map(move |line| (part, line))).collect()
}

/// Breaks a long text before `and` and `or`, and else between words. Later lines are indented.
fn wrap(text: &str) -> Vec<String> {
    let words: Vec<_> = text.split(' ').collect();
    let clauses = words.chunk_by(|_, next| !["and", "or"].contains(next));
    let pieces = clauses.flat_map(|clause| match clause.join(" ") {
        whole if whole.chars().count() <= LINE_WIDTH => vec![whole],
        _ => clause.iter().map(|&word| word.into()).collect(),
    });
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.chars().count() + piece.chars().count() < LINE_WIDTH => *line += &format!(" {piece}"),
            Some(_) => lines.push(format!("\u{a0}\u{a0}{piece}")),
            None => lines.push(piece),
        }
    }
    lines
}
