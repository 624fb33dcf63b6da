//! Goals that the compiler refuses, together with their clause.

use super::{LINT, is_loaded};
use crate::lints::checked::CheckedFile;
use crate::lints::lint::Diagnostic;
use crate::program::{ClauseId, GoalKind, Neck, strip_module};
use crate::syntax::{Placed, System};
use crate::term::{Literal, Term, View};

fn is_first_occurrence(clause: &Placed, term: Term) -> bool {
    let variable = clause.terms.as_var(term);
    variable.is_some() && clause.terms.iter().find(|&other| clause.terms.as_var(other) == variable) == Some(term)
}

pub(super) fn check(checked: CheckedFile, id: ClauseId, out: &mut Vec<Diagnostic>) {
    let (program, clause) = (checked.program, checked.program.clause(id));
    let mut open = Vec::from_iter(program.body(id).filter(|_| program.rule(id).neck == Neck::Rule));
    while let Some(goal) = open.pop() {
        match goal.kind {
            // The goals among the arguments of a call are compiled only when it runs.
            GoalKind::Call(_) => continue,
            GoalKind::Unknown => {}
            _ => {
                open.extend(goal.children().rev());
                continue;
            }
        }
        let is_swi = checked.file.system() == System::Swi;
        let (term, cause) = match (strip_module(&clause.terms, goal.term).0, clause.terms.view(goal.term)) {
            (Err(module), _) if is_swi && is_first_occurrence(clause, module) => {
                (module, "is an unbound variable, and no module")
            }
            (_, View::Literal(Literal::String(_))) if !is_swi => continue,
            (_, View::Literal(_)) => (goal.term, "is not a goal"),
            _ => continue,
        };
        if is_loaded(checked, id) {
            let (span, source) = (clause.span_of(term), &checked.file.source);
            out.push(LINT.at(span, format!("`{}` {cause}, so the system refuses this clause", source.slice(span))));
        }
        return;
    }
}
