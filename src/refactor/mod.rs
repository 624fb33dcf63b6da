//! The refactorings. Those that [`at`] offers edit one file; [`repeats`] and [`fold`], [`search`],
//! [`arguments`] and [`moves`] work on a whole project. [`fixes`] and [`organize`] put a file right in steps.

pub(crate) mod arguments;
mod change;
mod extract;
mod finish;
pub(crate) mod fixes;
pub(crate) mod fold;
mod generalize;
mod inline;
mod layout;
mod likeness;
mod merge;
pub(crate) mod moves;
mod naming;
pub(crate) mod organize;
mod pattern;
mod placement;
mod portable;
pub(crate) mod repeats;
mod run;
mod safety;
pub(crate) mod search;
mod site;
mod step;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod uses;

use std::rc::Rc;

use crate::analysis::Analysis;
use crate::program::FileId;
use crate::syntax::Span;
pub(crate) use change::{Change, Edits, Step};
pub(crate) use naming::find_word;
use site::Site;
pub(crate) use text::abridged;

pub(crate) const GENERALIZE: &str = "refactor.rewrite.generalize";
pub(crate) const MERGE_CLAUSES: &str = "refactor.rewrite.merge-clauses";
pub(crate) const EXTRACT_PREDICATE: &str = "refactor.extract.predicate";
pub(crate) const ARGUMENTS: &str = "refactor.rewrite.arguments";
pub(crate) const FOLD: &str = "refactor.extract.repeat";
pub(crate) const INLINE_GOAL: &str = "refactor.inline.goal";

#[derive(Debug)]
pub(crate) struct Action {
    pub title: String,
    pub kind: &'static str,
    /// `Err` says why the action would be unsafe here.
    pub change: Result<Change, String>,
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
            if wanted(GENERALIZE) {
                actions.extend(generalize::clauses::actions(&sites));
            }
            if wanted(MERGE_CLAUSES) {
                actions.push(merge::selected(&sites));
            }
        }
    } else if let Some(site) = sites.pop().filter(|site| !site.clause.is_broken()).map(Rc::new)
        && let Some(range) = if range.is_empty() { Some(range) } else { site.trimmed(range) }
    {
        if wanted(EXTRACT_PREDICATE) {
            actions.extend(extract::actions(&site, range));
        }
        if wanted(INLINE_GOAL) {
            actions.extend(inline::action(analysis, &site, range));
        }
        if range.is_empty() {
            if wanted(MERGE_CLAUSES) {
                actions.extend(merge::around(&site));
            }
            let is_on_name = site.rule.head.is_some_and(|head| site.clause.name_span(head).touches(range.start));
            if is_on_name
                && wanted(FOLD)
                && let Some(owner) = program.owner(site.id)
            {
                actions.extend(fold::library::action(program, &[owner]));
            }
        } else if wanted(GENERALIZE) {
            actions.extend(generalize::terms::actions(&site, range));
        }
    }
    actions
}
