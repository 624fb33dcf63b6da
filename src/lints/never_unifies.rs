//! `never-unifies`

use super::checked::CheckedFile;
use super::failures::{self, ReportedFinding};
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::analysis::Problem;
use crate::program::ClauseId;
use crate::term::Term;

pub(super) static LINT: Lint = Lint {
    code: "never-unifies",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::Proof(check)],
    explanation: r"A unification must fail, given the goals before it.

Here the second arrow should be a semicolon, so `Sign` is asked to be both `zero` and `minus`.

```prolog
sign(N, Sign) :- ( N > 0 -> Sign = plus ; N =:= 0 -> Sign = zero -> Sign = minus ).
```

A variable keeps its value until Prolog backtracks. Use a new variable, or put the goals in
different branches.

```prolog
sign(N, Sign) :- ( N > 0 -> Sign = plus ; N =:= 0 -> Sign = zero ; Sign = minus ).
```

It is only a hint under `\+`, in a goal handed to one of the program's own meta-predicates, and
where the value comes from a predicate's only fact, which may be a setting.
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    failures::report(checked, id, out, |failure| match failure.finding.problem {
        Problem::Clash { ours, theirs } if failure.finding.is_in_goal() => Some(describe(failure, ours, theirs)),
        _ => None,
    });
}

fn describe(failure: &ReportedFinding, ours: Term, theirs: Term) -> Diagnostic {
    let (ours, theirs) = (failure.show(ours), failure.show(theirs));
    LINT.at(
        failure.span(),
        format!("this unification always fails: `{ours}` does not unify with `{theirs}`{}", failure.given()),
    )
}
