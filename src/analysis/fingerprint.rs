//! What the summaries of a group of mutually recursive predicates are worked out from, as hashes.
//!
//! That is each [input](super::view) of its predicates, clauses and calls, and what the calls can see of the predicates
//! outside the group. After an edit, a result is reused exactly if its hash is the same.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::effects::{self, Effect};
use super::hash::{Digest, Hasher};
use super::heads;
use super::store::Dependencies;
use super::summary::Summaries;
use super::view::ProgramView;
use crate::program::{PredId, Trust};

pub(super) struct Fingerprint {
    /// Of the group's own inputs, and of the callees whose clauses the analysis does not look at.
    pub own: Digest,
    /// Of `own`, and of what the analysis of shapes can see of the other callees.
    pub for_shapes: Digest,
    /// The same for the analysis of modes, which sees less of them.
    pub for_modes: Digest,
    /// For each predicate of the group, its [`declared`].
    pub declared: Vec<Digest>,
    pub effect: Effect,
    /// Whether any predicate of the group calls one of it.
    pub is_recursive: bool,
    pub dependencies: Dependencies,
}

/// The inputs of a predicate as a whole, and those of its file.
pub(super) fn declared(program: &ProgramView, id: PredId) -> Digest {
    let mut hasher = Hasher::new();
    program.hash_file(id.file, &mut hasher);
    program.hash_predicate(id, &mut hasher);
    hasher.finish()
}

/// What the modes of a caller can see of a predicate's clauses besides its profile: the tops of the first heads.
pub(super) fn outline(program: &ProgramView, id: PredId, heads: usize) -> Digest {
    let mut hasher = Hasher::new();
    for clause in program.clauses(id).take(heads) {
        let terms = &program.clause(clause).terms;
        for &arg in program.head_args(clause) {
            (terms.shape(arg), terms.as_var(arg), heads::is_unknown(program, clause, arg)).hash(&mut hasher);
        }
    }
    hasher.finish()
}

/// `places` has the place of each predicate in `group`.
pub(super) fn of(summaries: &impl Summaries, group: &[PredId], places: &FxHashMap<PredId, usize>) -> Fingerprint {
    let program = summaries.program();
    let declared = Vec::from_iter(group.iter().map(|&id| declared(program, id)));
    let (mut dependencies, mut is_recursive, mut effect) = (Dependencies::default(), false, Effect::Pure);
    let (mut own, mut for_shapes, mut for_modes) = (Hasher::new(), Hasher::new(), Hasher::new());
    for (&id, declared) in group.iter().zip(&declared) {
        (declared, program.clauses(id).len()).hash(&mut own);
        dependencies.names.push(program.predicate(id).key.name);
        effect = effect.max(effects::of_hidden_clauses(program, id));
        for clause in program.clauses(id) {
            program.hash_clause(clause, &mut own);
            let Some(body) = program.body(clause) else { continue };
            let is_trusted = program.trust(clause) == Trust::Full;
            for goal in body.all() {
                let mut effect_of_callee = |callee: PredId| {
                    if let Some(place) = places.get(&callee) {
                        place.hash(&mut own);
                        is_recursive = true;
                        return Effect::Pure;
                    }
                    let summary = summaries.summary(callee);
                    summary.declared.hash(&mut own);
                    if summary.is_opaque || !is_trusted {
                        // The call does not look at the callee's clauses, so an edit to them stops here.
                        (summary.effect, summary.clauses.is_empty()).hash(&mut own);
                    } else {
                        summary.seen_as.hash(&mut for_shapes);
                        summary.modes().version.hash(&mut for_modes);
                    }
                    dependencies.callees.push(callee);
                    summary.effect
                };
                effect = effect.max(effects::of_goal(program, id.file, goal, &mut effect_of_callee));
                if let Some(call) = goal.as_call() {
                    dependencies.names.push(call.key.name);
                    program.hash_call((id.file, call), &mut own);
                }
            }
        }
    }
    effect.hash(&mut own);
    let own: Digest = own.finish();
    let [for_shapes, for_modes] = [for_shapes, for_modes].map(|callees| Digest::of((own, callees.finish::<Digest>())));
    Fingerprint { own, for_shapes, for_modes, declared, effect, is_recursive, dependencies }
}
