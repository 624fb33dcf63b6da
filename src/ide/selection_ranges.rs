//! Growing a selection term by term.

use crate::program::File;
use crate::syntax::Span;

/// How many ranges inside a clause are given. The protocol nests each range in the one before, so a very deep term
/// would give JSON too deep to write or to read.
const MOST_STEPS: usize = 60;

/// The spans around `offset`, innermost first: name, terms, clause, predicate.
pub(crate) fn at(file: &File, offset: u32) -> Vec<Span> {
    let Some(index) = file.source.clause_at(offset) else { return vec![Span::at(offset)] };
    let (clauses, mut spans) = (&file.source.clauses, Vec::new());
    let (clause, path) = (&clauses[index], clauses[index].path_to(Span::at(offset)));
    spans.extend(path.last().map(|&term| clause.name_span(term)).filter(|name| name.touches(offset)));
    spans.extend(
        path.iter()
            .rev()
            .flat_map(|&term| [clause.span_of(term), clause.outer_span(term)])
            .filter(|span| span.touches(offset)),
    );
    spans.dedup();
    spans.truncate(MOST_STEPS);
    spans.push(clause.span());
    if let Some(predicate) = file.rules[index].predicate {
        let is_same = |&other: &usize| file.rules[other].predicate == Some(predicate);
        let ends = [(0..index).rev().take_while(is_same).last(), (index..clauses.len()).take_while(is_same).last()];
        spans.push(ends.into_iter().flatten().fold(clause.span(), |span, end| span.to(clauses[end].span())));
    }
    spans.dedup();
    spans
}
