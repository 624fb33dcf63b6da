//! The safety check: a formatted clause is read again before its edits are handed out.

use crate::syntax::{Edit, Placed, Source, Span};

/// Whether `edits` leave the term, the tokens and the comments of `clause` as they are. They lie
/// in `span`, which holds no other clause.
pub(super) fn reads_the_same(source: &Source, clause: &Placed, span: Span, edits: &[Edit]) -> bool {
    let moved = |edit: &Edit| Span { start: edit.span.start - span.start, end: edit.span.end - span.start };
    let edits: Vec<Edit> = edits.iter().map(|edit| Edit::new(moved(edit), &edit.text)).collect();
    let after = Source::alone(&Edit::apply(source.slice(span), &edits), source.syntax_of(clause).clone());
    let [again] = &after.clauses[..] else { return false };
    let old_tokens = source.tokens(span).map(|token| source.slice(token.span));
    let new_tokens = after.tokens(Span::new(0, after.text().len())).map(|token| after.slice(token.span));
    !again.is_broken() && (again.root, &again.terms) == (clause.root, &clause.terms) && old_tokens.eq(new_tokens)
}
