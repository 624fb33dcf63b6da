//! `unreachable-clause`

use std::cell::LazyCell;

use super::checked::CheckedFile;
use super::duplicate_clause;
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::subsumed_fact::covering;
use crate::program::{ClauseId, Goal, GoalKind, PredId};

pub(super) static LINT: Lint = Lint {
    code: "unreachable-clause",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: true,
    checks: &[Check::Predicate(check)],
    explanation: r"A clause is never tried, because an earlier one matches every call that it would and then commits.

The earlier clause has a more general head, and starts with a cut or is a `=>` rule without a guard.

```prolog
kind(_, other) :- !.
kind(0, other).
```

Put the special case first, or remove it. No fix is offered where `clause/2` or `listing/1` reads the predicate.

```prolog
kind(0, zero) :- !.
kind(_, other).
```
",
};

const REMOVE: &str = "Remove the unreachable clause";

fn starts_with_cut(goal: &Goal) -> bool {
    match &goal.kind {
        GoalKind::And(goals) => goals.first().is_some_and(starts_with_cut),
        kind => matches!(kind, GoalKind::Cut),
    }
}

fn check(checked: CheckedFile, predicate: PredId, out: &mut Vec<Diagnostic>) {
    let program = checked.program;
    let commits = |id: ClauseId| {
        let rule = program.rule(id);
        rule.guard.is_none() && (rule.neck.is_single_sided() || program.body(id).is_some_and(starts_with_cut))
    };
    if program.predicate(predicate).clauses.len() < 2
        || program.is_dynamic(predicate)
        || checked.may_load_otherwise(predicate)
    {
        return;
    }
    let committing: Vec<ClauseId> = program.clauses(predicate).filter(|&id| commits(id)).collect();
    let Some(first) = committing.first() else { return };
    let duplicates = LazyCell::new(|| duplicate_clause::reported(checked, predicate));
    for id in program.clauses(predicate).filter(|id| id.index > first.index && !duplicates.contains(&id.index)) {
        let same_kind = |other| program.rule(other).neck.is_single_sided() == program.rule(id).neck.is_single_sided();
        if let Some(earlier) =
            covering(checked, predicate, id, &committing, |other| other.index < id.index && same_kind(other))
        {
            let message = format!(
                "this clause is never tried: the one on line {} matches every call that it would, and commits",
                checked.line(earlier)
            );
            let diagnostic = LINT.at(checked.head_span(id), message).related(
                checked.id,
                checked.head_span(earlier),
                "the more general head",
            );
            let removal = vec![checked.file.source.removal(program.clause(id).span())];
            out.push(match () {
                _ if program.is_read_as_data(predicate) => diagnostic,
                _ if program.may_be_interpreted(checked.id) => diagnostic.unsafe_fix(REMOVE, removal),
                _ => diagnostic.safe_fix(REMOVE, removal).in_bulk(Applicability::OnRequest),
            });
        }
    }
}
