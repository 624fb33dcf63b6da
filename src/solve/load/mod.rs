//! From the program's text to what the engine runs: what loading a file does, whether the written clauses are all that the real
//! system would have, and what each name means.

mod change;
mod compile;
mod dict_calls;
mod home;
mod installed;
mod loader;
mod order;
mod records;
mod settings;
mod tabling;
mod unknown;
mod vetting;

pub(crate) use change::{Change, ChangeKind};
pub(super) use home::Home;
pub(super) use loader::ProgramLoader;
pub(super) use order::Loading;
