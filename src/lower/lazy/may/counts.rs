//! The expressions that count messages or processes, as facts.

use super::class::{Class, Item, Slot};
use super::fact::{Among, Cond, Count, Fact, Field, Linear, Match, Place, Side, Test, messages};
use super::interpreter::{Hearing, Interpreter, Scope};
use super::terms::{Options, given};
use crate::source::Error;
use crate::system::expr::{Expr, ExprKind, Pattern, Senders};
use crate::system::value::{Value, combinations};

impl<'a> Interpreter<'a> {
    /// All that the patterns may match.
    pub fn matches(&mut self, patterns: &'a [Pattern], scope: &mut Scope) -> Result<Options<Vec<Match>>, Error> {
        let each = patterns.iter().map(|pattern| self.matches_of(pattern, scope)).collect::<Result<_, _>>()?;
        let joined = |parts: Options<Vec<Match>>| {
            let (conds, matches): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
            let mut matches = matches.concat();
            matches.sort();
            (Cond::all(conds), matches)
        };
        Ok(combinations(each).map(joined).collect())
    }

    fn matches_of(&mut self, pattern: &'a Pattern, scope: &mut Scope) -> Result<Options<Vec<Match>>, Error> {
        let (mut fields, mut options) = (Vec::new(), Vec::new());
        for (field, sort) in pattern.fields.iter().zip(&self.system.messages[pattern.message.0].fields) {
            fields.push(match field {
                Some(expr) => {
                    self.members(expr, sort, scope)?.into_iter().map(|(c, it)| (c, it.map(Field::from))).collect()
                }
                None => vec![(Cond::TRUE, Some(Field::Any))],
            });
        }
        for each in combinations(fields) {
            let (conds, fields): (Vec<_>, Vec<_>) = each.into_iter().unzip();
            let matches = match fields.into_iter().collect() {
                Some(fields) => {
                    self.filtered(pattern, Match { message: pattern.message, fields, is_sure: true }, scope)?
                }
                None => Vec::new(),
            };
            options.push((Cond::all(conds), matches));
        }
        Ok(options)
    }

    /// Splits a match by the classes of the fields that the pattern's condition names.
    fn filtered(&mut self, pattern: &'a Pattern, whole: Match, scope: &mut Scope) -> Result<Vec<Match>, Error> {
        let Some(filter) = &pattern.filter else { return Ok(vec![whole]) };
        let classes = filter.names.iter().map(|(_, name)| self.domain.classes(&name.sort, self.subject.depth(name)));
        let (mut found, outer) = (Vec::new(), scope.bound.len());
        for classes in combinations(classes.collect()) {
            self.budget.check()?;
            let mut part = whole.clone();
            for ((at, name), class) in filter.names.iter().zip(classes) {
                part.fields[*at] = Field::In(class.clone());
                scope.bound.push((name.id, class.into()));
            }
            if self.may(&filter.test, true, scope)? != Cond::FALSE {
                found.push(Match { is_sure: self.may(&filter.test, false, scope)? == Cond::FALSE, ..part });
            }
            scope.bound.truncate(outer);
        }
        Ok(found)
    }

    /// Splits a match by the classes of those fields that take any value and that `wanted` picks.
    pub fn split(&self, whole: &Match, wanted: impl Fn(usize) -> bool) -> impl Iterator<Item = Match> {
        let sorts = &self.system.messages[whole.message.0].fields;
        let options = whole.fields.iter().enumerate().map(|(at, field)| match field {
            Field::Any if wanted(at) => self.domain.classes(&sorts[at], 1).into_iter().map(Field::In).collect(),
            _ => vec![field.clone()],
        });
        combinations(options.collect()).map(|fields| Match { fields, ..*whole })
    }

    pub fn may_have_sent(&mut self, patterns: &'a [Pattern], truth: bool, scope: &mut Scope) -> Result<Cond, Error> {
        let mut ways = Vec::new();
        for (cond, matches) in self.matches(patterns, scope)? {
            let messages = messages(&matches, if truth { Side::Most } else { Side::Least });
            // A rest asks about the same messages as a guard does, from the other side.
            let messages = if self.is_liveness { messages.shared() } else { messages };
            let just_now = scope.sent.iter().any(|sending| messages.take_in(sending));
            ways.push(Cond::all([
                cond,
                if just_now { truth.into() } else { self.is_set(Fact::Sent(messages), truth) },
            ]));
        }
        Ok(Cond::any(ways))
    }

    /// `expr` is a receive count. In a sum, a single message that nothing else can match has a count of its own, which
    /// is a number of senders.
    pub fn received(&mut self, expr: &'a Expr, scope: &mut Scope) -> Result<Options<Linear>, Error> {
        let ExprKind::Received { patterns, distinct, from, index } = expr.meaning() else {
            unreachable!("it is a count")
        };
        let (offices, mut options) = (self.offices(index.as_ref(), scope)?, Vec::new());
        for (cond, mut matches) in self.matches(patterns, scope)? {
            if !distinct {
                matches = matches.iter().flat_map(|whole| self.split(whole, |_| true)).collect();
            }
            let is_known = |field: &Field| !matches!(field, Field::Is(item) if !item.has_identity());
            let is_plain = matches.iter().all(|it| it.is_sure && it.fields.iter().all(is_known));
            if is_plain {
                matches.sort();
                matches.dedup();
            }
            let is_apart =
                |it: &&Match| it.is_one_message() && matches.iter().all(|other| other == *it || !other.may_meet(it));
            let (single, rest): (Vec<&Match>, Vec<&Match>) =
                matches.iter().partition(|it| !distinct && is_plain && is_apart(it));
            for (cond, office) in given(&cond, offices.clone()) {
                let (from, index) = match office {
                    None if *from == Senders::Leader => {
                        options.push((cond, 0.into()));
                        continue;
                    }
                    None => (Senders::All, None),
                    office => (*from, office.filter(|_| index.is_some())),
                };
                let origin = (!is_plain || !index.iter().all(Item::has_identity)).then(|| self.occasion(expr, scope));
                let mut terms = Vec::new();
                for (matches, is_distinct) in single.chunks(1).map(|one| (one, true)).chain([(&rest[..], *distinct)]) {
                    let (matches, index) = (matches.iter().copied().cloned().collect(), index.clone());
                    let count = Count { matches, is_distinct, from, index, origin };
                    let least = self.surely_heard(&count, &scope.hearing)?;
                    let most = self.term(Fact::Received(count));
                    terms.push(least.map_or(most.clone(), |least| self.term(Fact::Between(least, most, Place(expr)))));
                }
                options.push((cond, Linear::sum(terms.iter().flat_map(Linear::vars))));
            }
        }
        Ok(options)
    }

    /// A lower bound on a count, if the process is known to have received something. It takes only the messages that
    /// surely match, and leaves out a distinguished process that may be any.
    fn surely_heard(&mut self, count: &Count, hearing: &Hearing) -> Result<Option<Linear>, Error> {
        let office = count.index.as_ref().map(|index| index.class.clone());
        let office = (count.from != Senders::All).then_some((office, count.from == Senders::Leader));
        if *hearing == Hearing::Nothing || count.matches.is_empty() {
            return Ok(None);
        } else if office.iter().any(|(index, _)| index.iter().any(|class| !class.is_exact())) {
            return Ok(Some(Linear::default()));
        }
        let is_reliable = *hearing != Hearing::Everything && self.system.faults.crashes.is_some();
        let among = Among { office: office.clone(), is_reliable };
        let correct = self.term(Fact::Senders(messages(&count.matches, Side::Least).shared(), among));
        // A summary may be empty, and then there is no such message to forge.
        let exists =
            |it: &&Match| it.is_sure && it.fields.iter().all(|field| *field == Field::Any || field.is_one_value());
        if *hearing != Hearing::Everything || !self.can_forge(&Vec::from_iter(count.matches.iter().filter(exists))) {
            return Ok(Some(correct));
        }
        let byzantine = match office {
            None => self.subject.byzantine.cast(),
            Some((office, true)) => self.term(Fact::Byzantine(office)),
            Some((office, false)) => self.subject.byzantine.cast().minus(&self.term(Fact::Byzantine(office)))?,
        };
        Ok(Some(correct.plus(&byzantine)?))
    }

    /// How often such messages have been sent. It must go through [`Self::sided`].
    pub fn times(
        &mut self,
        expr: &'a Expr,
        patterns: &'a [Pattern],
        scope: &mut Scope,
    ) -> Result<Options<Linear>, Error> {
        let each = self.matches(patterns, scope)?.into_iter().map(|(cond, matches)| {
            let [least, most] = [Side::Least, Side::Most]
                .map(|side| self.term(Fact::Sendings(messages(&matches, side).shared(), Among::ALL)));
            (cond, self.term(Fact::Between(least, most, Place(expr))))
        });
        Ok(each.collect())
    }

    /// How many processes pass a test, or fail it. It must go through [`Self::sided`].
    pub fn census(
        &mut self,
        test: &'a Expr,
        passes: bool,
        including_crashed: bool,
        scope: &Scope,
    ) -> Result<Linear, Error> {
        // A label means nothing to another process.
        let reads = self.reads(test);
        let bound = scope.bound.iter().filter(|(id, _)| reads.binders.contains(id));
        let bound: Vec<_> = bound.map(|(id, item)| (*id, item.class.clone())).collect();
        let senders = match test.meaning() {
            ExprKind::Sent(patterns) if passes && reads.variables.is_empty() => {
                let bound = bound.iter().map(|(id, class)| (*id, class.clone().into())).collect();
                <[_; 1]>::try_from(self.matches(patterns, &mut Scope { bound, ..Scope::default() })?).ok()
            }
            _ => None,
        };
        let minds_crashes = self.system.faults.crashes.is_some() && !including_crashed;
        let [least, most] = [Side::Least, Side::Most].map(|side| match &senders {
            Some([(_, matches)]) if side == Side::Most || !minds_crashes => {
                self.term(Fact::Senders(messages(matches, side).shared(), Among::ALL))
            }
            _ => {
                let test = Test::Written { test: Place(test), bound: bound.clone(), passes, including_crashed };
                self.term(Fact::Processes { test, side, at_start: scope.at_start })
            }
        });
        Ok(self.term(Fact::Between(least, most, Place(test))))
    }

    /// Replaces each number of processes by the side of it that is the better for its atom.
    pub fn sided(&self, cond: &Cond) -> Result<Cond, Error> {
        cond.try_map(&mut |atom| {
            Ok(Cond::atom(atom.substitute(|var| match self.fact(var)? {
                Fact::Between(least, most, _) => Some(if atom.coefficient(var) > 0 { most } else { least }.clone()),
                _ => None,
            })?))
        })
    }

    /// When a process with these variables counts, in terms of what it has sent and which offices it holds.
    pub fn counts_in(&mut self, test: &Test<'a>, side: Side, slots: &[Slot]) -> Result<Cond, Error> {
        let is_true = Slot::Item(Class::One(Value::Bool(true)).into());
        let has_crashed = self.system.faults.crashes.as_ref().is_some_and(|crashes| slots[crashes.flag.0] == is_true);
        let (test, bound, passes, including_crashed) = match test {
            Test::Written { test, bound, passes, including_crashed } => (test, bound, passes, including_crashed),
            Test::Crashed(Some(office)) if has_crashed => return Ok(self.is_set(Fact::Leads(office.clone()), true)),
            Test::Crashed(_) => return Ok(has_crashed.into()),
        };
        if has_crashed && !including_crashed {
            return Ok(Cond::FALSE);
        }
        let bound = bound.iter().map(|(id, class)| (*id, class.clone().into())).collect();
        let scope = &mut Scope { slots: slots.to_vec(), bound, ..Scope::default() };
        Ok(if side == Side::Most {
            self.may(test.0, *passes, scope)?
        } else {
            self.may(test.0, !passes, scope)?.negated()
        })
    }
}
