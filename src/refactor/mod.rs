//! The refactorings. Each checks that it is safe, and then gives a [`Change`] or the reason against it. Its edits reuse
//! the user's own text, so spelling, layout and comments are kept.
//!
//! # The refactorings
//!
//! - [`at`] offers those for a cursor or a selection, which edit one file: `extract/`, `inline/`, `merge.rs` and
//!   `generalize/`.
//! - [`repeats`] finds the repeated code of a project, and [`fold`] replaces it by one shared predicate.
//! - [`search`] searches and replaces, [`arguments`] changes a predicate's arguments, and [`moves`] follows moved
//!   files. They too work on a whole project.
//! - [`fixes`] applies the fixes of diagnostics in bulk, and [`organize`] tidies imports. Both work in rounds, and the
//!   file is checked again after each.
//!
//! # What they share
//!
//! 1. Finding the code. `site.rs` has a clause with its context (a *site*), and `run.rs` consecutive goals of its body
//!    (a *run*). `uses.rs` finds all uses of a predicate.
//! 2. Checking that it can be moved: at all in `safety.rs`, and to another module in `portable.rs`.
//! 3. Comparing it with other code. `pattern.rs` anti-unifies terms, and `likeness.rs` whole predicates. `step.rs`
//!    makes a predicate of a goal that is to be passed as a closure.
//! 4. Writing the new text. `text.rs` adds parentheses and spaces, `layout.rs` indents, `naming.rs` makes up names, and
//!    `placement.rs` finds the position for a new predicate.
//! 5. `finish.rs` reads the result back, marks its new singleton variables, and trims the edits.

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
pub(crate) use change::{Change, Edits, FixRound};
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
