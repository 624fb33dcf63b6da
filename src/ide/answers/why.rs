//! A reply, put in words: its outcome in a line, and what explains it.

use crate::ide::unification::{Phrase, clash_reason, cycle_reason, plain, words};
use crate::solve::{Called, Caveat, Found, Outcome, Place, Reply, RunCaveat, Runaway};
use crate::syntax::{Syntax, Writer};
use crate::term::{self, Term, Terms, View, atoms, unify};

/// A term in a remark is cut after this many bytes, about one line. In the search tree, where a reason shares its line
/// with a head, a term gets a third of that.
const LONGEST_TERM: usize = 120;

/// How many calls of an endless recursion are shown. Three are enough to see how the arguments change.
const CALLS_SHOWN: usize = 3;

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
    let otherwise = match (call.has_dif, call.has_delayed_goal) {
        (true, false) => "it would make the two sides of a dif/2 equal",
        (_, true) => "a goal that waits for one of its variables then fails",
        (false, false) => "it does not match",
    };
    (Phrase::Code(writer.write(right)), reason(&terms, &writer, &outcome).unwrap_or_else(|| vec![words(otherwise)]))
}

fn failure(syntax: &Syntax, call: &Called) -> Vec<Remark> {
    let mut phrases = vec![words("The call that got furthest is "), goal(syntax, call)];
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
        _ => phrases.push(words(", which is false")),
    }
    let item = |&(head, place): &(Term, Option<Place>)| {
        let (head, why) = mismatch(syntax, call, call.goal, head);
        Remark { phrases: [head, words(": ")].into_iter().chain(why).collect(), place, is_item: true }
    };
    [remark(phrases, call.place)].into_iter().chain(call.heads.iter().map(item)).collect()
}

fn runaway(syntax: &Syntax, runaway: &Runaway) -> Remark {
    match runaway {
        Runaway::Repeats(call) => {
            remark(vec![goal(syntax, call), words(" calls itself again with the same arguments")], call.place)
        }
        Runaway::Generates(call) => {
            remark(vec![goal(syntax, call), words(" keeps giving answers that fail later")], call.place)
        }
        Runaway::Deepens(calls, _) => {
            let first = calls.iter().take(CALLS_SHOWN).flat_map(|call| [goal(syntax, call), words(", ")]);
            remark(
                [words("the recursion goes on: ")].into_iter().chain(first).chain([words("…")]).collect(),
                calls[0].place,
            )
        }
    }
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
        Caveat::MissingLibrary(_) => {
            "a library was not found, and the query was run without it. Where it is installed, it may rewrite the program"
        }
        Caveat::OfRun(RunCaveat::AssignedVariable) => {
            "setarg/3 replaced an argument that had been a variable. In a real system, its other places may change too"
        }
    }
}

/// What explains the outcome, beyond the answers themselves.
pub(crate) fn remarks(syntax: &Syntax, reply: &Reply) -> Vec<Remark> {
    let mut all = Vec::new();
    match (&reply.found.outcome, &reply.culprit) {
        (Outcome::False, Some(call)) => all = failure(syntax, call),
        (Outcome::Error { .. }, Some(call)) => {
            all.push(remark(vec![words("It is raised by "), goal(syntax, call)], call.place))
        }
        (Outcome::Stopped(stop), call) => {
            let is_plain_loop = matches!(reply.runaway, Some(Runaway::Repeats(_)));
            let reason = if is_plain_loop { "it does not seem to end" } else { &stop.reason };
            all.push(remark(vec![words(format!("Hornlens stopped, because {reason}"))], stop.cause));
            all.extend(call.iter().map(|call| remark(vec![words("It had come to "), goal(syntax, call)], call.place)));
        }
        _ => {}
    }
    if let Some(own) = &reply.runaway {
        let mut remark = runaway(syntax, own);
        if let Runaway::Deepens(_, depth) = own {
            remark.phrases[0] = words(format!("The recursion got at least {depth} calls deep, and began with "));
        }
        all.push(remark);
    }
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
    parts.join(" ; ") + cycle + if reply.found.caveats.is_empty() { "" } else { " (with a caveat)" }
}
