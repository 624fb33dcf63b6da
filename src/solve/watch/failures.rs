//! Which failures of a run explain that it has no answer, and which goals have posted constraints.

use super::watcher::{Furthest, Posting, Watcher};
use crate::engine::{Machine, Site};
use crate::solve::stop::Origin;

/// With more clauses that fail, as in a table of rules, the list would hide the one that got furthest.
const MOST_SIBLINGS: usize = 3;

impl Watcher<'_, '_> {
    /// The current call has failed.
    pub(super) fn note_failure(&mut self) {
        let (caller, progress) = (self.caller, self.branch.progress);
        if caller.is_quiet {
            return;
        }
        let (is_mismatch, posting) =
            (self.note_mismatch(), self.posting.filter(|own| own.serial == caller.visit.serial));
        self.note_posted(posting.and_then(|own| own.site));
        if self.furthest.is_none_or(|most| progress > most.progress) {
            let is_in_constraint = posting.is_some();
            self.furthest = Some(Furthest { progress, caller, is_mismatch, is_in_constraint });
        }
        if let Some(own) = caller.attempt.checked_sub(1).map(|place| &mut self.attempts[place as usize]) {
            *own = own.filter(|&(most, _)| most >= progress).or(Some((progress, caller.visit.serial)));
        }
    }

    /// The numbers of the calls that got furthest in the clauses for the call [`Watcher::owner`], but for the furthest of all. In order.
    pub fn furthest_in_other_clauses(&self) -> Vec<u32> {
        let furthest = self.furthest.map(|own| own.caller.visit.serial);
        let mut others = Vec::from_iter(self.attempts.iter().flatten().filter(|&&(_, own)| Some(own) != furthest));
        others.sort_by_key(|&&(progress, _)| std::cmp::Reverse(progress));
        let mut serials = Vec::from_iter(others.into_iter().take(MOST_SIBLINGS).map(|&(_, serial)| serial));
        serials.sort_unstable();
        serials.dedup();
        serials
    }

    /// A call of the user's begins. The one before it has posted a constraint if it has left something in the store.
    pub(super) fn follow_postings(&mut self, machine: &Machine, is_constraint: bool, is_labeling: bool) {
        let depth = machine.world.constraint_depth();
        if let Some(last) = self.posting.filter(|last| depth > last.depth) {
            self.has_constrained = true;
            self.note_posted(last.site);
        }
        let site = (is_constraint && !self.caller.is_quiet).then_some(self.caller.visit.site);
        self.posting = (is_constraint || is_labeling).then_some(Posting { serial: self.serial, site, depth });
    }

    fn note_posted(&mut self, site: Option<Site>) {
        self.posted.extend(site.filter(|site| !self.posted.contains(site)));
    }

    /// In the order in which they first did. There are none if all constraints have only been arithmetic on numbers.
    pub fn posted_constraints(&self) -> Vec<Origin> {
        self.posted.iter().filter(|_| self.has_constrained).filter_map(|&site| self.loader.origin(site)).collect()
    }
}
