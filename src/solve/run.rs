//! One run of a query: a fresh machine, the directives that it may need, and the search for answers.

use std::rc::Rc;

use super::answer::{Answer, written};
use super::builtins::{NATIVES, World};
use super::load::{Database, Home, Loading};
use super::machine::Machine;
use super::store::{Budget, Cell, Heap, Naming, OccursCheck, Signal, Stop, StopKind, Style, Tried, Writer, syms};
use super::tree::NodeKind;
use crate::program::ClauseId;
use crate::syntax::{Placed, Syntax};
use crate::term::Atom;

pub(crate) struct Question<'a> {
    /// A clause whose root is the goal.
    pub goal: &'a Placed,
    pub syntax: &'a Syntax,
    /// The plunit unit that it is asked in.
    pub unit: Option<Atom>,
    /// The `?-` directive that it is. It then sees what the directives before it have done, and no more.
    pub directive: Option<ClauseId>,
    /// How many answers are wanted.
    pub limit: usize,
    /// Whether each value is wanted in full, and not only to be shown.
    pub needs_values: bool,
    pub budget: Budget,
}

#[derive(Debug)]
pub(crate) enum Outcome {
    Answers,
    False,
    /// An exception that nothing caught: as `writeq/1` gives it, and without the context of an error.
    Error {
        term: String,
        shown: String,
    },
    Stopped(Stop),
}

impl Outcome {
    pub fn name(&self) -> &'static str {
        match self {
            Outcome::Answers => "answers",
            Outcome::False => "false",
            Outcome::Error { .. } => "error",
            Outcome::Stopped(_) => "stopped",
        }
    }
}

/// What a search has found. An error or a stop may come after some answers.
#[derive(Debug)]
pub(crate) struct Found {
    pub outcome: Outcome,
    pub answers: Vec<Answer>,
    /// Whether there are, or may be, answers beyond these.
    pub has_more: bool,
    pub output: String,
}

impl Found {
    pub(super) fn stopped(stop: Stop) -> Found {
        Found { outcome: Outcome::Stopped(stop), answers: Vec::new(), has_more: true, output: String::new() }
    }
}

/// A machine that has run the directives. With `is_lazy` it has not, and ends the run if that could matter.
pub(super) fn prepare<'a>(
    loading: &'a Loading<'a>,
    question: &Question<'a>,
    budget: Budget,
    is_lazy: bool,
) -> Result<Machine<'a>, Stop> {
    let program = loading.program;
    let mut heap = Heap::new(program.file(loading.root).system(), budget);
    if program.occurs_check(loading.root) == Some("true") {
        heap.occurs_check = OccursCheck::Fails;
    }
    let mut machine = Machine::new(World::new(heap, Database::new(loading, NATIVES), question.syntax));
    machine.world.database.is_unprepared = is_lazy;
    for directive in loading.changing_directives(question.directive).filter(|_| !is_lazy) {
        let (start, database) = (machine.world.heap.mark(), &mut machine.world.database);
        database.set_time(directive.time);
        let code = database.compile_directive(&mut machine.world.heap, directive.id, directive.goal);
        let result = code.and_then(|code| {
            directive.time.ok_or_else(|| Signal::stop("the system may run it or not"))?;
            machine.start(Rc::new(code));
            machine.solve(true)
        });
        let (kind, reason) = match result.map_err(|signal| *signal) {
            Err(Signal::Stop(Stop { kind: StopKind::Cancelled, reason, .. })) => (StopKind::Cancelled, reason),
            Err(Signal::Stop(stop)) => (StopKind::Unknown, stop.reason),
            _ if machine.world.database.unread.is_some() => {
                (StopKind::Unknown, "it needs clauses that come after it".into())
            }
            // A directive that fails or raises an error gets a warning, and loading goes on.
            _ => {
                machine.world.heap.forget(start);
                continue;
            }
        };
        let reason = format!("a directive may change what the query sees, and {reason}");
        return Err(Stop { kind, reason, cause: Some(loading.place(directive.id)) });
    }
    machine.world.output = Default::default();
    machine.world.database.set_time(question.directive.and_then(|id| loading.position(id)));
    Ok(machine)
}

/// With `looks_further`, it searches on after the last wanted answer, to tell whether there are more.
pub(super) fn search(machine: &mut Machine, question: &Question, looks_further: bool) -> Found {
    let mut answers = Vec::new();
    let result = collect(machine, question, &mut answers);
    let output = std::mem::take(&mut machine.world.output.text);
    let (outcome, has_more) = match result.map_err(|signal| *signal) {
        Ok(true) => {
            let cycles = machine.cycles.len();
            let has_more = !looks_further || !matches!(machine.solve(false), Ok(false));
            machine.cycles.truncate(cycles);
            (Outcome::Answers, has_more)
        }
        Ok(false) => (if answers.is_empty() { Outcome::False } else { Outcome::Answers }, false),
        Err(Signal::Throw(ball)) => (uncaught(&mut machine.world, ball), false),
        Err(Signal::Stop(stop)) => (Outcome::Stopped(stop), true),
        Err(Signal::Error(..)) => unreachable!("the machine makes an exception of each error"),
    };
    if let Outcome::Stopped(stop) = &outcome {
        machine.trace_leaf(NodeKind::Stopped, stop.reason.clone());
    }
    Found { outcome, answers, has_more, output }
}

/// Returns whether it ended because it has enough answers.
fn collect(machine: &mut Machine, question: &Question, answers: &mut Vec<Answer>) -> Tried<bool> {
    let (world, terms) = (&mut machine.world, &question.goal.terms);
    let home =
        world.database.links.home_id(Home { file: world.database.loading.root, unit: question.unit, prefix: None });
    let code = world.database.compile_query(&mut world.heap, home, (None, question.goal), question.goal.root)?;
    let env = machine.start(Rc::new(code));
    let all = terms.vars().map(|var| (terms.var_name(var).as_str(), Cell::Ref(env + var.index() as u32)));
    let variables: Vec<(&str, Cell)> = all.filter(|(name, _)| !name.starts_with('_')).collect();
    while answers.len() < question.limit {
        if !machine.solve(answers.is_empty())? {
            return Ok(false);
        }
        let answer = Answer::of(&mut machine.world, &variables, question.needs_values)?;
        machine.world.heap.kept +=
            answer.shown.len() + answer.values.iter().map(|(_, text)| text.len() + 40).sum::<usize>() + 80;
        machine.trace_leaf(NodeKind::Answer, answer.shown.clone());
        answers.push(answer);
    }
    Ok(true)
}

fn uncaught(world: &mut World, ball: Cell) -> Outcome {
    let gist = world.heap.parts(syms::ERROR, world.heap.deref(ball)).map_or(ball, |[formal, _]| formal);
    let shown = Writer::new(&world.heap, world.syntax, Style::shown(400), Naming::Plain).write(gist);
    match written(world, ball).map_err(|signal| *signal) {
        Ok((term, _)) => Outcome::Error { term, shown },
        Err(Signal::Stop(stop)) => Outcome::Stopped(stop),
        Err(_) => unreachable!("writing raises no error"),
    }
}
