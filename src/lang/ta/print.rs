//! An automaton as .ta text, in ByMC's dialect.

use crate::automaton::{Automaton, Cond, Ltl, Rule, Symbols, Update};
use crate::logic::Role;
use crate::source::printable;

pub fn print(automaton: &Automaton) -> String {
    let (symbols, mut names) = (&automaton.symbols, automaton.properties.iter().map(|property| &property.name));
    if symbols.params.iter().chain(&symbols.unknowns).all(|name| is_variable(name)) && names.all(|name| is_name(name)) {
        return print_as_it_is(automaton);
    }
    let mut renamed = automaton.clone();
    let Symbols { params, unknowns, state, .. } = &mut renamed.symbols;
    respell(
        params.iter_mut().chain(unknowns).chain(&mut state.counters).chain(&mut state.locations).collect(),
        is_variable,
    );
    respell(renamed.properties.iter_mut().map(|property| &mut property.name).collect(), is_name);
    print_as_it_is(&renamed)
}

fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn is_variable(name: &str) -> bool {
    is_name(name) && !matches!(name, "true" | "false")
}

/// Other languages allow names such as `1a` and `I!Safe`. Each gets a new one that no other has.
fn respell(mut names: Vec<&mut String>, is_fine: fn(&str) -> bool) {
    for index in 0..names.len() {
        if !is_fine(names[index]) {
            let mut name = names[index].replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            while !is_fine(&name) || names.iter().any(|other| **other == name) {
                name.insert(0, '_');
            }
            *names[index] = name;
        }
    }
}

fn print_as_it_is(automaton: &Automaton) -> String {
    let symbols = &automaton.symbols;
    let declared =
        [("shared", &symbols.state.counters), ("parameters", &symbols.params), ("unknowns", &symbols.unknowns)];
    // ByMC wants a local variable whose values tell the locations apart.
    let mut local = "pc".to_owned();
    while declared.iter().any(|(_, names)| names.contains(&local)) || symbols.state.locations.contains(&local) {
        local.push('_');
    }
    let mut text = format!("skel {} {{\n  local {local};\n", automaton.name);
    for (word, names) in declared.into_iter().filter(|(_, names)| !names.is_empty()) {
        text += &format!("  {word} {};\n", names.join(", "));
    }
    let mut section = |name: &str, items: Vec<String>| {
        text += &format!("\n  {name} ({}) {{\n", items.len());
        text.extend(items.iter().flat_map(|item| item.lines()).map(|line| format!("    {line}\n")));
        text += "  }\n";
    };
    let statements = |conds: &[Cond]| {
        let lines = conds.iter().flat_map(|cond| symbols.show_conjuncts(cond));
        lines.map(|line| line + ";").collect()
    };
    section("assumptions", statements(&automaton.assumptions));
    section(
        "locations",
        symbols.state.locations.iter().enumerate().map(|(i, name)| format!("{name}: [{i}];")).collect(),
    );
    section("inits", statements(&automaton.inits));
    section("rules", automaton.rules.iter().enumerate().map(|(i, each)| rule(automaton, i, each)).collect());
    let properties = automaton.properties.iter().map(|property| {
        let annotation = match property.role {
            Role::Claim => "",
            Role::ExpectedViolation => "/* @expect violated */\n",
            Role::Witness => "/* @witness */\n",
        };
        format!("{annotation}{}: {};", property.name, formula(automaton, &property.formula))
    });
    section("specifications", properties.collect());
    text + "}\n"
}

/// A long fairness premise gets a line for each of its conditions.
fn formula(automaton: &Automaton, formula: &Ltl) -> String {
    let symbols = &automaton.symbols;
    if let Ltl::Implies(premise, rest) = formula
        && let Ltl::Eventually(premise) = &**premise
        && let Ltl::Always(premise) = &**premise
        && let Some(premise @ Cond::And(_)) = premise.as_cond()
        && premise.conjuncts().len() > 1
    {
        let lines: Vec<_> = symbols.show_conjuncts(&premise).iter().map(|line| format!("({line})")).collect();
        return format!("<>[](\n       {})\n  -> ({})", lines.join("\n    && "), symbols.show_ltl(rest));
    }
    symbols.show_ltl(formula)
}

fn rule(automaton: &Automaton, index: usize, rule: &Rule) -> String {
    let symbols = &automaton.symbols;
    let mut updates = String::new();
    let mut unchanged: Vec<_> = symbols.state.counters.iter().map(|name| Some(name.as_str())).collect();
    for (counter, update) in &rule.updates {
        let name = unchanged[counter.0].take().unwrap_or_default();
        updates += &match update {
            Update::Add(n) => format!(" {name}' == {name} {} {};", if *n < 0 { '-' } else { '+' }, n.abs()),
            Update::Set(value) => format!(" {name}' == {};", symbols.show_term(value)),
        };
    }
    let unchanged: Vec<_> = unchanged.into_iter().flatten().collect();
    if !unchanged.is_empty() {
        updates += &format!(" unchanged({});", unchanged.join(", "));
    }
    // The words "rule:" keep a label from being read as an annotation.
    let comment = |label: &String| {
        let label = printable(label).replace("*/", "* /");
        format!("/* {}{label} */\n", if label.contains('@') { "rule: " } else { "" })
    };
    let (from, to) = (&symbols.state.locations[rule.from.0], &symbols.state.locations[rule.to.0]);
    let (label, guard) = (rule.label.as_ref().map(comment).unwrap_or_default(), symbols.show_cond(&rule.guard));
    let gap = if rule.guard == Cond::TRUE { " " } else { "\n    " };
    format!("{label}{index}: {from} -> {to}{gap}when ({guard}){gap}do {{{updates} }};")
}
