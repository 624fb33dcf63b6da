//! What speaks for each Prolog system in one file. `fitting.rs` measures it, and `choice.rs` weighs it.

use std::sync::OnceLock;

use crate::program::catalog::tables::CANDIDATES;
use crate::program::indicator::Key;
use crate::syntax::System;
use crate::term::Atom;

/// One number for each system of [`CANDIDATES`].
pub(super) type Costs = [u32; CANDIDATES.len()];

/// The evidence in one file for and against each system.
#[derive(Debug, Default)]
pub(in crate::program) struct Fit {
    /// The system that its `#!` line names, or whose init file it is.
    pub named: Option<System>,
    pub libraries: Vec<String>,
    /// What it calls and does not define, each with whether it is a directive.
    pub calls: Vec<(Key, bool)>,
    /// What it defines, of the names that some system has.
    pub defines: Vec<Key>,
    /// How many of its clauses each system cannot read, of those that some can.
    pub unread: Costs,
    /// If `unread` counts any clause, the names that might mend the broken ones if they were operators.
    pub suspects: Vec<Atom>,
    /// For each system, whether a clause reads only with its library of constraints, which the file does not import.
    pub lacks_constraints: [bool; CANDIDATES.len()],
    /// How many clauses SWI-Prolog cannot read.
    pub(in crate::program) broken: usize,
    /// How many more each other system cannot read. That takes a whole reading, so it waits until asked for.
    pub(super) more_unread: [OnceLock<u32>; CANDIDATES.len()],
}
