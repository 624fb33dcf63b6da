//! Resolution: depth first, with a stack of frames to go on in and a stack of choices to come back to.
//!
//! `state.rs` has the stacks, and `run.rs` the main loop. The other files each add the methods for one kind of instruction or
//! event, and `watching.rs` those by which an [`Observer`] looks at a run.

mod arithmetic;
mod calls;
mod choices;
mod clauses;
mod continuations;
mod exceptions;
mod interrupts;
mod observer;
mod run;
mod shortcuts;
mod state;
mod terms;
mod upkeep;
mod watching;

pub(crate) use choices::OpenChoice;
pub(crate) use observer::{Observer, Unobserved};
pub(crate) use state::{Machine, Watching};
pub(crate) use watching::{Alternatives, Resumption};
