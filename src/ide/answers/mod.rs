//! Queries, answered by the solver: in words, inline, and as a search tree.

pub(crate) mod drawing;
pub(crate) mod inline;
pub(crate) mod tree;
pub(crate) mod why;
