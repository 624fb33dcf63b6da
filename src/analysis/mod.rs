//! What is known of each variable at each goal, and which clauses a goal can match. It is an abstract interpretation,
//! and never runs the program.
//!
//! # Two walks over each clause
//!
//! - `shapes/` tracks unification. Its state at a goal is one substitution, of which every run-time state is an
//!   instance. So a unification that clashes here fails in every run, and one that is cyclic here can succeed only by
//!   building a cyclic term. It gives [`Finding`]s.
//! - `modes/` tracks instantiation and types. It gives [`Fault`]s, such as arithmetic on an unbound variable.
//!
//! Whatever is not understood adds no knowledge. That keeps both sound: the unknown makes the analysis quieter, never
//! louder.
//!
//! # Summaries
//!
//! Each predicate gets a summary of what its answers have in common, which its callers use. `groups.rs` computes them
//! callees first, one strongly connected component of the call graph (a *group*) at a time, iterating from "never
//! succeeds" to a fixed point.
//!
//! # After an edit
//!
//! The walks read the program only through `view.rs`, and `fingerprint.rs` hashes what they can read. A summary with
//! the same fingerprint is reused. `carry.rs` spares even the hashing for the groups that an edit cannot reach.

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
pub(crate) use finding::{FailureUse, Finding, Inside, Miss, Problem, TermRef};
pub(crate) use hash::Digest;
pub(crate) use instance::{BodyStop, HeadMatch, Instance, Stopping};
pub(crate) use modes::{
    ChoicePoint, Culprit, Determinism, Ending, Family, Fault, FaultKind, Fixed, Given, Handling, Known, Mode, Part,
    Signature, Type, TypeSite,
};
pub(crate) use store::{Analysis, Cache};
