//! What the summaries of a group are worked out from, as hashes.
//!
//! That is the clauses, what each call resolves to, and what it can see of the callees. After an edit, a
//! result is reused exactly if its hash is the same, so no list of dependencies has to be kept right.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::effects::{self, Effect};
use super::heads;
use super::store::Grounds;
use super::summary::Summaries;
use crate::program::{PredId, Program, Target, Trust};

pub(super) struct Fingerprint {
    /// Of the group's own clauses, and of the callees that the analysis does not enter.
    pub own: u64,
    /// With what the analysis of shapes can see of the other callees, and with what that of modes can.
    pub for_shapes: u64,
    pub for_modes: u64,
    pub effect: Effect,
    /// Whether any predicate of the group calls one of it.
    pub is_recursive: bool,
    pub grounds: Grounds,
}

pub(super) fn hash(value: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    value.hash(&mut hasher);
    hasher.finish()
}

fn declaration(program: &Program, id: PredId) -> impl Hash {
    let predicate = program.predicate(id);
    (id.file, predicate.key, predicate.flags, &predicate.meta)
}

/// What a caller's modes can see of a predicate besides its profile: its declarations, and the tops of its heads.
pub(super) fn outline(program: &Program, id: PredId, rows: usize) -> u64 {
    let mut hasher = FxHasher::default();
    declaration(program, id).hash(&mut hasher);
    for clause in program.clauses(id).take(rows) {
        let terms = &program.clause(clause).terms;
        for &arg in program.head_args(clause) {
            (terms.shape(arg), terms.as_var(arg), heads::is_unknown(program, clause, arg)).hash(&mut hasher);
        }
    }
    hasher.finish()
}

pub(super) fn of(summaries: &impl Summaries, group: &[PredId], places: &FxHashMap<PredId, usize>) -> Fingerprint {
    let (mut grounds, mut is_recursive) = (Grounds::default(), false);
    let (program, mut hasher, mut effect) = (summaries.program(), FxHasher::default(), Effect::Pure);
    let (mut for_shapes, mut for_modes) = (FxHasher::default(), FxHasher::default());
    for &id in group {
        (declaration(program, id), program.is_opaque(id), program.parts(id).len() == 1).hash(&mut hasher);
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
                            is_recursive = true;
                            Effect::Pure
                        }
                        None => {
                            let summary = summaries.summary(callee);
                            declaration(program, callee).hash(&mut hasher);
                            // An edit to clauses that the call does not look at stops here.
                            match summary.is_opaque || trust != Trust::Full {
                                true => (summary.effect, summary.clauses.is_empty()).hash(&mut hasher),
                                false => {
                                    summary.seen_as.hash(&mut for_shapes);
                                    summary.modes().version.hash(&mut for_modes);
                                }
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
    let own = hasher.finish();
    let [for_shapes, for_modes] = [for_shapes, for_modes].map(|callees| hash((own, callees.finish())));
    Fingerprint { own, for_shapes, for_modes, effect, is_recursive, grounds }
}
