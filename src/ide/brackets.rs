//! The bracket groups around a place. They come from the syntax tree, which has them even where a
//! clause is half typed.

use tree_sitter::Tree;

use crate::syntax::{Source, Span};

/// A `name(` that is open at some place.
pub(super) struct OpenCall {
    pub name: Span,
    /// The argument that the place is in, counted from 0.
    pub argument: usize,
    /// How many arguments are written so far, before the place and after it.
    pub arguments: usize,
}

/// The compounds that are open at `offset`, outermost first.
pub(super) fn open_calls(source: &Source, offset: u32) -> Vec<OpenCall> {
    // The calls are found by going down the tree to the last byte before the cursor that is not white space.
    let Some(last) = source.text()[..offset as usize].trim_end().len().checked_sub(1) else { return Vec::new() };
    let piece = std::iter::once_with(|| source.outline().piece_at(last as u32));
    let Some((base, tree)) = source.outline().trees(piece).pop() else { return Vec::new() };
    let (text, last) = (&source.text()[base..], last - base);
    let (mut cursor, mut calls) = (tree.walk(), Vec::new());
    while cursor.goto_first_child_for_byte(last).is_some() && cursor.node().start_byte() <= last {
        let node = cursor.node();
        let Some(name) = node.child_by_field_name("functor").filter(|name| name.end_byte() <= last) else { continue };
        let (mut argument, mut arguments, mut is_open) = (0, 1, true);
        let is_closed = text[..node.end_byte()].ends_with(')');
        for child in node.children(&mut node.walk()) {
            let is_before = child.start_byte() <= last;
            match child.kind() {
                "," if is_before => (argument, arguments) = (argument + 1, arguments + 1),
                "," if is_closed => arguments += 1,
                ")" => is_open = !is_before,
                _ => {}
            }
        }
        if is_open {
            calls.push(OpenCall {
                name: Span::new(base + name.start_byte(), base + name.end_byte()),
                argument,
                arguments,
            });
        }
    }
    calls
}

/// The bracket groups that span more than one line, each from its opening bracket.
pub(super) fn multiline_groups(source: &Source) -> Vec<Span> {
    let clauses = source.clauses.iter().map(|clause| clause.span());
    let trees = source.outline().trees(clauses.filter(|&span| source.slice(span).contains('\n')));
    let groups = trees.iter().flat_map(|(base, tree)| {
        groups_in(tree, &source.text()[*base..]).into_iter().map(|span| span.shifted(*base as u32))
    });
    groups.collect()
}

fn groups_in(tree: &Tree, text: &str) -> Vec<Span> {
    let (mut cursor, mut groups) = (tree.walk(), Vec::new());
    loop {
        let node = cursor.node();
        let is_multiline = node.start_position().row < node.end_position().row;
        if is_multiline
            && matches!(node.kind(), "compound" | "parentheses" | "list" | "braces")
            && text[..node.end_byte()].ends_with([')', ']', '}'])
        {
            groups.push(Span::new(node.start_byte(), node.end_byte()));
        }
        if !(is_multiline && cursor.goto_first_child()) {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return groups;
                }
            }
        }
    }
}
