//! Watching a run, to explain it. The engine tells a [`Watcher`] of each step, and that notes the call that got furthest, the
//! cyclic terms, and whatever else it is asked for: copies of some calls (`probe.rs`), or the search tree (`trace_*.rs`).

mod events;
mod expectation;
mod failures;
mod parse;
mod probe;
mod suspect;
mod trace_clauses;
mod trace_goals;
mod watcher;

pub(super) use expectation::Parse;
pub(crate) use expectation::{Expected, Misparse};
pub(super) use suspect::Suspect;
pub(crate) use watcher::{Called, Explain};
pub(super) use watcher::{Tracer, Watcher};
