//! The arguments and the name of an extracted predicate.

use super::super::naming::{owner_word, variable_word, word};
use super::super::pattern::{CommonPattern, Hole};
use super::super::run::Run;
use super::super::safety::standard_name;
use super::{Extraction, ReplaceableRun};
use crate::program::{Call, Goal};
use crate::term::atoms;

/// A name made of two others is used only up to this length, which leaves most of a line for the arguments. Beyond it,
/// the next way to make a name is tried.
const LONGEST_NAME: usize = 32;

/// Goals whose names do not say what a predicate is for, and so are not used in its name.
const UNTELLING: &[&str] = &[
    "is", "nl", "true", "fail", "call", "once", "ignore", "catch", "forall", "findall", "maplist", "var", "nonvar",
    "arg", "functor", "debug",
];

/// Whether the run seems to compute the hole's value, and not to use it.
fn is_result(run: &Run, hole: &Hole) -> bool {
    let (site, place) = (&run.site, hole.places[0]);
    let Some(var) = site.terms.as_var(place) else { return false };
    let start = |term| site.clause.span_of(term).start;
    let earlier: Vec<u32> =
        site.occurrences(var).iter().map(|&term| start(term)).filter(|&at| at < run.span().start).collect();
    let is_in_head = |&at: &u32| site.rule.body.is_some_and(|body| at < start(body));
    let is_written = |(name, args): (crate::term::Atom, &[_])| match name.as_str() {
        "is" | "=" | "#=" => args[0] == place,
        _ => word(name).is_some() && args.len() > 1 && args.last() == Some(&place),
    };
    let goal =
        site.parent(place).filter(|&parent| run.goals.iter().flat_map(Goal::calls).any(|call| call.callee == parent));
    earlier.is_empty()
        || (earlier.iter().all(is_in_head) && goal.and_then(|goal| site.terms.callable(goal)).is_some_and(is_written))
}

/// Whether a hole must be an argument. It need not be if, in each run, it is a variable that is local to that run.
pub(in crate::refactor) fn is_passed<'r, 'a: 'r>(runs: impl Iterator<Item = &'r Run<'a>>, hole: &Hole) -> bool {
    let mut values = runs.zip(&hole.values);
    !hole.is_renaming || values.any(|(run, &value)| run.site.terms.as_var(value).is_some_and(|var| run.shares(var)))
}

/// The holes that the calls must pass: inputs first, where the order is free.
pub(super) fn parameters(places: &[ReplaceableRun], pattern: &CommonPattern) -> Vec<usize> {
    let is_needed =
        |hole| is_passed(places.iter().map(|place| &place.run), hole) || places.iter().any(|place| place.is_grouped);
    let mut parameters: Vec<usize> = (0..pattern.holes.len()).filter(|&hole| is_needed(&pattern.holes[hole])).collect();
    if places.iter().all(|place| !place.is_grouped) {
        parameters.sort_by_cached_key(|&hole| is_result(&places[0].run, &pattern.holes[hole]));
    }
    parameters
}

/// A name from the predicate that the goals come from, their result, or the goals themselves.
pub(super) fn name(extraction: &Extraction) -> String {
    let run = &extraction.places[0].run;
    let site = &run.site;
    let is_own = |place: &ReplaceableRun| place.run.site.rule.predicate == site.rule.predicate;
    let owner = owner_word(site).filter(|_| extraction.places.iter().all(is_own));
    let holes = extraction.parameters.iter().rev().map(|&hole| &extraction.pattern.holes[hole]);
    let mut results = holes.filter(|hole| hole.is_renaming && is_result(run, hole));
    let result = results.find_map(|hole| variable_word(&site.text(hole.values[0]).text));
    // Goals in the arguments of others say less about the whole, unless there is nothing else.
    let mut calls: Vec<&Call> = run.goals.iter().filter_map(Goal::as_call).collect();
    let is_telling = |name: &&str| !UNTELLING.contains(name) && Some(*name) != owner_word(site);
    if !calls.iter().filter_map(|call| word(call.key.name)).any(|name| is_telling(&name)) {
        calls = run.goals.iter().flat_map(Goal::calls).collect();
    }
    let words = |own_only: bool| {
        let chosen = calls.iter().filter(move |call| !own_only || standard_name(site.program, call).is_none());
        chosen.filter_map(|call| word(call.key.name)).filter(is_telling)
    };
    let (first, last) = (words(false).next(), words(false).next_back());
    // `open_db` and `close_db` give `open_and_close_db`.
    let shortened = match first.and_then(|first| first.split_once('_')).zip(last.and_then(|last| last.split_once('_')))
    {
        Some(((verb, object), (_, other))) if object == other && first != last => Some(verb),
        _ => first,
    };
    let main = words(true).next().or(last);
    let pair = |one: Option<&str>, link: &str, other: Option<&str>| {
        let (one, other) = one.zip(other).filter(|(one, other)| !one.ends_with(other))?;
        let shared = one.rsplit('_').next().filter(|_| link == "_");
        let other = shared.and_then(|word| other.strip_prefix(word)?.strip_prefix('_')).unwrap_or(other);
        Some(format!("{one}{link}{other}")).filter(|name| name.len() <= LONGEST_NAME)
    };
    let computes = calls.iter().any(|call| call.key.name.as_str() == "is" || call.key.name == atoms::EQUALS);
    let verb = if computes || run.is_grammar() || main.is_some() { "step" } else { "check" };
    (pair(owner, "_", result.as_deref()))
        .or_else(|| pair(owner, "_", main))
        .or_else(|| pair(shortened, "_and_", last))
        .or_else(|| pair(Some(if run.is_grammar() { "parse" } else { "compute" }), "_", result.as_deref()))
        .unwrap_or_else(|| format!("{}_{verb}", owner.or(main).or(owner_word(site)).unwrap_or("shared")))
}
