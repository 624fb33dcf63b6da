//! `syntax`

use super::{Checked, Diagnostic, Lint, Severity, imports};
use crate::program::{ClauseId, Library, Neck};
use crate::syntax::{Edit, Source, SyntaxError};
use crate::term::{Atom, View};

pub(super) static LINT: Lint = Lint {
    code: "syntax",
    severity: Severity::Error,
    marks_unneeded: false,
    explanation: r"The text is not a Prolog clause, so the system would skip it.

```prolog
small(X) :- X <= 3.
```

The message names the likely cause, and a fix is offered where one is plain.

```prolog
small(X) :- X =< 3.
```

An unknown operator is not reported where it may be declared out of sight: after an import that was
not found, under `:- if`, or where a predicate of the file calls `op/3` for it.
",
};

/// Libraries that are suggested before others with the same operator.
const USUAL_LIBRARIES: &[&str] = &["clpfd", "clpz", "chr", "record", "clpb"];

pub(super) fn check(checked: Checked, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let (clause, rule) = (checked.program.clause(id), checked.program.rule(id));
    let Some(error) = clause.error() else {
        let head =
            if rule.neck == Neck::Fact { Some(clause.root) } else { clause.terms.args(clause.root).first().copied() };
        let uncallable = head.filter(|&head| {
            rule.neck != Neck::Directive && matches!(clause.terms.view(head), View::Var(_) | View::Literal(_))
        });
        if let Some(head) =
            uncallable.filter(|_| checked.is_plain(id) && !checked.program.expansion(id.file).has_notation)
        {
            out.push(LINT.at(
                clause.span_of(head),
                "a clause must start with a name in lower case or in quotes, not with a variable, number or string",
            ));
        }
        return;
    };
    if let Some((library, name)) = missing_library(checked, id, &error) {
        let message = format!("`{name}` is an operator of library({}), which is not loaded here", library.name);
        let import = imports::add(checked.file, &format!("library({})", library.name), None, id.index);
        return out
            .push(LINT.at(error.span, message).unsafe_fix(format!("Import library({})", library.name), vec![import]));
    }
    if may_be_declared(checked, id, &error) {
        return;
    }
    let diagnostic = LINT.at(error.span, &error.message);
    out.push(match error.repair {
        Some((span, "")) => diagnostic.unsafe_fix(
            format!("Remove `{}`", checked.file.source.slice(span)).replace("` `", "the space"),
            vec![Edit::new(span, "")],
        ),
        Some((span, text)) => diagnostic.unsafe_fix(
            format!("{} `{text}`", if span.is_empty() { "Add" } else { "Write" }),
            vec![Edit::new(span, text)],
        ),
        None => diagnostic,
    });
}

fn may_be_declared(checked: Checked, id: ClauseId, error: &SyntaxError) -> bool {
    let file = checked.file;
    // Another system's branch may be in another system's syntax.
    if checked.program.rule(id).branch != 0 && error.repair.is_none() {
        return true;
    }
    let declares = |name| file.computed_operators.contains(name);
    let is_unknown_operator = !error.suspects.is_empty() && error.repair.is_none_or(|(_, text)| text == ",");
    (is_unknown_operator && checked.program.expansion(id.file).has_unresolved) || error.suspects.iter().any(declares)
}

/// The standard library with whose operators the clause would be right, and the operator.
fn missing_library(checked: Checked, id: ClauseId, error: &SyntaxError) -> Option<(&'static Library, Atom)> {
    let (source, clause) = (&checked.file.source, checked.program.clause(id));
    if error.suspects.is_empty()
        || checked.program.expansion(id.file).has_unresolved
        || checked.program.rule(id).branch != 0
    {
        return None;
    }
    let libraries = checked.file.catalog().libraries().filter(|library| !library.name.starts_with("dialect/"));
    let suspect = |library: &Library| {
        library.operators.iter().map(|operator| operator.name).find(|name| error.suspects.contains(name))
    };
    let mut candidates: Vec<_> = libraries.filter_map(|library| Some((library, suspect(library)?))).collect();
    // `<=` is far more often a slip than an operator of some library.
    candidates.retain(|(library, _)| {
        error.repair.is_none_or(|(_, text)| text == ",") || USUAL_LIBRARIES.contains(&library.name)
    });
    candidates.sort_by_key(|(library, _)| {
        USUAL_LIBRARIES.iter().position(|&name| name == library.name).unwrap_or(usize::MAX)
    });
    candidates.into_iter().take(4).find(|(library, _)| {
        let mut syntax = source.syntax_of(clause).clone();
        library.operators.iter().for_each(|operator| operator.apply(&mut syntax));
        Source::alone(source.slice(clause.span()), syntax).clauses.iter().all(|clause| !clause.is_broken())
    })
}
