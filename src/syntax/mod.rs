//! Reading and writing Prolog text.
//!
//! A [`Syntax`] is a dialect with its operators and flags. It reads text into terms, and writes terms as text that
//! reads back as the same terms.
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
//!
//! # How a file is read
//!
//! 1. A tree-sitter grammar (`tree.rs`) finds where the clauses end, without knowing any operator. These offsets are
//!    the *cuts*, which `outline.rs` keeps. They confine a syntax error, and find the clauses that an edit left
//!    unchanged.
//! 2. `source.rs` goes through the text clause by clause. After each directive it updates the operators and flags
//!    (`directives.rs`, `state.rs`), since they decide how the next clause is read.
//! 3. `reader.rs` reads one clause. `lexer.rs` gives it the tokens, with `numbers.rs` and `quoted.rs`, and `parser/`
//!    makes a term of them. The result (`clause.rs`) has the position of every subterm (`extents.rs`).
//! 4. After a syntax error the parser goes on with a guess. `advice.rs` and `slips.rs` word the message, and
//!    `recovery.rs` finds the next clause if the full stop is missing.
//!
//! # Writing
//!
//! `writer.rs` writes terms, and `spelling.rs` single atoms and literals. `edit.rs` changes a text and keeps its
//! layout.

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
