//! How the reports of likely slips give way to others.

use super::checked::Checked;
use super::lint::{Basis, Diagnostic, Related, Severity};

/// A report is held against so many others of its clause.
const MOST_COMPARED: usize = 200;

/// One fault gets one report. Where two are about the same text, the surer one stays and takes over the other's
/// fixes. A likely slip in a clause that has a proved warning is a hint: it may be the cause, but it is no news.
pub(super) fn settle(checked: Checked, diagnostics: &mut Vec<Diagnostic>) {
    let is_likely = |found: &Diagnostic| found.lint.basis == Basis::Likely;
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
        let is_same =
            |other: &&mut Diagnostic| (is_likely(other) || is_likely(&found)) && other.span.overlaps(found.span);
        let is_known = kept.get(first).is_some_and(|other| !is_likely(other) && other.severity != Severity::Hint);
        match kept[first..].iter_mut().take(MOST_COMPARED).find(is_same) {
            Some(surer) => absorb(checked, surer, found),
            None if is_likely(&found) && is_known => kept.push(found.into_hint()),
            None => kept.push(found),
        }
    }
    *diagnostics = kept;
}

fn absorb(checked: Checked, surer: &mut Diagnostic, mut other: Diagnostic) {
    other.fixes.retain(|fix| surer.fixes.iter().all(|own| own.edits != fix.edits));
    if !other.fixes.is_empty() {
        surer.related.push(Related { file: checked.id, span: other.span, message: other.message });
        surer.fixes.append(&mut other.fixes);
    }
}
