//! Destructive assignment, which can make a binding untrue later, and `shift/1`, which leaves a
//! clause before its end. After either, what a clause has found says nothing about its callers.

use std::sync::Arc;

use super::view::ProgramView;
use crate::program::{Behaviour, Builtin, FileId, Goal, GoalKind, PredId, Target};

/// Whether running some code can invalidate what the analysis knows. A later variant includes the earlier ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Effect {
    #[default]
    Pure,
    /// It runs code that cannot be seen, which might change a term that it is given.
    Unseen,
    /// It can reach `setarg/3`, `shift/1` or one of their kin.
    Mutates,
}

impl Effect {
    /// Whether code of `file` with this effect may change a term in place.
    pub fn may_change_terms(self, program: &ProgramView, file: FileId) -> bool {
        self == Effect::Mutates || (self == Effect::Unseen && program.has_mutation(file))
    }
}

/// A predicate that is spread over more files than this counts as code that cannot be seen. Each call visits all parts,
/// which would take quadratic time for a hook that every file of a large project adds to.
const MOST_PARTS: usize = 256;

/// The parts of a predicate whose effects a call to it has; `None` if they are too many to follow.
pub(super) fn followed_parts(program: &ProgramView, id: PredId) -> Option<Arc<[PredId]>> {
    Some(program.parts(id)).filter(|parts| parts.len() <= MOST_PARTS)
}

fn of_builtin(builtin: &Builtin) -> Effect {
    let behaviour = Behaviour::of(builtin.key);
    match builtin.name {
        _ if behaviour.destructive || behaviour.shifts => Effect::Mutates,
        "apply" => Effect::Unseen,
        _ if builtin.mutates => Effect::Unseen,
        _ => Effect::Pure,
    }
}

/// The effect of the clauses that a predicate may have besides those in its file.
pub(super) fn of_hidden_clauses(program: &ProgramView, id: PredId) -> Effect {
    let flags = program.predicate(id).flags;
    match flags {
        _ if flags.mutates => Effect::Mutates,
        _ if flags.multifile || flags.broken || (flags.dynamic && program.asserts_rules(id.file)) => Effect::Unseen,
        _ if program.has_opener(id) => Effect::Unseen,
        _ => Effect::Pure,
    }
}

/// The effect of one goal of `file`, without the goals inside it. `defined` gives that of a predicate.
pub(super) fn of_goal(
    program: &ProgramView,
    file: FileId,
    goal: &Goal,
    defined: &mut dyn FnMut(PredId) -> Effect,
) -> Effect {
    // Many standard libraries change only terms of their own. The table knows which do not.
    let mut defined = |id: PredId| match (defined(id), program.library(id.file)) {
        (_, Some(library)) if id.file != file => {
            if library.mutates() {
                Effect::Unseen
            } else {
                Effect::Pure
            }
        }
        (effect, _) => effect,
    };
    match &goal.kind {
        GoalKind::Unknown => Effect::Unseen,
        GoalKind::Call(call) => match call.target {
            Target::Builtin(builtin) => of_builtin(builtin),
            Target::Defined { predicate, alone: true } => defined(predicate),
            Target::Defined { predicate, .. } => followed_parts(program, predicate)
                .map_or(Effect::Unseen, |parts| parts.iter().copied().map(defined).fold(Effect::Pure, Effect::max)),
            Target::Unknown | Target::Undefined => Effect::Unseen,
        },
        _ => Effect::Pure,
    }
}
