//! The types that programmers write, in `must_be/2`, in PlDoc and in declarations.

use super::table;
use super::types::{Type, kind};
use crate::program::DeclaredType;
use crate::term::View;

impl Type {
    /// A type that holds all terms of a declared one. It is "anything" for a name that the table of built-ins lacks.
    pub fn declared(declared: &DeclaredType) -> Type {
        match declared {
            DeclaredType::List(item) => Type::list(Type::declared(item)),
            DeclaredType::OneOf(atoms) => {
                atoms.iter().fold(Type::EMPTY, |all, &atom| all.or(&Type::of_view(View::Atom(atom))))
            }
            DeclaredType::Either(either) => Type::declared(&either.0).or(&Type::declared(&either.1)),
            &DeclaredType::Record(key) => Type::compound(key.name, (0..key.arity).map(|_| Type::ANY)),
            DeclaredType::Range => Type::of(kind::NUMBER),
            &DeclaredType::Named(name) => table::declared_type(name).unwrap_or(Type::ANY),
            DeclaredType::Unknown => Type::ANY,
        }
    }
}
