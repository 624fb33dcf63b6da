//! `trivial-unification`

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::ClauseId;

pub(super) static LINT: Lint = Lint {
    code: "trivial-unification",
    basis: Basis::Proved,
    severity: Severity::Hint,
    marks_unneeded: true,
    checks: &[Check::Clause(check)],
    explanation: r"Both sides of `=` are the same term, so the goal always succeeds and binds nothing.

```prolog
copy(In, Out) :- atom(Out), In = In.
```

One side was probably meant to be another variable.

```prolog
copy(In, Out) :- atom(Out), In = Out.
```
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    if checked.program.rule(id).body.is_none() || !checked.is_plain(id) {
        return;
    }
    let clause = checked.program.clause(id);
    for call in checked
        .program
        .body(id)
        .iter()
        .flat_map(|body| body.calls())
        .filter(|call| call.key.name == crate::term::atoms::EQUALS)
    {
        if let &[left, right] = clause.terms.args(call.callee)
            && call.is_equation()
            && clause.terms.equal(left, right)
            && checked.program.rule(id).unit.is_none()
        {
            out.push(
                LINT.at(
                    clause.span_of(call.callee),
                    "both sides are the same, so this always succeeds and binds nothing",
                ),
            );
        }
    }
}
