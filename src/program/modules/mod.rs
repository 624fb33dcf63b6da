//! Which files make one program, and which predicate a name means.
//!
//! The workspace gives each load a [link](link::Link) to its file. From the links, `graph.rs` works out the
//! *namespaces*: a module with the plain files that it loads, or plain files that load each other. `scope.rs` collects
//! the predicates and imports of each, and `resolve.rs` looks a name up in Prolog's order, which gives a
//! [target](target::Target).
//!
//! Operators and flags travel along the loads too. `inheritance.rs` follows them, so that each file can be read again
//! under the right ones.
//!
//! A project rarely says how it is started, so a file may rely on another that it does not load. Before anything is
//! called missing, `suppliers.rs` looks for such a file for a name, `assumed_operators.rs` for an operator, and
//! `namesakes.rs` for the file of a load.

pub(super) mod arrangements;
pub(super) mod assumed_operators;
pub(super) mod graph;
pub(super) mod inheritance;
mod installed;
pub(super) mod link;
pub(super) mod namesakes;
pub(super) mod namespace;
pub(super) mod resolve;
pub(super) mod scope;
pub(super) mod suppliers;
pub(super) mod target;
