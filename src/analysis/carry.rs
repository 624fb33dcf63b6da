//! Carrying summaries over an edit without looking at their clauses.
//!
//! Checking a fingerprint means walking the clauses of all that a predicate reaches. A group of
//! predicates that an edit cannot reach is spared even that.

use std::sync::{Arc, PoisonError};

use super::Analysis;
use super::summary::Summary;
use crate::program::{Change, PredId, Program};
use crate::term::Atom;

/// What the summaries of a group of mutually recursive predicates rest on, besides their own files.
#[derive(Default)]
pub(super) struct Grounds {
    /// The predicates outside the group that it calls.
    pub callees: Vec<PredId>,
    /// The names of its predicates, and of all that they call.
    pub names: Vec<Atom>,
}

pub(super) struct Group {
    pub members: Box<[(PredId, Arc<Summary>)]>,
    pub grounds: Grounds,
}

impl Analysis {
    /// The analysis of `program`, a later state of this one's, with all that still holds.
    pub fn next(&self, mut program: Program) -> Analysis {
        let change = program.take_over(&self.program);
        let next = Analysis::new(program, self.cache.clone());
        change.into_iter().for_each(|change| next.carry(self, change));
        next
    }

    fn carry(&self, old: &Analysis, mut change: Change) {
        for index in old.indexes.iter().filter(|index| !change.has_edited(index.key().file)) {
            self.indexes.insert(*index.key(), index.value().clone());
        }
        let mut kept = self.groups.lock().unwrap_or_else(PoisonError::into_inner);
        // Callees come first, so one pass finds all that an edit reaches.
        for group in old.groups.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            let holds = group.members.iter().all(|(id, _)| change.leaves_alone(&self.program, id.file))
                && !change.may_redirect(&group.grounds.names)
                && group.grounds.callees.iter().all(|&id| !change.has_edited(id.file) && self.is_summed_up(id));
            if holds {
                self.fill(group);
                kept.push(group.clone());
            }
        }
    }

    pub fn is_summed_up(&self, id: PredId) -> bool {
        self.slot(id).get().is_some()
    }

    pub(super) fn fill(&self, group: &Group) {
        group.members.iter().for_each(|(id, summary)| _ = self.slot(*id).set(summary.clone()));
    }
}
