//! How the reports of likely slips give way to others.

use super::checked::CheckedFile;
use super::lint::{Basis, Check, Diagnostic, Lint, Related, Severity};
use super::{
    determinism_error, doc_mismatch, missing_cut, missing_meta_predicate, overrides_import, redefined_builtin,
    singleton, stray_clause, unused_predicate,
};

/// With how many other reports of its clause a report is compared, so that a generated clause does not take quadratic
/// time.
const MOST_COMPARED: usize = 200;

fn is_likely(found: &Diagnostic) -> bool {
    found.lint.basis == Basis::Likely
}

fn are_one_fault(one: &Diagnostic, other: &Diagnostic) -> bool {
    let (guess, other) = if is_likely(one) { (one, other) } else { (other, one) };
    let is = |found: &Diagnostic, lint: &Lint| found.lint.code == lint.code;
    match () {
        _ if !is_likely(guess) || !guess.span.overlaps(other.span) => false,
        _ if guess.span == other.span && wants_cut(guess) && wants_cut(other) => true,
        _ if is_likely(other) => !is_about_clause(guess) && !is_about_clause(other),
        _ if is(other, &singleton::LINT) => guess.span == other.span,
        _ if is(other, &unused_predicate::LINT) || is(other, &redefined_builtin::LINT) => {
            is(guess, &stray_clause::LINT)
        }
        _ => other.span.covers(guess.span) && other.lint.checks.iter().any(|check| matches!(check, Check::Proof(_))),
    }
}

fn wants_cut(found: &Diagnostic) -> bool {
    [&missing_cut::LINT, &doc_mismatch::LINT, &determinism_error::LINT].iter().any(|lint| lint.code == found.lint.code)
}

/// Whether it marks a head for what the whole clause is, and so says nothing of the terms in it.
fn is_about_clause(found: &Diagnostic) -> bool {
    [&stray_clause::LINT, &missing_cut::LINT, &missing_meta_predicate::LINT, &overrides_import::LINT]
        .iter()
        .any(|lint| lint.code == found.lint.code)
}

/// One fault gets one report. Of two that are about the same, the surer one stays and takes over the other's
/// fixes. A likely slip in a clause that has a proved warning is a hint: it may be the cause, but it is no news.
pub(super) fn settle(checked: CheckedFile, diagnostics: &mut Vec<Diagnostic>) {
    if !diagnostics.iter().any(is_likely) {
        return;
    }
    let clause = |found: &Diagnostic| checked.file.source.clause_at(found.span.start);
    diagnostics.sort_by_cached_key(|found| (clause(found), found.severity, is_likely(found)));
    let (mut kept, mut first) = (Vec::<Diagnostic>::new(), 0);
    for found in std::mem::take(diagnostics) {
        if kept.last().is_some_and(|last| clause(last) != clause(&found)) {
            first = kept.len();
        }

        let is_known = kept.get(first).is_some_and(|other| !is_likely(other) && other.severity != Severity::Hint);
        match kept[first..].iter_mut().take(MOST_COMPARED).find(|other| are_one_fault(other, &found)) {
            Some(surer) => absorb(checked, surer, found),
            None if is_likely(&found) && is_known => kept.push(found.into_hint()),
            None => kept.push(found),
        }
    }
    *diagnostics = kept;
}

fn absorb(checked: CheckedFile, surer: &mut Diagnostic, mut other: Diagnostic) {
    other.fixes.retain(|fix| surer.fixes.iter().all(|own| own.edits != fix.edits));
    if !other.fixes.is_empty() {
        surer.related.push(Related { file: checked.id, span: other.span, message: other.message });
        surer.fixes.append(&mut other.fixes);
    }
}
