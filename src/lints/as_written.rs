//! What is found when a guess is taken for granted.
//!
//! ```prolog
//! term_expansion(Clause, New) :- rewrite(Clause, New).
//! colour(red).
//! paint :- colour(gren).      % wrong, unless the hook changes it
//! ```
//!
//! Nothing can be proved below this hook, though most hooks leave most clauses alone. So the file is checked a second
//! time, [as it is written](crate::program::Program::as_written). The warnings that only this gives become hints, which
//! name the doubt.

use rustc_hash::FxHashSet;

use super::checked::CheckedFile;
use super::discontiguous;
use super::gap::{self, Gap, GapCause};
use super::lint::{Applicability, Check, Diagnostic, Severity};

/// The gaps that the program as it is written does not have.
pub(super) fn doubts<'a>(gaps: &[Gap<'a>]) -> Vec<Gap<'a>> {
    let is_doubt = |gap: &&Gap| match gap.reason {
        GapCause::Spot(spot) => spot.is_vague(),
        reason => matches!(reason, GapCause::Supplier(_)),
    };
    gaps.iter().filter(is_doubt).copied().collect()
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

/// Adds as hints those faults of the second check that the first lacks. `doubts` are in the order of the clauses.
pub(super) fn add_hints(checked: CheckedFile, doubts: &[Gap], second: Vec<Diagnostic>, first: &mut Vec<Diagnostic>) {
    let known = FxHashSet::from_iter(first.iter().map(|found| found.span));
    // A proof may be a hint for a second reason, such as a meta-interpreter.
    let is_fault = |found: &Diagnostic| {
        found.severity != Severity::Hint || found.lint.checks.iter().any(|check| matches!(check, Check::Proof(_)))
    };
    // What is missing has been judged by the first check, which knows what the doubts may supply.
    let is_new = |found: &Diagnostic| found.cause.is_none() && !known.contains(&found.span);
    for mut found in second.into_iter().filter(|found| is_fault(found) && is_new(found)) {
        let clause = checked.file.source.clause_at(found.span.start).unwrap_or_default() as u32;
        // Most hooks are there to give facts another meaning, or to gather clauses that stand apart.
        if checked.file.rules.get(clause as usize).is_none_or(|rule| rule.body.is_none())
            || found.lint.code == discontiguous::LINT.code
        {
            continue;
        }
        let Some(doubt) = doubts.get(doubts.partition_point(|gap| gap.clause < clause)).or(doubts.last()) else {
            return;
        };
        let condition = match doubt.reason {
            GapCause::Spot(spot) => format!("unless {} changes that", gap::name(checked, spot)),
            GapCause::Supplier(file) => format!("if {} is loaded first", checked.program.file(file).name()),
            _ => continue,
        };
        found.message = match found.message.strip_prefix("unless ") {
            Some(rest) if condition.starts_with("unless ") => format!("{condition} or {rest}"),
            _ => format!("{condition}, {}", found.message),
        };
        for fix in &mut found.fixes {
            (fix.is_safe, fix.bulk) = (false, Applicability::Never);
        }
        first.push(found.into_hint());
    }
}
