//! Turns syntax into expressions: resolves names, expands operators and removes sugar.

use super::modules::{Context, Entry, Modules};
use super::syntax::{MAX_NESTING, Node, Place, Problem};
use crate::tla::expr::{Binder, Expr, Level, Op};
use crate::tla::value::Value;

/// The largest expression once its operators are expanded, in nodes.
pub const MAX_SIZE: usize = 500_000;

/// A binder and the set that it ranges over.
pub type Bound = (Binder, Expr);

impl Modules {
    pub fn binder(&mut self, place: Place) -> (Binder, Expr) {
        self.binders += 1;
        (self.binders, Expr::new(Op::Bound(self.binders), [], place))
    }

    /// Runs one step of an expansion within the limits.
    pub fn limited(
        &mut self,
        place: Place,
        step: impl FnOnce(&mut Self) -> Result<Expr, Problem>,
    ) -> Result<Expr, Problem> {
        let too = |what: &str, limit| {
            Err(Problem::new(place, format!("this is {what} once definitions are expanded: the limit is {limit}")))
        };
        if self.depth > MAX_NESTING {
            return too("nested too deeply", MAX_NESTING);
        }
        if self.work > MAX_SIZE {
            return too("too large", MAX_SIZE);
        }
        (self.work, self.depth) = (self.work + 1, self.depth + 1);
        let result = step(self);
        self.depth -= 1;
        match result {
            Ok(expr) if expr.size > MAX_SIZE => too("too large", MAX_SIZE),
            Ok(expr) if expr.depth > MAX_NESTING => too("nested too deeply", MAX_NESTING),
            result => result,
        }
    }

    /// The definition of this name in the main module.
    pub fn named(&mut self, name: &str, place: Place) -> Result<Expr, Problem> {
        self.work = 0;
        self.call(name, Vec::new(), place, &Context::default())
    }

    pub fn expand(&mut self, node: &Node, context: &Context) -> Result<Expr, Problem> {
        self.limited(node.place, |modules| modules.construct(node, context))
    }

    fn each(&mut self, nodes: &[&Node], context: &Context) -> Result<Vec<Expr>, Problem> {
        nodes.iter().map(|node| self.expand(node, context)).collect()
    }

    /// The argument of a function: several make a tuple.
    pub fn key(&mut self, nodes: &[&Node], context: &Context) -> Result<Expr, Problem> {
        let mut items = self.each(nodes, context)?;
        Ok(if items.len() == 1 { items.remove(0) } else { Expr::tuple(items, nodes[0].place) })
    }

    fn construct(&mut self, node: &Node, context: &Context) -> Result<Expr, Problem> {
        let (parts, place) = (node.parts(), node.place);
        let make = |op, args: Vec<Expr>| Expr::new(op, args, place);
        let literal = |value| Expr::literal(value, place);
        let last = parts.last().copied().unwrap_or(node);
        let plain = match node.kind {
            "conj_list" => Some(Op::And),
            "disj_list" => Some(Op::Or),
            "finite_set_literal" => Some(Op::Enumeration),
            "set_of_functions" => Some(Op::Functions),
            "if_then_else" => Some(Op::If),
            "step_expr_or_stutter" => Some(Op::Stuttering),
            "nat_number_set" => Some(Op::Naturals),
            "int_number_set" => Some(Op::Integers),
            "string_set" => Some(Op::Strings),
            _ => None,
        };
        if let Some(op) = plain {
            return Ok(make(op, self.each(&parts, context)?));
        }
        Ok(match node.kind {
            "parentheses" | "conj_item" | "disj_item" | "label" => self.expand(last, context)?,
            "nat_number" => {
                literal(Value::Int(node.text.parse().map_err(|_| node.problem("this number is too large"))?))
            }
            "boolean" => literal(Value::Bool(node.first("TRUE").is_some())),
            "boolean_set" => literal(Value::set([false, true].map(Value::Bool))),
            "string" => literal(Value::text(&unescape(&node.text))),
            "identifier_ref" => self.call(&node.text, Vec::new(), place, context)?,
            "prev_func_val" => self.call("@", Vec::new(), place, context)?,
            "bound_op" => {
                let args = self.arguments(&parts[1..], context)?;
                self.call(&parts[0].text, args, place, context)?
            }
            "prefixed_op" => {
                let mut home = context.clone();
                for step in parts[0].parts() {
                    let name = step.parts().first().map(|name| name.name()).unwrap_or_default();
                    let Some(Entry::Instance(table)) = self.lookup(&name, &home) else {
                        return Err(step.problem("only an instance without parameters can stand before `!`"));
                    };
                    home = Context::top(table, 0);
                }
                let args = self.arguments(last.parts().get(1..).unwrap_or(&[]), context)?;
                self.call(&last.name(), args, place, &home)?
            }
            "bound_prefix_op" => self.operator(parts[0], &parts[1..], node, context)?,
            "bound_postfix_op" => self.operator(parts[1], &parts[..1], node, context)?,
            "bound_infix_op" => self.operator(parts[1], &[parts[0], parts[2]], node, context)?,
            "bounded_quantification" => {
                let (bounds, inner) = self.bounds(node, context)?;
                let op = if parts[0].kind == "forall" { Op::Forall } else { Op::Exists };
                let body = self.expand(last, &inner)?;
                bounds.into_iter().rfold(body, |body, (binder, set)| make(op(binder), vec![set, body]))
            }
            "choose" if parts.len() == 3 => {
                let (set, (binder, value)) = (self.expand(parts[1], context)?, self.binder(place));
                make(Op::Choose(binder), vec![set, self.expand(last, &bind(parts[0], value, context))?])
            }
            "choose" if is_outside(parts[0], last) => literal(self.outside(last.parts()[2], context)?),
            "choose" | "unbounded_quantification" => {
                return Err(node.problem("this quantifier has no bound").help("write `x \\in S` with a finite set S"));
            }
            "set_filter" => {
                let (mut bounds, inner) = self.bounds(node, context)?;
                let (binder, set) = bounds.remove(0);
                make(Op::Filter(binder), vec![set, self.expand(last, &inner)?])
            }
            "set_map" => {
                let (mut bounds, inner) = self.bounds(node, context)?;
                let (binder, set) = bounds.pop().expect("the grammar asks for a bound");
                let image = make(Op::Image(binder), vec![set, self.expand(parts[0], &inner)?]);
                let outer = |body, (binder, set)| make(Op::Image(binder), vec![set, body]).with(Op::Flatten, []);
                bounds.into_iter().rfold(image, outer)
            }
            "function_literal" | "function_definition" => {
                let patterns: Vec<_> = node.all("quantifier_bound").flat_map(|bound| patterns(bound)).collect();
                let mut sets = self.each(&patterns.iter().map(|&(_, set)| set).collect::<Vec<_>>(), context)?;
                let (binder, value) = self.binder(place);
                let (set, inner) = if let [(pattern, _)] = patterns[..] {
                    (sets.remove(0), bind(pattern, value, context))
                } else {
                    (product(sets, place), bind_items(patterns.iter().map(|&(pattern, _)| pattern), &value, context))
                };
                make(Op::Function(binder), vec![set, self.expand(last, &inner)?])
            }
            "function_evaluation" => {
                make(Op::Apply, vec![self.expand(parts[0], context)?, self.key(&parts[1..], context)?])
            }
            "record_value" => make(Op::Apply, vec![self.expand(parts[0], context)?, literal(Value::text(&last.text))]),
            "tuple_literal" => Expr::tuple(self.each(&parts, context)?, place),
            "record_literal" | "set_of_records" => {
                let mut fields: Vec<_> =
                    parts.chunks_exact(2).map(|pair| (Value::text(&pair[0].text), pair[1])).collect();
                fields.sort_by(|a, b| a.0.cmp(&b.0));
                if let Some(pair) = fields.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                    return Err(pair[1].1.problem(format!("the field {} is given twice", pair[1].0.label())));
                }
                let (keys, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
                make(
                    if node.kind == "record_literal" { Op::Table(keys) } else { Op::Tables(keys) },
                    self.each(&values, context)?,
                )
            }
            "except" => {
                let mut function = self.expand(parts[0], context)?;
                for update in &parts[1..] {
                    let update = update.parts();
                    let step = |step: &&Node| match step.kind {
                        "except_update_record_field" => Ok(literal(Value::text(&step.parts()[0].text))),
                        _ => self.key(&step.parts(), context),
                    };
                    let path = update[0].parts().iter().map(step).collect::<Result<Vec<_>, _>>()?;
                    function = self.except(function, &path, update[1], context)?;
                }
                function
            }
            "case" => {
                let mut rest = make(Op::Undefined("no case applies"), Vec::new());
                for arm in parts.iter().rev() {
                    let mut args = self.each(&arm.parts(), context)?;
                    rest = if args.len() == 1 { args.remove(0) } else { make(Op::If, [args, vec![rest]].concat()) };
                }
                rest
            }
            "let_in" => {
                let mut inner = context.clone();
                for definition in &parts[..parts.len() - 1] {
                    if !matches!(definition.kind, "operator_definition" | "function_definition") {
                        return Err(
                            definition.problem("a LET can only define operators and functions, without recursion")
                        );
                    }
                    let itself =
                        inner.with(definition.name(), Entry::Unusable(recursive(&definition.name(), definition.place)));
                    inner = inner.with(definition.name(), Entry::Operator((*definition).clone(), itself));
                }
                self.expand(last, &inner)?
            }
            "step_expr_no_stutter" => {
                let args = self.each(&parts, context)?;
                args[0].with(Op::And, [args[1].unchanged().with(Op::Not, [])])
            }
            "fairness" => {
                make(Op::Fair { strong: node.first("SF_").is_some() }, self.each(&[parts[1], parts[0]], context)?)
            }
            kind => {
                let problem = node.problem(format!("this construct ({}) is not supported", kind.replace('_', " ")));
                return Err(problem.help("say it with integers, sets, functions and named operators"));
            }
        })
    }

    /// `CHOOSE x : x \notin set` is the usual way to name a value that is none of the others. It is
    /// read as TLC's users make it: as a model value, here one for each set that is built differently.
    fn outside(&mut self, set: &Node, context: &Context) -> Result<Value, Problem> {
        let text = self.files[set.place.file].text[set.place.span()].split_whitespace().collect::<Vec<_>>().join(" ");
        let is_local = |word: &str| context.locals.iter().any(|(name, _)| name == word);
        // The set is only compared, and with its binders counted from 0 it is the same each time.
        let binders = std::mem::take(&mut self.binders);
        let expanded = self.expand(set, context).ok().filter(|set| set.level == Level::Constant);
        self.binders = binders;
        let Some(expanded) = expanded.filter(|_| !text.split(|c: char| !c.is_alphanumeric() && c != '_').any(is_local))
        else {
            let problem = set.problem("this CHOOSE has no bound, and what it avoids is not one constant set");
            return Err(problem.help("give its definition a model value in the .cfg, as in `None = None`"));
        };
        let mut build = Vec::new();
        expanded.walk(&mut |part| build.push((part.op.clone(), part.args.len())));
        if let Some((_, value)) = self.outsiders.iter().find(|(other, _)| *other == build) {
            return Ok(value.clone());
        }
        self.caveats.insert(format!("the value outside {text} is unlike all others"));
        let value = Value::Name(format!("(outside {text}){}", "'".repeat(self.outsiders.len())).into());
        self.outsiders.push((build, value.clone()));
        Ok(value)
    }

    /// `[function EXCEPT !path = value]`.
    pub fn except(&mut self, function: Expr, path: &[Expr], value: &Node, context: &Context) -> Result<Expr, Problem> {
        let Some((key, rest)) = path.split_first() else {
            return self.expand(value, &context.with("@", Entry::Expr(function)));
        };
        let (binder, old) = self.binder(key.place);
        let new = self.limited(key.place, |modules| modules.except(old, rest, value, context))?;
        Ok(Expr::new(Op::Except(binder), [function, key.clone(), new], key.place))
    }

    fn bounds(&mut self, node: &Node, context: &Context) -> Result<(Vec<Bound>, Context), Problem> {
        let (mut bounds, mut inner) = (Vec::new(), context.clone());
        for (pattern, set) in node.all("quantifier_bound").flat_map(|bound| patterns(bound)) {
            let (binder, value) = self.binder(pattern.place);
            bounds.push((binder, self.expand(set, context)?));
            inner = bind(pattern, value, &inner);
        }
        if bounds.len() > MAX_NESTING {
            return Err(node.problem(format!("too many bound names: the limit is {MAX_NESTING}")));
        }
        Ok((bounds, inner))
    }

    fn arguments(&mut self, nodes: &[&Node], context: &Context) -> Result<Vec<Entry>, Problem> {
        let each = |node: &&Node| match (node.kind, self.lookup(&node.text, context)) {
            ("lambda", _) => Ok(Entry::Operator((*node).clone(), context.clone())),
            ("identifier_ref", Some(Entry::Operator(operator, home))) if !parameters(&operator).is_empty() => {
                Ok(Entry::Operator(operator, home))
            }
            _ => self.expand(node, context).map(Entry::Expr),
        };
        nodes.iter().map(each).collect()
    }

    pub fn call(&mut self, name: &str, args: Vec<Entry>, place: Place, context: &Context) -> Result<Expr, Problem> {
        let values: Vec<_> =
            args.iter().filter_map(|arg| if let Entry::Expr(e) = arg { Some(e.clone()) } else { None }).collect();
        let takes = |count: usize| match args.len() {
            given if given == count => Ok(()),
            given => Err(Problem::new(place, format!("`{name}` takes {count} arguments, and is given {given}"))),
        };
        // The argument of a macro is read where the macro uses it.
        let from = |home: &Context| Context { variables: context.variables.clone(), ..home.clone() };
        let Some(entry) = self.lookup(name, context) else {
            return standard(name, values, place).ok_or_else(|| self.unknown(name, place, context.table));
        };
        let body = match entry {
            Entry::Expr(expr) => {
                takes(0)?;
                let variable = expr.target(false).filter(|_| context.locals.get(&name.to_owned()).is_none());
                let expr = variable.and_then(|variable| context.variables.get(&variable)).unwrap_or(&expr);
                return Ok(if expr.args.is_empty() { Expr::new(expr.op.clone(), [], place) } else { expr.clone() });
            }
            Entry::Alias(other, at) => {
                return self.once(name, at, place, |m| m.call(&other, args, at, &Context::default()));
            }
            Entry::Text(node, home) if node.kind == "identifier_ref" => {
                return self.limited(place, |m| m.call(&node.text, args, node.place, &from(&home)));
            }
            Entry::Text(node, home) if node.kind != "lambda" => {
                takes(0)?;
                return self.expand(&node, &from(&home));
            }
            Entry::Operator(node, home) | Entry::Text(node, home) => {
                let names = parameters(&node);
                takes(names.len())?;
                let inner = names.into_iter().zip(args).fold(home, |inner, (name, arg)| inner.with(name, arg));
                let body =
                    if node.kind == "function_definition" { &node } else { node.parts().pop().expect("it has a body") };
                self.once(name, node.place, place, |m| m.expand(body, &inner))?
            }
            Entry::Translated(algorithm, part) => {
                takes(algorithm.arity(&part))?;
                let at = algorithm.place_of(&part);
                self.once(name, at, place, |m| m.translate(&algorithm, &part, values.first()))?
            }
            Entry::Instance(_) => {
                return Err(Problem::new(place, format!("`{name}` is an instance: write `{name}!Name`")));
            }
            Entry::Unusable(problem) => return Err(problem),
        };
        Ok(if body.level == Level::Action { body.with(Op::Named(name.into()), values) } else { body })
    }

    /// Expands the definition at `home`, unless that is under way already.
    fn once(
        &mut self,
        name: &str,
        home: Place,
        place: Place,
        step: impl FnOnce(&mut Self) -> Result<Expr, Problem>,
    ) -> Result<Expr, Problem> {
        // A higher-order operator may be applied inside its own argument, but not without end.
        const REPEATS: usize = 4;
        if self.expanding.iter().filter(|&&other| other == home).count() >= REPEATS {
            return Err(recursive(name, place));
        }
        self.expanding.push(home);
        let result = self.limited(place, step);
        self.expanding.pop();
        result
    }

    fn operator(&mut self, symbol: &Node, operands: &[&Node], node: &Node, context: &Context) -> Result<Expr, Problem> {
        let place = node.place;
        let symbol_of = |node: &Node| node.fields("symbol").next().map_or("", |symbol| symbol.kind);
        // The grammar gives these one precedence and reads them from the left. SANY does not.
        let clash = |family: &[&str]| [symbol.kind, symbol_of(operands[0])].iter().all(|kind| family.contains(kind));
        let mixed = symbol.kind != symbol_of(operands[0]) && operands.len() == 2;
        if mixed && (clash(&["land", "lor"]) || clash(&["cup", "cap", "setminus"]) || clash(&["times", "powerset"])) {
            return Err(symbol.problem("it is not clear which operator binds tighter here").help("add parentheses"));
        }
        let mut args = self.each(operands, context)?;
        if self.lookup(&symbol.name(), context).is_some() {
            return self.call(&symbol.name(), args.into_iter().map(Entry::Expr).collect(), place, context);
        }
        if matches!(symbol.kind, "gt" | "geq" | "supseteq" | "supset") {
            args.reverse();
        }
        let make = |op| Expr::new(op, args.clone(), place);
        let not = |expr: Expr| expr.with(Op::Not, []);
        if matches!(symbol.kind, "prime" | "unchanged") && args[0].level > Level::State {
            return Err(node.problem("this is primed twice"));
        }
        Ok(match symbol.kind {
            "lnot" => make(Op::Not),
            "land" => make(Op::And),
            "lor" => make(Op::Or),
            "implies" => make(Op::Implies),
            "iff" | "equiv" if args.iter().any(|arg| arg.level == Level::Temporal) => {
                make(Op::Implies).with(Op::And, [args[1].with(Op::Implies, [args[0].clone()])])
            }
            "eq" | "iff" | "equiv" => make(Op::Eq),
            "neq" => not(make(Op::Eq)),
            "lt" | "gt" => make(Op::Less),
            "leq" | "geq" => make(Op::AtMost),
            "in" => make(Op::In),
            "notin" => not(make(Op::In)),
            "subseteq" | "supseteq" => make(Op::Subset),
            "subset" | "supset" => make(Op::Subset).with(Op::And, [not(make(Op::Eq))]),
            "cup" => make(Op::Union),
            "cap" => make(Op::Intersection),
            "setminus" => make(Op::Difference),
            "union" => make(Op::Flatten),
            "powerset" => make(Op::Powerset),
            "domain" => make(Op::Domain),
            "dots_2" => make(Op::Range),
            "plus" => make(Op::Plus),
            "minus" => make(Op::Minus),
            "negative" => Expr::literal(Value::Int(0), place).with(Op::Minus, args),
            "mul" => make(Op::Times),
            "div" => make(Op::Div),
            "mod" => make(Op::Mod),
            "pow" => make(Op::Power),
            "compose" => make(Op::Merge),
            "map_to" => {
                let domain = args[0].with(Op::Enumeration, []);
                Expr::new(Op::Function(self.binder(place).0), [domain, args[1].clone()], place)
            }
            "times" if symbol_of(operands[0]) == "times" => product([&args[0].args[..], &args[1..]].concat(), place),
            "times" => product(args, place),
            "prime" => make(Op::Prime),
            "unchanged" => args[0].unchanged(),
            "always" => make(Op::Always),
            "eventually" => make(Op::Eventually),
            "leads_to" => args[0].with(Op::Implies, [args[1].with(Op::Eventually, [])]).with(Op::Always, []),
            other => {
                let help = match other {
                    "enabled" => "write out the action's guard",
                    "slash" => "use `\\div`",
                    _ => "say it with integers, sets and functions",
                };
                let text = &self.files[place.file].text[symbol.place.span()];
                return Err(symbol.problem(format!("`{text}` is not supported")).help(help));
            }
        })
    }
}

fn recursive(name: &str, place: Place) -> Problem {
    Problem::new(place, format!("`{name}` is defined by recursion, which is not supported"))
        .help("use a quantifier, a set comprehension or Cardinality")
}

/// An operator of the standard modules.
fn standard(name: &str, args: Vec<Expr>, place: Place) -> Option<Expr> {
    Some(match (name, &args[..]) {
        ("Cardinality", [_]) => Expr::new(Op::Cardinality, args, place),
        ("IsFiniteSet", [_]) => Expr::new(Op::IsFinite, args, place),
        ("Len", [tuple]) => tuple.with(Op::Domain, []).with(Op::Cardinality, []),
        ("Print", [_, value]) => value.clone(),
        ("PrintT", [_]) => Expr::literal(Value::Bool(true), place),
        ("Assert", [claim, _]) => assertion(claim, Expr::literal(Value::Bool(true), place)),
        _ => return None,
    })
}

pub fn assertion(claim: &Expr, then: Expr) -> Expr {
    claim.with(Op::If, [then, Expr::new(Op::Undefined("this assertion fails"), [], claim.place)])
}

fn product(sets: Vec<Expr>, place: Place) -> Expr {
    Expr::new(Op::Tables((1..).map(Value::Int).take(sets.len()).collect()), sets, place)
}

fn parameters(operator: &Node) -> Vec<String> {
    match operator.kind {
        "lambda" => operator.all("identifier").map(|name| name.name()).collect(),
        _ => operator.fields("parameter").map(|name| name.name()).collect(),
    }
}

/// Each name or tuple of names in `x, y \in S`, with the set.
fn patterns(bound: &Node) -> Vec<(&Node, &Node)> {
    let mut parts = bound.parts();
    let set = parts.pop().expect("a bound has a set");
    parts.into_iter().map(|pattern| (pattern, set)).collect()
}

fn bind(pattern: &Node, value: Expr, context: &Context) -> Context {
    match pattern.kind {
        "tuple_of_identifiers" => bind_items(pattern.parts().into_iter(), &value, context),
        _ => context.with(pattern.name(), Entry::Expr(value)),
    }
}

fn bind_items<'a>(patterns: impl Iterator<Item = &'a Node>, tuple: &Expr, context: &Context) -> Context {
    let item = |i| tuple.with(Op::Apply, [Expr::literal(Value::Int(i), tuple.place)]);
    patterns.zip(1..).fold(context.clone(), |inner, (pattern, i)| bind(pattern, item(i), &inner))
}

fn is_outside(name: &Node, test: &Node) -> bool {
    matches!(test.parts()[..], [left, symbol, _] if symbol.kind == "notin" && left.text == name.text)
}

fn unescape(quoted: &str) -> String {
    let mut chars = quoted.get(1..quoted.len().saturating_sub(1)).unwrap_or("").chars();
    let next = || match chars.next()? {
        '\\' => chars.next().map(|c| "ntrf".find(c).map_or(c, |i| ['\n', '\t', '\r', '\x0c'][i])),
        c => Some(c),
    };
    std::iter::from_fn(next).collect()
}
