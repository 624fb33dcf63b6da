//! Which fixes are applied without a look at each: by `check --fix`, and on saving.
//!
//! One round takes the fixes that cannot disturb each other. The file is then checked again for the
//! next, so each fix is made for the text that it changes.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::change::FixRound;
use crate::lints::{Applicability, Basis, Diagnostic, Fix, Severity};
use crate::syntax::{Source, Span};

pub(crate) const KIND: &str = "source.fixAll.hornlens";

/// The fix to apply for a diagnostic, if there is one whose applicability is within `reach`.
pub(crate) fn chosen(diagnostic: &Diagnostic, reach: Applicability) -> Option<&Fix> {
    // If there is a fix that changes the program, something else may have been meant. A safe fix would then only
    // silence the report, so it is not chosen.
    let fix = diagnostic.fixes.iter().find(|fix| !fix.is_safe).or(diagnostic.fixes.first())?;
    let lint = diagnostic.lint;
    let is_doubtful =
        diagnostic.severity == Severity::Hint && (lint.basis == Basis::Likely || lint.severity != Severity::Hint);
    (fix.bulk <= reach && !fix.edits.is_empty() && (fix.is_safe || !is_doubtful)).then_some(fix)
}

/// Takes those of `fixes` whose edits do not touch. Once a fix changes what a clause does, the other fixes for that
/// clause wait for the next round.
pub(crate) fn round<'a>(source: &Source, fixes: impl Iterator<Item = (&'a Diagnostic, &'a Fix)>) -> FixRound {
    let mut fixes = Vec::from_iter(fixes);
    // A fix that mends a slip may cure the reports that the safe ones would only silence.
    fixes.sort_by_key(|(diagnostic, fix)| (fix.is_safe, diagnostic.severity));
    let (mut step, mut taken, mut mended) = (FixRound::default(), BTreeMap::<u32, u32>::new(), FxHashSet::default());
    for (diagnostic, fix) in fixes {
        let clause = source.clause_at(diagnostic.span.start);
        let is_free = |span: Span| taken.range(..=span.end).next_back().is_none_or(|(_, &end)| end < span.start);
        if !mended.contains(&clause) && fix.edits.iter().all(|edit| is_free(edit.span)) {
            taken.extend(fix.edits.iter().map(|edit| (edit.span.start, edit.span.end)));
            if !fix.is_safe {
                mended.insert(clause);
            }
            step.edits.extend(fix.edits.iter().cloned());
            step.codes.push(diagnostic.lint.code);
        }
    }
    step
}

/// One round of all the fixes up to `reach`.
pub(crate) fn step<'a>(
    source: &Source,
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    reach: Applicability,
) -> FixRound {
    round(
        source,
        diagnostics
            .into_iter()
            .flat_map(Diagnostic::places)
            .filter_map(|diagnostic| Some((diagnostic, chosen(diagnostic, reach)?))),
    )
}
