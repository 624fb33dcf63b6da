//! A predicate that has both `=>` rules and other clauses. The first clause decides, and the others are refused.

use super::{LINT, is_loaded};
use crate::lints::checked::CheckedFile;
use crate::lints::lint::Diagnostic;
use crate::program::{ClauseId, Neck, PredId};
use crate::syntax::{Edit, System};

pub(super) fn check(checked: CheckedFile, id: PredId, out: &mut Vec<Diagnostic>) {
    let (program, mut clauses) = (checked.program, checked.program.clauses(id));
    // Libraries such as CHR give `==>` a meaning of their own.
    let is_ssu = |clause: ClauseId| program.rule(clause).neck == Neck::Ssu;
    let Some(first) = clauses.next().filter(|_| checked.file.system() == System::Swi) else { return };
    let Some(odd) = clauses.find(|&clause| is_ssu(clause) != is_ssu(first)) else { return };
    let is_clear = |clause: ClauseId| is_loaded(checked, clause) && program.rule(clause).neck != Neck::SsuGrammar;
    if !is_clear(first) || !is_clear(odd) || checked.may_load_otherwise(id) {
        return;
    }
    let (clause, name) = (program.clause(odd), program.predicate(id).shown());
    let start = if is_ssu(first) { "a `=>` rule" } else { "an ordinary clause" };
    let message = format!("{name} starts with {start}, and cannot have both kinds, so the system refuses this clause");
    let diagnostic =
        LINT.at(checked.head_span(odd), message).related(id.file, checked.head_span(first), "its first clause");
    let edit = match program.rule(odd) {
        rule if rule.neck == Neck::Rule && rule.body_module.is_none() => {
            Some(("Make it a `=>` rule", Edit::new(clause.name_span(clause.root), "=>")))
        }
        rule if rule.neck == Neck::Fact => {
            Some(("Make it a `=>` rule", Edit::insert(clause.outer_span(clause.root).end, " => true")))
        }
        _ => None,
    };
    out.push(edit.into_iter().fold(diagnostic, |diagnostic, (title, edit)| diagnostic.unsafe_fix(title, vec![edit])));
}
