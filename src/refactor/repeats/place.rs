//! A repeat and its places.

use std::rc::Rc;

use crate::program::{ClauseId, FileId, Program};
use crate::refactor::run::Run;
use crate::refactor::site::Site;
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Goals,
    Clauses,
    Predicates,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    /// The clause; of a predicate, the first.
    pub id: ClauseId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    pub kind: Kind,
    /// In the order of the paths.
    pub places: Vec<Place>,
    /// About how many terms folding would save.
    pub(super) saving: usize,
    /// How many terms and names are not the same in all places.
    pub(super) differences: usize,
}

impl Place {
    pub(in crate::refactor) fn run(self, program: &Program) -> Option<Run<'_>> {
        Run::selected(&Rc::new(Site::new(program, self.id)), self.span)
    }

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
