//! Bounded resolution of a query, to explain it. It gives the real system's answers in their order,
//! or it stops and says at what.
//!
//! ```prolog
//! sum([], S, S).
//! sum([N|Ns], S0, S) :- S1 is S0 + N, sum(Ns, S1, S).
//! %?- sum([1, 2], 0, 4).       % false; the call that got furthest is sum([], 3, 4)
//! ```
//!
//! A run is the same each time. So the first goes at the engine's full speed, and nobody watches it. If its outcome needs an
//! explanation, a second notes the numbers of the calls that explain it, further runs look closer at those and copy them, and a last one draws the
//! search tree if that is wanted.
//!
//! `load/` gives the program to the engine, and `watch/` follows a run. Nothing here does any input or output.

mod answer;
mod conflict;
mod failure;
mod growth;
mod load;
mod question;
mod residual;
mod run;
mod runaway;
mod session;
mod stop;
#[cfg(test)]
mod tests;
mod tree;
mod watch;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub(crate) use failure::Failure;
pub(crate) use growth::GrowingTable;
pub(crate) use load::{Change, ChangeKind};
pub(crate) use question::Question;
pub(crate) use run::{Found, IdleChoice, Outcome};
pub(crate) use runaway::{Recursion, Runaway};
pub(crate) use stop::{Caveat, Place, Stop};
pub(crate) use tree::{Node, NodeKind};
pub(crate) use watch::{Called, Expected, Explain, Misparse};

use crate::engine::Watching;
pub(crate) use crate::engine::{Budget, Cancelled, Caveat as RunCaveat, StopKind};
use crate::program::{ClauseId, FileId, Program};
use load::Loading;
use session::Session;
use watch::{Tracer, Watcher};

/// A watched run inlines no goal, so it makes more calls. It gets this many times the steps of the run that it repeats.
const ROOM_FOR_WATCHING: usize = 4;

/// What a run that has used up its budget is first repeated with. That is enough for a recursion to get thousands of calls deep.
const MODEST_STEPS: usize = 500_000;
const MODEST_BYTES: usize = 12 << 20;

/// How many goals a search tree may have.
const MOST_GOALS: usize = 100_000;

/// How many are drawn of a table that never ends. They show its first rounds, and the later ones are alike.
const GOALS_OF_A_GROWING_TABLE: u32 = 200;

pub(crate) struct Reply {
    pub found: Found,
    /// The call that got furthest before `false`, or the one that raised the error or stopped the run.
    pub culprit: Option<Called>,
    pub failure: Failure,
    pub runaway: Option<Runaway>,
    /// The places where a cyclic term was built, each with its binding. The query itself has no place.
    pub cycles: Vec<(Option<Place>, String)>,
    /// For a `?-` directive, a clause that it uses though the real system has not yet read it there.
    pub unread: Option<Place>,
    /// The name and arity of a call from near the end of the run.
    late_call: Option<(Rc<str>, u32)>,
    /// Whether the directives had to be run first.
    needs_directives: bool,
    /// For a recursion that uses up the budget, the number of the last call that is worth drawing.
    last_drawn: Option<u32>,
}

impl Reply {
    fn of(found: Found, needs_directives: bool) -> Reply {
        let (culprit, failure, runaway, cycles, unread, late_call, last_drawn) = Default::default();
        Reply { found, culprit, failure, runaway, cycles, unread, late_call, needs_directives, last_drawn }
    }
}

/// Answers the queries of one file.
pub(crate) struct Solver<'a> {
    loading: Rc<Loading<'a>>,
    /// For each way of [`Watching`], the machine of the last such run.
    sessions: RefCell<[Option<Session<'a>>; 3]>,
    steps: Cell<usize>,
}

/// How a question is run.
#[derive(Clone, Copy)]
struct Run<'q> {
    question: &'q Question<'q>,
    runs_directives: bool,
}

impl<'a> Solver<'a> {
    pub fn new(program: &'a Program, file: FileId) -> Solver<'a> {
        Solver { loading: Rc::new(Loading::new(program, file)), sessions: RefCell::default(), steps: Cell::new(0) }
    }

    /// Whether a `?-` directive only declares or loads something, and so asks nothing.
    pub fn only_declares(&self, directive: ClauseId) -> bool {
        self.loading.only_declares(directive)
    }

    /// The steps of all runs so far, with those that only explain another.
    pub fn steps(&self) -> usize {
        self.steps.get()
    }

    /// Gives `work` a machine that is ready for the query.
    fn with_machine<T>(
        &self,
        run: Run,
        watching: Watching,
        budget: Budget,
        work: impl FnOnce(&mut Session<'a>) -> T,
    ) -> Result<T, Stop> {
        self.loading.obstacle.clone().map_or(Ok(()), Err)?;
        let is_lazy = !run.runs_directives && self.loading.changing_directives(run.question.directive).next().is_some();
        let kept = self.sessions.borrow_mut()[watching as usize].take();
        let mut session = kept.unwrap_or_else(|| Session::new(self.loading.clone(), run.question, watching));
        let result = session.prepare(run.question, budget, is_lazy).map(|()| work(&mut session));
        self.steps
            .update(|steps| steps + session.machine.world.heap.steps().min(session.machine.world.heap.budget.steps));
        self.sessions.borrow_mut()[watching as usize] = session.is_worth_keeping().then_some(session);
        result
    }

    /// The answers and the outcome, with no explanation.
    pub fn run(&self, question: &Question) -> Reply {
        let attempt = |runs_directives| {
            let run = Run { question, runs_directives };
            let searched = self.with_machine(run, Watching::Nothing, question.budget.clone(), |session| {
                let mut reply = Reply::of(run::search(session, question, None, true), runs_directives);
                let (machine, notes) = (&mut session.machine, &session.loader.run);
                if let Outcome::Stopped(Stop { kind: StopKind::Budget, .. }) = reply.found.outcome {
                    reply.runaway = growth::of(&mut machine.world, &session.loader).ok().flatten().map(Runaway::Grows);
                }
                (reply.unread, reply.late_call) = (notes.unread.get(), machine.late_call());
                (reply, notes.is_unprepared.get() && notes.has_used_state.get())
            });
            searched.unwrap_or_else(|stop| (Reply::of(Found::stopped(stop), runs_directives), false))
        };
        match attempt(false) {
            (reply, false) => reply,
            (_, true) => attempt(true).0,
        }
    }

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

    /// Repeats a run with a watcher that `set_up` has been given, and gives `then` what is left.
    fn watch<'w, T>(
        &self,
        (run, watching, budget): (Run, Watching, Budget),
        set_up: impl FnOnce(&mut Watcher<'a, 'w>),
        then: impl FnOnce(&mut Session, Found, Watcher<'a, 'w>) -> T,
    ) -> Result<T, Stop> {
        self.with_machine(run, watching, budget, |session| {
            let mut watcher = Watcher::new(session.loader.clone());
            set_up(&mut watcher);
            let question = Question { needs_values: false, budget: run.question.budget.clone(), ..*run.question };
            let found = run::search(session, &question, Some(&mut watcher), false);
            then(session, found, watcher)
        })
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

    /// Runs the query again, as far as the calls with these numbers, which are in order.
    fn calls(&self, run: Run, serials: &[u32]) -> Vec<Called> {
        let wanted: Vec<u32> = serials.iter().rev().copied().filter(|&serial| serial > 0).collect();
        if wanted.is_empty() {
            return Vec::new();
        }
        let taken = self.watch(
            (run, Watching::Steps, with_room(run)),
            |watcher| watcher.wanted = wanted,
            |_, _, watcher| watcher.taken,
        );
        taken.unwrap_or_default()
    }

    /// The search tree of the run that gave `reply`.
    pub fn tree(&self, question: &Question, reply: &Reply, explain: Explain) -> Vec<Node> {
        let most = reply.last_drawn.map_or(MOST_GOALS, |last| MOST_GOALS.min(last as usize));
        // The failures after the last answer belong to the picture, if they are all that is left.
        let limit = question.limit + usize::from(!reply.found.has_more);
        let run = Run {
            question: &Question { limit, budget: question.budget.clone(), ..*question },
            runs_directives: reply.needs_directives,
        };
        let drawn = self.watch(
            (run, Watching::Everything, with_room(run)),
            |watcher| watcher.tracer = Some(Tracer::new(explain, most, self.loading.parses_text())),
            |_, _, watcher| tree::in_preorder(watcher.tracer.map(|tracer| tracer.nodes).unwrap_or_default()),
        );
        drawn.unwrap_or_else(|stop| vec![Node::new(None, NodeKind::Stopped, stop.reason)])
    }
}

fn with_room(run: Run) -> Budget {
    Budget { steps: ROOM_FOR_WATCHING * run.question.budget.steps, ..run.question.budget.clone() }
}
