//! The refactorings, one to a file.

use crate::analysis::Analysis;
use crate::program::FileId;
use crate::syntax::{Edit, Span};

pub(crate) const GENERALIZE: &str = "refactor.rewrite.generalize";
pub(crate) const MERGE_CLAUSES: &str = "refactor.rewrite.merge-clauses";
pub(crate) const EXTRACT_PREDICATE: &str = "refactor.extract.predicate";
pub(crate) const INLINE_GOAL: &str = "refactor.inline.goal";

#[derive(Debug)]
pub(crate) struct Action {
    pub title: String,
    pub kind: &'static str,
    /// Edits to the file, which do not overlap; or why the action would be unsafe here.
    pub edits: Result<Vec<Edit>, String>,
}

/// The refactorings for a selection, or for a cursor if `range` is empty, of the kinds that
/// `wanted` picks.
pub(crate) fn at(_analysis: &Analysis, _file: FileId, _range: Span, _wanted: &dyn Fn(&str) -> bool) -> Vec<Action> {
    Vec::new()
}
