//! Finding the few heads of a large predicate that a call can match.

use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::view::ProgramView;
use crate::program::PredId;
use crate::term::{Shape, Term, Terms};

/// A predicate with up to this many clauses gets no index: trying them all is quicker than building one.
pub(super) const FEW: usize = 16;

/// How many subterms of a call are tried as the key. Each new one builds a table over all clauses.
const PLACES_TRIED: usize = 24;

/// Argument numbers from the head down to a subterm.
type ArgumentPath = SmallVec<[u32; 4]>;

/// The clauses by what their heads have at one path.
#[derive(Default)]
struct PathIndex {
    by_shape: FxHashMap<Shape, SmallVec<[u32; 2]>>,
    /// The heads with a variable at the path or on the way to it.
    open: Vec<u32>,
}

/// A table is built when a call first has something at its path.
#[derive(Default)]
pub(super) struct HeadIndex(DashMap<ArgumentPath, Arc<PathIndex>, FxBuildHasher>);

pub(crate) struct Candidates {
    count: usize,
    chosen: Option<(Arc<PathIndex>, Shape)>,
}

impl PathIndex {
    fn build(program: &ProgramView, id: PredId, path: &ArgumentPath) -> PathIndex {
        let mut table = PathIndex::default();
        'heads: for (ordinal, clause) in (0..).zip(program.clauses(id)) {
            let terms = &program.clause(clause).terms;
            let Some(mut term) = program.rule(clause).head else { continue };
            for (depth, &argument) in path.iter().enumerate() {
                match terms.args(term).get(argument as usize) {
                    Some(&arg) if !super::heads::is_unknown(program, clause, arg) => term = arg,
                    // Past the written arguments come the lists of a grammar rule.
                    arg if arg.is_some() || depth == 0 => {
                        table.open.push(ordinal);
                        continue 'heads;
                    }
                    _ => continue 'heads,
                }
            }
            if let Some(shape) = terms.shape(term) {
                table.by_shape.entry(shape).or_default().push(ordinal);
            }
        }
        table
    }

    fn keyed(&self, shape: Shape) -> &[u32] {
        self.by_shape.get(&shape).map_or(&[], SmallVec::as_slice)
    }
}

impl HeadIndex {
    pub fn candidates(
        &self,
        program: &ProgramView,
        id: PredId,
        terms: &Terms,
        args: &[Term],
        deref: impl Fn(Term) -> Term,
    ) -> Candidates {
        let mut best = Candidates::all(program.predicate(id).clauses.len());
        let below = |path: &ArgumentPath, args: &[Term]| -> Vec<(ArgumentPath, Term)> {
            (0..)
                .zip(args)
                .take(PLACES_TRIED)
                .map(|(n, &arg)| (path.iter().copied().chain([n]).collect(), deref(arg)))
                .collect()
        };
        let mut places = std::collections::VecDeque::from(below(&ArgumentPath::new(), args));
        let mut tried = 0;
        while let Some((path, term)) = places.pop_front().filter(|_| best.count > FEW && tried < PLACES_TRIED) {
            let Some(shape) = terms.shape(term) else { continue };
            tried += 1;
            places.extend(below(&path, terms.args(term)));
            let table =
                Arc::clone(&self.0.entry(path.clone()).or_insert_with(|| PathIndex::build(program, id, &path).into()));
            let count = table.keyed(shape).len() + table.open.len();
            if count < best.count {
                best = Candidates { count, chosen: Some((table, shape)) };
            }
        }
        best
    }
}

impl Candidates {
    pub(super) fn all(count: usize) -> Candidates {
        Candidates { count, chosen: None }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// In the order of the clauses.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let (mut keyed, mut open) =
            self.chosen.as_ref().map_or((&[][..], &[][..]), |(table, shape)| (table.keyed(*shape), &table.open));
        (0..self.count).map(move |n| {
            let takes_keyed = keyed.first().is_some_and(|first| open.first().is_none_or(|other| first < other));
            let next = if takes_keyed { keyed.split_off_first() } else { open.split_off_first() };
            next.map_or(n, |&ordinal| ordinal as usize)
        })
    }
}
