//! What is left of a proof where a meta-interpreter may run the clause.
//!
//! ```prolog
//! solve(Goal) :- asked(Goal), !.
//! solve(Goal) :- clause(Goal, Body), solve(Body).
//! sky :- colour(blue).     % no clause matches, but solve(sky) may succeed
//! ```
//!
//! An interpreter decides for itself what a call of the program's own predicates gives, and in which order it searches.
//! So nothing is proved from the first such call of a clause on. What comes before it still is.

use super::checked::CheckedFile;
use super::lint::{Diagnostic, Severity};
use crate::program::{ClauseId, Goal};

/// Makes hints of the proved warnings of one clause that an interpreter could prove wrong.
pub(super) fn weaken(checked: CheckedFile, id: ClauseId, found: &mut [Diagnostic]) {
    let (program, clause) = (checked.program, checked.program.clause(id));
    // A directive is run by the system itself.
    if found.is_empty() || program.rule(id).head.is_none() || !checked.may_be_run_otherwise() {
        return;
    }
    let mut calls = program.body(id).into_iter().flat_map(Goal::calls);
    let Some(first) = calls.find(|call| call.target.predicate().is_some()) else { return };
    let start = clause.span_of(first.callee).start;
    for diagnostic in found.iter_mut().filter(|found| found.severity != Severity::Hint && found.span.end > start) {
        diagnostic.severity = Severity::Hint;
        diagnostic.message = format!("unless a meta-interpreter runs the clause, {}", diagnostic.message);
    }
}
