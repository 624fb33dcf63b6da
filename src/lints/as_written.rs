//! What is found when a guess is taken for granted.
//!
//! ```prolog
//! term_expansion(Clause, New) :- rewrite(Clause, New).
//! colour(red).
//! paint :- colour(gren).      % wrong, unless the hook changes it
//! ```
//!
//! Nothing can be proved below this hook, though most hooks leave most clauses alone. So the rules in doubt are checked a
//! second time, [as it is written](crate::program::Program::as_written). The warnings that only this gives become hints, which
//! name the doubt.

use rustc_hash::FxHashSet;

use super::checked::CheckedFile;
use super::gap::{self, Gap, GapCause};
use super::lint::{Applicability, Check, Diagnostic, Severity};
use crate::syntax::Span;

/// For each rule, its first gap that the program as it is written does not have. Facts are left out, since most hooks are
/// there to give them another meaning. `gaps` are in the order of the clauses.
pub(super) fn doubts<'a>(checked: CheckedFile, gaps: &[Gap<'a>]) -> Vec<Gap<'a>> {
    let is_doubt = |gap: &Gap| match gap.reason {
        GapCause::Spot(spot) => spot.is_vague(),
        reason => matches!(reason, GapCause::Supplier(_)),
    };
    let is_rule = |gap: &Gap| checked.file.rules[gap.clause as usize].body.is_some();
    let mut doubts = Vec::from_iter(gaps.iter().copied().filter(|gap| is_doubt(gap) && is_rule(gap)));
    doubts.dedup_by_key(|gap| gap.clause);
    doubts
}

/// Makes hints of what is proved in a file that reads only with another's operators. That file may give its notation
/// a meaning of its own.
pub(super) fn weaken_under_assumed_operators(checked: CheckedFile, found: &mut [Diagnostic]) {
    let assumed = checked.file.context.assumed.as_ref().filter(|_| !checked.program.startup(checked.id).is_stated);
    let Some(&(_, supplier)) = assumed.and_then(|assumed| assumed.names.first()) else { return };
    for found in found.iter_mut().filter(|found| found.severity != Severity::Hint) {
        found.severity = Severity::Hint;
        found.message = format!("unless {} changes that, {}", checked.program.file(supplier).name(), found.message);
    }
}

/// The hints for what the second check has `found` in the clause of a doubt. `known` has the places of the first check.
pub(super) fn hints(
    checked: CheckedFile,
    doubt: &Gap,
    found: Vec<Diagnostic>,
    known: &FxHashSet<Span>,
) -> Vec<Diagnostic> {
    // A proof may be a hint for a second reason, such as a meta-interpreter.
    let is_fault = |found: &Diagnostic| {
        found.severity != Severity::Hint || found.lint.checks.iter().any(|check| matches!(check, Check::Proof(_)))
    };
    let as_hint = |mut found: Diagnostic| {
        found.message = match (doubt.reason, found.message.strip_prefix("unless ")) {
            (GapCause::Spot(spot), Some(rest)) => format!("unless {} changes that or {rest}", gap::name(checked, spot)),
            (GapCause::Spot(spot), None) => {
                format!("unless {} changes that, {}", gap::name(checked, spot), found.message)
            }
            (GapCause::Supplier(file), _) => {
                format!("if {} is loaded first, {}", checked.program.file(file).name(), found.message)
            }
            _ => found.message,
        };
        for fix in &mut found.fixes {
            (fix.is_safe, fix.bulk) = (false, Applicability::Never);
        }
        found.into_hint()
    };
    found.into_iter().filter(|found| is_fault(found) && !known.contains(&found.span)).map(as_hint).collect()
}
