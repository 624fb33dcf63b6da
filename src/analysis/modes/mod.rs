//! The analysis of modes: which variables are surely unbound at a goal, and what types the others can have.
//!
//! The types are success typings (Lindahl and Sagonas 2006). A predicate's *profile* covers all its answers and maybe
//! more, so a call that falls outside it cannot succeed. Whatever is not understood may be anything.
//!
//! ```prolog
//! total([], 0).
//! total([N|Ns], Sum) :- total(Ns, Rest), Sum is Rest + N.     % total(list(number), number)
//! twice(Ns, All) :- total(Ns, Sum), total(Sum, All).          % `Sum` is no list
//! ```
//!
//! `walk/` goes through one clause, with the abstract values of `state.rs` and the types of `types/`, and gives that clause's row of the profile.
//! `fixpoint.rs` repeats that for a group of recursive predicates. `table.rs` has the rows of built-ins.

mod cycles;
mod declared;
mod determinism;
mod expected;
mod fault;
mod fixpoint;
mod functions;
mod mismatch;
mod profile;
mod signature;
mod state;
mod table;
mod types;
mod typing;
mod variable;
mod walk;
mod wrappers;

pub(super) use determinism::infer;
pub(crate) use determinism::{ChoicePoint, Determinism};
pub(crate) use expected::Expected;
pub(super) use expected::{expected, fitting_swap, may_succeed, template_and_values};
pub(crate) use fault::{Culprit, Ending, Fault, FaultKind, Fixed, Handling, TypeSite};
pub(super) use fixpoint::{Modes, RecursiveGroup, of_directive, solve};
pub(crate) use mismatch::Part;
pub(super) use profile::{Profile, Profiles};
pub(crate) use signature::{Mode, Signature};
pub(super) use table::{may_bind, may_pass_type_test};
pub(crate) use types::{Family, Type};
pub(crate) use variable::{Given, Known, VariableAt};
pub(super) use variable::{arguments, occurrence};
