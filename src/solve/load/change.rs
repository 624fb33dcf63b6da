//! Running the program as if one clause were a little different.

use crate::program::ClauseId;
use crate::syntax::{Placed, Span};

/// It holds for one run, and only its own clause is compiled again.
#[derive(Clone)]
pub(crate) struct Change {
    pub clause: ClauseId,
    pub kind: ChangeKind,
}

#[derive(Clone)]
pub(crate) enum ChangeKind {
    /// The call or the cut with this span is left out.
    Mask(Span),
    /// Another clause of the same predicate stands in its place.
    Swap(Placed),
}
