//! Queries, answered by the built-in solver.
//!
//! `inline.rs` asks the queries of an open file, on a small budget, for hints, hovers and search trees. The other files
//! present a reply, and serve `hornlens query` too: `why.rs` puts it in words, with `failure.rs` and `runaway.rs`.
//! `tree.rs` gets the nodes of its search tree, and `drawing.rs` draws those as text.

pub(crate) mod drawing;
mod failure;
pub(crate) mod inline;
mod remark;
mod runaway;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
pub(crate) mod why;
