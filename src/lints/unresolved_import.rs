//! `unresolved-import`

use super::checked::CheckedFile;
use super::lint::{Applicability, Basis, Check, Diagnostic, Lint, Severity};
use super::{imports, spelling};
use crate::program::{Imports, Link, Load, LoadKind, Target, occurrences_named};

pub(super) static LINT: Lint = Lint {
    code: "unresolved-import",
    basis: Basis::Proved,
    severity: Severity::Warning,
    marks_unneeded: false,
    checks: &[Check::File(check)],
    explanation: r"A directive loads a file that is not there, or imports a predicate that its module lacks.

```prolog
:- use_module(library(list)).
```

Correct the name. If the file is a library outside the workspace, add its folder to `library_paths`
in `hornlens.toml`.

```prolog
:- use_module(library(lists)).
```

It is only a hint where Hornlens cannot know: for a library that is not in its tables when no
SWI-Prolog is installed, or when the project requires or attaches packs, and for a path alias that is
computed at run time. Either way the missing file is a [blind spot](projects.md#blind-spots), unless the
import has a list. A library that is newer than the installed SWI-Prolog is a hint too.
",
};

fn check(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let (program, file) = (checked.program, checked.file);
    for (load, link) in program.loads(checked.id).filter(|(load, _)| load.certain && load.how != LoadKind::Implied) {
        let clause = &file.source.clauses[load.clause as usize];
        match (link, &load.imports) {
            _ if clause.is_broken() => {}
            // A system keeps such libraries inside itself.
            _ if load.spec.library().is_some_and(|name| name.starts_with('$')) => {}
            (Link::Missing(_) | Link::Unknown, _) => out.push(missing(checked, load, link)),
            (Link::Library(library), _)
                if let Some(version) = library.is_new.then(|| checked.older_version()).flatten()
                    && library.file.and_then(|path| program.installed(path)).is_none() =>
            {
                let message = format!("`{}` is in SWI-Prolog 10, but not in the installed {version}", load.spec);
                out.push(LINT.at(clause.span_of(load.spec_term), message).into_hint());
            }
            (&Link::File(module), Imports::Only(items)) => {
                let is_missing = |key| {
                    program.resolve(module, None, None, key) == Target::Undefined
                        && program.blind_spots(module).source_of(key).is_none()
                };
                for item in items.iter().filter(|item| is_missing(item.indicator.key)) {
                    let span = clause.span_of(item.indicator.term);
                    let shown = file.source.slice(span);
                    let diagnostic = LINT.at(
                        span,
                        format!("{} does not define {shown}, so calling it raises an existence error", load.spec),
                    );
                    // Code out of sight may yet define it there, and a module that names it needs it from somewhere.
                    let is_safe = !program.has_unnamed_calls()
                        && occurrences_named(program, checked.id, &[item.indicator.key.name]).len() == 1;
                    let with_fix = if is_safe { Diagnostic::safe_fix } else { Diagnostic::unsafe_fix };
                    let removal = imports::remove_item(file, load.clause, item.indicator.term);
                    out.push(with_fix(diagnostic, format!("Remove {shown} from the imports"), removal));
                }
            }
            _ => {}
        }
    }
}

fn missing(checked: CheckedFile, load: &Load, link: &Link) -> Diagnostic {
    let (file, spec) = (checked.file, &load.spec);
    let span = file.source.clauses[load.clause as usize].span_of(load.spec_term);
    let near =
        spec.library().and_then(|name| spelling::nearest(name, file.catalog().libraries().map(|library| library.name)));
    let mut diagnostic = match link {
        Link::Missing(Some(reason)) => return LINT.at(span, format!("`{spec}` was not read: {reason}")),
        _ if load.is_computed || (*link == Link::Unknown && near.is_none()) => {
            let held = match load.imports {
                Imports::Only(_) => "calls to what it imports are not checked",
                Imports::Except(_) => "unknown names and failing calls in this file are at most hints",
            };
            let remedy =
                if spec.library().is_some() { ". Install it, or add its folder to `library_paths`." } else { "" };
            return LINT.at(span, format!("Hornlens cannot find `{spec}`, so {held}{remedy}")).into_hint();
        }
        _ => LINT.at(span, format!("`{spec}` was not found, so this directive raises an existence error")),
    };
    if let Some(near) = near {
        diagnostic.message += &format!(" (did you mean `library({near})`?)");
        diagnostic = diagnostic.unsafe_fix(
            format!("Change to `library({near})`"),
            vec![crate::syntax::Edit::new(span, format!("library({near})"))],
        );
    }
    match imports::remove(file, load) {
        edits if edits.is_empty() => diagnostic,
        edits => diagnostic.unsafe_fix("Remove the import", edits).in_bulk(Applicability::Never),
    }
}
