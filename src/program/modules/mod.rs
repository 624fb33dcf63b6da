//! Which files make one program, and which predicate a name means.
//!
//! The workspace gives each load a [link](link::Link) to its file. From the links, `graph.rs` works out the
//! *namespaces*: a module with the plain files that it loads, or plain files that load each other. `scope.rs` collects
//! the predicates and imports of each, and `resolve.rs` looks a name up in Prolog's order, which gives a
//! [target](target::Target).
//!
//! Operators and flags travel along the loads too. `inheritance.rs` follows them, so that each file can be read again
//! under the right ones.

pub(super) mod arrangements;
pub(super) mod graph;
pub(super) mod inheritance;
pub(super) mod link;
pub(super) mod namespace;
pub(super) mod resolve;
pub(super) mod scope;
pub(super) mod target;
