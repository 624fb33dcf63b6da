//! The tree-sitter parser, which cuts a text into clauses and bracket groups.

use std::cell::RefCell;

use ropey::Rope;
use tree_sitter::{InputEdit, Language, Parser, Point, Tree};
use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_prolog() -> *const ();
}

pub(crate) fn language() -> Language {
    // SAFETY: the function is the generated parser's entry point, compiled by the build script.
    unsafe { LanguageFn::from_raw(tree_sitter_prolog) }.into()
}

fn with_parser(parse: impl FnOnce(&mut Parser) -> Option<Tree>) -> Tree {
    thread_local! {
        static PARSER: RefCell<Parser> = {
            let mut parser = Parser::new();
            parser.set_language(&language()).expect("the generated parser has a supported ABI");
            RefCell::new(parser)
        };
    }
    PARSER.with_borrow_mut(parse).expect("a parse that is not cancelled gives a tree")
}

pub(super) fn parse(text: &str) -> Tree {
    with_parser(|parser| parser.parse(text, None))
}

/// How much of a text an edit left as it was, in bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unchanged {
    pub prefix: usize,
    pub suffix: usize,
}

impl Unchanged {
    pub fn between(old: &str, new: &str) -> Unchanged {
        // Whole chunks are compared first, which is much quicker than single bytes. Any size gives the same result.
        const CHUNK: usize = 256;
        let (a, b) = (old.as_bytes(), new.as_bytes());
        let mut prefix = a.chunks_exact(CHUNK).zip(b.chunks_exact(CHUNK)).take_while(|(x, y)| x == y).count() * CHUNK;
        prefix += a[prefix..].iter().zip(&b[prefix..]).take_while(|(x, y)| x == y).count();
        let prefix = old.floor_char_boundary(prefix);
        let (a, b) = (&a[prefix..], &b[prefix..]);
        let mut suffix = a.rchunks_exact(CHUNK).zip(b.rchunks_exact(CHUNK)).take_while(|(x, y)| x == y).count() * CHUNK;
        suffix += a[..a.len() - suffix]
            .iter()
            .rev()
            .zip(b[..b.len() - suffix].iter().rev())
            .take_while(|(x, y)| x == y)
            .count();
        Unchanged { prefix, suffix: old.len() - old.ceil_char_boundary(old.len() - suffix) }
    }
}

/// Tree-sitter's rows count only LF, and its columns are bytes.
fn point(text: &str, offset: usize) -> Point {
    let before = &text.as_bytes()[..offset];
    let column = offset - memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
    Point { row: memchr::memchr_iter(b'\n', before).count(), column }
}

/// Parses `rope`, whose text is `new`, reusing the tree of the text before the edit.
pub(super) fn reparse(tree: &Tree, old: &str, new: &str, rope: &Rope) -> Tree {
    let Unchanged { prefix, suffix } = Unchanged::between(old, new);
    let mut edited = tree.clone();
    edited.edit(&InputEdit {
        start_byte: prefix,
        old_end_byte: old.len() - suffix,
        new_end_byte: new.len() - suffix,
        start_position: point(old, prefix),
        old_end_position: point(old, old.len() - suffix),
        new_end_position: point(new, new.len() - suffix),
    });
    let mut chunk = |offset: usize, _| match rope.get_chunk_at_byte(offset) {
        Some((chunk, start, ..)) => &chunk.as_bytes()[offset - start..],
        None => &[][..],
    };
    with_parser(|parser| parser.parse_with_options(&mut chunk, Some(&edited), None))
}

/// Where each clause ends. The last cut is the end of the text.
pub(super) fn cuts(tree: &Tree, length: usize) -> Vec<u32> {
    let mut cursor = tree.walk();
    let clauses = tree.root_node().children(&mut cursor).filter(|node| !node.is_extra());
    let clauses = clauses.skip_while(|node| node.kind() == "shebang");
    let (mut cuts, mut last) = (Vec::new(), None);
    for node in clauses {
        cuts.push(node.end_byte() as u32);
        last = Some(node);
    }
    // A clause that lacks its full stop takes the rest of the text.
    if last.is_some_and(|node| node.children(&mut node.walk()).any(|child| child.kind() == "missing_end")) {
        cuts.pop();
    }
    cuts.retain(|&cut| (cut as usize) < length);
    cuts.push(length as u32);
    cuts
}
