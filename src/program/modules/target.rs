//! What a name means, and a place that has such a name.

use crate::program::catalog::meta::Extra;
use crate::program::catalog::tables::Builtin;
use crate::program::ids::PredId;
use crate::program::indicator::Key;
use crate::term::{Atom, Term};

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Defined {
        predicate: PredId,
        /// Whether no other file has a say in it. If one has, this is the first with a clause.
        alone: bool,
    },
    Builtin(&'static Builtin),
    /// It comes from something that cannot be read.
    Unknown,
    Undefined,
}

impl Target {
    pub fn predicate(self) -> Option<PredId> {
        if let Target::Defined { predicate, .. } = self { Some(predicate) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OccurrenceRole {
    Head,
    /// A goal, a closure or a nonterminal in a body.
    Call(Extra),
    /// The argument of `assert/1`, `retract/1`, `clause/2` and the like.
    Data,
    Declaration,
    Export,
    Import,
    /// The new name in `name/1 as alias`.
    Alias,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Occurrence {
    /// The atom or compound whose name it is.
    pub term: Term,
    /// As it is written here: an import may have changed the name.
    pub key: Key,
    pub module: Option<Atom>,
    pub role: OccurrenceRole,
    pub target: Target,
    /// Whether the term may also mean something else.
    pub is_guess: bool,
}
