//! The editor features, one to a file. Plain offsets in, plain data out.

pub(crate) mod actions;
pub(crate) mod format;
pub(crate) mod generalization;
pub(crate) mod unification;
