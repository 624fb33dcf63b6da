//! A machine with its loader, kept from one run to the next so that nothing is compiled twice.

use std::rc::Rc;

use super::load::{Loading, ProgramLoader};
use super::question::Question;
use super::stop::Stop;
use crate::engine::{Budget, Heap, Input, Machine, OccursCheck, Signal, StopKind, Traits, Unobserved, Watching};

/// A machine is not kept after a run that has needed more memory, since it would hold on to that.
const MOST_PASSING_BYTES: usize = 4 << 20;

/// How many words' worth of work it counts as to vet and compile a directive, which is done anew for each run.
const DIRECTIVE_WORK: usize = 2000;

pub(super) struct Session<'a> {
    pub machine: Box<Machine<'a>>,
    pub loader: Rc<ProgramLoader<'a>>,
}

impl<'a> Session<'a> {
    pub fn new(loading: Rc<Loading<'a>>, question: &Question, watching: Watching) -> Session<'a> {
        let mut heap = Heap::new(Traits::of(loading.program.file(loading.root).system()), question.budget.clone());
        if loading.program.occurs_check(loading.root) == Some("true") {
            heap.occurs_check = OccursCheck::Fails;
        }
        let loader = Rc::new(ProgramLoader::new(loading));
        Session { machine: Machine::new(heap, loader.clone(), question.syntax.clone(), watching), loader }
    }

    /// Whether it is small enough to be kept for the next run, within the same budget as that.
    pub fn is_worth_keeping(&mut self) -> bool {
        self.machine.passing_bytes() < MOST_PASSING_BYTES
            && self.machine.lasting_bytes() < self.machine.world.heap.budget.bytes / 8
    }

    /// Starts afresh and runs the directives. With `is_lazy` it does not, and ends the run if that could matter.
    pub fn prepare(&mut self, question: &Question, budget: Budget, is_lazy: bool) -> Result<(), Stop> {
        let (machine, loader, loading) = (&mut self.machine, &self.loader, &self.loader.loading);
        machine.reset(budget, question.syntax);
        loader.begin_run(question.changes, is_lazy);
        for directive in loading.changing_directives(question.directive).filter(|_| !is_lazy) {
            loader.set_time(directive.time);
            machine.unlink();
            let paid = machine.world.heap.spend(DIRECTIVE_WORK);
            let result = paid
                .and_then(|()| loader.compile_directive(&mut machine.world, directive.id, directive.goal))
                .and_then(|clause| {
                    directive.time.ok_or_else(|| Signal::stop("the system may run it or not"))?;
                    machine.solve(&Rc::new(clause), &[], &mut Unobserved)
                });
            let (kind, reason) = match result.map_err(|signal| *signal) {
                Err(Signal::Stop(stop)) if stop.kind == StopKind::Cancelled => (stop.kind, stop.reason),
                Err(Signal::Stop(stop)) => (StopKind::Unknown, stop.reason),
                _ if loader.run.unread.get().is_some() => {
                    (StopKind::Unknown, "it needs clauses that come after it".into())
                }
                // A directive that fails or raises an error gets a warning, and loading goes on.
                _ => continue,
            };
            let reason = format!("a directive may change what the query sees, and {reason}");
            return Err(Stop { kind, reason, cause: Some(loading.place(directive.id)) });
        }
        (machine.world.output, machine.world.input) = (Default::default(), Input::new(question.input));
        loader.set_time(question.directive.and_then(|id| loading.position(id)));
        machine.unlink();
        Ok(())
    }
}
