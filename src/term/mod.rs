//! Terms and their algorithms: substitution, unification, matching and anti-unification.
//!
//! Terms live in a flat arena, [`Terms`], and share subterms freely. No function here recurses on
//! the depth of a term, and each visits a shared subterm once.
//!
//! ```
//! use hornlens::syntax::Syntax;
//! use hornlens::term::{Outcome, Terms, unify};
//!
//! let (syntax, mut terms) = (Syntax::default(), Terms::new());
//! let left = syntax.read(&mut terms, "g(a, X)")?;
//! let right = syntax.read(&mut terms, "g(Y, f(Y))")?;
//! let Outcome::Unified(unifier) = unify(&mut terms, left, right) else { panic!() };
//! let instance = unifier.apply(&mut terms, left);
//! assert_eq!(syntax.write(&terms, instance), "g(a,f(a))");
//! # Ok::<(), hornlens::syntax::SyntaxError>(())
//! ```
//!
//! # The files
//!
//! - `atom.rs` interns names, and `arena.rs` stores terms. `table.rs` is a map with atoms, terms or variables as keys.
//! - `walk.rs` traverses and compares terms, `classes.rs` finds equal ones, and `rebuild.rs` rewrites and copies them.
//! - `substitution.rs` applies and composes substitutions. `matching.rs` finds one that turns a pattern into a term.
//! - `bindings.rs` is the unifier, and `unify.rs` its public interface. `generalize.rs` is anti-unification.

mod arena;
mod atom;
mod bindings;
mod classes;
mod generalize;
mod matching;
mod rebuild;
mod substitution;
mod table;
mod unify;
mod walk;

pub use arena::{Literal, Term, Terms, Var, View};
pub use atom::Atom;
pub use generalize::{Generalization, generalize};
pub use matching::{is_variant, matches, rename_apart, subsumes};
pub use substitution::Substitution;
pub use unify::{Clash, Cycle, Outcome, Position, Step, trace, unify, unify_under};

pub(crate) use arena::{Offset, Shape};
pub(crate) use atom::{atoms, known_names};
pub(crate) use bindings::{Bindings, Failure};
pub(crate) use matching::{match_across, match_pairs};
pub(crate) use rebuild::Memo;
pub(crate) use table::{Numbered, Table};
