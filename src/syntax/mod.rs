//! Reading and writing Prolog text.
//!
//! A [`Syntax`] is a dialect with its operators and flags. It reads text into terms, and writes
//! terms as text that reads back as the same terms.
//!
//! ```
//! use hornlens::syntax::{Dialect, Specifier, Syntax};
//! use hornlens::term::Terms;
//!
//! let (mut syntax, mut terms) = (Syntax::new(Dialect::Iso), Terms::new());
//! syntax.set_operator(700, Specifier::Xfx, "likes");
//! let term = syntax.read(&mut terms, "likes(ann, [tea | Others])")?;
//! assert_eq!(syntax.write(&terms, term), "ann likes [tea|Others]");
//! # Ok::<(), hornlens::syntax::SyntaxError>(())
//! ```

mod advice;
pub(crate) mod chars;
mod clause;
mod commented_queries;
mod directives;
mod edit;
mod encoding;
mod error;
mod extents;
#[cfg(any(test, fuzzing))]
mod invariants;
pub(crate) mod lexer;
mod lines;
pub(crate) mod marks;
mod naming;
mod numbers;
mod operators;
mod outline;
mod parser;
mod quoted;
mod reader;
mod recovery;
mod slips;
mod source;
mod span;
mod spelling;
mod state;
mod system;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
mod writer;

pub use error::SyntaxError;
#[cfg(fuzzing)]
pub use invariants::fuzz;
pub use operators::Specifier;
pub use state::{Dialect, Syntax};

pub(crate) use clause::{Clause, Placed};
pub(crate) use directives::{Declaration, directive_goals, flag_of, operators_of};
pub(crate) use edit::Edit;
pub(crate) use encoding::{declares_latin_1, is_encoding};
pub(crate) use extents::Form;
pub(crate) use lines::Lines;
pub(crate) use naming::Names;
pub(crate) use operators::{Fixity, Operator};
pub(crate) use outline::Outline;
pub(crate) use reader::TermReader;
pub(crate) use source::Source;
pub(crate) use span::Span;
pub(crate) use spelling::quote_atom;
pub(crate) use system::System;
pub(crate) use writer::Writer;
