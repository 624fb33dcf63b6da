//! The arguments that the predicates of a file call, themselves or through helpers without a declaration.
//!
//! ```prolog
//! each(Goal, Items) :- each_(Items, Goal).                    % calls its first argument with one more
//! each_([Item|Items], Goal) :- call(Goal, Item), each_(Items, Goal).
//! ```

use rustc_hash::FxHashMap;

use super::checked::CheckedFile;
use crate::program::{ClauseId, Extra, Goal, GoalKind, PredId};
use crate::term::Term;

/// Through how many helpers an argument is followed. Each level is one more pass over the file, and a closure seldom
/// goes through more than one helper.
const DEEPEST: usize = 3;

/// Where an argument is called in the end, and with what.
#[derive(Clone, Copy)]
pub(super) struct Called {
    pub clause: ClauseId,
    pub goal: Term,
    pub extra: Extra,
    /// Elsewhere it is called with another number of arguments.
    pub varies: bool,
}

/// By predicate and argument.
pub(super) type Closures = FxHashMap<(PredId, usize), Called>;

fn add(checked: CheckedFile, all: &mut Closures, id: ClauseId, term: Term, called: Called) {
    let terms = &checked.program.clause(id).terms;
    let is_it = |&arg: &Term| terms.as_var(term).is_some() && terms.as_var(arg) == terms.as_var(term);
    if let Some(place) = checked.program.owner(id).zip(checked.program.head_args(id).iter().position(is_it)) {
        let known = all.entry(place).or_insert(called);
        known.varies |= called.varies || known.extra.count() != called.extra.count();
    }
}

pub(super) fn find(checked: CheckedFile, clauses: &[ClauseId]) -> Closures {
    let (program, mut all) = (checked.program, Closures::default());
    let goals = |id: ClauseId| program.body(id).into_iter().flat_map(Goal::all);
    for &id in clauses.iter().filter(|&&id| checked.may_hold(id, |own| own.has_unknown_goal)) {
        for goal in goals(id).filter(|goal| matches!(goal.kind, GoalKind::Unknown)) {
            add(
                checked,
                &mut all,
                id,
                goal.term,
                Called { clause: id, goal: goal.term, extra: goal.extra, varies: false },
            );
        }
    }
    let mut is_helper = vec![false; checked.file.predicates.len()];
    for _ in 0..DEEPEST {
        let undeclared = all.keys().filter(|(id, _)| program.predicate(*id).meta.is_empty());
        if undeclared.filter(|(id, _)| !std::mem::replace(&mut is_helper[id.index as usize], true)).count() == 0 {
            break;
        }
        let helpers = all.keys().filter(|(id, _)| is_helper[id.index as usize]);
        let names = helpers.map(|&(id, _)| program.predicate(id).key.name).collect();
        let callers = clauses.iter().filter(|&&id| checked.may_hold(id, |own| own.has_any(&names)));
        for (id, call) in callers.flat_map(|&id| goals(id).filter_map(move |goal| Some((id, goal.as_call()?)))) {
            let helper = call.target.predicate().filter(|own| own.file == id.file && is_helper[own.index as usize]);
            let Some(helper) = helper else { continue };
            for (n, &arg) in program.clause(id).terms.args(call.callee).iter().enumerate() {
                if let Some(&called) = all.get(&(helper, n)) {
                    add(checked, &mut all, id, arg, called);
                }
            }
        }
    }
    all
}
