//! Resolution: depth first, with a stack of choices to come back to.
//!
//! `state.rs` has the stacks, `steps.rs` runs compiled code on them, and `calls.rs` and `clauses.rs`
//! enter built-ins and clauses. The other files only watch.

mod calls;
mod clauses;
mod probe;
mod state;
mod steps;
mod trace_clauses;
mod trace_goals;
mod watchers;

pub(super) use state::{Machine, Suspect};
pub(crate) use watchers::{Called, Explain};
pub(super) use watchers::{Probes, Tracer};
