//! Where each term of a clause stands in the text, and how it was written.

use std::ops::Range;

use super::Span;
use crate::term::Term;

/// How a term was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// One token, or `name(Arguments)`.
    Plain,
    Prefix,
    Infix,
    Postfix,
    /// `[…]`, `{…}` or a dict.
    Brackets,
    /// Not written by itself: the rest of a list, or a part of quoted text.
    Implied,
}

/// Where one term stands in the text, and how it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Extent {
    pub span: Span,
    /// With the parentheses around the term.
    pub outer: Span,
    /// The atom, functor or operator.
    pub name: Span,
    pub form: Form,
}

/// The extent of each term of a clause, in the order in which the terms were made.
///
/// Text that is read as a list has a term for each character, and they all stand in the same place. Such a run of terms
/// shares one extent, which would otherwise take more room than the terms do.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Extents {
    stored: Vec<Extent>,
    /// The indexes of the terms of each run, and the place of their extent in `stored`.
    runs: Vec<(Range<u32>, u32)>,
}

impl Extents {
    pub fn clear(&mut self) {
        self.stored.clear();
        self.runs.clear();
    }

    pub fn reserve(&mut self, count: usize) {
        self.stored.reserve(count);
    }

    /// Adds the extent of the newest term.
    pub fn push(&mut self, extent: Extent) {
        self.stored.push(extent);
    }

    /// Adds one extent for the newest terms, which have these indexes.
    pub fn push_run(&mut self, terms: Range<usize>, extent: Extent) {
        self.runs.push((terms.start as u32..terms.end as u32, self.stored.len() as u32));
        self.stored.push(extent);
    }

    /// The index in `stored` of the extent of `term`.
    #[inline]
    fn place(&self, term: Term) -> usize {
        let index = term.index() as u32;
        match self.runs[..self.runs.partition_point(|(run, _)| run.start <= index)].last() {
            None => index as usize,
            Some((run, place)) => (place + (index + 1).saturating_sub(run.end)) as usize,
        }
    }
}

impl std::ops::Index<Term> for Extents {
    type Output = Extent;

    #[inline]
    fn index(&self, term: Term) -> &Extent {
        &self.stored[self.place(term)]
    }
}

impl std::ops::IndexMut<Term> for Extents {
    fn index_mut(&mut self, term: Term) -> &mut Extent {
        let place = self.place(term);
        &mut self.stored[place]
    }
}
