//! What the Prolog systems provide: their built-ins and standard libraries, and what each of those does.
//!
//! There are two kinds of table. Those in `data/` say *which* predicates, libraries and operators each system has.
//! Scripts print them from the real systems, and `tables.rs` reads them. `builtins.pl` says *what* a predicate does:
//! its modes and types, and its behaviour, such as loading a file or never succeeding. It is edited directly, and
//! `behaviour.rs` reads it. `choices.pl` and `data/swi_options.pl` say which options, types and flags an argument takes.
//!
//! Nothing here knows of the user's program.

pub(super) mod behaviour;
pub(super) mod choices;
pub(super) mod conventions;
pub(super) mod declared_type;
pub(super) mod meta;
pub(super) mod tables;
pub(super) mod template;
