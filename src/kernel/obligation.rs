//! The queries that a proof consists of, derived from an automaton and its certificate with no search.

use super::certificate::Certificate;
use super::encode::Encoding;
use super::goal::{self, Case};
use super::schema::{Schema, Tree};
use super::slice::{Reductions, Slice};
use super::uncovered::Uncovered;
use super::{flips, induction};
use crate::automaton::{Automaton, Property};
use crate::smt::Query;
use crate::source::printable;

/// The version of the function from an automaton and a certificate to the text of the obligations.
/// Whatever changes that text is a new version, and the old one must stay: `tests/stored` enforces this.
pub const ENCODING: u32 = 1;

/// One closed node of a proof.
pub struct Obligation {
    /// The case, and then the child taken at each split, all counted from 1, as in `1.3.2`. One that is no
    /// schema ends in a word, as `1.flips` does.
    pub node: String,
    /// The query in SMT-LIB.
    pub script: String,
}

/// Queries that, if all are unsatisfiable, show that no run breaks the property. There is a certificate for
/// each case of the negated formula.
pub fn obligations(
    automaton: &Automaton,
    Property { name, formula, .. }: &Property,
    stuttering: bool,
    certificates: &[Certificate],
) -> Result<Vec<Obligation>, Uncovered> {
    let mut walk = Walk { automaton, stuttering, found: Vec::new() };
    walk.cases(&goal::cases(automaton, formula, Reductions::ALL.merge_cuts)?, certificates, "")?;
    let (total, name) = (walk.found.len(), printable(name));
    let written = |(number, (node, query)): (usize, (String, Query))| {
        let (kind, meaning) = match node.rsplit('.').next().is_some_and(|last| last.parse::<usize>().is_ok()) {
            true => ("schema", "Every run of this schema that breaks the property would satisfy the query."),
            false => ("lemma", "The query asks for a counterexample to one step of an induction."),
        };
        let head = format!("; Obligation {number} of {total} for {name}: {kind} {node}, in tav's encoding {ENCODING}.");
        Obligation { script: format!("{head}\n; {meaning} It must be unsat.\n{}", query.to_smtlib()), node }
    };
    Ok((1..).zip(walk.found).map(written).collect())
}

struct Walk<'a> {
    automaton: &'a Automaton,
    stuttering: bool,
    found: Vec<(String, Query)>,
}

impl Walk<'_> {
    fn cases(&mut self, cases: &[Case], certificates: &[Certificate], prefix: &str) -> Result<(), Uncovered> {
        if cases.len() != certificates.len() {
            return Err(Uncovered::Cases { cases: cases.len(), trees: certificates.len() });
        }
        let mut each = (1..).zip(cases.iter().zip(certificates));
        each.try_for_each(|(number, (case, certificate))| self.case(case, certificate, format!("{prefix}{number}")))
    }

    fn case(&mut self, case: &Case, certificate: &Certificate, node: String) -> Result<(), Uncovered> {
        let (automaton, stuttering) = (self.automaton, self.stuttering);
        let slice = || Slice::new(automaton, case, stuttering, Reductions::ALL);
        match certificate {
            Certificate::Tree(tree) => self.tree(&slice()?, &Schema::root(case), tree, node),
            Certificate::Invariants(invariants) => {
                let queries = induction::queries(automaton, &induction::finite(case), invariants, Query::readable)?;
                self.found.extend(queries.into_iter().map(|(name, query)| (format!("{node}.{name}"), query)));
                Ok(())
            }
            _ if case.recurring.is_some() => Err(Uncovered::NotSafety { node }),
            Certificate::Either(parts) => {
                self.cases(&case.alternatives().unwrap_or_else(|| vec![case.clone()]), parts, &format!("{node}."))
            }
            Certificate::Flips { atoms, tree } => {
                let slice = slice()?;
                if let Some(&atom) = atoms.iter().find(|&&atom| atom >= slice.atoms.len()) {
                    return Err(Uncovered::NoSuchAtom { node, atom });
                }
                let shut = flips::shut(&slice, atoms);
                let (encoding, _) = flips::first_flip(&slice, &shut, Query::readable());
                self.found.push((format!("{node}.flips"), encoding.frame.query));
                self.tree(&flips::without(&slice, &shut), &Schema::root(case), tree, node)
            }
            Certificate::Given { lemmas, rest } => {
                let queries = induction::lemma_queries(automaton, case, lemmas, Query::readable)?;
                self.found.extend(queries.into_iter().map(|(name, query)| (format!("{node}.{name}"), query)));
                self.case(&induction::given(automaton, case, lemmas)?, rest, format!("{node}.1"))
            }
        }
    }

    fn tree(&mut self, slice: &Slice, schema: &Schema, tree: &Tree, node: String) -> Result<(), Uncovered> {
        let Tree::Split { atom, children } = tree else {
            let mut encoding = Encoding::of(slice, schema, Query::readable());
            if *tree == Tree::Causality {
                encoding.add_causality();
            }
            self.found.push((node, encoding.frame.query));
            return Ok(());
        };
        let schemas = schema.split(*atom);
        if *atom >= slice.atoms.len() {
            return Err(Uncovered::NoSuchAtom { node, atom: *atom });
        } else if schemas.len() != children.len() {
            return Err(Uncovered::Schemas { node, schemas: schemas.len(), trees: children.len() });
        }
        for (index, (schema, child)) in schemas.iter().zip(children).enumerate() {
            self.tree(slice, schema, child, format!("{node}.{}", index + 1))?;
        }
        Ok(())
    }
}
