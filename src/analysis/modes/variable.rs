//! What one variable is at one of its occurrences, and what the arguments of a goal are when it is called.

use super::profile::Profiles;
use super::state::{ALWAYS, State};
use super::types::Type;
use super::walk::{Moment, WalkOptions, walk};
use crate::program::{ClauseId, Goal};
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Known {
    Unbound,
    /// It stands for this term of the clause.
    Equal(Term),
    Typed(Type),
    /// Of no known type.
    Ground,
}

/// `None` stands for nothing known, or for a point that is never reached.
#[derive(Debug, Default)]
pub(crate) struct VariableAt {
    /// The goal that it stands in; none in the head.
    pub goal: Option<Term>,
    /// When that goal is called.
    pub before: Option<Known>,
    /// When that goal has succeeded, or else the clause.
    pub after: Option<Known>,
    /// Its type when that goal is called.
    pub ty: Option<Type>,
}

/// An argument of a goal, as it is when the goal is called.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Given {
    pub ty: Type,
    /// A test of it has failed, so the goal may never be reached with such a term.
    pub is_tested: bool,
}

fn known(state: &State, term: Term, written: usize) -> Option<Known> {
    let (value, ty) = (state.deref(term), state.type_of(term));
    match state.terms.as_var(value) {
        None if value.index() < written => Some(Known::Equal(value)),
        _ if state.unbound_if(term) == ALWAYS => Some(Known::Unbound),
        _ if state.ground_if(term) == ALWAYS && !ty.is_telling() => Some(Known::Ground),
        _ => (!ty.is_any()).then_some(Known::Typed(ty)),
    }
}

pub(in crate::analysis) fn occurrence(
    profiles: &dyn Profiles,
    id: ClauseId,
    term: Term,
    is_forgetful: bool,
) -> VariableAt {
    let (clause, mut found) = (profiles.program().clause(id), VariableAt::default());
    let holds = |whole: Term| clause.span_of(whole).covers(clause.span_of(term));
    let is_in_head = profiles.program().rule(id).head.is_some_and(holds);
    let is_innermost = |goal: &Goal| holds(goal.term) && !goal.children().any(|inner| holds(inner.term));
    let mut watcher = |moment: Moment, state: &State| {
        let known = || known(state, term, clause.terms.len());
        match moment {
            Moment::Before(goal, _) if is_innermost(goal) => {
                (found.goal, found.before, found.ty) = (Some(goal.term), known(), Some(state.type_of(term)))
            }
            Moment::After(goal) if is_innermost(goal) => found.after = known(),
            Moment::Exit if is_in_head => found.after = known(),
            _ => {}
        }
    };
    let mut state = State::default();
    walk(profiles, id, WalkOptions { is_forgetful, watcher: Some(&mut watcher), ..WalkOptions::default() }, &mut state);
    if state.spend(0) { found } else { VariableAt::default() }
}

/// The arguments of the calls that `wanted` picks, with the term of each call. The head's arguments are taken to have the
/// `assumed` types.
pub(in crate::analysis) fn arguments(
    profiles: &dyn Profiles,
    id: ClauseId,
    assumed: &[Type],
    wanted: &dyn Fn(&Goal) -> bool,
    is_forgetful: bool,
) -> Vec<(Term, Vec<Given>)> {
    let mut found = Vec::new();
    let mut watcher = |moment: Moment, state: &State| match moment {
        Moment::Before(goal, args) if wanted(goal) => {
            let is_tested = |arg| state.terms.as_var(arg).is_some_and(|var| state.value(var).is_tested);
            let given = |&arg: &Term| Given { ty: state.type_of(arg), is_tested: is_tested(arg) };
            found.push((goal.term, args.iter().map(given).collect()));
        }
        _ => {}
    };
    let mut state = State::lent();
    walk(
        profiles,
        id,
        WalkOptions { is_forgetful, assumed, watcher: Some(&mut watcher), ..WalkOptions::default() },
        &mut state,
    );
    let is_complete = state.spend(0);
    state.give_back();
    if is_complete { found } else { Vec::new() }
}
