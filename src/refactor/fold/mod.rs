//! Folding a repeat: its places are replaced by uses of one shared predicate. A fold keeps answers and effects, or says
//! why it cannot.
//!
//! The *home* is the file that gets the shared predicate, and the *model* is the place whose text it is made from.
//!
//! 1. `home.rs` tries possible homes in turn. It asks `loading.rs` whether an import would change what is loaded when.
//! 2. For each home, `goals.rs` folds runs of goals or the bodies of clauses, and `predicates.rs` whole predicates.
//! 3. If the home is not the model's file, `moving.rs` takes the text there, with the imports and helpers that it
//!    needs.
//! 4. `removal.rs` takes out the predicates that are replaced or have become unused.
//! 5. `draft.rs` collects the edits, and adds the exports and imports.
//!
//! Before that, `library.rs` checks whether repeated predicates are loops that `maplist` or its kin can replace. If not
//! all places can be folded, this file looks for a subset that can.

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

/// Where not all places can be folded, how many are tried as the first of a subset. There is more than one, because the
/// first may be the very place that cannot be folded.
const LEADERS: usize = 3;
/// How many other places are tried for a subset. Each try works out a whole fold, while the user waits for the actions.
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

/// The folds of a subset of the places, which is grown one place at a time. The places in `file` are tried first.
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

/// The longest run of a body's goals that has no cut in it, if it has more than one goal.
fn longest_run<'a>(site: &Site<'a>) -> Option<&'a [Goal]> {
    let body = match site.body()? {
        Goal { kind: program::GoalKind::If(parts, program::Arrow::Neck), .. } => &parts[1],
        body => body,
    };
    body.conjuncts().split(cuts).max_by_key(|goals| goal_count(goals)).filter(|goals| goal_count(goals) > 1)
}

/// The folds of whole clauses. Adjacent clauses of one predicate can be merged. Any can keep their heads and cuts, and
/// share their longest run of goals.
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
