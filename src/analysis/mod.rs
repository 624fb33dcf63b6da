//! What is known of each variable at each goal, and which clauses a goal can match.
//!
//! The state at a goal is one substitution of which every run-time state is an instance. So if a
//! unification clashes here, it fails in every run; if it is cyclic here, it can succeed only by
//! building a cyclic term. Whatever is not understood adds no bindings, which keeps that true.

mod answer;
mod carry;
mod effects;
mod excerpt;
mod finding;
mod fingerprint;
mod group_rule;
mod groups;
mod hash;
mod heads;
mod index;
mod instance;
mod modes;
mod queries;
mod shapes;
mod store;
mod summary;
mod view;

pub(crate) use answer::Answer;
pub(crate) use finding::{Finding, Inside, Miss, Place, Problem, Standing};
pub(crate) use instance::{Instance, Stop, Stopping, Verdict};
pub(crate) use modes::{
    Choice, Culprit, Determinism, Ending, Fault, Fixed, Known, Mode, Signature, Spot, Stance, Type, Wrong,
};
pub(crate) use store::{Analysis, Cache};
