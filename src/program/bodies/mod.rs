//! The body of a clause as a tree of goals.
//!
//! `control.rs` decodes the control constructs. `walker.rs` uses it to build the [tree](goal::Goal), in which every
//! call is resolved, and the goals inside meta-arguments, lambdas and grammar bodies are goals too. The analysis, the
//! lints and the refactorings all work on that tree.
//!
//! Some code must read bodies before names can be resolved, because resolution depends on its result. It uses
//! `skim.rs`, which knows only the control constructs.

pub(super) mod control;
pub(super) mod goal;
pub(super) mod skim;
pub(super) mod walker;
