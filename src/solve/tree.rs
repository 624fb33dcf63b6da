//! The search tree of a run: each goal, and below it each way to go on that was tried or cut away.

use super::stop::Place;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NodeKind {
    Goal,
    /// A clause that matches, a branch that is taken, or an answer of a built-in.
    Match,
    Clash,
    Pruned,
    /// A built-in has no answer.
    Fail,
    Answer,
    Error,
    Stopped,
}

impl NodeKind {
    pub fn name(self) -> &'static str {
        ["goal", "match", "clash", "pruned", "fail", "answer", "error", "stopped"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub parent: Option<u32>,
    pub kind: NodeKind,
    pub text: String,
    /// A match's unifier, or the reason for a clash. Empty if there is none, as the next two are.
    pub note: String,
    /// The goals that wait after a goal.
    pub rest: String,
    /// The binding by which a match built a cyclic term.
    pub cyclic: String,
    pub place: Option<Place>,
    /// The node of the cut that pruned it.
    pub by: Option<u32>,
}

impl Node {
    pub(super) fn new(parent: Option<u32>, kind: NodeKind, text: String) -> Node {
        let (note, rest, cyclic) = Default::default();
        Node { parent, kind, text, note, rest, cyclic, place: None, by: None }
    }
}

/// Puts each node before its descendants, and those before its later siblings. Nodes come after their
/// parents. A goal that led nowhere gets a `Fail` below it.
pub(super) fn in_preorder(mut nodes: Vec<Node>) -> Vec<Node> {
    let mut children = vec![Vec::new(); nodes.len()];
    (0..)
        .zip(&nodes)
        .for_each(|(n, node)| node.parent.into_iter().for_each(|parent| children[parent as usize].push(n)));
    for n in 0..nodes.len() {
        if nodes[n].kind == NodeKind::Goal && children[n].is_empty() {
            children[n].push(nodes.len() as u32);
            children.push(Vec::new());
            nodes.push(Node::new(Some(n as u32), NodeKind::Fail, "false".into()));
        }
    }
    let (mut places, mut stack, mut count) =
        (vec![0; nodes.len()], Vec::from_iter((!nodes.is_empty()).then_some(0)), 0);
    while let Some(n) = stack.pop() {
        (places[n as usize], count) = (count, count + 1);
        stack.extend(children[n as usize].iter().rev());
    }
    let moved = |n: u32| places[n as usize];
    let mut placed: Vec<(u32, Node)> = (0..)
        .zip(nodes)
        .map(|(n, node)| (moved(n), Node { parent: node.parent.map(moved), by: node.by.map(moved), ..node }))
        .collect();
    placed.sort_unstable_by_key(|&(place, _)| place);
    placed.into_iter().map(|(_, node)| node).collect()
}
