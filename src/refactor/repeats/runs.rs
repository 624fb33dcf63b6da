//! The runs of goals that have the same skeleton, each as long as it can be.
//!
//! All goals with one hash start as a group of runs of length one. The runs grow by one goal at a time, and the group
//! is split by the hash of that goal. A group is a result if its runs cannot all grow in the same way. This is done
//! twice: with hashes of the calls alone, and with hashes of their data too. The second finds an exact copy inside a
//! longer run that has too many differences.

use std::hash::{Hash, Hasher};

use rayon::prelude::*;
use rustc_hash::FxHasher;

use super::groups::{CandidateGroup, by_hash};
use super::place::{FEWEST_GOALS, RepeatKind, RepeatPlace};
use super::skeleton;
use crate::program::{self, ClauseId, Extra, Goal, Program};
use crate::refactor::run::{conjunctions, goal_count};
use crate::refactor::safety::cuts;

/// A run grows to at most this many goals. Few written bodies are longer, and in a generated one each further goal is
/// another pass over the group.
const LONGEST: usize = 64;

/// Goals that follow one another, with no cut among them.
struct Sequence<'a> {
    id: ClauseId,
    goals: &'a [Goal],
    /// Two hashes for each goal: of its calls alone, and of its data too.
    hashes: Vec<[u64; 2]>,
}

fn sequences(program: &Program, id: ClauseId) -> Vec<Sequence<'_>> {
    let (clause, Some(body)) = (program.clause(id), program.body(id)) else { return Vec::new() };
    let hashes = |goal: &Goal| {
        let mut hasher = FxHasher::default();
        skeleton::of_goal(goal, &mut hasher);
        let loose = hasher.finish();
        for term in clause.terms.subterms(&[goal.term]) {
            clause.terms.shape(term).hash(&mut hasher);
        }
        [loose, hasher.finish()]
    };
    // A condition with its branch is no goal by itself, nor is a closure.
    let is_searched = |goals: &&[Goal]| {
        !matches!(goals, [Goal { kind: program::GoalKind::If(..), .. } | Goal { extra: Extra::Arguments(_), .. }])
            && goal_count(goals) >= FEWEST_GOALS
    };
    let sequences = conjunctions(body).flat_map(|goals| goals.split(cuts)).filter(is_searched);
    sequences.map(|goals| Sequence { id, goals, hashes: goals.iter().map(hashes).collect() }).collect()
}

/// The index of a sequence, and that of a goal in it.
type RunStart = (usize, usize);

/// The candidates for the runs of `length` goals at `starts`, without those that overlap the one before.
fn group(program: &Program, sequences: &[Sequence], starts: &[RunStart], length: usize) -> Option<CandidateGroup> {
    let (sequence, at) = starts[0];
    // The same call again and again is a table of data, not code to share.
    let hashes = &sequences[sequence].hashes[at..at + length];
    if goal_count(&sequences[sequence].goals[at..at + length]) < FEWEST_GOALS
        || (length > 1 && hashes.iter().all(|own| own[0] == hashes[0][0]))
    {
        return None;
    }
    let mut starts = starts.to_vec();
    starts.dedup_by(|next, last| next.0 == last.0 && next.1 < last.1 + length);
    let member = |&(sequence, at): &RunStart| {
        let (id, goals) = (sequences[sequence].id, &sequences[sequence].goals[at..at + length]);
        let (clause, mut hasher) = (program.clause(id), FxHasher::default());
        skeleton::of_variant(&clause.terms, &Vec::from_iter(goals.iter().map(|goal| goal.term)), &mut hasher);
        (
            hasher.finish(),
            RepeatPlace { id, span: clause.outer_span(goals[0].term).to(clause.outer_span(goals[length - 1].term)) },
        )
    };
    (starts.len() > 1).then(|| CandidateGroup { kind: RepeatKind::Goals, members: starts.iter().map(member).collect() })
}

/// The groups that grow from the goals `first`, which have one hash. `which` says which of a goal's two hashes is used.
fn grown(program: &Program, sequences: &[Sequence], which: usize, first: Vec<RunStart>) -> Vec<CandidateGroup> {
    let hash = |(sequence, at): RunStart| sequences[sequence].hashes.get(at).map(|own| own[which]);
    let (mut stack, mut found) = (vec![(first, 1)], Vec::new());
    while let Some((starts, length)) = stack.pop() {
        // If the same goal comes before each run, the group that starts at that goal has these runs in longer form.
        let before = |&(sequence, at): &RunStart| hash((sequence, at.checked_sub(1)?));
        if before(&starts[0]).is_some() && starts.iter().all(|start| before(start) == before(&starts[0])) {
            continue;
        }
        let next = starts
            .iter()
            .filter(|_| length < LONGEST)
            .filter_map(|&(sequence, at)| Some((hash((sequence, at + length))?, (sequence, at))));
        let longer: Vec<Vec<RunStart>> = by_hash(next.collect()).collect();
        if longer.first().is_none_or(|first| first.len() < starts.len()) {
            found.extend(group(program, sequences, &starts, length));
        }
        stack.extend(longer.into_iter().map(|starts| (starts, length + 1)));
    }
    found
}

pub(super) fn groups(program: &Program, clauses: &[ClauseId]) -> Vec<CandidateGroup> {
    let sequences: Vec<Sequence> = clauses.par_iter().flat_map_iter(|&id| sequences(program, id)).collect();
    let firsts = |which: usize| {
        let all = sequences.iter().zip(0..).flat_map(|(own, sequence)| {
            own.hashes.iter().zip(0..).map(move |(hashes, at)| (hashes[which], (sequence, at)))
        });
        by_hash(all.collect()).map(move |first| (which, first))
    };
    let firsts: Vec<_> = firsts(0).chain(firsts(1)).collect();
    firsts.into_par_iter().flat_map_iter(|(which, first)| grown(program, &sequences, which, first)).collect()
}
