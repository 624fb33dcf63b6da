//! The refactorings, one to a file.

mod generalize;
mod site;
#[cfg(test)]
mod tests;
mod text;

use crate::analysis::Analysis;
use crate::program::FileId;
use crate::syntax::{Edit, Span};
use site::Site;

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
pub(crate) fn at(analysis: &Analysis, file: FileId, range: Span, wanted: &dyn Fn(&str) -> bool) -> Vec<Action> {
    let program = &analysis.program;
    let sites: Vec<Site> =
        site::touched(&program.file(file).source, range).map(|index| Site::nth(program, file, index)).collect();
    match &sites[..] {
        _ if !wanted(GENERALIZE) => Vec::new(),
        [site] if !site.clause.is_broken() => {
            site.trimmed(range).map_or(Vec::new(), |range| generalize::terms(site, range))
        }
        [first, _, ..]
            if sites
                .iter()
                .all(|site| site.rule.predicate.is_some() && site.rule.predicate == first.rule.predicate) =>
        {
            generalize::clauses(&sites)
        }
        _ => Vec::new(),
    }
}
