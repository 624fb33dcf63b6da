//! `redefined-builtin`

use super::checked::CheckedFile;
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use crate::program::{Home, Neck, PredId};
use crate::term::atoms;

pub(super) static LINT: Lint = Lint {
    code: "redefined-builtin",
    basis: Basis::Proved,
    severity: Severity::Error,
    marks_unneeded: false,
    checks: &[Check::Predicate(check)],
    explanation: r"A clause defines a built-in predicate that programs may not change.

The system refuses the clause with a permission error, and calls still reach the built-in. This also
happens when a full stop is typed for a comma, so that the rest of a body is read as a new clause.

```prolog
length([], 0).
```

Choose another name. Library predicates such as `append/3` may be redefined, and are not reported.

```prolog
list_length([], 0).
```
",
};

fn check(checked: CheckedFile, id: PredId, out: &mut Vec<Diagnostic>) {
    let (program, file, predicate) = (checked.program, checked.file, checked.program.predicate(id));
    let is_protected = file.catalog().system(predicate.key).is_some_and(|builtin| builtin.is_protected())
        || predicate.key.parts() == (",", 2);
    if !is_protected
        || predicate.flags.redefines
        || predicate.home == Home::Module(atoms::SYSTEM)
        || file.features.is_system_code
        || checked.may_load_otherwise(id)
    {
        return;
    }
    let Some(first) = program.clauses(id).find(|&clause| program.rule(clause).branch == 0 && checked.is_plain(clause))
    else {
        return;
    };
    let (source, span) = (&file.source, program.clause(first).span());
    let mut message = format!("{} is built in, so this clause is refused with a permission error", predicate.key);
    if program.rule(first).neck == Neck::Fact && first.index > 0 && !source.indent_at(span.start).is_empty() {
        message += "; is the full stop before it meant to be a comma?";
    }
    let removals = program.clauses(id).map(|clause| source.removal(program.clause(clause).span())).collect();
    out.push(
        LINT.at(checked.head_span(first), message)
            .unsafe_fix(format!("Remove the clauses of {}", predicate.key), removals)
            .in_bulk(Applicability::Never),
    );
}
