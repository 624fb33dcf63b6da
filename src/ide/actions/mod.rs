//! The refactorings, one to a file.

mod document;
mod extract;
mod finish;
mod generalize;
mod inline;
mod layout;
mod merge;
mod naming;
mod pattern;
mod placement;
mod run;
mod safety;
mod site;
#[cfg(test)]
mod tests;
mod text;

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::program::FileId;
use crate::syntax::{Edit, Span};
use site::Site;

pub(crate) const GENERALIZE: &str = "refactor.rewrite.generalize";
pub(crate) const MERGE_CLAUSES: &str = "refactor.rewrite.merge-clauses";
pub(crate) const DOCUMENT: &str = "refactor.rewrite.document";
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
    let mut sites: Vec<Site> =
        site::touched(&program.file(file).source, range).map(|index| Site::nth(program, file, index)).collect();
    let mut actions = Vec::new();
    if let [first, _, ..] = &sites[..] {
        if sites.iter().all(|site| site.rule.predicate.is_some() && site.rule.predicate == first.rule.predicate) {
            actions.extend(wanted(GENERALIZE).then(|| generalize::clauses::actions(&sites)).into_iter().flatten());
            actions.extend(wanted(MERGE_CLAUSES).then(|| merge::selected(&sites)));
        }
    } else if let Some(site) = sites.pop().filter(|site| !site.clause.is_broken()).map(Rc::new)
        && let Some(range) = if range.is_empty() { Some(range) } else { site.trimmed(range) }
    {
        actions.extend(wanted(EXTRACT_PREDICATE).then(|| extract::actions(&site, range)).into_iter().flatten());
        actions.extend(wanted(INLINE_GOAL).then(|| inline::action(analysis, &site, range)).flatten());
        if range.is_empty() {
            actions.extend(wanted(MERGE_CLAUSES).then(|| merge::around(&site)).flatten());
            actions.extend(wanted(DOCUMENT).then(|| document::action(analysis, site.id, range.start)).flatten());
        } else if wanted(GENERALIZE) {
            actions.extend(generalize::terms::actions(&site, range));
        }
    }
    actions
}
