//! Asking a query, and choosing how to explain its outcome.

use super::question::Question;
use super::reply::Reply;
use super::run::Outcome;
use super::solver::{Run, Solver, with_room};
use super::stop::Stop;
use crate::engine::{Budget, StopKind, Watching};

/// What a run that has used up its budget is first repeated with. That is enough for a recursion to get thousands of calls deep.
const MODEST_STEPS: usize = 500_000;
const MODEST_BYTES: usize = 12 << 20;

/// How many are drawn of a table that never ends. They show its first rounds, and the later ones are alike.
const GOALS_OF_A_GROWING_TABLE: u32 = 200;

impl Solver<'_> {
    pub fn ask(&self, question: &Question) -> Reply {
        let before = self.steps();
        let mut reply = self.run(question);
        let run = Run { question, runs_directives: reply.needs_directives };
        match reply.found.outcome {
            Outcome::Stopped(Stop { kind: StopKind::Cancelled, .. }) => {}
            _ if reply.runaway.is_some() => reply.last_drawn = Some(GOALS_OF_A_GROWING_TABLE),
            Outcome::Stopped(Stop { kind: StopKind::Budget, .. }) => {
                // Most loops start early, and need no large budget to be told.
                let modest = Budget { steps: MODEST_STEPS, bytes: MODEST_BYTES, ..question.budget.clone() };
                if question.budget.steps <= modest.steps || !self.explain_runaway(run, modest, &mut reply) {
                    self.explain_runaway(run, question.budget.clone(), &mut reply);
                }
            }
            Outcome::Answers if !reply.found.has_cycle => {}
            _ => self.explain(run, &mut reply, self.steps() - before),
        }
        reply
    }

    /// Adds the call that a failure, an error or a stop comes from, and the places of cyclic terms.
    fn explain(&self, run: Run, reply: &mut Reply, steps: usize) {
        let watched = self.watch((run, Watching::Steps, with_room(run)), |_| {}, |_, found, watcher| (found, watcher));
        let Ok((found, watcher)) = watched else { return };
        reply.cycles = watcher.cycles_with_places();
        match found.outcome {
            Outcome::False => (reply.culprit, reply.failure) = self.failure(run, watcher, steps),
            Outcome::Error { .. } | Outcome::Stopped(Stop { kind: StopKind::Unknown | StopKind::Input, .. }) => {
                reply.culprit = self.calls(run, &[watcher.current_call()]).pop()
            }
            _ => {}
        }
    }
}
