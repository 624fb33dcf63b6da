//! The engine runs compiled clauses. It knows no file, module graph or message, and does no input or output.
//!
//! It is a machine in the line of the WAM: arguments in registers, clauses chosen by index, frames that a last call gives up,
//! arithmetic without terms, and a collector. So a loop runs in constant space.
//!
//! | Folder | Its job |
//! |---|---|
//! | `store` | Terms, unification, the trail, the collector's work on the heap, and the budget |
//! | `constraints` | Domains of integers, and the propagators that narrow them |
//! | `compile` | From a clause to instructions |
//! | `tables.rs` | The answers of tabled calls, and the continuations that wait for more |
//! | `database` | Procedures, their indexes, and the [`Loader`] that says what a name means |
//! | `builtins`, `library` | What the engine knows of a real system, in Rust and in Prolog |
//! | `machine` | The stacks, the main loop, and what an [`Observer`] is told |
//!
//! Three things set it apart from a Prolog system. Where it cannot be sure of doing what the real one does, it *stops* the run
//! with a reason. It notices every cyclic term at the binding that builds it. And it counts all its work and memory against a
//! [`Budget`].
//!
//! A [`Machine`] serves many runs. It compiles a predicate when that is first called, and keeps the code, so that a further
//! run costs little more than its own steps.

mod builtins;
mod compile;
mod constraints;
mod database;
mod machine;
mod store;
mod tables;
mod traits;

#[cfg(test)]
pub(crate) use builtins::TABLE;
pub(crate) use builtins::{Input, NATIVES, TableEvent, World, is_constraint, is_labeling, is_portable};
pub(crate) use compile::{Clause, Fork, HomeId, Link, Neck, Site, Step, Written, compile_query, compile_rule};
pub(crate) use database::{Database, Definition, Kind, Loader, Procedure, Standard, library};
pub(crate) use machine::{Alternatives, Machine, Observer, OpenChoice, Resumption, Unobserved, Watching};
pub(crate) use store::{
    Budget, Cancelled, Caveat, Cell, Heap, Mark, Naming, OccursCheck, Signal, Stop, StopKind, Style, Sym, Tried, Var,
    Writer, label, syms,
};
pub(crate) use traits::Traits;
