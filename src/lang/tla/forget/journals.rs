//! Follows a sequence that is only appended to, such as the requests that a replica has executed.
//!
//! It becomes a record of its `length` and its `items`, which are a function on all natural numbers. Those outside the
//! sequence are blank. The positions are then like rounds, and one of them can be pinned. Nothing is lost.

use super::rewriter::{Parts, Picks, Rewriter, is_empty_function, item, unused_name, with_args};
use super::sequences::{Keeper, Sequences, said_empty};
use crate::lang::tla::expr::{Expr, Op};
use crate::lang::tla::text::as_joined;
use crate::lang::tla::value::Value;

const ITEMS: &str = "items";
const LENGTH: &str = "length";

struct Journal(Sequences);

/// It takes only a variable that the property reads.
pub fn rewritten(variable: usize, parts: &Parts) -> Option<Parts> {
    let mut journal = Journal(Sequences::of(variable, &parts[0])?);
    journal.is_in(&parts[2]).then(|| journal.parts(parts))?
}

/// No model value has this name.
fn blank(instead: &Expr) -> Expr {
    Expr::literal(Value::Name("(blank)".into()), instead.place)
}

fn record(items: Expr, length: Expr) -> Expr {
    items.with(Op::Table([ITEMS, LENGTH].map(Value::text).into()), [length])
}

/// That a journal has an item at this position, and the item.
fn item_at(journal: &Expr, position: &Expr) -> [Expr; 2] {
    let own = item(journal, Value::text(ITEMS)).with(Op::Apply, [position.clone()]);
    [own.with(Op::Eq, [blank(journal)]).with(Op::Not, []), own]
}

impl Keeper for Journal {
    fn sequences(&self) -> Sequences {
        self.0
    }

    fn kept(&self, sequence: &Expr) -> Option<Expr> {
        let (name, number) = (unused_name(sequence), |number| Expr::literal(Value::Int(number), sequence.place));
        if let (Op::If, [test, yes, no]) = (&sequence.op, &sequence.args[..]) {
            return Some(self.reading(test)?.with(Op::If, [self.whole(yes, 0)?, self.whole(no, 0)?]));
        } else if is_empty_function(sequence) {
            let all = Expr::new(Op::Naturals, [], sequence.place);
            return Some(record(all.with(Op::Function(name), [blank(sequence)]), number(0)));
        }
        let [front, back] = as_joined(sequence).filter(|[_, back]| back.op == Op::Table(vec![Value::Int(1)]))?;
        let old = self.whole(front, 0)?;
        let length = item(&old, Value::text(LENGTH)).with(Op::Plus, [number(1)]);
        let name = name.max(unused_name(&old));
        let items =
            item(&old, Value::text(ITEMS)).with(Op::Except(name), [length.clone(), self.reading(&back.args[0])?]);
        Some(record(items, length))
    }
}

impl Rewriter for Journal {
    fn variable(&self) -> usize {
        self.0.variable
    }

    fn assignment(&mut self, expr: &Expr, _: bool, _: &Picks) -> Option<Expr> {
        self.stored(expr)
    }

    fn reading(&self, expr: &Expr) -> Option<Expr> {
        let is_domain = |set: &Expr| set.op == Op::Domain && self.0.is_one(&set.args[0]);
        match (&expr.op, &expr.args[..]) {
            _ if !self.is_in(expr) => Some(expr.clone()),
            (Op::Cardinality, [set]) if is_domain(set) => Some(item(&set.args[0], Value::text(LENGTH))),
            (Op::Domain, [journal]) if is_domain(expr) => {
                let name = unused_name(expr);
                let [has_item, _] = item_at(journal, &Expr::new(Op::Bound(name), [], expr.place));
                Some(Expr::new(Op::Naturals, [], expr.place).with(Op::Filter(name), [has_item]))
            }
            (Op::Apply, [journal, position]) if self.0.is_one(journal) => {
                // The two tests are the same, and a guard can show either.
                let (position, length) = (self.reading(position)?, item(journal, Value::text(LENGTH)));
                let ([has_item, own], first) = (item_at(journal, &position), Expr::literal(Value::Int(1), expr.place));
                let has_item = has_item.with(Op::Or, [position.with(Op::In, [first.with(Op::Range, [length])])]);
                let none = Expr::new(Op::Undefined("this can be past the end of its sequence"), [], expr.place);
                Some(has_item.with(Op::If, [own, none]))
            }
            (Op::Variable(_) | Op::Prime, _) => None,
            _ => match said_empty(expr, |it| self.0.is_one(it)) {
                Some(journal) => {
                    Some(item(journal, Value::text(LENGTH)).with(Op::Eq, [Expr::literal(Value::Int(0), expr.place)]))
                }
                None => with_args(expr, |(_, part)| self.reading(part)),
            },
        }
    }
}
