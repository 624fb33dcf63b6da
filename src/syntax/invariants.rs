//! What holds for every text, valid or not. The property tests and the fuzzer share these checks.

use ropey::Rope;

use super::reader::Reader;
use super::{Clause, Dialect, Outline, Source, Span, Syntax, Writer, directive_goals, directives};
use crate::term::{Terms, atoms, match_across};

fn is_same_term(left: &Clause, right: &Clause) -> bool {
    (&left.terms, left.root) == (&right.terms, right.root)
}

/// Every span is a slice of the text, and clauses follow one another.
fn spans_are_in_order(source: &Source) {
    let mut end = 0;
    for clause in &source.clauses {
        let whole = clause.span();
        assert!(end <= whole.start && !source.slice(whole).is_empty(), "{whole:?} after {end}");
        end = whole.end;
        let inside = |span: Span| whole.covers(span) && source.text().get(span.range()).is_some();
        for term in clause.terms.subterms(&[clause.root]) {
            let (outer, span) = (clause.outer_span(term), clause.span_of(term));
            assert!(inside(outer) && inside(span) && inside(clause.name_span(term)), "{outer:?} in {whole:?}");
            assert!(outer.covers(span), "{span:?} in {outer:?}");
        }
        for span in clause.error().iter().flat_map(|error| [Some(error.span), error.repair.map(|(span, _)| span)]) {
            assert!(span.is_none_or(|span| source.text().get(span.range()).is_some()), "error at {span:?}");
        }
    }
}

/// Up to its first error, the text reads as it does from start to end without the grammar's cuts.
fn cuts_change_nothing(source: &Source, mut syntax: Syntax) {
    let (mut reader, mut from, mut clauses) = (Reader::default(), 0, source.clauses.iter());
    while let Some(clause) = reader.read(source.text(), from, source.text().len(), &syntax, true) {
        if clause.is_broken() {
            return assert!(clauses.next().is_some_and(|cut| cut.is_broken()), "an error after {from} is lost");
        } else if clause.terms.as_atom(clause.root) == Some(atoms::END_OF_FILE) {
            break;
        }
        let same = clauses.next().is_some_and(|cut| !cut.is_broken() && is_same_term(cut, &clause));
        assert!(same, "the clause at {:?} is cut", clause.span);
        for goal in directive_goals(&clause) {
            directives::apply(&clause.terms, goal, &mut syntax);
        }
        from = clause.span.end;
    }
    assert!(clauses.next().is_none(), "there are clauses after the last");
}

fn clauses_read_back(source: &Source) {
    for clause in source.clauses.iter().filter(|clause| !clause.is_broken()) {
        let (syntax, mut terms) = (source.syntax_of(clause), Terms::new());
        let text = Writer::new(syntax, &clause.terms).write(clause.root);
        let back = syntax.read(&mut terms, &text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
        let (before, after) = ((&clause.terms, clause.root), (&terms, back));
        assert!(match_across(before, after).and(match_across(after, before)).is_some(), "{text:?} is another term");
    }
}

/// Panics unless reading `text` keeps every promise, in both dialects.
pub(super) fn check_text(text: &str) {
    let outline = Outline::edited(&Rope::from_str(text), None);
    for syntax in [Dialect::Swi, Dialect::Iso].map(Syntax::new) {
        let source = Source::read(outline.clone(), syntax.clone(), None, |_, _, _| ());
        assert!(!tree(&source).root_node().has_error(), "{}", tree(&source).root_node().to_sexp());
        spans_are_in_order(&source);
        cuts_change_nothing(&source, syntax);
        clauses_read_back(&source);
    }
}

/// Reads `text` as a large one is read, as the next state of `previous`. Panics unless its spans
/// are sound and, up to the first error, its clauses are those of a fresh reading.
#[cfg(test)]
pub(super) fn check_in_windows(previous: Option<&Source>, text: &str, dialect: Dialect, window: usize) -> Source {
    let outline = Outline::in_windows(text.into(), previous.map(Source::outline), window);
    assert!(outline.cuts().is_sorted_by(|a, b| a < b) && outline.cuts().last() == Some(&(text.len() as u32)));
    let source = Source::read(outline, Syntax::new(dialect), previous, |_, _, _| ());
    spans_are_in_order(&source);
    cuts_change_nothing(&source, Syntax::new(dialect));
    source
}

/// The tree of a text that is small enough to have one.
fn tree(source: &Source) -> tree_sitter::Tree {
    source.outline().trees(std::iter::empty()).remove(0).1
}

fn nodes(source: &Source) -> Vec<(u16, std::ops::Range<usize>, tree_sitter::Point, u32)> {
    let (tree, mut nodes) = (tree(source), Vec::new());
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        nodes.push((node.kind_id(), node.byte_range(), node.start_position(), cursor.depth()));
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return nodes;
                }
            }
        }
    }
}

/// Reads `text` as the next state of `previous`, and panics unless that equals a fresh reading.
pub(super) fn check_edit(previous: Option<&Source>, text: &str, dialect: Dialect) -> Source {
    let outline = Outline::edited(&Rope::from_str(text), previous.map(Source::outline));
    let edited = Source::read(outline, Syntax::new(dialect), previous, |_, _, _| ());
    let fresh = Source::alone(text, Syntax::new(dialect));
    assert_eq!(nodes(&edited), nodes(&fresh));
    assert_eq!(edited.clauses.len(), fresh.clauses.len());
    for (ours, theirs) in edited.clauses.iter().zip(&fresh.clauses) {
        assert_eq!((ours.span(), ours.error()), (theirs.span(), theirs.error()));
        assert!(is_same_term(ours, theirs) && edited.syntax_of(ours) == fresh.syntax_of(theirs));
        assert!(ours.terms.iter().all(|term| ours.outer_span(term) == theirs.outer_span(term)));
    }
    assert_eq!(edited.gap_before(edited.clauses.len()), fresh.gap_before(fresh.clauses.len()));
    edited
}

/// The fuzzer's entry. The first two bytes choose a part of the text that an edit types in and
/// another takes out.
#[cfg(fuzzing)]
pub fn fuzz(data: &[u8]) {
    let [start, length, bytes @ ..] = data else { return };
    let text = String::from_utf8_lossy(bytes);
    check_text(&text);
    let start = text.floor_char_boundary(text.len() * usize::from(*start) / 256);
    let without = [&text[..start], &text[text.floor_char_boundary(start + usize::from(length % 16))..]].concat();
    let dialect = if *length < 192 { Dialect::Swi } else { Dialect::Iso };
    [&without, &*text, &without].iter().fold(None, |previous, text| Some(check_edit(previous.as_ref(), text, dialect)));
}
