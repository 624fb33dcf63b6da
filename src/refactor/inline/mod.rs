//! Replaces a call by the body of the one clause that it matches.
//!
//! ```prolog
//! area(square(S), A) :- A is S * S.
//! tiles(N, S) :- area(square(3), A), S is N / A.
//! ```
//! becomes
//! ```prolog
//! area(square(S), A) :- A is S * S.
//! tiles(N, S) :- A is 3 * 3, S is N / A.
//! ```
//!
//! 1. `callee.rs` finds the clause, and checks that its body means the same in the caller.
//! 2. `binding.rs` unifies the call with the head. `replaceable.rs` decides which of the caller's terms can be written
//!    for the callee's variables; the rest become `=` goals.
//! 3. `spelling.rs` renames the callee's other variables, and writes its terms.
//! 4. `body.rs` turns a cut into `once/1`, and lays the goals out.
//! 5. This file removes a call that leaves no goals, and hides the new variables from a `bagof/3` around the call.

mod binding;
mod body;
mod callee;
mod replaceable;
mod spelling;

use std::rc::Rc;

use super::run::{Run, RunSurroundings};
use super::site::Site;
use super::{Action, Change, INLINE_GOAL, finish};
use crate::analysis::Analysis;
use crate::program::{Call, Goal, GoalKind, PredId};
use crate::syntax::{Edit, Span};
use crate::term::{Var, View, atoms};
use binding::Binding;

pub(super) fn action(analysis: &Analysis, site: &Rc<Site>, range: Span) -> Option<Action> {
    let run = Run::selected(site, range)?;
    let [goal] = run.goals else { return None };
    let call = goal.as_call().filter(|_| site.clause.outer_span(goal.term).covers(range))?;
    let id =
        call.target.predicate().filter(|id| id.file == site.id.file || site.program.file(id.file).library.is_none())?;
    let title = format!("Inline this call of {}", site.program.predicate(id).shown());
    let change = edits(analysis, &run, call, id).map(|edits| Change::of(site.id.file, edits));
    Some(Action { title, kind: INLINE_GOAL, change })
}

fn edits(analysis: &Analysis, run: &Run, call: &Call, id: PredId) -> Result<Vec<Edit>, String> {
    let (site, goal) = (&*run.site, &run.goals[0]);
    site.can_change()?;
    site.keeps_meaning(goal)?;
    let surroundings = run.surroundings()?;
    let callee = callee::find(analysis, site, goal, call, id)?;
    if surroundings.is_argument && callee.has_dict_call(callee.clause.root) {
        return Err("the clause has a call on a dict, which may be evaluated too early here".into());
    }
    let binding = Binding::new(analysis, site, call, &callee, !surroundings.groupers.is_empty())?;
    let body = body::Body::new(run, &callee, &binding)?;
    if surroundings.is_guard && body.unifies {
        return Err("`=` in a guard is part of the head's matching".into());
    }
    let quantifier = quantifier(run, call, &surroundings, &binding, body.priority())?;
    let mut edit = if body.is_empty() { removal(run) } else { body.edit() };
    // Comments between the arguments of the call stay.
    let lost =
        site.comment_texts(site.clause.span_of(goal.term)).into_iter().filter(|comment| !edit.text.contains(comment));
    let line_end = site.break_to(site.column(edit.span.start));
    edit.text = lost.map(|comment| format!("{comment}{line_end}")).collect::<String>() + &edit.text;
    Ok(vec![finish::clause_edit(site, &quantifier.into_iter().chain([edit]).collect::<Vec<_>>())?])
}

/// Takes out a call that does nothing, or puts a goal that does nothing in its place.
fn removal(run: &Run) -> Edit {
    let (site, (goals, at)) = (&run.site, run.conjunction());
    let spans: Vec<Span> = goals.iter().map(|goal| site.clause.outer_span(goal.term)).collect();
    let is_separated = |pair: &[Span]| site.source.slice(Span { start: pair[0].end, end: pair[1].start }).trim() == ",";
    let leaves_bare_goal = goals.len() == 2
        && matches!(goals[1 - at], Goal { kind: GoalKind::If(..) | GoalKind::Unknown | GoalKind::Lambda(_), .. });
    // The last goal of a grammar body is the one that is given the rest of the input.
    let is_needed = goals.len() == 1 || leaves_bare_goal || (run.is_grammar() && at + 1 == goals.len());
    if !is_needed && spans[at.saturating_sub(1)..spans.len().min(at + 2)].windows(2).all(is_separated) {
        return site.source.item_removal(&spans, at);
    }
    site.replace_spaced(goals[at].term, spans[at], if run.is_grammar() { "[]" } else { "true" }.into())
}

/// The edits that hide the callee's variables from a `bagof/3` around the call. `Err` if its free
/// variables, by which it groups and orders its answers, would change.
fn quantifier(
    run: &Run,
    call: &Call,
    surroundings: &RunSurroundings,
    binding: &Binding,
    priority: u16,
) -> Result<Vec<Edit>, String> {
    let site = &run.site;
    let grouper = match surroundings.groupers[..] {
        [] => return Ok(Vec::new()),
        [grouper] if run.around.iter().all(|goal| !matches!(goal.kind, GoalKind::Lambda(_))) => grouper,
        _ => return Err("it stands in a lambda or a second bagof/3 inside a bagof/3".into()),
    };
    let changes = || format!("the free variables of {} would change", grouper.key);
    let (arguments, inner) = (site.terms.args(grouper.callee), grouper.inner.first().ok_or_else(changes)?);
    let (mut bound, mut rest) = (arguments[..inner.argument].to_vec(), arguments[inner.argument]);
    while let View::Compound(atoms::CARET, &[vars, goal]) = site.terms.view(rest) {
        bound.push(vars);
        rest = goal;
    }
    let bound = site.terms.variables(&bound);
    let free = |vars: Vec<Var>| vars.into_iter().filter(|var| !bound.contains(var)).collect::<Vec<_>>();
    if free(site.terms.variables(&[call.callee])) != free(binding.callers_variables()) {
        return Err(changes());
    }
    let prefix: String = binding.new_variables().iter().map(|name| format!("{name}^")).collect();
    let span = site.clause.outer_span(rest);
    // A conjunction in the place of the call comes with its own parentheses.
    let priority = if rest == run.goals[0].term { priority } else { site.priority(rest) };
    // Whether the goal can follow `^`, whose priority is 200, without further parentheses.
    let is_tight = site.is_parenthesized(rest)
        || priority <= 200
        || (rest == run.goals[0].term && priority > site.max_priority(rest).unwrap_or(999));
    Ok(if prefix.is_empty() {
        Vec::new()
    } else if is_tight {
        vec![Edit::insert(span.start, prefix)]
    } else {
        vec![Edit::insert(span.start, prefix + "("), Edit::insert(span.end, ")")]
    })
}
