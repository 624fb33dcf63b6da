//! `:- if`, `:- elif`, `:- else` and `:- endif` that do not belong together, and the same for units of tests.

use super::{LINT, is_loaded};
use crate::lints::checked::CheckedFile;
use crate::lints::lint::Diagnostic;
use crate::syntax::{Edit, System, quote_atom};

pub(super) fn check(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for clause in checked.file.source.clauses.iter() {
        let Some(goal) = clause.directive() else { continue };
        match clause.terms.callable(goal).map(|(name, args)| (name.as_str(), args.len())) {
            Some(("if", 1)) => open.push(clause.span()),
            Some((name @ "elif", 1) | (name @ ("else" | "endif"), 0)) if open.is_empty() => {
                found.push(LINT.at(clause.span(), format!("this `{name}` has no `:- if`, so it raises an error")))
            }
            Some(("endif", 0)) => _ = open.pop(),
            _ => {}
        }
    }
    found.extend(
        open.into_iter().map(|span| LINT.at(span, "this `if` has no `:- endif`, so loading ends with an error")),
    );
    // The directive that seems to be missing may be inside a clause with a syntax error.
    if !found.is_empty() && checked.file.broken_clause_count() == 0 {
        out.append(&mut found);
    }
}

pub(super) fn check_units(checked: CheckedFile, out: &mut Vec<Diagnostic>) {
    let mut open = Vec::new();
    for id in
        checked.clauses().filter(|&id| checked.file.system() == System::Swi && checked.program.rule(id).head.is_none())
    {
        let clause = checked.program.clause(id);
        let Some((directive, &[unit, ..])) = clause.directive().and_then(|goal| clause.terms.callable(goal)) else {
            continue;
        };
        match (directive.as_str(), clause.terms.as_atom(unit)) {
            ("begin_tests" | "end_tests", name) if name.is_none() || !is_loaded(checked, id) => return,
            ("begin_tests", Some(name)) => open.push(name),
            // A unit that is opened in another file, or by other code, is not seen.
            ("end_tests", Some(name)) if let Some(current) = open.pop().filter(|&current| current != name) => {
                let (span, current) = (clause.span_of(unit), quote_atom(current));
                let diagnostic =
                    LINT.at(span, format!("the open unit is `{current}`, so this directive raises an error"));
                out.push(diagnostic.unsafe_fix(format!("Change to `{current}`"), vec![Edit::new(span, current)]));
            }
            _ => {}
        }
    }
}
