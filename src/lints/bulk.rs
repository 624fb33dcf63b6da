//! Which fixes that keep a program's answers would still do harm if nobody looked at them.
//!
//! ```prolog
//! grandparent(X, Z) :-
//!     parent(X, Y).       % a full stop for a comma
//!     parent(Y, Z).
//! ```
//!
//! Moving the last line to the other clauses of `parent/2`, and marking `Y` and `Z` as unused, keeps the answers
//! and leaves no trace of the slip.

use rustc_hash::FxHashSet;

use super::checked::CheckedFile;
use super::lint::{Applicability, Basis, Diagnostic, Severity};
use super::{discontiguous, singleton, stray_clause};
use crate::program::Trust;

pub(super) fn hold_back(checked: CheckedFile, diagnostics: &mut [Diagnostic]) {
    keep_traces_of_slips(checked, diagnostics);
    keep_possible_data(checked, diagnostics);
}

/// A fix keeps what the file does as code. If its terms may be read as data, no change to them is safe.
fn keep_possible_data(checked: CheckedFile, diagnostics: &mut [Diagnostic]) {
    let fixes = diagnostics.iter_mut().flat_map(|found| &mut found.fixes);
    let unasked = Vec::from_iter(fixes.filter(|fix| fix.bulk == Applicability::Always));
    if !unasked.is_empty() && checked.program.may_be_read_term_by_term(checked.id) {
        for fix in unasked {
            fix.bulk = Applicability::OnRequest;
        }
    }
}

/// Holds back the tidying of a clause that has another report, that a hook may read, or that a stray clause sets apart.
fn keep_traces_of_slips(checked: CheckedFile, diagnostics: &mut [Diagnostic]) {
    let tidies = |found: &Diagnostic| [singleton::LINT.code, discontiguous::LINT.code].contains(&found.lint.code);
    let clause = |found: &Diagnostic| checked.file.source.clause_at(found.span.start);
    let is_fault = |found: &&Diagnostic| found.severity != Severity::Hint || found.lint.basis == Basis::Likely;
    let faulty = FxHashSet::from_iter(diagnostics.iter().filter(is_fault).filter(|found| !tidies(found)).map(clause));
    let strays = diagnostics.iter().filter(|found| found.lint.code == stray_clause::LINT.code);
    let after_strays = FxHashSet::from_iter(strays.filter_map(clause).map(|index| Some(index + 1)));
    for found in diagnostics.iter_mut().filter(|found| tidies(found)) {
        let is_rewritten = |index: usize| checked.program.trust(checked.clause_id(index as u32)) == Trust::Nothing;
        let is_set_apart = found.lint.code == discontiguous::LINT.code && after_strays.contains(&clause(found));
        if is_set_apart || faulty.contains(&clause(found)) || clause(found).is_some_and(is_rewritten) {
            for fix in found.fixes.iter_mut().filter(|fix| fix.is_safe || is_set_apart) {
                fix.bulk = Applicability::Never;
            }
        }
    }
}
