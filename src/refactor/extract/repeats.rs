//! Finding the other runs of goals in a file that have the structure of one.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::super::run::{Run, alike, conjunctions, goal_count};
use super::super::safety::cuts;
use super::super::site::Site;
use super::{Extraction, ReplaceableRun};
use crate::program::{ClauseId, Extra, Goal, GoalKind};
use crate::term::atoms;

/// How many goals or runs that are like the selected one are looked at. Each is compared with it, so this bounds the
/// time of a request in a generated file.
const MOST_ANCHORS: usize = 2000;

/// From a cursor, how many goals a run may grow to each side. A longer run can still be selected. This bound and the
/// next two are tight, because editors ask for actions whenever the cursor moves.
const FARTHEST: usize = 24;
/// How many goals at and around the cursor are tried, and for each, how many of the most promising runs through it.
const RUNS_TRIED: usize = 4;
/// How many places an extraction from a cursor replaces. A selection reaches up to [`MOST_ANCHORS`].
const MOST_PLACES: usize = 64;
/// From a cursor, a predicate with more arguments than this is offered only if it has as many goals. Otherwise its call
/// would be no easier to read than the goals.
const USUAL_ARGUMENTS: usize = 6;

/// Places that do not fit together are dropped one at a time from this many, and by halves above it, because each try
/// anti-unifies all that are left.
const FEW_PLACES: usize = 8;

/// The *anchors* for `model`: the goals of the file that are like it. Each comes as its clause, its conjunction and its
/// index in that.
fn anchors<'a>(site: &Site<'a>, model: &'a Goal) -> impl Iterator<Item = (ClauseId, &'a [Goal], usize)> + use<'a> {
    let (program, file, unit) = (site.program, site.id.file, site.rule.unit);
    let rules = (0..).zip(&site.file.rules).filter(move |(_, rule)| rule.head.is_some() && rule.unit == unit);
    let bodies =
        rules.filter_map(move |(index, _)| Some((ClauseId { file, index }, program.body(ClauseId { file, index })?)));
    bodies.flat_map(move |(id, body)| {
        conjunctions(body).flat_map(move |goals| {
            (0..goals.len()).filter(move |&at| alike(model, &goals[at])).map(move |at| (id, goals, at))
        })
    })
}

/// The extraction of `first` and of each of `candidates` that can join it, if it is `worthwhile`.
fn gather<'a>(
    first: &ReplaceableRun<'a>,
    candidates: impl Iterator<Item = (ClauseId, &'a [Goal])>,
    worthwhile: impl Fn(&Extraction) -> bool,
) -> Option<Extraction<'a>> {
    let own = &first.run.site;
    let mut places = vec![first.clone()];
    let mut sites: FxHashMap<ClauseId, Option<Rc<Site>>> = FxHashMap::from_iter([(own.id, Some(own.clone()))]);
    let mut changeable: FxHashMap<Option<u32>, bool> = FxHashMap::default();
    for (id, goals) in candidates {
        let site = sites.entry(id).or_insert_with(|| {
            let site = Site::new(own.program, id);
            // The new predicate stands beside the first place, and must be loaded whenever any other is.
            let is_loaded = site.rule.branch == own.rule.branch || (own.rule.branch == 0 && id > own.id);
            let suits = is_loaded && site.syntax == own.syntax && site.is_plain().is_ok();
            (suits && *changeable.entry(site.rule.predicate).or_insert_with(|| site.can_change().is_ok()))
                .then(|| site.into())
        });
        let Some(run) = site.as_ref().map(|site| Run::of(site, goals)) else { continue };
        let in_clause = places.iter().rev().take_while(|place| place.run.site.id == id).chain([first]);
        if goals[0].term == run.site.clause.root
            || in_clause.into_iter().any(|place| place.run.span().overlaps(run.span()))
        {
            continue;
        }
        let pair = ReplaceableRun::new(run).and_then(|place| Extraction::new(vec![first.clone(), place]));
        // A library that rewrites arguments must see them where they are.
        let is_safe = |pair: &Extraction| {
            !own.program.blind_spots(id.file).reads_arguments()
                || pair.pattern.holes.iter().all(|hole| hole.is_renaming)
        };
        if let Ok(mut pair) = pair
            && is_safe(&pair)
            && worthwhile(&pair)
        {
            places.extend(pair.places.pop());
        }
    }
    // Places that each suit the first may not suit each other. Then the last ones are dropped until the rest do.
    while places.len() > 1 {
        match Extraction::new(places.clone()) {
            Ok(all) if worthwhile(&all) => return Some(all),
            _ => places.truncate(if places.len() > FEW_PLACES { places.len() / 2 } else { places.len() - 1 }),
        }
    }
    None
}

/// The extraction of a selected run together with its repeats, if it has any.
pub(super) fn of<'a>(place: &ReplaceableRun<'a>) -> Option<Extraction<'a>> {
    let model = place.run.goals;
    let candidates = anchors(&place.run.site, &model[0]).filter_map(|(id, goals, at)| {
        let goals = goals.get(at..at + model.len())?;
        model.iter().zip(goals).all(|(one, other)| alike(one, other)).then_some((id, goals))
    });
    // A predicate that only passes its arguments on to one goal helps nobody.
    gather(place, candidates.take(MOST_ANCHORS), |extraction| extraction.pattern.shared > 1)
}

/// The repeated run through the goal at a cursor whose extraction saves the most. Failing that,
/// one through a goal around it.
pub(super) fn near<'a>(cursor: &Run<'a>) -> Option<Extraction<'a>> {
    let around = cursor.around.iter().rev().copied().filter(|goal| !matches!(goal.kind, GoalKind::And(_)));
    let goals = std::iter::once(&cursor.goals[0]).chain(around).take(RUNS_TRIED);
    goals
        .filter(|goal| {
            goal.term != cursor.site.clause.root && !matches!(goal.extra, Extra::Arguments(_)) && !cuts(goal)
        })
        .find_map(|goal| through(&Run::of(&cursor.site, std::slice::from_ref(goal))))
}

/// The best extraction of a repeated run that includes the goal `anchor`.
fn through<'a>(anchor: &Run<'a>) -> Option<Extraction<'a>> {
    let (own, at) = anchor.conjunction();
    let agrees = |(one, other): &(&Goal, &Goal)| alike(one, other) && !cuts(one);
    // For each like goal, how many goals before and after it agree too.
    let mut found = Vec::new();
    for (id, goals, other) in anchors(&anchor.site, &own[at]).take(MOST_ANCHORS) {
        // Two runs in one conjunction must not overlap.
        let room = if std::ptr::eq(goals, own) { at.abs_diff(other) } else { usize::MAX };
        let after = own[at..].iter().zip(&goals[other..]).take(FARTHEST.min(room)).take_while(agrees).count();
        let backward = own[..at].iter().rev().zip(goals[..other].iter().rev());
        let before = backward.take(FARTHEST.min(room - after)).take_while(agrees).count();
        let run = &own[at - before..at + after];
        if after > 0
            && goal_count(run) > 1
            && !run.iter().all(|goal| goal.as_call().is_some_and(|call| call.key.name == atoms::EQUALS))
        {
            found.push((id, goals, other, before, after));
        }
    }
    let reaching = |before, after| found.iter().filter(move |other| other.3 >= before && other.4 >= after);
    let mut extents: Vec<(usize, usize)> = found.iter().map(|other| (other.3, other.4)).collect();
    extents.sort();
    extents.dedup();
    // The extents that save the most come first. At each other place that they reach, one call replaces `size` goals.
    extents.sort_by_cached_key(|&(before, after)| {
        let size = goal_count(&own[at - before..at + after]);
        std::cmp::Reverse(((size - 1) * reaching(before, after).count(), size))
    });
    extents.into_iter().take(RUNS_TRIED).find_map(|(before, after)| {
        let place = ReplaceableRun::new(Run::of(&anchor.site, &own[at - before..at + after])).ok()?;
        let candidates =
            reaching(before, after).map(|&(id, goals, other, ..)| (id, &goals[other - before..other + after]));
        let worthwhile = |extraction: &Extraction| {
            extraction.parameters.len()
                <= USUAL_ARGUMENTS.max(goal_count(place.run.goals)).min(2 * extraction.pattern.shared)
        };
        gather(&place, candidates.take(MOST_PLACES - 1), worthwhile)
    })
}
