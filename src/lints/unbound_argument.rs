//! `unbound-argument`

use super::binders::Binders;
use super::checked::CheckedFile;
use super::faults::{self, ReportedFault};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::analysis::{Ending, FaultKind};
use crate::program::ClauseId;

pub(super) static LINT: Lint = Lint {
    code: "unbound-argument",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check)],
    explanation: r"A goal raises an instantiation error, because a variable has no value yet.

Goals run from left to right, and arithmetic and many built-ins need their input when they are called.
The error may also arise inside a predicate that the goal calls.

```prolog
size([], 0).
size([_|Rest], N) :- N is M + 1, size(Rest, M).
```

Put the goal that binds the variable first. A fix does that where such a goal follows.

```prolog
size([], 0).
size([_|Rest], N) :- size(Rest, M), N is M + 1.
```

A variable counts as unbound only while nothing can have bound, shared or constrained it. Its bindings inside
`findall/3`, `forall/2` and `\+` do not last.
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, describe);
}

fn describe(faulty: &ReportedFault) -> Option<Diagnostic> {
    let FaultKind::Unbound { variables, inside, ending: Ending::Raises, is_reached } = &faulty.fault.wrong else {
        return None;
    };
    let outcome = if *is_reached { "raises an instantiation error" } else { "fails, or raises an instantiation error" };
    let (binders, report) = (Binders::of(faulty, variables), |reason: String| {
        LINT.at(faulty.span(), format!("this goal {outcome}. {reason}."))
    });
    let (subject, it) = binders.subject();
    Some(binders.add_to(match inside.and_then(|place| faulty.inside(place)) {
        Some((goal, point)) => {
            point(report(format!("{subject} unbound, and {} needs {it} in {goal}", faulty.callee())))
        }
        None => report(binders.reason()),
    }))
}
