//! `% hornlens: ignore CODE…` and `% hornlens: ignore-file CODE…`.

use rustc_hash::FxHashSet;

use super::lint::Diagnostic;
use crate::syntax::marks::{Mark, PREFIX};
use crate::syntax::{Edit, Source, Span};

pub(super) fn apply(suppressions: &[Mark], diagnostics: &mut Vec<Diagnostic>) {
    let mut silenced: FxHashSet<(Option<Span>, Option<&str>)> = FxHashSet::default();
    let mut clauses = Vec::new();
    for suppression in suppressions.iter().filter(|suppression| matches!(suppression.verb, "ignore" | "ignore-file")) {
        let place = (suppression.verb == "ignore").then_some(suppression.clause);
        clauses.extend(place);
        silenced.extend(suppression.codes.iter().map(|&code| (place, Some(code))));
        if suppression.codes.is_empty() {
            silenced.insert((place, None));
        }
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
    source.lines_before(clause.start, &format!("% {PREFIX} ignore {code}"))
}
