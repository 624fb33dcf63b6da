//! The procedures of a machine: their clauses, how a call chooses among them, and how a name finds one.

mod clauses;
pub(crate) mod library;
mod loader;
mod procedures;
mod selector;

pub(super) use clauses::{Cursor, KEYED, Keys};
pub(crate) use loader::{Loader, Standard};
pub(crate) use procedures::{Database, Definition, Kind, Natives, Procedure};
pub(super) use selector::Selector;
