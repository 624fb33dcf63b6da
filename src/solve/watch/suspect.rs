//! What may have used up the budget, by the calls and choices that were open when it did.

use rustc_hash::FxHashMap;

use super::watcher::{Choice, Watcher};
use crate::engine::{Site, Sym};

/// How deep a recursion must be when the budget ends to be taken for the cause.
const DEEP: usize = 40;

/// From this depth on, it is taken for the cause even if a call is still giving answers.
const VERY_DEEP: usize = 500;

pub(crate) enum Suspect {
    /// The numbers of the open calls at the place that most of them were made from, in order.
    Recursion(Vec<u32>),
    /// A call from long ago that is still giving answers.
    Generator(u32),
}

impl Watcher<'_, '_> {
    /// Whether the last quarter of the run has such a call.
    pub fn has_called_lately(&self, name: Sym, arity: u32) -> bool {
        let last = self.last_calls.as_ref().and_then(|last_calls| last_calls.get(&(name, arity)));
        last.is_some_and(|&last| last >= self.serial - self.serial / 4)
    }

    pub fn suspect(&self) -> Option<Suspect> {
        let open = || {
            let all = std::iter::successors(self.caller.parent, |&number| self.activation(number).caller.parent);
            all.map(|number| self.activation(number)).filter(|own| own.is_users_clause).map(|own| own.caller.visit)
        };
        // For each place, how many of the open calls were made there, and the number of the latest.
        let mut by_site = FxHashMap::<Site, (usize, u32)>::default();
        for visit in open() {
            by_site.entry(visit.site).or_insert((0, visit.serial)).0 += 1;
        }
        let (site, (depth, _)) = by_site.into_iter().max_by_key(|&(_, calls)| calls).unwrap_or((Site::NONE, (0, 0)));
        let calls = || {
            let mut serials = Vec::from_iter(open().filter(|visit| visit.site == site).map(|visit| visit.serial));
            serials.reverse();
            serials
        };
        let is_generator = |choice: &&Choice| {
            let (is_old, is_busy) =
                (choice.caller.visit.serial <= self.serial / 2, choice.made >= self.serial - self.serial / 4);
            is_old && is_busy && choice.construct.is_none()
        };
        // The newest of these may be gone from the machine, which has stopped just as it was trying that one again.
        match self.choices.iter().skip(1).rfind(is_generator) {
            Some(choice) if depth < VERY_DEEP => Some(Suspect::Generator(choice.caller.visit.serial)),
            _ => (depth >= DEEP).then(|| Suspect::Recursion(calls())),
        }
    }
}
