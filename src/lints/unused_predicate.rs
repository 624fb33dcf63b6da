//! `unused-predicate`

use super::usage::Usage;
use super::{Checked, Diagnostic, Lint, Severity};
use crate::program::{Flags, Home};

pub(super) static LINT: Lint = Lint {
    code: "unused-predicate",
    severity: Severity::Hint,
    marks_unneeded: true,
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

/// What the system calls in a module by name.
const CALLBACKS: &[&str] = &[
    "attr_unify_hook",
    "attribute_goals",
    "attr_portray_hook",
    "project_attributes",
    "verify_attributes",
    "main",
    "opt_type",
    "opt_help",
    "opt_meta",
];

pub(super) fn check(checked: Checked, usage: &Usage, out: &mut Vec<Diagnostic>) {
    let (program, file) = (checked.program, checked.file);
    for (id, predicate) in
        checked.predicates().zip(&file.predicates).filter(|(_, predicate)| predicate.home == Home::File)
    {
        let (name, Flags { public, multifile, dynamic, broken, .. }) = (predicate.key.name, predicate.flags);
        let Some(first) =
            program.clauses(id).next().filter(|_| !(public || multifile || dynamic || broken || usage.mentions(name)))
        else {
            continue;
        };
        let is_called_from = |(loader, _)| program.file(loader).source.text().contains(&format!(":{name}"));
        let is_callback = CALLBACKS.contains(&name.as_str()) || file.catalog().system(predicate.key).is_some();
        if let Some(head) = program
            .rule(first)
            .head
            .filter(|_| !is_callback && checked.is_plain(first) && !program.loaders(checked.id).any(is_called_from))
        {
            out.push(LINT.at(
                program.clause(first).name_span(head),
                format!("{} is neither exported nor used", predicate.shown()),
            ));
        }
    }
}
