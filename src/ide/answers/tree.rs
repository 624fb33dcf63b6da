//! The search tree, for the front ends.

use super::failure;
use crate::solve::{Node, Question, Reply, Solver};

/// The search tree of a reply, with each clash explained.
pub(crate) fn of(solver: &Solver, question: &Question, reply: &Reply) -> Vec<Node> {
    solver.tree(question, reply, &|terms, left, right| failure::clash_in_tree(question.syntax, terms, left, right))
}

/// A node as `hornlens query --json` and the server give it, without its place.
pub(crate) fn node_fields(node: Node) -> serde_json::Map<String, serde_json::Value> {
    let texts = [("text", node.text), ("note", node.note), ("rest", node.rest), ("cyclic", node.cyclic)];
    let numbers = [("parent", node.parent), ("by", node.by)].into_iter().filter_map(|(key, n)| Some((key, n?.into())));
    let texts = texts.into_iter().filter(|(_, text)| !text.is_empty()).map(|(key, text)| (key, text.into()));
    [("kind", node.kind.name().into())]
        .into_iter()
        .chain(texts)
        .chain(numbers)
        .map(|(key, value)| (key.into(), value))
        .collect()
}
