//! From a clause to the instructions of the machine, in two passes.
//!
//! The first turns a body into a flat list of *steps*: calls, cuts, and the forks of control constructs (`body.rs`,
//! `grammar.rs`). The second turns the head and the steps into instructions in the manner of the WAM (`emit.rs`). It decides
//! where each variable lives (`variables.rs`), and runs unification, arithmetic and tests inline (`inline.rs`).
//!
//! For a run that is watched, the second pass keeps every variable in the frame, inlines nothing, and announces each step.

mod body;
mod clause;
mod code;
mod emit;
mod emit_arithmetic;
mod emit_terms;
mod grammar;
mod inline;
mod instruction;
mod links;
mod rules;
mod skeleton;
mod variables;

pub(super) use body::{Compiler, is_control};
pub(crate) use clause::{Clause, Fork, Step};
pub(super) use code::{Code, Computation};
pub(super) use emit::{Flavour, emit};
pub(super) use inline::{Function, Inline, TypeTest, exact_float};
pub(super) use instruction::{Instruction, Leaf, MOST_ARGUMENTS, Part, REGISTERS, Register, Slot, fixed};
pub(crate) use links::{HomeId, Link, Links, Site};
pub(crate) use rules::{Neck, Written, compile_query, compile_rule};
pub(super) use skeleton::Skeletons;
