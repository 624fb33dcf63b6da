//! Folding ranges.

use super::brackets;
use crate::program::File;
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FoldRegion {
    pub first_line: usize,
    pub last_line: usize,
    pub is_comment: bool,
}

/// Predicates, clauses, bracket groups and comments. A line starts at most one fold, the largest.
pub(crate) fn all(file: &File) -> Vec<FoldRegion> {
    let source = &file.source;
    let line = |offset| source.lines().line_of(offset);
    let fold =
        |span: Span, is_comment| FoldRegion { first_line: line(span.start), last_line: line(span.end), is_comment };
    let mut folds: Vec<FoldRegion> = source.clauses.iter().map(|clause| fold(clause.span(), false)).collect();
    for run in file.predicates.iter().flat_map(|predicate| predicate.clauses.chunk_by(|a, b| a + 1 == *b)) {
        folds.push(fold(
            source.clauses[run[0] as usize].span().to(source.clauses[run[run.len() - 1] as usize].span()),
            false,
        ));
    }
    // A closing bracket on a line of its own stays in sight.
    let group = |span: Span| FoldRegion {
        last_line: line(span.end) - usize::from(source.starts_line(span.end - 1)),
        ..fold(span, false)
    };
    folds.extend(brackets::multiline_groups(source).into_iter().map(group));
    // Most gaps between clauses are just a few line ends, and are not worth searching for comments.
    for gap in (0..=source.clauses.len()).map(|index| source.gap_before(index)).filter(|gap| gap.end - gap.start > 3) {
        let comments: Vec<Span> = source.comments(gap).filter(|comment| source.starts_line(comment.start)).collect();
        folds.extend(
            comments
                .chunk_by(|a, b| line(a.end) + 1 == line(b.start))
                .map(|run| fold(run[0].to(run[run.len() - 1]), true)),
        );
    }
    folds.retain(|fold| fold.first_line < fold.last_line);
    folds.sort_by_key(|fold| (fold.first_line, std::cmp::Reverse(fold.last_line)));
    folds.dedup_by_key(|fold| fold.first_line);
    folds
}
