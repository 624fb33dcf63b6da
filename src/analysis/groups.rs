//! Predicates are summed up callees first, a group of mutually recursive ones at a time.

use std::sync::{Arc, PoisonError};

use rustc_hash::FxHashMap;

use super::effects::{self, Effect};
use super::finding::FailureUse;
use super::fingerprint::{self, Fingerprint};
use super::group_rule::{self, GroupClause, callees};
use super::hash::Digest;
use super::index::{self, Candidates};
use super::modes::{self, Modes, Profile, Profiles, RecursiveGroup};
use super::shapes::ShapeWalker;
use super::store::{Analysis, Cache, Group};
use super::summary::{KeptModes, Summaries, Summary};
use super::view::ProgramView;
use crate::program::PredId;
use crate::term::{Bindings, Term, Terms};

type Places = FxHashMap<PredId, usize>;

impl Summaries for Analysis {
    fn program(&self) -> &ProgramView {
        &self.view
    }

    fn summary(&self, id: PredId) -> &Summary {
        if !self.is_summed_up(id) {
            self.sum_up_from(id);
        }
        self.slot(id).get().expect("the search from a predicate sums it up")
    }

    fn candidates(&self, id: PredId, terms: &Terms, args: &[Term], bindings: &Bindings) -> Candidates {
        let count = self.view.predicate(id).clauses.len();
        if count <= index::FEW {
            return Candidates::all(count);
        }
        let index = Arc::clone(&self.indexes.entry(id).or_default());
        index.candidates(&self.view, id, terms, args, |term| bindings.deref(terms, term))
    }
}

impl Profiles for Analysis {
    fn program(&self) -> &ProgramView {
        &self.view
    }

    fn profile(&self, id: PredId) -> &Profile {
        &self.summary(id).modes().modes.profile
    }

    fn holds_only_facts(&self, id: PredId) -> bool {
        let (program, flags) = (&self.view, self.view.predicate(id).flags);
        let is_plain = flags.dynamic && !flags.wrapped && effects::of_hidden_clauses(program, id) == Effect::Pure;
        is_plain && self.summary(id).clauses.is_empty()
    }
}

impl Analysis {
    /// Tarjan's search for strongly connected components, over what is not summed up yet.
    fn sum_up_from(&self, root: PredId) {
        let mut numbers: FxHashMap<PredId, usize> = FxHashMap::default();
        let mut open: Vec<PredId> = Vec::new();
        // Each predicate on the path, with its callees still to visit and the lowest number reached.
        let mut path: Vec<(PredId, Vec<PredId>, usize)> = Vec::new();
        let mut next = Some(root);
        loop {
            match next.take().filter(|&id| !self.is_summed_up(id)) {
                Some(id) if let Some(&number) = numbers.get(&id) => {
                    if let Some(top) = path.last_mut() {
                        top.2 = top.2.min(number);
                    }
                }
                Some(id) => {
                    numbers.insert(id, open.len());
                    path.push((
                        id,
                        self.view.clauses(id).flat_map(|clause| callees(&self.view, clause)).collect(),
                        open.len(),
                    ));
                    open.push(id);
                }
                None => {}
            }
            let Some((id, pending, lowest)) = path.last_mut() else { return };
            next = pending.pop();
            if next.is_none() {
                let (number, lowest) = (numbers[id], *lowest);
                path.pop();
                match path.last_mut() {
                    Some(caller) if lowest < number => caller.2 = caller.2.min(lowest),
                    _ => self.store(open.split_off(number)),
                }
            }
        }
    }

    /// Gives each predicate of a group its summary: the cached one if its fingerprint is the same, and otherwise a new
    /// one.
    fn store(&self, mut group: Vec<PredId>) {
        let program = &self.view;
        let lock = || self.groups.lock().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have got there first. Then this may be only a part of the group.
        let guard = lock();
        if self.is_summed_up(group[0]) {
            return;
        }
        drop(guard);
        group.sort_by_key(|id| (program.rank(id.file), id.index));
        let places: Places = group.iter().copied().zip(0..).collect();
        let print = fingerprint::of(self, &group, &places);
        let cache_key = |id: PredId| (program.predicate(id).home, program.predicate(id).key);
        let cached = |cache: &Cache| {
            Vec::from_iter(group.iter().map(|&id| cache.summaries.get(&id.file)?.get(&cache_key(id)).cloned()))
        };
        let (old, fingerprint) = (cached(&self.cache), Digest::of((print.for_shapes, print.for_modes)));
        let kept = |old: &[Option<Arc<Summary>>]| {
            old.iter().map(|old| old.clone().filter(|old| old.fingerprint == fingerprint)).collect::<Option<Vec<_>>>()
        };
        let summaries = kept(&old).or_else(|| kept(&cached(&*self.cache.of_proofs.upgrade()?))).unwrap_or_else(|| {
            let summaries = self.sum_up(&group, &places, &print, &old);
            for (&id, summary) in group.iter().zip(&summaries) {
                self.cache.summaries.entry(id.file).or_default().insert(cache_key(id), summary.clone());
            }
            summaries
        });
        let group =
            Arc::new(Group { members: group.into_iter().zip(summaries).collect(), dependencies: print.dependencies });
        let mut groups = lock();
        if !self.is_summed_up(group.members[0].0) {
            self.fill(&group);
            groups.push(group);
        }
    }

    /// Works out the summaries of a group, with what still holds of the `old` ones.
    fn sum_up(
        &self,
        group: &[PredId],
        places: &Places,
        print: &Fingerprint,
        old: &[Option<Arc<Summary>>],
    ) -> Vec<Arc<Summary>> {
        let (program, effect) = (&self.view, print.effect);
        let rules = group_rule::rules(program, group, places, print.is_recursive);
        let unedited: Option<Vec<&Summary>> =
            old.iter().map(|old| old.as_deref().filter(|old| old.own == print.own)).collect();
        let mut drafts = ShapeWalker::sum_up(self, group, &rules, effect, &unedited.unwrap_or_default());
        let first_finding = |rule: &GroupClause| {
            let findings = drafts[&rule.owner].clauses[rule.ordinal].findings.iter();
            findings.filter(|finding| finding.failure_use != FailureUse::Negated).map(|finding| finding.goal).min()
        };
        let first_findings: Vec<Option<Term>> = rules.iter().map(first_finding).collect();
        let key = Digest::of((print.for_modes, &first_findings));
        let kept = old.iter().map(|old| old.as_ref()?.modes.clone().filter(|modes| modes.key == key));
        let all_modes = kept.collect::<Option<Vec<_>>>().unwrap_or_else(|| {
            let is_forgetful = group.iter().any(|id| effect.may_change_terms(program, id.file));
            let solved = modes::solve(
                self,
                RecursiveGroup { group, places, rules: &rules, first_findings: &first_findings, is_forgetful },
            );
            let finish = |((modes, old), &id): ((Modes, &Option<Arc<Summary>>), &PredId)| {
                let outline = fingerprint::outline(program, id, modes.profile.row_count());
                // Callers need not be looked at again if what they can see is the same.
                let old = old
                    .as_ref()
                    .map(|old| old.modes())
                    .filter(|old| old.outline == outline && old.modes.profile == modes.profile);
                Arc::new(KeptModes { key, outline, version: old.map_or(key, |old| old.version), modes })
            };
            solved.into_iter().zip(old).zip(group).map(finish).collect()
        });
        let finish = |((&id, &declared), modes): ((&PredId, &Digest), Arc<KeptModes>)| {
            let draft = drafts.remove(&id).unwrap_or_default();
            // A call takes nothing but the heads from a predicate that may change terms.
            let seen_as =
                if effect == Effect::Mutates { Digest::of((print.own, draft.compares)) } else { print.for_shapes };
            let fingerprint = Digest::of((print.for_shapes, print.for_modes));
            Arc::new(Summary {
                fingerprint,
                seen_as,
                own: print.own,
                declared,
                is_opaque: program.is_opaque(id),
                modes: Some(modes),
                ..draft
            })
        };
        group.iter().zip(&print.declared).zip(all_modes).map(finish).collect()
    }
}
