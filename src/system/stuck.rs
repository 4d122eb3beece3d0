//! Says why a run halts: who waits for what, how many messages it has and needs, and who holds the rest.

use super::datum::Datum;
use super::eval::{Bindings, View, bindings, with};
use super::expr::{Connective, Expr, ExprKind, Pattern};
use super::fault::Fault;
use super::model::{Claim, System};
use super::run::{Action, Payload, Run};
use super::scene::{Member, Scene};
use super::story::listed;
use super::tally::Tally;
use super::value::{Family, Value};
use crate::logic::Relation;
use indexmap::IndexMap;

/// The most rules that are listed for one process.
const MAX_WAITS: usize = 2;

const REFUSED: &str = "it would store or send a value that its type lacks, such as a round past the last";

/// Nothing, unless the run halts and so breaks a claim. It must have been replayed.
pub fn explain(system: &System, claim: &Claim, run: &Run) -> Result<Vec<String>, Fault> {
    if claim.sought() || run.loop_start != Some(run.moves.len()) {
        return Ok(Vec::new());
    }
    let (scene, names) = (Scene::end(system, run)?, run.names(system));
    let (population, mut alike) = (scene.population(run, None), IndexMap::<_, Vec<usize>>::new());
    for (group, member) in scene.correct().filter(|&(group, _)| scene.is_reliable(system, group)) {
        let view = View { own: Some(&member.local), inbox: Some(&member.inbox), ..View::of(system, run, &population) };
        for wait in (Waiter { view, scene: &scene, names: &names }).waits() {
            alike.entry(wait).or_default().push(group);
        }
    }
    let is_beyond = |member: &Member| {
        let mut kept = system.variables.iter().zip(&member.local.values);
        kept.any(|(it, value)| it.sort.is_past_the_last_round(value))
    };
    let gone = scene
        .correct()
        .filter(|&(group, it)| scene.is_reliable(system, group) && system.good.is_some() && is_beyond(it));
    let gone = Vec::from_iter(gone.map(|(group, _)| names[group].as_str()));
    let gone =
        (!gone.is_empty()).then(|| format!("past the last round, where nothing is sent or heard: {}", listed(&gone)));
    alike.sort_by(|a, _, b, _| a.0.cmp(&b.0));
    let lines = alike.into_iter().flat_map(|((_, action, reasons), groups)| {
        let who = listed(&Vec::from_iter(groups.iter().map(|&group| names[group].as_str())));
        [format!("{who} cannot take {action}:")].into_iter().chain(reasons.into_iter().map(|it| format!("  {it}")))
    });
    Ok(gone.into_iter().chain(lines).collect())
}

/// Whether there is a count of which nothing has come, and how many messages are missing.
type Distance = (bool, i128);

/// What keeps a condition from being true.
#[derive(Default)]
struct Lack {
    /// Each reason in words, with how many more messages it takes, and how many of those that count are there.
    reasons: IndexMap<String, (i128, i128)>,
    /// Another process has a certificate that would do.
    is_withheld: bool,
}

impl Lack {
    fn new(reason: String, missing: i128, present: i128) -> Lack {
        Lack { reasons: [(reason, (missing, present))].into(), is_withheld: false }
    }

    fn and(mut self, other: Lack) -> Lack {
        self.reasons.extend(other.reasons);
        Lack { is_withheld: self.is_withheld || other.is_withheld, ..self }
    }

    fn distance(&self) -> Distance {
        let is_far = |&(missing, present): &(i128, i128)| missing > 0 && present == 0;
        (
            self.reasons.values().any(is_far) && !self.is_withheld,
            self.reasons.values().map(|(missing, _)| missing).sum(),
        )
    }
}

struct Waiter<'a> {
    view: View<'a>,
    scene: &'a Scene,
    names: &'a [String],
}

impl Waiter<'_> {
    /// The steps that the process is nearest to, at most one of each rule, each with what is in the way.
    fn waits(&self) -> Vec<(Distance, String, Vec<String>)> {
        let (system, mut nearest) = (self.view.system, IndexMap::<usize, (Action, Lack)>::new());
        for action in self.view.run.actions(system) {
            let Action::Rule(index, arguments) = &action else { continue };
            let rule = &system.rules[*index];
            let Some(mut lack) = self.lack(&rule.guard, &mut bindings(rule, arguments)) else { continue };
            match self.view.would_change(rule, arguments) {
                Ok(Some(true)) => {}
                Ok(None) if lack.reasons.is_empty() => lack = Lack::new(REFUSED.into(), 0, 0),
                _ => continue,
            }
            if nearest.get(index).is_none_or(|(_, other)| lack.distance() < other.distance()) {
                nearest.insert(*index, (action.clone(), lack));
            }
        }
        nearest.sort_by(|_, (_, a), _, (_, b)| a.distance().cmp(&b.distance()));
        let near = nearest.into_values().enumerate().filter(|(at, (_, lack))| *at == 0 || !lack.distance().0);
        near.take(MAX_WAITS)
            .map(|(_, (action, lack))| (lack.distance(), action.show(system), lack.reasons.into_keys().collect()))
            .collect()
    }

    /// `None` if something else than messages is in the way.
    fn lack(&self, condition: &Expr, bound: &mut Bindings) -> Option<Lack> {
        if self.view.truth(condition, bound).ok()? {
            return Some(Lack::default());
        }
        let nearest =
            |ways: Vec<Option<Lack>>| ways.into_iter().flatten().min_by_key(|it| (it.distance(), !it.is_withheld));
        match condition.meaning() {
            ExprKind::Connect(left, Connective::And, right) => {
                Some(self.lack(left, bound)?.and(self.lack(right, bound)?))
            }
            ExprKind::Connect(left, Connective::Or, right) => {
                nearest(vec![self.lack(left, bound), self.lack(right, bound)])
            }
            ExprKind::Connect(_, Connective::Implies, right) => self.lack(right, bound),
            kind @ (ExprKind::Exists(binder, body) | ExprKind::Forall(binder, body)) => {
                let members = self.view.run.horizon.members(&binder.sort).into_iter().map(Datum::Value);
                let mut each = members.map(|value| with(bound, binder, value, |bound| self.lack(body, bound)));
                match kind {
                    ExprKind::Exists(..) => nearest(each.collect()),
                    _ => each.try_fold(Lack::default(), |all, one| Some(all.and(one?))),
                }
            }
            ExprKind::Holds { made, shown } => {
                let lack = self.lack(made, bound)?;
                Some(match self.holders(condition, shown, bound).filter(|_| !lack.is_withheld) {
                    Some(words) => lack.and(Lack { is_withheld: true, ..Lack::new(words, 0, 0) }),
                    None => lack,
                })
            }
            ExprKind::Compare(left, relation, right) => self.shortfall((left, *relation, right), bound),
            _ => None,
        }
    }

    /// Who has the certificate that this process lacks.
    fn holders(&self, holds: &Expr, shown: &Expr, bound: &mut Bindings) -> Option<String> {
        let ExprKind::Received { patterns, .. } = shown.meaning() else { return None };
        // The arguments are read in this process, and the messages are the other's.
        let has_it =
            |it: &Member| View { inbox: Some(&it.inbox), ..self.view }.truth(holds, &mut bound.clone()) == Ok(true);
        let holders = Vec::from_iter(
            self.scene
                .correct()
                .filter(|&(group, it)| self.scene.is_reliable(self.view.system, group) && has_it(it))
                .map(|(group, _)| group),
        );
        let certificate = self.view.show(&patterns[0], bound);
        (!holders.is_empty())
            .then(|| format!("{certificate} is held by {}, and has not been passed on", self.list(&holders)))
    }

    /// What a comparison lacks of the counts that would make it true, or which count is too high for it.
    fn shortfall(&self, comparison: (&Expr, Relation, &Expr), bound: &mut Bindings) -> Option<Lack> {
        let Tally { mut what, patterns, has, needs, heard, unheard, only_from } = self.view.tally(comparison, bound)?;
        what.extend(only_from.map(|leader| format!(" from {}", self.names[leader])));
        let senders = if heard.is_empty() { String::new() } else { format!(", from {}", self.list(&heard)) };
        let Some(needs) = needs else {
            return Some(Lack::new(format!("it has {has} of {what}{senders}, which is too many"), 0, has));
        };
        let rest = self.rest(&patterns, &unheard, bound);
        Some(Lack::new(format!("it needs {needs} of {what} and has {has}{senders}{rest}"), needs - has, has))
    }

    /// Why each of the other processes that could send such a message has not been heard.
    fn rest(&self, patterns: &[&Pattern], others: &[usize], bound: &mut Bindings) -> String {
        let (system, mut alike) = (self.view.system, IndexMap::<String, Vec<usize>>::new());
        let is_roles = patterns.iter().all(|it| !system.can_forge(it.message));
        for &group in others {
            let why = match &self.scene.0[group] {
                other if is_roles != other.iter().any(|it| system.role_of(&it.local.values).is_some()) => continue,
                None => "Byzantine".into(),
                Some(_) if !self.scene.is_reliable(system, group) => "crashed".into(),
                Some(other) => match other.local.sent.iter().rfind(|it| self.is_rival(it, patterns, bound)) {
                    Some(rival) => format!("sent {}", rival.show(system)),
                    None => "sent none".into(),
                },
            };
            alike.entry(why).or_default().push(group);
        }
        alike.iter().map(|(why, groups)| format!("; {}: {why}", self.list(groups))).collect()
    }

    /// Whether a message is of the kind and the round that a pattern asks for.
    fn is_rival(&self, payload: &Payload, patterns: &[&Pattern], bound: &mut Bindings) -> bool {
        let round = |value: &Value| if let Value::Block(block) = value { block.round() } else { value.rank() };
        let sorts = &self.view.system.messages[payload.message.0].fields;
        let at = sorts.iter().position(|sort| matches!(sort.family(), Some(Family::Rounds | Family::Blocks)));
        patterns.iter().filter(|pattern| pattern.message == payload.message).any(|pattern| {
            let wanted = at.and_then(|at| Some((self.view.value(pattern.fields[at].as_ref()?, bound).ok()?, at)));
            wanted.is_none_or(|(wanted, at)| round(&wanted) == round(&payload.fields[at]))
        })
    }

    fn list(&self, groups: &[usize]) -> String {
        listed(&Vec::from_iter(groups.iter().map(|&group| self.names[group].as_str())))
    }
}
