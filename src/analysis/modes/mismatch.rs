//! Why a term cannot have a type.

use super::types::Type;
use crate::program::Key;
use crate::term::{Atom, Term};

/// A term that cannot be of the type that a goal wants.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mismatch {
    /// As it is written: a variable is not replaced by what it stands for.
    pub term: Term,
    pub found: Type,
    pub wanted: Type,
    pub part: Part,
}

/// Where a term stands in the one that a goal was given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Whole,
    /// It is an item of the whole.
    Item,
    /// It is an item of a list further inside.
    InnerItem,
    /// It is this argument, counted from 0, of a compound.
    Argument(Key, usize),
    /// It is the value of this key in a dict.
    Value(Atom),
}
