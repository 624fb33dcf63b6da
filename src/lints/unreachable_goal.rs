//! `unreachable-goal`

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::{ClauseId, Ends, Goal, GoalKind};
use crate::term::Atom;

pub(super) static LINT: Lint = Lint {
    code: "unreachable-goal",
    basis: Basis::Proved,
    severity: Severity::Hint,
    marks_unneeded: true,
    checks: &[Check::Clause(check)],
    explanation: r"A goal follows `fail`, `false` or `throw/1`, so it never runs.

```prolog
allowed(Age) :- Age < 12, fail, !.
allowed(Age) :- Age < 120.
```

A cut that is to rule out the other clauses goes before the failure.

```prolog
allowed(Age) :- Age < 12, !, fail.
allowed(Age) :- Age < 120.
```
",
};

/// The built-in that keeps a goal from ever succeeding. What follows `halt` is often left there on purpose.
fn stopper(checked: CheckedFile, goal: &Goal) -> Option<(Atom, Ends)> {
    match &goal.kind {
        GoalKind::Braces(inner) => stopper(checked, inner.conjuncts().last()?),
        GoalKind::Call(call) if checked.program.blind_spots(checked.id).may_expand_goal(call.key) => None,
        GoalKind::Call(call) => {
            call.behaviour().ends.filter(|&ends| ends != Ends::Exit).map(|ends| (call.key.name, ends))
        }
        _ => None,
    }
}

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let (clause, rule) = (checked.program.clause(id), checked.program.rule(id));
    for goal in checked.program.body(id).into_iter().flat_map(Goal::all) {
        let GoalKind::And(goals) = &goal.kind else { continue };
        let Some((at, (name, ends))) =
            goals.iter().enumerate().find_map(|(at, goal)| Some((at, stopper(checked, goal)?)))
        else {
            continue;
        };
        // A last `true` is there to keep a frame or a layout.
        let is_filler = |goal: &Goal| {
            goal.as_call().is_some_and(|call| call.behaviour().succeeds || call.behaviour().always_fails())
        };
        let rest = &goals[at + 1..];
        if let (Some(first), Some(last)) = (rest.first(), rest.last())
            && !rest.iter().all(is_filler)
            && rule.unit.is_none()
            && checked.is_plain(id)
        {
            let (span, what) = (
                clause.outer_span(first.term).to(clause.outer_span(last.term)),
                if ends == Ends::Exception { "leaves the clause" } else { "never succeeds" },
            );
            let diagnostic = LINT.at(span, format!("this never runs. It follows `{name}`, which {what}."));
            out.push(diagnostic.related(id.file, clause.span_of(goals[at].term), "nothing after this runs"));
        }
    }
}
