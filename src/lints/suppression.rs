//! `% hornlens: ignore CODE…` and `% hornlens: ignore-file CODE…`.

use rustc_hash::FxHashSet;

use super::lint::Diagnostic;
use crate::syntax::{Edit, Source, Span};

const MARK: &str = "hornlens:";

/// A comment that starts with `hornlens:`.
pub(crate) struct Suppression<'a> {
    pub comment: Span,
    pub verb: &'a str,
    /// With none, every code is meant.
    pub codes: Vec<&'a str>,
    /// Where the clause that it precedes or stands in starts, and where it ends.
    clause: Span,
}

pub(crate) fn all(source: &Source) -> Vec<Suppression<'_>> {
    let mut found = Vec::new();
    let mut done = 0;
    for at in memchr::memmem::find_iter(source.text().as_bytes(), MARK).map(|at| at as u32) {
        if at < done {
            continue;
        }
        let index = source.clauses.partition_point(|clause| clause.span().end <= at);
        let (gap, next) = (source.gap_before(index), source.clauses.get(index).map(|clause| clause.span()));
        let region = gap.to(next.unwrap_or(gap));
        done = region.end;
        for comment in source.comments(region) {
            let text = source.slice(comment).trim_end_matches("*/").trim_start_matches(['%', '/', '*']).trim_start();
            // What follows `--` or a line end is a reason, for people.
            let Some(text) = text.strip_prefix(MARK).and_then(|text| text.lines().next()?.split(" --").next()) else {
                continue;
            };
            let mut words = text.split([' ', '\t', ',']).filter(|word| !word.is_empty());
            // A comment after a full stop, on the same line, belongs to the clause that ends there.
            let is_trailing = index > 0 && comment.start < gap.end && source.line_at(gap.start).touches(comment.start);
            let clause = if is_trailing { source.clauses[index - 1].span() } else { next.unwrap_or_default() };
            found.push(Suppression { comment, verb: words.next().unwrap_or(""), codes: words.collect(), clause });
        }
    }
    found
}

pub(super) fn apply(suppressions: &[Suppression], diagnostics: &mut Vec<Diagnostic>) {
    let mut silenced: FxHashSet<(Option<Span>, Option<&str>)> = FxHashSet::default();
    let mut clauses = Vec::new();
    for suppression in suppressions.iter().filter(|suppression| matches!(suppression.verb, "ignore" | "ignore-file")) {
        let place = (suppression.verb == "ignore").then_some(suppression.clause);
        clauses.extend(place);
        silenced.extend(suppression.codes.iter().map(|&code| (place, Some(code))));
        silenced.extend(suppression.codes.is_empty().then_some((place, None)));
    }
    clauses.sort();
    diagnostics.retain(|diagnostic| {
        let before = clauses[..clauses.partition_point(|clause| clause.start <= diagnostic.span.start)].last();
        let clause = before.copied().filter(|clause| clause.touches(diagnostic.span.start));
        ![None, clause]
            .iter()
            .any(|&place| silenced.contains(&(place, None)) || silenced.contains(&(place, Some(diagnostic.lint.code))))
    });
}

/// The edit that silences `code` in the clause at `clause`.
pub(super) fn edit(source: &Source, clause: Span, code: &str) -> Edit {
    source.lines_before(clause.start, &format!("% {MARK} ignore {code}"))
}
