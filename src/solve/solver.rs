//! Running a query on a machine, plainly or with a watcher.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::growth;
use super::load::Loading;
use super::question::Question;
use super::reply::{Reply, Runaway};
use super::run::{self, Found, Outcome};
use super::session::Session;
use super::stop::Stop;
use super::tree::{self, Node, NodeKind};
use super::watch::{Called, Explain, Tracer, Watcher};
use crate::engine::{Budget, StopKind, Watching};
use crate::program::{ClauseId, FileId, Program};

/// A watched run inlines no goal, so it makes more calls. It gets this many times the steps of the run that it repeats.
const ROOM_FOR_WATCHING: usize = 4;

/// How many goals a search tree may have.
const MOST_GOALS: usize = 100_000;

/// Answers the queries of one file.
pub(crate) struct Solver<'a> {
    pub(super) loading: Rc<Loading<'a>>,
    /// For each way of [`Watching`], the machine of the last such run.
    sessions: RefCell<[Option<Session<'a>>; 3]>,
    steps: Cell<usize>,
}

/// How a question is run.
#[derive(Clone, Copy)]
pub(super) struct Run<'q> {
    pub question: &'q Question<'q>,
    pub runs_directives: bool,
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

    /// Repeats a run with a watcher that `set_up` has been given, and gives `then` what is left.
    pub(super) fn watch<'w, T>(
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

    /// Runs the query again, as far as the calls with these numbers, which are in order.
    pub(super) fn calls(&self, run: Run, serials: &[u32]) -> Vec<Called> {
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

pub(super) fn with_room(run: Run) -> Budget {
    Budget { steps: ROOM_FOR_WATCHING * run.question.budget.steps, ..run.question.budget.clone() }
}
