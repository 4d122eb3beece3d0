//! Keeps only which elements a queue can have, such as a channel that is read with `Head`.
//!
//! The sequence becomes a set that has each of its elements, and `Tail` takes nothing out of that. A step that reads
//! the head gets any one element, the same wherever it reads it. Their order and their number are left open.

use super::rewriter::{Parts, Picks, Rewriter, is_empty_function, open, unused_name, with_args};
use super::sequences::{Keeper, Sequences, said_empty};
use crate::lang::tla::expr::{Expr, Level, Op, has_part};
use crate::lang::tla::value::Value;

const OPEN: &str = "it is only followed which elements this sequence can have";

/// Each head that one step reads doubles its cases. Any more are left open.
const MOST_HEADS: usize = 3;

struct Queue(Sequences);

pub fn rewritten(variable: usize, [init, next, formula]: &Parts) -> Option<Parts> {
    let mut queue = Queue(Sequences::of(variable, init)?);
    has_part([next], |part| queue.is_head(part)).then_some(())?;
    queue.parts(&[init.clone(), queue.with_heads_named(next, MOST_HEADS), formula.clone()])
}

fn union(parts: impl IntoIterator<Item = Option<Expr>>) -> Option<Expr> {
    let parts = parts.into_iter().collect::<Option<Vec<_>>>()?;
    parts.into_iter().reduce(|all, part| all.with(Op::Union, [part]))
}

impl Queue {
    fn is_head(&self, expr: &Expr) -> bool {
        expr.op == Op::Apply && self.0.is_one(&expr.args[0]) && expr.args[1].op == Op::Literal(Value::Int(1))
    }

    /// The same action, where a conjunction that reads a head has a case for each element, and one for an empty queue.
    /// A quantifier over a queue stands for one over its elements.
    fn with_heads_named(&self, action: &Expr, most: usize) -> Expr {
        if most == 0 || action.level != Level::Action {
            return action.clone();
        }
        let (outer, mut head) = (action.free(), None);
        let readers = Vec::from_iter(action.args.iter().filter(|it| action.op == Op::And && self.is_in(it)));
        if !matches!(readers[..], [only] if matches!(only.op, Op::Or | Op::Named(_) | Op::Exists(_))) {
            for reader in readers {
                reader.walk_unprimed(&mut |part| {
                    if self.is_head(part) && !part.is_open() && part.free().iter().all(|name| outer.contains(name)) {
                        head.get_or_insert(part.clone());
                    }
                });
            }
        }
        let Some(head) = head else {
            // The cases allow more than the action does, so they must not come under a negation.
            let part = |(at, it): (usize, &Expr)| {
                if action.op.has_action_at(at) { self.with_heads_named(it, most) } else { it.clone() }
            };
            return Expr::new(action.op.clone(), action.args.iter().enumerate().map(part), action.place);
        };
        let (name, queue, place) = (unused_name(action), &head.args[0], head.place);
        let is_all = |part: &Expr| part.op == Op::Domain && part.args[0].is_copy_of(queue);
        let with = |image: &dyn Fn(&Expr) -> Option<Expr>| {
            let new = action.map(&|part| if part.op == Op::Prime { Some(part.clone()) } else { image(part) });
            self.with_heads_named(&new, most - 1)
        };
        let none = with(&|part| match part {
            _ if part.is_copy_of(&head) => Some(open(OPEN, part)),
            _ if is_all(part) => Some(Expr::new(Op::Enumeration, [], place)),
            _ => said_empty(part, |it| it.is_copy_of(queue)).map(|_| Expr::literal(Value::Bool(true), place)),
        });
        let some = with(&|part| part.is_copy_of(&head).then(|| Expr::new(Op::Bound(name), [], place)));
        queue.with(Op::Exists(name), [some]).with(Op::Or, [none])
    }

    /// A set that has the item of a sequence at any index, if that is always an item of another.
    fn items(&self, item: &Expr, index: usize) -> Option<Expr> {
        match (&item.op, &item.args[..]) {
            (Op::If, [_, yes, no]) => union([yes, no].map(|it| self.items(it, index))),
            (Op::Apply, [sequence, _]) if !sequence.free().contains(&index) => self.whole(sequence, 0),
            _ => None,
        }
    }
}

impl Keeper for Queue {
    fn sequences(&self) -> Sequences {
        self.0
    }

    fn kept(&self, sequence: &Expr) -> Option<Expr> {
        match (&sequence.op, &sequence.args[..]) {
            (Op::If, [_, yes, no]) => union([yes, no].map(|it| self.whole(it, 0))),
            _ if is_empty_function(sequence) || matches!(sequence.op, Op::Undefined(_)) => {
                Some(Expr::new(Op::Enumeration, [], sequence.place))
            }
            (Op::Table(_), items) => {
                let items = items.iter().map(|it| self.reading(it)).collect::<Option<Vec<_>>>()?;
                Some(Expr::new(Op::Enumeration, items, sequence.place))
            }
            (&Op::Function(index), [_, item]) => self.items(item, index),
            _ => None,
        }
    }
}

impl Rewriter for Queue {
    fn variable(&self) -> usize {
        self.0.variable
    }

    fn assignment(&mut self, expr: &Expr, _: bool, _: &Picks) -> Option<Expr> {
        self.stored(expr)
    }

    fn range(&self, set: &Expr) -> Option<Expr> {
        if self.0.is_one(set) { Some(set.clone()) } else { self.reading(set) }
    }

    fn reading(&self, expr: &Expr) -> Option<Expr> {
        match (&expr.op, &expr.args[..]) {
            _ if !self.is_in(expr) => Some(expr.clone()),
            _ if (0..=self.0.depth).any(|keys| self.0.is_entry(expr, keys)) => Some(open(OPEN, expr)),
            (Op::Prime, _) => None,
            _ => with_args(expr, |(_, part)| self.reading(part)),
        }
    }
}
