//! Writes the merged product as a threshold automaton.

use super::balance::lenient;
use super::may::class::{Class, Slot};
use super::may::fact::{self, Fact, FactId, Side, facts_among};
use super::may::interpreter::Interpreter;
use super::product::{Part, Product, Start};
use super::quotient::blocks;
use super::tracking::Flag;
use crate::automaton::ConfigVar::Counter;
use crate::automaton::{Automaton, Cond, ConfigNames, CounterId, Linear, LocationId, Rule, Update, Var};
use crate::logic::Relation;
use crate::logic::normal::tidy;
use crate::lower::names::Names;
use crate::lower::phases::count_phases;
use crate::lower::space::{location, sum};
use crate::source::Error;
use crate::system::model::CRASH;
use crate::system::value::Value;
use indexmap::{IndexMap, IndexSet};
use std::collections::{BTreeMap, BTreeSet};

/// An automaton without a property, and what its parts stand for.
#[derive(Default)]
pub struct Assembly {
    pub automaton: Automaton,
    /// For each location, its part and the starts of that which begin in it.
    pub locations: Vec<(usize, Vec<usize>)>,
    /// For each part and each of its nodes, the location.
    pub places: Vec<Vec<usize>>,
    /// For each rule, what it adds to the facts.
    pub updates: Vec<Vec<(FactId, i64)>>,
    /// The value of each tracked fact that is not about one process.
    pub values: BTreeMap<FactId, Linear>,
    /// The loose numbers of processes that both rise and fall, each with the change that its value leaves out.
    pub ignored: BTreeMap<FactId, i64>,
    /// The fact that all processes rest, and what it says of a configuration.
    rest: Option<(FactId, Cond)>,
}

impl Assembly {
    pub fn new(interpreter: &Interpreter, product: &Product, loose: &BTreeSet<FactId>) -> Result<Assembly, Error> {
        let (subject, symbols) = (interpreter.subject, interpreter.symbols.cast());
        let (mut names, assumptions) = (Names::new(&symbols), subject.signature.cast().assumptions);
        let (name, phrases) = (names.fresh("Proc", &interpreter.system.name), Some(ConfigNames::default()));
        let automaton = Automaton { name, symbols, assumptions, phrases, ..Automaton::default() };
        let (assembly, counters) = (Assembly { automaton, ..Assembly::default() }, BTreeMap::new());
        let mut builder =
            Builder { interpreter, product, names, assembly, counters, moves: IndexMap::new(), rests: Vec::new() };
        (0..product.parts.len()).try_for_each(|part| builder.part(part, loose))?;
        builder.plain_counters()?;
        builder.rules(loose)?;
        builder.rest()?;
        let (correct, byzantine) = (subject.correct.cast(), subject.byzantine.cast());
        let total = correct.times(product.parts.len() as i64)?;
        count_phases(&mut builder.assembly.automaton, &mut builder.names, &total)?;
        let least = Linear::from(i32::from(interpreter.system.leader.is_some()));
        let inits = &mut builder.assembly.automaton.inits;
        inits.extend([Cond::compare(&correct.plus(&byzantine)?, Relation::Ge, &least)?, Cond::atom(byzantine)]);
        inits.retain(|init| *init != Cond::TRUE);
        Ok(builder.assembly)
    }

    /// A condition on tracked facts, as one on a configuration.
    pub fn translate(&self, cond: &fact::Cond) -> Result<Cond, Error> {
        let each = |parts: &[fact::Cond]| parts.iter().map(|part| self.translate(part)).collect::<Result<Vec<_>, _>>();
        match (cond, self.rest.as_ref().filter(|(id, _)| facts_among(cond.vars()).any(|other| other == *id))) {
            (_, None) => Ok(cond.translate(|id| self.values[&id].clone())?),
            (fact::Cond::Atom(_), Some((_, rest))) => Ok(rest.clone()),
            (fact::Cond::And(parts), _) => each(parts).map(Cond::all),
            (fact::Cond::Or(parts), _) => each(parts).map(Cond::any),
        }
    }
}

/// The source, the target and the update of a rule.
type Move = (usize, usize, Vec<(FactId, i64)>);

struct Builder<'p, 'a> {
    interpreter: &'p Interpreter<'a>,
    product: &'p Product,
    names: Names,
    assembly: Assembly,
    /// The counter of a fact, and whether it counts up or down.
    counters: BTreeMap<FactId, (CounterId, i64)>,
    /// The guards of each rule, and the first of the system's rules that it stands for.
    moves: IndexMap<Move, (IndexSet<usize>, Option<usize>)>,
    /// For each location, the guards under one of which a process may stay there for good.
    rests: Vec<BTreeSet<usize>>,
}

impl Builder<'_, '_> {
    fn location(&mut self, part: usize, words: &str) -> usize {
        let automaton = &mut self.assembly.automaton;
        automaton.symbols.state.locations.push(self.names.fresh("loc", words));
        automaton.phrases.iter_mut().for_each(|phrases| phrases.locations.push(format!("count(some with {words})")));
        self.assembly.locations.push((part, Vec::new()));
        self.assembly.locations.len() - 1
    }

    /// A new counter that starts between these two.
    fn counter(&mut self, fact: FactId, sign: i64, [least, most]: [&Linear; 2]) -> Result<Linear, Error> {
        let (automaton, words) = (&mut self.assembly.automaton, self.interpreter.show_fact(fact));
        let id = CounterId(automaton.symbols.state.counters.len());
        let term = Linear::from(Var::State(Counter(id)));
        automaton.symbols.state.counters.push(self.names.fresh("n", &words));
        let phrase = if sign > 0 { words } else { format!("those outside {words}") };
        automaton.phrases.iter_mut().for_each(|phrases| phrases.counters.push(phrase.clone()));
        automaton.inits.push(Cond::all([Cond::atom(term.minus(least)?), Cond::atom(most.minus(&term)?)]));
        self.counters.insert(fact, (id, sign));
        Ok(term)
    }

    fn part(&mut self, index: usize, loose: &BTreeSet<FactId>) -> Result<(), Error> {
        let (product, first) = (self.product, self.assembly.locations.len());
        let part = &product.parts[index];
        // A census that only rises, or only falls, becomes a counter. Any other is a sum of locations.
        let moves = |at: usize, sign: i64| {
            let fact = product.censuses[part.censuses[at]].fact;
            part.links.iter().flatten().any(|link| product.labels.all[link.label].update.contains(&(fact, sign)))
        };
        let mut trends: Vec<[bool; 2]> = (0..part.censuses.len()).map(|at| [moves(at, 1), moves(at, -1)]).collect();
        for (trend, &census) in trends.iter_mut().zip(&part.censuses).filter(|(trend, _)| **trend == [true; 2]) {
            let fact = product.censuses[census].fact;
            // An upper bound stays one if nobody is taken out of it, and a lower bound if nobody is added.
            if let (Fact::Processes { side, .. }, true) = (&self.interpreter.facts[fact.0], loose.contains(&fact)) {
                *trend = [*side == Side::Most, *side == Side::Least];
                self.assembly.ignored.insert(fact, if *side == Side::Most { -1 } else { 1 });
            }
        }
        let mut kinds = IndexSet::new();
        let kind = |counted: &Vec<bool>| {
            kinds
                .insert_full(Vec::from_iter(counted.iter().zip(&trends).map(|(&is, trend)| is && *trend == [true; 2])))
                .0
        };
        let kinds: Vec<usize> = part.counted.iter().map(kind).collect();
        let blocks = blocks(part, &kinds, &product.labels, &self.interpreter.budget)?;
        let mut members = vec![Vec::new(); blocks.iter().max().map_or(0, |last| last + 1)];
        blocks.iter().enumerate().for_each(|(node, &block)| members[block].push(node));
        let mut counted = Vec::new();
        for nodes in &members {
            self.location(index, &self.describe(part, nodes));
            counted.push(&part.counted[nodes[0]]);
            self.rests.push(nodes.iter().filter_map(|&node| *part.rests.get(node)?).collect());
        }

        // Starts that the first configuration tells apart each have a location of their own.
        let mut alike = IndexMap::<usize, IndexMap<_, Vec<usize>>>::new();
        for (at, Start { node, offices, counted }) in part.starts.iter().enumerate() {
            alike.entry(blocks[*node]).or_default().entry((offices, counted)).or_default().push(at);
        }
        for (block, sorts) in alike {
            let needs_own = sorts.len() > 1;
            for starts in sorts.into_values() {
                let mut place = first + block;
                if needs_own {
                    let nodes: Vec<usize> = starts.iter().map(|&at| part.starts[at].node).collect();
                    place = self.location(index, &format!("start {}", self.describe(part, &nodes)));
                    counted.push(&part.counted[nodes[0]]);
                    self.rests.push(self.rests[first + block].clone());
                    self.moves.insert((place, first + block, Vec::new()), ([0].into(), None));
                }
                self.assembly.locations[place].1 = starts;
            }
        }
        for (from, link) in part.links.iter().enumerate().flat_map(|(from, all)| all.iter().map(move |it| (from, it))) {
            let (label, (control, state, edge)) = (&product.labels.all[link.label], link.origin);
            if blocks[from] != blocks[link.to] || !label.update.is_empty() {
                let rule =
                    product.controls[control].edges[state][edge].deed.as_ref().map_or(usize::MAX, |(rule, _)| *rule);
                let key = (first + blocks[from], first + blocks[link.to], label.update.clone());
                self.moves.entry(key).or_insert_with(|| (IndexSet::new(), Some(rule))).0.insert(label.guard);
            }
        }
        self.assembly.places.push(blocks.iter().map(|block| first + block).collect());
        self.populate(part, first, &trends, &counted)
    }

    /// States the first configuration of a part, and the facts that are read off it.
    fn populate(
        &mut self,
        part: &Part,
        first: usize,
        trends: &[[bool; 2]],
        counted: &[&Vec<bool>],
    ) -> Result<(), Error> {
        let (subject, own) = (self.interpreter.subject, self.assembly.locations[first..].to_vec());
        let starting = |test: &dyn Fn(&Start) -> bool| -> Linear {
            let places =
                (first..).zip(&own).filter(|(_, (_, starts))| starts.first().is_some_and(|&at| test(&part.starts[at])));
            sum(&Vec::from_iter(places.map(|(place, _)| place)))
        };
        let (correct, inits) = (subject.correct.cast(), &mut self.assembly.automaton.inits);
        inits.push(Cond::compare(&starting(&|_| true), Relation::Eq, &correct)?);
        let empty = (first..).zip(&own).filter(|(_, (_, starts))| starts.is_empty());
        inits.extend(empty.map(|(place, _)| Cond::all_zero([location(place)])));
        for &flag in &part.offices {
            let Flag::Leads(office) = &self.product.tracking.flags[flag] else { continue };
            let vacancy = Linear::from(1).minus(&starting(&|start| start.offices[flag]))?;
            let inits = [Cond::atom(vacancy.clone()), Cond::atom(subject.byzantine.cast().minus(&vacancy)?)];
            self.assembly.automaton.inits.extend(inits);
            if let Some(fact) = self.interpreter.facts.get_index_of(&Fact::Byzantine(office.clone())).map(FactId) {
                let value = self.counter(fact, 1, [&vacancy; 2])?;
                self.assembly.values.insert(fact, value);
            }
        }
        for (at, &census) in part.censuses.iter().enumerate() {
            let fact = self.product.censuses[census].fact;
            let value = match trends[at] {
                [_, false] => self.counter(fact, 1, [&starting(&|start| start.counted[at]); 2])?,
                [false, true] => {
                    correct.minus(&self.counter(fact, -1, [&starting(&|start| !start.counted[at]); 2])?)?
                }
                [true, true] => {
                    sum(&Vec::from_iter((first..).zip(counted).filter(|(_, it)| it[at]).map(|(place, _)| place)))
                }
            };
            self.assembly.values.insert(fact, value);
        }
        Ok(())
    }

    /// The counters that do not start from the locations.
    fn plain_counters(&mut self) -> Result<(), Error> {
        for &fact in &self.product.tracking.facts {
            let most = match &self.interpreter.facts[fact.0] {
                Fact::Senders(..) | Fact::Sendings(..) | Fact::Pinned => 0.into(),
                Fact::Choice(_, classes) => Linear::number(classes.len() as i128 - 1)?,
                _ => continue,
            };
            let value = self.counter(fact, 1, [&0.into(), &most])?;
            self.assembly.values.insert(fact, value);
        }
        Ok(())
    }

    fn rules(&mut self, loose: &BTreeSet<FactId>) -> Result<(), Error> {
        let (subject, labels) = (self.interpreter.subject, &self.product.labels);
        let guards =
            labels.guards.iter().map(|guard| self.assembly.translate(&lenient(self.interpreter, loose, guard)));
        let guards = guards.collect::<Result<Vec<_>, _>>()?;
        for ((from, to, update), (mut options, rule)) in std::mem::take(&mut self.moves) {
            self.interpreter.budget.check()?;
            options.sort_unstable();
            let guard = tidy(&Cond::any(options.into_iter().map(|at| guards[at].clone())));
            let add = |(fact, amount): &(FactId, i64)| {
                self.counters.get(fact).map(|&(id, sign)| (id, Update::Add(sign * amount)))
            };
            let counted = update.iter().filter(|(fact, amount)| self.assembly.ignored.get(fact) != Some(amount));
            let mut updates: Vec<_> = counted.filter_map(add).collect();
            updates.sort_by_key(|(id, _)| *id);
            let written = rule.map(|rule| subject.system.rules.get(rule));
            let label = written.map(|rule| rule.map_or(CRASH, |rule| &rule.name).into());
            let position = written.flatten().filter(|rule| !rule.span.is_empty());
            let position = position.map(|rule| subject.source.position(rule.span.start));
            let (from, to) = (LocationId(from), LocationId(to));
            self.assembly.automaton.rules.push(Rule { from, to, guard, updates, position, label });
            self.assembly.updates.push(update);
        }
        Ok(())
    }

    fn rest(&mut self) -> Result<(), Error> {
        let Some(fact) = self.interpreter.facts.get_index_of(&Fact::Rest).map(FactId) else { return Ok(()) };
        let (mut alike, mut all) = (IndexMap::<_, Vec<_>>::new(), Vec::new());
        self.rests
            .iter()
            .enumerate()
            .for_each(|(place, guards)| alike.entry(guards).or_default().push(location(place)));
        for (guards, places) in alike {
            let rest = tidy(&fact::Cond::any(guards.iter().map(|&at| self.product.labels.guards[at].clone())));
            all.push(Cond::any([Cond::all_zero(places), self.assembly.translate(&rest)?]));
        }
        self.assembly.rest = Some((fact, Cond::all(all)));
        Ok(())
    }

    /// Words for what some nodes have in common.
    fn describe(&self, part: &Part, nodes: &[usize]) -> String {
        let (interpreter, node) = (self.interpreter, |at: usize| &part.nodes[at]);
        let mut common: Vec<_> = self.product.slots(part, node(nodes[0])).map(Some).collect();
        let mut flags = node(nodes[0]).flags.clone();
        for &other in &nodes[1..] {
            let slots = self.product.slots(part, node(other));
            common.iter_mut().zip(slots).for_each(|(own, other)| *own = own.filter(|own| *own == other));
            flags.intersect_with(&node(other).flags);
        }
        let variables = common.into_iter().flatten().filter_map(|(id, slot)| {
            let (name, Slot::Item(item)) = (&interpreter.system.variables[id].name, slot) else { return None };
            match &item.class {
                Class::One(value) if value.is_none() || *value == Value::Bool(false) => None,
                Class::One(Value::Bool(true)) => Some(name.clone()),
                class => Some(format!("{name} == {}", interpreter.domain.show(class))),
            }
        });
        let flags = flags.ones().map(|at| match &self.product.tracking.flags[at] {
            Flag::Sent(messages) => format!("sent({})", interpreter.show_messages(messages)),
            Flag::Leads(office) => interpreter.show_office(office),
            Flag::Doomed => "will crash".into(),
        });
        Some(variables.chain(flags).collect::<Vec<_>>().join(", ")).filter(|it| !it.is_empty()).unwrap_or("any".into())
    }
}
