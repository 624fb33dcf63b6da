//! Bounded resolution of a query, to explain it. It gives the real system's answers in their order,
//! or it stops and says at what.
//!
//! ```prolog
//! sum([], S, S).
//! sum([N|Ns], S0, S) :- S1 is S0 + N, sum(Ns, S1, S).
//! %?- sum([1, 2], 0, 4).       % false; the call that got furthest is sum([], 3, 4)
//! ```
//!
//! A run is the same each time. So the first is fast and notes only the numbers of the calls that
//! explain its outcome, a second copies those calls, and a third draws the search tree if it is wanted.
//!
//! `store/` has the terms, `load/` compiles the program, `builtins/` and `library/` are what the
//! solver knows of a system, and `machine/` searches. Nothing here does any input or output.

mod answer;
mod builtins;
mod load;
mod machine;
mod run;
mod store;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use machine::{Called, Explain};
pub(crate) use run::{Found, Outcome, Question};
pub(crate) use store::{Budget, Cancelled, Place, Stop, StopKind};
pub(crate) use tree::{Node, NodeKind};

use crate::program::{ClauseId, FileId, Program};
use load::Loading;
use machine::{Machine, Probes, Suspect, Tracer};

/// How many goals a search tree may have.
const MOST_GOALS: usize = 100_000;

/// What used up the budget.
pub(crate) enum Runaway {
    /// This call is made again, with the same arguments, before it has ended.
    Repeats(Called),
    /// The first calls of a recursion, and how deep it got.
    Deepens(Vec<Called>, usize),
    /// This call goes on giving answers.
    Generates(Called),
}

pub(crate) struct Reply {
    pub found: Found,
    /// The call that got furthest before `false`, or the one that raised the error or stopped the run.
    pub culprit: Option<Called>,
    pub runaway: Option<Runaway>,
    /// The places where a cyclic term was built, each with its binding. The query itself has no place.
    pub cycles: Vec<(Option<Place>, String)>,
    /// For a `?-` directive, a clause that it uses though the real system has not yet read it there.
    pub unread: Option<Place>,
    /// Whether a call repeats, and nothing that it could see has changed in between.
    is_circular: bool,
    /// Whether the directives had to be run first.
    needs_directives: bool,
    /// For a recursion that uses up the budget, the number of the last call that is worth drawing.
    last_drawn: Option<u32>,
}

/// Answers the queries of one file.
pub(crate) struct Solver<'a> {
    loading: Loading<'a>,
}

impl<'a> Solver<'a> {
    pub fn new(program: &'a Program, file: FileId) -> Solver<'a> {
        Solver { loading: Loading::new(program, file) }
    }

    /// Whether a `?-` directive only declares or loads something, and so asks nothing.
    pub fn only_declares(&self, directive: ClauseId) -> bool {
        self.loading.only_declares(directive)
    }

    fn machine(&'a self, question: &Question<'a>, budget: Budget, runs_directives: bool) -> Result<Machine<'a>, Stop> {
        self.loading.obstacle.clone().map_or(Ok(()), Err)?;
        let is_lazy = !runs_directives && self.loading.changing_directives(question.directive).next().is_some();
        run::prepare(&self.loading, question, budget, is_lazy)
    }

    pub fn ask(&'a self, question: &Question<'a>) -> Reply {
        // A loop needs no large budget to be told.
        let modest = Budget::small(question.budget.is_cancelled.clone());
        if question.budget.steps > modest.steps {
            let reply = self.ask_after(&Question { budget: modest, ..*question }, false);
            if !matches!(reply.found.outcome, Outcome::Stopped(Stop { kind: StopKind::Budget, .. }))
                || reply.is_circular
            {
                return reply;
            }
        }
        self.ask_after(question, false)
    }

    fn ask_after(&'a self, question: &Question<'a>, needs_directives: bool) -> Reply {
        let plain = |found| Reply {
            found,
            culprit: None,
            runaway: None,
            cycles: Vec::new(),
            unread: None,
            is_circular: false,
            needs_directives,
            last_drawn: None,
        };
        let mut machine = match self.machine(question, question.budget.clone(), needs_directives) {
            Ok(machine) => machine,
            Err(stop) => return plain(Found::stopped(stop)),
        };
        let mut reply = plain(run::search(&mut machine, question, true));
        let database = &machine.world.database;
        if database.is_unprepared && database.has_used_state {
            drop(machine);
            return self.ask_after(question, true);
        }
        reply.cycles =
            machine.cycles.iter().map(|(visit, text)| (database.links.place(visit.site), text.clone())).collect();
        reply.unread = database.unread;
        let is_pure = !database.has_used_state;
        let (culprit, suspect) = match reply.found.outcome {
            Outcome::False => (machine.furthest.map(|(_, visit)| visit.serial), None),
            Outcome::Error { .. } | Outcome::Stopped(Stop { kind: StopKind::Unknown, .. }) => (machine.culprit(), None),
            Outcome::Stopped(Stop { kind: StopKind::Budget, .. }) => (None, machine.suspect()),
            _ => (None, None),
        };
        drop(machine);
        let take = |serials: &[u32]| self.calls(question, needs_directives, serials);
        reply.culprit = take(culprit.as_slice()).pop();
        reply.runaway = suspect.and_then(|suspect| match suspect {
            Suspect::Generator(serial) => take(&[serial]).pop().map(Runaway::Generates),
            Suspect::Recursion(serials, depth) => {
                let mut calls = take(&serials);
                let is_repeat = |&n: &usize| {
                    calls[n].variant.is_some() && calls[..n].iter().any(|earlier| earlier.variant == calls[n].variant)
                };
                let repeat = (0..calls.len()).find(is_repeat);
                reply.last_drawn = repeat.and_then(|n| serials.get(n + 1)).or(serials.last()).copied();
                reply.is_circular = is_pure && repeat.is_some();
                match repeat {
                    Some(n) => Some(Runaway::Repeats(calls.swap_remove(n))),
                    None => (!calls.is_empty()).then_some(Runaway::Deepens(calls, depth)),
                }
            }
        });
        reply
    }

    /// Runs the query again, as far as the calls with these numbers, which are in order.
    fn calls(&'a self, question: &Question<'a>, runs_directives: bool, serials: &[u32]) -> Vec<Called> {
        let wanted: Vec<u32> = serials.iter().rev().copied().filter(|&serial| serial > 0).collect();
        let machine =
            (!wanted.is_empty()).then(|| self.machine(question, question.budget.with_room(), runs_directives));
        let Some(Ok(mut machine)) = machine else { return Vec::new() };
        machine.probes = Probes { wanted, taken: Vec::new() };
        run::search(&mut machine, question, false);
        machine.probes.taken
    }

    /// The search tree of the run that gave `reply`.
    pub fn tree(&'a self, question: &Question<'a>, reply: &Reply, explain: Explain<'a>) -> Vec<Node> {
        let mut machine = match self.machine(question, question.budget.with_room(), reply.needs_directives) {
            Ok(machine) => machine,
            Err(stop) => return vec![Node::new(None, NodeKind::Stopped, stop.reason)],
        };
        let has_ended = !reply.found.has_more;
        let most = reply.last_drawn.map_or(MOST_GOALS, |last| MOST_GOALS.min(last as usize));
        machine.tracer = Some(Box::new(Tracer::new(explain, most)));
        // The failures after the last answer belong to the picture, if they are all that is left.
        let limit = question.limit + usize::from(has_ended);
        run::search(
            &mut machine,
            &Question { limit, needs_values: false, budget: question.budget.clone(), ..*question },
            false,
        );
        tree::in_preorder(machine.tracer.map(|tracer| tracer.nodes).unwrap_or_default())
    }
}
