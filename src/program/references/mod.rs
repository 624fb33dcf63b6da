//! The places that name a predicate, for definition, references, rename and "is it unused?".
//!
//! `occurrences.rs` lists them for one clause: the head, the calls, the declarations, and the terms that are handed to
//! something that calls or stores them, which `handover.rs` follows. `sought.rs` collects those of one predicate from
//! all files.
//!
//! `options.rs` and `settings.rs` follow two other kinds of name: the options of a predicate, and settings.
//!
//! Not every use can be seen. `mentions.rs` finds the places that only may be one, `callbacks.rs` the predicates that
//! the system calls by name, and `unseen_uses.rs` whether the program computes goals. Some of this is guessed, so the
//! analysis never relies on it.

pub(super) mod callbacks;
pub(super) mod handover;
pub(crate) mod mentions;
mod messages;
pub(super) mod occurrences;
mod options;
pub(super) mod settings;
pub(super) mod sought;
pub(super) mod unseen_uses;
