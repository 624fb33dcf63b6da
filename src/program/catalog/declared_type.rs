//! A type as a programmer writes it, in the notation of `must_be/2`. The analysis says which terms it stands for.

use std::fmt;

use crate::program::indicator::Key;
use crate::syntax::quote_atom;
use crate::term::{Atom, Term, Terms, View, atoms};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DeclaredType {
    /// Such as `integer`. A program may add names of its own.
    Named(Atom),
    List(Box<DeclaredType>),
    OneOf(Vec<Atom>),
    /// `between(Low, High)`
    Range,
    Either(Box<(DeclaredType, DeclaredType)>),
    /// The terms of a `:- record`.
    Record(Key),
    Unknown,
}

/// How far a written type is read, so that recursion over it is safe. Types say nothing of so deep a level.
const DEEPEST: usize = 8;

impl DeclaredType {
    pub fn of(terms: &Terms, term: Term) -> DeclaredType {
        DeclaredType::read(terms, term, DEEPEST)
    }

    fn read(terms: &Terms, term: Term, depth: usize) -> DeclaredType {
        let inner = |term| DeclaredType::read(terms, term, depth - 1);
        match terms.view(term) {
            View::Atom(name) => DeclaredType::Named(name),
            View::Compound(name, args) if depth > 0 => match (name.as_str(), args) {
                ("list", &[item]) => DeclaredType::List(Box::new(inner(item))),
                ("+", &[input]) => inner(input),
                ("between", [_, _]) => DeclaredType::Range,
                (";" | "|", &[one, other]) => DeclaredType::Either(Box::new((inner(one), inner(other)))),
                ("oneof", &[list]) => {
                    let (items, tail) = terms.list_items(list);
                    let names: Option<Vec<Atom>> = items.into_iter().map(|item| terms.as_atom(item)).collect();
                    let names = names.filter(|_| terms.as_atom(tail) == Some(atoms::NIL));
                    names.map_or(DeclaredType::Unknown, DeclaredType::OneOf)
                }
                _ => DeclaredType::Unknown,
            },
            _ => DeclaredType::Unknown,
        }
    }
}

impl fmt::Display for DeclaredType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DeclaredType::Named(name) | DeclaredType::Record(Key { name, .. }) => f.write_str(&quote_atom(*name)),
            DeclaredType::List(item) => write!(f, "list({item})"),
            DeclaredType::OneOf(names) => {
                write!(f, "oneof([{}])", Vec::from_iter(names.iter().copied().map(quote_atom)).join(","))
            }
            DeclaredType::Range => f.write_str("number"),
            DeclaredType::Either(either) => write!(f, "({}|{})", either.0, either.1),
            DeclaredType::Unknown => f.write_str("any"),
        }
    }
}
