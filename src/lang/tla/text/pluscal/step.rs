//! Translates the statements from one label to the next into an action.

use super::algorithm::{Action, Choice, Process, Statement, Tokens, all};
use super::tokens;
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::text::syntax::{Binding, Bound, Class, Definition, Form, Name, Node, Parser, Token, Unit};
use indexmap::IndexMap;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The variables that the step has assigned so far. From then on they read as their new values.
pub type Changed = BTreeSet<Rc<str>>;

/// The precedence of `=`.
const EQUALS: u8 = 5;

pub fn text(text: &str, place: Place) -> Node {
    Node::new(Form::Text(text.into()), [], place)
}

pub fn infix(left: Node, operator: &str, right: Node) -> Node {
    let place = left.place;
    Node::call(operator, [left, right], place)
}

pub fn bind(binding: Binding, name: &Name, set: Node, body: Node) -> Node {
    Node::new(
        Form::Binding(binding, vec![Bound { names: vec![name.clone()], is_tuple: false }]),
        [set, body],
        name.place,
    )
}

/// The translator writes `x' = e`, and puts `e` in parentheses if it sees a loose operator in it.
/// It does not see those in Unicode, so `x := a ∧ b` would mean `(x' = a) ∧ b`.
pub fn right_side(written: &[Token]) -> Result<Node, Problem> {
    let (mut open, mut loose) = (0, Vec::new());
    for token in written {
        open += i64::from(tokens::opens(token)) - i64::from(tokens::closes(token));
        let is_loose = token.operator().is_some_and(|op| op.is_infix() && op.low <= EQUALS);
        loose.extend((open == 0 && is_loose).then_some(token));
    }
    let node = tokens::parse(written)?;
    match loose.first() {
        Some(first) if loose.iter().all(|token| token.is_unicode) && node.head().is_some() && node.args.len() == 2 => {
            Err(first
                .place
                .problem("the translator does not keep this operator on the right side")
                .help("add parentheses"))
        }
        _ => Ok(node),
    }
}

/// The steps of one process.
pub struct Steps<'a> {
    pub process: &'a Process,
    /// All variables but `pc`, and whether each has an entry for each process of a set.
    pub variables: &'a IndexMap<Rc<str>, bool>,
    pub has_pc: bool,
}

impl Steps<'_> {
    /// `self`, or the identity of a single process. An algorithm without processes has neither.
    fn me(&self, at: &Token) -> Option<Tokens> {
        let identity = self.process.identity.as_ref()?;
        Some(if identity.is_set { vec![at.instead(Class::Name, "self")] } else { identity.tokens.clone() })
    }

    fn own_key(&self, place: Place) -> Result<Option<Node>, Problem> {
        match &self.process.identity {
            Some(Choice { is_set: false, tokens }) => tokens::parse(tokens).map(Some),
            Some(_) => Ok(Some(Node::call("self", [], place))),
            None => Ok(None),
        }
    }

    /// The process's own `pc`.
    pub fn position(&self, place: Place) -> Result<Node, Problem> {
        let pc = Node::call("pc", [], place);
        Ok(self.own_key(place)?.into_iter().fold(pc, |pc, key| Node::new(Form::Apply, [pc, key], place)))
    }

    /// A variable of a set of processes reads as the entry of the process that runs, whichever that is.
    pub fn read(&self, written: &[Token], changed: &Changed) -> Tokens {
        tokens::replace(written, |token| {
            let me = self.variables.get(&token.text)?.then(|| self.me(token)).flatten();
            let prime = changed.contains(&token.text).then(|| token.instead(Class::Symbol, "'"));
            let entry = me.map(|me| tokens::bracketed(["[", "]"], &me, token)).unwrap_or_default();
            Some([token.clone()].into_iter().chain(prime).chain(entry).collect())
        })
    }

    fn expression(&self, written: &[Token], changed: &Changed) -> Result<Node, Problem> {
        tokens::parse(&self.read(written, changed))
    }

    /// The action of each label in a block, after which the process goes on at `next`.
    pub fn actions(&self, block: &[Statement], next: &str, found: &mut Vec<(Name, Node)>) -> Result<(), Problem> {
        for (index, statement) in block.iter().enumerate() {
            let following =
                block.get(index + 1).map(|following| following.label.as_ref().map(|label| &*label.name.text));
            let mut after = following.unwrap_or(Some(next));
            if let Some(name) = statement.label.as_ref().map(|label| &label.name) {
                let mut changed = Changed::new();
                let here = infix(self.position(name.place)?, "=", text(&name.text, name.place));
                let mut parts = Vec::from_iter(self.has_pc.then_some(here));
                parts.extend(self.run(&block[index..], true, Some(next), &mut changed)?);
                let kept = self.variables.keys().filter(|variable| !changed.contains(*variable));
                parts.extend(kept.map(|variable| unchanged(variable, name.place)));
                found.push((name.clone(), Node::new(Form::All, parts, name.place)));
                after = if matches!(statement.action, Action::While(_)) { Some(&name.text) } else { after };
            }
            // Where the next statement has no label, there is none inside this one.
            if let Some(after) = after {
                statement.blocks.iter().try_for_each(|inner| self.actions(inner, after, found))?;
            }
        }
        Ok(())
    }

    fn jump(&self, label: &str, place: Place) -> Result<Option<Node>, Problem> {
        let keys = Vec::from_iter(self.own_key(place)?);
        Ok(self.has_pc.then(|| assignment(&Name::new("pc", place), vec![(keys, text(label, place))])))
    }

    /// The conjuncts for a block, up to its first label. `starts` says that a step starts at the
    /// block's first statement. At its end the process goes to `next`, or else the step goes on.
    fn run(
        &self,
        block: &[Statement],
        starts: bool,
        next: Option<&str>,
        changed: &mut Changed,
    ) -> Result<Vec<Node>, Problem> {
        let mut parts = Vec::new();
        for (index, statement) in block.iter().enumerate() {
            let (rest, place) = (&block[index + 1..], statement.place);
            if let Some(label) = statement.label.as_ref().filter(|_| index > 0 || !starts) {
                parts.extend(self.jump(&label.name.text, place)?);
                return Ok(parts);
            }
            let ends = |inner: &&Statement| inner.label.is_some() || matches!(inner.action, Action::Goto(_));
            let can_end = statement.blocks.iter().any(|inner| all(inner).iter().any(ends));
            let after = rest.first().map_or(next, |following| following.label.as_ref().map(|label| &*label.name.text));
            let inner_next = after.filter(|_| can_end);
            match &statement.action {
                Action::Goto(target) => parts.extend(self.jump(&target.text, place)?),
                Action::While(test) => parts.extend(self.repeat(statement, test, (rest, next), changed)?),
                Action::If(test) => {
                    let test = self.expression(test, changed)?;
                    let branches =
                        self.branches(statement.blocks.iter().map(|inner| (&inner[..], inner_next)), place, changed)?;
                    parts.push(Node::new(Form::If, [test].into_iter().chain(branches), place));
                }
                Action::Either => {
                    let branches =
                        self.branches(statement.blocks.iter().map(|inner| (&inner[..], inner_next)), place, changed)?;
                    parts.push(Node::new(Form::Any, branches, place));
                }
                Action::With(name, choice) => {
                    let value = self.expression(&choice.tokens, changed)?;
                    let body = Node::new(Form::All, self.run(&statement.blocks[0], false, inner_next, changed)?, place);
                    parts.push(with(name, choice.is_set, value, body));
                }
                Action::Assign(pairs) => parts.extend(self.assign(pairs, changed)?),
                Action::Await(test) => parts.push(self.expression(test, changed)?),
                Action::Print(value) => parts.push(Node::call("PrintT", [self.expression(value, changed)?], place)),
                Action::Assert(claim) => {
                    parts.push(Node::call("Assert", [self.expression(claim, changed)?, text("", place)], place))
                }
                Action::Skip => {}
            }
            if can_end || matches!(statement.action, Action::Goto(_) | Action::While(_)) {
                return Ok(parts);
            }
        }
        if let Some(next) = next {
            parts.extend(self.jump(next, block.last().map_or(self.process.name.place, |last| last.place))?);
        }
        Ok(parts)
    }

    /// One turn of a `while`, or else what follows it.
    fn repeat(
        &self,
        statement: &Statement,
        test: &[Token],
        exit: (&[Statement], Option<&str>),
        changed: &mut Changed,
    ) -> Result<Vec<Node>, Problem> {
        let again = statement.label.as_ref().map(|label| &*label.name.text);
        let words: Vec<&str> = test.iter().map(|token| &*token.text).collect();
        if matches!(words[..], ["TRUE"] | ["(", "TRUE", ")"]) {
            return self.run(&statement.blocks[0], false, again, changed);
        }
        let test = self.expression(test, changed)?;
        let branches =
            self.branches([(&statement.blocks[0][..], again), exit].into_iter(), statement.place, changed)?;
        Ok(vec![Node::new(Form::If, [test].into_iter().chain(branches), statement.place)])
    }

    /// Each branch keeps the variables that only the others assign.
    fn branches<'b>(
        &self,
        blocks: impl Iterator<Item = (&'b [Statement], Option<&'b str>)>,
        place: Place,
        changed: &mut Changed,
    ) -> Result<Vec<Node>, Problem> {
        let (before, mut branches) = (changed.clone(), Vec::new());
        for (block, next) in blocks {
            let mut own = before.clone();
            branches.push((self.run(block, false, next, &mut own)?, own.clone()));
            changed.extend(own);
        }
        let whole = |(parts, own): (Vec<Node>, Changed)| {
            Node::new(
                Form::All,
                parts.into_iter().chain(changed.difference(&own).map(|variable| unchanged(variable, place))),
                place,
            )
        };
        Ok(branches.into_iter().map(whole).collect())
    }

    /// All right sides and keys are read before any of the variables changes.
    fn assign(&self, pairs: &[[Tokens; 2]], changed: &mut Changed) -> Result<Vec<Node>, Problem> {
        let mut updates = IndexMap::<Rc<str>, (Name, Vec<(Vec<Node>, Node)>, bool)>::new();
        for [left, right] in pairs {
            let name = Name { text: left[0].text.clone(), place: left[0].place };
            let Some(&has_entries) = self.variables.get(&name.text).filter(|_| left[0].class == Class::Name) else {
                return Err(name.place.problem(format!("`{}` is not a variable that can be assigned", name.text)));
            };
            if changed.contains(&name.text) {
                let problem = name.place.problem("this variable is assigned twice in one step");
                return Err(problem.help("put a label between the two"));
            }
            let mut keys = Vec::from_iter(self.own_key(name.place)?.filter(|_| has_entries));
            let path = [&left[..1], &self.read(&left[1..], changed)].concat();
            let mut parser = Parser::new(&path);
            parser.take();
            while let Some(key) = parser.selector()? {
                keys.push(key);
            }
            if !parser.peek().is_last() {
                return Err(parser.expected("`:=`"));
            }
            let value = if keys.is_empty() { right_side } else { tokens::parse }(&self.read(right, changed))?;
            let (_, changes, is_whole) = updates.entry(name.text.clone()).or_insert((name.clone(), Vec::new(), false));
            *is_whole |= keys.is_empty();
            if *is_whole && !changes.is_empty() {
                return Err(name.place.problem(format!("this assigns `{}` a second time", name.text)));
            }
            changes.push((keys, value));
        }
        changed.extend(updates.keys().cloned());
        Ok(updates.into_values().map(|(name, changes, _)| assignment(&name, changes)).collect())
    }
}

fn with(name: &Name, is_set: bool, value: Node, body: Node) -> Node {
    if is_set {
        return bind(Binding::Exists, name, value, body);
    }
    let definition = Definition { name: name.clone(), parameters: Vec::new(), body: value, is_function: false };
    Node::new(Form::Let(vec![Unit::Definition(definition)]), [body], name.place)
}

fn unchanged(variable: &str, place: Place) -> Node {
    Node::call("UNCHANGED", [Node::call(variable, [], place)], place)
}

/// `x' = e`, or `x' = [x EXCEPT !keys = e, ...]`.
fn assignment(name: &Name, mut changes: Vec<(Vec<Node>, Node)>) -> Node {
    let variable = Node::call(&name.text, [], name.place);
    let value = if changes[0].0.is_empty() {
        changes.remove(0).1
    } else {
        let lengths = changes.iter().map(|(keys, _)| keys.len()).collect();
        let parts = changes.into_iter().flat_map(|(keys, value)| keys.into_iter().chain([value]));
        Node::new(Form::Except(lengths), [variable.clone()].into_iter().chain(parts), name.place)
    };
    infix(Node::call("'", [variable], name.place), "=", value)
}
