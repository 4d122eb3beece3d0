//! The constants of a specification, with what its text lists made into more of them.
//!
//! It does not matter whether the `.cfg`, an `INSTANCE` or a definition says that there are three processes. Each of
//! those is a *given*: a name with an example. Those that are not generalised get their text back later.

use super::syntax::Name;
use crate::lang::tla::concrete::instance::Instance;
use crate::lang::tla::expr::{Binder, Expr, Level, Op};
use crate::lang::tla::spec::{Declared, Spec};
use crate::lang::tla::value::Value;
use indexmap::IndexSet;

pub struct Given {
    pub declared: Declared,
    /// What stands for it in the model, if anything does. It can mention earlier givens.
    pub text: Option<Expr>,
    /// A module declares it, or the `.cfg` replaces it.
    pub is_declared: bool,
    /// The main module declares it.
    pub is_main: bool,
    /// The other declared constants that the model makes the same.
    pub twins: IndexSet<String>,
}

impl Given {
    pub fn new(declared: Declared, text: Option<Expr>) -> Given {
        Given { declared, text, is_declared: false, is_main: false, twins: IndexSet::new() }
    }
}

pub struct Givens(pub Vec<Given>);

/// Whether it is written with literals and constants alone, as a number, a range or a list.
fn is_listed(expr: &Expr) -> bool {
    match &expr.op {
        Op::Literal(value) => !matches!(value, Value::Bool(_) | Value::Map(_)),
        Op::Enumeration => expr.args.iter().all(|item| item.as_constant().is_some() || is_listed(item)),
        Op::Range => expr.level == Level::Constant && expr.free().is_empty(),
        _ => false,
    }
}

/// Whether it is a tuple of literals, as the first values of numbered processes are given.
fn is_tuple(expr: &Expr) -> bool {
    matches!(&expr.op, Op::Table(keys) if matches!(keys.first(), Some(Value::Int(_))) && expr.args.iter().all(is_listed))
}

/// The function that a `CASE` is, if it has one literal or constant for each number of a range, and no `OTHER`.
pub fn table_of_cases(key: Binder, cases: &Expr) -> Option<Expr> {
    let (mut numbers, mut rest) = (Vec::new(), cases);
    while let (Op::If, [test, value, others]) = (&rest.op, &rest.args[..]) {
        let [test] = &test.conjuncts()[..] else { return None };
        let (Op::Eq, [name, number]) = (&test.op, &test.args[..]) else { return None };
        let Op::Literal(Value::Int(number)) = number.op else { return None };
        (name.op == Op::Bound(key) && matches!(value.op, Op::Literal(_) | Op::Constant(_))).then_some(())?;
        (numbers, rest) = ([numbers, vec![number]].concat(), others);
    }
    numbers.sort_unstable();
    let is_range = numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    let [first, last] = [numbers.first()?, numbers.last()?].map(|&it| Expr::literal(Value::Int(it), cases.place));
    let is_closed = matches!(rest.op, Op::Undefined(_));
    (is_range && is_closed).then(|| first.with(Op::Range, [last]).with(Op::Function(key), [cases.clone()]))
}

impl Givens {
    /// The constants of the main module, with their values.
    pub fn new(constants: Vec<Declared>, values: &[Option<Value>]) -> Givens {
        let given = |(declared, value): (Declared, &Option<Value>)| {
            let text = value.clone().map(|value| Expr::literal(value, declared.place));
            Given { is_declared: true, is_main: true, ..Given::new(declared, text) }
        };
        Givens(constants.into_iter().zip(values).map(given).collect())
    }

    /// The constant for a text. A literal is the same one only where it is written in the same place.
    fn find(&mut self, text: &Expr) -> usize {
        let is_same = |other: &Expr| other.is_copy_of(text) && (other.place == text.place || !text.is_ground());
        self.0.iter().position(|it| !it.is_main && it.text.as_ref().is_some_and(is_same)).unwrap_or_else(|| {
            let declared = Declared { name: String::new(), place: text.place };
            self.0.push(Given::new(declared, Some(text.clone())));
            self.0.len() - 1
        })
    }

    /// What a use of a name stands for. A given goes by the first name that is declared, and else by its first.
    pub fn named(&mut self, name: &Name, prefix: &str, is_declared: bool, expr: Expr) -> Expr {
        let is_example = is_listed(&expr) || (is_declared && (self.is_function_of_a_range(&expr) || is_tuple(&expr)));
        let Some(constant) = expr.as_constant().or_else(|| is_example.then(|| self.find(&expr))) else {
            return expr;
        };
        let (given, is_declared) = (&mut self.0[constant], is_declared && prefix.is_empty());
        if given.declared.name.is_empty() || (is_declared && !given.is_declared) {
            given.declared = Declared { name: format!("{prefix}{}", name.text), place: name.place };
            given.is_declared = is_declared;
        } else if is_declared && *given.declared.name != *name.text {
            given.twins.insert(name.text.to_string());
        }
        if expr.as_constant().is_some() { expr } else { Expr::new(Op::Constant(constant), [], expr.place) }
    }

    /// Whether it can be a table of leaders.
    fn is_function_of_a_range(&self, expr: &Expr) -> bool {
        matches!(expr.op, Op::Function(_)) && expr.free().is_empty() && self.written_out(&expr.args[0]).op == Op::Range
    }

    /// A constant for a range such as `1..N`, which needs no name.
    pub fn range(&mut self, expr: &Expr) -> Option<Expr> {
        let is_one = expr.op == Op::Range && is_listed(expr) && !expr.is_ground();
        is_one.then(|| Expr::new(Op::Constant(self.find(expr)), [], expr.place))
    }

    /// Takes `C = e` for the value of a constant that has none, and says whether it is of that form.
    pub fn take_value(&mut self, equation: &Expr) -> bool {
        let (Op::Eq, [left, right]) = (&equation.op, &equation.args[..]) else { return false };
        let right = self.written_out(right);
        let open = left.as_constant().filter(|&it| self.0[it].text.is_none() && right.is_ground());
        open.map(|constant| self.0[constant].text = Some(right)).is_some()
    }

    /// The expression with the text of each given that has one.
    pub fn written_out(&self, expr: &Expr) -> Expr {
        expr.map(&|part| Some(self.written_out(self.0[part.as_constant()?].text.as_ref()?)))
    }

    /// The value of a constant expression in the example.
    pub fn example(&self, spec: &Spec, expr: &Expr) -> Option<Value> {
        Instance::ground_value(spec, &self.written_out(expr))
    }
}
