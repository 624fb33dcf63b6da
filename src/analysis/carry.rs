//! Carrying summaries over an edit without looking at their clauses.
//!
//! Checking a fingerprint means walking the clauses of all that a predicate reaches. A group of
//! predicates that an edit cannot reach is spared even that.

use std::sync::{Arc, PoisonError};

use smallvec::SmallVec;

use super::fingerprint;
use super::store::{Analysis, Dependencies, Group};
use crate::program::{EditImpact, Program};

impl Analysis {
    /// The analysis of `program`, a later state of this one's, with all that still holds.
    pub fn next(&self, mut program: Program) -> Analysis {
        let change = program.take_over(&self.program);
        let mut next = Analysis::new(program, self.cache.clone());
        let Some(change) = change else { return next };
        next.revised_file = change.revised_file(&next.program);
        let as_written = || self.as_written.get().map(|old| Box::new(old.next(next.program.as_written())));
        if let ((), Some(as_written)) = rayon::join(|| next.carry(self, change), as_written) {
            _ = next.as_written.set(as_written);
        }
        next
    }

    fn carry(&self, old: &Analysis, mut change: EditImpact) {
        for index in old.indexes.iter() {
            change.moved(&self.program, *index.key()).map(|id| self.indexes.insert(id, index.value().clone()));
        }
        let mut kept = self.groups.lock().unwrap_or_else(PoisonError::into_inner);
        // Callees come first, so one pass finds all that an edit reaches.
        for group in old.groups.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            if let Some(group) = self.carried(group, &mut change) {
                self.fill(&group);
                kept.push(group);
            }
        }
    }

    /// A group of the last state as one of this, if it still holds.
    fn carried(&self, group: &Arc<Group>, change: &mut EditImpact) -> Option<Arc<Group>> {
        let (program, Dependencies { callees, names }) = (&self.program, &group.dependencies);
        if change.may_redirect(names) {
            return None;
        }
        let mut has_moved = false;
        for (id, summary) in &group.members {
            let new = change.moved(program, *id)?;
            if change.is_edited(id.file) && fingerprint::declared(&self.view, new) != summary.declared {
                return None;
            }
            has_moved |= new != *id;
        }
        for &id in callees {
            has_moved |= change.moved(program, id).filter(|&id| self.is_summed_up(id))? != id;
        }
        if !has_moved {
            return Some(group.clone());
        }
        let members = group.members.iter().map(|(id, summary)| Some((change.moved(program, *id)?, summary.clone())));
        let members: SmallVec<_> = members.collect::<Option<_>>()?;
        let callees = callees.iter().map(|&id| change.moved(program, id)).collect::<Option<_>>()?;
        let group = Group { members, dependencies: Dependencies { callees, names: names.clone() } };
        group.members.is_sorted_by_key(|(id, _)| (program.rank(id.file), id.index)).then(|| Arc::new(group))
    }
}
