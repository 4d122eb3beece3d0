//! Translates temporal formulas. Where that cannot be exact, the result is the stronger formula.

use super::emit::Emitter;
use super::evaluator::Env;
use super::logic::{FieldId, Who};
use super::machine::Machine;
use super::slot::{Form, Member};
use super::stop::{Outcome, refuse};
use super::sym::{Sym, Truth, filling, hole, holes};
use crate::lang::tla::draft::Draft;
use crate::lang::tla::expr::{Expr, Level, Op};
use crate::lang::tla::spec::Check;
use crate::lang::tla::value::Value;
use crate::logic::bdd::Bdd;
use crate::logic::{Relation, Role};
use crate::system::build::{self, is_plainly, join, node, not};
use crate::system::expr::{Connective, Expr as Formula, ExprKind};
use crate::system::model::Claim;

/// Where a subformula stands.
#[derive(Clone, Copy)]
struct Site {
    /// Under an even number of negations.
    positive: bool,
    /// No `<>` is around it, once negations are pushed in. A `\A` can then be moved to the front.
    outermost: bool,
}

struct Translator<'a, 'b, 'd> {
    emitter: &'a mut Emitter<'b, 'd>,
    /// Flags that each mark one arbitrary process, and how many of them the enclosing formula needs.
    watched: Vec<FieldId>,
    taken: usize,
}

fn always(inner: Formula) -> Formula {
    node(ExprKind::Always(inner))
}

fn eventually(inner: Formula) -> Formula {
    node(ExprKind::Eventually(inner))
}

fn implies(premise: Formula, rest: Formula) -> Formula {
    node(ExprKind::Connect(premise, Connective::Implies, rest))
}

fn junction(all: bool, parts: Vec<Formula>) -> Formula {
    join(if all { Connective::And } else { Connective::Or }, parts)
}

impl Emitter<'_, '_> {
    /// With `behaviours`, the formula takes in fairness, and claims that the action always has a value.
    pub fn add_property(&mut self, check: &Check, behaviours: bool) -> Outcome<()> {
        let (model, expr) = (self.model, check.formula.as_ref().map_err(Clone::clone)?);
        let (state, site) = (model.state(), Site { positive: true, outermost: true });
        let mut translator = Translator { emitter: self, watched: Vec::new(), taken: 0 };
        let mut formula = translator.temporal(expr, &Env { now: &state, ..Env::default() }, site)?;
        // The other translation is quicker for safety there, though it cannot follow a set of received messages.
        if let Some(field) = self.returning.filter(|_| !formula.promises(true) && model.kinds.is_empty()) {
            return self.refuse_return(field);
        }
        if behaviours && formula.promises(true) && !model.spec.fairness.is_empty() {
            formula = implies(eventually(always(self.fairness()?)), formula);
        }
        let sound = self.cond(!model.fault, Bdd::TRUE)?;
        if behaviours && !is_plainly(&sound, true) {
            formula = junction(true, vec![formula, always(sound)]);
        }
        let (name, span) = (check.name.clone(), Draft::span(check.place));
        self.draft.system.properties.push(Claim { name, role: Role::Claim, formula, span });
        Ok(())
    }
}

impl<'d> Translator<'_, '_, 'd> {
    fn temporal(&mut self, formula: &Expr, env: &Env<'_, 'd>, site: Site) -> Outcome<Formula> {
        let (model, args) = (self.emitter.model, &formula.args);
        let negated = Site { positive: !site.positive, ..site };
        Ok(match formula.op {
            // The engine warns of a premise that is never met.
            Op::Implies => implies(self.temporal(&args[0], env, negated)?, self.temporal(&args[1], env, site)?),
            _ if formula.level <= Level::State => {
                let parts =
                    formula.conjuncts().iter().map(|part| self.state(part, env, site)).collect::<Outcome<Vec<_>>>()?;
                build::all(parts)
            }
            Op::Not => not(self.temporal(&args[0], env, negated)?),
            Op::And | Op::Or => {
                self.join(formula.op == Op::And, args.iter().map(|part| (part, env.clone())).collect(), site)?
            }
            Op::If => {
                let otherwise = args[0].with(Op::Not, []).with(Op::Implies, [args[2].clone()]);
                self.temporal(&args[0].with(Op::Implies, [args[1].clone()]).with(Op::And, [otherwise]), env, site)?
            }
            Op::Always | Op::Eventually => {
                let is_always = formula.op == Op::Always;
                let inner = self.temporal(
                    &args[0],
                    env,
                    Site { outermost: site.outermost && is_always == site.positive, ..site },
                )?;
                if is_always { always(inner) } else { eventually(inner) }
            }
            Op::Forall(binder) | Op::Exists(binder) if args[0].level == Level::Constant => {
                let ((defined, shapes), all) = (model.eval(&args[0], env)?.shapes(), formula.op == Op::Forall(binder));
                if defined != Bdd::TRUE
                    || shapes.iter().any(|(shape, &when)| *shape != hole() && (holes(shape) > 0 || when != Bdd::TRUE))
                {
                    return refuse(
                        &args[0],
                        "a temporal formula ranges over a set that is neither of processes nor of fixed values",
                        "quantify over each part by itself",
                    );
                }
                let values = shapes
                    .keys()
                    .filter(|shape| **shape != hole())
                    .map(|value| (&args[1], env.with(binder, model.constant(value))));
                let values = self.join(all, values.collect(), site)?;
                let Some(&member) = shapes.get(&hole()) else { return Ok(values) };
                if all != site.positive || !site.outermost {
                    return refuse(
                        formula,
                        "this follows some one process through time, and counts of processes cannot tell which",
                        "move the quantifier inside the temporal operators, or claim it of every process",
                    );
                }
                // What holds of an arbitrary process holds of all.
                let who = Who::Named(self.watch()?);
                let anyone = model.fresh();
                let member = model.exists(anyone, model.same(anyone, who) & model.rename(member, &filling(&[anyone])));
                let member = self.condition(member.into(), Site { positive: site.positive != all, ..site }, formula)?;
                let body = self.temporal(&args[1], &env.with(binder, Sym::Process(who)), site)?;
                let watched = junction(!all, vec![if all { not(member) } else { member }, body]);
                if shapes.len() == 1 { watched } else { junction(all, vec![values, watched]) }
            }
            _ => return Err(formula.not_temporal().into()),
        })
    }

    /// The parts of a conjunction can watch the same process, and those of a disjunction cannot.
    fn join(&mut self, all: bool, parts: Vec<(&Expr, Env<'_, 'd>)>, site: Site) -> Outcome<Formula> {
        let (before, mut most, mut joined) = (self.taken, self.taken, Vec::new());
        for (part, env) in parts {
            self.taken = if all == site.positive { before } else { most };
            joined.push(self.temporal(part, &env, site)?);
            most = most.max(self.taken);
        }
        self.taken = most;
        Ok(junction(all, joined))
    }

    fn watch(&mut self) -> Outcome<FieldId> {
        if self.taken == self.watched.len() {
            let flag = self.emitter.model.add_flag("watched".into(), true);
            self.emitter.require_flag(flag, Relation::Le)?;
            self.watched.push(flag);
        }
        self.taken += 1;
        Ok(self.watched[self.taken - 1])
    }

    fn state(&mut self, predicate: &Expr, env: &Env<'_, 'd>, site: Site) -> Outcome<Formula> {
        self.condition(self.emitter.model.truth(predicate, env)?, site, predicate)
    }

    /// Where a predicate has no value, or depends on what is forgotten, it counts against the property.
    fn condition(&mut self, truth: Truth<'d>, site: Site, expr: &Expr) -> Outcome<Formula> {
        let (model, mut against) = (self.emitter.model, !if site.positive { truth.yes } else { truth.no });
        // "No watched process fails the test" empties locations, which suits the engine best.
        for name in self.watched.iter().map(|&flag| Who::Named(flag)) {
            let who = model.fresh();
            let passes = |test: Bdd<'d>| !model.some(who, model.same(who, name) & !model.rename(test, &[(name, who)]));
            let cases =
                against.split(|id| model.is_bit_of(id, name)).into_iter().filter(|&(_, test)| test != Bdd::FALSE);
            against = Bdd::any(cases.map(|(when, test)| when & passes(test)));
        }
        let against = model.settle(against, Who::Me, expr)?;
        let against = self.emitter.cond(against, Bdd::TRUE)?;
        Ok(if site.positive { not(against) } else { against })
    }
}

impl<'d> Machine<'d> {
    /// Turns the model into one that starts in every state and never moves. Each variable can also have
    /// a value that nothing foresees. Returns `false` if a number of `formula` would need one.
    pub fn open_up(&mut self, formula: &Expr) -> bool {
        let strange = Value::Name("anything else".into());
        for index in 0..self.slots.len() {
            let slot = self.slots[index].clone();
            match slot.form {
                Form::Scalar(field) => self.fields.borrow_mut()[field].values.push(strange.clone()),
                Form::Set(_) => _ = self.layout.member_mut(index, &strange, None),
                _ => {}
            }
        }
        fn is_finite(model: &Machine<'_>, slot: usize) -> bool {
            match &model.slots[slot].form {
                Form::Map { table, each } => {
                    table.values().chain(each.iter().map(|each| &each.1)).all(|&inner| is_finite(model, inner))
                }
                Form::Set(members) => {
                    members.values().all(|member| !matches!(member, Member::Pair(pair) if pair.singly.is_none()))
                }
                form => !matches!(form, Form::Counter { .. } | Form::Received(_)),
            }
        }
        self.layout.kinds.iter_mut().for_each(|kind| (kind.senders, kind.holders) = (Bdd::TRUE, Bdd::TRUE));
        (self.init, self.initial, self.fault, self.moves) = (Bdd::TRUE, Bdd::TRUE, Bdd::FALSE, Vec::new());
        self.reachable.set(Bdd::TRUE);
        !formula.any(&|op| matches!(*op, Op::Variable(variable) if !is_finite(self, variable)))
    }
}
