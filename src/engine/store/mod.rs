//! The terms of a run, and what can be done to them without knowing a program.
//!
//! They are not kept in a `Terms` arena: they must be freed, by backtracking and by the collector, and so must the atoms and
//! numbers that a run makes. To be explained, a call is copied into one (`stored.rs`).
//!
//! A term has two forms. The machine works on the [`Word`], which is what the heap holds. Built-ins work on the [`Cell`],
//! which is the same term decoded, so that they can match on it.

mod attributes;
mod budget;
mod cell;
mod collect;
mod constants;
mod heap;
mod marks;
mod mutation;
mod order;
mod search;
mod signal;
mod spelling;
mod stored;
mod symbols;
mod terms;
mod unify;
mod word;
mod write;

pub(crate) use budget::{Budget, Cancelled, Footprint};
pub(crate) use cell::{Cell, Var};
pub(crate) use collect::Collection;
pub(crate) use heap::{Heap, Mark, OccursCheck, pending};
pub(crate) use marks::Marks;
pub(crate) use signal::{Blame, Caveat, Signal, Stop, StopKind, Tried};
pub(crate) use spelling::float_text;
pub(crate) use stored::Stored;
pub(crate) use symbols::{Sym, syms};
pub(crate) use word::{Tag, Word};
pub(crate) use write::{Naming, Style, Writer, label};
