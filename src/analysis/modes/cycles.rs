//! Predicates that start by calling each other, with nothing but variables.
//!
//! ```prolog
//! husband(X, Y) :- wife(Y, X).
//! wife(X, Y) :- husband(Y, X).
//! ```
//!
//! Such a head matches every call, so whatever enters the circle goes round it for ever.

use rustc_hash::FxHashMap;

use super::fault::{Fault, FaultKind, Handling};
use super::profile::{ACTS, Profiles};
use super::walk::is_walked;
use crate::analysis::heads;
use crate::program::{ClauseId, Goal, PredId};
use crate::term::Term;

/// The first clause of a predicate that every call reaches, and that starts by calling one of its group.
struct FirstCall {
    clause: ClauseId,
    goal: Term,
    callee: PredId,
    answers_first: bool,
}

fn step(profiles: &dyn Profiles, places: &FxHashMap<PredId, usize>, id: PredId) -> Option<FirstCall> {
    let (program, mut answers_first) = (profiles.program(), false);
    if program.predicate(id).flags.tabled || !program.predicate(id).meta.is_empty() {
        return None;
    }
    for (clause, row) in program.clauses(id).zip(&profiles.profile(id).rows) {
        let (terms, rule) = (&program.clause(clause).terms, program.rule(clause));
        if rule.neck.is_single_sided() || !is_walked(program, clause) {
            return None;
        }
        let first = program.body(clause).and_then(|body| body.conjuncts().first());
        if let Some((goal, call)) = first.and_then(|goal: &Goal| Some((goal.term, goal.as_call()?)))
            && let Some(callee) = program.closed(call.target).filter(|callee| places.contains_key(callee))
            && terms.args(call.callee).iter().all(|&arg| terms.as_var(arg).is_some())
            && heads::is_most_general(program, clause)
            && !program.may_be_expanded((id.file, call))
        {
            return Some(FirstCall { clause, goal, callee, answers_first });
        } else if program.has_cut(clause)
            || row.side_effects & ACTS != 0
            || !row.needs.is_empty()
            || row.answer.is_none()
        {
            return None;
        }
        answers_first = true;
    }
    None
}

/// One fault for each circle, in the clause of it that stands first.
pub(super) fn find(
    profiles: &dyn Profiles,
    group: &[PredId],
    places: &FxHashMap<PredId, usize>,
) -> Vec<(ClauseId, Fault)> {
    let program = profiles.program();
    let mut steps: FxHashMap<PredId, FirstCall> =
        group.iter().filter_map(|&id| Some((id, step(profiles, places, id)?))).collect();
    let mut found = Vec::new();
    for &start in group {
        let (mut path, mut next) = (Vec::new(), start);
        while let Some(step) = steps.remove(&next) {
            path.push((std::mem::replace(&mut next, step.callee), step));
        }
        let Some(at) = path.iter().position(|&(id, _)| id == next) else { continue };
        let circle = &mut path[at..];
        let first = (0..circle.len()).min_by_key(|&n| (program.rank(circle[n].0.file), circle[n].1.clause.index));
        circle.rotate_left(first.unwrap_or(0));
        let answers_first = circle.iter().any(|(_, step)| step.answers_first);
        // A circle that gives answers first may be meant to give them without end.
        let is_generator = circle.iter().any(|(id, step)| {
            let counts = |body: &Goal| body.calls().any(|call| call.builtin() == Some(("is", 2)));
            program.predicate(*id).key.arity < 2 || program.body(step.clause).is_some_and(counts)
        });
        if !answers_first || !(is_generator || circle.iter().any(|(_, step)| program.has_cut(step.clause))) {
            let through = circle[1..].iter().map(|(id, _)| program.predicate(*id).key).collect();
            let (FirstCall { clause, goal, .. }, wrong) = (&circle[0].1, FaultKind::Endless { through, answers_first });
            found.push((*clause, Fault { goal: *goal, handling: Handling::Plain, wrong }));
        }
    }
    found
}
