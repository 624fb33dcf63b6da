//! The repeated code of a project: runs of goals, clauses and whole predicates that share a generalization. Each
//! occurrence of a repeat is a *place* (`place.rs`).
//!
//! 1. `sources.rs` picks the clauses to search.
//! 2. `skeleton.rs` hashes each predicate and clause without the parts in which places may differ, and `runs.rs` does
//!    so for runs of goals. Code with the same *skeleton* forms a group of candidates, so finding them is linear.
//! 3. `groups.rs` splits each group into repeats, by what `worth.rs` says that folding them would save.
//! 4. [`find`] chooses among repeats that overlap. Whole predicates win, and then the repeat that saves the most.
//!
//! `report.rs` puts a repeat in words.

mod groups;
mod place;
mod report;
mod runs;
mod skeleton;
mod sources;
mod worth;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::program::{FileId, Program};
use crate::syntax::Span;
use groups::CandidateGroup;
pub(super) use place::SiteCache;
pub(crate) use place::{Repeat, RepeatKind, RepeatPlace};
pub(crate) use report::RepeatReport;
pub(crate) use sources::{is_left_out, oversized_clauses};

/// The text that is covered by the repeats chosen so far.
#[derive(Default)]
struct ClaimedText {
    /// The places that are inside no other, by their file and their end. Each has its start, and its length together
    /// with those of the places inside it.
    outermost: BTreeMap<(FileId, u32), (u32, usize)>,
}

impl ClaimedText {
    /// The outermost places that overlap `place`, each with the length of what is taken there.
    fn overlapping(&self, place: &RepeatPlace) -> impl Iterator<Item = (Span, usize)> {
        let (file, span) = (place.id.file, place.span);
        let later = self.outermost.range((file, span.start + 1)..=(file, u32::MAX));
        let spans = later.map(|(&(_, end), &(start, length))| (Span { start, end }, length));
        spans.take_while(move |(taken, _)| taken.start < span.end)
    }

    /// Whether a place can still be chosen. It may hold places that are chosen already, if they are less than half of
    /// it. Beyond that, it would mostly report the same code again.
    fn is_free(&self, place: &RepeatPlace) -> bool {
        let lengths = self.overlapping(place).map(|(span, length)| place.span.covers(span).then_some(length));
        lengths.sum::<Option<usize>>().is_some_and(|inside| 2 * inside < place.span.range().len())
    }

    fn claim(&mut self, place: &RepeatPlace) {
        let (mut span, mut length) = (place.span, place.span.range().len());
        for (other, inside) in Vec::from_iter(self.overlapping(place)) {
            self.outermost.remove(&(place.id.file, other.end));
            (span, length) = (span.to(other), length + inside);
        }
        self.outermost.insert((place.id.file, span.end), (span.start, length));
    }

    /// The places of a repeat that can still be chosen. A repeat of goals also keeps one claimed place that is the
    /// whole body of a predicate, since the others can call that predicate.
    fn free_places(&self, program: &Program, repeat: &Repeat) -> Vec<RepeatPlace> {
        let (mut free, taken): (Vec<RepeatPlace>, Vec<RepeatPlace>) =
            repeat.places.iter().partition(|place| self.is_free(place));
        let is_definition =
            |place: &RepeatPlace| repeat.kind == RepeatKind::Goals && place.is_whole_definition(program);
        free.extend(taken.into_iter().find(is_definition).filter(|_| !free.is_empty()));
        free
    }

    /// Takes the repeats in the order of what they save. One that has lost places is judged again.
    fn choose(&mut self, program: &Program, mut all: Vec<Repeat>) -> Vec<Repeat> {
        let mut queue: BinaryHeap<_> = all.iter().map(|repeat| order(program, repeat)).zip(0..).collect();
        let (sites, mut chosen) = (SiteCache::new(program), Vec::new());
        while let Some((_, index)) = queue.pop() {
            let repeat: &Repeat = &all[index];
            let left = self.free_places(program, repeat);
            if left.len() == repeat.places.len() {
                for place in left.iter() {
                    self.claim(place);
                }
                chosen.push(repeat.clone());
            } else if let Some(rest) = worth::repeat(&sites, repeat.kind, left) {
                queue.push((order(program, &rest), index));
                all[index] = rest;
            }
        }
        chosen
    }
}

/// The rank of a repeat, greatest for the one that saves the most. Ties go by the order of the paths, so that the
/// result does not depend on the order in which files were read.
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
    let (mut claimed, mut chosen) = (ClaimedText::default(), Vec::new());
    let (predicates, smaller): (Vec<CandidateGroup>, _) =
        groups.into_iter().partition(|group| group.kind == RepeatKind::Predicates);
    for groups in [predicates, smaller] {
        let has_room = |group: &CandidateGroup| group.members.iter().any(|(_, place)| claimed.is_free(place));
        let repeats = |sites: &mut SiteCache, group: CandidateGroup| {
            (!cancelled()).then(|| groups::split_into_repeats(sites, group))
        };
        let all = groups
            .into_par_iter()
            .filter(has_room)
            .map_init(|| SiteCache::new(program), repeats)
            .collect::<Option<Vec<_>>>()?;
        chosen.extend(claimed.choose(program, all.into_iter().flatten().collect()));
    }
    chosen.sort_by_key(|repeat| Reverse(order(program, repeat)));
    Some(chosen)
}
