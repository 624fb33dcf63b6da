//! For a query that fails, a small set of constraints that cannot hold together.
//!
//! ```prolog
//! %?- X in 1..9, X #\= 4, X #> Y, Y #> 8.       % X #\= 4 is not needed to make it fail
//! ```
//!
//! Each goal that has posted a constraint is left out in turn, and stays out if the query still fails. So the result is true
//! whatever the program does: the query has been seen to fail with only these constraints.

use super::load::{Change, ChangeKind};
use super::question::Question;
use super::run::Outcome;
use super::solver::Solver;
use super::stop::{Origin, Place};
use crate::engine::Budget;
use crate::program::{ClauseId, Program};

/// Without a constraint, the search may be much larger. One run gets so many times the steps of the query, or at least so many.
const GROWTH: usize = 8;
const LEAST_STEPS: usize = 50_000;

fn mask(program: &Program, Place { file, span }: Place) -> Option<Change> {
    let index = program.file(file).source.clause_at(span.start)? as u32;
    Some(Change { clause: ClauseId { file, index }, kind: ChangeKind::Mask(span) })
}

/// `posted` are the goals that a run of so many `steps` has posted constraints by. All runs together get one budget, and the
/// goals that there is no time to try stay in. The result is empty if the query fails without any of them.
pub(super) fn smallest(solver: &Solver, question: &Question, posted: Vec<Origin>, steps: usize) -> Vec<Origin> {
    let end = solver.steps() + question.budget.steps;
    let (mut changes, mut masked, mut needed) = (question.changes.to_vec(), question.masked.to_vec(), Vec::new());
    // The later ones go first. Without the domains, which usually come first, labeling would raise an error.
    for origin in posted.into_iter().rev() {
        let before = (changes.len(), masked.len());
        match origin {
            Origin::Query(goal) => masked.push(goal),
            Origin::Program(place) => changes.extend(mask(solver.loading.program, place)),
        }
        let steps = (GROWTH * steps).max(LEAST_STEPS).min(end.saturating_sub(solver.steps()));
        let budget = Budget { steps, ..question.budget.clone() };
        let without =
            Question { changes: &changes, masked: &masked, budget, limit: 1, needs_values: false, ..*question };
        let is_left_out = before != (changes.len(), masked.len());
        if !(is_left_out && steps > 0 && matches!(solver.run(&without).found.outcome, Outcome::False)) {
            changes.truncate(before.0);
            masked.truncate(before.1);
            needed.push(origin);
        }
    }
    needed.reverse();
    needed
}
