//! Holds the imports of `src/` to the layout in docs/architecture.md.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use syn::{Item, UseTree, Visibility};

/// A layer uses only those before it.
const LAYERS: [&str; 16] = [
    "source",
    "logic",
    "smt",
    "automaton",
    "system",
    "lang",
    "lower",
    "kernel",
    "engine",
    "check",
    "synth",
    "report",
    "proof",
    "lsp",
    "cli",
    "internals",
];

/// What a part must not use, though it comes earlier. These keep a checker apart from what it checks.
const FORBIDDEN: [(&str, &[&str]); 8] = [
    ("automaton", &["smt"]),
    ("system", &["smt", "automaton"]),
    ("system::eval", &["system::ground"]),
    ("system::replay", &["system::ground"]),
    ("lang", &["smt", "system::ground"]),
    ("lang::tla::concrete", &["lang::tla::symbolic"]),
    ("kernel", &["smt::solver", "smt::core", "automaton::run", "logic::search", "system", "lang", "lower"]),
    ("engine", &["system", "lang", "lower"]),
];

type Name = Vec<String>;

#[derive(Default)]
struct Module {
    /// Every path that it writes, but for its tests and what it only passes on.
    paths: Vec<Name>,
    /// The path of each name that it imports.
    imports: BTreeMap<String, Name>,
}

fn flatten(tree: &UseTree, prefix: &[String], found: &mut Vec<(String, Name)>) {
    let with = |segment: &syn::Ident| {
        if segment == "self" { prefix.to_vec() } else { [prefix, &[segment.to_string()]].concat() }
    };
    match tree {
        UseTree::Path(path) => flatten(&path.tree, &with(&path.ident), found),
        UseTree::Name(name) => found.push((with(&name.ident).pop().unwrap(), with(&name.ident))),
        UseTree::Rename(rename) => found.push((rename.rename.to_string(), with(&rename.ident))),
        UseTree::Glob(_) => found.push(("*".into(), prefix.to_vec())),
        UseTree::Group(group) => group.items.iter().for_each(|item| flatten(item, prefix, found)),
    }
}

/// Finds each `a::b::c` among the tokens, also in the arguments of macros.
fn written_paths(tokens: TokenStream, found: &mut Vec<Name>) {
    let (mut path, mut colons) = (Name::new(), 0);
    for token in tokens.into_iter().map(Some).chain([None]) {
        match token {
            Some(TokenTree::Punct(punct)) if punct.as_char() == ':' => colons += 1,
            Some(TokenTree::Ident(word)) if std::mem::take(&mut colons) == 2 => path.push(word.to_string()),
            other => {
                found.extend(Some(std::mem::take(&mut path)).filter(|path| path.len() > 1));
                colons = 0;
                match other {
                    Some(TokenTree::Ident(word)) => path.push(word.to_string()),
                    Some(TokenTree::Group(group)) => written_paths(group.stream(), found),
                    _ => {}
                }
            }
        }
    }
}

fn parse(text: &str) -> Module {
    let (mut module, text) = (Module::default(), text.split("#[cfg(test)]\nmod tests {").next().unwrap());
    for item in syn::parse_file(text).unwrap().items {
        if let Item::Use(item) = item {
            let mut names = Vec::new();
            flatten(&item.tree, &[], &mut names);
            module.paths.extend(
                names.iter().filter(|_| matches!(item.vis, Visibility::Inherited)).map(|(_, path)| path.clone()),
            );
            module.imports.extend(names);
        }
    }
    let mut is_in_use = false;
    let outside_uses = text.parse::<TokenStream>().unwrap().into_iter().filter(|token| {
        is_in_use = (is_in_use && token.to_string() != ";") || matches!(token, TokenTree::Ident(word) if word == "use");
        !is_in_use
    });
    written_paths(outside_uses.collect(), &mut module.paths);
    module
}

struct Crate(BTreeMap<Name, Module>);

impl Crate {
    /// The module that defines what a path names, or the name of another crate.
    fn definer(&self, from: &[String], path: &[String]) -> Name {
        let mut at = from.to_vec();
        for (index, segment) in path.iter().enumerate() {
            let (inner, import) = ([&at[..], std::slice::from_ref(segment)].concat(), self.0[&at].imports.get(segment));
            match (segment.as_str(), import.filter(|import| import.len() > 1)) {
                ("crate", _) => at.clear(),
                ("super", _) => drop(at.pop()),
                ("self", _) => {}
                _ if self.0.contains_key(&inner) => at = inner,
                (_, Some(import)) if import[0] != *segment => {
                    return self.definer(&at, &[import, &path[index + 1..]].concat());
                }
                _ if index == 0 => return vec![format!("::{segment}")],
                _ => break,
            }
        }
        at
    }

    fn faults(&self) -> Vec<String> {
        let uses = self
            .0
            .iter()
            .flat_map(|(name, module)| module.paths.iter().map(move |path| (name, self.definer(name, path))));
        let uses: BTreeSet<(&Name, Name)> =
            uses.filter(|(from, to)| !from.is_empty() && !to.is_empty() && *from != to).collect();
        let is_in = |name: &Name, part: &str| name.starts_with(&part.split("::").map(String::from).collect::<Vec<_>>());
        let rank = |name: &Name| LAYERS.iter().position(|layer| *layer == name[0]);
        let (mut faults, mut siblings) = (Vec::new(), Vec::new());
        for (from, to) in &uses {
            let is_forbidden =
                |(part, others): &(&str, &[&str])| is_in(from, part) && others.iter().any(|other| is_in(to, other));
            let is_z3 = to[0].starts_with("::z3") && from[0] != "smt";
            if rank(from).is_none() || rank(to) > rank(from) || is_z3 || FORBIDDEN.iter().any(is_forbidden) {
                faults.push(format!("{} uses {}", from.join("::"), to.join("::")));
            }
            // Within their common folder, each of the two is a file, a subfolder, or that folder's own `mod.rs`.
            let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
            siblings.push([from, to].map(|name| name[..name.len().min(shared + 1)].join("::")));
        }
        let graph: DiGraphMap<&str, ()> = siblings.iter().map(|[from, to]| (from.as_str(), to.as_str())).collect();
        for mut circle in kosaraju_scc(&graph).into_iter().filter(|nodes| nodes.len() > 1) {
            circle.sort_unstable();
            faults.push(format!("a circle: {}", circle.join(", ")));
        }
        faults
    }
}

fn read(path: &Path, name: Name, modules: &mut BTreeMap<Name, Module>) {
    for entry in path.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let stem = entry.file_stem().unwrap().to_str().unwrap();
        let inner = if matches!(stem, "mod" | "lib") { name.clone() } else { [&name[..], &[stem.into()]].concat() };
        match stem {
            "tests" | "main" => {}
            _ if entry.is_dir() => read(&entry, inner, modules),
            _ if entry.extension().is_some_and(|it| it == "rs") => {
                modules.insert(inner, parse(&std::fs::read_to_string(&entry).unwrap().replace("\r\n", "\n")));
            }
            _ => {}
        }
    }
}

#[test]
fn the_source_keeps_to_the_layout() {
    let mut modules = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Name::new(), &mut modules);
    assert!(LAYERS.iter().all(|layer| modules.contains_key(&vec![layer.to_string()])));
    assert_eq!(Crate(modules).faults(), [""; 0]);
}

#[test]
fn each_way_to_break_it_is_found() {
    let files = [
        ("", ""),
        ("smt", "pub use solver::Solver;"),
        ("smt::solver", "use z3::Context;"),
        ("kernel", ""),
        ("kernel::a", "use crate::smt::{Solver as S};"),
        ("kernel::b", "fn f() { assert!(crate::engine::g()); z3::h(); }"),
        ("engine", "fn g() { inner::f() }"),
        ("engine::inner", "use super::g;"),
        ("check", ""),
        ("check::x", "pub use super::y::one::A;"),
        ("check::x::one", "use crate::check::y::one::A;"),
        ("check::x::two", ""),
        ("check::y", ""),
        ("check::y::one", ""),
        ("check::y::two", "use crate::check::x::two::*;"),
    ];
    let name = |name: &str| name.split("::").filter(|part| !part.is_empty()).map(String::from).collect();
    let expected = [
        "a circle: check::x, check::y",
        "a circle: engine, engine::inner",
        "kernel::a uses smt::solver",
        "kernel::b uses ::z3",
        "kernel::b uses engine",
    ];
    let mut faults = Crate(files.into_iter().map(|(path, text)| (name(path), parse(text))).collect()).faults();
    faults.sort();
    assert_eq!(faults, expected);
}
