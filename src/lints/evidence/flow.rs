//! Where the variables of a clause stand, and which goals run after which.

use crate::lints::checked::CheckedFile;
use crate::program::{Behaviour, Call, ClauseId, Goal, GoalKind};
use crate::syntax::{Edit, Placed};
use crate::term::{Term, Var};

/// The occurrences of a variable in a term, in the order of the text.
pub(in crate::lints) fn places(clause: &Placed, whole: Term, var: Var) -> impl Iterator<Item = Term> {
    clause.terms.subterms(&[whole]).filter(move |&term| clause.terms.as_var(term) == Some(var))
}

pub(in crate::lints) fn mentions(clause: &Placed, whole: Term, var: Var) -> bool {
    places(clause, whole, var).next().is_some()
}

/// Whether the term is the first occurrence of a variable.
pub(in crate::lints) fn is_fresh(clause: &Placed, term: Term) -> bool {
    clause.terms.as_var(term).is_some_and(|var| clause.terms.var_term(var) == term)
}

/// The goals that run one after the other once `goal` has succeeded, as far as its bindings reach.
pub(in crate::lints) fn following<'a>(clause: &Placed, body: &'a Goal, goal: &Goal) -> Vec<&'a Goal> {
    let (span, mut around, mut later) = (clause.span_of(goal.term), body, Vec::new());
    while let Some((n, inner)) = around.children().enumerate().find(|(_, own)| clause.span_of(own.term).covers(span))
        && !std::ptr::eq(around, goal)
    {
        match around.kind {
            GoalKind::And(_) | GoalKind::If(..) => _ = later.splice(..0, around.children().skip(n + 1)),
            GoalKind::Or(_) | GoalKind::Braces(_) => {}
            _ => later.clear(),
        }
        around = inner;
    }
    later.into_iter().flat_map(in_sequence).collect()
}

/// A goal without its conjunctions and braces.
pub(in crate::lints) fn in_sequence(goal: &Goal) -> Vec<&Goal> {
    match goal.kind {
        GoalKind::And(_) | GoalKind::Braces(_) => goal.children().flat_map(in_sequence).collect(),
        _ => vec![goal],
    }
}

/// Whether a goal fails, throws or halts in any case.
pub(in crate::lints) fn never_returns(checked: CheckedFile, id: ClauseId, goal: &Goal) -> bool {
    let stops = |call: &Call| match (call.key.name.as_str(), checked.program.clause(id).terms.args(call.callee)) {
        _ if Behaviour::of(call.key).ends.is_some() => true,
        // It stands alone in a branch to say why the condition failed.
        ("must_be", &[kind, _]) => {
            checked.program.clause(id).terms.callable(kind).is_some_and(|(name, _)| name.as_str() == "oneof")
        }
        ("assertion", [_]) => call.inner.iter().any(|inner| never_returns(checked, id, &inner.goal)),
        (name, _) => name.contains("error") || !checked.analysis.may_succeed(call),
    };
    match &goal.kind {
        GoalKind::Call(call) => stops(call),
        GoalKind::And(_) | GoalKind::If(..) | GoalKind::Braces(_) => {
            goal.children().any(|goal| never_returns(checked, id, goal))
        }
        GoalKind::Or(branches) => branches.iter().all(|goal| never_returns(checked, id, goal)),
        _ => false,
    }
}

/// The first branch through a goal that may succeed and does not have the variable.
pub(in crate::lints) fn branch_without<'a>(
    checked: CheckedFile,
    id: ClauseId,
    goal: &'a Goal,
    var: Var,
) -> Option<&'a Goal> {
    let (clause, without) = (checked.program.clause(id), |goal| branch_without(checked, id, goal, var));
    match &goal.kind {
        _ if !mentions(clause, goal.term, var) => Some(goal).filter(|_| !never_returns(checked, id, goal)),
        GoalKind::Or(branches) => branches.iter().find_map(without),
        GoalKind::And(_) | GoalKind::If(..) | GoalKind::Braces(_) => {
            let each: Vec<(&Goal, &Goal)> =
                goal.children().map(|own| Some((own, without(own)?))).collect::<Option<_>>()?;
            each.into_iter().find(|(own, _)| mentions(clause, own.term, var)).map(|(_, branch)| branch)
        }
        _ => None,
    }
}

/// Adds a goal at the end of a branch, or in place of its `true`.
pub(in crate::lints) fn append_to(checked: CheckedFile, id: ClauseId, branch: &Goal, text: &str) -> Edit {
    let (clause, mut last) = (checked.program.clause(id), branch);
    while let (GoalKind::And(_) | GoalKind::If(..), Some(inner)) = (&last.kind, last.children().last()) {
        last = inner;
    }
    match last.as_call().and_then(Call::builtin) {
        Some(("true", 0)) => Edit::new(clause.span_of(last.term), text),
        _ if last.extra.count() > 0 => Edit::insert(clause.outer_span(last.term).end, format!(", {{ {text} }}")),
        _ => Edit::insert(clause.outer_span(last.term).end, format!(", {text}")),
    }
}
