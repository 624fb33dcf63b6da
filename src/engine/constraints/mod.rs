//! Constraints over the integers: variables with domains, and the propagators that narrow them.
//!
//! ```text
//! X in 1..9, Y in 1..9, X + Y #= 17        X in 8..9, Y in 8..9, and a linear propagator that still waits
//! ```
//!
//! A *propagator* removes values that cannot be part of a solution. It runs again when a domain of one of its variables changes,
//! and is retired once its constraint holds for all values that are left. With all its variables fixed, each one decides its
//! constraint. So labeling finds exactly the solutions, however little or much is propagated before.
//!
//! The [`Store`] knows no terms. `builtins/finite` reads constraints into it, and binds the variables that it fixes.

mod distinct;
mod domain;
mod function;
mod int;
mod linear;
mod logic;
mod propagators;
mod relations;
mod store;

pub(crate) use domain::Domain;
pub(super) use function::Function;
pub(crate) use int::Int;
pub(super) use linear::{Linear, Relation, Sum};
pub(super) use logic::Connective;
pub(super) use propagators::Propagator;
pub(super) use store::{Failure, Narrowed, Stage, Variable};

/// The constraints of a run.
pub(crate) type Store = store::Store<Propagator>;
