//! Symbolic sets: their operators, their sizes, and quantifiers over them.

use super::evaluator::{Env, Evaluator};
use super::hidden::Hidden;
use super::logic::{Proposition, REGION, Sum, Term, TermId, Who};
use super::stop::{Outcome, Stop, refuse, too_many};
use super::sym::{MAX_CASES, Shapes, Sym, Truth, filling, hole, holes};
use crate::lang::tla::expr::{Expr, Op};
use crate::lang::tla::value::{Value, product};
use crate::logic::bdd::Bdd;
use crate::logic::project::shadow::Shadow;
use crate::logic::{Linear, Var};

/// An arbitrary element of a set, of one shape.
pub struct Element<'d> {
    pub value: Sym<'d>,
    /// Whether it is in the set.
    pub member: Truth<'d>,
    /// The processes in it, and the sets and numbers that were picked for it.
    pub whos: Vec<Who>,
    pub picks: Vec<usize>,
}

impl<'d> Evaluator<'d> {
    pub fn regions(&self, inside: impl Fn(usize) -> bool) -> Sym<'d> {
        let member = (0..self.sizes.len())
            .filter(|&region| inside(region))
            .map(|region| self.is(REGION, region, Some(Who::Hole(0))));
        Sym::set([(hole(), Bdd::any(member))].into())
    }

    pub fn union(&self, expr: &Expr, set: &mut Shapes<'d>, more: &Shapes<'d>) -> Outcome<()> {
        self.keep_apart(expr, set, more)?;
        more.iter().for_each(|(shape, &when)| *set.entry(shape.clone()).or_insert(Bdd::FALSE) |= when);
        if set.len() > MAX_CASES { too_many(expr) } else { Ok(()) }
    }

    /// For some values of `whos`. A process that must be a distinguished one is called by its name.
    pub fn for_some(&self, whos: &[Who], f: Bdd<'d>) -> Bdd<'d> {
        whos.iter().rfold(f, |f, &who| {
            let flags = self.all_uses(f).fields.into_iter().filter(|field| self.named.borrow().contains(field));
            match flags.into_iter().find(|&flag| f.implies(self.same(who, Who::Named(flag)))) {
                Some(flag) => self.rename(f, &[(who, Who::Named(flag))]),
                None => self.exists(who, f),
            }
        })
    }

    pub fn some_of(&self, whos: &[Who], member: Bdd<'d>, body: Truth<'d>) -> Truth<'d> {
        let yes = self.for_some(whos, member & body.yes);
        Truth { yes, no: !if body.yes == !body.no { yes } else { self.for_some(whos, member & !body.no) } }
    }

    pub fn same_set(&self, expr: &Expr, a: &Shapes<'d>, b: &Shapes<'d>) -> Outcome<Bdd<'d>> {
        self.keep_apart(expr, a, b)?;
        let extras = [(a, b), (b, a)].map(|(a, b)| -> Shapes<'d> {
            a.iter()
                .map(|(shape, &when)| (shape.clone(), when & !b.get(shape).copied().unwrap_or(Bdd::FALSE)))
                .collect()
        });
        Ok(!Bdd::any(extras.iter().flat_map(|set| self.elements(set)).map(|e| self.for_some(&e.whos, e.member.yes))))
    }

    pub fn elements(&self, set: &Shapes<'d>) -> Vec<Element<'d>> {
        let each = set.iter().filter(|(_, when)| **when != Bdd::FALSE).map(|(shape, &when)| {
            let whos: Vec<_> = (0..holes(shape)).map(|_| self.fresh()).collect();
            let (value, member) =
                (self.lift(shape, &mut whos.iter().copied()), self.rename(when, &filling(&whos)).into());
            Element { value, member, whos, picks: Vec::new() }
        });
        each.collect()
    }

    /// Whether some element of the value passes the test.
    fn some_element(&self, set: &Sym<'d>, test: &dyn Fn(Sym<'d>) -> Outcome<Truth<'d>>) -> Outcome<Truth<'d>> {
        let (defined, shapes) = set.shapes();
        let each = self.elements(&shapes).into_iter().map(|e| Ok(!self.some_of(&e.whos, e.member.yes, test(e.value)?)));
        Ok((!self.every(each)?).within(defined))
    }

    /// The start of `low..high`, if it is a range of numbers that cannot be listed, and not of processes.
    fn open_range(&self, set: &Expr, env: &Env<'_, 'd>) -> Outcome<Option<Linear<TermId>>> {
        let (Sym::Int(low), high) = (self.eval(&set.args[0], env)?, self.eval(&set.args[1], env)?) else {
            return Ok(None);
        };
        let Sym::Int(top) = &high else { return Ok(Some(low)) };
        let cut = self.cuts.contains(top) || self.cuts.contains(&self.exact(low.minus(&1.into())));
        let processes = self.spec.regions.is_empty() && (self.cuts.is_empty() || (cut && self.may_be_in_range(&low)));
        let vars: Vec<Var<TermId>> = low.vars().chain(top.vars()).collect();
        Ok((vars.iter().any(|var| var.is_state()) || !(processes || vars.is_empty())).then_some(low))
    }

    /// Arbitrary elements that stand for all of the set, and where the set has a value.
    pub fn pick(&self, set: &Expr, env: &Env<'_, 'd>) -> Outcome<(Bdd<'d>, Vec<Element<'d>>)> {
        let from = |low: &Linear<TermId>| {
            let pick = self.number();
            (self.exact(low.plus(&self.var(Term::Picked(pick)).into())), vec![pick])
        };
        let only = |value, member, picks| vec![Element { value, member, whos: Vec::new(), picks }];
        match set.op {
            Op::Naturals => {
                let (number, picks) = from(&0.into());
                return Ok((Bdd::TRUE, only(Sym::Int(number), Truth::TRUE, picks)));
            }
            Op::Range => {
                if let Some(low) = self.open_range(set, env)? {
                    let (number, picks) = from(&low);
                    let member = self.contains(set, &Sym::Int(number.clone()), env)?;
                    return Ok((Bdd::TRUE, only(Sym::Int(number), member, picks)));
                }
            }
            Op::Filter(binder) => {
                let (defined, mut elements) = self.pick(&set.args[0], env)?;
                for element in &mut elements {
                    element.member =
                        element.member.and(self.truth(&set.args[1], &env.with(binder, element.value.clone()))?);
                }
                return Ok((defined, elements));
            }
            Op::Powerset => {
                let (defined, base) = self.eval(&set.args[0], env)?.shapes();
                if base.keys().any(|shape| holes(shape) > 0) {
                    let (mut subset, mut picks) = (Shapes::new(), Vec::new());
                    for (shape, &when) in base.iter() {
                        let others = self.all_uses(when).whos.into_iter().filter(|who| !matches!(who, Who::Hole(_)));
                        let others: Vec<_> = others.collect();
                        let tied = |&hole: &Who| others.iter().any(|&other| when.implies(self.same(hole, other)));
                        let free: Vec<_> = (0..holes(shape)).map(Who::Hole).filter(|hole| !tied(hole)).collect();
                        if free.len() > 1 {
                            return refuse(
                                set,
                                "these subsets range over pairs of processes",
                                "take subsets of the messages to one process",
                            );
                        }
                        picks.push(self.number());
                        subset.insert(
                            shape.clone(),
                            when & self.formula(Proposition::Picked(picks[picks.len() - 1], free.first().copied())),
                        );
                    }
                    return Ok((defined, only(Sym::set(subset), Truth::TRUE, picks)));
                }
            }
            _ => {}
        }
        let (defined, shapes) = self.eval(set, env)?.shapes();
        Ok((defined, self.elements(&shapes)))
    }

    /// Whether some element of the set passes the test.
    pub fn quantify(
        &self,
        set: &Expr,
        env: &Env<'_, 'd>,
        test: &dyn Fn(Sym<'d>) -> Outcome<Truth<'d>>,
    ) -> Outcome<Truth<'d>> {
        let (defined, elements) = self.pick(set, env)?;
        let each = elements.into_iter().map(|Element { value, member, whos, picks }| {
            let found = match member.yes == !member.no {
                true => self.some_of(&whos, member.yes, test(value)?),
                false => self.some_of(&whos, Bdd::TRUE, member.and(test(value)?)),
            };
            // Where the elimination is not exact, the formula has no value between its two bounds.
            let hidden = Hidden { picks: picks.into_iter().collect(), owner: None };
            let (surely, perhaps) = (
                self.eliminate(found.yes, &hidden, Shadow::Dark, set)?,
                self.eliminate(!found.no, &hidden, Shadow::Real, set)?,
            );
            Ok(Truth { yes: !perhaps, no: surely })
        });
        Ok((!self.every(each)?).within(defined))
    }

    fn includes(&self, set: &Expr, subset: &Sym<'d>, env: &Env<'_, 'd>) -> Outcome<Truth<'d>> {
        Ok(!self.some_element(subset, &|element| Ok(!self.contains(set, &element, env)?))?)
    }

    /// Whether the value is in the set, which is not listed if that can be avoided.
    fn contains(&self, set: &Expr, value: &Sym<'d>, env: &Env<'_, 'd>) -> Outcome<Truth<'d>> {
        let inner = |i: usize, value: &Sym<'d>| self.contains(&set.args[i], value, env);
        let listed =
            |value: &Sym<'d>| self.some_element(&self.eval(set, env)?, &|element| self.equal(set, &element, value));
        match set.op {
            Op::Union => return Ok(inner(0, value)?.or(inner(1, value)?)),
            Op::Intersection => return Ok(inner(0, value)?.and(inner(1, value)?)),
            Op::Difference => return Ok(inner(0, value)?.and(!inner(1, value)?)),
            Op::Filter(binder) => {
                return Ok(inner(0, value)?.and(self.truth(&set.args[1], &env.with(binder, value.clone()))?));
            }
            Op::Enumeration => {
                return Ok(!self.every(set.args.iter().map(|arg| Ok(!self.equal(set, value, &self.eval(arg, env)?)?)))?);
            }
            Op::Naturals | Op::Integers | Op::Strings | Op::Range | Op::Powerset | Op::Functions | Op::Tables(_) => {}
            _ => return listed(value),
        }
        self.by_cases(value, |value| match (&set.op, value) {
            (Op::Naturals, Sym::Int(number)) => Ok(self.holds(number.clone()).into()),
            (Op::Integers, Sym::Int(_)) | (Op::Strings, Sym::Word(Value::Text(_))) => Ok(Truth::TRUE),
            (Op::Range, Sym::Process(_)) if !self.cuts.is_empty() => listed(value),
            (Op::Strings, Sym::Process(_)) if !self.cuts.is_empty() => Ok(Truth::FALSE),
            (Op::Naturals | Op::Integers | Op::Strings | Op::Range, Sym::Process(_)) => {
                self.only_model_values(set).map(|()| Truth::FALSE)
            }
            (Op::Powerset, Sym::Process(_)) => self.no_process(set, &Sym::set(Shapes::new())).map(|()| Truth::FALSE),
            (Op::Range, Sym::Int(n)) => Ok(self
                .numbers(set, env, |low, high| Ok(Sym::Bool(self.at_most(low, n) & self.at_most(n, high))))?
                .truth()),
            (Op::Powerset, Sym::Set(_)) => self.includes(&set.args[0], value, env),
            (Op::Functions, Sym::Map(map)) => {
                let domain = self.equal(set, &self.eval(&set.args[0], env)?, &Sym::set(self.domain(map)));
                let each = map.each.iter().map(|each| {
                    let who = self.fresh();
                    let (within, item) = self.at(each, who);
                    Ok(!self.some_of(&[who], within, !inner(1, &item)?))
                });
                self.every([domain].into_iter().chain(map.table.values().map(|item| inner(1, item))).chain(each))
            }
            (Op::Tables(keys), Sym::Map(map)) => {
                let domain =
                    self.same_set(set, &keys.iter().map(|key| (key.clone(), Bdd::TRUE)).collect(), &self.domain(map));
                let items = map.table.values().take(keys.len()).enumerate().map(|(i, item)| inner(i, item));
                self.every([domain.map(Truth::from)].into_iter().chain(items))
            }
            _ => Ok(Truth::FALSE),
        })
    }

    /// The set of this one value.
    fn singleton(&self, expr: &Expr, value: &Sym<'d>) -> Outcome<Sym<'d>> {
        let Some(patterns) = self.patterns(value) else {
            return refuse(
                expr,
                "an element of this set has a count, a parameter, or a set or function of processes in it",
                "put only processes and plain values into messages",
            );
        };
        let mut set = Shapes::new();
        for pattern in &patterns {
            let same = filling(&pattern.whos).into_iter().map(|(hole, who)| self.same(hole, who));
            self.union(expr, &mut set, &[(pattern.shape.clone(), pattern.when & Bdd::all(same))].into())?;
        }
        Ok(Sym::set(set).within(Bdd::any(patterns.iter().map(|pattern| pattern.when))))
    }

    /// The union of the sets that `part` gives for the elements.
    fn gather(
        &self,
        expr: &Expr,
        elements: Vec<Element<'d>>,
        part: impl Fn(Sym<'d>) -> Outcome<Sym<'d>>,
    ) -> Outcome<Sym<'d>> {
        let (mut all, mut defined) = (Shapes::new(), Bdd::TRUE);
        for Element { value, member, whos, .. } in elements {
            let (has_value, shapes) = part(value)?.shapes();
            defined &= !self.for_some(&whos, member.yes & !has_value);
            let more = shapes.iter().map(|(shape, &when)| {
                (shape.clone(), whos.iter().rfold(member.yes & when, |f, &who| self.exists(who, f)))
            });
            self.union(expr, &mut all, &more.collect())?;
        }
        Ok(Sym::set(all).within(defined))
    }

    /// The functions that map each key into its column.
    fn tables(&self, expr: &Expr, keys: &[Value], columns: &[Sym<'d>]) -> Outcome<Sym<'d>> {
        let (defined, columns): (Vec<_>, Vec<_>) = columns.iter().map(Sym::shapes).unzip();
        let columns: Vec<Vec<_>> = columns.iter().map(|column| column.iter().collect()).collect();
        let mut set = Shapes::new();
        for row in product(&columns, MAX_CASES).map_or_else(|| too_many(expr), Ok)? {
            let (mut before, mut member) = (0, Bdd::TRUE);
            for &(shape, &when) in &row {
                member &=
                    self.rename(when, &filling(&(before..before + holes(shape)).map(Who::Hole).collect::<Vec<_>>()));
                before += holes(shape);
            }
            set.insert(
                Value::Map(keys.iter().cloned().zip(row.into_iter().map(|(shape, _)| shape.clone())).collect()),
                member,
            );
        }
        Ok(Sym::set(set).within(Bdd::all(defined)))
    }

    fn range(&self, expr: &Expr, low: &Linear<TermId>, high: &Linear<TermId>) -> Outcome<Sym<'d>> {
        if let (Some(low), Some(high)) = (low.as_number(), high.as_number()) {
            return if high - low >= MAX_CASES as i64 {
                too_many(expr)
            } else {
                Ok(self.constant(&Value::set((low..=high).map(Value::Int))))
            };
        }
        if low.vars().chain(high.vars()).any(|var| !matches!(var, Var::Param(_))) || !self.spec.regions.is_empty() {
            return refuse(
                expr,
                "this range has no fixed size, and is not a set of processes",
                "only test membership in it, or give it constant bounds",
            );
        }
        let before = self.exact(low.minus(&1.into()));
        match [&before, high].map(|cut| self.cuts.iter().position(|other| other == cut)) {
            [Some(first), Some(end)] => {
                // In the automaton, a region goes by the name of the definition that is just this range.
                let head = self.spec.files[expr.place.file].text[..expr.place.start].trim_end().strip_suffix("==");
                if let Some(name) = head.and_then(|head| head.split_whitespace().last()).filter(|_| first + 1 == end) {
                    self.fields.borrow_mut()[REGION].values[first] = Value::Name(name.into());
                }
                Ok(self.regions(|region| (first..end).contains(&region)))
            }
            _ => Err(Stop::Range(Box::new(super::stop::Range { before, last: high.clone(), place: expr.place }))),
        }
    }

    /// The number of values of `whos` for which `member` holds, if all but one follow from the rest.
    fn size(&self, expr: &Expr, whos: &[Who], member: Bdd<'d>) -> Outcome<Sum<'d>> {
        let named: Vec<_> = self.named.borrow().iter().map(|&flag| Who::Named(flag)).collect();
        for (i, &who) in whos.iter().enumerate().filter(|_| whos.len() > 1) {
            let mut others =
                self.all_uses(member).whos.into_iter().chain(named.iter().copied()).filter(|&other| other != who);
            if let Some(other) = others.find(|&other| member.implies(self.same(who, other))) {
                return self.size(expr, &[&whos[..i], &whos[i + 1..]].concat(), self.rename(member, &[(who, other)]));
            }
        }
        match *whos {
            [] => Ok(self.one_if(member)),
            [who] => Ok(self.count(who, member)),
            _ => refuse(expr, "this counts pairs of processes", "count the messages to one process, or the senders"),
        }
    }

    pub fn set_operation(&self, expr: &Expr, env: &Env<'_, 'd>) -> Outcome<Sym<'d>> {
        let args = &expr.args;
        let value = |i: usize| self.eval(&args[i], env);
        let over = |set: &Expr, part: &dyn Fn(Sym<'d>) -> Outcome<Sym<'d>>| {
            let (defined, shapes) = self.eval(set, env)?.shapes();
            Ok(self.gather(expr, self.elements(&shapes), part)?.within(defined))
        };
        let unite = |parts: &mut dyn Iterator<Item = Outcome<Sym<'d>>>| -> Outcome<Sym<'d>> {
            let (mut all, mut defined) = (Shapes::new(), Bdd::TRUE);
            for part in parts {
                let (has_value, shapes) = part?.shapes();
                self.union(expr, &mut all, &shapes)?;
                defined &= has_value;
            }
            Ok(Sym::set(all).within(defined))
        };
        let keep = |test: &dyn Fn(Sym<'d>) -> Outcome<Truth<'d>>| -> Outcome<Sym<'d>> {
            let ((mut defined, shapes), mut kept) = (value(0)?.shapes(), Shapes::new());
            for (shape, Element { value, member, whos, .. }) in shapes.keys().zip(self.elements(&shapes)) {
                let (test, back) = (test(value)?, filling(&whos).into_iter().map(|(hole, who)| (who, hole)));
                defined &= !self.for_some(&whos, member.yes & !(test.yes | test.no));
                kept.insert(shape.clone(), self.rename(member.yes & test.yes, &back.collect::<Vec<_>>()));
            }
            Ok(Sym::set(kept).within(defined))
        };
        let plain = |i: usize| -> Outcome<_> {
            let (defined, shapes) = value(i)?.shapes();
            match shapes.keys().all(|shape| holes(shape) == 0) {
                true => Ok((defined, shapes)),
                false => refuse(
                    expr,
                    "this set of sets or functions grows with the number of processes, so it cannot be listed",
                    "use it only after `\\in`; for subsets, `\\E` and `\\A` work too",
                ),
            }
        };
        match expr.op {
            Op::In => Ok(self.contains(&args[1], &value(0)?, env)?.into()),
            Op::Subset => Ok(self.includes(&args[1], &value(0)?, env)?.into()),
            Op::Enumeration => unite(&mut (0..args.len()).map(|i| self.singleton(expr, &value(i)?))),
            Op::Union => unite(&mut (0..2).map(value)),
            Op::Intersection => keep(&|element| self.contains(&args[1], &element, env)),
            Op::Difference => keep(&|element| Ok(!self.contains(&args[1], &element, env)?)),
            Op::Filter(binder) => keep(&|element| self.truth(&args[1], &env.with(binder, element))),
            Op::Image(binder) => {
                over(&args[0], &|element| self.singleton(expr, &self.eval(&args[1], &env.with(binder, element))?))
            }
            Op::Flatten => match args[0].op {
                Op::Image(binder) => {
                    over(&args[0].args[0], &|element| self.eval(&args[0].args[1], &env.with(binder, element)))
                }
                Op::Enumeration => unite(&mut args[0].args.iter().map(|part| self.eval(part, env))),
                _ => over(&args[0], &Ok),
            },
            Op::Range => self.numbers(expr, env, |low, high| self.range(expr, low, high)),
            Op::Tables(ref keys) => self.tables(expr, keys, &(0..args.len()).map(value).collect::<Outcome<Vec<_>>>()?),
            Op::Functions => {
                let (defined, domain) = plain(0)?;
                self.function(expr, &domain, Ok)?;
                Ok(self
                    .tables(expr, &domain.keys().cloned().collect::<Vec<_>>(), &vec![value(1)?; domain.len()])?
                    .within(defined))
            }
            Op::Powerset => {
                let (defined, base) = plain(0)?;
                let sides: Vec<_> = base.iter().map(|entry| [None, Some(entry)]).collect();
                let rows = product(&sides, MAX_CASES).map_or_else(|| too_many(expr), Ok)?.into_iter();
                let subset = |row: Vec<Option<(&Value, &Bdd<'d>)>>| {
                    (
                        Value::set(row.iter().flatten().map(|entry| entry.0.clone())),
                        Bdd::all(row.iter().flatten().map(|entry| *entry.1)),
                    )
                };
                Ok(Sym::set(rows.map(subset).collect()).within(defined))
            }
            Op::Cardinality => {
                let ((defined, shapes), mut sum) = (value(0)?.shapes(), vec![(Bdd::TRUE, Linear::default())]);
                for element in self.elements(&shapes) {
                    sum = self.add(&sum, 1, &self.size(expr, &element.whos, element.member.yes)?);
                    if sum.len() > MAX_CASES {
                        return too_many(expr);
                    }
                }
                Ok(self.join(sum.into_iter().map(|(when, term)| (when & defined, Sym::Int(term)))))
            }
            Op::IsFinite => Ok(Sym::Bool(Bdd::TRUE).within(value(0)?.shapes().0)),
            _ => refuse(expr, "this set is infinite, and cannot be listed", "only test membership in it"),
        }
    }
}
