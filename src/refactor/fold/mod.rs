//! Folding a repeat, so that its code stands once. It keeps answers and effects, or says why it cannot.

mod draft;
mod goals;
mod home;
pub(super) mod library;
mod loading;
mod moving;
mod predicates;
mod removal;

use super::repeats::{Repeat, RepeatKind, RepeatPlace, SiteCache};
use super::run::{Run, goal_count};
use super::safety::cuts;
use super::site::Site;
use super::{Action, FOLD, merge};
use crate::program::{self, FileId, Goal, Program};

/// Where not all places can be folded: from how many a part is gathered, and how many are tried with each.
const LEADERS: usize = 3;
const JOINERS: usize = 32;

fn of_places(program: &Program, kind: RepeatKind, places: &[RepeatPlace]) -> Vec<Action> {
    match kind {
        RepeatKind::Goals => {
            let sites = SiteCache::new(program);
            goals::actions(places.iter().filter_map(|place| sites.run(place)).collect())
        }
        RepeatKind::Clauses => of_clauses(places.iter().map(|place| Site::new(program, place.id)).collect()),
        RepeatKind::Predicates => {
            let ids = Vec::from_iter(places.iter().filter_map(|place| program.owner(place.id)));
            match library::action(program, &ids) {
                Some(action) if action.change.is_ok() => vec![action],
                withheld => predicates::actions(program, &ids).into_iter().chain(withheld).collect(),
            }
        }
    }
}

/// The folds of as many places as can be folded together. Those in `file` lead.
fn of_some(program: &Program, repeat: &Repeat, file: FileId) -> Vec<Action> {
    let mut order = Vec::from_iter(0..repeat.places.len());
    order.sort_by_key(|&n| repeat.places[n].id.file != file);
    let from = |leader: usize| {
        let (mut chosen, mut best) = (vec![order[leader]], Vec::new());
        for &next in order[leader + 1..].iter().take(JOINERS) {
            let mut more = [&chosen[..], &[next]].concat();
            more.sort();
            let mut actions = of_places(program, repeat.kind, &Vec::from_iter(more.iter().map(|&n| repeat.places[n])));
            actions.retain(|action| action.change.is_ok());
            if !actions.is_empty() {
                (chosen, best) = (more, actions);
            }
        }
        let left = repeat.places.len() - chosen.len();
        for action in best.iter_mut() {
            action.title += &format!(", and leave {left}");
        }
        Some(best).filter(|best| !best.is_empty())
    };
    (0..order.len().min(LEADERS)).find_map(from).unwrap_or_default()
}

/// The ways to fold a repeat that is seen from `file`, the best first. There is at least one, which may be withheld.
pub(crate) fn actions(program: &Program, repeat: &Repeat, file: FileId) -> Vec<Action> {
    let mut actions = of_places(program, repeat.kind, &repeat.places);
    if repeat.places.len() > 2 && actions.iter().all(|action| action.change.is_err()) {
        actions.extend(of_some(program, repeat, file));
    }
    actions.sort_by_key(|action| action.change.is_err());
    actions
}

/// The most goals of a body that have no cut among them.
fn longest_run<'a>(site: &Site<'a>) -> Option<&'a [Goal]> {
    let body = match site.body()? {
        Goal { kind: program::GoalKind::If(parts, program::Arrow::Neck), .. } => &parts[1],
        body => body,
    };
    body.conjuncts().split(cuts).max_by_key(|goals| goal_count(goals)).filter(|goals| goal_count(goals) > 1)
}

/// Neighbours can be merged. Otherwise their heads and cuts stay, and share the goals between.
fn of_clauses(sites: Vec<Site>) -> Vec<Action> {
    let is_next = |pair: &[Site]| {
        (pair[0].id.file, pair[0].index() + 1, pair[0].rule.predicate)
            == (pair[1].id.file, pair[1].index(), pair[1].rule.predicate)
    };
    let merged = sites.windows(2).all(is_next).then(|| merge::selected(&sites)).filter(|action| action.change.is_ok());
    let count = sites.len();
    let runs = sites.into_iter().map(|site| longest_run(&site).map(|goals| Run::of(&site.into(), goals)));
    let extracted = match runs.collect() {
        Some(runs) => goals::actions(runs),
        None => vec![home::withheld(count, "a cut would no longer cut its clause".into())],
    };
    merged.map(|action| Action { kind: FOLD, ..action }).into_iter().chain(extracted).collect()
}
