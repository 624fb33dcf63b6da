//! Types: sets of terms that hold every instance of each of their members.
//!
//! So a type stays true however a term is bound later, and only "anything" holds an unbound variable.
//! `[1, 2]` is a `list(integer)`; `[1|T]` is not, since `T` may become anything.
//!
//! A type is a tree. Its root is a union of
//!
//! - whole [kinds](kind) of term, such as all integers or all atoms;
//! - *constructors*: atoms by name, and compounds by name with a type for each argument;
//! - proper lists, with one type for all their items;
//! - dicts, with the keys that they must have or may have (`dict.rs`).
//!
//! An argument can refer back to the type that holds its constructor. So `leaf | node(self, integer, self)` is a tree of
//! any depth.
//!
//! All that lies below a root is interned (`draft.rs`), so a type is two words, and equal types are equal values.
//! `lattice.rs` has union, intersection and inclusion. `widening.rs` keeps types small, which also ends the search for a
//! fixed point. `wording.rs` prints types for people.

mod comparing;
mod dict;
mod draft;
pub(super) mod kind;
mod lattice;
#[cfg(test)]
mod tests;
mod widening;
mod wording;

pub(crate) use comparing::Family;
pub(super) use dict::Dict;
use draft::{Draft, Interned};
pub(super) use kind::Kinds;

use super::functions::function;
use crate::program::Key;
use crate::term::{Atom, Literal, View, atoms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Type {
    /// The kinds of which it holds some term.
    kinds: Kinds,
    /// Those of `kinds` for which it lists no constructors, because it holds all names.
    unlisted: Kinds,
    /// Its constructor, if that is one atom, and otherwise `[]`. A table of facts has very many such types, and this
    /// spares interning them.
    atom: Atom,
    /// `None` if it says nothing of names, arguments, items or keys, apart from `atom`.
    parts: Option<Interned>,
}

/// An atom, or a compound with the types of its arguments. These may be [`Type::SELF`].
#[derive(Clone, Copy, Debug)]
struct Constructor {
    name: Atom,
    kind: Kinds,
    args: &'static [Type],
}

/// A compound with more arguments is a table or a bit vector, and counts as any compound.
const MOST_ARGUMENTS: usize = 32;

fn kind_of(name: Atom, arity: usize) -> Kinds {
    match (arity, function(name, arity)) {
        (0, None) => kind::SYMBOL,
        (0, Some(_)) => kind::CONSTANT,
        (_, None) => kind::STRUCTURE,
        (_, Some(_)) => kind::EXPRESSION,
    }
}

/// The kinds that a term may be of, by its top.
pub(super) fn kinds_of(view: View) -> Kinds {
    match view {
        View::Var(_) => kind::ANY,
        View::Atom(atoms::NIL) => kind::NIL,
        View::Atom(name) => kind_of(name, 0),
        View::Literal(Literal::Integer(_) | Literal::BigInteger(_)) => kind::INTEGER,
        View::Literal(Literal::Rational(_)) => kind::FRACTION,
        View::Literal(Literal::Float(_)) => kind::FLOAT,
        View::Literal(Literal::String(_)) => kind::STRING,
        View::Compound(atoms::CONS, [_, _]) => kind::ITEMS | kind::CELL,
        View::Compound(atoms::DICT, _) => kind::DICT,
        View::Compound(_, []) => kind::FUNCTOR,
        View::Compound(name, args) => kind_of(name, args.len()),
    }
}

impl Constructor {
    fn key(&self) -> Key {
        Key::new(self.name, self.args.len())
    }
}

impl Type {
    pub const ANY: Type = Type::of(kind::ANY);
    pub(super) const EMPTY: Type = Type::of(0);
    /// As an argument of a constructor, the type that has this constructor. It is no type by itself.
    pub(super) const SELF: Type = Type { kinds: !kind::ANY, ..Type::EMPTY };

    /// All terms of these kinds.
    pub(super) const fn of(kinds: Kinds) -> Type {
        Type { kinds: kinds & kind::ANY, unlisted: kinds & kind::ANY, atom: atoms::NIL, parts: None }
    }

    /// That of a term, without regard to its arguments.
    pub fn of_view(view: View) -> Type {
        match view {
            View::Atom(atom) if atom != atoms::NIL => Type { kinds: kind_of(atom, 0), atom, ..Type::EMPTY },
            View::Compound(name, args) if kinds_of(view) & kind::FUNCTOR != 0 => {
                Type::compound(name, args.iter().map(|_| Type::ANY))
            }
            _ => Type::of(kinds_of(view)),
        }
    }

    pub(super) fn compound(name: Atom, args: impl ExactSizeIterator<Item = Type>) -> Type {
        if !(1..=MOST_ARGUMENTS).contains(&args.len()) {
            return Type::of(kind::FUNCTOR);
        }
        let mut draft = Draft::of(0);
        draft.add(name, kind_of(name, args.len()), args);
        draft.finish()
    }

    /// The proper lists of such items, with `[]`.
    pub(super) fn list(item: Type) -> Type {
        Type::lists(kind::LIST, item)
    }

    /// The terms of some kinds of list, with such items if they are proper.
    pub(super) fn lists(kinds: Kinds, item: Type) -> Type {
        Draft { item, ..Draft::of(kinds) }.finish()
    }

    pub(super) fn kinds(&self) -> Kinds {
        self.kinds
    }

    pub(super) fn has(&self, kinds: Kinds) -> bool {
        self.kinds & kinds != 0
    }

    /// Whether all its terms are of these kinds.
    pub(super) fn is_only(&self, kinds: Kinds) -> bool {
        !self.has(!kinds)
    }

    pub fn is_any(&self) -> bool {
        self.has(kind::VARIABLE)
    }

    pub fn is_empty(&self) -> bool {
        self.kinds == 0
    }

    /// Whether it says more than that a term is bound.
    pub fn is_telling(&self) -> bool {
        self.unlisted & kind::BOUND != kind::BOUND
    }

    pub fn is_list(&self) -> bool {
        self.is_only(kind::LIST | kind::CELL)
    }

    pub(super) fn is_ground(&self) -> bool {
        self.unlisted & !(kind::ATOMIC | kind::ITEMS) == 0
            && self.parts.map_or(!self.has(kind::ITEMS), |parts| parts.are_ground)
    }

    /// The type of the items of its proper lists.
    pub fn item(&self) -> Type {
        match self.parts {
            Some(parts) => parts.item,
            None if self.has(kind::ITEMS) => Type::ANY,
            None => Type::EMPTY,
        }
    }

    fn constructors(&self) -> impl Iterator<Item = Constructor> + use<> {
        let only = Constructor { name: self.atom, kind: self.kinds & !self.unlisted, args: &[] };
        let listed = self.parts.into_iter().flat_map(Interned::constructors);
        (self.atom != atoms::NIL).then_some(only).into_iter().chain(listed)
    }

    fn constructor(&self, name: Atom, arity: usize) -> Option<Constructor> {
        self.constructors().find(|own| own.name == name && own.args.len() == arity)
    }

    /// What an argument of one of its constructors stands for.
    fn unfolded(&self, argument: Type) -> Type {
        if argument == Type::SELF { *self } else { argument }
    }

    /// The names and arities of its atoms and compounds; `None` if they may have any.
    pub fn names(&self) -> Option<impl Iterator<Item = Key> + use<>> {
        (self.unlisted & kind::NAMED == 0).then(|| self.constructors().map(|own| own.key()))
    }

    /// The atoms that it lists.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        self.constructors().filter(|own| own.args.is_empty()).map(|own| own.name)
    }

    /// Whether it holds a term with this top.
    pub fn admits(&self, view: View) -> bool {
        let is_listed = match view {
            _ if self.is_any() => true,
            View::Var(_) => !self.is_empty(),
            View::Atom(name) => self.constructor(name, 0).is_some(),
            View::Compound(name, args @ [_, ..]) => self.constructor(name, args.len()).is_some(),
            _ => false,
        };
        is_listed || self.unlisted & kinds_of(view) != 0
    }

    /// The types of the arguments of its compounds of this name; `None` if it does not list them.
    pub(super) fn arguments(
        &self,
        name: Atom,
        arity: usize,
    ) -> Option<impl DoubleEndedIterator<Item = Type> + ExactSizeIterator + use<>> {
        let (whole, constructor) = (*self, self.constructor(name, arity).filter(|_| arity > 0)?);
        Some(constructor.args.iter().map(move |&argument| whole.unfolded(argument)))
    }

    /// Whether it holds every term with this top.
    pub(super) fn has_all_like(&self, view: View) -> bool {
        let kinds = kinds_of(view);
        match view {
            View::Atom(name) if self.constructor(name, 0).is_some() => true,
            _ => self.unlisted & kinds == kinds && (self.parts.is_none() || kinds & (kind::ITEMS | kind::DICT) == 0),
        }
    }
}
