//! Running the local checks, one predicate at a time.
//!
//! All of them run on one predicate before any runs on the next, right after its analysis. Its clauses are then still in the
//! processor's cache, and fetching them is most of what a check costs.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use smallvec::SmallVec;

use super::checked::CheckedFile;
use super::interpreted;
use super::lint::{Check, Diagnostic, Lint};
use super::revision::{ALL_CHECKS, CheckSet, Outcome};
use super::searched::{Searched, SearchedGoal};
use crate::program::{ClauseId, PredId};

/// A file with more predicates is shared out among the cores, in parts of at least so many. Two cores may each analyse
/// a predicate that both parts call, so smaller parts would gain nothing.
const PREDICATES_FOR_ONE_CORE: usize = 500;

/// The checks of single goals share one pass over a predicate, and this bit of a [`CheckSet`].
const GOAL_CHECKS: CheckSet = 1 << (CheckSet::BITS - 1);

/// A diagnostic, with the place of its check among the checks of all lints.
pub(super) type Ranked = (usize, Diagnostic);

/// What the local checks find in a predicate, or in the clauses that belong to none.
#[derive(Default)]
pub(super) struct Found {
    pub proved: Vec<Diagnostic>,
    pub others: Vec<Ranked>,
    pub outcome: Outcome,
}

pub(super) struct LocalChecks {
    proofs: Vec<fn(CheckedFile, ClauseId, &mut Vec<Diagnostic>)>,
    of_goals: Vec<fn(&SearchedGoal, &mut Vec<Diagnostic>)>,
    /// Each has the bit of its place here.
    others: Vec<(usize, &'static Check)>,
}

impl LocalChecks {
    pub fn of(lints: &[&'static Lint]) -> LocalChecks {
        let mut local = LocalChecks { proofs: Vec::new(), of_goals: Vec::new(), others: Vec::new() };
        for (rank, check) in lints.iter().flat_map(|lint| lint.checks).enumerate() {
            match *check {
                Check::Proof(check) => local.proofs.push(check),
                Check::Goal(check) => local.of_goals.push(check),
                Check::Clause(_) | Check::Predicate(_) | Check::Searched(_) => local.others.push((rank, check)),
                _ => {}
            }
        }
        assert!(local.others.len() <= GOAL_CHECKS.ilog2() as usize, "each local check needs a bit of a CheckSet");
        local
    }

    /// What is found in each predicate of the file, and last in its other clauses. `None` once `cancelled` says to stop.
    pub fn run(&self, checked: CheckedFile, cancelled: &(dyn Fn() -> bool + Sync)) -> Option<Vec<Found>> {
        let owners = Vec::from_iter(checked.predicates().map(Some).chain([None]));
        let run = |owner: Option<PredId>| {
            let clauses: SmallVec<[ClauseId; 8]> = match owner {
                Some(owner) => checked.program.clauses(owner).collect(),
                None => checked.clauses().filter(|&id| checked.program.owner(id).is_none()).collect(),
            };
            let mut found = Found::default();
            for &id in clauses.iter().filter(|&&id| checked.program.rule(id).body.is_some()) {
                if cancelled() {
                    return None;
                }
                self.prove(checked, id, &mut found.proved);
            }
            let needed = checked.revision.zip(owner).map(|(revision, id)| revision.checks_for(checked.analysis, id));
            let (wanted, analysed) = needed.unwrap_or((ALL_CHECKS, None));
            let to_repeat =
                if wanted == 0 { 0 } else { self.search(checked, owner, &clauses, wanted, &mut found.others) };
            Some(Found { outcome: Outcome { analysed, to_repeat, has_gaps: false }, ..found })
        };
        owners.into_par_iter().with_min_len(PREDICATES_FOR_ONE_CORE).map(run).collect()
    }

    /// Adds what the analysis has proved of a clause.
    pub fn prove(&self, checked: CheckedFile, id: ClauseId, found: &mut Vec<Diagnostic>) {
        let first = found.len();
        if checked.is_whole(id) && checked.analysis.has_proofs(id) {
            for check in &self.proofs {
                check(checked, id, found);
            }
            interpreted::weaken(checked, id, &mut found[first..]);
        }
    }

    /// Runs the `wanted` checks, and returns those that must run again though nothing near the predicate changes.
    fn search(
        &self,
        checked: CheckedFile,
        owner: Option<PredId>,
        clauses: &[ClauseId],
        wanted: CheckSet,
        out: &mut Vec<Ranked>,
    ) -> CheckSet {
        let has_looked_further = AtomicBool::new(false);
        let checked = CheckedFile { has_looked_further: Some(&has_looked_further), ..checked };
        let (searched, mut found, mut to_repeat) = (Searched::among(checked, clauses.iter().copied()), Vec::new(), 0);
        let mut note = |bit: CheckSet, rank: usize, found: &mut Vec<Diagnostic>| {
            if has_looked_further.load(Ordering::Relaxed) || !found.is_empty() {
                to_repeat |= bit;
                has_looked_further.store(false, Ordering::Relaxed);
                out.extend(found.drain(..).map(|diagnostic| (rank, diagnostic)));
            }
        };
        for (n, &(rank, check)) in self.others.iter().enumerate().filter(|(n, _)| wanted & 1 << n != 0) {
            match (check, owner) {
                (Check::Clause(check), _) => clauses.iter().for_each(|&id| check(checked, id, &mut found)),
                (Check::Predicate(check), Some(owner)) => check(checked, owner, &mut found),
                (Check::Searched(check), _) => check(checked, &searched, &mut found),
                _ => {}
            }
            note(1 << n, rank, &mut found);
        }
        if wanted & GOAL_CHECKS != 0 {
            for goal in searched.goals(checked) {
                for check in &self.of_goals {
                    check(&goal, &mut found);
                }
            }
            note(GOAL_CHECKS, usize::MAX, &mut found);
        }
        to_repeat
    }
}
