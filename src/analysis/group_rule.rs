//! The clauses that both analyses of a group of mutually recursive predicates go through.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::effects;
use super::view::ProgramView;
use crate::program::{ClauseId, PredId, Target};

/// A clause that has a body.
pub(super) struct GroupClause {
    pub id: ClauseId,
    pub owner: PredId,
    /// Of its predicate in the group, and of the clause in its predicate.
    pub place: usize,
    pub ordinal: usize,
    /// The places of the predicates of the group that it calls.
    pub callees: SmallVec<[usize; 2]>,
}

pub(super) fn callees(program: &ProgramView, clause: ClauseId) -> impl Iterator<Item = PredId> {
    program.body(clause).into_iter().flat_map(|body| body.calls()).flat_map(|call| match call.target {
        Target::Defined { predicate, alone: true } => smallvec::smallvec![predicate],
        Target::Defined { predicate, .. } => effects::followed_parts(program, predicate).unwrap_or_default()[..].into(),
        _ => SmallVec::<[PredId; 1]>::new(),
    })
}

/// `is_recursive` says whether any predicate of the group calls one of it.
pub(super) fn rules(
    program: &ProgramView,
    group: &[PredId],
    places: &FxHashMap<PredId, usize>,
    is_recursive: bool,
) -> Vec<GroupClause> {
    let mut rules = Vec::new();
    for (place, &owner) in group.iter().enumerate() {
        for (ordinal, id) in program.clauses(owner).enumerate().filter(|&(_, id)| program.rule(id).body.is_some()) {
            let inside = || callees(program, id).filter_map(|callee| places.get(&callee).copied()).collect();
            rules.push(GroupClause {
                id,
                owner,
                place,
                ordinal,
                callees: if is_recursive { inside() } else { SmallVec::new() },
            });
        }
    }
    rules
}
