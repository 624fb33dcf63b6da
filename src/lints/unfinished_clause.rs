//! `unfinished-clause`

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use crate::program::{ClauseId, Slip};
use crate::syntax::Edit;

pub(super) static LINT: Lint = Lint {
    code: "unfinished-clause",
    basis: Basis::Proved,
    severity: Severity::Hint,
    marks_unneeded: false,
    checks: &[Check::Clause(check)],
    explanation: r"A clause stops at an operator, and Prolog reads the next clause as the rest of it.

```prolog
kin(X, Y) :-

parent(tom, bob).
parent(bob, ann).
```

Finish the clause. Until then it is not checked, and nothing is said of calls to the predicate whose
clause it takes in. If the next line is meant as a goal, indent it.

```prolog
kin(X, Y) :-
    parent(X, Y).

parent(tom, bob).
parent(bob, ann).
```

The text is valid, so the layout decides: the next line starts at the margin, in a file whose bodies
do not. A clause that runs into a rule or into the end of the file is a `syntax` error.
",
};

fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let Some(Slip::Unfinished { last, next }) = checked.file.slip(id.index) else { return };
    let (source, next) = (&checked.file.source, checked.program.clause(id).span_of(next));
    let message =
        format!("this clause is not finished, so Prolog reads line {} as a part of it", source.position(next.start).0);
    let diagnostic = LINT.at(last, message).related(checked.id, next, "this is read as a part of the clause above");
    out.push(match source.slice(last) {
        "," => diagnostic.unsafe_fix("Write `.`", vec![Edit::new(last, ".")]),
        _ => diagnostic,
    });
}
