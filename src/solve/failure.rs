//! Why a query fails.

use super::conflict;
use super::question::Question;
use super::reply::Failure;
use super::solver::{Run, Solver, with_room};
use super::stop::{Origin, Place};
use super::watch::{Called, Parse, Watcher};
use crate::engine::Watching;
use crate::program::Program;
use crate::syntax::Writer;

fn written(program: &Program, question: &Question, origin: Origin) -> (String, Option<Place>) {
    match origin {
        Origin::Query(goal) => (Writer::new(question.syntax, &question.goal.terms).spaced().write(goal), None),
        Origin::Program(place) => {
            let text = program.file(place.file).source.slice(place.span);
            (Vec::from_iter(text.split_whitespace()).join(" "), Some(place))
        }
    }
}

impl Solver<'_> {
    /// `first` has watched a run of so many steps. Gives the call that got furthest too.
    pub(super) fn failure(&self, run: Run, first: Watcher, steps: usize) -> (Option<Called>, Failure) {
        let Some(furthest) = first.furthest else { return (None, Failure::default()) };
        let conflict = conflict::smallest(self, run.question, first.posted_constraints(), steps);
        let conflict = conflict.into_iter().map(|origin| written(self.loading.program, run.question, origin)).collect();
        let closer = self.watch(
            (run, Watching::Steps, with_room(run)),
            |watcher| (watcher.owner, watcher.parse) = (furthest.caller.owner, Some(Parse::new(furthest.caller.parse))),
            |_, _, mut watcher| {
                let is_mismatch = watcher.furthest.is_some_and(|furthest| furthest.is_mismatch);
                (watcher.misparse().filter(|_| is_mismatch), watcher.furthest_in_other_clauses())
            },
        );
        let (misparse, siblings) = closer.unwrap_or_default();
        let culprit = self.calls(run, &[furthest.caller.visit.serial]).pop();
        let siblings = if misparse.is_some() { Vec::new() } else { self.calls(run, &siblings) };
        (culprit, Failure { siblings, misparse, conflict, is_in_constraint: furthest.is_in_constraint })
    }
}
