//! What one file says by itself, before it is linked to others.
//!
//! [`File::read`](file::File::read) reads the text under a [context](context::ReadingContext), which holds all that it
//! takes from other files. Then one pass over the clauses (`declarations.rs`) collects the file's
//! [contents](contents::Contents): its predicates, declarations, exports and loads. `runtime.rs` adds what its goals
//! may do to the program while it runs, and `paths.rs` and `products.rs` follow the paths and clauses that it computes.
//!
//! No name is resolved at this stage, so any subterm of a body is treated as a possible goal. Taking too many only
//! makes the analysis quieter.

pub(super) mod branches;
pub(crate) mod changed_head;
pub(super) mod contents;
pub(super) mod context;
pub(super) mod declarations;
pub(super) mod file;
pub(super) mod generated;
pub(super) mod loads;
pub(super) mod misread;
pub(super) mod paths;
pub(super) mod pldoc;
pub(super) mod products;
pub(super) mod rule;
pub(super) mod runtime;
