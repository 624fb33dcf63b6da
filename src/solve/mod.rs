//! Bounded resolution of a query, to explain it. It gives the real system's answers in their order,
//! or it stops and says at what.
//!
//! ```prolog
//! sum([], S, S).
//! sum([N|Ns], S0, S) :- S1 is S0 + N, sum(Ns, S1, S).
//! %?- sum([1, 2], 0, 4).       % false; the call that got furthest is sum([], 3, 4)
//! ```
//!
//! A run is the same each time. So the first goes at the engine's full speed, and nobody watches it. If its outcome needs an
//! explanation, a second notes the numbers of the calls that explain it, further runs look closer at those and copy them, and a last one draws the
//! search tree if that is wanted.
//!
//! `load/` gives the program to the engine, and `watch/` follows a run. Nothing here does any input or output.

mod answer;
mod ask;
mod conflict;
mod failure;
mod growth;
mod load;
mod question;
mod reply;
mod residual;
mod run;
mod runaway;
mod session;
mod solver;
mod stop;
#[cfg(test)]
mod tests;
mod tree;
mod watch;

pub(crate) use growth::GrowingTable;
pub(crate) use load::{Change, ChangeKind};
pub(crate) use question::Question;
pub(crate) use reply::{Failure, Recursion, Reply, Runaway};
pub(crate) use run::{Found, IdleChoice, Outcome};
pub(crate) use solver::Solver;
pub(crate) use stop::{Caveat, Place, Stop};
pub(crate) use tree::{Node, NodeKind};
pub(crate) use watch::{Called, Expected, Misparse};

pub(crate) use crate::engine::{Budget, Cancelled, Caveat as RunCaveat, StopKind};
