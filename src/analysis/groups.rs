//! Predicates are summed up callees first, a group of mutually recursive ones at a time.
//!
//! A summary has a fingerprint of all that it was worked out from: the clauses, what each call
//! resolves to, and what it can see of the callees. After an edit, a summary is reused exactly if
//! its fingerprint is the same, so no list of dependencies has to be kept right.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHasher};

use super::answer::Answer;
use super::effects::{self, Effect};
use super::finding::Standing;
use super::index::{self, Candidates};
use super::modes::{self, Profile, Profiles};
use super::shapes::Interpreter;
use super::store::{Analysis, Grounds, Group};
use super::summary::{ClauseResult, Drafts, Summaries, Summary};
use crate::program::{ClauseId, PredId, Program, Target, Trust};
use crate::term::{Bindings, Term, Terms};

/// After this many rounds without a fixed point, recursive calls are taken to give anything.
const ROUNDS: usize = 5;

fn callees(program: &Program, clause: ClauseId) -> impl Iterator<Item = PredId> {
    program.body(clause).into_iter().flat_map(|body| body.calls()).flat_map(|call| match call.target {
        Target::Defined { predicate, alone: true } => smallvec::smallvec![predicate],
        Target::Defined { predicate, .. } => effects::followed_parts(program, predicate).unwrap_or_default()[..].into(),
        _ => smallvec::SmallVec::<[PredId; 1]>::new(),
    })
}

impl Summaries for Analysis {
    fn program(&self) -> &Program {
        &self.program
    }

    fn summary(&self, id: PredId) -> &Summary {
        if !self.is_summed_up(id) {
            self.sum_up_from(id);
        }
        self.slot(id).get().expect("the search from a predicate sums it up")
    }

    fn candidates(&self, id: PredId, terms: &Terms, args: &[Term], bindings: &Bindings) -> Candidates {
        let count = self.program.predicate(id).clauses.len();
        if count <= index::FEW {
            return Candidates::all(count);
        }
        let index = Arc::clone(&self.indexes.entry(id).or_default());
        index.candidates(&self.program, id, terms, args, |term| bindings.deref(terms, term))
    }
}

impl Profiles for Analysis {
    fn program(&self) -> &Program {
        &self.program
    }

    fn profile(&self, id: PredId) -> &Profile {
        &self.summary(id).modes.profile
    }

    fn holds_only_facts(&self, id: PredId) -> bool {
        let (program, flags) = (&self.program, self.program.predicate(id).flags);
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
                    path.last_mut().into_iter().for_each(|top| top.2 = top.2.min(number))
                }
                Some(id) => {
                    numbers.insert(id, open.len());
                    path.push((
                        id,
                        self.program.clauses(id).flat_map(|clause| callees(&self.program, clause)).collect(),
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

    fn store(&self, mut group: Vec<PredId>) {
        let program = &self.program;
        let lock = || self.groups.lock().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have got there first. Then this may be only a part of the group.
        let guard = lock();
        if self.is_summed_up(group[0]) {
            return;
        }
        drop(guard);
        group.sort_by_key(|id| (program.rank(id.file), id.index));
        let places: FxHashMap<PredId, usize> = group.iter().copied().zip(0..).collect();
        let (fingerprint, effect, grounds) = self.fingerprint(&group, &places);
        let cache_key = |id: PredId| (program.predicate(id).home, program.predicate(id).key);
        let cached = |&id: &PredId| {
            self.cache.0.get(&id.file)?.get(&cache_key(id)).filter(|old| old.fingerprint == fingerprint).cloned()
        };
        let summaries = group.iter().map(cached).collect::<Option<Vec<_>>>().unwrap_or_else(|| {
            let mut drafts = self.sum_up(&group, &places, effect);
            self.add_modes(&group, &mut drafts, effect);
            let finish = |&id: &PredId| {
                let is_opaque = program.is_opaque(id);
                let summary = Arc::new(Summary { fingerprint, is_opaque, ..drafts.remove(&id).unwrap_or_default() });
                self.cache.0.entry(id.file).or_default().insert(cache_key(id), summary.clone());
                summary
            };
            group.iter().map(finish).collect()
        });
        let group = Arc::new(Group { members: group.into_iter().zip(summaries).collect(), grounds });
        let mut groups = lock();
        if !self.is_summed_up(group.members[0].0) {
            self.fill(&group);
            groups.push(group);
        }
    }

    fn fingerprint(&self, group: &[PredId], places: &FxHashMap<PredId, usize>) -> (u64, Effect, Grounds) {
        let mut grounds = Grounds::default();
        let (program, mut hasher, mut effect) = (&self.program, FxHasher::default(), Effect::Pure);
        let declaration = |id: PredId| {
            let predicate = program.predicate(id);
            (id.file, predicate.key, predicate.flags, &predicate.meta)
        };
        for &id in group {
            (declaration(id), program.is_opaque(id), program.parts(id).len() == 1).hash(&mut hasher);
            grounds.names.push(program.predicate(id).key.name);
            let sight = program.sight(id.file);
            (sight.has_mutation, sight.has_functions, &sight.doubts).hash(&mut hasher);
            effect = effect.max(effects::of_hidden_clauses(program, id));
            for clause in program.clauses(id) {
                program.clause(clause).id.hash(&mut hasher);
                let Some(body) = program.body(clause) else { continue };
                let trust = program.trust(clause);
                trust.hash(&mut hasher);
                for goal in body.all() {
                    effect =
                        effect.max(effects::of_goal(program, id.file, goal, &mut |callee| match places.get(&callee) {
                            Some(place) => {
                                place.hash(&mut hasher);
                                Effect::Pure
                            }
                            None => {
                                let summary = self.summary(callee);
                                // An edit to clauses that the call does not look at stops here.
                                match summary.is_opaque || trust != Trust::Full {
                                    true => (declaration(callee), summary.effect, summary.clauses.is_empty())
                                        .hash(&mut hasher),
                                    false => summary.fingerprint.hash(&mut hasher),
                                }
                                grounds.callees.push(callee);
                                summary.effect
                            }
                        }));
                    let Some(call) = goal.as_call() else { continue };
                    grounds.names.push(call.key.name);
                    let meaning = match call.target {
                        Target::Builtin(builtin) => std::ptr::from_ref(builtin) as usize,
                        Target::Defined { alone, .. } => alone.into(),
                        Target::Unknown | Target::Undefined => 2,
                    };
                    (meaning, call.inner.len(), program.sight(id.file).may_expand_goal(call.key)).hash(&mut hasher);
                }
            }
        }
        effect.hash(&mut hasher);
        (hasher.finish(), effect, grounds)
    }

    fn add_modes(&self, group: &[PredId], drafts: &mut Drafts, effect: Effect) {
        let (program, mut sorted, mut rules) = (&self.program, group.to_vec(), Vec::new());
        sorted.sort();
        for (id, draft) in group.iter().filter_map(|id| Some((*id, drafts.get(id)?))) {
            for (id, result) in
                program.clauses(id).zip(&draft.clauses).filter(|&(id, _)| program.rule(id).body.is_some())
            {
                let callees = callees(program, id).filter(|callee| sorted.binary_search(callee).is_ok()).collect();
                let stopping = result.findings.iter().filter(|finding| finding.standing != Standing::Negated);
                rules.push(modes::Rule { id, callees, first_finding: stopping.map(|finding| finding.goal).min() });
            }
        }
        let is_forgetful = group.iter().any(|id| effect.may_change_terms(program, id.file));
        for (id, modes) in sorted.iter().zip(modes::solve(self, &sorted, &rules, is_forgetful)) {
            drafts.entry(*id).and_modify(|draft| draft.modes = modes);
        }
    }

    /// Starts from "no clause succeeds" and widens until nothing changes.
    fn sum_up(&self, group: &[PredId], places: &FxHashMap<PredId, usize>, effect: Effect) -> Drafts {
        let program = &self.program;
        let mut drafts = Drafts::default();
        let (mut plain, mut recursive) = (Vec::new(), Vec::new());
        for &id in group {
            let mut clauses = Vec::new();
            for (ordinal, clause) in
                program.clauses(id).enumerate().filter(|&(_, clause)| program.body(clause).is_some())
            {
                clauses.resize(program.predicate(id).clauses.len(), ClauseResult::default());
                clauses[ordinal].answer = Some(Answer::Never);
                let is_recursive = callees(program, clause).any(|callee| places.contains_key(&callee));
                if is_recursive { &mut recursive } else { &mut plain }.push((id, ordinal, clause));
            }
            drafts.insert(id, Summary { effect, clauses, ..Summary::default() });
        }
        let round = |drafts: &mut Drafts, clauses: &[(PredId, usize, ClauseId)]| {
            let mut changed = false;
            for &(id, ordinal, clause) in clauses {
                let result = Interpreter::new(self, Some(drafts)).run(clause);
                // The group's predicates call each other, so this would reach them all, one in each round.
                if result.compares && drafts.get(&id).is_some_and(|draft| !draft.compares) {
                    drafts.values_mut().for_each(|draft| draft.compares = true);
                    changed = true;
                }
                let Some(draft) = drafts.get_mut(&id) else { continue };
                let old = &mut draft.clauses[ordinal];
                old.findings = result.findings;
                let widened = match (&mut old.answer, &result.answer) {
                    (Some(old), Some(new)) => old.widen(new),
                    (old, _) => old.take().is_some(),
                };
                if widened {
                    draft.answer.take();
                    changed = true;
                }
            }
            changed
        };
        round(&mut drafts, &plain);
        if (0..ROUNDS).all(|_| round(&mut drafts, &recursive)) {
            for &(id, ordinal, _) in &recursive {
                drafts
                    .entry(id)
                    .and_modify(|draft| (draft.clauses[ordinal].answer, draft.answer) = (None, OnceLock::new()));
            }
            round(&mut drafts, &recursive);
        }
        drafts
    }
}
