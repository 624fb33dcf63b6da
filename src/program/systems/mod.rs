//! Which Prolog system a file is written for, if it is Prolog at all.
//!
//! `fitting.rs` measures how well one file fits each system: the libraries that it loads, the names that it calls and
//! the syntax that it uses. `choice.rs` adds that up for each program, lets the programs of a folder vote, and chooses.
//! `other_text.rs` and `answer_sets.rs` recognise the files that have a Prolog extension and are in another language.

pub(super) mod answer_sets;
pub(super) mod choice;
pub(super) mod fit;
pub(super) mod fitting;
pub(super) mod other_text;
