//! Resolves the names in an expression, and writes its many forms with few.

use super::program::{Head, Meaning, Resolver, Term};
use super::table::SymbolId;
use super::{levels, standard};
use crate::lang::tla::expr::Op;
use crate::lang::tla::problem::{Place, Problem};
use crate::lang::tla::text::syntax::{Binding, Bound, Declaration, Form, MAX_NESTING, Name, Node};
use crate::lang::tla::value::Value;
use crate::source::count;
use std::rc::Rc;

type Resolved = Result<Rc<Term>, Problem>;

/// `x`, or `<<x, y>>`, with the set that it ranges over.
struct Pattern<'a> {
    names: &'a [Name],
    is_tuple: bool,
    set: Option<Rc<Term>>,
}

fn positions(count: usize) -> Vec<Value> {
    (1..).map(Value::Int).take(count).collect()
}

/// Refuses a form that would be nested too deeply once it is written with few.
fn check_length(count: usize, what: &str, place: Place) -> Result<(), Problem> {
    if count > MAX_NESTING {
        Err(place.problem(format!("there are too many {what}: the limit is {MAX_NESTING}")))
    } else {
        Ok(())
    }
}

impl Resolver {
    fn make(&self, head: Head, args: impl IntoIterator<Item = Rc<Term>>, place: Place) -> Resolved {
        let args: Vec<_> = args.into_iter().collect();
        let level = levels::of(&self.program, &head, &args).map_err(|message| place.problem(message))?;
        Ok(Rc::new(Term { head, args, place, level }))
    }

    fn literal(&self, value: Value, place: Place) -> Resolved {
        self.make(Head::Op(Op::Literal(value)), [], place)
    }

    fn terms(&mut self, nodes: &[Node]) -> Result<Vec<Rc<Term>>, Problem> {
        nodes.iter().map(|node| self.term(node)).collect()
    }

    pub(super) fn term(&mut self, node: &Node) -> Resolved {
        let (args, place) = (&node.args[..], node.place);
        let unsupported = |message: &str, help: &str| Head::Unsupported(place.problem(message).help(help));
        let head = match &node.form {
            Form::Use(name) => return self.application(name, args, place),
            Form::Parentheses => return self.term(&args[0]),
            Form::Case => return self.case(args, place),
            Form::Record(names) => return self.record(Op::Table, names, node),
            Form::Records(names) => return self.record(Op::Tables, names, node),
            Form::Except(lengths) => return self.except(lengths, node),
            Form::Binding(binding, bounds) => return self.binding(*binding, bounds, node),
            Form::Sequent(declared) => return self.sequent(declared, node),
            Form::Let(units) => return self.scoped(|this| this.definitions(units).and_then(|()| this.term(&args[0]))),
            Form::Symbol(_) | Form::Lambda(_) => {
                return Err(place.problem("a value must stand here, and not an operator"));
            }
            Form::OldValue => {
                Head::Apply(self.here.old_value.ok_or_else(|| place.problem("`@` has a meaning only in an EXCEPT"))?)
            }
            Form::Number(digits) => match digits.parse() {
                Ok(number) => Head::Op(Op::Literal(Value::Int(number))),
                Err(_) if digits.contains('.') => unsupported("real numbers are not supported", "use integers"),
                Err(_) => Head::Mistake(place.problem("this number is too large")),
            },
            Form::Text(text) => Head::Op(Op::Literal(Value::text(text))),
            Form::Selection => return self.make(part_of_a_definition(place), [], place),
            Form::Part(name, positions) => {
                match self.find(&name.text).map(|id| self.part(id, positions)).transpose()? {
                    Some(Some(id)) => Head::Apply(id),
                    _ => part_of_a_definition(place),
                }
            }
            Form::All => Head::Op(Op::And),
            Form::Any => Head::Op(Op::Or),
            Form::Set => Head::Op(Op::Enumeration),
            Form::Tuple => Head::Op(Op::Table(positions(args.len()))),
            Form::If => Head::Op(Op::If),
            Form::Functions => Head::Op(Op::Functions),
            Form::Apply => Head::Op(Op::Apply),
            Form::MayStutter => Head::Op(Op::Stuttering),
            Form::MustChange => Head::MustChange,
            &Form::Fair { strong } => Head::Op(Op::Fair { strong }),
        };
        let args = self.terms(args)?;
        self.make(head, args, place)
    }

    /// A symbol for an item of a list, or an argument of an operator, in a definition that has no parameters.
    fn part(&mut self, id: SymbolId, positions: &[usize]) -> Result<Option<SymbolId>, Problem> {
        let has_parts = |term: &Term| matches!(term.head, Head::Op(Op::And | Op::Or) | Head::Apply(_));
        let meaning = match self.program[id].meaning.clone() {
            _ if !self.program[id].parameters.is_empty() => None,
            Meaning::Defined(parameters, body) => (positions.iter())
                .try_fold(body, |term, at| term.args.get(at - 1).filter(|_| has_parts(&term)).cloned())
                .filter(|part| !matches!(part.head, Head::Operator(_)))
                .map(|part| Meaning::Defined(parameters, part)),
            Meaning::Instantiated(instance, inner) => {
                self.part(inner, positions)?.map(|part| Meaning::Instantiated(instance, part))
            }
            _ => None,
        };
        let text: String = positions.iter().map(|at| format!("!{at}")).collect();
        let name = Name::new(&format!("{}{text}", self.program[id].name.text), self.program[id].name.place);
        let part = meaning.map(|meaning| self.symbol(&name, Vec::new(), meaning)).transpose()?;
        part.iter().for_each(|part| self.program.symbols[part.0].is_nested = self.program[id].is_nested);
        Ok(part)
    }

    /// The symbol for a use of a name, or else what to say if the use is ever expanded.
    fn meaning_of(&mut self, name: &Name) -> Result<Result<SymbolId, Head>, Problem> {
        if let Some(id) = self.find(&name.text) {
            if matches!(self.program[self.program.original(id)].meaning, Meaning::Instance) {
                return Err(name.place.problem(format!("`{0}` is an instance: write `{0}!Name`", name.text)));
            }
            return Ok(Ok(id));
        }
        let mut prefixes = name.text.match_indices('!').filter_map(|(at, _)| self.find(&name.text[..at]));
        if prefixes.any(|id| matches!(self.program[self.program.original(id)].meaning, Meaning::Defined(..))) {
            return Ok(Err(part_of_a_definition(name.place)));
        }
        let unread = self.here.names.unread.clone();
        if !unread.is_empty()
            && unread.iter().all(|module| standard::is_library(module))
            && let Some(id) = self.helper(name, &unread)?
        {
            return Ok(Ok(id));
        }
        match standard::home(&name.text) {
            _ if unread.is_empty() => Err(self.undefined(name)),
            // A library can only pass on the standard meaning. A module that is missing could give any.
            Some(home) if unread.iter().all(|module| standard::is_library(module)) => {
                let found = self.load(&Name::new(home, name.place))?.exports.get(&name.text);
                found.map(Ok).ok_or_else(|| self.undefined(name))
            }
            _ => {
                let message = format!("`{}` is not defined, or is an operator that tav does not support", name.text);
                let problem = name.place.problem(message).help("define it with sets, functions and Cardinality");
                let is_library = unread.iter().all(|module| standard::is_library(module));
                Ok(Err(if is_library { Head::Unsupported } else { Head::Mistake }(
                    self.here.names.advise(&name.text, problem),
                )))
            }
        }
    }

    fn application(&mut self, name: &Name, nodes: &[Node], place: Place) -> Resolved {
        let id = match self.meaning_of(name)? {
            Ok(id) => id,
            Err(unsupported) => return self.make(unsupported, [], place),
        };
        let arities =
            if &*name.text == "\\X" { vec![0; nodes.len().max(2)] } else { self.program[id].parameters.clone() };
        if arities.len() != nodes.len() {
            let takes = count(arities.len(), "argument", "arguments");
            return Err(place.problem(format!("`{}` takes {takes}, and is given {}", name.text, nodes.len())));
        }
        let args =
            nodes.iter().zip(arities).map(|(node, arity)| self.argument(node, arity)).collect::<Result<Vec<_>, _>>()?;
        self.make(Head::Apply(id), args, place)
    }

    /// What is given for a parameter that takes `arity` arguments itself.
    pub(super) fn argument(&mut self, node: &Node, arity: usize) -> Resolved {
        let found = match &node.form {
            _ if arity == 0 => return self.term(node),
            Form::Use(name) | Form::Symbol(name) if node.args.is_empty() => match self.meaning_of(name)? {
                Ok(id) => Some(id),
                Err(unsupported) => return self.make(unsupported, [], node.place),
            },
            Form::Lambda(names) => {
                let parameters: Vec<_> =
                    names.iter().map(|name| Declaration { name: name.clone(), arity: 0 }).collect();
                Some(self.scoped(|this| this.operator(&Name::new("LAMBDA", node.place), &parameters, &node.args[0]))?)
            }
            _ => None,
        };
        match found.filter(|&id| self.program[id].parameters == vec![0; arity]) {
            Some(id) => self.make(Head::Operator(id), [], node.place),
            None => {
                Err(node.place.problem(format!("an operator of {} must stand here", count(arity, "value", "values"))))
            }
        }
    }

    /// TLC takes the first arm that applies.
    fn case(&mut self, nodes: &[Node], place: Place) -> Resolved {
        check_length(nodes.len() / 2, "arms", place)?;
        let mut parts = self.terms(nodes)?;
        let other = if parts.len() % 2 == 1 { parts.pop() } else { None };
        let other = other.map_or_else(|| self.make(Head::Op(Op::Undefined("no case applies")), [], place), Ok)?;
        parts
            .chunks(2)
            .try_rfold(other, |rest, arm| self.make(Head::Op(Op::If), arm.iter().cloned().chain([rest]), place))
    }

    fn record(&mut self, op: fn(Vec<Value>) -> Op, names: &[Name], node: &Node) -> Resolved {
        let mut fields: Vec<_> = names.iter().zip(self.terms(&node.args)?).collect();
        fields.sort_by(|a, b| a.0.text.cmp(&b.0.text));
        if let Some([_, (name, _)]) = fields.windows(2).find(|pair| pair[0].0.text == pair[1].0.text) {
            return Err(name.place.problem(format!("the field {} is given twice", name.text)));
        }
        let keys = fields.iter().map(|(name, _)| Value::text(&name.text)).collect();
        self.make(Head::Op(op(keys)), fields.into_iter().map(|(_, value)| value), node.place)
    }

    fn except(&mut self, lengths: &[usize], node: &Node) -> Resolved {
        check_length(lengths.iter().sum(), "keys", node.place)?;
        let (mut function, mut rest) = (self.term(&node.args[0])?, &node.args[1..]);
        for &length in lengths {
            let keys = self.terms(&rest[..length])?;
            function = self.changed(function, &keys, &rest[length])?;
            rest = &rest[length + 1..];
        }
        Ok(function)
    }

    /// `[function EXCEPT !keys = value]`, one key at a time.
    fn changed(&mut self, function: Rc<Term>, keys: &[Rc<Term>], value: &Node) -> Resolved {
        let place = keys[0].place;
        let old = self.scoped(|this| this.symbol(&Name::new("@", place), Vec::new(), Meaning::Bound))?;
        let new = if keys.len() > 1 {
            self.changed(self.make(Head::Apply(old), [], place)?, &keys[1..], value)
        } else {
            let outer = self.here.old_value.replace(old);
            let new = self.term(value);
            self.here.old_value = outer;
            new
        };
        self.make(Head::Bind(Op::Except, old), [function, keys[0].clone(), new?], place)
    }

    fn binding(&mut self, binding: Binding, bounds: &[Bound], node: &Node) -> Resolved {
        let (place, (body, sets)) = (node.place, node.args.split_last().expect("there is a body"));
        // No set can mention the names that are bound beside it.
        let sets = self.terms(sets)?;
        let mut patterns = Vec::new();
        for (index, Bound { names, is_tuple }) in bounds.iter().enumerate() {
            let each = names.chunks(if *is_tuple { names.len() } else { 1 });
            patterns.extend(each.map(|names| Pattern { names, is_tuple: *is_tuple, set: sets.get(index).cloned() }));
        }
        check_length(patterns.len(), "bound names", place)?;
        self.scoped(|this| {
            if binding == Binding::Function && patterns.len() > 1 {
                return this.function_of_tuples(&patterns, body, place);
            }
            let symbols = patterns.iter().map(|pattern| this.bind(pattern)).collect::<Result<Vec<_>, _>>()?;
            let mut term = this.term(body)?;
            for (index, (pattern, &symbol)) in patterns.iter().zip(&symbols).enumerate().rev() {
                let Some(set) = pattern.set.clone() else { return this.unbounded(binding, symbol, term, place) };
                let op = match binding {
                    Binding::Exists | Binding::Temporal => Op::Exists,
                    Binding::Forall => Op::Forall,
                    Binding::Choose => Op::Choose,
                    Binding::Filter => Op::Filter,
                    Binding::Image => Op::Image,
                    Binding::Function => Op::Function,
                };
                term = this.make(Head::Bind(op, symbol), [set, term], place)?;
                if binding == Binding::Image && index + 1 < patterns.len() {
                    term = this.make(Head::Op(Op::Flatten), [term], place)?;
                }
            }
            Ok(term)
        })
    }

    /// `[x \in S, y \in T |-> e]` is a function on `S \X T`.
    fn function_of_tuples(&mut self, patterns: &[Pattern], body: &Node, place: Place) -> Resolved {
        let tuple = self.symbol(&Name::new("<<>>", place), Vec::new(), Meaning::Bound)?;
        let whole = self.make(Head::Apply(tuple), [], place)?;
        for (index, pattern) in patterns.iter().enumerate() {
            self.name_parts(pattern, self.item(&whole, index)?)?;
        }
        let sets = patterns.iter().filter_map(|pattern| pattern.set.clone());
        let domain = self.make(Head::Op(Op::Tables(positions(patterns.len()))), sets, place)?;
        let body = self.term(body)?;
        self.make(Head::Bind(Op::Function, tuple), [domain, body], place)
    }

    /// The symbol that a quantifier binds. The names of the pattern come into scope.
    fn bind(&mut self, pattern: &Pattern) -> Result<SymbolId, Problem> {
        let symbol = self.symbol(&pattern.names[0], Vec::new(), Meaning::Bound)?;
        if !pattern.is_tuple {
            return self.introduce(symbol);
        }
        self.name_parts(pattern, self.make(Head::Apply(symbol), [], pattern.names[0].place)?)?;
        Ok(symbol)
    }

    fn item(&self, tuple: &Rc<Term>, index: usize) -> Resolved {
        let key = self.literal(Value::Int(index as i64 + 1), tuple.place)?;
        self.make(Head::Op(Op::Apply), [tuple.clone(), key], tuple.place)
    }

    /// Defines the names of a pattern as the parts of `value`.
    fn name_parts(&mut self, pattern: &Pattern, value: Rc<Term>) -> Result<(), Problem> {
        for (index, name) in pattern.names.iter().enumerate() {
            let part = if pattern.is_tuple { self.item(&value, index)? } else { value.clone() };
            let symbol = self.symbol(name, Vec::new(), Meaning::Defined(Rc::new([]), part))?;
            self.introduce(symbol)?;
        }
        Ok(())
    }

    /// Of the quantifiers with no bound, only `CHOOSE v : v \notin S` can be read.
    fn unbounded(&self, binding: Binding, symbol: SymbolId, body: Rc<Term>, place: Place) -> Resolved {
        let applies = |term: &Term, id| matches!(term.head, Head::Apply(other) if Some(other) == id);
        if binding != Binding::Choose
            || !applies(&body, self.program.language.get("\\notin"))
            || !applies(&body.args[0], Some(symbol))
        {
            let problem = place.problem("this quantifier has no bound").help("write `x \\in S` with a finite set S");
            return self.make(Head::Unsupported(problem), [body], place);
        }
        let set = body.args[1].clone();
        if self.mentions_bound(&set, symbol) {
            return self.make(Head::Unsupported(super::program::not_one_set(set.place)), [set], place);
        }
        self.make(Head::Outside, [set], place)
    }

    /// Whether the term may depend on `last`, or on a name that was bound before it.
    fn mentions_bound(&self, term: &Term, last: SymbolId) -> bool {
        matches!(term.head, Head::Apply(id) | Head::Operator(id) if id <= last && self.program[id].is_nested)
            || term.args.iter().any(|arg| self.mentions_bound(arg, last))
    }

    fn sequent(&mut self, declared: &[(usize, Declaration)], node: &Node) -> Resolved {
        self.scoped(|this| {
            for (index, part) in node.args.iter().enumerate() {
                for (_, declaration) in declared.iter().filter(|(before, _)| *before == index) {
                    this.parameters(std::slice::from_ref(declaration))?;
                }
                this.term(part)?;
            }
            this.make(Head::Unsupported(node.place.problem("ASSUME ... PROVE is not a formula")), [], node.place)
        })
    }
}

fn part_of_a_definition(place: Place) -> Head {
    Head::Unsupported(
        place.problem("this part of a definition cannot be named with `!`").help("give it a definition of its own"),
    )
}
