//! `unresolved-import`

use super::{Checked, Diagnostic, Lint, Severity, imports, spelling};
use crate::program::{How, Imports, Link, Load, Target};

pub(super) static LINT: Lint = Lint {
    code: "unresolved-import",
    severity: Severity::Warning,
    marks_unneeded: false,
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
SWI-Prolog is installed, and for a path alias that is computed at run time. Either way, the missing
file may define predicates, operators and expansions, so other diagnostics in this file are held back.
",
};

pub(super) fn check(checked: Checked, out: &mut Vec<Diagnostic>) {
    let (program, file) = (checked.program, checked.file);
    for (load, link) in program.loads(checked.id).filter(|(load, _)| load.certain && load.how != How::Implied) {
        let clause = &file.source.clauses[load.clause as usize];
        match (link, &load.imports) {
            _ if clause.is_broken() => {}
            (Link::Missing(_) | Link::Unknown, _) => out.push(missing(checked, load, link)),
            (&Link::File(module), Imports::Only(items))
                if !program.expansion(module).defines_unseen && !program.expansion(module).has_notation =>
            {
                for item in items
                    .iter()
                    .filter(|item| program.resolve(module, None, None, item.indicator.key) == Target::Undefined)
                {
                    let span = clause.span_of(item.indicator.term);
                    let shown = file.source.slice(span);
                    let diagnostic = LINT.at(
                        span,
                        format!("{} does not define {shown}, so calling it raises an existence error", load.spec),
                    );
                    out.push(diagnostic.safe_fix(
                        format!("Remove {shown} from the imports"),
                        imports::remove_item(file, load.clause, item.indicator.term),
                    ));
                }
            }
            _ => {}
        }
    }
}

fn missing(checked: Checked, load: &Load, link: &Link) -> Diagnostic {
    let (file, spec) = (checked.file, &load.spec);
    let span = file.source.clauses[load.clause as usize].span_of(load.spec_term);
    let near =
        spec.library().and_then(|name| spelling::nearest(name, file.catalog().libraries().map(|library| library.name)));
    let mut diagnostic = match link {
        Link::Missing(Some(reason)) => return LINT.at(span, format!("`{spec}` was not read: {reason}")),
        Link::Unknown if near.is_none() => {
            return LINT.at(span, format!("Hornlens cannot find `{spec}`, so it checks less in this file")).into_hint();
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
        edits => diagnostic.unsafe_fix("Remove the import", edits),
    }
}
