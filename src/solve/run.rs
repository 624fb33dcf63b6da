//! One run of a query: the search for its answers.

use std::rc::Rc;

use super::answer::{Answer, written};
use super::load::Home;
use super::question::Question;
use super::session::Session;
use super::stop::{Caveat, Place, Stop};
use super::tree::NodeKind;
use super::watch::Watcher;
use crate::engine::{Cell, Naming, Observer, OpenChoice, Signal, Style, Tried, Unobserved, Writer, syms};

/// About how many bytes an answer takes, and each of its values, besides their texts.
const ANSWER_BYTES: usize = 160;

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
    /// The output with the lines that were typed, if any were.
    pub dialogue: Option<String>,
    /// What the last answer has left to try, if nothing came of that.
    pub idle_choice: Option<IdleChoice>,
    /// What the real system leaves open, and the result may depend on.
    pub caveats: Vec<Caveat>,
    /// Whether a goal has built a cyclic term.
    pub(super) has_cycle: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct IdleChoice {
    /// Otherwise the whole clause is still to be tried.
    pub is_branch: bool,
    pub clause: Place,
}

impl Found {
    /// What a terminal would show.
    pub fn screen(&self) -> &str {
        self.dialogue.as_deref().unwrap_or(&self.output)
    }

    pub(super) fn stopped(stop: Stop) -> Found {
        let (answers, output, dialogue, idle_choice, caveats) = Default::default();
        Found {
            outcome: Outcome::Stopped(stop),
            answers,
            has_more: true,
            output,
            dialogue,
            idle_choice,
            caveats,
            has_cycle: false,
        }
    }
}

/// With `looks_further`, it searches on after the last wanted answer, to tell whether there are more.
pub(super) fn search(
    session: &mut Session,
    question: &Question,
    mut watcher: Option<&mut Watcher>,
    looks_further: bool,
) -> Found {
    let (mut answers, mut last_choice) = (Vec::new(), None);
    let result = collect(session, question, watcher.as_deref_mut(), &mut answers, &mut last_choice);
    let (world, has_cycle) = (&mut session.machine.world, session.machine.has_built_cycle);
    let missing = session.loader.loading.missing_library.map(Caveat::MissingLibrary);
    let caveats = world.heap.caveats.iter().copied().map(Caveat::OfRun).chain(missing).collect();
    let output = std::mem::take(&mut world.output.text);
    let dialogue = world.input.dialogue(&output);
    let (outcome, has_more) = match result.map_err(|signal| *signal) {
        Ok(true) => {
            (Outcome::Answers, !looks_further || !matches!(session.machine.solve_again(&mut Unobserved), Ok(false)))
        }
        Ok(false) => (if answers.is_empty() { Outcome::False } else { Outcome::Answers }, false),
        Err(Signal::Throw(ball)) => (uncaught(session, ball), false),
        Err(Signal::Stop(stop)) => (Outcome::Stopped(session.loader.explained(stop)), true),
        Err(Signal::Error(..)) => unreachable!("the machine makes an exception of each error"),
    };
    if let (Outcome::Stopped(stop), Some(watcher)) = (&outcome, watcher) {
        watcher.trace_leaf(&session.machine, NodeKind::Stopped, stop.reason.clone());
    }
    let idle_choice = last_choice.filter(|_| matches!(outcome, Outcome::Answers) && !has_more).and_then(|choice| {
        let (OpenChoice::Clause(site) | OpenChoice::Branch(site)) = choice;
        Some(IdleChoice { is_branch: matches!(choice, OpenChoice::Branch(_)), clause: session.loader.place(site)? })
    });
    Found { outcome, answers, has_more, output, dialogue, idle_choice, caveats, has_cycle }
}

/// Returns whether it ended because it has enough answers.
fn collect(
    session: &mut Session,
    question: &Question,
    mut watcher: Option<&mut Watcher>,
    answers: &mut Vec<Answer>,
    last_choice: &mut Option<OpenChoice>,
) -> Tried<bool> {
    let (Session { machine, loader }, terms) = (session, &question.goal.terms);
    let home = loader.home_id(Home::of(loader.loading.root, question.unit));
    let shown = Vec::from_iter(terms.vars().filter(|&var| !terms.var_name(var).as_str().starts_with('_')));
    let (numbers, world) = (Vec::from_iter(shown.iter().map(|var| var.index() as u32)), &mut machine.world);
    let text = (terms, question.goal.root, &numbers[..]);
    let site_of = |goal| loader.site_in_query(goal);
    let mut query = loader.compile_goal(world, home, text, &site_of)?;
    for &goal in question.masked {
        query =
            query.masked(|site| site == site_of(goal)).ok_or_else(|| Signal::stop("the goal cannot be left out"))?;
    }
    let query = Rc::new(query);
    let names = Vec::from_iter(numbers.iter().map(|&number| query.stored.names[number as usize]));
    while answers.len() < question.limit {
        let observer: &mut dyn Observer = match watcher.as_deref_mut() {
            Some(watcher) => watcher,
            None => &mut Unobserved,
        };
        if !if answers.is_empty() { machine.solve(&query, &names, observer) } else { machine.solve_again(observer) }? {
            return Ok(false);
        }
        let variables =
            Vec::from_iter(shown.iter().map(|&var| terms.var_name(var).as_str()).zip(machine.query_variables()));
        let answer = Answer::of(&mut machine.world, &variables, question.needs_values)
            .inspect_err(|_| watcher.iter_mut().for_each(|watcher| watcher.leave_calls()))?;
        let texts = answer.values.iter().map(|(_, text)| text).chain([&answer.shown]);
        machine.world.heap.kept += texts.map(|text| text.len() + ANSWER_BYTES).sum::<usize>();
        if let Some(watcher) = &mut watcher {
            watcher.trace_leaf(machine, NodeKind::Answer, answer.shown.clone());
        }
        answers.push(answer);
        *last_choice = machine.open_choice();
    }
    Ok(true)
}

fn uncaught(session: &mut Session, ball: Cell) -> Outcome {
    let world = &mut session.machine.world;
    let gist = world.heap.parts(syms::ERROR, world.heap.deref(ball)).map_or(ball, |[formal, _]| formal);
    let shown = Writer::new(&world.heap, &world.syntax, Style::shown(400), Naming::Plain).write(gist);
    match written(world, ball).map_err(|signal| *signal) {
        Ok((term, _)) => Outcome::Error { term, shown },
        Err(Signal::Stop(stop)) => Outcome::Stopped(session.loader.explained(stop)),
        Err(_) => unreachable!("writing raises no error"),
    }
}
