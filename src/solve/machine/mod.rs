//! Resolution: depth first, with a stack of choices to come back to.
//!
//! `state.rs` has the stacks, `steps.rs` runs compiled code on them, and `calls.rs` enters clauses
//! and built-ins. `tracing.rs` and `probe.rs` only watch.

mod calls;
mod probe;
mod state;
mod steps;
mod tracing;

pub(crate) use probe::Called;
pub(super) use probe::Probes;
pub(super) use state::{Machine, Suspect};
pub(crate) use tracing::Explain;
pub(super) use tracing::Tracer;
