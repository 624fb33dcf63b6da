//! `:- if`, `:- elif`, `:- else` and `:- endif` that do not belong together.

use super::LINT;
use crate::lints::checked::CheckedFile;
use crate::lints::lint::Diagnostic;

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
