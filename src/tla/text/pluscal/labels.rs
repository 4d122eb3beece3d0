//! The statements of an algorithm, and the labels that cut them into atomic steps.

use crate::tla::text::modules::Context;
use crate::tla::text::syntax::{Node, Place, Problem};

/// The start of an atomic step.
pub struct Label {
    pub name: Node,
    /// `+` or `-`, which change the fairness of the step.
    pub mark: Option<&'static str>,
    pub statement: Statement,
    /// What follows the statement.
    pub rest: Rest,
}

#[derive(Clone)]
pub struct Statement {
    pub label: Option<Node>,
    pub mark: Option<&'static str>,
    pub node: Node,
}

/// The statements that are still to run, the next one last. In a macro each has its own names.
pub type Rest = Vec<(Statement, Option<Context>)>;

/// The lists of statements in a construct, such as the branches of an `either`.
pub fn blocks(node: &Node) -> Vec<Vec<Statement>> {
    let (mut blocks, mut label, mut mark) = (vec![Vec::new()], None, None);
    for (i, child) in node.children.iter().enumerate() {
        match child.kind {
            "or" | "else" | "elsif" => blocks.push(Vec::new()),
            "identifier" if node.children.get(i + 1).is_some_and(|next| next.kind == ":") => {
                label = Some(child.clone())
            }
            "+" | "-" if label.is_some() => mark = Some(child.kind),
            kind if kind.starts_with("pcal_") && !kind.starts_with("pcal_end") => {
                let statement = Statement { label: label.take(), mark: mark.take(), node: child.clone() };
                blocks.last_mut().expect("there is one").push(statement);
            }
            _ => {}
        }
    }
    blocks
}

/// The expressions that stand directly in a statement.
pub fn expressions(node: &Node) -> Vec<&Node> {
    node.parts().into_iter().filter(|part| !part.kind.starts_with("pcal_") && part.kind != "identifier").collect()
}

pub fn before(block: &[Statement], names: &Option<Context>, rest: &Rest) -> Rest {
    rest.iter().cloned().chain(block.iter().rev().map(|statement| (statement.clone(), names.clone()))).collect()
}

/// The head and the body of the macro that a statement calls.
pub fn called<'a>(algorithm: &'a Node, call: &Node) -> Option<(&'a Node, &'a Node)> {
    let mut macros =
        algorithm.all("pcal_macro").filter_map(|m| m.first("pcal_macro_decl").zip(m.first("pcal_algorithm_body")));
    macros.find(|(head, _)| head.name() == call.name())
}

/// Whether the step can end inside the statement, at a label or a `goto`. `seen` has the macros that were looked into.
fn can_end_step(algorithm: &Node, statement: &Node, seen: &mut Vec<Place>) -> bool {
    match statement.kind {
        "pcal_goto" => true,
        "pcal_assign" => false,
        "pcal_macro_call" => called(algorithm, statement).is_some_and(|(_, body)| {
            let is_new = !seen.contains(&body.place);
            seen.push(body.place);
            is_new && can_end_step(algorithm, body, seen)
        }),
        _ => blocks(statement)
            .iter()
            .flatten()
            .any(|inner| inner.label.is_some() || can_end_step(algorithm, &inner.node, seen)),
    }
}

/// It refuses a statement to which the translator would have to add a label, since that changes what is atomic.
pub fn find_labels(algorithm: &Node, block: &[Statement], rest: &Rest, labels: &mut Vec<Label>) -> Result<(), Problem> {
    for (i, statement) in block.iter().enumerate() {
        let mut rest = before(&block[i + 1..], &None, rest);
        if let Some(name) = statement.label.clone() {
            labels.push(Label { name, mark: statement.mark, statement: statement.clone(), rest: rest.clone() });
        }
        if statement.node.kind == "pcal_while" {
            rest.push((statement.clone(), None));
        }
        if let Some(next) = block.get(i + 1).filter(|next| next.label.is_none())
            && statement.node.kind != "pcal_while"
            && can_end_step(algorithm, &statement.node, &mut Vec::new())
        {
            return Err(next
                .node
                .problem("this needs a label, since the statement before it has a label or a `goto` in it"));
        }
        let known = labels.len();
        if statement.node.kind != "pcal_assign" {
            blocks(&statement.node).iter().try_for_each(|inner| find_labels(algorithm, inner, &rest, labels))?;
        }
        if statement.node.kind == "pcal_with" && labels.len() > known {
            return Err(labels[known].name.problem("a `with` cannot have a label in it"));
        }
    }
    Ok(())
}
