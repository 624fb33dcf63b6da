//! `:- module(Name, Exports)`.

use super::{LINT, is_loaded};
use crate::lints::checked::CheckedFile;
use crate::lints::lint::{Applicability, Diagnostic};
use crate::program::{ClauseId, Home, Indicator};
use crate::syntax::{Edit, Placed, System};
use crate::term::{Term, View, atoms};

/// The exports of a header. One with a third argument, or without a name, is of Ciao Prolog.
fn exports_of(clause: &Placed) -> Option<Term> {
    let (name, &[module, exports]) = clause.terms.callable(clause.directive()?)? else { return None };
    (name.as_str() == "module" && clause.terms.as_atom(module).is_some()).then_some(exports)
}

/// Whether SWI-Prolog takes a header after this clause as the file's first term, or may do so.
fn may_precede_header(checked: CheckedFile, id: ClauseId) -> bool {
    let clause = checked.program.clause(id);
    let directive = clause.directive().and_then(|goal| clause.terms.callable(goal)).map(|(name, _)| name.as_str());
    !checked.is_plain(id)
        || checked.program.rule(id).branch != 0
        || clause.terms.as_atom(clause.root) == Some(atoms::NIL)
        || matches!(directive, Some("encoding" | "expects_dialect" | "include" | "if" | "elif" | "else" | "endif"))
}

pub(super) fn check(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let program = checked.program;
    if checked.file.system() != System::Swi || checked.file.module.is_none() {
        return;
    }
    for id in checked.clauses().filter(|&id| program.clause(id).directive().is_some() && is_loaded(checked, id)) {
        let Some(exports) = exports_of(program.clause(id)) else { continue };
        match checked.clauses().take(id.index as usize).find(|&earlier| !may_precede_header(checked, earlier)) {
            Some(first) => out.push(late(checked, id, first)),
            None => check_exports(checked, id, exports, out),
        }
    }
}

fn late(checked: CheckedFile, id: ClauseId, first: ClauseId) -> Diagnostic {
    let (source, span) = (&checked.file.source, checked.program.clause(id).span());
    let first = checked.program.clause(first).span();
    let message = "a module header must be the first term of its file, so this directive raises an existence error";
    let diagnostic = LINT.at(span, message).related(checked.id, first, "this comes before it");
    if checked.file.module_clause != Some(id.index) {
        return diagnostic;
    }
    let edits = vec![source.lines_before(first.start, source.slice(span)), source.removal(span)];
    diagnostic.unsafe_fix("Move the header to the top", edits).in_bulk(Applicability::Never)
}

fn check_exports(checked: CheckedFile, id: ClauseId, exports: Term, out: &mut Vec<Diagnostic>) {
    let clause = checked.program.clause(id);
    let (terms, (items, tail)) = (&clause.terms, clause.terms.list_items(exports));
    if terms.as_atom(tail) != Some(atoms::NIL) && terms.as_var(tail).is_none() {
        out.push(LINT.at(clause.span_of(exports), "the exports must be a list, so this directive raises a type error"));
    }
    let is_export = |&item: &Term| {
        Indicator::of(terms, item).is_some() || matches!(terms.view(item), View::Compound(atoms::OP, [_, _, _]))
    };
    for item in items.into_iter().filter(|item| !is_export(item)) {
        let span = clause.span_of(item);
        let mut diagnostic = LINT.at(span, "an export must be written as `name/arity`, so this one raises an error");
        let name = terms.callable(item).map(|(name, _)| name);
        for own in checked.file.predicates.iter().filter(|own| own.home == Home::File && own.exists()) {
            if Some(own.key.name) == name {
                diagnostic =
                    diagnostic.unsafe_fix(format!("Export {}", own.shown()), vec![Edit::new(span, own.shown())]);
            }
        }
        out.push(diagnostic);
    }
}
