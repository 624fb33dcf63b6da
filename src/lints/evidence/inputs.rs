//! Whether an argument of one of the program's predicates is meant as an input.

use super::flow::mentions;
use super::uses::{self, MOST_HEADS};
use crate::lints::checked::CheckedFile;
use crate::program::{Call, ClauseId, Goal};

/// Whether each PlDoc header of the callee has `+` there.
pub(in crate::lints) fn is_documented(checked: CheckedFile, call: &Call, n: usize) -> bool {
    let mut modes =
        call.target.predicate().into_iter().flat_map(|callee| uses::documented(checked, callee, n)).peekable();
    modes.peek().is_some() && modes.all(|own| matches!(own.mode, "+" | "++"))
}

/// Whether a clause takes the argument apart or reads it before it may bind it; `None` if it ignores it.
fn reads(checked: CheckedFile, id: ClauseId, n: usize) -> Option<bool> {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let Some(&arg) = program.head_args(id).get(n) else { return Some(false) };
    let Some(var) = clause.terms.as_var(arg) else { return Some(n == 0 && uses::is_of_any_length(clause, arg)) };
    let mut calls = program.body(id).into_iter().flat_map(Goal::calls);
    let user = calls.find(|call| call.inner.is_empty() && mentions(clause, call.callee, var))?;
    let n = clause.terms.args(user.callee).iter().position(|&arg| mentions(clause, arg, var))?;
    let is_read = !checked.analysis.may_bind(id.file, user, n)
        || checked.analysis.expected(id.file, user, n).is_input
        || is_documented(checked, user, n);
    Some(is_read && !user.behaviour().asks_if_bound)
}

/// Whether the clauses agree with a `+` in the PlDoc, which is often wrong.
pub(in crate::lints) fn is_only_read(checked: CheckedFile, call: &Call, n: usize) -> bool {
    checked.look_further();
    let clauses = checked.program.closed(call.target).into_iter().flat_map(|callee| checked.program.clauses(callee));
    let mut each = clauses.take(MOST_HEADS).filter_map(|id| reads(checked, id, n)).peekable();
    each.peek().is_some() && each.all(|reads| reads)
}
