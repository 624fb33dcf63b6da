//! `missing-meta-predicate`

use super::checked::CheckedFile;
use super::closures;
use super::imports;
use super::lint::{Basis, Check, Diagnostic, Lint, Severity};
use super::quoting::quote;
use super::searched::Searched;
use crate::program::{Home, Meta, PredId};
use crate::syntax::System;

pub(super) static LINT: Lint = Lint {
    code: "missing-meta-predicate",
    basis: Basis::Likely,
    severity: Severity::Hint,
    marks_unneeded: false,
    checks: &[Check::SearchedFile(check)],
    explanation: r"An exported predicate calls one of its arguments, and has no `meta_predicate` declaration.

The goal then runs in the predicate's own module. That works while callers are in `user`, and raises an existence error
as soon as another module passes a predicate of its own.

```prolog
:- module(retry, [twice/1]).
twice(Goal) :- call(Goal), call(Goal).
```

Declare it.

```prolog
:- module(retry, [twice/1]).
:- meta_predicate twice(0).
twice(Goal) :- call(Goal), call(Goal).
```
",
};

fn check(checked: CheckedFile, searched: &Searched, out: &mut Vec<Diagnostic>) {
    let (program, file) = (checked.program, checked.file);
    if file.exports.is_empty() || matches!(file.system(), System::Gnu | System::Xsb) {
        return;
    }
    let closures = closures::find(checked, &searched.clauses);
    let mut predicates: Vec<PredId> = closures.keys().map(|&(id, _)| id).collect();
    predicates.sort();
    predicates.dedup();
    for id in predicates {
        let predicate = program.predicate(id);
        let is_declared =
            !program.meta(program.target_of(id)).is_empty() || predicate.flags.transparent || predicate.flags.wrapped;
        let is_builtin = file.catalog().system(predicate.key).is_some();
        if predicate.home != Home::File
            || !file.is_exported(predicate.key)
            || is_declared
            || is_builtin
            || checked.may_load_otherwise(id)
        {
            continue;
        }
        let each: Vec<_> = (0..predicate.key.arity as usize).map(|n| closures.get(&(id, n))).collect();
        let Some((n, called)) = each.iter().enumerate().find_map(|(n, called)| Some((n, (*called)?))) else { continue };
        let metas = each.iter().map(|called| match called {
            None => Meta::Data,
            Some(called) if called.varies => Meta::Module,
            Some(called) => Meta::called_with(called.extra),
        });
        let (name, metas) = (predicate.key.name, Vec::from_iter(metas));
        let (head, Some(text)) = (imports::meta_head(name, &metas), imports::meta_predicate(file, name, &metas)) else {
            continue;
        };
        let first = checked.clause_id(predicate.clauses[0]);
        let message = format!(
            "{} probably wants a `meta_predicate` declaration. It calls its argument {}, as {}, in this module and not in the caller's.",
            predicate.shown(),
            n + 1,
            quote(checked, called.clause, called.goal)
        );
        let diagnostic = LINT.at(checked.head_span(first), message).related(
            id.file,
            program.clause(called.clause).span_of(called.goal),
            "it is called here",
        );
        out.push(
            diagnostic.unsafe_fix(format!("Declare `{head}`"), vec![imports::directive(file, &text, first.index)]),
        );
    }
}
