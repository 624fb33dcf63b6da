//! `unused-predicate`

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::usage::Usage;
use crate::program::{Home, PredicateFlags};

pub(super) static LINT: Lint = Lint {
    code: "unused-predicate",
    basis: Basis::Proved,
    severity: Severity::Hint,
    marks_unneeded: true,
    checks: &[Check::Module(check)],
    explanation: r"A module defines a predicate that it neither exports nor mentions.

```prolog
:- module(shapes, [side/2]).
side(square(Side), Side).
radius(circle(Radius), Radius).
```

Export it or remove it. If it is called in a way that cannot be seen, declare it with `:- public`.

```prolog
:- module(shapes, [side/2, radius/2]).
side(square(Side), Side).
radius(circle(Radius), Radius).
```
",
};

fn check(checked: CheckedFile, usage: &Usage, out: &mut Vec<Diagnostic>) {
    let (program, file) = (checked.program, checked.file);
    for (id, predicate) in
        checked.predicates().zip(&file.predicates).filter(|(_, predicate)| predicate.home == Home::File)
    {
        let (name, PredicateFlags { public, multifile, dynamic, broken, .. }) = (predicate.key.name, predicate.flags);
        let Some(first) =
            program.clauses(id).next().filter(|_| !(public || multifile || dynamic || broken || usage.mentions(name)))
        else {
            continue;
        };
        let is_callback =
            name.as_str() == "main" || program.is_hook(id) || file.catalog().system(predicate.key).is_some();
        let is_unused =
            || !is_callback && checked.is_plain(first) && !program.is_reached_from_outside(checked.id, name);
        if let Some(head) = program.rule(first).head.filter(|_| is_unused()) {
            out.push(LINT.at(
                program.clause(first).name_span(head),
                format!("{} is neither exported nor used", predicate.shown()),
            ));
        }
    }
}
