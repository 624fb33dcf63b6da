//! A reply, put in words: its outcome in a line, and what explains it.

use super::failure::failure;
pub(crate) use super::remark::Remark;
use super::remark::{goal, remark, shortened};
use super::runaway::{loop_remarks, runaway};
use crate::ide::unification::{Phrase, plain, words};
use crate::solve::{Caveat, Found, IdleChoice, Outcome, Reply, RunCaveat, StopKind};
use crate::syntax::Syntax;

/// So many of the first answers are compared with each other.
const MOST_COMPARED: usize = 100;

/// That answers come round again, and that the last leaves a choice point.
fn answers(found: &Found) -> Vec<Remark> {
    let same_as = |n: usize| found.answers[..n].iter().position(|earlier| earlier.shown == found.answers[n].shown);
    let repeat = (0..found.answers.len().min(MOST_COMPARED)).find_map(|n| Some((n, same_as(n)?)));
    let repeat = repeat.map(|(n, first)| {
        let is_periodic = found.answers[n..].iter().zip(&found.answers[first..]).all(|(a, b)| a.shown == b.shown);
        let start = if is_periodic && found.has_more { "The answers come round again: answer" } else { "Answer" };
        remark(vec![words(format!("{start} {} is the same as answer {}", n + 1, first + 1))], None)
    });
    let choice = found.idle_choice.map(|IdleChoice { is_branch, clause }| {
        let subject = if found.answers.len() == 1 { "The answer" } else { "The last answer" };
        let rest = if is_branch { "another branch of this clause" } else { "this clause" };
        remark(
            vec![words(format!("{subject} leaves a choice point: {rest} is tried next, and gives no more"))],
            Some(clause),
        )
    });
    repeat.into_iter().chain(choice).collect()
}

/// What a real system may do otherwise.
pub(crate) fn caveat(caveat: Caveat) -> &'static str {
    match caveat {
        Caveat::OfRun(RunCaveat::OrderOfVariables) => {
            "two unbound variables were put in order, the older first. A real system may order them otherwise"
        }
        Caveat::OfRun(RunCaveat::OrderOfWaking) => {
            "two variables with delayed goals were unified. A real system may wake those in another order"
        }
        Caveat::OfRun(RunCaveat::Propagation) => {
            "the run depends on how far constraints have narrowed the domains. A real system may narrow them more or less"
        }
        Caveat::OfRun(RunCaveat::Unlabeled) => {
            "constraints are still waiting, and only labeling can tell whether they have a solution. A real system may \
             show other domains"
        }
        Caveat::OfRun(RunCaveat::NegativeDivisor) => {
            "a constraint divides by what may be negative. SWI-Prolog's library(clpfd) has a fault there, and may lose solutions"
        }
        Caveat::OfRun(RunCaveat::OrderOfAnswers) => {
            "the answers of a table were taken as they were found. A real system gives the same ones in another order"
        }
        Caveat::OfRun(RunCaveat::OrderOfKeys) => {
            "the keys of a dict were taken in their standard order. A real system has them in an order of its own"
        }
        Caveat::OfRun(RunCaveat::Threads) => {
            "goals were run one after the other. A real system runs them in threads, where effects come in any order"
        }
        Caveat::OfRun(RunCaveat::Chance) => "random numbers were drawn from a fixed seed. A real system draws others",
        Caveat::MissingLibrary(_) => {
            "a library was not found, and the query was run without it. Where it is installed, it may rewrite the program"
        }
        Caveat::OfRun(RunCaveat::AssignedVariable) => {
            "setarg/3 replaced an argument that had been a variable. In a real system, its other places may change too"
        }
    }
}

/// What explains the outcome, beyond the answers themselves. `how_to_type` tells how to give the query its input.
pub(crate) fn remarks(syntax: &Syntax, reply: &Reply, how_to_type: &str) -> Vec<Remark> {
    let mut all = Vec::new();
    match (&reply.found.outcome, &reply.culprit) {
        (Outcome::False, Some(call)) => all = failure(syntax, call, &reply.failure),
        (Outcome::Error { .. }, Some(call)) => {
            all.push(remark(vec![words("It is raised by "), goal(syntax, call)], call.place))
        }
        (Outcome::Stopped(stop), _) if let Some(own) = &reply.runaway => all = loop_remarks(syntax, own, stop),
        (Outcome::Stopped(stop), call) => {
            all.push(remark(vec![words(format!("Hornlens stopped, because {}", stop.reason))], stop.cause));
            all.extend(call.iter().map(|call| remark(vec![words("It had come to "), goal(syntax, call)], call.place)));
            all.extend((stop.kind == StopKind::Input).then(|| remark(vec![words(how_to_type)], None)));
        }
        _ => {}
    }
    all.extend(answers(&reply.found));
    for (place, binding) in &reply.cycles {
        let subject = if place.is_some() { "A goal" } else { "The query" };
        let phrases = [
            words(format!("{subject} builds a cyclic term, ")),
            Phrase::Code(binding.clone()),
            words(", which the occurs check would refuse"),
        ];
        all.push(remark(phrases.into(), *place));
    }
    for &own in &reply.found.caveats {
        let place = if let Caveat::MissingLibrary(place) = own { Some(place) } else { None };
        all.push(remark(vec![words(format!("Caveat: {}", caveat(own)))], place));
    }
    let early = "A real system runs this query while it loads the file, before it has read a clause that is used here. It skips a %?- comment";
    all.extend(reply.unread.map(|place| remark(vec![words(early)], Some(place))));
    all
}

/// The answers and the outcome as a toplevel prints them, in lines of about `room` bytes.
pub(crate) fn transcript(found: &Found, room: usize) -> Vec<String> {
    let last = match &found.outcome {
        Outcome::Answers => found.has_more.then(|| "…".into()),
        Outcome::Error { shown, .. } => Some(format!("error: {shown}")),
        other => Some(format!("{}.", other.name())),
    };
    let end = |n| if n == found.answers.len() && last.is_none() { "." } else { " ;" };
    let answers: Vec<String> =
        (1..).zip(&found.answers).map(|(n, answer)| shortened(&answer.shown, room) + end(n)).collect();
    answers.into_iter().chain(last).collect()
}

/// The outcome on one line, with up to `most` answers and about `room` bytes of them.
pub(crate) fn summary(syntax: &Syntax, reply: &Reply, most: usize, room: usize) -> String {
    let Found { outcome, answers, has_more, .. } = &reply.found;
    let shortened = |text: &str| shortened(text, room);
    let mut parts: Vec<String> = Vec::new();
    for answer in answers.iter().take(most) {
        if !parts.is_empty() && parts.iter().map(|part| part.len() + 3).sum::<usize>() + answer.shown.len() > room {
            break;
        }
        parts.push(shortened(&answer.shown));
    }
    parts.extend(match outcome {
        _ if parts.len() < answers.len() => Some("…".into()),
        Outcome::Answers => has_more.then(|| "…".into()),
        Outcome::False => Some("false".into()),
        Outcome::Error { shown, .. } => Some(format!("error: {}", shortened(shown))),
        Outcome::Stopped(stop) => {
            let why =
                reply.runaway.as_ref().map_or_else(|| stop.reason.clone(), |own| plain(&runaway(syntax, own).phrases));
            Some(format!("stopped: {}", shortened(&why)))
        }
    });
    let cycle = if reply.cycles.is_empty() { "" } else { " (builds a cyclic term)" };
    let caveat = match reply.found.caveats[..] {
        [] => "",
        _ if reply.found.caveats.contains(&Caveat::OfRun(RunCaveat::Unlabeled)) => " (needs labeling)",
        [Caveat::OfRun(RunCaveat::Chance)] => " (by chance)",
        [Caveat::OfRun(RunCaveat::OrderOfAnswers)] if answers.len() > 1 => " (in any order)",
        _ => " (with a caveat)",
    };
    parts.join(" ; ") + cycle + caveat
}
