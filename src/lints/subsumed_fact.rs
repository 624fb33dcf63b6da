//! `subsumed-fact`

use std::cell::LazyCell;

use super::checked::CheckedFile;
use super::duplicate_clause;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::{ClauseId, Neck, PredId};
use crate::term::{Shape, match_across};

pub(super) static LINT: Lint = Lint {
    code: "subsumed-fact",
    basis: Basis::Proved,
    severity: Severity::Hint,
    marks_unneeded: false,
    checks: &[Check::Predicate(check)],
    explanation: r"A fact is a special case of another fact, so it adds no new truth.

A call that matches it succeeds twice. That is right where the first answer is taken and the general
fact is a default; otherwise the general fact may have a variable where a name was meant.

```prolog
likes(_, tea).
likes(ann, tea).
```

Remove the special case, or narrow the general one.

```prolog
likes(bob, tea).
likes(ann, tea).
```
",
};

/// With how many other heads one is compared, so that a table which the index cannot split does not take quadratic
/// time.
const MOST_COMPARED: usize = 64;

/// Up to this many general clauses, comparing each with every clause is quicker than building an index.
const FEW: usize = 8;

/// One of `generals`, which are in order, that `wanted` picks and whose head is at least as general
/// as that of `id`.
pub(super) fn covering(
    checked: CheckedFile,
    predicate: PredId,
    id: ClauseId,
    generals: &[ClauseId],
    wanted: impl Fn(ClauseId) -> bool,
) -> Option<ClauseId> {
    let program = checked.program;
    let is_literal = |id: ClauseId| checked.is_plain(id) && !program.clause(id).has_computed_terms;
    let (terms, head) = (&program.clause(id).terms, program.rule(id).head.filter(|_| is_literal(id))?);
    let covers = |&other: &ClauseId| {
        let (own, Some(general)) = (&program.clause(other).terms, program.rule(other).head) else { return false };
        let may_cover = |(&general, &special): (_, _)| {
            own.shape(general).is_none_or(|shape: Shape| terms.shape(special) == Some(shape))
        };
        other != id
            && own.args(general).iter().zip(terms.args(head)).all(may_cover)
            && wanted(other)
            && is_literal(other)
            && checked.is_loaded_with(other, id)
            && match_across((own, general), (terms, head)).is_some()
    };
    if generals.len() <= FEW {
        return generals.iter().copied().find(covers);
    }
    let candidates = checked.analysis.plausible(predicate, terms, terms.args(head));
    let others = candidates
        .iter()
        .take(MOST_COMPARED)
        .map(|ordinal| checked.clause_id(program.predicate(predicate).clauses[ordinal]));
    others.filter(|other| generals.binary_search(other).is_ok()).find(covers)
}

fn check(checked: CheckedFile, predicate: PredId, out: &mut Vec<Diagnostic>) {
    let program = checked.program;
    let duplicates = LazyCell::new(|| duplicate_clause::reported(checked, predicate));
    let is_fact = |id: ClauseId| program.rule(id).neck == Neck::Fact && !duplicates.contains(&id.index);
    let is_general = |id: ClauseId| program.clause(id).terms.vars().len() > 0 && is_fact(id);
    let generals: Vec<ClauseId> = program.clauses(predicate).filter(|&id| is_general(id)).collect();
    if program.predicate(predicate).is_open() || checked.may_load_otherwise(predicate) || generals.is_empty() {
        return;
    }
    for id in program.clauses(predicate).filter(|&id| is_fact(id)) {
        if let Some(general) = covering(checked, predicate, id, &generals, |_| true) {
            let message = format!(
                "this fact is a special case of the one on line {}, so a call that matches it succeeds twice",
                checked.line(general)
            );
            out.push(LINT.at(checked.head_span(id), message).related(
                checked.id,
                checked.head_span(general),
                "the more general fact",
            ));
        }
    }
}
