//! `never-succeeds`

use super::checked::CheckedFile;
use super::faults::{self, ReportedFault};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::analysis::FaultKind;
use crate::program::ClauseId;

pub(super) static LINT: Lint = Lint {
    code: "never-succeeds",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check)],
    explanation: r"A recursive clause can give no answer, because its recursion reaches no base case.

Either no clause ends the recursion, or none fits what this clause passes on.

```prolog
all_even([N|Ns]) :- N mod 2 =:= 0, all_even(Ns).
```

Add the base case, or make the call fit it. An argument such as `N - 1` is passed as a term, and never equals `0`.

```prolog
all_even([]).
all_even([N|Ns]) :- N mod 2 =:= 0, all_even(Ns).
```

A clause that prints, reads, throws or changes anything may be meant to go on until it is stopped, and is not reported.
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    faults::report(checked, id, out, describe);
}

fn describe(faulty: &ReportedFault) -> Option<Diagnostic> {
    let FaultKind::NoAnswer(misfit) = &faulty.fault.wrong else { return None };
    let report = |reason: String| LINT.at(faulty.span(), format!("this clause can give no answer. {reason}."));
    let diagnostic = match misfit {
        None => report(format!("No clause of {} ends the recursion", faulty.callee())),
        Some((culprit, wanted, spot)) => {
            let reason = format!(
                "{} is {} in every answer, and {}",
                faulty.spot(*spot, culprit.part),
                culprit.found.down_to_conflict(wanted).1.phrase(),
                faulty.is(culprit, wanted)
            );
            faulty.with_cause(report(reason), culprit)
        }
    };
    Some(if faulty.checked.may_be_run_otherwise() { diagnostic.into_hint() } else { diagnostic })
}
