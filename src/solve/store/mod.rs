//! The terms of one run, and what can be done to them without knowing a program.
//!
//! They are not kept in a `Terms` arena: backtracking must free them, and the atoms and numbers that
//! a run makes must end with it. To be explained, a call is copied into one (`stored.rs`).

mod budget;
mod cell;
mod heap;
mod order;
mod signal;
mod spelling;
mod stored;
mod symbols;
mod unify;
mod walk;
mod write;

pub(crate) use budget::{Budget, Cancelled};
pub(super) use cell::{Cell, Var};
pub(super) use heap::{Heap, Mark, OccursCheck};
pub(super) use signal::{Blame, Signal, Tried};
pub(crate) use signal::{Place, Stop, StopKind};
pub(super) use spelling::float_text;
pub(super) use stored::Stored;
pub(super) use symbols::{Sym, syms};
pub(super) use write::{Naming, Style, Writer, label};
