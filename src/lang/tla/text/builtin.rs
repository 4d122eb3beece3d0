//! The operators of the language and of the standard modules, in terms of the few that expressions have.

use crate::lang::tla::expr::{Binder, Expr, Level, Op};
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::value::Value;

fn length(sequence: &Expr) -> Expr {
    sequence.with(Op::Domain, []).with(Op::Cardinality, [])
}

fn sequence(length: Expr, (index, item): (Binder, Expr), place: Place) -> Expr {
    Expr::new(Op::Function(index), [Expr::literal(Value::Int(1), place).with(Op::Range, [length]), item], place)
}

fn joined(front: Expr, back: Expr, binder: Binder, place: Place) -> Expr {
    let index = Expr::new(Op::Bound(binder), [], place);
    let items =
        [front.with(Op::Apply, [index.clone()]), back.with(Op::Apply, [index.with(Op::Minus, [length(&front)])])];
    let item = index.with(Op::AtMost, [length(&front)]).with(Op::If, items);
    sequence(length(&front).with(Op::Plus, [length(&back)]), (binder, item), place)
}

/// The two sequences, if the expression is what `Append` or `\o` makes of them.
pub fn as_joined(expr: &Expr) -> Option<[&Expr; 2]> {
    let (&Op::Function(binder), [_, item]) = (&expr.op, &expr.args[..]) else { return None };
    let [front, back] = [item.args.get(1)?.args.first()?, item.args.get(2)?.args.first()?];
    let is_apart = !front.may_read(binder) && !back.may_read(binder);
    (is_apart && joined(front.clone(), back.clone(), binder, expr.place).is_copy_of(expr)).then_some([front, back])
}

/// Applies the operator of this name. `argument` expands one of its `count` arguments, so that the
/// message of an `Assert` is never read. `binder` is fresh.
pub fn apply(
    name: &str,
    count: usize,
    argument: &mut dyn FnMut(usize) -> Result<Expr, Problem>,
    binder: Binder,
    place: Place,
) -> Result<Expr, Problem> {
    let literal = |value| Expr::literal(value, place);
    let not = |expr: Expr| expr.with(Op::Not, []);
    let unsupported = |help: &str| Err(place.problem(refusal(name)).help(help));
    let mut make =
        |op| Ok::<_, Problem>(Expr::new(op, (0..count).map(&mut *argument).collect::<Result<Vec<_>, _>>()?, place));
    let swapped = |expr: Expr| Expr::new(expr.op.clone(), expr.args.iter().rev().cloned(), place);
    let (number, index) = (|number| literal(Value::Int(number)), Expr::new(Op::Bound(binder), [], place));
    let stretch = |whole: Expr, first: Expr, last: Expr| {
        let before = first.with(Op::Minus, [number(1)]);
        let item = whole.with(Op::Apply, [index.with(Op::Plus, [before.clone()])]);
        sequence(last.with(Op::Minus, [before]), (binder, item), place)
    };
    if let Some(op) = direct(name, count) {
        return make(op);
    }
    Ok(match name {
        "TRUE" | "PrintT" => literal(Value::Bool(true)),
        "FALSE" => literal(Value::Bool(false)),
        "BOOLEAN" => literal(Value::set([false, true].map(Value::Bool))),
        "#" => not(make(Op::Eq)?),
        "\\notin" => not(make(Op::In)?),
        ">" => swapped(make(Op::Less)?),
        ">=" => swapped(make(Op::AtMost)?),
        "<=>" => match make(Op::Implies)? {
            forward if forward.level == Level::Temporal => forward.with(Op::And, [swapped(forward.clone())]),
            forward => Expr::new(Op::Eq, forward.args.clone(), place),
        },
        "'" | "UNCHANGED" => match argument(0)? {
            inner if inner.level > Level::State => return Err(place.problem("this is primed twice")),
            inner if name == "'" => Expr::new(Op::Prime, [inner], place),
            inner => inner.unchanged(),
        },
        "~>" => argument(0)?.with(Op::Implies, [argument(1)?.with(Op::Eventually, [])]).with(Op::Always, []),
        "-." => literal(Value::Int(0)).with(Op::Minus, [argument(0)?]),
        ":>" => Expr::new(Op::Function(binder), [argument(0)?.with(Op::Enumeration, []), argument(1)?], place),
        "Len" => length(&argument(0)?),
        "Head" => argument(0)?.with(Op::Apply, [number(1)]),
        "Tail" => number(0).with(Op::Less, [length(&argument(0)?)]).with(
            Op::If,
            [
                stretch(argument(0)?, number(2), length(&argument(0)?)),
                Expr::new(Op::Undefined("it is empty"), [], place),
            ],
        ),
        "SubSeq" => stretch(argument(0)?, argument(1)?, argument(2)?),
        "Append" => {
            joined(argument(0)?, Expr::new(Op::Table(vec![Value::Int(1)]), [argument(1)?], place), binder, place)
        }
        "\\o" => joined(argument(0)?, argument(1)?, binder, place),
        "Print" => argument(1)?,
        "TLCEval" => argument(0)?,
        "Assert" => {
            let claim = argument(0)?;
            claim.with(
                Op::If,
                [literal(Value::Bool(true)), Expr::new(Op::Undefined("this assertion fails"), [], claim.place)],
            )
        }
        "/" => return unsupported("use `\\div`"),
        _ => return unsupported("say it with integers, sets, functions and Cardinality"),
    })
}

/// What is said of an operator that has no meaning here.
pub fn refusal(name: &str) -> String {
    format!("`{name}` is not supported")
}

/// The operators that expressions have as they are.
fn direct(name: &str, count: usize) -> Option<Op> {
    Some(match name {
        "~" => Op::Not,
        "/\\" => Op::And,
        "\\/" => Op::Or,
        "=>" => Op::Implies,
        "=" => Op::Eq,
        "<" => Op::Less,
        "<=" => Op::AtMost,
        "\\in" => Op::In,
        "\\subseteq" => Op::Subset,
        "\\cup" => Op::Union,
        "\\cap" => Op::Intersection,
        "\\" => Op::Difference,
        "\\X" => Op::Tables((1..).map(Value::Int).take(count).collect()),
        "UNION" => Op::Flatten,
        "SUBSET" => Op::Powerset,
        "DOMAIN" => Op::Domain,
        "STRING" => Op::Strings,
        "Seq" => Op::Sequences,
        "Nat" => Op::Naturals,
        "Int" => Op::Integers,
        ".." => Op::Range,
        "+" => Op::Plus,
        "-" => Op::Minus,
        "*" => Op::Times,
        "\\div" => Op::Div,
        "%" => Op::Mod,
        "^" => Op::Power,
        "@@" => Op::Merge,
        "Cardinality" => Op::Cardinality,
        "IsFiniteSet" => Op::IsFinite,
        "[]" => Op::Always,
        "<>" => Op::Eventually,
        _ => return None,
    })
}
