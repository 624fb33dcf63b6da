//! Why a run has stopped, or may differ from the real system's, and where.

use crate::engine::{self, StopKind};
use crate::program::FileId;
use crate::syntax::Span;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub file: FileId,
    pub span: Span,
}

/// Where a goal is written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    Query(Term),
    Program(Place),
}

/// Why the solver cannot say what the real system would do.
#[derive(Clone, Debug)]
pub(crate) struct Stop {
    pub kind: StopKind,
    /// A sentence without its full stop, in plain text.
    pub reason: String,
    /// Where the cause is, if that is not at the goal.
    pub cause: Option<Place>,
}

/// Something that the real system may do otherwise. The run has gone on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Caveat {
    OfRun(engine::Caveat),
    /// The program has been run without the library that this imports.
    MissingLibrary(Place),
}

impl Stop {
    pub(super) fn new(reason: impl Into<String>, cause: Option<Place>) -> Stop {
        Stop { kind: StopKind::Unknown, reason: reason.into(), cause }
    }
}
