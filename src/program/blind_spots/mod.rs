//! What may make the running program differ from its text.
//!
//! An expansion hook, an import that is not found, or a clause that is asserted can define or change predicates out of
//! sight. Each such cause is a [blind spot](spot::BlindSpot), with a *reach*: the names that it may define, the
//! predicates that it may add to, and the goals that it may replace. The narrower the reach, the more of the program is
//! still checked. So `expansion.rs` works out what a hook can take and make, and `library_effects.rs` knows the
//! standard libraries' hooks.
//!
//! `search.rs` finds the spots that reach each file, and `trust.rs` answers how far one clause can be taken as it is
//! written.

pub(super) mod expansion;
pub(super) mod flags;
pub(super) mod hook;
pub(super) mod interpreter;
pub(super) mod joinable;
pub(super) mod library_effects;
pub(super) mod of_file;
pub(super) mod search;
pub(super) mod spot;
pub(super) mod trust;
