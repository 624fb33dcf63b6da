//! Splitting a group of candidates, which have one skeleton, into repeats.
//!
//! Members that are exact copies of each other form a *class*, which is never split. Comparing all classes in pairs
//! would take quadratic time, so the three bounds below limit the search.

use std::cmp::Reverse;

use super::place::{Repeat, RepeatKind, RepeatPlace, SiteCache};
use super::worth;

/// How many classes of a group look for others to join them. Each later class can only be a repeat by itself.
const LEADERS: usize = 12;
/// With how many other classes a leader is compared, the largest first.
const COMPARED: usize = 200;
/// How many times a leader tries to add classes. Each try anti-unifies all places that it has gathered.
const ADDED: usize = 24;

/// Places that have the same skeleton.
pub(super) struct CandidateGroup {
    pub kind: RepeatKind,
    /// Each place, with a hash that only its exact copies share.
    pub members: Vec<(u64, RepeatPlace)>,
}

fn classes<T>(mut all: Vec<(u64, T)>) -> impl Iterator<Item = Vec<T>> {
    all.sort_by_key(|(hash, _)| *hash);
    let mut all = all.into_iter().peekable();
    std::iter::from_fn(move || {
        let (hash, first) = all.next()?;
        let others = std::iter::from_fn(|| all.next_if(|(next, _)| *next == hash)).map(|(_, item)| item);
        Some(std::iter::once(first).chain(others).collect())
    })
}

/// The groups of two or more items that have the same hash. Each keeps the order of its items.
pub(super) fn by_hash<T>(all: Vec<(u64, T)>) -> impl Iterator<Item = Vec<T>> {
    classes(all).filter(|class| class.len() > 1)
}

/// The largest class that is left *leads* a repeat. Other classes join it, the most alike first, if that saves more.
pub(super) fn split_into_repeats(sites: &SiteCache, CandidateGroup { kind, members }: CandidateGroup) -> Vec<Repeat> {
    let program = sites.program;
    let repeat = |places: &[&[RepeatPlace]]| worth::repeat(sites, kind, places.concat());
    let (mut copies, mut found) = (Vec::from_iter(classes(members)), Vec::new());
    copies.sort_by_key(|own| (own.len(), Reverse((program.rank(own[0].id.file), own[0].span))));
    // A shortcut for a group without exact copies: if all its members together have no more differences than two of
    // them do, they are one repeat.
    if let [.., _, second, leader] = &copies[..]
        && let Some(pair) =
            repeat(&[&leader[..1], &second[..1]]).filter(|_| leader.len() == 1 && copies.len() <= COMPARED)
        && let Some(all) = repeat(&[&copies.concat()]).filter(|all| all.differences == pair.differences)
    {
        return vec![all];
    }
    for round in 0.. {
        let Some(leader) = copies.pop() else { break };
        let others = copies.iter().enumerate().rev().take(if round < LEADERS { COMPARED } else { 0 });
        let mut near =
            Vec::from_iter(others.filter_map(|(n, own)| Some((repeat(&[&leader[..1], &own[..1]])?.saving, n))));
        near.sort_by_key(|&(saving, _)| Reverse(saving));
        let (mut best, mut joined) = (repeat(&[&leader]), Vec::new());
        // Classes that save the same with the leader mostly differ from it in the same terms. So they are tried all at
        // once, and one by one only if that fails.
        let batches = near.chunk_by(|one, other| one.0 == other.0);
        let batches =
            batches.flat_map(|batch| std::iter::once(batch).filter(|all| all.len() > 1).chain(batch.chunks(1)));
        let mut tries = 0..ADDED;
        for batch in batches {
            if joined.contains(&batch[0].1) || tries.next().is_none() {
                continue;
            }
            let mut places = vec![best.as_ref().map_or(&leader[..], |best| &best.places)];
            places.extend(batch.iter().map(|&(_, n)| &copies[n][..]));
            if let Some(more) =
                repeat(&places).filter(|more| best.as_ref().is_none_or(|best| more.saving > best.saving))
            {
                best = Some(more);
                joined.extend(batch.iter().map(|&(_, n)| n));
            }
        }
        joined.sort_by_key(|&n| Reverse(n));
        for n in joined {
            copies.remove(n);
        }
        found.extend(best);
    }
    found
}
