//! Expressions to terms and formulas: names, types and linearity.

use super::syntax::{Binary, Expr, ExprId, ExprKind, Unary};
use crate::automaton::{Cond, Linear, Ltl, Symbols, Var};
use crate::logic::{ArithmeticError, Overflow};
use crate::source::{Error, MAX_DEPTH, Source, Span};
use rustc_hash::FxHashMap;

/// How many variables and operators the uses of `define`s may add to a file.
const MAX_EXPANSION: usize = 2_000_000;

/// How many of them one `define` may have.
const MAX_DEFINE: usize = 50_000;

/// What a name stands for.
pub enum Meaning {
    Var(Var),
    Local,
    Define(ExprId),
    /// A `define` whose body is being resolved.
    Open,
    /// A `define` with this error.
    Broken(Error),
    Resolved(Box<Expansion>),
}

pub struct Expansion {
    value: Value,
    size: usize,
    depth: usize,
}

#[derive(Clone)]
enum Value {
    Term(Linear),
    Formula(Ltl),
}

pub struct Resolver<'a> {
    source: &'a Source,
    exprs: &'a [Expr],
    pub symbols: &'a mut Symbols,
    pub names: FxHashMap<&'a str, Meaning>,
    /// Whether `/` is read as TACO reads it, with no rounding.
    pub divides_exactly: bool,
    /// Generated files repeat a few dozen guards thousands of times.
    conds: FxHashMap<&'a str, Cond>,
    expanded: usize,
    depth: usize,
    deepest: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(source: &'a Source, exprs: &'a [Expr], symbols: &'a mut Symbols) -> Self {
        let (names, conds) = Default::default();
        Resolver { source, exprs, symbols, names, divides_exactly: false, conds, expanded: 0, depth: 0, deepest: 0 }
    }

    pub fn text(&self, span: &Span) -> &'a str {
        &self.source.text[span.clone()]
    }

    fn expr(&self, id: ExprId) -> &'a Expr {
        &self.exprs[id as usize]
    }

    pub fn error(&self, id: ExprId, message: impl ToString) -> Error {
        self.source.error(self.expr(id).span(), message.to_string())
    }

    /// The variable at `span`, if it is of the kind that `pick` accepts.
    pub fn lookup<T>(&self, span: &Span, kind: &str, pick: fn(Var) -> Option<T>) -> Result<T, Error> {
        let picked = |meaning: &Meaning| if let Meaning::Var(var) = meaning { pick(*var) } else { None };
        let name = self.text(span);
        self.names.get(name).and_then(picked).ok_or_else(|| {
            let candidates = self.names.iter().filter(|(_, meaning)| picked(meaning).is_some());
            let error = self.source.error(span.clone(), format!("`{name:.60}` is not a declared {kind}"));
            error.suggesting(name, candidates.map(|(name, _)| *name)).for_want_of(name)
        })
    }

    /// Resolves a `define`, so that an unused one is checked too. Gives its term, if it is a threshold
    /// that synthesis is to find.
    pub fn check_define(&mut self, name: &Span) -> Result<Option<Linear>, Error> {
        let Value::Term(term) = self.name(name.clone())? else { return Ok(None) };
        let mentions = |test: fn(Var) -> bool| term.vars().any(|var| self.symbols.depends(var, &test));
        Ok((mentions(|var| matches!(var, Var::Unknown(_))) && !mentions(Var::is_state)).then_some(term))
    }

    pub fn term(&mut self, id: ExprId) -> Result<Linear, Error> {
        match self.value(id)? {
            Value::Term(term) => Ok(term),
            Value::Formula(_) => Err(self.error(id, "expected a number, found a condition")),
        }
    }

    pub fn formula(&mut self, id: ExprId) -> Result<Ltl, Error> {
        match self.value(id)? {
            Value::Formula(formula) => Ok(formula),
            Value::Term(term) => match term.as_number() {
                Some(bit @ (0 | 1)) => Ok(Ltl::State((bit == 1).into())),
                _ => Err(self.error(id, "expected a condition, found a number").with_help("compare it, as in `x > 0`")),
            },
        }
    }

    pub fn cond(&mut self, id: ExprId) -> Result<Cond, Error> {
        // The span leaves out only the parentheses around the whole.
        let text = self.text(&self.expr(id).span());
        if let Some(cond) = self.conds.get(text) {
            let cond = cond.clone();
            if text.len() < cond.atoms().count() {
                self.expand(size(&cond), self.expr(id).span())?;
            }
            return Ok(cond);
        }
        let cond = self.formula(id)?.as_cond();
        let cond = cond.ok_or_else(|| self.error(id, "`[]` and `<>` belong only in specifications"))?;
        self.conds.insert(text, cond.clone());
        Ok(cond)
    }

    pub fn assumption(&mut self, id: ExprId) -> Result<Cond, Error> {
        let cond = self.cond(id)?;
        let state = cond.vars().find(|&var| self.symbols.depends(var, &Var::is_state));
        match state.map(|var| self.symbols.show_var(var)) {
            Some(name) => {
                Err(self.error(id, format!("an assumption speaks only of parameters, and `{name}` is not one")))
            }
            None => Ok(cond),
        }
    }

    fn value(&mut self, id: ExprId) -> Result<Value, Error> {
        self.depth += 1;
        self.reach(self.depth, self.expr(id).span())?;
        let value = self.evaluate(id);
        self.depth -= 1;
        value
    }

    fn reach(&mut self, depth: usize, span: Span) -> Result<(), Error> {
        self.deepest = self.deepest.max(depth);
        // One parenthesis can hold two levels, as in `a && (b || c && (...))`.
        if depth > 2 * MAX_DEPTH + 4 { Err(self.source.too_deep(span)) } else { Ok(()) }
    }

    fn expand(&mut self, size: usize, span: Span) -> Result<(), Error> {
        self.expanded += size;
        if self.expanded <= MAX_EXPANSION {
            return Ok(());
        }
        Err(self
            .source
            .error(span, format!("the `define`s expand too far: the limit is {MAX_EXPANSION} terms"))
            .finally())
    }

    fn evaluate(&mut self, id: ExprId) -> Result<Value, Error> {
        let expr = self.expr(id);
        let term: Result<Linear, ArithmeticError> = match expr.kind {
            ExprKind::Name => return self.name(expr.span()),
            ExprKind::Number => {
                self.text(&expr.span()).parse().map_err(|_| Overflow).and_then(Linear::number).map_err(Into::into)
            }
            ExprKind::Unary(Unary::Minus, inner) => Ok(self.term(inner)?.negated()),
            ExprKind::Unary(op, inner) => {
                return Ok(Value::Formula(match (op, self.formula(inner)?) {
                    (Unary::Always, inner) => inner.always(),
                    (Unary::Eventually, inner) => inner.eventually(),
                    (_, Ltl::State(cond)) => Ltl::State(cond.negated()),
                    (_, inner) => inner.negated(),
                }));
            }
            ExprKind::Binary(Binary::Implies, a, b) => {
                return Ok(Value::Formula(self.formula(a)?.implies(self.formula(b)?)));
            }
            ExprKind::Binary(op @ (Binary::And | Binary::Or), ..) => return self.connect(op, id).map(Value::Formula),
            ExprKind::Binary(Binary::Compare(relation), a, b) => {
                let (a, b) = (self.term(a)?, self.term(b)?);
                let compare = if self.divides_exactly { Symbols::compare_fractions } else { Symbols::compare };
                let cond = compare(self.symbols, &a, relation, &b).map_err(|cause| self.error(id, cause))?;
                return Ok(Value::Formula(Ltl::State(cond)));
            }
            ExprKind::Binary(Binary::Plus | Binary::Minus, ..) => return self.sum(id).map(Value::Term),
            ExprKind::Binary(Binary::Times, a, b) => {
                let (a, b) = (self.term(a)?, self.term(b)?);
                self.symbols.multiply(&a, &b)
            }
            ExprKind::Binary(Binary::Divide, a, b) => {
                let (a, b) = (self.term(a)?, self.term(b)?);
                let divide = if self.divides_exactly { Symbols::fraction } else { Symbols::floor };
                b.as_number().ok_or(ArithmeticError::Divisor).and_then(|divisor| divide(self.symbols, a, divisor))
            }
        };
        term.map(Value::Term).map_err(|cause| self.error(id, cause))
    }

    /// A chain of `&&` or of `||`, however it is bracketed, in one pass.
    fn connect(&mut self, op: Binary, id: ExprId) -> Result<Ltl, Error> {
        let (mut pending, mut parts) = (vec![id], Vec::new());
        while let Some(id) = pending.pop() {
            match self.expr(id).kind {
                ExprKind::Binary(inner, a, b) if inner == op => pending.extend([b, a]),
                _ => parts.push(self.formula(id)?),
            }
        }
        if !parts.iter().all(|part| matches!(part, Ltl::State(_))) {
            return Ok(if op == Binary::And { Ltl::And(parts) } else { Ltl::Or(parts) });
        }
        let conds = parts.into_iter().filter_map(|part| if let Ltl::State(cond) = part { Some(cond) } else { None });
        Ok(Ltl::State(if op == Binary::And { Cond::all(conds) } else { Cond::any(conds) }))
    }

    /// A chain of `+` and `-`, in one pass.
    fn sum(&mut self, id: ExprId) -> Result<Linear, Error> {
        let (mut pending, mut terms, mut constant) = (vec![(1, id)], Vec::new(), 0);
        while let Some((sign, id)) = pending.pop() {
            match self.expr(id).kind {
                ExprKind::Binary(Binary::Plus, a, b) => pending.extend([(sign, b), (sign, a)]),
                ExprKind::Binary(Binary::Minus, a, b) => pending.extend([(-sign, b), (sign, a)]),
                _ => {
                    let part = self.term(id)?;
                    terms.extend(part.terms().iter().map(|&(var, c)| (var, sign * i128::from(c))));
                    constant += sign * i128::from(part.constant());
                }
            }
        }
        Linear::new(terms, constant).map_err(|cause| self.error(id, cause))
    }

    fn name(&mut self, span: Span) -> Result<Value, Error> {
        let name = self.text(&span);
        let source = self.source;
        let refuse = |why: &str| source.error(span.clone(), format!("`{name:.60}` {why}"));
        match self.names.get(name) {
            Some(Meaning::Var(var)) => Ok(Value::Term((*var).into())),
            Some(Meaning::Local) => Err(refuse("is a local variable, which expressions cannot read")
                .with_help("name the locations in which it has that value")),
            Some(Meaning::Open) => Err(refuse("is defined in terms of itself")),
            Some(Meaning::Broken(error)) => Err(error.clone()),
            Some(&Meaning::Define(body)) => {
                self.names.insert(name, Meaning::Open);
                let outer = std::mem::replace(&mut self.deepest, self.depth);
                let value = self
                    .value(body)
                    .inspect_err(|error| _ = self.names.insert(name, Meaning::Broken(error.clone())))?;
                let depth = self.deepest - self.depth;
                self.deepest = self.deepest.max(outer);
                let size = match &value {
                    Value::Term(term) => term.terms().len().saturating_sub(8),
                    Value::Formula(formula) => depth + formula.states().into_iter().map(size).sum::<usize>(),
                };
                if size > MAX_DEFINE {
                    return Err(refuse(&format!("would expand too far: the limit is {MAX_DEFINE} terms")).finally());
                }
                self.names.insert(name, Meaning::Resolved(Box::new(Expansion { value: value.clone(), size, depth })));
                Ok(value)
            }
            Some(Meaning::Resolved(expansion)) => {
                let (value, size, depth) = (expansion.value.clone(), expansion.size, expansion.depth);
                self.reach(self.depth + depth, span.clone())?;
                self.expand(size, span)?;
                Ok(value)
            }
            None if matches!(name, "true" | "false") => Ok(Value::Formula(Ltl::State((name == "true").into()))),
            None => Err(refuse("is not declared")
                .suggesting(name, self.names.keys().copied().chain(["true", "false"]))
                .for_want_of(name)),
        }
    }
}

fn size(cond: &Cond) -> usize {
    1 + cond.vars().count()
}
