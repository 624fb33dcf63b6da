//! The repeated code of a project: runs of goals, clauses and whole predicates that share a generalization.
//!
//! Code with the same skeleton has the same hash, so finding the candidates is linear. Each group
//! of candidates is parted into repeats by what folding them would save. Where repeats overlap,
//! whole predicates win, and then the one that saves the most.

mod groups;
mod place;
mod report;
mod runs;
mod skeleton;
mod sources;
mod worth;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{FileId, Program};
use crate::syntax::Span;
use groups::Group;
pub(crate) use place::{Kind, Place, Repeat};
pub(crate) use report::Report;
pub(crate) use sources::is_left_out;

/// The text that the chosen repeats have taken in each file.
#[derive(Default)]
struct Taken(FxHashMap<FileId, Vec<Span>>);

impl Taken {
    /// A place may hold smaller repeats, if they are less than half of it.
    fn is_free(&self, place: &Place) -> bool {
        let taken = self.0.get(&place.id.file).into_iter().flatten().filter(|span| span.overlaps(place.span));
        let inside: Option<usize> = taken.map(|&span| place.span.covers(span).then(|| span.range().len())).sum();
        inside.is_some_and(|inside| 2 * inside < place.span.range().len())
    }

    /// The places that are free. Goals may also join one predicate whose body they are.
    fn left(&self, program: &Program, repeat: &Repeat) -> Vec<Place> {
        let (mut free, taken): (Vec<Place>, Vec<Place>) = repeat.places.iter().partition(|place| self.is_free(place));
        let is_definition = |place: &Place| repeat.kind == Kind::Goals && place.is_whole_definition(program);
        free.extend(taken.into_iter().find(is_definition).filter(|_| !free.is_empty()));
        free
    }

    /// Takes the repeats in the order of what they save. One that has lost places is judged again.
    fn choose(&mut self, program: &Program, mut all: Vec<Repeat>) -> Vec<Repeat> {
        let mut queue: BinaryHeap<_> = all.iter().map(|repeat| order(program, repeat)).zip(0..).collect();
        let mut chosen = Vec::new();
        while let Some((_, index)) = queue.pop() {
            let repeat: &Repeat = &all[index];
            let left = self.left(program, repeat);
            if left.len() == repeat.places.len() {
                left.iter().for_each(|place| self.0.entry(place.id.file).or_default().push(place.span));
                chosen.push(repeat.clone());
            } else if let Some(rest) = worth::repeat(program, repeat.kind, left) {
                queue.push((order(program, &rest), index));
                all[index] = rest;
            }
        }
        chosen
    }
}

/// Ties go by the order of the paths, so that the result does not depend on that of reading.
fn order(program: &Program, repeat: &Repeat) -> impl Ord + use<> {
    (repeat.saving, Reverse((program.rank(repeat.places[0].id.file), repeat.places[0].span)), repeat.kind)
}

/// The repeats among `files`, those that save the most first. `None` once `cancelled` says to stop.
pub(crate) fn find(program: &Program, files: &[FileId], cancelled: &(dyn Fn() -> bool + Sync)) -> Option<Vec<Repeat>> {
    let mut files = files.to_vec();
    files.sort_by_key(|&file| program.rank(file));
    let clauses = |&file: &FileId| (!cancelled()).then(|| sources::clauses(program, file));
    let clauses: Vec<_> = files.par_iter().map(clauses).collect::<Option<Vec<_>>>()?.concat();
    let mut groups = skeleton::groups(program, &clauses);
    groups.extend(runs::groups(program, &clauses));
    // The same places can have several skeletons in common.
    let mut seen = FxHashSet::default();
    groups.retain(|group| seen.insert((group.kind, Vec::from_iter(group.members.iter().map(|&(_, place)| place)))));
    let (mut taken, mut chosen) = (Taken::default(), Vec::new());
    let (predicates, smaller): (Vec<Group>, _) = groups.into_iter().partition(|group| group.kind == Kind::Predicates);
    for groups in [predicates, smaller] {
        let has_room = |group: &Group| group.members.iter().any(|(_, place)| taken.is_free(place));
        let repeats = |group: Group| (!cancelled()).then(|| groups::part(program, group));
        let all = groups.into_par_iter().filter(has_room).map(repeats).collect::<Option<Vec<_>>>()?;
        chosen.extend(taken.choose(program, all.into_iter().flatten().collect()));
    }
    chosen.sort_by_key(|repeat| Reverse(order(program, repeat)));
    Some(chosen)
}
