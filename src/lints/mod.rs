//! The diagnostics. Each code has one file, with its explanation, its checks and its fixes, and one line in the list
//! below.
//!
//! A code is *proved*, *likely* or a *notice* ([`Basis`]). A proved one puts a result of the analysis into words,
//! through `failures.rs` or `faults.rs`. A likely one guesses from names and from the code around, with the help of
//! `evidence/`. Where a blind spot holds a check back, the check records a gap (`gap.rs`), and the gaps become the
//! notice `partly-checked`.
//!
//! `run.rs` runs all checks on a file, and again on the rules that a guess leaves in doubt (`as_written.rs`). It then lets
//! guesses give way to proofs (`likely.rs`), holds back the fixes that should not be made unseen (`bulk.rs`), applies the
//! suppression comments, and leaves one report for each cause (`grouping.rs`). Most checks are local: `local.rs` runs them a
//! predicate at a time, and after an edit only where `revision.rs` says that they may find something.

mod as_written;
mod binders;
mod bulk;
mod cause;
mod checked;
mod closures;
mod evidence;
mod failures;
mod faults;
mod gap;
mod grammar_mix_up;
mod grouping;
pub(crate) mod imports;
mod interpreted;
mod likely;
mod lint;
mod local;
mod meant;
mod quoting;
mod refused_clause;
mod reorder;
mod revision;
mod run;
mod searched;
mod spelling;
mod suppression;
#[cfg(test)]
mod tests;
mod unseen;
mod usage;

use crate::analysis::Analysis;
use crate::program::{ClauseId, FileId};
pub(crate) use lint::{Applicability, Basis, Diagnostic, Fix, Lint, Remedy, Severity};
pub(crate) use revision::CheckHistory;
pub(crate) use run::Report;

/// Declares the module of each lint, and lists its `LINT`. `cargo fmt` does not look into a macro, so
/// format these files with `rustfmt src/lints/*.rs`.
macro_rules! lints {
    ($($module:ident,)*) => {
        $(mod $module;)*

        /// In the order of the manual.
        pub(crate) const LINTS: &[&Lint] = &[$(&$module::LINT),*];
    };
}

lints! {
    syntax,
    encoding,
    occurs_check,
    no_matching_clause,
    never_unifies,
    unbound_argument,
    wrong_type,
    missing_key,
    constant_test,
    never_succeeds,
    endless_recursion,
    format_arguments,
    modifies_static,
    bad_declaration,
    determinism_error,
    bad_lambda,
    unreachable_goal,
    unreachable_clause,
    duplicate_clause,
    singleton,
    undefined_predicate,
    discontiguous,
    undefined_export,
    unresolved_import,
    load_error,
    redefined_builtin,
    unfinished_clause,
    subsumed_fact,
    trivial_unification,
    unused_import,
    unused_predicate,
    bad_suppression,
    swapped_arguments,
    list_slip,
    near_miss,
    stray_clause,
    state_slip,
    maybe_unbound,
    odd_variable,
    malformed_error,
    missing_cut,
    unguarded_clause,
    same_guard,
    early_output,
    early_negation,
    free_variable,
    lambda_scope,
    second_assignment,
    joined_text,
    stray_fact,
    bad_option,
    undeclared_name,
    declared_type,
    doc_mismatch,
    missing_meta_predicate,
    overrides_import,
    partly_checked,
}

/// The lint with this code, or a message that says there is none.
pub(crate) fn named(code: &str) -> Result<&'static Lint, String> {
    Lint::among(LINTS, code)
}

/// Runs all lints on a file. `None` once `cancelled` says to stop.
/// With the `history` of a file that is being edited, the result is the same and comes sooner.
pub(crate) fn check(
    analysis: &Analysis,
    id: FileId,
    history: Option<&CheckHistory>,
    cancelled: &(dyn Fn() -> bool + Sync),
) -> Option<Report> {
    let revision = history.map(|history| revision::Revision::new(&analysis.program, id, history));
    let checked = checked::CheckedFile { revision: revision.as_ref(), ..checked::CheckedFile::new(analysis, id) };
    run::check(checked, LINTS, cancelled)
}

/// The `singleton` diagnostics of one clause.
pub(crate) fn singletons(analysis: &Analysis, id: ClauseId) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    singleton::check_any(checked::CheckedFile::new(analysis, id.file), id, &mut found);
    found
}
