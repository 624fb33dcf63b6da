//! The search tree as lines of text.
//!
//! ```text
//! ?- max(1, 2, M)
//! ├─ ✓ max(X, Y, X)  {X₁ = 1, Y₁ = 2, M = 1}
//! │  ?- 1 >= 2, !
//! │  ✗ false
//! └─ ✓ max(_, Y, Y)  {Y₁ = 2, M = 2}
//!    ★ M = 2
//! ```
//!
//! An only child stands right below its parent, so only a choice indents.

use crate::solve::{Node, NodeKind};

/// The deepest level that is indented. Each level is a fold, and Neovim nests no more than 20 of those. A deeper line
/// is drawn at this level, with its true depth as a number.
const DEEPEST: usize = 19;

pub(crate) struct TreeLine {
    pub text: String,
    pub level: usize,
}

fn content(node: &Node) -> String {
    let Node { text, note, rest, cyclic, .. } = node;
    let around = |before: &str, part: &str, after: &str| {
        if part.is_empty() { String::new() } else { format!("{before}{part}{after}") }
    };
    match node.kind {
        NodeKind::Goal => format!("?- {text}{}", around(", ", rest, "")),
        NodeKind::Match => format!("✓ {text}{}{}", around("  {", note, "}"), around("  ", cyclic, "")),
        NodeKind::Clash | NodeKind::Fail => format!("✗ {text}{}", around("  ", note, "")),
        NodeKind::Pruned => format!("✂ {text}  cut away"),
        NodeKind::Answer => format!("★ {text}"),
        NodeKind::Error => format!("✗ raises {text}"),
        NodeKind::Stopped => format!("■ stopped: {text}"),
    }
}

/// One line for each node.
pub(crate) fn lines(nodes: &[Node]) -> Vec<TreeLine> {
    let (mut children, mut last) = (vec![0; nodes.len()], vec![0; nodes.len()]);
    for (n, parent) in nodes.iter().enumerate().filter_map(|(n, node)| Some((n, node.parent? as usize))) {
        (children[parent], last[parent]) = (children[parent] + 1, n);
    }
    // `open` says, for each level of the current line, whether the choice at that level has more alternatives below.
    let (mut depths, mut open) = (vec![0; nodes.len()], Vec::<bool>::new());
    let line = |(n, node): (usize, &Node)| {
        let parent = node.parent.map(|parent| parent as usize);
        let is_choice = parent.is_some_and(|parent| children[parent] > 1);
        open.truncate(parent.map_or(0, |parent| depths[parent]));
        open.extend(parent.filter(|_| is_choice).map(|parent| last[parent] != n));
        depths[n] = open.len();
        let guide = |&is_open: &bool| if is_open { "│  " } else { "   " };
        let mut text: String = open.iter().take(open.len().min(DEEPEST).saturating_sub(1)).map(guide).collect();
        if open.len() > DEEPEST {
            text += &format!("[{}] ", open.len());
        }
        if let Some(has_more) = open.last() {
            text += match (is_choice, has_more) {
                (false, _) => guide(has_more),
                (true, true) => "├─ ",
                (true, false) => "└─ ",
            };
        }
        TreeLine { text: text + &content(node), level: open.len().min(DEEPEST) }
    };
    nodes.iter().enumerate().map(line).collect()
}
