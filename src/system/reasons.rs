//! Says of each step of a run where its rule is written, which round it belongs to, and which counts let it happen.

use super::datum::Datum;
use super::eval::{Bindings, View, bindings, with};
use super::expr::{Connective, Expr, ExprKind, VariableId};
use super::fault::Fault;
use super::model::System;
use super::run::{Action, Move, Run};
use super::scene::{Scene, receive};
use super::story::{Count, Event};
use super::tally::Tally;
use super::value::{Family, Sort, Value};
use crate::source::Source;

/// The most counts that are told of one step.
const MAX_COUNTS: usize = 6;

/// There is an event for each move of the run, which has been replayed.
pub fn annotate(system: &System, source: &Source, run: &Run, events: &mut [Event]) -> Result<(), Fault> {
    let mut scene = Scene::start(system, run);
    for ((step, event), round) in run.moves.iter().zip(events).zip(rounds(system, run)?) {
        if let (Some(Action::Rule(rule, arguments)), Some(member)) = (&step.action, &scene.0[step.group]) {
            let (rule, population, mut inbox) =
                (&system.rules[*rule], scene.population(run, None), member.inbox.clone());
            receive(&mut inbox, step.received.iter());
            let view = View { own: Some(&member.local), inbox: Some(&inbox), ..View::of(system, run, &population) };
            view.reasons(&rule.guard, &mut bindings(rule, arguments), &mut event.counts);
            event.line = Some(source.position(rule.span.start).line);
        }
        event.round = round;
        scene.take(system, run, step)?;
    }
    Ok(())
}

/// For each move, the round of the first message that it sends, or else of its rule's first argument, or else the first
/// round that its process keeps. A protocol that has no type of rounds has none.
pub fn rounds(system: &System, run: &Run) -> Result<Vec<Option<i64>>, Fault> {
    let round = |(sort, value): (&Sort, &Value)| match (sort.family()?, value) {
        (Family::Rounds, Value::Int(round)) => Some(*round),
        (Family::Blocks, Value::Block(block)) => block.round(),
        _ => None,
    };
    let (mut scene, mut rounds) = (Scene::start(system, run), Vec::new());
    for step @ Move { group, action, .. } in &run.moves {
        let before = scene.0[*group].as_ref().ok_or(Fault::NoValue)?.local.clone();
        scene.take(system, run, step)?;
        let sent = scene.0[*group].iter().flat_map(|after| after.local.sent.difference(&before.sent));
        let sent = sent.flat_map(|it| system.messages[it.message.0].fields.iter().zip(&it.fields));
        let arguments =
            action.iter().filter_map(|it| if let Action::Rule(rule, all) = it { Some((rule, all)) } else { None });
        let arguments =
            arguments.flat_map(|(rule, all)| system.rules[*rule].parameters.iter().map(|it| &it.sort).zip(all));
        let kept = system.variables.iter().zip(&before.values).enumerate();
        let kept = kept.filter(|(id, (it, _))| it.index.is_none() && system.uses(&before.values, VariableId(*id)));
        let found = sent.chain(arguments).chain(kept.map(|(_, (it, value))| (&it.sort, value))).find_map(round);
        rounds.push(found.or(rounds.last().copied().flatten()));
    }
    Ok(rounds)
}

impl View<'_> {
    /// Adds the counts that make a condition true, if it is.
    fn reasons(&self, condition: &Expr, bound: &mut Bindings, counts: &mut Vec<Count>) {
        let is_true = |part: &Expr, bound: &mut Bindings| self.truth(part, bound) == Ok(true);
        if counts.len() == MAX_COUNTS || !is_true(condition, bound) {
            return;
        }
        let tally = match condition.meaning() {
            ExprKind::Connect(left, connective, right) => {
                let (is_left, is_either) = (is_true(left, bound), *connective == Connective::Or);
                self.reasons(left, bound, counts);
                if is_left != is_either {
                    self.reasons(right, bound, counts);
                }
                return;
            }
            ExprKind::If(test, then, otherwise) => {
                return self.reasons(if is_true(test, bound) { then } else { otherwise }, bound, counts);
            }
            kind @ (ExprKind::Exists(binder, body) | ExprKind::Forall(binder, body)) => {
                for value in self.run.horizon.members(&binder.sort).into_iter().map(Datum::Value) {
                    with(bound, binder, value.clone(), |bound| self.reasons(body, bound, counts));
                    if matches!(kind, ExprKind::Exists(..)) && with(bound, binder, value, |bound| is_true(body, bound))
                    {
                        break;
                    }
                }
                return;
            }
            ExprKind::Holds { made, .. } if is_true(made, bound) => return self.reasons(made, bound, counts),
            ExprKind::Holds { shown, .. } => self.counted(shown, bound).map(|it| Tally {
                what: self.show(it.patterns[0], bound),
                needs: Some(1),
                ..it
            }),
            ExprKind::Compare(left, relation, right) => self.tally((left, *relation, right), bound),
            _ => None,
        };
        let Some(Tally { what, has, needs: Some(needs), heard, .. }) = tally else { return };
        let shown = matches!(condition.meaning(), ExprKind::Holds { .. });
        let count = Count { messages: what, has: has as i64, needs: needs as i64, shown, from: heard };
        if !counts.contains(&count) {
            counts.push(count);
        }
    }
}
