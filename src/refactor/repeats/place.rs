//! A repeat and its places.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::program::{ClauseId, FileId, Program};
use crate::refactor::run::Run;
use crate::refactor::site::Site;
use crate::syntax::Span;

/// How many goals a run or a clause needs to be a repeat. Two goals are often the same by chance or as an idiom, and a
/// call in their place saves next to nothing.
pub(super) const FEWEST_GOALS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum RepeatKind {
    Goals,
    Clauses,
    Predicates,
}

/// One occurrence of the repeated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RepeatPlace {
    /// The clause that it is in. For a whole predicate, the first clause.
    pub id: ClauseId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    pub kind: RepeatKind,
    /// In the order of the paths.
    pub places: Vec<RepeatPlace>,
    /// About how many terms folding would save.
    pub(super) saving: usize,
    /// How many terms and names are not the same in all places.
    pub(super) differences: usize,
}

/// The sites of the clauses that places are in. A site works out some things about its whole clause, and a long body
/// has many places, so a new site for each would take quadratic time.
pub(in crate::refactor) struct SiteCache<'a> {
    pub program: &'a Program,
    of_large_clauses: RefCell<FxHashMap<ClauseId, Rc<Site<'a>>>>,
}

/// A clause with fewer terms has few places, and its site is not worth the memory to keep.
const LARGE_CLAUSE: usize = 200;

impl<'a> SiteCache<'a> {
    pub fn new(program: &'a Program) -> SiteCache<'a> {
        SiteCache { program, of_large_clauses: RefCell::default() }
    }

    /// The goals at a place.
    pub fn run(&self, place: &RepeatPlace) -> Option<Run<'a>> {
        let new = || Rc::new(Site::new(self.program, place.id));
        let site = if self.program.clause(place.id).terms.len() < LARGE_CLAUSE {
            new()
        } else {
            self.of_large_clauses.borrow_mut().entry(place.id).or_insert_with(new).clone()
        };
        Run::selected(&site, place.span)
    }

    pub fn runs(&self, places: &[RepeatPlace]) -> Option<Vec<Run<'a>>> {
        places.iter().map(|place| self.run(place)).collect()
    }
}

impl RepeatPlace {
    /// Whether it is all the body of a predicate that has one clause.
    pub(in crate::refactor) fn is_whole_definition(&self, program: &Program) -> bool {
        let is_whole = |body| self.span.covers(program.clause(self.id).span_of(body));
        program.rule(self.id).body.is_some_and(is_whole)
            && program.owner(self.id).is_some_and(|id| program.clauses(id).len() == 1)
    }
}

impl Repeat {
    /// Of some repeats, the one that has `span` as a place, or else the innermost around its start.
    pub fn at(all: &[Repeat], file: FileId, span: Span) -> Option<&Repeat> {
        let places = all.iter().flat_map(|repeat| repeat.places.iter().map(move |place| (repeat, place)));
        let around = places.filter(|(_, place)| place.id.file == file && place.span.touches(span.start));
        around.min_by_key(|(_, place)| (place.span != span, place.span.range().len())).map(|(repeat, _)| repeat)
    }
}
