//! A reply, put in words: its outcome in a line, and what explains it.

use crate::ide::unification::{Phrase, clash_reason, cycle_reason, plain, words};
use crate::solve::{
    Called, Caveat, Expected, Failure, Found, GrowingTable, IdleChoice, Misparse, Outcome, Place, Recursion, Reply,
    RunCaveat, Runaway, Stop, StopKind,
};
use crate::syntax::{Syntax, Writer};
use crate::term::{self, Term, Terms, View, atoms, unify};

/// A term in a remark is cut after this many bytes, about one line. In the search tree, where a reason shares its line
/// with a head, a term gets a third of that.
const LONGEST_TERM: usize = 120;

/// So many constraints of a conflict are listed.
const MOST_CONSTRAINTS: usize = 12;

/// So many of the first answers are compared with each other.
const MOST_COMPARED: usize = 100;

/// One sentence of an explanation, and the place in the source that it is about.
pub(crate) struct Remark {
    pub phrases: Vec<Phrase>,
    pub place: Option<Place>,
    /// Whether it is an item of a list that the remarks before it have begun.
    pub is_item: bool,
}

fn remark(phrases: Vec<Phrase>, place: Option<Place>) -> Remark {
    Remark { phrases, place, is_item: false }
}

fn writer<'a>(syntax: &'a Syntax, terms: &'a Terms, roots: &[Term]) -> Writer<'a> {
    Writer::new(syntax, terms).named(roots).keeping("…").spaced().limited(LONGEST_TERM)
}

fn goal(syntax: &Syntax, call: &Called) -> Phrase {
    Phrase::Code(writer(syntax, &call.terms, &[call.goal]).write(call.goal))
}

/// Why two terms of the search tree do not unify. Their variables have their names already.
pub(super) fn clash_in_tree(syntax: &Syntax, terms: &mut Terms, left: Term, right: Term) -> Option<String> {
    let outcome = unify(terms, left, right);
    reason(terms, &Writer::new(syntax, terms).spaced().limited(LONGEST_TERM / 3), &outcome)
        .map(|phrases| plain(&phrases))
}

fn reason(terms: &Terms, writer: &Writer, outcome: &term::Outcome) -> Option<Vec<Phrase>> {
    match outcome {
        term::Outcome::Clash(clash) => Some(clash_reason(terms, writer, clash)),
        term::Outcome::Cyclic(cycle) => Some(cycle_reason(writer, cycle)),
        term::Outcome::Unified(_) => None,
    }
}

/// `right` as code, and why it does not unify with `left`. Both are terms in the arena of `call`.
fn mismatch(syntax: &Syntax, call: &Called, left: Term, right: Term) -> (Phrase, Vec<Phrase>) {
    let mut terms = call.terms.clone();
    let outcome = unify(&mut terms, left, right);
    // A head has variables of its own to name. A side of `=` has only those of the goal.
    let roots: &[Term] = if left == call.goal { &[call.goal, right] } else { &[call.goal] };
    let writer = writer(syntax, &terms, roots);
    let otherwise = match (call.has_dif, call.has_domain, call.has_delayed_goal) {
        (_, _, true) => "a goal that waits for one of its variables then fails",
        (_, true, _) => "the constraints on its variables rule that out",
        (true, ..) => "it would make the two sides of a dif/2 equal",
        _ => "it does not match",
    };
    (Phrase::Code(writer.write(right)), reason(&terms, &writer, &outcome).unwrap_or_else(|| vec![words(otherwise)]))
}

/// Why a call fails, after some words that lead up to it.
fn failed_call(syntax: &Syntax, call: &Called, start: &str) -> Vec<Remark> {
    let mut phrases = vec![words(start), goal(syntax, call)];
    let matches =
        |&(head, _): &(Term, _)| matches!(unify(&mut call.terms.clone(), call.goal, head), term::Outcome::Unified(_));
    if call.is_tabled && call.heads.iter().any(matches) {
        phrases.push(words(", whose table gets no answer"));
        return vec![remark(phrases, call.place)];
    }
    match (call.clause_count, call.terms.view(call.goal)) {
        (Some(0), _) => phrases.push(words(", and its predicate has no clauses")),
        (Some(count), _) => {
            phrases.push(words(match count {
                1 => ", and the one clause does not match it".into(),
                _ if count > call.heads.len() => {
                    format!(", and none of the {count} clauses matches it; these come nearest")
                }
                _ => ", and no clause matches it".into(),
            }));
        }
        (_, View::Compound(atoms::EQUALS, &[left, right])) => {
            phrases.push(words(": "));
            phrases.extend(mismatch(syntax, call, left, right).1);
        }
        (_, View::Compound(atoms::NOT, _)) => phrases.push(words(", which fails because the negated goal is true")),
        (_, View::Compound(atoms::DOT, _)) => phrases.push(words(", which finds no such value in the dict")),
        _ => phrases.push(words(", which is false")),
    }
    let item = |&(head, place): &(Term, Option<Place>)| {
        let (head, why) = mismatch(syntax, call, call.goal, head);
        Remark { phrases: [head, words(": ")].into_iter().chain(why).collect(), place, is_item: true }
    };
    [remark(phrases, call.place)].into_iter().chain(call.heads.iter().map(item)).collect()
}

fn misparse(Misparse { expected, before, found, place }: &Misparse) -> Remark {
    let mut phrases = vec![words("The grammar expected ")];
    for (n, own) in expected.iter().enumerate() {
        phrases.extend((n > 0).then(|| words(if n + 1 == expected.len() { " or " } else { ", " })));
        phrases.push(match own {
            Expected::Text(text) => Phrase::Code(text.clone()),
            Expected::More => words("more"),
            Expected::End => words("the end"),
        });
    }
    match before {
        Some(text) => phrases.extend([words(" after "), Phrase::Code(text.clone())]),
        None => phrases.push(words(" at the start")),
    }
    match found {
        Some(text) => phrases.extend([words(", but found "), Phrase::Code(text.clone())]),
        None => phrases.push(words(", but the input ends there")),
    }
    remark(phrases, *place)
}

fn conflict(constraints: &[(String, Option<Place>)]) -> Vec<Remark> {
    let start = match constraints.len() {
        0 => return Vec::new(),
        1 => "Of its constraints, this one is enough to make the query fail:".into(),
        count => format!("These {count} constraints conflict. The query fails even without the others:"),
    };
    let item = |phrase, place| Remark { phrases: vec![phrase], place, is_item: true };
    let listed = constraints.iter().take(MOST_CONSTRAINTS);
    let items = listed.map(|(text, place)| item(Phrase::Code(shortened(text, LONGEST_TERM)), *place));
    let more = (constraints.len() > MOST_CONSTRAINTS).then(|| item(words("…"), None));
    [remark(vec![words(start)], None)].into_iter().chain(items).chain(more).collect()
}

fn failure(syntax: &Syntax, furthest: &Called, failure: &Failure) -> Vec<Remark> {
    let mut all = conflict(&failure.conflict);
    if let Some(own) = &failure.misparse {
        all.push(misparse(own));
    } else if all.is_empty() || !failure.is_in_constraint {
        all.extend(failed_call(syntax, furthest, "The call that got furthest is "));
        all.extend(
            failure.siblings.iter().flat_map(|call| failed_call(syntax, call, "Another clause gets as far as ")),
        );
    }
    all
}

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

fn runaway(syntax: &Syntax, runaway: &Runaway) -> Remark {
    match runaway {
        Runaway::Repeats(call) => {
            remark(vec![goal(syntax, call), words(" calls itself again with the same arguments")], call.place)
        }
        Runaway::Generates(call) => {
            remark(vec![goal(syntax, call), words(" keeps giving answers that fail later")], call.place)
        }
        Runaway::Grows(GrowingTable { is_of_answers, samples, argument, place }) => {
            let what = if *is_of_answers { "answer" } else { "call" };
            let start = match argument {
                Some(number) => format!("argument {number} keeps growing in the {what}s of a table: "),
                None => format!("a table keeps getting new {what}s: "),
            };
            let samples = samples.iter().flat_map(|sample| [Phrase::Code(sample.clone()), words(", ")]);
            remark([words(start)].into_iter().chain(samples).chain([words("…")]).collect(), *place)
        }
        Runaway::Deepens(Recursion { calls, passes_base_case, .. }) => {
            let start =
                if *passes_base_case { "the recursion runs past its base case: " } else { "the recursion goes on: " };
            let (mut phrases, mut next) = (vec![words(start)], 0);
            for (number, call) in calls {
                phrases.extend((std::mem::replace(&mut next, number + 1) < *number).then(|| words("…, ")));
                phrases.extend([goal(syntax, call), words(", ")]);
            }
            phrases.push(words("…"));
            remark(phrases, calls[0].1.place)
        }
    }
}

/// The cause comes first, and then what has made Hornlens stop.
fn loop_remarks(syntax: &Syntax, own: &Runaway, stop: &Stop) -> Vec<Remark> {
    let mut cause = runaway(syntax, own);
    if let Phrase::Words(start) = &mut cause.phrases[0] {
        *start = (start[..1].to_uppercase() + &start[1..]).into();
    }
    let end = match own {
        Runaway::Repeats(_) => "Hornlens stopped, because it does not seem to end".into(),
        Runaway::Deepens(Recursion { depth, .. }) => {
            format!("Hornlens stopped when it was at least {depth} calls deep, because {}", stop.reason)
        }
        _ => format!("Hornlens stopped, because {}", stop.reason),
    };
    vec![cause, remark(vec![words(end)], stop.cause)]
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

fn shortened(text: &str, room: usize) -> String {
    let end = text.floor_char_boundary(room);
    format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" })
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
