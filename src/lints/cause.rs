//! What is missing, where that can show at many places of a file.

use std::fmt;

use crate::program::{FileId, Key};
use crate::term::Atom;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// A predicate, with the module that the call names.
    Predicate(Option<Atom>, Key),
    Operator(Atom),
    /// A standard library that is not imported.
    Library(&'static str),
    /// All such libraries together, in a system that has no autoloader.
    Imports,
    /// A file, as its loads name it.
    File(Atom),
    /// The `//` in the PlDoc headers of grammar rules.
    GrammarHeaders,
    /// Other PlDoc headers that have not followed a change of their predicates.
    StaleHeaders,
    /// What the declarations or the header of a predicate say, or leave out.
    Declaration(Key),
    /// A file that is taken to be loaded first, though nothing says so.
    Supplier(FileId),
}

impl fmt::Display for Cause {
    /// A name that stays the same while the file is edited.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::Predicate(Some(module), key) => write!(f, "{module}:{key}"),
            Cause::Predicate(None, key) => write!(f, "{key}"),
            Cause::Operator(name) => write!(f, "operator {name}"),
            Cause::Library(name) => write!(f, "library({name})"),
            Cause::Imports => f.write_str("missing imports"),
            Cause::GrammarHeaders => f.write_str("the headers of grammar rules"),
            Cause::StaleHeaders => f.write_str("headers that are out of date"),
            Cause::Declaration(key) => write!(f, "the declaration of {key}"),
            Cause::File(name) => write!(f, "{name}"),
            Cause::Supplier(_) => f.write_str("a file that is loaded first"),
        }
    }
}
