//! Terms and formulas as people write them, in the syntax of .ta expressions.

use super::vars::ConfigVar::{Counter, Location};
use super::vars::{Cond, Derived, Linear, Ltl, Symbols, Var};

/// An atom arranged for reading: what changes on the left, its threshold on the right.
pub struct Comparison {
    pub left: Linear,
    pub relation: &'static str,
    pub right: Linear,
}

impl Symbols {
    pub fn show_var(&self, var: Var) -> String {
        match var {
            Var::State(Location(id)) => self.state.locations[id.0].clone(),
            Var::State(Counter(id)) => self.state.counters[id.0].clone(),
            Var::Param(id) => self.params[id.0].clone(),
            Var::Unknown(id) => self.unknowns[id.0].clone(),
            Var::Derived(id) => match &self.derived[id.0] {
                Derived::Quotient { dividend, divisor } => match self.show_term(dividend) {
                    sum if sum.contains([' ', '-']) => format!("(({sum}) / {divisor})"),
                    single => format!("({single} / {divisor})"),
                },
                Derived::Product { unknown, factor } => {
                    format!("{}*{}", self.unknowns[unknown.0], self.show_var(*factor))
                }
            },
        }
    }

    pub fn show_term(&self, term: &Linear) -> String {
        let scaled = |&(var, c): &(Var, i64)| match c.abs() {
            1 => (c, self.show_var(var)),
            n => (c, format!("{n}*{}", self.show_var(var))),
        };
        let mut parts: Vec<_> = term.terms().iter().map(scaled).collect();
        parts.sort_by_key(|&(c, _)| c < 0);
        let constant = (term.constant(), term.constant().abs().to_string());
        match parts.first() {
            Some(_) if constant.0 == 0 => {}
            Some(&(c, _)) if c < 0 && constant.0 > 0 => parts.insert(0, constant),
            _ => parts.push(constant),
        }
        let signs = |i, c: i64| [["", "-"], [" + ", " - "]][usize::from(i > 0)][usize::from(c < 0)];
        parts.iter().enumerate().flat_map(|(i, (c, text))| [signs(i, *c), text]).collect()
    }

    /// The two sides of `term >= 0`, and whether the left one had to change its sign.
    fn sides(&self, term: &Linear) -> (Linear, Linear, bool) {
        let is_state = |var| self.depends(var, &Var::is_state);
        let has_state = term.vars().any(is_state);
        let subject = |var| !has_state || is_state(var);
        let flipped = !term.terms().iter().any(|&(var, c)| subject(var) && c > 0);
        let term = if flipped { term.negated() } else { term.clone() };
        let on_left = |var| subject(var) && term.coefficient(var) > 0;
        (term.part(on_left), term.part(|var| !on_left(var)).with_constant(term.constant()).negated(), flipped)
    }

    pub fn comparison(&self, term: &Linear) -> Comparison {
        let (left, right, flipped) = self.sides(term);
        let (constant, has_vars) = (right.constant(), right.as_number().is_none());
        let plain_counter = matches!(left.terms(), [(Var::State(Counter(_)), 1), ..]);
        let all_natural = left.vars().all(Var::is_natural);
        let (relation, constant) = match (flipped, constant) {
            (true, 0) if !has_vars && all_natural => ("==", 0),
            (true, -1) if has_vars => ("<", 0),
            (true, _) => ("<=", constant),
            (false, 1) if !has_vars && left.vars().all(|var| matches!(var, Var::State(Location(_)))) => ("!=", 0),
            (false, 1) if has_vars && !plain_counter => (">", 0),
            (false, _) => (">=", constant),
        };
        let right = right.with_constant(constant);
        match relation {
            // `F <= T + 1` reads better than `T >= F - 1`.
            ">=" if has_vars
                && constant < 0
                && right.terms().iter().all(|&(_, c)| c > 0)
                && !left.vars().any(Var::is_state) =>
            {
                Comparison { left: right.with_constant(0), relation: "<=", right: left.with_constant(-constant) }
            }
            _ => Comparison { left, relation, right },
        }
    }

    /// An atom that tests several locations for emptiness becomes one test for each, as ByMC wants.
    fn show_atom(&self, term: &Linear, within: &str) -> String {
        let Comparison { left, relation, right } = self.comparison(term);
        let plain = left.terms().iter().all(|&(var, c)| var.is_state() && c == 1);
        let joint = match relation {
            "==" if plain => " && ",
            "!=" if plain => " || ",
            _ => return format!("{} {relation} {}", self.show_term(&left), self.show_term(&right)),
        };
        let tests: Vec<_> = left.vars().map(|var| format!("{} {relation} 0", self.show_var(var))).collect();
        if tests.len() == 1 || within.is_empty() || within == joint {
            tests.join(joint)
        } else {
            format!("({})", tests.join(joint))
        }
    }

    /// The operands of `&&` or `||`, where two atoms that make an equation are shown as one.
    fn show_parts(&self, parts: &[Cond], joint: &str) -> Vec<String> {
        let (mut shown, mut rest) = (Vec::new(), parts);
        while let [first, others @ ..] = rest {
            rest = others;
            let difference = match (first, others.first()) {
                (Cond::Atom(a), Some(Cond::Atom(b))) if joint == " && " && a.negated() == *b => Some((a.clone(), "==")),
                (Cond::Atom(a), Some(Cond::Atom(b)))
                    if joint == " || " && a.complement().negated() == b.complement() =>
                {
                    Some((a.complement(), "!="))
                }
                _ => None,
            };
            shown.push(match (difference, first) {
                (Some((difference, relation)), _) => {
                    rest = &others[1..];
                    let (left, right, _) = self.sides(&difference);
                    format!("{} {relation} {}", self.show_term(&left), self.show_term(&right))
                }
                (None, Cond::Atom(term)) => self.show_atom(term, joint),
                (None, inner) => match self.show_cond(inner) {
                    text if text.contains("&&") || text.contains("||") => format!("({text})"),
                    text => text,
                },
            });
        }
        shown
    }

    /// Texts whose conjunction is `cond`.
    pub fn show_conjuncts(&self, cond: &Cond) -> Vec<String> {
        match cond {
            Cond::And(parts) => self.show_parts(parts, " && "),
            other => vec![self.show_cond(other)],
        }
    }

    pub fn show_cond(&self, cond: &Cond) -> String {
        match (cond.as_bool(), cond) {
            (Some(truth), _) => truth.to_string(),
            (_, Cond::Atom(term)) => self.show_atom(term, ""),
            (_, Cond::And(parts)) => self.show_parts(parts, " && ").join(" && "),
            (_, Cond::Or(parts)) => self.show_parts(parts, " || ").join(" || "),
        }
    }

    pub fn show_ltl(&self, formula: &Ltl) -> String {
        let is_prefix = |formula: &Ltl| matches!(formula, Ltl::Not(_) | Ltl::Always(_) | Ltl::Eventually(_));
        let operand =
            |inner: &Ltl| if is_prefix(inner) { self.show_ltl(inner) } else { format!("({})", self.show_ltl(inner)) };
        let join = |parts: &[Ltl], joint| parts.iter().map(operand).collect::<Vec<_>>().join(joint);
        match formula {
            Ltl::State(cond) => self.show_cond(cond),
            Ltl::And(parts) | Ltl::Or(parts) if parts.is_empty() => matches!(formula, Ltl::And(_)).to_string(),
            Ltl::And(parts) => join(parts, " && "),
            Ltl::Or(parts) => join(parts, " || "),
            Ltl::Implies(premise, rest) => format!("{} -> {}", operand(premise), operand(rest)),
            Ltl::Not(inner) => format!("!{}", operand(inner)),
            Ltl::Always(inner) => format!("[]{}", operand(inner)),
            Ltl::Eventually(inner) => format!("<>{}", operand(inner)),
        }
    }
}

/// The start of a formula's text, short enough for a message.
pub fn abridged(text: &str) -> String {
    match text.char_indices().nth(160) {
        Some((end, _)) => format!("{} ...", text[..end].rsplit_once(' ').map_or(&text[..end], |(start, _)| start)),
        None => text.to_owned(),
    }
}
